//! Diagnostics in the protocol's form, and which of them the client is showing.

use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::sync::Arc;

use gos_sema::{Code, FileId, Sources, Span};
use tower_lsp::lsp_types::notification::PublishDiagnostics;
use tower_lsp::lsp_types::{
    Diagnostic, DiagnosticRelatedInformation, DiagnosticSeverity, DiagnosticTag, Location, NumberOrString,
    PublishDiagnosticsParams, Url,
};

use super::files::{Files, Key};
use super::positions::Positions;
use super::revision::{Known, Revision};
use super::settings::Abilities;
use super::state::{Server, State, lock};
use crate::ide::findings::{IN_LIBRARY, anchor, findings};
use crate::ide::{Grounded, lenses};

/// More would slow the editor down, and help nobody.
const MOST_PER_MODEL: usize = 500;

/// Finds the locations of spans.
pub(super) struct Locator<'a> {
    sources: &'a Sources,
    files: &'a Files,
    abilities: &'a Abilities,
    known: HashMap<FileId, Option<(Url, Positions)>>,
}

impl<'a> Locator<'a> {
    pub(super) fn new(sources: &'a Sources, files: &'a Files, abilities: &'a Abilities) -> Self {
        Self { sources, files, abilities, known: HashMap::new() }
    }

    pub(super) fn location(&mut self, span: Span) -> Option<Location> {
        let file = &self.sources[span.file];
        let find = || Some((self.files.uri_of(file)?, Positions::new(file, self.abilities.unit())));
        let (uri, positions) = self.known.entry(span.file).or_insert_with(find).as_ref()?;
        Some(Location::new(uri.clone(), positions.range(span.range)))
    }

    fn note(
        &mut self,
        span: Span,
        severity: DiagnosticSeverity,
        code: &str,
        message: String,
        links: &[(Span, String)],
    ) -> Option<(Url, Diagnostic)> {
        let Location { uri, range } = self.location(span)?;
        let code = Some(NumberOrString::String(code.into()));
        let mut diagnostic = Diagnostic::new(range, Some(severity), code, Some("gos".into()), message, None, None);
        let mut related = Vec::new();
        for (span, message) in links {
            related.extend(
                self.location(*span)
                    .map(|location| DiagnosticRelatedInformation { location, message: message.clone() }),
            );
        }
        if self.abilities.has("/textDocument/publishDiagnostics/relatedInformation") {
            diagnostic.related_information = Some(related).filter(|related| !related.is_empty());
        } else {
            for DiagnosticRelatedInformation { location, message } in related {
                let file = location.uri.path().rsplit('/').next().unwrap_or_default();
                let (line, column) = (location.range.start.line + 1, location.range.start.character + 1);
                diagnostic.message += &format!("\n{file}:{line}:{column}: {message}");
            }
        }
        Some((uri, diagnostic))
    }

    pub(super) fn diagnostic(&mut self, diagnostic: &gos_sema::Diagnostic) -> Option<(Url, Diagnostic)> {
        let severity = if diagnostic.is_error() { DiagnosticSeverity::ERROR } else { DiagnosticSeverity::WARNING };
        let message = [&diagnostic.message]
            .into_iter()
            .chain(&diagnostic.notes)
            .map(String::as_str)
            .collect::<Vec<_>>()
            .join("\n");
        let links: Vec<_> = diagnostic.labels.iter().map(|label| (label.span, label.message.clone())).collect();
        let (uri, mut converted) = self.note(diagnostic.span, severity, diagnostic.code.name(), message, &links)?;
        if diagnostic.code == Code::Unused
            && self.abilities.lists("/textDocument/publishDiagnostics/tagSupport/valueSet", 1)
        {
            converted.tags = Some(vec![DiagnosticTag::UNNECESSARY]);
        }
        Some((uri, converted))
    }

    /// A problem in another file also shows where the model leads to it, so that it is not overlooked.
    fn with_echo(&mut self, diagnostic: &gos_sema::Diagnostic, includes: &[(Span, FileId)]) -> Vec<(Url, Diagnostic)> {
        let (file, call) = (diagnostic.span.file, anchor(diagnostic, self.sources));
        if call != diagnostic.span {
            let mut moved = diagnostic.clone().label(diagnostic.span, IN_LIBRARY);
            moved.span = call;
            return self.with_echo(&moved, includes);
        }
        let labelled = diagnostic
            .labels
            .iter()
            .map(|label| label.span)
            .rfind(|span| span.file != file && span.file == FileId::MAIN);
        let included = || {
            let outward = |(span, _): &&(Span, FileId)| {
                includes.iter().find(|(outer, file)| *file == span.file && outer.file < span.file)
            };
            let chain = std::iter::successors(includes.iter().find(|include| include.1 == file), outward);
            chain.last().map(|&(span, _)| span).filter(|_| file != FileId::MAIN)
        };
        let echo = match labelled.or_else(included) {
            // The data file lacks a key.
            None if diagnostic.code == Code::Data && file == FileId::MAIN => {
                diagnostic.labels.first().map(|label| label.span)
            }
            None if file == FileId::DATA => Some(Span::START),
            place => place,
        };
        let echo = echo.filter(|_| diagnostic.is_error()).and_then(|span| {
            let name = self.sources[file].path().file_name().unwrap_or_default().to_string_lossy();
            let (message, link) = match file {
                FileId::MAIN => (diagnostic.message.clone(), "declared here"),
                _ => (format!("in {name}: {}", diagnostic.message), "the error is here"),
            };
            self.note(
                span,
                DiagnosticSeverity::ERROR,
                diagnostic.code.name(),
                message,
                &[(diagnostic.span, link.into())],
            )
        });
        self.diagnostic(diagnostic).into_iter().chain(echo).collect()
    }
}

/// What one open file has to say about itself and the files it uses.
#[derive(Default)]
struct Entry {
    diagnostics: Vec<(Url, Diagnostic)>,
    includes: Vec<Key>,
}

#[derive(Default)]
pub(super) struct Board {
    entries: BTreeMap<Key, Entry>,
    shown: HashMap<Url, Vec<Diagnostic>>,
}

impl Server {
    /// Shows all that is known of a revision by now, unless it has been replaced.
    pub(super) fn publish(&self, revision: &Arc<Revision>) {
        loop {
            let known = lock(&revision.known).clone();
            let model = &revision.analysis().model;
            let includes = model
                .sources
                .files()
                .skip(1)
                .filter(|_| !model.is_library)
                .map(|(_, file)| Key::new(file.path()))
                .collect();
            let entry = Entry { diagnostics: self.collect(revision, &known), includes };
            let mut state = self.state();
            if !state.revisions.get(&revision.key).is_some_and(|current| Arc::ptr_eq(current, revision)) {
                return;
            }
            // Grounding and solving may finish at the same time, and the later picture must win.
            if lock(&revision.known).is_same(&known) {
                state.board.entries.insert(revision.key.clone(), entry);
                return self.show_changes(
                    &mut state,
                    known.grounded.is_none().then_some(&revision.uri),
                    Some(&revision.files),
                );
            }
        }
    }

    pub(super) fn withdraw(&self, state: &mut State, key: &Key) {
        state.board.entries.remove(key);
        self.show_changes(state, None, None);
    }

    fn collect(&self, revision: &Revision, known: &Known) -> Vec<(Url, Diagnostic)> {
        let (analysis, mut all) = (revision.analysis(), Vec::new());
        let locator = |sources| Locator::new(sources, &revision.files, self.abilities());
        let mut add = |sources, diagnostics: &mut dyn Iterator<Item = &gos_sema::Diagnostic>| {
            let mut locator = locator(sources);
            all.extend(
                diagnostics
                    .take(MOST_PER_MODEL)
                    .flat_map(|diagnostic| locator.with_echo(diagnostic, &analysis.index.includes)),
            );
        };
        let checked = analysis.diagnostics.len();
        add(&analysis.model.sources, &mut analysis.diagnostics.iter());
        if let Some(Grounded { job, report }) = known.grounded.as_deref() {
            add(
                job.sources(),
                &mut report.diagnostics[checked..].iter().filter(|diagnostic| !is_over_budget(diagnostic)),
            );
        }
        if let Some(solved) = &known.solved {
            add(solved.job.sources(), &mut solved.report.diagnostics[checked..].iter());
            let mut locator = locator(solved.job.sources());
            for finding in findings(solved).into_iter().take(MOST_PER_MODEL) {
                let (severity, code) = match finding.is_conflict {
                    true => (DiagnosticSeverity::WARNING, "conflict"),
                    false => (DiagnosticSeverity::INFORMATION, "broken"),
                };
                all.extend(locator.note(finding.span, severity, code, finding.message, &finding.links));
            }
        }
        if let Some(Grounded { job, report }) = known.grounded.as_deref() {
            let too_large = report.diagnostics[checked..].iter().find(|diagnostic| is_over_budget(diagnostic));
            let top = || lenses::anchor(&revision.snapshot(FileId::MAIN)).map(|range| Span { range, ..Span::START });
            let notice = match too_large {
                Some(error) => {
                    Some((anchor(error, job.sources()), format!("too large to check while typing: {}", error.message)))
                }
                None if report.interrupted => {
                    top().map(|span| (span, "indices and arithmetic were not all checked in time".into()))
                }
                None => None,
            };
            all.extend(notice.and_then(|(span, message)| {
                locator(job.sources()).note(span, DiagnosticSeverity::HINT, "limit", message, &[])
            }));
        }
        all
    }

    /// `edited` is published even if nothing changed, so that the client has diagnostics for its latest version.
    fn show_changes(&self, state: &mut State, edited: Option<&Url>, files: Option<&Files>) {
        let Board { entries, shown } = &mut state.board;
        let mut wanted: HashMap<Url, Vec<Diagnostic>> = HashMap::new();
        // A model that includes a library knows the names that the library alone would be warned about.
        let is_included = |key: &Key| entries.values().any(|entry| entry.includes.contains(key));
        for (uri, diagnostic) in
            entries.iter().filter(|(key, _)| !is_included(key)).flat_map(|(_, entry)| &entry.diagnostics)
        {
            let list = wanted.entry(uri.clone()).or_default();
            if !list.contains(diagnostic) {
                list.push(diagnostic.clone());
            }
        }
        for uri in wanted.keys().chain(shown.keys()).chain(edited).collect::<BTreeSet<_>>() {
            if wanted.get(uri) != shown.get(uri) || edited == Some(uri) {
                let document = files.and_then(|files| files.open.values().find(|document| document.uri == *uri));
                let diagnostics = wanted.get(uri).cloned().unwrap_or_default();
                self.notify::<PublishDiagnostics>(PublishDiagnosticsParams::new(
                    uri.clone(),
                    diagnostics,
                    document.map(|document| document.version),
                ));
            }
        }
        *shown = wanted;
    }
}

/// Whether an error comes from a limit that is lower while typing than when solving. Those name their flag.
fn is_over_budget(diagnostic: &gos_sema::Diagnostic) -> bool {
    diagnostic.code == Code::Limit && diagnostic.notes.iter().any(|note| note.contains("`--max-"))
}
