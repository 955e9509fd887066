//! The plain tree of operators and calls that stands between notation and every algebraic syntax.

use radicand_model::{Constant, MAX_DEPTH, Sign, TooDeep};
use smol_str::{SmolStr, format_smolstr};

/// The product of matrices, which some systems spell differently from that of numbers.
pub(super) const MATRIX_TIMES: char = '⊠';
/// The power of a matrix.
pub(super) const MATRIX_POWER: char = '⤉';

/// The constants, under names that no variable can have.
pub(super) const CONSTANTS: [(Constant, &str); 4] =
    [(Constant::Pi, "%pi"), (Constant::E, "%e"), (Constant::I, "%i"), (Constant::Infinity, "%inf")];

#[derive(Clone, Debug, PartialEq)]
pub(super) struct Term {
    pub(super) head: Head,
    pub(super) args: Vec<Term>,
    depth: usize,
}

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Head {
    /// Digits with at most one point.
    Number(SmolStr),
    Name(SmolStr),
    Quoted(SmolStr),
    Call(SmolStr),
    /// One sign for each argument.
    Sum(Vec<Sign>),
    /// One relation between each two arguments.
    Relation(Vec<char>),
    /// The same operator between all the arguments.
    Infix(char),
    Enclosed(char, char),
}

impl Term {
    pub(super) fn new(head: Head, args: Vec<Term>) -> Term {
        let depth = 1 + args.iter().map(|arg| arg.depth).max().unwrap_or(0);
        Term { head, args, depth }
    }

    pub(super) fn number(digits: impl Into<SmolStr>) -> Term {
        Term::new(Head::Number(digits.into()), Vec::new())
    }

    pub(super) fn name(name: impl Into<SmolStr>) -> Term {
        Term::new(Head::Name(name.into()), Vec::new())
    }

    pub(super) fn quoted(text: impl Into<SmolStr>) -> Term {
        Term::new(Head::Quoted(text.into()), Vec::new())
    }

    pub(super) fn call(name: impl Into<SmolStr>, args: Vec<Term>) -> Term {
        Term::new(Head::Call(name.into()), args)
    }

    /// The operands under `operator`, or the operand itself if there is only one.
    pub(super) fn infix(operator: char, mut args: Vec<Term>) -> Term {
        if args.len() == 1 { args.remove(0) } else { Term::new(Head::Infix(operator), args) }
    }

    pub(super) fn signed(self, sign: Sign) -> Term {
        Term::new(Head::Sum(vec![sign]), vec![self])
    }

    /// The sum of `terms`, in which a negation is subtracted.
    pub(super) fn sum(terms: Vec<Term>) -> Term {
        let signed = terms.into_iter().map(|mut term| match term.head {
            Head::Sum(ref signs) if signs.len() == 1 => (signs[0], term.args.remove(0)),
            _ => (Sign::Plus, term),
        });
        let (signs, terms) = signed.unzip();
        Term::new(Head::Sum(signs), terms)
    }

    /// The number that `text` spells, with any sign and any exponent of ten.
    pub(super) fn decimal(text: &str) -> Option<Term> {
        if let Some(magnitude) = text.strip_prefix('-').filter(|rest| !rest.starts_with(['-', '+']))
        {
            return Some(Term::decimal(magnitude)?.signed(Sign::Minus));
        }
        if text.bytes().filter(u8::is_ascii_alphabetic).count() > 1 {
            return None;
        }
        let is_digits = |text: &str| text.bytes().all(|byte| byte.is_ascii_digit());
        let text = text.strip_prefix('+').unwrap_or(text);
        if let Some((mantissa, exponent)) = text.split_once(['e', 'E', 'b']) {
            let shift = exponent.parse::<i64>().ok()?;
            // The exponent of a big float is its printer's choice, not a person's.
            if let Some(plain) = shifted(mantissa, shift).filter(|_| text.contains('b')) {
                return Term::decimal(&plain);
            }
            let power = Term::infix('^', vec![Term::number("10"), Term::decimal(exponent)?]);
            return Some(Term::infix('*', vec![Term::decimal(mantissa)?, power]));
        }
        let (whole, fraction) = text.split_once('.').unwrap_or((text, ""));
        if !is_digits(whole) || !is_digits(fraction) || whole.len() + fraction.len() == 0 {
            return None;
        }
        // Python refuses leading zeros, and REDUCE a leading point.
        let whole = Some(whole.trim_start_matches('0')).filter(|w| !w.is_empty()).unwrap_or("0");
        let point = if fraction.is_empty() { "" } else { "." };
        Some(Term::number(format_smolstr!("{whole}{point}{fraction}")))
    }

    pub(super) fn within_limits(self) -> Result<Term, TooDeep> {
        if self.depth <= MAX_DEPTH { Ok(self) } else { Err(TooDeep) }
    }

    pub(super) fn is_call(&self, name: &str) -> bool {
        matches!(&self.head, Head::Call(own) if own == name)
    }

    pub(super) fn is_number(&self) -> bool {
        matches!(self.head, Head::Number(_))
    }

    pub(super) fn is_bracketed(&self) -> bool {
        self.head == Head::Enclosed('(', ')') && self.args.len() == 1
    }

    pub(super) fn unbracketed(&self) -> &Term {
        if self.is_bracketed() { self.args[0].unbracketed() } else { self }
    }

    /// `a < b < c` as `a < b and b < c`.
    pub(super) fn unchained(relations: &[char], sides: &[Term]) -> Term {
        let link = |(&relation, pair): (&char, &[Term])| {
            Term::new(Head::Relation(vec![relation]), pair.to_vec())
        };
        Term::infix('∧', relations.iter().zip(sides.windows(2)).map(link).collect())
    }
}

/// `mantissa` with its point moved `shift` places to the right, if that needs only a few zeros.
fn shifted(mantissa: &str, shift: i64) -> Option<String> {
    const MAX_ZEROS: i64 = 6;
    let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    let digits = format!("{}{whole}{fraction}", "0".repeat(MAX_ZEROS as usize));
    let missing = shift.saturating_sub(fraction.len() as i64);
    if (1..=MAX_ZEROS).contains(&missing) {
        return Some(digits + &"0".repeat(missing as usize));
    }
    let point = usize::try_from(shift.checked_add(MAX_ZEROS + whole.len() as i64)?).ok()?;
    digits.split_at_checked(point).map(|(whole, fraction)| format!("{whole}.{fraction}"))
}

/// Notation that a syntax has no spelling for, as a function whose name says which it is.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum StandIn {
    Operator(char),
    BigOperator(char),
    Brackets(char, char),
}

impl StandIn {
    pub(super) fn name(self) -> SmolStr {
        match self {
            StandIn::Operator(sign) => format_smolstr!("operator_{:x}", u32::from(sign)),
            StandIn::BigOperator(sign) => format_smolstr!("big_{:x}", u32::from(sign)),
            StandIn::Brackets(open, close) => {
                format_smolstr!("brackets_{:x}_{:x}", u32::from(open), u32::from(close))
            }
        }
    }

    pub(super) fn named(name: &str) -> Option<StandIn> {
        let character =
            |hex| char::from_u32(u32::from_str_radix(hex, 16).ok()?).filter(|c| !c.is_control());
        match name.split_once('_')? {
            ("operator", code) => character(code).map(StandIn::Operator),
            ("big", code) => character(code).filter(|c| !c.is_ascii()).map(StandIn::BigOperator),
            ("brackets", codes) => {
                let (open, close) = codes.split_once('_')?;
                Some(StandIn::Brackets(character(open)?, character(close)?))
            }
            _ => None,
        }
    }

    pub(super) fn description(self) -> String {
        match self {
            StandIn::Operator(sign) | StandIn::BigOperator(sign) => format!("`{sign}`"),
            StandIn::Brackets(open, close) => format!("`{open}…{close}`"),
        }
    }
}
