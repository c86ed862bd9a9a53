//! Trees and errors for chosen inputs.

use expect_test::{Expect, expect};
use gos_syntax::{Parse, SyntaxKind, SyntaxNode};

fn bracketed(node: &SyntaxNode) -> String {
    let parts = node.children_with_tokens().filter(|child| !child.kind().is_trivia());
    let parts: Vec<_> = parts.map(|child| child.as_node().map_or_else(|| child.to_string(), bracketed)).collect();
    match node.kind() {
        SyntaxKind::Chain | SyntaxKind::Choice | SyntaxKind::Prefix => format!("{{{}}}", parts.join(" ")),
        _ => parts.concat(),
    }
}

#[track_caller]
fn groups(expression: &str, expected: &str) {
    let parse = Parse::new(&format!("viewpoint: constraints: {expression};"));
    assert_eq!(parse.errors(), []);
    assert_eq!(bracketed(&parse.syntax()), format!("viewpoint:constraints:{expected};"));
}

#[test]
fn operators_group_by_the_table() {
    groups(
        "a <-> b -> c | d & e or f and g == h < i + j * -k",
        "{a <-> {b -> {c | {d & {e or {f and {g == {h < {i + {j * {- k}}}}}}}}}}}",
    );
    groups("a * b + c < d == e", "{{{{a * b} + c} < d} == e}");
    groups("a - b + c", "{a - b + c}");
    groups("not a == b", "{{not a} == b}");
    groups("t ? a : b ++ c", "{t ? a : {b ++ c}}");
    groups("z ++ t ? a : b .. c", "{{z ++ {t ? a : b}} .. c}");
    groups("x<-1", "{x <- 1}");
    groups("x in 1..n-1 & b", "{{x in {1 .. {n - 1}}} & b}");
    groups("x + 1 in xs == b", "{{{x + 1} in xs} == b}");
}

#[test]
fn bars_are_told_apart() {
    groups("c|||(x)", "{c | ||(x)}");
    groups("c&&& (x)", "{c & &&(x)}");
    groups("[a | b | i in r]", "[{a | b}|iinr]");
}

#[test]
fn a_long_clause_is_flat() {
    let parse = Parse::new(&format!("viewpoint: constraints: a{};", " | a".repeat(100_000)));
    assert_eq!(parse.errors(), []);
    assert_eq!(parse.syntax().descendants().filter(|node| node.kind() == SyntaxKind::Chain).count(), 1);
}

#[track_caller]
fn errors(cases: &[&str], expected: Expect) {
    let mut report = String::new();
    for case in cases {
        let parse = Parse::new(case);
        let [error] = parse.errors() else { panic!("{case}: {:#?}", parse.errors()) };
        report += &format!("`{}`: {}\n", &case[error.range], error.message);
        if let Some(repair) = error.repair.as_ref().filter(|repair| !repair.text.contains('{')) {
            let mut repaired = case.to_string();
            repaired.replace_range(std::ops::Range::<usize>::from(repair.range), repair.text);
            assert_eq!(Parse::new(&repaired).errors(), [], "{repaired}");
        }
    }
    expected.assert_eq(&report);
}

#[test]
fn a_slip_in_a_statement_is_one_error_that_says_what_was_meant() {
    let statements = [
        "if (i = 0) { a; };",
        "a || b;",
        "a && (b);",
        "a => b;",
        "if (t) { a; }\nb;",
        "a | b\nc;",
        "x[i, j];",
        "0 < i < 3;",
        "for (i in r) { a; };",
        "forall(i := 1) { a; };",
        "forall(i in r, j = i) { a; };",
        "let k = 1;",
        "a @ 2 :: \"late\";",
        "{ a; }\nb;",
        "forall(i in r) a;",
        "forall(i in r { a; };",
        "forall(i in r) { a;",
        "a;;",
        "a; };",
        "x[2.5];",
        "~a;",
        "a\u{a0}| b;",
        "x[i mod 2];",
        "# note\na;",
        "\"open;",
        "a; /* open",
        "||([x[i] | i in r if i > 0]);",
        "if (t) { a; }; else { b; };",
    ];
    let cases = statements.map(|statement| format!("viewpoint: constraints: {statement}"));
    errors(
        &cases.each_ref().map(String::as_str),
        expect![[r#"
            `=`: comparing is `==`, not `=` (between formulas, `<->`)
            `||`: "or" between two operands is `|`; `||` only goes before a list, as in `||(xs)`
            `&&`: "and" between two operands is `&`; `&&` only goes before a list, as in `&&(xs)`
            `=>`: implication is `->`, not `=>`
            `}`: missing `;` after `}`: BUP ends a block with `};`
            `b`: missing `;` after this statement
            `, j`: each dimension has its own brackets, as in `x[i][j]`
            `<`: comparisons do not chain: write `a < b & b < c`
            `for`: a loop starts with `forall`
            `:=`: a loop starts with `name in list`; `let` names a single value
            `=`: a value is named with `:=`
            `=`: a value is named with `:=`
            `::`: a statement ends with at most one of each, in this order: `:: name`, `:: "label"`, `@ weight`
            `}`: missing `;` after `}`: BUP ends a block with `};`
            `)`: missing `{`: the body goes in braces
            `r`: missing `)`
            `{`: this `{` has no closing `}`
            `;`: this `;` ends nothing
            `};`: this `}` closes nothing
            `2.5`: BUP has whole numbers only; a range is written `a..b`
            `~`: `~` is written `!` in BUP
            ` `: this is a no-break space (U+00A0), not a plain one
            `mod`: `mod` is now written `%`
            `#`: a comment starts with `//`, not `#`
            `"`: this string has no closing `"`
            `/*`: this comment has no closing `*/`
            `if`: a comprehension's condition starts with `where`
            `else`: expected a statement (there is no `;` between `}` and `else`), found `else`
        "#]],
    );
}

#[test]
fn a_slip_in_the_outline_is_one_error() {
    errors(
        &[
            "var a; constraints:",
            "viewpoint: var a;",
            "viewpoint var a; constraints:",
            "vars: var a; constraints:",
            "types: viewpoint: constraints:",
            "viewpoint: constraint: a;",
            "constraints: viewpoint:",
            "viewpoint: var a, b; constraints:",
            "viewpoint: var sum; constraints:",
            "viewpoint: param n; constraints:",
            "viewpoint: const int n; constraints:",
            "viewpoint: int n; constraints:",
            "viewpoint: var a var b; constraints:",
            "entities: T { var a; } viewpoint: constraints:",
            "p(var a) { a;\nq(var b) { b; }",
            "p(var a[3]) { }",
            "f(var int a) = a + 1;",
        ],
        expect![[r#"
            `var`: a model's declarations go under `viewpoint:`
            `;`: a model needs a `constraints:` section, even an empty one
            `viewpoint`: missing `:` after `viewpoint`
            `vars`: this section is called `viewpoint`
            `types`: this section is called `entities`
            `constraint`: this section is called `constraints`
            `constraints`: a model needs a `viewpoint:` section before `constraints:`, even an empty one
            `,`: a declaration has one name: write `var a; var b;`
            `sum`: `sum` is a reserved word, so it cannot be a name
            `param`: a param needs a type: `int`, `bool`, `text` or an enum
            `const`: `const` is now written `param`
            `int`: a declaration starts with `param`, for data, or `var`, for an unknown
            `a`: missing `;` after this declaration
            `}`: missing `;` after `}`: BUP ends a block with `};`
            `{`: this `{` has no closing `}`
            `3`: a formal takes an array of any size: write `[]`
            `=`: a function is defined with `:=`
        "#]],
    );
}

#[test]
fn dropping_any_one_token_leaves_the_other_statements_whole() {
    let statement = "forall(i in 0..n-1, j in r) {\n if (i < j) {\n AMK([x[i][k] | k in r where k > 0], 2);\n };\n};";
    let tokens = Parse::new(statement).tokens();
    for token in tokens.filter(|token| !token.kind().is_trivia()) {
        let mut broken = statement.to_string();
        broken.replace_range(std::ops::Range::<usize>::from(token.text_range()), " ");
        let parse = Parse::new(&format!("viewpoint: constraints:\nbefore;\n{broken}\nafter;"));
        assert!(parse.errors().len() <= 1, "{broken}: {:#?}", parse.errors());
        for neighbour in ["before;", "after;"] {
            assert!(parse.syntax().descendants().any(|node| node.text() == neighbour), "{broken}");
        }
    }
}

#[test]
fn an_unfinished_item_ends_at_the_next_header() {
    let sections = [
        "entities: T { param int k in [1, 2]; };",
        "viewpoint: T t; param int n := -t.k + (1); var int x[n][2] in 0..max([i | i in 1..n where i > 0]);",
        "predicates: include \"a\"; p(var a[], T t) { var l; l; }",
        "constraints: forall(i in r) { if (i > 0) { EO(x) :: ladder @ 2; } else { a; }; }; minimize t.k;",
        "output: 1;",
    ];
    for (at, section) in sections.iter().enumerate() {
        for end in section.find(':').unwrap() + 1..section.len() {
            let text = [&sections[..at], &[&section[..end]], &sections[at + 1..]].concat().join("\n");
            if text.matches('"').count() != 1 {
                assert_eq!(Parse::new(&text).syntax().children().count(), sections.len(), "{text}");
            }
        }
    }
    errors(
        &["viewpoint: var x[\npredicates: constraints:"],
        expect![[r#"
            `predicates`: expected an expression, found a section header
        "#]],
    );
    groups("t ?\npredicates : u ? v ? a :\nvars : b", "{t ? predicates : {u ? {v ? a : vars} : b}}");
}

#[test]
fn deep_nesting_is_one_limit_error() {
    let deep = |open: &str, close: &str| format!("{}a{}", open.repeat(200_000), close.repeat(200_000));
    let blocks = format!("{}a;{}", "if (t) {".repeat(200_000), "};".repeat(200_000));
    for statement in [deep("(", ")") + ";", deep("!", "") + ";", deep("x[", "]") + ";", deep("t?a:", "") + ";", blocks]
    {
        let parse = Parse::new(&format!("viewpoint: constraints: {statement} b;"));
        assert!(parse.errors().len() == 1 && parse.errors()[0].too_deep, "{:?}", parse.errors());
    }
}
