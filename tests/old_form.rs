//! `gos [options] MODEL DATA`, as scripts for the older compilers call it.

mod support;

use expect_test::expect;
use support::{Run, run};

const FILES: &[(&str, &str)] = &[
    ("m.sat", "viewpoint: param int n; var x[n];\nconstraints:\n//c first\nx[0];\n!x[1];"),
    ("shown", "viewpoint: param int n; var x[n]; constraints: EK(x, n / 2); output: [v ? \"#\" : \".\" | v in x];"),
    ("soft.bup", "viewpoint: var a; constraints: a @ 2; !a @ 3;"),
    ("d.json", r#"{"n": 2}"#),
    ("wide.json", r#"{"n": 40}"#),
];
const LISTED: &str = "s SATISFIABLE\n\nvar -> x[0] -> true\nvar -> x[1] -> false\n";

fn gos(line: &str) -> Run {
    run(FILES, &Vec::from_iter(line.split(' ')))
}

#[track_caller]
fn assert_prints(line: &str, expected: &str) {
    let run = gos(line);
    assert_eq!((run.status, &*run.stdout), (0, expected), "{line}: {}", run.stderr);
}

#[test]
fn variables_are_listed_the_old_way_whatever_engine_is_named() {
    for options in ["", "-pf=0 ", "-d=1 ", "-s=minisat ", "-s=glucose ", "-s=openwbo -o=linear ", "-c=unused "] {
        assert_prints(&format!("{options}m.sat d.json"), LISTED);
    }
    assert_prints("-s=openwbo soft.bup", "o 2\ns OPTIMUM FOUND\n\nvar -> a -> false\n");
}

#[test]
fn each_spelling_prints_the_formula() {
    for line in ["-pf=1 m.sat d.json", "--print-formula m.sat d.json", "m.sat d.json --print-formula=1 -d=0"] {
        assert_prints(line, "p cnf 2 2\n1 0\n-2 0\n");
    }
    assert_prints("-pf=1 -d=1 m.sat d.json", "c 1 x[0]\nc 2 x[1]\np cnf 2 2\nc first\n1 0\n-2 0\n");
    assert_prints("-pf=1 soft.bup", "p wcnf 1 2 6\n2 1 0\n3 -1 0\n");
}

#[test]
fn a_custom_solver_is_run() {
    assert_prints("-s=custom -c=cadical m.sat d.json", LISTED);
    let missing = gos("-c=no-such-solver -s=custom m.sat d.json");
    assert!(missing.status == 1 && missing.stderr.contains("`no-such-solver` was not found"), "{missing:#?}");
}

#[test]
fn a_seed_picks_the_solution_that_it_picks_for_solve() {
    let seeded = gos("solve shown wide.json --seed 7").stdout;
    for option in ["-r=7", "--seed=7", "--seed 7"] {
        assert_prints(&format!("{option} shown wide.json"), &seeded);
    }
    let unseeded = gos("shown wide.json").stdout;
    assert!(unseeded != seeded && unseeded.matches('#').count() == 20, "{unseeded}");
}

#[test]
fn errors_in_the_input_exit_with_1() {
    assert_eq!(["m.sat", "-pf=1 m.sat", "missing.bup d.json"].map(|line| gos(line).status), [1; 3]);
}

#[test]
fn wrong_usage_names_the_option() {
    let message = |options| {
        let run = gos(&format!("m.sat d.json {options}"));
        assert_eq!((run.status, &*run.stdout), (2, ""), "{options}");
        format!("{}\n", run.stderr.lines().next().unwrap())
    };
    let options = ["-e=1", "--use-assumptions", "-pf=2", "-s=yices", "-s=custom", "-c=", "-r=x", "-o", "third.json"];
    expect![[r#"
        error: the option `-e` is not supported: the form `gos [options] MODEL DATA` takes -pf, -d, -s, -c, -r, -o and -D; see `gos --help` for the commands
        error: the option `--use-assumptions` is not supported: the form `gos [options] MODEL DATA` takes -pf, -d, -s, -c, -r, -o and -D; see `gos --help` for the commands
        error: `-pf=2`: `-pf` takes 0 or 1
        error: `-s=yices`: `-s` takes minisat, glucose, openwbo or custom
        error: `-s=custom` needs the solver's command, as in `-c=cadical`
        error: `-c=`: the command is empty
        error: `-r=x`: `-r` takes a whole number
        error: `-o`: `-o` takes a value, as in `-o=NAME`
        error: expected a model and its data file
    "#]].assert_eq(&String::from_iter(options.map(message)));
}
