//! Letters, operators, delimiters and prose.

use radicand_model::{Alphabet, Class, Delimiter, DelimiterSize, Expr, Symbol, TextStyle};

use super::{Prose, Writer};
use crate::notation::atoms::Atom;
use crate::notation::{big_height, ems};

pub(super) const GROWING: &str = r#" stretchy="true" symmetric="true" lspace="0" rspace="0""#;

/// The attributes that give an operator the spacing of a class.
pub(super) fn spacing(class: Class) -> &'static str {
    match class {
        Class::Binary => r#" lspace="0.222em" rspace="0.222em""#,
        Class::Relation => r#" lspace="0.278em" rspace="0.278em""#,
        Class::Punctuation => super::THIN_AFTER,
        Class::Inner => r#" lspace="0.167em" rspace="0.167em""#,
        _ => r#" lspace="0" rspace="0""#,
    }
}

impl Writer<'_> {
    pub(super) fn symbol(&mut self, symbol: Symbol, atom: &Atom, is_alone: bool) {
        let letters = self.state.letters;
        let (plain, shown) = (symbol.character, letters.of(symbol.character));
        let text: String = [shown].into_iter().chain(symbol.negated.then_some('\u{338}')).collect();
        let is_operator = plain.is_ascii_punctuation() || matches!(plain, '‖' | '′');
        let attributes = match symbol.class {
            Class::Ordinary if !is_operator => {
                // An `mi` of one character is italic unless it says otherwise.
                let is_upright = letters.alphabet == Alphabet::Upright && plain.is_alphabetic()
                    || matches!(plain, 'Α'..='Ω' | '∇');
                return self.leaf(
                    "mi",
                    if is_upright && shown == plain { r#" mathvariant="normal""# } else { "" },
                    &text,
                );
            }
            Class::Ordinary if matches!(plain, '|' | '‖') => {
                r#" stretchy="false" lspace="0" rspace="0""#
            }
            Class::Ordinary => spacing(Class::Ordinary),
            Class::Binary if atom.class == Some(Class::Ordinary) && !is_alone => {
                r#" form="prefix""#
            }
            Class::Open | Class::Close if matches!(plain, '!' | '?') => spacing(Class::Ordinary),
            Class::Open | Class::Close => r#" stretchy="false""#,
            Class::Large if atom.has_limits(self.state.display) && !self.state.display => {
                r#" movablelimits="false""#
            }
            Class::Relation if plain == ':' => spacing(Class::Relation),
            Class::Relation if matches!(plain, '↑' | '↓' | '↕' | '⇑' | '⇓' | '⇕' | '∣' | '∥') => {
                r#" stretchy="false""#
            }
            Class::Inner => return self.leaf("mi", "", &text),
            class if class != Class::of(plain) => spacing(class),
            _ => "",
        };
        self.leaf("mo", attributes, &text);
    }

    /// Writes upright letters as one name.
    pub(super) fn word(&mut self, word: &str) {
        let is_letter = word.chars().nth(1).is_none();
        self.leaf("mi", if is_letter { r#" mathvariant="normal""# } else { "" }, word);
    }

    pub(super) fn delimiter(&mut self, delimiter: &Delimiter, grows: bool) {
        let Some(character) = delimiter.character else { return self.leaf("mo", GROWING, "") };
        let spacing = spacing(delimiter.class);
        let attributes = match delimiter.size {
            DelimiterSize::Big(size) => {
                format!(
                    r#" stretchy="true" symmetric="true" minsize="{0}" maxsize="{0}"{spacing}"#,
                    ems(big_height(size))
                )
            }
            size if grows || size == DelimiterSize::Growing => GROWING.into(),
            _ if matches!(character, '|' | '‖') => format!(r#" stretchy="false"{spacing}"#),
            _ => r#" stretchy="false""#.into(),
        };
        self.operator(&attributes, character);
    }

    pub(super) fn font(&mut self, alphabet: Alphabet, content: &Expr) {
        let outer = self.state.letters;
        let letters = outer.within(alphabet);
        let letter = |token: &Expr| {
            token.character().filter(|it| it.is_alphabetic()).map(|it| letters.of(it))
        };
        self.state.letters = letters;
        match content.tokens().map(letter).collect::<Option<String>>() {
            Some(word) if content.width() > 1 && letters.alphabet != Alphabet::Normal => {
                self.word(&word)
            }
            _ => self.slot(content),
        }
        self.state.letters = outer;
    }

    pub(super) fn text(&mut self, style: TextStyle, content: &Expr) {
        let outer = self.state.prose;
        self.state.prose = match style {
            TextStyle::Plain => outer,
            TextStyle::Upright => Prose::default(),
            TextStyle::Bold => Prose { bold: true, ..outer },
            TextStyle::Italic => Prose { italic: true, ..outer },
            family => Prose { family, ..outer },
        };
        self.slot(content);
        self.state.prose = outer;
    }

    pub(super) fn prose(&mut self, text: &str) {
        let Prose { bold, italic, family } = self.state.prose;
        let looks = [
            (bold, "bold", "font-weight:bold"),
            (family == TextStyle::SansSerif, "sans-serif", "font-family:sans-serif"),
            (italic, "italic", "font-style:italic"),
            (family == TextStyle::Monospace, "monospace", "font-family:monospace"),
            (family == TextStyle::SmallCaps, "normal", "font-variant:small-caps"),
        ];
        let chosen: Vec<_> = looks.iter().filter(|look| look.0).collect();
        let attributes = chosen.first().map(|first| {
            let style: Vec<_> = chosen.iter().map(|look| look.2).collect();
            format!(r#" mathvariant="{}" style="{}""#, first.1, style.join(";"))
        });
        // MathML drops plain spaces at the ends, and joins those that follow one another.
        let mut text = text.replace("  ", " \u{a0}");
        if text.starts_with(' ') {
            text.replace_range(..1, "\u{a0}");
        }
        if text.ends_with(' ') {
            text.replace_range(text.len() - 1.., "\u{a0}");
        }
        self.leaf("mtext", &attributes.unwrap_or_default(), &text);
    }
}
