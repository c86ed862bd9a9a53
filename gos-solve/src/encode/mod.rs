//! The growing formula, and the encodings of Boolean constraints.
//!
//! A *guard* is a list of literals added to every clause of a constraint, so the constraint binds only where they
//! are all false. A *definition* gives helper variables their meaning. It has no guard and never rules out a
//! solution, so any statement may share it.

mod cardinality;
mod gates;
pub(crate) mod library;

use std::sync::Arc;

pub(crate) use cardinality::Count;
use gos_sema::{Budget, Fault, Interrupted};

use crate::integer::Integers;
use crate::progress::{Phase, Progress};

/// A DIMACS literal, or one of the two constants.
pub(crate) type Lit = i32;
pub(crate) const TRUE: Lit = i32::MAX;
pub(crate) const FALSE: Lit = -TRUE;

/// How many literals are written between two looks at the budget.
const CHECK_EVERY: usize = 1 << 14;
/// The limit on clauses bounds memory only if their length is bounded too, on average.
const LITERALS_PER_CLAUSE: u64 = 10;

/// Why work ended early.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Stop {
    /// An error is reported, and grounding goes on with the next statement.
    Skip,
    /// An error is reported, and grounding is over.
    Halt,
    Interrupted,
    // These are not reported yet, because an encoding does not know its place in the source.
    Elements,
    Steps,
    Variables,
    Clauses,
    WideBounds,
}

impl From<Interrupted> for Stop {
    fn from(_: Interrupted) -> Self {
        Self::Interrupted
    }
}

impl Stop {
    /// The fault that is still to be reported, if any.
    pub(crate) fn fault(self, budget: &Budget) -> Option<Fault> {
        match self {
            Self::Skip | Self::Halt | Self::Interrupted => None,
            Self::Elements => Some(Fault::TooManyElements(budget.limits.elements)),
            Self::Steps => Some(Fault::TooManySteps(budget.limits.idle_steps())),
            Self::Variables => Some(Fault::TooManyVariables(budget.limits.variables)),
            Self::Clauses => Some(Fault::TooManyClauses(budget.limits.clauses)),
            Self::WideBounds => Some(Fault::WideBounds),
        }
    }
}

pub(crate) type Outcome<T = ()> = Result<T, Stop>;

pub(crate) fn constant(value: bool) -> Lit {
    if value { TRUE } else { FALSE }
}

/// Where clauses go.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Sink {
    Count,
    /// Into [`Encoder::literals`], which solvers and the DIMACS writer read.
    Store,
}

pub(crate) struct Encoder {
    /// The clauses, each ended by 0.
    pub(crate) literals: Vec<Lit>,
    pub(crate) variables: Lit,
    pub(crate) clauses: u64,
    pub(crate) budget: Budget,
    pub(crate) integers: Integers,
    /// Told of the count of clauses while grounding lasts.
    pub(crate) progress: Option<Arc<Progress>>,
    sink: Sink,
    next_check: usize,
    gates: gates::Gates,
    templates: library::Templates,
}

impl Encoder {
    pub(crate) fn new(variables: Lit, sink: Sink, budget: Budget) -> Self {
        let (literals, integers, gates, templates) = Default::default();
        let next_check = CHECK_EVERY;
        Self { literals, variables, clauses: 0, budget, integers, progress: None, sink, next_check, gates, templates }
    }

    /// The first of `count` new, consecutive variables.
    pub(crate) fn fresh_block(&mut self, count: u64) -> Outcome<Lit> {
        let total = (self.variables as u64).saturating_add(count);
        if total > self.budget.limits.variables.min(TRUE as u64 - 1) {
            return Err(Stop::Variables);
        }
        Ok(std::mem::replace(&mut self.variables, total as Lit) + 1)
    }

    pub(crate) fn fresh(&mut self) -> Outcome<Lit> {
        self.fresh_block(1)
    }

    pub(crate) fn define(&mut self, clause: &[Lit]) -> Outcome {
        self.add(&[], clause)
    }

    /// Adds one clause, without its false literals, unless it has a true one.
    #[inline(always)]
    pub(crate) fn add(&mut self, guard: &[Lit], clause: &[Lit]) -> Outcome {
        let start = self.literals.len();
        for part in [guard, clause] {
            for &literal in part {
                if literal.abs() != TRUE {
                    self.literals.push(literal);
                } else if literal == TRUE {
                    self.literals.truncate(start);
                    return Ok(());
                }
            }
        }
        self.end_clause()
    }

    /// Counts a soft clause, and returns it without constants unless it always holds.
    pub(crate) fn soft_clause(&mut self, mut clause: Vec<Lit>) -> Outcome<Option<Vec<Lit>>> {
        if clause.contains(&TRUE) {
            return Ok(None);
        }
        clause.retain(|&literal| literal != FALSE);
        self.clauses += 1;
        self.reserve(0)?;
        Ok((self.sink == Sink::Store).then_some(clause))
    }

    #[inline(always)]
    fn end_clause(&mut self) -> Outcome {
        self.literals.push(0);
        self.clauses += 1;
        if self.literals.len() >= self.next_check || self.clauses > self.budget.limits.clauses {
            return self.check_budget();
        }
        Ok(())
    }

    #[cold]
    fn check_budget(&mut self) -> Outcome {
        if self.sink == Sink::Count {
            self.literals.clear();
        }
        self.next_check = self.literals.len() + CHECK_EVERY;
        if let Some(progress) = &self.progress {
            progress.set(Phase::Grounding { clauses: self.clauses });
        }
        self.reserve(0)?;
        Ok(self.budget.poll()?)
    }

    /// Fails at once if this many more clauses would pass the limit.
    pub(crate) fn reserve(&self, clauses: u64) -> Outcome {
        let limit = self.budget.limits.clauses;
        let too_long = self.literals.len() as u64 > limit.saturating_mul(LITERALS_PER_CLAUSE).max(1 << 20);
        if too_long || self.clauses.saturating_add(clauses) > limit { Err(Stop::Clauses) } else { Ok(()) }
    }
}

/// The clauses of a list in which each ends with 0.
pub(crate) fn clauses(literals: &[Lit]) -> impl Iterator<Item = &[Lit]> {
    literals.split_inclusive(|&literal| literal == 0).map(|clause| &clause[..clause.len() - 1])
}

/// A value for every variable.
#[derive(Clone, Default)]
pub(crate) struct Valuation(pub(crate) Vec<bool>);

impl Valuation {
    pub(crate) fn holds(&self, literal: Lit) -> bool {
        let value = literal.abs() == TRUE || self.0[literal.unsigned_abs() as usize - 1];
        value == (literal > 0)
    }

    pub(crate) fn satisfies(&self, clause: &[Lit]) -> bool {
        clause.iter().any(|&literal| self.holds(literal))
    }

    /// The literal of `variable` that is false.
    pub(crate) fn opposite(&self, variable: Lit) -> Lit {
        if self.holds(variable) { -variable } else { variable }
    }
}
