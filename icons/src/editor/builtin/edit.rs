//! The Edit menu.

use radicand_model::Registry;

use super::plain;
use crate::Converter;
use crate::editor::formula::Direction::{Backward, Forward};
use crate::editor::history::EditKind::{Moving, Travel};
use crate::editor::{Command, Editor, Effect};

pub(super) fn register(registry: &mut Registry) {
    let can_copy = |editor: &Editor| editor.has_selection() || editor.draft().is_some();
    let is_searching = |editor: &Editor| editor.search.is_some();
    let asking = |effect: fn() -> Effect| {
        move |editor: &mut Editor| {
            editor.effects.push(effect());
            Ok(())
        }
    };
    let mut add =
        |name: &str, group: &str, command: Command| registry.add(name, command.menu(group));

    let undo = plain("Undo", Editor::undo).when(|editor| editor.history.can_undo());
    add("undo", "Edit#history", undo.keys("<C-z>").counting_as(Travel));
    let redo = plain("Redo", Editor::redo).when(|editor| editor.history.can_redo());
    add("redo", "Edit#history", redo.keys("<C-S-z> <C-y>").counting_as(Travel));

    add(
        "cut",
        "Edit#clipboard",
        plain("Cut", Editor::cut).keys("<C-x> <S-Del>").when(Editor::has_selection),
    );
    let copy = plain("Copy", Editor::copy).keys("<C-c> <C-Insert>");
    add("copy", "Edit#clipboard", copy.when(can_copy).counting_as(Moving));
    add(
        "paste",
        "Edit#clipboard",
        plain("Paste", asking(|| Effect::Paste)).keys("<C-v> <S-Insert>"),
    );
    let paste_plain = plain("Paste as Plain Text", asking(|| Effect::PastePlain));
    add("paste-plain", "Edit#clipboard", paste_plain.keys("<C-S-v>"));
    let copy_as = Command::new("Copy As…", Editor::copy_as).prompt("Syntax");
    add("copy-as", "", copy_as.when(Editor::has_expression).counting_as(Moving));

    let converters = registry.all::<Box<dyn Converter>>();
    let syntaxes: Vec<_> =
        converters.map(|(name, syntax)| (name.to_owned(), syntax.title().to_owned())).collect();
    let mut add =
        |name: &str, group: &str, command: Command| registry.add(name, command.menu(group));
    for (syntax, title) in syntaxes {
        let name = format!("copy-as-{syntax}");
        let copy = plain(format!("Copy as {title}"), move |editor| editor.copy_as(&syntax));
        add(&name, "Edit/Copy As#clipboard", copy.when(Editor::has_expression).counting_as(Moving));
    }
    let picture = plain("Copy as Picture", Editor::copy_picture).when(can_copy);
    add("copy-picture", "Edit/Copy As#clipboard", picture.counting_as(Moving));

    let selecting = [
        ("select-all", plain("Select All", Editor::select_all).keys("<C-a>")),
        ("grow-selection", plain("Grow Selection", Editor::grow).keys("<A-Up>")),
        ("shrink-selection", plain("Shrink Selection", Editor::shrink).keys("<A-Down>")),
    ];
    for (name, command) in selecting {
        add(name, "Edit#select", command.counting_as(Moving));
    }

    let find = Command::new("Find Subexpression…", Editor::find).prompt("LaTeX or text to find");
    add("find", "", find.keys("<C-f>").counting_as(Moving));
    let next = plain("Find Next", |editor| editor.find_again(Forward)).keys("<F3> <C-g>");
    add("find-next", "Edit#find", next.when(is_searching).counting_as(Moving));
    let previous =
        plain("Find Previous", |editor| editor.find_again(Backward)).keys("<S-F3> <C-S-g>");
    add("find-previous", "Edit#find", previous.when(is_searching).counting_as(Moving));
    // With no argument these delete what was found, so they do not prompt and are in no menu.
    add("replace", "", Command::new("Replace Match", Editor::replace).when(is_searching));
    add(
        "replace-all",
        "",
        Command::new("Replace All Matches", Editor::replace_all).when(is_searching),
    );
}
