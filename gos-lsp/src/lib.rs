//! The language server.

mod server;

pub use gos_disk::Disk;
pub use server::serve;
use {gos_disk as disk, gos_ide as ide};
