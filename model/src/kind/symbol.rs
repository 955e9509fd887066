use serde::{Deserialize, Serialize};
use smol_str::SmolStr;
use unicode_math_class::MathClass;

use crate::Expr;

/// TeX's classes of atom, which decide spacing.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Class {
    /// A letter, digit or other plain symbol.
    Ordinary,
    /// A big operator such as `∑`.
    Large,
    /// A binary operator such as `+`.
    Binary,
    /// A relation such as `=`.
    Relation,
    /// An opening delimiter.
    Open,
    /// A closing delimiter.
    Close,
    /// A comma or semicolon.
    Punctuation,
    /// An ellipsis or a delimited subformula.
    Inner,
}

impl Class {
    /// The class that TeX gives a character.
    pub fn of(character: char) -> Class {
        match character {
            '+' | '-' | '−' | '*' | '∗' | '±' | '∓' | '∖' | '⋅' | '·' => Class::Binary,
            '=' | '<' | '>' | ':' | '∣' | '∥' => Class::Relation,
            '(' | '[' | '{' => Class::Open,
            ')' | ']' | '}' | '!' | '?' => Class::Close,
            ',' | ';' => Class::Punctuation,
            '…' | '⋯' | '⋱' => Class::Inner,
            '⋮' | '√' | '⊥' | '⊤' | '△' => Class::Ordinary,
            _ if character.is_ascii() => Class::Ordinary,
            _ => match unicode_math_class::class(character) {
                Some(MathClass::Binary | MathClass::Vary) => Class::Binary,
                Some(MathClass::Relation) => Class::Relation,
                Some(MathClass::Large) => Class::Large,
                Some(MathClass::Opening) => Class::Open,
                Some(MathClass::Closing) => Class::Close,
                _ => Class::Ordinary,
            },
        }
    }
}

/// One character of mathematics. Letters are plain: layout makes them italic.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Symbol {
    /// The character.
    pub character: char,
    /// How it is spaced and grouped.
    pub class: Class,
    /// Whether it is struck through, for negations that have no character of their own.
    pub negated: bool,
}

impl Symbol {
    /// The character in its usual class. `-`, `*`, `·` and `'` become `−`, `∗`, `⋅` and `′`.
    pub fn new(character: char) -> Symbol {
        let character = match character {
            '-' => '−',
            '*' => '∗',
            '·' => '⋅',
            '\'' => '′',
            other => other,
        };
        Symbol { character, class: Class::of(character), negated: false }
    }

    /// Whether this is one of the integral signs.
    pub fn is_integral(&self) -> bool {
        matches!(self.character, '∫'..='∳' | '⨋'..='⨜')
    }
}

/// How tall a delimiter is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum DelimiterSize {
    /// As the character is.
    Natural,
    /// As tall as what it encloses.
    Growing,
    /// Growing while the content [is tall](Expr::is_tall), otherwise natural. Typed pairs are so.
    Auto,
    /// One of TeX's fixed sizes, from 1 (`\big`) to 4 (`\Bigg`).
    Big(u8),
}

/// A bracket, bar or other character that can grow.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Delimiter {
    /// The character, or none for the blank side of `\left.`.
    pub character: Option<char>,
    /// Its height.
    pub size: DelimiterSize,
    /// How it is spaced.
    pub class: Class,
    /// The command that the author wrote for the character, where it was not the usual one.
    pub spelling: Option<SmolStr>,
}

/// A pair of delimiters.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Brackets {
    /// The left one.
    pub open: Delimiter,
    /// The right one.
    pub close: Delimiter,
}

impl Brackets {
    /// A pair of one size.
    pub fn new(open: Option<char>, close: Option<char>, size: DelimiterSize) -> Brackets {
        let side = |character, class| Delimiter { character, size, class, spelling: None };
        Brackets { open: side(open, Class::Open), close: side(close, Class::Close) }
    }

    pub(crate) fn fitting(open: char, close: char, content: &Expr) -> Brackets {
        let size = if content.is_tall() { DelimiterSize::Growing } else { DelimiterSize::Natural };
        Brackets::new(Some(open), Some(close), size)
    }

    /// The two characters, unless a side is blank.
    pub fn characters(&self) -> Option<(char, char)> {
        self.open.character.zip(self.close.character)
    }

    /// Whether the pair grows around `content`.
    pub fn grows_around(&self, content: &Expr) -> bool {
        match self.open.size {
            DelimiterSize::Growing => true,
            DelimiterSize::Auto => content.is_tall() || self.characters().is_none(),
            DelimiterSize::Natural | DelimiterSize::Big(_) => false,
        }
    }
}
