use expect_test::{Expect, expect};

use crate::edited;
use crate::fixture::Fixture;

fn check(text: &str, name: &str, expected: Expect) {
    let fixture = Fixture::new(text);
    let shown = super::rename(&fixture.usage().unwrap(), &fixture.files, name).map(|files| {
        let line =
            |(file, edits): super::FileEdits| format!("{}: {}", file.path().display(), edited(file.text(), &edits));
        Vec::from_iter(files.into_iter().map(line)).join("\n")
    });
    expected.assert_eq(&shown.unwrap_or_else(|why| why));
}

#[test]
fn keys_follow_in_every_record_of_broken_data_and_a_broken_model() {
    check(
        r#"entities: T { param int s$0; var w[s]; }; viewpoint: param int s; T ts[2 +]; constraints: s > ;
--- m.json
{"s": 1, "ts": [{"s": "s", "w": [1, }, /* "s": */ {"\u0073": 2 "x": {"s": 0}}, {"s"#,
        "size",
        expect![[r#"
                m.bup: entities: T { param int size; var w[size]; }; viewpoint: param int s; T ts[2 +]; constraints: s > ;
                m.json: {"s": 1, "ts": [{"size": "s", "w": [1, }, /* "s": */ {"size": 2 "x": {"s": 0}}, {"size"#]],
    );
}

#[test]
fn models_that_share_a_library_or_data_follow() {
    check(
        "viewpoint: param int n$0; predicates: include \"l.bup\"; constraints:\n--- l.bup\np() { n > 0; }\n--- o.bup\nviewpoint: param int n; predicates: include \"l.bup\"; constraints:\n--- o.json\n{\"n\": 1}\n--- q.bup\nviewpoint: param int n; constraints: // data: o.json",
        "count",
        expect![[r#"
                l.bup: p() { count > 0; }
                m.bup: viewpoint: param int count; predicates: include "l.bup"; constraints:
                o.bup: viewpoint: param int count; predicates: include "l.bup"; constraints:
                o.json: {"count": 1}
                q.bup: viewpoint: param int count; constraints: // data: o.json"#]],
    );
    check(
        "viewpoint: predicates: p$0(var a) { p(1); } p(param int a) { p(true); p(![true][0]); } constraints: if (false) { p(2); };",
        "q",
        expect![
            "m.bup: viewpoint: predicates: q(var a) { p(1); } p(param int a) { q(true); q(![true][0]); } constraints: if (false) { p(2); };"
        ],
    );
    check(
        "viewpoint: var long$0; constraints: long | long; long -> missing;",
        "a",
        expect!["m.bup: viewpoint: var a; constraints: a | a; a -> missing;"],
    );
}

#[test]
fn refusals() {
    let model = "viewpoint: param int n$0; var x[n];\nconstraints: forall(i in 0..1) { x[i + n]; };\nminimize sum(x);\n--- m.json\n{\"n\": 1, \"k\": 2}";
    check(model, "2a", expect!["`2a` is not a name, which has A-Z, a-z, digits and `_`, and no digit first"]);
    check(model, "forall", expect!["`forall` is a reserved word"]);
    check(model, "x", expect!["`x` is already declared, at m.bup:1"]);
    check(model, "i", expect!["another `i` would capture the use at m.bup:2"]);
    check(model, "minimize", expect!["it would change what the built-in `minimize` means at m.bup:3"]);
    check(model, "k", expect!["the data already has a key `k`, at m.json:1"]);
    check(
        "viewpoint: param int n; constraints: forall(i$0 in 0..1) { i < n; };",
        "n",
        expect!["it would capture the `n` at m.bup:1"],
    );
    check(
        "viewpoint: var x[1]; predicates: p$0(var a) {} constraints: PB([1], x, 1);",
        "PB",
        expect!["it would change what the built-in `PB` means at m.bup:1"],
    );
    check(
        "viewpoint: var a$0; constraints: a;\ntrue true a;",
        "b",
        expect!["an error hides what the `a` at m.bup:2 means; mend it first"],
    );
}

const SHIFTS: &str = r#"entities: Wish { param Shift shift; param text late; };
viewpoint: enum Shift := [off, late]; param int pay[2][Shift]; Wish wishes[]; param Shift two[2];
constraints: Shift["late"] == late;
--- m.json
{"pay": [{"off": 0, "late": 9}, [0, 9]], "wishes": [{"shift": " LATE ", "late": "late"}], "two": ["off", "late"]}"#;

#[test]
fn a_member_follows_into_the_data_as_a_value_and_as_a_key() {
    check(
        &SHIFTS.replace("[off, late", "[off, la$0te"),
        "night",
        expect![[r#"
        m.bup: entities: Wish { param Shift shift; param text late; };
        viewpoint: enum Shift := [off, night]; param int pay[2][Shift]; Wish wishes[]; param Shift two[2];
        constraints: Shift["night"] == night;
        m.json: {"pay": [{"off": 0, "night": 9}, [0, 9]], "wishes": [{"shift": "night", "late": "late"}], "two": ["off", "night"]}"#]],
    );
    check(
        &SHIFTS.replace("LATE", "LA$0TE"),
        "n",
        expect![[r#"
        m.bup: entities: Wish { param Shift shift; param text late; };
        viewpoint: enum Shift := [off, n]; param int pay[2][Shift]; Wish wishes[]; param Shift two[2];
        constraints: Shift["n"] == n;
        m.json: {"pay": [{"off": 0, "n": 9}, [0, 9]], "wishes": [{"shift": "n", "late": "late"}], "two": ["off", "n"]}"#]],
    );
}

#[test]
fn a_member_of_the_data_may_get_any_name() {
    let text = r#"viewpoint: enum N; param int age[N]; constraints: age[N["Ann"]] > 0;
--- m.json
{"N": ["A$0nn", "Bo"], "age": {"ann": 1, "Bo": 2}}"#;
    check(
        text,
        "Zoë \"Z\" K",
        expect![[r#"
        m.bup: viewpoint: enum N; param int age[N]; constraints: age[N["Zoë \"Z\" K"]] > 0;
        m.json: {"N": ["Zoë \"Z\" K", "Bo"], "age": {"Zoë \"Z\" K": 1, "Bo": 2}}"#]],
    );
    check(text, "Bo", expect![[r#"the data already has "Bo", at m.json:1"#]]);
    check(text, " ", expect!["a member's name is one line of text, and not blank"]);
    check(
        &text.replace("$0", "").replace("enum N", "enum N$0"),
        "Nurse",
        expect![[r#"
        m.bup: viewpoint: enum Nurse; param int age[Nurse]; constraints: age[Nurse["Ann"]] > 0;
        m.json: {"Nurse": ["Ann", "Bo"], "age": {"ann": 1, "Bo": 2}}"#]],
    );
}

#[test]
fn a_member_keeps_apart_from_the_others() {
    let text = SHIFTS.replace("[off, late", "[o$0ff, late");
    check(&text, "late", expect!["`late` is already declared, at m.bup:2"]);
    check(&text, "Late", expect![[r#"it would change which member " LATE " means, at m.json:1"#]]);
    check(&text, "day off", expect!["`day off` is not a name, which has A-Z, a-z, digits and `_`, and no digit first"]);
    check(&text.replace("[\"off\",", "[\"rest\","), "rest", expect![[r#"the data already has "rest", at m.json:1"#]]);
}

#[test]
fn functions_and_named_values() {
    let text = "viewpoint: var int x in 0..9; predicates: f(var int a) := a + 1; constraints: let k := f(2); f(x) > pow(k, 2) :: \"k\" ++ k; output: f(x);";
    check(
        &text.replace("f(var", "f$0(var"),
        "next",
        expect![[
            r#"m.bup: viewpoint: var int x in 0..9; predicates: next(var int a) := a + 1; constraints: let k := next(2); next(x) > pow(k, 2) :: "k" ++ k; output: next(x);"#
        ]],
    );
    check(
        &text.replace("int a", "int a$0"),
        "value",
        expect![[
            r#"m.bup: viewpoint: var int x in 0..9; predicates: f(var int value) := value + 1; constraints: let k := f(2); f(x) > pow(k, 2) :: "k" ++ k; output: f(x);"#
        ]],
    );
    check(
        &text.replace("let k", "let k$0"),
        "three",
        expect![[
            r#"m.bup: viewpoint: var int x in 0..9; predicates: f(var int a) := a + 1; constraints: let three := f(2); f(x) > pow(three, 2) :: "k" ++ three; output: f(x);"#
        ]],
    );
    check(&text.replace("let k", "let k$0"), "x", expect!["it would capture the `x` at m.bup:1"]);
    check(&text.replace("f(var", "f$0(var"), "abs", expect!["another `abs` would capture the use at m.bup:1"]);
}
