//! What a job found, as plain data.

use gos_sema::instance::Domain;
use gos_sema::{Assignment, Diagnostic, Span, SymbolId};

use crate::possible::Possibilities;
use crate::price::Price;
use crate::standing::Standing;
use crate::statistics::Statistics;
use crate::verify::Verification;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Status {
    /// Checked, with no errors.
    Ok,
    Satisfiable,
    Unsatisfiable,
    Optimal,
    /// Stopped before there was an answer.
    #[default]
    Unknown,
    Error,
}

impl Status {
    pub fn name(self) -> &'static str {
        match self {
            Self::Ok => "ok",
            Self::Satisfiable => "satisfiable",
            Self::Unsatisfiable => "unsatisfiable",
            Self::Optimal => "optimal",
            Self::Unknown => "unknown",
            Self::Error => "error",
        }
    }
}

#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Report {
    pub status: Status,
    /// A time-out or a cancellation cut the work short.
    pub interrupted: bool,
    /// Those of the model, then of the data, then of grounding and solving.
    pub diagnostics: Vec<Diagnostic>,
    pub stats: Option<Stats>,
    /// How many solutions were found, and whether there is no other.
    pub count: u64,
    pub exhausted: bool,
    /// Where there are costs: the best that was found, and one that no solution is better than.
    pub best: Option<i64>,
    pub bound: Option<i64>,
    pub(crate) maximizes: bool,
    pub conflict: Option<Conflict>,
    pub repair: Option<Repair>,
    pub possible: Option<Possibilities>,
    pub verification: Option<Verification>,
    /// Where there are assumptions, and an optimum with them.
    pub price: Option<Price>,
    pub measures: Option<Measures>,
    /// If [`Options::statistics`](crate::Options::statistics) asked for them.
    pub statistics: Option<Statistics>,
    /// Where an optimisation was cut short. It is unstable.
    #[doc(hidden)]
    pub checkpoint: Option<std::sync::Arc<crate::search::Checkpoint>>,
}

impl Report {
    pub(crate) fn standing(&self) -> Standing {
        Standing { best: self.best, bound: self.bound, maximizes: self.maximizes }
    }

    /// What a person calls the number that is optimised. It is unstable.
    #[doc(hidden)]
    pub fn cost_name(&self) -> &'static str {
        self.standing().cost_name()
    }

    /// As "best 1,022, at least 808 (gap 21%)", if an optimisation ended without a proof.
    pub fn gap_text(&self) -> Option<String> {
        let is_open = matches!(self.status, Status::Satisfiable | Status::Unknown);
        (is_open && self.best.or(self.bound).is_some()).then(|| self.standing().to_string())
    }

    /// The diagnostics that are not warnings.
    pub fn errors(&self) -> impl Iterator<Item = &Diagnostic> {
        self.diagnostics.iter().filter(|diagnostic| diagnostic.is_error())
    }
}

/// The size of the whole formula.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Stats {
    pub variables: u64,
    pub clauses: u64,
}

/// What the parts of a model come to for its data.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Measures {
    /// By statement id.
    pub statements: Vec<Size>,
    /// The representations that each declaration of integer variables got: "direct", "order" or "binary".
    pub encodings: Vec<(SymbolId, &'static str)>,
    /// For each of the instance's integers, the values that the constraints leave it, as far as propagation can tell.
    /// Empty if it can tell that there is no solution.
    pub domains: Vec<Domain>,
    /// The hard constraints that hold for all values in every run. They are no fault, so only an editor shows them.
    pub needless: Vec<Diagnostic>,
}

/// What a statement adds to the formula, over all its runs.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Size {
    pub runs: u64,
    pub clauses: u64,
    /// Helpers and locals.
    pub variables: u64,
}

#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Solution {
    pub output: String,
    pub assignment: Assignment,
    pub cost: Option<i64>,
    /// The soft constraints that it breaks, each with its weight.
    pub broken: Vec<(Origin, i64)>,
    /// It is unstable.
    #[doc(hidden)]
    pub views: Vec<gos_sema::views::View>,
}

/// Statement instances that cannot hold together.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Conflict {
    pub members: Vec<Origin>,
    /// The rest can hold once any one is dropped. Only a time-out leaves that open.
    pub minimal: bool,
    /// The members could hold together if these were wider.
    pub domains: Vec<DomainInConflict>,
}

#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct DomainInConflict {
    /// The declaration.
    pub span: Span,
    /// Its variables that the members use, as `c` or `start[2][_]`.
    pub name: String,
    /// As `c in 1..5`.
    pub text: String,
    /// Nothing for a local of a predicate, whose domain may differ from call to call.
    pub bounds: Option<(i64, i64)>,
}

/// Statement instances whose removal leaves a solution. There are none if the model has one as it is.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Repair {
    pub members: Vec<Origin>,
    /// No fewer would do. Only a time-out leaves that open.
    pub is_smallest: bool,
    /// Of the other hard constraints. It has no cost.
    pub solution: Solution,
}

/// A statement with its loop values.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Origin {
    pub span: Span,
    /// Where to show it. A call into the standard library is one statement, so this is never inside that.
    pub anchor: Span,
    pub bindings: Vec<Binding>,
    /// The calls that led to it, innermost first.
    pub calls: Vec<Call>,
    /// Its label, or else its text with the values filled in.
    pub text: String,
    /// As `text`, on one line, and with each list shown by its elements.
    pub display: String,
    pub label: Option<String>,
    pub is_assumption: bool,
}

#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Call {
    pub span: Span,
    pub bindings: Vec<Binding>,
}

/// The value of a loop name or a formal: a number, a bool, or text such as `teams[1]`. Displays as `i = 3`.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Binding {
    pub name: String,
    pub value: serde_json::Value,
}

impl std::fmt::Display for Binding {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self.value.as_str() {
            Some(text) => write!(f, "{} = {text}", self.name),
            None => write!(f, "{} = {}", self.name, self.value),
        }
    }
}
