//! Getting a result in front of the user: through our own plugins, as a document, or as a message.

use std::sync::Arc;
use std::time::Instant;

use gos_ide::findings::{IN_LIBRARY, anchor};
use gos_ide::lenses::verdict;
use gos_ide::{Solved, counted, shorten};
use gos_solve::Status;
use lsp_types::request::ShowDocument;
use lsp_types::{MessageType, Url};
use serde_json::{Value, json};

use super::documents::{shown, write_result};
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
        server.client.notify::<Outcome>(json!({
            "uri": revision.uri,
            "data": solved.job.sources().data().and_then(|data| revision.files.uri(data.path())),
            "result": answer,
            "shapes": shapes(&solved.job),
            "summary": verdict(solved),
            "text": text,
            "places": places(server, delivery),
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

/// The errors, the members of the conflict or the broken constraints, as links.
fn places(server: &Server, Delivery { revision, solved, .. }: &Delivery) -> Vec<Value> {
    let mut locator = Locator::new(solved.job.sources(), &revision.files, &server.abilities);
    let errors = solved.report.errors();
    let members =
        solved.report.conflict.iter().flat_map(|conflict| &conflict.members).map(|member| ("conflict", member));
    let broken = solved.solution.iter().flat_map(|solution| &solution.broken).map(|(origin, _)| ("broken", origin));
    let origins = members.chain(broken).map(|(kind, origin)| (kind, origin.anchor, origin.summary(), Some(origin)));
    let mut places = Vec::new();
    let errors = errors.map(|error| ("error", anchor(error, solved.job.sources()), error.message.clone(), None));
    for (kind, span, text, origin) in errors.chain(origins).take(1000) {
        let statement = origin.filter(|origin| origin.span != span).map(|origin| (origin.span, IN_LIBRARY.into()));
        let calls = origin.iter().flat_map(|origin| &origin.calls).filter(|call| call.span != span);
        let links = statement.into_iter().chain(calls.map(|call| (call.span, solved.job.call_summary(call))));
        let calls = Vec::from_iter(links.map(|(span, text)| json!({"location": locator.location(span), "text": text})));
        let Some(location) = locator.location(span) else { continue };
        let mut place = json!({"kind": kind, "location": location, "text": text, "calls": calls});
        if let Some(label) = origin.and_then(|origin| origin.label.as_deref()) {
            place["label"] = label.into();
            place["statement"] = solved.job.sources().excerpt(span).into();
        }
        places.push(place);
    }
    places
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
    let errors = report.errors().take(100);
    parts.push(errors.map(|error| format!("{}: {}\n", job.location(error.span), error.message)).collect());
    parts.extend(solution.iter().flat_map(|solution| [solution.output.clone(), job.broken_text(solution)]));
    parts.extend(report.conflict.as_ref().map(|conflict| job.conflict_text(conflict)));
    parts.extend(is_explaining.then(|| "Looking for the constraints that conflict…\n".into()));
    parts.retain(|part| !part.is_empty());
    let folder = revision.source.path().parent().filter(|folder| folder.parent().is_some());
    let prefix = folder.map(|folder| format!("{}{}", folder.display(), std::path::MAIN_SEPARATOR));
    // Places are shown from the model's folder. The model's own output stays as it is.
    let relative = |part: String| match &prefix {
        Some(prefix) if solution.as_ref().is_none_or(|solution| solution.output != part) => part.replace(prefix, ""),
        _ => part,
    };
    parts.into_iter().map(relative).collect::<Vec<_>>().join("\n")
}
