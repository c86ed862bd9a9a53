//! The released items of `gos_solve`.

use std::fmt::{Debug, Display};
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::path::Path;
use std::str::FromStr;
use std::sync::Arc;

use gos_sema::instance::Instance;
use gos_sema::{Analysis, Assignment, Budget, Diagnostic, LoadError, SourceFile, Sources, Span, SymbolId};
use gos_solve::{
    Binding, Call, Conflict, Engine, Event, ExternalSolver, Formula, Job, Measures, Options, Origin, Printed, Progress,
    Report, Size, Solution, Stats, Status,
};
use serde_json::Value;

use super::{AutoTraits, is};

fields!(Binding { name: String, value: Value });
implements!(Binding: Clone + Debug + Display + AutoTraits);

fields!(Call { span: Span, bindings: Vec<Binding> });
implements!(Call: Clone + Debug + AutoTraits);

fields!(Conflict { members: Vec<Origin>, minimal: bool });
implements!(Conflict: Clone + Debug + AutoTraits);

fn engine_variants(it: Engine) {
    match it {
        Engine::Auto | Engine::Batsat => {}
        #[cfg(feature = "cadical")]
        Engine::Cadical => {}
        _ => {}
    }
}
implements!(Engine: Clone + Copy + Debug + PartialEq + Eq + FromStr<Err = &'static str> + AutoTraits);

fn event_variants(it: Event) {
    match it {
        Event::Improved(a) => is::<i64>(a),
        Event::Found(a, b) => is::<(Solution, Status)>((a, b)),
    }
}
implements!(Event: Debug + AutoTraits);

struct OwnExternalSolver;
impl ExternalSolver for OwnExternalSolver {
    fn run(&self, _: &Formula, _: &Budget) -> Result<Printed, String> {
        unreachable!()
    }
}
const _: fn(&OwnExternalSolver, &Formula, &Budget) -> Result<Printed, String> = OwnExternalSolver::run;
implements!(dyn ExternalSolver: Send + Sync);
const _: &dyn ExternalSolver = &OwnExternalSolver;

implements!(Formula: Unpin + UnwindSafe + RefUnwindSafe);
const _: fn(&Formula) -> bool = Formula::is_weighted;
const _: fn(&Formula, &mut dyn std::io::Write) -> std::io::Result<()> = Formula::write;

implements!(Job: Clone + AutoTraits);
const _: fn(Arc<Analysis>, Option<Arc<SourceFile>>, Budget, Arc<Progress>) -> Job = Job::new;
const _: fn(Arc<Analysis>, Budget, Arc<Progress>) -> Job = Job::without_data;
const _: fn(&Path, LoadError) -> Job = Job::unreadable;
const _: fn(Arc<Analysis>, &Path, LoadError) -> Job = Job::unreadable_data;
const _: fn(&Job, Budget, Arc<Progress>) -> Job = Job::with_budget;
const _: fn(&Job) -> &Arc<Analysis> = Job::analysis;
const _: fn(&Job) -> &Sources = Job::sources;
const _: fn(&Job) -> Option<&Instance> = Job::instance;
const _: fn(&Job) -> &[Diagnostic] = Job::diagnostics;
const _: fn(&Job) -> Report = Job::report;
const _: fn(&Job) -> Report = Job::check;
const _: fn(&Job, bool) -> (Report, Option<Formula>) = Job::formula;
const _: fn(&Job, &Options, &mut dyn FnMut(Event)) -> Report = Job::solve;
const _: fn(&Job, &Options) -> Report = Job::explain;
const _: fn(&Job, &Report, &[Solution]) -> Value = Job::json;
const _: fn(&Job, &Conflict) -> String = Job::conflict_text;
const _: fn(&Job, &Solution) -> String = Job::broken_text;
const _: fn(&Job, &Call) -> String = Job::call_summary;
const _: fn(&Job, Span) -> String = Job::location;

fields!(Measures { statements: Vec<Size>, encodings: Vec<(SymbolId, &'static str)> });
implements!(Measures: Clone + Debug + Default + AutoTraits);

fields!(Options { solutions: u64, skip: u64, engine: Engine, external: Option<Arc<dyn ExternalSolver>>, seed: u64 });
implements!(Options: Send + Sync + Unpin + Clone + Default);

fields!(Origin { span: Span, anchor: Span, bindings: Vec<Binding>, calls: Vec<Call>, text: String });
implements!(Origin: Clone + Debug + AutoTraits);
const _: fn(&Origin) -> String = Origin::summary;

all_fields!(Printed { output: String, ending: String, crashed: bool });
implements!(Printed: AutoTraits);

implements!(Progress: Debug + Default + Display + AutoTraits);

fields!(Report {
    status: Status,
    interrupted: bool,
    diagnostics: Vec<Diagnostic>,
    stats: Option<Stats>,
    count: u64,
    exhausted: bool,
    conflict: Option<Conflict>,
    measures: Option<Measures>,
});
implements!(Report: Clone + Debug + Default + AutoTraits);
fn report_errors(it: &Report) -> impl Iterator<Item = &Diagnostic> {
    Report::errors(it)
}

fields!(Size { runs: u64, clauses: u64, variables: u64 });
implements!(Size: Clone + Copy + Debug + Default + PartialEq + Eq + AutoTraits);

fields!(Solution { output: String, assignment: Assignment, cost: Option<i64>, broken: Vec<(Origin, i64)> });
implements!(Solution: Clone + Debug + AutoTraits);

fields!(Stats { variables: u64, clauses: u64 });
implements!(Stats: Clone + Copy + Debug + Default + PartialEq + Eq + AutoTraits);

fn status_variants(it: Status) {
    match it {
        Status::Ok
        | Status::Satisfiable
        | Status::Unsatisfiable
        | Status::Optimal
        | Status::Unknown
        | Status::Error => {}
        _ => {}
    }
}
implements!(Status: Clone + Copy + Debug + Default + PartialEq + Eq + AutoTraits);
const _: fn(Status) -> &'static str = Status::name;
const _: fn(Status) -> &'static str = Status::competition_line;
