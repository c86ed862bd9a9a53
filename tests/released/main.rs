//! What release 0.1.0 (commit 719d90b) promised. Nothing in this folder changes to make a test pass.

mod answers;
mod api;
#[path = "../support/mod.rs"]
mod support;
