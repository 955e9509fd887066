//! What a command in a formula stands for, and where its slots come from.

use radicand_icons::ProblemKind;
use radicand_model::{
    Brackets, Class, Delimiter, DelimiterSize, Expr, Kind, List, MathStyle, Placement, Symbol,
    TableForm, TextStyle,
};

use super::{Ends, Mode, Reader, Step, finish};
use crate::latex::heads::{self, HeadReader};
use crate::latex::scanner::Fault;
use crate::latex::tables::{self, COMMANDS, Command, Form};
use crate::latex::{delimiters, named, siunitx};

impl<'a> Reader<'a, '_> {
    /// Reads on from the name of a command that starts at `start`.
    pub(super) fn command(&mut self, name: &'a str, start: usize, row: &mut Vec<Expr>) -> Step {
        match self.context.scope.macros.get(name).cloned() {
            Some(_) if let Some((token, form)) = self.aliased(start) => {
                self.fill(&token, form, row)
            }
            Some(_)
                if !self.mode.prose
                    && let Some(open) = delimiters::aliased(
                        self.input.since(start),
                        "left",
                        &self.context.scope.macros,
                    ) =>
            {
                self.brackets(open, start, row)
            }
            Some(definition) => self.call(name, &definition, start, row),
            None => self.built_in(name, start, row),
        }
    }

    /// The token of the macro that starts at `start`, if that is only another name for a head.
    fn aliased(&mut self, start: usize) -> Option<(Expr, Form)> {
        let call = self.input.since(start);
        let (kind, form) = crate::latex::aliased_head(call, &self.context.scope.macros)?;
        // An option or a star belongs to the head, and so makes it another.
        let has_more = form == Form::Arguments
            && !matches!(kind, Kind::Arrow(_))
            && ["[", "*"].iter().any(|mark| { self.input }.take_visible(mark));
        let fits = !self.mode.prose || super::fits_prose(&kind) && form != Form::Boxed;
        if has_more || !fits {
            return None;
        }
        if form == Form::Switch {
            self.input.skip_spaces();
        }
        Some((Expr::leaf(kind).spelled(call), form))
    }

    pub(super) fn built_in(&mut self, name: &'a str, start: usize, row: &mut Vec<Expr>) -> Step {
        if self.is_changed_by_physics(name) && self.physics(name, start, row)? {
            return Ok(());
        } else if let Some(token) = self.bold_box(name, start)? {
            row.push(token);
            return Ok(());
        } else if name == "require" {
            self.load_packages({ self.input }.argument().unwrap_or_default());
        }
        match COMMANDS.get(name).filter(|_| !siunitx::is_angle(name, self.input)) {
            Some(Command::Token(token, form)) => self.fill(token, *form, row),
            Some(Command::Head(reader)) => {
                let (token, form) = self.head(name, *reader, start)?;
                self.fill(&token, form, row)
            }
            Some(Command::Composite(body)) => match named::find(name, &self.context.scope.registry)
            {
                Some(token) => self.fill(&token, Form::Arguments, row),
                None => self.call_composite(name, body, start, row),
            },
            None => self.irregular(name, start, row),
        }
    }

    /// Reads on from `\mbox` if it goes on as in `\mbox{\boldmath $x$}`, the old way to a bold symbol.
    fn bold_box(&mut self, name: &str, start: usize) -> Step<Option<Expr>> {
        let mut ahead = self.input;
        let argument = matches!(name, "mbox" | "hbox" | "text").then(|| ahead.argument().ok());
        let Some(bold) = argument.flatten().and_then(|it| it.trim().strip_prefix(r"\boldmath"))
        else {
            return Ok(None);
        };
        let inner = bold.trim_matches(|c: char| c.is_whitespace());
        let inner = inner
            .strip_prefix("{$")
            .and_then(|it| it.strip_suffix("$}"))
            .or_else(|| inner.strip_prefix('$')?.strip_suffix('$'));
        let text = match inner.filter(|formula| !formula.contains('$')) {
            Some(formula) => format!(r"\boldsymbol{{{formula}}}"),
            None => format!(r"\boldsymbol{{\text{{{}}}}}", bold.trim_start()),
        };
        self.input = ahead;
        self.read_as(name, start, &text).map(Some)
    }

    /// The call that starts at `start` and ends here, which stands for `text`.
    pub(super) fn read_as(&mut self, name: &str, start: usize, text: &str) -> Step<Expr> {
        if self.mode.template && super::parameter_count(text) > 0 {
            return Err(Fault("takes a macro's argument as text").into());
        }
        Ok(self
            .standing_for(name, start, text)?
            .ok_or(Fault("has an argument that cannot be read"))?)
    }

    /// The token of a command with parameters, with holes for its slots.
    pub(super) fn head(
        &mut self,
        name: &str,
        reader: HeadReader,
        start: usize,
    ) -> Step<(Expr, Form)> {
        let (kind, form) = reader(name, &mut self.input, &self.context.scope.macros)?;
        let source = self.input.since(start);
        if self.mode.template && source.contains('#') {
            return Err(Fault("takes a macro's argument as text").into());
        }
        let is_usual = match &kind {
            Kind::Delimiter(_) | Kind::SquareRoot | Kind::Root => true,
            Kind::Symbol(symbol) if symbol.negated => {
                let plain = delimiters::usual(Some(symbol.character));
                source.strip_prefix(r"\not").is_some_and(|rest| rest.trim_start() == plain)
            }
            _ => match COMMANDS.name_of(&kind) {
                Some((usual, _)) => usual == &source[1..],
                None => heads::usual(&kind).is_some_and(|it| it.0 == source),
            },
        };
        let token = Expr::leaf(kind);
        Ok((if is_usual { token } else { token.spelled(source) }, form))
    }

    /// Reads the slots of `token`, and adds it to `row`.
    pub(super) fn fill(&mut self, token: &Expr, form: Form, row: &mut Vec<Expr>) -> Step {
        let prose = self.mode.prose;
        let filled = match (form, token.kind()) {
            _ if token.children().is_empty() => token.clone(),
            (Form::Switch, kind) => {
                let outer = self.context.style;
                if let Kind::Style(style) = kind {
                    self.context.style = *style;
                }
                let ends =
                    Ends { switch: true, color: matches!(kind, Kind::Color(_)), ..self.mode.ends };
                let content = self.slot(self.until(ends));
                self.context.style = outer;
                token.with_children([content?])
            }
            (Form::Infix, _) => {
                let below = self.slot(self.until(Ends { middle: true, ..self.mode.ends }))?;
                let start = row.iter().rposition(is_middle).map_or(0, |middle| middle + 1);
                token.with_children([finish(row.split_off(start))?, below])
            }
            (Form::Boxed, _) => token.with_children([self.boxed_argument()?]),
            (_, Kind::Text(_)) => token.with_children([self.argument(true)?]),
            (_, Kind::Root) => {
                let degree = self.optional(false)?.unwrap_or_else(Expr::hole);
                token.with_children([degree, self.argument(false)?])
            }
            (_, Kind::Arrow(_)) => {
                let below = self.optional(false)?.unwrap_or_else(Expr::hole);
                token.with_children([self.argument(false)?, below])
            }
            _ => {
                let slots = token.slots().map(|_| self.argument(prose));
                token.with_children(slots.collect::<Step<List>>()?)
            }
        };
        row.push(filled);
        Ok(())
    }

    /// An argument of prose as the content of a slot in a formula.
    fn boxed_argument(&mut self) -> Step<Expr> {
        let content = self.argument(true)?;
        Ok(match content.kind() {
            Kind::Hole => content,
            Kind::Math => match content.child(0) {
                // Without its spelling, the command would be taken for the argument's own prose.
                text if *text.kind() == Kind::Text(TextStyle::Plain)
                    && text.spelling().is_none()
                    && *text.child(0).kind() == Kind::Math =>
                {
                    text.spelled(r"\text")
                }
                formula => formula.clone(),
            },
            _ => Expr::new(Kind::Text(TextStyle::Plain), [content]),
        })
    }

    /// The commands that no table describes.
    pub(super) fn irregular(&mut self, name: &'a str, start: usize, row: &mut Vec<Expr>) -> Step {
        let token = match name {
            "left" => {
                let open = self.growing(Class::Open)?;
                return self.brackets(open, start, row);
            }
            "limits" => return self.limits(Placement::Limits, start, row),
            "nolimits" => return self.limits(Placement::Beside, start, row),
            "displaylimits" => return self.limits(Placement::Auto, start, row),
            "sp" => return self.script('^', start, row),
            "sb" => return self.script('_', start, row),
            "primitive" => {
                let start = self.input.at;
                let name = self.input.command().ok_or(Fault("needs a command after it"))?;
                return self.built_in(name, start, row);
            }
            "begin" => self.environment(start)?,
            "end" => return self.stray_end(start),
            "right" => {
                self.growing(Class::Close)?;
                return Err(Fault("has no `\\left` before it").into());
            }
            "Aboxed" => self.boxed_pair()?,
            "hdotsfor" => self.dotted_cell()?,
            "hline" | "hdashline" | "cline" => {
                return Err(Fault("belongs at the start of a row of an array").into());
            }
            "substack" | "crampedsubstack" => self.braced_table(TableForm::Substack, None)?,
            "matrix" | "array" => self.braced_table(TableForm::Matrix, None)?,
            "pmatrix" => self.braced_table(TableForm::Matrix, Some(('(', ')')))?,
            "cases" => self.braced_table(TableForm::Cases, None)?,
            "eqalign" | "eqalignno" | "leqalignno" => {
                self.braced_table(TableForm::Aligned, None)?
            }
            "displaylines" => self.braced_table(TableForm::Gathered, None)?,
            "mathchoice" => self.choice()?,
            "root" => self.plain_root()?,
            "buildrel" => self.built_relation()?,
            "verb" => {
                let text = self.verbatim()?;
                self.remembering(name, start, text)
            }
            "url" => {
                let address = self.input.argument()?;
                let link =
                    Expr::new(Kind::Link(address.into()), [super::prose::monospaced(address)]);
                self.remembering(name, start, link)
            }
            _ => return self.uncommon(name, start, row),
        };
        row.push(token);
        Ok(())
    }

    fn uncommon(&mut self, name: &'a str, start: usize, row: &mut Vec<Expr>) -> Step {
        if let Some(token) = named::find(name, &self.context.scope.registry) {
            return self.fill(&token, Form::Arguments, row);
        }
        if let Some(rewritten) = self.rewritten(name, start)? {
            row.push(rewritten);
        } else if self.physics(name, start, row)? {
        } else if self.definition(name)? {
            row.push(Expr::leaf(Kind::Directive(self.input.since(start).into())));
        } else if let Some(character) = tables::prose_character(name) {
            row.push(
                Expr::leaf(Kind::Symbol(Symbol::new(character))).spelled(self.input.since(start)),
            );
        } else if let Some(mark) = tables::prose_accent(name)
            && let Some(letter) = self.accented(mark)
        {
            row.push(Expr::new(Kind::Text(TextStyle::Plain), [finish(letter)?]));
        } else {
            let message = format!("unknown command `\\{name}`");
            row.push(self.unknown(start..self.input.at, ProblemKind::UnknownCommand, message));
        }
        Ok(())
    }

    fn growing(&mut self, class: Class) -> Result<Delimiter, Fault> {
        delimiters::read(&mut self.input, DelimiterSize::Growing, class, &self.context.scope.macros)
    }

    /// The delimiter of the next command, if that is a macro for `\right` with one.
    pub(super) fn aliased_right(&self) -> Option<Delimiter> {
        let mut ahead = self.input;
        ahead.command()?;
        delimiters::aliased(ahead.since(self.input.at), "right", &self.context.scope.macros)
    }

    fn brackets(&mut self, open: Delimiter, start: usize, row: &mut Vec<Expr>) -> Step {
        let opener = start..self.input.at;
        let ends = Ends {
            right: true,
            bracket: false,
            switch: false,
            middle: false,
            color: false,
            ..self.mode.ends
        };
        let content = self.row(self.until(ends))?;
        let closer = self.input.at;
        let close = match self.aliased_right() {
            Some(close) => self.input.command().map(|_| Ok(close)),
            None => self.input.take_command("right").then(|| self.growing(Class::Close)),
        };
        if let Some(Ok(close)) = close {
            row.push(Expr::new(
                Kind::Brackets(Box::new(Brackets { open, close })),
                [finish(content)?],
            ));
            return Ok(());
        }
        row.push(self.malformed(opener, Fault("has no `\\right` after it")));
        row.extend(content);
        if let Some(Err(fault)) = close {
            row.push(self.malformed(closer..self.input.at, fault));
        }
        Ok(())
    }

    /// `\mathchoice`, as a call that shows the argument for the style at its place.
    fn choice(&mut self) -> Step<Expr> {
        let shown = match self.context.style {
            MathStyle::Display => 0,
            MathStyle::Text => 1,
            MathStyle::Script => 2,
            MathStyle::ScriptScript => 3,
        };
        let mut children = vec![Expr::leaf(Kind::Parameter(shown))];
        for _ in 0..4 {
            children.push(self.argument(false)?);
        }
        // A template is never written back, so it needs only what shows.
        if self.mode.template {
            return Ok(children.swap_remove(usize::from(shown) + 1));
        }
        Ok(Expr::new(Kind::Macro("mathchoice".into()), children))
    }

    /// Plain TeX's `\root n \of x`.
    fn plain_root(&mut self) -> Step<Expr> {
        let start = self.input.at;
        let degree = self.input.until(r"\of").ok_or(Fault("has no `\\of` after it"))?;
        let degree = self.part(start..start + degree.len(), false)?;
        Ok(Expr::new(Kind::Root, [degree, self.argument(false)?]))
    }

    /// Plain TeX's `\buildrel note \over =`.
    fn built_relation(&mut self) -> Step<Expr> {
        let note = self.slot(self.until(Ends { switch: true, ..self.mode.ends }))?;
        if !self.input.take_command("over") {
            return Err(Fault("has no `\\over` after it").into());
        }
        Ok(Expr::new(Kind::Stack { below: false }, [note, self.argument(false)?]))
    }

    /// Reads these bytes of the source as a slot.
    pub(super) fn part(&mut self, range: std::ops::Range<usize>, prose: bool) -> Step<Expr> {
        let whole = self.input;
        (self.input.source, self.input.at) = (&whole.source[..range.end], range.start);
        let slot = self.slot(Mode { prose, ends: Ends::default(), ..self.mode });
        self.input = whole;
        slot
    }
}

pub(in crate::latex) fn is_middle(token: &Expr) -> bool {
    matches!(token.kind(), Kind::Delimiter(delimiter) if delimiter.size == DelimiterSize::Growing)
}
