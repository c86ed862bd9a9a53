//! Going on from where an optimisation was stopped.

use super::board::Board;
use crate::flat::Values;
use crate::stop::Outcome;

/// What a stopped optimisation had reached. It serves only the job that made it. It is unstable.
#[derive(Debug)]
pub struct Checkpoint {
    /// Solutions of the presolved problem, the better one last.
    solutions: Vec<Values>,
    /// No solution costs less.
    lower: i128,
}

impl Checkpoint {
    pub(super) fn of(board: &Board, settled: Option<&Values>) -> Self {
        // The board's bound holds only for solutions that beat its best.
        let (lower, best) = (board.lower(), board.best());
        let lower = best.as_ref().map_or(lower, |best| lower.min(best.cost));
        Self { solutions: best.map(|best| best.values.clone()).into_iter().chain(settled.cloned()).collect(), lower }
    }

    /// A solution is checked first, since presolve may have gone another way this time.
    pub(super) fn restore(&self, board: &Board) -> Outcome {
        for solution in self.solutions.iter().rev() {
            let mut values = solution.clone();
            values.resize(board.flat.variables.count() as usize + 1, 0);
            board.flat.complete(&mut values);
            if board.flat.check(&values).is_ok() {
                board.offer(values)?;
            }
        }
        board.raise(self.lower);
        Ok(())
    }
}
