//! Formatting keeps the tokens and the comments, and a second run changes nothing.
#![no_main]

use gos_syntax::{Parse, SyntaxKind, format};

/// The code, and the words of the comments.
fn content(parse: &Parse) -> (Vec<String>, Vec<String>) {
    let tokens = parse.tokens();
    let (comments, code): (Vec<_>, Vec<_>) =
        tokens.filter(|token| token.kind() != SyntaxKind::Whitespace).partition(|token| token.kind().is_comment());
    let words = comments.iter().flat_map(|comment| comment.text().split_whitespace().map(String::from));
    (code.iter().map(ToString::to_string).collect(), words.collect())
}

libfuzzer_sys::fuzz_target!(|text: &str| {
    gos_fuzz::with_stack(|| {
        let parse = Parse::new(text);
        let Some(formatted) = format(&parse) else { return assert!(!parse.errors().is_empty()) };
        let again = Parse::new(&formatted);
        assert_eq!(content(&again), content(&parse));
        assert_eq!(format(&again), Some(formatted));
    });
});
