//! Telling the client how a search stands, and of each better solution, while it goes on.

use std::sync::Arc;
use std::time::{Duration, Instant};

use gos_ide::results;
use gos_solve::{Improvement, Job, Progress};
use lsp_types::Url;
use serde_json::json;
use tokio::sync::watch;

use super::notifications::{Advance, Improved};
use crate::server::state::Server;
use crate::server::threads::work;

/// Of the solutions that come faster than this, only the latest is sent.
const PAUSE: Duration = Duration::from_millis(100);
/// A solution that takes long to draw is followed by a pause this many times as long, which leaves room for typing.
const REST: u32 = 9;
const TICK: Duration = Duration::from_millis(250);

pub(super) type Feed = watch::Sender<Option<(Job, Improvement)>>;

/// Sends the progress and what is put in the feed, until that is dropped. The result itself then follows.
pub(super) fn relay(server: &Server, uri: Url, started: Instant, progress: Arc<Progress>) -> Feed {
    let (feed, latest): (Feed, _) = watch::channel(None);
    let relay = Relay { server: server.clone(), uri, started, progress, latest };
    tokio::spawn(relay.clone().tick());
    tokio::spawn(relay.solutions());
    feed
}

#[derive(Clone)]
struct Relay {
    server: Server,
    uri: Url,
    started: Instant,
    progress: Arc<Progress>,
    latest: watch::Receiver<Option<(Job, Improvement)>>,
}

impl Relay {
    async fn tick(self) -> Option<()> {
        loop {
            tokio::time::sleep(TICK).await;
            self.latest.has_changed().ok()?;
            let mut advance = self.progress.json();
            (advance["uri"], advance["seconds"]) = (json!(self.uri), json!(self.started.elapsed().as_secs_f64()));
            self.server.client.notify::<Advance>(advance);
        }
    }

    async fn solutions(mut self) -> Option<()> {
        loop {
            self.latest.changed().await.ok()?;
            let (job, improvement) = self.latest.borrow_and_update().clone()?;
            let (began, objective) = (Instant::now(), self.progress.json()["objective"].take());
            let mut improved = work(move || results::improved(&job, &improvement)).await.ok()?;
            self.latest.has_changed().ok()?;
            (improved["uri"], improved["objective"]) = (json!(self.uri), objective);
            improved["seconds"] = self.started.elapsed().as_secs_f64().into();
            self.server.client.notify::<Improved>(improved);
            tokio::time::sleep(PAUSE.max(began.elapsed() * REST)).await;
        }
    }
}
