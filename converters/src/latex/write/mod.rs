//! From tokens to source, as a careful person would write it.

mod calls;
mod portable;
mod prose;
mod stand_ins;
mod symbols;
mod tables;

use std::borrow::Cow;

pub use portable::{PREAMBLE, portable};
use radicand_icons::{ConvertError, Scope, Writing};
use radicand_model::{
    Brackets, Delimiter, DelimiterSize, Enclosure, Expr, Kind, Placement, TextStyle,
};

use super::read::{Scripts, is_middle, read_preamble};
use super::scanner::ends_in_word;
use super::tables::{COMMANDS, Form};
use super::{delimiters, heads, is_spelled_by, spelled_form};
use crate::notation::Warnings;

pub(super) fn write(expr: &Expr, scope: &Scope) -> Result<Writing, ConvertError> {
    ConvertError::check_size(expr)?;
    let mut writer = Writer::new(scope, None);
    writer.slot(expr);
    // In Markdown a space before the closing dollar sign would undo the formula.
    if writer.out.ends_with("\\ ")
        && matches!(expr.tokens().last().map(Expr::kind), Some(Kind::Space(_)))
    {
        writer.out.replace_range(writer.out.len() - 2.., "~");
    }
    Ok(writer.finish())
}

/// What would run into the text that was written last, unless a space parts them.
#[derive(Clone, Copy, PartialEq)]
enum Tail {
    Nothing,
    /// The name of a command, which a letter would lengthen.
    Word,
    /// A script without braces, which a reader would take to go on.
    Script,
    /// A colon, which `=` would join.
    Colon,
}

struct Writer<'a> {
    /// With the macros that the formula has defined so far.
    scope: Cow<'a, Scope>,
    /// What is known of the document, if this is for LaTeX itself.
    portable: Option<portable::Document>,
    out: String,
    tail: Tail,
    prose: bool,
    /// Whether `\middle` has a `\left` to belong to.
    in_brackets: bool,
    warnings: Warnings,
}

/// Which tokens of a row may reach to its end without braces of their own.
#[derive(Clone, Copy)]
struct Reach {
    switch: bool,
    infix: bool,
}

impl<'a> Writer<'a> {
    fn new(scope: &'a Scope, portable: Option<portable::Document>) -> Writer<'a> {
        let (out, warnings) = (String::new(), Warnings::default());
        Writer {
            scope: Cow::Borrowed(scope),
            portable,
            out,
            tail: Tail::Nothing,
            prose: false,
            in_brackets: false,
            warnings,
        }
    }

    fn finish(self) -> Writing {
        Writing { text: self.out, warnings: self.warnings.0 }
    }

    fn push(&mut self, text: &str) {
        let Some(first) = text.chars().next() else { return };
        let is_parted = match self.tail {
            Tail::Nothing => false,
            Tail::Word => first.is_alphanumeric(),
            Tail::Script => {
                first.is_ascii_digit()
                    || first.is_alphabetic() && self.out.ends_with(char::is_alphabetic)
            }
            Tail::Colon => first == '=',
        };
        if is_parted {
            self.out.push(' ');
        }
        self.out.push_str(text);
        self.tail = match text {
            ":" if !self.prose => Tail::Colon,
            _ if ends_in_word(text) => Tail::Word,
            _ => Tail::Nothing,
        };
    }

    fn command(&mut self, name: &str) {
        self.out.push('\\');
        self.out.push_str(name);
        self.tail = if name.ends_with(char::is_alphabetic) { Tail::Word } else { Tail::Nothing };
    }

    /// Writes a slot whose end the source marks.
    fn slot(&mut self, slot: &Expr) {
        self.row(slot, Reach { switch: true, infix: true });
    }

    fn row(&mut self, slot: &Expr, reach: Reach) {
        let tokens: Vec<&Expr> = slot.tokens().collect();
        if !self.in_brackets || self.prose {
            return self.run(&tokens, reach);
        }
        // `\middle` ends the reach of a switch or an infix, as the end of the row does.
        for part in tokens.split_inclusive(|token| is_middle(token)) {
            match part {
                [run @ .., middle] if is_middle(middle) => {
                    self.run(run, Reach { switch: true, ..reach });
                    self.token(middle, reach);
                }
                run => self.run(run, reach),
            }
        }
    }

    fn run(&mut self, tokens: &[&Expr], reach: Reach) {
        // A colour switch also ends where the next begins.
        let is_color = |token: &&&Expr| {
            matches!(token.kind(), Kind::Color(_))
                && token.spelling().is_some_and(|it| it.starts_with(r"\color"))
        };
        let open_from = tokens.len()
            - tokens.iter().rev().take_while(is_color).count().max(1).min(tokens.len());
        let mut scripts = Scripts::default();
        for (index, &token) in tokens.iter().enumerate() {
            let reach = Reach {
                switch: reach.switch && index >= open_from,
                infix: reach.infix && tokens.len() == 1,
            };
            if self.prose {
                self.prose_token(token, reach);
                continue;
            }
            let is_first_script = scripts == Scripts::default();
            if scripts.doubles(token) {
                self.push("{}");
            } else if is_first_script && index > 0 && self.takes_limits(tokens[index - 1]) {
                self.placement(token);
            }
            match token.kind() {
                Kind::Character(_) => {
                    let is_prose = |at: usize| {
                        tokens.get(at).is_some_and(|it| matches!(it.kind(), Kind::Character(_)))
                    };
                    self.loose_character(
                        token,
                        !is_prose(index.wrapping_sub(1)),
                        !is_prose(index + 1),
                    );
                }
                _ => self.token(token, reach),
            }
        }
    }

    fn placement(&mut self, script: &Expr) {
        match script.kind() {
            Kind::Subscript(Placement::Limits) | Kind::Superscript(Placement::Limits) => {
                self.command("limits")
            }
            Kind::Subscript(Placement::Beside) | Kind::Superscript(Placement::Beside) => {
                self.command("nolimits")
            }
            _ => {}
        }
    }

    /// Writes `slot` between `open` and `close`, as prose or as a formula.
    fn between(&mut self, open: &str, slot: &Expr, prose: bool, close: &str) {
        self.push(open);
        let outer =
            (std::mem::replace(&mut self.prose, prose), std::mem::take(&mut self.in_brackets));
        self.slot(slot);
        (self.prose, self.in_brackets) = outer;
        self.push(close);
    }

    fn argument(&mut self, slot: &Expr) {
        self.between("{", slot, self.prose, "}");
    }

    fn optional(&mut self, slot: &Expr, prose: bool) {
        let start = self.out.len() + 1;
        self.between("[", slot, prose, "");
        if self.out[start..].contains(']') || *slot.kind() == Kind::Group {
            self.out.insert(start, '{');
            self.push("}");
        }
        self.push("]");
    }

    fn token(&mut self, token: &Expr, reach: Reach) {
        if self.portable.is_some() && self.portable_token(token) {
            return;
        }
        let character = token.spelling().filter(|it| !it.is_ascii()).and_then(|it| it.parse().ok());
        match token.kind() {
            _ if self.portable.is_none()
                && character.is_some_and(|it| is_spelled_by(token, it)) =>
            {
                self.push(token.spelling().unwrap_or_default());
            }
            Kind::Symbol(symbol) => self.symbol(token, *symbol),
            Kind::Subscript(_) => self.script("_", token.child(0)),
            Kind::Superscript(_) => self.script("^", token.child(0)),
            Kind::Brackets(pair) => self.brackets(pair, token.child(0)),
            Kind::Delimiter(delimiter) => {
                self.delimiter(delimiter, self.in_brackets.then_some("middle"))
            }
            Kind::Table(table) => self.table(token, table),
            Kind::Spanning(_) => self.spanning(token, reach),
            Kind::Macro(name) => self.call(token, name),
            Kind::Named(name) => self.named(token, name),
            Kind::Unknown(source) => self.push(source),
            Kind::Directive(source) => {
                read_preamble(source, self.scope.to_mut());
                self.push(source);
            }
            Kind::Comment(comment) => {
                self.push(&format!("%{}\n", comment.replace(['\n', '\r'], " ")))
            }
            Kind::Parameter(index) => self.push(&format!("#{}", u16::from(*index) + 1)),
            Kind::Space(_) if token.spelling() == Some("~") => self.push("~"),
            _ => self.structure(token, reach),
        }
    }

    fn script(&mut self, mark: &str, script: &Expr) {
        self.push(mark);
        if !self.is_one_token(script) {
            return self.argument(script);
        }
        self.token(script, Reach { switch: false, infix: false });
        if self.tail == Tail::Nothing {
            self.tail = Tail::Script;
        }
    }

    fn brackets(&mut self, pair: &Brackets, content: &Expr) {
        let can_grow = |side: &Delimiter| side.character.is_none_or(delimiters::can_grow);
        let grows = pair.grows_around(content) && can_grow(&pair.open) && can_grow(&pair.close);
        let outer = std::mem::replace(&mut self.in_brackets, grows);
        self.delimiter(&pair.open, grows.then_some("left"));
        self.in_brackets |= outer;
        self.row(content, Reach { switch: grows, infix: grows });
        self.delimiter(&pair.close, grows.then_some("right"));
        self.in_brackets = outer;
    }

    /// Writes a delimiter at its own size, or after the command that makes it grow.
    fn delimiter(&mut self, delimiter: &Delimiter, growing: Option<&str>) {
        if let (Some(side), Some(call), None) = (growing, &delimiter.spelling, self.portable)
            && delimiters::aliased(call, side, &self.scope.macros)
                .is_some_and(|it| it.character == delimiter.character)
        {
            return self.push(call);
        }
        let mut source = match self.portable {
            Some(_) => portable::delimiter(delimiter.character),
            None => delimiters::source(delimiter, &self.scope.macros),
        };
        match (delimiter.size, growing) {
            _ if !delimiter.character.is_none_or(delimiters::can_grow) => {}
            (DelimiterSize::Big(size), None | Some("middle")) => {
                self.push(&delimiters::sized_command(size, delimiter.class))
            }
            (DelimiterSize::Natural, Some("middle")) | (_, None) => match source.as_str() {
                "." => return,
                "<" | ">" | r"\lt" | r"\gt" => source = delimiters::usual(delimiter.character),
                _ => {}
            },
            (_, Some(command)) => self.command(command),
        }
        self.push(&source);
    }

    /// The head as its author wrote it, if that still fits, or else the usual one. With it come its
    /// form, and whether a switch or an infix needs braces.
    fn head(&self, token: &Expr, reach: Reach) -> Option<(String, Form, bool)> {
        let spelled = spelled_form(token, &self.scope.macros).filter(|_| self.portable.is_none());
        // `\bf` makes text of prose and an alphabet of a formula.
        let fits_mode = |form: &Form| {
            self.prose || *form != Form::Switch || !matches!(token.kind(), Kind::Text(_))
        };
        if let Some((head, form)) = token.spelling().zip(spelled.filter(fits_mode)) {
            let may_reach = if form == Form::Infix { reach.infix } else { reach.switch };
            return Some((
                head.trim_start_matches('{').into(),
                form,
                head.starts_with('{') || !may_reach,
            ));
        }
        let (head, form) = match COMMANDS.name_of(token.kind()) {
            Some((name, form)) => (format!("\\{name}"), form),
            None => heads::usual(token.kind())?,
        };
        Some((head, form, true))
    }

    fn structure(&mut self, token: &Expr, reach: Reach) {
        let Some((head, form, is_braced)) = self.head(token, reach) else {
            return self.headless(token);
        };
        if matches!(form, Form::Switch | Form::Infix) {
            let inner = Reach { switch: true, infix: false };
            self.push(if is_braced { "{" } else { "" });
            let outer = self.in_brackets;
            self.in_brackets = false;
            if form == Form::Infix {
                self.row(token.child(0), inner);
            }
            self.push(&head);
            // Directly inside a colour switch, another would end it.
            let nests_color = head.starts_with(r"\color")
                && token.child(0).tokens().any(|it| matches!(it.kind(), Kind::Color(_)));
            self.row(
                token.child(token.children().len() - 1),
                Reach { switch: !nests_color, ..inner },
            );
            self.in_brackets = outer;
            return self.push(if is_braced { "}" } else { "" });
        }
        self.push(&head);
        match token.kind() {
            _ if form == Form::Boxed => self.boxed(token.child(0)),
            Kind::LineBreak if !self.prose => {
                self.push(if self.scope.display { "\n" } else { " " })
            }
            Kind::Space(_) if head.ends_with(char::is_alphabetic) && !self.prose => {
                self.tail = Tail::Word
            }
            Kind::Text(_) => self.between("{", token.child(0), true, "}"),
            Kind::Root => {
                self.optional(token.child(0), false);
                self.argument(token.child(1));
            }
            Kind::Arrow(_) => {
                if !token.child(1).is_hole() {
                    self.optional(token.child(1), false);
                }
                self.argument(token.child(0));
            }
            _ => token.children().iter().for_each(|slot| self.argument(slot)),
        }
    }

    /// Writes a slot of a formula as an argument of prose.
    fn boxed(&mut self, slot: &Expr) {
        match slot.kind() {
            Kind::Hole => self.push("{}"),
            Kind::Text(TextStyle::Plain)
                if slot.spelling().is_none() && !slot.child(0).is_hole() =>
            {
                self.between("{", slot.child(0), true, "}");
            }
            _ => self.between("{$", slot, false, "$}"),
        }
    }

    /// Writes a token that has no command of its own with the commands that there are.
    fn headless(&mut self, token: &Expr) {
        let stack =
            |below, note, base: &Expr| Expr::new(Kind::Stack { below }, [note, base.clone()]);
        let substitute = match *token.kind() {
            Kind::Accent { mark, wide, below } => {
                let other = Kind::Accent { mark, wide: !wide, below };
                match COMMANDS.name_of(&other) {
                    Some(_) => Expr::new(other, token.children().clone()),
                    None if matches!(mark, '\u{304}' | '\u{305}' | '\u{331}' | '\u{332}') => {
                        Expr::new(Kind::Line { below }, token.children().clone())
                    }
                    None => stack(
                        below,
                        Expr::symbol(crate::notation::characters::spacing_mark(mark)),
                        token.child(0),
                    ),
                }
            }
            Kind::Brace { mark, below } => stack(below, Expr::symbol(mark), token.child(0)),
            Kind::Arrow(arrow) => stack(
                true,
                token.child(1).clone(),
                &stack(false, token.child(0).clone(), &Expr::symbol(arrow)),
            ),
            Kind::Group | Kind::Math => return self.argument(token.child(0)),
            Kind::Enclosure(_) => token.with_kind(Kind::Enclosure(Enclosure::Frame)),
            _ => {
                self.warnings.add(format!(
                    "LaTeX has no `{}`, so only its content is written",
                    token.kind().name()
                ));
                return token.children().iter().for_each(|slot| self.argument(slot));
            }
        };
        self.row(&substitute, Reach { switch: false, infix: false });
    }
}
