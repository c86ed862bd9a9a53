//! What the constraints leave of a domain, in hints and on hover.

use serde_json::{Value, json};

use crate::client::{Client, plugin, position};

fn grounded(model: &str) -> Client {
    let mut client = Client::start(&[], plugin());
    client.open("m.bup", model);
    client.expect("gos/data", |_| true);
    client
}

/// The labels on the first line.
fn hints(client: &mut Client) -> Vec<Value> {
    let hints = client.about("inlayHint", "m.bup", json!({"range": {"start": position(0, 0), "end": position(1, 0)}}));
    hints.as_array().unwrap().iter().map(|hint| hint["label"].clone()).collect()
}

#[test]
fn a_narrowed_domain_is_shown_and_follows_an_edit() {
    let mut client = grounded("viewpoint: var int x in 0..9; var int y in 0..9;\nconstraints: x + y == 15;");
    assert_eq!(hints(&mut client), ["6..9", "6..9"]);
    let hover = client.hover("m.bup", 1, 13);
    assert!(hover.ends_with("Narrowed by the constraints:\n\n```bup\nx in 6..9\n```"), "{hover}");

    // With 9 every value is left, and with 19 none.
    for (version, end, total) in [(1, 24, "9"), (2, 23, "19")] {
        client.edit("m.bup", version, (1, 22), (1, end), total);
        client.expect("gos/data", |_| true);
        assert!(hints(&mut client).is_empty(), "{total}");
        assert!(!client.hover("m.bup", 1, 13).contains("Narrowed"), "{total}");
    }
}

#[test]
fn hover_lists_the_elements_that_are_narrowed() {
    let mut client = grounded("viewpoint: var int v[3] in 0..9;\nconstraints: v[0] < v[2];");
    assert_eq!(hints(&mut client), ["2 of 3 narrowed"]);
    let hover = client.hover("m.bup", 1, 13);
    assert!(hover.ends_with("```bup\nv[0] in 0..8\nv[2] in 1..9\n```"), "{hover}");
}
