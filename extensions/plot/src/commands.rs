//! The commands that make and change plots.

use std::sync::Arc;

use radicand_algebra::Algebra;
use radicand_icons::editor::{Command, Editor, Request, Selection, Suggester, Suggestion};
use radicand_icons::note::{Block, BlockKind, Container, Embed, ICON, Icon, Position, Text};
use radicand_model::{Caret, Expr, Kind, Meaning, Registry, group};

use crate::curve::{self, Curve};
use crate::names::Names;
use crate::plot::embed_at;
use crate::view::{Frame, Place};
use crate::{NAME, Plot, fence};

const MENU: &str = "Plot";
const ZOOM_STEP: f64 = 1.5;

type Done = Result<(), String>;

pub(crate) fn register(registry: &mut Registry) {
    let has_expression = |editor: &Editor| {
        let at = editor.selection().position();
        let is_beside = [Some(at), before_icon(at)]
            .into_iter()
            .flatten()
            .any(|at| editor.note().formula(at).is_some());
        let is_in_table = !editor.note().table_around(at.block).is_empty();
        selected_plot(editor).is_none()
            && (is_beside || is_in_table || !editor.selection().is_empty())
    };
    registry.add(
        "plot",
        Command::new("Plot This", plot_this).menu(MENU).keys("<A-g>").when(has_expression),
    );
    registry.add(NAME, Suggester(suggestions));
    let new = |editor: &mut Editor, _: &str| insert(editor, vec![Expr::hole()]);
    registry.add("new-plot", Command::new("New Plot", new).menu(MENU));
    let mut add = |name, command: Command| {
        registry.add(name, command.menu(MENU).when(|editor| selected_plot(editor).is_some()));
    };
    add("add-curve", Command::new("Add Curve", add_curve));
    add("add-derivative", Command::new("Add Derivative", add_derivative));
    add("remove-curve", Command::new("Remove Curve", remove_curve));
    add("plot-zoom-in", Command::new("Zoom Plot In", |editor, _| zoom(editor, ZOOM_STEP)));
    add(
        "plot-zoom-out",
        Command::new("Zoom Plot Out", |editor, _| zoom(editor, ZOOM_STEP.recip())),
    );
    add(
        "plot-view",
        Command::new("Set View", set_view).prompt("Ranges of x and y, such as -5..5, -2..2"),
    );
    add(
        "plot-reset-view",
        Command::new("Reset View", |editor, _| {
            change(editor, |embed| Ok(fence::with_view(embed, None)))
        }),
    );
    add("save-plot", Command::host("Save Plot As…"));
    registry.add(
        "next-curve",
        Command::new("Start Next Curve", add_curve).keys("<Enter>").when(ends_curve),
    );
}

/// Offers a plot of the statements that do not look like curves.
fn suggestions(request: &Request) -> Vec<Suggestion> {
    let (algebra, expr) = (Algebra::in_scope(&request.scope), request.expr.bare());
    let title = (algebra.initial_value_problem(&expr).map(|_| "Plot the Solution"))
        .or_else(|| algebra.density(&expr, &Expr::symbol('x')).map(|_| "Plot the Density"));
    Vec::from_iter(title.map(|title| Suggestion::command(title, "plot")))
}

/// Whether Enter starts another curve. In a table it adds a row.
fn ends_curve(editor: &Editor) -> bool {
    let Selection::Formula { at, index, span } = editor.selection() else { return false };
    let formula = embed_at(editor.note(), at).and_then(|embed| embed.formulas.get(index));
    let has_table = |formula: &Expr| formula.any(|part| matches!(part.kind(), Kind::Table(_)));
    formula
        .is_some_and(|formula| !formula.is_hole() && (span.slot.is_empty() || !has_table(formula)))
}

fn before_icon(at: Position) -> Option<Position> {
    Some(at.with_offset(at.offset.checked_sub(ICON.len_utf8())?))
}

/// The position of the plot that the caret is in or beside.
pub fn selected_plot(editor: &Editor) -> Option<Position> {
    let at = editor.selection().position();
    let is_in_prose = matches!(editor.selection(), Selection::Prose { .. });
    let places = [Some(at), before_icon(at).filter(|_| is_in_prose)];
    places.into_iter().flatten().find(|&at| embed_at(editor.note(), at).is_some())
}

/// The selected plot, and which of its curves has the caret, or else its last.
fn selected(editor: &Editor) -> Result<(Position, Plot, usize), String> {
    let found = selected_plot(editor)
        .and_then(|at| Some((at, Plot::in_note(editor.note(), at, editor.registry())?)));
    let (at, plot) = found.ok_or("Put the caret in a plot first")?;
    let index = match editor.selection() {
        Selection::Formula { index, .. } => index,
        _ => plot.curves.len().saturating_sub(1),
    };
    Ok((at, plot, index))
}

fn change(editor: &mut Editor, change: impl FnOnce(&Embed) -> Result<Embed, String>) -> Done {
    editor.settle();
    let (at, plot, _) = selected(editor)?;
    let mut note = editor.note().clone();
    note.replace_icon(at, Icon::Embed(Arc::new(change(&plot.embed)?)));
    editor.set_note(note);
    Ok(())
}

/// Puts the caret at the end of one of a plot's formulas.
fn enter(editor: &mut Editor, at: Position, index: usize) {
    let width = embed_at(editor.note(), at)
        .and_then(|embed| embed.formulas.get(index))
        .map_or(0, Expr::width);
    editor.select(Selection::Formula {
        at,
        index,
        span: Caret { slot: Vec::new(), index: width }.into(),
    });
}

fn plot_this(editor: &mut Editor, _: &str) -> Done {
    editor.settle();
    if let Some(columns) = columns_at_caret(editor) {
        return insert(editor, vec![columns]);
    }
    let expr = editor.request()?.expr.bare();
    let is_condition = |item: &Expr| match item.meaning() {
        Meaning::Relation(_, links) => {
            links.iter().all(|(relation, _)| !matches!(relation, '=' | '≔'))
        }
        _ => false,
    };
    let is_one_problem =
        Names::none(editor.registry()).algebra().initial_value_problem(&expr).is_some();
    let formulas = match expr.meaning() {
        _ if is_one_problem => vec![expr],
        Meaning::List(items) if !items.iter().skip(1).any(is_condition) => items,
        _ => vec![expr],
    };
    // A definition is plotted by its name, so that the plot follows it.
    let by_name = |formula: Expr| curve::definition(&formula).map_or(formula, |(name, _)| name);
    insert(editor, formulas.into_iter().map(by_name).collect())
}

/// In a table of data, the pair of its first column and the one with the caret, or else its second.
fn columns_at_caret(editor: &Editor) -> Option<Expr> {
    let at = editor.selection().position();
    let columns = radicand_live::column_names(editor.note(), at.block, editor.registry());
    let ((_, across), others) = columns.split_first()?;
    let (_, up) = others.iter().find(|(cell, _)| *cell == at.cell).or(others.first())?;
    Some(Meaning::Enclosed('(', vec![across.clone(), up.clone()], ')').into())
}

/// Adds a plot after the caret's block, or in its place if that is empty.
fn insert(editor: &mut Editor, formulas: Vec<Expr>) -> Done {
    let mut note = editor.note().clone();
    let index = editor.selection().position().block;
    let (block, last) = (note.block(index).clone(), formulas.len().saturating_sub(1));
    let text = Text::from(Icon::Embed(Arc::new(Embed::new(NAME, formulas))));
    let place = if *block.kind() == BlockKind::Paragraph && block.text().is_empty() {
        note.set_block(index, block.with_cell(0, text));
        index
    } else {
        let place = note.table_around(index).end.max(index + 1);
        let containers =
            block.containers().iter().map(|outer| Container { opens: false, ..outer.clone() });
        note.splice_blocks(
            place..place,
            [Block::paragraph(text).with_containers(containers.collect())],
        );
        place
    };
    editor.set_note(note);
    enter(editor, Position::new(place, 0, 0), last);
    Ok(())
}

fn add(editor: &mut Editor, formula: Expr) -> Done {
    let (at, plot, index) = selected(editor)?;
    let place = (index + 1).min(plot.curves.len());
    change(editor, |embed| {
        let mut embed = embed.clone();
        embed.formulas.insert(place, formula);
        Ok(embed)
    })?;
    enter(editor, at, place);
    Ok(())
}

/// The argument, if there is one, is the new curve's LaTeX.
fn add_curve(editor: &mut Editor, latex: &str) -> Done {
    let formula = editor.scope().read("latex", latex).map_err(|error| error.to_string())?.expr;
    add(editor, formula)
}

fn add_derivative(editor: &mut Editor, _: &str) -> Done {
    editor.settle();
    let (_, plot, index) = selected(editor)?;
    let Some(Ok(Curve::Explicit { variable, .. })) = plot.curves.get(index) else {
        return Err("Only a curve of the form y = f(x) has a derivative to plot".into());
    };
    let (main, conditions) = curve::parts(&plot.embed.formulas[index]);
    let body = match main.meaning() {
        Meaning::Relation(first, mut links) => links.pop().map_or(first, |(_, last)| last),
        _ => main,
    };
    let derivative =
        Meaning::Derivative { body, variable: variable.clone(), order: None, partial: false };
    let conditions = conditions.into_iter().flat_map(|condition| [Expr::symbol(','), condition]);
    add(editor, group(&[derivative.into()].into_iter().chain(conditions).collect::<Vec<_>>()))
}

fn remove_curve(editor: &mut Editor, _: &str) -> Done {
    let (at, plot, index) = selected(editor)?;
    if plot.curves.len() < 2 {
        return Err("A plot keeps at least one curve; delete the plot itself".into());
    }
    enter(editor, at, 0);
    change(editor, |embed| {
        let mut embed = embed.clone();
        embed.formulas.remove(index);
        Ok(embed)
    })?;
    enter(editor, at, index.saturating_sub(1));
    Ok(())
}

fn zoom(editor: &mut Editor, factor: f64) -> Done {
    let frame = Frame { view: selected(editor)?.1.view, width: 2.0, height: 2.0 };
    change(editor, |embed| {
        Ok(fence::with_view(embed, Some(frame.zoomed(factor, Place { x: 1.0, y: 1.0 }))))
    })
}

fn set_view(editor: &mut Editor, view: &str) -> Done {
    let view = fence::parse_view(view).map_err(|error| error.to_string())?;
    change(editor, |embed| Ok(fence::with_view(embed, Some(view))))
}
