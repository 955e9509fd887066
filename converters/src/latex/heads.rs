//! A command with its parameters but without its slots, such as `\textcolor{red}`, is a *head*.
//!
//! A head decides a token's kind. A token keeps its head as its spelling where that is not the
//! [`usual`] one, and the writer reads the spelling again to learn whether it still fits the kind.

use radicand_icons::Macros;
use radicand_model::{
    Adjustment, Class, DelimiterSize, Enclosure, Fraction, Kind, Length, MathStyle, Spanning,
    Symbol, TextStyle, Unit,
};
use smol_str::SmolStr;
use unicode_normalization::char::compose;

use super::delimiters;
use super::scanner::{self, Fault, Scanner, length_source};
use super::tables::Form::{self, *};
use super::tables::environments;
use super::tables::{self, COMMANDS, Command, SIZES, colors};

type Head = Result<(Kind, Form), Fault>;

/// Reads the parameters that follow the command with the given name.
pub(super) type HeadReader = fn(&str, &mut Scanner, &Macros) -> Head;

const STYLES: [MathStyle; 4] =
    [MathStyle::Display, MathStyle::Text, MathStyle::Script, MathStyle::ScriptScript];

/// The notations of MathML's `menclose`, which `\enclose` takes too.
#[rustfmt::skip]
pub(crate) const NOTATIONS: [(&str, Enclosure); 11] = [
    ("box", Enclosure::Frame), ("roundedbox", Enclosure::Frame), ("circle", Enclosure::Circle),
    ("updiagonalstrike", Enclosure::Cancel), ("downdiagonalstrike", Enclosure::BackCancel),
    ("updiagonalstrike downdiagonalstrike", Enclosure::CrossCancel), ("horizontalstrike", Enclosure::Strike),
    ("actuarial", Enclosure::Actuarial), ("phasorangle", Enclosure::Phase), ("longdiv", Enclosure::LongDivision),
    ("updiagonalarrow", Enclosure::CancelArrow),
];

#[rustfmt::skip]
pub(super) const READERS: &[(&str, HeadReader)] = &[
    ("big bigl bigr bigm Big Bigl Bigr Bigm bigg biggl biggr biggm Bigg Biggl Biggr Biggm",
        |name, input, macros| Ok((delimiters::read_sized(name, input, macros)?, Arguments))),
    ("middle", |_, input, macros| {
        Ok((Kind::Delimiter(delimiters::read(input, DelimiterSize::Growing, Class::Ordinary, macros)?), Arguments))
    }),
    ("sqrt", |_, input, _| {
        let has_degree = { *input }.take_visible("[");
        Ok((if has_degree { Kind::Root } else { Kind::SquareRoot }, Arguments))
    }),
    ("cfrac", |_, input, _| {
        input.optional()?;
        Ok((Kind::Fraction(Fraction { style: Some(MathStyle::Display), continued: true, ..Fraction::default() }), Arguments))
    }),
    ("genfrac", general_fraction),
    ("above overwithdelims atopwithdelims abovewithdelims", infix_fraction),
    ("operatorname operatornamewithlimits", operator_name),
    ("dots", dots),
    ("not centernot", negation),
    ("char unicode", numbered_character),
    ("hspace mspace kern mkern hskip mskip", |_, input, _| {
        input.take("*");
        Ok((Kind::Space(input.length()?), Arguments))
    }),
    ("rule", |_, input, _| {
        let raise = input.optional()?.map(scanner::length).transpose()?.unwrap_or_default();
        Ok((Kind::Rule { raise, width: input.length()?, height: input.length()? }, Arguments))
    }),
    ("\\ newline cr", |_, input, _| {
        row_gap(input);
        Ok((Kind::LineBreak, Arguments))
    }),
    ("Rule Space", |name, input, _| {
        let (width, above, below) = (input.length()?, input.length()?, input.length()?);
        let [height, raise] = [above.em() + below.em(), -below.em()].map(|ems| Length::new(ems, Unit::Em));
        Ok((if name == "Rule" { Kind::Rule { width, height, raise } } else { Kind::Space(width) }, Arguments))
    }),
    ("overbracket underbracket", |name, input, _| {
        let below = name == "underbracket";
        skip_options(input)?;
        Ok((Kind::Brace { mark: if below { '⎵' } else { '⎴' }, below }, Arguments))
    }),
    ("makebox framebox mathmakebox hbox parbox", sized_box),
    ("color", |_, input, macros| Ok((Kind::Color(color(input, macros)?), Switch))),
    ("textcolor mathcolor", |_, input, macros| Ok((Kind::Color(color(input, macros)?), Arguments))),
    ("colorbox", |_, input, macros| Ok((Kind::Enclosure(Enclosure::Shade(color(input, macros)?)), Boxed))),
    ("fcolorbox", |_, input, macros| {
        let colors = (color(input, macros)?, color(input, macros)?);
        Ok((Kind::Enclosure(Enclosure::ColorFrame(Box::new(colors))), Boxed))
    }),
    ("bbox", web_box),
    ("enclose", |_, input, _| {
        let notation = input.argument()?.replace(',', " ");
        input.optional()?;
        let known = NOTATIONS.into_iter().find(|row| row.0.split(' ').eq(notation.split_whitespace()));
        Ok((Kind::Enclosure(known.ok_or(Fault("names an unknown notation"))?.1), Arguments))
    }),
    ("smash", |_, input, _| {
        let adjustment = match input.optional()? {
            Some("t") => Adjustment::SmashTop,
            Some("b") => Adjustment::SmashBottom,
            _ => Adjustment::Smash,
        };
        Ok((Kind::Adjustment(adjustment), Arguments))
    }),
    ("raisebox raise lower", |name, input, _| {
        let mut length = input.length()?;
        length.thousandths = length.thousandths.saturating_mul(if name == "lower" { -1 } else { 1 });
        Ok((Kind::Adjustment(Adjustment::Raise(length)), if name == "raisebox" { Boxed } else { Arguments }))
    }),
    ("multicolumn", multicolumn),
    ("href", |_, input, _| Ok((Kind::Link(input.argument()?.into()), Arguments))),
    ("htmlId htmlClass htmlStyle htmlData class cssId style id data", |_, input, _| {
        input.argument().map(|_| (Kind::Group, Arguments))
    }),
    ("tag", |_, input, _| Ok((Kind::Tag { bracketed: !input.take_visible("*") }, Boxed))),
    ("label", |_, input, _| Ok((Kind::Label(input.argument()?.into()), Arguments))),
    ("ref eqref refeq", |name, input, _| {
        Ok((Kind::Reference { label: input.argument()?.into(), bracketed: name == "eqref" }, Arguments))
    }),
    ("relax nobreak allowbreak displaybreak protect hfill hfil hfilll nonscript qedhere unskip \
      begingroup endgroup bgroup egroup noindent xspace allowdisplaybreaks adjustlimits MoveEqLeft \
      smallskip medskip bigskip DOTSB DOTSI DOTSX / - @ * require vspace leftroot uproot \
      mathtoolsset usetagform setlength pagecolor", directive),
];

/// The kind and form of a whole head.
pub(super) fn read(source: &str, macros: &Macros) -> Option<(Kind, Form)> {
    let mut input = Scanner::new(source);
    let name = input.command()?;
    let head = match COMMANDS.get(name)? {
        Command::Token(token, form) => (token.kind().clone(), *form),
        Command::Head(reader) => reader(name, &mut input, macros).ok()?,
        Command::Composite(_) => return None,
    };
    input.peek().is_none().then_some(head)
}

/// The head of a kind that no command stands for by itself.
pub(super) fn usual(kind: &Kind) -> Option<(String, Form)> {
    let star = |starred: bool| if starred { "*" } else { "" };
    let source = match kind {
        Kind::SquareRoot | Kind::Root => r"\sqrt".into(),
        Kind::LineBreak => r"\\".into(),
        Kind::Directive(source) => source.to_string(),
        Kind::Fraction(fraction)
            if fraction.continued && fraction.open.or(fraction.close).is_none() =>
        {
            r"\cfrac".into()
        }
        Kind::Fraction(fraction) => general_fraction_source(fraction),
        Kind::OperatorName { limits } => format!(r"\operatorname{}", star(*limits)),
        Kind::Function { name, limits } => {
            format!(r"\operatorname{}{{{}}}", star(*limits), escaped_name(name))
        }
        Kind::Space(length) if length.unit == Unit::Mu => {
            format!(r"\mkern{}", length_source(*length))
        }
        Kind::Space(length) => format!(r"\hspace{{{}}}", length_source(*length)),
        Kind::Rule { width, height, raise } => {
            let raise = (raise.thousandths != 0).then(|| format!("[{}]", box_length(*raise)));
            let [width, height] = [*width, *height].map(box_length);
            format!(r"\rule{}{{{width}}}{{{height}}}", raise.unwrap_or_default())
        }
        Kind::Size(percent) => {
            let standard = SIZES.iter().filter(|size| size.0 != "sixptsize");
            let nearest = standard.min_by_key(|size| size.1.abs_diff(*percent))?;
            return Some((format!(r"\{}", nearest.0), Switch));
        }
        Kind::Color(color) => format!(r"\textcolor{{{color}}}"),
        Kind::Enclosure(Enclosure::Shade(color)) => {
            return Some((format!(r"\colorbox{{{color}}}"), Boxed));
        }
        Kind::Enclosure(Enclosure::ColorFrame(colors)) => {
            return Some((format!(r"\fcolorbox{{{}}}{{{}}}", colors.0, colors.1), Boxed));
        }
        Kind::Enclosure(enclosure) => {
            format!(r"\enclose{{{}}}", NOTATIONS.iter().find(|row| row.1 == *enclosure)?.0)
        }
        Kind::Adjustment(Adjustment::Smash) => r"\smash".into(),
        Kind::Adjustment(Adjustment::SmashTop) => r"\smash[t]".into(),
        Kind::Adjustment(Adjustment::SmashBottom) => r"\smash[b]".into(),
        Kind::Adjustment(Adjustment::Raise(length)) => {
            return Some((format!(r"\raisebox{{{}}}", box_length(*length)), Boxed));
        }
        Kind::Spanning(spanning) => {
            let column = std::slice::from_ref(&spanning.column);
            let description = environments::write_columns(column, &spanning.rules_right);
            format!(r"\multicolumn{{{}}}{{{description}}}", spanning.columns)
        }
        Kind::Link(address) => format!(r"\href{{{}}}", balanced(address)),
        Kind::Tag { bracketed } => return Some((format!(r"\tag{}", star(!bracketed)), Boxed)),
        Kind::Label(label) => format!(r"\label{{{}}}", balanced(label)),
        Kind::Reference { label, bracketed } => {
            format!(r"\{}ref{{{}}}", if *bracketed { "eq" } else { "" }, balanced(label))
        }
        _ => return None,
    };
    Some((source, Arguments))
}

/// A length for a command other than `\mkern`, which alone takes math units in LaTeX.
fn box_length(length: Length) -> String {
    length_source(if length.unit == Unit::Mu { Length::new(length.em(), Unit::Em) } else { length })
}

/// `text` without anything that would end its argument early.
fn balanced(text: &str) -> String {
    let closed = format!("{text}}}");
    if Scanner::new(&closed).until("}") == Some(text) {
        text.into()
    } else {
        text.replace(['{', '}', '\\'], "")
    }
}

/// A function's name as the argument of `\operatorname`.
pub(super) fn escaped_name(name: &str) -> String {
    let escaped = |character| match character {
        ' ' => r"\,".into(),
        '\\' => r"\backslash ".into(),
        '^' => r"\wedge ".into(),
        '~' => r"\sim ".into(),
        '#' | '$' | '%' | '&' | '_' | '{' | '}' => format!(r"\{character}"),
        _ => character.to_string(),
    };
    name.chars().map(escaped).collect()
}

/// Takes what may follow `\\`, and gives the extra space that it asks for.
pub(super) fn row_gap(input: &mut Scanner) -> Option<Length> {
    let mut ahead = *input;
    ahead.take("*");
    ahead.skip_spaces();
    let source = ahead.take("[").then(|| {
        ahead.take_while(|byte| byte.is_ascii_alphanumeric() || b" .,+-".contains(&byte))
    })?;
    let is_attached = !ahead.since(input.at).starts_with(char::is_whitespace);
    // After a space, `[2em]` may as well be the start of the next row.
    let gap = scanner::length(source)
        .ok()
        .filter(|_| ahead.take("]") && (is_attached || input.rest().starts_with(' ')))?;
    *input = ahead;
    Some(gap)
}

fn color(input: &mut Scanner, macros: &Macros) -> Result<SmolStr, Fault> {
    let model = input.optional()?;
    let value = input.argument()?;
    let value = super::alias(value, macros).unwrap_or(value);
    colors::resolve(model, value, macros).ok_or(Fault("needs a colour"))
}

fn skip_options(input: &mut Scanner) -> Result<(), Fault> {
    while input.optional()?.is_some() {}
    Ok(())
}

/// A box that may be given a width. It is set at the width of its content all the same.
fn sized_box(name: &str, input: &mut Scanner, _: &Macros) -> Head {
    skip_options(input)?;
    if name == "parbox" || name == "hbox" && input.take_visible("to ") {
        input.length()?;
    }
    Ok(match name {
        "framebox" => (Kind::Enclosure(Enclosure::Frame), Boxed),
        "mathmakebox" => (Kind::Group, Arguments),
        _ => (Kind::Text(TextStyle::Plain), Arguments),
    })
}

/// MathJax's `\bbox[yellow,5px,border:1px solid]`.
fn web_box(_: &str, input: &mut Scanner, macros: &Macros) -> Head {
    let options = input.optional()?.unwrap_or_default();
    let mut parts = options.split(',').filter(|part| scanner::length(part).is_err());
    let kind = match parts.find_map(|part| colors::resolve(None, part, macros)) {
        Some(color) => Kind::Enclosure(Enclosure::Shade(color)),
        None if options.contains("border") => Kind::Enclosure(Enclosure::Frame),
        None => Kind::Group,
    };
    Ok((kind, Arguments))
}

fn general_fraction(_: &str, input: &mut Scanner, _: &Macros) -> Head {
    let open = delimiters::character(input.argument()?.trim())?;
    let close = delimiters::character(input.argument()?.trim())?;
    let bar = Some(input.argument()?.trim()).filter(|bar| !bar.is_empty());
    let bar = bar.map(scanner::length).transpose()?;
    let style =
        input.argument()?.trim().parse().ok().and_then(|index: usize| STYLES.get(index).copied());
    Ok((Kind::Fraction(Fraction { bar, style, open, close, continued: false }), Arguments))
}

fn general_fraction_source(fraction: &Fraction) -> String {
    let side = |side: Option<char>| side.map(|_| delimiters::usual(side)).unwrap_or_default();
    let style = STYLES.iter().position(|style| Some(*style) == fraction.style);
    format!(
        r"\genfrac{{{}}}{{{}}}{{{}}}{{{}}}",
        side(fraction.open),
        side(fraction.close),
        fraction.bar.map(box_length).unwrap_or_default(),
        style.map(|index| index.to_string()).unwrap_or_default(),
    )
}

fn infix_fraction(name: &str, input: &mut Scanner, _: &Macros) -> Head {
    let mut fraction = Fraction::default();
    if name.ends_with("withdelims") {
        fraction.open = delimiters::character(input.argument()?)?;
        fraction.close = delimiters::character(input.argument()?)?;
    }
    if name.starts_with("above") {
        fraction.bar = Some(input.length()?);
    } else if name.starts_with("atop") {
        fraction.bar = Some(Length::default());
    }
    Ok((Kind::Fraction(fraction), Infix))
}

/// A name of plain letters is one token, and any other is a slot.
fn operator_name(command: &str, input: &mut Scanner, _: &Macros) -> Head {
    let limits = input.take_visible("*") || command.ends_with("limits");
    let mut ahead = *input;
    if ahead.take_visible("{") {
        let source =
            ahead.take_while(|byte| byte.is_ascii_alphanumeric() || br"\,_".contains(&byte));
        let name = source.replace(r"\,", " ");
        let is_word =
            |word: &str| !word.is_empty() && word.bytes().all(|byte| byte.is_ascii_alphanumeric());
        if ahead.take("}") && name.split(' ').all(|word| word.split(r"\_").all(is_word)) {
            *input = ahead;
            return Ok((Kind::Function { name: name.replace('\\', "").into(), limits }, Arguments));
        }
    }
    Ok((Kind::OperatorName { limits }, Arguments))
}

/// Takes a character or a command, if it stands for a symbol.
fn next_symbol(input: &mut Scanner) -> Option<Symbol> {
    input.skip_spaces();
    let token = match input.command() {
        Some(name) => match COMMANDS.get(name)? {
            Command::Token(token, _) => token.clone(),
            _ => return None,
        },
        None => tables::symbol(input.next_char().filter(|it| !"{}^_&$#%~".contains(*it))?),
    };
    if let Kind::Symbol(symbol) = token.kind() { Some(*symbol) } else { None }
}

/// As in amsmath, the dots are centred before an operator or a relation.
fn dots(_: &str, input: &mut Scanner, _: &Macros) -> Head {
    let next = next_symbol(&mut { *input }).map(|symbol| symbol.class);
    let is_centred = matches!(next, Some(Class::Binary | Class::Relation | Class::Large));
    Ok((Kind::Symbol(Symbol::new(if is_centred { '⋯' } else { '…' })), Arguments))
}

fn negation(_: &str, input: &mut Scanner, _: &Macros) -> Head {
    let mut ahead = *input;
    let is_braced = ahead.take_visible("{");
    let Some(symbol) = next_symbol(&mut ahead).filter(|_| !is_braced || ahead.take_visible("}"))
    else {
        return Ok((Kind::Enclosure(Enclosure::Cancel), Arguments));
    };
    *input = ahead;
    let negated = match compose(symbol.character, '\u{338}') {
        Some(character) => Symbol { character, ..symbol },
        None => Symbol { negated: true, ..symbol },
    };
    Ok((Kind::Symbol(negated), Arguments))
}

fn numbered_character(name: &str, input: &mut Scanner, _: &Macros) -> Head {
    let number = |input: &mut Scanner, radix| {
        u32::from_str_radix(input.take_while(|byte| char::from(byte).is_digit(radix)), radix).ok()
    };
    let code = if name == "unicode" {
        let mut digits = Scanner::new(input.argument()?.trim());
        let radix = if digits.take("x") || digits.take("0x") { 16 } else { 10 };
        number(&mut digits, radix)
    } else if input.take_visible("`") {
        input.take("\\");
        input.next_char().map(u32::from)
    } else {
        let radix =
            [("\"", 16), ("'", 8), ("", 10)].into_iter().find(|row| input.take_visible(row.0));
        radix.and_then(|(_, radix)| number(input, radix))
    };
    let character = code.and_then(char::from_u32).filter(|character| !character.is_control());
    Ok((
        Kind::Symbol(Symbol::new(character.ok_or(Fault("needs the number of a character"))?)),
        Arguments,
    ))
}

/// A command that concerns only TeX's own breaking and loading.
fn directive(name: &str, input: &mut Scanner, _: &Macros) -> Head {
    let start = input.at - name.len() - 1;
    let arguments = match name {
        "setlength" => 2,
        "require" | "vspace" | "leftroot" | "uproot" | "mathtoolsset" | "usetagform"
        | "pagecolor" => 1,
        _ => 0,
    };
    for _ in 0..arguments {
        input.take("*");
        input.argument()?;
    }
    Ok((Kind::Directive(input.since(start).into()), Arguments))
}

/// Reads the number of columns that a cell spans.
pub(super) fn spanning(input: &mut Scanner) -> Result<Spanning, Fault> {
    let columns = input.argument()?.trim().parse().ok().filter(|&count| count > 0);
    let mut spanning = Spanning::default();
    spanning.columns = columns.ok_or(Fault("needs a number of columns from 1 to 255"))?;
    Ok(spanning)
}

fn multicolumn(_: &str, input: &mut Scanner, _: &Macros) -> Head {
    let mut spanning = spanning(input)?;
    let (columns, rules) = environments::read_columns(input.argument()?).unwrap_or_default();
    let [column] = columns.try_into().map_err(|_| Fault("needs one column, such as `{c}`"))?;
    (spanning.column, spanning.rules_right) = (column, rules);
    Ok((Kind::Spanning(Box::new(spanning)), Arguments))
}
