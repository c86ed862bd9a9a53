//! The standard library, which is built in.

use std::path::Path;
use std::sync::{Arc, LazyLock};

use gos_syntax::ast::AstNode;

use crate::SourceFile;

static FILES: LazyLock<[Arc<SourceFile>; 3]> = LazyLock::new(|| {
    [
        SourceFile::new("std/allocation.bup", include_str!("../std/allocation.bup")),
        SourceFile::new("std/globals.bup", include_str!("../std/globals.bup")),
        SourceFile::new("std/grammar.bup", include_str!("../std/grammar.bup")),
    ]
});

/// The predicates that came after the first release. A model may have its own of these names, which then win.
const ADDED: [&str; 5] = ["bin_packing", "circuit", "increasing", "inverse", "no_overlap_2d"];

pub(crate) fn is_added(file: &SourceFile, predicate: &str) -> bool {
    file.is_built_in() && ADDED.contains(&predicate)
}

/// Its files. The path of each is what `include` names it by.
pub fn standard_library() -> &'static [Arc<SourceFile>] {
    &*FILES
}

pub(crate) fn built_in(path: &str) -> Option<&'static Arc<SourceFile>> {
    FILES.iter().find(|file| file.path() == Path::new(path))
}

/// The file that defines a predicate of this name.
pub(crate) fn library_with(predicate: &str) -> Option<&'static Arc<SourceFile>> {
    let defines = |file: &&Arc<SourceFile>| {
        let mut names = file.parse().tree().predicates().filter_map(|node| node.name()?.first_token());
        names.any(|name| name.text() == predicate)
    };
    FILES.iter().find(defines)
}

impl SourceFile {
    /// Whether it is a file of the standard library, and so has no place on disk.
    pub fn is_built_in(&self) -> bool {
        FILES.iter().any(|file| std::ptr::eq(&**file, self))
    }
}
