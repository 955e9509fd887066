//! What the page remembers about how parts of the note are shown, and how that follows edits.

use std::sync::Arc;

use radicand_model::{Caret, Expr, Span};

use super::Spot;
use crate::note::{ContainerKind, Division, Fold, Icon, Note, Position};

/// A formula's place, in terms that typing around it does not change.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct FormulaKey {
    pub block: usize,
    /// How many icons of the block stand before it.
    pub icon: usize,
    pub index: usize,
}

impl FormulaKey {
    pub fn new(note: &Note, at: Position, index: usize) -> FormulaKey {
        let icons = note.block(at.block.min(note.block_count() - 1)).icons();
        let icon = icons.take_while(|icon| (icon.0, icon.1) < (at.cell, at.offset)).count();
        FormulaKey { block: at.block, icon, index }
    }

    fn expr(self, note: &Note) -> Option<&Expr> {
        let block = (self.block < note.block_count()).then(|| note.block(self.block))?;
        match block.icons().nth(self.icon)?.2 {
            Icon::Embed(embed) => embed.formulas.get(self.index),
            icon => Some(icon.formula()?.expr()),
        }
    }
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(super) struct Folds {
    pub folded: Vec<Span>,
    pub opened: Vec<Span>,
}

impl Folds {
    pub fn open(&mut self, span: &Span) {
        match self.folded.iter().position(|folded| folded == span) {
            Some(index) => drop(self.folded.remove(index)),
            None => self.opened.push(span.clone()),
        }
    }

    /// Keeps each fold on the tokens that it hid, if they are still there.
    fn follow(&mut self, old: &Expr, new: &Expr) {
        if old.is_same(new) {
            return;
        }
        self.folded.retain_mut(|span| {
            let Some(hidden) = old.at(span) else { return false };
            let growth = |slot: &[_]| {
                Some(new.slot(slot)?.width() as isize - old.slot(slot)?.width() as isize)
            };
            // An edit changes the width of one slot, and so moves the fold at one level at most.
            let moved = (0..=span.slot.len()).filter_map(|level| {
                let (by, mut moved) = (growth(&span.slot[..level])?, span.clone());
                match moved.slot.get_mut(level) {
                    Some(step) => step.token = step.token.checked_add_signed(by)?,
                    None => {
                        moved.range = span.range.start.checked_add_signed(by)?
                            ..span.range.end.checked_add_signed(by)?
                    }
                }
                Some(moved)
            });
            let found = [span.clone()]
                .into_iter()
                .chain(moved)
                .find(|s| new.at(s).as_ref() == Some(&hidden));
            found.map(|found| *span = found).is_some()
        });
    }
}

#[derive(Clone, Debug, PartialEq)]
pub(super) struct Focus {
    pub at: Position,
    pub formula: Option<(FormulaKey, Caret)>,
}

impl Focus {
    pub fn new(note: &Note, spot: Spot) -> Focus {
        match spot {
            Spot::Prose(at) => Focus { at, formula: None },
            Spot::Formula { at, index, caret } => {
                Focus { at, formula: Some((FormulaKey::new(note, at, index), caret)) }
            }
        }
    }
}

#[derive(Clone, Debug, Default)]
pub(super) struct ViewState {
    pub focus: Option<Focus>,
    /// The caret starts out before the front matter, which opens only when it is entered or changed.
    pub is_first_block_entered: bool,
    pub folds: Vec<(FormulaKey, Folds)>,
    /// How far blocks are scrolled sideways. A table's first row stands for all of it.
    pub sideways: Vec<(usize, f32)>,
    /// The divisions that have been folded or opened, and so are not as they were at first.
    pub toggled: Vec<Arc<Division>>,
}

impl ViewState {
    pub fn set_focus(&mut self, focus: Option<Focus>) {
        self.is_first_block_entered = focus.as_ref().is_some_and(|focus| {
            focus.at.block == 0 && (focus.at.offset > 0 || self.is_first_block_entered)
        });
        self.focus = focus;
    }

    pub fn folds(&mut self, key: FormulaKey) -> &mut Folds {
        let index = self.folds.iter().position(|(known, _)| *known == key).unwrap_or_else(|| {
            self.folds.push((key, Folds::default()));
            self.folds.len() - 1
        });
        &mut self.folds[index].1
    }

    /// Whether only the title of `division` shows. It is open while the caret is in its content.
    pub fn is_folded(&self, note: &Note, division: &Arc<Division>) -> bool {
        let is_it = |other: &Arc<Division>| Arc::ptr_eq(other, division);
        let has_caret = |focus: &Focus| {
            let index = focus.at.block.min(note.block_count() - 1);
            let mut containers = note.block(index).containers().iter();
            containers.any(|it| matches!(&it.kind, ContainerKind::Division(other) if is_it(other) && !it.opens))
        };
        division.fold != Fold::Never
            && (division.fold == Fold::Closed) != self.toggled.iter().any(is_it)
            && !self.focus.as_ref().is_some_and(has_caret)
    }

    pub fn toggle(&mut self, division: Arc<Division>) {
        match self.toggled.iter().position(|other| Arc::ptr_eq(other, &division)) {
            Some(index) => _ = self.toggled.swap_remove(index),
            None => self.toggled.push(division),
        }
    }

    pub fn sideways(&self, block: usize) -> f32 {
        self.sideways.iter().find(|(known, _)| *known == block).map_or(0.0, |(_, shift)| *shift)
    }

    pub fn set_sideways(&mut self, block: usize, shift: f32) {
        self.sideways.retain(|(known, _)| *known != block);
        self.sideways.extend((shift > 0.0).then_some((block, shift)));
    }

    pub fn follow(&mut self, old: &Note, new: &Note) {
        let is_in_first = self.focus.as_ref().is_some_and(|focus| focus.at.block == 0);
        self.is_first_block_entered |= is_in_first && !old.block(0).is_same(new.block(0));
        for (block, _) in &mut self.sideways {
            *block = follow(old, new, *block);
        }
        self.folds.retain_mut(|(key, folds)| {
            let Some(before) = key.expr(old) else { return false };
            key.block = follow(old, new, key.block);
            let icons = || new.block(key.block).icons().map(|(.., icon)| icon.formula());
            let unchanged = icons().position(|f| f.is_some_and(|f| f.expr().is_same(before)));
            key.icon = unchanged
                .filter(|_| key.expr(new).is_none_or(|e| !e.is_same(before)))
                .unwrap_or(key.icon);
            key.expr(new).map(|after| folds.follow(before, after)).is_some()
        });
    }
}

/// The index in `new` of the block at `index` in `old`, or of what took its place.
pub(super) fn follow(old: &Note, new: &Note, index: usize) -> usize {
    let last = new.block_count() - 1;
    let shifted = (index + new.block_count()).checked_sub(old.block_count());
    let is_there = |at: &usize| {
        index < old.block_count() && *at <= last && old.block(index).is_same(new.block(*at))
    };
    Some(index).filter(is_there).or(shifted.filter(is_there)).unwrap_or(index.min(last))
}
