//! Which formulas are allowed, and what is said about the others.

use expect_test::expect;
use gos_sema::model::{Constraint, StatementKind};
use gos_sema::{Code, Shape};

use crate::support::{accepts, analyse, each_gives_one, model, without_unused};

/// The shape of a formula, or `None` for a shape error.
fn shape_of(formula: &str) -> Option<Shape> {
    let analysis = analyse(&model(&format!("{formula};")));
    match (&without_unused(&analysis)[..], &analysis.model.constraints[0].kind) {
        ([], StatementKind::Require { constraint: Constraint::Formula(formula), .. }) => formula.ty.shape(),
        ([error], _) if error.code == Code::Shape => None,
        other => panic!("{formula}: {other:?}"),
    }
}

#[test]
fn every_operator_on_every_shape() {
    let operands = ["a", "(a & b)", "(a | b)", "((a | b) & c)"];
    let row = |form: &str| {
        let name = |operand| shape_of(&form.replace('$', operand)).map_or("-", Shape::name);
        format!("{form:20}{}", operands.map(|operand| format!("{:13}", name(operand))).concat()).trim_end().to_owned()
    };
    let binary = ["&", "|", "->", "<->"].into_iter().flat_map(|sign| operands.map(|left| format!("{left} {sign} $")));
    let forms = ["$", "!$", "&&([a, $])", "||([a, $])", "a | $ | b"].map(String::from).into_iter().chain(binary);
    expect![[r#"
        $                   literal      conjunction  clause       CNF
        !$                  literal      clause       conjunction  -
        &&([a, $])          conjunction  conjunction  CNF          CNF
        ||([a, $])          clause       -            clause       -
        a | $ | b           clause       CNF          clause       -
        a & $               conjunction  conjunction  CNF          CNF
        (a & b) & $         conjunction  conjunction  CNF          CNF
        (a | b) & $         CNF          CNF          CNF          CNF
        ((a | b) & c) & $   CNF          CNF          CNF          CNF
        a | $               clause       CNF          clause       -
        (a & b) | $         CNF          -            CNF          -
        (a | b) | $         clause       CNF          clause       -
        ((a | b) & c) | $   -            -            -            -
        a -> $              clause       CNF          clause       -
        (a & b) -> $        clause       -            clause       -
        (a | b) -> $        -            -            -            -
        ((a | b) & c) -> $  -            -            -            -
        a <-> $             CNF          CNF          CNF          -
        (a & b) <-> $       CNF          -            -            -
        (a | b) <-> $       CNF          -            -            -
        ((a | b) & c) <-> $ -            -            -            -
    "#]]
    .assert_eq(&forms.map(|form| row(&form) + "\n").collect::<String>());
}

#[test]
fn a_reversed_implication_has_the_same_shape() {
    for (premise, conclusion) in [("a & b", "c | d"), ("a", "b & c"), ("a | b", "c"), ("a & b", "c & d")] {
        assert_eq!(shape_of(&format!("{conclusion} <- {premise}")), shape_of(&format!("{premise} -> {conclusion}")));
    }
}

#[test]
fn the_shape_follows_from_the_text_alone() {
    assert_eq!(shape_of("&&([a])"), Some(Shape::Conjunction));
    assert_eq!(shape_of("||([a]) -> b"), None);
    assert_eq!(shape_of("&&([a & b, c | d])"), Some(Shape::Cnf));
    assert_eq!(shape_of("flag & a | b & c"), None);
}

#[test]
fn a_known_expression_is_a_literal_whatever_its_operators() {
    assert_eq!(shape_of("(flag & n > 1 | !flag & n < 0) -> a & b"), Some(Shape::Cnf));
    accepts(&model("if (flag | flag -> flag & flag) { a; }; output: a & b | c & d <-> !(a <-> b);"));
}

#[test]
fn an_error_names_the_operands_the_reason_and_what_is_allowed() {
    each_gives_one(
        &[
            "a & b | a | c & d;",
            "a | (b | c & d);",
            "a | b -> c;",
            "a & b -> c & d;",
            "a -> (b | c) & d;",
            "a & b <-> c | d;",
            "a <-> (b | c) & d;",
            "!(a <-> b);",
            "||([xs[i] & a | i in 0..n-1]);",
            "AMO([a | b, c]);",
            "forall(f in [a | b]) { f -> c; };",
        ],
        expect![[r#"
            error[shape] m.bup:4 `a & b | a | c & d`: `|` can join one conjunction, and here it joins 2
              m.bup:4 `a & b`: this is a conjunction
              m.bup:4 `c & d`: this is a conjunction
              note: without helper variables, "or" takes one clause for every way to pick a part from each operand, so the number of clauses multiplies instead of adding up
              note: allowed: clauses with at most one conjunction among them, as in `a | b | c & d`
              fix: Split into 4 statements
              fix: Allow helper variables
            error[shape] m.bup:4 `(b | c & d)`: `|` cannot join a CNF
              m.bup:4 `(b | c & d)`: this is a CNF
              note: without helper variables, "or" takes one clause for every way to pick a part from each operand, so the number of clauses multiplies instead of adding up
              note: allowed: clauses with at most one conjunction among them, as in `a | b | c & d`
              fix: Split into 2 statements
              fix: Allow helper variables
            error[shape] m.bup:4 `a | b`: a clause cannot imply a literal
              m.bup:4 `a | b`: this is a clause
              note: `p -> q` is `!p | q`, which takes a clause for every pairing of a case of `p` with a part of `q`, so in general the number of clauses multiplies instead of adding up
              note: allowed: conjunction -> clause, as in `a & b -> c | d`, and literal -> conjunction, as in `a -> b & c`
              fix: Split into 2 statements
              fix: Allow helper variables
            error[shape] m.bup:4 `a & b -> c & d`: a conjunction cannot imply a conjunction
              m.bup:4 `a & b`: this is a conjunction
              m.bup:4 `c & d`: this is a conjunction
              note: `p -> q` is `!p | q`, which takes a clause for every pairing of a case of `p` with a part of `q`, so in general the number of clauses multiplies instead of adding up
              note: allowed: conjunction -> clause, as in `a & b -> c | d`, and literal -> conjunction, as in `a -> b & c`
              fix: Split into 2 statements
              fix: Allow helper variables
            error[shape] m.bup:4 `(b | c) & d`: a literal cannot imply a CNF
              m.bup:4 `(b | c) & d`: this is a CNF
              note: `p -> q` is `!p | q`, which takes a clause for every pairing of a case of `p` with a part of `q`, so in general the number of clauses multiplies instead of adding up
              note: allowed: conjunction -> clause, as in `a & b -> c | d`, and literal -> conjunction, as in `a -> b & c`
              fix: Split into 2 statements
              fix: Allow helper variables
            error[shape] m.bup:4 `a & b <-> c | d`: one side of `<->` must be a literal
              m.bup:4 `a & b`: this is a conjunction
              m.bup:4 `c | d`: this is a clause
              note: `p <-> q` is `p -> q` and `q -> p`, and each direction pairs every case of one side with every part of the other, so in general the number of clauses multiplies instead of adding up
              note: allowed: literal <-> conjunction or clause, as in `a <-> b & c` and `a <-> b | c`
              fix: Split into 5 statements
              fix: Allow helper variables
            error[shape] m.bup:4 `(b | c) & d`: a side of `<->` cannot be a CNF
              m.bup:4 `(b | c) & d`: this is a CNF
              note: `p <-> q` is `p -> q` and `q -> p`, and each direction pairs every case of one side with every part of the other, so in general the number of clauses multiplies instead of adding up
              note: allowed: literal <-> conjunction or clause, as in `a <-> b & c` and `a <-> b | c`
              fix: Split into 4 statements
              fix: Allow helper variables
            error[shape] m.bup:4 `(a <-> b)`: `!` cannot negate a CNF
              m.bup:4 `(a <-> b)`: this is a CNF
              note: the negation is an "or" of conjunctions; without helper variables, "or" takes one clause for every way to pick a part from each operand, so the number of clauses multiplies instead of adding up
              note: allowed: `!a`, `!(a & b)` and `!(a | b)`
              fix: Split into 2 statements
              fix: Allow helper variables
            error[shape] m.bup:4 `[xs[i] & a | i in 0..n-1]`: `||` takes a list of clauses, not a list of conjunctions
              m.bup:4 `[xs[i] & a | i in 0..n-1]`: this is a list of conjunctions
              note: without helper variables, "or" takes one clause for every way to pick a part from each operand, so the number of clauses multiplies instead of adding up
              note: allowed: `||` of literals or clauses; give each conjunction a variable, as in `t[i] <-> a[i] & b[i]; ||(t);`
              fix: Allow helper variables
            error[shape] m.bup:4 `[a | b, c]`: `AMO` counts a list of literals, not a list of clauses
              m.bup:4 `[a | b, c]`: this is a list of clauses
              note: without a helper variable, no single literal stands for a wider formula, and spelling out its cases would multiply the clauses
              note: allowed: a variable `t` defined by `t <-> formula;`, used in the formula's place
              fix: Allow helper variables
            error[shape] m.bup:4 `f`: a clause cannot imply a literal
              m.bup:4 `f`: this is a clause
              note: `p -> q` is `!p | q`, which takes a clause for every pairing of a case of `p` with a part of `q`, so in general the number of clauses multiplies instead of adding up
              note: allowed: conjunction -> clause, as in `a & b -> c | d`, and literal -> conjunction, as in `a -> b & c`
              fix: Allow helper variables
        "#]],
    );
}

#[test]
fn reify_lifts_the_rules_for_one_statement() {
    let analysis = analyse(&model("a & b | c & d :: reify;\na | b -> c;"));
    let [error] = &without_unused(&analysis)[..] else { panic!("{:?}", analysis.diagnostics) };
    assert_eq!(analysis.model.sources.text(error.span), "a | b");
}
