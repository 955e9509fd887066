//! Macro calls. A call stays a call where it stands for a formula by itself, and is otherwise
//! replaced with the text that it stands for.

use radicand_icons::{ConvertError, Macro, Problem, ProblemKind};
use radicand_model::{Expr, Kind, MAX_NESTING};

use super::{Ends, Halt, Mode, Reader, Step};
use crate::latex::scanner::{Fault, Scanner, ends_in_word};
use crate::latex::tables::{COMMANDS, Command};

const MISMATCH: Fault = Fault("does not match its definition");

/// How a template uses one parameter.
#[derive(Default)]
struct Uses {
    in_formula: usize,
    in_prose: usize,
}

impl Uses {
    fn of(template: &Expr, index: usize, prose: bool) -> Uses {
        let mut uses = Uses::default();
        uses.count(template, index, prose);
        uses
    }

    fn count(&mut self, node: &Expr, index: usize, prose: bool) {
        match node.kind() {
            Kind::Parameter(found) if usize::from(*found) == index => {
                *(if prose { &mut self.in_prose } else { &mut self.in_formula }) += 1;
            }
            // The template of an inner call has parameters of its own.
            Kind::Macro(_) => node.slots().for_each(|slot| {
                self.count(
                    node.child(slot),
                    index,
                    is_prose_parameter(node.child(0), slot - 1, prose),
                );
            }),
            kind => {
                let prose = matches!(kind, Kind::Text(_)) || prose && *kind != Kind::Math;
                node.children().iter().for_each(|child| self.count(child, index, prose));
            }
        }
    }
}

/// Whether the argument at `index` is prose, for a call that stands in prose or in a formula.
pub(in crate::latex) fn is_prose_parameter(template: &Expr, index: usize, prose: bool) -> bool {
    let uses = Uses::of(template, index, prose);
    uses.in_formula == 0 && (prose || uses.in_prose > 0)
}

/// The highest `n` of any `#n` in `source`.
pub(crate) fn parameter_count(source: &str) -> u8 {
    let parameters =
        source.as_bytes().windows(2).filter(|pair| pair[0] == b'#' && pair[1].is_ascii_digit());
    parameters.map(|pair| pair[1] - b'0').max().unwrap_or(0)
}

/// `body` with each `#n` replaced with an argument.
pub(super) fn substitute(body: &str, arguments: &[&str]) -> String {
    let mut text = String::with_capacity(body.len());
    let mut input = Scanner::new(body);
    while let Some(byte) = input.peek() {
        let start = input.at;
        let index = input.source.as_bytes().get(start + 1).map(|digit| digit.wrapping_sub(b'1'));
        let piece = match index.and_then(|index| arguments.get(usize::from(index))) {
            _ if input.take("##") => "#",
            Some(argument) if byte == b'#' => {
                input.at += 2;
                argument
            }
            _ => {
                if input.command().is_none() {
                    input.next_char();
                    input.take_while(|byte| !b"#\\".contains(&byte));
                }
                input.since(start)
            }
        };
        let is_joined = byte == b'#' || body[..start].ends_with(|it: char| it.is_ascii_digit());
        if is_joined
            && piece.starts_with(|it: char| it.is_ascii_alphabetic())
            && ends_in_word(&text)
        {
            text.push(' ');
        }
        text.push_str(piece);
    }
    text
}

impl Reader<'_, '_> {
    pub(super) fn call_composite(
        &mut self,
        name: &str,
        body: &str,
        start: usize,
        row: &mut Vec<Expr>,
    ) -> Step {
        if self.input.peek() == Some(b'*')
            && let starred = format!("{name}*")
            && let Some(Command::Composite(body)) = COMMANDS.get(&starred)
        {
            self.input.at += 1;
            return self.call_composite(&starred, body, start, row);
        }
        let mut definition = Macro::default();
        (definition.parameters, definition.body) = (parameter_count(body), body.into());
        self.call_built_in(name, &definition, start, row)
    }

    pub(super) fn call_built_in(
        &mut self,
        name: &str,
        definition: &Macro,
        start: usize,
        row: &mut Vec<Expr>,
    ) -> Step {
        // The author's macros must not change what the built-in ones mean.
        let macros = std::mem::take(&mut self.context.scope.macros);
        let template = self.template(name, &definition.body, definition.parameters, start);
        self.context.scope.macros = macros;
        self.apply(name, definition, template?, start, row)
    }

    /// Reads on from the name of one of the author's macros.
    pub(super) fn call(
        &mut self,
        name: &str,
        definition: &Macro,
        start: usize,
        row: &mut Vec<Expr>,
    ) -> Step {
        let mut definition = definition.clone();
        if let Some(default) =
            definition.default.as_ref().filter(|_| !{ self.input }.take_visible("["))
        {
            let shifted = [default, "#1", "#2", "#3", "#4", "#5", "#6", "#7", "#8"];
            definition.body = substitute(&definition.body.replace("##", "####"), &shifted).into();
            definition.parameters = definition.parameters.saturating_sub(1);
            definition.default = None;
        }
        if self.input.peek() == Some(b'*')
            && let Some(starred) = self.context.scope.macros.get(&format!("{name}*")).cloned()
        {
            self.input.at += 1;
            return self.call(&format!("{name}*"), &starred, start, row);
        }
        let template = self.template(name, &definition.body, definition.parameters, start)?;
        self.apply(name, &definition, template, start, row)
    }

    /// The body as a template, unless it is no formula by itself.
    fn template(
        &mut self,
        name: &str,
        body: &str,
        parameters: u8,
        start: usize,
    ) -> Step<Option<Expr>> {
        let call = start..self.input.at;
        let refusal = |message| Halt::from(ConvertError::at(call.clone(), message));
        self.spend_on_call(name, body, start)?;
        let mode = Mode { template: true, ends: Ends::default(), ..self.mode };
        let reading = self.context.read(body, mode).map_err(|error| refusal(error.message))?;
        let template = reading.expr;
        let is_mixed = |index| {
            let uses = Uses::of(&template, index, mode.prose);
            uses.in_formula > 0 && uses.in_prose > 0
        };
        if reading.problems.iter().any(|problem| problem.kind == ProblemKind::Syntax)
            || template.tokens().any(|token| self.reaches_out(token))
            || (0..parameters.into()).any(is_mixed)
        {
            return Ok(None);
        }
        if let Some(problem) = reading.problems.into_iter().next() {
            self.problems.push(Problem { range: call, ..problem });
        }
        Ok(Some(template))
    }

    /// Refuses to read `body` for a call if that would pass a limit.
    pub(super) fn spend_on_call(&mut self, name: &str, body: &str, start: usize) -> Step {
        let message = match self.context.spend(body.len() + 1) {
            Err(error) => error.message,
            Ok(()) if self.context.depth >= MAX_NESTING => format!(
                "`\\{name}` is nested more than {MAX_NESTING} levels deep; does it call itself?"
            ),
            Ok(()) => return Ok(()),
        };
        Err(ConvertError::at(start..self.input.at, message).into())
    }

    /// Whether a token of a macro's body acts on what stands around the call.
    pub(super) fn reaches_out(&self, token: &Expr) -> bool {
        *token.kind() == Kind::LineBreak
            || self.is_open_ended(token) && !matches!(token.kind(), Kind::Fraction(_))
    }

    /// Whether the next arguments bring cells or rows for a table in `template`.
    fn fills_table(&self, template: &Expr, definition: &Macro) -> bool {
        let mut ahead = self.input;
        let has_cells = |argument: &str| argument.contains('&') || argument.contains(r"\\");
        definition.parameters > 0
            && template.any(|node| matches!(node.kind(), Kind::Table(_)))
            && ahead.optional().is_ok()
            && (0..definition.parameters).any(|_| ahead.argument().is_ok_and(has_cells))
    }

    /// Reads the arguments of a call.
    fn apply(
        &mut self,
        name: &str,
        definition: &Macro,
        template: Option<Expr>,
        start: usize,
        row: &mut Vec<Expr>,
    ) -> Step {
        let Some(template) = template.filter(|it| !self.fills_table(it, definition)) else {
            let text = self.expansion(definition)?;
            // Without arguments, the text is the body that was no template.
            if definition.parameters > 0
                && !self.mode.template
                && let Some(call) = self.standing_for(name, start, &text)?
            {
                row.push(call);
                return Ok(());
            }
            return Err(Halt::Expand(Box::new((start..self.input.at, text))));
        };
        let mut delimited = match &definition.pattern {
            Some(pattern) => self.delimited(pattern)?,
            None => Vec::new(),
        }
        .into_iter();
        let mut children = vec![template.clone()];
        for index in 0..usize::from(definition.parameters) {
            let uses = Uses::of(&template, index, self.mode.prose);
            let prose = is_prose_parameter(&template, index, self.mode.prose);
            let before = self.input.at + self.context.expansion;
            let argument = match delimited.next() {
                Some(range) => self.part(range, prose)?,
                None if index == 0 && definition.default.is_some() => {
                    self.optional(prose)?.unwrap_or_else(Expr::hole)
                }
                None => self.argument(prose)?,
            };
            let length = (self.input.at + self.context.expansion - before).max(argument.width());
            self.context.spend(
                length.saturating_mul((uses.in_formula + uses.in_prose).saturating_sub(1)),
            )?;
            children.push(argument);
        }
        let call = Expr::new(Kind::Macro(name.into()), children);
        row.push(match (&definition.pattern, &definition.default) {
            (Some(pattern), _) => call.spelled(pattern.clone()),
            (None, Some(_)) => call.spelled("[]"),
            (None, None) => call,
        });
        Ok(())
    }

    /// Takes the arguments of a `\def` with delimiters, and gives where they are.
    fn delimited(&mut self, pattern: &str) -> Step<Vec<std::ops::Range<usize>>> {
        let mut pieces = pattern.split('#');
        if !self.input.take_visible(pieces.next().unwrap_or_default().trim()) {
            return Err(MISMATCH.into());
        }
        let mut arguments = Vec::new();
        for piece in pieces {
            let argument = match piece.get(1..).unwrap_or_default() {
                "" => self.input.argument()?,
                delimiter => {
                    let argument = self.input.until(delimiter).ok_or(MISMATCH)?;
                    let mut inner = Scanner::new(argument);
                    let unbraced = inner.argument().ok().filter(|_| inner.peek().is_none());
                    unbraced.unwrap_or(argument)
                }
            };
            let start = argument.as_ptr().addr() - self.input.source.as_ptr().addr();
            arguments.push(start..start + argument.len());
        }
        Ok(arguments)
    }

    /// Takes the arguments of a call, and asks for it to be replaced with its text.
    pub(super) fn expand(&mut self, definition: &Macro, start: usize) -> Halt {
        match self.expansion(definition) {
            Ok(text) => Halt::Expand(Box::new((start..self.input.at, text))),
            Err(halt) => halt,
        }
    }

    fn expansion(&mut self, definition: &Macro) -> Step<String> {
        let source = self.input.source;
        let mut arguments: Vec<&str> = match (&definition.pattern, &definition.default) {
            (Some(pattern), _) => {
                self.delimited(pattern)?.into_iter().map(|range| &source[range]).collect()
            }
            (None, Some(default)) => vec![self.input.optional()?.unwrap_or(default)],
            (None, None) => Vec::new(),
        };
        while arguments.len() < definition.parameters.into() {
            // In a template an argument may itself be a parameter.
            self.input.skip_spaces();
            let start = self.input.at;
            let argument = self.input.argument()?;
            let is_parameter = self.input.since(start) == "#" && self.parameter().is_some();
            arguments.push(if is_parameter { self.input.since(start) } else { argument });
        }
        let longest = arguments.iter().map(|argument| argument.len()).max().unwrap_or(0);
        self.context.spend(longest.saturating_mul(definition.body.matches('#').count()))?;
        let mut text = substitute(&definition.body, &arguments);
        if !self.mode.prose {
            text.insert(0, ' ');
        }
        if ends_in_word(&text) {
            text.push(' ');
        }
        Ok(text)
    }
}
