//! Getting a result in front of the user: through our own plugins, as a document, or as a message.

use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};
use std::io::{self, Write};
use std::path::Path;
use std::sync::Arc;
use std::time::Instant;

use gos_solve::Status;
use serde_json::{Value, json};
use tower_lsp::jsonrpc::Result;
use tower_lsp::lsp_types::notification::Notification;
use tower_lsp::lsp_types::{MessageType, ShowDocumentParams, Url};

use super::locator::Locator;
use super::revision::Revision;
use super::state::{Server, lock};
use super::threads::work;
use crate::ide::findings::{IN_LIBRARY, anchor};
use crate::ide::lenses::verdict;
use crate::ide::{Solved, counted, shorten};

const LONGEST_MESSAGE: usize = 2000;

macro_rules! notifications {
    ($($name:ident = $method:literal,)*) => {$(
        pub(super) enum $name {}

        impl Notification for $name {
            type Params = Value;
            const METHOD: &'static str = $method;
        }
    )*};
}

notifications! {
    Solving = "gos/solving",
    Outcome = "gos/result",
    Stale = "gos/stale",
    DataFile = "gos/data",
    Show = "gos/show",
}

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

impl Server {
    /// Returns the result as `gos solve --format json` has it.
    pub(super) async fn deliver(&self, delivery: Delivery) -> Result<Value> {
        let (server, current) = (self.clone(), delivery.clone());
        let (answer, file, text) = work(move || server.record(&current)).await?;
        if delivery.is_shown {
            self.refresh();
        }
        match (file, text) {
            (Some(uri), Some(text)) => {
                let (server, params) = (self.clone(), shown(uri));
                tokio::spawn(async move {
                    if server.client.show_document(params).await != Ok(true) {
                        server.tell(MessageType::INFO, shorten(&text, LONGEST_MESSAGE));
                    }
                });
            }
            (_, Some(text)) => {
                let kind =
                    if delivery.solved.report.status == Status::Error { MessageType::ERROR } else { MessageType::INFO };
                self.tell(kind, shorten(&text, LONGEST_MESSAGE));
            }
            _ => {}
        }
        Ok(answer)
    }

    /// Returns the JSON, and for a client without our plugin the text to show and perhaps a file that holds it.
    fn record(&self, delivery: &Delivery) -> (Value, Option<Url>, Option<String>) {
        let Delivery { revision, solved, .. } = delivery;
        let seconds = delivery.started.elapsed().as_secs_f64();
        let answer = solved.job.json(&solved.report, solved.solution.as_slice());
        if !delivery.is_shown {
            return (answer, None, None);
        }
        lock(&revision.known).solved = Some(solved.clone());
        self.publish(revision);
        let text = text(delivery, seconds);
        if self.abilities().shows_results() {
            self.notify::<Outcome>(json!({
                "uri": revision.uri,
                "data": solved.job.sources().data().and_then(|data| revision.files.uri(data.path())),
                "result": answer,
                "summary": verdict(solved),
                "text": text,
                "places": self.places(delivery),
                "seconds": seconds,
                "live": delivery.is_live,
                "explaining": delivery.is_explaining,
                "stale": revision.budget.is_cancelled(),
            }));
            return (answer, None, None);
        }
        let has_file = self.abilities().has("/window/showDocument/support");
        let file = has_file
            .then(|| self.write_result(revision, "solution.txt", |out| out.write_all(text.as_bytes())))
            .flatten();
        (answer, file, (!delivery.is_live).then_some(text))
    }

    /// The errors, the members of the conflict or the broken constraints, as links.
    fn places(&self, Delivery { revision, solved, .. }: &Delivery) -> Vec<Value> {
        let mut locator = Locator::new(solved.job.sources(), &revision.files, self.abilities());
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
            let calls =
                Vec::from_iter(links.map(|(span, text)| json!({"location": locator.location(span), "text": text})));
            places.extend(
                locator
                    .location(span)
                    .map(|location| json!({"kind": kind, "location": location, "text": text, "calls": calls})),
            );
        }
        places
    }

    pub(super) async fn show_latex(&self, revision: Arc<Revision>) -> Result<Value> {
        let server = self.clone();
        let write = move || {
            let analysis = revision.analysis();
            if let Some(error) = analysis.first_hole() {
                server.tell(MessageType::ERROR, format!("There is no document yet: {}", error.message));
            }
            let latex = gos_doc::latex(analysis)?;
            server.write_result(&revision, "tex", |out| out.write_all(latex.as_bytes()))
        };
        let answer = json!({"uri": work(write).await?});
        self.show_file(&answer["uri"]);
        Ok(answer)
    }

    /// Writes a file named for the model into the server's temporary folder.
    pub(super) fn write_result(
        &self,
        revision: &Revision,
        ending: &str,
        write: impl FnOnce(&mut dyn Write) -> io::Result<()>,
    ) -> Option<Url> {
        // Models in different folders may share a name.
        let folder = format!("{:x}", BuildHasherDefault::<DefaultHasher>::default().hash_one(&revision.key));
        let stem = revision.source.path().file_stem().unwrap_or_default().to_string_lossy().replace(':', "-");
        let written =
            revision.files.scratch.write(&Path::new(&folder).join(format!("{stem}.{ending}")), |file| write(file));
        let path = written
            .inspect_err(|error| self.tell(MessageType::ERROR, format!("GOS cannot write a temporary file: {error}")));
        Url::from_file_path(path.ok()?).ok()
    }

    /// Opens a file of ours, given as a JSON string, or else says where it is.
    pub(super) fn show_file(&self, uri: &Value) {
        let Some(uri) = uri.as_str().and_then(|uri| Url::parse(uri).ok()) else { return };
        if self.abilities().shows_results() {
            self.notify::<Show>(json!({"uri": uri}));
        } else {
            self.show_document(uri);
        }
    }

    /// Asks the client to open a file, or else says where it is.
    pub(super) fn show_document(&self, uri: Url) {
        if self.abilities().has("/window/showDocument/support") {
            let client = self.client.clone();
            tokio::spawn(async move { client.show_document(shown(uri)).await });
        } else {
            self.tell(MessageType::INFO, format!("Written to {}", super::files::path_of(&uri).display()));
        }
    }
}

fn shown(uri: Url) -> ShowDocumentParams {
    ShowDocumentParams { uri, external: None, take_focus: Some(true), selection: None }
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
