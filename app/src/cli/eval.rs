//! `radicand eval`: the result of one task.

use anyhow::Result;
use radicand_algebra::{Algebra, Outcome, Task};
use radicand_icons::Scope;
use radicand_model::{Expr, Kind, Meaning, Registry};
use serde::Deserialize;
use serde_json::{Value, json};

use super::{Usage, formula, quantity};

const BUILTIN: &str = "builtin";

/// What `eval` and `steps` are told, on the command line or in a batch request.
#[derive(clap::Args, Default, Deserialize)]
#[serde(default, rename_all = "kebab-case")]
pub(super) struct Choices {
    /// simplify, evaluate, approximate, expand, factor, collect, together, apart, cancel,
    /// rationalize, complete-square, normalize, collapse, diff, integrate or solve
    /// [default: solve for a relation, or else simplify]
    #[arg(long, value_name = "TASK")]
    task: Option<String>,
    /// The variable that the task is about [default: x, or else the likeliest]
    #[arg(long, value_name = "NAME")]
    var: Option<String>,
    /// The syntax of EXPR [default: latex, mathml or text, by its look]
    #[arg(long, value_name = "FORMAT")]
    from: Option<String>,
    /// The syntax to write [default: text]
    #[arg(long, value_name = "FORMAT")]
    to: Option<String>,
    /// The significant digits of an approximation [default: 10]
    #[arg(long, value_name = "COUNT")]
    digits: Option<u32>,
    /// Do not multiply out while simplifying
    #[arg(long)]
    no_expand: bool,
    /// Do not add fractions while simplifying
    #[arg(long)]
    no_merge_fractions: bool,
    /// Do not apply the laws of exponents while simplifying
    #[arg(long)]
    no_simplify_powers: bool,
    /// Leave radicals in denominators while simplifying
    #[arg(long)]
    no_rationalize: bool,
    /// Give only real solutions, also of a quadratic equation
    #[arg(long)]
    real: bool,
}

#[derive(clap::Args)]
pub(super) struct Arguments {
    #[command(flatten)]
    choices: Choices,
    /// builtin, maxima or scscp://HOST:PORT [default: builtin]
    #[arg(long)]
    engine: Option<String>,
    /// The formula [default: standard input]
    #[arg(allow_hyphen_values = true)]
    expr: Option<String>,
}

#[derive(Deserialize)]
pub(super) struct Request {
    pub(super) input: String,
    pub(super) engine: Option<String>,
    #[serde(flatten)]
    pub(super) choices: Choices,
}

/// A request with its formulas read.
pub(super) struct Problem {
    pub(super) expr: Expr,
    pub(super) algebra: Algebra,
    pub(super) scope: Scope,
    /// The syntax of the answer.
    pub(super) syntax: String,
    task: String,
}

/// What was found, by any engine.
pub(super) struct Answer {
    result: Expr,
    solutions: Option<Vec<Expr>>,
    conditions: Vec<Expr>,
}

impl Request {
    /// The engine, unless it is the built-in one.
    pub(super) fn outside_engine(&self) -> Option<&str> {
        self.engine.as_deref().filter(|engine| *engine != BUILTIN)
    }
}

impl Problem {
    pub(super) fn read(
        request: &Request,
        registry: &Registry,
        warnings: &mut Vec<String>,
    ) -> Result<Problem> {
        let choices = &request.choices;
        let syntax = choices.to.clone().unwrap_or_else(|| "text".into());
        formula::check_syntax(registry, &syntax)?;
        let mut scope = Scope::new(registry);
        let expr = formula::read(&request.input, choices.from.as_deref(), &mut scope, warnings)?;
        let mut algebra = Algebra::new(registry);
        algebra.options.rounds_decimals = true;
        let options = &mut algebra.options;
        let read_name = |name: &String| formula::read(name, None, &mut scope, warnings);
        options.variable = choices.var.as_ref().map(read_name).transpose()?;
        options.digits = choices.digits.unwrap_or(options.digits);
        options.figures = choices.digits;
        options.expand = !choices.no_expand;
        options.merge_fractions = !choices.no_merge_fractions;
        options.simplify_powers = !choices.no_simplify_powers;
        options.rationalize = !choices.no_rationalize;
        options.complex_roots = !choices.real;
        let usual = match choices.digits {
            Some(_) => Task::Approximate,
            None if is_statement(&expr) => Task::Solve,
            None => Task::Simplify,
        };
        let task = choices.task.clone().unwrap_or_else(|| usual.to_string());
        Ok(Problem { expr, algebra, scope, syntax, task })
    }

    pub(super) fn task(&self) -> Result<Task> {
        self.task.parse().map_err(|error| Usage(format!("{error}")).into())
    }

    pub(super) fn write(&self, expr: &Expr, warnings: &mut Vec<String>) -> Result<String> {
        // A syntax of algebra has no units, but takes them as names.
        let is_notation =
            matches!(&*self.syntax, "latex" | "mathml" | "omml" | "typst" | "unicode" | "spoken");
        let names = radicand_units::with_units_as_names(expr).filter(|_| !is_notation);
        formula::write(names.as_ref().unwrap_or(expr), &self.syntax, &self.scope, warnings)
    }

    pub(super) fn write_all(
        &self,
        exprs: &[Expr],
        warnings: &mut Vec<String>,
    ) -> Result<Vec<String>> {
        exprs.iter().map(|expr| self.write(expr, warnings)).collect()
    }

    pub(super) fn reply(&self, answer: &Answer, warnings: &mut Vec<String>) -> Result<Value> {
        let mut reply = json!({ "result": self.write(&answer.result, warnings)? });
        if let Some(solutions) = &answer.solutions {
            reply["solutions"] = self.write_all(solutions, warnings)?.into();
        }
        // The result is rounded, so its value is taken from what was asked where that is the same.
        let keeps_value =
            matches!(self.task(), Ok(Task::Evaluate | Task::Approximate | Task::Simplify));
        let exact = if keeps_value { &self.expr } else { &answer.result };
        if let Some(quantity) = quantity::of(exact, &self.algebra) {
            reply["quantity"] = quantity;
        }
        if !answer.conditions.is_empty() {
            reply["conditions"] = self.write_all(&answer.conditions, warnings)?.into();
        }
        Ok(reply)
    }

    /// How names were read, where another reading would not give `outcome`.
    pub(super) fn doubts(&self, outcome: &Outcome) -> Result<Vec<String>> {
        let doubts = self.algebra.doubts(self.task()?, &self.expr, outcome);
        Ok(doubts.iter().map(|doubt| doubt.message(|name| self.scope.show(name))).collect())
    }

    fn answer(&self, engine: Option<&str>, warnings: &mut Vec<String>) -> Result<Answer> {
        let Some(engine) = engine else {
            let outcome = self.algebra.run(self.task()?, &self.expr)?;
            warnings.extend(self.doubts(&outcome)?);
            return Ok(Answer::new(&outcome, warnings));
        };
        let (variable, registry) = (self.algebra.options.variable.as_ref(), &self.scope.registry);
        let answer = radicand_engines::compute(engine, &self.task, &self.expr, variable, registry)?;
        warnings.extend(answer.warnings);
        Ok(Answer { result: answer.expr, solutions: answer.solutions, conditions: Vec::new() })
    }
}

impl Answer {
    pub(super) fn new(outcome: &Outcome, warnings: &mut Vec<String>) -> Answer {
        add_remarks(outcome, warnings);
        Answer {
            result: outcome.result.clone(),
            solutions: outcome.solutions.clone(),
            conditions: outcome.conditions.clone(),
        }
    }
}

pub(super) fn add_remarks(outcome: &Outcome, warnings: &mut Vec<String>) {
    warnings.extend(outcome.remarks.iter().cloned());
    if outcome.is_partial {
        warnings.push("no method is known for a part of this, so it is left as it is".into());
    }
}

/// Whether `expr` is a relation, or several.
pub(super) fn is_statement(expr: &Expr) -> bool {
    match expr.meaning() {
        Meaning::Relation(..) | Meaning::Logic(..) => true,
        Meaning::List(items) | Meaning::Enclosed(_, items, _) => items.iter().all(is_statement),
        Meaning::Opaque(block) => {
            matches!(block.kind(), Kind::Table(_))
                && block.any(|part| part.character() == Some('='))
        }
        _ => false,
    }
}

pub(super) fn run(arguments: Arguments, registry: &Registry) -> Result<()> {
    let Arguments { choices, engine, expr } = arguments;
    let request = Request { input: formula::source(expr)?, engine, choices };
    let mut warnings = Vec::new();
    let mut print = || {
        let problem = Problem::read(&request, registry, &mut warnings)?;
        let answer = problem.answer(request.outside_engine(), &mut warnings)?;
        super::print(problem.write(&answer.result, &mut warnings)?)?;
        if !answer.conditions.is_empty() {
            eprintln!("for {}", problem.write_all(&answer.conditions, &mut warnings)?.join(", "));
        }
        Ok(())
    };
    let outcome = print();
    super::warn(&warnings);
    outcome
}

pub(super) fn answer(
    request: Request,
    registry: &Registry,
    warnings: &mut Vec<String>,
) -> Result<Value> {
    let problem = Problem::read(&request, registry, warnings)?;
    let answer = problem.answer(request.outside_engine(), warnings)?;
    problem.reply(&answer, warnings)
}
