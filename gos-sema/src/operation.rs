//! The expressions that [`ExprKind`] has no variant for. It is unstable.

use crate::model::{Expr, ExprKind, Operator, Relation};
use crate::{EnumId, Fault, SymbolId};

/// Its operands are those of an [`ExprKind::Concat`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Operation {
    /// A call of one of [`Model::functions`](crate::model::Model::functions).
    Function(u32),
    /// A call of a predicate in a formula: a literal that is true only where the call holds.
    Predicate(u32),
    /// The second operand, in which the name has the value of the first. In `output`, the first stands alone, and the
    /// name lasts.
    Let(SymbolId),
    /// `value in list`
    Membership,
    Power,
    Modulo,
    /// The position of the member that a text names.
    Position(EnumId),
    /// Of the literals, and the bound unless that is 1.
    Cardinality(Relation),
    /// Of the weights, the literals and the bound.
    PseudoBoolean,
    AllDifferent,
    /// True, or else an error with the text.
    Assert,
    /// `[]` as a size.
    OpenSize,
}

impl Expr {
    #[doc(hidden)]
    pub fn as_operation(&self) -> Option<(Operation, &[Expr])> {
        match &self.kind {
            ExprKind::Concat(operands) => Some((self.operation?, operands)),
            _ => None,
        }
    }
}

/// `pow` of known ints.
#[doc(hidden)]
pub fn power(base: i64, exponent: i64) -> Result<i64, Fault> {
    // Past 63, only the parity matters to a base that does not overflow.
    let small = u32::try_from(exponent.min(64 + exponent % 2)).map_err(|_| Fault::NegativeExponent(exponent))?;
    base.checked_pow(small).ok_or(Fault::Overflow)
}

/// `mod` of known ints.
#[doc(hidden)]
pub fn modulo(dividend: i64, divisor: i64) -> Result<i64, Fault> {
    let remainder = Operator::Remainder.apply(dividend, divisor)?;
    Ok(if remainder.signum() == -divisor.signum() { remainder + divisor } else { remainder })
}
