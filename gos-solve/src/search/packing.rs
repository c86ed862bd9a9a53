//! Branch and bound over the wishes, for auctions, where many exclude each other, and knapsacks.
//!
//! It looks for the heaviest set of wishes that holds no known core, and asks the solver only about sets that would
//! beat the best solution. A refusal is one more core. This is the implicit hitting set method.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet};

use fixedbitset::FixedBitSet;

use super::capacity::{Capacity, sizes};
use super::exclusion::Relations;
use super::optimize::Search;
use super::solver::Answer;
use crate::encode::{Encoder, Lit, Outcome};
use crate::integer::Linear;

/// With more wishes, it has no chance.
const MOST_WISHES: usize = 1000;
/// How many nodes take as long as one conflict.
const NODES_PER_CONFLICT: u64 = 10;

pub(super) struct Packing {
    /// Heaviest first; if few have rivals, heaviest for their size.
    wishes: Vec<(Lit, i128)>,
    /// The cost if no wish holds.
    worst: i128,
    rivals: Vec<FixedBitSet>,
    dependents: Vec<FixedBitSet>,
    /// For each wish, the cores that hold it.
    cores: Vec<Vec<Vec<usize>>>,
    capacities: Vec<Capacity>,
    chosen: FixedBitSet,
    nodes_left: u64,
    /// If present, the sets that only equal the best solution are wanted too.
    ties: Option<Vec<Vec<Lit>>>,
}

enum Walk {
    Complete,
    /// A new core may lie within the wishes chosen so far.
    Restart,
    OutOfTime,
}

impl Packing {
    pub(super) fn new(
        encoder: &mut Encoder,
        cost: &Linear,
        wishes: &BTreeMap<Lit, i128>,
        offset: i128,
        Relations { rivals, dependents }: &Relations,
    ) -> Outcome<Option<Self>> {
        if wishes.len() > MOST_WISHES {
            return Ok(None);
        }
        let mut wishes: Vec<_> = wishes.iter().map(|(&wish, &weight)| (wish, weight)).collect();
        let sizes = sizes(encoder, cost, &wishes)?;
        if rivals.is_empty() && sizes.is_empty() {
            return Ok(None);
        }
        wishes.sort_by_key(|(wish, weight)| Reverse((*weight, dependents.get(wish).map(BTreeSet::len))));
        if rivals.len() < wishes.len() / 2 {
            let share = |wish| {
                sizes
                    .iter()
                    .map(|(sizes, room)| sizes.get(&wish).map_or(0.0, |&size| size as f64 / (room + 1) as f64))
                    .sum::<f64>()
            };
            wishes.sort_by(|a, b| (share(a.0) / a.1 as f64).total_cmp(&(share(b.0) / b.1 as f64)));
        }
        let capacities = sizes.iter().map(|sizes| Capacity::new(sizes, &wishes)).collect();
        let none = FixedBitSet::with_capacity(wishes.len());
        let [rivals, dependents] = [rivals, dependents].map(|related| {
            let row = |(wish, _): &(Lit, i128)| {
                let (mut row, own) = (none.clone(), related.get(wish));
                row.extend((0..wishes.len()).filter(|&at| own.is_some_and(|own| own.contains(&wishes[at].0))));
                row
            };
            wishes.iter().map(row).collect()
        });
        let cores = vec![Vec::new(); wishes.len()];
        let worst = offset + wishes.iter().map(|&(_, weight)| weight).sum::<i128>();
        Ok(Some(Self { wishes, worst, rivals, dependents, cores, capacities, chosen: none, nodes_left: 0, ties: None }))
    }

    pub(super) fn has_capacities(&self) -> bool {
        !self.capacities.is_empty()
    }

    /// Returns whether it got through the whole tree, which proves the best solution optimal.
    pub(super) fn explore(&mut self, search: &mut Search, effort: u64) -> Outcome<bool> {
        self.nodes_left = effort.saturating_mul(NODES_PER_CONFLICT);
        loop {
            self.ties.iter_mut().for_each(Vec::clear);
            let mut open = self.chosen.clone();
            open.extend((0..self.wishes.len()).filter(|&at| self.cores[at].iter().all(|core| core.len() > 1)));
            match self.branch(search, open, self.worst)? {
                Walk::Restart => {}
                walk => return Ok(matches!(walk, Walk::Complete)),
            }
        }
    }

    /// Leaves only optimal solutions, if their sets of wishes can be listed with this effort.
    pub(super) fn restrict(&mut self, search: &mut Search, effort: u64) -> Outcome<bool> {
        self.ties = Some(Vec::new());
        if !self.explore(search, effort)? {
            return Ok(false);
        }
        let encoder = &mut search.grounding.encoder;
        let sets = self.ties.take().into_iter().flatten().map(|set| encoder.and(set)).collect::<Outcome<Vec<_>>>()?;
        encoder.define(&sets).map(|()| true)
    }

    /// `cost` is that of the chosen wishes alone, and `open` are those that can join them.
    fn branch(&mut self, search: &mut Search, mut open: FixedBitSet, cost: i128) -> Outcome<Walk> {
        if self.nodes_left == 0 {
            return Ok(Walk::OutOfTime);
        }
        self.nodes_left = self.nodes_left.saturating_sub(1 + self.capacities.len() as u64 / 4);
        search.grounding.encoder.budget.poll()?;
        for capacity in &self.capacities {
            (0..self.wishes.len()).filter(|&at| !capacity.fits(at)).for_each(|at| open.remove(at));
        }
        if open.is_clear() {
            return self.leaf(search, cost);
        }
        let tie = i128::from(self.ties.is_some());
        let too_little = |search: &Search| cost - search.upper() - tie;
        for at in self.beyond(&open, too_little(search)).ones() {
            if self.capacities.iter().any(|capacity| capacity.best_case(|at| open.contains(at)) <= too_little(search)) {
                break;
            }
            if !open.contains(at) {
                continue;
            }
            open.remove(at);
            self.chosen.insert(at);
            let mut compatible = open.clone();
            compatible.difference_with(&self.rivals[at]);
            for core in &self.cores[at] {
                let mut missing = core.iter().filter(|&&member| !self.chosen.contains(member));
                if let (Some(&last), None) = (missing.next(), missing.next()) {
                    compatible.remove(last);
                }
            }
            self.capacities.iter_mut().for_each(|capacity| capacity.take(at));
            let walk = self.branch(search, compatible, cost - self.wishes[at].1)?;
            self.capacities.iter_mut().for_each(|capacity| capacity.put_back(at));
            self.chosen.remove(at);
            if !matches!(walk, Walk::Complete) {
                return Ok(walk);
            }
            // The sets that are left do not have this wish.
            open.difference_with(&self.dependents[at]);
        }
        Ok(Walk::Complete)
    }

    /// Wishes of which any set that weighs more than `allowance` has one.
    ///
    /// The others are covered by groups of rivals. A set has at most one from each group, and the groups' weights
    /// add up to the allowance at most.
    fn beyond(&self, open: &FixedBitSet, mut allowance: i128) -> FixedBitSet {
        let mut left: Vec<_> = self.wishes.iter().map(|&(_, weight)| weight).collect();
        let (mut uncovered, mut candidates, mut group) = (open.clone(), open.clone(), Vec::new());
        while allowance > 0 && !uncovered.is_clear() {
            candidates.clone_from(&uncovered);
            while let Some(at) = candidates.maximum() {
                candidates.intersect_with(&self.rivals[at]);
                group.push(at);
            }
            let weight = group.iter().map(|&at| left[at]).fold(allowance, i128::min);
            allowance -= weight;
            for at in group.drain(..) {
                left[at] -= weight;
                uncovered.set(at, left[at] > 0);
            }
        }
        uncovered
    }

    fn leaf(&mut self, search: &mut Search, cost: i128) -> Outcome<Walk> {
        let set: Vec<_> = self.chosen.ones().map(|at| self.wishes[at].0).collect();
        if cost > search.upper() || (cost == search.upper() && self.ties.is_none()) {
            return Ok(Walk::Complete);
        }
        let before = search.solver.effort;
        // That the others do not fit follows, but the clauses of a sum can take the solver long to show it.
        let is_left_out = |&at: &usize| !self.chosen.contains(at) && self.capacities.iter().any(|room| !room.fits(at));
        let left_out = (0..self.wishes.len()).filter(is_left_out).map(|at| -self.wishes[at].0);
        let assumptions: Vec<_> = set.iter().copied().chain(left_out).collect();
        let answer = match search.solve(&assumptions, Some(self.nodes_left / NODES_PER_CONFLICT + 1))? {
            Answer::Unsatisfiable(core) => {
                // Any of the chosen may be why a wish was left out.
                let core = if core.iter().all(|blamed| set.contains(blamed)) { core } else { set.clone() };
                Answer::Unsatisfiable(super::cores::minimised(search, core)?)
            }
            answer => answer,
        };
        self.nodes_left = self.nodes_left.saturating_sub((search.solver.effort - before) * NODES_PER_CONFLICT);
        let core: Vec<_> = match answer {
            Answer::Satisfiable(_) => {
                self.ties.iter_mut().for_each(|ties| ties.push(set.clone()));
                return Ok(Walk::Complete);
            }
            Answer::Undecided => return Ok(Walk::OutOfTime),
            Answer::Unsatisfiable(core) => self.chosen.ones().filter(|&at| core.contains(&self.wishes[at].0)).collect(),
        };
        match core[..] {
            [a, b] => [(a, b), (b, a)].into_iter().for_each(|(one, other)| self.rivals[one].insert(other)),
            _ => core.iter().for_each(|&at| self.cores[at].push(core.clone())),
        }
        Ok(Walk::Restart)
    }
}
