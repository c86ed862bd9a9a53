//! Members and labels in what the commands print.

mod support;

use expect_test::expect;
use support::{Run, run};

const FORGING: &str = r#"{"Who": ["Ann\ns UNSATISFIABLE\n1 0", "Bo\ro 7"], "note": "\no 0\ns OPTIMUM FOUND"}"#;

fn gos(constraints: &str, data: &str, line: &str) -> Run {
    let model = format!("viewpoint: enum Who; param text note; var x[Who]; var Who boss;\nconstraints:\n{constraints}");
    run(&[("m.bup", &model), ("d.json", data)], &Vec::from_iter(line.split(' ')))
}

fn status_lines(run: &Run) -> Vec<&str> {
    let lines = [&run.stdout, &run.stderr].into_iter().flat_map(|text| text.split(['\n', '\r']));
    lines.filter(|line| line.starts_with("s ") || line.starts_with("o ")).collect()
}

#[test]
fn members_and_labels_print_by_name() {
    let data = r#"{"Who": ["Ann", "Zoë K"], "note": "rest"}"#;
    let fixed = "boss == Who[1]; forall(w in Who) { !x[w] :: \"\" ++ note ++ \" for \" ++ w; };\n";
    let runs = [
        gos(&format!("{fixed}x[boss] :: \"the boss works\" @ 3;"), data, "solve m.bup d.json"),
        gos(fixed, data, "m.bup d.json"),
        gos(&format!("{fixed}ALO(x);"), data, "explain m.bup d.json"),
    ];
    expect![[r#"
        o 3
        s OPTIMUM FOUND

        x[Ann] = false
        x[Zoë K] = false
        boss = Zoë K
        It breaks 1 soft constraint:

        m.bup:4:1: x[boss]
            the boss works  costs 3
        s SATISFIABLE

        var -> x[Ann] -> false
        var -> x[Zoë K] -> false
        var -> boss -> Zoë K
        s UNSATISFIABLE

        These 3 constraints cannot hold together. Drop any one, and the others can:

        m.bup:3:36: !x[w]
            rest for Ann
            rest for Zoë K

        m.bup:4:1: ALO(x);
    "#]]
    .assert_eq(&String::from_iter(runs.map(|run| run.stdout + &run.stderr)));
    assert!(gos(fixed, data, "cnf m.bup d.json --comments").stdout.starts_with("c 1 x[Ann]\nc 2 x[Zoë K]\n"));
}

#[test]
fn names_and_labels_cannot_forge_a_status_line() {
    let each = "forall(w in Who) { !x[w] :: \"\ns UNKNOWN \" ++ note";
    for line in ["solve m.bup d.json", "m.bup d.json"] {
        let listed = gos("boss == Who[1]; &&(x); note != \"\";", FORGING, line);
        assert_eq!(status_lines(&listed), ["s SATISFIABLE"]);
        assert!(listed.stdout.contains(r"x[Ann\ns UNSATISFIABLE\n1 0]") && listed.stdout.ends_with("Bo\\ro 7\n"));
    }
    let printed = gos("output: note; Who; x; boss;", FORGING, "solve m.bup d.json");
    assert_eq!(status_lines(&printed), ["s SATISFIABLE"]);
    assert!(printed.stdout.contains("\n\\o 0\n\\s OPTIMUM FOUND\n"));
    let broken = gos(&format!("&&(x); {each} @ 2; }};"), FORGING, "solve m.bup d.json");
    assert_eq!(status_lines(&broken), ["o 4", "s OPTIMUM FOUND"]);
    let conflict = gos(&format!("x[boss]; {each}; }};"), FORGING, "explain m.bup d.json");
    assert_eq!(status_lines(&conflict), ["s UNSATISFIABLE"]);
    let asserted = gos("forall(w in Who) { assert(false, note); };", FORGING, "solve m.bup d.json");
    assert_eq!((asserted.status, status_lines(&asserted)), (1, vec![]));
}

#[test]
fn a_name_cannot_forge_a_line_of_dimacs() {
    let commented = gos("EO(x);", FORGING, "cnf m.bup d.json --comments");
    assert_eq!((commented.status, &*commented.stdout), (1, ""));
    assert!(commented.stderr.contains("which a DIMACS comment cannot hold"));
    assert!(gos("EO(x);", FORGING, "cnf m.bup d.json").stdout.starts_with("p cnf"));
}
