//! What the fixes for a shape error write. `gos-solve` tests that they keep the meaning.

use expect_test::{Expect, expect};
use gos_sema::Code;

use crate::support::{accepts, analyse, applied, model, without_unused};

/// Shows each statement and what its fixes make of it, which must have no diagnostics.
#[track_caller]
fn check(statements: &[&str], expected: Expect) {
    let mut shown = String::new();
    for statement in statements {
        let text = model(statement);
        let error = without_unused(&analyse(&text)).remove(0);
        assert_eq!(error.code, Code::Shape, "{statement}");
        shown += &format!("{statement}\n");
        for fix in &error.fixes {
            let fixed = applied(&text, fix);
            accepts(&fixed);
            shown += &format!("  {}: {}\n", fix.title, fixed[model("").len()..].replace('\n', "⏎"));
        }
    }
    expected.assert_eq(&shown);
}

#[test]
fn a_formula_is_multiplied_out_while_it_stays_small() {
    check(
        &[
            "a | b -> c;",
            "a & b -> c & d;",
            "a -> (b | c) & d;",
            "a & b | c & d;",
            "a <-> (b | c) & d;",
            "!((a | b) & c);",
            "a -> b -> c;",
            "c <- a | !b;",
            "a | b -> a;",
            "a | n > 1 | (flag ? flag : n < 0) -> flag or n == 0;",
            "!((a | n > 1) & c);",
            "a & b & c | b & c & d | xs[0] & xs[1];",
        ],
        expect![[r#"
            a | b -> c;
              Split into 2 statements: a -> c;⏎b -> c;
              Allow helper variables: a | b -> c :: reify;
            a & b -> c & d;
              Split into 2 statements: a & b -> c;⏎a & b -> d;
              Allow helper variables: a & b -> c & d :: reify;
            a -> (b | c) & d;
              Split into 2 statements: a -> b | c;⏎a -> d;
              Allow helper variables: a -> (b | c) & d :: reify;
            a & b | c & d;
              Split into 4 statements: a | c;⏎a | d;⏎b | c;⏎b | d;
              Allow helper variables: a & b | c & d :: reify;
            a <-> (b | c) & d;
              Split into 4 statements: a -> b | c;⏎a -> d;⏎b & d -> a;⏎c & d -> a;
              Allow helper variables: a <-> (b | c) & d :: reify;
            !((a | b) & c);
              Split into 2 statements: !a | !c;⏎!b | !c;
              Allow helper variables: !((a | b) & c) :: reify;
            a -> b -> c;
              Split into 2 statements: !a -> c;⏎b -> c;
              Allow helper variables: a -> b -> c :: reify;
            c <- a | !b;
              Split into 2 statements: a -> c;⏎!b -> c;
              Allow helper variables: c <- a | !b :: reify;
            a | b -> a;
              Rewrite as clauses: b -> a;
              Allow helper variables: a | b -> a :: reify;
            a | n > 1 | (flag ? flag : n < 0) -> flag or n == 0;
              Split into 3 statements: a -> (flag or n == 0);⏎n > 1 -> (flag or n == 0);⏎(flag ? flag : n < 0) -> (flag or n == 0);
              Allow helper variables: a | n > 1 | (flag ? flag : n < 0) -> flag or n == 0 :: reify;
            !((a | n > 1) & c);
              Split into 2 statements: !a | !c;⏎!(n > 1) | !c;
              Allow helper variables: !((a | n > 1) & c) :: reify;
            a & b & c | b & c & d | xs[0] & xs[1];
              Allow helper variables: a & b & c | b & c & d | xs[0] & xs[1] :: reify;
        "#]],
    );
}

#[test]
fn a_list_becomes_a_loop_whose_name_captures_nothing() {
    check(
        &[
            "||(xs) -> c;",
            "a & b -> &&(xs);",
            "||(xs) <-> &&(grid[0]);",
            "forall(x in xs) { ||(grid[0]) -> x; };",
            "||([xs[i] & a | i in 0..n-1 where i > 1]) -> c & d;",
            "forall(i in 0..1) { ||([xs[i] | i in 0..n-1]) -> xs[i]; };",
            "||([xs[i] & a | i in 0..n-1]);",
        ],
        expect![[r#"
            ||(xs) -> c;
              Rewrite with `forall`: forall(x in xs) { x -> c; };
              Allow helper variables: ||(xs) -> c :: reify;
            a & b -> &&(xs);
              Rewrite with `forall`: forall(x in xs) { a & b -> x; };
              Allow helper variables: a & b -> &&(xs) :: reify;
            ||(xs) <-> &&(grid[0]);
              Split into 2 statements: forall(x in xs) { forall(y in grid[0]) { x -> y; }; };⏎&&(grid[0]) -> ||(xs);
              Allow helper variables: ||(xs) <-> &&(grid[0]) :: reify;
            forall(x in xs) { ||(grid[0]) -> x; };
              Rewrite with `forall`: forall(x in xs) { forall(y in grid[0]) { y -> x; }; };
              Allow helper variables: forall(x in xs) { ||(grid[0]) -> x :: reify; };
            ||([xs[i] & a | i in 0..n-1 where i > 1]) -> c & d;
              Rewrite with `forall`: forall(i in 0..n-1) { if (i > 1) { xs[i] & a -> c; xs[i] & a -> d; }; };
              Allow helper variables: ||([xs[i] & a | i in 0..n-1 where i > 1]) -> c & d :: reify;
            forall(i in 0..1) { ||([xs[i] | i in 0..n-1]) -> xs[i]; };
              Rewrite with `forall`: forall(i in 0..1) { forall(x in [xs[i] | i in 0..n-1]) { x -> xs[i]; }; };
              Allow helper variables: forall(i in 0..1) { ||([xs[i] | i in 0..n-1]) -> xs[i] :: reify; };
            ||([xs[i] & a | i in 0..n-1]);
              Allow helper variables: ||([xs[i] & a | i in 0..n-1]) :: reify;
        "#]],
    );
}

#[test]
fn indentation_and_comments_stay() {
    check(
        &["\ta | b -> c; // after", "  a // first\n  | b /* second */ -> c;", "if (flag) { a | b -> c; };"],
        expect![[r#"
        	a | b -> c; // after
          Split into 2 statements: 	a -> c;⏎	b -> c; // after
          Allow helper variables: 	a | b -> c :: reify; // after
          a // first
          | b /* second */ -> c;
          Split into 2 statements:   // first⏎  /* second */⏎  a -> c;⏎  b -> c;
          Allow helper variables:   a // first⏎  | b /* second */ -> c :: reify;
        if (flag) { a | b -> c; };
          Split into 2 statements: if (flag) { a -> c; b -> c; };
          Allow helper variables: if (flag) { a | b -> c :: reify; };
    "#]],
    );
}

#[test]
fn a_statement_with_a_weight_or_an_encoding_stays_in_one_piece() {
    check(
        &[
            "a | b -> c @ n + 1;",
            "a | ||(xs) -> c @ 2;",
            "a | b -> sum(xs) < 2 :: bdd @ 2;",
            "AMO([a | b, c]) :: ladder;",
        ],
        expect![[r#"
            a | b -> c @ n + 1;
              Rewrite as clauses: (a -> c) & (b -> c) @ n + 1;
              Allow helper variables: a | b -> c :: reify @ n + 1;
            a | ||(xs) -> c @ 2;
              Rewrite as clauses: (a -> c) & &&([x -> c | x in xs]) @ 2;
              Allow helper variables: a | ||(xs) -> c :: reify @ 2;
            a | b -> sum(xs) < 2 :: bdd @ 2;
              Rewrite as clauses: (a -> sum(xs) < 2) & (b -> sum(xs) < 2) :: bdd @ 2;
              Allow helper variables, in place of `:: bdd`: a | b -> sum(xs) < 2 :: reify @ 2;
            AMO([a | b, c]) :: ladder;
              Allow helper variables, in place of `:: ladder`: AMO([a | b, c]) :: reify;
        "#]],
    );
}

#[test]
fn helper_variables_are_offered_only_where_they_help() {
    check(
        &[
            "AMO([a & b, c]) @ 2;",
            "(a & b) == c;",
            "minimize (a & b) + c;",
            "minimize -(a & b);",
            "forall(f in [a | b -> c]) { f; };",
            "(a | b -> c) & n;",
        ],
        expect![[r#"
            AMO([a & b, c]) @ 2;
              Allow helper variables: AMO([a & b, c]) :: reify @ 2;
            (a & b) == c;
              Allow helper variables: (a & b) == c :: reify;
            minimize (a & b) + c;
            minimize -(a & b);
            forall(f in [a | b -> c]) { f; };
            (a | b -> c) & n;
        "#]],
    );
    let call = analyse("viewpoint: var a; predicates: p(var x) { x; } constraints: p((a & a) == a);");
    assert_eq!((call.diagnostics[0].code, &call.diagnostics[0].fixes[..]), (Code::Shape, &[][..]));
}
