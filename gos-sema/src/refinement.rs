//! What the checker knows of a value beyond its [`Type`](crate::Type). It is unstable.

use std::num::NonZeroU16;

/// How many of an array's first dimensions may be over enums.
pub(crate) const MOST_ENUM_AXES: usize = 8;

/// Names one of a model's enums.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct EnumId(NonZeroU16);

impl EnumId {
    pub(crate) fn new(index: usize) -> Option<Self> {
        NonZeroU16::new(u16::try_from(index + 1).ok()?).map(Self)
    }

    pub fn index(self) -> usize {
        usize::from(self.0.get()) - 1
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Refinement {
    /// The ints in it stand for members of this enum.
    pub member: Option<EnumId>,
    /// By dimension: the enum whose members index it.
    pub(crate) axes: [Option<EnumId>; MOST_ENUM_AXES],
    /// It is made of `[]` alone, and so takes whatever type is wanted.
    pub(crate) is_untyped: bool,
    /// Its innermost lists are sets. A known set lists its elements in order, and an unknown one has a literal for each
    /// element that it may have.
    pub is_set: bool,
}

impl Refinement {
    pub(crate) fn of_member(member: Option<EnumId>) -> Self {
        Self { member, ..Self::default() }
    }

    pub fn axis(self, dimension: usize) -> Option<EnumId> {
        self.axes.get(dimension).copied().flatten()
    }

    pub fn element(mut self) -> Self {
        self.axes[0] = None;
        self.axes.rotate_left(1);
        self
    }

    /// That of a list of such values, which `axis` indexes.
    pub(crate) fn list(mut self, axis: Option<EnumId>) -> Self {
        self.axes.rotate_right(1);
        self.axes[0] = axis;
        self
    }

    /// What holds of both. Nothing if they have members of two enums.
    pub(crate) fn join(self, other: Self) -> Option<Self> {
        if self.is_untyped || other.is_untyped {
            return Some(if self.is_untyped { other } else { self });
        }
        let shared = |a: Option<EnumId>, b| a.filter(|_| a == b);
        let axes = std::array::from_fn(|at| shared(self.axes[at], other.axes[at]));
        let are_rivals = self.member.zip(other.member).is_some_and(|(a, b)| a != b);
        let (member, is_set) = (shared(self.member, other.member), self.is_set && other.is_set);
        (!are_rivals).then_some(Self { member, axes, is_untyped: false, is_set })
    }
}
