//! SCSCP 1.3, the standard protocol for calling an algebra system with OpenMath.

mod client;
mod message;
mod procedures;
mod server;
#[cfg(test)]
mod tests;
mod wire;

pub(crate) use client::Client;
pub use server::Server;

/// The port that is assigned to SCSCP.
pub const PORT: u16 = 26133;

pub(crate) const SCHEME: &str = "scscp://";

/// The versions that are spoken, the best first.
const VERSIONS: [&str; 4] = ["1.3", "1.2", "1.1", "1.0"];

/// The dictionary of a server's own procedures.
const TRANSIENT: &str = "scscp_transient_1";
