//! The language server.

mod server;

pub use gos_disk::Disk;
#[doc(hidden)]
pub use server::Session;
pub use server::serve;
