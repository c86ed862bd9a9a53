//! The time to solve the examples at hard sizes with each encoding of their cardinalities.

use serde_json::{Value, json};

use crate::inputs;
use crate::lab::{GOS, Lab};

const TIMEOUT: f64 = 3.0;
const ENCODINGS: [&str; 7] = ["default", "pairwise", "ladder", "bitwise", "commander", "totalizer", "sorter"];

pub(crate) fn run(lab: &Lab) {
    println!(
        "Total seconds; a run that is stopped counts as {TIMEOUT}.\n\n| | {} |\n|---{}|",
        ENCODINGS.join(" | "),
        "|---".repeat(ENCODINGS.len())
    );
    let at_most_one = ["EO(", "AMO("];
    compare(lab, "sudoku", "6 of 25 × 25", &at_most_one, (0..6).map(|seed| inputs::sudoku(5, 0.43, seed)).collect());
    compare(lab, "queens", "100, 150 and 200", &at_most_one, [100, 150, 200].map(|n| json!({"n": n})).into());
    compare(lab, "nonogram", "4 of 32 × 32", &at_most_one, (0..4).map(|seed| inputs::nonogram(32, seed).0).collect());
    let schedules = || (0..8).map(|seed| inputs::schedule(16, 9, 20, seed)).collect();
    compare(lab, "schedule", "8 of 16 tasks", &at_most_one, schedules());
    compare(lab, "schedule", "the same, `EK`", &["EK("], schedules());
}

fn compare(lab: &Lab, name: &str, size: &str, constraints: &[&str], instances: Vec<Value>) {
    let model = lab.read(&format!("{name}.bup"));
    let total = |encoding: &str| {
        if constraints == ["EK("] && ENCODINGS[1..5].contains(&encoding) {
            return String::new();
        }
        let annotated = |line: &str| match constraints.iter().any(|start| line.trim().starts_with(start)) {
            true if encoding != "default" => format!("{} :: {encoding};\n", line.strip_suffix(';').unwrap()),
            _ => format!("{line}\n"),
        };
        lab.write("encoded.bup", model.lines().map(annotated).collect::<String>());
        let time = |data: &Value| {
            lab.write("data.json", data);
            lab.time(&[GOS, "solve", "encoded.bup", "data.json", "--timeout", &TIMEOUT.to_string()]).min(TIMEOUT)
        };
        format!("{:.1}", instances.iter().map(time).sum::<f64>())
    };
    println!("| {name}, {size} | {} |", ENCODINGS.map(total).join(" | "));
}
