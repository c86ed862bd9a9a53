//! Completion. The text is reparsed with a name at the cursor, and the tree says what may stand there.

#[cfg(test)]
mod tests;

use std::path::Path;

use gos_sema::{Symbol, SymbolId, SymbolKind};
use gos_syntax::SyntaxKind::*;
use gos_syntax::ast::AstNode;
use gos_syntax::{SECTIONS, SyntaxNode, SyntaxToken, TextRange, TextSize};

use crate::keywords::{ANNOTATIONS, CONSTRAINTS, FUNCTIONS, explain};
use crate::scope::{self, Visible};
use crate::{Snapshot, heading, section_name, starts_item, symbols, tokens_back};

type Text = std::string::String;

const STAND_IN: &str = "cursor";
/// Of more names than this, only the first that fit what is typed are offered.
const MOST_NAMES: usize = 100;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Name(SymbolKind),
    Member,
    Keyword,
    BuiltIn,
    Encoding,
    File,
    Folder,
}

pub struct Item {
    pub label: Text,
    pub kind: Kind,
    pub detail: Option<Text>,
    pub documentation: Option<Text>,
    /// What to insert in place of the label, where snippets are understood.
    pub snippet: Option<Text>,
}

/// Lists a folder: each name, and whether it is a folder itself.
pub type List<'a> = &'a dyn Fn(&Path) -> Vec<(Text, bool)>;

pub struct Completion {
    /// The text to replace.
    pub range: TextRange,
    /// Likeliest first.
    pub items: Vec<Item>,
    /// Further typing may bring other items.
    pub is_partial: bool,
}

pub fn completion(snapshot: &Snapshot, offset: TextSize, list: List) -> Option<Completion> {
    let is_word = |token: &SyntaxToken| matches!(token.kind(), Ident | Underscore) || token.kind().is_keyword();
    let around = snapshot.root().token_at_offset(offset);
    if let Some(left) = around.clone().left_biased().filter(|left| left.text_range().start() < offset) {
        match left.kind() {
            String | BlockComment if offset == left.text_range().end() => {}
            String | UnclosedString => {
                return paths(snapshot, &left, offset, list).map(|(range, items)| Completion {
                    range,
                    items,
                    is_partial: false,
                });
            }
            kind if kind.is_comment() || matches!(kind, UnclosedComment | Int | Fraction) => return None,
            _ => {}
        }
    }
    let range = around.into_iter().find(is_word).map_or(TextRange::empty(offset), |word| word.text_range());
    let tree = snapshot.source().parse().edit(range, STAND_IN).0.syntax();
    let token = tree.token_at_offset(range.start()).right_biased().filter(|token| token.text() == STAND_IN)?;
    let rest = &snapshot.source().text()[range.end().into()..];
    let typed = &snapshot.source().text()[TextRange::new(range.start(), offset)];
    let mut completer = Completer { snapshot, typed, rest, items: Vec::new(), is_partial: false };
    completer.complete(&token.parent()?, tokens_back(token.prev_token()).next());
    completer.items.retain(|item| !item.label.is_empty());
    Some(Completion { range, items: completer.items, is_partial: completer.is_partial })
}

fn paths(snapshot: &Snapshot, string: &SyntaxToken, offset: TextSize, list: List) -> Option<(TextRange, Vec<Item>)> {
    tokens_back(string.prev_token()).next().filter(|word| word.text() == "include")?;
    let (typed, rest) = string.text().split_at((offset - string.text_range().start()).into());
    let typed = Some(&typed[1..]).filter(|typed| !typed.contains(['\n', '\r']))?;
    let (folder, name) = typed.split_at(typed.rfind('/').map_or(0, |slash| slash + 1));
    let rest = rest.split(['"', '/', ';', '\n', '\r']).next()?;
    let own = snapshot.source().path();
    let mut entries = list(&own.parent()?.join(folder));
    entries.retain(|(name, _)| !folder.is_empty() || own.file_name() != Some(name.as_ref()));
    for file in gos_sema::standard_library() {
        let rest = file.path().to_str().and_then(|path| path.strip_prefix(folder));
        entries.extend(
            rest.map(|rest| rest.split_once('/').map_or((rest.into(), false), |(inner, _)| (inner.into(), true))),
        );
    }
    entries.sort_by(|a, b| (a.1, &a.0).cmp(&(b.1, &b.0)));
    entries.dedup();
    let item = |(name, is_folder): (Text, bool)| {
        let name = name.replace('\\', "\\\\").replace('"', "\\\"");
        if is_folder { Item::new(name + "/", Kind::Folder) } else { Item::new(name, Kind::File) }
    };
    Some((
        TextRange::new(offset - TextSize::of(name), offset + TextSize::of(rest)),
        entries.into_iter().map(item).collect(),
    ))
}

impl Item {
    fn new(label: impl Into<Text>, kind: Kind) -> Self {
        Self { label: label.into(), kind, detail: None, documentation: None, snippet: None }
    }
}

struct Completer<'a> {
    snapshot: &'a Snapshot,
    /// The word up to the cursor, and the text after the word.
    typed: &'a str,
    rest: &'a str,
    items: Vec<Item>,
    is_partial: bool,
}

impl Completer<'_> {
    fn complete(&mut self, node: &SyntaxNode, previous: Option<SyntaxToken>) {
        let is_list = |kind| section_name(kind).is_some() || matches!(kind, Library | Entity | Formals | Block);
        // A name that starts an entity is not inside one yet.
        let outer = node.ancestors().skip(if node.kind() == Name { 2 } else { 0 }).find(|outer| is_list(outer.kind()));
        let Some(list) = outer else { return };
        let parent = previous.as_ref().and_then(SyntaxToken::parent);
        let owner = parent.as_ref().and_then(SyntaxNode::parent);
        let kind_of = |node: &Option<SyntaxNode>| node.as_ref().map(SyntaxNode::kind);
        match (previous.as_ref().map(SyntaxToken::kind), kind_of(&parent), kind_of(&owner)) {
            (Some(Dot), ..) => {
                for field in scope::fields(self.snapshot.model(), node) {
                    self.symbol(field.symbol).kind = Kind::Member;
                }
            }
            (Some(ColonColon), ..) => self.annotations(node),
            (Some(VarKw | ParamKw), ..) => self.words(&["int", "bool"]),
            (Some(ElseKw), ..) => self.words(&["if"]),
            (Some(RBrace), _, Some(Branch)) => self.words(&["else"]),
            (Some(LParen | Comma), Some(Formals), _) => self.declarations(&list),
            (_, Some(Name), Some(Generator)) => self.words(&["in"]),
            (_, Some(Name), Some(Declaration)) | (Some(RBracket), Some(Size), _) => {
                if owner.is_some_and(|owner| owner.children_with_tokens().any(|child| child.kind() == IntKw)) {
                    self.words(&["in"]);
                }
            }
            _ if starts_item(previous.as_ref()) => self.item(node, &list, previous),
            _ if node.kind() == Name || list.kind() == Formals => {}
            (Some(Ident | Int | RParen | RBracket | TrueKw | FalseKw), Some(parent), _) if parent != Objective => {
                let in_generator = previous.is_some_and(|token| {
                    let generator = token.parent_ancestors().find(|outer| outer.kind() == Generator);
                    kind_of(&generator.and_then(|generator| generator.parent())) == Some(Comprehension)
                });
                self.words(if in_generator { &["where"] } else { &["and", "or"] });
            }
            _ => {
                self.names(node);
                self.expression_words();
            }
        }
    }

    /// At the start of an item of `list`.
    fn item(&mut self, node: &SyntaxNode, list: &SyntaxNode, previous: Option<SyntaxToken>) {
        let owner = list.parent().map(|owner| owner.kind());
        match list.kind() {
            ViewpointSection | Entity => self.declarations(list),
            PredicatesSection | Library => self.words(&["include"]),
            OutputSection => {
                self.names(node);
                self.expression_words();
            }
            ConstraintsSection | Block => {
                self.names(node);
                let model = self.snapshot.model();
                let is_private =
                    |symbol: &Symbol| symbol.name.starts_with('_') && model.sources[symbol.span.file].is_built_in();
                for predicate in model.predicates.iter().filter(|one| !is_private(model.symbol(one.symbol))) {
                    let symbols = predicate.formals.iter().map(|formal| model.symbol(formal.symbol));
                    let snippet = self.call(&model.symbol(predicate.symbol).name, symbols.map(|s| &*s.name), ";");
                    self.symbol(predicate.symbol).snippet = snippet;
                }
                self.words(&["forall", "if"]);
                CONSTRAINTS.iter().for_each(|name| self.built_in(name, ";"));
                if owner == Some(Source) {
                    self.words(&["minimize", "maximize"]);
                }
                let follows = previous.and_then(|token| token.parent());
                if owner == Some(Predicate) && follows.is_some_and(|item| item == *list || item.kind() == Declaration) {
                    self.words(&["var"]);
                }
                self.expression_words();
            }
            _ => {}
        }
        self.headers(list);
    }

    /// The sections that may start within `list`.
    fn headers(&mut self, list: &SyntaxNode) {
        let rank = |node: &SyntaxNode| SECTIONS.iter().position(|section| section.1 == node.kind());
        let allowed = match list.kind() {
            Entity if list.children().all(|child| child.kind() != ConstraintsSection) => &SECTIONS[3..4],
            Library if list.children().any(|item| matches!(item.kind(), Predicate | Include)) => &[],
            _ if list.parent().is_some_and(|parent| parent.kind() == Source) => {
                let end = list.next_sibling().as_ref().and_then(rank).unwrap_or(SECTIONS.len());
                SECTIONS.get(rank(list).map_or(0, |own| own + 1)..end).unwrap_or_default()
            }
            _ => &[],
        };
        for (name, _) in allowed {
            let colon = if self.rest.starts_with(':') { "" } else { ":" };
            self.word(name, Kind::Keyword).label += colon;
        }
    }

    fn declarations(&mut self, list: &SyntaxNode) {
        self.words(&["var", "param"]);
        let model = self.snapshot.model();
        let is_above = |id| model.symbol(id).span.range.start() < list.text_range().start();
        for entity in model.entities.iter().filter(|entity| list.kind() != Entity || is_above(entity.symbol)) {
            self.symbol(entity.symbol);
        }
    }

    fn annotations(&mut self, node: &SyntaxNode) {
        let first = node.parent().and_then(|constraint| constraint.first_token());
        let encodings = match first.as_ref().map(|token| (token.kind(), token.text())) {
            Some((EoKw | AmoKw, _)) => &ANNOTATIONS[1..7],
            Some((kind, _)) if kind.is_cardinality() => &ANNOTATIONS[5..7],
            Some((_, "all_different")) => &[],
            _ => &ANNOTATIONS[7..],
        };
        for &(name, meaning) in ANNOTATIONS[..1].iter().chain(encodings) {
            self.items.push(Item { documentation: Some(meaning.into()), ..Item::new(name, Kind::Encoding) });
        }
    }

    fn names(&mut self, node: &SyntaxNode) {
        let mut names = Vec::from_iter(scope::visible(self.snapshot.model(), node));
        if names.len() > MOST_NAMES {
            self.is_partial = true;
            names.retain(|(name, _)| symbols::matches(name, self.typed));
            names.sort_by_key(|(name, _)| !name.starts_with(self.typed));
            names.truncate(MOST_NAMES);
        }
        for (name, visible) in names {
            let (kind, declaration) = match &visible {
                Visible::Member(id) => {
                    self.symbol(*id);
                    continue;
                }
                Visible::Loop(generator) => (SymbolKind::Loop, generator.syntax()),
                Visible::Own(own) => (symbols::declared_kind(own), own.syntax()),
            };
            self.items
                .push(Item { detail: Some(heading(&declaration.to_string())), ..Item::new(name, Kind::Name(kind)) });
        }
    }

    fn expression_words(&mut self) {
        FUNCTIONS.iter().for_each(|name| self.built_in(name, ""));
        self.words(&["true", "false", "not"]);
    }

    fn symbol(&mut self, id: SymbolId) -> &mut Item {
        let symbol = self.snapshot.model().symbol(id);
        let (detail, documentation) = (Some(self.snapshot.signature(id)), self.snapshot.documentation(id));
        self.items.push_mut(Item { detail, documentation, ..Item::new(&*symbol.name, Kind::Name(symbol.kind)) })
    }

    fn word(&mut self, word: &str, kind: Kind) -> &mut Item {
        let (detail, documentation) = explain(word).map(|(usage, meaning)| (usage.into(), meaning.into())).unzip();
        self.items.push_mut(Item { detail, documentation, ..Item::new(word, kind) })
    }

    fn words(&mut self, words: &[&str]) {
        for &word in words {
            let snippet = match word {
                "forall" => Some("forall(${1:i} in ${2:list}) {\n\t$0\n};"),
                "if" => Some("if (${1:condition}) {\n\t$0\n};"),
                "include" => Some("include \"$1\";"),
                _ => None,
            };
            let is_followed = self.rest.trim_start_matches(' ').starts_with(['(', '"']);
            self.word(word, Kind::Keyword).snippet = snippet.filter(|_| !is_followed).map(Text::from);
        }
    }

    fn built_in(&mut self, name: &str, ending: &str) {
        let usage = explain(name).and_then(|(usage, _)| usage.split(['(', ')']).nth(1)).unwrap_or_default();
        self.word(name, Kind::BuiltIn).snippet = self.call(name, usage.split(", "), ending);
    }

    fn call<'n>(&self, name: &str, formals: impl Iterator<Item = &'n str>, ending: &str) -> Option<Text> {
        let stops: Vec<_> = (1..).zip(formals).map(|(at, formal)| format!("${{{at}:{formal}}}")).collect();
        let ending = if self.rest.trim_start_matches(' ').starts_with([';', '@', ':']) { "" } else { ending };
        (!self.rest.starts_with('(')).then(|| format!("{name}({}){ending}", stops.join(", ")))
    }
}
