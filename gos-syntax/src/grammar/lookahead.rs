//! Looking over the tokens ahead without reading them. Each is named by how far ahead it is.

use std::ops::Range;

use rowan::TextRange;

use crate::SyntaxKind::*;
use crate::parser::Parser;

pub(super) type Tokens = Range<usize>;

/// The first token from `start` on that `is_wanted`, outside any bracket that opens from there. The search ends with the
/// item, or with the brackets that `start` is in.
pub(super) fn find(p: &Parser, start: usize, is_wanted: impl Fn(usize) -> bool) -> Option<usize> {
    let mut open = 0u32;
    for ahead in start.. {
        if open == 0 && is_wanted(ahead) {
            return Some(ahead);
        }
        match p.nth(ahead) {
            LParen | LBracket | LBrace => open += 1,
            RParen | RBracket | RBrace => open = open.checked_sub(1)?,
            Semicolon | Eof | EntitiesKw | ViewpointKw | ConstraintsKw | OutputKw => break,
            _ => {}
        }
    }
    None
}

/// The runs of tokens between commas, and the `]` that ends the last.
pub(super) fn separated(p: &Parser, mut start: usize) -> Option<(Vec<Tokens>, usize)> {
    let mut runs = Vec::new();
    loop {
        let end = find(p, start, |ahead| matches!(p.nth(ahead), Comma | RBracket)).filter(|&end| end > start)?;
        runs.push(start..end);
        if p.nth(end) == RBracket {
            return Some((runs, end));
        }
        start = end + 1;
    }
}

pub(super) fn range(p: &Parser, tokens: Tokens) -> TextRange {
    let first = p.nth_range(tokens.start);
    if tokens.is_empty() { TextRange::empty(first.start()) } else { first.cover(p.nth_range(tokens.end - 1)) }
}

pub(super) fn text<'t>(p: &Parser<'t>, tokens: Tokens) -> &'t str {
    p.text(range(p, tokens))
}
