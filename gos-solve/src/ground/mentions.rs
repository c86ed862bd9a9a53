//! Noting which variables of the viewpoint the constraints use.
//!
//! A variable counts as soon as its value is read, even by a constraint that then turns out to hold always. An array
//! that is only looped over or passed on does not count.

use fixedbitset::FixedBitSet;
use gos_sema::Base;
use gos_sema::instance::Instance;
use gos_sema::model::{Expr, ExprKind};

use super::machine::Machine;
use super::scalar::Scalar;
use super::values::List;
use super::{Code, Compiler, Purpose};

/// By cell. Both are empty where the purpose has no need of them.
#[derive(Default)]
pub(crate) struct Mentions {
    booleans: FixedBitSet,
    integers: FixedBitSet,
}

impl Mentions {
    pub(super) fn none_of(instance: &Instance) -> Self {
        let booleans = FixedBitSet::with_capacity(instance.booleans as usize + 1);
        Self { booleans, integers: FixedBitSet::with_capacity(instance.integers.len()) }
    }

    pub(crate) fn contains(&self, base: Base, cell: i64) -> bool {
        if base == Base::UnknownInt { &self.integers } else { &self.booleans }.contains(cell as usize)
    }

    pub(crate) fn is_complete(&self) -> bool {
        self.booleans.count_zeroes(1..) == 0 && self.integers.is_full()
    }

    #[inline(always)]
    fn add_boolean(&mut self, variable: u64) {
        if variable < self.booleans.len() as u64 {
            self.booleans.insert(variable as usize);
        }
    }
}

impl Machine {
    #[inline(always)]
    pub(super) fn mention(&mut self, value: i64, base: Base) {
        let mentions = &mut self.extras.mentions;
        match base {
            Base::Formula(_) => mentions.add_boolean(value.unsigned_abs()),
            Base::UnknownInt if (value as usize) < mentions.integers.len() => mentions.integers.insert(value as usize),
            // A literal may have been passed as an int.
            Base::UnknownInt if !mentions.booleans.is_empty() => {
                if let Some(variable) = self.terms[value as usize].only_variable() {
                    mentions.add_boolean(variable.into());
                }
            }
            _ => {}
        }
    }
}

impl Compiler<'_> {
    pub(super) fn notes_mentions(&self) -> bool {
        matches!(self.purpose, Purpose::Measure | Purpose::Only(..))
    }

    pub(super) fn mentioning(&self, expr: &Expr, value: Scalar) -> Scalar {
        let is_variable = matches!(expr.kind, ExprKind::Access(..)) && expr.ty.rank == 0 && expr.ty.is_unknown();
        if !is_variable || !self.notes_mentions() {
            return value;
        }
        let base = expr.ty.base;
        Scalar::new(move |m| value.get(m).inspect(|&value| m.mention(value, base)))
    }

    /// The elements have been converted to `base`.
    pub(super) fn mentioning_all(&self, expr: &Expr, base: Base, list: Code<List>) -> Code<List> {
        let is_written = matches!(expr.kind, ExprKind::List(_) | ExprKind::Comprehension(_));
        if is_written || expr.ty.rank != 1 || !expr.ty.is_unknown() || !self.notes_mentions() {
            return list;
        }
        Box::new(move |m| {
            let list = list(m)?;
            for at in 0..list.length {
                m.mention(m.load(list.first + at * list.stride, list.load), base);
            }
            Ok(list)
        })
    }
}
