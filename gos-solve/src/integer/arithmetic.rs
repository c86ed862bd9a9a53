//! Operations on unknown ints.
//!
//! A result always has some value, so defining it rules nothing out. Whether that value means anything is tracked
//! beside it, in [`Term::defined`].

use gos_sema::instance::Domain;
use gos_sema::model::{self, Operator};

use super::variable::MOST_VALUES;
use super::{Comparison, Linear, Polarity, Relation};
use crate::encode::{Encoder, FALSE, Lit, Outcome, Stop, TRUE};

/// Up to this many pairs of operand values, an operation is a table of its results.
const LARGEST_TABLE: usize = 2500;

/// The value of an expression of type "unknown int".
#[derive(Clone, Debug)]
pub(crate) struct Term {
    sum: Linear,
    /// The value is that of `abs(sum)`, which a comparison with a constant need not spell out.
    absolute: bool,
    /// False where it divides by zero or indexes outside an array.
    pub(crate) defined: Lit,
}

impl From<Linear> for Term {
    fn from(sum: Linear) -> Self {
        Self { sum, absolute: false, defined: TRUE }
    }
}

impl Term {
    pub(crate) fn as_constant(&self) -> Option<i128> {
        self.sum.as_constant().filter(|_| self.defined == TRUE)
    }

    pub(crate) fn undefined() -> Self {
        Self { defined: FALSE, ..Linear::default().into() }
    }
}

/// What a helper integer is the result of.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) enum Operation {
    Copy(Linear),
    Binary(Operator, Linear, Linear),
    Greatest(Vec<Linear>),
    /// The option whose literal is true. At most one is.
    Select(Vec<(Lit, Linear)>),
}

fn narrowed((low, high): (i128, i128)) -> Outcome<(i64, i64)> {
    low.try_into().ok().zip(high.try_into().ok()).ok_or(Stop::WideBounds)
}

fn range(bounds: (i128, i128)) -> Outcome<Domain> {
    narrowed(bounds).map(|(low, high)| Domain::Range(low, high))
}

fn hull(bounds: impl IntoIterator<Item = (i128, i128)>) -> (i128, i128) {
    bounds.into_iter().reduce(|a, b| (a.0.min(b.0), a.1.max(b.1))).unwrap_or_default()
}

impl Encoder {
    pub(crate) fn value(&mut self, term: &Term) -> Outcome<Linear> {
        if term.absolute { self.magnitude(&term.sum) } else { Ok(term.sum.clone()) }
    }

    fn magnitude(&mut self, sum: &Linear) -> Outcome<Linear> {
        let (low, high) = self.bounds(sum);
        if low >= 0 || high <= 0 {
            return Ok(sum.times(if low >= 0 { 1 } else { -1 }));
        }
        self.result(Operation::Greatest(vec![Linear::default(), sum.clone(), sum.times(-1)]))
    }

    fn term<'t>(&mut self, sum: Linear, operands: impl IntoIterator<Item = &'t Term>) -> Outcome<Term> {
        Ok(Term { sum, absolute: false, defined: self.and(operands.into_iter().map(|operand| operand.defined))? })
    }

    pub(crate) fn absolute(&mut self, term: &Term) -> Outcome<Term> {
        let (low, high) = self.bounds(&term.sum);
        narrowed((-high, -low))?;
        if low < 0 && high > 0 {
            return Ok(Term { absolute: true, ..term.clone() });
        }
        Ok(Term { sum: self.magnitude(&term.sum)?, ..term.clone() })
    }

    /// Each operand comes with its sign.
    pub(crate) fn sum(&mut self, operands: &[(&Term, i128)]) -> Outcome<Term> {
        let (mut total, mut low, mut high) = (Linear::default(), 0, 0);
        for &(operand, sign) in operands {
            let value = self.value(operand)?;
            let (least, most) = self.bounds(&value);
            (low, high) = if sign > 0 { (low + least, high + most) } else { (low - most, high - least) };
            narrowed((low, high))?;
            total.add_multiple(&value, sign);
        }
        self.term(total.normal(), operands.iter().map(|&(operand, _)| operand))
    }

    /// `*`, `/` or `%`.
    pub(crate) fn binary(&mut self, operator: Operator, left: &Term, right: &Term) -> Outcome<Term> {
        let (a, b) = (self.value(left)?, self.value(right)?);
        if operator == Operator::Multiply {
            narrowed(self.product_bounds(&a, &b))?;
            let product = match (a.as_constant(), b.as_constant()) {
                (Some(factor), _) => b.times(factor),
                (_, Some(factor)) => a.times(factor),
                _ => self.result(Operation::Binary(operator, a, b))?,
            };
            return self.term(product, [left, right]);
        }
        let is_zero = self.comparison(&b.equals(0), Polarity::BOTH)?;
        let sum = self.result(Operation::Binary(operator, a, b))?;
        Ok(Term { sum, absolute: false, defined: self.and([left.defined, right.defined, -is_zero])? })
    }

    /// The greatest of a list that is not empty, or with `sign` -1 the least.
    pub(crate) fn extreme(&mut self, operands: &[&Term], sign: i128) -> Outcome<Term> {
        let values = operands.iter().map(|operand| Ok(self.value(operand)?.times(sign))).collect::<Outcome<_>>()?;
        let greatest = self.result(Operation::Greatest(values))?;
        self.term(greatest.times(sign), operands.iter().copied())
    }

    pub(crate) fn choice(&mut self, condition: Lit, yes: &Term, no: &Term) -> Outcome<Term> {
        self.select(&[(condition, yes), (-condition, no)], TRUE)
    }

    /// `options[index]`
    pub(crate) fn element(&mut self, index: &Term, options: &[&Term]) -> Outcome<Term> {
        let position = self.value(index)?;
        let position = self.single_atom(position)?;
        let mut choices = Vec::new();
        for (at, &option) in (0..).zip(options) {
            choices.push((self.comparison(&position.equals(at), Polarity::BOTH)?, option));
        }
        let (low, high) = self.bounds(&position);
        let is_inside = low >= 0 && high < options.len() as i128;
        let inside = if is_inside { TRUE } else { self.or(choices.iter().map(|&(chosen, _)| chosen))? };
        let defined = self.and([index.defined, inside])?;
        self.select(&choices, defined)
    }

    fn select(&mut self, options: &[(Lit, &Term)], defined: Lit) -> Outcome<Term> {
        let (mut values, mut conditions) = (Vec::new(), vec![defined]);
        for &(chosen, option) in options.iter().filter(|&&(chosen, _)| chosen != FALSE) {
            values.push((chosen, self.value(option)?));
            conditions.push(self.or([-chosen, option.defined])?);
        }
        Ok(Term { sum: self.result(Operation::Select(values))?, absolute: false, defined: self.and(conditions)? })
    }

    /// The comparison, and the literal that says that both sides are defined.
    pub(crate) fn compare(
        &mut self,
        left: &Term,
        operator: model::Comparison,
        right: &Term,
    ) -> Outcome<(Comparison, Lit)> {
        use model::Comparison as Written;
        let swaps = right.absolute && left.sum.terms.is_empty();
        let (relation, shift) = match (operator, swaps) {
            (Written::Equal, _) => (Relation::Equal, 0),
            (Written::NotEqual, _) => (Relation::Unequal, 0),
            (Written::AtMost, false) | (Written::AtLeast, true) => (Relation::AtMost, 0),
            (Written::Less, false) | (Written::Greater, true) => (Relation::AtMost, -1),
            (Written::AtLeast, false) | (Written::AtMost, true) => (Relation::AtLeast, 0),
            (Written::Greater, false) | (Written::Less, true) => (Relation::AtLeast, 1),
        };
        let (left, right) = if swaps { (right, left) } else { (left, right) };
        let comparison = match right.sum.as_constant().filter(|_| left.absolute) {
            Some(bound) => {
                Comparison { sum: left.sum.clone(), absolute: true, relation, bound: bound + shift, encoding: None }
            }
            None => Comparison::new(self.value(left)?.plus(&self.value(right)?, -1), relation, shift),
        };
        Ok((comparison, self.and([left.defined, right.defined])?))
    }

    /// An equal sum of at most one term.
    pub(super) fn single_atom(&mut self, sum: Linear) -> Outcome<Linear> {
        if sum.terms.len() > 1 { self.result(Operation::Copy(sum)) } else { Ok(sum) }
    }

    /// Each value of a sum that has few, with the literal that says so.
    pub(super) fn cases(&mut self, sum: &Linear) -> Outcome<Vec<(i128, Lit)>> {
        let sum = self.single_atom(sum.clone())?;
        let Some(&term) = sum.terms.first() else { return Ok(vec![(sum.constant, TRUE)]) };
        let values = self.values(term.0).into_iter().map(|value| value * term.1);
        values.map(|value| Ok((sum.constant + value, self.equals(term, value)?))).collect()
    }

    /// How many [`Self::cases`] there are, unless they are too many.
    pub(super) fn case_count(&self, sum: &Linear) -> Option<usize> {
        let (low, high) = self.bounds(sum);
        match sum.terms[..] {
            [(atom, _)] => (!self.is_wide(atom)).then(|| self.values(atom).len()),
            _ => (high - low < MOST_VALUES.into()).then(|| (high - low + 1) as usize),
        }
    }

    fn product_bounds(&self, a: &Linear, b: &Linear) -> (i128, i128) {
        let (a, b) = (self.bounds(a), self.bounds(b));
        hull([a.0 * b.0, a.0 * b.1, a.1 * b.0, a.1 * b.1].map(|corner| (corner, corner)))
    }

    fn result(&mut self, operation: Operation) -> Outcome<Linear> {
        if let Some(result) = self.integers.results.get(&operation) {
            return Ok(result.clone());
        }
        let result = match &operation {
            Operation::Copy(sum) => {
                let copy = self.integer(range(self.bounds(sum))?)?;
                self.require(&[], &copy.plus(sum, -1).equals(0))?;
                copy
            }
            Operation::Binary(operator, a, b) => match self.case_count(a).zip(self.case_count(b)) {
                Some((rows, columns)) if rows * columns <= LARGEST_TABLE => self.table(*operator, a, b)?,
                _ if *operator == Operator::Multiply => {
                    let product = self.integer(range(self.product_bounds(a, b))?)?;
                    let difference = self.long_product(a, b)?.plus(&product, -1);
                    self.add_up(&[], &difference, 0, 0)?;
                    product
                }
                _ => self.long_division(*operator, a, b)?,
            },
            Operation::Greatest(operands) => self.greatest(operands)?,
            Operation::Select(options) => self.selected(options)?,
        };
        self.integers.results.insert(operation, result.clone());
        Ok(result)
    }

    fn table(&mut self, operator: Operator, a: &Linear, b: &Linear) -> Outcome<Linear> {
        let (rows, columns, mut entries) = (self.cases(a)?, self.cases(b)?, Vec::new());
        for (&(a, row), &(b, column)) in rows.iter().flat_map(|row| columns.iter().map(move |column| (row, column))) {
            match operator.apply(a as i64, b as i64) {
                Ok(value) => entries.push((row, column, value)),
                Err(gos_sema::Fault::ZeroDivisor) => {}
                Err(_) => return Err(Stop::WideBounds),
            }
        }
        if entries.is_empty() {
            return Ok(Linear::default());
        }
        let result = self.integer(Domain::of(entries.iter().map(|&(.., value)| value).collect()))?;
        for (row, column, value) in entries {
            self.require(&[-row, -column], &result.equals(value.into()))?;
        }
        Ok(result)
    }

    /// The product as a weighted sum of the products of bits.
    fn long_product(&mut self, a: &Linear, b: &Linear) -> Outcome<Linear> {
        if let Some(factor) = b.as_constant() {
            return Ok(a.times(factor));
        }
        let (a, b) = (self.single_atom(a.clone())?, self.single_atom(b.clone())?);
        let ((mut rows, a_offset), (mut columns, b_offset)) = (self.weighted_bits(&a)?, self.weighted_bits(&b)?);
        rows.push((TRUE, a_offset));
        columns.push((TRUE, b_offset));
        let mut products = Vec::new();
        for (&(row, a), &(column, b)) in rows.iter().flat_map(|row| columns.iter().map(move |column| (row, column))) {
            let weight = a.checked_mul(b).filter(|weight| weight.abs() < 1 << 110).ok_or(Stop::WideBounds)?;
            products.push((self.and([row, column])?, weight));
        }
        Ok(Linear::weighted(products))
    }

    fn long_division(&mut self, operator: Operator, dividend: &Linear, divisor: &Linear) -> Outcome<Linear> {
        // With 1 in place of a zero divisor, there is always exactly one quotient.
        let is_zero = self.comparison(&divisor.equals(0), Polarity::BOTH)?;
        let ((low, high), (least, most)) = (self.bounds(dividend), self.bounds(divisor));
        let divisor = divisor.plus(&Linear::count(&[is_zero]), 1);
        let divisors = [least, most, -1, 1].into_iter().filter(|&value| value != 0 && (least..=most).contains(&value));
        let divisors: Vec<_> = divisors.chain((is_zero != FALSE).then_some(1)).collect();
        let corners = divisors.iter().flat_map(|divisor| [low / divisor, high / divisor]);
        let quotient = self.integer(range(hull(corners.map(|corner| (corner, corner))))?)?;
        let largest = divisors.iter().map(|divisor| divisor.abs() - 1).max().unwrap_or(0);
        let remainder = self.integer(range((low.clamp(-largest, 0), high.clamp(0, largest)))?)?;

        let difference = self.long_product(&quotient, &divisor)?.plus(&remainder, 1).plus(dividend, -1);
        self.add_up(&[], &difference, 0, 0)?;
        let slack = self.magnitude(&divisor)?.plus(&self.magnitude(&remainder)?, -1);
        self.require(&[], &slack.at_least(1))?;
        self.either(&[], &[dividend.at_most(-1), remainder.at_least(0)])?;
        self.either(&[], &[dividend.at_least(0), remainder.at_most(0)])?;
        Ok(if operator == Operator::Divide { quotient } else { remainder })
    }

    fn greatest(&mut self, operands: &[Linear]) -> Outcome<Linear> {
        let bounds = operands.iter().map(|operand| self.bounds(operand));
        let bounds = bounds.reduce(|a, b| (a.0.max(b.0), a.1.max(b.1))).unwrap_or_default();
        let result = self.integer(range(bounds)?)?;
        let excesses: Vec<_> = operands.iter().map(|operand| result.plus(operand, -1)).collect();
        excesses.iter().try_for_each(|excess| self.require(&[], &excess.at_least(0)))?;
        self.either(&[], &excesses.iter().map(|excess| excess.at_most(0)).collect::<Vec<_>>())?;
        Ok(result)
    }

    fn selected(&mut self, options: &[(Lit, Linear)]) -> Outcome<Linear> {
        let constants: Option<Vec<_>> = options.iter().map(|(_, value)| Some(value.as_constant()? as i64)).collect();
        let domain = match (options, constants) {
            ([], _) => return Ok(Linear::default()),
            ([(_, only)], _) => return Ok(only.clone()),
            ([(first, yes), (_, no)], Some(_)) => {
                return Ok(no.plus(&Linear::count(&[*first]), yes.constant - no.constant));
            }
            (_, Some(constants)) => Domain::of(constants),
            _ => range(hull(options.iter().map(|(_, value)| self.bounds(value))))?,
        };
        let result = self.integer(domain)?;
        for (chosen, value) in options {
            self.require(&[-chosen], &result.plus(value, -1).equals(0))?;
        }
        Ok(result)
    }
}
