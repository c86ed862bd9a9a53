//! Formatted text. `formats` is the path of the capability that lists what the client can show.

use gos_ide::markup::Markup;
use lsp_types::{Documentation, MarkupContent, MarkupKind};

use crate::server::config::Abilities;

pub(crate) fn markup(abilities: &Abilities, formats: &str, markup: &Markup) -> MarkupContent {
    match abilities.preferred(formats, &["markdown", "plaintext"]) {
        Some("markdown") => MarkupContent { kind: MarkupKind::Markdown, value: markup.markdown() },
        _ => MarkupContent { kind: MarkupKind::PlainText, value: markup.plain() },
    }
}

pub(crate) fn documentation(abilities: &Abilities, formats: &str, text: Option<String>) -> Option<Documentation> {
    let mut prose = Markup::default();
    prose.prose(text?);
    Some(match abilities.has(formats) {
        true => Documentation::MarkupContent(markup(abilities, formats, &prose)),
        false => Documentation::String(prose.plain()),
    })
}
