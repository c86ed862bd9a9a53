//! Hard constraints that limit the total size of the wishes that hold, as a knapsack does.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::encode::{Encoder, Lit, Outcome};
use crate::integer::Linear;

/// Each one slows every step of the search.
const MOST_CAPACITIES: usize = 32;

pub(super) struct Capacity {
    /// By the wish's position.
    sizes: Vec<i128>,
    /// What the wishes taken so far leave.
    room: i128,
    /// Positions with their weights, the most weight for its size first.
    ranking: Vec<(usize, i128)>,
}

/// The size of each wish that has one, and the room for them.
pub(super) type Sizes = (FxHashMap<Lit, i128>, i128);

/// What the inequalities that always hold say about the wishes. All else in them is taken at its least.
pub(super) fn sizes(encoder: &mut Encoder, cost: &Linear, wishes: &[(Lit, i128)]) -> Outcome<Vec<Sizes>> {
    // Two numbers of 64 bits can be multiplied.
    let is_small = |number: i128| i64::try_from(number).is_ok();
    if !wishes.iter().all(|&(_, weight)| is_small(weight)) {
        return Ok(Vec::new());
    }
    let atoms: FxHashSet<_> = cost.terms.iter().map(|&(atom, _)| atom).collect();
    let (wishes, mut found) = (FxHashSet::from_iter(wishes.iter().map(|&(wish, _)| wish)), Vec::new());
    for (sum, bound) in encoder.take_inequalities() {
        let (terms, others) = sum.terms.into_iter().partition(|(atom, _)| atoms.contains(atom));
        let least = encoder.bounds(&Linear { terms: others, constant: sum.constant }).0;
        let (steps, offset) = encoder.weighted_steps(&Linear { terms, constant: least })?;
        let sizes: FxHashMap<_, _> = steps.into_iter().filter(|(literal, _)| wishes.contains(literal)).collect();
        let total = sizes.values().sum();
        if is_small(total) && (0..total).contains(&(bound - offset)) {
            found.push((sizes, bound - offset));
        }
        if found.len() == MOST_CAPACITIES {
            break;
        }
    }
    Ok(found)
}

impl Capacity {
    pub(super) fn new((sizes, room): &Sizes, wishes: &[(Lit, i128)]) -> Self {
        let sizes: Vec<_> = wishes.iter().map(|(wish, _)| sizes.get(wish).copied().unwrap_or(0)).collect();
        let mut ranking: Vec<_> = wishes.iter().map(|&(_, weight)| weight).enumerate().collect();
        ranking.sort_by(|&(a, a_weight), &(b, b_weight)| (b_weight * sizes[a]).cmp(&(a_weight * sizes[b])));
        Self { sizes, room: *room, ranking }
    }

    pub(super) fn fits(&self, at: usize) -> bool {
        self.sizes[at] <= self.room
    }

    pub(super) fn take(&mut self, at: usize) {
        self.room -= self.sizes[at];
    }

    pub(super) fn put_back(&mut self, at: usize) {
        self.room += self.sizes[at];
    }

    /// No set of open wishes that fits weighs more: it is what they would weigh if one could be cut to fit.
    pub(super) fn best_case(&self, is_open: impl Fn(usize) -> bool) -> i128 {
        let (mut room, mut total) = (self.room, 0);
        for &(at, weight) in self.ranking.iter().filter(|&&(at, _)| is_open(at)) {
            if self.sizes[at] > room {
                return total + weight * room / self.sizes[at];
            }
            (room, total) = (room - self.sizes[at], total + weight);
        }
        total
    }
}
