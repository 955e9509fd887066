//! Taking the repair of a slip, or the declaration that would decide a step.

use radicand_icons::editor::{Command, Request, Selection, Suggestion};
use radicand_icons::note::{Note, Position};
use radicand_model::{Registry, Span};

use crate::step::Edit;
use crate::{Proofreader, Remedy, Step, Verdict};

/// The name of the command. Its argument is the rank of a remedy among those offered.
pub(crate) const REPAIR: &str = "repair-step";

/// The formula that the caret is in or next to.
fn formula_at(note: &Note, selection: &Selection) -> Option<Position> {
    let at = selection.position();
    let before = matches!(selection, Selection::Prose { .. })
        .then(|| note.clamp(at.with_offset(at.offset.saturating_sub(1))));
    before.into_iter().chain([at]).find(|at| note.formula(*at).is_some())
}

/// The remedies for the formula at `at`, those for wrong steps first.
fn remedies(note: &Note, at: Position, registry: &Registry) -> Vec<(Step, Remedy)> {
    let mut steps =
        Proofreader::of(registry).map(|it| it.steps_at(note, at, registry)).unwrap_or_default();
    steps.sort_by_key(|step| step.verdict != Verdict::Wrong);
    let mut found: Vec<(Step, Remedy)> = Vec::new();
    for mut step in steps {
        let remedy =
            step.remedy.take().filter(|remedy| found.iter().all(|(_, known)| known != remedy));
        found.extend(remedy.map(|remedy| (step, remedy)));
    }
    found
}

pub(crate) fn suggestions(request: &Request) -> Vec<Suggestion> {
    let Some((note, at)) = &request.place else { return Vec::new() };
    let offer = |(rank, (_, remedy)): (usize, (Step, Remedy))| {
        Suggestion::command(remedy.title, format!("{REPAIR} {rank}"))
    };
    remedies(note, *at, &request.scope.registry).into_iter().enumerate().map(offer).collect()
}

pub(crate) fn repair_command() -> Command {
    let command = Command::new("Repair Step", |editor, rank| {
        let selection = editor.selection();
        let at = formula_at(editor.note(), &selection).ok_or("Put the caret in a formula first")?;
        let remedies = remedies(editor.note(), at, editor.registry());
        let is_selected = |(step, _): &(Step, Remedy)| matches!(&selection, Selection::Formula { span, .. } if step.part.contains(span));
        let rank = match rank {
            "" => remedies.iter().position(is_selected).unwrap_or(0),
            _ => {
                rank.parse().map_err(|_| "The argument is the rank of a repair, counted from 0")?
            }
        };
        let (step, remedy) =
            remedies.into_iter().nth(rank).ok_or("No repair is known for this formula")?;
        let select = |span: Span| Selection::Formula { at: step.at, index: 0, span };
        match remedy.edit {
            Edit::Repair(expr) => {
                let mut note = editor.note().clone();
                let formula = note.formula(step.at).ok_or("The formula is gone")?.with_expr(expr);
                note.replace_icon(step.at, formula);
                editor.set_note(note);
                editor.select(select(step.part.start().into()));
            }
            Edit::Declare(sentence) => {
                editor.select(select(step.part.start().into()));
                editor.write_before_sentence(sentence);
            }
        }
        Ok(())
    });
    command.menu("Formula").when(|editor| formula_at(editor.note(), &editor.selection()).is_some())
}
