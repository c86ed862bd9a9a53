//! At most one of many literals, from clauses of two and from smaller groups.

use gos_sema::Span;

use super::cliques::cliques;
use crate::flat::{Constraint, Count, Flat, Gate, Kind, Lit, TRUE, clauses};
use crate::presolve::graph::{key, literal_of};
use crate::presolve::rules::{Attempt, Run};

/// A larger group has too many pairs, and is worth having as it is.
const LARGEST_PART: usize = 3;

pub(super) fn find(flat: &Flat, run: &Run) -> Attempt<Vec<Constraint>> {
    let mut edges = Vec::new();
    let mut exclude = |a: Lit, b: Lit| edges.push((key(a), key(b)));
    for clause in clauses(&flat.clauses) {
        run.spend(clause.len())?;
        if let [a, b] = *clause {
            exclude(-a, -b);
        }
    }
    for constraint in flat.constraints.iter().filter(|constraint| constraint.guard.is_empty()) {
        match &constraint.kind {
            Kind::Count(Count { literals, most: 1, .. }) if literals.len() <= LARGEST_PART => {
                for (at, &a) in literals.iter().enumerate() {
                    for &b in &literals[..at] {
                        exclude(a, b);
                    }
                }
            }
            Kind::Gate { result, gate: Gate::And(inputs) } if *result == -TRUE && inputs.len() == 2 => {
                exclude(inputs[0], inputs[1]);
            }
            _ => {}
        }
    }
    let at_most_one = |clique: Vec<usize>| Constraint {
        guard: Vec::new(),
        kind: Kind::Count(Count {
            literals: clique.into_iter().map(literal_of).collect(),
            least: 0,
            most: 1,
            encoding: None,
        }),
        origin: Span::START,
    };
    Ok(cliques(2 * flat.variables.count() as usize + 2, &edges, run)?.into_iter().map(at_most_one).collect())
}
