//! The cases of `tests/cases/hard.cases`, and how presolve's time grows with the problem.

use serde_json::Value;

use crate::inputs;
use crate::lab::{GOS, Lab, heading, milliseconds, quantile, row};

pub(crate) fn run(lab: &Lab) {
    heading();
    for case in include_str!("../../tests/cases/hard.cases").split("\n## ").skip(1) {
        let (name, rest) = case.split_once('\n').unwrap();
        let (model, answer) = rest.split_once("--- ").unwrap();
        lab.write("hard.bup", model);
        let flag = if answer.starts_with("solutions") { "--all" } else { "-n1" };
        let seconds = lab.time(&[GOS, "solve", "hard.bup", flag, "--timeout", "20"]);
        row(name, milliseconds(seconds), "under 2 s", seconds < 2.0);
        if answer.trim() == "solutions 0" {
            let seconds = lab.time(&[GOS, "explain", "hard.bup", "--timeout", "20"]);
            row(&format!("{name}, explained"), milliseconds(seconds), "under 5 s", seconds < 5.0);
        }
    }
    let latin = |n: usize| serde_json::json!({"n": n});
    growth(lab, "Latin squares of 30 and 54", "latin.bup", [latin(30), latin(54)]);
    growth(lab, "job shops of 15 × 15 and 32 × 32", "jobshop.bup", [15, 32].map(|size| inputs::job_shop(size, 0)));
    growth(
        lab,
        "knapsacks of 10,000 and 100,000",
        "knapsack.bup",
        [10_000, 100_000].map(|size| inputs::knapsack(size, 0)),
    );
}

/// The second input is about ten times the first.
fn growth(lab: &Lab, what: &str, model: &str, inputs: [Value; 2]) {
    let [small, large] = inputs.map(|data| {
        lab.write("data.json", data);
        let presolve = |_| {
            lab.time(&[GOS, "solve", model, "data.json", "--timeout", "6", "--stats", "--format", "json"]);
            let answer: Value = serde_json::from_str(&lab.read("out")).unwrap();
            ["narrow", "presolve"].map(|phase| answer["stats"]["seconds"][phase].as_f64().unwrap()).iter().sum()
        };
        quantile((0..3).map(presolve).collect(), 0.5)
    });
    let measured = format!("{}, {}: {:.1} times", milliseconds(small), milliseconds(large), large / small);
    row(&format!("presolve, {what}"), measured, "about 10 times", large < 20.0 * small);
}
