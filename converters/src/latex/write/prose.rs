//! Prose inside a formula.

use radicand_model::{Expr, Kind, Unit};

use super::{Reach, Tail, Writer};
use crate::latex::read::{BARE, fits_prose};
use crate::latex::scanner::ends_in_word;
use crate::latex::tables::{self, COMMANDS};

impl Writer<'_> {
    pub(super) fn prose_token(&mut self, token: &Expr, reach: Reach) {
        match token.kind() {
            Kind::Character(character) => self.character(token, *character),
            Kind::Math
                if token.spelling() == Some(BARE)
                    && self.portable.is_none()
                    && is_command(token.child(0)) =>
            {
                self.between("", token.child(0), false, "");
            }
            // Two dollar signs together would open a display formula.
            Kind::Math if token.child(0).is_hole() => self.push(r"\(\)"),
            Kind::Math => self.formula_in_prose(token.child(0)),
            Kind::Space(length)
                if length.unit == Unit::Mu && COMMANDS.name_of(token.kind()).is_none() =>
            {
                self.formula_in_prose(token);
            }
            kind if fits_prose(kind) => self.token(token, reach),
            _ => self.formula_in_prose(token),
        }
    }

    fn formula_in_prose(&mut self, formula: &Expr) {
        // In Markdown a dollar sign would end an inline formula, or make a pair with its neighbour.
        if self.out.ends_with('$') {
            self.between(r"\(", formula, false, r"\)")
        } else {
            self.between("$", formula, false, "$")
        }
    }

    /// Writes a character of prose that stands in a formula, with the others of its run.
    pub(super) fn loose_character(&mut self, token: &Expr, is_first: bool, is_last: bool) {
        self.push(if is_first { r"\text{" } else { "" });
        self.prose = true;
        self.prose_token(token, Reach { switch: false, infix: false });
        self.prose = false;
        self.push(if is_last { "}" } else { "" });
    }

    fn character(&mut self, token: &Expr, character: char) {
        let mut buffer = [0; 4];
        let spelling = token.spelling().filter(|_| self.portable.is_none());
        let source = match character {
            _ if let Some(spelling) = spelling => spelling,
            ' ' | '\t' | '\n' | '\r' => {
                // TeX skips a space after a command's name, a comment or another space.
                let is_skipped = self.tail == Tail::Word
                    || self.out.ends_with([' ', '\n']) && !self.out.ends_with("\\ ");
                if is_skipped { "\\ " } else { " " }
            }
            '\u{a0}' => "~",
            '#' | '$' | '%' | '&' | '_' | '{' | '}' | '\\' | '^' | '~' => {
                return self.command(tables::prose_name(character).unwrap_or_default());
            }
            _ if self.portable.is_some() && !character.is_ascii() => {
                return self.foreign(character);
            }
            _ => character.encode_utf8(&mut buffer),
        };
        if source.starts_with(['-', '\'', '`']) && self.out.ends_with(&source[..1]) {
            self.push("{}");
        }
        self.push(source);
        // An accent's letter may be a command, as in `\'\i`, and then a space after it counts.
        if ends_in_word(source) && source.matches('\\').count() > 1 {
            self.push("{}");
        }
    }
}

/// Whether a formula is written as one command with its arguments.
fn is_command(formula: &Expr) -> bool {
    formula.width() == 1
        && (matches!(formula.kind(), Kind::Macro(_)) || !fits_prose(formula.kind()))
        && !matches!(
            formula.kind(),
            Kind::Symbol(_)
                | Kind::Subscript(_)
                | Kind::Superscript(_)
                | Kind::Brackets(_)
                | Kind::Group
                | Kind::Style(_)
        )
        && (matches!(formula.kind(), Kind::Macro(_))
            || formula.spelling().is_none_or(|head| !head.starts_with('{')))
}
