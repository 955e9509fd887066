//! The settings, and the engines that are kept running between requests.

use std::collections::HashMap;
use std::path::PathBuf;
use std::sync::{Mutex, PoisonError};

use radicand_model::{Expr, Registry};
use serde::{Deserialize, Serialize};

use crate::scscp::{Client, SCHEME};
use crate::{Answer, Engine, EngineKind, Error, Job, commands, tasks};

const ENTRY: &str = "engines";

/// The user's settings for engines.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct Settings {
    /// The engine of the editor's commands: `maxima`, `scscp://HOST:PORT` or a registered name.
    pub name: String,
    /// Maxima's program, if it is not on `PATH`.
    pub maxima: Option<PathBuf>,
    /// How many seconds one request may take.
    pub time_limit: u64,
}

impl Default for Settings {
    fn default() -> Settings {
        Settings { name: "maxima".into(), maxima: None, time_limit: 60 }
    }
}

struct Pool {
    settings: Settings,
    idle: Mutex<HashMap<String, Box<dyn Engine>>>,
}

/// Makes `registry` use these settings.
pub fn configure(registry: &mut Registry, settings: &Settings) {
    registry.add(ENTRY, Pool { settings: settings.clone(), idle: Mutex::default() });
    commands::register(registry, &settings.name);
}

pub(crate) fn settings(registry: &Registry) -> Settings {
    registry.get::<Pool>(ENTRY).map(|pool| pool.settings.clone()).unwrap_or_default()
}

/// A new engine of this name, not yet started.
pub(crate) fn open(name: &str, registry: &Registry) -> Result<Box<dyn Engine>, Error> {
    if let Some(address) = name.strip_prefix(SCHEME) {
        return Ok(Box::new(Client::new(address)?));
    }
    let Some(kind) = registry.get::<EngineKind>(name) else {
        let known: Vec<_> = registry.all::<EngineKind>().map(|(name, _)| name).collect();
        let known = known.join(", ");
        return Err(Error::Unavailable(format!(
            "unknown engine `{name}`; the engines are {known} and {SCHEME}HOST:PORT"
        )));
    };
    kind.0(&settings(registry))
}

/// Gives `job` to the running engine of this name, or to a new one if that is busy.
pub(crate) fn evaluate(name: &str, job: &Job) -> Result<Answer, Error> {
    let registry = &job.scope.registry;
    let idle = || {
        let pool = registry.get::<Pool>(ENTRY)?;
        Some(pool.idle.lock().unwrap_or_else(PoisonError::into_inner))
    };
    let waiting = idle().and_then(|mut idle| idle.remove(name));
    let mut engine = waiting.map_or_else(|| open(name, registry), Ok)?;
    let answer = tasks::evaluate(engine.as_mut(), job);
    if let Some(mut idle) = idle() {
        idle.insert(name.into(), engine);
    }
    answer
}

/// Has the engine of this name do `task`, such as `factor` or `integrate`, to `expr`.
///
/// The engine keeps running for the next call. Without a `variable`, a task that needs one takes
/// `x`, or else the first name in `expr`.
pub fn compute(
    engine: &str,
    task: &str,
    expr: &Expr,
    variable: Option<&Expr>,
    registry: &Registry,
) -> Result<Answer, Error> {
    let task = tasks::find(task)?;
    let arguments = variable.filter(|_| task.takes_variable()).cloned().into_iter().collect();
    let mut answer = evaluate(engine, &Job::new(task.request(expr, arguments), registry))?;
    if task.name == "solve" {
        answer.solutions = answer.solutions.or_else(|| tasks::solutions(&answer.expr));
    }
    Ok(answer)
}
