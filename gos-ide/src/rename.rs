//! Renaming. The renamed text is checked again, and every name in it must mean what it did.

use std::collections::{BTreeMap, HashSet};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use gos_sema::{Analysis, Code, LoadError, Loader, Owner, SourceFile, Span, SymbolId, TextEdit, check, data_keys};
use gos_syntax::{SyntaxKind, TextRange, TextSize};

use crate::keywords::explain;
use crate::references::{Project, Usage};
use crate::{edited, names};

/// A file and its edits, in order.
pub type FileEdits = (Arc<SourceFile>, Vec<TextEdit>);

/// An error says why not.
pub fn rename(usage: &Usage, loader: &dyn Loader, name: &str) -> Result<Vec<FileEdits>, String> {
    match SyntaxKind::of_token(name) {
        Some(SyntaxKind::Ident) if name == usage.name => return Ok(Vec::new()),
        Some(SyntaxKind::Ident) => {}
        Some(kind) if kind.is_keyword() => return Err(format!("`{name}` is a reserved word")),
        _ => return Err(format!("`{name}` is not a name, which has A-Z, a-z, digits and `_`, and no digit first")),
    }
    let mut renamed = Renamed { loader, files: BTreeMap::new() };
    for (identity, places) in &usage.files {
        let edits = places.ranges.values().map(|&(range, _)| TextEdit::replace(range, name));
        renamed.files.insert(identity.clone(), (places.file.clone(), edits.collect()));
    }
    for (project, symbols) in &usage.projects {
        let mut files = project.analysis.model.sources.files();
        if files.any(|(_, file)| usage.files.contains_key(&loader.identity(file.path()))) {
            nothing_is_left_behind(&project.analysis, symbols, &usage.name)?;
            renamed.keeps_meaning(&project.analysis, name)?;
            keys_stay_apart(project, symbols, name)?;
        }
    }
    Ok(renamed.files.into_values().collect())
}

fn place(file: &SourceFile, offset: TextSize) -> String {
    format!("{}:{}", file.name(), file.line_column(offset).0)
}

/// Text that the checker could not read may use the name too.
fn nothing_is_left_behind(analysis: &Analysis, symbols: &HashSet<SymbolId>, name: &str) -> Result<(), String> {
    if !analysis.has_errors() {
        return Ok(());
    }
    let resolved: HashSet<_> = names(analysis).map(|(span, _)| span).collect();
    for (file, source) in analysis.model.sources.files() {
        for token in source.parse().tokens().filter(|token| token.text() == name) {
            let span = Span { file, range: token.text_range() };
            let may_mean = |&id: &SymbolId| {
                let symbol = analysis.model.symbol(id);
                match token.parent().map(|parent| parent.kind()) {
                    Some(SyntaxKind::Field) => matches!(symbol.owner, Owner::Field { .. }),
                    _ => {
                        token.parent_ancestors().any(|outer| outer.kind() == SyntaxKind::Error)
                            && symbol.scope.is_none_or(|scope| scope.contains(span))
                    }
                }
            };
            if !resolved.contains(&span) && symbols.iter().any(may_mean) {
                let place = place(source, span.range.start());
                return Err(format!("an error hides what the `{name}` at {place} means; mend it first"));
            }
        }
    }
    Ok(())
}

fn keys_stay_apart(project: &Project, symbols: &HashSet<SymbolId>, name: &str) -> Result<(), String> {
    let owner = |&id: &SymbolId| match project.analysis.model.symbol(id).owner {
        Owner::Viewpoint(_) => Some(None),
        Owner::Field { entity, .. } => Some(Some(entity)),
        _ => None,
    };
    let owners: Vec<_> = symbols.iter().filter_map(owner).collect();
    for file in project.data.iter().filter(|_| !owners.is_empty()) {
        let keys = data_keys(&project.analysis, file.text());
        if let Some(key) = keys.iter().find(|key| key.name == name && owners.contains(&key.entity)) {
            return Err(format!("the data already has a key `{name}`, at {}", place(file, key.range.start())));
        }
    }
    Ok(())
}

/// The files as they would be.
struct Renamed<'a> {
    loader: &'a dyn Loader,
    files: BTreeMap<PathBuf, FileEdits>,
}

impl Loader for Renamed<'_> {
    fn load(&self, path: &Path) -> Result<Arc<SourceFile>, LoadError> {
        match self.files.get(&self.identity(path)) {
            Some((file, edits)) => Ok(SourceFile::new(path, edited(file.text(), edits))),
            None => self.loader.load(path),
        }
    }

    fn identity(&self, path: &Path) -> PathBuf {
        self.loader.identity(path)
    }
}

impl Renamed<'_> {
    fn keeps_meaning(&self, before: &Analysis, name: &str) -> Result<(), String> {
        let main = &before.model.sources[gos_sema::FileId::MAIN];
        let after = check(self.load(main.path()).map_err(|why| why.reason)?, self);
        let at = |span: Span| place(&after.model.sources[span.file], span.range.start());
        let edits_of = |file: &SourceFile| self.files.get(&self.identity(file.path())).map_or(&[][..], |file| &file.1);
        let edits: BTreeMap<_, _> = before.model.sources.files().map(|(id, file)| (id, edits_of(file))).collect();
        // Every edit changes the length by the same amount.
        let moved = |span: Span| {
            let edits = edits[&span.file];
            let passed = edits.partition_point(|edit| edit.range.end() <= span.range.start()) as u32;
            let old = edits.first().map_or(0, |edit| edit.range.len().into());
            (span.file, TextSize::new(u32::from(span.range.start()) - passed * old + passed * name.len() as u32))
        };
        let known: HashSet<_> = before.diagnostics.iter().map(|error| (error.code, moved(error.span))).collect();
        let is_new =
            |error: &&gos_sema::Diagnostic| error.is_error() && !known.contains(&(error.code, error.span.position()));
        let new_errors: Vec<_> = after.diagnostics.iter().filter(is_new).collect();
        if let Some(error) = new_errors.iter().find(|error| error.code == Code::DuplicateName) {
            let other = error.labels.iter().map(|label| label.span).chain([error.span]);
            let other = other.into_iter().find(|span| {
                before.model.symbols.iter().any(|old| *old.name == *name && moved(old.span) == span.position())
            });
            return Err(format!("`{name}` is already declared, at {}", at(other.unwrap_or(error.span))));
        }
        let old: BTreeMap<_, _> = names(before).map(|(span, id)| (moved(span), id)).collect();
        let new: BTreeMap<_, _> = names(&after).map(|(span, id)| (span.position(), id)).collect();
        if let Some(&(file, offset)) = new.keys().chain(old.keys()).find(|place| old.get(place) != new.get(place)) {
            let at = at(Span { file, range: TextRange::empty(offset) });
            return Err(match (old.get(&(file, offset)), new.get(&(file, offset))) {
                (Some(&old), Some(_)) if *before.model.symbol(old).name != *name => {
                    format!("another `{name}` would capture the use at {at}")
                }
                (None, _) if explain(name).is_some() => {
                    format!("it would change what the built-in `{name}` means at {at}")
                }
                (_, Some(_)) => format!("it would capture the `{name}` at {at}"),
                (_, None) => format!("`{name}` has a meaning of its own at {at}"),
            });
        }
        new_errors
            .first()
            .map_or(Ok(()), |error| Err(format!("it would cause an error at {}: {}", at(error.span), error.message)))
    }
}

#[cfg(test)]
mod tests {
    use expect_test::{Expect, expect};

    use crate::edited;
    use crate::fixture::Fixture;

    fn check(text: &str, name: &str, expected: Expect) {
        let fixture = Fixture::new(text);
        let shown = super::rename(&fixture.usage().unwrap(), &fixture.files, name).map(|files| {
            let line =
                |(file, edits): super::FileEdits| format!("{}: {}", file.path().display(), edited(file.text(), &edits));
            Vec::from_iter(files.into_iter().map(line)).join("\n")
        });
        expected.assert_eq(&shown.unwrap_or_else(|why| why));
    }

    #[test]
    fn keys_follow_in_every_record_of_broken_data_and_a_broken_model() {
        check(
            r#"entities: T { param int s$0; var w[s]; }; viewpoint: param int s; T ts[2 +]; constraints: s > ;
--- m.json
{"s": 1, "ts": [{"s": "s", "w": [1, }, /* "s": */ {"\u0073": 2 "x": {"s": 0}}, {"s"#,
            "size",
            expect![[r#"
                m.bup: entities: T { param int size; var w[size]; }; viewpoint: param int s; T ts[2 +]; constraints: s > ;
                m.json: {"s": 1, "ts": [{"size": "s", "w": [1, }, /* "s": */ {"size": 2 "x": {"s": 0}}, {"size"#]],
        );
    }

    #[test]
    fn models_that_share_a_library_or_data_follow() {
        check(
            "viewpoint: param int n$0; predicates: include \"l.bup\"; constraints:\n--- l.bup\np() { n > 0; }\n--- o.bup\nviewpoint: param int n; predicates: include \"l.bup\"; constraints:\n--- o.json\n{\"n\": 1}\n--- q.bup\nviewpoint: param int n; constraints: // data: o.json",
            "count",
            expect![[r#"
                l.bup: p() { count > 0; }
                m.bup: viewpoint: param int count; predicates: include "l.bup"; constraints:
                o.bup: viewpoint: param int count; predicates: include "l.bup"; constraints:
                o.json: {"count": 1}
                q.bup: viewpoint: param int count; constraints: // data: o.json"#]],
        );
        check(
            "viewpoint: predicates: p$0(var a) { p(1); } p(param int a) { p(true); p(![true][0]); } constraints: p(2);",
            "q",
            expect![
                "m.bup: viewpoint: predicates: q(var a) { p(1); } p(param int a) { q(true); q(![true][0]); } constraints: p(2);"
            ],
        );
        check(
            "viewpoint: var long$0; constraints: long | long; long -> missing;",
            "a",
            expect!["m.bup: viewpoint: var a; constraints: a | a; a -> missing;"],
        );
    }

    #[test]
    fn refusals() {
        let model = "viewpoint: param int n$0; var x[n];\nconstraints: forall(i in 0..1) { x[i + n]; };\nminimize sum(x);\n--- m.json\n{\"n\": 1, \"k\": 2}";
        check(model, "2a", expect!["`2a` is not a name, which has A-Z, a-z, digits and `_`, and no digit first"]);
        check(model, "forall", expect!["`forall` is a reserved word"]);
        check(model, "x", expect!["`x` is already declared, at m.bup:1"]);
        check(model, "i", expect!["another `i` would capture the use at m.bup:2"]);
        check(model, "minimize", expect!["it would change what the built-in `minimize` means at m.bup:3"]);
        check(model, "k", expect!["the data already has a key `k`, at m.json:1"]);
        check(
            "viewpoint: param int n; constraints: forall(i$0 in 0..1) { i < n; };",
            "n",
            expect!["it would capture the `n` at m.bup:1"],
        );
        check(
            "viewpoint: var x[1]; predicates: p$0(var a) {} constraints: PB([1], x, 1);",
            "PB",
            expect!["it would change what the built-in `PB` means at m.bup:1"],
        );
        check(
            "viewpoint: var a$0; constraints: a;\ntrue true a;",
            "b",
            expect!["an error hides what the `a` at m.bup:2 means; mend it first"],
        );
    }
}
