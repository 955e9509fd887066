//! The numbers and units of `siunitx`, put into plain LaTeX.

use super::scanner::{Fault, Scanner};

/// The longest argument.
const MAX_LENGTH: usize = 500;

/// Prefixes and units by their commands. The usual abbreviations, such as `\kHz`, spell themselves.
const PREFIXES: &str = r"quecto q,ronto r,yocto y,zepto z,atto a,femto f,pico p,nano n,micro \mu ,milli m,centi c,deci d,deca da,deka da,hecto h,kilo k,mega M,giga G,tera T,peta P,exa E,zetta Z,yotta Y,ronna R,quetta Q,kibi Ki,mebi Mi,gibi Gi,tebi Ti,pebi Pi,exbi Ei";
const UNITS: &str = r"metre m,meter m,gram g,kilogram kg,second s,ampere A,kelvin K,mole mol,candela cd,becquerel Bq,degreeCelsius {}^\circ C,celsius {}^\circ C,coulomb C,farad F,gray Gy,hertz Hz,henry H,joule J,katal kat,lumen lm,lux lx,newton N,ohm \Omega ,pascal Pa,radian rad,siemens S,sievert Sv,steradian sr,tesla T,volt V,watt W,weber Wb,astronomicalunit au,bel B,dalton Da,day d,decibel dB,degree {}^\circ ,electronvolt eV,hectare ha,hour h,litre L,liter L,arcminute ',arcsecond '',minute min,neper Np,tonne t,percent \%,angstrom Å,bar bar,barn barn,knot kn,mmHg mmHg,nauticalmile nmi,atomicmassunit u,bit bit,byte B,kohm k\Omega ,Mohm M\Omega ,mohm m\Omega ,inch in,foot ft,mile mi,molar M,atmosphere atm,calorie cal,year yr";

fn listed(list: &'static str, name: &str) -> Option<&'static str> {
    list.split(',').find_map(|entry| entry.strip_prefix(name)?.strip_prefix(' '))
}

/// What the command `name` stands for with the arguments that `input` goes on with, if it is one of
/// these. The `\qty` of the physics package has one argument, and is left alone.
pub(super) fn call(name: &str, input: &mut Scanner) -> Result<Option<String>, Fault> {
    let count = match name {
        "num" | "si" | "unit" | "ang" => 1,
        "qty" | "SI" | "numrange" => 2,
        "qtyrange" | "SIrange" => 3,
        _ => return Ok(None),
    };
    let mut ahead = *input;
    let mut read = || {
        ahead.optional()?;
        let argument = |_| match { ahead }.take_visible("{") || name != "qty" {
            true => ahead.argument(),
            false => Err(Fault("needs a number and a unit")),
        };
        (0..count).map(argument).collect::<Result<Vec<_>, _>>()
    };
    let arguments = match read() {
        Err(_) if name == "qty" => return Ok(None),
        arguments => arguments?,
    };
    if arguments.iter().any(|argument| argument.len() > MAX_LENGTH) {
        return Err(Fault("has an argument of more than 500 characters"));
    }
    *input = ahead;
    let to = r"\text{ to }";
    Ok(Some(match (name, &arguments[..]) {
        ("num", [value]) => number(value, false),
        ("ang", [parts]) => angle(parts),
        ("numrange", [from, until]) => number(from, false) + to + &number(until, false),
        (_, [value, name]) => quantity(value, name),
        (_, [from, until, name]) => quantity(from, name) + to + &quantity(until, name),
        _ => unit(arguments[0]),
    }))
}

/// Whether this is `\ang{30}`. Without a number in braces, `\ang` is MediaWiki's ∠.
pub(super) fn is_angle(name: &str, mut input: Scanner) -> bool {
    name == "ang"
        && input.take_visible("{")
        && input.peek().is_some_and(|first| first.is_ascii_digit() || b"+-.;".contains(&first))
}

fn quantity(value: &str, name: &str) -> String {
    let (value, unit) = (number(value, true), unit(name));
    match unit.as_str() {
        r"\mathrm{{}^\circ }" => format!(r"{value}{{}}^\circ"),
        r"\mathrm{\%}" => format!(r"{value}\,\%"),
        _ if value.is_empty() || unit.is_empty() => value + &unit,
        _ => format!(r"{value}\,{unit}"),
    }
}

fn angle(parts: &str) -> String {
    let marked =
        parts.split(';').zip([r"^\circ", "'", "''"]).filter(|(part, _)| !part.trim().is_empty());
    marked.map(|(part, mark)| number(part, true) + mark).collect()
}

/// A number such as `1.2e3`, `1,5`, `5.0+-0.1` or `1.23(4)`. With `is_factor`, a sum is bracketed.
fn number(source: &str, is_factor: bool) -> String {
    let plain = source.replace(r"\pm", "±").replace("+-", "±").replace(',', ".").replace(' ', "");
    if !plain.chars().all(|c| c.is_ascii_digit() || "+-±.()eEdD".contains(c)) {
        return source.into();
    }
    let (digits, exponent) =
        plain.split_once(['e', 'E', 'd', 'D']).map_or((&*plain, None), |(a, b)| (a, Some(b)));
    let digits = match digits.strip_suffix(')').and_then(|digits| digits.split_once('(')) {
        Some((value, spread)) if !spread.contains('.') => {
            let places = value.split_once('.').map_or(0, |(_, after)| after.len());
            let spread = format!("{spread:0>width$}", width = places + 1);
            let (before, after) =
                spread.split_at_checked(spread.len() - places).unwrap_or((&spread, ""));
            format!("{value}±{before}{}{after}", if places > 0 { "." } else { "" })
        }
        Some((value, spread)) => format!("{value}±{spread}"),
        None => digits.into(),
    };
    let is_sum = digits.rfind('±').is_some_and(|at| at > 0) && (is_factor || exponent.is_some());
    let digits = if is_sum { format!("({digits})") } else { digits }.replace('±', r"\pm ");
    match exponent.map(|exponent| exponent.trim_start_matches('+')) {
        Some(exponent) if matches!(&*digits, "" | "-") => format!("{digits}10^{{{exponent}}}"),
        Some(exponent) => format!(r"{digits}\times 10^{{{exponent}}}"),
        None => digits,
    }
}

/// A unit in commands, as `\kilo\metre\per\hour`, or in letters, as `kg.m/s^2`.
fn unit(source: &str) -> String {
    let (mut input, mut text) = (Scanner::new(source.trim()), String::new());
    // Whether a unit has just been written, and the sign and the size of its exponent or the next one's.
    let (mut follows_unit, mut is_below, mut power) = (false, false, None::<String>);
    let mut last_is_below = false;
    while input.peek().is_some() {
        let start = input.at;
        let Some(name) = input.command() else {
            match input.next_char() {
                Some('.' | '~') => text += r"\,",
                Some(' ') => {}
                other => text.extend(other),
            }
            follows_unit &=
                text.ends_with(|last: char| last.is_alphanumeric() || "} ".contains(last));
            continue;
        };
        let written = input.since(start);
        let mut exponent = |name| match name {
            "square" | "squared" => "2".to_owned(),
            "cubic" | "cubed" => "3".to_owned(),
            _ => input.argument().unwrap_or_default().to_owned(),
        };
        match name {
            "per" => is_below = true,
            "square" | "cubic" | "raiseto" => power = Some(exponent(name)),
            "squared" | "cubed" | "tothe" => {
                text.truncate(
                    text.strip_suffix("^{-1}")
                        .filter(|_| last_is_below)
                        .map_or(text.len(), str::len),
                );
                text += &format!("^{{{}{}}}", if last_is_below { "-" } else { "" }, exponent(name));
            }
            "of" => text += &format!("_{{{}}}", exponent(name)),
            _ => {
                let is_abbreviation = name.len() <= 4
                    && name.starts_with(char::is_alphabetic)
                    && !matches!(name, "mu" | "cdot" | "frac" | "circ" | "text" | "sqrt" | "AA");
                let (prefix, unit) = (listed(PREFIXES, name), listed(UNITS, name));
                let Some(symbol) = prefix.or(unit).or(is_abbreviation.then_some(name)) else {
                    text += &format!(
                        "{written}{}",
                        if name.starts_with(char::is_alphabetic) { " " } else { "" }
                    );
                    follows_unit = false;
                    continue;
                };
                text += if follows_unit { r"\," } else { "" };
                text += &match symbol
                    .strip_prefix('u')
                    .filter(|rest| unit.is_none() && !rest.is_empty())
                {
                    Some(rest) => format!(r"\mu {rest}"),
                    None => symbol.into(),
                };
                follows_unit = prefix.is_none();
                if follows_unit {
                    last_is_below = std::mem::take(&mut is_below);
                    if let Some(power) = power.take().or(last_is_below.then(|| "1".into())) {
                        text += &format!("^{{{}{power}}}", if last_is_below { "-" } else { "" });
                    }
                }
            }
        }
    }
    if text.is_empty() { text } else { format!(r"\mathrm{{{text}}}") }
}
