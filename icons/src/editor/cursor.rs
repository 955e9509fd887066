//! Where the caret is, and its passage into and out of formulas.

use std::ops::Range;
use std::sync::Arc;

use radicand_model::{Expr, Span};

use super::formula::{Direction, Draft};
use super::history::EditKind;
use super::prices::Keys;
use super::{Done, Editor, Lexicon, Selection};
use crate::note::{ICON, Icon, Note, Position, Style, Text};

/// A formula in a note: an icon, or one of an embed's formulas.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Place {
    pub(super) at: Position,
    pub(super) index: usize,
}

impl Place {
    pub(super) fn expr(self, note: &Note) -> Option<&Expr> {
        formulas_of(note.icon(self.at)?).get(self.index)
    }

    pub(super) fn set(self, note: &mut Note, expr: &Expr) {
        if self.expr(note).is_none_or(|old| old == expr) {
            return;
        }
        let icon = match note.icon(self.at) {
            Some(Icon::Formula(formula)) => formula.with_expr(expr.clone()).into(),
            Some(Icon::Embed(embed)) => {
                let mut embed = embed.clone();
                Arc::make_mut(&mut embed).formulas[self.index] = expr.clone();
                Icon::Embed(embed)
            }
            _ => return,
        };
        note.replace_icon(self.at, icon);
    }

    pub(super) fn selecting(self, span: Span) -> Selection {
        Selection::Formula { at: self.at, index: self.index, span }
    }
}

/// The expressions that can be edited in an icon.
pub(super) fn formulas_of(icon: &Icon) -> &[Expr] {
    match icon {
        Icon::Formula(formula) => std::slice::from_ref(formula.expr()),
        Icon::Embed(embed) => &embed.formulas,
        _ => &[],
    }
}

/// The position of the icon that ends at `at`, if one does.
pub(super) fn icon_before(note: &Note, at: Position) -> Option<Position> {
    let before = at.with_offset(at.offset.checked_sub(ICON.len_utf8())?);
    note.icon(before).map(|_| before)
}

#[derive(Clone, Debug)]
pub(super) enum Cursor {
    Prose(InProse),
    Formula(InFormula),
}

#[derive(Clone, Debug, Default)]
pub(super) struct InProse {
    pub(super) anchor: Position,
    pub(super) head: Position,
    /// The style of what is typed next, where it is not that of the text at the caret.
    pub(super) style: Option<Style>,
    /// Whether the first `$` of a closing `$$` was the last key.
    pub(super) awaits_dollar: bool,
    /// The keys of the formula that the last key closed, which a digit would show to be a price.
    pub(super) closed: Option<Keys>,
    /// The selections that this one grew from.
    pub(super) smaller: Vec<(Position, Position)>,
}

#[derive(Clone, Debug)]
pub(super) struct InFormula {
    pub(super) place: Place,
    pub(super) draft: Draft,
    /// Whether Enter came straight after `$$`, so that line ends are only the source's layout.
    pub(super) is_fenced: bool,
    /// All that has happened in it, if that is only typing.
    pub(super) keys: Option<Keys>,
}

impl Cursor {
    pub(super) fn caret(at: Position) -> Cursor {
        Cursor::between(at, at)
    }

    pub(super) fn between(anchor: Position, head: Position) -> Cursor {
        Cursor::Prose(InProse { anchor, head, ..InProse::default() })
    }

    pub(super) fn inside(place: Place, draft: Draft) -> Cursor {
        Cursor::Formula(InFormula { place, draft, is_fenced: false, keys: None })
    }

    pub(super) fn selection(&self) -> Selection {
        match self {
            Cursor::Prose(InProse { anchor, head, .. }) => {
                Selection::Prose { anchor: *anchor, head: *head }
            }
            Cursor::Formula(formula) => formula.place.selecting(formula.draft.span().clone()),
        }
    }

    /// The valid cursor that is nearest to `selection`.
    fn of(selection: Selection, note: &Note) -> Cursor {
        match selection {
            Selection::Prose { anchor, head } => {
                Cursor::between(note.clamp(anchor), note.clamp(head))
            }
            Selection::Formula { at, index, span } => {
                let place = Place { at, index };
                match place.expr(note) {
                    Some(expr) => Cursor::inside(place, Draft::new(expr.clone(), span)),
                    None => Cursor::caret(note.clamp(at)),
                }
            }
        }
    }

    fn positions(&mut self) -> Vec<&mut Position> {
        match self {
            Cursor::Prose(prose) => vec![&mut prose.anchor, &mut prose.head],
            Cursor::Formula(formula) => vec![&mut formula.place.at],
        }
    }

    /// Moves each of its positions.
    pub(super) fn shift(&mut self, change: impl Fn(&mut Position)) {
        self.positions().into_iter().for_each(change);
    }
}

impl Editor {
    /// What is selected. While a formula's source is open, that is the whole formula.
    pub fn selection(&self) -> Selection {
        match &self.state.source {
            Some(source) => {
                let span = source.place.expr(self.note()).map(Span::whole);
                source.place.selecting(span.unwrap_or_default())
            }
            None => self.state.cursor.selection(),
        }
    }

    /// Selects as much of `selection` as the note has, and scrolls to it.
    pub fn select(&mut self, selection: Selection) {
        self.close_choices();
        self.step(EditKind::Moving, |editor| {
            editor.close_source();
            editor.select_shown(selection);
            Ok(())
        });
    }

    /// Selects in the note as it is shown, with any block of source in it.
    pub(super) fn select_shown(&mut self, selection: Selection) {
        self.move_to(Cursor::of(selection, &self.state.note));
    }

    /// The formula that is being edited, in two dimensions or as source.
    pub(super) fn formula_place(&self) -> Option<Place> {
        match self.selection() {
            Selection::Formula { at, index, .. } => Some(Place { at, index }),
            Selection::Prose { .. } => None,
        }
    }

    pub(super) fn draft(&self) -> Option<&Draft> {
        match &self.state.cursor {
            Cursor::Formula(formula) => Some(&formula.draft),
            Cursor::Prose(_) => None,
        }
    }

    pub(super) fn prose(&mut self) -> Option<&mut InProse> {
        match &mut self.state.cursor {
            Cursor::Prose(prose) => Some(prose),
            Cursor::Formula(_) => None,
        }
    }

    /// The selected prose in order, or the icon that the caret is in.
    pub(super) fn range(&self) -> Range<Position> {
        match &self.state.cursor {
            Cursor::Prose(InProse { anchor, head, .. }) => *anchor.min(head)..*anchor.max(head),
            Cursor::Formula(formula) => formula.place.at..formula.place.at.after_icon(),
        }
    }

    /// Where the caret is in the note as it is shown.
    pub(super) fn head(&self) -> Position {
        self.state.cursor.selection().position()
    }

    /// Changes the formula that the caret is in, with any half-typed command left as it is.
    pub(super) fn type_in_formula<T>(
        &mut self,
        change: impl FnOnce(&mut Draft, &Lexicon) -> T,
    ) -> Result<T, String> {
        let lexicon = self.lexicon();
        let Cursor::Formula(formula) = &mut self.state.cursor else {
            return Err("The caret is not in a formula".into());
        };
        let old = formula.draft.expr().clone();
        let result = change(&mut formula.draft, &lexicon);
        if !old.is_same(formula.draft.expr()) {
            formula.keys = None;
            formula.draft.check_limits().map_err(|error| error.to_string())?;
            formula.place.set(&mut self.state.note, formula.draft.expr());
        }
        Ok(result)
    }

    /// Changes the formula that the caret is in, after committing any half-typed command.
    pub(super) fn edit_formula<T>(
        &mut self,
        change: impl FnOnce(&mut Draft) -> T,
    ) -> Result<T, String> {
        let (before, keys) = (self.selection(), self.take_keys());
        let result = self.type_in_formula(|draft, lexicon| {
            draft.commit(lexicon);
            change(draft)
        });
        let is_unmoved = self.selection() == before;
        if let Cursor::Formula(formula) = &mut self.state.cursor {
            formula.keys = keys.filter(|_| is_unmoved);
        }
        result
    }

    /// Commits a half-typed `\name`, drops a formula that is still empty, makes one that is a price
    /// prose, and finishes the results. Call it before a save that the user asked for.
    pub fn settle(&mut self) {
        if self.is_in_price() {
            self.step(EditKind::Moving, |editor| {
                editor.end_price();
                Ok(())
            });
        }
        self.commit();
        if self.draft().is_some_and(|draft| draft.expr().is_hole()) {
            self.step(EditKind::Moving, |editor| {
                editor.leave_formula(Direction::Forward);
                Ok(())
            });
        }
        self.clear_backlog();
    }

    /// Commits a half-typed `\name`, and makes loose slots firm.
    pub(super) fn commit(&mut self) {
        if self.draft().is_some() {
            self.step(EditKind::Moving, |editor| editor.edit_formula(Draft::stop_typing));
        }
    }

    /// Moves the caret. A formula that it leaves is tidied up, removed if it is empty, or made
    /// prose if it is a price and its sentence.
    pub(super) fn move_to(&mut self, mut cursor: Cursor) {
        let place = match (&self.state.cursor, &cursor) {
            (Cursor::Formula(old), Cursor::Formula(new)) if old.place == new.place => None,
            (Cursor::Formula(old), _) => Some(old.place),
            _ => None,
        };
        if let Some(place) = place {
            let price = self.abandoned_price();
            // A formula that is too deep to be finished stays as it was.
            let finished = self.edit_formula(|draft| draft.finished()).ok();
            let note = &mut self.state.note;
            finished.inspect(|expr| place.set(note, expr));
            let at = place.at;
            let is_empty =
                note.formula(at).is_some_and(|f| f.expr().is_hole() && f.source().is_none());
            if let Some(prose) = price.or(is_empty.then(String::new)) {
                let text = Text::styled(&prose, &note.text(at).style(at.offset));
                note.delete(at..at.after_icon());
                note.insert(at, &text);
                cursor.shift(|position| {
                    if position.with_offset(at.offset) == at && position.offset > at.offset {
                        position.offset = position.offset - ICON.len_utf8() + text.len();
                    }
                });
            } else {
                self.left = Some(at);
            }
        }
        self.state.cursor = cursor;
    }

    /// Goes into the icon at `at` from one side, and tells whether it has a formula to go into.
    pub(super) fn enter_icon(&mut self, at: Position, direction: Direction) -> bool {
        let count = self.state.note.icon(at).map_or(0, |icon| formulas_of(icon).len());
        let index = if direction == Direction::Forward { 0 } else { count.saturating_sub(1) };
        self.enter_formula(Place { at, index }, direction)
    }

    pub(super) fn enter_formula(&mut self, place: Place, direction: Direction) -> bool {
        let Some(expr) = place.expr(&self.state.note).cloned() else { return false };
        self.move_to(Cursor::inside(place, Draft::entered(expr, direction)));
        true
    }

    /// Goes out of the formula at one side, or on to the same embed's next one.
    pub(super) fn pass_formula(&mut self, direction: Direction) {
        let Some(place) = self.formula_place() else { return };
        let index =
            place.index.wrapping_add_signed(if direction == Direction::Forward { 1 } else { -1 });
        if !self.enter_formula(Place { index, ..place }, direction) {
            self.leave_formula(direction);
        }
    }

    /// Removes the formula that the caret is in if it is an empty one among others of an embed, and
    /// goes to the end of the one before. Tells whether it did.
    pub(super) fn drop_empty_formula(&mut self) -> bool {
        let Some(Place { at, index }) = self.formula_place() else { return false };
        let Some(Icon::Embed(embed)) = self.state.note.icon(at) else { return false };
        if embed.formulas.len() < 2 || !embed.formulas[index].is_hole() {
            return false;
        }
        let mut embed = embed.clone();
        Arc::make_mut(&mut embed).formulas.remove(index);
        self.state.note.replace_icon(at, Icon::Embed(embed));
        self.state.cursor = Cursor::caret(at);
        self.enter_formula(Place { at, index: index.saturating_sub(1) }, Direction::Backward)
    }

    /// Goes out to the prose at one side of the formula that the caret is in, if it is in one.
    pub(super) fn leave_formula(&mut self, direction: Direction) {
        if self.draft().is_some() {
            let Range { start, end } = self.range();
            self.move_to(Cursor::caret(if direction == Direction::Forward { end } else { start }));
        }
    }

    /// Makes the cursor valid again after the note was changed under it.
    pub(super) fn revalidate(&mut self) {
        let note = &self.state.note;
        let is_valid = match &self.state.cursor {
            Cursor::Formula(formula) => formula.place.expr(note) == Some(formula.draft.expr()),
            Cursor::Prose(prose) => {
                [prose.anchor, prose.head].iter().all(|&at| note.clamp(at) == at)
            }
        };
        if !is_valid {
            self.state.cursor = Cursor::of(self.state.cursor.selection(), note);
        }
    }

    /// Does `in_formula` where the caret is in one and `in_prose` elsewhere. If `in_formula` says
    /// that it met the formula's edge, the caret goes out at that side.
    pub(super) fn either(
        &mut self,
        direction: Direction,
        in_formula: impl FnOnce(&mut Draft, Direction) -> bool,
        in_prose: impl FnOnce(&mut Editor) -> Done,
    ) -> Done {
        if self.draft().is_none() {
            return in_prose(self);
        }
        if !self.edit_formula(|draft| in_formula(draft, direction))? {
            self.pass_formula(direction);
        }
        Ok(())
    }
}
