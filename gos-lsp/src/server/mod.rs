//! The protocol, and all contact with the outside world.
//!
//! | Module | Job |
//! |---|---|
//! | [`main_loop`] | the life of a session, and the requests that are under way |
//! | [`handlers`] | what each message does; its root lists them all |
//! | [`background`] | checking, grounding and solving, and telling the client what came of it |
//! | [`state`] | what the server remembers, and snapshots of it |
//! | [`convert`] | offsets, spans, edits and markup to and from the protocol's types |
//! | [`files`] | open buffers, the disk, and which URI names which file |
//! | [`config`] | the user's settings and the client's abilities |
//! | [`transport`] | bytes to messages and back |
//! | [`threads`] | where slow work runs |
//!
//! A module imports only those below it in the table. One thread takes the messages in order, and a handler changes
//! the state before its first `.await`. Everything slow runs on another thread, on data that no later edit changes.

mod background;
mod config;
mod convert;
mod files;
mod handlers;
mod main_loop;
mod state;
mod threads;
mod transport;

pub use main_loop::{Session, serve};
