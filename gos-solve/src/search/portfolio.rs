//! The strategies, and whose turn it is.

use super::board::Board;
use super::clauses::{Clauses, Engine};
use super::strategy::{Strategy, Work};
use super::{branch, propagate};
use crate::stop::Outcome;

const FIRST_TURN: Work = 5_000;
const LONGEST_TURN: Work = 500_000;

/// Nothing if the strategy does not suit the problem.
type Start = fn(&Board, Engine) -> Outcome<Option<Box<dyn Strategy>>>;

pub(crate) const CLAUSES: &str = "clauses";

/// In the order of their first turns.
pub(crate) const STRATEGIES: &[(&str, Start)] = &[
    ("propagation", |board, _| propagate::start(board)),
    ("branching", |board, _| branch::start(board)),
    (CLAUSES, |board, engine| Ok(Some(Box::new(Clauses::new(board, engine)?)))),
];

struct Player {
    name: &'static str,
    start: Start,
    strategy: Option<Box<dyn Strategy>>,
    spent: Work,
}

pub(crate) struct Portfolio {
    engine: Engine,
    players: Vec<Player>,
    /// The player whose turn a solution cut short, and what is left of the turn.
    unfinished: Option<(usize, Work)>,
    /// By strategy, retired ones included.
    spent: Vec<(&'static str, Work)>,
}

impl Portfolio {
    pub(crate) fn new(engine: Engine, is_on: &dyn Fn(&str) -> bool) -> Self {
        let chosen = STRATEGIES.iter().filter(|(name, _)| is_on(name));
        let players = chosen.map(|&(name, start)| Player { name, start, strategy: None, spent: 0 }).collect();
        Self { engine, players, unfinished: None, spent: Vec::new() }
    }

    pub(crate) fn spent(&self) -> &[(&'static str, Work)] {
        &self.spent
    }

    /// The work of one turn, or nothing if every strategy has retired.
    pub(crate) fn take_turn(&mut self, board: &Board) -> Outcome<Option<Work>> {
        board.budget.poll()?;
        let next = || {
            let at = (0..self.players.len()).min_by_key(|&at| self.players[at].spent)?;
            Some((at, (self.players[at].spent / 2).clamp(FIRST_TURN, LONGEST_TURN)))
        };
        let Some((at, work)) = self.unfinished.or_else(next) else { return Ok(None) };
        self.unfinished = None;
        let player = &mut self.players[at];
        if player.strategy.is_none() {
            player.strategy = (player.start)(board, self.engine)?;
        }
        let Some(strategy) = &mut player.strategy else {
            self.players.remove(at);
            return Ok(Some(0));
        };
        let turn = strategy.run(board, work)?;
        let spent = turn.spent.max(1);
        player.spent += spent;
        match self.spent.iter_mut().find(|(name, _)| *name == player.name) {
            Some((_, total)) => *total += spent,
            None => self.spent.push((player.name, spent)),
        }
        if turn.retires {
            self.players.remove(at);
        } else if spent < work && board.has_news() {
            self.unfinished = Some((at, work - spent));
        }
        Ok(Some(spent))
    }
}
