//! The flat problem to clauses.
//!
//! Each layer uses only those before it: [`cnf`] has the clauses and the encodings over literals, [`integers`] holds
//! ints in Booleans, [`comparison`] and then [`arithmetic`] and [`globals`] encode constraints on those, and
//! [`translation`] ties all that to the variables of a flat problem.

mod arithmetic;
mod choice;
mod cnf;
mod comparison;
mod diagram;
mod globals;
mod integers;
mod replay;
mod totalizer;
mod translation;
mod weighted;

pub(crate) use choice::Thrift;
pub(crate) use cnf::{Cnf, Counter, Sink, Valuation};
pub(crate) use comparison::{literal, require};
pub(crate) use integers::{Encoder, Sum};
pub(crate) use replay::{Comment, Replay, SoftClause};
pub(crate) use translation::Translation;
pub(crate) use weighted::steps;
