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
    check(&format!("viewpoint: var a; var b; var c; var x[3]; var int n in 0..5;\nconstraints: {statement}"), expected);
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
            list of literals · size 4 · 4 variables"#]],
    );
}

#[test]
fn operators() {
    formula(
        "a & b -$0> c | x[0];",
        expect![[r#"
            a -> b
            Implication: where the left holds, so does the right.
            Shape: clause, literals joined by `|`
            As clauses:
            !a | !b | c | x[0]"#]],
    );
    formula(
        "a <$0-> b & !c;",
        expect![[r#"
            a <-> b
            Equivalence: both formulas hold, or neither does.
            Shape: CNF, clauses joined by `&`
            As clauses:
            a | !b | c
            !a | b
            !a | !c"#]],
    );
    formula(
        "||(x) <$0-> a;",
        expect![[r#"
            a <-> b
            Equivalence: both formulas hold, or neither does.
            Shape: CNF, clauses joined by `&`
            As clauses:
            !a | ||(x)
            a | !e  // for each e in x"#]],
    );
    formula(
        "a $0| b & c | !x[1];",
        expect![[r#"
            a | b
            Or: at least one of the formulas holds.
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
            !a
            Not: holds where the formula does not.
            Shape: conjunction, literals joined by `&`
            As clauses:
            !a
            !b"#]],
    );
    formula(
        "n > 2 -$0> a;",
        expect![[r#"
            a -> b
            Implication: where the left holds, so does the right.
            Shape: clause, literals joined by `|`
            As clauses:
            !(n > 2) | a"#]],
    );
    formula(
        "a & b $0| b & c :: reify;",
        expect![[r#"
            a | b
            Or: at least one of the formulas holds.
            Shape: clause, literals joined by `|`
            As clauses:
            helper(a & b) | helper(b & c)"#]],
    );
    formula(
        "x[1 $0+ 1];",
        expect![[r#"
        a + b
        The sum of two ints.
        Type: int"#]],
    );
    formula(
        "(a $0| b) & ;",
        expect![[r#"
        a | b
        Or: at least one of the formulas holds.
        Shape: clause, literals joined by `|`"#]],
    );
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

/// A roster with its data, and these constraints.
fn roster(constraints: &str) -> Fixture {
    Fixture::new(&format!(
        r#"viewpoint: enum Nurse;
enum Shift := [
    off, // At home.
    early, late];
param int need[][Shift] default 0; param int next[][]; param text ward; param Shift wish[Nurse];
var Shift roster[Nurse][2]; var lead[Nurse]; var on[Nurse][Shift][1];
predicates:
/// How many work it.
staff(param int d, param Shift s) := sum([roster[n][d] == s | n in Nurse]);
either(var a, var b) := a | !b;
constraints: {constraints}
--- m.json
{{"Nurse": ["Ann", "Zoë\nK"], "need": [{{"early": 1}}, {{"late": 12}}], "next": [[1, 2], []], "ward": "a \"{{b\"",
"wish": ["late", "off"]}}"#
    ))
}

#[test]
fn enums_members_and_text() {
    show(
        roster("length(Nu$0rse) > 0;"),
        expect![[r#"
        enum Nurse
        enum from the data · 2 members
        Nurse = [Ann, Zoë K]"#]],
    );
    show(
        roster("length(Sh$0ift) > 0;"),
        expect![[r#"
        enum Shift := [ off, early, late]
        enum · 3 members"#]],
    );
    show(
        roster("wish[Nurse[0]] != o$0ff;"),
        expect![[r#"
        off
        At home.
        member of `Shift` · position 0"#]],
    );
    show(
        roster("wish[Nurse[0]] != la$0te;"),
        expect![[r#"
        late
        member of `Shift` · position 2"#]],
    );
    show(roster("lead[Nurse[\"A$0nn\"]];"), expect!["member of `Nurse` · position 0"]);
    show(
        roster("wa$0rd != \"\";"),
        expect![[r#"
        param text ward
        text
        ward = "a \"{b\"""#]],
    );
    check(
        "viewpoint: param text t$0 := \"{}\"; constraints:",
        expect![[r#"
        param text t := "{}"
        text
        t = "{}""#]],
    );
}

#[test]
fn arrays_over_enums_and_ragged_arrays() {
    show(
        roster("ne$0ed[0][off] == 0;"),
        expect![[r#"
        param int need[][Shift] default 0
        list of arrays over Shift of ints · size 2 × 3
        need =
           off early late
        0    0     1    0
        1    0     0   12"#]],
    );
    show(
        roster("wi$0sh[Nurse[0]] == late;"),
        expect![[r#"
        param Shift wish[Nurse]
        array over Nurse of members of Shift · size 2
        wish = [Ann: late, Zoë K: off]"#]],
    );
    show(
        roster("ne$0xt[0][0] == 1;"),
        expect![[r#"
        param int next[][]
        list of lists of ints · size 2 × 0..2
        next = [[1, 2], []]"#]],
    );
    check(
        "entities: T { var v; param int k; }; viewpoint: T t$0s[][]; constraints:\n--- m.json\n{\"ts\": [[{\"k\": 1}], []]}",
        expect![[r#"
            T ts[][]
            list of lists of T · size 2 × 0..1"#]],
    );
    let fixed = "forall(n in Nurse) { roster[n][0] == wish[n]; roster[n][1] == early; lead[n] <-> n == 0;
        forall(s in Shift) { on[n][s][0] <-> s == wish[n]; }; };";
    show(
        roster(&fixed.replacen("roster", "ros$0ter", 1)).solved(),
        expect![[r#"
            var Shift roster[Nurse][2]
            array over Nurse of lists of unknown members of Shift · size 2 × 2 · 4 variables · domain `[off, early, late]`
            Narrowed by the constraints:
            roster[Ann][0] in [late]
            roster[Ann][1] in [early]
            roster[Zoë\nK][0] in [off]
            roster[Zoë\nK][1] in [early]
            In the solution:
            roster =
                      0     1
            Ann    late early
            Zoë K   off early"#]],
    );
    show(
        roster(&fixed.replace("lead", "le$0ad")).solved(),
        expect![[r#"
        var lead[Nurse]
        array over Nurse of literals · size 2 · 2 variables
        In the solution:
        lead =
        Ann    1
        Zoë K  0"#]],
    );
    show(
        roster(&fixed.replace("on[", "o$0n[")).solved(),
        expect![[r#"
            var on[Nurse][Shift][1]
            array over Nurse of arrays over Shift of lists of literals · size 2 × 3 × 1 · 6 variables
            In the solution:
            on is true in 2 cells
            [Ann][late][0]  [Zoë\nK][off][0]"#]],
    );
}

#[test]
fn functions_and_named_values() {
    show(
        roster("sta$0ff(0, off) < 2;"),
        expect![[r#"
        staff(param int d, param Shift s) := sum([roster[n][d] == s | n in Nurse])
        How many work it.
        function · value: unknown int"#]],
    );
    show(
        roster("\n/// The first day.\nlet first := roster[_][0]; all_different(fir$0st);"),
        expect![[r#"
        let first := roster[_][0]
        The first day.
        array over Nurse of unknown members of Shift"#]],
    );
    show(
        roster("forall(n in Nurse, s := wish[n]) { s$0 != early; };"),
        expect![[r#"
        s := wish[n]
        member of Shift"#]],
    );
}

#[test]
fn clauses_go_through_names_and_functions() {
    formula(
        "let both := a & b; c -$0> both;",
        expect![[r#"
        a -> b
        Implication: where the left holds, so does the right.
        Shape: CNF, clauses joined by `&`
        As clauses:
        !c | a
        !c | b"#]],
    );
    formula(
        "let k := 1; let some := a $0| x[k]; some;",
        expect![[r#"
        a | b
        Or: at least one of the formulas holds.
        Shape: clause, literals joined by `|`
        As clauses:
        a | x[k]"#]],
    );
    formula(
        "EO(x) & n in [1, 3] -$0> a;",
        expect![[r#"
        a -> b
        Implication: where the left holds, so does the right.
        Shape: clause, literals joined by `|`
        As clauses:
        !EO(x) | !(n in [1, 3]) | a"#]],
    );
    formula(
        "&$0&([x[j] | a | i in 0..1, j := i + 1]);",
        expect![[r#"
        &&(formulas)
        All of a list hold. That is true of an empty list.
        Shape: CNF, clauses joined by `&`
        As clauses:
        x[j] | a  // for each i in 0..1, j := i + 1"#]],
    );
    show(
        roster("either(lead[Nurse[0]], staff(0, off) > 1) -$0> false :: reify;"),
        expect![[r#"
        a -> b
        Implication: where the left holds, so does the right.
        Shape: clause, literals joined by `|`
        As clauses:
        !helper(either(lead[Nurse[0]], staff(0, off) > 1)) | false"#]],
    );
    show(
        roster("!either(lead[Nurse[0]], staff(0, off) > 1) $0& true;"),
        expect![[r#"
        a & b
        And: both formulas hold.
        Shape: conjunction, literals joined by `&`
        As clauses:
        !lead[Nurse[0]]
        (staff(0, off) > 1)
        true"#]],
    );
    check(
        "viewpoint: predicates: same(var a, var b) := a <$0-> b; constraints:",
        expect![[r#"
        a <-> b
        Equivalence: both formulas hold, or neither does.
        Shape: CNF, clauses joined by `&`
        As clauses:
        !a | b
        a | !b"#]],
    );
    let doubling: String = (0..60).map(|at| format!("let a{} := a{at} & a{at};", at + 1)).collect();
    let fixture = Fixture::new(&format!("viewpoint: var a0; constraints: {doubling} a60 $0& a0;"));
    assert!(fixture.hover().unwrap().1.plain().contains("As clauses"));
}

#[test]
fn a_word_is_explained_by_its_role() {
    let usage =
        |text: &str| Fixture::new(text).hover().map(|(_, markup)| markup.plain().lines().next().unwrap().to_owned());
    for (text, expected) in [
        ("viewpoint: en$0um S;", "enum Name := [first, second];"),
        ("viewpoint: enum S :$0= [a];", "enum Name := [first, second];"),
        ("viewpoint: param te$0xt t;", "param text name;"),
        ("viewpoint: param int n def$0ault 1;", "param int name default value;"),
        ("viewpoint: param int n[$0];", "param int name[];"),
        ("f() :$0= 1;", "name(formals) := value;"),
        ("constraints: l$0et k := 1;", "let name := value;"),
        ("constraints: ass$0ert(true, \"\");", "assert(condition, text)"),
        ("constraints: p$0ow(2, 2) > 1;", "pow(base, exponent)"),
        ("constraints: m$0od(2, 2) > 1;", "mod(dividend, divisor)"),
        ("constraints: 1 i$0n [1];", "value in list"),
        ("constraints: forall(i in 0..1 wh$0ere true) {};", "forall(name in list where condition) { … };"),
        ("constraints: true :$0: \"one\";", "statement :: \"label\";"),
        ("constraints: { true; } :: \"o$0ne\" ++ 1;", "statement :: \"label\";"),
        ("viewpoint: var let; constraints: l$0et;", "var let"),
        ("constraints: missing -$0> ;", "a -> b"),
        ("constraints: missing %$0 true + (", "a % b"),
    ] {
        assert_eq!(usage(text).as_deref(), Some(expected), "{text}");
    }
    assert_eq!(usage("constraints: def$0ault(1);"), None);
}

#[test]
fn an_error_elsewhere_leaves_the_sizes_current() {
    let model = "viewpoint: param int n := 3; var x$0[n][2]; constraints:";
    check(
        &format!("{model} missing |"),
        expect![[r#"
        var x[n][2]
        list of lists of literals · size 3 × 2 · 6 variables"#]],
    );
    show(
        Fixture::new(&format!("{} (", model.replace('3', "4"))).edited_from(model),
        expect![[r#"
        var x[n][2]
        list of lists of literals · size 4 × 2 · 8 variables"#]],
    );
    show(
        roster("ros$0ter[0] +"),
        expect![[r#"
        var Shift roster[Nurse][2]
        array over Nurse of lists of unknown members of Shift · size 2 × 2 · 4 variables · domain `[off, early, late]`"#]],
    );
    check(
        "viewpoint: param int n; var x$0[n]; constraints: (",
        expect![[r#"
        var x[n]
        list of literals"#]],
    );
}

#[test]
fn sets_rules_and_marks() {
    let sets = "viewpoint: enum Day := [mon, tue]; var set o$0ff[2] in Day; constraints: off[0] == Day; off[1] == [];";
    show(
        Fixture::new(sets).solved(),
        expect![[r#"
        var set off[2] in Day
        list of unknown sets of Day · size 2 · 4 variables · domain `[mon, tue]`
        In the solution:
        off[0] = [mon, tue]
        off[1] = []"#]],
    );
    check(
        "viewpoint: predicates: rule tw$0o := [0] | [0, 1]; constraints: phrase([0], two);",
        expect![[r#"
        rule two := [0] | [0, 1];
        rule · derives 1 to 2 symbols"#]],
    );
    check(
        "viewpoint: predicates: cell() := 1; constraints: output: view \"a\" { ce$0ll(0, 0, cell()); };",
        expect![[r#"
            cell(row, column, value)
            A mark of a grid. Equal values have the same colour."#]],
    );
}
