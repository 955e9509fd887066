//! Formulas with the numbers that their note gives them.

use radicand_icons::ConvertError;
use radicand_icons::note::{Formula, Note, Position};
use radicand_model::{Expr, Kind, group};
use radicand_views::{Equation as Numbering, SUBEQUATIONS};

/// A formula in its place in a note.
pub(in crate::notes) struct Equation<'a> {
    note: &'a Note,
    at: Position,
    formula: &'a Formula,
    /// The formula's tree, or one of the environments of its `subequations`.
    expr: Expr,
    /// For one of those, whether it is the first, and so takes the number that they share.
    pub starts_subequations: Option<bool>,
}

impl<'a> Equation<'a> {
    pub(super) fn new(
        note: &'a Note,
        at: Position,
        formula: &'a Formula,
    ) -> Result<Equation<'a>, ConvertError> {
        ConvertError::check_size(formula.expr())?;
        Ok(Equation { note, at, formula, expr: formula.expr().clone(), starts_subequations: None })
    }

    /// The formula itself, or each environment of its `subequations` with its numbers as tags.
    pub(super) fn parts(self) -> Vec<Equation<'a>> {
        let number = self.note.equation_numbers(self.at).first().copied().flatten();
        let Some((content, number)) = subequations(self.formula).zip(number) else {
            return vec![self];
        };
        let mut letters = Numbering::all(&self.expr, None).into_iter().filter_map(|it| it.letter);
        let tables = content.tokens().filter(|token| matches!(token.kind(), Kind::Table(_)));
        let part = |(index, table): (usize, &Expr)| {
            let mut tag = |row: Numbering| {
                Some(format!("{number}{}", row.automatic.then(|| letters.next())??))
            };
            let tags: Vec<_> = Numbering::all(table, None).into_iter().map(&mut tag).collect();
            Equation { expr: tagged(table, &tags), starts_subequations: Some(index == 0), ..self }
        };
        tables.enumerate().map(part).collect()
    }

    /// The tree for a language that numbers equations itself, with `prefix` before each label.
    pub fn labelled(&self, prefix: &str) -> Expr {
        let expr = self.with_references(|label| {
            let labelled = self.note.label_position(label).and_then(|at| self.note.formula(at));
            labelled.is_none_or(|formula| subequations(formula).is_some())
        });
        let expr = match self.formula.attribute(Formula::LABEL) {
            Some(label) => appended(&expr, Expr::leaf(Kind::Label(label.into()))),
            None => expr,
        };
        if prefix.is_empty() { expr } else { prefixed(&expr, prefix) }
    }

    /// The tree with its references as text, and the number to show beside it if it has just one.
    /// The numbers of several rows become their tags.
    pub fn numbered(&self) -> (Expr, Option<usize>) {
        let expr = self.with_references(|_| true);
        let numbers = self.note.equation_numbers(self.at);
        if self.starts_subequations.is_some() {
            return (expr, None);
        } else if numbers.len() <= 1 {
            return (expr, numbers.first().copied().flatten());
        }
        let tags: Vec<_> = numbers.iter().map(|number| number.map(|it| it.to_string())).collect();
        (group(&expr.tokens().map(|token| tagged(token, &tags)).collect::<Vec<_>>()), None)
    }

    /// If the formula is only a reference to an equation: its number, and whether that is in brackets.
    pub fn reference(&self) -> Option<(&'a str, bool)> {
        let Kind::Reference { label, bracketed } = self.formula.expr().kind() else { return None };
        self.note.label_position(label)?;
        Some((self.note.label_number(label)?, *bracketed))
    }

    /// The tree with the references to each `chosen` label as the text that they show.
    fn with_references(&self, chosen: impl Fn(&str) -> bool + Copy) -> Expr {
        let expr = &self.expr;
        if self.formula.source().is_some_and(|source| !source.contains('\\')) {
            return expr.clone();
        }
        self.resolved(expr, chosen).unwrap_or_else(|| expr.clone())
    }

    fn resolved(&self, expr: &Expr, chosen: impl Fn(&str) -> bool + Copy) -> Option<Expr> {
        if let Kind::Reference { label, bracketed } = expr.kind() {
            let number = self.note.label_number(label).unwrap_or(label);
            return chosen(label).then(|| {
                Expr::text(&if *bracketed { format!("({number})") } else { number.into() })
            });
        }
        let mut changed: Option<Vec<Expr>> = None;
        for (index, child) in expr.children().iter().enumerate() {
            if let Some(child) = self.resolved(child, chosen) {
                changed.get_or_insert_with(|| expr.children().to_vec())[index] = child;
            }
        }
        changed.map(|children| expr.with_children(children))
    }
}

/// The content of the formula's `subequations`, if it is that.
fn subequations(formula: &Formula) -> Option<&Expr> {
    let mut tokens = formula.expr().tokens().filter(|_| formula.is_display());
    let found =
        tokens.find(|token| matches!(token.kind(), Kind::Macro(name) if name == SUBEQUATIONS));
    found.filter(|call| call.children().len() == 2).map(|call| call.child(1))
}

/// `token` with `tags` on its equations, if it is a numbered table with just so many.
fn tagged(token: &Expr, tags: &[Option<String>]) -> Expr {
    let mut cells = token.children().to_vec();
    match token.kind() {
        Kind::Table(table)
            if table.numbered
                && [1, table.rows.len()].contains(&tags.len())
                && !cells.is_empty() =>
        {
            let length = cells.len() / tags.len();
            for (row, tag) in cells.chunks_mut(length).zip(tags) {
                if let (Some(last), Some(tag)) = (row.last_mut(), tag) {
                    *last =
                        appended(last, Expr::new(Kind::Tag { bracketed: true }, [Expr::text(tag)]));
                }
            }
            token.with_children(cells)
        }
        _ => token.clone(),
    }
}

fn appended(slot: &Expr, token: Expr) -> Expr {
    group(&slot.tokens().cloned().chain([token]).collect::<Vec<_>>())
}

fn prefixed(expr: &Expr, prefix: &str) -> Expr {
    let own = |label: &str| [prefix, label].concat().into();
    match expr.kind() {
        Kind::Label(label) => Expr::leaf(Kind::Label(own(label))),
        Kind::Reference { label, bracketed } => {
            Expr::leaf(Kind::Reference { label: own(label), bracketed: *bracketed })
        }
        _ if expr.children().is_empty() => expr.clone(),
        _ => expr
            .with_children(Vec::from_iter(expr.children().iter().map(|it| prefixed(it, prefix)))),
    }
}
