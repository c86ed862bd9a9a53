//! The standard library, which is built in.

use std::path::Path;
use std::sync::{Arc, LazyLock};

use gos_syntax::TextRange;
use gos_syntax::ast::AstNode;

use crate::SourceFile;

static FILES: LazyLock<[Arc<SourceFile>; 3]> = LazyLock::new(|| {
    [
        SourceFile::new("std/allocation.bup", include_str!("../std/allocation.bup")),
        SourceFile::new("std/globals.bup", include_str!("../std/globals.bup")),
        SourceFile::new("std/grammar.bup", include_str!("../std/grammar.bup")),
    ]
});

/// How the predicates and overloads that came after the first release start. A model may have its own with the same name
/// and formals, and its calls mean one of these only where no other fits.
const ADDED: [&str; 7] = [
    "bin_packing(",
    "circuit(",
    "increasing(",
    "inverse(",
    "no_overlap_2d(",
    "take(var int row[], param bool subset[], var int amount)",
    "take(var int row[], param bool subset[], var int amount, var needed)",
];

/// `definition` is the range of a whole predicate in the file.
pub(crate) fn is_added(file: &SourceFile, definition: TextRange) -> bool {
    file.is_built_in() && ADDED.iter().any(|start| file.text()[definition].starts_with(start))
}

/// Its files. The path of each is what `include` names it by.
pub fn standard_library() -> &'static [Arc<SourceFile>] {
    &*FILES
}

pub(crate) fn built_in(path: &str) -> Option<&'static Arc<SourceFile>> {
    FILES.iter().find(|file| file.path() == Path::new(path))
}

/// The predicates that are meant for models, each with its file.
static PREDICATES: LazyLock<Vec<(String, &Arc<SourceFile>)>> = LazyLock::new(|| {
    let mut predicates = Vec::new();
    for file in standard_library() {
        let names = file.parse().tree().predicates().filter_map(|node| node.name()?.first_token());
        predicates.extend(names.filter(|name| !name.text().starts_with('_')).map(|name| (name.to_string(), file)));
    }
    predicates
});

pub(crate) fn standard_names<'a>() -> impl Iterator<Item = &'a str> {
    PREDICATES.iter().map(|(name, _)| name.as_str())
}

/// The file that defines a predicate of this name.
pub(crate) fn library_with(predicate: &str) -> Option<&'static Arc<SourceFile>> {
    PREDICATES.iter().find(|(name, _)| name == predicate).map(|&(_, file)| file)
}

impl SourceFile {
    /// Whether it is a file of the standard library, and so has no place on disk.
    pub fn is_built_in(&self) -> bool {
        FILES.iter().any(|file| std::ptr::eq(&**file, self))
    }
}
