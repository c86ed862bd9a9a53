//! What the assumptions cost.

use std::fmt;

use gos_sema::Failure;

use crate::ground::Problem;
use crate::options::Options;
use crate::progress::Phase;
use crate::report::{Report, Status};
use crate::search;

/// How the best cost with the assumptions compares with the best without them. Displays as a sentence.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Price {
    /// The best that was found without the assumptions.
    pub free: i64,
    /// How much worse the best with them is. It is never negative.
    pub amount: u64,
    /// `free` is proven optimal. Otherwise the assumptions may cost more than `amount`.
    pub is_exact: bool,
    count: usize,
}

/// Solves again without the assumptions, if the report has an optimum with them.
pub(crate) fn find(problem: &Problem, options: &Options, report: &mut Report) -> Result<(), Failure> {
    let count = problem.model().assumptions.len();
    let Some(assumed) = report.best.filter(|_| count > 0 && report.status == Status::Optimal) else { return Ok(()) };
    let options = Options { solutions: 1, skip: u64::MAX, statistics: false, resume: None, ..options.clone() };
    let mut free = Report::default();
    // The costs of this search are not those of the solution that the user watches.
    problem.progress.set(Phase::Pricing);
    let unassumed = Problem { is_free: true, progress: Default::default(), ..problem.clone() };
    let outcome = search::solve(&unassumed, &options, &mut free, &mut |_| {});
    let found = free.best.unwrap_or(assumed);
    let best = if report.maximizes { found.max(assumed) } else { found.min(assumed) };
    report.price =
        Some(Price { free: best, amount: best.abs_diff(assumed), is_exact: free.status == Status::Optimal, count });
    outcome
}

impl fmt::Display for Price {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { free, amount, .. } = self;
        let (subject, object) = if self.count == 1 { ("assumption costs", "it") } else { ("assumptions cost", "them") };
        match (self.is_exact, amount) {
            (true, 0) => write!(f, "The {subject} nothing: the optimum is {free} without {object} too."),
            (true, _) => write!(f, "The {subject} {amount}: without {object}, the optimum is {free}."),
            (false, _) => {
                write!(f, "The {subject} at least {amount}: without {object}, {free} is the best found so far.")
            }
        }
    }
}
