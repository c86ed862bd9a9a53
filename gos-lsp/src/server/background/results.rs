//! Getting a result in front of the user: through our own plugins, as a document, or as a message.

use std::sync::Arc;
use std::time::Instant;

use gos_ide::lenses::verdict;
use gos_ide::{Solved, counted, shorten};
use gos_solve::{Repair, Status, on_one_line};
use lsp_types::request::ShowDocument;
use lsp_types::{MessageType, Url};
use serde_json::{Value, json};

use super::documents::{shown, write_result};
use super::lists::{lists, places};
use super::notifications::Outcome;
use super::shapes::shapes;
use super::{diagnostics, refresh};
use crate::server::convert::Locator;
use crate::server::state::{Revision, Server};
use crate::server::threads::{lock, work};
use crate::server::transport::Result;

const LONGEST_MESSAGE: usize = 2000;

#[derive(Clone)]
pub(super) struct Delivery {
    pub(super) revision: Arc<Revision>,
    pub(super) solved: Arc<Solved>,
    pub(super) started: Instant,
    /// The user did not ask for it, so it opens nothing.
    pub(super) is_live: bool,
    /// Another delivery will follow, with the conflict.
    pub(super) is_explaining: bool,
    /// No newer solve has taken its place.
    pub(super) is_shown: bool,
}

/// Returns the result as `gos solve --format json` has it.
pub(super) async fn deliver(server: &Server, delivery: Delivery) -> Result<Value> {
    let (recorder, current) = (server.clone(), delivery.clone());
    let (answer, file, text) = work(move || record(&recorder, &current)).await?;
    if delivery.is_shown {
        refresh::lenses_and_hints(server);
    }
    match (file, text) {
        (Some(uri), Some(text)) => {
            let (server, answer) = (server.clone(), server.client.ask::<ShowDocument>(shown(uri)));
            tokio::spawn(async move {
                if !answer.await.is_some_and(|answer| answer.success) {
                    server.client.tell(MessageType::INFO, shorten(&text, LONGEST_MESSAGE));
                }
            });
        }
        (_, Some(text)) => {
            let kind =
                if delivery.solved.report.status == Status::Error { MessageType::ERROR } else { MessageType::INFO };
            server.client.tell(kind, shorten(&text, LONGEST_MESSAGE));
        }
        _ => {}
    }
    Ok(answer)
}

/// Returns the JSON, and for a client without our plugin the text to show and perhaps a file that holds it.
fn record(server: &Server, delivery: &Delivery) -> (Value, Option<Url>, Option<String>) {
    let Delivery { revision, solved, .. } = delivery;
    let seconds = delivery.started.elapsed().as_secs_f64();
    let answer = solved.job.json(&solved.report, solved.solution.as_slice());
    if !delivery.is_shown || revision.files.scratch.is_removed() {
        return (answer, None, None);
    }
    lock(&revision.known).solved = Some(solved.clone());
    diagnostics::publish(server, revision);
    let text = text(delivery, seconds);
    if server.abilities.shows_results() {
        let mut locator = Locator::new(solved.job.sources(), &revision.files, &server.abilities);
        let possible = solved.report.possible.as_ref().filter(|possible| possible.all().next().is_some());
        server.client.notify::<Outcome>(json!({
            "uri": revision.uri,
            "data": solved.job.sources().data().and_then(|data| revision.files.uri(data.path())),
            "result": answer,
            "shapes": shapes(&solved.job),
            "summary": verdict(solved),
            "text": text,
            "places": places(solved, &mut locator),
            "lists": lists(solved, &mut locator),
            "notes": notes(solved),
            "gap": solved.report.gap_text(),
            "assumptions": solved.assumptions(),
            "remaining": possible.map(|possible| solved.job.remaining_json(possible)),
            "seconds": seconds,
            "live": delivery.is_live,
            "explaining": delivery.is_explaining,
            "stale": revision.budget.is_cancelled(),
        }));
        return (answer, None, None);
    }
    let has_file = server.abilities.has("/window/showDocument/support");
    let file = has_file
        .then(|| write_result(server, revision, "solution.txt", |out| out.write_all(text.as_bytes())))
        .flatten();
    (answer, file, (!delivery.is_live).then_some(text))
}

/// What there is to say besides the verdict.
fn notes(Solved { report, .. }: &Solved) -> Vec<String> {
    let needs_nothing = report.repair.as_ref().filter(|repair| repair.members.is_empty());
    report.price.map(|price| price.to_string()).into_iter().chain(needs_nothing.map(Repair::heading)).collect()
}

fn text(Delivery { revision, solved, is_explaining, .. }: &Delivery, seconds: f64) -> String {
    let Solved { job, report, solution } = &**solved;
    let data = job.sources().data().map(|data| format!(" with {}", data.name()));
    let mut facts = vec![format!("{seconds:.2} s")];
    facts.extend(
        report
            .stats
            .into_iter()
            .flat_map(|stats| [counted(stats.variables, "variable"), counted(stats.clauses, "clause")]),
    );
    facts.extend(report.gap_text());
    facts.extend(report.interrupted.then(|| "stopped before it was done".into()));
    let mut parts = vec![format!(
        "{}{}: {}\n{}\n",
        revision.source.name(),
        data.unwrap_or_default(),
        verdict(solved),
        facts.join(", ")
    )];
    parts.push(solved.assumptions().iter().map(|text| format!("Assuming {}\n", on_one_line(text))).collect());
    parts.extend(report.price.map(|price| format!("{price}\n")));
    let errors = report.errors().take(100);
    parts.push(errors.map(|error| format!("{}: {}\n", job.location(error.span), error.message)).collect());
    parts.extend(report.possible.as_ref().map(|possible| job.possible_text(possible)));
    parts.extend(report.repair.as_ref().map(|repair| job.repair_text(repair)));
    let solution = solution.as_ref().or(report.repair.as_ref().map(|repair| &repair.solution));
    parts.extend(solution.iter().flat_map(|solution| [solution.output.clone(), job.broken_text(solution)]));
    parts.extend(report.conflict.as_ref().map(|conflict| job.conflict_text(conflict)));
    parts.extend(is_explaining.then(|| "Looking for the constraints that conflict…\n".into()));
    parts.retain(|part| !part.is_empty());
    let folder = revision.source.path().parent().filter(|folder| folder.parent().is_some());
    let prefix = folder.map(|folder| format!("{}{}", folder.display(), std::path::MAIN_SEPARATOR));
    // Places are shown from the model's folder. The model's own output stays as it is.
    let relative = |part: String| match &prefix {
        Some(prefix) if solution.is_none_or(|solution| solution.output != part) => part.replace(prefix, ""),
        _ => part,
    };
    parts.into_iter().map(relative).collect::<Vec<_>>().join("\n")
}
