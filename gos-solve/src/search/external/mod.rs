//! Solving with another program, and checking what it says.

mod answer;

use answer::read;
use gos_sema::{Budget, Code, Failure};

use super::Listing;
use crate::{Event, Formula, Status};

/// A program that reads DIMACS and answers as in the SAT and MaxSAT competitions.
pub trait ExternalSolver: Send + Sync {
    /// Runs it until it ends or the budget does. An error says why it could not be run.
    fn run(&self, formula: &Formula, budget: &Budget) -> Result<Printed, String>;
}

pub struct Printed {
    /// Its standard output. Comment lines may be left out.
    pub output: String,
    /// How it ended, as in "`kissat` was killed by signal 11".
    pub ending: String,
    /// It did not end by itself.
    pub crashed: bool,
}

impl Listing<'_> {
    pub(super) fn enumerate_externally(
        &mut self,
        mut formula: Formula,
        solver: &dyn ExternalSolver,
    ) -> Result<(), Failure> {
        let (problem, booleans, mut optimum) = (self.problem, self.problem.instance.booleans, None);
        formula.leave_out_empty_soft_clauses();
        while self.wants_more() {
            problem.budget.poll()?;
            // Some solvers cannot read an empty clause, and it settles the question.
            if formula.hard_clauses().any(<[_]>::is_empty) {
                self.run_out();
                break;
            }
            let printed = solver.run(&formula, &problem.budget).map_err(|why| problem.error(Code::Solver, why))?;
            let answer = read(&printed, &formula).or_else(|why| {
                problem.budget.poll()?;
                Err(problem.error(Code::Solver, format!("the solver {why}; {}", printed.ending)))
            })?;
            let Some((status, valuation)) = answer else {
                self.run_out();
                break;
            };
            let candidate = formula.grounding.candidate(booleans, &valuation);
            if formula.is_weighted() {
                if optimum.is_some_and(|optimum| candidate.cost < optimum) {
                    let message = "the solver called a solution optimal, and then gave a better one";
                    return Err(problem.error(Code::Solver, message));
                }
                let is_worse = optimum.is_some_and(|optimum| candidate.cost > optimum);
                if optimum.is_none() {
                    (self.on_event)(Event::Improved(formula.grounding.reported(candidate.cost)));
                }
                // Without a proven optimum, nobody knows which other solutions belong in the list.
                if status != Status::Optimal && (optimum.is_none() || is_worse) {
                    optimum.map_or_else(|| self.deliver(&formula.grounding, candidate, status), |_| Ok(()))?;
                    return Ok(problem.budget.poll()?);
                }
                if is_worse {
                    self.run_out();
                    break;
                }
                optimum = Some(candidate.cost);
            }
            self.deliver(
                &formula.grounding,
                candidate,
                if optimum.is_some() { Status::Optimal } else { Status::Satisfiable },
            )?;
            formula.grounding.exclude(booleans, &valuation).map_err(|stop| problem.failure(stop))?;
        }
        Ok(())
    }
}
