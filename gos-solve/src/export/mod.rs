//! The problem in the formats of other solvers.

mod dimacs;

pub use dimacs::Formula;
