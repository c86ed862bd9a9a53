//! From a flat problem to answers.

mod axes;
mod board;
mod branch;
mod clauses;
mod external;
mod listing;
mod portfolio;
mod propagate;
mod strategy;

use std::sync::Arc;

pub(crate) use board::{Board, Goal};
pub use clauses::Engine;
pub(crate) use clauses::{Answer, Solver, shrink};
pub use external::{ExternalSolver, Printed};
use gos_sema::Failure;
use listing::Listing;
pub(crate) use portfolio::{CLAUSES, Portfolio, STRATEGIES};

use crate::encode::Sink;
use crate::flat::{Values, Var};
use crate::ground::{Grounding, Problem, Purpose};
use crate::options::{Event, Options};
use crate::presolve::{Reduced, presolve};
use crate::progress::Phase;
use crate::report::{Report, Status};
use crate::statistics::{Clock, Sizes, Statistics};
use crate::{Formula, compile, measure};

pub(crate) fn solve(
    problem: &Problem,
    options: &Options,
    report: &mut Report,
    on_event: &mut dyn FnMut(Event),
) -> Result<(), Failure> {
    let mut clock = Clock::start();
    let outcome = run(Listing { problem, options, report, on_event }, &mut clock);
    report.statistics = options.statistics.then(|| clock.finish());
    outcome
}

fn run(mut listing: Listing, clock: &mut Clock) -> Result<(), Failure> {
    let (problem, options) = (listing.problem, listing.options);
    clock.begin("ground");
    let mut grounding = problem.ground(Purpose::Solve)?;
    clock.statistics.before = Some(Sizes::of(&grounding.flat));
    if options.presolve || !grounding.extras.wide.is_empty() {
        clock.begin("narrow");
        compile::narrow(problem, &mut grounding)?;
    }
    clock.begin("encode");
    let replay =
        compile::encode(problem, &grounding, if options.external.is_some() { Sink::Store } else { Sink::Count })?;
    let stats = measure::stats(&replay);
    listing.report.stats = Some(stats);
    problem.progress.set(Phase::Solving { clauses: stats.clauses });
    if let Some(solver) = &options.external {
        clock.begin("search");
        return external::solve(&mut listing, &grounding, Formula::new(problem, &grounding, replay, false), &**solver);
    }
    drop((replay, std::mem::take(&mut grounding.steps)));

    clock.begin("presolve");
    grounding.minimize_broken_weight();
    let reduced = if options.presolve {
        let presolved = presolve(&grounding.flat, &|rule| options.uses_rule(rule), &problem.budget);
        let presolved = presolved.map_err(|stop| problem.failure(stop))?;
        clock.statistics.rules = presolved.fired;
        presolved.reduced
    } else {
        Some(Reduced::unchanged(grounding.flat.clone()))
    };
    clock.statistics.after = Some(reduced.as_ref().map(|reduced| Sizes::of(&reduced.flat)).unwrap_or_default());
    let Some(reduced) = reduced else {
        listing.run_out();
        return Ok(());
    };
    clock.begin("search");
    Search { listing, grounding: &grounding, reduced: &reduced, statistics: &mut clock.statistics }.run()
}

/// A presolved problem on its way to answers.
struct Search<'a, 'job> {
    listing: Listing<'job>,
    grounding: &'a Grounding,
    reduced: &'a Reduced,
    statistics: &'a mut Statistics,
}

impl Search<'_, '_> {
    fn run(&mut self) -> Result<(), Failure> {
        let (problem, count) = (self.listing.problem, self.listing.options.solutions);
        if !self.grounding.extras.has_costs {
            return self.list(&self.board(Goal::List { count, cost: None }), Status::Satisfiable);
        }
        let mut board = self.board(Goal::Best);
        board.axes = axes::axes(problem, self.grounding, self.reduced);
        let outcome = self.play(&board, |this, values| this.listing.improve(this.grounding, &values));
        let Some(best) = board.best() else {
            return outcome.map(|()| self.listing.run_out());
        };
        if let Err(Failure::Interrupted) = outcome {
            self.listing.deliver(self.grounding, &self.restored(&best.values)?, Status::Satisfiable)?;
        }
        outcome?;
        let board = self.board(Goal::List { count, cost: Some(best.cost) });
        board.offer(best.values.clone()).map_err(|stop| problem.failure(stop))?;
        self.list(&board, Status::Optimal)
    }

    fn board(&self, goal: Goal) -> Board {
        let problem = self.listing.problem;
        let images = self.grounding.shown(problem).map(|variable| self.reduced.images[variable as usize]);
        let mut shown: Vec<Var> = images.filter(|image| image.factor != 0).map(|image| image.variable).collect();
        shown.sort_unstable();
        shown.dedup();
        Board::new(Arc::clone(&self.reduced.flat), goal, shown, self.listing.options.seed, problem.budget.clone())
    }

    fn list(&mut self, board: &Board, status: Status) -> Result<(), Failure> {
        self.play(board, |this, values| this.listing.deliver(this.grounding, &values, status))?;
        if self.listing.wants_more() {
            self.listing.run_out();
        }
        Ok(())
    }

    /// A solution of the problem as it was before presolve, and checked against that.
    fn restored(&self, values: &[i64]) -> Result<Values, Failure> {
        let restored = self.reduced.restore(&self.grounding.flat, values);
        self.listing.check(self.grounding, &restored)?;
        if self.grounding.flat.cost(&restored) != self.reduced.flat.cost(values) {
            return Err(self.listing.problem.failure(crate::stop::Stop::WrongSolution));
        }
        Ok(restored)
    }

    /// Lets the strategies take turns until the board is settled, and hands on each solution that it accepts.
    fn play(
        &mut self,
        board: &Board,
        mut on_solution: impl FnMut(&mut Self, Values) -> Result<(), Failure>,
    ) -> Result<(), Failure> {
        let (problem, options) = (self.listing.problem, self.listing.options);
        let mut portfolio = Portfolio::new(options.engine, &|strategy| options.uses_strategy(strategy));
        let mut turn = Ok(Some(0));
        let outcome = loop {
            let handed = board.take_news().iter().try_for_each(|found| {
                let values = self.restored(&found.values)?;
                on_solution(self, values)
            });
            match turn {
                _ if handed.is_err() => break handed,
                Err(stop) => break Err(problem.failure(stop)),
                _ if board.is_settled() => break Ok(()),
                Ok(None) => break Err(Failure::Interrupted),
                Ok(Some(_)) => turn = portfolio.take_turn(board),
            }
        };
        self.statistics.add_search(board.counts(), portfolio.spent());
        outcome
    }
}

#[cfg(test)]
mod tests;
