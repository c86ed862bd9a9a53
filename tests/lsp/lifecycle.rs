//! Starting and ending.

use serde_json::{Value, json};

use crate::client::{Client, editor};
use crate::solving::ENDLESS;

#[test]
fn values_from_a_later_protocol_do_not_fail_initialize() {
    let mut client = Client::spawn(&[], &[]);
    let capabilities = json!({
        "workspace": {"workspaceEdit": {"resourceOperations": ["copy"], "failureHandling": "retry"}},
        "textDocument": {"foldingRange": {"foldingRangeKind": {"valueSet": ["section"]}}},
        "general": {"positionEncodings": ["utf-7", "utf-8"]},
    });
    client.initialize(json!({"capabilities": capabilities, "trace": "compact", "rootUri": "", "processId": -1}));
    assert_eq!(client.capabilities["positionEncoding"], "utf-8");
}

#[test]
fn requests_are_refused_before_initialize_and_after_shutdown() {
    let mut client = Client::spawn(&[], &[]);
    let code = |client: &mut Client, method| {
        let id = client.ask(method, json!({"query": "", "capabilities": {}}));
        client.response(id)["error"]["code"].as_i64()
    };
    assert_eq!(code(&mut client, "workspace/symbol"), Some(-32002));
    assert_eq!(code(&mut client, "initialize"), None);
    assert_eq!(code(&mut client, "initialize"), Some(-32600));
    assert_eq!(code(&mut client, "workspace/symbol"), None);
    assert_eq!(code(&mut client, "shutdown"), None);
    assert_eq!(code(&mut client, "workspace/symbol"), Some(-32600));
}

#[test]
fn the_exit_status_says_whether_there_was_a_shutdown_and_no_solve_delays_it() {
    for (shuts_down, exits, status) in [(true, true, 0), (false, true, 1), (false, false, 1)] {
        let mut client = Client::start(&[], editor());
        client.open("m.bup", ENDLESS);
        client.ask(
            "workspace/executeCommand",
            json!({"command": "gos.solve", "arguments": [{"uri": client.uri("m.bup")}]}),
        );
        client.expect("$/progress", |_| true);
        if shuts_down {
            assert_eq!(client.request("shutdown", Value::Null), Value::Null);
        }
        if exits {
            client.send(json!({"method": "exit"}))
        } else {
            client.hang_up()
        }
        assert_eq!(client.child.wait().unwrap().code(), Some(status));
    }
}

#[cfg(unix)]
mod processes {
    use std::path::PathBuf;
    use std::process::{Command, Stdio};

    use rustix::process::{Pid, Signal, kill_process};

    use super::*;
    use crate::client::path_of;
    use crate::support::wait_until;

    /// Starts a long solve, and returns the server's temporary folder.
    fn keep_busy(client: &mut Client) -> PathBuf {
        client.open("m.bup", ENDLESS);
        let folder = path_of(&client.command("gos.doc", "m.bup")["uri"]).ancestors().nth(2).unwrap().to_owned();
        let arguments = json!([{"uri": client.uri("m.bup"), "wait": false}]);
        client.request("workspace/executeCommand", json!({"command": "gos.solve", "arguments": arguments}));
        assert!(folder.is_dir());
        folder
    }

    fn wait_for_the_end(client: &mut Client) {
        wait_until("the server ends", || client.child.try_wait().unwrap().is_some());
        assert_eq!(client.child.wait().unwrap().code(), Some(1));
    }

    #[test]
    fn a_signal_to_end_removes_the_temporary_folder() {
        for signal in [Signal::TERM, Signal::INT, Signal::HUP] {
            let mut client = Client::start(&[], editor());
            let folder = keep_busy(&mut client);
            kill_process(Pid::from_child(&client.child), signal).unwrap();
            wait_for_the_end(&mut client);
            assert!(!folder.exists());
        }
    }

    #[test]
    fn the_server_ends_with_the_process_of_its_client() {
        for is_flag in [true, false] {
            let mut editor = Command::new("cat").stdin(Stdio::piped()).spawn().unwrap();
            let flag = format!("--clientProcessId={}", editor.id());
            let mut client = Client::spawn(&[], &[if is_flag { &flag } else { "--stdio" }]);
            client.initialize(json!({"capabilities": {}, "processId": (!is_flag).then(|| editor.id())}));
            let folder = keep_busy(&mut client);
            // Waiting closes its input, which ends it.
            editor.wait().unwrap();
            wait_for_the_end(&mut client);
            assert!(!folder.exists());
        }
    }

    #[test]
    fn a_client_outside_the_servers_container_is_not_taken_for_gone() {
        let mut client = Client::spawn(&[], &[]);
        client.initialize(json!({"capabilities": {}, "processId": i32::MAX}));
        client.open("m.bup", "viewpoint: var x[1]; constraints: forall(i in 0..1) { x[i]; };");
        client.diagnostics("m.bup", &["index"]);
    }
}
