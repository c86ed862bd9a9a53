//! Enums, their members, and the types and sizes that name them.

use gos_syntax::ast::{self, AstNode};
use gos_syntax::{SyntaxKind, SyntaxToken};

use super::Checker;
use super::includes::Outline;
use crate::model::{Declaration, Enum, Expr};
use crate::refinement::MOST_ENUM_AXES;
use crate::{Code, Diagnostic, EnumId, FileId, Owner, Refinement, Role, SymbolId, SymbolKind, TextEdit, Type};

/// The name, if the expression is nothing more.
pub(super) fn plain_name(expr: ast::Expr) -> Option<SyntaxToken> {
    let ast::Expr::Access(access) = expr else { return None };
    access.token(SyntaxKind::Ident).filter(|_| access.steps().next().is_none())
}

impl Checker {
    /// Before any other declaration, since a field may have an enum of the viewpoint as its type.
    pub(super) fn declare_enums(&mut self, outline: &Outline) {
        let is_early = |&id: &SymbolId| id.0 < self.order.early_entities;
        let has_namesake = self.names.entities.get("enum").is_some_and(is_early);
        for (position, (file, node)) in (0..).zip(&outline.viewpoint) {
            let is_in_viewpoint =
                node.syntax().parent().is_some_and(|list| list.kind() == SyntaxKind::ViewpointSection);
            let starts_with_word = node.first_token().is_some_and(|first| first.text() == "enum");
            if starts_with_word && node.type_name().is_some() && !(has_namesake && is_in_viewpoint) {
                self.enter_file(*file);
                self.unless_broken(node.range(), |this| this.declare_enum(node, position));
            }
        }
        self.enter_file(FileId::MAIN);
    }

    fn declare_enum(&mut self, node: &ast::Declaration, position: u32) {
        let Some(id) = EnumId::new(self.model.enums.len()) else {
            let message = format!("a model may have at most {} enums", self.model.enums.len());
            return self.report(Diagnostic::error(Code::Limit, self.span(node.range()), message));
        };
        let symbol = self.new_symbol(node.name(), node.range(), SymbolKind::Param, Type::INT.list());
        let own = &mut self.model.symbols[symbol.index()];
        (own.owner, own.role) = (Owner::Viewpoint(position), Role::Enum(id));
        own.refinement = Refinement::of_member(Some(id));
        let name = own.name.clone();
        if let Some(&entity) = self.names.entities.get(&name) {
            self.report_duplicate(symbol, entity);
        }
        self.names.enums.entry(name).or_insert(symbol);
        let is_extra = |kind| matches!(kind, SyntaxKind::Size | SyntaxKind::Domain | SyntaxKind::Fallback);
        if let Some(extra) = node.syntax().children().find(|child| is_extra(child.kind())) {
            let message = "an enum is `enum Shift := [off, on];`, or `enum Nurse;` if the data lists its members";
            self.report(Diagnostic::error(Code::Syntax, self.span(extra.text_range()), message));
        }
        let members = node.definition().map(|definition| self.members(id, &definition));
        self.model.enums.push(Enum { symbol, members });
    }

    fn members(&mut self, of: EnumId, definition: &ast::Definition) -> Vec<SymbolId> {
        let elements: Vec<_> = match definition.expr() {
            Some(ast::Expr::List(list)) => list.elements().collect(),
            _ => Vec::new(),
        };
        let stray = elements.iter().find(|&element| plain_name(element.clone()).is_none()).map(AstNode::range);
        if let Some(range) = stray.or(elements.is_empty().then(|| definition.range())) {
            let message = "an enum lists its members as names, as in `enum Shift := [off, early, late];`";
            let error = Diagnostic::error(Code::Syntax, self.span(range), message);
            self.report(error.note("for other names, write `enum Shift;` and list them in the data"));
        }
        let mut members = Vec::new();
        for element in elements.into_iter().filter(|element| plain_name(element.clone()).is_some()) {
            let member = self.new_symbol(Some(element.clone()), element.range(), SymbolKind::Param, Type::INT);
            let symbol = &mut self.model.symbols[member.index()];
            (symbol.role, symbol.refinement) =
                (Role::Member(of, members.len() as u32), Refinement::of_member(Some(of)));
            members.push(member);
        }
        members
    }

    /// Enters the names of an enum and of its members, and gives its declaration.
    pub(super) fn enum_declaration(&mut self, id: usize) -> Declaration {
        let Enum { symbol, members } = &self.model.enums[id];
        let (symbol, members) = (*symbol, members.clone());
        for name in [symbol].into_iter().chain(members.into_iter().flatten()) {
            self.declare(name, |names| &mut names.viewpoint);
        }
        self.bare_declaration(symbol)
    }

    /// The enum that a type's name means, if any. It may be one that is declared too late, which is reported.
    pub(super) fn enum_type(&mut self, name: &SyntaxToken) -> Option<EnumId> {
        let &symbol = self.names.enums.get(name.text())?;
        let span = self.refer(name, symbol);
        if self.is_visible(symbol) {
            self.note_use(symbol, span);
        } else {
            self.report(self.declared_too_late(name, symbol));
        }
        self.model.symbol(symbol).refinement.member
    }

    /// By dimension: the enum that is its size.
    pub(super) fn enum_axes(&mut self, node: &ast::Declaration, owner: Owner) -> [Option<EnumId>; MOST_ENUM_AXES] {
        let mut axes = [None; MOST_ENUM_AXES];
        for (dimension, size) in node.sizes().enumerate() {
            let Some(name) = size.expr().and_then(|size| plain_name(size.unparenthesized())) else { continue };
            let is_hidden = match owner {
                Owner::Field { entity, .. } => self.names.fields[entity as usize].contains_key(name.text()),
                _ => self.names.slots.table.contains_key(name.text()),
            };
            let Some(&symbol) = self.names.enums.get(name.text()).filter(|_| !is_hidden) else { continue };
            match axes.get_mut(dimension) {
                Some(axis) => *axis = self.model.symbol(symbol).refinement.member,
                None => {
                    let message = format!("only the first {MOST_ENUM_AXES} sizes of an array may be enums");
                    self.report(Diagnostic::error(Code::Limit, self.span(size.range()), message));
                }
            }
        }
        axes
    }

    /// Leaves the expression as it is if no member is wanted.
    pub(super) fn require_member(&mut self, expr: Expr, wanted: Option<EnumId>, role: &str) -> Expr {
        let Some(of) = wanted.filter(|_| expr.refinement.member != wanted) else { return expr };
        if expr.ty.is_error() || expr.refinement.is_untyped {
            return expr;
        }
        self.fail(self.not_a_member(&expr, of, role))
    }

    pub(super) fn not_a_member(&self, expr: &Expr, of: EnumId, role: &str) -> Diagnostic {
        let (name, text) = (self.model.enum_name(of), self.model.sources.excerpt(expr.span));
        let wanted = if expr.ty.rank > 0 { format!("members of `{name}`") } else { format!("a member of `{name}`") };
        let error = self.mismatch(expr, &wanted, role);
        let is_int = matches!(expr.ty, Type::INT | Type::UNKNOWN_INT) && expr.refinement.member.is_none();
        if !is_int && expr.ty != Type::TEXT {
            return error;
        }
        let range = expr.span.range;
        let edits = vec![TextEdit::insert(range.start(), format!("{name}[")), TextEdit::insert(range.end(), "]")];
        let how = if is_int { "at that position" } else { "of that name" };
        error.note(format!("`{name}[{text}]` is the member {how}")).fix(format!("Write `{name}[{text}]`"), edits)
    }

    /// What holds of both, or an error if they have members of two enums.
    pub(super) fn common_refinement(&mut self, first: &Expr, other: &Expr, rule: &str) -> Option<Refinement> {
        let joined = first.refinement.join(other.refinement);
        if joined.is_none() {
            let message = format!("{rule}, but these are {} and {}", self.described(first), self.described(other));
            self.report(Diagnostic::error(Code::Type, first.span.to(other.span), message));
        }
        joined
    }
}
