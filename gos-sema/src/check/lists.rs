//! Written lists, comprehensions, and the generators of loops.

use gos_syntax::ast::{self, AstNode};
use gos_syntax::{MAX_NESTING, SyntaxKind, TextRange};

use super::Checker;
use crate::model::{Comprehension, Expr, ExprKind, Generator};
use crate::{Code, Diagnostic, Refinement, Role, Span, Type};

/// The type and the refinement of a list's elements.
pub(super) fn element_of(ty: Type, refinement: Refinement) -> (Type, Refinement) {
    let is_untyped = refinement.is_untyped && ty.rank > 1;
    let is_set = refinement.is_set && ty.rank > 1;
    (ty.element().unwrap_or(Type::ERROR), Refinement { is_untyped, is_set, ..refinement.element() })
}

/// The list of one value.
pub(super) fn only(value: Expr) -> Expr {
    let (ty, refinement, span) = (value.ty.list(), value.refinement.list(None), value.span);
    Expr::new(ExprKind::List(vec![value]), ty, span).refined(refinement)
}

impl Checker {
    pub(super) fn list(&mut self, node: &ast::List, span: Span) -> Expr {
        let elements: Vec<_> = node.elements().map(|element| self.expr_or_set(element)).collect();
        let elements = self.beside_sets(elements);
        let sound = || elements.iter().filter(|element| !element.ty.is_error());
        let typed = sound().find(|element| !element.refinement.is_untyped);
        let Some(first) = typed.or_else(|| sound().max_by_key(|element| element.ty.rank)) else {
            let empty = Refinement { is_untyped: true, ..Refinement::default() };
            return Expr::new(ExprKind::List(elements), Type::INT.list(), span).refined(empty);
        };
        let (mut ty, mut refinement) = (first.ty, first.refinement);
        for element in sound().filter(|element| !element.refinement.is_untyped || element.ty.rank > first.ty.rank) {
            let Some(joined) = ty.join(element.ty).zip(refinement.join(element.refinement)) else {
                let message = format!("a list's elements have one type, but this is {}", self.described(element));
                let error = Diagnostic::error(Code::Type, element.span, message);
                return self.fail(error.label(first.span, format!("this is {}", self.described(first))));
            };
            (ty, refinement) = joined;
        }
        let elements = elements.into_iter().map(|element| element.typed_as(ty)).collect();
        Expr::new(ExprKind::List(elements), ty.list(), span).refined(refinement.list(None))
    }

    pub(super) fn comprehension(&mut self, node: &ast::Comprehension, span: Span) -> Expr {
        self.in_scope(|this, mark| {
            let generators = this.generators(node.generators(), mark, span.range);
            let advice = "to make an element depend on a variable, put the condition in the element, with `->` or `&`";
            let filter = node.filter().map(|filter| this.filter(&filter, advice));
            let element = this.set_or_missing(node.element(), span.range);
            let (ty, refinement) = (element.ty.list(), element.refinement.list(None));
            let comprehension = Box::new(Comprehension { element, generators, filter });
            Expr::new(ExprKind::Comprehension(comprehension), ty, span).refined(refinement)
        })
    }

    pub(super) fn filter(&mut self, node: &ast::Where, advice: &str) -> Expr {
        let condition = self.expr_or_missing(node.expr(), node.range());
        self.require_known_bool(condition, "the condition of `where`", advice)
    }

    pub(super) fn generators(
        &mut self,
        nodes: impl Iterator<Item = ast::Generator>,
        mark: usize,
        visible: TextRange,
    ) -> Vec<Generator> {
        let generator = |node: ast::Generator| {
            let list = self.set_or_missing(node.list(), node.range());
            let (role, list) = match node.token(SyntaxKind::ColonEq) {
                Some(_) => (Role::Name, only(list)),
                None if list.is_unknown_set() && list.ty.rank == 1 => (Role::Plain, self.loop_over_set(&list)),
                None => (Role::Plain, self.require_list(list, "a loop runs over")),
            };
            let name = self.new_name(node.name(), node.range(), role, element_of(list.ty, list.refinement));
            self.declare_slot(name, mark, visible);
            Generator { name, list }
        };
        let generators: Vec<_> = nodes.map(generator).collect();
        if let Some(extra) = generators.get(MAX_NESTING as usize) {
            let message = format!("a loop may have at most {MAX_NESTING} generators");
            self.report(Diagnostic::error(Code::Limit, self.model.symbol(extra.name).span, message));
        }
        generators
    }
}
