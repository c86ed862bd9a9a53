//! Where calls and soft constraints may stand.

use expect_test::expect;
use gos_sema::Code;

use crate::support::{accepts, analyse, report, without_unused};

fn model(constraints: &str) -> String {
    format!(
        "viewpoint: var a; var b; var int i in 0..1;\n\
         predicates: p(var v) {{ v; }} wish(var v) {{ v @ 1; }} outer(var v) {{ if (v) {{ wish(v); }}; }}\n\
         either(var v, var w) := v | w; unless(var v, var w) := w -> v; called() := p(a);\n\
         constraints: {constraints}"
    )
}

#[test]
fn a_call_stands_where_the_formula_gains_from_it() {
    for constraint in [
        "a -> p(b) & p(a);",
        "p(a) <- b @ 2;",
        "ALK([p(a), p(b), a], 2) | b;",
        "||([p(v) & v | v in [a, b]]) :: reify;",
        "let q := p(a); let r := [q, b]; ||(r); r[0];",
        "either(p(a), called()); unless(p(a), b);",
        "forall(q in [p(a), p(b)]) { q | a; };",
    ] {
        accepts(&model(constraint));
    }
}

#[test]
fn anywhere_else_it_is_a_shape_error() {
    for constraint in [
        "!p(a) :: reify;",
        "p(a) -> b;",
        "p(a) <-> b;",
        "AMO([p(a), b]);",
        "EO([p(a), b]) | a;",
        "p(a) + b >= 1;",
        "(p(a) ? 1 : 0) == i;",
        "if (p(a)) { b; };",
        "p(p(a));",
        "[p(a), b][i];",
        "!called();",
        "unless(b, p(a));",
        "!either(p(a), b);",
        "let q := p(a); let r := q | b; q; !r;",
        "&&([!q | q in [p(a)]]);",
    ] {
        let analysis = analyse(&model(constraint));
        let codes: Vec<_> = without_unused(&analysis).iter().map(|error| error.code).collect();
        assert_eq!(codes, [Code::Shape], "{constraint}\n{}", report(&analysis));
    }
    expect![[r#"
        error[shape] m.bup:5 `q`: `p(a)` calls a predicate, so it can stand only where the formula gains from its being true
          m.bup:4 `p(a)`: the call
          note: a call's locals exist only where it holds, so it cannot be denied, counted or used as a condition
          note: allowed: under `&`, `|`, `&&`, `||`, `ALO` and `ALK`, and after `->`; a function, `f(…) := formula;`, can stand anywhere
    "#]].assert_eq(&report(&analyse(&model("let q := p(a);\n!q;"))));
}

#[test]
fn nothing_soft_stands_in_a_soft_constraint_or_a_formula() {
    accepts(&model(r#"outer(a) :: "wishes"; if (a) { outer(b); }; { p(a); p(b) | a; } @ 2;"#));
    let wrong = ["outer(a) @ 2;", "{ outer(a); } @ 2;", "outer(a) | b;", "if (a) { b @ 1; } @ 2;", "p(a) :: reify;"];
    expect![[r#"
        error[type] m.bup:4 `outer(a) @ 2;`: this call leads to a soft constraint, which cannot stand inside another
          m.bup:2 `@ 1`: the soft constraint
        error[type] m.bup:4 `outer(a);`: this call leads to a soft constraint, which cannot stand inside another
          m.bup:2 `@ 1`: the soft constraint
        error[type] m.bup:4 `outer(a)`: this call leads to a soft constraint, which cannot stand inside a formula
          m.bup:2 `@ 1`: the soft constraint
        error[type] m.bup:4 `@ 1`: a soft constraint cannot hold another
          m.bup:4 `@ 2`: this makes the whole statement one soft constraint
        error[type] m.bup:4 `:: reify`: only a formula or a built-in constraint takes `:: name`
    "#]]
    .assert_eq(&wrong.map(|constraint| report(&analyse(&model(constraint)))).concat());
}
