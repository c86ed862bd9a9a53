//! Messages that are broken or unknown.

use serde_json::{Value, json};

use crate::client::{Client, editor, position};

const SYMBOLS: &[u8] = br#"{"jsonrpc": "2.0", "id": "s", "method": "workspace/symbol", "params": {"query": ""}}"#;

fn answer_to_symbols(client: &mut Client) -> Value {
    client.take(|message| message["id"] == "s")
}

#[test]
fn text_that_is_not_unicode_is_taken_and_keeps_its_columns() {
    for (encoding, bad, width) in
        [("utf-8", b"\xE9\xF0\x9F".as_slice(), 3), ("utf-16", b"\xE9", 1), ("utf-16", br"\ud83d", 1)]
    {
        let mut client = Client::start(&[], json!({"general": {"positionEncodings": [encoding]}}));
        let text = "viewpoint: var a; constraints:\n/* BAD */ b;";
        let item = json!({"uri": "untitled:1", "languageId": "bup", "version": 0, "text": text});
        let open = json!({"jsonrpc": "2.0", "method": "textDocument/didOpen", "params": {"textDocument": item}});
        let open = open.to_string();
        let (before, after) = open.split_once("BAD").unwrap();
        client.send_body("", &[before.as_bytes(), bad, after.as_bytes()].concat());
        let column = 7 + width;
        assert_eq!(client.diagnostics("untitled:1", &["unknown-name"])[0]["range"]["start"], position(1, column));
        client.edit("untitled:1", 1, (1, column), (1, column + 1), "a");
        client.diagnostics("untitled:1", &[]);
    }
}

#[test]
fn any_headers_will_do_but_a_foreign_charset() {
    let mut client = Client::start(&[], editor());
    client.send_body("Content-Type: application/vscode-jsonrpc; charset=latin1\r\n", SYMBOLS);
    assert_eq!(answer_to_symbols(&mut client)["error"]["message"], "the charset must be utf-8, not latin1");
    for headers in [
        "Content-Type: application/vscode-jsonrpc\r\n",
        "content-type: application/json; charset=\"UTF-8\"\r\n",
        "Content-Type: application/vscode-jsonrpc;charset=utf8\r\nX-One: 1\r\nX-Two: 2\r\n",
    ] {
        client.send_body(headers, SYMBOLS);
        assert_eq!(answer_to_symbols(&mut client)["result"], json!([]), "{headers}");
    }
}

#[test]
fn a_broken_message_gets_an_error_and_the_next_its_answer() {
    let mut client = Client::start(&[], editor());
    let framed = |body: &str| format!("Content-Length: {}\r\n\r\n{body}", body.len());
    for (bytes, code) in [
        (framed("{\"id\": "), -32700),
        (framed(""), -32700),
        (framed(&"[".repeat(100_000)), -32700),
        (framed("[]"), -32600),
        (framed("{\"method\": 3}"), -32600),
        (framed("{\"id\": {}, \"method\": \"shutdown\"}"), -32600),
        ("Content-Length: many\r\n\r\n{}".into(), -32700),
        ("Content-Length: 2\r\n\r\n{\"too\": \"short\"}".into(), -32700),
        ("Content-Type: text/plain\r\n\r\n{}".into(), -32700),
    ] {
        client.send_bytes(bytes.as_bytes());
        let refusal = client.take(|message| message.get("error").is_some());
        assert_eq!((refusal.get("id"), &refusal["error"]["code"]), (Some(&Value::Null), &json!(code)), "{bytes:.40}");
        client.send_body("", SYMBOLS);
        assert_eq!(answer_to_symbols(&mut client)["result"], json!([]), "{bytes:.40}");
    }
}

#[test]
fn every_request_is_answered_and_no_notification() {
    let mut client = Client::start(&[], editor());
    client.notify("$/foo", json!({}));
    client.notify("textDocument/didOpen", json!({}));
    assert!(client.expect("window/logMessage", |_| true)["message"].as_str().unwrap().contains("`textDocument`"));
    for (method, code) in [("$/foo", -32601), ("foo", -32601), ("textDocument/hover", -32602)] {
        let id = client.ask(method, json!({}));
        let refusal = client.take(|message| message.get("error").is_some());
        assert_eq!((&refusal["id"], &refusal["error"]["code"]), (&json!(id), &json!(code)));
    }
}
