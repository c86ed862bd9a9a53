//! Solving with another program, and checking what it says.

use gos_sema::{Budget, Code, Failure};

use super::Listing;
use crate::encode::{Valuation, clauses};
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
        while self.wants_more() {
            problem.budget.poll()?;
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

/// The solution that was printed, or none if there is none. An error goes on from "the solver".
fn read(printed: &Printed, formula: &Formula) -> Result<Option<(Status, Valuation)>, String> {
    let tagged = |tag: char| {
        let lines = printed.output.lines().filter_map(move |line| line.strip_prefix(tag));
        lines.filter(|rest| rest.is_empty() || rest.starts_with(char::is_whitespace)).map(str::trim)
    };
    let mut verdicts: Vec<_> = tagged('s').collect();
    verdicts.dedup();
    let status = match verdicts[..] {
        _ if printed.crashed => return Err("crashed".into()),
        ["UNSATISFIABLE"] => return Ok(None),
        ["SATISFIABLE"] => Status::Satisfiable,
        ["OPTIMUM FOUND"] => Status::Optimal,
        ["UNKNOWN"] => return Err("gave up".into()),
        [] if formula.is_weighted() => return Err("gave no `s` line for this WCNF, which needs a MaxSAT solver".into()),
        [] => return Err("gave no `s SATISFIABLE` or `s UNSATISFIABLE` line".into()),
        _ => return Err(format!("answered `s {:.60}`", verdicts.join("` and `s "))),
    };
    let encoder = &formula.grounding.encoder;
    let mut values = vec![false; encoder.variables as usize];
    let words: Vec<_> = tagged('v').flat_map(str::split_whitespace).collect();
    match words[..] {
        [] if !values.is_empty() => return Err("gave no `v` line with its solution".into()),
        // Since 2022, a MaxSAT solver writes one digit for each variable.
        [digits] if digits.len() == values.len() && digits.bytes().all(|digit| matches!(digit, b'0' | b'1')) => {
            values = digits.bytes().map(|digit| digit == b'1').collect();
        }
        _ => {
            for word in words.into_iter().filter(|&word| word != "0") {
                let literal = word
                    .parse::<i32>()
                    .ok()
                    .filter(|literal| (1..=values.len()).contains(&(literal.unsigned_abs() as usize)));
                let literal =
                    literal.ok_or_else(|| format!("gave `{word:.40}`, which is not a literal of the formula"))?;
                values[literal.unsigned_abs() as usize - 1] = literal > 0;
            }
        }
    }
    let valuation = Valuation(values);
    match clauses(&encoder.literals).position(|clause| !valuation.satisfies(clause)) {
        Some(at) => Err(format!("gave a solution that breaks clause {}", at + 1)),
        None => Ok(Some((status, valuation))),
    }
}
