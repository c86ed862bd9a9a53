//! Every place that names one thing: in one file, or across models, their includes and their data.

use std::collections::{BTreeMap, HashSet};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use gos_sema::{Analysis, Loader, SourceFile, SymbolId, data_keys};
use gos_syntax::{TextRange, TextSize};

use crate::{Snapshot, names};

/// A model or a library, with all its data files.
pub struct Project {
    pub analysis: Arc<Analysis>,
    pub data: Vec<Arc<SourceFile>>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    Declaration,
    Use,
    Key,
}

/// The places in one file, by their start.
pub struct Places {
    pub file: Arc<SourceFile>,
    pub ranges: BTreeMap<TextSize, (TextRange, Role)>,
}

pub struct Usage {
    pub name: String,
    /// The name under the cursor.
    pub range: TextRange,
    /// By the identity of the file.
    pub files: BTreeMap<PathBuf, Places>,
    /// Each project, with the symbols that it has at those places.
    pub projects: Vec<(Project, HashSet<SymbolId>)>,
}

/// The places in this file of the name at `offset`.
pub fn highlights(snapshot: &Snapshot, offset: TextSize) -> Option<Vec<(TextRange, Role)>> {
    let (_, id) = snapshot.symbol_at(offset)?;
    let declaration = snapshot.model().symbol(id).span;
    let places = names(&snapshot.analysis).filter(|&(span, named)| named == id && span.file == snapshot.file);
    let mut places: Vec<_> =
        places.map(|(span, _)| (span.range, if span == declaration { Role::Declaration } else { Role::Use })).collect();
    places.sort_by_key(|(range, _)| range.start());
    places.dedup();
    Some(places)
}

/// What one file of a project names.
struct Mentions {
    identity: PathBuf,
    file: Arc<SourceFile>,
    places: Vec<(TextRange, Role, SymbolId)>,
}

fn mentions(Project { analysis, data }: &Project, loader: &dyn Loader) -> Vec<Mentions> {
    let of = |file: &Arc<SourceFile>, places| Mentions {
        identity: loader.identity(file.path()),
        file: file.clone(),
        places,
    };
    let mut files: BTreeMap<_, _> =
        analysis.model.sources.files().map(|(id, file)| (id, of(file, Vec::new()))).collect();
    for (span, id) in names(analysis) {
        let role = if analysis.model.symbol(id).span == span { Role::Declaration } else { Role::Use };
        files.entry(span.file).and_modify(|file| file.places.push((span.range, role, id)));
    }
    let keys = |file: &Arc<SourceFile>| {
        let keys = data_keys(analysis, file.text()).into_iter();
        of(file, keys.filter_map(|key| Some((key.range, Role::Key, key.symbol?))).collect())
    };
    files.into_values().chain(data.iter().map(keys)).collect()
}

/// Two models' names are one thing if a library or a data file that they share has both in one place.
pub fn usage(projects: Vec<Project>, loader: &dyn Loader, path: &Path, offset: TextSize) -> Option<Usage> {
    let all: Vec<_> = projects.iter().map(|project| mentions(project, loader)).collect();
    let identity = loader.identity(path);
    let (name, range, role, file) = projects.iter().zip(&all).find_map(|(project, files)| {
        let here = files.iter().find(|file| file.identity == identity)?;
        let &(range, role, id) = here.places.iter().find(|&&(range, role, _)| {
            let quote = TextSize::from(u32::from(role == Role::Key));
            range.start() <= offset + quote && offset <= range.end() + quote
        })?;
        Some((project.analysis.model.symbol(id).name.to_string(), range, role, here.file.clone()))
    })?;
    let mut found = BTreeMap::from([(identity, Places { file, ranges: [(range.start(), (range, role))].into() })]);
    let mut projects: Vec<_> = projects.into_iter().map(|project| (project, HashSet::new())).collect();
    let mut has_grown = true;
    while std::mem::take(&mut has_grown) {
        for ((_, symbols), files) in projects.iter_mut().zip(&all) {
            let known = symbols.len();
            for (file, shared) in files.iter().filter_map(|file| Some((file, found.get(&file.identity)?))) {
                let places = file.places.iter().filter(|(range, ..)| shared.ranges.contains_key(&range.start()));
                symbols.extend(places.map(|&(.., id)| id));
            }
            if symbols.len() == known {
                continue;
            }
            has_grown = true;
            for Mentions { identity, file, places } in files {
                let own =
                    found.entry(identity.clone()).or_insert(Places { file: file.clone(), ranges: BTreeMap::new() });
                let places = places.iter().filter(|(.., id)| symbols.contains(id));
                own.ranges.extend(places.map(|&(range, role, _)| (range.start(), (range, role))));
            }
        }
    }
    found.retain(|_, places| !places.ranges.is_empty());
    Some(Usage { name, range, files: found, projects })
}

#[cfg(test)]
mod tests {
    use expect_test::{Expect, expect};

    use crate::fixture::Fixture;

    fn check(text: &str, expected: Expect) {
        let files = Fixture::new(text).usage().unwrap().files;
        let line = |(path, places): (std::path::PathBuf, super::Places)| {
            format!("{} {:?}\n", path.display(), Vec::from_iter(places.ranges.into_values()))
        };
        expected.assert_eq(&files.into_iter().map(line).collect::<String>());
    }

    #[test]
    fn references_reach_includes_other_models_and_data() {
        let model = "viewpoint: param int n; predicates: include \"l.bup\"; constraints:";
        check(
            &format!(
                "{model}\n--- l.bup\np() {{ n > 0; }}\n--- o.bup\n{model}\n--- apart.bup\nviewpoint: param int n;\n--- m.json\n{{\"$0n\": 1, \"z\": {{\"n\": 1}}}}"
            ),
            expect![[r#"
                l.bup [(6..7, Use)]
                m.bup [(21..22, Declaration)]
                m.json [(2..3, Key)]
                o.bup [(21..22, Declaration)]
            "#]],
        );
    }

    #[test]
    fn highlights_tell_hidden_names_apart() {
        let fixture = Fixture::new("viewpoint: var i$0; constraints: forall(i in 0..1) { i > 0; }; i | ");
        expect!["[(15..16, Declaration), (61..62, Use)]"]
            .assert_eq(&format!("{:?}", super::highlights(&fixture.snapshot, fixture.cursor).unwrap()));
    }
}
