//! Files as people save them give the same result as clean ones, on the command line and in the server.

#[path = "support/client.rs"]
mod client;
mod support;

use serde_json::json;
use support::{run, run_in};

const FILES: [(&str, &str); 3] = [
    (
        "mon modèle.bup",
        "// Café\nviewpoint:\n\tparam int n;\n\tvar x[n];\npredicates:\n\tinclude \"règles/à part.bup\";\nconstraints:\n\tall(x);\noutput:\n\t\"Été €\n\" ++ x;\n",
    ),
    ("règles/à part.bup", "// Où\nall(var xs[]) {\n\t&&(xs); // déjà\n}\n"),
    ("mon modèle.json", "{\n\t\"n\": 2,\n\t\"clé\": \"é\"\n}\n"),
];

fn utf16(text: &str, bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(bytes).collect()
}

type Way = (&'static str, fn(&str) -> Vec<u8>);

const WAYS: [Way; 10] = [
    ("UTF-8", |text| text.into()),
    ("UTF-8 with a mark", |text| format!("\u{FEFF}{text}").into()),
    ("UTF-16", |text| utf16(&format!("\u{FEFF}{text}"), u16::to_le_bytes)),
    ("UTF-16, big-endian", |text| utf16(&format!("\u{FEFF}{text}"), u16::to_be_bytes)),
    ("UTF-16 with no mark", |text| utf16(text, u16::to_le_bytes)),
    ("UTF-16 with no mark, big-endian", |text| utf16(text, u16::to_be_bytes)),
    ("Windows-1252", |text| {
        text.chars().map(|character| if character == '€' { 0x80 } else { character as u8 }).collect()
    }),
    ("CRLF", |text| text.replace('\n', "\r\n").into()),
    ("CR", |text| text.replace('\n', "\r").into()),
    ("no final newline", |text| text.trim_end().into()),
];

#[test]
fn every_way_of_saving_gives_the_same_answer() {
    let mut client = client::Client::start(&FILES, client::plugin());
    for (way, save) in WAYS {
        for (name, text) in FILES {
            std::fs::write(client.folder().join(name), save(text)).unwrap();
            client
                .notify("workspace/didChangeWatchedFiles", json!({"changes": [{"uri": client.uri(name), "type": 2}]}));
        }
        let printed = run_in(client.folder(), &["solve", FILES[0].0, FILES[2].0, "--format", "json"]).json();
        for answer in [printed, client.command("gos.solve", FILES[0].0)] {
            assert_eq!(answer["solutions"][0]["output"], "Été €\n[true, true]\n", "{way}: {answer}");
            let warning = &answer["diagnostics"][0];
            assert_eq!(
                [&warning["message"], &warning["line"], &warning["column"]],
                [&json!("the model has no param `clé`"), &json!(3), &json!(2)],
                "{way}"
            );
        }
    }
}

#[test]
fn a_mark_that_an_editor_passes_on_keeps_its_column() {
    for (encoding, width) in [("utf-16", 1), ("utf-8", 3)] {
        let mut client = client::Client::start(&[], json!({"general": {"positionEncodings": [encoding]}}));
        client.open("m.bup", "\u{FEFF}viewpoint: constraints: a;");
        assert_eq!(client.diagnostics("m.bup", &["unknown-name"])[0]["range"]["start"]["character"], 24 + width);
    }
}

#[test]
fn what_cannot_be_read_is_named() {
    let model = "viewpoint: param int n; constraints: n > 0;";
    for (model, data, says) in [
        ("viewpoint: constraints: output: “a”;", "{}", "curly quote"),
        ("viewpoint:\u{A0}constraints:", "{}", "no-break space"),
        (model, "{“n”: 1}", "curly quote"),
        (model, "{\"n\":\u{A0}1}", "no-break space"),
        (model, "{\"n\": 1,}", "no comma after the last"),
        (model, "{\"n\": 1 // one\n}", "no comments"),
        ("{\"n\": 1}", model, "the model comes first: `d.json m.bup`"),
        ("PK\u{3}\u{4}\u{14}\0\0\0", "{}", "not text"),
    ] {
        let run = run(&[("m.bup", model), ("d.json", data)], &["solve", "m.bup", "d.json"]);
        assert!(run.status == 1 && run.stderr.contains(says), "{says}: {run:#?}");
    }
    let folder = support::folder(&[]);
    std::fs::write(
        folder.path().join("m.bup"),
        ["viewpoint: // é é\n// ".as_bytes(), &[0xE9], b"\nconstraints:"].concat(),
    )
    .unwrap();
    assert!(run_in(folder.path(), &["check", "m.bup"]).stderr.contains("line 2 has bytes that are not UTF-8"));
}

#[test]
fn shells_get_completions_and_people_get_a_version() {
    for shell in ["bash", "zsh", "fish", "powershell"] {
        assert!(run(&[], &["completions", shell]).stdout.contains("solver-command"), "{shell}");
    }
    assert_eq!(run(&[], &["--version"]).stdout, concat!("gos ", env!("CARGO_PKG_VERSION"), "\n"));
}
