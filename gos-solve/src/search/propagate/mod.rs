use super::board::Board;
use super::strategy::Strategy;
use crate::stop::Outcome;

pub(super) fn start(_board: &Board) -> Outcome<Option<Box<dyn Strategy>>> {
    Ok(None)
}
