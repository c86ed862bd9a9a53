//! What happens after an edit: checking at once, then after a pause grounding, and perhaps solving.

use std::sync::Arc;
use std::time::Duration;

use gos_sema::Diagnostic;
use serde_json::json;

use super::results::DataFile;
use super::revision::Revision;
use super::settings::seconds;
use super::state::{Server, lock};
use super::threads::work;
use crate::ide::Grounded;

/// Lower than on the command line, because merely opening a file must not fill the memory.
const MOST_ELEMENTS: u64 = 2_000_000;
const MOST_VARIABLES: u64 = 4_000_000;
const MOST_CLAUSES: u64 = 10_000_000;
/// Not every client watches files, and none watches those outside its workspace.
const DISK_POLL: Duration = Duration::from_secs(1);

impl Revision {
    /// For work that the user did not ask for. The next edit cancels it.
    pub(super) fn background_budget(&self, time: f64) -> gos_sema::Budget {
        let mut budget = self.budget.clone().with_timeout(Some(seconds(time)));
        (budget.limits.elements, budget.limits.variables, budget.limits.clauses) =
            (MOST_ELEMENTS, MOST_VARIABLES, MOST_CLAUSES);
        budget
    }
}

impl Server {
    /// Freeing the revision that was `replaced` takes time too, so it waits until the diagnostics are out.
    pub(super) async fn follow(self, revision: Arc<Revision>, replaced: Option<Arc<Revision>>) -> Option<()> {
        let budget = revision.budget.clone();
        let is_current = || (!budget.is_cancelled()).then_some(());
        let (server, waiting) = (self.clone(), Arc::downgrade(&revision));
        let checked = self.checks.push(move || (!revision.budget.is_cancelled()).then(|| server.publish(&revision)));
        drop(self.checks.push(|| drop(replaced)));
        checked.await.ok()??;

        let settings = self.state().settings.clone();
        tokio::time::sleep(seconds(settings.ground_delay)).await;
        let revision = is_current().and(waiting.upgrade())?;
        let (server, current) = (self.clone(), revision.clone());
        let is_sound =
            work(move || server.ground(&current, settings.ground_on_type, settings.ground_timeout)).await.ok()?;
        is_current()?;
        self.refresh();
        if is_sound && settings.solve_on_type {
            self.solve_live(revision.clone(), settings.solve_on_type_timeout).await;
        }
        Some(())
    }

    /// Returns whether the model is fit to solve.
    fn ground(&self, revision: &Arc<Revision>, expands: bool, time: f64) -> bool {
        let job = revision.job(None, false, revision.background_budget(time), Arc::default());
        let report = if expands { job.check() } else { job.report() };
        let is_sound =
            job.instance().is_some() && !report.diagnostics.iter().any(Diagnostic::is_error) && !report.interrupted;
        let is_model = !job.analysis().model.is_library;
        let grounded = Arc::new(Grounded { job, report });
        if revision.budget.is_cancelled() {
            return false;
        }
        let mut known = lock(&revision.known);
        // Sizes from before the text broke still help, as long as the data is the same.
        let data = |grounded: &Grounded| grounded.job.sources().data().map(Arc::as_ptr);
        if !revision.analysis().has_errors()
            || known.usable.as_ref().is_none_or(|usable| data(usable) != data(&grounded))
        {
            known.usable = Some(grounded.clone());
        }
        known.grounded = Some(grounded);
        drop(known);
        self.publish(revision);
        if self.abilities().shows_results() && is_model {
            let data = revision.data_files().first().and_then(|path| revision.files.uri(path));
            self.notify::<DataFile>(json!({"uri": revision.uri, "data": data}));
        }
        is_sound && is_model
    }

    /// Asks the client to fetch lenses and hints again.
    pub(super) fn refresh(&self) {
        let (for_lenses, for_hints) = (self.client.clone(), self.client.clone());
        if self.abilities().has("/workspace/codeLens/refreshSupport") {
            tokio::spawn(async move { for_lenses.code_lens_refresh().await });
        }
        if self.abilities().has("/workspace/inlayHint/refreshSupport") {
            tokio::spawn(async move { for_hints.inlay_hint_refresh().await });
        }
    }

    pub(super) async fn watch_disk(self) {
        loop {
            tokio::time::sleep(DISK_POLL).await;
            let (files, revisions) = {
                let state = self.state();
                (state.files.clone(), Vec::from_iter(state.revisions.values().cloned()))
            };
            let look = move || {
                if revisions.iter().all(|revision| lock(&revision.known).grounded.is_some()) {
                    files.prune(|key| revisions.iter().any(|revision| revision.files.was_asked_for(key)));
                }
                Vec::from_iter(revisions.iter().flat_map(|revision| revision.files.changed_on_disk(&files)))
            };
            self.changed_on_disk(&work(look).await.unwrap_or_default());
        }
    }
}
