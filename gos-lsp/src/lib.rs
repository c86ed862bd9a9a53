//! The language server, and the file access that it shares with the command line.

mod disk;
mod ide;
mod server;

pub use disk::Disk;
pub use server::serve;
