//! Handing solutions over as they are found.

use gos_sema::{Assignment, Failure, Span, evaluate_output};

use crate::flat::Lit;
use crate::ground::{Grounding, Problem, Soft};
use crate::options::{Event, Options};
use crate::progress::Phase;
use crate::report::{Report, Solution, Status};
use crate::stop::Stop;

pub(super) struct Listing<'a> {
    pub(super) problem: &'a Problem,
    pub(super) options: &'a Options,
    pub(super) report: &'a mut Report,
    pub(super) on_event: &'a mut dyn FnMut(Event),
}

fn broken<'a>(grounding: &'a Grounding, values: &'a [i64]) -> impl Iterator<Item = &'a Soft> {
    let is_false = |literal: &Lit| (values[literal.unsigned_abs() as usize] != 0) != (*literal > 0);
    grounding.extras.soft.iter().filter(move |soft| soft.clause.iter().all(is_false))
}

/// What is minimised: the objective, or the weight of the soft constraints that are broken.
pub(super) fn cost(grounding: &Grounding, values: &[i64]) -> i128 {
    if grounding.extras.soft.is_empty() {
        return grounding.flat.cost(values);
    }
    broken(grounding, values).map(|soft| i128::from(soft.weight)).sum()
}

/// A cost as the model's author counts it.
pub(super) fn reported(grounding: &Grounding, cost: i128) -> i64 {
    (if grounding.extras.maximizes { -cost } else { cost }) as i64
}

impl Listing<'_> {
    pub(super) fn wants_more(&self) -> bool {
        self.report.count < self.options.solutions
    }

    /// Whatever found them, values are shown only if they pass this.
    pub(super) fn check(&self, grounding: &Grounding, values: &[i64]) -> Result<(), Failure> {
        let wrong = |origin: Option<Span>| self.problem.failure_at(Stop::WrongSolution, origin.unwrap_or(Span::START));
        grounding.flat.check(values).map_err(wrong)
    }

    pub(super) fn improve(&mut self, grounding: &Grounding, values: &[i64]) -> Result<(), Failure> {
        let cost = reported(grounding, cost(grounding, values));
        self.problem.progress.set(Phase::Improving { cost });
        (self.on_event)(Event::Improved(cost));
        Ok(())
    }

    pub(super) fn deliver(&mut self, grounding: &Grounding, values: &[i64], status: Status) -> Result<(), Failure> {
        if self.report.count >= self.options.skip {
            let solution = self.solution(grounding, values)?;
            (self.on_event)(Event::Found(solution, status));
        }
        self.report.status = status;
        self.report.count += 1;
        self.problem.progress.set(Phase::Listing { found: self.report.count });
        Ok(())
    }

    fn solution(&self, grounding: &Grounding, values: &[i64]) -> Result<Solution, Failure> {
        let problem = self.problem.with_grace();
        let assignment = Assignment {
            booleans: values[1..=problem.instance.booleans as usize].iter().map(|&value| value != 0).collect(),
            integers: grounding.extras.integers.iter().map(|integer| integer.value(values) as i64).collect(),
        };
        let output = evaluate_output(problem.model(), &problem.instance, &assignment, &problem.budget)?;
        let origins = problem.describe(&broken(grounding, values).map(|soft| soft.run).collect())?;
        let weights = broken(grounding, values).map(|soft| soft.weight);
        let broken = origins.into_iter().map(|(_, origin)| origin).zip(weights).collect();
        let cost = grounding.extras.has_costs.then(|| reported(grounding, cost(grounding, values)));
        Ok(Solution { output, assignment, cost, broken })
    }

    pub(super) fn run_out(&mut self) {
        self.report.exhausted = true;
        if self.report.count == 0 {
            self.report.status = Status::Unsatisfiable;
        }
    }
}
