//! The commands of the keys that move, select, delete and break lines.

use radicand_model::Registry;

use super::plain;
use crate::editor::Editor;
use crate::editor::formula::Direction::{Backward, Forward};
use crate::editor::history::EditKind;
use crate::editor::movement::Motion;

pub(super) fn register(registry: &mut Registry) {
    let motions = [
        ("left", "Left", "Left", Motion::Character, Backward),
        ("right", "Right", "Right", Motion::Character, Forward),
        ("up", "Up", "Up", Motion::Line, Backward),
        ("down", "Down", "Down", Motion::Line, Forward),
        ("word-left", "a Word Left", "C-Left", Motion::Word, Backward),
        ("word-right", "a Word Right", "C-Right", Motion::Word, Forward),
        ("line-start", "to Start of Line", "Home", Motion::LineEdge, Backward),
        ("line-end", "to End of Line", "End", Motion::LineEdge, Forward),
        ("page-up", "a Page Up", "PageUp", Motion::Page, Backward),
        ("page-down", "a Page Down", "PageDown", Motion::Page, Forward),
        ("note-start", "to Start of Note", "C-Home", Motion::Note, Backward),
        ("note-end", "to End of Note", "C-End", Motion::Note, Forward),
    ];
    for (name, title, key, motion, direction) in motions {
        let go = plain(format!("Move {title}"), move |editor| editor.go(motion, direction));
        registry.add(name, go.keys(key).counting_as(EditKind::Moving));
        let extend =
            plain(format!("Select {title}"), move |editor| editor.extend(motion, direction));
        let extend = extend.keys(&format!("S-{key}")).counting_as(EditKind::Moving);
        registry.add(&format!("select-{name}"), extend);
    }

    let deletions =
        [("backward", "Backward", "BS", Backward), ("forward", "Forward", "Del", Forward)];
    for (name, title, key, direction) in deletions {
        let one = plain(format!("Delete {title}"), move |editor| editor.delete(direction));
        let keys = if direction == Backward { "<BS> <S-BS>" } else { key };
        registry.add(&format!("delete-{name}"), one.keys(keys).counting_as(EditKind::Deleting));
        let word = plain(format!("Delete a Word {title}"), move |editor| match editor.draft() {
            Some(_) => editor.delete(direction),
            None => editor.delete_word(direction),
        });
        registry.add(&format!("delete-word-{name}"), word.keys(&format!("C-{key}")));
    }

    registry.add("new-line", plain("New Paragraph or Row", Editor::enter).keys("<Enter>"));
    registry.add("line-break", plain("Line Break", Editor::line_break).keys("<S-Enter>"));
    let next = plain("Next Slot or Cell, or Indent", |editor| editor.tab(Forward));
    registry.add("next-slot", next.keys("<Tab>"));
    let previous = plain("Previous Slot or Cell, or Outdent", |editor| editor.tab(Backward));
    registry.add("previous-slot", previous.keys("<S-Tab>"));
    let escape = plain("Stop, Close or Leave the Formula", Editor::escape);
    registry.add("escape", escape.keys("<Esc>").counting_as(EditKind::Moving));
}
