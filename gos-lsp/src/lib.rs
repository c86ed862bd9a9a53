//! The language server, and the file access that it shares with the command line.

mod disk;

pub use disk::Disk;
