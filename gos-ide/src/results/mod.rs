//! What a solve gives the user: as JSON for a result view, as text, and as files to keep.

mod history;
mod lists;
mod pictures;
mod questions;
pub mod report;
mod saving;
mod shapes;
mod text;

use gos_sema::Span;
use gos_solve::{Improvement, Job, Repair, Report};
pub use history::{History, Search};
pub use questions::{Claim, Why, assumption_error};
pub use saving::{Saved, save};
use serde_json::{Value, json};
pub use text::text;

use crate::Solved;
use crate::lenses::verdict;

/// A place in a file as the client knows it, or null.
pub type Locate<'a> = &'a mut dyn FnMut(Span) -> Value;

/// The fields of `gos/result` that are the same for every client.
pub fn outcome(solved: &Solved, seconds: f64, is_explaining: bool, locate: Locate) -> Value {
    let Solved { job, report, solution, before, .. } = solved;
    let possible = report.possible.as_ref().filter(|possible| possible.all().next().is_some());
    let (variables, variable_count) = pictures::variables(job, solution.as_ref(), before.as_ref());
    let before = before.as_ref().filter(|_| solution.is_some());
    json!({
        "result": job.json(report, solution.as_slice()),
        "shapes": shapes::shapes(job),
        "summary": verdict(solved),
        "text": text(solved, seconds, is_explaining),
        "places": lists::places(solved, locate),
        "lists": lists::lists(solved, locate),
        "notes": notes(solved),
        "gap": report.gap_text(),
        "objective": report.best.or(report.bound).map(|_| report.cost_name()),
        "assumptions": solved.assumptions(),
        "remaining": possible.map(|possible| job.remaining_json(possible)),
        "views": solved.any_solution().map_or_else(Vec::new, |solution| pictures::views(job, solution, before)),
        "variables": variables,
        "variableCount": variable_count,
        "before": before.map(|before| solution_json(job, before)),
        "hasPrevious": solution.is_some() && report.count > 1,
        "canContinue": report.checkpoint.is_some(),
        "needsData": job.sources().data().is_none() && needs_data(&job.analysis().model),
        "seconds": seconds,
        "explaining": is_explaining,
    })
}

/// The fields of `gos/improved` that are the same for every client.
pub fn improved(job: &Job, improvement: &Improvement) -> Value {
    let solution = job.solution(improvement);
    let mut written = json!(solution.as_ref().map(|solution| solution_json(job, solution)));
    // An empty list would say that nothing is broken.
    if let Some(fields) = written.as_object_mut() {
        fields.remove("broken");
    }
    json!({
        "cost": improvement.cost,
        "bound": improvement.bound,
        "solution": written,
        "views": solution.map_or_else(Vec::new, |solution| pictures::views(job, &solution, None)),
        "shapes": shapes::shapes(job),
    })
}

pub fn needs_data(model: &gos_sema::model::Model) -> bool {
    !model.is_library && model.viewpoint.iter().any(|declaration| model.needs_data(declaration))
}

fn solution_json(job: &Job, solution: &gos_solve::Solution) -> Value {
    job.json(&Report::default(), std::slice::from_ref(solution))["solutions"][0].take()
}

/// What there is to say besides the verdict.
fn notes(solved @ Solved { report, why, .. }: &Solved) -> Vec<String> {
    let answer = match why {
        Some(why) => why.answer(solved),
        None => report.price.map(|price| price.to_string()),
    };
    let needs_nothing = report.repair.as_ref().filter(|repair| repair.members.is_empty());
    answer.into_iter().chain(needs_nothing.map(Repair::heading)).collect()
}
