//! Where a call of a predicate may stand in a formula.
//!
//! Its literal may be false even where the call holds, since the call's locals exist only where the literal is true. So
//! it may stand only where the formula gains from its being true. Any other place *denies* it.

use std::collections::BTreeMap;

use super::Checker;
use super::recheck::Event;
use crate::model::{Constraint, Expr, ExprKind, Function, Generator, Relation, Root, Statement, StatementKind};
use crate::{Code, Diagnostic, Operation, Span, SymbolId};

#[derive(Default)]
pub(super) struct Calls {
    /// Until then there is nothing to judge.
    pub(super) have_appeared: bool,
    /// By name: the first place that denies it.
    pub(super) denied: BTreeMap<SymbolId, Span>,
    /// By function of the model: whether its value rests on a call.
    pub(super) are_in_function: Vec<bool>,
}

impl Calls {
    /// Forgets the names and the functions from these on.
    pub(super) fn truncate(&mut self, symbols: usize, functions: usize) {
        self.are_in_function.truncate(functions);
        self.denied.split_off(&SymbolId(symbols as u32));
    }
}

#[derive(Clone, Copy)]
enum Place {
    Gains,
    Denies,
    /// The value of a name that is denied here.
    DeniesAt(Span),
}

impl Place {
    fn denying(self) -> Self {
        if let Self::Gains = self { Self::Denies } else { self }
    }

    /// Where to report something at `own`, if this place denies it.
    fn blame(self, own: Span) -> Option<Span> {
        match self {
            Self::Gains => None,
            Self::Denies => Some(own),
            Self::DeniesAt(span) => Some(span),
        }
    }
}

impl Checker {
    /// Judges the expressions of a statement, after the statements inside it.
    pub(super) fn judge_statement(&mut self, statement: &Statement) {
        if !self.calls.have_appeared {
            return;
        }
        let (gaining, denying): (Vec<&Expr>, Vec<&Expr>) = match &statement.kind {
            StatementKind::Forall { generators, .. } => {
                self.judge_generators(generators);
                Default::default()
            }
            StatementKind::If(branches) => (Vec::new(), branches.iter().flat_map(|branch| &branch.condition).collect()),
            StatementKind::Call { arguments, .. } => (Vec::new(), arguments.iter().collect()),
            StatementKind::Objective { value, .. } => (Vec::new(), vec![value]),
            StatementKind::Require { constraint, .. } => match constraint {
                Constraint::Formula(formula) => (vec![formula], Vec::new()),
                Constraint::Cardinality { relation: Relation::AtLeast, literals, .. } => (vec![literals], Vec::new()),
                Constraint::Cardinality { literals: list, .. }
                | Constraint::PseudoBoolean { literals: list, .. }
                | Constraint::AllDifferent(list) => (Vec::new(), vec![list]),
            },
        };
        for (exprs, place) in [(gaining, Place::Gains), (denying, Place::Denies)] {
            for expr in exprs {
                self.judge(expr, place);
            }
        }
    }

    pub(super) fn judge_denied(&mut self, expr: &Expr) {
        if self.calls.have_appeared {
            self.judge(expr, Place::Denies);
        }
    }

    /// The body is about to become the model's function of this number.
    pub(super) fn judge_function(&mut self, body: &Expr, function: usize) {
        let has_call = self.judge(body, Place::Gains);
        self.calls.are_in_function.resize(function, false);
        self.calls.are_in_function.push(has_call);
    }

    fn judge_generators(&mut self, generators: &[Generator]) -> bool {
        let mut has_call = false;
        for Generator { name, list } in generators.iter().rev() {
            has_call |= self.judge(list, self.place_of(*name));
        }
        has_call
    }

    /// That of a name's value, once all its uses have been judged.
    fn place_of(&self, name: SymbolId) -> Place {
        self.calls.denied.get(&name).map_or(Place::Gains, |&span| Place::DeniesAt(span))
    }

    fn judge_all<'e>(&mut self, exprs: impl IntoIterator<Item = &'e Expr>, place: Place) -> bool {
        let mut has_call = false;
        for expr in exprs {
            has_call |= self.judge(expr, place);
        }
        has_call
    }

    /// Returns whether the expression has a call.
    fn judge(&mut self, expr: &Expr, place: Place) -> bool {
        // Nothing known rests on a call, not even the length of a list of them.
        if !expr.ty.is_unknown() {
            return false;
        }
        if let Some((operation, operands)) = expr.as_operation() {
            return self.judge_operation(operation, operands, expr.span, place);
        }
        match &expr.kind {
            ExprKind::Access(root, steps) => {
                let indices = || steps.iter().filter_map(|step| step.index());
                let place = if indices().any(|index| index.ty.is_unknown()) { place.denying() } else { place };
                if let (Root::Slot(name), Some(span)) = (root, place.blame(expr.span)) {
                    self.calls.denied.entry(*name).or_insert(span);
                }
                self.judge_all(indices(), place)
            }
            ExprKind::Comprehension(inner) => {
                self.judge(&inner.element, place) | self.judge_generators(&inner.generators)
            }
            ExprKind::Implies(sides) => self.judge(&sides[0], place.denying()) | self.judge(&sides[1], place),
            ExprKind::List(_)
            | ExprKind::Junction { .. }
            | ExprKind::Reify(_)
            | ExprKind::Apply(Function::Fold(_), _) => self.judge_all(expr.children(), place),
            _ => self.judge_all(expr.children(), place.denying()),
        }
    }

    fn judge_operation(&mut self, operation: Operation, operands: &[Expr], span: Span, place: Place) -> bool {
        match (operation, operands) {
            (Operation::Predicate(_), _) => {
                self.refuse_call(span, place);
                self.judge_all(operands, place.denying());
                true
            }
            (Operation::Function(function), _) => {
                let mut has_call = self.calls.are_in_function[function as usize];
                if has_call {
                    self.refuse_call(span, place);
                }
                for (at, argument) in operands.iter().enumerate() {
                    let formal = self.model.functions[function as usize].formals[at].symbol;
                    let is_denied = self.calls.denied.contains_key(&formal);
                    has_call |= self.judge(argument, if is_denied { place.denying() } else { place });
                }
                has_call
            }
            (Operation::Let(name), [value, body]) => self.judge(body, place) | self.judge(value, self.place_of(name)),
            (Operation::Cardinality(Relation::AtLeast), _) => self.judge_all(operands, place),
            _ => self.judge_all(operands, place.denying()),
        }
    }

    fn refuse_call(&mut self, call: Span, place: Place) {
        let Some(span) = place.blame(call) else { return };
        self.journal.events.push(Event::RefusedCall);
        if self.diagnostics.iter().rev().take(20).any(|known| known.span == span) {
            return;
        }
        let text = self.model.sources.excerpt(call);
        let message =
            format!("`{text}` calls a predicate, so it can stand only where the formula gains from its being true");
        let error = Diagnostic::error(Code::Shape, span, message)
            .note("a call's locals exist only where it holds, so it cannot be denied, counted or used as a condition")
            .note("allowed: under `&`, `|`, `&&`, `||`, `ALO` and `ALK`, and after `->`; a function, `f(…) := formula;`, can stand anywhere");
        self.report(if span == call { error } else { error.label(call, "the call") });
    }
}
