//! Choosing how to encode a comparison.

use super::Relation::{AtLeast, AtMost, Equal, Unequal};
use super::{Atom, Comparison, Linear, Relation};
use crate::encode::{Count, Encoder, Lit, Outcome, TRUE, constant};

/// What the choice depends on.
#[derive(Clone, Copy, Debug)]
struct Form {
    relation: Relation,
    absolute: bool,
    /// The bounds of the sum settle it.
    decided: bool,
    terms: usize,
    /// Every term is a literal with the weight 1.
    counts: bool,
    /// No term is wide.
    narrow: bool,
    /// The model names an encoding.
    chosen: bool,
}

impl Form {
    fn is_pair(self, relation: Relation) -> bool {
        self.terms == 2 && self.narrow && !self.chosen && self.relation == relation
    }
}

type Pattern = (fn(Form) -> bool, fn(&mut Encoder, &[Lit], &Comparison) -> Outcome);

/// The first that fits is used.
const PATTERNS: [Pattern; 8] = [
    // abs(x - y) == k
    (|form| form.absolute, Encoder::distance),
    // x != k
    (|form| form.decided || form.terms == 1, Encoder::single),
    // sum(literals) <= k
    (|form| form.counts && !form.chosen && form.relation != Unequal, Encoder::cardinality),
    // x != y + k
    (|form| form.is_pair(Unequal), Encoder::pair_by_values),
    // x == y + k
    (|form| form.is_pair(Equal), Encoder::pair_by_values),
    // x + k <= y
    (|form| form.is_pair(AtMost), Encoder::pair_by_order),
    // 2*x + 3*y - z <= k
    (|form| form.relation != Unequal, Encoder::linear),
    // Anything else is below or above.
    (|_| true, Encoder::either_side),
];

fn first_fit(form: Form) -> usize {
    PATTERNS.iter().take_while(|(fits, _)| !fits(form)).count()
}

/// Which directions of "literal ↔ comparison" are needed.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct Polarity {
    /// The literal implies the comparison.
    positive: bool,
    negative: bool,
}

impl Polarity {
    pub(crate) const POSITIVE: Self = Self { positive: true, negative: false };
    pub(crate) const BOTH: Self = Self { positive: true, negative: true };

    pub(crate) fn flipped(self) -> Self {
        Self { positive: self.negative, negative: self.positive }
    }
}

impl Encoder {
    pub(crate) fn require(&mut self, guard: &[Lit], comparison: &Comparison) -> Outcome {
        if guard.contains(&TRUE) {
            return Ok(());
        }
        let terms = &comparison.sum.terms;
        let form = Form {
            relation: comparison.relation,
            absolute: comparison.absolute,
            decided: self.decide(comparison).is_some(),
            terms: terms.len(),
            counts: terms.iter().all(|&(atom, factor)| matches!(atom, Atom::Boolean(_)) && factor.abs() == 1),
            narrow: terms.iter().all(|&(atom, _)| !self.is_wide(atom)),
            chosen: comparison.encoding.is_some(),
        };
        PATTERNS[first_fit(form)].1(self, guard, comparison)
    }

    /// A literal that stands for the comparison.
    pub(crate) fn comparison(&mut self, comparison: &Comparison, wanted: Polarity) -> Outcome<Lit> {
        if let Some(literal) = self.existing_literal(comparison)? {
            return Ok(literal);
        }
        if comparison.relation == Unequal {
            return Ok(-self.comparison(&comparison.negated(), wanted.flipped())?);
        }
        let (literal, done) = match self.integers.comparisons.get(comparison) {
            Some(&known) => known,
            None => (self.fresh()?, Polarity { positive: false, negative: false }),
        };
        if wanted.positive && !done.positive {
            self.require(&[-literal], comparison)?;
        }
        if wanted.negative && !done.negative {
            self.require(&[literal], &comparison.negated())?;
        }
        let done = Polarity { positive: done.positive || wanted.positive, negative: done.negative || wanted.negative };
        self.integers.comparisons.insert(comparison.clone(), (literal, done));
        Ok(literal)
    }

    fn decide(&self, comparison: &Comparison) -> Option<bool> {
        let ((low, high), bound) = (self.bounds(&comparison.sum), comparison.bound);
        match comparison.relation {
            _ if comparison.absolute => None,
            AtMost | AtLeast => (high <= bound || low > bound).then_some(high <= bound),
            relation => (low == high || bound < low || bound > high).then_some((low == bound) == (relation == Equal)),
        }
    }

    /// The literal for a comparison that needs no helper of its own.
    fn existing_literal(&mut self, comparison: &Comparison) -> Outcome<Option<Lit>> {
        Ok(Some(match (self.decide(comparison), &comparison.sum.terms[..], comparison.relation) {
            (Some(holds), ..) => constant(holds),
            _ if comparison.absolute => return Ok(None),
            (_, &[term], Equal) => self.equals(term, comparison.bound)?,
            (_, &[term], Unequal) => -self.equals(term, comparison.bound)?,
            (_, &[term], _) => self.at_most(term, comparison.bound)?,
            _ => return Ok(None),
        }))
    }

    fn single(&mut self, guard: &[Lit], comparison: &Comparison) -> Outcome {
        let literal = self.comparison(comparison, Polarity::POSITIVE)?;
        self.add(guard, &[literal])
    }

    fn distance(&mut self, guard: &[Lit], comparison: &Comparison) -> Outcome {
        let Comparison { relation, bound, .. } = *comparison;
        let mirrored = match relation {
            Equal if bound < 0 => return self.add(guard, &[]),
            Unequal if bound < 0 => return Ok(()),
            AtMost => AtLeast,
            AtLeast => AtMost,
            same => same,
        };
        let sides = [comparison.with(relation, bound), comparison.with(mirrored, -bound)];
        match relation {
            AtMost | Unequal => sides.iter().try_for_each(|side| self.require(guard, side)),
            AtLeast | Equal => self.either(guard, &sides),
        }
    }

    fn either_side(&mut self, guard: &[Lit], comparison: &Comparison) -> Outcome {
        self.either(
            guard,
            &[comparison.with(AtMost, comparison.bound - 1), comparison.with(AtLeast, comparison.bound + 1)],
        )
    }

    pub(super) fn either(&mut self, guard: &[Lit], options: &[Comparison]) -> Outcome {
        let literals = options.iter().map(|option| self.comparison(option, Polarity::POSITIVE));
        let literals = literals.collect::<Outcome<Vec<_>>>()?;
        self.add(guard, &literals)
    }

    fn cardinality(&mut self, guard: &[Lit], comparison: &Comparison) -> Outcome {
        let (weighted, offset) = self.weighted_bits(&comparison.sum)?;
        let literals: Vec<_> = weighted.into_iter().map(|(literal, _)| literal).collect();
        let most = (comparison.bound - offset) as i64;
        self.count(guard, &literals, Count::between(if comparison.relation == Equal { most } else { 0 }, most))
    }

    /// Each value of one term forces, or forbids, the value of the other that makes up the bound.
    fn pair_by_values(&mut self, guard: &[Lit], comparison: &Comparison) -> Outcome {
        let (first, second) = self.smaller_first(&comparison.sum);
        let is_equality = comparison.relation == Equal;
        for (term, other) in [(first, second), (second, first)].into_iter().take(if is_equality { 2 } else { 1 }) {
            for value in self.values(term.0).into_iter().map(|value| value * term.1) {
                let (this, partner) = (self.equals(term, value)?, self.equals(other, comparison.bound - value)?);
                self.add(guard, &[-this, if is_equality { partner } else { -partner }])?;
            }
        }
        Ok(())
    }

    /// Each lower bound on one term is an upper bound on the other.
    fn pair_by_order(&mut self, guard: &[Lit], comparison: &Comparison) -> Outcome {
        let (term, other) = self.smaller_first(&comparison.sum);
        let mut values: Vec<_> = self.values(term.0).into_iter().map(|value| value * term.1).collect();
        values.sort_unstable();
        let mut previous = TRUE;
        for value in values {
            let fits = self.at_most(other, comparison.bound - value)?;
            if std::mem::replace(&mut previous, fits) != fits {
                let below = self.at_most(term, value - 1)?;
                self.add(guard, &[below, fits])?;
            }
        }
        Ok(())
    }

    fn smaller_first(&self, pair: &Linear) -> ((Atom, i128), (Atom, i128)) {
        let (a, b) = (pair.terms[0], pair.terms[1]);
        if self.span(a.0) <= self.span(b.0) { (a, b) } else { (b, a) }
    }
}

#[test]
fn no_pattern_is_hidden_by_an_earlier_one() {
    let mut reached = [false; PATTERNS.len()];
    for (relation, terms) in
        [AtMost, Equal, Unequal].into_iter().flat_map(|relation| [1, 2, 3].map(|terms| (relation, terms)))
    {
        for flags in 0..32 {
            let [absolute, decided, counts, narrow, chosen] = [1, 2, 4, 8, 16].map(|flag| flags & flag != 0);
            // Literals are never wide.
            if narrow || !counts {
                reached[first_fit(Form { relation, absolute, decided, terms, counts, narrow, chosen })] = true;
            }
        }
    }
    assert_eq!(reached, [true; PATTERNS.len()]);
}
