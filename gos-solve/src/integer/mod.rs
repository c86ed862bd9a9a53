//! Unknown ints: their representations, their arithmetic, and the encodings of comparisons.
//!
//! Everything is a [`Linear`] sum for as long as it can be. A helper integer appears only for an operation that is
//! not linear.

mod adder;
mod arithmetic;
mod diagram;
mod distinct;
mod linear;
mod patterns;
mod totalizer;
mod variable;
mod weighted;

pub(crate) use arithmetic::Term;
pub(crate) use linear::{Atom, Comparison, Linear, Relation};
pub(crate) use patterns::Polarity;
use rustc_hash::FxHashMap;

use crate::encode::Lit;

/// The integer variables, and what has been defined in terms of them.
#[derive(Default)]
pub(crate) struct Integers {
    variables: Vec<variable::Variable>,
    results: FxHashMap<arithmetic::Operation, Linear>,
    comparisons: FxHashMap<Comparison, (Lit, Polarity)>,
    /// The bits of each weighted sum that has been added up.
    sums: FxHashMap<Vec<(Lit, i128)>, Vec<Lit>>,
    /// The first few sums that are always at most a bound, and how many terms they have.
    inequalities: (Vec<(Linear, i128)>, usize),
}
