//! Converting to another unit, as a command and under Ctrl+.

use radicand_algebra::{Algebra, Task, with_values};
use radicand_icons::editor::{Change, Command, Editor, Outcome, Request, Suggester, Suggestion};
use radicand_model::{Expr, Registry, Span};

use crate::calculation::{Calculation, text};
use crate::notation::{Reading, read, unit_text};
use crate::quantity::{Quantity, quantities};
use crate::unit::{Compound, Sort};

const MENU: &str = "Rewrite#values";
const PROMPT: &str = "Unit, as in km/h, kN*m or °F";

/// The rewrite that `to-unit` runs outside a live result.
const CONVERT: &str = "convert-unit";

/// How many other units are offered.
const MAX_OFFERS: usize = 5;

pub(crate) fn register(registry: &mut Registry) {
    let command = Command::new("Convert to Unit…", to_unit).menu(MENU).prompt(PROMPT);
    registry.add("to-unit", command.when(|editor| editor.applies(CONVERT)));
    registry.add(CONVERT, Command::rewrite("Replace by Another Unit…", convert).prompt(PROMPT));
    registry.add(crate::NAME, Suggester(offers));
}

fn to_unit(editor: &mut Editor, unit: &str) -> Result<(), String> {
    if radicand_live::ask_in_unit(editor, Some(unit).filter(|unit| *unit != "auto"))? {
        return Ok(());
    }
    editor.run(CONVERT, unit);
    Ok(())
}

/// The place of the last side of the selection, and that side.
fn last_side(request: &Request) -> Option<(Span, Expr)> {
    let is_sign = |token: &Expr| matches!(token.character(), Some('=' | '≈' | '≔'));
    let start = request
        .expr
        .tokens()
        .enumerate()
        .filter(|(_, token)| is_sign(token))
        .last()
        .map_or(0, |it| it.0 + 1);
    let span = Span { slot: Vec::new(), range: start..request.expr.width() };
    Some((span.clone(), request.expr.at(&span)?.bare()))
}

fn algebra(request: &Request) -> Algebra {
    let mut algebra = Algebra::in_scope(&request.scope);
    algebra.cancel = request.cancelled.clone();
    algebra
}

fn convert(request: &Request) -> Result<Outcome, String> {
    let (span, side) =
        last_side(request).filter(|it| !it.1.is_hole()).ok_or("Select a quantity first.")?;
    let mut algebra = algebra(request);
    let valued = |expr: &Expr| {
        with_values(&algebra.interpreted(expr).unwrap_or_else(|| expr.clone()), request, &algebra)
    };
    let (side, unit) = (valued(&side)?, valued(&radicand_live::one_of(&request.argument))?);
    algebra.options.unit = Some(unit);
    let outcome =
        algebra.run(Task::Evaluate, &side).map_err(|error| format!("Cannot convert: {error}."))?;
    let converted =
        request.expr.splice(&span, &[outcome.result]).ok_or("The result does not fit here.")?;
    let answer = Outcome::from(Change::Replace(converted)).related_by(if outcome.is_rounded {
        '≈'
    } else {
        '='
    });
    Ok(outcome.remarks.into_iter().fold(answer, Outcome::saying))
}

/// Other units for the selected quantity, each with the number that it gives.
fn offers(request: &Request) -> Vec<Suggestion> {
    let algebra = algebra(request);
    let offers = || {
        let side = last_side(request)?.1;
        let side = read(&with_values(&side, request, &algebra).unwrap_or(side), Reading::USUAL)?;
        let calculation = Calculation::new(&side, None, &algebra).ok()?;
        let dimension = calculation.dimension().filter(|_| !quantities(&side).is_empty())?;
        let own = Quantity::of(&side.bare()).map(|quantity| quantity.unit);
        let fitted =
            calculation.value().ok()?.map(|amount| Sort::fitting(&dimension, &amount.value));
        let usual = Sort::of(&dimension).into_iter().flat_map(|sort| sort.others.clone());
        let mut units: Vec<Compound> = Vec::new();
        for unit in fitted.flatten().into_iter().chain(usual).chain([dimension.in_base_units()]) {
            if !unit.is_one() && !units.contains(&unit) && own.as_ref() != Some(&unit) {
                units.push(unit);
            }
        }
        let offer = |unit: Compound| {
            let calculation = Calculation::new(&side, Some(unit.clone()), &algebra).ok()?;
            let shown = calculation.shown(&calculation.value().ok()??).ok()?;
            Some(Suggestion::command(
                format!("Convert to {}", text(&shown, algebra.registry())),
                format!("to-unit {}", unit_text(&unit)),
            ))
        };
        let mut rows: Vec<_> = units.into_iter().take(MAX_OFFERS).filter_map(offer).collect();
        rows.push(Suggestion::command("Convert to Unit…", "to-unit"));
        Some(rows)
    };
    offers().unwrap_or_default()
}
