//! `radicand repl`.

use std::io::{self, IsTerminal};
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use anyhow::{Context, Result, bail, ensure};
use radicand_converters::algebraic::openmath::Object;
use radicand_converters::notes::write_atomically;
use radicand_engines::{Answer, Error, Job, Session};
use radicand_icons::Scope;
use radicand_model::{Expr, Registry};
use rustyline::DefaultEditor;
use rustyline::error::ReadlineError;

use super::formula;

const MAX_FILE_BYTES: u64 = 64 << 20;

const HELP: &str = "\
Type an expression, such as  sum(k^2, k, 1, 10)  or  factor(x^2-1).
Each result gets a label, d1, d2 and so on, for use in later input.

  y := 9x^2-1          give a variable a value
  f(x) := x^2+1        define a function
  forget y             make it an unknown again
  save FILE [EXPR]     write EXPR, or the last result, as OpenMath (binary if FILE ends in .omb)
  load FILE            read an OpenMath file as the next result
  help, quit

  simplify(f)   expand(f)   factor(f)   together(f)   apart(f, x)   collect(f, x)
  solve(equation, x)        solve([equation, ...])    ode(y' = y, y(0) = 1)
  diff(f, x)    integrate(f, x)         integrate(f, x, a, b)       limit(f, x, a)
  sum(f, k, a, b)           series(f, x, a, order)    approximate(f, digits)

Ctrl+C stops a computation, and Ctrl+D quits.";

#[derive(clap::Args)]
pub(super) struct Arguments {
    /// builtin, maxima or scscp://HOST:PORT
    #[arg(long, default_value = "builtin")]
    engine: String,
}

struct Repl {
    session: Session,
    scope: Scope,
    /// None where the input is a script, and so has nobody to answer a question.
    terminal: Option<DefaultEditor>,
    interrupted: Arc<AtomicBool>,
}

pub(super) fn run(arguments: Arguments, registry: &Registry) -> Result<()> {
    let mut repl = Repl {
        session: Session::new(&arguments.engine, registry)?,
        scope: Scope::new(registry),
        terminal: io::stdin().is_terminal().then(DefaultEditor::new).transpose()?,
        interrupted: Arc::default(),
    };
    let history = history_file();
    if let Some(terminal) = &mut repl.terminal {
        signal_hook::flag::register(signal_hook::consts::SIGINT, repl.interrupted.clone())?;
        history.iter().for_each(|file| drop(terminal.load_history(file)));
        eprintln!("Radicand with the engine {}. Type help for help.", arguments.engine);
    }
    let mut failures = 0;
    while let Some(line) = repl.line("> ")? {
        if let Some(terminal) = &mut repl.terminal {
            terminal.add_history_entry(&line)?;
            history.iter().for_each(|file| drop(terminal.append_history(file)));
        }
        let line = line.trim_start_matches('\u{feff}').trim().trim_end_matches(';');
        if matches!(line, "quit" | "exit") {
            break;
        }
        match repl.obey(line) {
            Ok(Some(reply)) => super::print(&reply)?,
            Ok(None) => {}
            Err(error) => {
                eprintln!("radicand: {error:#}");
                failures += 1;
            }
        }
    }
    ensure!(failures == 0 || repl.terminal.is_some(), "{failures} of the lines failed");
    Ok(())
}

fn history_file() -> Option<PathBuf> {
    Some(crate::folders::state()?.join("repl-history")).filter(|file| {
        io::stdin().is_terminal()
            && file.parent().is_some_and(|folder| std::fs::create_dir_all(folder).is_ok())
    })
}

/// The first word of `text`, which may be in quotes, and the rest.
fn first_word(text: &str) -> (&str, &str) {
    let quoted = text.strip_prefix('"').and_then(|rest| rest.split_once('"'));
    let (word, rest) =
        quoted.or_else(|| text.split_once(char::is_whitespace)).unwrap_or((text, ""));
    (word, rest.trim())
}

impl Repl {
    fn line(&mut self, prompt: &str) -> Result<Option<String>> {
        let Some(terminal) = &mut self.terminal else {
            return io::stdin().lines().next().transpose().context("cannot read standard input");
        };
        match terminal.readline(prompt) {
            Err(ReadlineError::Eof) => Ok(None),
            Err(ReadlineError::Interrupted) => Ok(Some(String::new())),
            line => Ok(Some(line?)),
        }
    }

    fn obey(&mut self, line: &str) -> Result<Option<String>> {
        let result = match first_word(line) {
            _ if line.is_empty() || line.starts_with('#') => return Ok(None),
            ("help" | "?", _) => return Ok(Some(HELP.into())),
            (command @ ("save" | "load" | "forget"), "") => {
                bail!("`{command}` needs more; see help")
            }
            ("save", rest) => return self.save(rest).map(|()| None),
            ("load", rest) => self.load(Path::new(rest.trim_matches('"')))?,
            ("forget", name) => {
                let expr = self.read(name)?;
                ensure!(self.session.forget(&expr), "`{name}` has no value");
                return Ok(None);
            }
            _ => {
                let expr = self.read(line)?;
                let answer = self.evaluate(expr)?;
                super::warn(&answer.warnings);
                answer.expr
            }
        };
        let text = self.scope.write("text", &result)?.text;
        Ok(Some(format!("d{}: {text}", self.session.last_label())))
    }

    fn read(&mut self, source: &str) -> Result<Expr> {
        let syntax = if source.contains('\\') { "latex" } else { "text" };
        let mut warnings = Vec::new();
        let expr = formula::read(source, Some(syntax), &mut self.scope, &mut warnings)?;
        super::warn(&warnings);
        Ok(expr)
    }

    fn evaluate(&mut self, expr: Expr) -> Result<Answer> {
        let mut answers = Vec::new();
        loop {
            self.interrupted.store(false, Ordering::Relaxed);
            let mut job = Job::new(expr.clone(), &self.scope.registry);
            job.answers = answers.clone();
            job.cancelled = self.interrupted.clone();
            match self.session.evaluate(&job) {
                Err(Error::Question { text, choices }) if self.terminal.is_some() => {
                    answers.push(self.choose(&text, &choices)?);
                }
                outcome => return Ok(outcome?),
            }
        }
    }

    /// Asks until the reply is the beginning of exactly one choice. An empty reply gives up.
    fn choose(&mut self, question: &str, choices: &[String]) -> Result<String> {
        loop {
            let reply =
                self.line(&format!("{question} [{}] ", choices.join("/")))?.unwrap_or_default();
            let reply = reply.trim().trim_end_matches(';');
            ensure!(!reply.is_empty(), Error::Cancelled);
            if let [choice] =
                choices.iter().filter(|c| c.starts_with(reply)).collect::<Vec<_>>()[..]
            {
                return Ok(choice.clone());
            }
        }
    }

    fn save(&mut self, arguments: &str) -> Result<()> {
        let (file, source) = first_word(arguments);
        let last = format!("d{}", self.session.last_label());
        ensure!(
            !source.is_empty() || self.session.last_label() > 0,
            "there is no result to save yet"
        );
        let expr = self.read(if source.is_empty() { &last } else { source })?;
        let (object, warnings) =
            Object::from_expr(&self.session.resolve(&expr, &self.scope.registry)?, &self.scope)?;
        super::warn(&warnings);
        let bytes = if file.ends_with(".omb") {
            object.to_binary()
        } else {
            (object.to_xml() + "\n").into()
        };
        let is_other = |old: Vec<u8>| !old.is_empty() && Object::from_bytes(&old).is_err();
        ensure!(
            !read_file(file.as_ref()).is_ok_and(is_other),
            "{file} exists and is not an OpenMath file"
        );
        write_atomically(file.as_ref(), &bytes).with_context(|| format!("cannot write {file}"))
    }

    fn load(&mut self, file: &Path) -> Result<Expr> {
        let read = || anyhow::Ok(Object::from_bytes(&read_file(file)?)?.to_expr(&self.scope)?);
        let reading = read().with_context(|| format!("cannot read {}", file.display()))?;
        super::warn(
            &reading.problems.into_iter().map(|problem| problem.message).collect::<Vec<_>>(),
        );
        self.session.label(reading.expr.clone());
        Ok(reading.expr)
    }
}

fn read_file(file: &Path) -> Result<Vec<u8>> {
    let facts = file.metadata()?;
    ensure!(facts.is_file(), "it is not a file");
    ensure!(facts.len() <= MAX_FILE_BYTES, "it is larger than {} MiB", MAX_FILE_BYTES >> 20);
    Ok(std::fs::read(file)?)
}
