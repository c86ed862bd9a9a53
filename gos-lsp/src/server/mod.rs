//! The protocol, and all contact with the outside world.
//!
//! Handlers run concurrently, so each changes the state before its first `.await`. Everything slow runs on a worker
//! thread, on a [`revision::Revision`] that no later edit changes.

mod actions;
mod background;
mod capabilities;
mod commands;
mod diagnostics;
mod document;
mod files;
mod formatting;
mod handlers;
mod locator;
mod navigation;
mod positions;
mod progress;
mod requests;
mod results;
mod revision;
mod scratch;
mod settings;
mod skeleton;
mod solving;
mod state;
mod structure;
mod threads;
mod transport;
mod typing;
mod workspace;

pub use transport::serve;
