//! Exports, which are opened unless they are very large.

use serde_json::{Value, json};

use crate::client::{Client, editor, path_of, plugin};

fn export(model: &str, capabilities: Value, format: Value) -> (Client, Value) {
    let mut client = Client::start(&[("m.bup", model)], capabilities);
    let argument = json!({"uri": client.uri("m.bup"), "to": format});
    let answer = client.request("workspace/executeCommand", json!({"command": "gos.export", "arguments": [argument]}));
    (client, answer)
}

#[test]
fn the_format_is_given_or_asked_for() {
    for (format, expected) in [(json!("fzn"), "solve satisfy;"), (Value::Null, "(check-sat)")] {
        let (mut client, answer) = export("viewpoint: var a; constraints: a;", plugin(), format);
        assert_eq!(client.expect("gos/show", |_| true), json!({"uri": answer["uri"], "large": false}));
        assert!(std::fs::read_to_string(path_of(&answer["uri"])).unwrap().contains(expected));
    }
}

#[test]
fn an_error_leaves_nothing_to_show() {
    let (mut client, answer) = export("viewpoint: var a; constraints: b;", editor(), json!("opb"));
    assert_eq!(json!([answer["status"], answer["uri"]]), json!(["error", null]));
    client.expect("window/showMessage", |shown| shown["message"].as_str().unwrap().starts_with("There is no OPB yet"));
}

#[test]
fn a_very_large_one_is_saved_and_not_opened() {
    let model = "viewpoint: var x[1700]; constraints: AMO(x) :: pairwise;";
    let (mut client, _) = export(model, plugin(), json!("wcnf"));
    assert_eq!(client.expect("gos/show", |_| true)["large"], true);
    let (mut client, answer) = export(model, editor(), json!("wcnf"));
    let path = path_of(&answer["uri"]);
    client.expect("window/showMessage", |shown| shown["message"].as_str().unwrap().contains(path.to_str().unwrap()));
    assert!(path.metadata().unwrap().len() > 16 << 20);
}
