//! A checked model and its data to clauses, and clauses to an answer.
//!
//! Everything starts from a [`Job`]. Run it on a thread with [`gos_sema::STACK_SIZE`] bytes of stack.

mod compile;
mod deduce;
mod encode;
mod explain;
mod export;
mod families;
mod findings;
mod flat;
mod ground;
mod improvement;
mod job;
mod json;
mod measure;
mod options;
mod possible;
mod presolve;
mod price;
mod progress;
mod proof;
mod relax;
mod report;
mod search;
mod standing;
mod statistics;
mod stop;
mod text;
mod threads;
mod verify;
mod view_json;
mod words;

pub use export::{Export, ExportFormat, Formula};
pub use improvement::Improvement;
pub use job::Job;
pub use options::{Event, Options, Update};
pub use possible::{Possibilities, Possible};
pub use price::Price;
pub use progress::Progress;
pub use report::{
    Binding, Call, Conflict, DomainInConflict, Measures, Origin, Repair, Report, Size, Solution, Stats, Status,
};
#[doc(hidden)]
pub use search::Checkpoint;
pub use search::{Engine, ExternalSolver, Printed, SmtSolver};
pub use statistics::Statistics;
#[doc(hidden)]
pub use text::Group;
pub use threads::Threads;
pub use verify::Verification;
#[doc(hidden)]
pub use words::{is_control, on_one_line};
