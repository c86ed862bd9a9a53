//! From clauses to answers.

mod capacity;
mod cores;
mod exclusion;
mod explain;
mod external;
mod optimize;
mod packing;
mod solver;

pub(crate) use explain::explain;
pub use external::{ExternalSolver, Printed};
use gos_sema::{Assignment, Failure, evaluate_output};
pub use solver::Engine;
use solver::{Answer, Solver};

use crate::encode::{Outcome, Valuation};
use crate::ground::{Grounding, Problem, Purpose, Run};
use crate::progress::Phase;
use crate::{Event, Formula, Options, Report, Solution, Stats, Status};

/// What a valuation of all variables means for the model.
#[derive(Clone)]
struct Candidate {
    assignment: Assignment,
    /// What is minimised.
    cost: i128,
    broken: Vec<(Run, i64)>,
}

impl Grounding {
    fn candidate(&self, booleans: u32, valuation: &Valuation) -> Candidate {
        let Self { encoder, extras } = self;
        let integers = extras.integers.iter().map(|integer| encoder.evaluate(integer, valuation) as i64).collect();
        let broken = extras.soft.iter().filter(|soft| !valuation.satisfies(&soft.clause));
        let broken: Vec<_> = broken.map(|soft| (soft.run, soft.weight)).collect();
        let cost = match &extras.objective {
            Some(objective) => encoder.evaluate(&objective.sum, valuation),
            None => broken.iter().map(|&(_, weight)| i128::from(weight)).sum(),
        };
        Candidate {
            assignment: Assignment { booleans: valuation.0[..booleans as usize].to_vec(), integers },
            cost,
            broken,
        }
    }

    /// The cost as the model's author counts it.
    fn reported(&self, cost: i128) -> i64 {
        (if self.extras.objective.as_ref().is_some_and(|objective| objective.maximize) { -cost } else { cost }) as i64
    }

    /// Rules out the values that the viewpoint's variables have in `valuation`.
    fn exclude(&mut self, booleans: u32, valuation: &Valuation) -> Outcome {
        let mut clause: Vec<_> = (1..=booleans as i32).map(|variable| valuation.opposite(variable)).collect();
        let atoms = self.extras.integers.iter().flat_map(|integer| &integer.terms);
        clause.extend(atoms.flat_map(|&(atom, _)| self.encoder.differences(atom, valuation)));
        self.encoder.define(&clause)
    }
}

/// Hands solutions over as they are found.
struct Listing<'a> {
    problem: &'a Problem,
    options: &'a Options,
    report: &'a mut Report,
    on_event: &'a mut dyn FnMut(Event),
}

impl Listing<'_> {
    fn wants_more(&self) -> bool {
        self.report.count < self.options.solutions
    }

    fn deliver(&mut self, grounding: &Grounding, candidate: Candidate, status: Status) -> Result<(), Failure> {
        self.report.status = status;
        if self.report.count >= self.options.skip {
            let Candidate { assignment, cost, broken } = candidate;
            let problem = self.problem.with_grace();
            let describe = || {
                let output = evaluate_output(problem.model(), &problem.instance, &assignment, &problem.budget)?;
                Ok((output, problem.describe(&broken.iter().map(|&(run, _)| run).collect())?))
            };
            let (output, origins) = describe().inspect_err(|_: &Failure| {
                self.report.status = if self.report.count == 0 { Status::Unknown } else { status };
            })?;
            let broken = origins.into_iter().zip(&broken).map(|((_, origin), &(_, weight))| (origin, weight)).collect();
            let cost = grounding.extras.has_costs().then(|| grounding.reported(cost));
            (self.on_event)(Event::Found(Solution { output, assignment, cost, broken }, status));
        }
        self.report.count += 1;
        self.problem.progress.set(Phase::Listing { found: self.report.count });
        Ok(())
    }

    fn run_out(&mut self) {
        self.report.exhausted = true;
        if self.report.count == 0 {
            self.report.status = Status::Unsatisfiable;
        }
    }

    /// `known` is a solution that the clauses do not rule out yet.
    fn enumerate(
        &mut self,
        grounding: &mut Grounding,
        solver: &mut Solver,
        mut known: Option<Candidate>,
        status: Status,
    ) -> Result<(), Failure> {
        let (problem, booleans) = (self.problem, self.problem.instance.booleans);
        let first = known.as_ref().map(|known| known.assignment.clone());
        if let Some(known) = known.take() {
            self.deliver(grounding, known, status)?;
        }
        while self.wants_more() {
            let answer = solver.solve(&grounding.encoder, &[], None).map_err(|stop| problem.failure(stop))?;
            let Answer::Satisfiable(valuation) = answer else {
                self.run_out();
                break;
            };
            let candidate = grounding.candidate(booleans, &valuation);
            if first.as_ref() != Some(&candidate.assignment) {
                self.deliver(grounding, candidate, status)?;
            }
            if self.wants_more() {
                grounding.exclude(booleans, &valuation).map_err(|stop| problem.failure(stop))?;
            }
        }
        Ok(())
    }
}

pub(crate) fn solve(
    problem: &Problem,
    options: &Options,
    report: &mut Report,
    on_event: &mut dyn FnMut(Event),
) -> Result<(), Failure> {
    let mut grounding = problem.ground(Purpose::Solve)?;
    report.stats = Some(Stats::of(&grounding.encoder));
    problem.progress.set(Phase::Solving { clauses: grounding.encoder.clauses });
    let mut listing = Listing { problem, options, report, on_event };
    if let Some(external) = &options.external {
        return listing.enumerate_externally(Formula::new(problem, grounding, false)?, &**external);
    }
    let mut solver = Solver::new(options, &problem.budget);
    if !grounding.extras.has_costs() {
        return listing.enumerate(&mut grounding, &mut solver, None, Status::Satisfiable);
    }
    match optimize::optimize(problem, &mut grounding, &mut solver, options.solutions > 1, listing.on_event) {
        (Ok(()), None) => {
            listing.run_out();
            Ok(())
        }
        (Ok(()), best) => listing.enumerate(&mut grounding, &mut solver, best, Status::Optimal),
        (Err(stop), best) => {
            best.map_or(Ok(()), |best| listing.deliver(&grounding, best, Status::Satisfiable))?;
            Err(problem.failure(stop))
        }
    }
}
