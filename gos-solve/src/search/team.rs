//! Running the strategies until a board is settled: by turns on this thread, or side by side on several.

use std::time::Duration;

use gos_sema::{Budget, Failure, STACK_SIZE};

use super::board::Board;
use super::portfolio::{Entry, Portfolio, STRATEGIES};
use super::strategy::Work;
use crate::ground::Problem;
use crate::options::Options;
use crate::stop::{Outcome, Stop};

/// How often the first thread looks at the budget while the others search.
const TICK: Duration = Duration::from_millis(5);

pub(super) struct Team<'a> {
    pub(super) problem: &'a Problem,
    pub(super) options: &'a Options,
    pub(super) board: &'a Board,
    /// By strategy, once or more.
    pub(super) spent: Vec<(&'static str, Work)>,
}

/// Called whenever the board may have changed, and once more at the end.
pub(super) type Watcher<'a> = &'a mut dyn FnMut() -> Result<(), Failure>;

impl Team<'_> {
    pub(super) fn play(&mut self, watch: Watcher) -> Result<(), Failure> {
        let entries: Vec<_> = STRATEGIES.iter().filter(|entry| self.options.uses_strategy(entry.name)).collect();
        watch()?;
        if self.board.is_settled() {
            return Ok(());
        }
        let outcome = if self.options.threads.count() > 1 {
            self.side_by_side(&entries, watch)
        } else {
            self.by_turns(&entries, watch)
        };
        let outcome = outcome?;
        watch()?;
        match outcome {
            Err(Stop::Interrupted) | Ok(()) if self.board.is_settled() => Ok(()),
            Err(stop) => Err(self.problem.failure(stop)),
            Ok(()) => Err(Failure::Interrupted),
        }
    }

    fn by_turns(&mut self, entries: &[&'static Entry], watch: Watcher) -> Result<Outcome, Failure> {
        let mut portfolio = Portfolio::new(self.options.engine);
        for entry in entries {
            portfolio.add(entry, self.board);
        }
        let mut turn = Ok(Some(0));
        while matches!(turn, Ok(Some(_))) && !self.board.is_settled() {
            turn = portfolio.take_turn();
            watch()?;
        }
        self.spent.extend(portfolio.spent());
        Ok(turn.map(|_| ()))
    }

    fn side_by_side(&mut self, entries: &[&'static Entry], watch: Watcher) -> Result<Outcome, Failure> {
        // The searchers have a budget of their own, so that they can be stopped without stopping the job.
        let mut shared = self.board.clone();
        shared.budget = Budget::default();
        shared.budget.limits = self.board.budget.limits;
        let (options, shared) = (self.options, &shared);
        std::thread::scope(|scope| {
            let start = |seat| {
                let thread = std::thread::Builder::new().stack_size(STACK_SIZE);
                thread.spawn_scoped(scope, move || search(shared, entries, seat, options))
            };
            let searchers: Vec<_> = (0..options.threads.count()).map_while(|seat| start(seat).ok()).collect();
            let is_short_handed = searchers.len() < options.threads.count();
            let mut watched = Ok(());
            while watched.is_ok() && !is_short_handed && !shared.is_settled() && shared.budget.poll().is_ok() {
                if self.board.budget.poll().is_err() || searchers.iter().all(|searcher| searcher.is_finished()) {
                    break;
                }
                shared.wait_for_news(TICK);
                watched = watch();
            }
            shared.budget.cancel();
            let mut outcome = Ok(());
            for searcher in searchers {
                let (ending, spent) = searcher.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic));
                self.spent.extend(spent);
                outcome =
                    outcome.and(ending.or_else(|stop| if stop == Stop::Interrupted { Ok(()) } else { Err(stop) }));
            }
            if is_short_handed {
                let message = format!("cannot start {} threads; ask for fewer", options.threads.count());
                return Err(self.problem.error(gos_sema::Code::Limit, message));
            }
            watched.map(|()| outcome)
        })
    }
}

/// A thread has its part of the strategies. If none is left to it, it runs them all with a seed of its own.
fn search(
    board: &Board,
    entries: &[&'static Entry],
    seat: usize,
    options: &Options,
) -> (Outcome, Vec<(&'static str, Work)>) {
    let mut portfolio = Portfolio::new(options.engine);
    let seats = options.threads.count().min(entries.len()).max(1);
    let first_of = |seat: usize| (seat * entries.len() / seats).min(entries.len());
    for entry in &entries[first_of(seat)..first_of(seat + 1)] {
        portfolio.add(entry, board);
    }
    let mut outcome = play_out(&mut portfolio, board);
    if outcome.is_ok() && !board.is_settled() {
        let mut own = board.clone();
        own.seed = board.seed.wrapping_add(1 + seat as u64);
        for entry in entries {
            portfolio.add(entry, &own);
        }
        outcome = play_out(&mut portfolio, board);
    }
    if outcome.is_err() || board.is_settled() {
        board.budget.cancel();
        board.wake();
    }
    (outcome, portfolio.spent().to_vec())
}

fn play_out(portfolio: &mut Portfolio, board: &Board) -> Outcome {
    while !board.is_settled() && portfolio.take_turn()?.is_some() {
        while board.has_news() {
            board.budget.poll()?;
            board.wait_for_reader(TICK);
        }
    }
    Ok(())
}
