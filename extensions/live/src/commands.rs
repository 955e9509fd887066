use radicand_icons::editor::{Command, Editor, Selection};
use radicand_icons::note::{Formula, Note, Position};
use radicand_model::Registry;
use radicand_proof::CHECKED;

use crate::results::{frozen, is_live, made_live};

pub(crate) fn register(registry: &mut Registry) {
    let make_live = change_formula(
        "Make Result Live",
        |formula| !is_live(formula),
        |note, at, registry| {
            made_live(note.formula(at).ok_or(NO_FORMULA)?, note, at, &note.scope_at(at, registry))
        },
    );
    registry.add("make-live", make_live);
    registry.add("freeze", change_attribute("Freeze Result", is_live, frozen));
    let toggle = |formula: &Formula| {
        formula.with_attribute(CHECKED, formula.attribute(CHECKED).xor(Some("")))
    };
    let is_checked =
        |editor: &Editor| holds_at_caret(editor, |formula| formula.attribute(CHECKED).is_some());
    let check_steps = change_attribute("Check Steps", |_| true, toggle);
    registry.add("check-steps", check_steps.keys("<C-S-k>").switch(is_checked));
}

fn change_attribute(
    title: &str,
    applies: fn(&Formula) -> bool,
    change: fn(&Formula) -> Formula,
) -> Command {
    change_formula(title, applies, move |note, at, _| {
        note.formula(at).map(change).ok_or(NO_FORMULA.into())
    })
}

pub(crate) const NO_FORMULA: &str = "put the caret in a formula first";

fn change_formula(
    title: &str,
    applies: fn(&Formula) -> bool,
    change: impl Fn(&Note, Position, &Registry) -> Result<Formula, String> + Send + Sync + 'static,
) -> Command {
    let command = Command::new(title, move |editor, _| {
        let at = formula_at_caret(editor).ok_or(NO_FORMULA)?;
        let mut note = editor.note().clone();
        note.replace_icon(at, change(&note, at, editor.registry())?);
        editor.set_note(note);
        Ok(())
    });
    command.menu("Formula").when(move |editor| holds_at_caret(editor, applies))
}

pub(crate) fn holds_at_caret(editor: &Editor, test: fn(&Formula) -> bool) -> bool {
    formula_at_caret(editor).and_then(|at| editor.note().formula(at)).is_some_and(test)
}

/// The formula that the caret is in or next to.
pub(crate) fn formula_at_caret(editor: &Editor) -> Option<Position> {
    let note = editor.note();
    let candidates = match editor.selection() {
        Selection::Formula { at, .. } => [at, at],
        Selection::Prose { head, .. } => {
            [note.clamp(head.with_offset(head.offset.saturating_sub(1))), head]
        }
    };
    candidates.into_iter().find(|&at| note.formula(at).is_some())
}
