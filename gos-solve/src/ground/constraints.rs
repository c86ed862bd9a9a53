//! Hard constraints, soft ones, and the objective.

use gos_sema::model::{Constraint, Expr, Relation};
use gos_sema::{Base, Fault, Shape};

use super::formulas::shape;
use super::machine::Machine;
use super::numbers::terms_at;
use super::scalar::Scalar;
use super::{Code, Compiler, Soft};
use crate::flat::{Comparison, Count, Linear, Lit, Polarity};
use crate::stop::Outcome;

impl Compiler<'_> {
    pub(super) fn hard(&mut self, constraint: &Constraint) -> Code<()> {
        match constraint {
            Constraint::Formula(formula) => self.clauses(formula),
            Constraint::Cardinality { relation, literals, bound } => {
                let (literals, count) =
                    (self.elements(literals, 1, Polarity::BOTH), self.count(*relation, bound.as_ref()));
                literals.then(move |m, start| {
                    let literals = m.prefix.split_off(start);
                    let count = count(m, literals)?;
                    m.builder.count(&m.prefix, count)
                })
            }
            Constraint::PseudoBoolean { weights, literals, bound } => {
                let comparison = self.pseudo_boolean(weights, literals, bound);
                Box::new(move |m| comparison(m).and_then(|comparison| m.builder.require(&m.prefix, comparison)))
            }
            Constraint::AllDifferent(list) => {
                let list = self.list_as(list, Base::UnknownInt);
                Box::new(move |m| {
                    let operands = list(m).and_then(|list| m.collect(list))?;
                    m.builder.all_different(&m.prefix, &terms_at(&m.terms, &operands))
                })
            }
        }
    }

    /// A soft constraint is one clause, which is false exactly where the constraint is broken.
    pub(super) fn soft(&mut self, statement: u32, constraint: &Constraint, weight: &Expr) -> Code<()> {
        let clause: Code<Vec<Lit>> = match constraint {
            Constraint::Formula(formula) if shape(formula).fits(Shape::Clause) => {
                let literals = self.literals([(formula, 1)], Polarity::BOTH);
                Box::new(move |m| literals.push(m).map(|()| m.prefix.split_off(0)))
            }
            _ => {
                let literal = self.constraint_literal(constraint);
                Box::new(move |m| Ok(vec![literal.get(m)? as Lit]))
            }
        };
        let (site, weight) = (self.site(weight.span), self.scalar(weight));
        Box::new(move |m| {
            let (run, clause, weight) = (m.next_run(statement), clause(m)?, weight.get(m)?);
            if weight < 1 {
                return Err(m.fault(Fault::Weight(weight), site));
            }
            m.total_weight = m.total_weight.checked_add(weight).ok_or_else(|| m.fault(Fault::Overflow, site))?;
            m.extras.has_costs = true;
            if let Some(clause) = m.builder.soft_clause(clause, weight)?.filter(|_| !m.builder.is_streaming()) {
                m.extras.soft.push(Soft { clause, weight, run });
            }
            Ok(())
        })
    }

    fn constraint_literal(&mut self, constraint: &Constraint) -> Scalar {
        let literal: Code<Lit> = match constraint {
            Constraint::Formula(formula) => {
                let formula = self.scalar(formula);
                Box::new(move |m| formula.get(m).and_then(|formula| m.reify(formula)))
            }
            Constraint::Cardinality { relation, literals, bound } => {
                let (literals, count) =
                    (self.elements(literals, 1, Polarity::BOTH), self.count(*relation, bound.as_ref()));
                Box::new(move |m| {
                    let literals = literals.push(m).map(|()| m.prefix.split_off(0))?;
                    count(m, literals).and_then(|count| m.builder.count_literal(count))
                })
            }
            Constraint::PseudoBoolean { weights, literals, bound } => {
                let comparison = self.pseudo_boolean(weights, literals, bound);
                Box::new(move |m| comparison(m).and_then(|comparison| m.builder.holds(comparison, Polarity::BOTH)))
            }
            Constraint::AllDifferent(list) => {
                let list = self.list_as(list, Base::UnknownInt);
                Box::new(move |m| {
                    let operands = list(m).and_then(|list| m.collect(list))?;
                    m.builder.all_different_literal(&terms_at(&m.terms, &operands))
                })
            }
        };
        Scalar::new(move |m| literal(m).map(i64::from))
    }

    fn count(
        &mut self,
        relation: Relation,
        bound: Option<&Expr>,
    ) -> impl Fn(&mut Machine, Vec<Lit>) -> Outcome<Count> + use<> {
        let (bound, encoding) = (bound.map_or(Scalar::Constant(1), |bound| self.scalar(bound)), self.encoding);
        move |m, literals| {
            let bound = bound.get(m)?;
            let least = if relation == Relation::AtMost { 0 } else { bound };
            let most = if relation == Relation::AtLeast { i64::MAX } else { bound };
            Ok(Count { literals, least, most, encoding })
        }
    }

    fn pseudo_boolean(&mut self, weights: &Expr, literals: &Expr, bound: &Expr) -> Code<Comparison> {
        let (site, encoding) = (self.site(weights.span.to(literals.span)), self.encoding);
        let (weights, literals, bound) = (self.list(weights), self.list(literals), self.scalar(bound));
        Box::new(move |m| {
            let weights = weights(m).and_then(|list| m.collect(list))?;
            let literals = literals(m).and_then(|list| m.collect(list))?;
            if weights.len() != literals.len() {
                return Err(m.fault(Fault::Lengths { weights: weights.len(), literals: literals.len() }, site));
            }
            let weighted = literals.into_iter().zip(weights).map(|(literal, weight)| (literal as Lit, weight.into()));
            Ok(Linear::weighted(weighted).at_most(bound.get(m)?.into()).encoded_as(encoding))
        })
    }

    pub(super) fn objective(&mut self, maximize: bool, value: &Expr) -> Code<()> {
        let value = self.term(value);
        Box::new(move |m| {
            let at = value.get(m)? as usize;
            m.builder.add(&m.prefix, &[m.terms[at].defined])?;
            let sum = m.builder.value(&m.terms[at])?.times(if maximize { -1 } else { 1 });
            (m.extras.has_costs, m.extras.maximizes) = (true, maximize);
            m.builder.minimize(sum)
        })
    }
}
