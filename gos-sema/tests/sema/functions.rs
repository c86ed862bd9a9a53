//! Functions and `let`.

use expect_test::expect;
use gos_sema::{Code, STACK_SIZE};

use crate::support::{accepts, analyse, report};

fn model(functions: &str, constraints: &str) -> String {
    format!("viewpoint: var int x in 0..3; var b[4];\npredicates: {functions}\nconstraints: {constraints}")
}

#[test]
fn a_call_is_known_where_its_arguments_and_body_are() {
    let functions = "twice(var int a) := 2 * a; less(var p, var q) := p < q; shifted(param int k) := x + k;";
    accepts(&model(functions, "b[twice(1)]; twice(x) > 1; forall(i in 0..1 where less(false, i > 0)) { b[i]; };"));
    accepts(&model(functions, "output: [i | i in 0..shifted(1) where less(b[0], b[1])];"));
    let wrong = ["EK(b, twice(x));", "EK(b, shifted(1));"];
    expect![[r#"
        error[type] m.bup:3 `twice(x)`: a bound must be an int, known before solving, but `twice(x)` is an unknown int
          note: a sum can be compared with an unknown, as in `sum(xs) == n`
        error[type] m.bup:3 `shifted(1)`: a bound must be an int, known before solving, but `shifted(1)` is an unknown int
          note: a sum can be compared with an unknown, as in `sum(xs) == n`
    "#]].assert_eq(&wrong.map(|constraint| report(&analyse(&model(functions, constraint)))).concat());
}

#[test]
fn an_error_in_a_body_is_reported_once() {
    let wrong = [
        ("f(var int a) := a + missing;", "f(1) > 0; f(x) > 0; output: f(2);"),
        ("f() := g(); g() := f();", "f(); g();"),
        ("f(var p) := p & b[0] | b[1] & b[2];", "f(true); f(b[3]) :: reify;"),
        ("p() { b[0]; } f() := p();", "f(); output: f();"),
    ];
    expect![[r#"
        error[unknown-name] m.bup:2 `missing`: `missing` is not declared
          fix: Declare `param int missing;`
        error[type] m.bup:2 `f()`: a function cannot call itself, and here `f` does
          note: a comprehension repeats a step, and a predicate may call itself
        error[shape] m.bup:2 `p & b[0] | b[1] & b[2]`: `|` can join one conjunction, and here it joins 2
          m.bup:2 `p & b[0]`: this is a conjunction
          m.bup:2 `b[1] & b[2]`: this is a conjunction
          note: without helper variables, "or" takes one clause for every way to pick a part from each operand, so the number of clauses multiplies instead of adding up
          note: allowed: clauses with at most one conjunction among them, as in `a | b | c & d`
        error[type] m.bup:2 `p()`: a predicate adds constraints, and has no value to print; a function has
          m.bup:3 `f()`: with the arguments of this call
    "#]]
        .assert_eq(&wrong.map(|(functions, constraints)| report(&analyse(&model(functions, constraints)))).concat());
}

#[test]
fn a_declaration_calls_only_what_uses_names_above_it() {
    let model = |viewpoint| format!("viewpoint: {viewpoint} predicates: f() := g(); g() := n + 1; constraints:");
    accepts(&model("param int n; var x[f()];"));
    expect![[r#"
        error[unknown-name] m.bup:1 `f()`: this call uses `n` before it is declared
          m.bup:1 `n`: declared here
    "#]]
    .assert_eq(&report(&analyse(&model("var x[f()]; param int n;"))));
}

#[test]
fn a_name_is_declared_once_in_its_block() {
    accepts(&model("", "let k := 1; { let k := k + 1; b[k]; }; let e := []; AMO(e); sum(e) == 0;"));
    expect![[r#"
        error[duplicate-name] m.bup:3 `k`: `k` is already declared
          m.bup:3 `k`: first declared here
        error[unknown-name] m.bup:3 `j`: `j` is not declared
          fix: Declare `param int j;`
    "#]]
    .assert_eq(&report(&analyse(&model("", "let k := 1; let k := 2; b[j]; let j := k;"))));
}

#[test]
fn long_chains_meet_a_limit() {
    let chain = |order: &dyn Fn(usize) -> usize| {
        let functions: String = (0..5000).map(order).map(|at| format!("f{}() := f{at}();", at + 1)).collect();
        model(&format!("f0() := 1; {functions}"), "b[f5000()];")
    };
    let names: String = (0..5000).map(|at| format!("let k{at} := {at};")).collect();
    for text in [chain(&|at| at), chain(&|at| 4999 - at), model("", &names)] {
        let codes = move || Vec::from_iter(analyse(&text).diagnostics.iter().map(|error| error.code));
        let codes = std::thread::Builder::new().stack_size(STACK_SIZE).spawn(codes).unwrap().join().unwrap();
        assert!(!codes.is_empty() && codes.iter().all(|&code| code == Code::Limit), "{codes:?}");
    }
}
