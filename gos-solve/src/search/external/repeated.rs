//! Optimising with a plain SAT solver, by asking it again and again for a cheaper solution.

use gos_sema::Failure;

use super::{ExternalSolver, ask};
use crate::encode::{self, Thrift, Translation};
use crate::export::Formula;
use crate::ground::Problem;
use crate::search::board::{Board, Goal};
use crate::search::narrowing::narrowed;
use crate::search::team::Watcher;
use crate::stop::Outcome;

/// Each success doubles the step by which the next call asks for less. A refusal cannot be cut short, and those near
/// the optimum take longest, so after one the steps start again from 1.
pub(in crate::search) fn play(
    problem: &Problem,
    board: &Board,
    solver: &dyn ExternalSolver,
    watch: Watcher,
) -> Result<(), Failure> {
    let (board, mut step) = (&board.without_symmetry(), 1);
    watch()?;
    while !board.is_settled() {
        problem.budget.poll()?;
        let target = board.cutoff().map(|cutoff| match board.goal {
            Goal::Best => (cutoff + 1 - step).max((board.lower() + cutoff).div_euclid(2)),
            Goal::List { .. } => cutoff,
        });
        let formula = formula(board, target).map_err(|stop| problem.failure(stop))?;
        let answer = formula.as_ref().map(|formula| ask(problem, formula, solver)).transpose()?.flatten();
        match (formula.zip(answer), target) {
            (Some((formula, (_, valuation))), _) => {
                let values = formula.translation.values(&board.flat, &valuation);
                board.offer(values).map_err(|stop| problem.failure(stop))?;
                step = step.saturating_mul(2).min(1 << 64);
            }
            (None, Some(target)) => {
                board.raise(target + 1);
                step = 1;
            }
            (None, None) => board.exhaust(),
        }
        watch()?;
    }
    Ok(())
}

/// The clauses for a solution that is wanted and costs at most `target`, unless narrowing shows that there is none.
fn formula(board: &Board, target: Option<i128>) -> Outcome<Option<Formula>> {
    let Some(flat) = narrowed(&board.flat, target, &board.budget)? else { return Ok(None) };
    let mut translation = Translation::of(&flat, Thrift::Generous, &board.budget)?;
    if let Some((objective, target)) = flat.objective.as_ref().zip(target) {
        let limit = translation.sum(&flat.variables, objective).at_most(target);
        encode::require(&mut translation.encoder, &[], &limit)?;
    }
    for row in board.listed(0) {
        translation.exclude(&flat.variables, board.shown.iter().copied().zip(row.iter().copied()))?;
    }
    Ok(Some(Formula::plain(translation)))
}
