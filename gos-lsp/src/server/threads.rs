//! Where slow work runs, so that the thread that reads messages never waits for it.

use std::io;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::mpsc;

use tokio::sync::oneshot;
use tower_lsp::jsonrpc::{Error, Result};

type Task = Box<dyn FnOnce() + Send>;

/// Runs `task` on a thread of the pool.
pub(super) async fn work<T: Send + 'static>(task: impl FnOnce() -> T + Send + 'static) -> Result<T> {
    tokio::task::spawn_blocking(task).await.map_err(|_| Error::internal_error())
}

/// For work that may never end. In the pool, enough of it would leave no thread to read the message that stops it.
pub(super) async fn work_apart<T: Send + 'static>(task: impl FnOnce() -> T + Send + 'static) -> Result<T> {
    let (result, finished) = oneshot::channel();
    spawn(move || drop(result.send(task()))).map_err(|_| Error::internal_error())?;
    finished.await.map_err(|_| Error::internal_error())
}

fn spawn(task: impl FnOnce() + Send + 'static) -> io::Result<()> {
    std::thread::Builder::new().stack_size(gos_sema::STACK_SIZE).spawn(task).map(drop)
}

/// One thread that runs tasks in order. What they allocate is reused by the next, where each thread of a pool would
/// keep memory of its own.
pub(super) struct Queue(mpsc::Sender<Task>);

impl Queue {
    pub(super) fn new() -> io::Result<Self> {
        let (queue, tasks) = mpsc::channel::<Task>();
        // A panic's message has gone to stderr.
        spawn(move || tasks.into_iter().for_each(|task| drop(catch_unwind(AssertUnwindSafe(task)))))?;
        Ok(Self(queue))
    }

    /// The result can be awaited or ignored. It is an error if the task panicked.
    pub(super) fn push<T: Send + 'static>(&self, task: impl FnOnce() -> T + Send + 'static) -> oneshot::Receiver<T> {
        let (result, finished) = oneshot::channel();
        // The thread lasts as long as the queue.
        let _ = self.0.send(Box::new(move || drop(result.send(task()))));
        finished
    }
}
