//! Telling the client of each better solution while the search goes on.

use std::time::{Duration, Instant};

use gos_solve::{Improvement, Job, Report};
use lsp_types::Url;
use serde_json::json;
use tokio::sync::watch;

use super::notifications::Improved;
use crate::server::state::Server;
use crate::server::threads::work;

/// Of the solutions that come faster than this, only the latest is sent.
const PAUSE: Duration = Duration::from_millis(100);

pub(super) type Feed = watch::Sender<Option<(Job, Improvement)>>;

/// Sends what is put in the feed, until that is dropped. The result itself then follows.
pub(super) fn relay(server: &Server, uri: Url, started: Instant) -> Feed {
    let server = server.clone();
    let (feed, mut latest): (Feed, _) = watch::channel(None);
    tokio::spawn(async move {
        while latest.changed().await.is_ok() {
            let (job, improvement) = latest.borrow_and_update().clone()?;
            let (cost, bound) = (improvement.cost, improvement.bound);
            let describe = move || {
                let solution = job.solution(&improvement)?;
                Some(job.json(&Report::default(), &[solution])["solutions"][0].take())
            };
            let solution = work(describe).await.ok()?;
            latest.has_changed().ok()?;
            let seconds = started.elapsed().as_secs_f64();
            server.client.notify::<Improved>(
                json!({"uri": uri, "cost": cost, "bound": bound, "solution": solution, "seconds": seconds}),
            );
            tokio::time::sleep(PAUSE).await;
        }
        Some(())
    });
    feed
}
