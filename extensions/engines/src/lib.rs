//! Outside algebra systems, local and remote.
//!
//! An [`Engine`] turns one expression into another. Maxima, a server that speaks SCSCP and the
//! built-in algebra are engines, and [`EngineKind`] adds more. A [`Session`] gives any of them
//! variables, and a [`Server`] offers sessions to the network.
//!
//! Registering starts no program and opens no connection: an engine starts on its first request.
//! An engine is given trees, never a user's text.

mod builtin;
mod commands;
mod engine;
mod maxima;
mod ode;
mod pool;
mod scscp;
mod session;
mod tasks;

pub use engine::{Answer, Engine, EngineKind, Error, Job};
pub use pool::{Settings, compute, configure};
use radicand_model::Registry;
pub use scscp::{PORT, Server};
pub use session::Session;

/// Adds the engines and their commands to `registry`, with the default [`Settings`].
pub fn register(registry: &mut Registry) {
    registry.add("builtin", EngineKind::new(|_| Ok(Box::new(builtin::Builtin))));
    registry
        .add("maxima", EngineKind::new(|settings| Ok(Box::new(maxima::Maxima::find(settings)?))));
    configure(registry, &Settings::default());
}

#[cfg(test)]
fn test_registry() -> Registry {
    let mut registry = Registry::default();
    radicand_converters::register(&mut registry);
    register(&mut registry);
    registry
}

#[cfg(test)]
fn test_job(source: &str, registry: &Registry) -> Job {
    Job::new(radicand_icons::Scope::new(registry).read("text", source).unwrap().expr, registry)
}
