//! Strings and joined texts, in quotation marks.

use gos_sema::model::{Expr, ExprKind};

use crate::math::{Level, Math, enclose};
use crate::sections::Note;
use crate::{Writer, text};

impl Writer<'_> {
    /// The parts as one text, with a value in braces where it goes.
    pub(crate) fn quotation(&mut self, parts: &[Expr]) -> Math {
        let mut pieces = Vec::new();
        for part in parts {
            if let ExprKind::Text(words) = &part.kind {
                pieces.extend(text::pieces(words).iter().map(|piece| format!(r"\text{{{piece}}}")));
            } else {
                self.notes.insert(Note::Quotation);
                pieces.push(enclose(r"\{", &self.expr(part).at(Level::Conditional), r"\}"));
            }
        }
        Level::Atom.of(format!(r"\text{{``}}{}\text{{''}}", pieces.join(&self.gap())))
    }
}
