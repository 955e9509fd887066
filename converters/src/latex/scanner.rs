//! The source as TeX's eyes see it: characters, command names, arguments and lengths.

use radicand_model::{Length, Unit};

/// Why a command cannot be read, as the rest of a sentence that begins with the command.
#[derive(Clone, Copy, Debug)]
pub(super) struct Fault(pub(super) &'static str);

pub(super) const NO_ARGUMENT: Fault = Fault("lacks an argument");
pub(super) const UNCLOSED: Fault = Fault("has an argument that is never closed");
const NO_LENGTH: Fault = Fault("needs a length such as `2pt` or `0.5em`");

/// Each unit's name, the unit that it is kept in, and how many of those it is.
#[rustfmt::skip]
const UNITS: [(&str, Unit, f64); 21] = [
    ("em", Unit::Em, 1.0), ("ex", Unit::Ex, 1.0), ("mu", Unit::Mu, 1.0), ("pt", Unit::Point, 1.0),
    ("mm", Unit::Millimetre, 1.0), ("cm", Unit::Centimetre, 1.0), ("in", Unit::Inch, 1.0),
    ("bp", Unit::Point, 1.00375), ("px", Unit::Point, 1.00375), ("pc", Unit::Point, 12.0),
    ("dd", Unit::Point, 1.07), ("cc", Unit::Point, 12.84), ("nd", Unit::Point, 1.067),
    ("sp", Unit::Point, 1.0 / 65536.0),
    (r"\textwidth", Unit::Point, 345.0), (r"\linewidth", Unit::Point, 345.0), (r"\columnwidth", Unit::Point, 345.0),
    (r"\baselineskip", Unit::Point, 12.0), (r"\arraycolsep", Unit::Point, 5.0), (r"\jot", Unit::Point, 3.0),
    (r"\fill", Unit::Point, 0.0),
];

/// A place in the source. Copying it is how to look ahead.
#[derive(Clone, Copy)]
pub(super) struct Scanner<'a> {
    pub(super) source: &'a str,
    pub(super) at: usize,
}

impl<'a> Scanner<'a> {
    pub(super) fn new(source: &'a str) -> Scanner<'a> {
        Scanner { source, at: 0 }
    }

    pub(super) fn rest(&self) -> &'a str {
        &self.source[self.at..]
    }

    pub(super) fn since(&self, start: usize) -> &'a str {
        &self.source[start..self.at]
    }

    pub(super) fn peek(&self) -> Option<u8> {
        self.source.as_bytes().get(self.at).copied()
    }

    pub(super) fn next_char(&mut self) -> Option<char> {
        self.rest().chars().next().inspect(|character| self.at += character.len_utf8())
    }

    pub(super) fn next_visible(&mut self) -> Option<char> {
        self.skip_spaces();
        self.next_char()
    }

    /// Takes bytes for as long as they pass `test`, which must treat all non-ASCII bytes alike.
    pub(super) fn take_while(&mut self, test: impl Fn(u8) -> bool) -> &'a str {
        let start = self.at;
        while self.peek().is_some_and(&test) {
            self.at += 1;
        }
        self.since(start)
    }

    pub(super) fn skip_spaces(&mut self) {
        while self.peek().is_some_and(|byte| byte.is_ascii_whitespace()) {
            self.at += 1;
        }
    }

    /// Takes `text` if it is next.
    pub(super) fn take(&mut self, text: &str) -> bool {
        let found = self.source.as_bytes()[self.at..].starts_with(text.as_bytes());
        self.at += if found { text.len() } else { 0 };
        found
    }

    /// Takes `text` if it is next after any spaces.
    pub(super) fn take_visible(&mut self, text: &str) -> bool {
        let mut ahead = *self;
        ahead.skip_spaces();
        let found = ahead.take(text);
        if found {
            *self = ahead;
        }
        found
    }

    /// Takes a comment to the end of its line, and gives it without its mark.
    pub(super) fn comment(&mut self) -> Option<&'a str> {
        self.take("%").then(|| self.take_while(|byte| !matches!(byte, b'\n' | b'\r')))
    }

    /// Takes a command, and gives its name. A backslash before any white space is named `" "`.
    pub(super) fn command(&mut self) -> Option<&'a str> {
        if self.peek() != Some(b'\\') {
            return None;
        }
        self.at += 1;
        let start = self.at;
        if self.take_while(|byte| byte.is_ascii_alphabetic()).is_empty()
            && self.next_char().is_none_or(char::is_whitespace)
        {
            return Some(" ");
        }
        Some(self.since(start))
    }

    /// The name of the next command, if that is what comes after any spaces.
    pub(super) fn peek_command(mut self) -> Option<&'a str> {
        self.skip_spaces();
        self.command()
    }

    /// Takes the command `name` if it is next after any spaces.
    pub(super) fn take_command(&mut self, name: &str) -> bool {
        let found = self.peek_command() == Some(name);
        if found {
            self.skip_spaces();
            self.command();
        }
        found
    }

    /// Takes the source of an argument: what is in the next braces, or else one character or command.
    pub(super) fn argument(&mut self) -> Result<&'a str, Fault> {
        let mut ahead = *self;
        ahead.skip_spaces();
        while ahead.comment().is_some() {
            ahead.skip_spaces();
        }
        let start = ahead.at;
        let argument = match ahead.peek() {
            None | Some(b'}') => return Err(NO_ARGUMENT),
            Some(b'{') => {
                ahead.at += 1;
                ahead.until("}").ok_or_else(|| self.give_up())?
            }
            _ => {
                if ahead.command().is_none() {
                    ahead.next_char();
                }
                ahead.since(start)
            }
        };
        *self = ahead;
        Ok(argument)
    }

    /// Passes over what an unclosed argument holds, so that it is not searched again and again.
    fn give_up(&mut self) -> Fault {
        self.at = self.source.len();
        UNCLOSED
    }

    /// Takes the source of an argument in square brackets, if there is one.
    pub(super) fn optional(&mut self) -> Result<Option<&'a str>, Fault> {
        if !self.take_visible("[") {
            return Ok(None);
        }
        self.until("]").map(Some).ok_or(UNCLOSED)
    }

    /// Takes the source up to `end` outside any braces, and `end` itself.
    pub(super) fn until(&mut self, end: &str) -> Option<&'a str> {
        let (start, mut depth) = (self.at, 0usize);
        loop {
            let content = self.since(start);
            if depth == 0 && self.take(end) {
                return Some(content);
            }
            match self.peek()? {
                b'{' => depth += 1,
                b'}' => depth = depth.checked_sub(1)?,
                _ => {}
            }
            if self.command().is_none() {
                self.next_char();
            }
        }
    }

    /// Takes a length, in braces or not.
    pub(super) fn length(&mut self) -> Result<Length, Fault> {
        let mut ahead = *self;
        ahead.skip_spaces();
        if ahead.peek() == Some(b'{') {
            return length(self.argument()?);
        }
        let length = ahead.bare_length().ok_or(NO_LENGTH)?;
        *self = ahead;
        Ok(length)
    }

    fn bare_length(&mut self) -> Option<Length> {
        let signs = self.take_while(|byte| matches!(byte, b'+' | b'-' | b' '));
        let number = self.take_while(|byte| byte.is_ascii_digit() || matches!(byte, b'.' | b','));
        let is_register = number.is_empty() && self.peek() == Some(b'\\');
        let amount: f64 = if is_register { 1.0 } else { number.replace(',', ".").parse().ok()? };
        let sign = if signs.matches('-').count() % 2 == 1 { -1.0 } else { 1.0 };
        let &(_, unit, factor) = UNITS.iter().find(|(name, ..)| self.take_visible(name))?;
        // What could stretch or shrink keeps its natural size.
        for keyword in ["plus", "minus"] {
            let mut ahead = *self;
            if ahead.take_visible(keyword) {
                ahead.take_while(|byte| byte.is_ascii_digit() || b" .+-".contains(&byte));
                if UNITS.iter().any(|(name, ..)| ahead.take(name)) {
                    *self = ahead;
                }
            }
        }
        let thousandths = (sign * amount * factor * 1000.0).round() as i32;
        Some(if thousandths == 0 { Length::default() } else { Length { thousandths, unit } })
    }
}

/// The length that is the whole of `source`.
pub(super) fn length(source: &str) -> Result<Length, Fault> {
    let mut input = Scanner::new(source.trim());
    input.bare_length().filter(|_| input.peek().is_none()).ok_or(NO_LENGTH)
}

/// A length as it is written.
pub(super) fn length_source(length: Length) -> String {
    let unit = UNITS.iter().find(|row| row.1 == length.unit && length.thousandths != 0);
    format!("{}{}", f64::from(length.thousandths) / 1000.0, unit.map_or("pt", |row| row.0))
}

/// Whether a letter after `source` would become part of a command's name.
pub(super) fn ends_in_word(source: &str) -> bool {
    let before = source.trim_end_matches(|character: char| character.is_ascii_alphabetic());
    before.len() < source.len() && (before.len() - before.trim_end_matches('\\').len()) % 2 == 1
}
