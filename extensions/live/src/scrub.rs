//! Dragging on a number in a definition.

use radicand_icons::note::{Note, Position};
use radicand_model::{Expr, Meaning, Sign, Span};

use crate::definitions::Definition;

/// The formula with the number at `span` moved by `steps` in its last decimal place.
pub(crate) fn scrub(note: &Note, at: Position, span: &Span, steps: i32) -> Option<Expr> {
    let formula = note.formula(at)?;
    let definition =
        Definition::all_at(note, at).find(|definition| definition.span.contains(span))?;
    let expr = formula.expr();
    // Only a name's whole value is scrubbed, so dragging across a longer definition still selects.
    let (sign, number) = match expr.at(&definition.span)?.meaning() {
        Meaning::Sum(terms) if terms.len() == 1 && terms[0].0 == Sign::Minus => {
            (-1, terms[0].1.meaning())
        }
        other => (1, other),
    };
    let Meaning::Number(digits) = number else { return None };
    let decimals = digits.split_once('.').map_or(0, |(_, fraction)| fraction.len());
    let units = (sign * digits.replace('.', "").parse::<i128>().ok()?).checked_add(steps.into())?;
    let mut digits = format!("{:0width$}", units.unsigned_abs(), width = decimals + 1);
    if decimals > 0 {
        digits.insert(digits.len() - decimals, '.');
    }
    let sign = if units < 0 { Sign::Minus } else { Sign::Plus };
    expr.splice(
        &definition.span,
        &[Meaning::Sum(vec![(sign, Meaning::Number(digits).into())]).into()],
    )
}
