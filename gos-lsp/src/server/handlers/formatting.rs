//! Formatting a whole file.

use lsp_types::{DocumentFormattingParams, TextEdit};

use crate::server::state::View;

pub(super) fn formatting(view: &View, _: DocumentFormattingParams) -> Option<Vec<TextEdit>> {
    let edits = gos_ide::formatting::formatting(view.ide.source())?;
    Some(edits.into_iter().map(|edit| TextEdit::new(view.positions.range(edit.range), edit.text)).collect())
}
