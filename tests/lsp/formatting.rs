//! `textDocument/formatting`.

use serde_json::{Value, json};

use crate::client::{Client, editor, position};

fn edits(text: &str) -> Value {
    let mut client = Client::start(&[], editor());
    assert_eq!(client.capabilities["documentFormattingProvider"], true);
    client.open("m.bup", text);
    client.about("formatting", "m.bup", json!({"options": {"tabSize": 2, "insertSpaces": false}}))
}

#[test]
fn only_the_gaps_that_change_are_edited() {
    for ending in ["\n", "\r\n", "\r"] {
        let edit = |from, to, text: &str| json!({"range": {"start": position(2, from), "end": position(2, to)}, "newText": text});
        assert_eq!(
            edits(&"viewpoint:\n    var a;\nconstraints: /* 😀 */ a|  a;\n".replace('\n', ending)),
            json!([edit(21, 22, &format!("{ending}    ")), edit(23, 23, " "), edit(24, 26, " ")])
        );
    }
}

#[test]
fn a_tidy_file_and_a_broken_one_get_no_edits() {
    assert_eq!(edits("viewpoint:\nconstraints:\n"), json!([]));
    assert_eq!(edits("viewpoint:var a constraints:"), Value::Null);
}
