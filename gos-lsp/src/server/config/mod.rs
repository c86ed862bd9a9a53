//! What the user can set, and what the client can do.

mod abilities;
mod settings;
mod unit;

pub(crate) use abilities::Abilities;
pub(crate) use settings::{Layers, Settings, seconds, section};
pub(crate) use unit::Unit;
