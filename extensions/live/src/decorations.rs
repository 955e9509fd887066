//! What the page shows of live results, faulty definitions and checked steps.

use radicand_icons::note::{Note, Position};
use radicand_icons::page::{Decoration, DecorationKind};
use radicand_model::Registry;

use crate::definitions::{Definition, Environment};
use crate::derivation::{Verdict, check};
use crate::results::{Question, is_live};
use crate::{CHECKED, LIVE, quick_algebra};

pub(crate) fn decorate(note: &Note, at: Position, registry: &Registry) -> Vec<Decoration> {
    let Some(formula) = note.formula(at) else { return Vec::new() };
    let (definitions, is_checked) =
        (Definition::all_in(formula), formula.attribute(CHECKED).is_some());
    if definitions.is_empty() && !is_checked && !is_live(formula) {
        return Vec::new();
    }
    let (mut environment, algebra) =
        (Environment::before(note, at), quick_algebra(&note.registry(registry)));
    let mut found = Vec::new();
    if let Some((condition, question)) = formula.attribute(LIVE).zip(Question::of(formula)) {
        let fault = question
            .is_unanswered()
            .then(|| question.answer(&environment, &algebra).err())
            .flatten();
        found.push(match (fault, condition) {
            (Some(fault), _) => Decoration::new(question.place, DecorationKind::Error, fault),
            (None, "") => Decoration::new(question.place, DecorationKind::Result, "Live result"),
            (None, _) => Decoration::new(
                question.place,
                DecorationKind::Result,
                format!("Live result, for {condition}"),
            ),
        });
    }
    if is_checked {
        found.extend(check(formula, &environment, &algebra, registry).into_iter().map(
            |(span, verdict)| match verdict {
                Verdict::Confirmed => Decoration::new(span, DecorationKind::Confirmed, "Confirmed"),
                Verdict::Wrong(why) => {
                    Decoration::new(span, DecorationKind::Wrong, format!("Wrong: {why}"))
                }
                Verdict::Undecided(why) => {
                    Decoration::new(span, DecorationKind::Undecided, format!("Undecided: {why}"))
                }
            },
        ));
    }
    for definition in definitions {
        // Imported notes use `:=` for much that is not meant to be computed.
        let is_noise = formula.source().is_some() && !definition.is_complete();
        if let Some(fault) = environment.fault_of(&definition, &algebra).filter(|_| !is_noise) {
            found.push(Decoration::new(definition.span.clone(), DecorationKind::Error, fault));
        }
        environment.push(definition);
    }
    found
}
