//! The editor's own commands, menu by menu.

mod edit;
mod format;
mod formula;
mod lecture;
mod moves;

use radicand_model::Registry;

use super::{Command, Done, Editor};

/// Adds the editor's own commands. Call it once the converters are registered, so that each has
/// its entry under Copy As.
pub fn register(registry: &mut Registry) {
    moves::register(registry);
    edit::register(registry);
    format::register(registry);
    formula::register(registry);
    lecture::register(registry);
    super::names::register(registry);
    super::explanation::register(registry);
}

/// A command that takes no argument.
fn plain(
    title: impl Into<String>,
    run: impl Fn(&mut Editor) -> Done + Send + Sync + 'static,
) -> Command {
    Command::new(title, move |editor, _| run(editor))
}

fn in_formula(editor: &Editor) -> bool {
    editor.draft().is_some()
}

fn in_prose(editor: &Editor) -> bool {
    editor.formula_place().is_none()
}
