//! Solving, explaining and compiling for the editor.

use std::path::PathBuf;
use std::sync::Arc;
use std::sync::atomic::{AtomicU32, Ordering};
use std::time::Instant;

use gos_sema::Budget;
use gos_solve::{Event, Job, Options, Progress, Status};
use serde_json::{Value, json};
use tokio::sync::oneshot;
use tower_lsp::jsonrpc::Result;
use tower_lsp::lsp_types::{MessageType, ProgressToken};

use super::files::Key;
use super::results::{Delivery, Solving};
use super::revision::Revision;
use super::settings::seconds;
use super::state::{Server, lock};
use super::threads::work_apart;
use crate::ide::Solved;

/// A model's entry among the work that the user started. Removing it stops the work.
pub(super) struct Running {
    pub(super) token: ProgressToken,
    _stops: CancelOnDrop,
}

struct CancelOnDrop(Option<Budget>);

impl Drop for CancelOnDrop {
    fn drop(&mut self) {
        self.0.iter().for_each(Budget::cancel);
    }
}

/// Work that the user started. Dropping it stops the work.
struct Task {
    server: Server,
    key: Key,
    token: ProgressToken,
    budget: Budget,
    progress: Arc<Progress>,
    _reporting: oneshot::Sender<()>,
}

impl Task {
    /// Other work may have taken its place, and then its result is of no interest.
    fn is_replaced(&self) -> bool {
        self.server.state().running.get(&self.key).is_some_and(|running| running.token != self.token)
    }
}

impl Drop for Task {
    fn drop(&mut self) {
        self.server.state().running.retain(|_, running| running.token != self.token);
    }
}

impl Server {
    fn start(&self, verb: &str, revision: &Revision, given: Option<ProgressToken>) -> Task {
        static STARTED: AtomicU32 = AtomicU32::new(0);
        let is_new = given.is_none();
        let token =
            given.unwrap_or_else(|| ProgressToken::String(format!("gos-{}", STARTED.fetch_add(1, Ordering::Relaxed))));
        let mut state = self.state();
        let budget =
            Budget::default().with_timeout(Some(state.settings.solve_timeout).filter(|&time| time > 0.0).map(seconds));
        state
            .running
            .insert(revision.key.clone(), Running { token: token.clone(), _stops: CancelOnDrop(Some(budget.clone())) });
        let (name, progress) = (revision.source.name(), Arc::<Progress>::default());
        let _reporting = self.report(format!("{verb} {name}"), token.clone(), is_new, progress.clone());
        Task { server: self.clone(), key: revision.key.clone(), token, budget, progress, _reporting }
    }

    /// Stops the work on one model, or on all. Returns whether there was any.
    pub(super) fn stop(&self, model: Option<Key>) -> bool {
        self.state().running.extract_if(|key, _| model.as_ref().is_none_or(|model| model == key)).count() > 0
    }

    fn options(&self) -> Options {
        let mut options = Options::default();
        options.engine = self.state().settings.solver.parse().unwrap_or(options.engine);
        options
    }

    /// Finds the solution after the first `skip`. If there is none at all, an explanation follows the answer.
    pub(super) async fn solve(
        &self,
        revision: Arc<Revision>,
        data: Option<PathBuf>,
        skip: u64,
        token: Option<ProgressToken>,
    ) -> Result<Value> {
        let (task, options, started) =
            (self.start("Solving", &revision, token.clone()), self.options(), Instant::now());
        if self.abilities().shows_results() {
            self.notify::<Solving>(json!({"uri": revision.uri}));
        }
        let (budget, progress, current) = (task.budget.clone(), task.progress.clone(), revision.clone());
        // The solving goes on in a task of its own, so that a cancelled request still ends with a result to show.
        let (answer, answered) = oneshot::channel();
        let mut if_cancelled = CancelOnDrop(Some(budget.clone()));
        let server = self.clone();
        tokio::spawn(async move {
            let solving = work_apart(move || {
                Arc::new(solve(current.job(data.as_deref(), true, budget, progress), options, skip, &current))
            });
            let solved = solving.await.ok()?;
            let explains = solved.report.status == Status::Unsatisfiable && !task.budget.is_cancelled();
            let delivery = Delivery {
                revision,
                solved,
                started,
                is_live: false,
                is_explaining: explains,
                is_shown: !task.is_replaced(),
            };
            answer.send(server.deliver(delivery.clone()).await.ok()?).ok()?;
            // The client's token lasts only as long as its request.
            let task =
                if token.is_some() && explains { server.start("Explaining", &delivery.revision, None) } else { task };
            if explains {
                server.explain(delivery, task.budget.clone(), Some(&task)).await;
            }
            Some(())
        });
        let answer = answered.await.map_err(|_| tower_lsp::jsonrpc::Error::internal_error());
        if_cancelled.0.take();
        answer
    }

    pub(super) async fn solve_next(&self, revision: Arc<Revision>, token: Option<ProgressToken>) -> Result<Value> {
        let last = lock(&revision.known).solved.clone().filter(|last| last.solution.is_some());
        let data = last.as_ref().and_then(|last| Some(last.job.sources().data()?.path().to_owned()));
        self.solve(revision, data, last.map_or(0, |last| last.report.count), token).await
    }

    pub(super) async fn solve_live(&self, revision: Arc<Revision>, time: f64) -> Option<()> {
        let is_wanted = || !revision.budget.is_cancelled() && lock(&revision.known).solved.is_none();
        let (budget, options, started, current) =
            (revision.background_budget(time), self.options(), Instant::now(), revision.clone());
        is_wanted().then_some(())?;
        let solved =
            work_apart(move || Arc::new(solve(current.job(None, true, budget, Arc::default()), options, 0, &current)))
                .await
                .ok()?;
        (is_wanted() && !self.state().running.contains_key(&revision.key)).then_some(())?;
        let is_explaining = solved.report.status == Status::Unsatisfiable;
        let delivery =
            Delivery { revision: revision.clone(), solved, started, is_live: true, is_explaining, is_shown: true };
        self.deliver(delivery.clone()).await.ok()?;
        if is_explaining {
            self.explain(delivery, revision.background_budget(time), None).await;
        }
        Some(())
    }

    async fn explain(&self, first: Delivery, budget: Budget, task: Option<&Task>) -> Option<()> {
        let (solved, options, progress) =
            (first.solved.clone(), self.options(), task.map(|task| task.progress.clone()));
        let explain = move || {
            let mut report = solved.report.clone();
            let explained = solved.job.with_budget(budget, progress.unwrap_or_default()).explain(&options);
            (report.conflict, report.interrupted) = (explained.conflict, explained.interrupted);
            Arc::new(Solved { job: solved.job.clone(), report, solution: None })
        };
        let solved = work_apart(explain).await.ok()?;
        let is_shown = task.map_or(!first.revision.budget.is_cancelled(), |task| !task.is_replaced());
        self.deliver(Delivery { solved, is_explaining: false, is_shown, ..first }).await.ok().map(drop)
    }

    pub(super) async fn show_cnf(
        &self,
        revision: Arc<Revision>,
        data: Option<PathBuf>,
        token: Option<ProgressToken>,
    ) -> Result<Value> {
        let task = self.start("Compiling", &revision, token);
        let (server, budget, progress) = (self.clone(), task.budget.clone(), task.progress.clone());
        let compile = move || {
            let job = revision.job(data.as_deref(), true, budget, progress);
            let (report, formula) = job.formula(true);
            let mut answer = job.json(&report, &[]);
            let ending = if formula.as_ref().is_some_and(|formula| formula.is_weighted()) { "wcnf" } else { "cnf" };
            match (formula, report.errors().next()) {
                (Some(formula), _) => {
                    answer["uri"] = json!(server.write_result(&revision, ending, |out| formula.write(out)))
                }
                (None, Some(error)) => {
                    server.tell(MessageType::ERROR, format!("There is no CNF yet: {}", error.message))
                }
                (None, None) => {}
            }
            answer
        };
        let answer = work_apart(compile).await?;
        self.show_file(&answer["uri"]);
        Ok(answer)
    }
}

/// Solving is repeatable, so the next solution is found by listing one more.
fn solve(job: Job, mut options: Options, skip: u64, revision: &Revision) -> Solved {
    (options.solutions, options.skip) = (skip + 1, skip);
    let mut solution = None;
    let mut report = job.solve(&options, &mut |event| {
        if let Event::Found(found, _) = event {
            solution = Some(found);
        }
    });
    // If there is no further solution, or no time to find it, the last one stays.
    if let Some(last) = lock(&revision.known)
        .solved
        .clone()
        .filter(|_| skip > 0 && solution.is_none() && report.status != Status::Error)
    {
        (solution, report.count, report.status) = (last.solution.clone(), last.report.count, last.report.status);
    }
    Solved { job, report, solution }
}
