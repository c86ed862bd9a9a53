//! What a solve has to say about places in the source.

use gos_sema::{Diagnostic, Sources, Span};
use gos_solve::Origin;

use crate::{Solved, counted, shorten};

/// How many instances of one statement a message lists.
const MOST_INSTANCES: usize = 8;

/// The text of a link from a call to the statement that it leads to.
pub const IN_LIBRARY: &str = "in the standard library";

/// Where to show a diagnostic. One inside the standard library goes to the user's call.
pub fn anchor(diagnostic: &Diagnostic, sources: &Sources) -> Span {
    let mut spans = [diagnostic.span].into_iter().chain(diagnostic.labels.iter().map(|label| label.span));
    spans.find(|span| !sources[span.file].is_built_in()).unwrap_or(diagnostic.span)
}

pub struct Finding {
    pub span: Span,
    /// A member of the conflict, or else a broken soft constraint.
    pub is_conflict: bool,
    pub message: String,
    pub links: Vec<(Span, String)>,
}

/// One for each statement that the solution breaks, or that the conflict has.
pub fn findings(solved: &Solved) -> Vec<Finding> {
    let mut findings = Vec::new();
    if let Some(conflict) = &solved.report.conflict {
        let groups: Vec<Vec<_>> = conflict.members.chunk_by(|a, b| a.anchor == b.anchor).map(Vec::from_iter).collect();
        for group in &groups {
            let heading = match (conflict.members.len(), conflict.minimal) {
                (1, true) => "this cannot hold".into(),
                (count, true) => format!("this is part of a conflict among {count} constraints"),
                _ => "this is part of a conflict, which may not be minimal".into(),
            };
            let others = groups.iter().filter(|other| other[0].anchor != group[0].anchor).take(5 * MOST_INSTANCES);
            let others = others.map(|other| (other[0].anchor, format!("conflicts with {}", instances(other, ", "))));
            let links = calls(group).chain(others).collect();
            findings.push(Finding {
                span: group[0].anchor,
                is_conflict: true,
                message: message(heading, group),
                links,
            });
        }
    }
    let mut broken: Vec<_> = solved.solution.iter().flat_map(|solution| &solution.broken).collect();
    broken.sort_by_key(|(origin, _)| origin.anchor.position());
    for group in broken.chunk_by(|a, b| a.0.anchor == b.0.anchor) {
        let cost: i64 = group.iter().map(|(_, weight)| weight).sum();
        let group: Vec<_> = group.iter().map(|(origin, _)| origin).collect();
        let times = if group.len() > 1 { format!(" {}", counted(group.len() as u64, "time")) } else { String::new() };
        let message = message(format!("the solution breaks this{times}, at a cost of {cost}"), &group);
        findings.push(Finding { span: group[0].anchor, is_conflict: false, message, links: calls(&group).collect() });
    }
    findings
}

fn message(heading: String, group: &[&Origin]) -> String {
    format!("{heading}:{}{}", if group.len() > 1 { "\n" } else { " " }, instances(group, "\n"))
}

fn instances(group: &[&Origin], separator: &str) -> String {
    let shown = group.iter().take(MOST_INSTANCES).map(|origin| shorten(&origin.summary(), 200));
    let rest = (group.len() > MOST_INSTANCES).then(|| format!("and {} more", group.len() - MOST_INSTANCES));
    shown.chain(rest).collect::<Vec<_>>().join(separator)
}

fn calls<'a>(group: &'a [&Origin]) -> impl Iterator<Item = (Span, String)> + 'a {
    let shown = group.iter().take(MOST_INSTANCES);
    let mut statements: Vec<_> =
        shown.clone().map(|origin| origin.span).filter(|&span| span != group[0].anchor).collect();
    statements.sort_by_key(|span| span.position());
    statements.dedup();
    let calls =
        shown.flat_map(|origin| &origin.calls).filter(|call| call.span != group[0].anchor || !call.bindings.is_empty());
    statements.into_iter().map(|span| (span, IN_LIBRARY.into())).chain(calls.map(|call| {
        let values: Vec<_> = call.bindings.iter().map(ToString::to_string).collect();
        (call.span, format!("called from here{}{}", if values.is_empty() { "" } else { " when " }, values.join(", ")))
    }))
}

#[cfg(test)]
mod tests {
    use expect_test::{Expect, expect};

    use crate::fixture::Fixture;

    fn check(text: &str, expected: Expect) {
        let snapshot = Fixture::new(text).solved().snapshot;
        let mut shown = String::new();
        for finding in super::findings(snapshot.solved.as_ref().unwrap()) {
            for (span, message) in [(finding.span, finding.message)].into_iter().chain(finding.links) {
                shown += &format!("{} => {message}\n", snapshot.model().sources.text(span));
            }
        }
        expected.assert_eq(&shown);
    }

    #[test]
    fn a_conflict_links_its_members() {
        check(
            "viewpoint: var x[4]; predicates: on(var a) { a; } constraints: AMO(x); forall(i in 1..2) { on(x[i]); };",
            expect![[r#"
            a; => this is part of a conflict among 3 constraints:
            x[1]  (a = x[1])
            x[2]  (a = x[2])
            on(x[i]); => called from here when i = 1
            on(x[i]); => called from here when i = 2
            AMO(x); => conflicts with AMO(x)
            AMO(x); => this is part of a conflict among 3 constraints: AMO(x)
            a; => conflicts with x[1]  (a = x[1]), x[2]  (a = x[2])
        "#]],
        );
    }

    #[test]
    fn a_label_names_its_statement() {
        let head = "viewpoint: enum S := [off, on]; var x[S]; constraints:";
        check(&format!("{head} AMO(x) :: \"one\"; forall(s in S) {{ x[s] :: \"has \" ++ s; }};"), expect![]);
        check(&format!("{head} AMO(x); forall(s in S) {{ x[s]; }} :: \"all\" @ 4;"), expect![]);
    }

    #[test]
    fn broken_soft_constraints_are_marked() {
        check(
            "viewpoint: var x[3]; constraints: AMO(x); forall(i in 0..2) { x[i] @ i + 1; };",
            expect![[r#"
            x[i] @ i + 1; => the solution breaks this 2 times, at a cost of 3:
            x[0] @ 1  (i = 0)
            x[1] @ 2  (i = 1)
        "#]],
        );
    }
}
