//! JSON-RPC over a pair of streams. No message from the client, however broken, ends the session.

mod client;
mod framing;
mod message;
mod repair;
mod spellings;

pub(crate) use client::{Client, connect};
pub(crate) use framing::read;
pub(crate) use message::{Error, Message, Result};
