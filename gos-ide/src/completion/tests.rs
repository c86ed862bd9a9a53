use expect_test::{Expect, expect};

use super::{Item, Kind, completion};
use crate::fixture::Fixture;

const HEAD: &str = "entities: P { var on; }; Team { param int size; P ps[size]; };\nviewpoint: param int n; var x[n]; Team teams[2];\n";

fn items(text: &str) -> Vec<Item> {
    let Fixture { snapshot, cursor, .. } = Fixture::new(text);
    let list = |folder: &std::path::Path| match folder.ends_with("lib") {
        true => vec![("inner.bup".into(), false)],
        false => vec![("lib".into(), true), ("m.bup".into(), false), ("l.bup".into(), false)],
    };
    completion(&snapshot, cursor, &list).map_or(Vec::new(), |completion| completion.items)
}

/// A run of built-ins shows as its first.
fn check(text: &str, expected: Expect) {
    let mut items = items(&text.replace('^', HEAD));
    items.dedup_by(|a, b| a.kind == Kind::BuiltIn && b.kind == Kind::BuiltIn);
    expected.assert_eq(&Vec::from_iter(items.into_iter().map(|item| item.label)).join(" "));
}

#[test]
fn names_in_scope_come_innermost_first() {
    check("^constraints: forall(i in 0..n, n in 0..2) { x[$0", expect!["n i x teams length true false not"]);
    check("^constraints: forall(i in 0..n, j in 0..$0, k in 0..1) {};", expect!["i n x teams length true false not"]);
    check("^constraints: forall(i in 0..n) {}; EO([x[$0] | j in 0..1]);", expect!["j n x teams length true false not"]);
    check("^predicates: p(var a) { var b; a | $0 } constraints:", expect!["b a n x teams length true false not"]);
    check("viewpoint: param int n; var x[$0]; param int m; constraints:", expect!["n length true false not"]);
    check(
        "entities: T { param int a; var b[$0]; var c; }; viewpoint: param int n; var v;",
        expect!["a n length true false not"],
    );
    check("^constraints: minimize $0", expect!["n x teams length true false not"]);
}

#[test]
fn fields() {
    check("^constraints: teams[0].$0", expect!["size ps"]);
    check("^constraints: teams[_].ps[0].o$0 | ", expect!["on"]);
    check("^constraints: EO([p.$0 | t in teams, p in t.ps]);", expect!["on"]);
    check("^predicates: p(Team t[]) { t[0].$0\n x[0]; }", expect!["size ps"]);
    check("^constraints: teams.$0", expect![[""]]);
}

#[test]
fn statements_declarations_and_headers() {
    check(
        "^predicates: p(var a) { a; } constraints: $0",
        expect!["n x teams p forall if EO minimize maximize length true false not output:"],
    );
    check("^predicates: p(var a) { $0 } constraints:", expect!["a n x teams p forall if EO var length true false not"]);
    check("^predicates: p(var a, $0) { } constraints:", expect!["var param P Team"]);
    check("^predicates: $0\nconstraints:", expect!["include"]);
    check("^$0\nconstraints:", expect!["var param P Team predicates:"]);
    check("^param $0", expect!["int bool"]);
    check("^var int $0", expect![[""]]);
    check("^var int q[2] $0", expect!["in"]);
    check("vi$0", expect!["include entities: viewpoint: predicates: constraints: output:"]);
    check("entities: A { var a; }; B { $0 }; C {};", expect!["var param A constraints:"]);
    check("entities: A { var a; }; $0", expect!["viewpoint: predicates: constraints: output:"]);
    check("^constraints: forall($0", expect![[""]]);
    check("^constraints: forall(i $0", expect!["in"]);
    check("^constraints: EO([x[i] | i in 0..n w$0]);", expect!["where"]);
    check("^constraints: if (true) {} $0", expect!["else"]);
}

#[test]
fn annotations_paths_and_silence() {
    check("^constraints: AMO(x) :: $0", expect!["reify pairwise ladder bitwise commander totalizer sorter"]);
    check("^constraints: EK(x, 2) ::$0;", expect!["reify totalizer sorter"]);
    check("^predicates: include \"$0\";", expect!["l.bup lib/ std/"]);
    check("^predicates: include \"lib/i$0\nconstraints:", expect!["inner.bup"]);
    for text in ["// x$0", "/* $0 */", "output: \"a$0\";", "x[1$0"] {
        assert!(items(&format!("{HEAD}constraints: {text}")).is_empty(), "{text}");
    }
}

#[test]
fn snippets_leave_out_what_is_there() {
    let snippet = |statement: &str| {
        let items = items(&format!("viewpoint: predicates: p(var a, param int k) {{}} constraints: {statement}"));
        items.into_iter().find(|item| item.label == "p").unwrap().snippet
    };
    assert_eq!(snippet("$0").unwrap(), "p(${1:a}, ${2:k});");
    assert_eq!(snippet("$0;").unwrap(), "p(${1:a}, ${2:k})");
    assert_eq!(snippet("p$0(true, 1);"), None);
}

#[test]
fn of_very_many_names_only_those_that_fit_are_offered() {
    let declarations: String = (0..500).map(|at| format!("var cell{at};")).collect();
    let offered = |typed: &str| {
        let Fixture { snapshot, cursor, .. } =
            Fixture::new(&format!("viewpoint: {declarations} constraints: {typed}$0"));
        let completion = completion(&snapshot, cursor, &|_| Vec::new()).unwrap();
        assert!(completion.is_partial);
        Vec::from_iter(completion.items.into_iter().map(|item| item.label).filter(|label| label.starts_with("cell")))
    };
    assert_eq!(offered("").len(), 100);
    assert_eq!(offered("C499"), ["cell499"]);
}
