//! How an integer variable is held in Booleans.
//!
//! There are three representations: *order* (a variable for each `x <= v`), *direct* (one for each `x == v`) and
//! *binary*. Each is made when first used, and then tied to those that exist. A wide variable has only the last.

use gos_sema::instance::Domain;

use super::{Atom, Linear};
use crate::encode::{Count, Encoder, FALSE, Lit, Outcome, Stop, TRUE, Valuation};

/// A range with more values than this is wide.
pub(super) const MOST_VALUES: u64 = 1024;

/// Each representation is a block of consecutive variables, known by its first.
pub(super) struct Variable {
    domain: Domain,
    order: Option<Lit>,
    direct: Option<Lit>,
    binary: Option<Lit>,
}

impl Variable {
    fn size(&self) -> Lit {
        self.domain.size() as Lit
    }

    fn span(&self) -> i128 {
        let (low, high) = self.domain.bounds();
        i128::from(high) - i128::from(low)
    }

    fn width(&self) -> Lit {
        (128 - self.span().leading_zeros()) as Lit
    }

    /// The atom's value at a position in the domain.
    fn value(&self, position: Lit) -> i128 {
        match &self.domain {
            Domain::Range(..) => position.into(),
            Domain::Values(values) => i128::from(values[position as usize]) - i128::from(values[0]),
        }
    }

    /// The position of the greatest value at or below `value`, which lies within the span.
    fn position(&self, value: i128) -> Lit {
        match &self.domain {
            Domain::Range(..) => value as Lit,
            Domain::Values(values) => {
                values.partition_point(|&other| i128::from(other) - i128::from(values[0]) <= value) as Lit - 1
            }
        }
    }

    fn is_wide(&self) -> bool {
        matches!(self.domain, Domain::Range(..)) && self.domain.size() > MOST_VALUES
    }
}

impl Encoder {
    /// A new unknown. An empty domain makes the formula unsatisfiable.
    pub(crate) fn integer(&mut self, domain: Domain) -> Outcome<Linear> {
        let (low, high) = domain.bounds();
        let terms = match domain.size() {
            0 => self.define(&[]).map(|()| Vec::new())?,
            1 => Vec::new(),
            2 => vec![(Atom::Boolean(self.fresh()?), i128::from(high) - i128::from(low))],
            _ if self.integers.variables.len() as u64 >= self.budget.limits.variables => return Err(Stop::Variables),
            _ => {
                self.integers.variables.push(Variable { domain, order: None, direct: None, binary: None });
                vec![(Atom::Integer(self.integers.variables.len() as u32 - 1), 1)]
            }
        };
        Ok(Linear { terms, constant: low.into() })
    }

    fn variable(&self, id: u32) -> &Variable {
        &self.integers.variables[id as usize]
    }

    /// The atom's greatest value.
    pub(super) fn span(&self, atom: Atom) -> i128 {
        match atom {
            Atom::Boolean(_) => 1,
            Atom::Integer(id) => self.variable(id).span(),
        }
    }

    pub(super) fn is_wide(&self, atom: Atom) -> bool {
        matches!(atom, Atom::Integer(id) if self.variable(id).is_wide())
    }

    /// The values of an atom that is not wide, ascending.
    pub(super) fn values(&self, atom: Atom) -> Vec<i128> {
        let Atom::Integer(id) = atom else { return vec![0, 1] };
        (0..self.variable(id).size()).map(|position| self.variable(id).value(position)).collect()
    }

    pub(crate) fn bounds(&self, sum: &Linear) -> (i128, i128) {
        sum.terms.iter().fold((sum.constant, sum.constant), |(low, high), &(atom, factor)| {
            let extreme = factor * self.span(atom);
            (low + extreme.min(0), high + extreme.max(0))
        })
    }

    /// A literal that equals `factor * atom <= bound`.
    pub(super) fn at_most(&mut self, (atom, factor): (Atom, i128), bound: i128) -> Outcome<Lit> {
        if factor < 0 {
            return Ok(-self.at_most((atom, -factor), -bound - 1)?);
        }
        let bound = if factor == 1 { bound } else { bound.div_euclid(factor) };
        Ok(match atom {
            _ if bound < 0 => FALSE,
            _ if bound >= self.span(atom) => TRUE,
            Atom::Boolean(variable) => -variable,
            Atom::Integer(id) if !self.is_wide(atom) => self.order(id)? + self.variable(id).position(bound),
            Atom::Integer(_) => self.bits(atom).and_then(|bits| self.bits_at_most(&bits, bound))?,
        })
    }

    /// A literal that equals `factor * atom == value`.
    pub(super) fn equals(&mut self, (atom, factor): (Atom, i128), value: i128) -> Outcome<Lit> {
        let (value, remainder) = if factor == 1 { (value, 0) } else { (value / factor, value % factor) };
        Ok(match atom {
            _ if remainder != 0 || !(0..=self.span(atom)).contains(&value) => FALSE,
            Atom::Boolean(variable) => variable * (2 * value as Lit - 1),
            Atom::Integer(id) if !self.is_wide(atom) => {
                let position = self.variable(id).position(value);
                if self.variable(id).value(position) == value { self.direct(id)? + position } else { FALSE }
            }
            Atom::Integer(_) => self.bits(atom).and_then(|bits| self.and(spelling(&bits, value)))?,
        })
    }

    fn order(&mut self, id: u32) -> Outcome<Lit> {
        if let Some(first) = self.variable(id).order {
            return Ok(first);
        }
        let count = self.variable(id).size() - 1;
        let first = self.fresh_block(count as u64)?;
        (first..first + count - 1).try_for_each(|at_most| self.define(&[-at_most, at_most + 1]))?;
        self.integers.variables[id as usize].order = Some(first);
        match *self.variable(id) {
            Variable { direct: Some(direct), .. } => self.tie_to_order(direct, first, count)?,
            Variable { binary: Some(_), .. } => drop(self.direct(id)?),
            _ => {}
        }
        Ok(first)
    }

    fn direct(&mut self, id: u32) -> Outcome<Lit> {
        if let Some(first) = self.variable(id).direct {
            return Ok(first);
        }
        let size = self.variable(id).size();
        let first = self.fresh_block(size as u64)?;
        self.integers.variables[id as usize].direct = Some(first);
        match self.variable(id).order {
            Some(order) => self.tie_to_order(first, order, size - 1)?,
            None => self.count(&[], &Vec::from_iter(first..first + size), Count::between(1, 1))?,
        }
        if self.variable(id).binary.is_some() {
            self.tie_to_bits(id, first)?;
        }
        Ok(first)
    }

    /// The atom's bits, lowest first.
    pub(super) fn bits(&mut self, atom: Atom) -> Outcome<Vec<Lit>> {
        let id = match atom {
            Atom::Boolean(variable) => return Ok(vec![variable]),
            Atom::Integer(id) => id,
        };
        let width = self.variable(id).width();
        if let Some(first) = self.variable(id).binary {
            return Ok((first..first + width).collect());
        }
        let first = self.fresh_block(width as u64)?;
        let bits: Vec<_> = (first..first + width).collect();
        self.integers.variables[id as usize].binary = Some(first);
        match *self.variable(id) {
            Variable { direct: Some(direct), .. } => self.tie_to_bits(id, direct)?,
            Variable { order: Some(_), .. } | Variable { domain: Domain::Values(_), .. } => drop(self.direct(id)?),
            _ => self.limit_bits(&[], &bits, self.span(atom))?,
        }
        Ok(bits)
    }

    fn tie_to_order(&mut self, direct: Lit, order: Lit, last: Lit) -> Outcome {
        for position in 0..=last {
            let at_most = if position < last { order + position } else { TRUE };
            let below = if position > 0 { order + position - 1 } else { FALSE };
            let equal = direct + position;
            self.define(&[-equal, at_most])?;
            self.define(&[-equal, -below])?;
            self.define(&[equal, -at_most, below])?;
        }
        Ok(())
    }

    fn tie_to_bits(&mut self, id: u32, direct: Lit) -> Outcome {
        let bits = self.bits(Atom::Integer(id))?;
        for position in 0..self.variable(id).size() {
            let value = self.variable(id).value(position);
            spelling(&bits, value).try_for_each(|bit| self.define(&[-(direct + position), bit]))?;
        }
        Ok(())
    }

    /// Gives each atom of `sum` that nothing has used a representation, so that a solution has a value for it.
    pub(crate) fn represent(&mut self, sum: &Linear) -> Outcome {
        for &(atom, _) in &sum.terms {
            if self.representations(atom).next().is_none() {
                self.bits(atom)?;
            }
        }
        Ok(())
    }

    /// The name and the variables of each representation that the atom has.
    pub(crate) fn representations(
        &self,
        atom: Atom,
    ) -> impl Iterator<Item = (&'static str, std::ops::Range<Lit>)> + use<> {
        let blocks = match atom {
            Atom::Boolean(variable) => [None, None, Some(("binary", variable..variable + 1))],
            Atom::Integer(id) => {
                let variable = self.variable(id);
                [
                    variable.direct.map(|first| ("direct", first..first + variable.size())),
                    variable.order.map(|first| ("order", first..first + variable.size() - 1)),
                    variable.binary.map(|first| ("binary", first..first + variable.width())),
                ]
            }
        };
        blocks.into_iter().flatten()
    }

    /// What each Boolean variable of the integer `name` means.
    pub(crate) fn meanings(&self, name: &str, integer: &Linear) -> Vec<(Lit, String)> {
        let Some(&(atom, factor)) = integer.terms.first() else { return Vec::new() };
        let mut meanings = Vec::new();
        for (kind, block) in self.representations(atom) {
            meanings.extend(block.zip(0..).map(|(variable, position)| {
                let meaning = match (atom, kind) {
                    (Atom::Boolean(_), _) => format!("{name} == {}", integer.constant + factor),
                    (_, "binary") => format!("bit {position} of {name} - {}", integer.constant),
                    (Atom::Integer(id), _) => {
                        let relation = if kind == "order" { "<=" } else { "==" };
                        format!("{name} {relation} {}", integer.constant + self.variable(id).value(position))
                    }
                };
                (variable, meaning)
            }));
        }
        meanings
    }

    /// The value of a sum that is represented.
    pub(crate) fn evaluate(&self, sum: &Linear, valuation: &Valuation) -> i128 {
        let value = |atom: Atom| match (atom, self.representations(atom).next()) {
            (Atom::Integer(id), Some(("direct" | "order", block))) => {
                let before = block.take_while(|&variable| !valuation.holds(variable)).count();
                self.variable(id).value(before as Lit)
            }
            (_, Some((_, bits))) => bits.rev().fold(0, |value, bit| 2 * value + i128::from(valuation.holds(bit))),
            (_, None) => unreachable!("grounding ends by representing what is read back"),
        };
        sum.constant + sum.terms.iter().map(|&(atom, factor)| factor * value(atom)).sum::<i128>()
    }

    /// Literals, one of which is true wherever the atom differs from its value in `valuation`.
    pub(crate) fn differences(&self, atom: Atom, valuation: &Valuation) -> Vec<Lit> {
        let Some((kind, block)) = self.representations(atom).next() else { return Vec::new() };
        let telling = block.filter(|&variable| kind != "direct" || valuation.holds(variable));
        telling.map(|variable| valuation.opposite(variable)).collect()
    }
}

/// The literals that are all true where `bits` hold `value`.
pub(super) fn spelling(bits: &[Lit], value: i128) -> impl Iterator<Item = Lit> {
    bits.iter().enumerate().map(move |(at, &bit)| if value >> at & 1 == 1 { bit } else { -bit })
}
