//! Solving, deducing, repairing and explaining for the editor.

use std::sync::Arc;
use std::time::Instant;

use gos_ide::Solved;
use gos_sema::Budget;
use gos_solve::{Job, Options, Status, Update};
use lsp_types::ProgressToken;
use serde_json::{Value, json};
use tokio::sync::oneshot;

use super::improvements::{self, Feed};
use super::notifications::Solving;
use super::orders::{Order, Question};
use super::results::{Delivery, deliver};
use super::task::Task;
use crate::server::state::{CancelOnDrop, Revision, Server};
use crate::server::threads::{lock, work_apart};
use crate::server::transport::{Error, Result};

fn options(server: &Server) -> Options {
    let mut options = Options::default();
    let settings = &server.state().settings;
    options.engine = settings.solver.parse().unwrap_or(options.engine);
    options.threads = settings.threads().unwrap_or_default();
    options
}

/// Shows and returns the result. If there is no solution at all, an explanation follows the answer.
pub(crate) async fn answer(server: &Server, order: Order, token: Option<ProgressToken>) -> Result<Value> {
    let Order { question, revision, data, assumptions } = order;
    let (task, options, started) =
        (Task::start(server, question.verb(), &revision, token.clone()), options(server), Instant::now());
    let mut feed = None;
    if server.abilities.shows_results() {
        server.client.notify::<Solving>(json!({"uri": revision.uri}));
        feed = Some(improvements::relay(server, revision.uri.clone(), started));
    }
    let (budget, progress, current) = (task.budget.clone(), task.progress.clone(), revision.clone());
    // The solving goes on in a task of its own, so that a cancelled request still ends with a result to show.
    let (answer, answered) = oneshot::channel();
    let if_cancelled = CancelOnDrop::new(&budget);
    let server = server.clone();
    tokio::spawn(async move {
        let solving = work_apart(move || {
            let job = current.job_assuming(&assumptions, data.as_deref(), budget, progress);
            let report = match question {
                Question::Solution { skip } => return search(job, options, skip, &current, feed),
                Question::Possible => job.deduce(&options),
                Question::Repair => job.repair(&options),
            };
            Arc::new(Solved { job, report, solution: None })
        });
        let solved = solving.await.ok()?;
        let has_no_solution = solved.report.status == Status::Unsatisfiable;
        let is_explaining = has_no_solution && question != Question::Repair && !task.budget.is_cancelled();
        let is_shown = !task.is_replaced();
        let delivery = Delivery { revision, solved, started, is_live: false, is_explaining, is_shown };
        answer.send(deliver(&server, delivery.clone()).await.ok()?).ok()?;
        if is_explaining {
            // The client's token lasts only as long as its request.
            let task =
                if token.is_some() { Task::start(&server, "Explaining", &delivery.revision, None) } else { task };
            explain(&server, delivery, task.budget.clone(), Some(&task)).await;
        }
        Some(())
    });
    let answer = answered.await.map_err(|_| Error::internal());
    if_cancelled.disarm();
    answer
}

/// Solves although the user did not ask.
pub(super) async fn solve_live(server: &Server, revision: Arc<Revision>, time: f64) -> Option<()> {
    let is_wanted = || !revision.budget.is_cancelled() && lock(&revision.known).solved.is_none();
    let (budget, options, started, current) =
        (revision.background_budget(time), options(server), Instant::now(), revision.clone());
    is_wanted().then_some(())?;
    let solving = work_apart(move || {
        search(current.job_assuming(&current.assumptions, None, budget, Arc::default()), options, 0, &current, None)
    });
    let solved = solving.await.ok()?;
    (is_wanted() && !server.state().running.contains_key(&revision.key)).then_some(())?;
    let is_explaining = solved.report.status == Status::Unsatisfiable;
    let delivery =
        Delivery { revision: revision.clone(), solved, started, is_live: true, is_explaining, is_shown: true };
    deliver(server, delivery.clone()).await.ok()?;
    if is_explaining {
        explain(server, delivery, revision.background_budget(time), None).await;
    }
    Some(())
}

async fn explain(server: &Server, first: Delivery, budget: Budget, task: Option<&Task>) -> Option<()> {
    let (solved, options, progress) = (first.solved.clone(), options(server), task.map(|task| task.progress.clone()));
    let explain = move || {
        let mut report = solved.report.clone();
        let explained = solved.job.with_budget(budget, progress.unwrap_or_default()).explain(&options);
        (report.conflict, report.interrupted) = (explained.conflict, explained.interrupted);
        Arc::new(Solved { job: solved.job.clone(), report, solution: None })
    };
    let solved = work_apart(explain).await.ok()?;
    let is_shown = task.map_or(!first.revision.budget.is_cancelled(), |task| !task.is_replaced());
    deliver(server, Delivery { solved, is_explaining: false, is_shown, ..first }).await.ok().map(drop)
}

/// The next solution is found by listing one more than has been shown. Their order may differ from run to run.
fn search(job: Job, mut options: Options, skip: u64, revision: &Revision, feed: Option<Feed>) -> Arc<Solved> {
    let mut shown = lock(&revision.known).shown.clone();
    shown.truncate(skip as usize);
    options.solutions = skip + 1;
    let mut solution = None;
    let mut report = job.solve_with_updates(&options, &mut |update| match (update, &feed) {
        (Update::Found(found, _), _) if solution.is_none() && !shown.contains(&found.assignment) => {
            solution = Some(found)
        }
        (Update::Improved(improvement), Some(feed)) if skip == 0 => {
            feed.send_replace(Some((job.clone(), improvement)));
        }
        _ => {}
    });
    if let Some(solution) = &solution {
        report.count = skip + 1;
        shown.push(solution.assignment.clone());
        lock(&revision.known).shown = shown;
    }
    // If there is no further solution, or no time to find it, the last one stays.
    if let Some(last) = lock(&revision.known)
        .solved
        .clone()
        .filter(|_| skip > 0 && solution.is_none() && report.status != Status::Error)
    {
        (solution, report.count, report.status) = (last.solution.clone(), last.report.count, last.report.status);
    }
    Arc::new(Solved { job, report, solution })
}
