//! What a predicate or a function that does not exist may have been meant to be.

use gos_syntax::{SyntaxKind, SyntaxToken, closest};

use super::Checker;
use super::built_in::function_names;
use super::insertions::add_include;
use crate::library::{library_with, standard_names};
use crate::views::MarkKind;
use crate::{Diagnostic, SourceFile, TextEdit};

const CONSTRAINTS: [&str; 10] = ["EO", "AMO", "ALO", "EK", "AMK", "ALK", "PB", "all_different", "assert", "phrase"];

/// What other languages call the same thing with the same arguments, in lower case and without `_`.
const FOREIGN_NAMES: [(&str, &str); 19] = [
    ("alldifferent", "all_different"),
    ("alldiff", "all_different"),
    ("alldistinct", "all_different"),
    ("distinct", "all_different"),
    ("exactlyone", "EO"),
    ("atmostone", "AMO"),
    ("atleastone", "ALO"),
    ("all", "&&"),
    ("any", "||"),
    ("exists", "||"),
    ("len", "length"),
    ("size", "length"),
    ("card", "length"),
    ("intersection", "intersect"),
    ("difference", "diff"),
    ("minimum", "min"),
    ("maximum", "max"),
    ("lexlesseq", "lex_less_equal"),
    ("disjunctive", "no_overlap"),
];

impl Checker {
    pub(super) fn with_likely_callee(&self, error: Diagnostic, name: &SyntaxToken) -> Diagnostic {
        if name.text() == "constraint" {
            let space = name.next_token().filter(|next| next.kind() == SyntaxKind::Whitespace);
            let range = space.map_or(name.text_range(), |space| name.text_range().cover(space.text_range()));
            let error = error.note("a constraint is written without the word `constraint`");
            return error.fix("Remove it", vec![TextEdit::replace(range, "")]);
        }
        if self.names.rules.contains_key(name.text()) {
            return error.note(format!("`{name}` is a rule; `phrase(word, {name}(…))` says that it derives a word"));
        }
        if MarkKind::ALL.iter().any(|kind| kind.name() == name.text()) {
            return error.note("a mark is a statement of a `view`, under `output:`");
        }
        if let Some(file) = library_with(name.text()) {
            return self.with_include(error, file, None);
        }
        let meant = self.likely_callee(name.text());
        match meant.filter(|&meant| !self.overloads.contains_key(meant)).and_then(library_with) {
            Some(file) => self.with_include(error, file, meant),
            None => error.suggest(meant),
        }
    }

    fn likely_callee(&self, name: &str) -> Option<&str> {
        let plain = name.to_lowercase().replace('_', "");
        let translation = FOREIGN_NAMES.iter().find(|&&(foreign, _)| foreign == plain).map(|&(_, own)| own);
        self.similar(name, self.model.predicates.iter().map(|predicate| predicate.symbol))
            .or(translation)
            .or_else(|| closest(name, CONSTRAINTS.into_iter().chain(function_names())))
            .or_else(|| closest(name, standard_names()))
    }

    /// `respelt` is the name that the file has, if that is not the one written.
    fn with_include(&self, mut error: Diagnostic, file: &SourceFile, respelt: Option<&str>) -> Diagnostic {
        let quoted = format!("\"{}\"", file.path().display());
        let is_model = !self.parse.tree().is_library();
        let place = if is_model { " under `predicates:`" } else { "" };
        let (mut title, mut edits) = (format!("Include {quoted}"), Vec::new());
        if let Some(meant) = respelt {
            error.message += &format!("; did you mean `{meant}`?");
            title += &format!(" and call `{meant}`");
            edits.push(TextEdit::replace(error.span.range, meant));
        }
        let error = error.note(format!("it is in the standard library: add `include {quoted};`{place}"));
        let Some(include) = add_include(&self.parse.syntax(), &quoted) else { return error };
        edits.push(include);
        edits.sort_by_key(|edit| edit.range.start());
        error.fix(title, edits)
    }
}
