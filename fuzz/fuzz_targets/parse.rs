//! Any text gives a tree that prints back, and errors that lie within it.
#![no_main]

libfuzzer_sys::fuzz_target!(|text: &str| {
    let parse = gos_syntax::Parse::new(text);
    assert_eq!(parse.syntax().to_string(), text);
    for error in parse.errors() {
        assert!(text.get(std::ops::Range::<usize>::from(error.range)).is_some());
    }
});
