//! The built-in algebra as an engine.

use std::sync::atomic::Ordering;
use std::sync::mpsc::{self, RecvTimeoutError};

use radicand_algebra::{Algebra, Task};
use radicand_model::{Expr, Kind, Meaning};

use crate::engine::PATIENCE;
use crate::{Answer, Engine, Error, Job, tasks};

pub(crate) struct Builtin;

impl Engine for Builtin {
    fn evaluate(&mut self, job: &Job) -> Result<Answer, Error> {
        let algebra = Algebra::new(&job.scope.registry);
        let (working, finished) = mpsc::channel::<()>();
        let cancel = algebra.cancel.clone();
        std::thread::scope(|threads| {
            threads.spawn(move || {
                while finished.recv_timeout(PATIENCE) == Err(RecvTimeoutError::Timeout) {
                    cancel.fetch_or(job.check().is_err(), Ordering::Relaxed);
                }
            });
            let _working = working;
            answer(&algebra, job).map_err(|error| job.check().err().unwrap_or(error))
        })
    }
}

fn task_name(expr: &Expr) -> Option<&str> {
    let Kind::Named(name) = expr.kind() else { return None };
    tasks::find(name).ok().map(|task| task.name)
}

fn answer(algebra: &Algebra, job: &Job) -> Result<Answer, Error> {
    let mut answer = Answer::new(Expr::hole());
    let whole = match task_name(&job.expr) {
        Some(_) => job.expr.clone(),
        None => tasks::call("evaluate", vec![job.expr.clone()]),
    };
    let expr = tasks::rewrite(&whole, &mut |part| {
        let Some(name) = task_name(part) else { return Ok(None) };
        let unable = |what: &str| Error::Failed(format!("{what}; try `--engine maxima`"));
        let task: Task =
            name.parse().map_err(|_| unable(&format!("the built-in algebra has no `{name}`")))?;
        let mut algebra = algebra.clone();
        match part.children().get(1).map(Expr::meaning) {
            Some(Meaning::Number(digits)) if task == Task::Approximate => {
                let invalid = |_| Error::Failed(format!("`{digits}` is not a number of digits"));
                algebra.options.digits = digits.parse().map_err(invalid)?;
            }
            Some(Meaning::Variable(name)) if part.children().len() == 2 => {
                algebra.options.variable = Some(name);
            }
            _ => {}
        }
        let outcome = algebra.run(task, part.child(0)).map_err(|error| match error {
            radicand_algebra::Error::Unsupported(what) => unable(&what),
            error => Error::Failed(error.to_string()),
        })?;
        for condition in &outcome.conditions {
            answer.warnings.push(format!("for {}", job.scope.write("text", condition)?.text));
        }
        answer.solutions = outcome.solutions;
        Ok(Some(outcome.result))
    })?;
    Ok(Answer { expr, ..answer })
}
