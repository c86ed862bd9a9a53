//! A model whose constraints are switched on by selectors, and finding out whether some of them can hold together.
//!
//! A SAT solver says which selectors it used. Presolve and the other strategies do not, so they get a problem that has
//! only the selected constraints, and all of those count as used.

use std::collections::BTreeSet;
use std::sync::Arc;

use gos_sema::Failure;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::encode::{Thrift, Translation, Valuation};
use crate::flat::Lit;
use crate::ground::{Grounding, Problem, Purpose, Run};
use crate::options::Options;
use crate::presolve::{Reduced, presolve};
use crate::progress::Phase;
use crate::search::{Answer, Board, CLAUSES, Goal, Portfolio, STRATEGIES, Solver, shrink};
use crate::stop::Outcome;

/// The SAT solver's first turn, in conflicts, for each million literals and at least.
const FIRST_TURN: u64 = 1000;
/// How much work the other strategies get for each of its conflicts.
const WORK_PER_CONFLICT: u64 = 20;

pub(super) struct Selection<'a> {
    pub(super) problem: &'a Problem,
    options: &'a Options,
    pub(super) grounding: Grounding,
    /// Nothing if some values may not fit in 64 bits until constraints narrow them.
    clauses: Option<(Translation, Solver)>,
    runs: FxHashMap<Lit, Run>,
    /// Presolve has refuted what the SAT solver could not, so it goes first.
    presolve_is_better: bool,
}

/// The selected constraints alone, presolved.
enum Alone {
    Refuted,
    TooWide,
    Open(Box<(Board, Portfolio)>),
}

impl<'a> Selection<'a> {
    pub(super) fn new(problem: &'a Problem, options: &'a Options, purpose: Purpose) -> Result<Self, Failure> {
        let mut grounding = problem.ground(purpose)?;
        grounding.flat.objective = None;
        let runs = grounding.extras.selectors.iter().copied().collect();
        let mut clauses = None;
        if grounding.extras.wide.is_empty() {
            let translation = Translation::of(&grounding.flat, Thrift::Frugal, &problem.budget);
            let solver = Solver::new(options.engine, options.seed, &problem.budget);
            clauses = Some((translation.map_err(|stop| problem.failure(stop))?, solver));
        }
        Ok(Self { problem, options, grounding, clauses, runs, presolve_is_better: false })
    }

    /// The selectors of the statements that `wanted` picks, as far as they are to blame if those cannot hold.
    pub(super) fn core(&mut self, wanted: impl Fn(u32) -> bool, conflicts: Option<u64>) -> Result<Answer, Failure> {
        let selectors = self.grounding.extras.selectors.iter().filter(|(_, run)| wanted(run.statement));
        let selected: Vec<_> = selectors.map(|&(selector, _)| selector).collect();
        self.solve(&selected, conflicts).map_err(|stop| self.problem.failure(stop))
    }

    /// Returns whether each member that is left was shown to be needed.
    pub(super) fn shrink(&mut self, core: &mut Vec<Lit>, conflicts: Option<u64>) -> Result<bool, Failure> {
        let problem = self.problem;
        let solve = |trial: &[Lit]| {
            problem.progress.set(Phase::Explaining { suspects: trial.len() + 1 });
            self.solve(trial, conflicts)
        };
        shrink(core, solve).map_err(|stop| problem.failure(stop))
    }

    pub(super) fn runs(&self, core: &[Lit]) -> BTreeSet<Run> {
        core.iter().map(|selector| self.runs[selector]).collect()
    }

    pub(super) fn statements(&self, core: &[Lit]) -> BTreeSet<u32> {
        core.iter().map(|selector| self.runs[selector].statement).collect()
    }

    fn solve(&mut self, selected: &[Lit], conflicts: Option<u64>) -> Outcome<Answer> {
        if conflicts.is_some() {
            return self.by_clauses(selected, conflicts);
        }
        let mut alone = if self.presolve_is_better { Some(self.alone(selected)?) } else { None };
        let mut turn = FIRST_TURN * (1 + self.grounding.flat.size() as u64 / 1_000_000);
        loop {
            if !matches!(alone, Some(Alone::Refuted)) {
                match self.by_clauses(selected, Some(turn))? {
                    Answer::Undecided => {}
                    answer => return Ok(answer),
                }
            }
            let alone = match &mut alone {
                Some(alone) => alone,
                None => alone.insert(self.alone(selected)?),
            };
            match alone {
                Alone::Refuted => {
                    self.presolve_is_better = true;
                    return Ok(Answer::Unsatisfiable(selected.to_vec()));
                }
                Alone::TooWide => return Ok(Answer::Undecided),
                Alone::Open(search) => {
                    let (board, portfolio) = &mut **search;
                    let mut spent = 0;
                    while !board.is_settled() && spent < turn.saturating_mul(WORK_PER_CONFLICT) {
                        let Some(work) = portfolio.take_turn()? else { break };
                        spent += work;
                    }
                    if board.best().is_some() {
                        return Ok(Answer::Satisfiable(Valuation::default()));
                    }
                    if board.is_exhausted() {
                        return Ok(Answer::Unsatisfiable(selected.to_vec()));
                    }
                }
            }
            turn = turn.saturating_mul(2);
        }
    }

    fn by_clauses(&mut self, selected: &[Lit], conflicts: Option<u64>) -> Outcome<Answer> {
        let Some((translation, solver)) = &mut self.clauses else { return Ok(Answer::Undecided) };
        let assumptions: Vec<_> = selected.iter().map(|&selector| translation.literal(selector)).collect();
        Ok(match solver.solve(&translation.encoder.cnf, &assumptions, conflicts)? {
            Answer::Unsatisfiable(core) => {
                let blamed: FxHashSet<_> = core.into_iter().collect();
                let is_blamed = |selector: &Lit| blamed.contains(&translation.literal(*selector));
                Answer::Unsatisfiable(selected.iter().copied().filter(is_blamed).collect())
            }
            answer => answer,
        })
    }

    fn alone(&self, selected: &[Lit]) -> Outcome<Alone> {
        let (mut flat, budget) = (self.grounding.flat.clone(), &self.problem.budget);
        let selected: FxHashSet<_> = selected.iter().collect();
        for (selector, _) in &self.grounding.extras.selectors {
            flat.add_clause(&[if selected.contains(selector) { *selector } else { -selector }]);
        }
        let has_clauses = self.clauses.is_some();
        let is_on = |rule: &str| !has_clauses || self.options.uses_rule(rule);
        let Some(Reduced { flat, .. }) = presolve(&flat, &is_on, budget)?.reduced else { return Ok(Alone::Refuted) };
        if !flat.variables.all().all(|variable| flat.variables.domain(variable).fits_64_bits()) {
            return Ok(Alone::TooWide);
        }
        let goal = Goal::List { count: 1, cost: None };
        let board = Board::new(Arc::clone(&flat), goal, Vec::new(), self.options.seed, budget.clone());
        let mut portfolio = Portfolio::new(self.options.engine);
        for entry in STRATEGIES.iter().filter(|entry| entry.name != CLAUSES || !has_clauses) {
            portfolio.add(entry, &board);
        }
        Ok(Alone::Open(Box::new((board, portfolio))))
    }
}
