//! The command line: one module for each subcommand.

mod batch;
mod check;
mod convert;
mod edit;
mod eval;
mod export;
mod formula;
mod generate;
mod plot;
mod progress;
mod quantity;
mod render;
mod repl;
mod search;
mod serve;
mod steps;

use std::io::{self, Write};
use std::path::PathBuf;
use std::process::ExitCode;

use anyhow::Result;
use clap::{Parser, Subcommand};
use radicand_model::Registry;

#[cfg(feature = "window")]
use crate::window::run as open_window;
use crate::{folders, settings};

/// An editor for Markdown notes with live formulas.
///
/// Without a command it opens the notes in a window, where Help > Tour shows what it can do.
///
/// Settings are in ~/.config/radicand, and drafts of unsaved work in ~/.local/state/radicand. The
/// exit code is 0 on success, 1 on bad input and 2 on bad usage.
#[derive(Parser)]
#[command(name = "radicand", version, args_conflicts_with_subcommands = true)]
struct Arguments {
    #[command(subcommand)]
    command: Option<Command>,
    /// The notes, or the folder of notes, to open in the window [default: those that were open last]
    #[arg(value_name = "NOTE|FOLDER")]
    notes: Vec<PathBuf>,
    /// Open a window of its own, even if one is running
    #[arg(long)]
    new_window: bool,
}

#[derive(Subcommand)]
enum Command {
    /// Write a note in another file format
    Export(export::Arguments),
    /// List the formulas and the links that have problems
    Check(check::Arguments),
    /// Find text or a formula in a folder of notes
    Search(search::Arguments),
    /// Write a formula in another syntax
    Convert(convert::Arguments),
    /// Typeset a formula as SVG, PNG or PDF
    Render(render::Arguments),
    /// Simplify, expand, factor, solve, differentiate or integrate
    Eval(eval::Arguments),
    /// Do the same, and show the steps
    Steps(steps::Arguments),
    /// Draw the graphs of formulas
    Plot(plot::Arguments),
    /// Compute line by line in the terminal
    Repl(repl::Arguments),
    /// Serve an algebra engine over SCSCP
    Serve(serve::Arguments),
    /// Answer JSON requests, one a line
    Batch,
    /// Write the manual pages, shell completions or the key reference
    #[command(subcommand)]
    Generate(generate::Arguments),
}

/// A fault in how the program was called, rather than in its input. It gives exit code 2.
#[derive(Debug)]
struct Usage(String);

impl std::fmt::Display for Usage {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        f.write_str(&self.0)
    }
}

impl std::error::Error for Usage {}

pub(crate) fn run(registry: Registry) -> ExitCode {
    let Err(error) = dispatch(Arguments::parse(), registry) else { return ExitCode::SUCCESS };
    // A reader such as `head` that has seen enough is no failure.
    if error.downcast_ref::<io::Error>().is_some_and(|e| e.kind() == io::ErrorKind::BrokenPipe) {
        return ExitCode::SUCCESS;
    }
    eprintln!("radicand: {error:#}");
    ExitCode::from(if error.is::<Usage>() { 2 } else { 1 })
}

fn dispatch(arguments: Arguments, mut registry: Registry) -> Result<()> {
    let Some(command) = arguments.command else {
        return open_window(&arguments.notes, arguments.new_window, registry);
    };
    if !matches!(command, Command::Generate(_)) {
        warn(&settings::configure(folders::settings().as_deref(), &mut registry).1);
    }
    match command {
        Command::Generate(arguments) => generate::run(arguments, registry),
        Command::Export(arguments) => export::run(arguments, &registry),
        Command::Check(arguments) => check::run(arguments, &registry),
        Command::Search(arguments) => search::run(arguments, &registry),
        Command::Convert(arguments) => convert::run(arguments, &registry),
        Command::Render(arguments) => render::run(arguments, &registry),
        Command::Eval(arguments) => eval::run(arguments, &registry),
        Command::Steps(arguments) => steps::run(arguments, &registry),
        Command::Plot(arguments) => plot::run(arguments, &registry),
        Command::Repl(arguments) => repl::run(arguments, &registry),
        Command::Serve(arguments) => serve::run(arguments, &registry),
        Command::Batch => batch::run(&registry),
    }
}

#[cfg(not(feature = "window"))]
fn open_window(_: &[PathBuf], _: bool, _: Registry) -> Result<()> {
    Err(Usage("this build has no window; `radicand --help` lists what it can do".into()).into())
}

/// Prints a result as a line of standard output. Unlike `println!`, it survives a closed pipe.
fn print(result: impl std::fmt::Display) -> Result<()> {
    Ok(writeln!(io::stdout().lock(), "{result}")?)
}

/// Prints warnings on standard error.
fn warn(warnings: &[String]) {
    for warning in warnings {
        eprintln!("radicand: warning: {warning}");
    }
}

/// Warns of the files of a folder that could not be read, each given as `path: cause`.
fn warn_of_passed_over(files: &[String]) {
    warn(&files.iter().map(|file| format!("passed over {file}")).collect::<Vec<_>>());
}
