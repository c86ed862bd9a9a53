//! `gos deduce`, `--assume` and `gos explain --repair`, through the binary.

mod support;

use serde_json::{Value, json};
use support::{Run, files_in, repository};

const SUM: &str =
    "viewpoint: var int x in 0..9; var int y in 0..9; var big;\nconstraints:\nx + y == 15;\nbig <-> x > 5;\n";

fn run(model: &str, command: &str, arguments: &[&str]) -> Run {
    support::run(&[("m.bup", model)], &[&[command, "m.bup"], arguments].concat())
}

fn answer(model: &str, command: &str, arguments: &[&str]) -> Value {
    run(model, command, &[arguments, &["--format", "json"]].concat()).json()
}

fn field<'a>(list: &'a Value, name: &str) -> Vec<&'a Value> {
    list.as_array().unwrap().iter().map(|item| &item[name]).collect()
}

#[test]
fn deduce_lists_the_values_that_remain() {
    let expected = json!([
        {"name": "x", "min": 6, "max": 9, "values": [6, 7, 8, 9]},
        {"name": "y", "min": 6, "max": 9, "values": [6, 7, 8, 9]},
        {"name": "big", "min": true, "max": true, "values": [true]},
    ]);
    assert_eq!(answer(SUM, "deduce", &[])["possible"], expected);
    assert_eq!(
        run(SUM, "deduce", &["--assume", "x != 7"]).stdout,
        "s SATISFIABLE\n\nx in [6, 8, 9]\ny in [6, 7, 9]\nbig = true\n"
    );
    let refuted = run(SUM, "deduce", &["--assume", "!big"]);
    assert_eq!((refuted.status, &*refuted.stdout), (0, "s UNSATISFIABLE\n"));
    assert!(refuted.stderr.contains("`gos explain m.bup --assume '!big'`"), "{refuted:?}");
}

#[test]
fn after_a_time_out_deduce_claims_nothing_that_it_has_not_shown() {
    // No solver shows in a lifetime that 19 people include 4 who all know each other, or 4 of whom none do.
    let model = "viewpoint: var hard; var x[19][19];
        constraints: if (hard) { forall(a in 0..18, b in 0..a - 1, c in 0..b - 1, d in 0..c - 1) {
        let e := [x[a][b], x[a][c], x[a][d], x[b][c], x[b][d], x[c][d]]; ALO(e); AMK(e, 5); }; };";
    let run = run(model, "deduce", &["--timeout", "1", "--format", "json"]);
    let answer = run.json();
    assert_eq!((run.status, &answer["interrupted"]), (3, &json!(true)));
    assert!(field(&answer["unsettled"], "name").contains(&&json!("hard")));
    assert!(!field(&answer["possible"], "name").contains(&&json!("hard")));
}

#[test]
fn assumptions_are_members_of_conflicts() {
    let conflict = answer(SUM, "explain", &["--assume", "x > 0", "--assume", "-y > -6"])["conflict"].take();
    assert_eq!(field(&conflict, "file"), ["m.bup", "<assumption 2>"]);
    assert_eq!(field(&conflict, "assumption"), [&Value::Null, &json!(true)]);
}

#[test]
fn an_assumption_has_a_price() {
    let model = format!("{SUM}maximize x;");
    assert_eq!(
        answer(&model, "solve", &["--assume", "y == 8"])["price"],
        json!({"amount": 2, "free": 9, "exact": true})
    );
    assert!(run(&model, "solve", &["--assume", "y == 8"]).stderr.contains("The assumption costs 2"));
    assert_eq!(answer(&model, "solve", &[])["price"], Value::Null);
}

#[test]
fn an_error_in_an_assumption_points_into_it() {
    let cases = [
        ("x == z", "unknown-name", 6),
        ("x ==", "syntax", 3),
        ("", "syntax", 1),
        ("big; x > 1", "syntax", 6),
        ("big @ 2", "type", 5),
        ("minimize x", "type", 1),
        ("x == [1, 2][2]", "index", 13),
    ];
    for (assumption, code, column) in cases {
        let answer = answer(SUM, "solve", &["--assume", "big", "--assume", assumption]);
        let error = &answer["diagnostics"][0];
        let found = [&answer["status"], &error["code"], &error["file"], &error["column"]];
        assert_eq!(json!(found), json!(["error", code, "<assumption 2>", column]), "{assumption}");
    }
}

#[test]
fn a_repair_comes_with_its_solution() {
    let model = "viewpoint: var x[3];\nconstraints:\nforall(i in 0..2) { x[i]; };\nAMO(x) :: \"one only\";";
    let answer = answer(model, "explain", &["--repair"]);
    assert_eq!(field(&answer["repair"], "label"), ["one only"]);
    assert_eq!(json!([answer["status"], answer["smallest"]]), json!(["unsatisfiable", true]));
    assert_eq!(answer["solutions"][0]["values"], json!({"x": [true, true, true]}));
    assert!(run(SUM, "explain", &["--repair"]).stdout.contains("nothing to give up"));
}

#[test]
fn a_list_is_shown_by_its_elements_and_a_library_call_is_one_member() {
    let model = "viewpoint: var q[3][3]; var int s[2] in 0..2;\npredicates: include \"std/globals.bup\";
        constraints: AMO([q[i][i + 1] | i in 0..1]); q[0][1] & q[1][2] <-> s[0] >= 0; no_overlap(s, [3, 3]);";
    let members = |model: &str| answer(model, "explain", &[])["conflict"].take();
    assert_eq!(members(&model.replace("[3, 3]", "[1, 1]"))[0]["display"], "AMO([q[0][1], q[1][2]])");
    assert_eq!(field(&members(&model.replace("AMO", "ALO")), "display"), ["no_overlap(s, [3, 3])"]);
}

#[test]
fn the_examples_have_no_warnings() {
    for model in files_in("examples", "bup") {
        let data = Some(model.with_extension("json")).filter(|data| data.exists());
        let files = [&model].into_iter().chain(&data).map(|path| path.to_str().unwrap());
        let arguments = Vec::from_iter(["check", "--format", "json"].into_iter().chain(files));
        assert_eq!(support::run_in(repository(), &arguments).json()["diagnostics"], json!([]), "{model:?}");
    }
}
