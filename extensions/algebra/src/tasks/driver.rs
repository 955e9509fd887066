//! Carrying out a task: its start, its steps, and the conditions of its result.

use radicand_model::{Constant, Expr};

use crate::base::number::whole;

use crate::base::term::{Op, Term};
use crate::base::work::Work;
use crate::base::{domain, numeric, order};
use crate::rewriting::derivation::Derivation;
use crate::rewriting::rewrite::{Rewrite, Spare, Tier};
use crate::rules::*;
use crate::tasks::simplifying::simplify;
use crate::tasks::strategy::{Radicals, basic, do_calculus, evaluate, for_constants};
use crate::tasks::{operations, solving};
use crate::{Outcome, Task};

/// What looking for an exact integral or sum may cost, where only digits are asked for.
const EXACT_ALLOWANCE: u64 = 500_000;

/// Carries out the tasks that do nothing but run rules.
fn reshape(task: Task, derivation: &mut Derivation, work: &Work) -> Option<()> {
    let with_basic = |more: Vec<Tier>| [basic(Radicals::Kept, true), more].concat();
    let numerators = || Tier::of(expansion::RULES).sparing(Spare::Factored);
    let tiers = match task {
        Task::Expand => {
            let splitting = [
                &expansion::SPLIT_FRACTION,
                &logarithm::SPLIT,
                &angle::SUM,
                &angle::MULTIPLE,
                &linear::symbolic::SPREAD,
                &telescoping::LINEAR,
            ];
            let multiplying = Tier::of(expansion::RULES).sparing(Spare::Denominators);
            with_basic(vec![Tier::of(&[&function::UNFOLD]), multiplying, Tier::of(&splitting)])
        }
        Task::Together => with_basic(vec![
            Tier::of(&[&addition::COMPLEX_FRACTION, &addition::ALL_FRACTIONS]),
            Tier::of(&[&expansion::IN_NUMERATOR]),
            Tier::of(&[&addition::FACTOR_TO_CANCEL]),
        ]),
        Task::Cancel => {
            with_basic(vec![Tier::of(&[&addition::COMPLEX_FRACTION, &addition::FACTOR_TO_CANCEL])])
        }
        Task::Rationalize => {
            let rules = [
                &rationalizing::SINGLE_RADICAL,
                &rationalizing::CONJUGATE,
                &rationalizing::UNDER_RADICAL,
            ];
            with_basic([vec![numerators()], for_constants(true), vec![Tier::of(&rules)]].concat())
        }
        Task::Collapse => {
            let identities = Tier::of(&[identity::RULES, &[&logarithm::COMBINE]].concat());
            [vec![Tier::of(&[&pattern::REGISTERED])], with_basic(vec![identities])].concat()
        }
        _ => with_basic(Vec::new()),
    };
    derivation.run(&tiers, work)
}

/// Changes the form of the whole expression, or of each side or entry of it.
fn on_each_side(
    derivation: &mut Derivation,
    change: &dyn Fn(&Term) -> Option<Rewrite>,
    work: &Work,
) -> Option<bool> {
    fn first(term: &Term, change: &dyn Fn(&Term) -> Option<Rewrite>) -> Option<Rewrite> {
        if !matches!(
            term.op(),
            Op::Relation(_)
                | Op::Logic(_)
                | Op::List
                | Op::Frame(_)
                | Op::Matrix(_)
                | Op::Enclosed(..)
        ) {
            return change(term);
        }
        let mut rewrites: Vec<_> = term.args().iter().map(|arg| first(arg, change)).collect();
        let new = |(old, new): (&Term, &Option<Rewrite>)| {
            new.as_ref().map_or(old, |new| &new.term).clone()
        };
        let whole = term.with_args(term.args().iter().zip(&rewrites).map(new).collect());
        rewrites.iter_mut().find_map(Option::take).map(|rewrite| Rewrite { term: whole, ..rewrite })
    }
    let step = first(&derivation.term, change);
    work.spend(1)?;
    Some(step.map(|step| derivation.take(step)).is_some())
}

/// The variable that the user named, or else the likeliest.
fn choose_variable(task: Task, term: &Term, work: &Work) -> Option<Term> {
    let is_dotted = |letter: &Term| letter.dots().is_some_and(|(_, count)| count > 0);
    let time = term
        .variables()
        .iter()
        .any(is_dotted)
        .then(|| Term::letter('t'))
        .filter(|_| task == Task::Differentiate);
    let candidates = [
        work.named_variables()?,
        time.into_iter().collect(),
        solving::by_likelihood(term.variables()),
    ]
    .concat();
    Some(candidates.into_iter().next().unwrap_or(Term::letter('x')))
}

/// `dy/dx = d/dx f` for `y = f`, or the same for `y(x) = f`.
fn differentiated_definition(term: &Term, x: &Term, work: &Work) -> Option<Term> {
    let (name, '=', value) = term.as_relation()? else { return None };
    let slope = match name.op() {
        Op::Variable(_) if name != x && !value.depends_on(name) => name.leibniz(x, work),
        Op::Apply(_) if name.args() == [x.clone()] => name.derivative(x),
        _ => return None,
    };
    value.depends_on(x).then(|| Term::equation(slope, value.derivative(x)))
}

/// A derivative or an antiderivative of an expression, or of each in a list.
fn under_operator(term: &Term, operator: impl Fn(&Term) -> Term, work: &Work) -> Option<Term> {
    match term.op() {
        Op::Relation(_) | Op::Logic(_) => {
            work.unsupported("select an expression, such as one side of the relation")
        }
        Op::List => Some(term.map_args(operator)),
        _ => Some(operator(term)),
    }
}

/// The finished derivation, and the solutions if there are any.
pub(crate) fn derived(
    task: Task,
    expr: &Expr,
    records: bool,
    work: &Work,
) -> Option<(Derivation, Option<Vec<Term>>)> {
    let keeps_value = !matches!(task, Task::Differentiate | Task::Integrate | Task::Solve);
    let term = if keeps_value { work.read_sides(expr) } else { work.read(expr) }?;
    let equation =
        term.as_relation().filter(|(_, sign, _)| task == Task::Differentiate && *sign == '=');
    let defined = equation.filter(|(name, _, value)| {
        matches!(name.op(), Op::Variable(_) | Op::Apply(_)) && !value.depends_on(name)
    });
    let variable = choose_variable(task, defined.map_or(&term, |(.., value)| value), work)?;
    work.set_unknown(variable.clone());
    let is_bare_function =
        |name: &Term| matches!(name.sort(), Some(radicand_model::Sort::Function(_)));
    if task == Task::Differentiate
        && term.as_relation().is_none()
        && term.variables().iter().any(|name| *name != variable && is_bare_function(name))
    {
        work.remark("a function that is written without its argument is taken as a constant");
    }
    let start = match task {
        Task::Differentiate => differentiated_definition(&term, &variable, work)
            .or_else(|| equation.map(|_| term.clone()))
            .or_else(|| under_operator(&term, |body| body.derivative(&variable), work))?,
        Task::Integrate if term.may_vary_with(&variable) => {
            return work.unsupported("a function here may depend on the variable of integration");
        }
        Task::Integrate if *term.op() != Op::Integral => {
            under_operator(&term, |body| body.integral(&variable), work)?
        }
        Task::Solve if !solving::differential::is_posed(&term, work) => {
            solving::as_statement(&term)
        }
        _ => term.clone(),
    };
    let mut derivation = Derivation::new(start, records);
    let solutions = match equation.filter(|_| derivation.start.is_same(&term)) {
        Some(_) => {
            operations::differentiate_implicitly(&mut derivation, &variable, work).map(|()| None)?
        }
        None => derive(task, &mut derivation, &variable, work)?,
    };
    operations::round_where_needed(&mut derivation, work)?;
    let with_digits = |values: Vec<Term>| {
        values.iter().map(|value| operations::with_digits(value, work)).collect()
    };
    Some((
        derivation,
        solutions.map_or(Some(None), |values| Option::map(with_digits(values), Some))?,
    ))
}

pub(crate) fn carry_out(task: Task, expr: &Expr, records: bool, work: &Work) -> Option<Outcome> {
    let (derivation, solutions) = derived(task, expr, records, work)?;
    let (start, result) = (derivation.start.clone(), &derivation.term);
    let is_calculus = matches!(task, Task::Differentiate | Task::Integrate);
    let is_left = |part: &Term| {
        let is_of_function = matches!(part.op(), Op::Transform { .. })
            && matches!(part.arg(0).op(), Op::Variable(_) | Op::Apply(_));
        part.has_own_variable()
            && !is_of_function
            && !matches!(part.op(), Op::Derivative { explicit: false, .. } | Op::At { .. })
    };
    let evaluates =
        is_calculus || matches!(task, Task::Evaluate | Task::Simplify | Task::Approximate);
    let is_partial = evaluates && result.any(&is_left);
    if is_partial && (is_calculus || task == Task::Evaluate && result.is_same(&start)) {
        return work.unsupported(match result.parts(is_left)[0].op() {
            Op::Integral => "no method is known for this integral",
            Op::Derivative { .. } => "the derivative of this notation is not known",
            Op::Limit(_) => "no method is known for this limit",
            _ => "no closed form is known for this",
        });
    }
    let mut conditions = match task {
        Task::Solve | Task::Integrate | Task::Approximate => Vec::new(),
        _ => domain::lost(&start, result, work)?,
    };
    if start.any(&|part| *part.op() == Op::Integral) {
        // An antiderivative may divide by a constant that the integrand does not, such as `n + 1`.
        let variables = start.parts(|part| *part.op() == Op::Integral);
        let is_constant =
            |limit: &Term| !variables.iter().any(|integral| limit.depends_on(integral.arg(1)));
        conditions.extend(domain::lost(result, &start, work)?.into_iter().filter(is_constant));
    }
    for requirement in work.take_requirements() {
        let (left, sign, right) = requirement.as_relation()?;
        conditions.extend(domain::normalized(&(left - right), sign, work)?);
    }
    // Single values of a variable of integration do not count.
    let is_integrated = |letter: &Term| {
        start.any(&|part| *part.op() == Op::Integral && part.binds() && part.arg(1) == letter)
            && !start.depends_on(letter)
    };
    conditions.retain(|it| {
        !it.as_relation().is_some_and(|(left, sign, _)| sign == '≠' && is_integrated(left))
    });
    let mut conditions = domain::strongest(conditions);
    conditions.extend(
        work.period()
            .filter(|k| result.depends_on(k))
            .map(|k| crate::base::statement::is_whole(&k)),
    );
    let all = |terms: &[Term]| terms.iter().map(|term| work.write(term)).collect::<Vec<_>>();
    Some(Outcome {
        steps: derivation.steps(&conditions, work)?,
        start: work.write(&start),
        result: work.write_within_limits(result)?,
        conditions: all(&conditions),
        solutions: solutions.as_deref().map(all),
        is_partial,
        is_rounded: derivation.is_rounded,
        is_in_form: operations::keeps_form(&start),
        remarks: work.remarks(),
    })
}

/// Whether `result` is a value that came from decimals and is no short decimal itself.
fn wants_decimal(result: &Term, work: &Work) -> bool {
    /// A calculator shows as many.
    const MAX_EXACT_DIGITS: u32 = 15;
    let is_exact = |term: &Term| match term.op() {
        Op::Number(value) => {
            value.is_integer() && value.numer().bits() <= 64
                || numeric::is_short_decimal(term, MAX_EXACT_DIGITS)
        }
        _ => term.is(Constant::I),
    };
    fn all_exact(term: &Term, is_exact: &impl Fn(&Term) -> bool) -> bool {
        let is_shape = matches!(
            term.op(),
            Op::Sum | Op::Product | Op::Matrix(_) | Op::List | Op::Enclosed(..)
        );
        is_exact(term) || is_shape && term.args().iter().all(|arg| all_exact(arg, is_exact))
    }
    let notation = work.notation();
    let is_in_degrees = notation.is_in_degrees()
        && matches!(result.leading_number(), (turn, [pi]) if pi.is(Constant::Pi) && is_exact(&Term::number(&turn * whole(180))));
    let is_value = result.is_constant() && !matches!(result.op(), Op::Relation(_) | Op::Logic(_));
    work.options.rounds_decimals
        && notation.decimal
        && is_value
        && !is_in_degrees
        && !all_exact(result, &is_exact)
}

fn round(derivation: &mut Derivation, work: &Work) -> Option<()> {
    let digits = work.options.digits;
    let rounded = numeric::approximate(&derivation.term, digits, work)?;
    let reason = format!("Keep {digits} significant digits.");
    derivation.take(Rewrite { relation: '≈', ..Rewrite::new("Round", &reason, rounded) });
    Some(())
}

/// Rounds the exact value. An integral or a sum for which the search of one fails, or takes too
/// long, is still tried as it stands.
fn approximate(derivation: &mut Derivation, work: &Work) -> Option<()> {
    if !derivation.term.any(&|part| part.binds() && part.variables().is_empty()) {
        return evaluate(derivation, work).and_then(|()| round(derivation, work));
    }
    let mut exact = derivation.clone();
    match work.caught(EXACT_ALLOWANCE.min(work.budget / 3), || evaluate(&mut exact, work)) {
        Ok(()) => *derivation = exact,
        Err(error @ crate::Error::Undefined(_)) => {
            return work
                .attempt(EXACT_ALLOWANCE, || round(derivation, work))
                .or_else(|| work.fail(error));
        }
        Err(_) => {}
    }
    round(derivation, work)
}

/// Takes the steps of `task`, and gives the solutions if it finds any.
fn derive(
    task: Task,
    derivation: &mut Derivation,
    x: &Term,
    work: &Work,
) -> Option<Option<Vec<Term>>> {
    match task {
        Task::Evaluate => {
            evaluate(derivation, work)?;
            if wants_decimal(&derivation.term, work) {
                work.tentatively(|| round(derivation, work));
            }
        }
        Task::Simplify => {
            work.nonnegative.replace(domain::nonnegative_variables(&derivation.term));
            simplify(derivation, work)?;
            work.nonnegative.take();
        }
        Task::Differentiate | Task::Integrate => do_calculus(derivation, work)?,
        Task::Solve => return solving::solve(derivation, x, work),
        Task::Approximate => approximate(derivation, work)?,
        Task::Normalize => {
            let reason = "The order of terms and of factors does not change their value.";
            derivation.take(Rewrite::new("Reorder", reason, order::normalized(&derivation.term)));
        }
        Task::Factor => {
            if derivation.term.is_constant() && !derivation.term.is_number() {
                evaluate(derivation, work)?;
            }
            if derivation.term.any(&|part| part.is_sum() && factoring::is_untidy(part)) {
                reshape(Task::Together, derivation, work)?;
            }
            while on_each_side(derivation, &|side| factoring::step(side, work), work)? {}
        }
        Task::Apart => {
            reshape(Task::Together, derivation, work)?;
            on_each_side(derivation, &|side| partial::divide(side, x, work), work)?;
            on_each_side(derivation, &|side| partial::split(side, x, work), work)?;
        }
        Task::Collect => {
            _ = on_each_side(derivation, &|side| polynomial::collect(side, x, work), work)?
        }
        Task::CompleteSquare => {
            if !on_each_side(derivation, &|side| polynomial::add_square(side, x, work), work)? {
                return work
                    .unsupported("there is no quadratic here whose square could be completed");
            }
            on_each_side(derivation, &|side| polynomial::complete_square(side, x, work), work)?;
        }
        _ => reshape(task, derivation, work)?,
    }
    Some(None)
}
