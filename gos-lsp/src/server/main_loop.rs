//! The life of a session, from `initialize` to its end, and the requests that are under way.

use std::collections::HashMap;
use std::io;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::task::{Context, Poll, Waker};
use std::time::Duration;

use serde_json::Value;
use tokio::sync::mpsc::{UnboundedReceiver, UnboundedSender, unbounded_channel};
use tokio::task::{self, AbortHandle, JoinError, JoinSet};

use super::handlers::{self, Answer, lifecycle};
use super::state::Server;
use super::threads::Queue;
use super::transport::{self, Client, Error, Message, Result};

const WORKER_THREADS: usize = 12;
/// How long the last answers may take to get out.
const FAREWELL: Duration = Duration::from_millis(200);
const PROCESS_POLL: Duration = Duration::from_secs(1);

/// Serves one client on stdin and stdout. Returns whether it asked for a shutdown before it left.
pub fn serve() -> io::Result<bool> {
    Session::default().serve(None)
}

/// [`serve`], with more ways to end. Unstable: it is public only for the `gos` binary.
#[doc(hidden)]
pub struct Session {
    sender: UnboundedSender<Event>,
    events: UnboundedReceiver<Event>,
}

enum Event {
    Received(Message),
    End,
}

impl Default for Session {
    fn default() -> Self {
        let (sender, events) = unbounded_channel();
        Self { sender, events }
    }
}

impl Session {
    /// A function that ends the session in good order, from any thread.
    pub fn stopper(&self) -> impl Fn() + Send + use<> {
        let sender = self.sender.clone();
        move || {
            // It fails only if the session has ended already.
            let _ = sender.send(Event::End);
        }
    }

    /// Also ends when `client_process` does.
    pub fn serve(self, client_process: Option<u32>) -> io::Result<bool> {
        let runtime = tokio::runtime::Builder::new_current_thread()
            .enable_time()
            .thread_stack_size(gos_sema::STACK_SIZE)
            .max_blocking_threads(WORKER_THREADS)
            .build()?;
        let (client, output) = transport::connect(io::stdout())?;
        let (sender, stop) = (self.sender.clone(), self.stopper());
        std::thread::Builder::new().spawn(move || {
            let mut input = io::stdin().lock();
            while let Ok(Some(message)) = transport::read(&mut input) {
                if sender.send(Event::Received(message)).is_err() {
                    break;
                }
            }
            stop();
        })?;
        let mut main_loop = MainLoop::new(self, client, Queue::new()?);
        let is_clean = runtime.block_on(async {
            main_loop.watch(client_process);
            main_loop.run().await
        });
        output.finish(FAREWELL);
        runtime.shutdown_background();
        Ok(is_clean)
    }
}

struct MainLoop {
    session: Session,
    client: Client,
    checks: Queue,
    /// There is none before `initialize`.
    server: Option<Server>,
    is_shut_down: bool,
    answers: JoinSet<Result<Value>>,
    /// The request that each of `answers` is for.
    requests: HashMap<task::Id, (Value, AbortHandle)>,
}

impl MainLoop {
    fn new(session: Session, client: Client, checks: Queue) -> Self {
        let (answers, requests) = Default::default();
        Self { session, client, checks, server: None, is_shut_down: false, answers, requests }
    }

    async fn run(&mut self) -> bool {
        loop {
            tokio::select! {
                Some(ended) = self.answers.join_next_with_id() => self.finish(ended),
                event = self.session.events.recv() => match event {
                    Some(Event::Received(Message::Notification { method, .. })) if method == "exit" => break,
                    Some(Event::Received(message)) => self.receive(message),
                    Some(Event::End) | None => break,
                },
            }
        }
        let deadline = tokio::time::Instant::now() + FAREWELL;
        while let Ok(Some(ended)) = tokio::time::timeout_at(deadline, self.answers.join_next_with_id()).await {
            self.finish(ended);
        }
        if let Some(server) = &self.server {
            lifecycle::close(server);
        }
        self.is_shut_down
    }

    fn receive(&mut self, message: Message) {
        match message {
            Message::Request { id, method, params } => self.request(id, &method, params),
            Message::Notification { method, params } => self.notification(&method, params),
            Message::Response { id, result } => self.client.receive(&id, result),
            Message::Malformed { id, error } => self.client.respond(id, Err(error)),
        }
    }

    fn request(&mut self, id: Value, method: &str, params: Value) {
        let result = match (self.server.clone(), method) {
            _ if self.is_shut_down => Err(Error::invalid_request("the server has been shut down")),
            (None, "initialize") => {
                self.watch(params["processId"].as_u64().and_then(|process| process.try_into().ok()));
                let (server, result) = lifecycle::initialize(self.client.clone(), self.checks.clone(), &params);
                self.server = Some(server);
                Ok(result)
            }
            (None, _) => Err(Error::not_initialized()),
            (Some(_), "initialize") => Err(Error::invalid_request("the server is initialized already")),
            (Some(server), "shutdown") => {
                self.is_shut_down = true;
                lifecycle::close(&server);
                Ok(Value::Null)
            }
            (Some(server), _) => return self.start(id, handlers::request(server, method.to_owned(), params)),
        };
        self.client.respond(id, result);
    }

    /// The first step runs at once, so that it sees and changes the state in the order of the messages.
    fn start(&mut self, id: Value, mut answer: Answer) {
        // A panic's message has gone to stderr.
        match catch_unwind(AssertUnwindSafe(|| answer.as_mut().poll(&mut Context::from_waker(Waker::noop())))) {
            Ok(Poll::Ready(result)) => self.client.respond(id, result),
            Ok(Poll::Pending) => {
                let handle = self.answers.spawn(answer);
                self.requests.insert(handle.id(), (id, handle));
            }
            Err(_) => self.client.respond(id, Err(Error::internal())),
        }
    }

    fn finish(&mut self, ended: std::result::Result<(task::Id, Result<Value>), JoinError>) {
        let (task, result) = match ended {
            Ok(ended) => ended,
            Err(error) if error.is_cancelled() => (error.id(), Err(Error::cancelled())),
            Err(error) => (error.id(), Err(Error::internal())),
        };
        if let Some((id, _)) = self.requests.remove(&task) {
            self.client.respond(id, result);
        }
    }

    fn notification(&mut self, method: &str, params: Value) {
        if method == "$/cancelRequest" {
            if let Some((_, handle)) = self.requests.values().find(|(id, _)| *id == params["id"]) {
                handle.abort();
            }
        } else if let Some(server) = self.server.as_ref().filter(|_| !self.is_shut_down)
            && let Ok(Err(error)) = catch_unwind(AssertUnwindSafe(|| handlers::notification(server, method, params)))
        {
            self.client.log(format!("GOS ignores a `{method}`: {}", error.message));
        }
    }

    /// Ends the session once a process is gone. One that cannot be seen from the start is not watched, since a server
    /// in a container is given the id of a process outside it.
    fn watch(&self, process: Option<u32>) {
        let Some(process) = process.filter(|&process| is_visible(process)) else { return };
        let stop = self.session.stopper();
        tokio::spawn(async move {
            while is_visible(process) {
                tokio::time::sleep(PROCESS_POLL).await;
            }
            stop();
        });
    }
}

#[cfg(unix)]
fn is_visible(process: u32) -> bool {
    use rustix::process::{Pid, test_kill_process};
    let process = process.try_into().ok().and_then(Pid::from_raw);
    process.is_some_and(|process| test_kill_process(process) != Err(rustix::io::Errno::SRCH))
}

/// Here only the end of stdin shows that the client is gone.
#[cfg(not(unix))]
fn is_visible(_: u32) -> bool {
    false
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    use super::super::threads::{work, work_apart};
    use super::*;

    fn fail() -> Result<Value> {
        panic!("on purpose")
    }

    #[tokio::test]
    async fn a_panic_fails_one_request_and_no_more() {
        let (reader, writer) = io::pipe().unwrap();
        let (client, output) = transport::connect(writer).unwrap();
        let mut main_loop = MainLoop::new(Session::default(), client, Queue::new().unwrap());
        let later = async {
            task::yield_now().await;
            fail()
        };
        let answers: [Answer; 5] = [
            Box::pin(async { fail() }),
            Box::pin(later),
            Box::pin(async { work(fail).await? }),
            Box::pin(async { work_apart(fail).await? }),
            Box::pin(async { Ok(json!(1)) }),
        ];
        for answer in answers {
            main_loop.start(json!(0), answer);
            if let Some(ended) = main_loop.answers.join_next_with_id().await {
                main_loop.finish(ended);
            }
        }
        output.finish(FAREWELL);
        let (mut reader, mut results) = (io::BufReader::new(reader), Vec::new());
        while let Some(Message::Response { result, .. }) = transport::read(&mut reader).unwrap() {
            results.push(result.map_err(|error| error.code));
        }
        assert_eq!(results, [Err(-32603), Err(-32603), Err(-32603), Err(-32603), Ok(json!(1))]);
    }
}
