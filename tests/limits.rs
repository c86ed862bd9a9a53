//! Past a limit there is an error, and below it a large input just works, all under a cap on memory.

#[path = "support/client.rs"]
mod client;
mod support;

use std::process::Command;

use serde_json::{Value, json};

/// Runs `gos ARGUMENTS --format json` on a model, with 1.5 GB of address space where a shell can see to that.
fn capped(arguments: &[&str], files: &[(&str, &str)]) -> Value {
    let (folder, gos) = (support::folder(files), env!("CARGO_BIN_EXE_gos"));
    let mut command = Command::new(if cfg!(unix) { "sh" } else { gos });
    if cfg!(unix) {
        command.args(["-c", "ulimit -v 1500000 && exec \"$@\"", "sh", gos]);
    }
    let output = command.args(arguments).args(["--format", "json"]).current_dir(&folder).output().unwrap();
    serde_json::from_slice(&output.stdout).unwrap_or_else(|_| panic!("{output:?}"))
}

/// Each model is past a limit, and the error says this.
fn excessive() -> Vec<(String, &'static str)> {
    let model = |viewpoint: &str, rest: &str| format!("viewpoint: var _a; {viewpoint} {rest}");
    let constraint = |text: &str| model("", &format!("constraints: {text};"));
    let nested = |open: &str, inner: &str, close: &str| open.repeat(200_000) + inner + &close.repeat(200_000);
    let include = |path: &str| model("", &format!("predicates: include \"{path}\"; constraints:"));
    let mut models = vec![
        (constraint(&nested("(", "_a", ")")), "200 levels"),
        (constraint(&nested("!", "_a", "")), "200 levels"),
        (constraint(&nested("[", "_a", "]")), "200 levels"),
        (constraint(&nested("if (true) { ", "_a", ";}")), "200 levels"),
        (constraint(&nested("_a <-> ", "_a", "")), "200 levels"),
        (model("var _x[100000][100000][100000];", "constraints:"), "elements"),
        (model("var _x[20000000]; var _y[20000000];", "constraints:"), "more than"),
        (constraint("||([_a | i in 1..100000000000])"), "elements"),
        (constraint("sum([i | i in 1..100000, j in 1..1000000]) > 0"), "elements"),
        (constraint("forall(i in 1..100000000000) { _a; }"), "elements"),
        (model("param int _p[2] := [i | i in 1..100000000000];", "constraints:"), "elements"),
        (model("var x[100000];", "constraints: AMO(x) :: pairwise;"), "clauses"),
        (
            model("var x[90];", "constraints: PB([i * i * i * i * 977 + i | i in 1..90], x, 300000000000) :: gte;"),
            "clauses",
        ),
        (model("", "predicates: p(param int n) { p(n + 1); } constraints: p(0);"), "10000 deep"),
        (model("", "predicates: p() { var t[100000][100000][100000]; t[0][0][0]; } constraints: p();"), "elements"),
        (include("."), "folder"),
    ];
    models.extend(cfg!(unix).then(|| (include("/dev/zero"), "device")));
    models
}

#[track_caller]
fn assert_limit(answer: &Value, says: &str) {
    let errors: Vec<_> =
        answer["diagnostics"].as_array().unwrap().iter().filter(|error| error["severity"] == "error").collect();
    assert!(
        errors.len() == 1 && errors[0]["code"] == "limit" && errors[0]["message"].as_str().unwrap().contains(says),
        "{says}: {errors:?}"
    );
}

#[test]
fn past_a_limit_there_is_one_error() {
    for (model, says) in excessive() {
        assert_limit(&capped(&["solve", "m.bup"], &[("m.bup", &model)]), says);
    }
    assert_limit(
        &capped(&["solve", "m.bup"], &[("m.bup", "viewpoint: constraints: output: 1..100000000000;")]),
        "elements",
    );
    assert_limit(&capped(&["check", "m.bup"], &[("m.bup", &" ".repeat(17 << 20))]), "16 MB");
}

#[test]
fn opening_such_a_model_leaves_the_server_answering() {
    let mut client = client::Client::start(&[], client::editor());
    for (at, (model, _)) in excessive().into_iter().enumerate() {
        let name = format!("{at}.bup");
        client.open(&name, &model);
        client.diagnostics(&name, &["limit"]);
        assert!(client.hover(&name, 0, 16).contains("var _a"));
        client.close(&name);
    }
}

#[test]
fn each_flag_moves_its_limit() {
    let model = "viewpoint: var x[50]; constraints: forall(v in x) { v; }; forall(i in 1..50, j in 1..50, k in 1..50) { true; };";
    for (flag, low, high, says) in [
        ("--max-elements", "49", "100000", "49 elements"),
        ("--max-elements", "50", "100000", "1000 steps"),
        ("--max-variables", "49", "50", "49 variables"),
        ("--max-clauses", "49", "50", "49 clauses"),
    ] {
        let answer = capped(&["check", "m.bup", flag, low], &[("m.bup", model)]);
        assert_limit(&answer, says);
        assert!(answer["diagnostics"][0]["notes"][0].as_str().unwrap().contains(flag));
        assert_eq!(capped(&["check", "m.bup", flag, high], &[("m.bup", model)])["status"], "ok");
    }
    let padded = model.to_owned() + &" ".repeat(17 << 20);
    assert_eq!(capped(&["check", "m.bup", "--max-file-size", "18"], &[("m.bup", &padded)])["status"], "ok");
}

#[test]
fn a_flat_clause_of_200_000_literals_just_works() {
    let clause = Vec::from_iter((0..200_000).map(|at| format!("x[{at}]"))).join(" | ");
    let model =
        format!("viewpoint: var x[200000]; constraints: {clause}; forall(i in 1..199999) {{ !x[i]; }}; output: x[0];");
    assert_eq!(capped(&["solve", "m.bup"], &[("m.bup", &model)])["solutions"][0]["output"], "true\n");
}

#[test]
fn a_50_mb_data_file_just_works() {
    let row = json!(Vec::from_iter(1000..2000)).to_string();
    let data = format!("{{\"table\": [{}]}}", vec![&*row; 10_500].join(","));
    let model = "viewpoint: param int table[10500][1000]; constraints: output: sum([sum(row) | row in table]);";
    assert!(data.len() > 50 << 20);
    let answer = capped(&["solve", "m.bup", "d.json"], &[("m.bup", model), ("d.json", &data)]);
    assert_eq!(answer["solutions"][0]["output"], format!("{}\n", 10_500 * (1000..2000).sum::<i64>()));
}
