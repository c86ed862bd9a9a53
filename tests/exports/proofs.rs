//! DRAT proofs, checked by `rate`.

use std::path::Path;
use std::process::Command;

use crate::dice;
use crate::generated::Rules;
use crate::support::{folder, run_in};

const PIGEONS: &str = "viewpoint: var sits[7][6];
    constraints: forall(p in 0..6) { ALO(sits[p]); }; forall(h in 0..5) { AMO(sits[_][h]); };";

fn is_accepted(folder: &Path) -> bool {
    let output = Command::new("rate").args(["m.cnf", "proof"]).current_dir(folder).output().expect("rate is installed");
    String::from_utf8_lossy(&output.stdout).contains("s VERIFIED")
}

fn proved(model: &str, flags: &[&str]) -> tempfile::TempDir {
    let folder = folder(&[("m.bup", model)]);
    assert_eq!(run_in(folder.path(), &["solve", "m.bup", "--proof", "proof"]).stdout, "s UNSATISFIABLE\n", "{model}");
    let clauses = run_in(folder.path(), &[&["cnf", "m.bup"], flags].concat()).stdout;
    std::fs::write(folder.path().join("m.cnf"), &clauses).unwrap();
    if clauses.contains("\n0\n") {
        // An empty clause needs no proof, and rate 0.3 may crash on one.
        assert_eq!(std::fs::read_to_string(folder.path().join("proof")).unwrap(), "0\n");
    } else {
        assert!(is_accepted(folder.path()), "{model}");
    }
    folder
}

#[test]
fn a_proof_is_accepted_and_a_damaged_one_is_not() {
    let folder = proved(PIGEONS, &[]);
    let proof = std::fs::read_to_string(folder.path().join("proof")).unwrap();
    let lines = Vec::from_iter(proof.split_inclusive('\n'));
    std::fs::write(folder.path().join("proof"), lines[lines.len() / 2..].concat()).unwrap();
    assert!(!is_accepted(folder.path()));
}

#[test]
fn so_is_that_of_any_model_without_a_solution() {
    let random =
        (0..120).map(|seed| Rules::new(&mut dice(seed), 8)).filter(|rules| rules.solutions(rules.all()).is_empty());
    let models = Vec::from_iter(random.map(|rules| rules.text()));
    assert!(models.len() > 20);
    for model in models
        .iter()
        .map(String::as_str)
        .chain(["viewpoint: constraints: false;", "viewpoint: var a; constraints: a; !a;"])
    {
        proved(model, &[]);
    }
}

#[test]
fn with_costs_it_is_about_the_hard_clauses() {
    proved(&format!("{PIGEONS} EO(sits[0]) @ 2;"), &["--hard"]);
    proved("viewpoint: var int v[5] in 1..4; constraints: all_different(v); minimize sum(v);", &["--hard"]);
}

#[test]
fn without_a_whole_proof_the_file_stays_as_it_was() {
    let many = PIGEONS.replace("[7][6]", "[31][30]").replace("0..6", "0..30").replace("0..5", "0..29");
    for (model, status) in [("viewpoint: var a; constraints: a;", 0), (&*many, 3)] {
        let folder = folder(&[("m.bup", model), ("proof", "mine")]);
        let timeout = if status == 3 { "1" } else { "600" };
        let run = run_in(folder.path(), &["solve", "m.bup", "--proof", "proof", "--timeout", timeout]);
        assert!(run.status == status && run.stderr.contains("no proof was written"), "{run:?}");
        assert_eq!(std::fs::read_to_string(folder.path().join("proof")).unwrap(), "mine");
        assert_eq!(folder.path().read_dir().unwrap().count(), 2);
    }
}
