//! Which rules each task uses, and in which order.

use radicand_model::Expr;

use crate::derivation::Derivation;
use crate::rewrite::{Level, Rewrite, Spare, Tier};
use crate::rules::*;
use crate::term::{Op, Term};
use crate::work::Work;
use crate::{Error, Options, Outcome, Task, domain, numeric, order, solving};

/// What one alternative form of a result may cost.
const FORM_ALLOWANCE: u64 = 1_000_000;

/// How radicals are treated.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Radicals {
    /// As in school: squares come out of them, and they stay radicals.
    Kept,
    /// As in calculus: they are powers.
    AsPowers,
}

/// The rules that never make an expression longer to read.
pub(crate) fn basic(radicals: Radicals, with_powers: bool) -> Vec<Tier> {
    let mut rules = [matrix::RULES, arithmetic::RULES, sum::RULES, fraction::RULES].concat();
    rules.push(&power::TRIVIAL);
    if with_powers {
        rules.extend(power::RULES);
    }
    rules.extend([complex::RULES, function::RULES, logarithm::RULES, trigonometry::RULES].concat());
    if radicals == Radicals::AsPowers {
        rules.push(&radical::AS_POWER);
    }
    rules.extend(radical::RULES);
    let mut tiers = vec![Tier::of(&rules)];
    if with_powers {
        tiers.insert(0, Tier::of(&[&power::SAME_NUMBER]));
        tiers.push(Tier::of(&[&power::NEGATIVE_EXPONENT]));
    }
    tiers
}

/// Finishes the arithmetic of radicals and complex numbers.
pub(crate) fn for_constants(rationalize: bool) -> Vec<Tier> {
    let mut rules =
        vec![&addition::CONSTANT_FRACTIONS, &complex::STANDARD_FORM, &complex::CONJUGATE];
    if rationalize {
        rules.insert(0, &rationalizing::CONSTANT_DENOMINATOR);
    }
    vec![
        Tier::of(&[&expansion::CONSTANTS]),
        Tier::of(&[&addition::FACTOR_CONSTANTS]),
        Tier::of(&rules),
    ]
}

pub(crate) fn simplifying(options: &Options) -> Vec<Tier> {
    let mut tiers = basic(Radicals::Kept, options.simplify_powers);
    tiers.push(Tier::of(&[&pattern::SHORTENING, &radical::FACTOR_RADICAND]));
    if options.expand {
        tiers.push(Tier::of(expansion::RULES).sparing(Spare::Factored));
    }
    tiers.extend(for_constants(options.rationalize));
    tiers.push(Tier::of(&[&addition::FACTOR_TO_CANCEL]));
    if options.merge_fractions {
        tiers.push(Tier::of(&[&addition::COMPLEX_FRACTION, &addition::WHERE_SIMPLER]));
    }
    if options.rationalize {
        tiers.push(Tier::of(&[&rationalizing::SINGLE_RADICAL]));
    }
    tiers.push(Tier::of(&[identity::RULES, &[&logarithm::COMBINE]].concat()));
    tiers
}

/// What calculus does between its own steps.
pub(crate) fn tidying() -> Vec<Tier> {
    let mut tiers = basic(Radicals::AsPowers, true);
    tiers.extend(for_constants(true));
    tiers.push(Tier::of(&[&addition::FACTOR_CONTENT]));
    tiers
}

/// Tidying that also multiplies out.
pub(crate) fn spreading() -> Vec<Tier> {
    let mut tiers = tidying();
    tiers.push(Tier::of(expansion::RULES).sparing(Spare::Factored));
    tiers
}

/// Takes an expression as far apart as it goes, so that what is zero cancels.
pub(crate) fn proving(roots_as_powers: bool) -> Vec<Tier> {
    let mut tiers = basic(if roots_as_powers { Radicals::AsPowers } else { Radicals::Kept }, true);
    tiers.push(Tier::of(&[
        &radical::FACTOR_RADICAND,
        &function::UNFOLD,
        &angle::SUM,
        &angle::MULTIPLE,
    ]));
    tiers.push(Tier::of(expansion::RULES).sparing(Spare::Factored));
    tiers.push(Tier::of(&[&rationalizing::CONSTANT_DENOMINATOR, &complex::CONJUGATE]));
    tiers
}

pub(crate) fn calculus() -> Tier {
    Tier::of(&[derivative::RULES, integral::RULES, series::RULES].concat())
}

/// `term` after all the steps of `tiers`, which are not recorded.
pub(crate) fn rewritten(term: &Term, tiers: &[Tier], work: &Work) -> Option<Term> {
    let mut derivation = Derivation::new(term.clone(), false);
    derivation.run(tiers, work).map(|()| derivation.term)
}

pub(crate) fn tidy(term: &Term, work: &Work) -> Option<Term> {
    rewritten(term, &tidying(), work)
}

pub(crate) fn simplified(term: &Term, work: &Work) -> Option<Term> {
    rewritten(term, &simplifying(&Options::default()), work)
}

pub(crate) fn evaluated(term: &Term, work: &Work) -> Option<Term> {
    let mut derivation = Derivation::new(term.clone(), false);
    evaluate(&mut derivation, work).map(|()| derivation.term)
}

pub(crate) fn with_calculus_done(term: &Term, work: &Work) -> Option<Term> {
    let has_matrix = term.any(&|part| matches!(part.op(), Op::Matrix(_)));
    if has_matrix || term.any(&Term::has_own_variable) {
        evaluated(term, work)
    } else {
        Some(term.clone())
    }
}

pub(crate) fn derivative(term: &Term, variable: &Term, work: &Work) -> Option<Term> {
    tidy(&rewritten(&term.derivative(variable), &[calculus()], work)?, work)
}

/// Works out derivatives, integrals and sums, and goes on to the shortest of several forms.
pub(crate) fn do_calculus(derivation: &mut Derivation, work: &Work) -> Option<()> {
    let before = derivation.term.clone();
    if !before.any(&Term::has_own_variable) {
        return Some(());
    }
    derivation.run(&[calculus()], work)?;
    if derivation.term.is_same(&before) {
        return Some(());
    }
    let signs = Tier::of(&[&expansion::NUMBER_TIMES_SUM]);
    derivation.run(&[tidying(), vec![signs]].concat(), work)?;
    let merging =
        [&addition::FACTOR_TO_CANCEL, &addition::COMPLEX_FRACTION, &addition::WHERE_SIMPLER];
    let forms =
        [spreading(), [spreading(), vec![Tier::of(&merging), Tier::of(identity::RULES)]].concat()];
    let tried = forms.iter().filter_map(|tiers| derivation.tried(tiers, FORM_ALLOWANCE, work));
    // Spreading is worth a little length, since it lays the terms out side by side.
    let allowed = derivation.term.size() + derivation.term.size() / 8;
    if let Some(best) =
        tried.min_by_key(|form| form.term.size()).filter(|best| best.term.size() <= allowed)
    {
        *derivation = best;
    }
    derivation.run(&[Tier::of(&[&arithmetic::ORDER_FACTORS])], work)
}

fn evaluate(derivation: &mut Derivation, work: &Work) -> Option<()> {
    do_calculus(derivation, work)?;
    let mut tiers = [basic(Radicals::Kept, true), for_constants(true)].concat();
    tiers.push(Tier::of(&[&function::UNFOLD]));
    derivation.run(&tiers, work)
}

fn simplify(derivation: &mut Derivation, work: &Work) -> Option<()> {
    do_calculus(derivation, work)?;
    // `(x+1)^20` is simpler than its expansion.
    let allowed = 3 * derivation.term.size() + 20;
    let full = derivation.tried(&simplifying(work.options), work.algebra.budget / 2, work);
    match full.filter(|full| full.term.size() <= allowed) {
        Some(full) => *derivation = full,
        None => derivation
            .run(&simplifying(&Options { expand: false, ..work.options.clone() }), work)?,
    }
    Some(())
}

/// The tiers of the tasks that do nothing but run rules.
fn reshape(task: Task, derivation: &mut Derivation, work: &Work) -> Option<()> {
    let with_basic = |more: Vec<Tier>| [basic(Radicals::Kept, true), more].concat();
    let numerators = || Tier::of(expansion::RULES).sparing(Spare::Factored);
    let tiers = match task {
        Task::Expand => {
            let splitting =
                [&expansion::SPLIT_FRACTION, &logarithm::SPLIT, &angle::SUM, &angle::MULTIPLE];
            let multiplying = Tier::of(expansion::RULES).sparing(Spare::Denominators);
            with_basic(vec![Tier::of(&[&function::UNFOLD]), multiplying, Tier::of(&splitting)])
        }
        Task::Together => with_basic(vec![
            Tier::of(&[&addition::COMPLEX_FRACTION, &addition::ALL_FRACTIONS]),
            Tier::of(&[&expansion::IN_NUMERATOR]),
            Tier::of(&[&addition::FACTOR_TO_CANCEL]),
        ]),
        Task::Cancel => {
            with_basic(vec![Tier::of(&[&addition::FACTOR_TO_CANCEL, &addition::COMPLEX_FRACTION])])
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
            Op::Relation(_) | Op::Logic(_) | Op::List | Op::Matrix(_) | Op::Enclosed(..)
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
fn choose_variable(term: &Term, work: &Work) -> Option<Term> {
    if let Some(name) = &work.options.variable {
        let variable = work.read(name)?;
        return if variable.is_variable() {
            Some(variable)
        } else {
            work.unsupported("the variable must be a name")
        };
    }
    Some(solving::by_likelihood(term.variables()).into_iter().next().unwrap_or(Term::letter('x')))
}

/// A derivative or an antiderivative of each side of an equation.
fn under_operator(term: &Term, operator: impl Fn(&Term) -> Term, work: &Work) -> Option<Term> {
    match term.op() {
        Op::Relation(_) | Op::Logic(_) => {
            work.unsupported("select an expression, such as one side of the relation")
        }
        Op::List => Some(term.map_args(operator)),
        _ => Some(operator(term)),
    }
}

pub(crate) fn carry_out(task: Task, expr: &Expr, records: bool, work: &Work) -> Option<Outcome> {
    let term = work.read(expr)?;
    let variable = choose_variable(&term, work)?;
    work.set_unknown(variable.clone());
    let start = match task {
        Task::Differentiate => under_operator(&term, |body| body.derivative(&variable), work)?,
        Task::Integrate if *term.op() != Op::Integral => {
            under_operator(&term, |body| body.integral(&variable), work)?
        }
        Task::Solve => solving::as_statement(&term),
        _ => term.clone(),
    };
    let mut derivation = Derivation::new(start.clone(), records);
    let solutions = derive(task, &mut derivation, &variable, work)?;

    let result = &derivation.term;
    let is_calculus = matches!(task, Task::Differentiate | Task::Integrate);
    let is_left = |part: &Term| {
        part.has_own_variable() && !matches!(part.op(), Op::Derivative { explicit: false, .. })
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
    let conditions = domain::distinct(conditions);
    let has_calculus = start.any(&|part| matches!(part.op(), Op::Derivative { .. } | Op::Integral));
    let shown = if has_calculus { Level::Method } else { Level::Algebra };
    let all = |terms: &[Term]| terms.iter().map(|term| work.write(term)).collect::<Vec<_>>();
    Some(Outcome {
        steps: derivation.steps(shown, &conditions, work)?,
        start: work.write(&start),
        result: written(result, work)?,
        conditions: all(&conditions),
        solutions: solutions.as_deref().map(all),
        is_partial,
    })
}

pub(crate) fn written(term: &Term, work: &Work) -> Option<Expr> {
    work.write(term)
        .within_limits()
        .map_or_else(|deep| work.fail(Error::TooLarge(deep.to_string())), Some)
}

/// Takes the steps of `task`, and gives the solutions if it finds any.
fn derive(
    task: Task,
    derivation: &mut Derivation,
    x: &Term,
    work: &Work,
) -> Option<Option<Vec<Term>>> {
    match task {
        Task::Evaluate => evaluate(derivation, work)?,
        Task::Simplify => simplify(derivation, work)?,
        Task::Differentiate | Task::Integrate => do_calculus(derivation, work)?,
        Task::Solve => return solving::solve(derivation, x, work),
        Task::Approximate => {
            evaluate(derivation, work)?;
            let digits = work.options.digits;
            let rounded = numeric::approximate(&derivation.term, digits, work)?;
            let reason = format!("Keep {digits} significant digits.");
            derivation.take(Rewrite { relation: '≈', ..Rewrite::new("Round", &reason, rounded) });
        }
        Task::Normalize => {
            let reason = "The order of terms and of factors does not change their value.";
            derivation.take(Rewrite::new("Reorder", reason, order::normalized(&derivation.term)));
        }
        Task::Factor => {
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
