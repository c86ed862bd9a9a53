//! Predicates, includes and libraries.

use expect_test::expect;
use gos_sema::model::StatementKind;

use crate::support::{accepts, analyse, analyse_with, render, report};

fn with_predicates(predicates: &str, statements: &str) -> String {
    format!("viewpoint: var a; var xs[2];\npredicates:\n{predicates}\nconstraints:\n{statements}")
}

#[test]
fn a_call_picks_the_overload_that_fits_best() {
    let overloads = "p(var v) { } p(param bool t) { } p(param int n) { } p(var vs[]) { } p() { }";
    let analysis = analyse(&with_predicates(overloads, "p(!a); p(true); p(1); p(xs); p([true]); p();"));
    let chosen = analysis.model.constraints.iter().map(|statement| match statement.kind {
        StatementKind::Call { predicate, .. } => predicate,
        _ => panic!("{statement:?}"),
    });
    assert_eq!(chosen.collect::<Vec<_>>(), [0, 1, 2, 3, 3, 4]);
}

#[test]
fn a_call_that_fits_no_one_overload_lists_the_candidates() {
    let overloads = "p(var v, param bool t) { } p(param bool t, var v) { } q(param int n) { }";
    let statements = "p(a | a, true);\np(true, true);\nq(true);\nq(1) @ 2;\na | q(1);\nq(absent);";
    expect![[r#"
        error[type] m.bup:5 `p(a | a, true)`: no `p` takes (clause, known bool)
          note: candidate: p(var v, param bool t)
          note: candidate: p(param bool t, var v)
        error[type] m.bup:6 `p(true, true)`: more than one `p` takes (known bool, known bool)
          note: candidate: p(var v, param bool t)
          note: candidate: p(param bool t, var v)
        error[type] m.bup:7 `q(true)`: no `q` takes (known bool)
          note: candidate: q(param int n)
        error[unknown-name] m.bup:10 `absent`: `absent` is not declared
    "#]]
    .assert_eq(&report(&analyse(&with_predicates(overloads, statements))));
}

#[test]
fn definitions_are_checked_even_if_uncalled() {
    let predicates = "p(var v) { v | v -> a; }
        p(var w) { }
        q(var v, var v) { xs[i]; }
        r() { a; var late; late; }
        s() { param int k; }";
    let found = report(&analyse(&with_predicates(predicates, "forall(i in 0..1) { q(a, a); };")));
    expect![[r#"
        error[shape] m.bup:3 `v | v`: a clause cannot imply a literal
        error[duplicate-name] m.bup:4 `p`: `p` is already declared with the same formals
        error[duplicate-name] m.bup:5 `v`: `v` is already declared
        error[unknown-name] m.bup:5 `i`: `i` is not declared
        error[syntax] m.bup:6 `var late;`: a predicate's locals are declared at the start of its body
        error[syntax] m.bup:7 `param int k;`: a predicate's locals are variables"#]]
    .assert_eq(&found.lines().filter(|line| !line.starts_with(' ')).collect::<Vec<_>>().join("\n"));
}

#[test]
fn a_predicate_wins_over_a_built_in() {
    accepts(&with_predicates(
        "PB(var v) { } lor(param int n) { } minimize(var vs[]) { } maximize() { } include(var v) { }",
        "PB(a); lor(1); minimize(xs); maximize(); include(a);",
    ));
}

#[test]
fn includes_are_relative_and_read_once() {
    let files = [
        ("lib/one.bup", r#"include "two.bup"; include "../m.bup"; one(var v) { two(v); }"#),
        ("lib/two.bup", r#"include "../lib/./one.bup"; two(var v) { v | a; }"#),
    ];
    let analysis =
        analyse_with(&with_predicates(r#"include "lib/one.bup"; include "lib/two.bup";"#, "one(a);"), &files);
    assert_eq!(report(&analysis), "");
    assert_eq!(analysis.model.sources.files().count(), 3);
}

#[test]
fn errors_in_and_about_included_files() {
    let files = [("lib.bup", "p() { a }\nq() { absent[0]; }"), ("model.bup", "viewpoint: constraints:")];
    let includes = "include \"lib.bup\";\ninclude \"model.bup\";\ninclude \"gone.bup\";";
    let analysis = analyse_with(&with_predicates(includes, "p(); perhaps_in_gone();"), &files);
    expect![[r#"
        error[include] m.bup:4 `"model.bup"`: cannot include "model.bup": it has a section header, and an included file has none
        error[include] m.bup:5 `"gone.bup"`: cannot include "gone.bup": no such file
        error[syntax] lib.bup:1 `a`: missing `;` after this statement
          fix: Insert `;`
        error[unknown-name] lib.bup:2 `absent`: `absent` is not declared
    "#]].assert_eq(&report(&analysis));
}

#[test]
fn a_library_alone_may_use_names_of_its_models() {
    let analysis = analyse("p(Team team) { EO(team.works); cells[0]; q(); }\nr(param int n) { n; }");
    assert!(analysis.model.is_library);
    expect![[r#"
        warning[unknown-name] m.bup:1 `Team`: there is no entity `Team`
          note: a library may use it if every model that includes the library declares it
        warning[unknown-name] m.bup:1 `cells`: `cells` is not declared
          note: a library may use it if every model that includes the library declares it
        warning[unknown-name] m.bup:1 `q`: there is no predicate `q`
          note: a library may use it if every model that includes the library declares it
        error[type] m.bup:2 `n`: a constraint must be a formula, but `n` is an int
    "#]]
    .assert_eq(&render(&analysis.model.sources, &analysis.diagnostics));
}

#[test]
fn dimacs_comments_belong_to_the_next_statement() {
    let analysis = analyse(&with_predicates("", "//c one\n//comment\n//c two\na; // three\n!a;"));
    let comments: Vec<_> = analysis.model.constraints.iter().map(|statement| statement.comments.join("/")).collect();
    assert_eq!(comments, ["one/two", ""]);
}
