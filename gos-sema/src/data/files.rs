//! Where a model's data is, if nobody says.

use std::path::{Path, PathBuf};

use gos_syntax::SyntaxKind;

use crate::SourceFile;

/// The data files that a model names in `// data: path` comments, or else `NAME.json` beside it.
pub fn default_data_files(model: &SourceFile) -> Vec<PathBuf> {
    let folder = model.path().parent().unwrap_or(Path::new(""));
    let mut files = Vec::new();
    let root = model.parse().syntax();
    for (at, _) in model.text().match_indices("data:") {
        let comment = root.token_at_offset((at as u32).into()).right_biased();
        let comment = comment.filter(|token| token.kind() == SyntaxKind::LineComment);
        let name = comment.as_ref().and_then(|token| token.text()[2..].trim_start().strip_prefix("data:"));
        if let Some(path) = name.map(str::trim).filter(|name| !name.is_empty()).map(|name| folder.join(name))
            && !files.contains(&path)
        {
            files.push(path);
        }
    }
    if files.is_empty() {
        files.push(model.path().with_extension("json"));
    }
    files
}
