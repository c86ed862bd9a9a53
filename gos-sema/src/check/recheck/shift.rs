//! Moving the places and the ids in what follows a rechecked region.
//!
//! The patterns name every field, so that a new one cannot be forgotten.

use gos_syntax::TextRange;

use super::Event;
use crate::model::{
    Branch, Comprehension, Constraint, Expr, ExprKind, Generator, Predicate, Root, Statement, StatementKind, Step,
    StepKind,
};
use crate::{Diagnostic, FileId, Operation, Span, Symbol, SymbolId};

/// The numbers from `old` on become those from `new` on.
#[derive(Clone, Copy)]
pub(super) struct Move {
    pub(super) old: u32,
    pub(super) new: u32,
}

impl Move {
    pub(super) fn new(old: usize, new: usize) -> Self {
        Self { old: old as u32, new: new as u32 }
    }

    fn apply(self, number: u32) -> u32 {
        if number >= self.old { number - self.old + self.new } else { number }
    }
}

pub(super) struct Shift {
    pub(super) offsets: Move,
    pub(super) symbols: Move,
    pub(super) statements: Move,
}

impl Shift {
    pub(super) fn is_still(&self) -> bool {
        [self.offsets, self.symbols, self.statements].iter().all(|numbers| numbers.old == numbers.new)
    }

    pub(super) fn range(&self, range: &mut TextRange) {
        let (old, new) = (self.offsets.old.into(), gos_syntax::TextSize::new(self.offsets.new));
        if range.start() >= old {
            *range = TextRange::at(range.start() - old + new, range.len());
        }
    }

    pub(super) fn span(&self, span: &mut Span) {
        if span.file == FileId::MAIN {
            self.range(&mut span.range);
        }
    }

    pub(super) fn id(&self, id: &mut SymbolId) {
        id.0 = self.symbols.apply(id.0);
    }

    pub(super) fn symbol(&self, symbol: &mut Symbol) {
        let Symbol { span, declaration, scope, outer, name: _, kind: _, owner: _, ty: _, role: _, refinement: _ } =
            symbol;
        [span, declaration].into_iter().chain(scope).for_each(|span| self.span(span));
        outer.iter_mut().for_each(|id| self.id(id));
    }

    pub(super) fn diagnostic(&self, diagnostic: &mut Diagnostic) {
        let Diagnostic { span, labels, fixes, severity: _, code: _, message: _, notes: _, is_over_budget: _ } =
            diagnostic;
        self.span(span);
        labels.iter_mut().for_each(|label| self.span(&mut label.span));
        if span.file == FileId::MAIN {
            fixes.iter_mut().flat_map(|fix| &mut fix.edits).for_each(|edit| self.range(&mut edit.range));
        }
    }

    pub(super) fn event(&self, event: &mut Event) {
        match event {
            Event::Objective(span) | Event::Weight(span) => self.span(span),
            Event::Unknown(_) | Event::Misplaced(_) | Event::RefusedCall => {}
        }
    }

    /// A copy of a function has a value, and no body.
    pub(super) fn function(&self, function: &mut Predicate) {
        let Predicate { formals, slots, value, symbol: _, locals: _, body: _, function: _, rule: _ } = function;
        formals.iter_mut().for_each(|formal| self.id(&mut formal.symbol));
        *slots = self.symbols.apply(slots.start as u32) as usize..self.symbols.apply(slots.end as u32) as usize;
        self.exprs(value);
    }

    pub(super) fn statements(&self, statements: &mut [Statement]) {
        for Statement { id, span, kind, scope, label, weight, filter, comments: _ } in statements {
            *id = self.statements.apply(*id);
            self.span(span);
            scope.iter_mut().for_each(|id| self.id(id));
            [label, weight, filter].into_iter().flatten().for_each(|expr| self.expr(expr));
            match kind {
                StatementKind::Forall { generators, body } => {
                    self.generators(generators);
                    self.statements(body);
                }
                StatementKind::If(branches) => {
                    for Branch { condition, body } in branches {
                        self.exprs(condition);
                        self.statements(body);
                    }
                }
                StatementKind::Require { constraint, weight, encoding: _ } => {
                    self.constraint(constraint);
                    self.exprs(weight);
                }
                StatementKind::Call { arguments, predicate: _ } => self.exprs(arguments),
                StatementKind::Objective { value, maximize: _ } => self.expr(value),
            }
        }
    }

    fn constraint(&self, constraint: &mut Constraint) {
        match constraint {
            Constraint::Formula(expr) | Constraint::AllDifferent(expr) => self.expr(expr),
            Constraint::Cardinality { literals, bound, relation: _ } => self.exprs(bound.iter_mut().chain([literals])),
            Constraint::PseudoBoolean { weights, literals, bound } => self.exprs([weights, literals, bound]),
        }
    }

    fn generators(&self, generators: &mut [Generator]) {
        for Generator { name, list } in generators {
            self.id(name);
            self.expr(list);
        }
    }

    fn exprs<'a>(&self, exprs: impl IntoIterator<Item = &'a mut Expr>) {
        exprs.into_iter().for_each(|expr| self.expr(expr));
    }

    fn expr(&self, Expr { kind, span, operation, ty: _, refinement: _ }: &mut Expr) {
        self.span(span);
        if let Some(Operation::Let(name)) = operation {
            self.id(name);
        }
        match kind {
            ExprKind::Error | ExprKind::Int(_) | ExprKind::Bool(_) | ExprKind::Text(_) => {}
            ExprKind::Access(root, steps) => {
                if let Root::Slot(name) = root {
                    self.id(name);
                }
                for Step { kind, subject, subject_type: _ } in steps {
                    self.span(subject);
                    if let StepKind::Index(index) = kind {
                        self.expr(index);
                    }
                }
            }
            ExprKind::List(operands) | ExprKind::Concat(operands) => self.exprs(operands),
            ExprKind::Junction { operands, connective: _, lazy: _ } => self.exprs(operands),
            ExprKind::Range(pair) | ExprKind::Compare(_, pair) | ExprKind::Implies(pair) | ExprKind::Iff(pair) => {
                self.exprs(&mut **pair);
            }
            ExprKind::Comprehension(inner) => {
                let Comprehension { element, generators, filter } = &mut **inner;
                self.expr(element);
                self.generators(generators);
                self.exprs(filter);
            }
            ExprKind::Negate(inner) | ExprKind::Not(inner) | ExprKind::Apply(_, inner) | ExprKind::Reify(inner) => {
                self.expr(inner);
            }
            ExprKind::Arithmetic(first, rest) => {
                self.expr(first);
                self.exprs(rest.iter_mut().map(|(_, operand)| operand));
            }
            ExprKind::Choice(parts) => self.exprs(&mut **parts),
        }
    }
}
