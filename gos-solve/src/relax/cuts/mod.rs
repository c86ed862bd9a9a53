//! Rows that every solution satisfies but a given point does not. The point only guides the choice: each row is derived
//! in integers.

mod distinct;
mod subtours;

use super::program::Program;
use super::row::Row;
use crate::flat::{FALSE, Lit, TRUE};

/// Broken rows of the global constraints, which have too many to list.
pub(super) fn required(program: &Program, point: &[f64], is_stalled: bool, ticks: &mut u64) -> Vec<Row> {
    let mut rows = Vec::new();
    for circuit in &program.circuits {
        rows.extend(subtours::separate(circuit, &program.bounds, point, ticks));
    }
    for distinct in program.distinct.iter().filter(|_| !is_stalled) {
        rows.extend(distinct::separate(distinct, &program.bounds, point, ticks));
    }
    rows
}

fn truth(literal: Lit, point: &[f64]) -> f64 {
    match literal {
        TRUE => 1.0,
        FALSE => 0.0,
        1.. => point[literal as usize],
        _ => 1.0 - point[-literal as usize],
    }
}
