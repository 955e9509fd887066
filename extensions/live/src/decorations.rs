//! What the page shows of live results and faulty definitions.

use radicand_icons::Scope;
use radicand_icons::note::{Formula, Note, Position};
use radicand_icons::page::{Decoration, DecorationKind};
use radicand_model::{Meaning, Registry, Span};

use crate::definitions::Definition;

use crate::LIVE;
use crate::environment::Environment;
use crate::ledger::Ledger;
use crate::results::{Question, is_live, was_just_asked};

pub(crate) fn decorate(note: &Note, at: Position, registry: &Registry) -> Vec<Decoration> {
    let Some(formula) = note.formula(at) else { return Vec::new() };

    // Leaving a formula that ends with `=` makes a ledger, which typing that sign should not.
    let is_asked = is_live(formula) || Ledger::is_at_hand() && was_just_asked(formula);
    if !is_asked && Definition::all_at(note, at).next().is_none() {
        return Vec::new();
    }
    let ledger = Ledger::of(note, registry);
    let environment = ledger.before(at);
    let condition = formula.attribute(LIVE).map(String::from);
    let key = (at, formula.expr().clone(), condition);
    let mut found = ledger
        .answers
        .decorations
        .get(key, || result(formula, environment, &Scope::new(&ledger.registry)));
    for (definition, fault) in ledger.faults_at(at) {
        // Imported notes use `:=` for much that is not meant to be computed.
        if formula.source().is_none() || definition.is_complete() {
            found.push(Decoration::new(definition.span.clone(), DecorationKind::Error, fault));
        }
    }
    found
}

/// The mark on a result with the doubts that it rests on, or else why there is none.
fn result(formula: &Formula, environment: Environment, scope: &Scope) -> Vec<Decoration> {
    let condition = formula.attribute(LIVE);
    let lacking = |place: Span, why: String| {
        let remark = Decoration::new(place.clone(), DecorationKind::Remark, why.clone());
        let error = condition.map(|_| Decoration::new(place, DecorationKind::Error, why));
        error.into_iter().chain([remark]).collect()
    };
    let question = Question::of(formula).filter(|_| condition.is_some() || was_just_asked(formula));
    let Some(question) = question else {
        let why = || lacking(Span::whole(formula.expr()), "it does not end with = or ≈".into());
        return condition.map_or(Vec::new(), |_| why());
    };
    let place = question.place.clone();
    match (condition, question.is_unanswered() || question.result.is_hole()) {
        (Some(condition), false) => {
            let message = match condition {
                "" => "Live result".into(),
                _ => format!("Live result, for {condition}"),
            };
            let doubts = question.doubts(environment).into_iter();
            let doubts = doubts.map(|doubt| Decoration::doubting(place.clone(), doubt, scope));
            let result = Decoration::new(place.clone(), DecorationKind::Result, message);
            let remarks = question.answer(environment).map_or(Vec::new(), |it| it.remarks);
            let remark = |remark| Decoration::new(place.clone(), DecorationKind::Remark, remark);
            [result].into_iter().chain(doubts).chain(remarks.into_iter().map(remark)).collect()
        }
        // In "where `x =` the price" nothing was asked.
        (None, _) if matches!(question.asked.meaning(), Meaning::Variable(_)) => Vec::new(),
        _ => match question.answer(environment) {
            Err(why) => lacking(place, why),
            Ok(_) => lacking(place, unvalued(&question, environment, scope)),
        },
    }
}

/// Why a question that can be computed has nothing to show.
fn unvalued(question: &Question, environment: Environment, scope: &Scope) -> String {
    let left = environment.apply(&question.asked).unwrap_or(question.asked.clone());
    let names: Vec<_> = environment.algebra().names_in(&left);
    let shown: Vec<_> = names.iter().map(|name| scope.show(name)).collect();
    match &shown[..] {
        [] => "this is as simple as it gets; ≈ gives a decimal".into(),
        [only] => format!("{only} has no value"),
        [others @ .., last] => format!("{} and {last} have no value", others.join(", ")),
    }
}
