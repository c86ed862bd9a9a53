//! The models and the runner in `benches/suite`, on tiny invented instances.
#![cfg(unix)]

mod support;

use std::process::Command;

use support::{Run, files_in, folder, repository, run_in};

/// The shortest round trip is 0, 1, 2, 3, of length 10.
const SQUARE: &str = r#"{"cities": 4, "distance": [[0, 1, 9, 4], [1, 0, 2, 9], [9, 2, 0, 3], [4, 9, 3, 0]]}"#;

fn run_suite(instances: &[(&str, &str)], arguments: &[&str]) -> Run {
    let folder = folder(instances);
    let mut runner = Command::new(repository().join("benches/suite/run.py"));
    runner.arg(env!("CARGO_BIN_EXE_gos")).arg(folder.path()).args(["--seconds", "600"]).args(arguments);
    runner.output().unwrap().into()
}

#[test]
fn every_model_checks() {
    let known: serde_json::Value = serde_json::from_str(include_str!("../benches/suite/known.json")).unwrap();
    for family in known.as_object().unwrap().keys() {
        let models = files_in(&format!("benches/suite/{family}"), "bup");
        assert!(!models.is_empty(), "{family}");
        for model in models {
            let run = run_in(repository(), &["check", model.to_str().unwrap()]);
            assert_eq!((run.status, &*run.stderr), (0, ""), "{}", model.display());
        }
    }
}

#[test]
fn an_unpublished_instance_is_solved_and_the_absent_ones_are_named() {
    for arguments in [&["tsp"][..], &["--model", "positions", "--threads", "2"]] {
        let run = run_suite(&[("tsp/square.json", SQUARE)], arguments);
        let row: Vec<_> = run.stdout.lines().nth(1).unwrap_or_default().split_whitespace().take(6).collect();
        assert_eq!(row, ["tsp", "square", "-", "|", "optimal", "10"], "{run:#?}");
        assert!(run.stdout.ends_with("settled 1 of 1, at the optimum 1, wrong 0\n"), "{run:#?}");
        assert_eq!((run.status, &*run.stderr), (0, "absent, and left out: tsp/gr17.json, tsp/bays29.json\n"));
    }
}

#[test]
fn an_answer_that_contradicts_the_published_one_is_wrong() {
    let run = run_suite(&[("tsp/gr17.json", SQUARE)], &[]);
    assert!(run.status == 1 && run.stdout.contains("WRONG (GOS): better than the published optimum 2085"), "{run:#?}");
}

#[test]
fn a_folder_without_instances_is_an_error() {
    let run = run_suite(&[("square.json", SQUARE)], &[]);
    assert!(run.status == 1 && run.stderr.contains("has no instances: they are FAMILY/NAME.json"), "{run:#?}");
}
