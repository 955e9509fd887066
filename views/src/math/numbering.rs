//! Equation numbers, tags and references.
//!
//! A row of a numbered table, or all of a numbered `equation` or `multline`, takes the next number.
//! So does a display that has a label and no number yet. A tag takes the place of a number.
//! The equations in `subequations` share one number, and each has a letter.

use radicand_model::{Class, Expr, Kind, MathStyle, Table, TableForm};

use super::row::Row;
use super::{Context, Layout};
use crate::FormulaOptions;
use crate::boxes::{BoxId, Paint};

/// Larger formulas are not searched for labels.
const MAX_SEARCHED_NODES: u64 = 1_000_000;

/// The name of the macro token that holds equations which share a number.
pub const SUBEQUATIONS: &str = "subequations";

pub(crate) fn has_subequations(formula: &Expr) -> bool {
    // Only labels and comments stand before it, and a formula may have more tokens than can be read.
    const MAX_LEADING: usize = 16;
    formula
        .tokens()
        .take(MAX_LEADING)
        .any(|token| matches!(token.kind(), Kind::Macro(name) if name == SUBEQUATIONS))
}

/// The letter of the equation that has `earlier` others before it: after `z` comes `aa`.
fn letter(earlier: u32) -> String {
    char::from(b'a' + (earlier % 26) as u8).to_string().repeat(1 + earlier as usize / 26)
}

/// What has been said so far about the number of one equation. `T` is the form that a tag has.
pub(super) struct Marks<T> {
    tag: Option<T>,
    labelled: bool,
    unnumbered: bool,
}

enum Number<T> {
    Next,
    Tag(T),
}

impl<T> Default for Marks<T> {
    fn default() -> Self {
        Marks { tag: None, labelled: false, unnumbered: false }
    }
}

impl<T> Marks<T> {
    /// Ends an equation of `table`, or the whole formula, and goes back to the `outer` marks. What
    /// the equation does not use for itself is left to the one around it.
    fn end(&mut self, table: Option<&Table>, outer: Marks<T>) -> Option<Number<T>> {
        let mut inner = std::mem::replace(self, outer);
        let tag = inner.tag.take_if(|_| table.is_none_or(|table| table.form.is_equations()));
        let is_numbered = table.map_or(inner.labelled, |table| table.numbered);
        let number =
            tag.map(Number::Tag).or((is_numbered && !inner.unnumbered).then_some(Number::Next));
        self.tag = self.tag.take().or(inner.tag);
        self.labelled |= inner.labelled;
        self.unnumbered |= inner.unnumbered || number.is_some();
        number
    }
}

pub(super) fn has_one_number(table: &Table) -> bool {
    matches!(table.form, TableForm::Equation | TableForm::Multiline)
}

/// What a display formula, or one row of it, has for a number.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Equation {
    /// Whether it takes the next automatic number.
    pub automatic: bool,
    /// The text that it has in the place of a number.
    pub tag: Option<String>,
    /// The labels by which references find it.
    pub labels: Vec<String>,
    /// Its letter, if it shares the last automatic number with others.
    pub letter: Option<String>,
}

impl Equation {
    /// The equations of a display formula as layout numbers them: each row of a numbered table,
    /// and whatever else has a number or a tag. `label` is one that it has from outside.
    pub fn all(formula: &Expr, label: Option<&str>) -> Vec<Equation> {
        let mut search = Search::default();
        search.marks.labelled = label.is_some();
        search.waiting.extend(label.map(String::from));
        search.letters = has_subequations(formula).then_some(0);
        if formula.size() <= MAX_SEARCHED_NODES {
            search.visit(formula);
        }
        search.end(None, Marks::default());
        let Search { mut found, waiting, .. } = search;
        if let Some(last) =
            found.iter_mut().rfind(|it| it.automatic || it.tag.is_some() || it.letter.is_some())
        {
            last.labels.extend(waiting);
        }
        found
    }
}

#[derive(Default)]
struct Search {
    found: Vec<Equation>,
    marks: Marks<String>,
    /// The labels that wait for a number.
    waiting: Vec<String>,
    /// In `subequations`, how many letters are taken.
    letters: Option<u32>,
}

impl Search {
    fn visit(&mut self, expr: &Expr) {
        match expr.kind() {
            Kind::Label(label) => {
                self.marks.labelled = true;
                self.waiting.push(label.to_string());
            }
            Kind::NoNumber => self.marks.unnumbered = true,
            Kind::Tag { .. } => self.marks.tag = Some(plain_text(expr)),
            Kind::Table(table) => self.visit_table(expr, table),
            _ => expr.children().iter().for_each(|child| self.visit(child)),
        }
    }

    fn visit_table(&mut self, expr: &Expr, table: &Table) {
        if self.letters.is_some() && self.found.is_empty() {
            // The number that they share comes first, with the labels that stand before them.
            let labels = std::mem::take(&mut self.waiting);
            self.found.push(Equation { automatic: true, labels, ..Equation::default() });
        }
        let cells = expr.children().len();
        let step = if has_one_number(table) { cells } else { table.columns.len() }.max(1);
        for start in (0..cells).step_by(step) {
            let outer = std::mem::take(&mut self.marks);
            (start..start + step).for_each(|cell| self.visit(expr.child(cell)));
            self.end(Some(table), outer);
        }
    }

    fn end(&mut self, table: Option<&Table>, outer: Marks<String>) {
        let tag = match self.marks.end(table, outer) {
            Some(Number::Next) => None,
            Some(Number::Tag(text)) => Some(text),
            None => {
                return self
                    .found
                    .extend(table.filter(|it| it.numbered).map(|_| Equation::default()));
            }
        };
        let labels = std::mem::take(&mut self.waiting);
        let letters = self.letters.as_mut().filter(|_| tag.is_none() && table.is_some());
        let letter = letters.map(|taken| letter(std::mem::replace(taken, *taken + 1)));
        self.found.push(Equation {
            automatic: tag.is_none() && letter.is_none(),
            tag,
            labels,
            letter,
        });
    }
}

fn plain_text(expr: &Expr) -> String {
    match expr.kind() {
        Kind::Character(character) => character.to_string(),
        Kind::Symbol(symbol) => symbol.character.to_string(),
        Kind::Function { name, .. } => name.to_string(),
        _ => expr.children().iter().map(plain_text).collect(),
    }
}

/// The numbers of a formula that is being set.
pub(super) struct Numbers {
    next: u32,
    /// In `subequations`, how many letters are taken.
    pub letters: Option<u32>,
    pub marks: Marks<BoxId>,
    pub shown: Vec<Shown>,
}

/// A number for the right margin, on the baseline that is `drop` below that of the box `beside`.
pub(super) struct Shown {
    pub node: BoxId,
    pub beside: BoxId,
    pub drop: f32,
}

impl Numbers {
    pub fn new(options: &FormulaOptions) -> Numbers {
        let marks = Marks { labelled: options.labelled, ..Marks::default() };
        Numbers { next: options.first_number, letters: None, marks, shown: Vec::new() }
    }

    pub fn show(&mut self, number: Option<BoxId>, beside: BoxId, drop: f32) {
        self.shown.extend(number.map(|node| Shown { node, beside, drop }));
    }
}

impl Layout<'_> {
    /// Notes a label, a tag or a `\nonumber`, none of which shows where it stands.
    pub(super) fn mark(&mut self, token: &Expr, cx: &Context) {
        match token.kind() {
            Kind::Tag { bracketed } => {
                let cx = &Context { limit: f32::INFINITY, ..cx.styled(MathStyle::Text) };
                let mut node = self.boxed(token, 0, cx);
                if *bracketed {
                    let [open, close] = ["(", ")"].map(|bracket| self.word(bracket, None, cx));
                    node = self.abreast(&[open, node, close], cx);
                }
                self.numbers.marks.tag = Some(node);
            }
            Kind::NoNumber => self.numbers.marks.unnumbered = true,
            _ => self.numbers.marks.labelled = true,
        }
        self.push_nothing(cx);
    }

    /// The box of the number or tag that a table's equation, or the whole formula, ends with.
    pub(super) fn end_equation(
        &mut self,
        table: Option<&Table>,
        outer: Marks<BoxId>,
    ) -> Option<BoxId> {
        match self.numbers.marks.end(table, outer)? {
            Number::Tag(node) => Some(node),
            Number::Next if self.options.display => {
                let Numbers { next, letters, .. } = &mut self.numbers;
                let text = format!("({next}{})", letters.map(letter).unwrap_or_default());
                let counter = letters.as_mut().unwrap_or(next);
                *counter = counter.saturating_add(1);
                Some(self.word(&text, None, &Context::new(self.options.size, false, 0)))
            }
            Number::Next => None,
        }
    }

    pub(super) fn reference(&mut self, row: &mut Row, label: &str, bracketed: bool, cx: &Context) {
        let number = self.options.labels.and_then(|lookup| lookup(label));
        let (text, paint) =
            number.as_deref().map_or((label, Paint::Error), |number| (number, cx.paint));
        let text = if bracketed { format!("({text})") } else { text.to_owned() };
        let node = self.word(&text, None, &cx.painted(paint));
        self.push_atom(row, node, Class::Ordinary, cx);
        if number.is_some() {
            self.tree.links.push((cx.token, format!("#{label}")));
        }
    }
}
