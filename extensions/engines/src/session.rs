//! An engine with variables and labelled results.

use std::collections::VecDeque;

use radicand_algebra::{Algebra, Definitions, same_name};
use radicand_model::{Expr, Meaning, Registry, group};

use crate::{Answer, Engine, Error, Job, pool, tasks};

/// How many variables a session holds, and how many of its latest results.
const MAX_NAMES: usize = 1000;
/// How many parts its variables may have in all, and likewise its results.
const MAX_KEPT_PARTS: u64 = 2 * tasks::MAX_PARTS;

struct Definition {
    name: Expr,
    parameters: Option<Vec<Expr>>,
    value: Expr,
}

/// One user's work with an engine of their own.
///
/// Values are put in before a job reaches the engine, so they outlast its crash or time-out.
pub struct Session {
    engine: Box<dyn Engine>,
    variables: Vec<Definition>,
    results: VecDeque<Definition>,
    count: usize,
    subscripted_labels: bool,
}

impl Session {
    /// A session with the engine of this name, which starts on the first job.
    ///
    /// Its results are labelled `d₁`, `d₂` and so on, which the text syntax spells `d1`, `d2`.
    pub fn new(engine: &str, registry: &Registry) -> Result<Session, Error> {
        Ok(Session {
            engine: pool::open(engine, registry)?,
            variables: Vec::new(),
            results: VecDeque::new(),
            count: 0,
            subscripted_labels: true,
        })
    }

    /// Labels results with the words `d1`, `d2`, which leaves a note's own `d₁` free.
    pub(crate) fn with_word_labels(self) -> Session {
        Session { subscripted_labels: false, ..self }
    }

    /// Evaluates [`Job::expr`], and labels the result. `y ≔ …` and `f(x) ≔ …` define a name.
    pub fn evaluate(&mut self, job: &Job) -> Result<Answer, Error> {
        let answer = match job.expr.meaning() {
            Meaning::Relation(target, mut links) if is_assignment(&target, links[0].0) => {
                let (_, first) = links.remove(0);
                let value =
                    if links.is_empty() { first } else { Meaning::Relation(first, links).into() };
                self.define(&target, &job.with_expr(value))?
            }
            _ => self.value(job)?,
        };
        self.label(answer.expr.clone());
        Ok(answer)
    }

    /// Gives `expr` the next label, without evaluating it.
    pub fn label(&mut self, value: Expr) {
        self.count += 1;
        let name = match self.subscripted_labels {
            true => {
                let number = Meaning::Number(self.count.to_string()).into();
                group(&[Expr::symbol('d'), Expr::subscript(number)])
            }
            false => tasks::word(&format!("d{}", self.count)),
        };
        self.results.push_back(Definition { name, parameters: None, value });
        while self.results.len() > MAX_NAMES || parts(&self.results) > MAX_KEPT_PARTS {
            self.results.pop_front();
        }
    }

    /// The number in the label of the latest result, or 0 before the first.
    pub fn last_label(&self) -> usize {
        self.count
    }

    /// `expr` with the values of variables and labels put in, and nothing evaluated.
    pub fn resolve(&self, expr: &Expr, registry: &Registry) -> Result<Expr, Error> {
        self.substitute(expr, &[], registry)
    }

    /// Makes `name` an unknown again, and says whether it had a value.
    pub fn forget(&mut self, name: &Expr) -> bool {
        let count = self.variables.len();
        self.variables.retain(|variable| !same_name(&variable.name, name));
        self.variables.len() < count
    }

    fn substitute(&self, expr: &Expr, except: &[Expr], registry: &Registry) -> Result<Expr, Error> {
        let mut definitions = Definitions::capturable();
        for Definition { name, parameters, value } in self.results.iter().chain(&self.variables) {
            match parameters {
                Some(parameters) => definitions.define_function(name, parameters, value),
                None if except.iter().any(|own| same_name(own, name)) => {}
                None => definitions.define(name, value),
            }
        }
        let expr = Algebra::new(registry).substitute(expr, &definitions);
        tasks::checked(expr.map_err(|error| Error::Failed(error.to_string()))?)
    }

    fn value(&mut self, job: &Job) -> Result<Answer, Error> {
        let expr = self.substitute(&job.expr, &tasks::unknowns(&job.expr), &job.scope.registry)?;
        tasks::evaluate(self.engine.as_mut(), &job.with_expr(expr))
    }

    fn define(&mut self, target: &Expr, job: &Job) -> Result<Answer, Error> {
        let is_variable = |name: &Expr| matches!(name.meaning(), Meaning::Variable(_));
        let (name, parameters, answer) = match target.meaning() {
            Meaning::Variable(name) => (name, None, self.value(job)?),
            Meaning::Apply(name, parameters) if parameters.iter().all(is_variable) => {
                let body = self.substitute(&job.expr, &parameters, &job.scope.registry)?;
                (name, Some(parameters), Answer::new(body))
            }
            _ => {
                let hint = "only a variable, or a function such as `f(x)`, can be given a value";
                return Err(Error::Failed(hint.into()));
            }
        };
        let others = || self.variables.iter().filter(|other| !same_name(&other.name, &name));
        if others().count() >= MAX_NAMES || parts(others()) + answer.expr.size() > MAX_KEPT_PARTS {
            return Err(Error::Failed(format!(
                "a session holds at most {MAX_NAMES} variables, of {MAX_KEPT_PARTS} parts in all"
            )));
        }
        self.forget(&name);
        self.variables.push(Definition { name, parameters, value: answer.expr.clone() });
        Ok(answer)
    }
}

/// A colon assigns too, as in Maxima, unless it could only be a ratio.
fn is_assignment(target: &Expr, relation: char) -> bool {
    relation == '≔' || relation == ':' && matches!(target.meaning(), Meaning::Variable(_))
}

fn parts<'a>(definitions: impl IntoIterator<Item = &'a Definition>) -> u64 {
    definitions.into_iter().map(|definition| definition.value.size()).sum()
}
