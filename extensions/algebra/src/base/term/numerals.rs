//! Numbers in their author's manner: decimals, powers of ten, groups of digits and degrees.

use num_bigint::BigInt;
use num_traits::{Signed, Zero};
use radicand_model::{Constant, Expr, Kind, Length, Meaning, Sign, flatten, group};

use super::write::negated;
use super::{Notation, Op, Reader, Term};
use crate::base::number::{self, Rational, whole};

/// Among decimals, more zeros than this at either end give way to a power of ten.
const MAX_ZEROS_OF_DECIMAL: usize = 5;

/// The same for exact numbers, whose other digits must then be no more than this too.
const MAX_ZEROS_OF_EXACT: usize = 9;

const MIXED_NUMBER: &str =
    "a number before a fraction multiplies it; for a mixed number, write a plus sign between them";

const EULER: &str = "a number such as 2e-1 is read as 2×10⁻¹; for Euler's number, write 2·e−1";

impl Reader {
    /// `expr` as one number or one angle, if it is a numeral, or a number with `%` or `°`.
    pub(super) fn numeral(&mut self, expr: &Expr, meaning: &Meaning) -> Option<Term> {
        let bare = expr.bare();
        let sign = bare.token(bare.width().checked_sub(1)?)?;
        let sign = match sign.kind() {
            Kind::Superscript(_) => sign.child(0).character().filter(|&mark| mark == '∘'),
            _ => sign.character(),
        };
        match (bare.kind(), meaning, sign) {
            (Kind::Numeral, ..) => self.note_habits(&bare, meaning),
            (_, Meaning::Quotient(..), Some('%' | '‰')) => {
                self.notation.decimal = true;
                // In `1/25%` the division is a step of its own.
                if bare.children().len() > 2 {
                    return None;
                }
            }
            (_, Meaning::Quotient(..), Some('°' | '∘')) => {
                self.notation.degrees = true;
                // In `1/30°` the sign is on the divisor alone.
                let amount = Some(group(&flatten(&bare)[..bare.width() - 1]))
                    .filter(|amount| *amount.kind() != Kind::Product)?;
                let turn = value(&amount.meaning())? / whole(180);
                return Some(Term::constant(Constant::Pi).scaled(&turn));
            }
            _ => return None,
        }
        value(meaning).map(Term::number)
    }

    /// Remarks on `2 ½` with a stacked fraction, which school reads as a sum and algebra as a product.
    pub(super) fn note_mixed_number(&mut self, factors: &[Expr]) {
        let is_whole = |expr: &Expr| !expr.is_hole() && expr.tokens().all(Expr::is_digit);
        let is_mixed = |pair: &[Expr]| {
            is_whole(&pair[0])
                && matches!(pair[1].kind(), Kind::Fraction(_))
                && pair[1].children().iter().all(is_whole)
        };
        self.remarks.extend(factors.windows(2).any(is_mixed).then(|| MIXED_NUMBER.into()));
    }

    fn note_habits(&mut self, numeral: &Expr, meaning: &Meaning) {
        let has = |test: fn(&Kind) -> bool| numeral.tokens().any(|token| test(token.kind()));
        let has_point = match meaning {
            Meaning::Number(digits) => digits.contains('.'),
            other => matches!(other, Meaning::Product(_)),
        };
        let has_stop = numeral.tokens().any(|token| token.character() == Some('.'));
        let has_comma = has(|kind| *kind == Kind::Group);
        let is_decimal_comma =
            has_comma && !has_stop && matches!(meaning, Meaning::Number(_)) && has_point;
        self.notation.decimal |= has_point;
        self.notation.decimal_comma |= is_decimal_comma;
        self.notation.digit_groups |=
            has(|kind| matches!(kind, Kind::Space(_))) || has_comma && !is_decimal_comma;
        if numeral.may_hold_euler() {
            self.remarks.push(EULER.into());
        }
    }
}

/// The value of what a numeral stands for.
fn value(meaning: &Meaning) -> Option<Rational> {
    let of = |expr: &Expr| value(&expr.meaning());
    let signed = |(sign, term): &(Sign, Expr)| match sign {
        Sign::Plus => of(term),
        Sign::Minus => of(term).map(|size| -size),
        _ => None,
    };
    match meaning {
        Meaning::Number(digits) => number::parse(digits),
        Meaning::Sum(terms) => terms.iter().map(signed).sum(),
        Meaning::Product(factors) => factors.iter().map(of).product(),
        Meaning::Quotient(above, below) => Some(of(above)? / of(below).filter(|n| !n.is_zero())?),
        Meaning::Power(base, exponent) => {
            number::power(&of(base)?, of(exponent).filter(Rational::is_integer)?.numer())
        }
        _ => None,
    }
}

impl Notation {
    /// Whether `value` is written without a fraction bar.
    pub(crate) fn is_plain(self, value: &Rational) -> bool {
        value.is_integer() || self.decimal && number::decimal_places(value).is_some()
    }

    /// The size of `value`, without its sign.
    pub(super) fn number(self, value: &Rational) -> Expr {
        let fraction = || {
            let digits = |part: &BigInt| self.digits(&part.magnitude().to_string());
            Meaning::Quotient(digits(value.numer()), digits(value.denom())).into()
        };
        let Some(places) = number::decimal_places(value) else { return fraction() };
        let scaled =
            value.numer().abs() * num_traits::pow(BigInt::from(10), places) / value.denom();
        let all = scaled.to_string();
        let figures = all.trim_end_matches('0');
        let zeros = (all.len() - figures.len()).max(places.saturating_sub(all.len()));
        let is_scientific = match self.decimal {
            true => zeros > MAX_ZEROS_OF_DECIMAL,
            false => zeros > MAX_ZEROS_OF_EXACT && figures.len() <= MAX_ZEROS_OF_EXACT,
        };
        match figures.split_at_checked(1).filter(|_| is_scientific) {
            Some((first, rest)) => {
                let mantissa = format!("{first}.{rest}");
                self.scientific(
                    mantissa.trim_end_matches('.'),
                    all.len() as i64 - 1 - places as i64,
                )
            }
            None if self.is_plain(value) => self.digits(&number::with_point(&scaled, places)),
            None => fraction(),
        }
    }

    /// `mantissa × 10^exponent`, or the power alone for a mantissa of 1.
    pub(crate) fn scientific(self, mantissa: &str, exponent: i64) -> Expr {
        let size = Expr::from(Meaning::Number(exponent.unsigned_abs().to_string()));
        let raised = if exponent < 0 { negated(size) } else { size };
        let power = Meaning::Power(Meaning::Number("10".into()).into(), raised).into();
        if mantissa == "1" {
            power
        } else {
            group(&[self.digits(mantissa), Expr::symbol('×'), power])
        }
    }

    /// Digits with at most one point, with the author's point and groups.
    pub(crate) fn digits(self, text: &str) -> Expr {
        const FEWEST_GROUPED: usize = 5;
        let whole = text.find('.').unwrap_or(text.len());
        let is_grouped = self.digit_groups && whole >= FEWEST_GROUPED;
        let mut tokens = Vec::new();
        for (at, character) in text.char_indices() {
            if is_grouped && (1..whole).contains(&at) && (whole - at).is_multiple_of(3) {
                tokens.push(Expr::leaf(Kind::Space(Length::THIN)));
            }
            tokens.push(match character {
                '.' if self.decimal_comma => Expr::new(Kind::Group, [Expr::symbol(',')]),
                _ => Expr::symbol(character),
            });
        }
        let written = group(&tokens);
        // `1{,}234` could be read back as thousands.
        let is_clear = !self.decimal_comma || written.unclear_number().is_none();
        if is_clear { written } else { Notation { decimal_comma: false, ..self }.digits(text) }
    }

    /// Whether angles are to be written in degrees: the author used them, and no `π`.
    pub(crate) fn is_in_degrees(self) -> bool {
        self.degrees && !self.pi
    }

    /// The size of `term` in degrees, if it is a multiple of `π` and those are wanted.
    pub(super) fn in_degrees(self, term: &Term) -> Option<Expr> {
        let (turn, rest) = Some(term).filter(|_| self.is_in_degrees())?.leading_number();
        let degrees = matches!(rest, [pi] if pi.is(Constant::Pi)).then(|| turn * whole(180))?;
        let decimals = Notation { decimal: true, ..self };
        Some(match decimals.is_plain(&degrees) {
            true => with_degree_sign(decimals.number(&degrees)),
            false => {
                let [above, below] =
                    [degrees.numer(), degrees.denom()].map(|n| self.number(&whole(n.clone())));
                Expr::fraction(with_degree_sign(above), below)
            }
        })
    }
}

/// `number` degrees.
pub(crate) fn with_degree_sign(number: Expr) -> Expr {
    let is_numeral =
        flatten(&number).iter().all(|token| !matches!(token.kind(), Kind::Superscript(_)));
    let number = if is_numeral { number } else { number.bracketed() };
    group(&[number, Expr::superscript(Expr::symbol('∘'))])
}

impl Term {
    /// Whether this constant is an angle, where every `π` came from a degree.
    pub(crate) fn is_angle(&self) -> bool {
        match self.op() {
            Op::Call(name) => {
                ["asin", "acos", "atan", "acot", "asec", "acsc"].contains(&name.as_str())
            }
            Op::Sum => self.args().iter().all(Term::is_angle),
            Op::Product => self.args().iter().filter(|factor| factor.is_angle()).count() == 1,
            Op::Quotient => self.arg(0).is_angle() && !self.arg(1).is_angle(),
            _ => self.is(Constant::Pi),
        }
    }
}
