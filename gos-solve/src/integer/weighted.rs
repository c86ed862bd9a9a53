//! Linear inequalities, and sums as weighted literals.

use gos_sema::model::Encoding;

use super::diagram::Diagram;
use super::{Atom, Comparison, Linear, Relation};
use crate::encode::{Encoder, Lit, Outcome, Stop};

/// Unless a decision diagram is asked for, binary addition replaces one with more edges than this.
const LARGEST_DIAGRAM: u64 = 100_000;
const REMEMBERED_TERMS: usize = 10_000;

/// Literals with positive weights, and a constant to add to their sum.
pub(crate) type Weighted = (Vec<(Lit, i128)>, i128);

impl Encoder {
    /// Requires a comparison that is `AtMost` or `Equal`.
    pub(super) fn linear(&mut self, guard: &[Lit], comparison: &Comparison) -> Outcome {
        let Comparison { sum, bound, encoding, .. } = comparison;
        let is_equality = comparison.relation == Relation::Equal;
        let mut sides = vec![comparison.with(Relation::AtMost, *bound)];
        sides.extend(is_equality.then(|| comparison.with(Relation::AtLeast, *bound)));
        sides.iter().for_each(|side| self.remember(guard, sum.terms.len(), || side.clone()));
        let least = if is_equality { *bound } else { i128::MIN };
        match encoding {
            Some(Encoding::Gte) => return sides.iter().try_for_each(|side| self.totalize(guard, side)),
            Some(Encoding::Adder) => return self.add_up(guard, sum, least, *bound),
            _ => {}
        }
        let room = if encoding.is_some() { self.budget.limits.clauses / 4 } else { LARGEST_DIAGRAM };
        let mut diagrams = Vec::new();
        for side in &sides {
            let sum = self.without_wide_atoms(&side.sum)?;
            match Diagram::new(self, sum, side.bound, room) {
                Err(Stop::Clauses) if encoding.is_none() => break,
                diagram => diagrams.push(diagram?),
            }
        }
        if diagrams.len() < sides.len() {
            return self.add_up(guard, sum, least, *bound);
        }
        diagrams.iter().try_for_each(|diagram| diagram.encode(guard, self))
    }

    /// Keeps an inequality for optimisation to prune by, if it has no condition.
    pub(crate) fn remember(&mut self, guard: &[Lit], terms: usize, inequality: impl FnOnce() -> Comparison) {
        let (kept, total) = &mut self.integers.inequalities;
        if guard.is_empty() && *total + terms <= REMEMBERED_TERMS {
            let Comparison { sum, bound, .. } = inequality();
            kept.push((sum, bound));
            *total += terms;
        }
    }

    /// Sums, each with a bound that it never passes.
    pub(crate) fn take_inequalities(&mut self) -> Vec<(Linear, i128)> {
        std::mem::take(&mut self.integers.inequalities.0)
    }

    /// The same sum, with the bits of each wide atom in its place.
    fn without_wide_atoms(&mut self, sum: &Linear) -> Outcome<Linear> {
        let mut narrow = Linear::constant(sum.constant);
        for &(atom, factor) in &sum.terms {
            if self.is_wide(atom) {
                narrow
                    .terms
                    .extend(self.bits(atom)?.into_iter().zip(0..).map(|(bit, at)| (Atom::Boolean(bit), factor << at)));
            } else {
                narrow.terms.push((atom, factor));
            }
        }
        Ok(narrow)
    }

    pub(super) fn weighted_bits(&mut self, sum: &Linear) -> Outcome<Weighted> {
        let mut weighted = Vec::new();
        for &(atom, factor) in &sum.terms {
            weighted.extend(self.bits(atom)?.into_iter().zip(0..).map(|(bit, at)| (bit, factor << at)));
        }
        Ok(positive(weighted, sum.constant))
    }

    /// One literal for each step from a value to the next, where an atom is not too wide for that.
    pub(crate) fn weighted_steps(&mut self, sum: &Linear) -> Outcome<Weighted> {
        let mut weighted = Vec::new();
        for (atom, factor) in self.without_wide_atoms(sum)?.terms {
            for step in self.values(atom).windows(2) {
                weighted.push((-self.at_most((atom, 1), step[0])?, factor * (step[1] - step[0])));
            }
        }
        Ok(positive(weighted, sum.constant))
    }
}

fn positive(mut weighted: Vec<(Lit, i128)>, mut offset: i128) -> Weighted {
    for (literal, weight) in weighted.iter_mut().filter(|(_, weight)| *weight < 0) {
        offset += *weight;
        (*literal, *weight) = (-*literal, -*weight);
    }
    (weighted, offset)
}
