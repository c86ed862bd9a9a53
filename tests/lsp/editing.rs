//! Completion, navigation, renaming and data skeletons.

use serde_json::{Value, json};

use crate::client::{Client, editor, position};

const MODEL: &str =
    "viewpoint: param int n; var x[n];\npredicates: include \"lib/l.bup\";\nconstraints:\n/* 😀 */ on(n);\n";
const LIBRARY: &str = "on(param int i) {\n  x[n - i];\n}\n";
const FILES: [(&str, &str); 6] = [
    ("m.bup", MODEL),
    ("m.json", "{\"n\": 2}"),
    ("lib/l.bup", LIBRARY),
    ("other.sat", MODEL),
    ("other.json", "\u{FEFF}{\"n\": 3,"),
    ("target/skipped.bup", "viewpoint: param int n; predicates: include \"../lib/l.bup\"; constraints:"),
];

fn start(capabilities: Value) -> Client {
    let mut client = Client::start(&FILES, capabilities);
    client.open("m.bup", MODEL);
    client
}

fn at(line: u32, character: u32) -> Value {
    json!({"position": position(line, character)})
}

fn place(uri: &str, range: &Value) -> String {
    format!("{}:{}:{}", uri.rsplit('/').next().unwrap(), range["start"]["line"], range["start"]["character"])
}

fn places(locations: &Value) -> Vec<String> {
    locations.as_array().unwrap().iter().map(|one| place(one["uri"].as_str().unwrap(), &one["range"])).collect()
}

fn rename(client: &mut Client, name: &str) -> Value {
    let params = json!({"textDocument": {"uri": client.uri("m.bup")}, "position": position(0, 21), "newName": name});
    let id = client.ask("textDocument/rename", params);
    client.response(id)
}

#[test]
fn completion_has_snippets_only_for_a_client_that_takes_them() {
    let snippets = json!({"textDocument": {"completion": {"completionItem": {"snippetSupport": true}}}});
    for (capabilities, text) in [(json!({}), "on"), (snippets, "on(${1:i});")] {
        let mut client = start(capabilities);
        let items = client.about("completion", "m.bup", at(4, 0));
        let call = items.as_array().unwrap().iter().find(|item| item["label"] == "on").unwrap();
        assert_eq!(call["textEdit"]["newText"], text);
        assert_eq!(client.about("completion", "m.bup", at(1, 25))[0]["label"], "l.bup");
        let after_header = json!({"position": position(2, 12), "context": {"triggerKind": 2, "triggerCharacter": ":"}});
        assert_eq!(client.about("completion", "m.bup", after_header), json!([]));
        assert_eq!(client.about("signatureHelp", "m.bup", at(3, 12))["signatures"][0]["label"], "on(param int i)");
    }
}

#[test]
fn completions_are_filtered_by_their_labels() {
    let items = start(editor()).about("completion", "m.bup", at(3, 10));
    let items = items.as_array().unwrap();
    assert!(items.len() > 1 && items.iter().all(|item| item["filterText"] == item["label"]), "{items:?}");
}

#[test]
fn definitions_and_references_cross_files() {
    let mut client = start(editor());
    assert_eq!(places(&client.about("definition", "m.bup", at(3, 9))), ["l.bup:0:0"]);
    assert_eq!(places(&client.about("definition", "m.bup", at(1, 24))), ["l.bup:0:0"]);
    assert_eq!(client.about("documentHighlight", "m.bup", at(0, 21))[2]["range"]["start"], position(3, 12));
    let uses = json!({"position": position(0, 21), "context": {"includeDeclaration": false}});
    assert_eq!(
        places(&client.about("references", "m.bup", uses)),
        ["l.bup:1:4", "m.bup:0:30", "m.bup:3:12", "m.json:0:2", "other.json:0:2", "other.sat:0:30", "other.sat:3:12"]
    );
    client.close("m.bup");
    client.open("m.json", "{\n\"n\": }");
    assert!(places(&client.about("definition", "m.json", at(1, 0))).contains(&"m.bup:0:21".into()));
    client.open("lib/l.bup", LIBRARY);
    assert_eq!(places(&client.about("definition", "lib/l.bup", at(1, 2))), ["m.bup:0:28", "other.sat:0:28"]);
}

#[test]
fn rename_edits_every_file_or_says_why_not() {
    let mut client = start(json!({"workspace": {"workspaceEdit": {"documentChanges": true}}}));
    assert_eq!(client.about("prepareRename", "m.bup", at(0, 21))["placeholder"], "n");
    assert_eq!(client.about("prepareRename", "m.bup", at(0, 13)), Value::Null);
    let changes = rename(&mut client, "size")["result"]["documentChanges"].take();
    let first = |change: &Value| {
        let file = &change["textDocument"];
        format!("{} {}", place(file["uri"].as_str().unwrap(), &change["edits"][0]["range"]), file["version"])
    };
    assert_eq!(
        Vec::from_iter(changes.as_array().unwrap().iter().map(first)),
        ["l.bup:1:4 null", "m.bup:0:21 0", "m.json:0:2 null", "other.json:0:2 null", "other.sat:0:21 null"]
    );
    let refusal = |client: &mut Client, name| rename(client, name)["error"]["message"].as_str().unwrap().to_owned();
    assert_eq!(refusal(&mut client, "i"), "Cannot rename `n`: another `i` would capture the use at l.bup:2");
    std::fs::write(client.folder().join("other.json"), b"{\"caf\xE9\": 1, \"n\": 3}").unwrap();
    assert!(refusal(&mut client, "size").ends_with("open it first"));
    std::fs::write(client.folder().join("other.json"), b"{\"n\": 3}\0\0\0").unwrap();
    assert!(refusal(&mut client, "size").contains("cannot read"));
}

#[test]
fn the_structure_of_a_file() {
    let mut client = start(json!({"textDocument": {"documentSymbol": {"hierarchicalDocumentSymbolSupport": true}}}));
    assert_eq!(client.about("documentSymbol", "m.bup", json!({}))[0]["children"][1]["detail"], "var x[n]");
    let mut client = start(json!({}));
    assert_eq!(client.about("documentSymbol", "m.bup", json!({}))[2]["containerName"], "viewpoint");
    let found = client.request("workspace/symbol", json!({"query": "N"}));
    let found = Value::from_iter(found.as_array().unwrap().iter().map(|symbol| symbol["location"].clone()));
    assert_eq!(places(&found), ["m.bup:0:21", "other.sat:0:21", "l.bup:0:0"]);
    assert_eq!(client.about("foldingRange", "m.bup", json!({})), json!([{"startLine": 2, "endLine": 3}]));
    let selection = client.about("selectionRange", "m.bup", json!({"positions": [position(3, 12)]}));
    assert_eq!(selection[0]["parent"]["range"], json!({"start": position(3, 9), "end": position(3, 14)}));
    assert_eq!(client.about("semanticTokens/full", "m.bup", json!({}))["data"].as_array().unwrap().len(), 7 * 5);
    let line = json!({"range": {"start": position(3, 0), "end": position(4, 0)}});
    assert_eq!(client.about("semanticTokens/range", "m.bup", line)["data"], json!([3, 9, 2, 4, 0, 0, 3, 1, 0, 2]));
}

#[test]
fn a_data_file_is_created_once_and_then_added_to() {
    let mut client = Client::start(&[], editor());
    client.open("m.bup", "viewpoint: param int n; param int w[n];\nconstraints: sum(w) > 0;");
    let command = client.actions("m.bup", 1)[0]["command"].take();
    client.request("workspace/executeCommand", command.clone());
    assert_eq!(client.expect("window/showDocument", |_| true)["uri"], client.uri("m.json"));
    let path = client.folder().join("m.json");
    assert_eq!(std::fs::read_to_string(&path).unwrap(), "{\n  \"n\": 2,\n  \"w\": [2, 2]\n}\n");

    std::fs::write(&path, "{\"n\": 3}").unwrap();
    let again = client.ask("workspace/executeCommand", command);
    assert!(client.response(again)["error"]["message"].as_str().unwrap().ends_with("it exists already"));
    client.open("m.json", "{\r\n \"n\": 3\r\n}");
    for name in ["m.json", "m.bup"] {
        let diagnostics = client.diagnostics(name, &["data"]);
        let params = json!({"range": diagnostics[0]["range"], "context": {"diagnostics": diagnostics}});
        let action = client.about("codeAction", name, params)[0].take();
        assert_eq!(action["diagnostics"], json!(diagnostics));
        assert_eq!(action["edit"]["changes"][client.uri("m.json")][0]["newText"], ",\r\n \"w\": [2, 2, 2]");
    }
}
