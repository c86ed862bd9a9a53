//! Where settings come from.

use serde_json::{Value, json};

use crate::client::{Client, editor, position};

/// A server whose `initializationOptions` turn the hints off.
fn start(capabilities: Value) -> Client {
    let mut client = Client::spawn(&[], &[]);
    client.initialize(json!({"capabilities": capabilities, "initializationOptions": {"inlayHints": false}}));
    client.open("m.bup", "viewpoint: var a; constraints: a;");
    client.expect("gos/data", |_| true);
    client
}

fn has_hints(client: &mut Client) -> bool {
    client.about("inlayHint", "m.bup", json!({"range": {"start": position(0, 0), "end": position(1, 0)}})) != json!([])
}

fn configure(client: &mut Client, settings: Value) {
    client.notify("workspace/didChangeConfiguration", json!({"settings": settings}));
}

#[test]
fn the_configuration_overrides_only_the_settings_that_it_names() {
    let mut client = start(json!({"experimental": {"gosResults": true}}));
    let silent = [json!({}), json!([]), Value::Null, json!({"gos": null}), json!({"python": {"lint": true}})];
    let others = [json!({"gos": {}}), json!({"gos": {"solveTimeout": 9}}), json!({"gos": {"inlayHints": null}})];
    for settings in silent.iter().chain(&others) {
        configure(&mut client, settings.clone());
        assert!(!has_hints(&mut client), "{settings}");
    }
    configure(&mut client, json!({"gos": {"inlayHints": true}}));
    for settings in silent {
        configure(&mut client, settings.clone());
        assert!(has_hints(&mut client), "{settings}");
    }
    configure(&mut client, json!({"gos": {}}));
    assert!(!has_hints(&mut client));
}

#[test]
fn an_empty_notification_fetches_the_configuration_which_overrides_no_more() {
    let mut client = start(json!({"experimental": {"gosResults": true}, "workspace": {"configuration": true}}));
    client.settings = json!({"solveOnType": true, "solveOnTypeTimeout": 100});
    configure(&mut client, json!({}));
    client.expect("gos/result", |result| result["live"] == true);
    assert!(!has_hints(&mut client));
}

#[test]
fn threads_are_a_number_or_auto() {
    let mut client = Client::start(&[], editor());
    client.open("m.bup", "viewpoint: var int v[4] in 1..9; constraints: all_different(v); minimize sum(v);");
    for threads in [json!(2), json!("2"), json!("auto")] {
        configure(&mut client, json!({"gos": {"threads": threads}}));
        assert_eq!(client.command("gos.solve", "m.bup")["solutions"][0]["cost"], 10, "{threads}");
    }
    for threads in [json!(0), json!(1.5), json!("many"), json!(true)] {
        configure(&mut client, json!({"gos": {"threads": threads}}));
        let shown = client.expect("window/showMessage", |_| true);
        assert!(shown["message"].as_str().unwrap().contains("`gos.threads`: expected `auto`, or a number"), "{shown}");
    }
}

#[test]
fn a_wrong_setting_is_named() {
    let mut client = Client::start(&[], editor());
    for settings in [json!({"groundDelay": "soon"}), json!({"groundDelay": -1})] {
        client.notify("workspace/didChangeConfiguration", json!({"settings": {"gos": settings}}));
        assert!(
            client.expect("window/showMessage", |_| true)["message"].as_str().unwrap().contains("`gos.groundDelay`")
        );
    }
}
