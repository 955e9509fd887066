//! Typst's math syntax, without the dollar signs around it.

mod dress;
mod tables;

use radicand_icons::Scope;
use radicand_model::{
    Alphabet, Brackets, Class, Delimiter, DelimiterSize, Expr, Fraction, Kind, MathStyle, Symbol,
    TextStyle, greek_name,
};

use super::atoms::{Atom, atoms, takes_limits};
use super::{Warnings, big_height, ems};

/// The function names that Typst defines.
const FUNCTIONS: &str = "arccos arcsin arctan arg cos cosh cot coth csc csch ctg deg det dim exp gcd \
    hom inf ker lg lim ln log max min Pr sec sech sin sinh sup tan tanh tg";

/// Characters that people write by a name or a shorthand.
#[rustfmt::skip]
const SPELLINGS: [(char, &str); 23] = [
    ('−', "-"), ('∗', "*"), ('≤', "<="), ('≥', ">="), ('≠', "!="), ('→', "->"), ('←', "<-"), ('⇒', "=>"),
    ('≔', ":="), ('…', "dots.h"), ('⋯', "dots.c"), ('∞', "infinity"), ('∑', "sum"), ('∏', "product"),
    ('∫', "integral"), ('⋅', "dot.op"), ('×', "times"), ('∈', "in"), ('′', "prime"), ('ϵ', "epsilon.alt"),
    ('ε', "epsilon"), ('ϕ', "phi.alt"), ('φ', "phi"),
];

pub(super) fn write(expr: &Expr, scope: &Scope, warnings: &mut Warnings) -> String {
    let mut writer = Writer { display: scope.display, in_call: false, warnings };
    match atoms(expr).as_slice() {
        [atom]
            if !atom.has_scripts()
                && let Kind::Table(table) = atom.kind()
                && tables::is_lines(table) =>
        {
            writer.lines(atom.base[0], table, " \\\n")
        }
        _ => writer.row(expr),
    }
}

struct Writer<'a> {
    display: bool,
    /// Whether commas, colons and semicolons would part arguments.
    in_call: bool,
    warnings: &'a mut Warnings,
}

fn string(text: &str) -> String {
    let escaped = |character: char| match character {
        '"' | '\\' => format!("\\{character}"),
        _ if character.is_control() => " ".into(),
        _ => character.to_string(),
    };
    format!("\"{}\"", text.chars().map(escaped).collect::<String>())
}

/// A character that Typst must take as itself: no bracket pairs up and no mark acts.
fn escaped(character: char) -> String {
    match character {
        _ if character.is_whitespace() || character.is_control() => "space".into(),
        'A'..='Z' | 'a'..='z' | '0'..='9' => character.into(),
        _ => format!("\\{character}"),
    }
}

fn class_name(class: Class) -> &'static str {
    match class {
        Class::Ordinary | Class::Inner => "normal",
        Class::Large => "large",
        Class::Binary => "binary",
        Class::Relation => "relation",
        Class::Open => "opening",
        Class::Close => "closing",
        Class::Punctuation => "punctuation",
    }
}

fn style_name(style: MathStyle) -> &'static str {
    ["display", "inline", "script", "sscript"][style as usize]
}

impl Writer<'_> {
    fn row(&mut self, slot: &Expr) -> String {
        let mut out = String::new();
        let (mut after_letter, mut after_sign) = (false, false);
        for atom in atoms(slot) {
            let text = self.atom(&atom);
            // A space next to a string or a bar would show, and elsewhere it only parts names.
            let is_tight = |edge: &str| edge.ends_with(['"', '|', '‖']);
            let is_attached = is_tight(&out) && !(out.ends_with('"') && text.starts_with('('))
                || text.starts_with('"')
                || text.starts_with("\\|")
                || text.starts_with(',')
                || text.starts_with("\\,")
                || after_letter && text.starts_with('(')
                || after_sign && text.starts_with(char::is_alphanumeric);
            after_letter = text.len() == 1 && text.starts_with(char::is_alphabetic);
            after_sign = text == "-" && atom.class == Some(Class::Ordinary);
            if !out.is_empty() && !is_attached {
                out.push(' ');
            }
            out += &text;
        }
        out
    }

    /// A slot as a function's argument, which is never empty.
    fn argument(&mut self, slot: &Expr) -> String {
        let outer = std::mem::replace(&mut self.in_call, true);
        let text = self.row(slot);
        self.in_call = outer;
        if text.is_empty() { "\"\"".into() } else { text }
    }

    fn call(&mut self, name: &str, slots: &[&Expr]) -> String {
        let arguments: Vec<_> = slots.iter().map(|slot| self.argument(slot)).collect();
        format!("{name}({})", arguments.join(", "))
    }

    fn atom(&mut self, atom: &Atom) -> String {
        if !atom.has_scripts() {
            return self.base(atom);
        }
        let is_simple = matches!(
            atom.kind(),
            Kind::Hole
                | Kind::Symbol(_)
                | Kind::Function { .. }
                | Kind::Brackets(_)
                | Kind::Font(_)
                | Kind::Accent { .. }
                | Kind::SquareRoot
        );
        let limits = atom.has_limits(self.display);
        let is_usual =
            limits == atom.base.first().is_some_and(|base| takes_limits(base, self.display));
        let outer = self.in_call;
        self.in_call = true;
        let base = self.base(atom);
        self.in_call = outer;
        let mut text = match atom.class {
            _ if limits && !(is_usual && is_simple) => format!("limits({base})"),
            // Typst puts the scripts of a relation over and under it.
            class if !is_usual || !is_simple || class == Some(Class::Relation) => {
                format!("scripts({base})")
            }
            _ => base,
        };
        text += &"'".repeat(atom.primes);
        let display = std::mem::take(&mut self.display);
        for (mark, script) in [('_', atom.below), ('^', atom.above)] {
            let Some(script) = script else { continue };
            let written = self.argument(script);
            let is_bare = written.chars().all(|it| it.is_ascii_alphanumeric());
            text +=
                &if is_bare { format!("{mark}{written}") } else { format!("{mark}({written})") };
        }
        self.display = display;
        text
    }

    fn base(&mut self, atom: &Atom) -> String {
        match (atom.base.first(), atom.text()) {
            (None, _) => string(""),
            (Some(token), None) => self.token(token),
            (_, Some(text)) if matches!(atom.kind(), Kind::Character(_)) => string(&text),
            (_, Some(digits)) => digits,
        }
    }

    fn token(&mut self, token: &Expr) -> String {
        let first = || token.child(0);
        match token.kind() {
            Kind::Symbol(symbol) => self.symbol(*symbol),
            Kind::Function { name, .. } if FUNCTIONS.split(' ').any(|known| known == name) => {
                name.to_string()
            }
            Kind::Function { name, limits } => {
                format!("op({}{})", string(name), if *limits { ", limits: #true" } else { "" })
            }
            Kind::OperatorName { limits } => {
                format!("op({}, limits: #{limits})", self.call("upright", &[first()]))
            }
            Kind::Delimiter(delimiter) => self.delimiter(delimiter),
            Kind::Brackets(pair) => self.brackets(pair, first()),
            Kind::Fraction(fraction) => self.fraction(fraction, token),
            Kind::SquareRoot => self.call("sqrt", &[first()]),
            Kind::Root => self.call("root", &[first(), token.child(1)]),
            Kind::Stack { below } => {
                format!(
                    "limits({}){}({})",
                    self.argument(token.child(1)),
                    if *below { '_' } else { '^' },
                    self.argument(first())
                )
            }
            Kind::Arrow(arrow) => {
                format!(
                    "stretch({}, size: #(100% + 1em))^({})_({})",
                    escaped(*arrow),
                    self.argument(first()),
                    self.argument(token.child(1))
                )
            }
            Kind::Font(alphabet) => self.font(*alphabet, first()),
            Kind::Text(TextStyle::Bold) => self.call("bold", &[first()]),
            Kind::Text(TextStyle::Italic) => self.call("italic", &[first()]),
            Kind::Text(TextStyle::SansSerif) => self.call("sans", &[first()]),
            Kind::Text(TextStyle::Monospace) => self.call("mono", &[first()]),
            Kind::Text(_) | Kind::Math | Kind::Group if first().is_hole() => string(""),
            Kind::Text(_) | Kind::Math | Kind::Group => self.row(first()),
            Kind::Table(table) => self.table(token, table),
            _ => self.dressed(token),
        }
    }

    fn symbol(&mut self, symbol: Symbol) -> String {
        let character = symbol.character;
        let name = SPELLINGS.iter().find(|row| row.0 == character).map(|row| row.1);
        let text = match name.or(greek_name(character).filter(|name| !name.starts_with("var"))) {
            Some(name) => name.into(),
            None if ",;:".contains(character) && !self.in_call || "+=<>".contains(character) => {
                character.into()
            }
            None if character.is_ascii()
                || "√∛∜".contains(character)
                || matches!(Class::of(character), Class::Open | Class::Close) =>
            {
                escaped(character)
            }
            None if character.is_whitespace() || character.is_control() => "space".into(),
            None => character.into(),
        };
        let text = if symbol.negated { format!("cancel({})", escaped(character)) } else { text };
        let is_reclassed =
            symbol.negated || symbol.class != Class::of(character) && character.is_ascii();
        match is_reclassed {
            true => format!(
                "class(\"{}\", {})",
                class_name(symbol.class),
                if symbol.negated { text } else { escaped(character) }
            ),
            false => text,
        }
    }

    fn delimiter(&mut self, delimiter: &Delimiter) -> String {
        let Some(character) = delimiter.character.map(escaped) else { return String::new() };
        match delimiter.size {
            DelimiterSize::Big(size) => {
                format!("stretch({character}, size: #{})", ems(big_height(size)))
            }
            DelimiterSize::Growing => format!("mid({character})"),
            _ => character,
        }
    }

    fn brackets(&mut self, pair: &Brackets, content: &Expr) -> String {
        let grows = pair.grows_around(content);
        match pair.characters() {
            // Typst lets these grow by themselves.
            Some(
                (open @ '(', close @ ')') | (open @ '[', close @ ']') | (open @ '{', close @ '}'),
            ) if grows
                || !content.is_tall() && !matches!(pair.open.size, DelimiterSize::Big(_)) =>
            {
                format!("{open}{}{close}", self.row(content))
            }
            _ if grows
                || matches!(pair.characters(), Some(('|' | '‖', _)))
                    && !matches!(pair.open.size, DelimiterSize::Big(_)) =>
            {
                let content = self.argument(content);
                between(pair.open.character, content, pair.close.character)
            }
            // Spaces would show beside bars that stand alone.
            Some((open @ ('|' | '‖'), close)) if let DelimiterSize::Big(size) = pair.open.size => {
                let (content, size) = (self.argument(content), ems(big_height(size)));
                format!("lr({} {content} {}, size: #{size})", escaped(open), escaped(close))
            }
            _ => {
                let parts =
                    [self.delimiter(&pair.open), self.row(content), self.delimiter(&pair.close)];
                let text = parts.join(" ");
                if text.trim().is_empty() { string("") } else { text.trim().into() }
            }
        }
    }

    fn fraction(&mut self, fraction: &Fraction, token: &Expr) -> String {
        let display = std::mem::take(&mut self.display);
        let [above, below] = [token.child(0), token.child(1)].map(|part| self.argument(part));
        self.display = display;
        let text = match (fraction.has_bar(), fraction.open, fraction.close) {
            (false, Some('('), Some(')')) => format!("binom({above}, {below})"),
            (true, open, close) => between(open, format!("frac({above}, {below})"), close),
            (false, open, close) => {
                between(open, format!("vec(delim: #none, {above}, {below})"), close)
            }
        };
        fraction
            .style
            .map_or_else(|| text.clone(), |style| format!("{}({text})", style_name(style)))
    }

    fn font(&mut self, alphabet: Alphabet, content: &Expr) -> String {
        let names: &[&str] = match alphabet {
            Alphabet::Upright => &["upright"],
            Alphabet::Bold => &["upright", "bold"],
            Alphabet::BoldSymbol => &["bold"],
            Alphabet::SansSerif => &["upright", "sans"],
            Alphabet::SansSerifItalic => &["italic", "sans"],
            Alphabet::Monospace => &["mono"],
            Alphabet::Calligraphic | Alphabet::Script => &["cal"],
            Alphabet::Fraktur => &["frak"],
            Alphabet::DoubleStruck => &["bb"],
            _ => &["italic"],
        };
        names.iter().fold(self.argument(content), |inner, name| format!("{name}({inner})"))
    }
}

/// `content` between delimiters that grow, if there are any.
fn between(open: Option<char>, content: String, close: Option<char>) -> String {
    if open.is_none() && close.is_none() {
        return content;
    }
    let [open, close] = [open, close].map(|side| side.map_or_else(|| string(""), escaped));
    format!("lr({open} {content} {close})")
}
