//! The standard layout, and what formatting must never change.

use expect_test::{Expect, expect};
use gos_syntax::{Parse, SyntaxElement, SyntaxKind, format};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

/// Every form of the language, with a space in each gap between tokens.
const FORMS: [&str; 15] = [
    "entities : T { param int n in 1 .. 9 ; var on [ n ] ; constraints : EO ( on ) ; } ; U { } ; viewpoint : constraints :",
    "viewpoint : param int k [ 2 ] := [ 1 , - - 2 ] ; var int x in 0 .. k [ 0 ] ; var bool b ; T t ; constraints : output :",
    "include \"ab.bup\" ; p ( var x [ ] , param bool b ) { var t ; t -> || ( x ) ; } q ( ) { } ;",
    "viewpoint : predicates : p ( T t ) { q ( ) ; } constraints : c | || ( x ) & && ( m [ _ ] [ 0 ] . on ) <- x < - 1 ;",
    "viewpoint : constraints : if ( not a and b ) { a :: reify @ b ? 1 : 2 ; } else if ( c ) { } else { ! ! a ; } ;",
    "viewpoint : constraints : minimize - x + 1 ; maximize ( x ) * 2 ; forall ( i in xs , j in i .. 9 ) { a <-> b ; } ;",
    "viewpoint : constraints : EK ( [ a | b | i in 0 .. n - 1 , j in js where i % 2 == j / 3 ] , max ( n , 1 ) ) :: sorter ;",
    "viewpoint : constraints : output : ( a ? \"two\nlines\" : b ? \"//\" : [ x ++ \"é\" | x in xs ] ) ++ sum ( [ 1 , 2 * n ] ) ;",
    "entities : include \"l\" ; enum E := [ a , b ] ; viewpoint : enum N ; param E k [ ] [ N ] in [ a ] default a ; param text t ; var E x ; constraints :",
    "enum E ; T { } ; f ( param E a , param text n [ ] ) := a + n [ 0 ] * x ; g ( ) := [ ] ; h ( var b ) := b ? f ( a ) [ 0 ] . n : [ a , b ] [ x ] ;",
    "viewpoint : constraints : let n := a + b ; forall ( i in x , j := n where a < b ) { assert ( a , \"no\" ) ; } :: \"all\" ++ n @ 2 ; output : let a := b ;",
    "viewpoint : constraints : { a :: reify :: \"one\" ++ x @ n ; { } ; } @ 3 ; if ( a ) { } else { b :: \"b\" ; } :: \"if\" ;",
    "viewpoint : constraints : x in - 1 .. n - 1 & a in [ a , b ] | b in [ n | i in x , n := ( a in x ) ] ;",
    "rule s := [ ] | s t ( let a , a + 1 ) [ a , let b ] { a == b ; forall ( i in x ) { a ; } ; } { } ; rule t ( v in 0 .. 9 , w in E ) := u ( ) ;",
    "viewpoint : var set s [ 2 ] in 1 .. 3 ; constraints : output : view \"a\" ++ n { let k := 1 ; cell ( k , k , s ) ; } ; view \"b\" { } ;",
];
const GAPS: [&str; 12] = [
    "\n",
    "\t",
    "\n\n\n  ",
    " // note\n",
    "\n// above\n",
    "\n\n  /// doc\n\n",
    " /* in */",
    "\n/* before */ ",
    " /* a */ /* b */\n",
    "\n  /* two\n lines */ // more\n",
    " /* a comment that is long enough to push the rest of its line past the margin */ ",
    "\r\n",
];

fn tokens(text: &str) -> Vec<(SyntaxKind, String)> {
    let parse = Parse::new(text);
    assert_eq!(parse.errors(), [], "{text}");
    let shown = |element: SyntaxElement| {
        (element.kind(), element.into_token().map_or(String::new(), |token| token.to_string()))
    };
    parse
        .syntax()
        .descendants_with_tokens()
        .filter(|element| element.kind() != SyntaxKind::Whitespace)
        .map(shown)
        .collect()
}

/// Also checks that the tree and the comments are kept, and that formatting again changes nothing.
#[track_caller]
fn formatted(text: &str) -> String {
    let before = tokens(text);
    let once = format(&Parse::new(text)).unwrap();
    assert_eq!(tokens(&once), before, "{once}");
    let twice = format(&Parse::new(&once)).unwrap();
    assert!(twice == once, "{text}\n-- once:\n{once}\n-- twice:\n{twice}");
    once
}

#[track_caller]
fn check(text: &str, expected: Expect) {
    expected.assert_eq(&formatted(text));
}

#[test]
fn every_form() {
    let all = FORMS.map(formatted).concat();
    expect![[r#"
        entities:
            T {
                param int n in 1..9;
                var on[n];
                constraints:
                    EO(on);
            };
            U {};
        viewpoint:
        constraints:
        viewpoint:
            param int k[2] := [1, - -2];
            var int x in 0..k[0];
            var bool b;
            T t;
        constraints:
        output:
        include "ab.bup";
        p(var x[], param bool b) {
            var t;
            t -> ||(x);
        }
        q() {};
        viewpoint:
        predicates:
            p(T t) {
                q();
            }
        constraints:
            c | ||(x) & &&(m[_][0].on) <- x < -1;
        viewpoint:
        constraints:
            if (not a and b) {
                a :: reify @ b ? 1 : 2;
            } else if (c) {} else {
                !!a;
            };
        viewpoint:
        constraints:
            minimize -x + 1;
            maximize (x) * 2;
            forall(i in xs, j in i..9) {
                a <-> b;
            };
        viewpoint:
        constraints:
            EK([a | b | i in 0..n - 1, j in js where i % 2 == j / 3], max(n, 1)) :: sorter;
        viewpoint:
        constraints:
        output:
            (
                a
                    ? "two
        lines"
                    : b ? "//"
                    : [x ++ "é" | x in xs]
            ) ++ sum([1, 2 * n]);
        entities:
            include "l";
            enum E := [a, b];
        viewpoint:
            enum N;
            param E k[][N] in [a] default a;
            param text t;
            var E x;
        constraints:
        enum E;
        T {};
        f(param E a, param text n[]) := a + n[0] * x;
        g() := [];
        h(var b) := b ? f(a)[0].n : [a, b][x];
        viewpoint:
        constraints:
            let n := a + b;
            forall(i in x, j := n where a < b) {
                assert(a, "no");
            } :: "all" ++ n @ 2;
        output:
            let a := b;
        viewpoint:
        constraints:
            {
                a :: reify :: "one" ++ x @ n;
                {};
            } @ 3;
            if (a) {} else {
                b :: "b";
            } :: "if";
        viewpoint:
        constraints:
            x in -1..n - 1 & a in [a, b] | b in [n | i in x, n := (a in x)];
        rule s :=
            []
            | s t(let a, a + 1) [a, let b] {
                a == b;
                forall(i in x) {
                    a;
                };
            } {};
        rule t(v in 0..9, w in E) := u();
        viewpoint:
            var set s[2] in 1..3;
        constraints:
        output:
            view "a" ++ n {
                let k := 1;
                cell(k, k, s);
            };
            view "b" {};
    "#]]
    .assert_eq(&all);
}

#[test]
fn comments_and_single_blank_lines_stay() {
    check(
        "\n\n// top\n\n\nviewpoint: // why\n\n/// doc\nvar a;// after\n\n\n\nvar /* in */ b;\n  // var c;\n\n// rules\nconstraints:\n\
         a // first\n| b;\nif (t) {\n\n// nothing\n\n};\nEO([a, // one\nb]);\n// end",
        expect![[r#"
            // top

            viewpoint: // why

                /// doc
                var a; // after

                var /* in */ b;
                // var c;

            // rules
            constraints:
                a // first
                    | b;
                if (t) {
                    // nothing
                };
                EO([
                    a, // one
                    b
                ]);
            // end
        "#]],
    );
}

#[test]
fn long_lines_wrap() {
    let text = "viewpoint: constraints: $ | $ | $ | $ | $ | $ | $; $ & $ & $ -> $ | $ | $; $ & $ | $ & $ | $ & $;
        EO([$, $, $, $, $, $, $]); EK([$ | i in 0..$, j in 0..$ where $ < $], 2); p($, $, $, $, $, $);
        forall(i in 0..$, j in 0..$, k in 0..$, l in 0..$) { !($ & $ & $ & $ & $ & $); };
        AMO([$ | i in 0..$, j in 0..$, k in 0..$, l in 0..$ where $ < $]);
        output: $ ? $ : $ ? $ : $ ? $ : $; $ + $ > 0 ? $ + $ : $ + $;";
    check(
        &text.replace('$', "long_name[i + 1]"),
        expect![[r#"
        viewpoint:
        constraints:
            long_name[i + 1] | long_name[i + 1] | long_name[i + 1] | long_name[i + 1] | long_name[i + 1]
                | long_name[i + 1] | long_name[i + 1];
            long_name[i + 1] & long_name[i + 1] & long_name[i + 1]
                -> long_name[i + 1] | long_name[i + 1] | long_name[i + 1];
            long_name[i + 1] & long_name[i + 1]
                | long_name[i + 1] & long_name[i + 1]
                | long_name[i + 1] & long_name[i + 1];
            EO([
                long_name[i + 1], long_name[i + 1], long_name[i + 1], long_name[i + 1], long_name[i + 1],
                long_name[i + 1], long_name[i + 1]
            ]);
            EK([
                long_name[i + 1]
                | i in 0..long_name[i + 1], j in 0..long_name[i + 1]
                where long_name[i + 1] < long_name[i + 1]
            ], 2);
            p(
                long_name[i + 1],
                long_name[i + 1],
                long_name[i + 1],
                long_name[i + 1],
                long_name[i + 1],
                long_name[i + 1]
            );
            forall(
                i in 0..long_name[i + 1],
                j in 0..long_name[i + 1],
                k in 0..long_name[i + 1],
                l in 0..long_name[i + 1]
            ) {
                !(
                    long_name[i + 1] & long_name[i + 1] & long_name[i + 1] & long_name[i + 1]
                    & long_name[i + 1] & long_name[i + 1]
                );
            };
            AMO([
                long_name[i + 1]
                | i in 0..long_name[i + 1], j in 0..long_name[i + 1], k in 0..long_name[i + 1],
                    l in 0..long_name[i + 1]
                where long_name[i + 1] < long_name[i + 1]
            ]);
        output:
            long_name[i + 1] ? long_name[i + 1]
                : long_name[i + 1] ? long_name[i + 1]
                : long_name[i + 1] ? long_name[i + 1]
                : long_name[i + 1];
            long_name[i + 1] + long_name[i + 1] > 0
                ? long_name[i + 1] + long_name[i + 1]
                : long_name[i + 1] + long_name[i + 1];
    "#]],
    );
}

#[test]
fn long_labels_functions_and_enums_wrap() {
    let text = "viewpoint: enum Day := [monday_morning, monday_evening, tuesday_morning, tuesday_evening, wednesday_morning, never];
        predicates: f(param int i, param Day d) := sum([$ * $ | j in 0..$]); g(var int a) := $ * $ + $ * $ + $ * $;
        constraints: $ + $ >= $ :: \"cover for \" ++ $ ++ \" on \" ++ d @ 2;
        $ :: \"a\" ++ $ ++ $ ++ $ ++ $ ++ $ ++ $; EO([$, $, $, $, $, $]) :: ladder :: \"one\";
        forall(i in 0..$, j in 0..$, k := $ where $ < $) { let all := sum([$ * $ * $ | i in 0..$, j in 0..$]); } :: \"all\" @ 2;
        $ in [$, $, $, $, $];";
    check(
        &text.replace('$', "long_name[i + 1]"),
        expect![[r#"
        viewpoint:
            enum Day := [
                monday_morning, monday_evening, tuesday_morning, tuesday_evening, wednesday_morning, never
            ];
        predicates:
            f(param int i, param Day d) :=
                sum([long_name[i + 1] * long_name[i + 1] | j in 0..long_name[i + 1]]);
            g(var int a) :=
                long_name[i + 1] * long_name[i + 1]
                + long_name[i + 1] * long_name[i + 1]
                + long_name[i + 1] * long_name[i + 1];
        constraints:
            long_name[i + 1] + long_name[i + 1] >= long_name[i + 1]
                :: "cover for " ++ long_name[i + 1] ++ " on " ++ d @ 2;
            long_name[i + 1]
                :: "a" ++ long_name[i + 1] ++ long_name[i + 1] ++ long_name[i + 1] ++ long_name[i + 1]
                    ++ long_name[i + 1] ++ long_name[i + 1];
            EO([
                long_name[i + 1], long_name[i + 1], long_name[i + 1], long_name[i + 1], long_name[i + 1],
                long_name[i + 1]
            ]) :: ladder :: "one";
            forall(
                i in 0..long_name[i + 1],
                j in 0..long_name[i + 1],
                k := long_name[i + 1]
                where long_name[i + 1] < long_name[i + 1]
            ) {
                let all := sum([
                    long_name[i + 1] * long_name[i + 1] * long_name[i + 1]
                    | i in 0..long_name[i + 1], j in 0..long_name[i + 1]
                ]);
            } :: "all" @ 2;
            long_name[i + 1] in [
                long_name[i + 1], long_name[i + 1], long_name[i + 1], long_name[i + 1], long_name[i + 1]
            ];
    "#]],
    );
}

#[test]
fn a_line_of_100_columns_fits() {
    let lines =
        |width: usize| formatted(&format!("viewpoint: constraints: {} | b;", "a".repeat(width - 9))).lines().count();
    assert_eq!((lines(100), lines(101)), (3, 4));
}

#[test]
fn the_line_ending_and_strings_stay() {
    for ending in ["\n", "\r\n", "\r"] {
        let text = "viewpoint:\nconstraints:\n\noutput:\n    \"a  \t\n\n\n b\";\n".replace('\n', ending);
        assert_eq!(formatted(&text), text);
    }
    assert_eq!(formatted(" \n"), "");
}

#[test]
fn a_file_with_syntax_errors_gives_nothing() {
    assert_eq!(format(&Parse::new("viewpoint: var a constraints:")), None);
}

#[test]
fn a_huge_clause_fills_its_lines() {
    let text = formatted(&format!("viewpoint: constraints: {}a;", "!a | ".repeat(200_000)));
    assert!(text.lines().all(|line| line.len() <= 100) && text.lines().count() < 12_000);
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 2000,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn any_trivia_in_any_gap(form in 0..FORMS.len(), rarity in 1..12usize, rolls in prop::collection::vec(any::<usize>(), 100)) {
        let mut text = String::new();
        for (word, roll) in [""].into_iter().chain(FORMS[form].split(' ')).zip(rolls) {
            text += word;
            // Long names make lines wrap.
            if matches!(word, "a" | "b" | "n" | "x") {
                text += &"_".repeat(roll / 1000 % 40);
            }
            text += GAPS.get(roll % (rarity * GAPS.len())).unwrap_or(&" ");
        }
        formatted(&text);
    }
}
