//! The commands that insert formulas, change how they show, and start rewrites.

use radicand_model::Registry;

use super::{in_formula, in_prose, plain};
use crate::editor::formula::Direction;
use crate::editor::history::EditKind::Moving;
use crate::editor::input::split_command;
use crate::editor::{Command, Done, Editor};
use crate::note::BlockKind;

pub(super) fn register(registry: &mut Registry) {
    let inline = plain("Formula", |editor| editor.open_formula(false));
    registry.add("formula", inline.menu("Insert#formula").keys("<C-m>").when(in_prose));
    let display = plain("Display Formula", |editor| editor.open_formula(true));
    registry.add("display-formula", display.menu("Insert#formula").keys("<C-S-m>").when(in_prose));
    let word = Command::new("Symbol or Template…", insert).prompt("Name of a LaTeX command");
    registry.add("insert", word.menu("Insert#formula"));
    for (name, title) in
        [("frac", "Fraction"), ("sqrt", "Square Root"), ("pmatrix", "Matrix"), ("cases", "Cases")]
    {
        let template = plain(title, move |editor| insert(editor, name));
        registry.add(&format!("insert-{name}"), template.menu("Insert#template"));
    }

    let source = plain("LaTeX Source", Editor::toggle_source)
        .keys("<C-/> <F2>")
        .switch(Editor::shows_source);
    let has_formula =
        |editor: &Editor| editor.formula_place().or(editor.formula_beside()).is_some();
    registry.add("source", source.menu("Formula#form").when(has_formula).counting_as(Moving));
    let toggle = plain("Inline or Display", toggle_display).keys("<C-S-m>");
    registry.add("toggle-display", toggle.menu("Formula#form").when(in_formula));
    let fold =
        plain("Fold Selection", fold).when(|editor| in_formula(editor) && editor.has_selection());
    registry.add("fold", fold.menu("Formula#fold").counting_as(Moving));
    let unfold = plain("Unfold All", |editor| {
        let place = editor.formula_place().ok_or("The caret is not in a formula")?;
        editor.view.page.unfold_all(place.at, place.index);
        Ok(())
    });
    let has_folds = |editor: &Editor| {
        editor.formula_place().is_some_and(|place| editor.page().has_folds(place.at, place.index))
    };
    registry.add("unfold", unfold.menu("Formula#fold").when(has_folds).counting_as(Moving));

    let list = plain("List Rewrites", Editor::list_rewrites).keys("<C-.>");
    registry.add(
        "rewrites",
        list.menu("Rewrite#list").when(Editor::has_expression).counting_as(Moving),
    );
    let next_line = Command::new("Rewrite as Next Line…", |editor, line| {
        let (name, argument) = split_command(line);
        if name.is_empty() {
            editor.list_next_lines()
        } else {
            editor.start_rewrite(name, argument, true)
        }
    });
    let next_line = next_line.when(Editor::has_expression);
    registry.add("next-line", next_line.menu("Rewrite#list").counting_as(Moving));
}

/// Inserts a word, in a new formula if the caret is in prose.
fn insert(editor: &mut Editor, name: &str) -> Done {
    let name = name.trim_start_matches('\\');
    if editor.state.source.is_some() {
        let word =
            editor.words().into_iter().find(|word| word.name == name && !word.source.is_empty());
        let source = word.map_or(format!("\\{name}"), |word| word.source.into());
        return editor.replace_selection(&format!("{source} ").as_str().into());
    }
    if in_prose(editor) {
        editor.open_formula(false)?;
    }
    editor.edit_formula(|_| ())?;
    editor.type_in_formula(|draft, lexicon| draft.insert_word(name, lexicon))
}

fn toggle_display(editor: &mut Editor) -> Done {
    let at = editor.head();
    let formula =
        editor.state.note.formula(at).filter(|_| *editor.block().kind() == BlockKind::Paragraph);
    let formula = formula.ok_or("Only a formula in a paragraph can stand on a line of its own")?;
    let toggled = formula.with_display(!formula.is_display());
    editor.state.note.replace_icon(at, toggled);
    Ok(())
}

fn fold(editor: &mut Editor) -> Done {
    let span = editor.edit_formula(|draft| {
        let span = draft.span().clone();
        draft.step(Direction::Forward);
        span
    })?;
    let place = editor.formula_place().ok_or("The caret is not in a formula")?;
    editor.view.page.fold(place.at, place.index, span);
    Ok(())
}

impl Editor {
    /// Shift+Enter: a new line of the same paragraph, or of the same display formula.
    pub(in crate::editor) fn line_break(&mut self) -> Done {
        if self.draft().is_some_and(|draft| draft.is_in_table() || self.scope().display) {
            return self.edit_formula(|draft| draft.new_line());
        }
        self.leave_formula(Direction::Forward);
        self.break_line()
    }
}
