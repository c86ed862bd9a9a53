//! A checked model and its data to clauses, and clauses to an answer.
//!
//! Everything starts from a [`Job`]. Run it on a thread with [`gos_sema::STACK_SIZE`] bytes of stack.

mod dimacs;
mod encode;
mod ground;
mod integer;
mod job;
mod json;
mod progress;
mod report;
mod search;
mod text;

pub use dimacs::Formula;
pub use job::{Event, Job, Options};
pub use progress::Progress;
pub use report::{Binding, Call, Conflict, Measures, Origin, Report, Size, Solution, Stats, Status};
pub use search::{Engine, ExternalSolver, Printed};
