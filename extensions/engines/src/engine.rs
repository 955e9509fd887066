//! What an engine is asked, and what it can answer.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use radicand_icons::{ConvertError, Scope};
use radicand_model::{Expr, Registry};

use crate::{Settings, pool};

/// How long an engine waits before it looks again whether its job is still wanted.
pub(crate) const PATIENCE: Duration = Duration::from_millis(20);

/// An algebra system. It remembers nothing from one job to the next.
///
/// ```
/// use radicand_engines::{Answer, Engine, EngineKind, Error, Job};
/// use radicand_model::{Expr, Registry};
///
/// struct Oracle;
/// impl Engine for Oracle {
///     fn evaluate(&mut self, job: &Job) -> Result<Answer, Error> {
///         job.check()?;
///         Ok(Answer::new(Expr::symbol('7')))
///     }
/// }
///
/// let mut registry = Registry::default();
/// radicand_engines::register(&mut registry);
/// registry.add("oracle", EngineKind::new(|_settings| Ok(Box::new(Oracle))));
/// let answer = radicand_engines::compute("oracle", "factor", &Expr::symbol('x'), None, &registry)?;
/// assert_eq!(answer.expr, Expr::symbol('7'));
/// # Ok::<(), Error>(())
/// ```
pub trait Engine: Send {
    /// The value of [`Job::expr`]. While it waits, an engine calls [`Job::check`] often.
    fn evaluate(&mut self, job: &Job) -> Result<Answer, Error>;
}

type Opener = dyn Fn(&Settings) -> Result<Box<dyn Engine>, Error> + Send + Sync;

/// The registry's entry for an engine, under the name that `--engine` and the settings use.
pub struct EngineKind(pub(crate) Box<Opener>);

impl EngineKind {
    /// An entry that makes its engines with `open`, which should be quick and start nothing yet.
    pub fn new(
        open: impl Fn(&Settings) -> Result<Box<dyn Engine>, Error> + Send + Sync + 'static,
    ) -> EngineKind {
        EngineKind(Box::new(open))
    }
}

/// One request to an engine.
#[derive(Clone)]
#[non_exhaustive]
pub struct Job {
    /// What to evaluate. A task is a call in it, such as `factor(x^2-1)` or `solve(x^2=1, x)`.
    pub expr: Expr,
    /// The choices made in answer to each [`Error::Question`] so far, in order.
    pub answers: Vec<String>,
    /// The syntaxes and kinds that are known.
    pub scope: Scope,
    /// Set when the result is no longer wanted.
    pub cancelled: Arc<AtomicBool>,
    /// How long the job may take, counted from its making.
    pub time_limit: Duration,
    started: Instant,
}

impl Job {
    /// A job with the time limit of the registry's [`Settings`].
    pub fn new(expr: Expr, registry: &Registry) -> Job {
        Job {
            expr,
            answers: Vec::new(),
            scope: Scope::new(registry),
            cancelled: Arc::default(),
            time_limit: Duration::from_secs(pool::settings(registry).time_limit),
            started: Instant::now(),
        }
    }

    /// An error if the job is cancelled or out of time.
    pub fn check(&self) -> Result<(), Error> {
        if self.cancelled.load(Ordering::Relaxed) {
            Err(Error::Cancelled)
        } else if self.started.elapsed() > self.time_limit {
            Err(Error::TimedOut(self.time_limit))
        } else {
            Ok(())
        }
    }

    pub(crate) fn with_expr(&self, expr: Expr) -> Job {
        Job { expr, ..self.clone() }
    }
}

/// What an engine found.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Answer {
    /// The result. Solutions are a statement, such as `x = 1 or x = 2`, `true` or `false`.
    pub expr: Expr,
    /// The values of the unknown, where [`compute`](crate::compute) solved for one.
    pub solutions: Option<Vec<Expr>>,
    /// What the user should know, such as an assumption that was made.
    pub warnings: Vec<String>,
}

impl Answer {
    /// An answer with no remarks.
    pub fn new(expr: Expr) -> Answer {
        Answer { expr, solutions: None, warnings: Vec::new() }
    }
}

/// Why an engine gave no answer.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The engine is not known, not installed or not reachable.
    #[error("{0}")]
    Unavailable(String),
    /// The engine refused the job or failed at it.
    #[error("{0}")]
    Failed(String),
    /// The engine needs a choice. Run the job again with it added to [`Job::answers`].
    #[error("the engine needs an answer ({}) to its question: {text}", choices.join(", "))]
    Question {
        /// The question.
        text: String,
        /// The possible answers.
        choices: Vec<String>,
    },
    /// The time limit passed.
    #[error("the engine gave no answer within {} s", .0.as_secs_f64())]
    TimedOut(Duration),
    /// The job was cancelled.
    #[error("the computation was stopped")]
    Cancelled,
}

impl From<ConvertError> for Error {
    fn from(error: ConvertError) -> Error {
        Error::Failed(error.message)
    }
}
