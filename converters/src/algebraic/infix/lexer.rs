//! Infix text as tokens.

use std::ops::Range;

use radicand_icons::ConvertError;
use radicand_model::{Registry, greek_name};
use smol_str::{SmolStr, format_smolstr};

use super::words::{self, Word};
use super::{Dialect, Level, Style};
use crate::algebraic::names::{FUNCTION_PREFIX, LATEX_PREFIX};
use crate::algebraic::term::{MATRIX_POWER, MATRIX_TIMES};

const SUPERSCRIPTS: &str = "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁼ⁿⁱᵏˣ";
const SUBSCRIPTS: &str = "₀₁₂₃₄₅₆₇₈₉₊₋₌ₙᵢₖₓ";
const SCRIPT_VALUES: &str = "0123456789+−=nikx";
/// What Python puts before the name of a function.
const MODULES: [&str; 5] = ["math", "np", "numpy", "sp", "sympy"];

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Lexeme {
    Number(SmolStr),
    Name(SmolStr),
    /// The name of a function that lenient text knows.
    Function(SmolStr),
    Quoted(SmolStr),
    Operator(char),
    /// A bracket, a bar, or a sign that stands before or after one operand.
    Mark(char),
    End,
}

#[derive(Debug)]
pub(super) struct Token {
    pub(super) lexeme: Lexeme,
    pub(super) range: Range<usize>,
}

/// The tokens of `source`, the last of which is [`Lexeme::End`].
pub(super) fn tokens(
    dialect: &Dialect,
    source: &str,
    registry: &Registry,
) -> Result<Vec<Token>, ConvertError> {
    let terminators: &[char] = match dialect.style {
        Style::Maxima | Style::Reduce => &[';', '$'],
        Style::Maple => &[';', ':'],
        _ => &[';'],
    };
    let source = source.trim_end();
    let source = source.strip_suffix(terminators).unwrap_or(source);
    let mut lexer = Lexer { dialect, source, registry, at: 0, tokens: Vec::new() };
    while let Some(first) = lexer.rest().chars().next() {
        lexer.token(first)?;
    }
    lexer.push(0, Lexeme::End);
    Ok(lexer.tokens)
}

/// Whether lenient text reads `name` back as that one variable or function.
pub(super) fn is_one_word(
    dialect: &Dialect,
    name: &str,
    is_function: bool,
    registry: &Registry,
) -> bool {
    if name.len() == 1 {
        return true;
    }
    let source = format_smolstr!("{name}{}", if is_function { "(" } else { "" });
    let first = tokens(dialect, &source, registry).ok().and_then(|all| all.into_iter().next());
    match first.map(|token| token.lexeme) {
        Some(Lexeme::Name(read)) => read == name,
        Some(Lexeme::Function(read)) => is_function && read == name,
        _ => false,
    }
}

/// Whether lenient text reads `character` as the operator that it is.
pub(super) fn is_own_operator(dialect: &Dialect, character: char) -> bool {
    !character.is_ascii()
        && !matches!(character, '…' | MATRIX_TIMES | MATRIX_POWER)
        && Level::of(character).is_some()
        && !dialect.operators().any(|(spelling, _)| spelling.starts_with(character))
}

struct Lexer<'a> {
    dialect: &'a Dialect,
    source: &'a str,
    registry: &'a Registry,
    at: usize,
    tokens: Vec<Token>,
}

fn span(text: &str, accepts: impl Fn(char) -> bool) -> usize {
    text.find(|c| !accepts(c)).unwrap_or(text.len())
}

fn is_word_character(character: char) -> bool {
    character.is_ascii_alphanumeric() || character == '_'
}

impl<'a> Lexer<'a> {
    fn rest(&self) -> &'a str {
        &self.source[self.at..]
    }

    fn push(&mut self, length: usize, lexeme: Lexeme) {
        self.tokens.push(Token { lexeme, range: self.at..self.at + length });
        self.at += length;
    }

    fn error(&self, length: usize, message: String) -> ConvertError {
        ConvertError::at(self.at..self.at + length, message)
    }

    fn token(&mut self, first: char) -> Result<(), ConvertError> {
        let (rest, style) = (self.rest(), self.dialect.style);
        let starts_fraction = first == '.' && rest[1..].starts_with(|c: char| c.is_ascii_digit());
        match (first, style) {
            _ if first.is_whitespace() => self.at += first.len_utf8(),
            ('%', Style::Reduce) | ('#', Style::Maple) => self.at += span(rest, |c| c != '\n'),
            ('/', Style::Maxima) if rest.starts_with("/*") => {
                let end = rest[2..].find("*/");
                self.at +=
                    4 + end.ok_or_else(|| self.error(2, "this comment has no end".into()))?;
            }
            _ if first.is_ascii_digit() || starts_fraction => self.number(),
            ('"', _) | ('`', Style::Maple) => self.quoted(first)?,
            ('%', Style::Lenient) if !rest[1..].starts_with(char::is_alphabetic) => self.percent(),
            ('%', Style::Lenient) | ('a'..='z' | 'A'..='Z', Style::Lenient) => self.word()?,
            (_, Style::Lenient) => self.sign(first)?,
            ('%' | '_', _) | ('\'' | '\\', Style::Maxima) | ('!', Style::Reduce) => {
                self.identifier()
            }
            _ if first.is_alphabetic() => self.identifier(),
            _ => self.sign(first)?,
        }
        Ok(())
    }

    fn number(&mut self) {
        let rest = self.rest();
        let digits = |from: usize| span(&rest[from..], |c| c.is_ascii_digit());
        let mut length = digits(0);
        if rest[length..].starts_with('.') && !rest[length..].starts_with("..") {
            length += 1 + digits(length + 1);
        }
        let marks: &[char] =
            if self.dialect.style == Style::Maxima { &['e', 'E', 'b'] } else { &['e', 'E'] };
        if let Some(exponent) = rest[length..].strip_prefix(marks) {
            let start = length + 1 + usize::from(exponent.starts_with(['+', '-']));
            let end = start + digits(start);
            // `2e-3x` is more likely a sum than a small multiple.
            if end > start && !rest[end..].starts_with(|c: char| c.is_alphabetic() || c == '.') {
                length = end;
            }
        }
        self.push(length, Lexeme::Number(rest[..length].into()));
    }

    /// `7 % 3` and `7%3` are remainders, but `7%` and `7% x` are hundredths.
    fn percent(&mut self) {
        let after = &self.rest()[1..];
        let operand = if self.follows_space() { after.trim_start() } else { after };
        let is_remainder = operand.starts_with(|c: char| c.is_alphanumeric() || c == '(');
        self.push(1, if is_remainder { Lexeme::Operator('%') } else { Lexeme::Mark('%') });
    }

    fn follows_space(&self) -> bool {
        self.source[..self.at].ends_with(char::is_whitespace)
    }

    /// A doubled quote stands for one.
    fn quoted(&mut self, quote: char) -> Result<(), ConvertError> {
        let (rest, mut text) = (self.rest(), String::new());
        let mut characters = rest.char_indices().skip(1).peekable();
        while let Some((index, character)) = characters.next() {
            if character == quote && characters.next_if(|next| next.1 == quote).is_none() {
                let lexeme = if quote == '"' { Lexeme::Quoted } else { Lexeme::Name };
                self.push(index + 1, lexeme(text.into()));
                return Ok(());
            }
            text.push(character);
        }
        Err(self.error(1, format!("this `{quote}` is never closed")))
    }

    fn word_operator(&self, word: &str) -> Option<Lexeme> {
        self.dialect.operators().find(|row| row.0 == word).map(|row| Lexeme::Operator(row.1))
    }

    fn identifier(&mut self) {
        let (rest, style) = (self.rest(), self.dialect.style);
        let escape = if style == Style::Reduce { '!' } else { '\\' };
        let (mut name, mut characters) = (String::new(), rest.chars());
        let mut length = 0;
        while let Some(character) = characters.next() {
            match character {
                _ if character == escape => name.extend(characters.next()),
                '\'' if name.is_empty() => name.push(character),
                '.' if self.dialect.name.is_empty() => name.push(character),
                '%' if style != Style::Reduce => name.push(character),
                _ if !character.is_alphanumeric() && character != '_' => break,
                _ if style == Style::Reduce => name.push(character.to_ascii_lowercase()),
                _ => name.push(character),
            }
            length = rest.len() - characters.as_str().len();
        }
        let lexeme = self.word_operator(&name).unwrap_or(Lexeme::Name(name.into()));
        self.push(length, lexeme);
    }

    fn word(&mut self) -> Result<(), ConvertError> {
        let rest = self.rest();
        let mut length = 1 + span(&rest[1..], is_word_character);
        let is_subscripted = |identifier: &str| {
            let base = &identifier[..identifier.len() - 1];
            identifier.ends_with('_')
                && rest[identifier.len()..].starts_with(['(', '{'])
                && (base.len() == 1 || base == "log" || rest[identifier.len()..].starts_with('{'))
        };
        length -= usize::from(is_subscripted(&rest[..length]));
        let (identifier, is_called) = (&rest[..length], rest[length..].starts_with('('));
        let after = &rest[length..];
        let is_member =
            after.strip_prefix('.').is_some_and(|it| it.starts_with(char::is_alphabetic));
        if is_member && MODULES.contains(&identifier) {
            self.at += length + 1;
        } else if identifier == "in" && self.follows_space() && after.starts_with(' ') {
            self.push(length, Lexeme::Operator('∈'));
        } else if let Some(constant) = identifier.strip_prefix('%') {
            if !matches!(constant, "pi" | "e" | "i") {
                return Err(self.error(length, format!("`{identifier}` is not a known constant")));
            }
            self.push(length, Lexeme::Name(constant.into()));
        } else if let Some(operator) =
            self.word_operator(identifier).filter(|_| identifier != "mod" || !is_called)
        {
            self.push(length, operator);
        } else if identifier.starts_with(LATEX_PREFIX) || identifier.starts_with(FUNCTION_PREFIX) {
            self.push(length, Lexeme::Name(identifier.into()));
        } else {
            match words::first_word(identifier, is_called, self.registry) {
                Word::Function(length, name) => self.push(length, Lexeme::Function(name)),
                Word::Name(length) => self.variable(&identifier[..length], is_called),
            }
        }
        Ok(())
    }

    /// `x1` is `x_1`, and `x2y` is that times `y`.
    fn variable(&mut self, name: &str, is_called: bool) {
        let digits = span(&name[1..], |c| c.is_ascii_digit());
        if digits == 0 || name.contains('_') || is_called && name.len() > 1 + digits {
            return self.push(name.len(), Lexeme::Name(name.into()));
        }
        self.push(
            1 + digits,
            Lexeme::Name(format_smolstr!("{}_{}", &name[..1], &name[1..=digits])),
        );
    }

    fn sign(&mut self, first: char) -> Result<(), ConvertError> {
        let (rest, length) = (self.rest(), first.len_utf8());
        let spelled = self.dialect.operators().filter(|row| rest.starts_with(row.0));
        if let Some((spelling, operator)) = spelled.min_by_key(|row| usize::MAX - row.0.len()) {
            self.push(spelling.len(), Lexeme::Operator(operator));
        } else if rest.starts_with("!!") {
            self.push(2, Lexeme::Mark('‼'));
        } else if "()[]{}!".contains(first) {
            self.push(length, Lexeme::Mark(first));
        } else if !self.dialect.is_lenient() || !self.lenient_sign(first) {
            let hint = if first == '\\' { "; is this LaTeX?" } else { "" };
            return Err(self.error(length, format!("unexpected `{first}`{hint}")));
        }
        Ok(())
    }

    fn lenient_sign(&mut self, first: char) -> bool {
        let length = first.len_utf8();
        if let Some((top, bottom)) = radicand_model::vulgar_fraction(first) {
            let number = |value: u64| Lexeme::Number(value.to_string().into());
            self.bracketed(length, [number(top), Lexeme::Operator('/'), number(bottom)]);
            return true;
        }
        match first {
            _ if SUPERSCRIPTS.contains(first) => self.script(SUPERSCRIPTS, Lexeme::Operator('^')),
            _ if SUBSCRIPTS.contains(first) => self.script(SUBSCRIPTS, Lexeme::Mark('_')),
            '|' | '_' | ';' | '∫' | '∑' | '∏' | '°' | '√' | '∛' | '⌊' | '⌋' | '⌈' | '⌉' => {
                self.push(length, Lexeme::Mark(first))
            }
            '\'' | '′' | '’' => self.push(length, Lexeme::Mark('′')),
            '∅' => {
                self.push(0, Lexeme::Mark('{'));
                self.push(length, Lexeme::Mark('}'));
            }
            '∞' => self.push(length, Lexeme::Name("oo".into())),
            _ if first.is_alphabetic() => {
                let name =
                    greek_name(first).map_or_else(|| format_smolstr!("{first}"), SmolStr::from);
                let escape = if first == 'Π' { "_" } else { "" };
                self.push(length, Lexeme::Name(format_smolstr!("{name}{escape}")));
            }
            _ if is_own_operator(self.dialect, first) => self.push(length, Lexeme::Operator(first)),
            _ => return false,
        }
        true
    }

    /// A run of raised or lowered characters, as `lead` and a bracket.
    fn script(&mut self, characters: &str, lead: Lexeme) {
        let length = span(self.rest(), |c| characters.contains(c));
        let value = |c| characters.chars().zip(SCRIPT_VALUES.chars()).find(|pair| pair.0 == c);
        let plain: Vec<_> = self.rest()[..length].chars().filter_map(value).map(|p| p.1).collect();
        let runs = plain.chunk_by(|a, b| a.is_ascii_digit() && b.is_ascii_digit());
        self.push(0, lead);
        self.bracketed(
            length,
            runs.map(|run| match run[0] {
                '0'..='9' => Lexeme::Number(run.iter().copied().collect()),
                sign @ ('+' | '−' | '=') => Lexeme::Operator(sign),
                _ => Lexeme::Name(run.iter().copied().collect()),
            }),
        );
    }

    fn bracketed(&mut self, length: usize, content: impl IntoIterator<Item = Lexeme>) {
        let range = self.at..self.at + length;
        let all = [Lexeme::Mark('(')].into_iter().chain(content).chain([Lexeme::Mark(')')]);
        self.tokens.extend(all.map(|lexeme| Token { lexeme, range: range.clone() }));
        self.at += length;
    }
}
