//! The server's temporary folder, which holds results and a copy of the standard library.

use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::sync::Mutex;

use gos_sema::SourceFile;
use tempfile::{NamedTempFile, TempDir};

use super::files::Key;
use super::state::lock;

/// The folder is made when it is first needed.
#[derive(Default)]
pub(super) struct Scratch(Mutex<Option<TempDir>>);

impl Scratch {
    fn root(&self) -> io::Result<PathBuf> {
        let mut folder = lock(&self.0);
        let root = folder.take().map_or_else(|| tempfile::Builder::new().prefix("gos-").tempdir(), Ok)?;
        Ok(folder.insert(root).path().to_owned())
    }

    /// Writes a file in one step, and returns its full path.
    pub(super) fn write(
        &self,
        path: &Path,
        write: impl FnOnce(&mut NamedTempFile) -> io::Result<()>,
    ) -> io::Result<PathBuf> {
        let path = self.root()?.join(path);
        let folder = path.parent().unwrap_or(&path);
        std::fs::create_dir_all(folder)?;
        let mut file = NamedTempFile::new_in(folder)?;
        write(&mut file)?;
        file.persist(&path)?;
        Ok(path)
    }

    /// A read-only copy of a file of the standard library, which any editor can open.
    pub(super) fn copy_of(&self, file: &SourceFile) -> Option<PathBuf> {
        let path = self.root().ok()?.join(file.path());
        let write = |copy: &mut NamedTempFile| {
            copy.write_all(file.text().as_bytes())?;
            let mut permissions = copy.as_file().metadata()?.permissions();
            permissions.set_readonly(true);
            copy.as_file().set_permissions(permissions)
        };
        // Another request may write it first.
        (path.exists() || self.write(file.path(), write).is_ok() || path.exists()).then_some(path)
    }

    /// Whether a file is of the standard library, or is our copy of one.
    pub(super) fn is_standard(&self, file: &SourceFile) -> bool {
        let is_copy = |root: &TempDir| {
            let key = Key::new(file.path());
            gos_sema::standard_library().iter().any(|original| Key::new(&root.path().join(original.path())) == key)
        };
        file.is_built_in() || lock(&self.0).as_ref().is_some_and(is_copy)
    }

    pub(super) fn remove(&self) {
        *lock(&self.0) = None;
    }
}
