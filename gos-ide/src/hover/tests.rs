use expect_test::{Expect, expect};

use crate::fixture::Fixture;

fn show(fixture: Fixture, expected: Expect) {
    let hover = fixture.hover();
    expected.assert_eq(&hover.map_or("nothing".into(), |(_, markup)| markup.plain().replace("\n\n", "\n")));
}

fn check(text: &str, expected: Expect) {
    show(Fixture::new(text), expected);
}

fn formula(statement: &str, expected: Expect) {
    check(
        &format!("viewpoint: var a; var b; var c; var x[3]; var int n in 0..5;\nconstraints: {statement}"),
        expected,
    );
}

const TEAMS: &str = "entities: Team { param int size; var works[size]; };\nviewpoint: Team teams[2];\nconstraints:";
const SIZES: &str = "\n--- m.json\n{\"teams\": [{\"size\": 1}, {\"size\": 3}]}";

#[test]
fn names() {
    check(
        "viewpoint:\n/// The weights.\nparam int w$0[2][20] := [i | i in 1..40];\nconstraints:",
        expect![[r#"
        param int w[2][20] := [i | i in 1..40]
        The weights.
        list of lists of ints · size 2 × 20
        w = [[1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, …], …]"#]],
    );
    check(
        "viewpoint: param int n; var x[n][n]; // the board\nconstraints: x$0[0][0];\n--- m.json\n{\"n\": 3}",
        expect![[r#"
        var x[n][n]
        the board
        list of lists of literals · size 3 × 3 · 9 variables"#]],
    );
    check(
        "viewpoint: var x[2][2];\nconstraints: forall(row in x) { EO(r$0ow); };",
        expect![[r#"
        row in x
        list of literals"#]],
    );
    check(
        &format!("{TEAMS} teams[0].si$0ze > 0;{SIZES}"),
        expect![[r#"
        param int size
        int · field of `Team`
        teams[0].size = 1
        teams[1].size = 3"#]],
    );
    check(
        &format!("{TEAMS} EO(teams[0].wo$0rks);{SIZES}"),
        expect![[r#"
        var works[size]
        list of literals · field of `Team` · size 1..3 · 4 variables"#]],
    );
    check(
        "entities: Pair { var a; var b; };\nviewpoint: Pa$0ir p;\nconstraints:",
        expect![[r#"
        Pair {
            var a;
            var b;
        }"#]],
    );
    check(
        "viewpoint: predicates: include \"l.bup\"; constraints: o$0n(true);\n--- l.bup\n/// Sets it.\non(var a) { a; }",
        expect![[r#"
        on(var a)
        Sets it."#]],
    );
    check(
        "viewpoint: var int q$0[3] in 1..8; constraints: all_different(q); q[0] < q[1];",
        expect![[r#"
            var int q[3] in 1..8
            list of unknown ints · size 3 · 3 variables · domain `1..8` · direct and order encoding
            Narrowed by the constraints:
            q[0] in 1..7
            q[1] in 2..8"#]],
    );
}

#[test]
fn broken_code_keeps_the_sizes_of_unchanged_declarations() {
    let earlier = "viewpoint: var x[2 + 2]; var y[3]; constraints:";
    show(
        Fixture::new("viewpoint: var a; var x[2 + 2]; constraints: x$0[0] | ").edited_from(earlier),
        expect![[r#"
        var x[2 + 2]
        list of literals · size 4 · 4 variables"#]],
    );
    show(
        Fixture::new("viewpoint: var y$0[4]; constraints: (").edited_from(earlier),
        expect![[r#"
        var y[4]
        list of literals"#]],
    );
}

#[test]
fn operators() {
    formula(
        "a & b -$0> c | x[0];",
        expect![[r#"
        Shape: clause, literals joined by `|`
        As clauses:
        !a | !b | c | x[0]"#]],
    );
    formula(
        "a <$0-> b & !c;",
        expect![[r#"
        Shape: CNF, clauses joined by `&`
        As clauses:
        a | !b | c
        !a | b
        !a | !c"#]],
    );
    formula(
        "||(x) <$0-> a;",
        expect![[r#"
        Shape: CNF, clauses joined by `&`
        As clauses:
        !a | ||(x)
        a | !e  // for each e in x"#]],
    );
    formula(
        "a $0| b & c | !x[1];",
        expect![[r#"
        Shape: CNF, clauses joined by `&`
        As clauses:
        a | !x[1] | b
        a | !x[1] | c"#]],
    );
    formula(
        "&$0&([x[i] -> a | i in 0..2 where i != 1]);",
        expect![[r#"
        &&(formulas)
        All of a list hold. That is true of an empty list.
        Shape: CNF, clauses joined by `&`
        As clauses:
        !x[i] | a  // for each i in 0..2 where i != 1"#]],
    );
    formula(
        "$0!(a | b);",
        expect![[r#"
        Shape: conjunction, literals joined by `&`
        As clauses:
        !a
        !b"#]],
    );
    formula(
        "n > 2 -$0> a;",
        expect![[r#"
        Shape: clause, literals joined by `|`
        As clauses:
        !(n > 2) | a"#]],
    );
    formula(
        "a & b $0| b & c :: reify;",
        expect![[r#"
        Shape: clause, literals joined by `|`
        As clauses:
        helper(a & b) | helper(b & c)"#]],
    );
    formula("x[1 $0+ 1];", expect!["Type: int"]);
    formula("(a $0| b) & ;", expect!["Shape: clause, literals joined by `|`"]);
}

#[test]
fn keywords() {
    formula(
        "E$0K(x, 2);",
        expect![[r#"
        EK(literals, k)
        Exactly k of the literals are true."#]],
    );
    formula(
        "AMO(x) :: lad$0der;",
        expect![[r#"
        :: ladder
        At most one: a chain of helpers, linear in the length."#]],
    );
    formula("a; // EO$0", expect!["nothing"]);
    formula("ab$0s;", expect!["nothing"]);
}

#[test]
fn values_after_a_solve() {
    let solved = |text: &str| Fixture::new(text).solved();
    show(
        solved("viewpoint: var x$0[2][3]; constraints: forall(i in 0..1, j in 0..2) { x[i][j] <-> i == j; };"),
        expect![[r#"
        var x[2][3]
        list of lists of literals · size 2 × 3 · 6 variables
        In the solution:
        x =
        1 0 0
        0 1 0"#]],
    );
    show(
        solved("viewpoint: var x$0[2][2][2]; constraints: forall(m in x, r in m) { r[1]; !r[0]; };"),
        expect![[r#"
        var x[2][2][2]
        list of lists of lists of literals · size 2 × 2 × 2 · 8 variables
        In the solution:
        x is true in 4 cells
        [0][0][1]  [0][1][1]  [1][0][1]  [1][1][1]"#]],
    );
    show(
        solved("viewpoint: var int n in 0..99; constraints: n$0 * n == 49;"),
        expect![[r#"
            var int n in 0..99
            unknown int · domain `0..99`
            Narrowed by the constraints:
            n in [7]
            In the solution:
            n = 7"#]],
    );
    show(
        solved(&format!("{TEAMS} forall(t in teams) {{ &&(t.wor$0ks); }};{SIZES}")),
        expect![[r#"
        var works[size]
        list of literals · field of `Team` · size 1..3 · 4 variables
        In the solution:
        teams[0].works = 1
        teams[1].works = 1 1 1"#]],
    );
}
