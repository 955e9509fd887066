//! Whether two values agree as closely as their figures claim.

use num_traits::{Signed, Zero};
use radicand_algebra::Algebra;
use radicand_model::{Expr, Kind, Meaning, group};

use crate::calculation::{Amount, Calculation, is_close};
use crate::number::{self, Numeral, Rational};
use crate::quantity::{Quantity, Uncertain, is_computed, is_quantity, literal, quantities};
use crate::unit::Compound;

/// As shares of the value: the most that earlier rounding is taken to explain, the most that `≈`
/// is confirmed for, and the most that it is not called wrong for.
const MOST_ROUNDING: f64 = 0.02;
const NEAR: f64 = 0.05;
const ROUGH: f64 = 0.3;

pub(super) enum Agreement {
    Exact,
    Rounded,
    Doubtful(&'static str),
    None,
}

/// A side that is only a number, perhaps with a unit.
pub(super) struct Stated {
    numeral: Numeral,
    unit: Compound,
}

pub(super) struct Side<'a> {
    pub expr: &'a Expr,
    calculation: Calculation<'a>,
    pub amount: Amount,
    pub stated: Option<Stated>,
}

impl<'a> Side<'a> {
    pub fn new(expr: &'a Expr, calculation: Calculation<'a>) -> Option<Side<'a>> {
        let stated =
            literal(expr).map(|(quantity, numeral)| Stated { numeral, unit: quantity.unit });
        let stated = stated.or_else(|| {
            Some(Stated {
                numeral: Numeral::of(expr).or_else(|| percentage(expr))?,
                unit: Compound::default(),
            })
        });
        Some(Side { expr, amount: calculation.value().ok()??, calculation, stated })
    }

    /// Its value as a result, in the unit and the figures of `model` if there is one.
    pub fn notation(&self, model: Option<&Stated>) -> Option<Expr> {
        const FEWEST_FIGURES: usize = 2;
        let Some(model) = model else { return self.calculation.shown(&self.amount).ok() };
        let mut algebra = self.calculation.algebra().clone();
        algebra.options.figures =
            model.numeral.has_point.then(|| model.numeral.digits.len().max(FEWEST_FIGURES) as u32);
        let calculation = Calculation::new(self.expr, Some(model.unit.clone()), &algebra).ok()?;
        calculation.shown(&self.amount).ok().or_else(|| self.notation(None))
    }

    /// Its value if each temperature in it is a difference.
    fn as_difference(&self) -> Option<Rational> {
        let quantities = quantities(self.expr);
        let zero = quantities.iter().find_map(|quantity| quantity.unit.zero())?;
        self.amount.is_reading().then(|| &self.amount.value - zero)
    }

    /// How far the rounding of the decimals in it could move its value.
    fn rounding(&self, algebra: &Algebra) -> Rational {
        let blurred = blurred(self.expr);
        let amount =
            Calculation::new(&blurred, None, algebra).and_then(|calculation| calculation.value());
        amount.ok().flatten().map(|amount| amount.spread() * number::whole(2)).unwrap_or_default()
    }
}

fn percentage(expr: &Expr) -> Option<Numeral> {
    let tokens: Vec<_> = expr.tokens().cloned().collect();
    let (_, digits) = tokens.split_last().filter(|(sign, _)| sign.character() == Some('%'))?;
    Numeral::of(&group(digits))
        .map(|it| Numeral { last_place: it.last_place / number::whole(100), ..it })
}

/// `expr` with half a unit of its last place as the uncertainty of each decimal.
fn blurred(expr: &Expr) -> Expr {
    match (expr.kind(), Numeral::of(expr)) {
        (Kind::Numeral, Some(numeral)) if numeral.has_point => Uncertain::measured(
            expr.clone(),
            number::exact(&(numeral.last_place / number::whole(2))),
        )
        .token(),
        _ if is_computed(expr) || Uncertain::of(expr).is_some() => expr.clone(),
        (Kind::Superscript(_) | Kind::Numeral, _) => expr.clone(),
        _ if is_quantity(expr) => expr.with_child(0, blurred(expr.child(0))),
        _ => expr.with_children(expr.children().iter().map(blurred).collect::<Vec<_>>()),
    }
}

impl Stated {
    fn last_place(&self) -> Rational {
        &self.numeral.last_place * self.unit.approximate_size()
    }

    /// Whether a value that is off by `gap` rounds to this one, give or take 1 in the last figure.
    /// The zeros that end a whole number may only hold places, as those of 440 do.
    fn admits(&self, gap: &Rational) -> bool {
        let Numeral { digits, has_point, .. } = &self.numeral;
        let firm = if *has_point { digits.len() } else { digits.trim_end_matches('0').len() };
        let gap = number::to_float(&(gap / self.last_place()));
        let coarse = 10_f64.powi((digits.len() - firm) as i32);
        match (firm, digits.len() > firm) {
            (0, _) => gap <= 0.5,
            (1, false) => gap <= 1.0,
            (1, true) => gap < 0.5 * coarse,
            (_, false) => gap < 1.5,
            (_, true) => gap < coarse,
        }
    }
}

pub(super) fn agreement(
    left: &Side,
    right: &Side,
    is_approximate: bool,
    algebra: &Algebra,
) -> Agreement {
    let (a, b) = (&left.amount.value, &right.amount.value);
    // A difference of temperatures is often written as a temperature is.
    let values = match (left.as_difference(), right.as_difference()) {
        (None, Some(difference)) if (a - &difference).abs() < (a - b).abs() => {
            (a.clone(), difference)
        }
        (Some(difference), None)
            if left.stated.is_none() && (&difference - b).abs() < (a - b).abs() =>
        {
            (difference, b.clone())
        }
        _ => (a.clone(), b.clone()),
    };
    let (gap, size) = ((&values.0 - &values.1).abs(), values.0.abs().max(values.1.abs()));
    let share = if gap.is_zero() { 0.0 } else { number::to_float(&(&gap / &size)) };
    if !right.amount.spread().is_zero() {
        return with_uncertainty(&gap, left.amount.spread(), right.amount.spread());
    }
    if is_close(&values.0, &values.1) {
        return Agreement::Exact;
    }
    let is_half_place =
        |it: &Stated| it.numeral.has_point && &gap * number::whole(2) <= it.last_place();
    match (&left.stated, &right.stated) {
        (_, Some(stated)) | (Some(stated), None) if stated.admits(&gap) => {
            let has_decimals = [left, right].iter().any(|side| blurred(side.expr) != *side.expr);
            return match !is_approximate
                && !has_decimals
                && gap == stated.last_place()
                && !stated.numeral.digits.ends_with('0')
            {
                true => Agreement::Doubtful("whole numbers need no rounding"),
                false => Agreement::Rounded,
            };
        }
        (Some(stated), Some(_)) if is_half_place(stated) => return Agreement::Rounded,
        _ if is_approximate && share <= NEAR => return Agreement::Rounded,
        _ => {}
    }
    let is_worked = left.stated.is_none() && right.stated.is_none();
    let is_rounding = || {
        let last = right.stated.as_ref().map(Stated::last_place).unwrap_or_default();
        gap <= left.rounding(algebra) + right.rounding(algebra) + last
    };
    let is_ratio = |ratio: f64| {
        [ratio, ratio.recip()]
            .iter()
            .any(|it| (number::to_float(a) / number::to_float(b) / it - 1.0).abs() < 0.005)
    };
    let has_unit = |test: fn(&Quantity) -> bool| {
        [left, right].iter().any(|side| quantities(side.expr).iter().any(test))
    };
    match () {
        _ if share <= MOST_ROUNDING && is_worked && is_rounding() => Agreement::Rounded,
        _ if share <= MOST_ROUNDING && (is_worked || is_rounding()) => {
            Agreement::Doubtful("rounding along the way may explain the difference")
        }
        _ if is_approximate && share <= ROUGH => {
            Agreement::Doubtful("that is only roughly the right side")
        }
        _ if is_ratio(std::f64::consts::TAU)
            && has_unit(|it| it.unit.has(|unit| matches!(&*unit.symbol, "rev" | "rpm")))
            || is_ratio(std::f64::consts::TAU)
                && left.stated.is_some()
                && has_unit(|it| it.unit.has(|unit| unit.name == "hertz")) =>
        {
            Agreement::Doubtful("turns may be counted on one side and radians on the other")
        }
        _ if is_ratio(100.0)
            && matches!(right.expr.meaning(), Meaning::Quotient(..))
            && percentage(right.expr).is_some() =>
        {
            Agreement::Doubtful("the 100 may only turn it into per cent")
        }
        _ => Agreement::None,
    }
}

fn with_uncertainty(gap: &Rational, computed: Rational, stated: Rational) -> Agreement {
    let in_spreads = |size: &Rational| number::to_float(&(size / &stated));
    match (in_spreads(gap), in_spreads(&computed)) {
        (..=0.5, 0.66..=1.5) => Agreement::Rounded,
        (..=3.0, 0.0) => Agreement::Doubtful("where the uncertainty comes from is not shown"),
        (..=3.0, _) => Agreement::Doubtful("the uncertainty may have been found another way"),
        _ => Agreement::None,
    }
}
