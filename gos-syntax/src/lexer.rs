//! Text to tokens. The tokens cover every byte.

use logos::{Lexer, Logos};
use rowan::{TextRange, TextSize};

use crate::SyntaxKind;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Token {
    pub(crate) kind: SyntaxKind,
    pub(crate) range: TextRange,
}

pub(crate) fn lex(text: &str) -> Vec<Token> {
    let mut tokens = Vec::with_capacity(text.len() / 3);
    for (kind, span) in SyntaxKind::lexer(text).spanned() {
        let kind = kind.unwrap_or_else(|()| match text.as_bytes()[span.start] {
            b'"' => SyntaxKind::UnclosedString,
            b'/' => SyntaxKind::UnclosedComment,
            _ => SyntaxKind::Stray,
        });
        let range = TextRange::new(TextSize::new(span.start as u32), TextSize::new(span.end as u32));
        tokens.push(Token { kind, range });
    }
    tokens
}

/// A piece of BUP on one line, without its comments.
pub fn one_line(text: &str) -> String {
    let tokens = lex(text);
    let runs = tokens.chunk_by(|a, b| a.kind.is_trivia() == b.kind.is_trivia()).filter(|run| !run[0].kind.is_trivia());
    runs.map(|run| &text[run[0].range.cover(run[run.len() - 1].range)]).collect::<Vec<_>>().join(" ")
}

pub(crate) fn block_comment(lexer: &mut Lexer<SyntaxKind>) -> bool {
    let end = lexer.remainder().find("*/");
    take_through(lexer, end.map(|at| at + 2))
}

pub(crate) fn string(lexer: &mut Lexer<SyntaxKind>) -> bool {
    let mut escaped = false;
    let end = lexer.remainder().bytes().position(|byte| {
        let closes = byte == b'"' && !escaped;
        escaped = byte == b'\\' && !escaped;
        closes
    });
    take_through(lexer, end.map(|at| at + 1))
}

/// An unclosed token takes the rest of the file, so no token depends on text far beyond its own end.
fn take_through(lexer: &mut Lexer<SyntaxKind>, end: Option<usize>) -> bool {
    lexer.bump(end.unwrap_or(lexer.remainder().len()));
    end.is_some()
}
