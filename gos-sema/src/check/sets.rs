//! Set variables and their algebra.

use gos_syntax::ast::{self, AstNode};
use gos_syntax::{SyntaxKind, SyntaxToken};

use super::includes::Outline;
use super::{Checker, Context};
use crate::model::{Declaration, Expr};
use crate::{Base, Code, Diagnostic, FileId, Operation, Refinement, SetOperation, Span, Type};

const USES: &str = "a set goes with `in`, `==`, `!=`, `length`, `subset`, `union`, `intersect` and `diff`";

impl Expr {
    /// Or a list of them.
    pub(super) fn is_unknown_set(&self) -> bool {
        self.refinement.is_set && self.ty.is_unknown()
    }

    /// For sets, or known lists that stand for sets, of this rank.
    pub(super) fn into_sets(self, rank: u32, as_unknown: bool) -> Self {
        if self.is_unknown_set() || (self.refinement.is_set && !as_unknown) || self.ty.is_error() {
            return self;
        }
        let ty = Type { rank, ..if as_unknown { Type::LITERAL } else { Type::INT } };
        let (span, refinement) = (self.span, Refinement { is_set: true, is_untyped: false, ..self.refinement });
        let lists = self.typed_as(Type { rank, ..Type::INT });
        Self::of_operation(Operation::Set(SetOperation::Of), vec![lists], ty, span).refined(refinement)
    }
}

impl Checker {
    /// An enum named `set` is older than sets, so it wins.
    pub(super) fn declares_set(&self, node: &ast::Declaration) -> bool {
        node.token(SyntaxKind::VarKw).is_some()
            && node.type_name().is_some_and(|name| name.syntax().text() == "set")
            && !self.names.enums.contains_key("set")
    }

    /// Before any function's body, since only its domain says whether a set has ints or members.
    pub(super) fn check_set_domains(&mut self, outline: &Outline) {
        for (entity, (file, node)) in (0..).zip(&outline.entities) {
            for (fields, field) in (0..).zip(node.fields()) {
                self.check_if_set(*file, &field, Context::Entity { entity, fields });
            }
        }
        for (position, (file, node)) in (0..).zip(&outline.viewpoint) {
            self.check_if_set(*file, node, Context::Viewpoint(position));
        }
        self.enter_file(FileId::MAIN);
    }

    fn check_if_set(&mut self, file: FileId, node: &ast::Declaration, context: Context) {
        let declared = match context {
            Context::Entity { entity, fields } => &self.model.entities[entity as usize].fields[fields as usize],
            Context::Viewpoint(position) => &self.model.viewpoint[position as usize],
            _ => return,
        };
        let symbol = declared.symbol;
        if declared.refinement.is_set {
            self.enter_file(file);
            self.context = context;
            let declaration = self.complete(node, symbol);
            self.sets.insert(symbol, declaration);
        }
    }

    /// The domain of a set, whose members the set then has.
    pub(super) fn universe(&mut self, node: &ast::Declaration, declaration: &mut Declaration) -> Expr {
        let Some(domain) = node.domain() else {
            let message = "a set needs the list that it is a subset of, as in `var set s in 1..9;`";
            return self.fail(Diagnostic::error(Code::Syntax, self.model.symbol(declaration.symbol).span, message));
        };
        let elements = self.known(domain.expr(), domain.range(), Type::INT.list(), "a domain");
        declaration.refinement.member = elements.refinement.member;
        self.model.symbols[declaration.symbol.index()].refinement = declaration.refinement;
        elements
    }

    pub(super) fn without_sets(&mut self, expr: Expr) -> Expr {
        if !expr.is_unknown_set() {
            return expr;
        }
        let text = self.model.sources.excerpt(expr.span);
        let message = format!("`{text}` is {}, which cannot stand here", self.described(&expr));
        self.fail(Diagnostic::error(Code::Type, expr.span, message).note(USES))
    }

    pub(super) fn loop_over_set(&mut self, set: &Expr) -> Expr {
        let text = self.model.sources.excerpt(set.span);
        let message = format!("a loop runs over a known list, but the solver decides the elements of `{text}`");
        let advice = format!("loop over its domain, and ask `x in {text}` for each x");
        self.fail(Diagnostic::error(Code::Type, set.span, message).note(advice))
    }

    /// The elements of a written list, of which the known lists become sets if another is one.
    pub(super) fn beside_sets(&mut self, elements: Vec<Expr>) -> Vec<Expr> {
        let Some(rank) = elements.iter().find(|element| element.is_unknown_set()).map(|set| set.ty.rank) else {
            return elements;
        };
        self.require_each(elements, |this, element| {
            this.require_sets(element, rank, "an element beside a set").into_sets(rank, true)
        })
    }

    fn require_sets(&mut self, expr: Expr, rank: u32, role: &str) -> Expr {
        let expr = expr.typed_as(Type { rank, ..Type::INT });
        if expr.ty.is_error() || (expr.ty.rank == rank && (expr.is_unknown_set() || expr.ty.base == Base::Int)) {
            return expr;
        }
        let wanted = if rank == 1 { "a set or a known list" } else { "a list of sets" };
        self.fail(self.mismatch(&expr, wanted, role))
    }

    pub(super) fn set_membership(&mut self, value: Expr, set: Expr, span: Span) -> Expr {
        let (value, set) = self.first_error_only(|this| {
            let value = match value.ty {
                Type::UNKNOWN_INT => value,
                _ => this.require(value, Type::INT, "an element of a set"),
            };
            (value, this.require_sets(set, 1, "what `in` looks in"))
        });
        if self.common_refinement(&value, &set, "`in` compares members of one enum").is_none() {
            return Expr::error(span);
        }
        Expr::of_operation(Operation::Set(SetOperation::Contains), vec![value, set], Type::LITERAL, span)
    }

    pub(super) fn set_comparison(&mut self, operator: &SyntaxToken, left: Expr, right: Expr) -> Expr {
        let operation = if operator.kind() == SyntaxKind::EqEq { SetOperation::Equal } else { SetOperation::Unequal };
        let span = left.span.to(right.span);
        self.set_function(operator, operation, vec![left, right], span)
    }

    pub(super) fn set_function(
        &mut self,
        name: &SyntaxToken,
        operation: SetOperation,
        operands: Vec<Expr>,
        span: Span,
    ) -> Expr {
        let role = format!("{} of `{name}`", if name.kind() == SyntaxKind::Ident { "an argument" } else { "a side" });
        let operands = self.require_each(operands, |this, operand| this.require_sets(operand, 1, &role));
        let Ok([left, right]) = <[Expr; 2]>::try_from(operands) else {
            return self.fail(Diagnostic::error(Code::Syntax, span, format!("`{name}` takes two sets")));
        };
        let Some(common) = self.common_refinement(&left, &right, "two sets have members of one enum") else {
            return Expr::error(span);
        };
        // What is left of a set has its members, whatever is taken away.
        let member = match operation {
            SetOperation::Diff => left.refinement.member,
            SetOperation::Intersect => left.refinement.member.or(right.refinement.member),
            _ => common.member,
        };
        let is_unknown = left.ty.is_unknown() || right.ty.is_unknown();
        let (ty, refinement) = match operation {
            SetOperation::Equal | SetOperation::Unequal | SetOperation::Subset => {
                (if is_unknown { Type::LITERAL } else { Type::BOOL }, Refinement::default())
            }
            _ => {
                let element = if is_unknown { Type::LITERAL } else { Type::INT };
                (element.list(), Refinement { is_set: true, ..Refinement::of_member(member) })
            }
        };
        let operands = vec![left.into_sets(1, is_unknown), right.into_sets(1, is_unknown)];
        Expr::of_operation(Operation::Set(operation), operands, ty, span).refined(refinement)
    }
}
