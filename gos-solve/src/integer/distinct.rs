//! `all_different`.

use std::collections::BTreeMap;

use super::{Comparison, Linear, Polarity, Term};
use crate::encode::{Count, Encoder, Lit, Outcome};

impl Encoder {
    pub(crate) fn all_different(&mut self, guard: &[Lit], terms: &[&Term]) -> Outcome {
        terms.iter().try_for_each(|term| self.add(guard, &[term.defined]))?;
        let values = terms.iter().map(|term| self.value(term)).collect::<Outcome<Vec<_>>>()?;
        if values.iter().any(|value| self.case_count(value).is_none()) {
            return self.each_pair(&values, |this, unequal| this.require(guard, &unequal));
        }
        let mut takers: BTreeMap<i128, Vec<Lit>> = BTreeMap::new();
        for value in &values {
            self.cases(value)?.into_iter().for_each(|(value, taken)| takers.entry(value).or_default().push(taken));
        }
        // Solvers are slow to find out by counting that there are too few values, or that all are needed.
        if takers.len() < values.len() {
            return self.add(guard, &[]);
        }
        let count = Count::between((takers.len() == values.len()).into(), 1);
        takers.values().try_for_each(|takers| self.count(guard, takers, count))
    }

    /// A literal that is true exactly where the terms are defined and all differ.
    pub(crate) fn all_different_literal(&mut self, terms: &[&Term]) -> Outcome<Lit> {
        let values = terms.iter().map(|term| self.value(term)).collect::<Outcome<Vec<_>>>()?;
        let mut conditions: Vec<_> = terms.iter().map(|term| term.defined).collect();
        self.each_pair(&values, |this, unequal| {
            this.comparison(&unequal, Polarity::BOTH).map(|differ| conditions.push(differ))
        })?;
        self.and(conditions)
    }

    fn each_pair(&mut self, values: &[Linear], mut visit: impl FnMut(&mut Self, Comparison) -> Outcome) -> Outcome {
        self.reserve((values.len() as u64).pow(2) / 2)?;
        for (at, first) in values.iter().enumerate() {
            self.budget.poll()?;
            values[at + 1..].iter().try_for_each(|second| visit(self, first.plus(second, -1).equals(0).negated()))?;
        }
        Ok(())
    }
}
