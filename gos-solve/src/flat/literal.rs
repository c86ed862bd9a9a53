//! Variables and literals by number.

/// Booleans and integers are numbered together, from 1.
pub(crate) type Var = u32;

/// A Boolean variable or its negation as in DIMACS, or one of the two constants.
pub(crate) type Lit = i32;
pub(crate) const TRUE: Lit = i32::MAX;
pub(crate) const FALSE: Lit = -TRUE;

pub(crate) fn constant(value: bool) -> Lit {
    if value { TRUE } else { FALSE }
}

/// The clauses of a list in which each ends with 0.
pub(crate) fn clauses(literals: &[Lit]) -> impl Iterator<Item = &[Lit]> {
    literals.split_inclusive(|&literal| literal == 0).map(|clause| &clause[..clause.len() - 1])
}
