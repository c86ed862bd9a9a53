//! The errors and the statements that a result points to, in the form that every client shows.

use gos_sema::Span;
use gos_solve::{Group, Job, Origin, Solution};
use serde_json::{Value, json};

use super::Locate;
use crate::Solved;
use crate::findings::anchor;

const MOST_PLACES: usize = 1000;
/// The others are only counted.
const MOST_GROUPS: usize = 200;
const MOST_MEMBERS: usize = 100;

/// One entry for each error or statement instance that is in a file.
pub(super) fn places(Solved { job, report, solution, .. }: &Solved, locate: Locate) -> Vec<Value> {
    let errors = report.errors().map(|error| ("error", anchor(error, job.sources()), error.message.clone(), None));
    let members = report.conflict.iter().flat_map(|conflict| &conflict.members).map(|member| ("conflict", member));
    let broken = solution.iter().flat_map(|solution| &solution.broken).map(|(origin, _)| ("broken", origin));
    let origins = members.chain(broken).map(|(kind, origin)| (kind, origin.span, origin.summary(), Some(origin)));
    let mut places = Vec::new();
    for (kind, span, text, origin) in errors.chain(origins).take(MOST_PLACES) {
        let location = locate(span);
        if location.is_null() {
            continue;
        }
        let calls = origin.map_or_else(Vec::new, |origin| calls(job, origin, locate));
        places.push(json!({"kind": kind, "location": location, "text": text, "calls": calls}));
    }
    places
}

/// Each has a kind, a heading, and its instances grouped by statement.
pub(super) fn lists(Solved { job, report, solution, .. }: &Solved, locate: Locate) -> Vec<Value> {
    let (mut writer, mut lists) = (Writer { job, locate }, Vec::new());
    let mut add = |kind: &str, heading: String, count: usize, groups: Vec<Value>| {
        let weight = solution.as_ref().filter(|_| kind == "broken").map(total_weight);
        let list = json!({"kind": kind, "heading": heading, "count": count, "weight": weight, "groups": groups});
        lists.extend((count > 0).then_some(list));
    };
    let errors = report.errors().take(MOST_GROUPS);
    let errors = errors.map(|error| writer.alone(anchor(error, job.sources()), &error.message));
    add("error", String::new(), report.errors().count(), errors.collect());
    if let Some(conflict) = &report.conflict {
        add("conflict", conflict.heading(), conflict.members.len(), writer.groups(job.groups(&conflict.members), &[]));
        let domains = conflict.domains.iter().take(MOST_GROUPS).map(|domain| writer.alone(domain.span, &domain.text));
        add("domain", String::new(), conflict.domains.len(), domains.collect());
    }
    if let Some(repair) = &report.repair {
        add("repair", repair.heading(), repair.members.len(), writer.groups(job.groups(&repair.members), &[]));
    }
    if let Some(solution) = solution {
        let (origins, weights): (Vec<_>, Vec<_>) =
            solution.broken.iter().map(|(origin, weight)| (origin, *weight)).unzip();
        let heading = format!("{} broken, total weight {}", weights.len(), total_weight(solution));
        add("broken", heading, weights.len(), writer.groups(job.groups(origins), &weights));
    }
    lists
}

fn total_weight(solution: &Solution) -> i64 {
    solution.broken.iter().map(|(_, weight)| weight).sum()
}

fn calls(job: &Job, origin: &Origin, locate: Locate) -> Vec<Value> {
    let link = |call: &gos_solve::Call| json!({"location": locate(call.span), "text": job.call_summary(call)});
    origin.calls.iter().map(link).collect()
}

struct Writer<'a, 'l> {
    job: &'a Job,
    locate: Locate<'l>,
}

impl Writer<'_, '_> {
    /// A group without members.
    fn alone(&mut self, span: Span, text: &str) -> Value {
        let mut group = json!({"location": (self.locate)(span), "text": text, "count": 1, "members": []});
        if self.job.sources()[span.file].is_assumption() {
            group["assumption"] = self.job.sources()[span.file].text().into();
        }
        group
    }

    /// `weights` are by the position of the instances, and empty where they have none.
    fn groups(&mut self, groups: Vec<Group>, weights: &[i64]) -> Vec<Value> {
        groups.iter().take(MOST_GROUPS).map(|group| self.group(group, weights)).collect()
    }

    fn group(&mut self, Group { span, source, instances }: &Group, weights: &[i64]) -> Value {
        let mut group = self.alone(*span, source);
        let member = |&(at, origin): &(usize, &Origin)| json!({"text": origin.line(), "weight": weights.get(at), "calls": calls(self.job, origin, self.locate)});
        group["members"] = instances.iter().take(MOST_MEMBERS).map(member).collect();
        group["count"] = instances.len().into();
        if !weights.is_empty() {
            group["weight"] = instances.iter().map(|&(at, _)| weights[at]).sum::<i64>().into();
        }
        group
    }
}
