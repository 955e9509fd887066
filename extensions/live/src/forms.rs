//! The commands that say how a live result is shown: its unit, its figures and its working.

use radicand_icons::editor::{Command, Editor, Selection};
use radicand_icons::note::{Block, BlockKind, Formula, Icon, Position, Text};
use radicand_model::{Expr, Meaning, Registry, group};

use crate::commands::{NO_FORMULA, formula_at_caret, holds_at_caret};
use crate::environment::MAX_FIGURES;
use crate::ledger::Ledger;
use crate::results::{Question, is_live, made_live, with_sign};
use crate::{FIGURES, UNIT, WORK, names};

type Done = Result<(), String>;

pub(crate) fn register(registry: &mut Registry) {
    let shows_work = |editor: &Editor| holds_at_caret(editor, |it| it.attribute(WORK).is_some());
    let in_formula = |editor: &Editor| formula_at_caret(editor).is_some();
    let work = Command::new("Show the Work", toggle_work).keys("<A-=>").switch(shows_work);
    registry.add("show-work", work.menu("Formula").when(in_formula));
    let figures =
        Command::new("Significant Figures…", set_figures).prompt("Significant figures, or auto");
    registry
        .add("figures", figures.menu("Formula").when(|editor| holds_at_caret(editor, is_asking)));
    let for_note = Command::new("Significant Figures in This Note…", set_note_figures);
    registry.add("note-figures", for_note.prompt("Significant figures").menu("Formula"));
}

fn is_asking(formula: &Formula) -> bool {
    is_live(formula) || Question::of(formula).is_some_and(|question| question.result.is_hole())
}

/// Answers the formula at the caret afresh, after `change`.
fn reask(editor: &mut Editor, change: impl FnOnce(&Formula) -> Result<Formula, String>) -> Done {
    editor.settle();
    let (at, mut note) = (formula_at_caret(editor).ok_or(NO_FORMULA)?, editor.note().clone());
    let formula = change(note.formula(at).ok_or(NO_FORMULA)?)?;
    note.replace_icon(at, made_live(&formula, &note, at, &note.scope_at(at, editor.registry()))?);
    editor.set_note(note);
    Ok(())
}

/// Has the live result at the caret given in `unit` from now on, or for none in the unit that suits
/// it. Tells whether there is such a result, or a formula that ends with `=`.
pub fn ask_in_unit(editor: &mut Editor, unit: Option<&str>) -> Result<bool, String> {
    if !holds_at_caret(editor, is_asking) {
        return Ok(false);
    }
    reask(editor, |formula| Ok(formula.with_attribute(UNIT, unit))).map(|()| true)
}

fn count(argument: &str) -> Result<u32, String> {
    let count = argument.trim().parse().ok().filter(|count| (1..=MAX_FIGURES).contains(count));
    count.ok_or(format!("Give a number of figures from 1 to {MAX_FIGURES}"))
}

fn set_figures(editor: &mut Editor, argument: &str) -> Done {
    let figures =
        (argument != "auto").then(|| count(argument)).transpose()?.map(|it| it.to_string());
    reask(editor, |formula| Ok(formula.with_attribute(FIGURES, figures.as_deref())))
}

fn toggle_work(editor: &mut Editor, _: &str) -> Done {
    reask(editor, |formula| {
        let formula = with_sign(formula)?;
        let question = Question::of(&formula).ok_or("there is no expression to compute")?;
        if !question.asking.shows_work {
            let earlier = Some(question.earlier_signs)
                .filter(|&count| count > 0)
                .map(|count| count.to_string());
            return Ok(formula.with_attribute(WORK, Some(&earlier.unwrap_or_default())));
        }
        let short = formula.expr().splice(&question.place, &[]).ok_or("it is too long")?;
        Ok(formula.with_expr(short).with_attribute(WORK, None))
    })
}

/// Changes the note's first definition of `figures`, or adds one under its title.
fn set_note_figures(editor: &mut Editor, argument: &str) -> Done {
    let value = Expr::from(Meaning::Number(count(argument)?.to_string()));
    let mut note = editor.note().clone();
    let ledger = Ledger::of(&note, editor.registry());
    let defined = ledger.indices_of(&names::FIGURES).first().and_then(|&index| {
        let at = ledger.places[index];
        let (_, definition) = ledger.made_at(at).find(|it| it.0 == index)?;
        let formula = note.formula(at)?;
        Some((
            at,
            formula
                .with_expr(formula.expr().splice(&definition.span, std::slice::from_ref(&value))?),
        ))
    });
    if let Some((at, formula)) = defined {
        note.replace_icon(at, formula);
        editor.set_note(note);
        return Ok(());
    }
    let is_title =
        |block: &&Block| matches!(block.kind(), BlockKind::FrontMatter | BlockKind::Heading(_));
    let place = note.blocks().take_while(is_title).count().min(2);
    let definition =
        Formula::new(group(&[names::FIGURES.clone(), Expr::symbol('≔'), value]), false);
    note.splice_blocks(place..place, [Block::paragraph(Text::from(Icon::from(definition)))]);
    let moved = |at: Position| Position { block: at.block + usize::from(at.block >= place), ..at };
    let selection = match editor.selection() {
        Selection::Prose { anchor, head } => {
            Selection::Prose { anchor: moved(anchor), head: moved(head) }
        }
        Selection::Formula { at, index, span } => Selection::Formula { at: moved(at), index, span },
    };
    editor.set_note(note);
    editor.select(selection);
    Ok(())
}
