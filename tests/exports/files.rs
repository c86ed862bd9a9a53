//! What the files look like, and how they are written.

use expect_test::expect;

use crate::gos;
use crate::support::{folder, run_in};

const MODEL: &str =
    "viewpoint: var on[2]; var int n in 1..4; constraints: on[0] -> n > 2; ALO(on); maximize n + on[1];";

#[test]
fn each_format() {
    let texts = ["smt2", "fzn", "opb", "wcnf"].map(|format| gos(MODEL, &["export", "--to", format]).stdout);
    expect![[r#"
        (set-option :produce-models true)
        (set-logic QF_LIA)
        (declare-const |on[0]| Bool)
        (declare-const |on[1]| Bool)
        (declare-const n Int)
        (assert (<= 1 n 4))
        (declare-const objective Int)
        (assert (= objective (+ (ite |on[1]| 1 0) n)))
        (assert (or |on[0]| |on[1]|))
        (assert (or (not |on[0]|) (<= (- n) (- 3))))
        (maximize objective)
        (check-sat)
        (get-objectives)
        (get-value (|on[0]| |on[1]| n))

        var bool: on_0;
        var bool: on_1;
        var 1..4: n :: output_var;
        var bool: X_4 :: var_is_introduced;
        var 1..5: objective :: output_var;
        var 0..1: X_int_2 :: var_is_introduced;
        array [1..2] of var bool: on :: output_array([0..1]) = [on_0, on_1];
        constraint bool_clause([on_0, on_1], []);
        constraint bool_clause([X_4], [on_0]);
        constraint int_lin_le_reif([-1], [n], -3, X_4);
        constraint bool2int(on_1, X_int_2);
        constraint int_lin_eq([1, 1, -1], [X_int_2, n, objective], 0);
        solve maximize objective;

        * #variable= 4 #constraint= 2
        * on[0] = x1
        * on[1] = x2
        * n = +1 x3 +2 x4 +1
        * objective = 1 - cost
        min: -1 x2 -1 x3 -2 x4 ;
        +1 x1 +1 x2 >= 1 ;
        -2 x1 +1 x3 +2 x4 >= 0 ;

        c objective = 5 - cost
        c 1 on[0]
        c 2 on[1]
        c 3 n <= 1
        c 4 n <= 2
        c 5 n <= 3
        h -3 4 0
        h -4 5 0
        h -1 -4 0
        h 1 2 0
        1 2 0
        1 -3 0
        1 -4 0
        1 -5 0
    "#]]
    .assert_eq(&texts.join("\n"));
    assert_eq!(gos(MODEL, &["export", "--to", "cnf"]).stdout, gos(MODEL, &["cnf"]).stdout);
}

#[test]
fn the_logic_is_the_narrowest() {
    for (constraint, logic) in
        [("x / 3 + x % 2 > y", "QF_LIA"), ("b * x > y", "QF_LIA"), ("x * y == 12", "QF_NIA"), ("x / y > 1", "QF_NIA")]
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
