//! What the files look like, and how they are written.

use expect_test::expect;

use crate::gos;
use crate::support::{folder, run_in};

const MODEL: &str =
    "viewpoint: var on[2]; var int n in 1..4; constraints: on[0] -> n > 2; ALO(on); maximize n + on[1];";

#[test]
fn each_format() {
    let texts = ["smt2", "fzn", "opb", "wcnf"].map(|format| gos(MODEL, &["export", "--to", format]).stdout);
    expect![].assert_eq(&texts.join("\n"));
    assert_eq!(gos(MODEL, &["export", "--to", "cnf"]).stdout, gos(MODEL, &["cnf"]).stdout);
}

#[test]
fn the_logic_is_the_narrowest() {
    for (constraint, logic) in
        [("x / 3 + x % 2 > y", "QF_LIA"), ("b * x > y", "QF_LIA"), ("x * y == 12", "QF_NIA"), ("x / y == 2", "QF_NIA")]
    {
        let model = format!("viewpoint: var int x in 0..9; var int y in 0..9; var b; constraints: {constraint};");
        assert!(
            gos(&model, &["export", "--to", "smt2"]).stdout.contains(&format!("(set-logic {logic})")),
            "{constraint}"
        );
    }
    assert!(gos("viewpoint: var x[4]; constraints: EO(x);", &["export", "--to", "smt2"]).stdout.contains("QF_UF"));
}

#[test]
fn a_value_that_the_format_cannot_hold_is_an_error() {
    let model = "viewpoint: var int x in -9223372036854775807 - 1..-9223372036854775800; constraints: minimize x;";
    let run = gos(model, &["export", "--to", "fzn"]);
    assert_eq!((run.status, &*run.stdout), (1, ""));
    assert!(run.stderr.contains("error[limit]: FlatZinc's ints have at most 64 bits"), "{run:?}");
}

#[test]
fn a_file_is_replaced_whole_or_left_alone() {
    let folder = folder(&[("m.bup", MODEL), ("wrong.bup", "viewpoint: constraints: x;"), ("out", "mine")]);
    let export = |model, path| run_in(folder.path(), &["export", model, "--to", "opb", "-o", path]);
    let read = |name| std::fs::read_to_string(folder.path().join(name)).unwrap();
    assert_eq!((export("wrong.bup", "out").status, &*read("out")), (1, "mine"));
    for (path, why) in [("./m.bup", "one of the inputs"), ("no/out", "no such folder"), (".", "it is a folder")] {
        let run = export("m.bup", path);
        assert!(run.status == 1 && run.stderr.contains(why), "{run:?}");
    }
    assert_eq!((export("m.bup", "out").stdout, read("m.bup")), (String::new(), MODEL.into()));
    assert_eq!(read("out"), gos(MODEL, &["export", "--to", "opb"]).stdout);
    assert_eq!(folder.path().read_dir().unwrap().count(), 3);
}
