//! The commands that style prose and shape its blocks and tables.

use radicand_model::{Alignment, Registry};

use super::{in_prose, plain};
use crate::editor::formula::Direction::{Backward, Forward};
use crate::editor::formula::TableEdit;
use crate::editor::history::EditKind;
use crate::editor::prose::{is_same_container, is_same_kind};
use crate::editor::{Command, Editor};
use crate::note::{Block, BlockKind, ContainerKind, Marker, Style, Text};

type Flag = fn(&mut Style) -> &mut bool;

pub(super) fn register(registry: &mut Registry) {
    register_styles(registry);
    register_blocks(registry);
    register_tables(registry);
}

fn register_styles(registry: &mut Registry) {
    let styles: [(&str, &str, &str, Flag); 5] = [
        ("bold", "Bold", "<C-b>", |style| &mut style.bold),
        ("italic", "Italic", "<C-i>", |style| &mut style.italic),
        ("code", "Code", "<C-e>", |style| &mut style.code),
        ("strike", "Strikethrough", "<C-S-x>", |style| &mut style.strike),
        ("highlight", "Highlight", "", |style| &mut style.highlight),
    ];
    for (name, title, keys, flag) in styles {
        let toggle = plain(title, move |editor| editor.toggle_style(flag))
            .switch(move |editor| *flag(&mut editor.typing_style()));
        registry.add(name, toggle.menu("Format#style").keys(keys).when(in_prose));
    }
    let link = Command::new("Link…", |editor, target| editor.set_link(Some(target)));
    registry.add("link", link.menu("Format#link").keys("<C-k>").prompt("Address").when(in_prose));
    let in_link = |editor: &Editor| in_prose(editor) && editor.link_at(editor.head()).is_some();
    let unlink = plain("Remove Link", |editor| editor.set_link(None));
    registry.add("unlink", unlink.menu("Format#link").when(in_link));
    let follow = plain("Open Link", |editor| match editor.link_at(editor.head()) {
        Some((link, _)) => editor.follow_link(&link),
        None => Ok(()),
    });
    let follow = follow.menu("Format#link").keys("<A-Enter>").when(in_link);
    registry.add("open-link", follow.counting_as(EditKind::Moving));
}

fn register_blocks(registry: &mut Registry) {
    let in_block = |editor: &Editor| editor.state.source.is_none() && !editor.note().is_source();
    let kind = |title: &str, kind: BlockKind| {
        let shown = kind.clone();
        let set = plain(title, move |editor| editor.set_kind(kind.clone())).when(in_block);
        set.switch(move |editor| {
            !editor.shows_source() && is_same_kind(editor.block().kind(), &shown)
        })
    };
    for level in 1..=6 {
        let heading = kind(&format!("Heading {level}"), BlockKind::Heading(level));
        let heading = heading.menu("Format/Heading#block").keys(&format!("C-{level}"));
        registry.add(&format!("heading-{level}"), heading);
    }
    registry.add("paragraph", kind("Paragraph", BlockKind::Paragraph).menu("Format#block"));
    let code = kind("Code Block", BlockKind::Code("".into()));
    registry.add("code-block", code.menu("Format#block").keys("<C-S-c>"));

    let item = |marker, task| ContainerKind::Item { marker, task };
    let containers = [
        ("quote", "Quote", "<C-S-q>", ContainerKind::Quote),
        ("bullet-list", "Bulleted List", "<C-l>", item(Marker::Bullet('-'), None)),
        ("numbered-list", "Numbered List", "<C-S-l>", item(Marker::Number(1, '.'), None)),
        ("task-list", "Task List", "", item(Marker::Bullet('-'), Some(false))),
    ];
    for (name, title, keys, kind) in containers {
        let shown = kind.clone();
        let toggle = plain(title, move |editor| editor.toggle_container(kind.clone())).switch(
            move |editor| {
                editor
                    .block()
                    .containers()
                    .last()
                    .is_some_and(|last| is_same_container(&last.kind, &shown))
            },
        );
        registry.add(name, toggle.menu("Format#list").keys(keys).when(in_block));
    }
    let tick = plain("Tick Task", |editor| editor.toggle_task(editor.head().block));
    registry.add("tick-task", tick.menu("Format#list").when(Editor::is_in_list));
    let indent = plain("Indent", Editor::indent).keys("<C-]>");
    registry.add("indent", indent.menu("Format#list").when(Editor::is_in_list));
    let outdent = plain("Outdent", Editor::outdent).keys("<C-[>");
    registry.add(
        "outdent",
        outdent.menu("Format#list").when(|editor| !editor.block().containers().is_empty()),
    );

    let rule = plain("Horizontal Line", |editor| {
        let blocks =
            [BlockKind::Rule, BlockKind::Paragraph].map(|kind| Block::new(kind, Text::default()));
        editor.insert_blocks(blocks.into(), 1);
        Ok(())
    });
    registry.add("table", plain("Table", Editor::insert_table).menu("Insert#block").when(in_block));
    registry.add("rule", rule.menu("Insert#block").when(in_block));
}

/// One set of commands serves both a formula's tables and those of prose.
fn register_tables(registry: &mut Registry) {
    let in_matrix = |editor: &Editor| editor.draft().is_some_and(|draft| draft.is_in_table());
    let edits = [
        ("add-row", "Add Row Below", "<A-S-Down>", TableEdit::AddRow(Forward)),
        ("add-row-above", "Add Row Above", "<A-S-Up>", TableEdit::AddRow(Backward)),
        ("add-column", "Add Column to the Right", "<A-S-Right>", TableEdit::AddColumn(Forward)),
        ("add-column-left", "Add Column to the Left", "<A-S-Left>", TableEdit::AddColumn(Backward)),
        ("remove-row", "Remove Row", "<A-BS>", TableEdit::RemoveRow),
        ("remove-column", "Remove Column", "<A-S-BS>", TableEdit::RemoveColumn),
    ];
    for (name, title, keys, edit) in edits {
        let command = plain(title, move |editor| match in_matrix(editor) {
            true => Ok(editor.edit_formula(|draft| draft.edit_table(edit))??),
            false => editor.edit_prose_table(edit),
        });
        let command = command.when(move |editor| in_matrix(editor) || editor.is_in_prose_table());
        registry.add(name, command.menu("Format/Table or Matrix#table").keys(keys));
    }
    let alignments = [
        ("align-left", "Align Column Left", Alignment::Left),
        ("align-center", "Centre Column", Alignment::Center),
        ("align-right", "Align Column Right", Alignment::Right),
    ];
    for (name, title, alignment) in alignments {
        let align = plain(title, move |editor| editor.align_column(alignment));
        registry
            .add(name, align.menu("Format/Table or Matrix#table").when(Editor::is_in_prose_table));
    }
}
