//! Checks calculations that were written by hand: the number to the figures shown, and the unit.

mod figures;

use figures::{Agreement, Side};
use num_traits::Zero;
use radicand_model::{Expr, Kind, Meaning};
use radicand_proof::{Claim, Ruling};

use crate::calculation::{
    Calculation, describe, has_measure, has_unit_under_slash, is_constant, pound_force, text,
};
use crate::context::Context;
use crate::notation::Reading;
use crate::number::{self, Numeral};
use crate::powers::Powers;
use crate::quantity::{is_measurement, literal, map_units, quantities};
use crate::unit::{Axis, Compound, Dimension, Unit};
use crate::unlike::unlike_terms;

pub(crate) fn judge(claim: &Claim) -> Option<Ruling> {
    let context = Context::new(claim.note, claim.at, claim.registry);
    ruling(claim.left, claim.relation, claim.right, &context)
}

pub(crate) fn ruling(
    left: &Expr,
    relation: char,
    right: &Expr,
    context: &Context,
) -> Option<Ruling> {
    let sides = |reading| [left, right].map(|side| context.valued(side, reading));
    if !"=≈≃≅≐<>≤≥⩽⩾".contains(relation) || !sides(Reading::USUAL).iter().any(has_measure)
    {
        return None;
    }
    let usual = sides(Reading::EXPECTED);
    // In `3 ± 2 = 5`, the sign may give two values.
    if usual.iter().all(|side| quantities(side).is_empty()) {
        return compare(&usual, relation, context).filter(|it| matches!(it, Ruling::Confirmed(_)));
    }
    let ruling = match compare(&usual, relation, context)? {
        confirmed @ Ruling::Confirmed(_) => return Some(confirmed),
        ruling => ruling,
    };
    let replaced = |change: fn(&Unit) -> Option<Compound>| {
        usual.each_ref().map(|side| map_units(side, change))
    };
    let uncounted = |unit: &Unit| {
        unit.dimension.has(|axis| matches!(axis, Axis::Count(_))).then(Powers::default)
    };
    let whole_turns = |unit: &Unit| match &*unit.symbol {
        "rev" => Some(Powers::default()),
        "rpm" => Compound::parse("min^-1"),
        _ => None,
    };
    let others = [
        sides(Reading { slash_reaches: false, ..Reading::EXPECTED }),
        replaced(pound_force),
        replaced(uncounted),
        replaced(whole_turns),
    ];
    let mut others = others
        .iter()
        .filter(|other| **other != usual)
        .filter_map(|other| compare(other, relation, context));
    if let Some(confirmed) = others.find(|it| matches!(it, Ruling::Confirmed(_))) {
        return Some(confirmed);
    }
    Some(match ruling {
        Ruling::Wrong(why, _) if let Some(excuse) = excuse([left, right], &usual) => {
            Ruling::Undecided(format!("{why}, but {excuse}"))
        }
        Ruling::Undecided(why) if [left, right].iter().any(|side| adds_unlike(side, context)) => {
            Ruling::Wrong(why, None)
        }
        ruling => ruling,
    })
}

/// A plain number among quantities has more often lost its unit than been added to them.
fn adds_unlike(side: &Expr, context: &Context) -> bool {
    let is_measured = |dimension: &Dimension| dimension.has(|axis| matches!(axis, Axis::Base(_)));
    unlike_terms(side, context).is_some_and(|terms| terms.iter().all(|term| is_measured(&term.1)))
}

/// Why a step that does not hold as it is read may still be what its author meant.
fn excuse(written: [&Expr; 2], valued: &[Expr; 2]) -> Option<&'static str> {
    let has_call = |test: &dyn Fn(&str, &[Expr]) -> bool| {
        let is_it = |part: &Expr| {
            *part.kind() == Kind::Application
                && matches!(part.meaning(), Meaning::Call(name, arguments) if test(&name, &arguments))
        };
        valued.iter().any(|side| side.any(is_it))
    };
    let is_one_unit =
        literal(&valued[0]).is_some_and(|it| number::of(&it.0.magnitude) == Some(number::whole(1)));
    let dimensions = valued.each_ref().map(|side| literal(side).map(|it| it.0.unit.dimension()));
    Some(match () {
        _ if matches!(written[0].meaning(), Meaning::Variable(_))
            && literal(&valued[1]).is_some() =>
        {
            "this may give the name another value"
        }
        _ if is_one_unit && dimensions[1].is_some() && dimensions[0] != dimensions[1] => {
            "this may say that the two correspond"
        }
        _ if has_call(&|name, arguments| name == "log" && arguments.len() == 1) => {
            "the base of the logarithm is not given"
        }
        _ if has_call(&|name, arguments| {
            matches!(name, "sin" | "cos" | "tan") && Numeral::of(&arguments[0]).is_some()
        }) =>
        {
            "an angle may be meant in degrees"
        }
        _ if valued.iter().any(has_unit_under_slash) => {
            "a unit after a slash may belong to the whole fraction"
        }
        _ => return None,
    })
}

fn compare(sides: &[Expr; 2], relation: char, context: &Context) -> Option<Ruling> {
    let calculations = sides.each_ref().map(|side| Calculation::new(side, None, &context.algebra));
    let [left, right] = match calculations {
        [Ok(left), Ok(right)] => [left, right],
        [Err(error), _] | [_, Err(error)] => {
            return sides.iter().any(is_constant).then(|| Ruling::Undecided(error.to_string()));
        }
    };
    let (left, right) = (Side::new(&sides[0], left)?, Side::new(&sides[1], right)?);
    let shown = |side: &Side| side.notation(None).map(|it| text(&it, context.algebra.registry()));
    let is_bare_zero = |side: &Side| side.amount.value.is_zero() && !side.expr.any(is_measurement);
    let (a, b) = (left.amount.dimension(), right.amount.dimension());
    if a != b && !is_bare_zero(&left) && !is_bare_zero(&right) {
        let why = format!(
            "the left side is {}, {}, and the right side is {}",
            shown(&left)?,
            describe(a),
            describe(b)
        );
        // Units are often left out of the working, and put back at its end.
        let is_working = !left.expr.any(is_measurement)
            || !right.expr.any(is_measurement) && right.stated.is_none();
        return Some(if is_working {
            Ruling::Undecided(why)
        } else {
            Ruling::Wrong(why, left.notation(None))
        });
    }
    if "<>≤≥⩽⩾".contains(relation) {
        let order = left.amount.value.cmp(&right.amount.value);
        let is_true = if order.is_eq() {
            !"<>".contains(relation)
        } else {
            order.is_lt() == "<≤⩽".contains(relation)
        };
        let values =
            format!("the left side is {} and the right side is {}", shown(&left)?, shown(&right)?);
        return Some(if is_true { Ruling::Confirmed(values) } else { Ruling::Wrong(values, None) });
    }
    let corrected = left.notation(right.stated.as_ref());
    let comes_to =
        format!("the left side is {}", text(corrected.as_ref()?, context.algebra.registry()));
    Some(match figures::agreement(&left, &right, relation != '=', &context.algebra) {
        Agreement::Exact => Ruling::Confirmed("the numbers and the units agree".into()),
        Agreement::Rounded => Ruling::Confirmed("it is right to the figures shown".into()),
        Agreement::Doubtful(why) => Ruling::Undecided(format!("{comes_to}; {why}")),
        Agreement::None if right.stated.is_some() => Ruling::Wrong(comes_to, corrected),
        Agreement::None => {
            Ruling::Wrong(format!("{comes_to} and the right side is {}", shown(&right)?), None)
        }
    })
}
