//! Which diagnostics the client is showing.

use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::sync::Arc;

use gos_sema::{Code, FileId, Span};
use tower_lsp::lsp_types::notification::PublishDiagnostics;
use tower_lsp::lsp_types::{Diagnostic, DiagnosticSeverity, PublishDiagnosticsParams, Url};

use super::files::{Files, Key};
use super::locator::Locator;
use super::revision::{Known, Revision};
use super::state::{Server, State, lock};
use crate::ide::findings::{anchor, findings};
use crate::ide::{Grounded, lenses};

/// More would slow the editor down, and help nobody.
const MOST_PER_MODEL: usize = 500;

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
