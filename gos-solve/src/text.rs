//! Reports as plain text, for the terminal and for editors alike.

use std::fmt::Write;

use gos_sema::Span;

use crate::{Binding, Call, Conflict, Job, Origin, Solution, Status};

/// A statement's further instances are only counted.
const MOST_INSTANCES: usize = 12;

impl Status {
    /// The line that SAT competitions ask of a solver.
    pub fn competition_line(self) -> &'static str {
        match self {
            Self::Satisfiable => "s SATISFIABLE",
            Self::Unsatisfiable => "s UNSATISFIABLE",
            Self::Optimal => "s OPTIMUM FOUND",
            Self::Ok | Self::Unknown | Self::Error => "s UNKNOWN",
        }
    }
}

impl Origin {
    /// The filled-in text and the loop values, as in `!x[1]  (i = 1)`.
    pub fn summary(&self) -> String {
        self.text.clone() + &values(&self.bindings)
    }
}

/// The start of a long list says little, so such values are left out.
fn values(bindings: &[Binding]) -> String {
    let values: Vec<_> = bindings.iter().map(Binding::to_string).filter(|value| !value.contains('…')).collect();
    if values.is_empty() { String::new() } else { format!("  ({})", values.join(", ")) }
}

impl Job {
    pub fn conflict_text(&self, conflict: &Conflict) -> String {
        let heading = match (conflict.members.len(), conflict.minimal) {
            (1, true) => "This cannot hold:".into(),
            (count, true) => {
                format!("These {count} constraints cannot hold together. Drop any one, and the others can:")
            }
            _ => "These cannot hold together. The search was cut short, so this may not be minimal:".into(),
        };
        heading + "\n" + &self.grouped(conflict.members.iter().map(|member| (member, String::new())))
    }

    /// Empty if the solution breaks nothing.
    pub fn broken_text(&self, solution: &Solution) -> String {
        let heading = match solution.broken.len() {
            0 => return String::new(),
            1 => "It breaks 1 soft constraint:".into(),
            count => format!("It breaks {count} soft constraints:"),
        };
        heading
            + "\n"
            + &self.grouped(solution.broken.iter().map(|(origin, weight)| (origin, format!("  costs {weight}"))))
    }

    /// Each statement once, in reading order, with its instances under it.
    fn grouped<'o>(&self, origins: impl Iterator<Item = (&'o Origin, String)>) -> String {
        let mut origins: Vec<_> = origins.collect();
        origins.sort_by_key(|(origin, _)| origin.anchor.position());
        let mut text = String::new();
        for group in origins.chunk_by(|a, b| a.0.anchor == b.0.anchor) {
            let span = group[0].0.anchor;
            let source = gos_syntax::one_line(self.sources().text(span));
            let _ = write!(text, "\n{}: {source}", self.location(span));
            for (origin, suffix) in group.iter().take(MOST_INSTANCES) {
                let summary = origin.summary();
                let is_repeat = group.len() == 1 && summary == source.trim_end_matches(';');
                let _ = if is_repeat { write!(text, "{suffix}") } else { write!(text, "\n    {summary}{suffix}") };
                if origin.anchor != origin.span {
                    let outermost = origin.calls.last().map(|call| values(&call.bindings)).unwrap_or_default();
                    let _ = write!(text, "\n        in {}{outermost}", self.location(origin.span));
                    continue;
                }
                for call in &origin.calls {
                    let _ =
                        write!(text, "\n        called from {}: {}", self.location(call.span), self.call_summary(call));
                }
            }
            if group.len() > MOST_INSTANCES {
                let _ = write!(text, "\n    and {} more", group.len() - MOST_INSTANCES);
            }
            text.push('\n');
        }
        text
    }

    /// The text of a call and the loop values there.
    pub fn call_summary(&self, call: &Call) -> String {
        self.sources().excerpt(call.span) + &values(&call.bindings)
    }

    /// As `model.bup:3:5`.
    pub fn location(&self, span: Span) -> String {
        let file = &self.sources()[span.file];
        let (line, column) = file.line_column(span.range.start());
        format!("{}:{line}:{column}", file.path().display())
    }
}
