//! From a flat problem to answers.

mod axes;
mod board;
mod branch;
mod checkpoint;
mod clauses;
mod external;
mod inquiry;
mod listing;
mod local;
mod narrowing;
mod neighbourhoods;
mod portfolio;
mod propagate;
mod settling;
mod strategy;
mod symmetry;
mod team;

use std::sync::Arc;

use board::{Board, Found, Goal};
pub use checkpoint::Checkpoint;
pub use clauses::Engine;
pub(crate) use clauses::{Answer, Solver, shrink};
pub use external::smt::SmtSolver;
pub use external::{ExternalSolver, Printed};
use gos_sema::Failure;
pub(crate) use inquiry::{Inquiry, Verdict};
use listing::Listing;
pub(crate) use listing::assignment;
pub(crate) use portfolio::STRATEGIES;
use team::Team;

use crate::encode::Sink;
use crate::flat::{Flat, Values, Var};
use crate::ground::{Extras, Grounding, Problem, Purpose};
use crate::options::{Options, Update};
use crate::presolve::{Reduced, presolve};
use crate::progress::Phase;
use crate::report::{Report, Status};
use crate::statistics::{Clock, Sizes, Statistics};
use crate::stop::{Outcome, Stop};
use crate::{Formula, compile, measure};

/// It is switched and counted like a rule of presolve.
pub(crate) const SYMMETRY: &str = "symmetry";

pub(crate) fn solve(
    problem: &Problem,
    options: &Options,
    report: &mut Report,
    on_update: &mut dyn FnMut(Update),
) -> Result<(), Failure> {
    let mut clock = Clock::start();
    let outcome = run(Listing { problem, options, report, on_update }, &mut clock);
    report.statistics = options.statistics.then(|| clock.finish());
    outcome
}

fn run(mut listing: Listing, clock: &mut Clock) -> Result<(), Failure> {
    let (problem, options) = (listing.problem, listing.options);
    clock.begin("ground");
    let mut grounding = problem.ground(Purpose::Solve)?;
    listing.report.maximizes = grounding.extras.maximizes;
    clock.statistics.before = Some(Sizes::of(&grounding.flat));
    if options.presolve || !grounding.extras.wide.is_empty() {
        clock.begin("narrow");
        compile::narrow(problem, &mut grounding)?;
    }
    if let Some(solver) = &options.smt {
        clock.begin("search");
        grounding.minimize_broken_weight();
        return external::smt::solve(&mut listing, &grounding, &**solver);
    }
    clock.begin("encode");
    let reads_the_formula = options.external.as_ref().filter(|_| !(options.plain_sat && grounding.extras.has_costs));
    let replay =
        compile::encode(problem, &grounding, if reads_the_formula.is_some() { Sink::Store } else { Sink::Count })?;
    let stats = measure::stats(&replay);
    listing.report.stats = Some(stats);
    problem.progress.set(Phase::Solving { clauses: stats.clauses });
    if let Some(solver) = reads_the_formula {
        clock.begin("search");
        return external::solve(&mut listing, &grounding, Formula::new(problem, &grounding, replay, false), &**solver);
    }
    drop(replay);
    presolve_and_search(listing, grounding, clock)
}

/// For a problem that is not the model as it is written. Its domains are narrowed already.
pub(crate) fn solve_grounded(
    problem: &Problem,
    grounding: Grounding,
    options: &Options,
    report: &mut Report,
    on_update: &mut dyn FnMut(Update),
) -> Result<(), Failure> {
    presolve_and_search(Listing { problem, options, report, on_update }, grounding, &mut Clock::start())
}

fn presolve_and_search(mut listing: Listing, mut grounding: Grounding, clock: &mut Clock) -> Result<(), Failure> {
    let (problem, options) = (listing.problem, listing.options);
    grounding.steps = Vec::new();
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

fn any_values(flat: &Flat, seed: u64) -> Arc<[i64]> {
    let mut random = fastrand::Rng::with_seed(seed);
    let pick = |variable| {
        let (least, most) = flat.variables.domain(variable).bounds();
        random.i128(least..=most) as i64
    };
    (0..=flat.variables.count()).map(pick).collect()
}

/// A presolved problem on its way to answers.
struct Search<'a, 'job> {
    listing: Listing<'job>,
    grounding: &'a Grounding,
    reduced: &'a Reduced,
    statistics: &'a mut Statistics,
}

impl Search<'_, '_> {
    /// First one solution, or the best, for which symmetry may be broken. Then the others that are wanted.
    fn run(&mut self) -> Result<(), Failure> {
        let has_costs = self.grounding.extras.has_costs;
        let board = self.first_board().map_err(|stop| self.listing.problem.failure(stop))?;
        let outcome = self.play(&board, |this| if has_costs { this.show_improvements(&board) } else { Ok(()) });
        if has_costs && outcome == Err(Failure::Interrupted) {
            self.listing.report.checkpoint = Some(Arc::new(Checkpoint::of(&board, None)));
        }
        let Some(best) = board.best() else {
            return outcome.map(|()| self.listing.run_out());
        };
        let values = &best.values[..=self.reduced.flat.variables.count() as usize];
        if let Err(Failure::Interrupted) = outcome {
            self.deliver_unproven(&board, values)?;
        }
        outcome?;
        let board =
            self.board(Goal::List { count: self.listing.options.solutions, cost: has_costs.then_some(best.cost) });
        board.offer(values.to_vec()).map_err(|stop| self.listing.problem.failure(stop))?;
        let status = if has_costs { Status::Optimal } else { Status::Satisfiable };
        self.play(&board, |this| {
            let deliver =
                |found: &Arc<Found>| this.listing.deliver(this.grounding, &this.restored(&found.values)?, status);
            board.take_news().iter().try_for_each(deliver)
        })?;
        if self.listing.wants_more() {
            self.listing.run_out();
        }
        Ok(())
    }

    fn deliver_unproven(&mut self, board: &Board, values: &[i64]) -> Result<(), Failure> {
        let Extras { has_costs, has_loose_costs, .. } = self.grounding.extras;
        let settled =
            (has_costs && has_loose_costs).then(|| settling::settled(&self.reduced.flat, &board.shown, values));
        let settled = settled.flatten();
        let restored = self.restored(settled.as_deref().unwrap_or(values))?;
        if settled.is_some() {
            self.listing.report.checkpoint = Some(Arc::new(Checkpoint::of(board, settled.as_ref())));
            self.listing.improve(self.grounding, &restored, Some(board.lower()));
        }
        self.listing.deliver(self.grounding, &restored, Status::Satisfiable)
    }

    fn first_board(&mut self) -> Outcome<Board> {
        let (problem, has_costs) = (self.listing.problem, self.grounding.extras.has_costs);
        let mut board = self.board(if has_costs { Goal::Best } else { Goal::List { count: 1, cost: None } });
        let arrays = axes::arrays(problem, self.grounding);
        board.axes = axes::reduced_axes(&arrays, self.reduced);
        if board.wants_variety() {
            board.hint = Some(any_values(&board.flat, board.seed));
        } else if self.listing.options.uses_rule(SYMMETRY)
            && let Some(broken) = symmetry::broken(&self.grounding.flat, &arrays, self.reduced, &problem.budget)?
        {
            self.statistics.rules.push((SYMMETRY, broken.count));
            (board.flat, board.strict) = (broken.loose, Some(broken.strict));
        }
        if let Some(checkpoint) = self.listing.options.resume.as_ref().filter(|_| has_costs) {
            checkpoint.restore(&board)?;
        }
        Ok(board)
    }

    fn board(&self, goal: Goal) -> Board {
        let Listing { problem, options, report, .. } = &self.listing;
        let images = self.grounding.shown(problem).map(|variable| self.reduced.images[variable as usize]);
        let mut shown: Vec<Var> = images.filter(|image| image.factor != 0).map(|image| image.variable).collect();
        shown.sort_unstable();
        shown.dedup();
        let mut board = Board::new(Arc::clone(&self.reduced.flat), goal, shown, options.seed, problem.budget.clone());
        board.clauses = report.stats.map_or(0, |stats| stats.clauses);
        board
    }

    fn show_improvements(&mut self, board: &Board) -> Result<(), Failure> {
        // The bound holds for the solutions that are better than the best, so that one must be read after it.
        let (lower, is_exhausted) = (board.lower(), board.is_exhausted());
        let (news, best) = (board.take_news(), board.best().map(|best| best.cost));
        let lower = if is_exhausted { best } else { Some(best.map_or(lower, |best| best.min(lower))) };
        for found in news {
            let values = self.restored(&found.values)?;
            self.listing.improve(self.grounding, &values, lower);
        }
        if let Some(lower) = lower {
            self.listing.raise(self.grounding, lower);
        }
        Ok(())
    }

    /// A solution of the problem as it was before presolve, and checked against that.
    fn restored(&self, values: &[i64]) -> Result<Values, Failure> {
        let restored = self.reduced.restore(&self.grounding.flat, values);
        self.listing.check(self.grounding, &restored)?;
        if self.grounding.flat.cost(&restored) != self.reduced.flat.cost(values) {
            return Err(self.listing.problem.failure(Stop::WrongSolution));
        }
        Ok(restored)
    }

    /// Searches until the board is settled, and calls `watch` as it changes.
    fn play(&mut self, board: &Board, mut watch: impl FnMut(&mut Self) -> Result<(), Failure>) -> Result<(), Failure> {
        let (problem, options) = (self.listing.problem, self.listing.options);
        let mut team = Team { problem, options, board, spent: Vec::new() };
        let outcome = match &options.external {
            Some(solver) => external::repeated::play(problem, board, &**solver, &mut || watch(self)),
            None => team.play(&mut || watch(self)),
        };
        self.statistics.add_search(board.counts(), &team.spent);
        outcome
    }
}

#[cfg(test)]
mod tests;
