//! From source to tokens. Whatever cannot be read becomes an unknown token that holds its source.

mod commands;
mod definitions;
mod diagram;
mod macros;
mod physics;
mod prose;
mod rewritten;
mod scripts;
mod tables;

use std::ops::Range;

pub(super) use commands::is_middle;
pub use definitions::read_preamble;
pub(super) use macros::is_prose_parameter;
pub(crate) use macros::parameter_count;
pub(super) use physics::words as physics_words;
pub(super) use prose::{BARE, fits_prose};
use radicand_icons::{ConvertError, Problem, ProblemKind, Reading, Scope};
use radicand_model::{Expr, Kind, MAX_NESTING, MathStyle, TooDeep, group, pair_brackets};
pub(super) use rewritten::{content_of, rewritten_source};
pub(super) use scripts::Scripts;

use super::scanner::{Fault, NO_ARGUMENT, Scanner, UNCLOSED};
use super::tables::{Form, WORD_SPACE};
use super::{heads, named};
use crate::notation::characters;

/// How many characters the macro calls of one formula may stand for.
const MAX_EXPANSION: usize = 1_000_000;

/// Few rows have more tokens than this.
const USUAL_ROW: usize = 32;

pub(super) fn read(source: &str, scope: &mut Scope) -> Result<Reading, ConvertError> {
    let reading = Context::new(scope).read(source, Mode::default())?;
    Ok(Reading { expr: reading.expr.within_limits()?, ..reading })
}

/// What a formula shares with the bodies of the macros that it calls.
struct Context<'s> {
    scope: &'s mut Scope,
    depth: usize,
    /// How much of [`MAX_EXPANSION`] is used.
    expansion: usize,
    /// The style as far as `\mathchoice` needs to know it.
    style: MathStyle,
}

#[derive(Clone, Copy, Default)]
struct Mode {
    prose: bool,
    /// Whether this is a macro's body, in which `#1` is a parameter.
    template: bool,
    ends: Ends,
}

/// What ends the row that is being read, besides the end of the source.
#[derive(Clone, Copy, Default)]
struct Ends {
    brace: bool,
    bracket: bool,
    dollar: bool,
    right: bool,
    /// `\end`.
    environment: bool,
    /// `&` and `\\`.
    cell: bool,
    /// Whatever ends the reach of a switch: `\over` and `\middle`.
    switch: bool,
    /// `\middle` alone, which ends a denominator.
    middle: bool,
    /// The next `\color`, so that a run of them does not nest.
    color: bool,
}

impl Ends {
    /// Whether any command ends the row.
    fn has_command(self) -> bool {
        let Ends { dollar, right, environment, cell, switch, middle, color, .. } = self;
        dollar | right | environment | cell | switch | middle | color
    }
}

/// Why reading stopped before the end of a token.
enum Halt {
    /// The token is kept as source, and reading goes on.
    Malformed(Fault),
    /// A limit is reached.
    Refused(Box<ConvertError>),
    /// These bytes are a call that must be replaced with this text before the source can be read.
    Expand(Box<(Range<usize>, String)>),
}

impl From<Fault> for Halt {
    fn from(fault: Fault) -> Halt {
        Halt::Malformed(fault)
    }
}

impl From<ConvertError> for Halt {
    fn from(error: ConvertError) -> Halt {
        Halt::Refused(Box::new(error))
    }
}

impl From<TooDeep> for Halt {
    fn from(error: TooDeep) -> Halt {
        ConvertError::from(error).into()
    }
}

type Step<T = ()> = Result<T, Halt>;

impl<'s> Context<'s> {
    fn new(scope: &'s mut Scope) -> Context<'s> {
        let style = if scope.display { MathStyle::Display } else { MathStyle::Text };
        Context { scope, depth: 0, expansion: 0, style }
    }

    fn spend(&mut self, characters: usize) -> Result<(), ConvertError> {
        self.expansion = self.expansion.saturating_add(characters);
        if self.expansion <= MAX_EXPANSION {
            return Ok(());
        }
        Err(ConvertError::new(format!(
            "the macros expand to more than {MAX_EXPANSION} characters; does one call itself?"
        )))
    }

    /// Reads `source`, starting again after each call that has to be expanded as text.
    fn read(&mut self, source: &str, mode: Mode) -> Result<Reading, ConvertError> {
        let macros = self.scope.macros.clone();
        let mut text = std::borrow::Cow::Borrowed(source);
        let mut expansions: Vec<(Range<usize>, usize)> = Vec::new();
        loop {
            let mut reader = Reader::new(&text, self, mode);
            let (outcome, mut problems) = (reader.slot(mode), reader.problems);
            match outcome {
                Ok(expr) => {
                    problems
                        .iter_mut()
                        .for_each(|it| it.range = unexpanded(&it.range, &expansions));
                    problems.sort_by_key(|problem| problem.range.start);
                    return Ok(Reading { expr, problems });
                }
                Err(Halt::Expand(expansion)) => {
                    let (call, body) = *expansion;
                    // Starting again costs time in proportion to the whole source.
                    self.spend(body.len() + text.len() / 4 + 100)?;
                    text.to_mut().replace_range(call.clone(), &body);
                    expansions.push((call, body.len()));
                    self.scope.macros = macros.clone();
                }
                Err(Halt::Refused(mut error)) => {
                    error.range = error.range.map(|range| unexpanded(&range, &expansions));
                    return Err(*error);
                }
                Err(Halt::Malformed(fault)) => {
                    return Err(ConvertError::new(format!("the formula {}", fault.0)));
                }
            }
        }
    }
}

/// Where `range` was before each call in `expansions` was replaced with text of the given length.
fn unexpanded(range: &Range<usize>, expansions: &[(Range<usize>, usize)]) -> Range<usize> {
    expansions.iter().rev().fold(range.clone(), |range, (call, length)| {
        let moved = |at: usize, inside| match at.checked_sub(call.start + length) {
            _ if at <= call.start => at,
            Some(beyond) => call.end + beyond,
            None => inside,
        };
        moved(range.start, call.start)..moved(range.end, call.end)
    })
}

struct Reader<'a, 's> {
    input: Scanner<'a>,
    context: &'a mut Context<'s>,
    mode: Mode,
    problems: Vec<Problem>,
    /// Comments from between a command and its arguments, which wait for the next row.
    comments: Vec<Expr>,
}

impl<'a, 's> Reader<'a, 's> {
    fn new(source: &'a str, context: &'a mut Context<'s>, mode: Mode) -> Reader<'a, 's> {
        Reader {
            input: Scanner::new(source),
            context,
            mode,
            problems: Vec::new(),
            comments: Vec::new(),
        }
    }

    /// Runs `read` one level deeper, in `mode`.
    fn nested<T>(&mut self, mode: Mode, read: impl FnOnce(&mut Self) -> Step<T>) -> Step<T> {
        if self.context.depth > MAX_NESTING {
            return Err(ConvertError::at(self.input.at..self.input.at, TooDeep.to_string()).into());
        }
        let outer = (std::mem::replace(&mut self.mode, mode), self.context.style);
        self.context.depth += 1;
        let outcome = read(self);
        self.context.depth -= 1;
        (self.mode, self.context.style) = outer;
        outcome
    }

    /// The present mode, with other things ending the row.
    fn until(&self, ends: Ends) -> Mode {
        Mode { ends, ..self.mode }
    }

    fn slot(&mut self, mode: Mode) -> Step<Expr> {
        finish(self.row(mode)?)
    }

    /// The tokens up to the end of the row, which is not taken.
    fn row(&mut self, mode: Mode) -> Step<Vec<Expr>> {
        self.nested(mode, |reader| {
            let mut row = Vec::with_capacity(reader.input.rest().len().min(USUAL_ROW));
            loop {
                if !reader.comments.is_empty() {
                    row.append(&mut reader.comments);
                }
                if !mode.prose {
                    reader.input.skip_spaces();
                }
                match reader.input.peek() {
                    Some(byte) if byte.is_ascii_alphanumeric() && !mode.prose => {
                        reader.input.at += 1;
                        row.push(Expr::symbol(byte.into()));
                    }
                    _ if reader.is_at_end(mode.ends) => return Ok(row),
                    _ => reader.token(&mut row)?,
                }
            }
        })
    }

    fn is_at_end(&self, ends: Ends) -> bool {
        match self.input.peek() {
            None => true,
            Some(b'}') => ends.brace,
            Some(b']') => ends.bracket,
            Some(b'$') => ends.dollar,
            Some(b'&') => ends.cell,
            Some(b'\\') if !ends.has_command() => false,
            Some(b'\\') => match self.input.peek_command().unwrap_or_default() {
                "right" => ends.right,
                "end" => ends.environment,
                "\\" | "cr" => ends.cell,
                ")" => ends.dollar,
                "color" => ends.color,
                "middle" => ends.switch || ends.middle,
                "over" | "atop" | "above" | "choose" | "brace" | "brack" => ends.switch,
                name => {
                    ends.switch && name.ends_with("withdelims")
                        || ends.right && self.aliased_right().is_some()
                }
            },
            _ => false,
        }
    }

    /// Adds the next token to `row`, or its source if it is malformed.
    fn token(&mut self, row: &mut Vec<Expr>) -> Step {
        let start = self.input.at;
        let outcome = if self.mode.prose { self.prose_token(row) } else { self.math_token(row) };
        if let Err(Halt::Malformed(fault)) = outcome {
            row.push(self.malformed(start..self.input.at, fault));
            return Ok(());
        }
        outcome
    }

    fn malformed(&mut self, range: Range<usize>, fault: Fault) -> Expr {
        let mut culprit = Scanner::new(&self.input.source[range.clone()]);
        match culprit.command() {
            Some("begin" | "end") => drop({ culprit }.argument().map(|_| culprit.argument())),
            Some(_) => {}
            None => drop(culprit.next_char()),
        }
        self.unknown(range, ProblemKind::Syntax, format!("`{}` {}", culprit.since(0), fault.0))
    }

    fn unknown(&mut self, range: Range<usize>, kind: ProblemKind, message: String) -> Expr {
        let source = self.input.source[range.clone()].trim_ascii_end();
        self.problems.push(Problem {
            kind,
            message,
            range: range.start..range.start + source.len(),
        });
        Expr::leaf(Kind::Unknown(source.into()))
    }

    fn math_token(&mut self, row: &mut Vec<Expr>) -> Step {
        let start = self.input.at;
        if let Some(name) = self.input.command() {
            return self.command(name, start, row);
        }
        if let Some(comment) = self.input.comment() {
            row.push(Expr::leaf(Kind::Comment(comment.into())));
            return Ok(());
        }
        match self.input.next_char().ok_or(NO_ARGUMENT)? {
            '{' => return self.group(start, row),
            mark @ ('^' | '_') => return self.script(mark, start, row),
            '\'' => self.prime(start, row),
            '}' => return Err(Fault("closes nothing").into()),
            '&' => return Err(Fault("stands outside a matrix or an aligned block").into()),
            '$' => return Err(Fault("stands inside a formula; `\\$` gives a dollar sign").into()),
            '#' => row.push(
                self.parameter().ok_or(Fault("stands outside a macro; `\\#` gives the sign"))?,
            ),
            '~' => row.push(Expr::leaf(Kind::Space(WORD_SPACE)).spelled("~")),
            ':' if self.input.take("=") => row.push(Expr::symbol('≔')),
            character if character.is_control() => {
                return Err(Fault("is a control character").into());
            }
            character if character.is_ascii() => row.push(Expr::symbol(character)),
            character => {
                let length = row.len();
                characters::push_token(character, row);
                if let [token] = row.get_mut(length..).unwrap_or_default()
                    && super::is_spelled_by(token, character)
                {
                    *token = token.spelled(self.input.since(start));
                }
            }
        }
        Ok(())
    }

    /// Takes the digit after `#`, if this is a macro's body.
    fn parameter(&mut self) -> Option<Expr> {
        let digit =
            self.input.peek().filter(|digit| self.mode.template && matches!(digit, b'1'..=b'9'))?;
        self.input.at += 1;
        Some(Expr::leaf(Kind::Parameter(digit - b'1')))
    }

    /// Reads on from an opening brace.
    fn group(&mut self, start: usize, row: &mut Vec<Expr>) -> Step {
        let content = self.row(self.until(Ends { brace: true, ..Ends::default() }))?;
        if !self.input.take("}") {
            row.push(self.malformed(start..start + 1, Fault("is never closed")));
            row.extend(content);
        } else if let [token] = content.as_slice()
            && let Some(braced) = self.braced(token)
        {
            row.push(braced);
        } else if self.mode.prose {
            row.extend(
                content.iter().map(|token| self.braced(token).unwrap_or_else(|| token.clone())),
            );
        } else {
            let content = finish(content)?;
            row.push(named::read(&content).unwrap_or_else(|| Expr::new(Kind::Group, [content])));
        }
        Ok(())
    }

    /// The token with braces of its own, if it reaches to the end of its group.
    fn braced(&self, token: &Expr) -> Option<Expr> {
        let head = token.spelling().filter(|_| self.is_open_ended(token))?;
        let usual = heads::usual(token.kind());
        let is_usual =
            matches!(token.kind(), Kind::Style(_)) || usual.is_some_and(|it| it.0 == head);
        Some(match is_usual {
            true => Expr::new(token.kind().clone(), token.children().clone()),
            false => token.spelled(format!("{{{head}")),
        })
    }

    fn is_open_ended(&self, token: &Expr) -> bool {
        let form = super::spelled_form(token, &self.context.scope.macros);
        matches!(form, Some(Form::Switch | Form::Infix))
            && token.spelling().is_some_and(|head| !head.starts_with('{'))
    }

    fn skip_to_argument(&mut self) {
        self.input.skip_spaces();
        while let Some(comment) = self.input.comment() {
            self.comments.push(Expr::leaf(Kind::Comment(comment.into())));
            self.input.skip_spaces();
        }
    }

    /// The content of the next braces, or else the next token.
    fn argument(&mut self, prose: bool) -> Step<Expr> {
        self.skip_to_argument();
        let mode = Mode { prose, ..self.mode };
        // Most arguments are one letter or digit, which needs no row.
        if let &([b'{', byte, b'}', ..] | [byte, ..]) = self.input.rest().as_bytes()
            && byte.is_ascii_alphanumeric()
            && !prose
            && self.comments.is_empty()
        {
            self.input.at += if self.input.peek() == Some(byte) { 1 } else { 3 };
            return self.nested(mode, |_| Ok(Expr::symbol(byte.into())));
        }
        let ends = Ends {
            brace: true,
            dollar: true,
            right: true,
            environment: true,
            cell: true,
            ..mode.ends
        };
        match self.input.peek() {
            Some(b'{') => {
                self.input.at += 1;
                let content =
                    self.slot(Mode { ends: Ends { brace: true, ..Ends::default() }, ..mode })?;
                if self.input.take("}") { Ok(content) } else { Err(UNCLOSED.into()) }
            }
            Some(b'^' | b'_') => Err(NO_ARGUMENT.into()),
            _ if self.is_at_end(Ends { switch: true, ..ends }) => Err(NO_ARGUMENT.into()),
            _ => self.nested(mode, |reader| {
                let mut row = Vec::new();
                reader.token(&mut row)?;
                Ok(group(&row))
            }),
        }
    }

    /// The content of the next square brackets, if there are any.
    fn optional(&mut self, prose: bool) -> Step<Option<Expr>> {
        if !self.input.take_visible("[") {
            return Ok(None);
        }
        let ends = Ends { bracket: true, brace: self.mode.ends.brace, ..Ends::default() };
        let content = self.slot(Mode { prose, ends, ..self.mode })?;
        if !self.input.take("]") {
            return Err(UNCLOSED.into());
        }
        // Braces around the whole only hide a closing bracket.
        let is_hidden = *content.kind() == Kind::Group && content.spelling().is_none();
        Ok(Some(if is_hidden { content.child(0).clone() } else { content }))
    }
}

fn finish(row: Vec<Expr>) -> Step<Expr> {
    Ok(group(&pair_brackets(row)?).within_limits()?)
}
