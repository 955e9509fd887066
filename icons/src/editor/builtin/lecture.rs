//! The commands for boxes, theorems, equation numbers and references.

use radicand_model::Registry;

use super::{in_prose, plain};
use crate::editor::history::EditKind;
use crate::editor::{Command, Editor};
use crate::note::{Division, Fold};

pub(super) fn register(registry: &mut Registry) {
    let in_block = |editor: &Editor| !editor.shows_source() && !editor.note().is_source();
    for name in ["theorem", "lemma", "definition", "example", "proof", "note", "warning"] {
        let command = plain(Division::named(name).noun(), move |editor| editor.add_division(name));
        registry.add(&format!("{name}-box"), command.menu("Insert/Box#block").when(in_block));
    }
    let other = Command::new("Another Box…", Editor::add_division).prompt("Name");
    registry.add("box", other.menu("Insert/Box#block").when(in_block));

    let folding = |editor: &Editor| editor.title_around(|division| division.fold != Fold::Never);
    let fold = plain("Fold or Open Box", move |editor| {
        folding(editor).map_or(Ok(()), |title| editor.toggle_fold(title))
    });
    let fold =
        fold.menu("Format#list").keys("<C-S-d>").when(move |editor| folding(editor).is_some());
    registry.add("fold-box", fold.counting_as(EditKind::Moving));

    let number = plain("Number Equation", Editor::toggle_number).keys("<C-S-a>");
    let number =
        number.when(move |editor| in_block(editor) && editor.equation_at_caret().is_some());
    registry.add("number-equation", number.menu("Insert#reference"));
    let refer = plain("Reference…", Editor::offer_references).keys("<C-S-r>");
    let refer = refer.when(|editor| in_prose(editor) && !editor.is_in_verbatim());
    registry.add("reference", refer.menu("Insert#reference").counting_as(EditKind::Moving));

    let source = plain("Markdown Source", Editor::toggle_whole_source).keys("<C-u>");
    registry.add(
        "markdown-source",
        source.menu("View#source").switch(|editor| editor.note().is_source()),
    );
}
