//! Any text gives a tree that prints back, and errors and repairs that lie within it.
#![no_main]

libfuzzer_sys::fuzz_target!(|text: &str| {
    let parse = gos_syntax::Parse::new(text);
    assert_eq!(parse.syntax().to_string(), text);
    for error in parse.errors() {
        for range in error.repair.iter().map(|repair| repair.range).chain([error.range]) {
            assert!(text.get(std::ops::Range::<usize>::from(range)).is_some());
        }
    }
});
