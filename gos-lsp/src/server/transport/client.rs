//! Sending to the client. Messages leave in the order of the calls, and no call waits for the client to read.

use std::collections::HashMap;
use std::io::{self, Write};
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Arc, Mutex, mpsc};
use std::time::Duration;

use lsp_types::notification::{LogMessage, Notification, ShowMessage};
use lsp_types::request::Request;
use lsp_types::{LogMessageParams, MessageType, ShowMessageParams};
use serde_json::{Value, json};
use tokio::sync::oneshot;

use super::framing;
use super::message::Result;
use super::spellings::Spellings;
use crate::server::threads::lock;

#[derive(Clone)]
pub(crate) struct Client {
    outbox: mpsc::Sender<Outgoing>,
    next_id: Arc<AtomicU64>,
    awaited: Arc<Mutex<HashMap<u64, oneshot::Sender<Result<Value>>>>>,
}

enum Outgoing {
    Message(Value),
    Spelling(String),
    /// The sender is dropped once all before it is written.
    End(mpsc::Sender<()>),
}

/// The thread that writes.
pub(crate) struct Output(mpsc::Sender<Outgoing>);

pub(crate) fn connect(mut stream: impl Write + Send + 'static) -> io::Result<(Client, Output)> {
    let (outbox, queue) = mpsc::channel();
    std::thread::Builder::new().stack_size(gos_sema::STACK_SIZE).spawn(move || -> io::Result<()> {
        let mut spellings = Spellings::default();
        for outgoing in queue {
            match outgoing {
                Outgoing::Message(mut message) => {
                    spellings.restore(&mut message);
                    framing::write(&mut stream, &message)?;
                }
                Outgoing::Spelling(uri) => spellings.learn(uri),
                Outgoing::End(_written) => break,
            }
        }
        Ok(())
    })?;
    Ok((Client { outbox: outbox.clone(), next_id: Arc::default(), awaited: Arc::default() }, Output(outbox)))
}

impl Output {
    /// Waits for the last messages to be written, but not for a client that has stopped reading.
    pub(crate) fn finish(self, patience: Duration) {
        let (written, wait) = mpsc::channel();
        if self.0.send(Outgoing::End(written)).is_ok() {
            let _ = wait.recv_timeout(patience);
        }
    }
}

impl Client {
    pub(crate) fn notify<N: Notification>(&self, params: N::Params) {
        self.call(json!({"jsonrpc": "2.0", "method": N::METHOD}), json!(params));
    }

    /// Shows a message to the user.
    pub(crate) fn tell(&self, typ: MessageType, message: impl Into<String>) {
        self.notify::<ShowMessage>(ShowMessageParams { typ, message: message.into() });
    }

    pub(crate) fn log(&self, message: String) {
        self.notify::<LogMessage>(LogMessageParams { typ: MessageType::WARNING, message });
    }

    /// Sends a request at once. The result is nothing if the client fails it.
    pub(crate) fn ask<R: Request>(&self, params: R::Params) -> impl Future<Output = Option<R::Result>> + use<R> {
        let (id, (sender, answer)) = (self.next_id.fetch_add(1, Ordering::Relaxed), oneshot::channel());
        lock(&self.awaited).insert(id, sender);
        self.call(json!({"jsonrpc": "2.0", "id": id, "method": R::METHOD}), json!(params));
        async { serde_json::from_value(answer.await.ok()?.ok()?).ok() }
    }

    /// Sends a request whose answer does not matter.
    pub(crate) fn demand<R: Request>(&self, params: R::Params) {
        let id = self.next_id.fetch_add(1, Ordering::Relaxed);
        self.call(json!({"jsonrpc": "2.0", "id": id, "method": R::METHOD}), json!(params));
    }

    /// Takes the client's answer to one of our requests.
    pub(crate) fn receive(&self, id: &Value, result: Result<Value>) {
        if let Some(asker) = id.as_u64().and_then(|id| lock(&self.awaited).remove(&id)) {
            // The asker may have lost interest.
            let _ = asker.send(result);
        }
    }

    pub(crate) fn respond(&self, id: Value, result: Result<Value>) {
        let mut message = json!({"jsonrpc": "2.0", "id": id});
        match result {
            Ok(result) => message["result"] = result,
            Err(error) => message["error"] = json!(error),
        }
        self.send(Outgoing::Message(message));
    }

    /// From now on, this URI is sent just as it is written here.
    pub(crate) fn keep_spelling(&self, uri: String) {
        self.send(Outgoing::Spelling(uri));
    }

    fn call(&self, mut message: Value, params: Value) {
        // JSON-RPC allows an object, an array or no params, but not null.
        if !params.is_null() {
            message["params"] = params;
        }
        self.send(Outgoing::Message(message));
    }

    fn send(&self, outgoing: Outgoing) {
        // It fails only once the session is ending.
        let _ = self.outbox.send(outgoing);
    }
}
