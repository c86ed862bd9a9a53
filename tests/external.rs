//! `--solver-command`, with the real CaDiCaL and with solvers that misbehave.

mod support;

use std::process::Command;

use expect_test::expect;
use support::{Run, folder, run};

const MOCK: (&str, &str) = ("mock.py", include_str!("solvers/mock.py"));
const PLAIN: &str = "viewpoint: var a; var b; constraints: a | b; !a;";
const WEIGHTED: &str = "viewpoint: var a; var b; var c; constraints: EO([a, b, c]); a @ 2; b @ 5; c @ 5;";

fn solve(model: &str, solver: &str, more: &[&str]) -> Run {
    run(&[("m.bup", model), MOCK], &[&["solve", "m.bup", "--solver-command", solver], more].concat())
}

#[test]
fn cadical_solves_lists_and_refutes() {
    assert_eq!(solve(PLAIN, "cadical -q", &[]).stdout, "s SATISFIABLE\n\na = false\nb = true\n");
    let listed = solve("viewpoint: var x[5]; constraints: EK(x, 2);", "cadical", &["--count"]);
    assert_eq!(listed.stdout, "s SATISFIABLE\n\n10 solutions\n");
    let refuted = solve("viewpoint: var x[5]; constraints: ALK(x, 3); AMK(x, 2);", "cadical", &[]);
    assert_eq!((refuted.status, &*refuted.stdout), (0, "s UNSATISFIABLE\n"));
}

#[test]
fn cadical_reads_our_dimacs_strictly() {
    for (constraints, status) in [("//c half\nEK(x, 20);\n//c one\nx[0];", 10), ("x[0]; false;", 20), ("", 10)] {
        let model = format!("viewpoint: var x[40]; constraints:\n{constraints}");
        let folder = folder(&[("m.cnf", &run(&[("m.bup", &model)], &["cnf", "m.bup", "--comments"]).stdout)]);
        let output = Command::new("cadical").arg("--strict").arg(folder.path().join("m.cnf")).output().unwrap();
        assert_eq!(output.status.code(), Some(status), "{output:?}");
    }
}

#[test]
fn a_maxsat_solver_may_write_digits_or_literals() {
    for form in ["digits", "literals"] {
        let json = solve(WEIGHTED, &format!("python3 mock.py maxsat {form}"), &["--all", "--format", "json"]).json();
        let solutions = json["solutions"].as_array().unwrap();
        assert_eq!((json["status"].as_str(), solutions.len()), (Some("optimal"), 2), "{json}");
        assert!(solutions.iter().all(|solution| solution["cost"] == 7 && solution["values"]["a"] == false), "{json}");
        assert_ne!(solutions[0]["values"], solutions[1]["values"]);
    }
}

#[test]
fn the_cost_is_worked_out_and_not_taken_on_trust() {
    let run = solve(WEIGHTED, "python3 mock.py say 'o 0' 's SATISFIABLE' 'v 100'", &[]);
    assert_eq!(run.stdout, "o 10\ns SATISFIABLE\n\na = true\nb = false\nc = false\n");
}

#[cfg(unix)]
#[test]
fn a_bad_solver_is_an_error_that_says_what_it_did() {
    let message = |(model, solver): (&str, &str)| {
        let run = solve(model, solver, &["--all", "--format", "json"]);
        let error = &run.json()["diagnostics"][0];
        assert_eq!((run.status, error["code"].as_str()), (1, Some("solver")), "{solver}: {run:#?}");
        format!("{}\n", error["message"].as_str().unwrap())
    };
    let cases = [
        (PLAIN, "no-such-solver --fast"),
        (PLAIN, "./m.bup"),
        (PLAIN, "python3 mock.py fail"),
        (PLAIN, "python3 mock.py crash 's UNSATISFIABLE'"),
        (PLAIN, "python3 mock.py say 'good morning'"),
        (PLAIN, "python3 mock.py say 's UNKNOWN'"),
        (PLAIN, "python3 mock.py say 's SATISFIABLE'"),
        (PLAIN, "python3 mock.py say 's SATISFIABLE' 's UNSATISFIABLE'"),
        (PLAIN, "python3 mock.py say 's SATISFIABLE' 'v 1 2 0'"),
        (PLAIN, "python3 mock.py say 's SATISFIABLE' 'v -1 2 3 0'"),
        (PLAIN, "python3 mock.py say 's SATISFIABLE' 'v -1 two 0'"),
        (PLAIN, "python3 mock.py say 's SATISFIABLE' 'v -1 2 0'"),
        (PLAIN, "python3 mock.py endless blah"),
        (PLAIN, "python3 mock.py endless ''"),
        (WEIGHTED, "python3 mock.py say"),
        (WEIGHTED, "python3 mock.py in_turn 's OPTIMUM FOUND\nv 100' 's OPTIMUM FOUND\nv 010'"),
    ];
    expect![[r#"
        the solver `no-such-solver` was not found; give its path, or put it on PATH
        cannot start the solver `./m.bup`: Permission denied (os error 13)
        the solver gave no `s SATISFIABLE` or `s UNSATISFIABLE` line; `python3` ended with exit status: 1 and said `no licence`
        the solver crashed; `python3` ended with signal: 9 (SIGKILL)
        the solver gave no `s SATISFIABLE` or `s UNSATISFIABLE` line; `python3` ended with exit status: 0 and said `good morning`
        the solver gave up; `python3` ended with exit status: 0
        the solver gave no `v` line with its solution; `python3` ended with exit status: 0
        the solver answered `s SATISFIABLE` and `s UNSATISFIABLE`; `python3` ended with exit status: 0
        the solver gave a solution that breaks clause 2; `python3` ended with exit status: 0
        the solver gave `3`, which is not a literal of the formula; `python3` ended with exit status: 0
        the solver gave `two`, which is not a literal of the formula; `python3` ended with exit status: 0
        the solver gave a solution that breaks clause 3; `python3` ended with exit status: 0
        the solver `python3` keeps printing lines that are no answer, such as `blah`
        the solver `python3` keeps printing lines that are no answer
        the solver gave no `s` line for this WCNF, which needs a MaxSAT solver; `python3` ended with exit status: 0
        the solver called a solution optimal, and then gave a better one
    "#]].assert_eq(&String::from_iter(cases.map(message)));
}

#[test]
fn no_shell_reads_the_command() {
    let run = solve(PLAIN, "python3 mock.py say '$HOME *' > out ; exit", &[]);
    assert!(run.stderr.contains("said `$HOME *`"), "{run:#?}");
    let run = solve(PLAIN, "python3 mock.py say $HOME", &[]);
    assert!(run.stderr.contains("said `$HOME`"), "{run:#?}");
}

#[test]
fn a_malformed_command_is_wrong_usage() {
    assert_eq!([solve(PLAIN, "", &[]).status, solve(PLAIN, "cadical 'open", &[]).status], [2, 2]);
}

#[cfg(unix)]
mod stopping {
    use std::path::Path;
    use std::process::Stdio;

    use rustix::process::{Pid, Signal, kill_process};

    use super::*;
    use crate::support::{command, run_in, wait_until};

    /// The solver, its child and the formula's file are gone.
    fn assert_cleaned_up(folder: &Path) {
        let started = std::fs::read_to_string(folder.join("started")).unwrap();
        let [solver, child, formula] = Vec::from_iter(started.lines())[..] else { panic!("{started}") };
        wait_until("the solver has ended", || {
            let states = Command::new("ps").args(["-o", "stat=", "-p", &format!("{solver},{child}")]).output().unwrap();
            String::from_utf8_lossy(&states.stdout).split_whitespace().all(|state| state.starts_with('Z'))
        });
        assert!(!Path::new(formula).exists());
    }

    #[test]
    fn a_time_out_kills_the_solver() {
        let folder = folder(&[("m.bup", PLAIN), MOCK]);
        let run =
            run_in(folder.path(), &["solve", "m.bup", "--timeout", "5", "--solver-command", "python3 mock.py hang"]);
        assert_eq!((run.status, &*run.stdout), (3, "s UNKNOWN\n"));
        assert_cleaned_up(folder.path());
    }

    #[test]
    fn a_signal_sent_twice_still_stops_the_solver_and_keeps_its_best() {
        let folder = folder(&[("m.bup", WEIGHTED), MOCK]);
        let arguments = ["solve", "m.bup", "--solver-command", "python3 mock.py hang 's SATISFIABLE' 'v 100'"];
        let gos = command(folder.path(), &arguments).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
        wait_until("the solver has started", || folder.path().join("started").exists());
        for signal in [Signal::INT, Signal::TERM] {
            kill_process(Pid::from_child(&gos), signal).unwrap();
        }
        let output = gos.wait_with_output().unwrap();
        assert_eq!(output.status.code(), Some(3));
        assert!(output.stdout.starts_with(b"o 10\ns SATISFIABLE\n"), "{output:?}");
        assert_cleaned_up(folder.path());
    }
}
