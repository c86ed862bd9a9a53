//! The grounder, the encodings and the search, through `Job` and against brute force.

mod cardinality;
mod dimacs;
mod errors;
mod formulas;
mod known;
mod oracle;
#[path = "../support/mod.rs"]
mod support;
mod weighted;
