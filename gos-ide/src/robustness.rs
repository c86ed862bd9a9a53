//! No feature panics anywhere in a half-typed example.

use std::path::Path;

use gos_sema::{Budget, SourceFile, check, data_keys, missing_data};
use gos_syntax::{TextRange, TextSize};

use crate::fixture::Fixture;
use crate::*;

/// Tries every `cuts`th truncation, at every `offsets`th offset and at the last few.
fn sweep(cuts: usize, offsets: usize) {
    let paths = Path::new(env!("CARGO_MANIFEST_DIR")).join("../examples").read_dir().unwrap();
    let paths = paths.map(|entry| entry.unwrap().path()).filter(|path| path.extension().is_some_and(|e| e == "bup"));
    let paths: Vec<_> = paths.collect();
    assert!(!paths.is_empty());
    let boundaries = |text: &str| Vec::from_iter((0..=text.len()).rev().filter(|&at| text.is_char_boundary(at)));
    for path in paths {
        let text = std::fs::read_to_string(&path).unwrap();
        let data = std::fs::read_to_string(path.with_extension("json")).unwrap_or_default();
        let whole = check(SourceFile::new("m.bup", &text), &Vec::new());
        for cut in boundaries(&data).into_iter().step_by(cuts) {
            assert!(data_keys(&whole, &data[..cut]).iter().all(|key| data[key.range] == key.name));
        }
        let earlier = Fixture::new(&format!("{text}\n--- m.json\n{data}")).snapshot.grounded;
        for cut in boundaries(&text).into_iter().step_by(cuts) {
            let mut fixture = Fixture::new(&text[..cut]);
            fixture.snapshot.grounded = earlier.clone();
            fixture.files.push(SourceFile::new("m.json", &data));
            whole_file(&fixture.snapshot);
            for (count, at) in boundaries(&text[..cut]).into_iter().enumerate() {
                if count < 3 || (at + cut).is_multiple_of(offsets) {
                    fixture.cursor = TextSize::new(at as u32);
                    at_cursor(&fixture);
                }
            }
        }
    }
}

fn whole_file(snapshot: &Snapshot) {
    let all = snapshot.root().text_range();
    inlay_hints::inlay_hints(snapshot, all);
    lenses::anchor(snapshot);
    lenses::lenses(snapshot, &[]);
    folding::folds(snapshot.source());
    missing_data(&snapshot.analysis, "", &Budget::default());
    let outline = symbols::outline(snapshot.source());
    assert!(symbols::flattened(&outline, None).iter().all(|(entry, _)| entry.range.contains_range(entry.name_range)));
    assert!(semantic_tokens::semantic_tokens(snapshot, all).is_sorted_by(|a, b| a.0.end() <= b.0.start()));
}

fn at_cursor(fixture: &Fixture) {
    let (snapshot, cursor) = (&fixture.snapshot, fixture.cursor);
    hover::hover(snapshot, cursor);
    signature_help::signature_help(snapshot, cursor);
    definition::definition(snapshot, cursor);
    inlay_hints::inlay_hints(snapshot, TextRange::empty(cursor));
    let completion = completion::completion(snapshot, cursor, &|_| Vec::new());
    assert!(completion.is_none_or(|completion| completion.range.contains_inclusive(cursor)));
    assert!(selection::selection_ranges(snapshot, cursor).is_sorted_by(|inner, outer| outer.contains_range(*inner)));
    if references::highlights(snapshot, cursor).is_some() {
        let refusal = rename::rename(&fixture.usage().unwrap(), &fixture.files, "fresh_name").err();
        assert!(refusal.as_ref().is_none_or(|why| why.starts_with("an error hides")), "{refusal:?}");
    }
}

#[test]
fn a_sample_of_truncations_and_offsets() {
    sweep(13, 97);
}

#[test]
#[ignore = "takes an hour"]
fn every_truncation_at_every_offset() {
    sweep(1, 1);
}
