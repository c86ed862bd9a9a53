//! Measures every speed and memory target on generated inputs, and prints a table.
//!
//! `cargo bench` runs all parts; `cargo bench -- editing solving` runs those named. It needs Linux, a C compiler,
//! `gringo` and GNU `time`.

#[path = "../../tests/support/client.rs"]
mod client;
#[path = "../../tests/support/mod.rs"]
mod support;

mod compiling;
mod editing;
mod encodings;
mod hard;
mod inputs;
mod lab;
mod solving;

use lab::Lab;

type Part = (&'static str, fn(&Lab));

const PARTS: [Part; 5] = [
    ("compiling", compiling::run),
    ("editing", editing::run),
    ("solving", solving::run),
    ("hard", hard::run),
    ("encodings", encodings::run),
];

fn main() {
    let wanted: Vec<_> = std::env::args().skip(1).filter(|word| !word.starts_with('-')).collect();
    assert!(
        wanted.iter().all(|word| PARTS.iter().any(|(name, _)| name == word)),
        "the parts are {:?}",
        PARTS.map(|part| part.0)
    );
    let lab = Lab::new();
    for (name, run) in PARTS.into_iter().filter(|(name, _)| wanted.is_empty() || wanted.iter().any(|word| word == name))
    {
        println!("\n## {name}\n");
        run(&lab);
    }
}
