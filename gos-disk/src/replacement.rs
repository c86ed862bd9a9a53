//! Writing a file in one step.

use std::fs::File;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use tempfile::NamedTempFile;

/// What is written to it takes the file's place on [`Self::commit`]. Dropping it leaves the file as it was.
/// Unstable: it is public for the command line.
pub struct Replacement(Destination);

enum Destination {
    File {
        temporary: NamedTempFile,
        target: PathBuf,
    },
    /// A device or a pipe, which must not be replaced.
    Stream(File),
}

impl Replacement {
    pub fn of(path: &Path) -> io::Result<Self> {
        let existing = path.metadata().ok();
        match &existing {
            Some(metadata) if metadata.is_dir() => return Err(io::Error::other("it is a folder")),
            Some(metadata) if !metadata.is_file() => return File::create(path).map(Destination::Stream).map(Self),
            Some(metadata) if metadata.permissions().readonly() => return Err(io::Error::other("it is read-only")),
            _ => {}
        }
        // Writing to the target keeps a symbolic link a link.
        let target = path.canonicalize().or_else(|_| std::path::absolute(path))?;
        // Made as any file is, so that a new one gets the usual permissions.
        let create = |path: &Path| File::options().write(true).create_new(true).open(path);
        let temporary = tempfile::Builder::new().make_in(target.parent().unwrap_or(&target), create)?;
        if let Some(metadata) = existing {
            temporary.as_file().set_permissions(metadata.permissions())?;
        }
        Ok(Self(Destination::File { temporary, target }))
    }

    pub fn commit(self) -> io::Result<()> {
        let Destination::File { temporary, target } = self.0 else { return Ok(()) };
        temporary.as_file().sync_all()?;
        temporary.persist(target).map(drop).map_err(|error| error.error)
    }

    fn file(&mut self) -> &mut File {
        match &mut self.0 {
            Destination::File { temporary, .. } => temporary.as_file_mut(),
            Destination::Stream(file) => file,
        }
    }
}

impl Write for Replacement {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.file().write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.file().flush()
    }
}
