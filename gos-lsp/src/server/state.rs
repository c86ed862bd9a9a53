//! What the server remembers, and how an edit changes it.

use std::collections::{BTreeMap, HashMap};
use std::path::PathBuf;
use std::sync::{Arc, Mutex, MutexGuard, OnceLock, PoisonError};

use futures_util::future::BoxFuture;
use serde_json::Value;
use tokio::sync::mpsc;
use tower_lsp::Client;
use tower_lsp::jsonrpc::{Error, ErrorCode};
use tower_lsp::lsp_types::notification::Notification;
use tower_lsp::lsp_types::{MessageType, TextDocumentItem, Url};

use super::diagnostics::Board;
use super::document::Document;
use super::files::{Files, Key, path_of};
use super::results::Stale;
use super::revision::Revision;
use super::settings::{Abilities, Settings};
use super::solving::Running;
use super::threads::Queue;

#[derive(Clone)]
pub(super) struct Server(Arc<Shared>);

pub(super) struct Shared {
    pub(super) client: Client,
    pub(super) abilities: OnceLock<Abilities>,
    /// One check at a time, so that a burst of edits skips all but the last.
    pub(super) checks: Queue,
    state: Mutex<State>,
    outbox: mpsc::UnboundedSender<BoxFuture<'static, ()>>,
}

#[derive(Default)]
pub(super) struct State {
    pub(super) files: Files,
    /// One for each open BUP file.
    pub(super) revisions: BTreeMap<Key, Arc<Revision>>,
    pub(super) picked: HashMap<Key, PathBuf>,
    pub(super) roots: Vec<PathBuf>,
    pub(super) settings: Settings,
    pub(super) board: Board,
    pub(super) running: HashMap<Key, Running>,
    pub(super) is_shut_down: bool,
}

impl std::ops::Deref for Server {
    type Target = Shared;

    fn deref(&self) -> &Shared {
        &self.0
    }
}

/// A panic in one request must not make the state unusable for the others.
pub(super) fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// LSP's `RequestFailed`.
pub(super) fn failure(why: String) -> Error {
    Error { code: ErrorCode::ServerError(-32803), message: why.into(), data: None }
}

impl Server {
    pub(super) fn new(client: Client, checks: Queue) -> Self {
        let (outbox, mut queue) = mpsc::unbounded_channel::<BoxFuture<'static, ()>>();
        tokio::spawn(async move {
            while let Some(sending) = queue.recv().await {
                sending.await;
            }
        });
        let (abilities, state) = Default::default();
        Self(Arc::new(Shared { client, abilities, checks, state, outbox }))
    }

    pub(super) fn state(&self) -> MutexGuard<'_, State> {
        lock(&self.state)
    }

    pub(super) fn abilities(&self) -> &Abilities {
        self.abilities.get_or_init(Abilities::default)
    }

    /// Notifications leave in the order of these calls.
    pub(super) fn notify<N: Notification<Params: Send> + 'static>(&self, params: N::Params) {
        let client = self.client.clone();
        // It fails only once the server is closing.
        let _ = self.outbox.send(Box::pin(async move { client.send_notification::<N>(params).await }));
    }

    pub(super) fn tell(&self, typ: MessageType, message: impl Into<String>) {
        use tower_lsp::lsp_types::{ShowMessageParams, notification::ShowMessage};
        self.notify::<ShowMessage>(ShowMessageParams { typ, message: message.into() });
    }

    pub(super) fn revision(&self, uri: &Url) -> Option<Arc<Revision>> {
        self.state().revisions.get(&Key::of(uri)).cloned()
    }

    pub(super) fn open(&self, item: TextDocumentItem) {
        let (key, path) = (Key::of(&item.uri), path_of(&item.uri));
        let document =
            Document::new(item.uri, path, &item.language_id, item.version, &item.text, self.abilities().unit());
        self.change(&key, |open| drop(open.insert(key.clone(), document)));
    }

    /// Changes the open documents, and rechecks what depends on the one at `key`.
    pub(super) fn change(&self, key: &Key, change: impl FnOnce(&mut HashMap<Key, Document>)) {
        let mut state = self.state();
        let text = |state: &State| state.files.open.get(key).map(|document| document.source.clone());
        let before = text(&state);
        change(Arc::make_mut(&mut state.files.open));
        // Opening or closing a saved file, as following a link does, leaves the other models' results standing.
        let is_same = match (before, text(&state)) {
            (Some(only), None) | (None, Some(only)) => state.files.has_cached(key, only.text()),
            _ => false,
        };
        let is_bup = state.files.open.get(key).is_some_and(|document| document.is_bup);
        if !is_bup && let Some(closed) = state.revisions.remove(key) {
            closed.budget.cancel();
            state.running.remove(key);
            self.withdraw(&mut state, key);
        }
        let dependents =
            state.revisions.values().filter(|revision| !is_same && revision.key != *key && revision.depends_on(key));
        let stale: Vec<_> =
            dependents.map(|revision| revision.key.clone()).chain(is_bup.then(|| key.clone())).collect();
        stale.into_iter().for_each(|key| self.recheck(&mut state, key));
    }

    pub(super) fn changed_on_disk(&self, keys: &[Key]) {
        let mut state = self.state();
        state.files.prune(|key| !keys.contains(key));
        let closed: Vec<_> = keys.iter().filter(|key| !state.files.open.contains_key(key)).collect();
        let stale =
            state.revisions.values().filter(|revision| closed.iter().any(|key| revision.files.was_asked_for(key)));
        let stale: Vec<_> = stale.map(|revision| revision.key.clone()).collect();
        stale.into_iter().for_each(|key| self.recheck(&mut state, key));
    }

    /// Starts a new revision of an open BUP file.
    pub(super) fn recheck(&self, state: &mut State, key: Key) {
        let usable = state.revisions.get(&key).and_then(|old| {
            old.budget.cancel();
            let known = lock(&old.known);
            if known.solved.is_some() && self.abilities().shows_results() {
                self.notify::<Stale>(serde_json::json!({"uri": old.uri}));
            }
            known.usable.clone()
        });
        let Document { uri, source, .. } = state.files.open[&key].clone();
        let revision =
            Arc::new(Revision::new(key.clone(), uri, source, state.files.fresh(), state.picked.get(&key).cloned()));
        lock(&revision.known).usable = usable;
        let replaced = state.revisions.insert(key, revision.clone());
        tokio::spawn(self.clone().follow(revision, replaced));
    }

    pub(super) fn configure(&self, value: &Value) {
        let settings = match Settings::read(value) {
            Ok(settings) => settings,
            Err(why) => return self.tell(MessageType::WARNING, format!("GOS keeps its earlier settings. {why}")),
        };
        let mut state = self.state();
        if std::mem::replace(&mut state.settings, settings) != state.settings {
            Vec::from_iter(state.revisions.keys().cloned()).into_iter().for_each(|key| self.recheck(&mut state, key));
        }
    }

    /// Stops all work and removes the temporary files. Returns whether the client asked for a shutdown.
    pub(super) fn close(&self) -> bool {
        let mut state = self.state();
        state.revisions.values().for_each(|revision| revision.budget.cancel());
        state.running.clear();
        state.files.scratch.remove();
        state.is_shut_down
    }
}
