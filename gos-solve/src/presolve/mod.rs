//! A flat problem to a tighter one with the same solutions.

use std::sync::Arc;

use gos_sema::Budget;

use crate::flat::{Domain, Flat, Values, Var};
use crate::stop::Outcome;

/// The name of each rule, in the order they first run.
pub(crate) const RULES: &[&str] = &[];

/// A variable in terms of the reduced problem: `factor * variable + offset`. A constant has the factor 0.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Image {
    pub(crate) variable: Var,
    pub(crate) factor: i128,
    pub(crate) offset: i128,
}

pub(crate) struct Reduced {
    pub(crate) flat: Arc<Flat>,
    /// By variable of the original. That of a helper means nothing, and no other is a helper of `flat`.
    pub(crate) images: Vec<Image>,
}

impl Reduced {
    pub(crate) fn unchanged(flat: Flat) -> Self {
        let images = (0..=flat.variables.count()).map(|variable| Image { variable, factor: 1, offset: 0 }).collect();
        Self { flat: Arc::new(flat), images }
    }

    /// The solution of the original that a solution of the reduced problem stands for.
    pub(crate) fn restore(&self, original: &Flat, values: &[i64]) -> Values {
        let value = |image: &Image| (image.factor * i128::from(values[image.variable as usize]) + image.offset) as i64;
        let mut restored: Values = self.images.iter().map(value).collect();
        original.complete(&mut restored);
        restored
    }
}

pub(crate) struct Presolved {
    /// Nothing if there is no solution.
    pub(crate) reduced: Option<Reduced>,
    /// The rules that did anything, and how often.
    pub(crate) fired: Vec<(&'static str, u64)>,
}

/// Applies the rules that `is_on` picks.
pub(crate) fn presolve(flat: &Flat, _is_on: &dyn Fn(&str) -> bool, budget: &Budget) -> Outcome<Presolved> {
    budget.poll()?;
    Ok(Presolved { reduced: Some(Reduced::unchanged(flat.clone())), fired: Vec::new() })
}

/// By variable, Booleans included: a domain that has its value in every solution. Nothing if there is no solution.
///
/// It only propagates, so it is quick enough to run while the user types.
pub(crate) fn narrow(flat: &Flat, budget: &Budget) -> Outcome<Option<Vec<Domain>>> {
    budget.poll()?;
    Ok(Some((0..=flat.variables.count()).map(|variable| flat.variables.domain(variable).clone()).collect()))
}
