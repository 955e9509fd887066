//! A desktop editor for notes with live formulas: its command line and its window.
//!
//! This is the only crate that knows a toolkit or the system clipboard, and the only one that
//! names the extensions. A program with an extension of its own needs no more than this:
//!
//! ```no_run
//! fn main() -> std::process::ExitCode {
//!     let mut registry = radicand::registry();
//!     registry.add("answer", 42_u8);
//!     radicand::run(registry)
//! }
//! ```

mod cli;
#[cfg_attr(not(feature = "window"), allow(dead_code, unused_imports))]
mod folder;
mod folders;
mod panics;
mod parallel;
mod settings;
#[cfg(feature = "window")]
mod shell;
#[cfg(feature = "window")]
mod window;

use std::process::ExitCode;

pub use radicand_model::Registry;

/// The stack of a thread that may meet the most deeply nested input.
const STACK_SIZE: usize = 8 << 20;

/// Everything that the stock program knows: its syntaxes, file formats, commands and extensions.
pub fn registry() -> Registry {
    let mut registry = Registry::default();
    radicand_converters::register(&mut registry);
    radicand_braille::register(&mut registry);
    radicand_icons::editor::register(&mut registry);
    // The repair of a slip comes before the rewrites in their list.
    radicand_proof::register(&mut registry);
    radicand_algebra::register(&mut registry);
    radicand_live::register(&mut registry);
    radicand_units::register(&mut registry);
    registry.add("units", radicand_converters::algebraic::InBaseUnits(in_base_units));
    radicand_plot::register(&mut registry);
    radicand_engines::register(&mut registry);
    radicand_bessel::register(&mut registry);
    radicand_declared::register(&mut registry);
    registry
}

fn in_base_units(
    expr: &radicand_model::Expr,
    scope: &radicand_icons::Scope,
) -> Option<(f64, String)> {
    let quantity = radicand_units::si_value(expr, &radicand_algebra::Algebra::in_scope(scope))?;
    let factor = |&(unit, power): &(&str, f64)| {
        if power == 1.0 { unit.into() } else { format!("{unit}^{power}") }
    };
    Some((quantity.value, quantity.dimension.iter().map(factor).collect::<Vec<_>>().join(" ")))
}

/// Does what the process's arguments ask, with the contents of `registry`.
///
/// The code is 0 on success, 1 on bad input and 2 on bad usage.
pub fn run(registry: Registry) -> ExitCode {
    if !cfg!(windows) {
        return cli::run(registry);
    }
    // The limits on nesting count on the main thread's usual stack, and Windows gives it less.
    let work = std::thread::Builder::new().stack_size(STACK_SIZE).spawn(|| cli::run(registry));
    work.ok().and_then(|work| work.join().ok()).unwrap_or(ExitCode::FAILURE)
}

/// An error with all its causes, without the system's number for the last.
fn cause(error: impl std::fmt::Display) -> String {
    let mut text = format!("{error:#}");
    if let Some(start) = text.rfind(" (os error ").filter(|_| text.ends_with(')')) {
        text.truncate(start);
    }
    text
}
