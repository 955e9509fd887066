//! Units that are typed straight through, as in `9.81 m/s^2`.
//!
//! Letters after a number and a space may be a unit or variables. They become a unit where little
//! else could be meant, and are offered as one where both could.

use radicand_icons::editor::{SuffixReading, Suffixed};
use radicand_model::{Expr, Kind, Length, Meaning, Names, flatten, group};

use crate::notation::{self, Reading, ends_with_number, unit_token, upright};
use crate::powers::Powers;
use crate::quantity::quantities;
use crate::unit::{Compound, Unit};

/// Symbols that are seldom meant as a product of variables.
const CLEAR: &str = "km cm mm nm um μm µm kg ug μg ms us μs ns min mol mmol kmol Hz kHz MHz GHz THz \
    kN MN Pa hPa kPa MPa GPa kJ MJ GJ mJ kW MW GW mW Wh kWh MWh Ah mAh kVA mA uA μA kA mV uV μV kV MV \
    uF μF nF pF mF uC μC nC mH uH μH uT Wb ohm kohm Mohm Ω kΩ MΩ °C °F degC degF deg rad rpm eV keV \
    MeV GeV TeV mL ml uL μL bar mbar atm torr mmHg cal kcal ft yd mi mph lb lbf lbm kip psi ksi psf \
    hp gal Btu Nm kNm Nmm kB MB GB TB KiB MiB GiB bit kbit Mbit Gbit kbps Mbps Gbps ppm hr yr";

/// Symbols that are as often variables.
const UNCLEAR: &str = "m s g h A K N J W V C F H T L mg mN mT mC mM in pm";

/// How many definitions deep a name is followed to see whether it has a unit.
const MAX_DEPTH: usize = 3;

fn is_listed(list: &str, word: &str) -> bool {
    list.split_whitespace().any(|listed| listed == word)
}

fn is_common(word: &str) -> bool {
    is_listed(CLEAR, word) || is_listed(UNCLEAR, word)
}

fn word_at(keys: &str) -> &str {
    &keys[..keys.find(|key: char| !key.is_alphabetic() && key != '°').unwrap_or(keys.len())]
}

/// The exponent that `keys` start with, or 1, and the keys after it.
fn exponent(keys: &str) -> (f64, &str) {
    let typed = || {
        let text = keys.strip_prefix('^')?;
        let (inner, closer) = match text.strip_prefix(['(', '{']) {
            Some(inner) => (inner, 1),
            None => (text, 0),
        };
        let sign = usize::from(inner.starts_with('-'));
        let (number, rest) = (inner.get(..sign + 1)?, inner.get(sign + 1..)?);
        let is_closed = if closer == 1 {
            rest.starts_with([')', '}'])
        } else {
            !rest.starts_with(|it: char| it.is_ascii_digit())
        };
        Some((number.parse().ok().filter(|_| is_closed)?, &rest[closer..]))
    };
    let raised = |sign, value| Some((value, keys.strip_prefix(sign)?));
    typed().or_else(|| raised('²', 2.0)).or_else(|| raised('³', 3.0)).unwrap_or((1.0, keys))
}

/// Whether `word` after a space or a star goes on with the unit that ends in `last`.
fn goes_on(last: &str, word: &str, is_below: bool, exponent: f64) -> bool {
    is_listed(CLEAR, word)
        || exponent < 0.0 && is_common(word)
        || match word {
            "m" => last.ends_with(['N', 'Ω']) || is_listed("kg ohm T", last),
            "s" => last.ends_with('J') || last.ends_with("eV") || is_listed("N Pa V A", last),
            "h" => last.ends_with(['W', 'A']),
            "in" => is_listed("lb lbf kip", last),
            "K" => is_below,
            _ => false,
        }
}

/// A unit that keys start with.
struct Typed<'a> {
    unit: Compound,
    first: &'a str,
    /// Whether it is more than its first word with an exponent.
    is_compound: bool,
    rest: &'a str,
}

fn parse<'a>(keys: &'a str, names: &Names) -> Option<Typed<'a>> {
    let is_own = |word: &str| word.len() > 2 && names.get(&upright(word)).definition.is_some();
    let unit_of = |word: &str| {
        Compound::of_word(&word.replace('µ', "μ"))
            .or_else(|| is_own(word).then(|| Powers::of(Unit::count(word))))
    };
    let first = word_at(keys);
    let (power, rest) = exponent(&keys[first.len()..]);
    let mut typed = Typed { unit: unit_of(first)?.power(power), first, is_compound: false, rest };
    let (mut unit, mut last, mut rest) = (typed.unit.clone(), first, rest);
    let (mut is_below, mut is_open) = (false, false);
    while let Some(sign @ ('/' | ' ' | '*' | '·')) = rest.chars().next() {
        let mut after = &rest[sign.len_utf8()..];
        if let Some(inner) = after.strip_prefix('(').filter(|_| sign == '/' && !is_open) {
            (after, is_open) = (inner, true);
        }
        let word = word_at(after);
        let (power, after) = exponent(&after[word.len()..]);
        is_below |= sign == '/';
        let fits = if sign == '/' || is_open {
            is_common(word) || word.len() > 2
        } else {
            goes_on(last, word, is_below, power)
        };
        let Some(factor) = unit_of(word).filter(|_| fits && !after.starts_with(['_', '\'', '(']))
        else {
            break;
        };
        (unit, last, rest) =
            (unit.times(&factor, if is_below { -power } else { power }), word, after);
        if let Some(after) = rest.strip_prefix(')').filter(|_| is_open) {
            (rest, is_open) = (after, false);
        }
        if !is_open && !unit.is_one() {
            typed = Typed { unit: unit.clone(), first, is_compound: true, rest };
        }
    }
    Some(typed)
}

/// Whether `rest` is the start of more of a unit, which then stays on the line with it.
fn is_unfinished(rest: &str) -> bool {
    let starts_symbol = |start: &str| {
        [CLEAR, UNCLEAR].iter().any(|list| list.split_whitespace().any(|it| it.starts_with(start)))
    };
    match rest.strip_prefix('/') {
        Some(below) if let Some(inner) = below.strip_prefix('(') => {
            !inner.contains(')')
                && inner
                    .split([' ', '*', '·'])
                    .all(|it| starts_symbol(it.split('^').next().unwrap_or(it)))
        }
        Some(below) => starts_symbol(below),
        None => matches!(rest, "^" | "^-"),
    }
}

/// Whether `expr` has a unit, or a name that is defined with one.
fn has_unit(expr: &Expr, names: &Names, depth: usize) -> bool {
    let is_defined_with_one = |part: &Expr| {
        let is_name = matches!(part.kind(), Kind::Symbol(_) | Kind::Scripted | Kind::Font(_))
            && matches!(part.meaning(), Meaning::Variable(_));
        is_name && names.get(part).definition.is_some_and(|it| has_unit(&it.body, names, depth - 1))
    };
    notation::read(expr, Reading::USUAL).is_some_and(|read| !quantities(&read).is_empty())
        || depth > 0 && expr.any(is_defined_with_one)
}

pub(crate) fn read(typed: &Suffixed) -> Option<SuffixReading> {
    let names = &typed.scope.names;
    let Typed { unit, first, is_compound, rest } =
        parse(typed.keys, names).filter(|_| ends_with_number(typed.before))?;
    let defines = typed.before.iter().rposition(|token| token.character() == Some('≔'));
    let is_value = defines.is_some_and(|sign| !notation::has_letter(&typed.before[sign + 1..]));
    let letters: Vec<_> = first.chars().map(Expr::symbol).collect();
    let is_parameter = |letter: &Expr| {
        let head = typed.formula.tokens().take_while(|token| token.character() != Some('≔'));
        typed.formula.any(|it| it.character() == Some('≔'))
            && head
                .filter(|it| matches!(it.kind(), Kind::Brackets(_)))
                .any(|it| it.any(|part| part == letter))
    };
    let is_defined = letters.iter().all(|letter| names.get(letter).definition.is_some());
    let next = rest.get(1..).map_or("", word_at);
    let is_factor = !is_compound
        && is_listed(UNCLEAR, first)
        && (1..3).contains(&next.chars().count())
        && (rest.starts_with(' ') && first.starts_with(char::is_lowercase)
            || rest.starts_with(['*', '/']) && is_defined && !is_unfinished(rest));
    if first == "°"
        || rest.starts_with(['_', '\'', '('])
        || is_factor
        || letters.iter().all(is_parameter)
    {
        return None;
    }
    let has_units = || typed.is_expected || has_unit(typed.formula, names, 0);
    let is_likely = || match is_defined {
        true => {
            has_unit(&group(&letters), names, MAX_DEPTH)
                && (is_value || first != "g" && has_units())
        }
        false => is_value || has_units() || has_unit(typed.formula, names, MAX_DEPTH),
    };
    let is_clear =
        is_compound || is_listed(CLEAR, first) && !is_defined || Compound::of_word(first).is_none();
    let is_sure = match typed.is_spaced {
        true => is_clear || is_common(first) && is_likely(),
        false => first.starts_with('°') || is_value && is_clear,
    };
    let is_offered = if typed.is_spaced {
        is_common(first) || is_likely()
    } else {
        is_value && is_common(first)
    };
    let mut token = unit_token(&unit);
    let is_held = is_sure && is_unfinished(rest);
    if is_held {
        token = token.with_child(
            0,
            group(&[flatten(token.child(0)), rest.chars().map(Expr::symbol).collect()].concat()),
        );
    }
    let length = typed.keys.len() - if is_held { 0 } else { rest.len() };
    let name = unit.single().filter(|unit| !unit.name.is_empty()).map_or("unit", |unit| unit.name);
    let notation = group(&[Expr::leaf(Kind::Space(Length::THIN)), token]);
    (is_sure || is_offered).then(|| SuffixReading::new(notation, length, name, is_sure))
}
