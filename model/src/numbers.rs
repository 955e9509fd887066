//! The values of numerals, per cent and degrees, and the numbers that can be read in two ways.

use std::ops::Range;

use crate::grammar::numeral::{Numeral, is_tight_comma, small_fraction};
use crate::grammar::part::{Part, nucleus};
use crate::{Expr, Kind, Length, Meaning, Sign, flatten, group};

fn number(digits: impl ToString) -> Expr {
    Meaning::Number(digits.to_string()).into()
}

/// The digits that `tokens` show, under lines and dots too.
fn digits_in(tokens: &[Expr]) -> String {
    let of_token = |token: &Expr| match token.children().get(0) {
        Some(content) => digits_in(&flatten(content)),
        None => token.character().into_iter().filter(char::is_ascii_digit).collect(),
    };
    tokens.iter().map(of_token).collect()
}

/// The lengths of the runs of digits between the `marks` of a number.
fn runs(tokens: &[Expr], is_mark: impl FnMut(&Expr) -> bool) -> Vec<usize> {
    tokens
        .split(is_mark)
        .map(|run| run.iter().take_while(|token| token.is_digit()).count())
        .collect()
}

/// Whether runs of these lengths could be the thousands of a number that starts with `first`.
fn are_thousands(runs: &[usize], first: &Expr) -> bool {
    (1..=3).contains(&runs[0])
        && first.character() != Some('0')
        && runs[1..].iter().all(|&n| n == 3)
}

/// Digits with at most one point. None for `1{,}500`, whose comma may be either kind.
fn plain_digits(tokens: &[Expr]) -> Option<String> {
    let runs = runs(tokens, is_tight_comma);
    let has_stop = tokens.iter().any(|token| token.character() == Some('.'));
    let comma = match (runs.len() - 1, are_thousands(&runs, &tokens[0])) {
        (0, _) => None,
        (1, true) if !has_stop => return None,
        (_, true) => None,
        (1, false) if !has_stop => Some('.'),
        _ => return None,
    };
    let character = |token: &Expr| if is_tight_comma(token) { comma } else { token.character() };
    Some(tokens.iter().filter_map(character).collect())
}

pub(crate) fn numeral(expr: &Expr) -> Option<Meaning> {
    let tokens = flatten(expr);
    let numeral = Numeral::starting(&tokens).filter(|numeral| numeral.len() == tokens.len())?;
    let digits = plain_digits(numeral.digits)?;
    let plus = |above, below| {
        let start = number(digits.trim_end_matches('.'));
        let rest = Expr::fraction(above, below);
        Meaning::Sum(vec![(Sign::Plus, start), (Sign::Plus, rest)])
    };
    Some(match numeral {
        Numeral { period: [_, ..], .. } => {
            let period = digits_in(numeral.period);
            let places = digits.split_once('.')?.1.len();
            let nines = "9".repeat(period.len()) + &"0".repeat(places);
            plus(number(period), number(nines))
        }
        Numeral { fraction: [fraction], .. } => {
            small_fraction(fraction).map(|(above, below)| plus(number(above), number(below)))?
        }
        Numeral { exponent: [_, power @ ..], .. } => {
            let size = number(digits_in(power).parse::<u32>().ok()?);
            let power = match power[0].character() {
                Some('−') => Meaning::Sum(vec![(Sign::Minus, size)]).into(),
                _ => size,
            };
            Meaning::Product(vec![number(digits), Meaning::Power(number(10), power).into()])
        }
        _ => Meaning::Number(digits),
    })
}

/// A fraction in one character, such as `½`.
pub(crate) fn vulgar_fraction(token: &Expr) -> Option<Meaning> {
    small_fraction(token).map(|(above, below)| Meaning::Quotient(number(above), number(below)))
}

/// Whether `token` is `%`, `‰` or `°`, which scale the factor before them.
pub(crate) fn is_scale(token: &Expr) -> bool {
    matches!(token.character(), Some('%' | '‰' | '°'))
}

/// What `amount` with the sign `scale` after it stands for.
pub(crate) fn scaled(amount: Expr, scale: char) -> Meaning {
    match scale {
        '%' => Meaning::Quotient(amount, number(100)),
        '‰' => Meaning::Quotient(amount, number(1000)),
        _ => {
            let radians = Meaning::Product(vec![amount, Expr::symbol('π')]);
            Meaning::Quotient(radians.into(), number(180))
        }
    }
}

/// Whether `factor` is no amount, given the `next` factor: as in `7 % 3`, `20°C` and `30°15′`.
pub(crate) fn is_false_scale(factor: &Expr, next: &Expr) -> bool {
    let ends_scaled = factor.tokens().last().is_some_and(|last| match last.kind() {
        Kind::Superscript(_) => last.child(0).character() == Some('∘'),
        _ => is_scale(last),
    });
    let is_scale_of_heat = |token: &Expr| {
        matches!(token.character(), Some('C' | 'F' | 'K'))
            || matches!(token.kind(), Kind::Character('C' | 'F' | 'K'))
    };
    ends_scaled
        && (next.token(0).is_some_and(Expr::is_digit)
            || nucleus(next).width() == 1
                && !matches!(nucleus(next).kind(), Kind::Brackets(_) | Kind::Fraction(_))
                && nucleus(next).any(is_scale_of_heat))
}

/// What a comma between digits may stand for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Comma {
    /// It groups thousands.
    Thousands,
    /// It is the decimal point.
    Decimal,
    /// It stands between two numbers.
    Separator,
}

impl Expr {
    /// The first number here whose comma can be read in more than one way, such as `2,500`.
    /// Commas of tuples, arguments, indices and plain lists are clear.
    pub fn unclear_number(&self) -> Option<Expr> {
        let mut found = None;
        with_unclear_numbers(self, Around::Nothing, &mut |number| {
            found.get_or_insert_with(|| group(number));
            None
        });
        found
    }

    /// This formula with each [unclear number](Expr::unclear_number) spelled so that its commas
    /// can only be `comma`. None if one of them cannot be that.
    pub fn with_commas_as(&self, comma: Comma) -> Option<Expr> {
        let mut fits = true;
        let new = with_unclear_numbers(self, Around::Nothing, &mut |number| {
            let respelled = respelled(number, comma);
            fits &= respelled.is_some();
            respelled
        });
        fits.then(|| new.unwrap_or_else(|| self.clone()))
    }

    /// Whether this is a numeral such as `2e-1`, which is read as `2·10⁻¹` but may be `2·e − 1`.
    pub fn may_hold_euler(&self) -> bool {
        *self.kind() == Kind::Numeral
            && Numeral::starting(&flatten(self)).is_some_and(|numeral| numeral.may_hold_euler())
    }
}

fn is_comma(token: &Expr) -> bool {
    token.character() == Some(',') || is_tight_comma(token)
}

fn respelled(number: &[Expr], comma: Comma) -> Option<Vec<Expr>> {
    let runs = runs(number, is_comma);
    let (thin, plain) = (Expr::leaf(Kind::Space(Length::THIN)), Expr::symbol(','));
    let mark = match comma {
        Comma::Thousands if are_thousands(&runs, &number[0]) => vec![thin],
        Comma::Separator => vec![plain, thin],
        // Even a tight comma would stay unclear before three digits.
        Comma::Decimal if runs.len() == 2 && number.len() == runs[0] + 1 + runs[1] => {
            let is_clear = !are_thousands(&runs, &number[0]);
            vec![if is_clear { Expr::new(Kind::Group, [plain]) } else { Expr::symbol('.') }]
        }
        _ => return None,
    };
    let token = |token: &Expr| if is_comma(token) { mark.clone() } else { vec![token.clone()] };
    Some(number.iter().flat_map(token).collect())
}

/// What a slot stands in, which says how likely a list is there.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Around {
    Nothing,
    Brackets,
    /// A fraction or a root, which holds no list.
    Structure,
}

/// `slot` with what `respell` gives for each unclear number, unless it gives nothing.
fn with_unclear_numbers(
    slot: &Expr,
    around: Around,
    respell: &mut impl FnMut(&[Expr]) -> Option<Vec<Expr>>,
) -> Option<Expr> {
    if !slot.any(|part| part.character() == Some(',')) {
        return None;
    }
    let (mut tokens, mut is_changed) = (flatten(slot), false);
    let mut shift = 0;
    for range in unclear_ranges(&tokens, around) {
        let range = range.start + shift..range.end + shift;
        if let Some(new) = respell(&tokens[range.clone()]) {
            shift += new.len() - range.len();
            tokens.splice(range, new);
            is_changed = true;
        }
    }
    for token in &mut tokens {
        let inside = match token.kind() {
            Kind::Subscript(_) | Kind::Superscript(_) | Kind::Text(_) => continue,
            Kind::Brackets(_) | Kind::Macro(_) => Around::Brackets,
            Kind::Fraction(_) | Kind::SquareRoot | Kind::Root => Around::Structure,
            _ => around,
        };
        for index in 0..token.children().len() {
            if let Some(new) = with_unclear_numbers(token.child(index), inside, respell) {
                (*token, is_changed) = (token.with_child(index, new), true);
            }
        }
    }
    is_changed.then(|| group(&tokens))
}

/// The runs of digits with commas among them that may be one number, and may as well not be.
fn unclear_ranges(tokens: &[Expr], around: Around) -> Vec<Range<usize>> {
    let mut found = Vec::new();
    let mut start = 0;
    while start < tokens.len() {
        let is_inner_mark = |at: usize| {
            (is_comma(&tokens[at]) || tokens[at].character() == Some('.'))
                && at > start
                && tokens.get(at + 1).is_some_and(Expr::is_digit)
        };
        let end = (start..tokens.len()).find(|&at| !tokens[at].is_digit() && !is_inner_mark(at));
        let range = start..end.unwrap_or(tokens.len());
        start = range.end + 1;
        if tokens[range.clone()].iter().any(is_comma) && is_unclear(tokens, range.clone(), around) {
            found.push(range);
        }
    }
    found
}

fn is_unclear(tokens: &[Expr], range: Range<usize>, around: Around) -> bool {
    let (before, number, after) =
        (&tokens[..range.start], &tokens[range.clone()], &tokens[range.end..]);
    if number.iter().any(is_tight_comma) {
        return plain_digits(number).is_none();
    }
    let [may_group, may_be_point] =
        [Comma::Thousands, Comma::Decimal].map(|comma| respelled(number, comma).is_some());
    let is_relation = |token: &Expr| Part::of(token) == Part::Relation;
    let is_operator = |token: &Expr| {
        let part = Part::of(token);
        part.starts_factor()
            || matches!(part, Part::Sign | Part::Times | Part::Divide | Part::Script)
    };
    let is_operand =
        before.last().is_some_and(is_operator) || after.first().is_some_and(is_operator);
    // No item of a list starts with a needless zero.
    let has_padding = (number.windows(3))
        .any(|run| is_comma(&run[0]) && run[1].character() == Some('0') && run[2].is_digit());
    let stated = before.rsplit(is_comma).next().unwrap_or_default();
    let starts_statement = after.split(is_comma).next().unwrap_or_default().iter().any(is_relation);
    let is_statement = stated.iter().any(is_relation);
    let is_range_of_values = matches!(stated, [.., name, sign]
        if sign.character() == Some('=') && !name.is_digit() && !stated.iter().any(Expr::is_digit));
    (may_group || may_be_point)
        && match around {
            _ if has_padding => true,
            Around::Structure => true,
            Around::Brackets => may_group && is_operand,
            Around::Nothing if is_statement && starts_statement => may_group,
            Around::Nothing if after.first().is_some_and(is_comma) => false,
            Around::Nothing => may_group || is_operand || is_statement && !is_range_of_values,
        }
}
