//! One open BUP file between two edits, and what has been worked out about it.

use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, OnceLock};

use gos_sema::{Analysis, Budget, FileId, SourceFile, check, default_data_files};
use gos_solve::{Job, Progress};
use tower_lsp::lsp_types::Url;

use super::files::{Files, Key};
use super::state::lock;
use crate::ide::{Grounded, Snapshot, Solved};

pub(super) struct Revision {
    pub(super) key: Key,
    pub(super) uri: Url,
    pub(super) source: Arc<SourceFile>,
    pub(super) files: Files,
    /// The data file that the user picked.
    pub(super) picked: Option<PathBuf>,
    /// Cancelled when another revision replaces this one.
    pub(super) budget: Budget,
    analysis: OnceLock<Arc<Analysis>>,
    pub(super) known: Mutex<Known>,
}

#[derive(Clone, Default)]
pub(super) struct Known {
    /// Of this revision.
    pub(super) grounded: Option<Arc<Grounded>>,
    /// The latest grounding that had an instance, of this revision or an earlier one.
    pub(super) usable: Option<Arc<Grounded>>,
    pub(super) solved: Option<Arc<Solved>>,
}

impl Known {
    pub(super) fn is_same(&self, other: &Self) -> bool {
        let identity =
            |known: &Self| (known.grounded.as_ref().map(Arc::as_ptr), known.solved.as_ref().map(Arc::as_ptr));
        identity(self) == identity(other)
    }
}

impl Revision {
    pub(super) fn new(key: Key, uri: Url, source: Arc<SourceFile>, files: Files, picked: Option<PathBuf>) -> Self {
        let (budget, analysis, known) = Default::default();
        Self { key, uri, source, files, picked, budget, analysis, known }
    }

    /// Checks the text, the first time it is called.
    pub(super) fn analysis(&self) -> &Arc<Analysis> {
        self.analysis.get_or_init(|| Arc::new(check(self.source.clone(), &self.files)))
    }

    /// Whether a change to the file could matter. Until all is read, any could.
    pub(super) fn depends_on(&self, key: &Key) -> bool {
        self.key == *key || lock(&self.known).grounded.is_none() || self.files.was_asked_for(key)
    }

    /// The data files, the one in use first. A file that the model names is listed even if it is missing.
    pub(super) fn data_files(&self) -> Vec<PathBuf> {
        let beside = self.source.path().with_extension("json");
        let mut files = Vec::from_iter(self.picked.clone());
        for path in default_data_files(&self.source) {
            let is_picked = self.picked.as_ref().is_some_and(|picked| Key::new(picked) == Key::new(&path));
            if (self.files.exists(&path) || path != beside) && !is_picked {
                files.push(path);
            }
        }
        files
    }

    /// With `data`, or else the data file in use. If there is none and `needs_data`, the job says so.
    pub(super) fn job(&self, data: Option<&Path>, needs_data: bool, budget: Budget, progress: Arc<Progress>) -> Job {
        let analysis = self.analysis().clone();
        let path = data.map(Path::to_owned).or_else(|| self.data_files().into_iter().next());
        match path.filter(|_| !analysis.model.is_library).map(|path| self.files.data(&path).map_err(|why| (path, why)))
        {
            Some(Ok(data)) => Job::new(analysis, Some(data), budget, progress),
            Some(Err((path, why))) => Job::unreadable_data(analysis, &path, why),
            None if needs_data => Job::new(analysis, None, budget, progress),
            None => Job::without_data(analysis, budget, progress),
        }
    }

    pub(super) fn snapshot(&self, file: FileId) -> Snapshot {
        let analysis = self.analysis().clone();
        let Known { usable, solved, .. } = lock(&self.known).clone();
        Snapshot { analysis, file, grounded: usable, solved }
    }

    /// The id of a file that this one includes.
    pub(super) fn included(&self, key: &Key) -> Option<FileId> {
        let mut included = self.analysis().model.sources.files().skip(1);
        included.find(|(_, file)| Key::new(file.path()) == *key).map(|(id, _)| id)
    }
}
