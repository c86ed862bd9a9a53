//! A checked model and its data to clauses, and clauses to an answer.
//!
//! Everything starts from a [`Job`]. Run it on a thread with [`gos_sema::STACK_SIZE`] bytes of stack.

mod compile;
mod encode;
mod explain;
mod export;
mod flat;
mod ground;
mod improvement;
mod job;
mod json;
mod measure;
mod options;
mod presolve;
mod progress;
mod relax;
mod report;
mod search;
mod standing;
mod statistics;
mod stop;
mod text;
mod threads;

pub use export::Formula;
pub use improvement::Improvement;
pub use job::Job;
pub use options::{Event, Options, Update};
pub use progress::Progress;
pub use report::{Binding, Call, Conflict, Measures, Origin, Report, Size, Solution, Stats, Status};
pub use search::{Engine, ExternalSolver, Printed};
pub use statistics::Statistics;
pub use threads::Threads;
