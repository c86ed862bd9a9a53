//! Types. A formula's shape is part of its type.

/// How a formula is built, which decides how it becomes clauses.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Shape {
    Literal,
    Conjunction,
    Clause,
    Cnf,
}

impl Shape {
    /// Whether a formula of this shape also counts as `wider`.
    pub fn fits(self, wider: Shape) -> bool {
        self == wider || self == Shape::Literal || wider == Shape::Cnf
    }

    /// The narrowest shape that both fit.
    pub(crate) fn join(self, other: Shape) -> Shape {
        [self, other].into_iter().find(|&wider| self.fits(wider) && other.fits(wider)).unwrap_or(Shape::Cnf)
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Literal => "literal",
            Self::Conjunction => "conjunction",
            Self::Clause => "clause",
            Self::Cnf => "CNF",
        }
    }
}

/// The type of a single value.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Base {
    /// Already reported. It fits anywhere, so it causes no further errors.
    Error,
    Int,
    Bool,
    Text,
    Formula(Shape),
    /// An int that the solver decides.
    UnknownInt,
    /// An index into the model's entities.
    Entity(u32),
}

/// A value, or lists of values nested `rank` deep.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Type {
    pub base: Base,
    pub rank: u32,
}

impl Type {
    pub(crate) const ERROR: Self = Self::scalar(Base::Error);
    pub const INT: Self = Self::scalar(Base::Int);
    pub const BOOL: Self = Self::scalar(Base::Bool);
    pub(crate) const TEXT: Self = Self::scalar(Base::Text);
    pub const LITERAL: Self = Self::formula(Shape::Literal);
    pub(crate) const UNKNOWN_INT: Self = Self::scalar(Base::UnknownInt);

    pub(crate) const fn scalar(base: Base) -> Self {
        Self { base, rank: 0 }
    }

    pub(crate) const fn formula(shape: Shape) -> Self {
        Self::scalar(Base::Formula(shape))
    }

    pub fn is_error(self) -> bool {
        self.base == Base::Error
    }

    /// Whether the value depends on the solution.
    pub fn is_unknown(self) -> bool {
        matches!(self.base, Base::Formula(_) | Base::UnknownInt)
    }

    /// Whether a declaration of this type is of a param.
    #[doc(hidden)]
    pub fn is_param(self) -> bool {
        matches!(self.base, Base::Int | Base::Bool | Base::Text)
    }

    /// The type that such a value has once it is known.
    pub(crate) fn known(self) -> Self {
        match self.base {
            Base::Formula(_) => Self { base: Base::Bool, ..self },
            Base::UnknownInt => Self { base: Base::Int, ..self },
            _ => self,
        }
    }

    pub fn list(self) -> Self {
        Self { rank: self.rank + 1, ..self }
    }

    pub fn element(self) -> Option<Self> {
        Some(Self { rank: self.rank.checked_sub(1)?, ..self })
    }

    /// The shape of a single formula. A known bool is a literal.
    pub fn shape(self) -> Option<Shape> {
        match self.base {
            Base::Bool if self.rank == 0 => Some(Shape::Literal),
            Base::Formula(shape) if self.rank == 0 => Some(shape),
            _ => None,
        }
    }

    /// The type that values of both types can share a list under.
    pub(crate) fn join(self, other: Self) -> Option<Self> {
        let base = match (self.base, other.base) {
            _ if self.rank != other.rank => return None,
            (a, b) if a == b => a,
            (Base::Int, Base::UnknownInt) | (Base::UnknownInt, Base::Int) => Base::UnknownInt,
            (a, b) => Base::Formula(Self::scalar(a).shape()?.join(Self::scalar(b).shape()?)),
        };
        Some(Self { base, ..self })
    }
}
