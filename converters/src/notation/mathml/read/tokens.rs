//! Identifiers, numbers, operators, text and spaces.

use radicand_model::{Alphabet, Class, Delimiter, DelimiterSize, Expr, Kind, TextStyle, group};

use super::dress::length;
use super::{Element, Reader};
use crate::latex;
use crate::notation::assemble::{blank, joined};
use crate::notation::big_height;
use crate::notation::characters::push_token;

/// Operators that are written with several characters.
#[rustfmt::skip]
const COMPOUNDS: [(&str, char); 7] =
    [(":=", '≔'), ("<=", '≤'), (">=", '≥'), ("!=", '≠'), ("->", '→'), ("...", '…'), ("||", '‖')];

pub(super) fn push_characters(text: &str, row: &mut Vec<Expr>) {
    text.chars()
        .filter(|it| !it.is_ascii_whitespace() && !it.is_control())
        .for_each(|it| push_token(it, row));
}

/// The character of an operator that can grow on this side of a row. The inner `None` is a blank.
pub(super) fn fence(element: &Element, side: Class) -> Option<Option<char>> {
    if element.name != "mo"
        || element.is_set("stretchy", "false")
        || element.attribute("minsize").is_some()
    {
        return None;
    }
    let is_declared = element.is_set("stretchy", "true") || element.is_set("fence", "true");
    let text = element.text();
    let Ok(character) = text.parse::<char>() else {
        return (text.is_empty() && is_declared).then_some(None);
    };
    let class = latex::symbol(character).character().map(Class::of);
    let is_bracket =
        matches!(class, Some(Class::Open | Class::Close)) && !matches!(character, '!' | '?');
    let fits = is_bracket && (is_declared || class == Some(side))
        || matches!(character, '|' | '‖')
        || is_declared && "∣∥/\\↑↓↕⇑⇓⇕".contains(character);
    fits.then_some(Some(character))
}

impl<'a> Reader<'a> {
    pub(super) fn token(&mut self, element: &'a Element, row: &mut Vec<Expr>) {
        let text = element.text();
        match element.name.as_str() {
            "mspace" => row.extend(space(element)),
            "mglyph" => row.push(Expr::text(&text)),
            "ms" => {
                let quote = |name| self.attribute(element, name).unwrap_or("\"");
                row.push(
                    self.prose(element, &format!("{}{text}{}", quote("lquote"), quote("rquote"))),
                );
            }
            "mtext" if text.chars().all(|it| it.is_whitespace() && it != '\u{a0}') => {
                row.extend(blank(&text))
            }
            "mtext" => row.push(self.prose(element, &text.replace('\u{a0}', " "))),
            "mo" if text == "\u{2061}" => name_function(row),
            "mo" if let Some(delimiter) = sized(element, &text) => {
                row.push(Expr::leaf(Kind::Delimiter(delimiter)))
            }
            "mo" if let Some(compound) = COMPOUNDS.iter().find(|it| it.0 == text) => {
                row.push(latex::symbol(compound.1))
            }
            _ => self.symbols(element, &text, row),
        }
    }

    fn symbols(&mut self, element: &'a Element, text: &str, row: &mut Vec<Expr>) {
        let variant = self.variant(element);
        let is_word = text.chars().nth(1).is_some()
            && element.name != "mn"
            && text.chars().any(char::is_alphabetic);
        if is_word
            && variant.is_none_or(|it| it == "normal")
            && let Some(function) = latex::function(text)
        {
            return row.push(function);
        }
        if is_word && text.contains(' ') {
            return row.push(self.prose(element, text));
        }
        let mut tokens = Vec::new();
        push_characters(text, &mut tokens);
        let tokens = joined(tokens);
        self.rigid += usize::from(
            element.is_set("stretchy", "false")
                && matches!(text, "(" | "[" | "{" | "|" | "‖" | "⟨"),
        );
        let has_letter = |is_letter: fn(char) -> bool| {
            tokens.iter().any(|it| it.character().is_some_and(is_letter))
        };
        let has_slanted = has_letter(|it| {
            it.is_alphabetic() && !matches!(it, 'Α'..='Ω' | '\u{2100}'..='\u{214f}')
        });
        let alphabets: &[Alphabet] = match variant.unwrap_or(if is_word { "normal" } else { "" }) {
            "normal" if has_slanted => &[Alphabet::Upright],
            "italic" if is_word => &[Alphabet::Italic],
            "bold" if has_letter(char::is_alphanumeric) => &[Alphabet::Bold],
            "bold" | "bold-italic" => &[Alphabet::BoldSymbol],
            _ if !has_letter(char::is_alphanumeric) => &[],
            "double-struck" => &[Alphabet::DoubleStruck],
            "script" => &[Alphabet::Calligraphic],
            "bold-script" => &[Alphabet::Calligraphic, Alphabet::BoldSymbol],
            "fraktur" => &[Alphabet::Fraktur],
            "bold-fraktur" => &[Alphabet::Fraktur, Alphabet::BoldSymbol],
            "sans-serif" => &[Alphabet::SansSerif],
            "bold-sans-serif" => &[Alphabet::SansSerif, Alphabet::BoldSymbol],
            "sans-serif-italic" => &[Alphabet::SansSerifItalic],
            "sans-serif-bold-italic" => &[Alphabet::SansSerifItalic, Alphabet::BoldSymbol],
            "monospace" => &[Alphabet::Monospace],
            _ => &[],
        };
        let wrapped = alphabets
            .iter()
            .fold(group(&tokens), |inner, alphabet| Expr::new(Kind::Font(*alphabet), [inner]));
        match element.name.as_str() {
            "mo" if is_word && has_slanted => {
                row.push(Expr::new(Kind::Class(Class::Binary), [wrapped]))
            }
            _ => row.extend(wrapped.tokens().cloned()),
        }
    }

    /// The `mathvariant`, which MathML 1 gave as a weight and a slant.
    fn variant(&self, element: &'a Element) -> Option<&'a str> {
        self.attribute(element, "mathvariant").or_else(|| {
            match (self.attribute(element, "fontweight"), self.attribute(element, "fontstyle")) {
                (Some("bold"), Some("italic")) => Some("bold-italic"),
                (Some("bold"), _) => Some("bold"),
                (_, slant) => slant,
            }
        })
    }

    fn prose(&self, element: &'a Element, text: &str) -> Expr {
        let style = match self.variant(element).unwrap_or_default() {
            variant if variant.contains("bold") => TextStyle::Bold,
            variant if variant.contains("sans") => TextStyle::SansSerif,
            "italic" => TextStyle::Italic,
            "monospace" => TextStyle::Monospace,
            _ => TextStyle::Plain,
        };
        Expr::text(text).with_kind(Kind::Text(style))
    }
}

/// Makes a function of the upright name that is applied, with any scripts, at the end of `row`.
fn name_function(row: &mut [Expr]) {
    let is_script =
        |token: &Expr| matches!(token.kind(), Kind::Subscript(_) | Kind::Superscript(_));
    if let Some(head) = row.iter_mut().rev().take(3).find(|token| !is_script(token))
        && *head.kind() == Kind::Font(Alphabet::Upright)
        && let Some(name) = head.child(0).tokens().map(Expr::character).collect::<Option<_>>()
    {
        *head = Expr::leaf(Kind::Function { name, limits: false });
    }
}

fn space(element: &Element) -> Option<Expr> {
    if element.is_set("linebreak", "newline") {
        return Some(Expr::leaf(Kind::LineBreak));
    }
    let width = element.attribute("width").and_then(length)?;
    let is_filled = element.attribute("style").is_some_and(|it| it.contains("background"))
        || element.attribute("mathbackground").is_some();
    match element.attribute("height").and_then(length).filter(|_| is_filled) {
        Some(height) => Some(Expr::leaf(Kind::Rule { width, height, raise: Default::default() })),
        None => (width.thousandths != 0).then(|| Expr::leaf(Kind::Space(width))),
    }
}

/// An operator that is given a height, as the nearest of TeX's fixed sizes.
fn sized(element: &Element, text: &str) -> Option<Delimiter> {
    let height = length(element.attribute("minsize")?)?.em();
    let character = latex::symbol(text.parse().ok()?).character()?;
    let size = (1..=4).find(|size| height < big_height(*size) + 0.3).unwrap_or(4);
    let class = Some(Class::of(character)).filter(|it| matches!(it, Class::Open | Class::Close));
    let class = class.unwrap_or(Class::Ordinary);
    latex::can_grow(character).then_some(Delimiter {
        character: Some(character),
        size: DelimiterSize::Big(size),
        class,
        spelling: None,
    })
}
