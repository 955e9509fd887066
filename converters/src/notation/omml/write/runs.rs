//! Letters, signs, spaces and prose.
//!
//! LibreOffice reads the text of a run as source in its own formula language, unless the run is
//! marked as literal. So each letter has a run of its own, since `in` is a keyword there, and words
//! and signs that lack their operands are literal.

use radicand_model::{Alphabet, Class, Expr, Length, Symbol, TextStyle};

use super::Writer;
use crate::notation::omml::{SCRIPTS, SPACES_PER_EM};
use crate::notation::xml::escape;

const LITERAL: &str = "<m:lit/>";
const UPRIGHT: &str = r#"<m:sty m:val="p"/>"#;

/// The functions that LibreOffice knows, and so sets upright.
const COMMON_FUNCTIONS: &str =
    "sin cos tan cot sinh cosh tanh coth arcsin arccos arctan exp ln log";

/// In ems.
const WIDEST_SPACE: f32 = 40.0;

impl Writer<'_> {
    /// Writes a run with properties as mathematics and as text.
    fn run(&mut self, math: &str, look: &str, text: &str) {
        self.out.push_str("<m:r>");
        if !math.is_empty() {
            self.out.extend(["<m:rPr>", math, "</m:rPr>"]);
        }
        let color = self.state.color.map_or(String::new(), |color| {
            format!(r#"<w:color w:val="{:02X}{:02X}{:02X}"/>"#, color.r, color.g, color.b)
        });
        if !look.is_empty() || !color.is_empty() {
            self.out.extend(["<w:rPr>", look, &color, "</w:rPr>"]);
        }
        let has_space = text.contains(char::is_whitespace);
        self.out.push_str(if has_space { r#"<m:t xml:space="preserve">"# } else { "<m:t>" });
        escape(text, &mut self.out);
        self.out.push_str("</m:t></m:r>");
    }

    /// Writes an operand that takes no room: a character for Word, and empty text for LibreOffice.
    pub(super) fn nothing(&mut self) {
        self.plain("\u{200b}");
        self.run(LITERAL, "", "");
    }

    fn plain(&mut self, text: &str) {
        self.run("", "", text);
    }

    /// Writes a symbol that stands before an atom of the class `next`, and returns whether it is an
    /// operator that needs that atom.
    pub(super) fn symbol(
        &mut self,
        symbol: Symbol,
        follows_operand: bool,
        next: Option<Class>,
    ) -> bool {
        let character = symbol.character;
        let has_operand = next.is_some_and(|next| !matches!(next, Class::Binary | Class::Relation));
        let is_operator = has_operand && !symbol.negated && "+−=<>/".contains(character);
        if is_operator && !follows_operand && !matches!(character, '+' | '−') {
            self.nothing();
        }
        let text: String =
            [character].into_iter().chain(symbol.negated.then_some('\u{338}')).collect();
        match character {
            '−' if is_operator => self.plain("-"),
            _ if is_operator || matches!(character, ',' | ';' | '.' | '{' | '}') => {
                self.plain(&text)
            }
            _ if character.is_ascii_punctuation() || character == '−' => {
                self.run(LITERAL, "", &text)
            }
            _ if character.is_alphanumeric() || self.state.letters.bold => self.letters(&text),
            _ => self.plain(&text),
        }
        is_operator
    }

    /// Writes a letter, a number or a word in the alphabet in force. That is said both by the run's
    /// properties and by Unicode's mathematical letters, since LibreOffice heeds only the latter.
    pub(super) fn letters(&mut self, text: &str) {
        use Alphabet::*;
        let letters = self.state.letters;
        let is_slanted = match letters.alphabet {
            Normal => !text.starts_with(|first| matches!(first, 'Α'..='Ω' | '0'..='9')),
            alphabet => matches!(alphabet, Italic | SansSerifItalic),
        };
        let is_word = text.chars().filter(|it| it.is_alphabetic()).nth(1).is_some();
        let mut properties = String::new();
        if is_word || letters.alphabet == Upright {
            properties += LITERAL;
        }
        if let Some((script, _)) = SCRIPTS.iter().find(|row| row.1 == letters.alphabet) {
            properties += &format!(r#"<m:scr m:val="{script}"/>"#);
        }
        properties += match (letters.bold || letters.alphabet == Bold, is_slanted) {
            (true, true) => r#"<m:sty m:val="bi"/>"#,
            (true, false) => r#"<m:sty m:val="b"/>"#,
            (false, false) if !text.starts_with(|it: char| it.is_ascii_digit()) => UPRIGHT,
            (false, _) => "",
        };
        self.run(&properties, "", &text.chars().map(|it| letters.of(it)).collect::<String>());
    }

    /// Writes the name of a function.
    pub(super) fn name(&mut self, name: &str) {
        let literal = if COMMON_FUNCTIONS.split(' ').any(|it| it == name) { "" } else { LITERAL };
        self.run(&[literal, UPRIGHT].concat(), "", &name.replace(' ', "\u{2009}"));
    }

    pub(super) fn font(&mut self, alphabet: Alphabet, content: &Expr) {
        let letter = |token: &Expr| token.character().filter(|it| it.is_alphabetic());
        self.scoped(|writer| {
            writer.state.letters = writer.state.letters.within(alphabet);
            match content.tokens().map(letter).collect::<Option<String>>() {
                Some(word) if !word.is_empty() && alphabet == Alphabet::Upright => {
                    writer.letters(&word)
                }
                _ => writer.slot(content),
            }
        });
    }

    pub(super) fn prose(&mut self, text: &str) {
        let look = match self.state.prose {
            TextStyle::Bold => "<w:b/>",
            TextStyle::Italic => "<w:i/>",
            TextStyle::SmallCaps => "<w:smallCaps/>",
            TextStyle::SansSerif => r#"<w:rFonts w:ascii="Arial" w:hAnsi="Arial"/>"#,
            TextStyle::Monospace => r#"<w:rFonts w:ascii="Courier New" w:hAnsi="Courier New"/>"#,
            _ => "",
        };
        // LibreOffice drops plain spaces at the ends, and takes a straight quote for the text's end.
        let words = text.trim_matches(' ');
        let padding = |spaces: usize| "\u{a0}".repeat(spaces);
        let before = text.len() - text.trim_start_matches(' ').len();
        let text =
            [padding(before), words.replace('"', "”"), padding(text.len() - before - words.len())];
        self.run("<m:nor/>", look, &text.concat());
    }

    /// Writes the spaces that come nearest to `length`. There are no negative ones. Wide ones are
    /// prose, since LibreOffice drops all others.
    pub(super) fn space(&mut self, length: Length) {
        let ems = length.em().min(WIDEST_SPACE);
        match (ems * 18.0).round() as i32 {
            ..=1 => {}
            2 | 3 => self.plain("\u{2009}"),
            4 => self.plain("\u{2005}"),
            5 => self.plain("\u{2004}"),
            _ => self.run("<m:nor/>", "", &"\u{a0}".repeat((ems * SPACES_PER_EM).round() as usize)),
        }
    }
}
