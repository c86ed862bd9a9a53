//! Positions, URIs, bursts of edits, and what depends on the client's abilities.

use serde_json::{Value, json};

use crate::client::{Client, editor, position};

#[test]
fn columns_count_utf16_units_unless_utf8_is_offered() {
    for (encodings, chosen, column) in [(json!(["utf-16"]), "utf-16", 10), (json!(["utf-8", "utf-16"]), "utf-8", 13)] {
        for ending in ["\n", "\r\n", "\r"] {
            let mut client = Client::start(&[], json!({"general": {"positionEncodings": encodings}}));
            assert_eq!(client.capabilities["positionEncoding"], chosen);
            // A line separator and a form feed end no line.
            client.open(
                "m.bup",
                &["viewpoint: // \u{2028}\u{C}", "var a; constraints:", "/* 😀é */ b;", ""].join(ending),
            );
            assert_eq!(client.diagnostics("m.bup", &["unknown-name"])[0]["range"]["start"], position(2, column));
            let declare =
                client.actions("m.bup", 2).into_iter().find(|action| action["title"] == "Declare `var b;`").unwrap();
            assert!(
                declare["arguments"][0]["changes"][client.uri("m.bup")][0]["newText"]
                    .as_str()
                    .unwrap()
                    .starts_with(&format!("{ending} "))
            );
            client.edit("m.bup", 1, (2, column), (2, 999), "a;");
            client.diagnostics("m.bup", &[]);
        }
    }
}

#[test]
fn uris_come_back_as_the_client_spelt_them() {
    let mut client = Client::start(&[("a b/é.json", "{\"n\": 0}")], editor());
    for uri in
        ["file:///c%3A/My%20Models/m.bup", "file:///C:/other.bup", "untitled:Untitled-2", "vscode-vfs://host/a/m.bup"]
    {
        client.open(uri, "viewpoint: constraints: a;");
        client.diagnostics(uri, &["unknown-name"]);
        client.close(uri);
        client.diagnostics(uri, &[]);
    }
    client.open("a b/é.bup", "viewpoint: param int n; constraints: 1 / n > 0;");
    client.diagnostics("a b/é.bup", &["arithmetic"]);
}

#[test]
fn a_thousand_rapid_edits_end_with_the_diagnostics_of_a_fresh_open() {
    const PIECES: [&str; 14] =
        ["😀", "\r\n", " // é😀\r\n", "a", " | ", "b & c", ";", ";\r\n", "x[7]", "/* 👩‍👩‍👧 */", "(", ")", "", " -> "];
    let mut text =
        format!("viewpoint: var a; var b; var c; var x[3];\r\nconstraints:\r\n{}", "a | b; // 😀\r\n".repeat(40));
    let start = text.find("a | b").unwrap();
    let mut client = Client::start(&[], editor());
    client.open("m.bup", &text);
    let mut seed = 1u64;
    let mut random = |below: usize| {
        seed = seed.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
        (seed >> 33) as usize % below
    };
    for version in 1..=1000 {
        let snap = |at: usize| {
            let at = text.floor_char_boundary(at);
            at - usize::from(text[..at].ends_with('\r'))
        };
        let from = snap(start + random(text.len() - start + 1));
        let to = snap(from + random(4));
        let place = |at: usize| {
            (
                text[..at].matches('\n').count() as u32,
                text[..at].rsplit('\n').next().unwrap().encode_utf16().count() as u32,
            )
        };
        let piece = PIECES[random(PIECES.len())];
        client.edit("m.bup", version, place(from), place(to), piece);
        text.replace_range(from..to, piece);
    }
    let edited = client.expect("textDocument/publishDiagnostics", |params| params["version"] == 1000);
    client.close("m.bup");
    client.open("m.bup", &text);
    let fresh = client.expect("textDocument/publishDiagnostics", |params| params["version"] == 0);
    assert!(fresh["diagnostics"].as_array().unwrap().len() > 20);
    assert_eq!(edited["diagnostics"], fresh["diagnostics"]);
}

#[test]
fn places_outside_the_text_and_files_that_are_not_open_are_no_errors() {
    let mut client = Client::start(&[], editor());
    assert_eq!(client.about("hover", "none.bup", json!({"position": position(0, 0)})), Value::Null);
    client.edit("none.bup", 1, (0, 0), (0, 0), "a");
    client.open("m.bup", "viewpoint: var a; constraints:");
    client.edit("m.bup", 1, (50, 3), (9, 9), " a;");
    client.diagnostics("m.bup", &[]);
    assert_eq!(client.hover("m.bup", 70, 70), "");
}

#[test]
fn the_first_format_that_the_client_lists_and_we_know_is_used() {
    for (formats, kind) in [
        (json!(["plaintext", "markdown"]), "plaintext"),
        (json!(["markdown", "plaintext"]), "markdown"),
        (json!(["asciidoc", "markdown"]), "markdown"),
        (json!([]), "plaintext"),
    ] {
        let documented = json!({"documentationFormat": formats});
        let abilities = json!({
            "hover": {"contentFormat": formats},
            "completion": {"completionItem": documented},
            "signatureHelp": {"signatureInformation": documented},
        });
        let mut client = Client::start(&[], json!({"textDocument": abilities}));
        client.open("m.bup", "viewpoint:\n/// Said.\nvar a[2];\nconstraints: EO(a);");
        let mut ask = |method| client.about(method, "m.bup", json!({"position": position(3, 16)}));
        assert_eq!(ask("hover")["contents"]["kind"], kind);
        assert_eq!(ask("completion")[0]["documentation"]["kind"], kind);
        assert_eq!(ask("signatureHelp")["signatures"][0]["documentation"]["kind"], kind);
    }
}

#[test]
fn a_quick_fix_names_the_version_that_it_is_for() {
    let mut capabilities = editor();
    capabilities["workspace"] = json!({"workspaceEdit": {"documentChanges": true}});
    let mut client = Client::start(&[], capabilities);
    client.open("m.bup", "viewpoint: var a;\nconstraints: a;");
    client.edit("m.bup", 7, (1, 13), (1, 13), "not ");
    let change = client.actions("m.bup", 1)[0]["edit"]["documentChanges"][0].take();
    assert_eq!(change["textDocument"], json!({"uri": client.uri("m.bup"), "version": 7}));
    assert_eq!(change["edits"][0]["newText"], "!");
}

#[test]
fn refresh_requests_have_no_params_and_tokens_follow_another_file() {
    const TOKENS: &str = "workspace/semanticTokens/refresh";
    let yes = json!({"refreshSupport": true});
    let capabilities = json!({"workspace": {"codeLens": yes, "inlayHint": yes, "semanticTokens": yes}});
    let mut client = Client::start(&[("l.bup", "")], capabilities);
    let refreshed = |client: &mut Client, method: &str| {
        assert_eq!(client.take(|message| message["method"] == method).get("params"), None);
    };
    let tokens = |client: &mut Client| client.about("semanticTokens/full", "m.bup", json!({}))["data"].take();
    client.open("m.bup", "viewpoint: predicates: include \"l.bup\"; constraints: p();");
    refreshed(&mut client, "workspace/codeLens/refresh");
    refreshed(&mut client, "workspace/inlayHint/refresh");
    let unresolved = tokens(&mut client);

    std::fs::write(client.folder().join("l.bup"), "p() {}").unwrap();
    refreshed(&mut client, TOKENS);
    assert_ne!(tokens(&mut client), unresolved);
    client.open("l.bup", "");
    refreshed(&mut client, TOKENS);
    assert_eq!(tokens(&mut client), unresolved);
    client.close("l.bup");
    refreshed(&mut client, TOKENS);
}
