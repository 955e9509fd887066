//! Keeps live results and computed columns true to their definitions, after each edit.
//!
//! A result is computed again only if it was edited or a value that it uses has changed. What does
//! not fit in a frame is put off to a job.

use std::ops::Range;
use std::sync::Arc;

use radicand_icons::Scope;
use radicand_icons::editor::Edit;
use radicand_icons::note::{Formula, Note, Position};
use radicand_model::Meaning;
use rustc_hash::FxHashMap;

use crate::census::has_results;
use crate::columns::{self, COMPUTED};
use crate::environment::Environment;
use crate::haste::Haste;
use crate::ledger::{Ledger, changed_blocks, formulas_in};
use crate::results::{Question, frozen, is_computed, is_live, was_just_asked};
use crate::sorts::Resorted;

/// The hook that runs after each edit.
pub(crate) fn update(edit: &Edit) -> Option<Note> {
    let (replaced, changed) = changed_blocks(edit.before, edit.after);
    let asked = edit.left.filter(|&at| edit.after.formula(at).is_some_and(was_just_asked));
    let mut blocks = changed.clone().chain(edit.left.map(|at| at.block));
    let may_start_one =
        asked.is_some() || blocks.any(|block| !edit.after.table_around(block).is_empty());
    if !may_start_one
        && edit.backlog.is_none()
        && !has_results(edit.before)
        && !has_results(edit.after)
    {
        return None;
    }
    let formulas = |note, blocks: &Range<usize>| formulas_in(note, blocks.clone()).map(|it| it.1);
    let resorted = Resorted::between(edit.before, &replaced, edit.after, &changed);
    let has_table = |note: &Note, blocks: &Range<usize>| {
        blocks.clone().any(|block| columns::is_heading(note, block))
    };
    let facts =
        |note, blocks: &Range<usize>| Note::statements_in(note, blocks.clone()).map(|it| it.1);
    let bears_on_results = !resorted.is_empty()
        || !formulas(edit.before, &replaced)
            .filter(|it| is_live(it))
            .eq(formulas(edit.after, &changed).filter(|it| is_live(it)))
        || !facts(edit.before, &replaced).eq(facts(edit.after, &changed))
        || has_table(edit.before, &replaced)
        || has_table(edit.after, &changed)
        || edit.left.is_some_and(|at| columns::is_heading(edit.after, at.block));
    if !bears_on_results && asked.is_none() && edit.backlog.is_none() {
        return None;
    }

    let earlier = Ledger::of(edit.before, edit.registry);
    let mut note = with_results_taken_over(edit);
    if let Some(at) = asked {
        first_answer(&mut note, at, edit);
    }
    let ledger = Ledger::of(&note, edit.registry);
    // How a name is used bears on the formulas before the use too.
    let first =
        if resorted.is_empty() { changed.start } else { note.reach_of(changed.clone()).start };
    let first = edit.left.map_or(first, |at| first.min(at.block));
    let unedited = unedited_formulas(edit.before, &replaced, edit.after, &changed);
    let is_affected = |at: Position| {
        let former = match at.block {
            block if block < changed.start => Some(at),
            block if block >= changed.end => {
                Some(Position { block: block - changed.end + replaced.end, ..at })
            }
            _ => unedited.get(&at).copied(),
        };
        let Some(former) = former.filter(|_| asked != Some(at)) else { return true };
        let (now, then) = (ledger.before(at), earlier.before(former));
        let uses_change = |question: Question| {
            question
                .asking
                .parts()
                .any(|part| resorted.touches(&part) || !now.agrees_with(then, &now.names_in(&part)))
        };
        ledger
            .note
            .formula(at)
            .filter(|it| is_live(it))
            .and_then(Question::of)
            .is_none_or(uses_change)
    };
    let (backlog, mut unfinished) = (edit.backlog.unwrap_or(usize::MAX), edit.backlog);
    // An empty column may be meant for a reader to fill in, so it is taken only as its own table is
    // edited, and not while its heading is being typed.
    let touched = edit.after.table_around(edit.changed.start).start..edit.changed.end;
    let (editing, left) = (edit.editing, edit.left);
    let is_taken = move |at: Position| {
        editing != Some(at) && (touched.contains(&at.block) || left == Some(at))
    };
    let results_from = move |ledger: &Ledger, block| {
        let mut results = ledger.results_from(block);
        results.retain(|&at| ledger.note.formula(at).is_some_and(is_computed) || is_taken(at));
        results
    };
    if bears_on_results || asked.is_some() || edit.deadline.is_none() {
        let results = results_from(&ledger, first.min(backlog));
        let stop = recompute(
            &mut note,
            &ledger,
            results,
            |at| at.block >= backlog || is_affected(at),
            &Haste::until(edit.deadline),
        );
        unfinished = stop.map(|at| at.block);
    }
    let job = Arc::new(());
    let ledger =
        ledger.with_results(&note, unfinished.map(|block| (block, Arc::downgrade(&job)))).keep();
    if let Some(block) = unfinished {
        edit.put_off(block, move |note, cancelled| {
            let (_job, current, mut note) = (job, ledger.following(note), note.clone());
            recompute(
                &mut note,
                &current,
                results_from(&current, block),
                |_| true,
                &Haste::unless(cancelled),
            );
            ledger.hand_on(current.with_results(&note, None));
            note
        });
    }
    (!note.is_same(edit.after)).then_some(note)
}

/// Where each formula at the ends of the `new` blocks was, as far as those are as they were.
fn unedited_formulas(
    before: &Note,
    old: &Range<usize>,
    after: &Note,
    new: &Range<usize>,
) -> FxHashMap<Position, Position> {
    let (old, new): (Vec<_>, Vec<_>) =
        (formulas_in(before, old.clone()).collect(), formulas_in(after, new.clone()).collect());
    let leading = new.iter().zip(&old).take_while(|(new, old)| new.1 == old.1).count();
    let trailing = new[leading..]
        .iter()
        .rev()
        .zip(old[leading..].iter().rev())
        .take_while(|(new, old)| new.1 == old.1);
    new.iter().zip(&old).take(leading).chain(trailing).map(|(new, old)| (new.0, old.0)).collect()
}

/// Writes the `results` that are `wanted` into `note`. If time runs out, gives the first not done.
pub(crate) fn recompute(
    note: &mut Note,
    ledger: &Ledger,
    results: impl IntoIterator<Item = Position>,
    wanted: impl Fn(Position) -> bool,
    haste: &Haste,
) -> Option<Position> {
    let scope = Scope::new(&ledger.registry);
    results.into_iter().find(|&at| {
        if !haste.is_late() && wanted(at) {
            let environment = Environment { haste: Some(haste), ..ledger.before(at) };
            match ledger.note.formula(at).filter(|formula| is_live(formula)) {
                Some(formula) => write_result(note, formula, environment, &scope),
                None => columns::fill(note, environment),
            }
        }
        haste.has_given_up()
    })
}

fn write_result(note: &mut Note, formula: &Formula, environment: Environment, scope: &Scope) {
    let Some(question) = Question::of(formula) else { return };
    let answer = question.answer(environment).ok();
    let updated = question.answered(formula, answer, scope).filter(|updated| updated != formula);
    if let Some(updated) = updated.filter(|_| !environment.has_given_up()) {
        note.replace_icon(environment.at, updated);
    }
}

/// The note in which a result or a computed cell that the user has edited is theirs from then on.
fn with_results_taken_over(edit: &Edit) -> Note {
    let mut note = edit.after.clone();
    let before: Vec<_> = formulas_in(edit.before, edit.replaced.clone()).collect();
    let after: Vec<_> = formulas_in(edit.after, edit.changed.clone()).collect();
    let mut edited = before.iter().zip(&after).filter(|(old, new)| old.1 != new.1);
    let result = |formula: &Formula| Question::of(formula).map(|question| question.result);
    if let (true, Some(((_, old), (at, new))), None) =
        (before.len() == after.len(), edited.next(), edited.next())
        && is_live(old)
        && is_live(new)
        && old.attributes().eq(new.attributes())
        && result(old) != result(new)
    {
        note.replace_icon(*at, frozen(new));
    }
    if let Some((at, heading)) = columns::edited_column(edit) {
        note.replace_icon(at, heading.with_attribute(COMPUTED, None));
    }
    note
}

/// Answers a formula that the user has just ended with `=`. In "where `x =` the price" there is
/// nothing to compute, and the formula stays as it is.
fn first_answer(note: &mut Note, at: Position, edit: &Edit) {
    let (ledger, haste) =
        (Ledger::of(note, edit.registry), Haste::of_budget(edit.deadline.is_some()));
    let Some((formula, question)) =
        ledger.note.formula(at).and_then(|it| Some((it, Question::of(it)?)))
    else {
        return;
    };
    let answer = question.answer(Environment { haste: Some(&haste), ..ledger.before(at) }).ok();
    let (answer, asked) = (answer.filter(|_| !haste.has_given_up()), &question.asking.asked);
    let says_nothing = match &answer {
        // What takes long has something to say, and gets its answer with the other late results.
        _ if haste.has_given_up() => false,
        Some(answer) => answer.result.is_alike(asked),
        None => matches!(
            ledger.algebra.interpreted(asked).as_ref().unwrap_or(asked).meaning(),
            Meaning::Opaque(_)
        ),
    };
    if let Some(answered) =
        question.answered(formula, answer, &Scope::new(&ledger.registry)).filter(|_| !says_nothing)
    {
        note.replace_icon(at, answered);
    }
}
