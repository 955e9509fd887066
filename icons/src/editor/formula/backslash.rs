//! Typing `\name` commands, with any arguments that are source rather than slots.

use radicand_model::{
    Class, DelimiterSize, Expr, Kind, Placement, Span, TableForm, TextStyle, group,
};

use super::typing::{Last, Stroke};
use super::{Draft, Mode, is_script};
use crate::editor::lexicon::Lexicon;

/// A command that changes what the next key types.
#[derive(Clone, Copy, Debug)]
pub(super) enum Prefix {
    Sized(DelimiterSize, Class),
    Not,
    Placement(Placement),
}

impl Prefix {
    fn named(name: &str) -> Option<Prefix> {
        let big = |stem| ["big", "Big", "bigg", "Bigg"].iter().position(|&size| size == stem);
        let sides = [
            ("", Class::Ordinary),
            ("l", Class::Open),
            ("r", Class::Close),
            ("m", Class::Relation),
        ];
        Some(match name {
            "left" => Prefix::Sized(DelimiterSize::Growing, Class::Open),
            "right" => Prefix::Sized(DelimiterSize::Growing, Class::Close),
            "middle" => Prefix::Sized(DelimiterSize::Growing, Class::Inner),
            "not" => Prefix::Not,
            "limits" => Prefix::Placement(Placement::Limits),
            "nolimits" => Prefix::Placement(Placement::Beside),
            _ => sides.into_iter().find_map(|(suffix, side)| {
                let size = big(name.strip_suffix(suffix)?)? as u8 + 1;
                Some(Prefix::Sized(DelimiterSize::Big(size), side))
            })?,
        })
    }
}

/// A half-typed command as its name, the content of each brace group so far, and whether the last
/// group is still open.
fn parse(typed: &str) -> (&str, Vec<&str>, bool) {
    let name = typed.split('{').next().unwrap_or_default();
    let (mut groups, mut depth, mut start) = (Vec::new(), 0usize, 0);
    for (index, character) in typed.char_indices().skip(name.len()) {
        match (character, depth) {
            ('{', 0) => (depth, start) = (1, index + 1),
            ('{', _) => depth += 1,
            ('}', 1) => {
                groups.push(&typed[start..index]);
                depth = 0;
            }
            ('}', _) => depth = depth.saturating_sub(1),
            _ => {}
        }
    }
    (name, groups, depth > 0)
}

fn literals_wanted(name: &str, groups: &[&str], lexicon: &Lexicon) -> usize {
    match (name, groups.first()) {
        ("begin", Some(environment)) => 1 + lexicon.literals(environment),
        ("begin" | "end", _) => 1,
        _ => lexicon.literals(name),
    }
}

impl Draft {
    /// What has been typed of a command, after its backslash.
    pub(in crate::editor) fn command(&self) -> Option<&str> {
        self.command.as_deref()
    }

    /// The formula with the half-typed command, or other pending text, shown at the caret.
    pub(in crate::editor) fn showing(&self, pending: &str) -> (Expr, Span) {
        let shown = Expr::text(pending).with_kind(Kind::Text(TextStyle::Monospace));
        let mut draft = self.clone();
        let end = self.span.range.end;
        draft.splice(end..end, &[shown]);
        (draft.expr, Span { range: end..draft.span.range.end, slot: draft.span.slot })
    }

    /// Takes the next character after a backslash, and tells whether it is used up.
    pub(super) fn continue_command(&mut self, character: char, lexicon: &Lexicon) -> bool {
        let Some(mut typed) = self.command.take() else { return false };
        if typed.is_empty() && !character.is_ascii_alphabetic() {
            self.control_symbol(character, lexicon);
            return true;
        }
        let (name, groups, is_open) = parse(&typed);
        let wants_more = groups.len() < literals_wanted(name, &groups, lexicon);
        let goes_on = match character {
            '$' => false,
            _ if is_open => true,
            '{' => wants_more,
            ' ' if wants_more => {
                self.command = Some(typed);
                return true;
            }
            '*' => name == "operatorname" || lexicon.knows(&format!("{typed}*")),
            _ => character.is_ascii_alphabetic() && groups.is_empty() && !name.ends_with('*'),
        };
        if !goes_on {
            // A command whose argument is typed out has no use for the selection.
            if matches!(character, '{' | '[' | '0'..='9') && Prefix::named(name).is_none() {
                self.give_up_selection();
            }
            let depth = self.depth();
            self.run_command(&typed, lexicon);
            // As in LaTeX, the arguments of `\frac12`, `\frac\pi6` and `\sqrt\pi` are one token each.
            let is_single = match self.mode() {
                Mode::Argument => character.is_ascii_digit() || character == '\\',
                Mode::Loose => character == '\\',
                _ => false,
            };
            if is_single && self.depth() > depth {
                self.set_mode(Mode::Single);
            }
            return character == ' ';
        }
        typed.push(character);
        let (name, groups, is_open) = parse(&typed);
        if character == '}' && !is_open && groups.len() >= literals_wanted(name, &groups, lexicon) {
            self.run_command(&typed, lexicon);
        } else {
            self.command = Some(typed);
        }
        true
    }

    /// Ends a half-typed command as it stands.
    pub(in crate::editor) fn commit(&mut self, lexicon: &Lexicon) {
        if let Some(typed) = self.command.take().filter(|typed| !typed.is_empty()) {
            self.run_command(&typed, lexicon);
        }
    }

    /// Exchanges what has been typed of a command, or for none drops it.
    pub(in crate::editor) fn set_command(&mut self, typed: Option<String>) {
        self.command = typed;
    }

    /// Inserts the word with this name, as choosing it from a list does.
    pub(in crate::editor) fn insert_word(&mut self, name: &str, lexicon: &Lexicon) {
        self.command = None;
        match lexicon.template(name) {
            _ if literals_wanted(name, &[], lexicon) > 0 && !lexicon.is_environment(name) => {
                self.command = Some(format!("{name}{{"));
            }
            Some(template) if Prefix::named(name).is_none() && !is_infix(name) => {
                let mode = if template.width() == 1 { Mode::Argument } else { Mode::Firm };
                self.type_template(template, mode, lexicon);
            }
            _ => self.run_command(name, lexicon),
        }
    }

    fn control_symbol(&mut self, character: char, lexicon: &Lexicon) {
        let template = match character {
            _ if self.is_in_text() => Expr::leaf(Kind::Character(character)),
            '\\' => return self.stroke(Stroke::RowBreak),
            '{' | '}' => Expr::symbol(character),
            _ => lexicon.read(&format!("\\{character}")).unwrap_or_else(|| Expr::symbol(character)),
        };
        self.type_template(template, Mode::Single, lexicon);
    }

    fn run_command(&mut self, typed: &str, lexicon: &Lexicon) {
        let (name, groups, _) = parse(typed);
        self.is_latex = true;
        if let Some(prefix) = Prefix::named(name) {
            self.prefix = Some(prefix);
            return;
        }
        let template = match (name, groups.first()) {
            ("end", _) => return self.stroke(Stroke::End),
            ("begin", Some(environment)) => {
                self.give_up_selection();
                lexicon.read(&format!("\\{typed}\\end{{{environment}}}"))
            }
            (_, Some(_)) => lexicon.template_with(name, typed),
            ("substack", _) => lexicon.read("\\substack{}"),
            _ if is_infix(name) => lexicon.read(&format!("a\\{name} b")),
            _ => lexicon.template(name),
        };
        let Some(template) = template else {
            let unknown = Expr::leaf(Kind::Unknown(format!("\\{name}").into()));
            let argument = |text: &&str| {
                let symbols = text.chars().filter(|c| c.is_alphanumeric()).map(Expr::symbol);
                Expr::new(Kind::Group, [group(&symbols.collect::<Vec<_>>())])
            };
            let rest = typed[name.len()..].split(['{', '}']).filter(|text| !text.is_empty());
            let tokens: Vec<_> =
                [unknown].into_iter().chain(rest.map(|text| argument(&text))).collect();
            return self.stroke(Stroke::Template(group(&tokens), Mode::Firm));
        };
        if is_infix(name) {
            return self.stroke(Stroke::Infix(template.with_children([])));
        }
        let mode = match template.kind() {
            _ if name == "begin" => Mode::Environment,
            Kind::Table(table) if table.form != TableForm::Substack => Mode::Firm,
            Kind::Fraction(_) | Kind::Stack { .. } | Kind::Arrow(_) | Kind::Table(_) => {
                Mode::Argument
            }
            _ if template.slots().len() > 1 => Mode::Argument,
            _ if template.slots().len() == 1 && lexicon.is_switch(typed) => Mode::Switch,
            Kind::Accent { wide: false, .. } | Kind::Font(_) => Mode::Single,
            Kind::Text(_) | Kind::Tag { .. } => Mode::Firm,
            _ => Mode::Loose,
        };
        if !self.has_selection() && lexicon.takes_prose(&template, typed) {
            let template = template.with_children([Expr::text("")]);
            return self.type_template(template, Mode::Firm, lexicon);
        }
        let template =
            if name == "begin" { super::table::with_usual_columns(&template) } else { template };
        self.type_template(template, mode, lexicon);
    }

    fn type_template(&mut self, template: Expr, mode: Mode, lexicon: &Lexicon) {
        if template.is_hole() || self.apply_prefix(&template, lexicon) {
            return;
        }
        // As in LaTeX, the script of `x^\alpha y` and of `A^\mathrm{T}B` is the one command.
        let takes_operand = matches!(template.kind(), Kind::Function { .. })
            || matches!(super::class_of(&template), Some(Class::Large | Class::Open))
            || matches!(template.character(), Some('±' | '∓'));
        if self.row().is_hole() && self.parent_is(is_script) && !takes_operand {
            self.set_mode_if_loose(Mode::Single);
        }
        if !template.slots().is_empty() && self.overtype.is_none() {
            self.leave_script_for_command();
        }
        self.stroke(Stroke::Template(template, mode));
    }

    /// Types `character` as what a prefix was waiting for, and tells whether it was that.
    pub(super) fn take_prefixed(&mut self, character: char, lexicon: &Lexicon) -> bool {
        match (self.prefix, character) {
            (None, _) | (Some(Prefix::Placement(_)), '^' | '_') => false,
            (_, ' ') => true,
            _ => self.apply_prefix(&Expr::symbol(character), lexicon),
        }
    }

    fn apply_prefix(&mut self, token: &Expr, lexicon: &Lexicon) -> bool {
        let (Some(prefix), Some(character)) = (self.prefix.take(), token.character()) else {
            return false;
        };
        match prefix {
            _ if self.is_in_text() => return false,
            Prefix::Sized(size, side) => {
                let token = match character {
                    '<' => Expr::symbol('⟨'),
                    '>' => Expr::symbol('⟩'),
                    _ if super::brackets::is_delimiter(token)
                        || "./\\∖∣∥↑↓↕⇑⇓⇕".contains(character) =>
                    {
                        token.clone()
                    }
                    _ => return false,
                };
                self.interrupt();
                self.type_delimiter(&token, Some((size, side)));
            }
            Prefix::Not => match lexicon.negated(token) {
                Some(negated) => self.stroke(Stroke::Template(negated, Mode::Firm)),
                None => return false,
            },
            Prefix::Placement(_) => return false,
        }
        self.last = Last::Other;
        true
    }
}

fn is_infix(name: &str) -> bool {
    matches!(name, "over" | "choose" | "atop")
}
