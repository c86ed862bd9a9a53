//! What a way of searching must do to take turns with the others.

use super::board::Board;
use crate::stop::Outcome;

/// Counted work, scaled so that one unit takes about a microsecond. It never comes from a clock, so a run repeats.
pub(crate) type Work = u64;

pub(crate) struct Turn {
    pub(crate) spent: Work,
    /// It has nothing more to give, and gets no more turns.
    pub(crate) retires: bool,
}

pub(crate) trait Strategy {
    /// Goes on from where it stopped, for about `work`, or until the board has news or is settled. It polls the board's
    /// budget every few milliseconds.
    fn run(&mut self, board: &Board, work: Work) -> Outcome<Turn>;
}
