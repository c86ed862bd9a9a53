//! Sums of multiples of unknowns.

use gos_sema::model::Encoding;

use crate::encode::{FALSE, Lit, TRUE};

/// An unknown whose least value is 0. That keeps every factor and constant of a sum near the size of its bounds.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Atom {
    /// A Boolean variable, as 0 or 1.
    Boolean(Lit),
    /// An integer variable, less its least value.
    Integer(u32),
}

/// `constant + Σ factor * atom`. Once normal, its atoms ascend and no factor is 0.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Linear {
    pub(crate) terms: Vec<(Atom, i128)>,
    pub(crate) constant: i128,
}

impl Linear {
    pub(crate) fn constant(constant: i128) -> Self {
        Self { terms: Vec::new(), constant }
    }

    pub(crate) fn count(literals: &[Lit]) -> Self {
        Self::weighted(literals.iter().map(|&literal| (literal, 1)))
    }

    pub(crate) fn weighted(literals: impl IntoIterator<Item = (Lit, i128)>) -> Self {
        let mut sum = Self::default();
        for (literal, weight) in literals {
            match literal {
                FALSE => {}
                TRUE => sum.constant += weight,
                1.. => sum.terms.push((Atom::Boolean(literal), weight)),
                _ => {
                    sum.constant += weight;
                    sum.terms.push((Atom::Boolean(-literal), -weight));
                }
            }
        }
        sum.normal()
    }

    /// Leaves the sum to be made [`Self::normal`].
    pub(crate) fn add_multiple(&mut self, other: &Self, factor: i128) {
        self.constant += other.constant * factor;
        self.terms.extend(other.terms.iter().map(|&(atom, own)| (atom, own * factor)));
    }

    pub(crate) fn normal(mut self) -> Self {
        self.terms.sort_unstable_by_key(|&(atom, _)| atom);
        self.terms.dedup_by(|later, earlier| {
            let same = later.0 == earlier.0;
            earlier.1 += if same { later.1 } else { 0 };
            same
        });
        self.terms.retain(|&(_, factor)| factor != 0);
        self
    }

    pub(crate) fn plus(&self, other: &Self, factor: i128) -> Self {
        let mut sum = self.clone();
        sum.add_multiple(other, factor);
        sum.normal()
    }

    pub(crate) fn times(&self, factor: i128) -> Self {
        Self::default().plus(self, factor)
    }

    pub(crate) fn as_constant(&self) -> Option<i128> {
        self.terms.is_empty().then_some(self.constant)
    }

    pub(crate) fn at_most(&self, bound: i128) -> Comparison {
        Comparison::new(self.clone(), Relation::AtMost, bound)
    }

    pub(crate) fn at_least(&self, bound: i128) -> Comparison {
        Comparison::new(self.clone(), Relation::AtLeast, bound)
    }

    pub(crate) fn equals(&self, bound: i128) -> Comparison {
        Comparison::new(self.clone(), Relation::Equal, bound)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Relation {
    AtMost,
    AtLeast,
    Equal,
    Unequal,
}

/// A sum, or its absolute value, against a constant.
///
/// Unless it is absolute, its sum has no constant and no common factor, and its relation is not `AtLeast`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Comparison {
    pub(super) sum: Linear,
    pub(super) absolute: bool,
    pub(super) relation: Relation,
    pub(super) bound: i128,
    pub(crate) encoding: Option<Encoding>,
}

impl Comparison {
    pub(crate) fn new(mut sum: Linear, relation: Relation, bound: i128) -> Self {
        let flips = match relation {
            Relation::AtMost | Relation::AtLeast => relation == Relation::AtLeast,
            _ => sum.terms.first().is_some_and(|&(_, factor)| factor < 0),
        };
        let sign = if flips { -1 } else { 1 };
        let divisor = sum.terms.iter().fold(0, |divisor, &(_, factor)| gcd(divisor, factor.abs())).max(1);
        let bound = (bound - std::mem::take(&mut sum.constant)) * sign;
        sum.terms.iter_mut().for_each(|(_, factor)| *factor /= divisor * sign);
        let relation = if relation == Relation::AtLeast { Relation::AtMost } else { relation };
        if relation != Relation::AtMost && bound % divisor != 0 {
            return Self::new(Linear::default(), relation, 1);
        }
        Self { sum, absolute: false, relation, bound: bound.div_euclid(divisor), encoding: None }
    }

    /// Another comparison of the same sum, never absolute.
    pub(super) fn with(&self, relation: Relation, bound: i128) -> Self {
        Self { encoding: self.encoding, ..Self::new(self.sum.clone(), relation, bound) }
    }

    pub(crate) fn negated(&self) -> Self {
        let (relation, bound) = match self.relation {
            Relation::AtMost => (Relation::AtLeast, self.bound + 1),
            Relation::AtLeast => (Relation::AtMost, self.bound - 1),
            Relation::Equal => (Relation::Unequal, self.bound),
            Relation::Unequal => (Relation::Equal, self.bound),
        };
        if self.absolute { Self { relation, bound, ..self.clone() } } else { self.with(relation, bound) }
    }
}

fn gcd(a: i128, b: i128) -> i128 {
    if b == 0 || a == 1 { a } else { gcd(b, a % b) }
}
