//! What the heading and the cells of a table's column say.

use radicand_algebra::Algebra;
use radicand_icons::note::{Formula, ICON, Text};
use radicand_model::{Alphabet, Expr, Kind, Length, Meaning, flatten, group};

/// A column's heading, such as `$t$ (s)`, `$t/\mathrm{s}$`, `Time t [s]` or `$v := d/t$ (m/s)`.
pub(crate) struct Heading {
    pub name: Option<Expr>,
    /// What the column would be computed by, with the offset of the icon that says so.
    pub formula: Option<(usize, Expr)>,
    /// The notation that follows each number.
    pub unit: Option<Expr>,
}

fn thin() -> Expr {
    Expr::leaf(Kind::Space(Length::THIN))
}

/// The notation of a unit that is given as text, such as `kg*m/s^2`.
fn unit_notation(text: &str) -> Expr {
    const COMMANDS: [(&str, &str); 8] = [
        (r"\mathrm", ""),
        (r"\text", ""),
        (r"^\circ", "°"),
        (r"\cdot", "·"),
        (r"\Omega", "Ω"),
        (r"\mu ", "μ"),
        (r"\mu", "μ"),
        (r"\,", " "),
    ];
    let text = COMMANDS
        .iter()
        .fold(text.trim().to_owned(), |text, (command, sign)| text.replace(command, sign));
    let mut is_raised = false;
    let raise = |character: char| {
        let raised = "0123456789-"
            .find(character)
            .and_then(|index| "⁰¹²³⁴⁵⁶⁷⁸⁹⁻".chars().nth(index))
            .filter(|_| is_raised);
        is_raised = character == '^' || raised.is_some();
        raised.or(Some(character).filter(|_| !is_raised))
    };
    let text: String =
        text.chars().filter(|character| !"{}".contains(*character)).filter_map(raise).collect();
    match (text.as_str(), text.strip_prefix("1/")) {
        ("°" | "deg", _) => Expr::superscript(Expr::symbol('∘')),
        ("%", _) => Expr::symbol('%'),
        (_, Some(below)) => group(&[thin(), Expr::text(&format!("({below})⁻¹"))]),
        _ => group(&[thin(), Expr::text(&text)]),
    }
}

/// The quantity 1 in the unit that `text` names, as the algebra's options take a unit.
pub fn one_of(text: &str) -> Expr {
    group(&[Expr::symbol('1'), unit_notation(text)])
}

fn is_unit(notation: &Expr, algebra: &Algebra) -> bool {
    let one = group(&[Expr::symbol('1'), notation.clone()]);
    notation.width() == 1 || algebra.interpreted(&one).is_some_and(|read| read.width() == 1)
}

/// The text before a unit in brackets or after a slash, and that unit.
fn split_unit(text: &str) -> (&str, Option<&str>) {
    let text = text.trim();
    let bracketed = |(open, close): (char, char)| text.strip_suffix(close)?.split_once(open);
    let split =
        [('(', ')'), ('[', ']')].into_iter().find_map(bracketed).filter(|it| !it.0.contains('/'));
    let split = split.or_else(|| text.split_once('/')).or_else(|| text.split_once(" in "));
    split.map_or((text, None), |(name, unit)| (name.trim(), Some(unit.trim())))
}

impl Heading {
    pub fn of(cell: &Text, algebra: &Algebra) -> Option<Heading> {
        let (label, unit) = split_unit(cell.as_str());
        let formulas: Vec<_> =
            cell.icons().map(|(at, icon)| Some((at, icon.formula()?))).collect::<Option<_>>()?;
        let unit = match (unit, formulas.last()) {
            (Some(unit), Some((_, formula))) if unit.chars().eq([ICON]) => {
                Some(group(&[thin(), formula.expr().clone()]))
            }
            (unit, _) => unit.map(unit_notation),
        };
        if unit.as_ref().is_some_and(|unit| !is_unit(unit, algebra)) {
            return None;
        }
        match (label.matches(ICON).count(), formulas.first()) {
            (0, _) => {
                Some(Heading { name: Some(name_in(label, unit.is_some())?), formula: None, unit })
            }
            (1, Some((offset, formula))) => Heading::of_formula(*offset, formula, unit, algebra),
            _ => None,
        }
    }

    fn of_formula(
        offset: usize,
        formula: &Formula,
        unit: Option<Expr>,
        algebra: &Algebra,
    ) -> Option<Heading> {
        let tokens = flatten(formula.expr());
        let own_unit = |index: usize| {
            let notation = match (tokens[index].kind(), tokens[index].character()) {
                (Kind::Brackets(_), _) if index + 1 == tokens.len() => {
                    group(&[thin(), tokens[index].child(0).clone()])
                }
                (_, Some('/')) => group(&[&[thin()], &tokens[index + 1..]].concat()),
                _ => return None,
            };
            (notation.width() > 1 && is_unit(&notation, algebra)).then_some((index, notation))
        };
        let (end, unit) = match unit {
            None => (1..tokens.len())
                .find_map(own_unit)
                .map_or((tokens.len(), None), |it| (it.0, Some(it.1))),
            unit => (tokens.len(), unit),
        };
        let sign =
            tokens[..end].iter().position(|token| matches!(token.character(), Some('=' | '≔')));
        let (name, body) = match (sign, group(&tokens[..end]).bare()) {
            (Some(sign), _) => (
                Some(group(&tokens[..sign]).to_name()?),
                Some(group(&tokens[sign + 1..end]).bare()),
            ),
            // Two letters in a row are more likely a product than a word.
            (None, whole) => {
                match whole.to_name().filter(|name| name.word().is_none_or(|word| word.len() > 3)) {
                    Some(name) => (Some(name), None),
                    None => (None, Some(whole)),
                }
            }
        };
        Some(Heading {
            name,
            formula: body.filter(|body| !body.is_hole()).map(|body| (offset, body)),
            unit,
        })
    }
}

/// The name in a heading of prose: the letter that it ends with, or its one word if a unit follows.
fn name_in(label: &str, has_unit: bool) -> Option<Expr> {
    let last = label.rsplit([' ', ',']).next()?;
    let letters = group(&last.chars().map(Expr::symbol).collect::<Vec<_>>());
    let is_letter = last.trim_start_matches('Δ').chars().count() == 1;
    let is_name = if last == label { is_letter || has_unit } else { is_letter && has_unit };
    letters.to_name().filter(|_| is_name && last.chars().all(char::is_alphabetic))
}

/// What a cell holds.
pub(crate) enum Cell {
    Empty,
    /// A number, perhaps with an uncertainty or a unit of its own.
    Number(Expr),
    Other,
}

impl Cell {
    pub fn of(cell: &Text) -> Cell {
        let text = cell.as_str().trim();
        if text.is_empty() {
            return Cell::Empty;
        }
        if let Some(formula) = cell.icons().next().and_then(|(_, icon)| icon.formula()) {
            let is_number = text.chars().eq([ICON])
                && !has_variable(formula.expr())
                && formula.expr().any(|it| it.character().is_some_and(char::is_numeric));
            return if is_number { Cell::Number(formula.expr().clone()) } else { Cell::Other };
        }
        let text = text.replace('−', "-").replace("+/-", "±").replace("+-", "±");
        let is_number = |part: &str| {
            part.contains(|it: char| it.is_ascii_digit()) && part.trim().parse::<f64>().is_ok()
        };
        match text.splitn(2, '±').all(is_number) {
            true => Cell::Number(group(
                &text.replace(' ', "").chars().map(Expr::symbol).collect::<Vec<_>>(),
            )),
            false => Cell::Other,
        }
    }
}

fn has_variable(expr: &Expr) -> bool {
    match expr.kind() {
        Kind::Numeral | Kind::Font(Alphabet::Upright) | Kind::Text(_) => false,
        Kind::Symbol(symbol) => {
            symbol.character.is_alphabetic() && !"πμΩ".contains(symbol.character)
        }
        Kind::Relation | Kind::List => true,
        _ => expr.children().iter().any(has_variable),
    }
}

/// A cell's `number` with its column's `unit`.
pub(crate) fn with_unit(number: &Expr, unit: Option<&Expr>) -> Expr {
    let Some(unit) = unit else { return number.clone() };
    let is_sum = matches!(number.meaning(), Meaning::Sum(terms) if terms.len() > 1);
    group(&[if is_sum { number.clone().bracketed() } else { number.clone() }, unit.clone()])
}
