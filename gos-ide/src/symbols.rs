//! The outline of a file. It needs only the tree, so a whole workspace is quick to list.

use gos_sema::{SourceFile, SymbolKind};
use gos_syntax::ast::{self, AstNode};
use gos_syntax::{SyntaxKind, SyntaxNode, TextRange};

use crate::{heading, section_name};

pub struct Entry {
    pub name: String,
    /// None for a section.
    pub kind: Option<SymbolKind>,
    pub detail: Option<String>,
    pub range: TextRange,
    pub name_range: TextRange,
    pub children: Vec<Entry>,
}

pub fn outline(file: &SourceFile) -> Vec<Entry> {
    entries(file.text(), &file.parse().syntax())
}

fn entries(text: &str, parent: &SyntaxNode) -> Vec<Entry> {
    let mut found = Vec::new();
    for node in parent.children() {
        match node.kind() {
            SyntaxKind::Library | SyntaxKind::Block => found.extend(entries(text, &node)),
            _ => found.extend(entry(text, &node)),
        }
    }
    found
}

fn entry(text: &str, node: &SyntaxNode) -> Option<Entry> {
    let kind = match node.kind() {
        SyntaxKind::Entity => Some(SymbolKind::Entity),
        SyntaxKind::Predicate => Some(SymbolKind::Predicate),
        _ => ast::Declaration::cast(node.clone()).as_ref().map(declared_kind),
    };
    let (name, name_range) = match kind {
        Some(_) => node.children().find_map(ast::Name::cast).map(|name| (&text[name.range()], name.range()))?,
        None => (section_name(node.kind())?, node.first_token()?.text_range()),
    };
    let range = node.text_range();
    let detail = kind.map(|_| heading(&text[range]));
    Some(Entry { name: name.into(), kind, detail, range, name_range, children: entries(text, node) })
}

pub(crate) fn declared_kind(declaration: &ast::Declaration) -> SymbolKind {
    match declaration.token(SyntaxKind::VarKw) {
        Some(_) => SymbolKind::Variable,
        None if declaration.type_name().is_some() => SymbolKind::Record,
        None => SymbolKind::Param,
    }
}

/// Each entry after the one that holds it, and with it.
pub fn flattened<'a>(entries: &'a [Entry], parent: Option<&'a Entry>) -> Vec<(&'a Entry, Option<&'a Entry>)> {
    entries
        .iter()
        .flat_map(|entry| [(entry, parent)].into_iter().chain(flattened(&entry.children, Some(entry))))
        .collect()
}

/// Whether `name` has the letters of `query` in order, in either case.
pub fn matches(name: &str, query: &str) -> bool {
    let mut letters = name.chars();
    query.trim().chars().all(|wanted| letters.any(|letter| letter.eq_ignore_ascii_case(&wanted)))
}

#[test]
fn an_outline_of_broken_code() {
    let text =
        "entities: T { param int s; var ; }; viewpoint: T ts[2]; var x[\npredicates: p(var a) { var b; } constraints:";
    let outline = outline(&SourceFile::new("m.bup", text));
    let line = |(entry, parent): (&Entry, Option<&Entry>)| {
        format!("{} {:?} {:?} in {:?}\n", entry.name, entry.kind, entry.detail, parent.map(|parent| &parent.name))
    };
    expect_test::expect![[r#"
        entities None None in None
        T Some(Entity) Some("T") in Some("entities")
        s Some(Param) Some("param int s") in Some("T")
        viewpoint None None in None
        ts Some(Record) Some("T ts[2]") in Some("viewpoint")
        x Some(Variable) Some("var x[") in Some("viewpoint")
        predicates None None in None
        p Some(Predicate) Some("p(var a)") in Some("predicates")
        b Some(Variable) Some("var b") in Some("p")
        constraints None None in None
    "#]]
    .assert_eq(&flattened(&outline, None).into_iter().map(line).collect::<String>());
    assert!(matches("maxLoad", "ML") && !matches("maxLoad", "lm"));
}
