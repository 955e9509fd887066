//! Formulas with the numbers that their note gives them.

use radicand_icons::ConvertError;
use radicand_icons::note::{Formula, Note, Position};
use radicand_model::{Expr, Kind, group};

/// A formula in its place in a note.
pub(in crate::notes) struct Equation<'a> {
    note: &'a Note,
    at: Position,
    formula: &'a Formula,
}

impl<'a> Equation<'a> {
    pub(super) fn new(
        note: &'a Note,
        at: Position,
        formula: &'a Formula,
    ) -> Result<Equation<'a>, ConvertError> {
        ConvertError::check_size(formula.expr())?;
        Ok(Equation { note, at, formula })
    }

    /// The tree for a language that numbers equations itself, with `prefix` before each label.
    pub fn labelled(&self, prefix: &str) -> Expr {
        let expr = self.with_references(|label| self.note.label_number(label).is_none());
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
        if numbers.len() <= 1 {
            return (expr, numbers.first().copied().flatten());
        }
        let tagged = |token: &Expr| match token.kind() {
            Kind::Table(table)
                if table.numbered
                    && table.rows.len() == numbers.len()
                    && !table.columns.is_empty() =>
            {
                let mut cells = token.children().to_vec();
                for (row, number) in cells.chunks_mut(table.columns.len()).zip(&numbers) {
                    if let (Some(last), Some(number)) = (row.last_mut(), number) {
                        *last = appended(
                            last,
                            Expr::new(
                                Kind::Tag { bracketed: true },
                                [Expr::text(&number.to_string())],
                            ),
                        );
                    }
                }
                token.with_children(cells)
            }
            _ => token.clone(),
        };
        (group(&expr.tokens().map(tagged).collect::<Vec<_>>()), None)
    }

    /// If the formula is only a reference to an equation: its number, and whether that is in brackets.
    pub fn reference(&self) -> Option<(&'a str, bool)> {
        let Kind::Reference { label, bracketed } = self.formula.expr().kind() else { return None };
        Some((self.note.label_number(label)?, *bracketed))
    }

    /// The tree with the references to each `chosen` label as the text that they show.
    fn with_references(&self, chosen: impl Fn(&str) -> bool + Copy) -> Expr {
        let expr = self.formula.expr();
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
