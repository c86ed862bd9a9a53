//! The models beyond the open ones, for questions that reach across files.

use std::collections::{BTreeMap, HashMap, HashSet, VecDeque};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use gos_sema::{Loader, SourceFile};
use tower_lsp::jsonrpc::Result;
use tower_lsp::lsp_types::*;

use super::document::is_bup;
use super::files::{Files, Key};
use super::positions::Positions;
use super::revision::Revision;
use super::state::Server;
use super::threads::work;
use crate::Disk;
use crate::ide::references::{Project, Usage, usage};

const MOST_ENTRIES: usize = 50_000;
const MOST_FILES: usize = 2_000;
const MOST_BYTES: usize = 64 << 20;

/// The files and folders at one moment.
pub(super) struct Workspace {
    pub(super) server: Server,
    pub(super) files: Files,
    pub(super) revisions: BTreeMap<Key, Arc<Revision>>,
    picked: HashMap<Key, PathBuf>,
    roots: Vec<PathBuf>,
}

/// What a search for a name found, and what it could not look at.
pub(super) struct Search {
    pub(super) usage: Usage,
    pub(super) is_complete: bool,
    /// Why a data file of a model that has the name could not be read.
    pub(super) unreadable: Option<String>,
}

impl Server {
    pub(super) async fn survey<T: Send + 'static>(
        &self,
        answer: impl FnOnce(&Workspace) -> T + Send + 'static,
    ) -> Result<T> {
        let workspace = {
            let state = self.state();
            let (revisions, picked, roots) = (state.revisions.clone(), state.picked.clone(), state.roots.clone());
            Workspace { server: self.clone(), files: state.files.fresh(), revisions, picked, roots }
        };
        work(move || answer(&workspace)).await
    }
}

/// The folders and BUP files in a folder, without the hidden ones, and how many entries were looked at.
pub(super) fn list(folder: &Path) -> (Vec<(PathBuf, bool)>, usize) {
    let entries: Vec<_> = folder.read_dir().into_iter().flatten().flatten().take(MOST_ENTRIES).collect();
    let shown = entries.iter().filter(|entry| !entry.file_name().as_encoded_bytes().starts_with(b"."));
    let is_folder = |entry: &std::fs::DirEntry| {
        entry.file_type().is_ok_and(|ty| ty.is_dir() || (ty.is_symlink() && entry.path().is_dir()))
    };
    let mut listed: Vec<_> = shown
        .map(|entry| (entry.path(), is_folder(entry)))
        .filter(|(path, is_folder)| *is_folder || is_bup(path))
        .collect();
    listed.sort();
    (listed, entries.len())
}

impl Workspace {
    pub(super) fn positions(&self, file: &Arc<SourceFile>) -> Positions {
        Positions::new(file, self.server.abilities().unit())
    }

    /// The open BUP files, those in the folder `beside` and those under the roots, and whether that is all of them.
    pub(super) fn sources(&self, beside: Option<&Path>) -> (Vec<(Key, Arc<SourceFile>)>, bool) {
        let mut sources: Vec<_> = self.revisions.values().map(|open| (open.key.clone(), open.source.clone())).collect();
        let mut seen: HashSet<_> = self.revisions.keys().cloned().collect();
        let roots = self.roots.iter().map(|root| (root.clone(), true));
        let mut folders: VecDeque<_> =
            beside.map(|folder| (folder.to_owned(), false)).into_iter().chain(roots).collect();
        let (mut entries, mut bytes) = (0, 0);
        while let Some((folder, descends)) = folders.pop_front() {
            let (listed, count) = list(&folder);
            entries += count;
            for (path, is_folder) in listed {
                if sources.len() >= MOST_FILES || bytes >= MOST_BYTES {
                    return (sources, false);
                }
                if is_folder {
                    let is_skipped = path.ends_with("node_modules") || path.ends_with("target") || path.is_symlink();
                    folders.extend((descends && !is_skipped).then_some((path, true)));
                } else if let key = Key::new(&path)
                    && seen.insert(key.clone())
                    && let Ok(source) = self.files.load(&path)
                {
                    bytes += source.text().len();
                    sources.push((key, source));
                }
            }
            if entries >= MOST_ENTRIES {
                return (sources, false);
            }
        }
        (sources, true)
    }

    /// Everything that names what is at a position in a BUP or data file.
    pub(super) fn search(&self, uri: &Url, position: Position) -> Option<Search> {
        let key = Key::of(uri);
        let file = &self.files.open.get(&key)?.source;
        let (sources, is_complete) = self.sources(file.path().parent());
        let mut candidates = Vec::new();
        for (key, source) in sources {
            let closed = || {
                let (uri, picked) = (self.files.uri(source.path())?, self.picked.get(&key).cloned());
                Some(Arc::new(Revision::new(key.clone(), uri, source.clone(), self.files.clone(), picked)))
            };
            let Some(revision) = self.revisions.get(&key).cloned().or_else(closed) else { continue };
            let mut uses: Vec<_> = revision.data_files().iter().map(|path| Key::new(path)).chain([key]).collect();
            if source.text().contains("include") {
                uses.extend(revision.analysis().model.sources.files().map(|(_, file)| Key::new(file.path())));
            }
            candidates.push((revision, uses));
        }
        // Only models that are linked to this file, by the files that they share, can have a say.
        let (mut linked, mut projects, mut unreadable) = (HashSet::from([key]), Vec::new(), Vec::new());
        while let Some(at) = candidates.iter().position(|(_, uses)| uses.iter().any(|key| linked.contains(key))) {
            let (revision, uses) = candidates.remove(at);
            linked.extend(uses);
            let (analysis, mut data) = (revision.analysis().clone(), Vec::new());
            for path in
                revision.data_files().iter().filter(|path| !analysis.model.is_library && self.files.exists(path))
            {
                match self.files.data(path) {
                    Ok(file) => data.push(file),
                    Err(why) => {
                        unreadable.push((projects.len(), format!("cannot read {}: {}", path.display(), why.reason)))
                    }
                }
            }
            projects.push(Project { analysis, data });
        }
        let usage = usage(projects, &self.files, file.path(), self.positions(file).offset(position))?;
        let needs_key = |at: usize| {
            let (Project { analysis, .. }, symbols) = &usage.projects[at];
            let mut declarations = symbols.iter().filter_map(|&id| crate::ide::declaration(&analysis.model, id));
            declarations.any(|declaration| analysis.model.needs_data(declaration))
        };
        let unreadable = unreadable.into_iter().find(|&(at, _)| needs_key(at)).map(|(_, why)| why);
        Some(Search { usage, is_complete, unreadable })
    }

    /// Edits to files, for the versions that the client has open.
    pub(super) fn edit(&self, files: &[crate::ide::rename::FileEdits]) -> std::result::Result<WorkspaceEdit, String> {
        let mut changes = Vec::new();
        for (file, edits) in files {
            let (path, open) = (file.path(), self.files.open.get(&Key::new(file.path())));
            let refusal = |why: &str| format!("cannot edit {}: {why}", path.display());
            if open.is_none() && !Disk::default().has_evident_encoding(path).map_err(|why| refusal(&why.reason))? {
                return Err(refusal("it is not UTF-8, so the editor might garble it; open it first"));
            }
            let uri = self.files.uri(path).ok_or_else(|| refusal("it is not a file"))?;
            changes.push((uri, open.map(|document| document.version), self.positions(file).edits(edits)));
        }
        if !self.server.abilities().has("/workspace/workspaceEdit/documentChanges") {
            return Ok(WorkspaceEdit::new(changes.into_iter().map(|(uri, _, edits)| (uri, edits)).collect()));
        }
        let versioned = changes.into_iter().map(|(uri, version, edits)| TextDocumentEdit {
            text_document: OptionalVersionedTextDocumentIdentifier { uri, version },
            edits: edits.into_iter().map(OneOf::Left).collect(),
        });
        Ok(WorkspaceEdit { document_changes: Some(DocumentChanges::Edits(versioned.collect())), ..Default::default() })
    }
}
