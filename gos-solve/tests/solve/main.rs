//! The grounder, the encodings and the search, through `Job` and against brute force.

mod auctions;
mod cardinality;
mod conflicts;
mod dimacs;
mod errors;
mod formulas;
mod integers;
mod knapsacks;
mod known;
mod library;
mod oracle;
mod rewriting;
#[path = "../support/mod.rs"]
mod support;
mod weighted;
