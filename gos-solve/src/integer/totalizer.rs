//! A linear inequality as a generalized totalizer.

use rustc_hash::FxHashSet;

use super::Comparison;
use crate::encode::library::Recipe;
use crate::encode::{Encoder, Lit, Outcome, Stop};

/// The pairs of a node with this many sums and its sibling are past any limit worth waiting for.
const MOST_SUMS: usize = 1 << 22;

impl Encoder {
    pub(super) fn totalize(&mut self, guard: &[Lit], side: &Comparison) -> Outcome {
        let (mut weighted, offset) = self.weighted_steps(&side.sum)?;
        let most = side.bound - offset;
        if most < 0 {
            return self.add(guard, &[]);
        }
        for (literal, _) in weighted.extract_if(.., |(_, weight)| *weight > most) {
            self.add(guard, &[-literal])?;
        }
        let total: i128 = weighted.iter().map(|&(_, weight)| weight).sum();
        if total <= most {
            return Ok(());
        }
        if total > isize::MAX as i128 / 2 {
            return self.add_up(guard, &side.sum, i128::MIN, side.bound);
        }
        let (literals, weights): (Vec<_>, Vec<_>) =
            weighted.iter().map(|&(literal, weight)| (literal, weight as usize)).unzip();
        let most = most as usize;
        let mut sorted = weights.clone();
        sorted.sort_unstable();
        self.partial_sums(&Vec::from_iter(sorted.chunk_by(usize::eq)), true, &mut 0)?;
        self.follow(guard, &literals, Recipe::Gte { weights, most })
    }

    /// The sums of one node of the tree that `rustsat` will build over these groups of equal weights.
    ///
    /// It pairs up the sums of each node's children before it writes a clause, and cannot be stopped meanwhile. So the
    /// `pairs` are counted here first, against the limit on clauses.
    fn partial_sums(&self, groups: &[&[usize]], is_root: bool, pairs: &mut u64) -> Outcome<Vec<usize>> {
        if let [group] = groups {
            return Ok((0..=group.len()).map(|count| count * group[0]).collect());
        }
        let (half, mut passed) = (groups.iter().map(|group| group.len()).sum::<usize>() / 2, 0);
        let before_half = groups.iter().take_while(|group| {
            passed += group.len();
            passed < half
        });
        let (left, right) = groups.split_at(before_half.count().max(1));
        let (left, right) = (self.partial_sums(left, false, pairs)?, self.partial_sums(right, false, pairs)?);
        *pairs = pairs.saturating_add(left.len() as u64 * right.len() as u64);
        self.reserve(*pairs)?;
        let mut sums = FxHashSet::default();
        for first in left.iter().filter(|_| !is_root) {
            self.budget.poll()?;
            sums.extend(right.iter().map(|second| first + second));
            if sums.len() > MOST_SUMS {
                return Err(Stop::Clauses);
            }
        }
        Ok(sums.into_iter().collect())
    }
}
