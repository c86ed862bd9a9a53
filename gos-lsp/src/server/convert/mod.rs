//! Offsets, spans, edits and markup to and from the protocol's types, in the form that the client takes.

mod edits;
mod locator;
mod markup;
mod positions;

pub(crate) use edits::workspace_edit;
pub(crate) use locator::Locator;
pub(crate) use markup::{documentation, markup};
pub(crate) use positions::Positions;
