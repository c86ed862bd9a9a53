//! Scopes, and what is said about names.

use expect_test::expect;

use crate::support::{accepts, analyse, each_gives_one, model, render, report};

#[test]
fn inner_names_hide_outer_ones() {
    accepts(&model("forall(a in 0..1) { forall(a in [a]) { xs[a]; }; }; a;"));
    accepts(&model("forall(n in 0..n, m in 0..n) { grid[n][m]; };"));
    accepts("entities: T { param int n; var x[n]; }; viewpoint: var n; T t; constraints:");
    accepts("entities: T { var x[n]; var n; }; viewpoint: param int n; T t; constraints:");
    accepts("viewpoint: var p; predicates: p(param int p) { } constraints: p; p(1);");
}

#[test]
fn a_loop_name_ends_with_its_loop() {
    each_gives_one(
        &[
            "forall(i in 0..1) { a; }; xs[i];",
            "||([xs[i] | i in 0..1]) | xs[i];",
            "forall(i in 0..j, j in 0..1) { a; };",
            "forall(i in 0..1, i in 0..1) { a; };",
        ],
        expect![[r#"
            error[unknown-name] m.bup:4 `i`: `i` is not declared
              m.bup:4 `i`: this loop's name ends with the loop
            error[unknown-name] m.bup:4 `i`: `i` is not declared
              m.bup:4 `i`: this loop's name ends with the loop
            error[unknown-name] m.bup:4 `j`: `j` is not declared
              fix: Declare `param int j;`
            error[duplicate-name] m.bup:4 `i`: `i` is already declared
              m.bup:4 `i`: first declared here
        "#]],
    );
}

#[test]
fn declarations_come_first_and_once() {
    let text = "entities:
        Early { Late late; var x[k]; var y[v]; };
        Late { var on;
            var on; };
        Late { };
    viewpoint:
        var v;
        var w[m];
        param int m;
        Early early;
        param int k;
        var v;
    constraints:";
    expect![[r#"
        error[unknown-name] m.bup:2 `Late`: an entity can only hold entities defined above it, and `Late` is not
          m.bup:3 `Late`: defined here
        error[unknown-name] m.bup:2 `k`: `k` must be declared above the records that use it
          m.bup:10 `early`: this record needs it
          m.bup:11 `k`: declared only here
        error[unknown-name] m.bup:2 `v`: an entity sees its own fields and the viewpoint's params, and `v` is a variable
          m.bup:7 `v`: declared here
        error[duplicate-name] m.bup:4 `on`: `on` is already declared
          m.bup:3 `on`: first declared here
        error[duplicate-name] m.bup:5 `Late`: `Late` is already declared
          m.bup:3 `Late`: first declared here
        error[unknown-name] m.bup:8 `m`: `m` is used before it is declared
          m.bup:9 `m`: declared here
        error[duplicate-name] m.bup:12 `v`: `v` is already declared
          m.bup:7 `v`: first declared here
    "#]]
    .assert_eq(&report(&analyse(text)));
}

#[test]
fn a_name_of_the_wrong_kind_is_explained() {
    each_gives_one(
        &["Team.size;", "xs(0) | a;", "teams[0].colour;"],
        expect![[r#"
        error[unknown-name] m.bup:4 `Team`: `Team` is not declared
          note: `Team` is an entity; declare a record of it, as in `Team item;`
        error[unknown-name] m.bup:4 `xs`: there is no function `xs`
          note: an array's indices go in square brackets: `xs[i]`
        error[unknown-name] m.bup:4 `colour`: `Team` has no field `colour`
    "#]],
    );
}

#[test]
fn independent_errors_are_all_reported_and_cause_no_others() {
    let statements = "a | b -> c;
        !(missing & a) | xs[absent + 1];
        a b;
        forall(i in nowhere) { xs[i] & i.field; n; };
        if (a) { EO(grid); };
        output: teams;";
    let analysis = analyse(&model(statements));
    let brief = |line: &&str| !line.starts_with(' ');
    expect![[r#"
        error[shape] m.bup:4 `a | b`: a clause cannot imply a literal
        error[unknown-name] m.bup:5 `missing`: `missing` is not declared
        error[unknown-name] m.bup:5 `absent`: `absent` is not declared
        error[syntax] m.bup:6 `b`: expected `;`, found a name
        error[unknown-name] m.bup:7 `nowhere`: `nowhere` is not declared
        error[type] m.bup:7 `n`: a constraint must be a formula, but `n` is an int
        error[type] m.bup:8 `grid`: what `EO` counts must be a flat list of literals, but `grid` is a list of lists of literals
        error[type] m.bup:9 `teams`: a record cannot be printed; print its fields"#]].assert_eq(&report(&analysis).lines().filter(brief).collect::<Vec<_>>().join("\n"));
}

#[test]
fn a_broken_declaration_causes_no_errors_where_it_is_used() {
    for declaration in ["var p, q;", "var p = ; var q;", "param p; var q;", "var p q;", "Absent p; var q;"] {
        let analysis = analyse(&format!("viewpoint: {declaration} constraints: p | q;"));
        assert_eq!(analysis.diagnostics.len(), 1, "{}", report(&analysis));
    }
}

#[test]
fn unused_declarations_are_warned_of_when_there_are_no_errors() {
    let text = "entities: Idle { }; viewpoint: param int n; var _spare; var a;
        predicates: again(var x) { again(true); }
        constraints: forall(i in 0..1) { a; };";
    let analysis = analyse(text);
    expect![[r#"
        warning[unused] m.bup:1 `Idle`: `Idle` is never used
        warning[unused] m.bup:1 `n`: `n` is never used
        warning[unused] m.bup:2 `again`: `again` is never used
        warning[unused] m.bup:2 `x`: `x` is never used
    "#]]
    .assert_eq(&render(&analysis.model.sources, &analysis.diagnostics));
    assert_eq!(analyse(&format!("{text} 1;")).diagnostics.len(), 1);
}
