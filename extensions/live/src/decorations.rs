//! What the page shows of live results and faulty definitions.

use radicand_icons::Scope;
use radicand_icons::note::{Formula, Note, Position};
use radicand_icons::page::{Decoration, DecorationKind};
use radicand_model::{Meaning, Registry, Span};

use crate::LIVE;
use crate::columns;
use crate::definitions::Definition;
use crate::environment::Environment;
use crate::ledger::Ledger;
use crate::results::{Question, is_live, was_just_asked};

/// A registry entry that finds the parts of the formula at a position that keep it from having a
/// value, such as two terms that cannot be added. It is asked only about formulas that have none.
pub struct FaultFinder(pub fn(&Note, Position, &Registry) -> Vec<Span>);

pub(crate) fn decorate(note: &Note, at: Position, registry: &Registry) -> Vec<Decoration> {
    let Some(formula) = note.formula(at) else { return Vec::new() };
    // Leaving a formula that ends with `=` makes a ledger, which typing that sign should not.
    let is_asked = is_live(formula) || Ledger::is_at_hand() && was_just_asked(formula);
    let is_column = formula.attribute(columns::COMPUTED).is_some();
    if !is_asked && !is_column && Definition::all_at(note, at).next().is_none() {
        return Vec::new();
    }
    let ledger = Ledger::of(note, registry);
    if ledger.is_behind_at(at) {
        let waiting = |question: Question| {
            Decoration::new(question.place, DecorationKind::Undecided, "Still being computed")
        };
        return Vec::from_iter(Question::of(formula).filter(|_| is_live(formula)).map(waiting));
    }
    let attributes = formula.attributes().map(|(name, value)| format!("{name}={value}")).collect();
    let key = (at, formula.expr().clone(), attributes, formula.source().is_none());
    ledger.answers.decorations.get(key, || {
        let environment = ledger.before(at);
        let mut found = match columns::numbers(environment).filter(|_| is_column) {
            Some((_, numbers)) => column(formula, numbers.err()),
            None if is_asked => [
                result(formula, environment, &Scope::new(&ledger.registry)),
                faults(formula, environment),
            ]
            .concat(),
            None => faults(formula, environment),
        };
        if let Some(why) =
            found.iter().find(|it| it.kind == DecorationKind::Error).map(|it| it.message.clone())
        {
            let parts: Vec<_> = registry
                .all::<FaultFinder>()
                .flat_map(|(_, FaultFinder(find))| find(note, at, registry))
                .collect();
            if !parts.is_empty() {
                found.retain(|it| {
                    !matches!(it.kind, DecorationKind::Error | DecorationKind::Remark)
                });
                found.extend(
                    parts
                        .into_iter()
                        .map(|span| Decoration::new(span, DecorationKind::Error, why.clone())),
                );
                found.push(Decoration::new(
                    Span::whole(formula.expr()),
                    DecorationKind::Remark,
                    why,
                ));
            }
        }
        found
    })
}

fn column(heading: &Formula, fault: Option<String>) -> Vec<Decoration> {
    let (kind, message) = fault.map_or((DecorationKind::Result, "Computed column".into()), |why| {
        (DecorationKind::Error, why)
    });
    vec![Decoration::new(Span::whole(heading.expr()), kind, message)]
}

/// Why the formula's definitions cannot be computed.
fn faults(formula: &Formula, Environment { ledger, at, .. }: Environment) -> Vec<Decoration> {
    // Imported notes use `:=` for much that is not meant to be computed.
    let is_meant = |it: &Definition| {
        it.column.is_none() && (formula.source().is_none() || it.is_complete(&ledger.algebra))
    };
    let fault = |(index, definition): (usize, &Definition)| {
        let why = ledger.before(at.after_icon()).value(index).err()?;
        Some(Decoration::new(definition.span.clone(), DecorationKind::Error, why))
    };
    ledger.made_at(at).filter(|(_, definition)| is_meant(definition)).filter_map(fault).collect()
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
        (None, _) if matches!(question.asking.asked.meaning(), Meaning::Variable(_)) => Vec::new(),
        _ => match question.answer(environment) {
            Err(why) => lacking(place, why),
            Ok(_) => lacking(place, unvalued(&question, environment, scope)),
        },
    }
}

/// Why a question that can be computed has nothing to show.
fn unvalued(question: &Question, environment: Environment, scope: &Scope) -> String {
    let left = environment.apply(&question.asking.asked).unwrap_or(question.asking.asked.clone());
    let names: Vec<_> = environment.algebra().variables_in(&left);
    let shown: Vec<_> = names.iter().map(|name| scope.show(name)).collect();
    match &shown[..] {
        [] => "this is as simple as it gets; ≈ gives a decimal".into(),
        [only] => format!("{only} has no value"),
        [others @ .., last] => format!("{} and {last} have no value", others.join(", ")),
    }
}
