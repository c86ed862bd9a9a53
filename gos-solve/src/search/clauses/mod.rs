//! The strategy that encodes the problem and hands it to a SAT solver.
//!
//! Where there are costs, two searches take turns on that solver. Cores raise the lower bound, which suits many soft
//! constraints. Asking for a cheaper solution lowers the upper bound, which suits arithmetic.

mod cores;
mod exclusion;
mod session;
mod shrink;
mod solver;

use cores::Cores;
use session::Session;
pub(crate) use shrink::shrink;
pub use solver::Engine;
pub(crate) use solver::{Answer, Solver};

use super::board::{Board, Goal};
use super::strategy::{Strategy, Turn, Work};
use crate::encode::{self, Sum};
use crate::flat::{FALSE, Polarity, TRUE};
use crate::stop::Outcome;

pub(super) struct Clauses {
    session: Session,
    cost: Sum,
    cores: Option<Cores>,
    /// The work that has gone to cores, and to asking for less.
    spent: (Work, Work),
    /// Whether asking for much less has been quick so far in this turn.
    is_bold: bool,
}

impl Clauses {
    pub(super) fn new(board: &Board, engine: Engine) -> Outcome<Self> {
        let session = Session::new(board, engine)?;
        let objective = board.flat.objective.clone().unwrap_or_default();
        let cost = session.translation.sum(&board.flat.variables, &objective);
        Ok(Self { session, cost, cores: None, spent: (0, 0), is_bold: true })
    }

    fn raise(&mut self, board: &Board, until: Work) -> Outcome {
        let cores = match &mut self.cores {
            Some(cores) => cores,
            None => self.cores.insert(Cores::new(&mut self.session.translation.encoder, &self.cost)?),
        };
        cores.raise(&mut self.session, board, until)
    }

    /// Halves the gap between the bounds while that is quick, and then asks for any improvement.
    fn descend(&mut self, board: &Board, until: Work) -> Outcome {
        while let Some(cutoff) = board.cutoff().filter(|_| self.session.may_go_on(board, until)) {
            let is_bold = self.is_bold && board.goal == Goal::Best;
            let target = if is_bold { (board.lower() + cutoff).div_euclid(2) } else { cutoff };
            let work = until.saturating_sub(self.session.spent()) / if is_bold { 4 } else { 1 };
            let encoder = &mut self.session.translation.encoder;
            let answer = match encode::literal(encoder, &self.cost.at_most(target), Polarity::POSITIVE)? {
                FALSE => Answer::Unsatisfiable(Vec::new()),
                TRUE => self.session.solve(board, &[], work)?,
                cheaper => self.session.solve(board, &[cheaper], work)?,
            };
            match answer {
                Answer::Satisfiable(_) => {}
                Answer::Unsatisfiable(_) => board.raise(target + 1),
                Answer::Undecided => self.is_bold = false,
            }
        }
        self.is_bold |= !board.has_news();
        Ok(())
    }
}

impl Strategy for Clauses {
    fn run(&mut self, board: &Board, work: Work) -> Outcome<Turn> {
        let start = self.session.accounted();
        let until = self.session.spent().saturating_add(work);
        if board.cutoff().is_none() || self.cost.terms.is_empty() {
            self.session.solve(board, &[], work)?;
        } else if self.cost.terms.len() > 1 && self.spent.0 <= 2 * self.spent.1 {
            self.raise(board, until)?;
            self.spent.0 += self.session.spent() - start;
        } else {
            self.descend(board, until)?;
            self.spent.1 += self.session.spent() - start;
        }
        Ok(Turn { spent: self.session.account(), retires: false })
    }
}
