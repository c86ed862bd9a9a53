//! The true cost of a solution that is not known to be the best.
//!
//! A soft block, or a soft constraint with a call in it, counts as broken wherever its own literal is false, even if it
//! holds. In an optimum that makes no difference. Any other solution first gets the best values for what it does not show.

use std::time::Duration;

use gos_sema::Budget;

use super::board::{Board, Goal};
use super::propagate;
use crate::flat::{Flat, Values, Var};
use crate::presolve::simplify;
use crate::stop::Outcome;

/// It runs after the time is up.
const GRACE: Duration = Duration::from_millis(300);

/// Nothing if there was no time to find better values.
pub(super) fn settled(flat: &Flat, shown: &[Var], values: &[i64]) -> Option<Values> {
    let (mut rest, budget) = (flat.clone(), Budget::default().with_timeout(Some(GRACE)));
    for &variable in shown {
        rest.fix(variable, values[variable as usize]);
    }
    let reduced = simplify(rest, &budget).ok()??;
    let board = Board::new(reduced.flat.clone(), Goal::Best, Vec::new(), 0, budget);
    // After a stop, the best so far still serves.
    _ = search(&board);
    let settled = reduced.restore(flat, &board.best()?.values);
    (flat.cost(&settled) < flat.cost(values)).then_some(settled)
}

fn search(board: &Board) -> Outcome {
    let Some(mut strategy) = propagate::start(board)? else { return Ok(()) };
    while !board.is_settled() {
        board.budget.poll()?;
        strategy.run(board, 10_000)?;
        board.take_news();
    }
    Ok(())
}
