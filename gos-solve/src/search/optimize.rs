//! Finding a solution of least cost.
//!
//! Three searches take turns on one solver, each turn twice as long as the last. Cores raise the lower bound, which
//! suits many soft constraints. Branch and bound suits those that exclude each other or compete for room.
//! Asking for a cheaper solution lowers the upper bound, which suits arithmetic.

use super::Candidate;
use super::cores::Cores;
use super::exclusion::relations;
use super::packing::Packing;
use super::solver::{Answer, Solver};
use crate::Event;
use crate::encode::{FALSE, Lit, Outcome, TRUE};
use crate::ground::{Grounding, Problem};
use crate::integer::{Linear, Polarity};
use crate::progress::Phase;

/// The length of the first turn, in conflicts.
const FIRST_TURN: u64 = 5_000;

pub(super) struct Search<'a> {
    problem: &'a Problem,
    pub(super) grounding: &'a mut Grounding,
    pub(super) solver: &'a mut Solver,
    on_event: &'a mut dyn FnMut(Event),
    best: Option<Candidate>,
    /// No solution costs less.
    pub(super) lower: i128,
}

/// The best solution found, which is optimal unless the search was stopped. With `restrict`, the clauses are left
/// with the optimal solutions alone.
pub(super) fn optimize(
    problem: &Problem,
    grounding: &mut Grounding,
    solver: &mut Solver,
    restrict: bool,
    on_event: &mut dyn FnMut(Event),
) -> (Outcome, Option<Candidate>) {
    let mut search = Search { problem, grounding, solver, on_event, best: None, lower: 0 };
    (search.run(restrict), search.best)
}

impl Search<'_> {
    fn run(&mut self, restrict: bool) -> Outcome {
        let cost = self.cost()?;
        self.lower = self.grounding.encoder.bounds(&cost).0;
        if !matches!(self.solve(&[], None)?, Answer::Satisfiable(_)) {
            return Ok(());
        }
        let (mut cores, mut packing) = (None, None);
        if cost.terms.len() > 1 {
            let encoder = &mut self.grounding.encoder;
            let (penalties, offset) = encoder.weighted_steps(&cost)?;
            let wishes = penalties.into_iter().map(|(penalty, weight)| (-penalty, weight)).collect();
            let relations = relations(encoder, &wishes)?;
            packing = Packing::new(encoder, &cost, &wishes, offset, &relations)?;
            cores = Some(Cores::new(encoder, wishes, offset, &relations.rivals)?);
        }
        let mut turn = FIRST_TURN;
        while !self.is_done() {
            // The clauses of a weighted sum make cores slow to find, so branch and bound goes first there.
            let waits = turn == FIRST_TURN && packing.as_ref().is_some_and(Packing::has_capacities);
            if let Some(cores) = cores.as_mut().filter(|_| !waits) {
                cores.raise(self, self.solver.effort + turn)?;
            }
            if let Some(packing) = packing.as_mut().filter(|_| !self.is_done())
                && packing.explore(self, turn)?
            {
                self.lower = self.upper();
            }
            self.descend(&cost, self.solver.effort + if cores.is_some() { turn / 2 } else { turn })?;
            turn = turn.saturating_mul(2).min(u64::MAX / 4);
        }
        if restrict
            && !cores.map_or(Ok(false), |mut cores| cores.restrict(self))?
            && !packing.map_or(Ok(false), |mut packing| packing.restrict(self, turn))?
        {
            let optimal = cost.at_most(self.upper());
            self.grounding.encoder.require(&[], &optimal)?;
        }
        Ok(())
    }

    /// A sum that is at least a solution's cost, and can be made equal to it.
    fn cost(&mut self) -> Outcome<Linear> {
        let Grounding { encoder, extras } = &mut *self.grounding;
        if let Some(objective) = &extras.objective {
            return Ok(objective.sum.clone());
        }
        let penalty = |clause: &[Lit]| match clause {
            [] => Ok(TRUE),
            [only] => Ok(-only),
            _ => encoder.fresh().and_then(|broken| encoder.add(&[broken], clause).map(|()| broken)),
        };
        let penalties = extras.soft.iter().map(|soft| &soft.clause[..]).map(penalty).collect::<Outcome<Vec<_>>>()?;
        Ok(Linear::weighted(penalties.into_iter().zip(extras.soft.iter().map(|soft| soft.weight.into()))))
    }

    pub(super) fn upper(&self) -> i128 {
        self.best.as_ref().map_or(i128::MAX, |best| best.cost)
    }

    pub(super) fn is_done(&self) -> bool {
        self.lower >= self.upper()
    }

    /// Keeps any solution that is the best so far.
    pub(super) fn solve(&mut self, assumptions: &[Lit], conflicts: Option<u64>) -> Outcome<Answer> {
        let answer = self.solver.solve(&self.grounding.encoder, assumptions, conflicts)?;
        if let Answer::Satisfiable(valuation) = &answer {
            let candidate = self.grounding.candidate(self.problem.instance.booleans, valuation);
            if candidate.cost < self.upper() {
                let cost = self.grounding.reported(candidate.cost);
                self.problem.progress.set(Phase::Improving { cost });
                (self.on_event)(Event::Improved(cost));
                self.best = Some(candidate);
            }
        }
        Ok(answer)
    }

    /// Halves the gap between the bounds while that is quick, and then asks for any improvement.
    fn descend(&mut self, cost: &Linear, until: u64) -> Outcome {
        let mut bold = true;
        while !self.is_done() && self.solver.effort < until {
            let target = if bold { (self.lower + self.upper() - 1).div_euclid(2) } else { self.upper() - 1 };
            let conflicts = Some((until - self.solver.effort) / if bold { 4 } else { 1 } + 1);
            let answer = match self.grounding.encoder.comparison(&cost.at_most(target), Polarity::POSITIVE)? {
                FALSE => Answer::Unsatisfiable(Vec::new()),
                TRUE => self.solve(&[], conflicts)?,
                cheaper => self.solve(&[cheaper], conflicts)?,
            };
            match answer {
                Answer::Satisfiable(_) => {}
                Answer::Unsatisfiable(_) => self.lower = target + 1,
                Answer::Undecided => bold = false,
            }
        }
        Ok(())
    }
}
