//! Where a new `include` goes.

use gos_sema::{SourceFile, TextEdit};
use gos_syntax::ast::comments_above;
use gos_syntax::{SyntaxKind, SyntaxNode, TextRange, TextSize};

const INDENT: &str = "    ";

/// The edit that makes `file` include `path`. Nothing if it would touch `word`, which is being replaced.
pub(super) fn adding(file: &SourceFile, path: &str, word: TextRange) -> Option<TextEdit> {
    let (root, include) = (file.parse().syntax(), format!("include \"{path}\";"));
    let section = |kind| root.children().find(|section| section.kind() == kind);
    let (at, text) = match section(SyntaxKind::PredicatesSection) {
        Some(predicates) => in_list(file, &predicates, &include),
        None if file.parse().tree().is_library() => in_list(file, &section(SyntaxKind::Library)?, &include),
        None => {
            let next = section(SyntaxKind::ConstraintsSection).or(section(SyntaxKind::OutputSection))?;
            let at = start_with_comments(&next);
            let inner = next.first_child().and_then(|item| indentation(file, item.text_range().start()));
            let text = match indentation(file, at) {
                Some(outer) => {
                    let above = &file.text()[..usize::from(at) - outer.len()];
                    let gap = if above.ends_with("\n\n") || above.ends_with("\n\r\n") { "\n" } else { "" };
                    format!("predicates:\n{}{include}\n{gap}{outer}", inner.unwrap_or(INDENT))
                }
                None => format!("predicates: {include} "),
            };
            (at, text)
        }
    };
    (!word.contains_inclusive(at)).then(|| TextEdit::replace(TextRange::empty(at), text))
}

/// Before the first item, which is on a line of its own or else goes on its header's.
fn in_list(file: &SourceFile, list: &SyntaxNode, include: &str) -> (TextSize, String) {
    let Some(first) = list.first_child() else {
        return (list.text_range().end(), format!("\n{INDENT}{include}"));
    };
    // What is above a library's first `include` is about the file.
    let at = if first.kind() == SyntaxKind::Include { first.text_range().start() } else { start_with_comments(&first) };
    let separator = indentation(file, at).map_or(" ".into(), |indent| format!("\n{indent}"));
    (at, format!("{include}{separator}"))
}

fn start_with_comments(node: &SyntaxNode) -> TextSize {
    comments_above(node).first().map_or(node.text_range(), |comment| comment.text_range()).start()
}

/// Nothing unless only spaces come before `offset` on its line.
fn indentation(file: &SourceFile, offset: TextSize) -> Option<&str> {
    Some(file.line_up_to(offset).1).filter(|before| before.trim().is_empty())
}
