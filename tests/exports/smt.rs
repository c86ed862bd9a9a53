//! `--smt-command`, with z3, which has `minimize`, and cvc5, which has not.

use serde_json::{Value, json};

use crate::{gos, random_models};

fn solve(model: &str, command: &str, more: &[&str]) -> Value {
    gos(model, &[&["solve", "--smt-command", command, "--format", "json"], more].concat()).json()
}

#[test]
fn status_and_optimum_are_those_of_enumeration() {
    for (model, command) in random_models(40).zip(["z3", "cvc5"].into_iter().cycle()) {
        let answer = solve(&model.text, command, &[]);
        let status = match (model.solutions.is_empty(), model.cost) {
            (true, _) => "unsatisfiable",
            (false, None) => "satisfiable",
            (false, Some(_)) => "optimal",
        };
        assert_eq!(
            json!([answer["status"], answer["solutions"][0]["cost"]]),
            json!([status, model.cost]),
            "{}\n{answer}",
            model.text
        );
    }
}

#[test]
fn wide_arithmetic_prints_the_models_output() {
    let model = "viewpoint: var int x in 0..1000000000000000; var int y in 0..1000000000000000;
        constraints: 1009 * x - 997 * y == 1; x / 1000000 > 123456789; minimize x; output: \"x is \" ++ x;";
    let least = (123_456_790_000_000_i64..).find(|x| (1009 * x - 1) % 997 == 0).unwrap();
    for command in ["z3", "cvc5"] {
        let run = gos(model, &["solve", "--smt-command", command]);
        assert!(run.stdout.ends_with(&format!("s OPTIMUM FOUND\n\nx is {least}\n")), "{run:?}");
    }
}

#[test]
fn all_optimal_solutions_are_listed() {
    let model = "viewpoint: var int v[2] in 0..3; var b; constraints: v[0] + v[1] >= 2; minimize sum(v);";
    let answer = solve(model, "z3", &["--all"]);
    assert_eq!(json!([answer["count"], answer["exhausted"], answer["bound"]]), json!([6, true, 2]));
}

#[test]
fn a_solver_is_not_taken_at_its_word() {
    let model = "viewpoint: var int x in 0..9; var b; constraints: x * 2 == 6 | !b; b;";
    let cases = [
        ("absent-solver", "was not found"),
        ("true", "gave no `sat` or `unsat` line"),
        ("sh -c 'echo unknown'", "gave up"),
        ("sh -c 'echo sat'", "gave no value"),
        ("sh -c 'echo sat; echo \"((\\$1 true) (\\$2 4))\"'", "break an assertion"),
        ("sh -c 'echo \"(error no)\"; echo unsat'", "refused the problem"),
        ("sh -c 'echo unsat; kill -SEGV $$'", "crashed"),
        ("yes", "keeps printing"),
    ];
    for (command, expected) in cases {
        let error = solve(model, command, &[])["diagnostics"][0].take();
        assert!(
            error["code"] == "solver" && error["message"].as_str().unwrap().contains(expected),
            "{command}: {error}"
        );
    }
    let answer = solve(model, "sh -c 'sleep 600'", &["--timeout", "0.3"]);
    assert_eq!(json!([answer["status"], answer["interrupted"]]), json!(["unknown", true]));
}
