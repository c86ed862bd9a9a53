//! Core-guided search: the OLL algorithm, with stratification, hardening and delayed relaxation.
//!
//! The cost is kept as a proven part plus the weights of the *wishes* that are false. A core is a set of wishes that
//! cannot all hold. Its least weight moves to the proven part, and a new wish says that only one of them fails.

use std::collections::BTreeMap;

use super::exclusion::{Rivals, exclusive_groups};
use super::optimize::Search;
use super::solver::Answer;
use crate::encode::library::Counter;
use crate::encode::{Encoder, Lit, Outcome};

/// A longer core is used as it is.
const LONGEST_MINIMISED: usize = 200;
const MINIMISING_CONFLICTS: u64 = 200;

pub(super) struct Cores {
    proven: i128,
    wishes: BTreeMap<Lit, i128>,
    /// Lighter wishes are left for later.
    stratum: i128,
    counters: Vec<Counter>,
    /// The counter and the bound of each wish that limits how many others fail.
    limits: BTreeMap<Lit, (usize, usize)>,
    /// Limits to wish for once the present wishes can hold: a counter, its bound and the weight.
    delayed: Vec<(usize, usize, i128)>,
}

impl Cores {
    pub(super) fn new(
        encoder: &mut Encoder,
        wishes: BTreeMap<Lit, i128>,
        proven: i128,
        rivals: &Rivals,
    ) -> Outcome<Self> {
        let (counters, limits, delayed) = Default::default();
        let mut cores = Self { proven, wishes, stratum: i128::MAX, counters, limits, delayed };
        // Of wishes that exclude each other all but one fail, which cores would take many steps to find out.
        for (group, weight) in exclusive_groups(encoder, &cores.wishes, rivals)? {
            cores.take(&group, weight);
            cores.proven += weight * (group.len() as i128 - 1);
            let any = encoder.fresh()?;
            encoder.add(&[-any], &group)?;
            cores.wishes.insert(any, weight);
        }
        cores.lower_stratum();
        Ok(cores)
    }

    fn take(&mut self, wishes: &[Lit], weight: i128) {
        for wish in wishes {
            match self.wishes.get_mut(wish) {
                Some(own) if *own > weight => *own -= weight,
                _ => drop(self.wishes.remove(wish)),
            }
        }
    }

    fn lower_stratum(&mut self) {
        let heaviest = self.wishes.values().filter(|&&weight| weight < self.stratum).max();
        self.stratum = heaviest.map_or(0, |weight| weight / 2 + 1);
    }

    /// Works until the bounds meet, or the solver's effort reaches `until`.
    pub(super) fn raise(&mut self, search: &mut Search, until: u64) -> Outcome {
        loop {
            search.lower = search.lower.max(self.proven);
            if search.is_done() || search.solver.effort >= until {
                return Ok(());
            }
            let mut wishes: Vec<_> = self.wishes.iter().filter(|&(_, &weight)| weight >= self.stratum).collect();
            wishes.sort_by_key(|&(_, weight)| -weight);
            let assumptions: Vec<_> = wishes.into_iter().map(|(&wish, _)| wish).collect();
            match search.solve(&assumptions, Some(until - search.solver.effort))? {
                Answer::Unsatisfiable(core) => self.pay(&minimised(search, core)?),
                Answer::Satisfiable(_) if self.delayed.is_empty() => self.lower_stratum(),
                Answer::Satisfiable(_) => self.relax(search)?,
                Answer::Undecided => return Ok(()),
            }
        }
    }

    fn pay(&mut self, core: &[Lit]) {
        let weight = core.iter().map(|wish| self.wishes[wish]).min().expect("the best solution satisfies the clauses");
        self.proven += weight;
        self.take(core, weight);
        let raised = core.iter().filter_map(|wish| self.limits.get(wish));
        self.delayed.extend(raised.map(|&(counter, bound)| (counter, bound + 1, weight)));
        if core.len() > 1 {
            self.delayed.push((self.counters.len(), 1, weight));
            self.counters.push(Counter::new(core.iter().map(|wish| -wish)));
        }
    }

    /// Wishes for the delayed limits, and requires each wish whose failure would cost more than the best solution.
    fn relax(&mut self, search: &mut Search) -> Outcome {
        let gap = search.upper() - self.proven;
        let encoder = &mut search.grounding.encoder;
        for (counter, bound, weight) in self.delayed.drain(..) {
            if let Some(wish) = self.counters[counter].at_most(bound, encoder)? {
                *self.wishes.entry(wish).or_default() += weight;
                self.limits.insert(wish, (counter, bound));
            }
        }
        self.wishes.extract_if(.., |_, weight| *weight > gap).try_for_each(|(wish, _)| encoder.define(&[wish]))
    }

    /// Leaves only optimal solutions, if it was the cores that proved the optimum.
    pub(super) fn restrict(&mut self, search: &mut Search) -> Outcome<bool> {
        self.relax(search).map(|()| self.proven == search.upper())
    }
}

/// Drops what a short search shows the core not to need, the lightest wishes first.
pub(super) fn minimised(search: &mut Search, mut core: Vec<Lit>) -> Outcome<Vec<Lit>> {
    if core.len() <= LONGEST_MINIMISED {
        super::explain::shrink(&mut core, 1, |trial| search.solve(trial, Some(MINIMISING_CONFLICTS)))?;
    }
    Ok(core)
}
