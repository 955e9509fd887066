//! Formulas for a document that LaTeX itself compiles.

use radicand_icons::{ConvertError, Scope, Writing};
use radicand_model::{
    Adjustment, Class, Enclosure, Expr, Kind, Table, TableForm, TableRule, TextStyle, group,
};

use super::{Reach, Writer, stand_ins};
use crate::latex::delimiters;
use crate::latex::tables::environments::Environment;
use crate::latex::tables::{self, COMMANDS};
use crate::notation::expand::shown;
use crate::notation::hexadecimal;

/// What a document must have before `\begin{document}` for the formulas of [`portable`].
///
/// It works with pdfLaTeX, XeLaTeX and LuaLaTeX.
pub const PREAMBLE: &str = include_str!("preamble.tex");

/// The built-in macros that LaTeX has too.
const KEPT: [&str; 8] =
    ["bmod", "pmod", "mod", "pod", "sideset", "prescript", "cancelto", "mathchoice"];

/// The colours that `xcolor` always knows.
const COLORS: &str = "red green blue cyan magenta yellow black gray white darkgray lightgray brown \
    lime olive orange pink purple teal violet";

/// What a formula's place in the document allows.
#[derive(Clone, Copy)]
pub(super) struct Document {
    /// Whether the present equation or row may still take a tag, and a label.
    tag: bool,
    label: bool,
}

/// The formula with its delimiters, for a document that has the [`PREAMBLE`].
///
/// Macros and named kinds are expanded, and the commands of web typesetters are replaced.
pub fn portable(expr: &Expr, scope: &Scope) -> Result<Writing, ConvertError> {
    let expr = shown(expr, &scope.registry, &|name| {
        KEPT.contains(&name) && scope.macros.get(name).is_none()
    })?;
    let mut writer =
        Writer::new(scope, Some(Document { tag: scope.display, label: scope.display }));
    if scope.display {
        writer.display(&expr);
    } else {
        writer.between(r"\(", &expr, false, r"\)");
    }
    Ok(writer.finish())
}

pub(super) fn delimiter(character: Option<char>) -> String {
    delimiters::usual(character.map(|character| match character {
        '∣' => '|',
        '∥' => '‖',
        '⟦' => '[',
        '⟧' => ']',
        '⦃' => '{',
        '⦄' => '}',
        other => other,
    }))
}

fn is_numbering(token: &Expr) -> bool {
    matches!(token.kind(), Kind::Label(_) | Kind::Tag { .. } | Kind::NoNumber)
}

/// The numbering of an equation or row, taken out of the structures that LaTeX would lose it in.
fn numbering(slot: &Expr, found: &mut Vec<Expr>) {
    if is_numbering(slot) {
        found.push(slot.clone());
    } else {
        slot.children().iter().for_each(|child| numbering(child, found));
    }
}

impl Writer<'_> {
    fn display(&mut self, expr: &Expr) {
        let mut visible =
            expr.tokens().filter(|it| !matches!(it.kind(), Kind::Comment(_) | Kind::Directive(_)));
        match (visible.next().map(|token| (token, token.kind())), visible.next()) {
            (Some((token, Kind::Table(table))), None)
                if table.form == TableForm::Equation && token.children().len() == 1 =>
            {
                self.equation(token.child(0), table.numbered);
            }
            (Some((token, Kind::Table(table))), None)
                if let Some(environment) = outermost(token, table) =>
            {
                self.numbered_rows(environment, token, table);
            }
            _ => self.equation(expr, false),
        }
    }

    fn equation(&mut self, expr: &Expr, numbered: bool) {
        let mut marks = Vec::new();
        numbering(expr, &mut marks);
        let is_numbered = (numbered
            || marks.iter().any(|mark| matches!(mark.kind(), Kind::Label(_))))
            && !marks.iter().any(|mark| *mark.kind() == Kind::NoNumber);
        let name = if is_numbered { "equation" } else { "equation*" };
        self.push(&format!("\\begin{{{name}}}\n"));
        self.portable = Some(Document { tag: false, label: false });
        let tokens: Vec<_> = expr.tokens().cloned().collect();
        let lines: Vec<_> =
            tokens.split(|token| *token.kind() == Kind::LineBreak).map(group).collect();
        match lines.len() {
            1 => self.slot(expr),
            count => self.slot(&Expr::new(
                Kind::Table(Box::new(Table::new(TableForm::Gathered, count, 1))),
                lines,
            )),
        }
        self.marks(&marks);
        self.push(if self.out.ends_with('\n') { "" } else { "\n" });
        self.push(&format!("\\end{{{name}}}"));
    }

    fn numbered_rows(&mut self, environment: &Environment, token: &Expr, table: &Table) {
        let pairs = table.columns.len().div_ceil(2);
        let header =
            if table.form == TableForm::AlignedAt { format!("{{{pairs}}}") } else { String::new() };
        self.push(&format!("\\begin{{{}}}{header}\n", environment.name));
        for (index, row) in token.children().to_vec().chunks(table.columns.len().max(1)).enumerate()
        {
            self.portable = Some(Document { tag: false, label: false });
            self.push(if index > 0 { " \\\\\n{}" } else { "" });
            let mut marks = Vec::new();
            for (column, cell) in row.iter().enumerate() {
                self.push(if column > 0 { " &" } else { "" });
                self.between("", cell, false, "");
                numbering(cell, &mut marks);
            }
            self.marks(&marks);
        }
        self.push(&format!("\n\\end{{{}}}", environment.name));
    }

    /// Writes the first tag and the first label of an equation or row.
    fn marks(&mut self, marks: &[Expr]) {
        self.portable = Some(Document { tag: true, label: true });
        self.slot(&group(marks));
    }

    /// Writes a token that LaTeX would not take as it usually is written, and gives whether it did.
    pub(super) fn portable_token(&mut self, token: &Expr) -> bool {
        let Some(document) = &mut self.portable else { return false };
        match token.kind() {
            Kind::Tag { .. } => return !std::mem::take(&mut document.tag),
            Kind::Label(label) if std::mem::take(&mut document.label) => {
                self.push(&format!(r"\label{{{}}}", key(label)))
            }
            Kind::NoNumber => return !document.tag,
            Kind::Label(_) | Kind::Directive(_) | Kind::Comment(_) => {}
            Kind::Reference { label, bracketed } => {
                self.push(&format!(
                    r"\text{{\{}ref{{{}}}}}",
                    if *bracketed { "eq" } else { "" },
                    key(label)
                ));
            }
            Kind::LineBreak => self.command("quad"),
            Kind::Parameter(index) => self.push(&format!(r"\#{}", u16::from(*index) + 1)),
            Kind::Unknown(source) => {
                self.warnings.unknown(source);
                self.slot(&Expr::text(source).with_kind(Kind::Text(TextStyle::Monospace)));
            }
            Kind::Symbol(symbol) if symbol.character == '′' && token.spelling().is_some() => {
                self.command("prime")
            }
            Kind::Symbol(_) if token.spelling() == Some(r"\varnothing") => {
                self.command("varnothing")
            }
            Kind::Symbol(symbol) if let Some(source) = stand_ins::character(symbol.character) => {
                self.push(if symbol.negated { r"\not" } else { "" });
                match source {
                    "" => self.foreign(symbol.character),
                    _ => self.push(source),
                }
            }
            Kind::Arrow(arrow @ ('↠' | '↞' | '⇄' | '=')) => {
                self.between(r"\underset{", token.child(1), false, "}");
                self.between(r"{\overset{", token.child(0), false, "}");
                self.between("{", &tables::symbol(*arrow), false, "}}");
            }
            kind if let Some((open, close)) = stand_ins::structure(kind) => {
                self.between(open, token.child(0), self.prose, close)
            }
            Kind::Link(_) | Kind::Spanning(_) => self.argument(token.child(0)),
            Kind::Color(color) => {
                let color = self.color(color);
                self.push(&format!(r"{{\color{color}"));
                self.between("", token.child(0), self.prose, "}");
            }
            Kind::Enclosure(Enclosure::Shade(color)) => self.color_box("colorbox", &[color], token),
            Kind::Enclosure(Enclosure::ColorFrame(colors)) => {
                self.color_box("fcolorbox", &[&colors.0, &colors.1], token)
            }
            Kind::Adjustment(Adjustment::Center) => {
                self.between(r"\vcenter{\hbox{$", token.child(0), false, "$}}")
            }
            Kind::Size(_) if !self.prose => {
                let sized = token.with_children([Expr::new(Kind::Math, [token.child(0).clone()])]);
                self.between(r"\text{", &sized, true, "}");
            }
            Kind::Table(table) => return self.inner_table(token, table),
            _ => return false,
        }
        true
    }

    /// Writes a table that cannot stand inside a formula as one that can.
    fn inner_table(&mut self, token: &Expr, table: &Table) -> bool {
        const MAX_MATRIX_COLUMNS: usize = 64;
        let form = match table.form {
            TableForm::Equation if token.children().len() == 1 => {
                self.row(token.child(0), Reach { switch: false, infix: false });
                return true;
            }
            TableForm::EquationArray => TableForm::Array,
            TableForm::Cases | TableForm::DisplayCases if table.columns.len() > 2 => {
                TableForm::Array
            }
            TableForm::Gathered | TableForm::Multiline | TableForm::Substack
                if table.columns.len() > 1 =>
            {
                TableForm::Array
            }
            TableForm::Matrix if table.columns.len() > MAX_MATRIX_COLUMNS => TableForm::Array,
            form => form,
        };
        let mut table = Table { form, numbered: false, ..table.clone() };
        let last = u16::try_from(table.columns.len().saturating_sub(1)).unwrap_or(u16::MAX);
        let columns = table.columns.iter_mut().map(|column| &mut column.rules);
        let rules = columns.chain(table.rows.iter_mut().map(|row| &mut row.rules));
        for rules in rules.chain([&mut table.rules_right, &mut table.rules_below]) {
            for rule in rules {
                *rule = match *rule {
                    TableRule::Partial(from, to) => {
                        TableRule::Partial(from.min(last), to.min(last))
                    }
                    _ => TableRule::Solid,
                };
            }
        }
        self.table(token, &table);
        true
    }

    fn color(&mut self, color: &str) -> String {
        if COLORS.split(' ').any(|known| known == color) {
            return format!("{{{color}}}");
        }
        match hexadecimal(color) {
            Some(digits) => format!("[HTML]{{{}}}", digits.to_uppercase()),
            None => {
                self.warnings.add(format!("LaTeX does not know the colour `{color}`"));
                "{gray}".into()
            }
        }
    }

    fn color_box(&mut self, command: &str, colors: &[&str], token: &Expr) {
        let colors: String = colors.iter().map(|color| self.color(color)).collect();
        self.push(&format!("\\{command}{colors}"));
        self.boxed(token.child(0));
    }

    /// Writes a character that is neither ASCII nor, in a formula, a command.
    pub(super) fn foreign(&mut self, character: char) {
        let is_latin = matches!(character, '\u{c0}'..='\u{17e}') && character.is_alphabetic();
        let source = match tables::prose_name(character) {
            _ if self.prose
                && !is_latin
                && COMMANDS.character(character).is_some()
                && stand_ins::character(character) != Some("") =>
            {
                return self.between(r"\ensuremath{", &tables::symbol(character), false, "}");
            }
            // The default font encoding has no commands for these.
            _ if "ðÐþÞđĐŋŊ«»".contains(character) => {
                format!(r"{{\fontencoding{{T1}}\selectfont {character}}}")
            }
            Some(name) => format!(r"\{name}{{}}"),
            None if is_latin => character.to_string(),
            None => format!(r"\unicodecharacter{{{:X}}}", u32::from(character)),
        };
        self.push(&if self.prose { source } else { format!(r"\text{{{source}}}") });
    }

    /// Whether LaTeX allows `\limits` after `base`.
    pub(super) fn takes_limits(&self, base: &Expr) -> bool {
        let is_operator = match base.kind() {
            Kind::Symbol(symbol) => {
                symbol.class == Class::Large
                    && stand_ins::character(symbol.character).is_none()
                    && COMMANDS.character(symbol.character).is_some()
            }
            Kind::Function { .. }
            | Kind::OperatorName { .. }
            | Kind::Class(Class::Large)
            | Kind::Brace { .. } => true,
            _ => false,
        };
        is_operator || self.portable.is_none()
    }
}

/// The environment that numbers the rows of `table`, if it has numbers or tags of its own.
fn outermost(token: &Expr, table: &Table) -> Option<&'static Environment> {
    let name = match table.form {
        TableForm::Aligned | TableForm::EquationArray => "align",
        TableForm::AlignedAt => "alignat",
        TableForm::Gathered if table.columns.len() == 1 => "gather",
        TableForm::Multiline if table.columns.len() == 1 && !token.any(is_numbering) => "multline",
        _ => return None,
    };
    let has_tags = token.any(|node| matches!(node.kind(), Kind::Tag { .. }));
    let star = if table.numbered { "" } else { "*" };
    Environment::named(&format!("{name}{star}")).filter(|_| table.numbered || has_tags)
}

/// A label in the characters that every package takes.
fn key(label: &str) -> String {
    let safe = |character: char| match character {
        _ if character.is_ascii_alphanumeric() || ":-.".contains(character) => {
            character.to_string()
        }
        _ => format!("+{:X}", u32::from(character)),
    };
    label.chars().map(safe).collect()
}
