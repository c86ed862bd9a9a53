//! The algebra of sets.

use gos_sema::SetOperation;
use gos_sema::model::Expr;

use crate::Writer;
use crate::math::{Level, Math, enclose};

impl Writer<'_> {
    pub(crate) fn set_operation(&mut self, operation: SetOperation, operands: &[Expr]) -> Math {
        let [left, right] = operands else {
            return match operation {
                SetOperation::Size => Level::Atom.of(enclose(r"\lvert ", &self.expr(&operands[0]).text, r"\rvert ")),
                _ => Level::Atom.of(self.set(&operands[0])),
            };
        };
        let (left, right) = (self.expr(left), self.expr(right));
        let symbol = match operation {
            SetOperation::Contains => return self.relation(left, r"\in", right),
            SetOperation::Equal => return self.relation(left, "=", right),
            SetOperation::Unequal => return self.relation(left, r"\ne", right),
            SetOperation::Subset => return self.relation(left, r"\subseteq", right),
            SetOperation::Union => r"\cup",
            SetOperation::Intersect => r"\cap",
            _ => r"\setminus",
        };
        // Readers disagree on which of these binds tighter, so none does.
        Level::Sum.of(left.at(Level::Atom) + &self.infix(symbol) + &right.at(Level::Atom))
    }
}
