//! `--threads`.

mod support;

use serde_json::Value;
use support::{Run, run};

const QUEENS: &str = "viewpoint: var int q[6] in 0..5;
constraints: all_different(q); all_different([q[i] + i | i in 0..5]); all_different([q[i] - i | i in 0..5]);";
const RULER: &str = "viewpoint: var int m[5] in 0..25;
constraints: m[0] == 0; forall(i in 1..4) { m[i - 1] < m[i]; };
all_different([m[j] - m[i] | j in 0..4, i in 0..j - 1]); minimize m[4];";

fn solve(model: &str, more: &[&str]) -> Run {
    run(&[("m.bup", model)], &[&["solve", "m.bup"], more].concat())
}

/// Every solution, in an order that does not depend on the search.
fn answer(model: &str, threads: &str) -> (Value, Vec<String>) {
    let mut json = solve(model, &["--all", "--format", "json", "--threads", threads]).json();
    let mut solutions: Vec<_> = json["solutions"].take().as_array().unwrap().iter().map(Value::to_string).collect();
    solutions.sort();
    (json, solutions)
}

#[test]
fn any_number_gives_the_same_solutions() {
    for (model, count) in [(QUEENS, 4), (RULER, 4), (&RULER.replace("0..25", "0..10"), 0)] {
        let expected = answer(model, "1");
        assert_eq!(expected.1.len(), count, "{model}");
        for threads in ["2", "7", "auto"] {
            assert_eq!(answer(model, threads), expected, "{threads}: {model}");
        }
    }
}

#[test]
fn one_thread_is_the_default_and_repeats() {
    assert_eq!(solve(RULER, &["--all"]).stdout, solve(RULER, &["--all", "--threads", "1"]).stdout);
}

#[test]
fn wrong_usage_says_what_is_wanted() {
    for threads in ["0", "257", "1.5", "many"] {
        let run = solve(QUEENS, &["--threads", threads]);
        assert!(run.status == 2 && run.stderr.contains("`auto`, or a number of threads from 1 to 256"), "{run:#?}");
    }
    let run = solve(QUEENS, &["--threads", "2", "--solver-command", "cadical"]);
    assert!(run.status == 2 && run.stderr.contains("cannot be used with"), "{run:#?}");
}
