//! Which rules evaluating, simplifying, calculus and proving use, and in which order.

use super::operations::{Extent, work_out};
use crate::Options;
use crate::base::aside::{Form, Reasoner};
use crate::base::term::{Op, Term};
use crate::base::work::Work;
use crate::rewriting::derivation::Derivation;
use crate::rewriting::rewrite::{Spare, Tier};
use crate::rules::*;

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
    let mut rules = [
        linear::vector::RULES,
        linear::symbolic::RULES,
        matrix::RULES,
        arithmetic::RULES,
        sum::RULES,
        fraction::RULES,
    ]
    .concat();
    rules.extend([&power::TRIVIAL, &special::RULE]);
    if with_powers {
        rules.extend(power::RULES);
    }
    rules.extend([complex::RULES, function::RULES, logarithm::RULES, trigonometry::RULES].concat());
    rules.extend(whole::RULES);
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
    let mut rules = vec![
        &addition::CONSTANT_FRACTIONS,
        &complex::STANDARD_FORM,
        &complex::REAL_PART_FIRST,
        &complex::CONJUGATE,
        &radical::DENEST,
        &fraction::TURN_DIFFERENCE,
    ];
    if rationalize {
        rules.insert(0, &rationalizing::CONSTANT_DENOMINATOR);
    }
    vec![
        Tier::of(&[&expansion::CONSTANTS]).sparing(Spare::Multiples),
        Tier::of(&[&addition::FACTOR_CONSTANTS]),
        Tier::of(&rules),
    ]
}

pub(crate) fn simplifying(options: &Options) -> Vec<Tier> {
    let mut tiers = basic(Radicals::Kept, options.simplify_powers);
    tiers.push(Tier::of(&[
        &pattern::SHORTENING,
        &function::UNFOLD_AT_NUMBERS,
        &radical::FACTOR_RADICAND,
    ]));
    if options.expand {
        tiers.push(Tier::of(expansion::RULES).sparing(Spare::Factored));
        tiers.push(Tier::of(&[&linear::symbolic::SPREAD]));
    }
    tiers.extend(for_constants(options.rationalize));
    if options.merge_fractions {
        tiers.push(Tier::of(&[&addition::COMPLEX_FRACTION]));
    }
    tiers.push(Tier::of(&[&addition::FACTOR_TO_CANCEL]));
    if options.merge_fractions {
        tiers.push(Tier::of(&[&addition::WHERE_SIMPLER]));
    }
    if options.simplify_powers {
        tiers.push(Tier::of(&[&power::COMMON_BASE, &power::SHIFTED_EXPONENTS]));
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
        &radical::AS_ROOT,
        &radical::DENEST,
        &function::UNFOLD,
        &linear::symbolic::SPREAD,
        &angle::SUM,
        &angle::MULTIPLE,
    ]));
    tiers.push(Tier::of(expansion::RULES).sparing(Spare::Factored));
    tiers.push(Tier::of(&[&rationalizing::CONSTANT_DENOMINATOR, &complex::CONJUGATE]));
    tiers
}

pub(crate) fn calculus() -> Tier {
    let sums = [series::RULES, standard_series::RULES, &[&telescoping::CLOSING]].concat();
    Tier::of(
        &[rate::RULES, derivative::RULES, integral::RULES, &sums, limit::RULES, laplace::RULES]
            .concat(),
    )
}

/// `term` after all the steps of `tiers`, which are not recorded.
pub(crate) fn rewritten(term: &Term, tiers: &[Tier], work: &Work) -> Option<Term> {
    let mut derivation = Derivation::new(term.clone(), false);
    derivation.run(tiers, work).map(|()| derivation.term)
}

/// Does the side calculations of rules.
pub(crate) struct Strategies;

impl Reasoner for Strategies {
    fn in_form(&self, term: &Term, form: Form, work: &Work) -> Option<Term> {
        let tiers = match form {
            Form::Basic => basic(Radicals::Kept, true),
            Form::Tidy => tidying(),
            Form::Spread => spreading(),
            Form::Cancelled => {
                let cancelling = [&addition::COMPLEX_FRACTION, &addition::FACTOR_TO_CANCEL];
                [tidying(), vec![Tier::of(&cancelling)]].concat()
            }
            Form::Simplified => simplifying(&Options::default()),
            Form::Calculated => vec![calculus()],
            Form::Evaluated => {
                let mut derivation = Derivation::new(term.clone(), false);
                return evaluate(&mut derivation, work).map(|()| derivation.term);
            }
        };
        rewritten(term, &tiers, work)
    }

    fn is_zero(&self, term: &Term, work: &Work) -> bool {
        super::equality::prove_zero(term, work)
    }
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
        [&addition::COMPLEX_FRACTION, &addition::FACTOR_TO_CANCEL, &addition::WHERE_SIMPLER];
    let forms =
        [spreading(), [spreading(), vec![Tier::of(&merging), Tier::of(identity::RULES)]].concat()];
    // The formula for a sum is known in its factored form, and a kind's derivative as declared.
    let is_series = before.any(&|part| matches!(part.op(), Op::Big(_) | Op::Transform { .. }));
    let is_declared =
        !derivation.term.is_sum() && derivation.term.any(&|part| work.named_kind(part).is_some());
    let forms = if is_series || is_declared { &[][..] } else { &forms };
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

/// In an exercise on numbers alone, what stands in brackets is worked out first.
pub(super) fn brackets_first(mut tiers: Vec<Tier>, term: &Term) -> Vec<Tier> {
    if term.is_constant() {
        tiers.insert(0, Tier::of(arithmetic::PLAIN_SUMS));
    }
    tiers
}

pub(crate) fn evaluate(derivation: &mut Derivation, work: &Work) -> Option<()> {
    do_calculus(derivation, work)?;
    // A density is known with the root in its denominator.
    let is_density = derivation.term.any(&|part| *part.op() == Op::Call("pdf".into()));
    let mut tiers = [basic(Radicals::Kept, true), for_constants(!is_density)].concat();
    tiers.push(Tier::of(&[&function::UNFOLD]));
    let tiers = brackets_first(tiers, &derivation.term);
    derivation.run(&tiers, work)?;
    work_out(derivation, &tiers, Extent::All, work)?;
    finish_calculus(derivation, &tiers, work)
}

/// Works out the sums and integrals that the definitions of kinds have brought in.
pub(super) fn finish_calculus(
    derivation: &mut Derivation,
    tiers: &[Tier],
    work: &Work,
) -> Option<()> {
    let has_kind = derivation.start.any(&|part| work.named_kind(part).is_some());
    while has_kind && derivation.term.any(&Term::has_own_variable) {
        let before = derivation.term.clone();
        do_calculus(derivation, work)?;
        if derivation.term.is_same(&before) {
            break;
        }
        derivation.run(tiers, work)?;
    }
    Some(())
}
