//! Warnings from the data, possible values, assumptions and repairs.

use serde_json::{Value, json};

use crate::client::{Client, editor, plugin};

const SUM: &str = "viewpoint: var int x in 0..9; var int y[2] in 0..9;
constraints:
x + y[0] == 15;
forall(i in 0..1) { y[i] != 7; };
minimize x;
";

fn start(model: &str, capabilities: Value) -> Client {
    let mut client = Client::start(&[], capabilities);
    client.open("m.bup", model);
    client
}

fn assuming(client: &mut Client, command: &str, assume: &[&str]) -> Value {
    let argument = json!({"uri": client.uri("m.bup"), "assume": assume});
    let id = client.ask("workspace/executeCommand", json!({"command": command, "arguments": [argument]}));
    client.response(id)
}

#[test]
fn the_data_gives_warnings_that_a_fix_allows() {
    let model = "viewpoint:\nvar x[2];\nvar int n in 0..3;\nconstraints:\nx[0] | n > 4;\nn < 9;\n";
    let mut capabilities = editor();
    capabilities["textDocument"]["publishDiagnostics"]["tagSupport"] = json!({"valueSet": [1]});
    let mut client = start(model, capabilities);
    let found = client.diagnostics("m.bup", &["unconstrained", "never-holds", "always-holds"]);
    assert_eq!(json!([found[0]["severity"], found[2]["severity"], found[2]["tags"]]), json!([2, 4, [1]]));
    assert_eq!(client.actions("m.bup", 1)[0]["title"], "Add `// allow: unconstrained`");
    client.edit("m.bup", 2, (1, 0), (1, 0), "// allow: unconstrained\n");
    client.diagnostics("m.bup", &["never-holds", "always-holds"]);
}

#[test]
fn hover_and_the_result_have_the_possible_values() {
    let mut client = start(SUM, plugin());
    assert_eq!(client.command("gos.deduce", "m.bup")["possible"][0]["values"], json!([6, 7, 9]));
    let result = client.expect("gos/result", |_| true);
    assert_eq!(result["summary"], "0 of 3 variables forced");
    assert_eq!(result["remaining"]["y"], json!([{"open": "6, 8, 9"}, {"open": "0..6, 8, 9"}]));
    assert!(client.hover("m.bup", 2, 0).contains("x in [6, 7, 9]"));
    assuming(&mut client, "gos.deduce", &["x == 9"]);
    assert!(client.hover("m.bup", 2, 4).contains("6 {0..6, 8, 9}"));
}

#[test]
fn assumptions_stand_until_they_are_cleared() {
    let mut client = start(SUM, plugin());
    let cost = |client: &mut Client| client.command("gos.solve", "m.bup")["solutions"][0]["cost"].take();
    assert_eq!(assuming(&mut client, "gos.solve", &["x > 7"])["result"]["price"]["amount"], 3);
    assert_eq!(cost(&mut client), 6);
    let added = assuming(&mut client, "gos.addAssumptions", &["x > 6", "x > 7", "x > 6"]);
    assert_eq!(added["result"], json!({"assumptions": ["x > 6", "x > 7"]}));
    client.edit("m.bup", 2, (4, 0), (4, 0), " ");
    assert_eq!(cost(&mut client), 9);
    assert_eq!(client.command("gos.next", "m.bup")["solutions"][0]["cost"], 9);
    assuming(&mut client, "gos.clearAssumptions", &["x > 7"]);
    assert_eq!(cost(&mut client), 7);
    let lenses = client.about("codeLens", "m.bup", json!({}));
    assert!(lenses.as_array().unwrap().iter().any(|lens| lens["command"]["title"] == "Stop assuming x > 6"));
    client.command("gos.clearAssumptions", "m.bup");
    assert_eq!(cost(&mut client), 6);
}

#[test]
fn a_wrong_assumption_is_refused_or_reported_without_a_file() {
    let mut client = start(SUM, plugin());
    let refusal = assuming(&mut client, "gos.addAssumptions", &["x > z"]);
    assert!(refusal["error"]["message"].as_str().unwrap().starts_with("cannot assume `x > z`: at column 5"));
    assert_eq!(assuming(&mut client, "gos.solve", &["y[2] > 0"])["result"]["status"], "error");
    let error = client.expect("gos/result", |_| true)["lists"][0]["groups"][0].take();
    assert_eq!(json!([error["location"], error["assumption"]]), json!([null, "y[2] > 0"]));
}

#[test]
fn a_conflict_is_grouped_by_statement_and_can_be_repaired() {
    let mut client = start(SUM, plugin());
    assuming(&mut client, "gos.solve", &["y[0] + y[1] == 14", "y[0] == 7 | y[1] == 7 | x > 9"]);
    let lists = client.expect("gos/result", |result| result["explaining"] == false)["lists"].take();
    let summary = |group: &Value| json!([group["count"], group["location"]["range"]["start"]["line"]]);
    let groups = |list: &Value| Value::from_iter(list["groups"].as_array().unwrap().iter().map(summary));
    assert_eq!(
        json!([lists[0]["kind"], lists[0]["count"], groups(&lists[0])]),
        json!(["conflict", 3, [[2, 3], [1, null]]])
    );
    assert_eq!(lists[1]["groups"][0]["text"], "x in 0..9");
    assert_eq!(client.command("gos.repair", "m.bup")["repair"].as_array().unwrap().len(), 2);
    assert_eq!(
        client.expect("gos/result", |result| result["lists"][0]["kind"] == "repair")["summary"],
        "satisfiable without 2 constraints"
    );
    client.diagnostics("m.bup", &["repair"]);
}
