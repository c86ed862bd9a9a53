//! Strings, and `++`.

use gos_syntax::{SyntaxToken, TextRange, TextSize};

use super::Checker;
use crate::model::{Expr, ExprKind};
use crate::{Base, Code, Diagnostic, Span, Type};

impl Checker {
    /// The text of a string. Its line breaks are LF however the file was saved.
    pub(super) fn unescape(&mut self, token: &SyntaxToken) -> String {
        let quoted = token.text();
        let mut text = String::new();
        let mut characters = quoted[..quoted.len() - 1].char_indices().skip(1).peekable();
        while let Some((at, character)) = characters.next() {
            let next = characters.peek().map(|&(_, next)| next);
            let (meant, is_pair) = match (character, next) {
                ('\\', Some('n')) | ('\r', Some('\n')) => ('\n', true),
                ('\r', _) => ('\n', false),
                ('\\', Some('t')) => ('\t', true),
                ('\\', Some(next @ ('"' | '\\'))) => (next, true),
                ('\\', Some(next)) => {
                    let start = token.text_range().start() + TextSize::new(at as u32);
                    let span = self.span(TextRange::at(start, TextSize::of('\\') + TextSize::of(next)));
                    let message = format!("`\\{}` is not an escape, so it stays as typed", next.escape_debug());
                    let warning = Diagnostic::warning(Code::Escape, span, message)
                        .note(r#"the escapes are `\n`, `\t`, `\"` and `\\`"#);
                    self.report(warning.fix("Escape the backslash", vec![crate::TextEdit::insert(start, "\\")]));
                    ('\\', false)
                }
                _ => (character, false),
            };
            text.push(meant);
            if is_pair {
                characters.next();
            }
        }
        text
    }

    pub(super) fn concatenation(&mut self, operands: Vec<Expr>, span: Span) -> Expr {
        let operands = self.require_each(operands, Self::printable);
        Expr::new(ExprKind::Concat(operands), Type::TEXT, span)
    }

    pub(super) fn printable(&mut self, expr: Expr) -> Expr {
        if let Base::Entity(_) = expr.ty.base {
            return self.fail(Diagnostic::error(Code::Type, expr.span, "a record cannot be printed; print its fields"));
        }
        if expr.ty.is_unknown() {
            let text = self.model.sources.excerpt(expr.span);
            let message = format!("text is known before solving, but `{text}` depends on a variable");
            return self.fail(Diagnostic::error(Code::Type, expr.span, message).note("print it under `output:`"));
        }
        expr
    }

    /// The expression as it prints.
    pub(super) fn as_text(&mut self, expr: Expr) -> Expr {
        let span = expr.span;
        if expr.ty == Type::TEXT { expr } else { self.concatenation(vec![expr], span) }
    }
}
