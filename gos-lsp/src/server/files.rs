//! Files as the user sees them: the open buffer where there is one, and else the disk.

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex};
use std::time::SystemTime;

use gos_sema::{LoadError, Loader, SourceFile};
use tower_lsp::lsp_types::Url;

use super::document::Document;
use super::scratch::Scratch;
use super::state::lock;
use crate::Disk;
use crate::disk::require_regular;

/// Names a file however its path is spelt.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Key(PathBuf);

impl Key {
    pub(super) fn new(path: &Path) -> Self {
        // A file that is not saved yet has no real path, but its folder has.
        let in_folder = || Some(path.parent()?.canonicalize().ok()?.join(path.file_name()?));
        Self(path.canonicalize().ok().or_else(in_folder).unwrap_or_else(|| Vec::new().identity(path)))
    }

    pub(super) fn of(uri: &Url) -> Self {
        Self::new(&path_of(uri))
    }

    /// Changes when the file on disk does.
    pub(super) fn stamp(&self) -> Stamp {
        self.0.metadata().ok().map(|metadata| (metadata.modified().ok(), metadata.len()))
    }
}

pub(super) type Stamp = Option<(Option<SystemTime>, u64)>;

/// A buffer with no file goes by the text of its URI.
pub(super) fn path_of(uri: &Url) -> PathBuf {
    uri.to_file_path()
        .ok()
        .filter(|_| uri.scheme() == "file")
        .unwrap_or_else(|| uri.as_str().replace('/', "%2F").into())
}

type Cache = HashMap<Key, (Stamp, Arc<SourceFile>)>;

/// The files at one moment.
#[derive(Clone, Default)]
pub(super) struct Files {
    pub(super) open: Arc<HashMap<Key, Document>>,
    pub(super) scratch: Arc<Scratch>,
    cache: Arc<Mutex<Cache>>,
    /// Each file that was asked for, found or not, with how it was on disk.
    asked: Arc<Mutex<HashMap<Key, Stamp>>>,
}

impl Files {
    /// The same files, with nothing asked for yet.
    pub(super) fn fresh(&self) -> Self {
        Self { asked: Arc::default(), ..self.clone() }
    }

    pub(super) fn was_asked_for(&self, key: &Key) -> bool {
        lock(&self.asked).contains_key(key)
    }

    /// The files that were read from disk, and are no longer as they were.
    pub(super) fn changed_on_disk(&self, now: &Self) -> Vec<Key> {
        let asked = lock(&self.asked).clone();
        asked
            .into_iter()
            .filter(|(key, stamp)| !now.open.contains_key(key) && key.stamp() != *stamp)
            .map(|(key, _)| key)
            .collect()
    }

    /// Whether `text` is what was last read of the file, and still is on disk.
    pub(super) fn has_cached(&self, key: &Key, text: &str) -> bool {
        lock(&self.cache).get(key).is_some_and(|(stamp, file)| file.text() == text && *stamp == key.stamp())
    }

    /// Drops the cached texts that `keep` refuses.
    pub(super) fn prune(&self, keep: impl Fn(&Key) -> bool) {
        lock(&self.cache).retain(|key, _| keep(key));
    }

    pub(super) fn exists(&self, path: &Path) -> bool {
        let (key, stamp) = self.ask(path);
        stamp.is_some() || self.open.contains_key(&key)
    }

    pub(super) fn data(&self, path: &Path) -> Result<Arc<SourceFile>, LoadError> {
        self.read(path, Disk::data)
    }

    /// As the client spells it, if it has the file open.
    pub(super) fn uri(&self, path: &Path) -> Option<Url> {
        let open = self.open.get(&Key::new(path)).map(|document| document.uri.clone());
        open.or_else(|| Url::from_file_path(Vec::new().identity(&std::path::absolute(path).ok()?)).ok())
    }

    /// For a file of the standard library, that of its copy.
    pub(super) fn uri_of(&self, file: &SourceFile) -> Option<Url> {
        if file.is_built_in() { self.uri(&self.scratch.copy_of(file)?) } else { self.uri(file.path()) }
    }

    fn ask(&self, path: &Path) -> (Key, Stamp) {
        let key = Key::new(path);
        let stamp = key.stamp();
        lock(&self.asked).entry(key.clone()).or_insert(stamp);
        (key, stamp)
    }

    fn read(
        &self,
        path: &Path,
        read: fn(&Disk, &Path) -> Result<Arc<SourceFile>, LoadError>,
    ) -> Result<Arc<SourceFile>, LoadError> {
        let (key, stamp) = self.ask(path);
        if let Some(document) = self.open.get(&key) {
            return Ok(document.source.clone());
        }
        if let Some((_, file)) =
            lock(&self.cache).get(&key).filter(|(cached, file)| *cached == stamp && file.path() == path)
        {
            return Ok(file.clone());
        }
        let file = require_regular(path).and_then(|()| read(&Disk::default(), path))?;
        lock(&self.cache).insert(key, (stamp, file.clone()));
        Ok(file)
    }
}

impl Loader for Files {
    fn load(&self, path: &Path) -> Result<Arc<SourceFile>, LoadError> {
        self.read(path, Disk::model)
    }

    fn identity(&self, path: &Path) -> PathBuf {
        Key::new(path).0
    }
}
