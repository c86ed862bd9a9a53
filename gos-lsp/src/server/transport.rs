//! Starting and ending, and what `tower-lsp` leaves to its users.

use std::io;
use std::panic::AssertUnwindSafe;
use std::sync::Arc;
use std::task::{Context, Poll};
use std::time::Duration;

use futures_util::FutureExt;
use futures_util::future::BoxFuture;
use tokio::sync::Notify;
use tower_lsp::jsonrpc::{Error, Request, Response};
use tower_lsp::{ExitedError, LspService};
use tower_service::Service;

use super::state::Server;
use super::threads::Queue;

/// With the default of 4, a few solves would hold up every edit.
const CONCURRENT_MESSAGES: usize = 4096;
const WORKER_THREADS: usize = 12;
/// How long the last answers may take to get out.
const FAREWELL: Duration = Duration::from_millis(200);

/// Serves one client on stdin and stdout. Returns whether it asked for a shutdown before it left.
pub fn serve() -> io::Result<bool> {
    let runtime = tokio::runtime::Builder::new_current_thread()
        .enable_time()
        .thread_stack_size(gos_sema::STACK_SIZE)
        .max_blocking_threads(WORKER_THREADS)
        .build()?;
    let checks = Queue::new()?;
    let is_clean = runtime.block_on(async {
        let (service, socket) = LspService::build(|client| Server::new(client, checks))
            .custom_method("window/workDoneProgress/cancel", Server::cancel_progress)
            .finish();
        let (server, ended) = (service.inner().clone(), Arc::new(Notify::new()));
        // `tower-lsp` goes on after `exit` until its input ends, and after that until every request is answered.
        let (input, mut feed) = tokio::io::duplex(1 << 16);
        let pump = async {
            let mut stdin = tokio::io::stdin();
            tokio::select! {
                _ = tokio::io::copy(&mut stdin, &mut feed) => {}
                () = ended.notified() => {}
            }
            drop(feed);
            tokio::time::sleep(FAREWELL).await;
        };
        let transport =
            tower_lsp::Server::new(input, tokio::io::stdout(), socket).concurrency_level(CONCURRENT_MESSAGES);
        tokio::select! {
            () = transport.serve(Guarded { service, ended: ended.clone() }) => {}
            () = pump => {}
        }
        server.close()
    });
    runtime.shutdown_background();
    Ok(is_clean)
}

struct Guarded {
    service: LspService<Server>,
    ended: Arc<Notify>,
}

impl Service<Request> for Guarded {
    type Response = Option<Response>;
    type Error = ExitedError;
    type Future = BoxFuture<'static, Result<Option<Response>, ExitedError>>;

    fn poll_ready(&mut self, context: &mut Context<'_>) -> Poll<Result<(), ExitedError>> {
        self.service.poll_ready(context)
    }

    fn call(&mut self, mut request: Request) -> Self::Future {
        let id = request.id().cloned();
        match (request.method(), &id) {
            // Some clients send `"params": null`, which `tower-lsp` rejects.
            ("shutdown", Some(id)) => request = Request::build("shutdown").id(id.clone()).finish(),
            ("exit", _) => self.ended.notify_one(),
            _ => {}
        }
        // The panic's own message has gone to stderr.
        let answer = AssertUnwindSafe(self.service.call(request)).catch_unwind();
        answer
            .map(|answer| answer.unwrap_or_else(|_| Ok(id.map(|id| Response::from_error(id, Error::internal_error())))))
            .boxed()
    }
}

#[cfg(test)]
mod tests {
    use serde_json::{Value, json};

    use super::*;

    async fn fail(_: &Server) -> tower_lsp::jsonrpc::Result<()> {
        panic!("on purpose")
    }

    async fn fail_on_a_worker(_: &Server) -> tower_lsp::jsonrpc::Result<()> {
        super::super::threads::work(|| panic!("on purpose")).await
    }

    async fn fail_apart(_: &Server) -> tower_lsp::jsonrpc::Result<()> {
        super::super::threads::work_apart(|| panic!("on purpose")).await
    }

    #[tokio::test]
    async fn a_panic_in_one_check_leaves_the_next_to_run() {
        let checks = Queue::new().unwrap();
        assert!(checks.push(|| panic!("on purpose")).await.is_err());
        assert_eq!(checks.push(|| 1).await, Ok(1));
    }

    #[tokio::test]
    async fn a_panic_fails_one_request_and_no_more() {
        let (service, _socket) = LspService::build(|client| Server::new(client, Queue::new().unwrap()))
            .custom_method("a", fail)
            .custom_method("b", fail_on_a_worker)
            .custom_method("c", fail_apart)
            .finish();
        let mut guarded = Guarded { service, ended: Arc::default() };
        let mut codes = Vec::new();
        for (id, method) in (0..).zip(["initialize", "a", "b", "c", "shutdown"]) {
            let request = Request::build(method).id(id);
            let request = if id == 0 { request.params(json!({"capabilities": {}})) } else { request };
            let response = guarded.call(request.finish()).await.unwrap();
            codes.push(serde_json::to_value(response).unwrap()["error"]["code"].clone());
        }
        assert_eq!(codes, [Value::Null, json!(-32603), json!(-32603), json!(-32603), Value::Null]);
    }
}
