//! Prose inside a formula.

use radicand_model::{Adjustment, Enclosure, Expr, Kind, TextStyle, group};
use unicode_normalization::char::compose;

use super::{Ends, Mode, Reader, Step};
use crate::latex::scanner::{Fault, NO_ARGUMENT, Scanner};
use crate::latex::tables::{self, COMMANDS, Command, Form};

/// The spelling of a formula in prose that is one command, written without dollar signs.
pub(in crate::latex) const BARE: &str = "bare";

const LIGATURES: [(&str, char); 4] = [("---", '—'), ("--", '–'), ("``", '“'), ("''", '”')];

/// Whether a token of this kind may stand in prose, where its slots are prose too.
pub(in crate::latex) fn fits_prose(kind: &Kind) -> bool {
    use {Adjustment::*, Enclosure::*};
    matches!(
        kind,
        Kind::Text(_)
            | Kind::Color(_)
            | Kind::Size(_)
            | Kind::Link(_)
            | Kind::Line { below: true }
            | Kind::Enclosure(Cancel | BackCancel | CrossCancel | Strike)
            | Kind::Adjustment(Phantom | HorizontalPhantom | VerticalPhantom)
            | Kind::Space(_)
            | Kind::Rule { .. }
            | Kind::LineBreak
            | Kind::Comment(_)
            | Kind::Directive(_)
            | Kind::Label(_)
            | Kind::NoNumber
            | Kind::Reference { .. }
            | Kind::Parameter(_)
            | Kind::Unknown(_)
            | Kind::Macro(_)
    )
}

fn character(character: char) -> Expr {
    Expr::leaf(Kind::Character(character))
}

pub(super) fn monospaced(text: &str) -> Expr {
    Expr::text(text).with_kind(Kind::Text(TextStyle::Monospace))
}

impl<'a> Reader<'a, '_> {
    pub(super) fn prose_token(&mut self, row: &mut Vec<Expr>) -> Step {
        let start = self.input.at;
        if let Some(name) = self.input.command() {
            self.prose_command(name, start, row)?;
            if name.len() + 1 == self.input.at - start && name.starts_with(char::is_alphabetic) {
                self.input.skip_spaces();
            }
            return Ok(());
        }
        if let Some(comment) = self.input.comment() {
            self.input.skip_spaces();
            row.push(Expr::leaf(Kind::Comment(comment.into())));
            return Ok(());
        }
        if let Some(&(source, ligature)) = LIGATURES.iter().find(|row| self.input.take(row.0)) {
            row.push(character(ligature).spelled(source));
            return Ok(());
        }
        let token = match self.input.next_char().ok_or(NO_ARGUMENT)? {
            '{' => return self.group(start, row),
            '}' => return Err(Fault("closes nothing").into()),
            '$' => self.nested_formula("$")?,
            '~' => character('\u{a0}'),
            '`' => character('‘').spelled("`"),
            '#' if let Some(parameter) = self.parameter() => parameter,
            // MathJax shows these as they are, and many notes rely on it.
            special @ ('_' | '^' | '&' | '#') => {
                character(special).spelled(self.input.since(start))
            }
            space if space.is_ascii_whitespace() => {
                self.input.skip_spaces();
                character(' ')
            }
            other => character(other),
        };
        row.push(token);
        Ok(())
    }

    fn nested_formula(&mut self, closer: &str) -> Step<Expr> {
        let ends = Ends { dollar: true, brace: self.mode.ends.brace, ..Ends::default() };
        let formula = self.slot(Mode { prose: false, ends, ..self.mode })?;
        if !self.input.take(closer) {
            return Err(Fault("opens a formula that is never closed").into());
        }
        Ok(Expr::new(Kind::Math, [formula]))
    }

    fn prose_command(&mut self, name: &'a str, start: usize, row: &mut Vec<Expr>) -> Step {
        let source = self.input.since(start);
        if self.context.scope.macros.get(name).is_some() {
            return self.command(name, start, row);
        } else if name == "(" {
            row.push(self.nested_formula(r"\)")?);
        } else if name == " " {
            row.push(character(' '));
        } else if let Some(found) = tables::prose_character(name) {
            let is_usual = r"#$%&_{}\^~".contains(found) && tables::prose_name(found) == Some(name);
            row.push(if is_usual { character(found) } else { character(found).spelled(source) });
        } else if let Some(kind) = tables::prose_switch(name) {
            self.input.skip_spaces();
            self.fill(&Expr::leaf(kind).spelled(source), Form::Switch, row)?;
        } else if let Some(mark) = tables::prose_accent(name) {
            let mut letter = self.accented(mark).ok_or(Fault("needs one letter after it"))?;
            if let [composed] = letter.as_mut_slice() {
                *composed = composed.spelled(self.input.since(start).trim_end());
            }
            row.append(&mut letter);
        } else {
            return self.shared_command(name, start, row);
        }
        Ok(())
    }

    /// A command that formulas have too.
    fn shared_command(&mut self, name: &'a str, start: usize, row: &mut Vec<Expr>) -> Step {
        let before = self.input;
        let head = match COMMANDS.get(name) {
            Some(Command::Token(token, form)) => Some((token.clone(), *form)),
            Some(Command::Head(reader)) => Some(self.head(name, *reader, start)?),
            _ => None,
        };
        match head {
            Some((token, _)) if let Some(found) = token.character() => {
                row.push(character(found).spelled(self.input.since(start)));
            }
            Some((token, form)) if fits_prose(token.kind()) && form != Form::Boxed => {
                if form == Form::Switch && self.input.at == before.at {
                    self.input.skip_spaces();
                }
                self.fill(&token, form, row)?;
            }
            _ => {
                self.input = before;
                let mut formula = Vec::new();
                self.nested(Mode { prose: false, ..self.mode }, |it| {
                    it.built_in(name, start, &mut formula)
                })?;
                let formula = group(&formula);
                row.push(match formula.kind() {
                    Kind::Unknown(_) | Kind::Directive(_) => formula,
                    _ => Expr::new(Kind::Math, [formula]).spelled(BARE),
                });
            }
        }
        Ok(())
    }

    /// Takes the letter after an accent, and gives it with its mark: as one character if there is one.
    pub(super) fn accented(&mut self, mark: char) -> Option<Vec<Expr>> {
        let mut ahead = self.input;
        ahead.skip_spaces();
        let source = if ahead.take("{") {
            let source = ahead.take_while(|byte| !b"{}".contains(&byte));
            ahead.take("}").then_some(source)?
        } else {
            ahead.argument().ok()?
        };
        let mut source = Scanner::new(source.trim());
        let base = match source.command() {
            Some("i") => 'i',
            Some(name) => tables::prose_character(name)?,
            None => source.next_char().unwrap_or('\u{a0}'),
        };
        if source.peek().is_some() || base.is_ascii_punctuation() {
            return None;
        }
        self.input = ahead;
        Some(match (base, mark) {
            ('\u{a0}', '\u{302}') => vec![character('^')],
            ('\u{a0}', '\u{303}') => vec![character('~')],
            _ => compose(base, mark)
                .map_or_else(|| vec![character(base), character(mark)], |it| vec![character(it)]),
        })
    }

    pub(super) fn verbatim(&mut self) -> Step<Expr> {
        const UNENDED: Fault = Fault("is never closed");
        let shows_spaces = self.input.take("*");
        let fence = self.input.next_char().ok_or(UNENDED)?;
        let Some((text, _)) = self.input.rest().split_once(fence) else {
            self.input.at = self.input.source.len();
            return Err(UNENDED.into());
        };
        self.input.at += text.len() + fence.len_utf8();
        Ok(monospaced(&text.replace([' ', '\t', '\r', '\n'], if shows_spaces { "␣" } else { " " })))
    }
}
