//! The released items of `gos_lsp`.

use std::fmt::Debug;
use std::path::Path;
use std::sync::Arc;

use gos_lsp::{Disk, serve};
use gos_sema::{LoadError, Loader, SourceFile};

use super::AutoTraits;

all_fields!(Disk { max_megabytes: Option<u32> });
implements!(Disk: Clone + Copy + Debug + Default + Loader + AutoTraits);
const _: fn(&Disk, &Path) -> Result<Arc<SourceFile>, LoadError> = Disk::model;
const _: fn(&Disk, &Path) -> Result<Arc<SourceFile>, LoadError> = Disk::data;
fn disk_rewrite(
    it: &Disk,
    path: &Path,
    edit: impl FnOnce(&Arc<SourceFile>) -> Option<String>,
) -> Result<(), LoadError> {
    Disk::rewrite(it, path, edit)
}

const _: fn() -> std::io::Result<bool> = serve;
