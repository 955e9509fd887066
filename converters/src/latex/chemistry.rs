//! The notation of `mhchem`, put into plain LaTeX.

use super::scanner::Scanner;

/// Arrows, the longer before any that they begin with.
#[rustfmt::skip]
const ARROWS: [(&str, &str); 10] = [
    ("<-->", "xtofrom"), ("<=>>", "xrightleftharpoons"), ("<<=>", "xrightleftharpoons"),
    ("<=>", "xrightleftharpoons"), ("⇌", "xrightleftharpoons"), ("<->", "xleftrightarrow"),
    ("->", "xrightarrow"), ("→", "xrightarrow"), ("⟶", "xrightarrow"), ("<-", "xleftarrow"),
];

/// Signs that stand between spaces.
#[rustfmt::skip]
const OPERATORS: [(&str, &str); 14] = [
    ("+", "+"), ("-", "-"), ("=", "="), ("<", "<"), (">", ">"), (r"\pm", r"\pm "), ("+-", r"\pm "),
    ("*", r"\cdot "), (".", r"\cdot "), ("v", r"{\downarrow}"), ("(v)", r"{\downarrow}"),
    ("^", r"{\uparrow}"), ("(^)", r"{\uparrow}"), ("&", "&"),
];

/// The arguments of `\bond`.
#[rustfmt::skip]
const BONDS: [(&str, &str); 15] = [
    ("-", "{-}"), ("1", "{-}"), ("=", "{=}"), ("2", "{=}"), ("#", r"{\equiv}"), ("3", r"{\equiv}"),
    ("~", "{┄}"), ("~-", r"{\overset{┄}{-}}"), ("~=", r"{\overset{┄}{=}}"), ("~--", r"{\overset{┄}{=}}"),
    ("-~-", r"{\mathrlap{=}┄}"), ("...", r"{{\cdot}{\cdot}{\cdot}}"), ("....", r"{{\cdot}{\cdot}{\cdot}{\cdot}}"),
    ("->", r"{\to}"), ("<-", r"{\gets}"),
];

/// The longest argument of `\ce`. Reading one looks ahead and back, and so may take quadratic time.
pub(super) const MAX_LENGTH: usize = 2000;

/// Arrow labels and arguments nested deeper than this are left as they are.
const MAX_DEPTH: usize = 8;

/// The argument of `\ce`.
pub(super) fn equation(source: &str) -> String {
    nested(source, 0)
}

fn nested(source: &str, depth: usize) -> String {
    if depth > MAX_DEPTH {
        return source.into();
    }
    let mut writer = Chemist { input: Scanner::new(source), out: String::new(), depth };
    let mut follows_species = false;
    loop {
        writer.input.skip_spaces();
        if writer.input.peek().is_none() {
            return writer.out;
        }
        if writer.arrow() || writer.operator() {
            follows_species = false;
            continue;
        }
        writer.out += if follows_species { r"\ " } else { "" };
        follows_species = writer.species();
    }
}

struct Chemist<'a> {
    input: Scanner<'a>,
    out: String,
    depth: usize,
}

fn ends_word(input: Scanner) -> bool {
    input.peek().is_none_or(|byte| byte.is_ascii_whitespace())
}

impl<'a> Chemist<'a> {
    fn arrow(&mut self) -> bool {
        let Some((_, command)) = ARROWS.iter().find(|row| self.input.take(row.0)) else {
            return false;
        };
        let (above, below) = (self.label(), self.label());
        let below = if below.is_empty() { below } else { format!("[{{{below}}}]") };
        self.out += &format!(r"\{command}{below}{{\enspace {above}\enspace}}");
        true
    }

    fn label(&mut self) -> String {
        let mut ahead = self.input;
        let label = ahead.take("[").then(|| ahead.until("]")).flatten();
        label
            .inspect(|_| self.input = ahead)
            .map(|it| nested(it, self.depth + 1))
            .unwrap_or_default()
    }

    fn operator(&mut self) -> bool {
        let stands_alone = |row: &&(&str, &str)| {
            let mut ahead = self.input;
            ahead.take(row.0) && ends_word(ahead)
        };
        let Some((source, shown)) = OPERATORS.iter().find(stands_alone) else { return false };
        self.input.take(source);
        self.out += shown;
        true
    }

    /// Writes a word, and gives whether it was more than an amount.
    fn species(&mut self) -> bool {
        if self.amount() && ends_word(self.input) {
            return false;
        }
        let mut has_base = false;
        while !ends_word(self.input) && !ARROWS.iter().any(|row| { self.input }.take(row.0)) {
            has_base = self.scripts(has_base) || self.part();
        }
        true
    }

    /// Writes a number, a fraction or a variable before a formula, and gives whether there was one.
    fn amount(&mut self) -> bool {
        let mut ahead = self.input;
        let number = |input: &mut Scanner<'a>| {
            input.take_while(|byte| byte.is_ascii_digit() || byte == b'.')
        };
        let whole = number(&mut ahead);
        let letter = ahead.take_while(|byte| byte.is_ascii_lowercase());
        let is_variable = letter.len() == 1
            && letter != "e"
            && ahead.rest().trim_start().starts_with(|it: char| it.is_ascii_uppercase())
            && (ends_word(ahead) || letter != "p");
        if !is_variable {
            ahead.at -= letter.len();
        }
        if whole.is_empty() && !is_variable {
            return false;
        }
        let mut fraction = ahead;
        let below = if fraction.take("/") { number(&mut fraction) } else { "" };
        if below.is_empty() {
            self.out += ahead.since(self.input.at);
            self.input = ahead;
        } else {
            self.out += &format!(r"\tfrac{{{whole}}}{{{below}}}");
            self.input = fraction;
        }
        self.out += if self.input.rest().trim().is_empty() { "" } else { r"\," };
        true
    }

    /// Writes any counts, charges and mass numbers, and gives whether there were some.
    fn scripts(&mut self, has_base: bool) -> bool {
        let (mut above, mut below) = (String::new(), String::new());
        let start = self.input.at;
        loop {
            let mut ahead = self.input;
            let signs = ahead.take_while(|byte| matches!(byte, b'+' | b'-'));
            let ends_species = ends_word(ahead)
                || ahead.rest().starts_with([')', ']', ',', '}'])
                || ahead.take("(")
                    && !ahead.take_while(|byte| byte.is_ascii_lowercase()).is_empty();
            if self.input.take("^") {
                above += &self.script(b"+-.");
            } else if has_base && !above.is_empty() && self.input.peek() == Some(b'_') {
                // A state after a charge stands to its right.
                self.out += &format!("_{{{}}}", std::mem::take(&mut below)).replace("_{}", "");
                self.out += &format!("{{}}^{{{}}}{{}}", std::mem::take(&mut above));
            } else if self.input.take("_") {
                below += &self.script(b"");
            } else if has_base && self.input.peek().is_some_and(|byte| byte.is_ascii_digit()) {
                below += self.input.take_while(|byte| byte.is_ascii_digit());
            } else if has_base && !signs.is_empty() && ends_species {
                self.input.take(signs);
                above += signs;
            } else {
                break;
            }
        }
        if !has_base && self.input.at > start {
            // Numbers before an element end together.
            let width = above.len().max(below.len());
            for script in [&mut above, &mut below]
                .into_iter()
                .filter(|it| it.bytes().all(|byte| byte.is_ascii_digit()) && !it.is_empty())
            {
                script.insert_str(0, &r"\phantom{0}".repeat((width - script.len()).min(3)));
            }
            self.out += "{}";
        }
        if !below.is_empty() {
            self.out += &format!("_{{{below}}}");
        }
        if !above.is_empty() {
            let base = if has_base && !below.is_empty() { "{}" } else { "" };
            self.out += &format!("{base}^{{{above}}}");
        }
        self.input.at > start
    }

    /// What follows `^` or `_`. Without braces it is digits and `signs`, or else one character.
    fn script(&mut self, signs: &[u8]) -> String {
        if let Some(formula) = self.formula() {
            return formula.into();
        }
        let start = self.input.at;
        self.input.take("-");
        self.input.take_while(|byte| byte.is_ascii_digit() || signs.contains(&byte));
        let source = match self.input.since(start) {
            "" => self.input.argument().unwrap_or_default(),
            source => source,
        };
        let is_variable = source.bytes().filter(u8::is_ascii_alphabetic).count() == 1
            && source.bytes().any(|byte| byte.is_ascii_lowercase());
        let parts = source.split('$').enumerate().map(|(index, part)| match part {
            _ if index % 2 == 1 || is_variable => part.into(),
            _ if part.contains(char::is_alphabetic) => format!(r"\mathrm{{{part}}}"),
            _ if signs.is_empty() => part.into(),
            _ => part.replace('.', r"\bullet "),
        });
        parts.collect()
    }

    /// Takes `$…$`.
    fn formula(&mut self) -> Option<&'a str> {
        let mut ahead = self.input;
        ahead.take("$").then(|| ahead.until("$")).flatten().inspect(|_| self.input = ahead)
    }

    /// Writes the next piece of a word, and gives whether a number after it is a count.
    fn part(&mut self) -> bool {
        let start = self.input.at;
        let letters = self.input.take_while(|byte| byte.is_ascii_alphabetic());
        let (shown, is_base) = if !letters.is_empty() {
            (format!(r"\mathrm{{{letters}}}"), true)
        } else if let Some(formula) = self.formula() {
            (format!("{{{formula}}}"), true)
        } else if let Some(name) = self.input.command() {
            (self.command(name), name != "bond")
        } else if self.input.peek() == Some(b'{')
            && let Ok(text) = self.input.argument()
        {
            (
                if text.is_empty() { "{}".into() } else { format!(r"\text{{{text}}}") },
                !text.is_empty(),
            )
        } else {
            self.input.at = start;
            return self.sign();
        };
        self.out += &shown;
        is_base
    }

    fn sign(&mut self) -> bool {
        let start = self.input.at;
        let sign = self.input.next_char().unwrap_or_default();
        let before = self.input.source[..start].trim_end_matches('$');
        // After a locant or a prefix, as in 2-butanol, it is no bond.
        let is_hyphen =
            before.rsplit(' ').next().is_some_and(|word| !word.contains(char::is_uppercase));
        self.out += match sign {
            '-' if is_hyphen && start > 0 => r"\text{-}",
            '-' => "{-}",
            '=' => "{=}",
            '#' | '≡' => r"{\equiv}",
            '*' | '.' | '·' => r"\,{\cdot}\,",
            '%' => r"\%",
            _ => self.input.since(start),
        };
        if matches!(sign, '*' | '.' | '·') {
            self.amount();
        }
        matches!(sign, ')' | ']')
    }

    fn command(&mut self, name: &str) -> String {
        match name {
            "bond" => {
                let kind = self.input.argument().unwrap_or_default();
                BONDS.iter().find(|row| row.0 == kind).map_or("{-}", |row| row.1).into()
            }
            "ca" => r"{\sim}".into(),
            _ if radicand_model::greek_letter(name).is_some() => {
                self.input.skip_spaces();
                format!(r"\mathrm{{\{name}}}")
            }
            _ => {
                let mut text = format!("\\{name} ");
                let mut is_literal = matches!(name, "color" | "textcolor" | "text" | "ce" | "pu");
                while self.input.peek() == Some(b'{')
                    && let Ok(argument) = self.input.argument()
                {
                    let is_literal = std::mem::take(&mut is_literal);
                    let argument =
                        if is_literal { argument.into() } else { nested(argument, self.depth + 1) };
                    text += &format!("{{{argument}}}");
                }
                if name == "color" { format!("{{{text}}}") } else { text }
            }
        }
    }
}

/// The argument of `\pu`: a number and its unit.
pub(super) fn quantity(source: &str) -> String {
    let mut input = Scanner::new(source.trim());
    let mut text = input
        .take_while(|byte| byte.is_ascii_digit() || b"+-.,".contains(&byte))
        .replace(',', "{,}");
    let mut ahead = input;
    if !text.is_empty()
        && let Some(mark @ ('e' | 'E')) = ahead.next_char()
        && let exponent = ahead.take_while(|byte| byte.is_ascii_digit() || b"+-".contains(&byte))
        && !exponent.is_empty()
    {
        text += &format!(r"\{} 10^{{{exponent}}}", if mark == 'e' { "cdot" } else { "times" });
        input = ahead;
    }
    let rest = input.rest().trim();
    text += if text.is_empty() || rest.is_empty() { "" } else { r"\," };
    text + &match rest.split_once("//") {
        Some((above, below)) => format!(r"\frac{{{}}}{{{}}}", unit(above), unit(below)),
        None => unit(rest),
    }
}

fn unit(source: &str) -> String {
    let (mut input, mut text) = (Scanner::new(source.trim()), String::new());
    while input.peek().is_some() {
        let start = input.at;
        if input.command().is_some() {
            text += input.since(start);
            text.push(' ');
            input.skip_spaces();
            continue;
        }
        input.take("^");
        let braced = input.at > start && input.peek() == Some(b'{');
        let power = match braced {
            true => input.argument().unwrap_or_default(),
            false => input.take_while(|byte| byte.is_ascii_digit() || byte == b'-'),
        };
        if input.at > start {
            text += &format!("^{{{power}}}");
            continue;
        }
        match input.next_char() {
            Some('.' | '*') => text += r"{\cdot}",
            Some(' ') => text += r"\,",
            Some('%') => text += r"\%",
            other => text.extend(other),
        }
    }
    if text.is_empty() { text } else { format!(r"\mathrm{{{text}}}") }
}
