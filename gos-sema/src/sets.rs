//! The elements of set variables. It is unstable.

use crate::instance::{Domain, Instance};
use crate::{Assignment, EnumId, Part};

impl Domain {
    /// Ascending.
    #[doc(hidden)]
    pub fn values(&self) -> impl Iterator<Item = i64> + '_ {
        (0..self.size()).map(|at| self.nth(at as i64))
    }

    #[doc(hidden)]
    pub fn nth(&self, position: i64) -> i64 {
        match self {
            Self::Range(low, _) => low + position,
            Self::Values(values) => values[position as usize],
        }
    }

    #[doc(hidden)]
    pub fn position(&self, value: i64) -> Option<i64> {
        match self {
            Self::Range(low, _) => self.contains(value).then(|| value - low),
            Self::Values(values) => values.binary_search(&value).ok().map(|at| at as i64),
        }
    }
}

impl Part {
    /// The elements that it may have, if it is one set.
    pub fn universe(self, instance: &Instance) -> Option<&Domain> {
        if self.rank == 1 { instance.universes.get(&self.block.axis) } else { None }
    }
}

impl Assignment {
    /// Ascending. Nothing unless the part is one set.
    #[doc(hidden)]
    pub fn elements(&self, instance: &Instance, set: Part) -> Option<Vec<i64>> {
        let candidates = (set.block.start..).zip(set.universe(instance)?.values());
        Some(candidates.filter(|&(cell, _)| self.boolean(cell)).map(|(_, element)| element).collect())
    }
}

impl Instance {
    /// As `[off, late]`.
    #[doc(hidden)]
    pub fn set_text(&self, of: Option<EnumId>, elements: &[i64]) -> String {
        format!("[{}]", Vec::from_iter(elements.iter().map(|&element| self.int_text(of, element))).join(", "))
    }
}
