//! Grammar rules in the checked model. It is unstable.

use crate::model::{Expr, Statement};
use crate::{Span, SymbolId};

#[derive(Clone, Debug, Default)]
pub struct Rule {
    pub alternatives: Vec<Alternative>,
    /// The fewest and the most symbols that it derives, whatever its blocks say. Nothing if it derives no word.
    pub lengths: Option<Lengths>,
}

#[derive(Clone, Debug)]
pub struct Alternative {
    pub span: Span,
    pub parts: Vec<RulePart>,
}

#[derive(Clone, Debug)]
pub enum RulePart {
    /// `[a, b]` is two of these, and `[]` none.
    Symbol(Argument),
    /// `rule` is a position among the model's predicates.
    Use {
        rule: u32,
        arguments: Vec<Argument>,
        span: Span,
    },
    Block(Vec<Statement>),
}

#[derive(Clone, Debug)]
pub enum Argument {
    Value(Expr),
    /// `let name`
    Name(SymbolId),
}

/// Both ends are included. [`usize::MAX`] is no limit.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Lengths {
    pub least: usize,
    pub most: usize,
}

impl Lengths {
    pub const EMPTY: Self = Self { least: 0, most: 0 };
    pub const ONE: Self = Self { least: 1, most: 1 };

    /// Of one after the other.
    pub fn plus(self, other: Self) -> Self {
        Self { least: self.least.saturating_add(other.least), most: self.most.saturating_add(other.most) }
    }

    pub fn contains(self, length: usize) -> bool {
        (self.least..=self.most).contains(&length)
    }
}

impl Rule {
    pub fn blocks(&self) -> impl Iterator<Item = &Vec<Statement>> {
        let parts = self.alternatives.iter().flat_map(|alternative| &alternative.parts);
        parts.filter_map(|part| if let RulePart::Block(statements) = part { Some(statements) } else { None })
    }
}

/// How a `phrase` derived its word in one solution.
#[derive(Clone, Debug)]
pub struct Derivation {
    pub word: Vec<i64>,
    /// Those of the word's variables, if all are of the viewpoint.
    pub cells: Option<Vec<i64>>,
    /// Each after its parent, and after the children of that which are to its left.
    pub nodes: Vec<DerivationNode>,
}

#[derive(Clone, Debug)]
pub struct DerivationNode {
    pub parent: Option<usize>,
    /// Nothing for a symbol of the word.
    pub rule: Option<u32>,
    pub attributes: Vec<i64>,
    /// Positions in the word.
    pub covers: std::ops::Range<usize>,
}
