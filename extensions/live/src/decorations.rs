//! What the page shows of live results, faulty definitions and checked steps.

use radicand_icons::note::{Formula, Note, Position};
use radicand_icons::page::{Decoration, DecorationKind};
use radicand_model::Registry;

use crate::definitions::Definition;
use crate::derivation::{Verdict, check};
use crate::environment::Environment;
use crate::ledger::Ledger;
use crate::results::{Question, is_live};
use crate::{CHECKED, LIVE};

pub(crate) fn decorate(note: &Note, at: Position, registry: &Registry) -> Vec<Decoration> {
    let Some(formula) = note.formula(at) else { return Vec::new() };
    let is_checked = formula.attribute(CHECKED).is_some();
    if !is_checked && !is_live(formula) && Definition::all_in(formula).is_empty() {
        return Vec::new();
    }
    let ledger = Ledger::of(note, registry);
    let environment = ledger.before(at);
    let condition = formula.attribute(LIVE).map(String::from);
    let key = (environment.bindings.len(), formula.expr().clone(), condition, is_checked);
    let mut found = ledger.answers.decorations.get(key, || {
        let steps = if is_checked { check(formula, at, &ledger) } else { Vec::new() };
        let steps = steps.into_iter().map(|(span, verdict)| {
            let (kind, message) = match verdict {
                Verdict::Confirmed => (DecorationKind::Confirmed, "Confirmed".into()),
                Verdict::Wrong(why) => (DecorationKind::Wrong, format!("Wrong: {why}")),
                Verdict::Undecided(why) => (DecorationKind::Undecided, format!("Undecided: {why}")),
            };
            Decoration::new(span, kind, message)
        });
        result(formula, environment).into_iter().chain(steps).collect()
    });
    for (definition, fault) in ledger.faults_at(at) {
        // Imported notes use `:=` for much that is not meant to be computed.
        if formula.source().is_none() || definition.is_complete() {
            found.push(Decoration::new(definition.span.clone(), DecorationKind::Error, fault));
        }
    }
    found
}

fn result(formula: &Formula, environment: Environment) -> Option<Decoration> {
    let (condition, question) = (formula.attribute(LIVE)?, Question::of(formula)?);
    let fault = question.is_unanswered().then(|| question.answer(environment).err()).flatten();
    let (kind, message) = match (fault, condition) {
        (Some(fault), _) => (DecorationKind::Error, fault),
        (None, "") => (DecorationKind::Result, "Live result".into()),
        (None, _) => (DecorationKind::Result, format!("Live result, for {condition}")),
    };
    Some(Decoration::new(question.place, kind, message))
}
