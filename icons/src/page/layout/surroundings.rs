//! All that a block's layout depends on besides the block: its neighbours and the view state.

use std::sync::Arc;

use radicand_model::Caret;

use super::Setter;
use super::divisions::is_box;
use super::icons::is_hidden;
use super::table::{Columns, Tables};
use crate::note::{
    Block, BlockKind, Container, ContainerKind, Fold, ICON, Icon, Lead, Marker, Position, Purpose,
    Role,
};
use crate::page::Decoration;
use crate::page::state::{Folds, FormulaKey, ViewState};

/// What a block is, as far as the space after it goes.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Neighbour {
    None,
    Heading,
    Item,
    Footnote,
    Title,
    /// The end of a titled box.
    Box,
    /// A paragraph that ends in a display, which brings its own space.
    Display,
    Other,
}

/// How one formula is to be shown, where that is not the plain way.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub(super) struct FormulaState {
    pub caret: Option<Caret>,
    pub folds: Folds,
    pub decorations: Vec<Decoration>,
    pub first_number: Option<usize>,
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub(in crate::page) struct Surroundings {
    pub(super) previous: Neighbour,
    /// How many containers go on from the block before, and how many into the next.
    pub(super) continued: usize,
    pub(super) continuing: usize,
    /// The number of each numbered item that the block opens, by depth.
    pub(super) numbers: Vec<(usize, u32)>,
    pub(super) columns: Option<Arc<Columns>>,
    pub(super) is_last_row: bool,
    /// Whether markup that a reader would not see is shown.
    pub(super) shows_markup: bool,
    /// If the block is in the content of a folded division, the depth of that.
    pub(super) folded_at: Option<usize>,
    /// Whether it takes no room: it is folded away, or is only a label or the start of a group.
    pub(super) is_hidden: bool,
    /// For the title of a division that folds, whether it is folded.
    pub(super) fold: Option<bool>,
    pub(super) lead: Option<Lead>,
    /// What its references show, which changes with other blocks.
    references: Vec<String>,
    /// By cell, offset and index.
    pub(super) formulas: Vec<((usize, usize, usize), FormulaState)>,
}

impl Surroundings {
    pub fn of(
        setter: &Setter,
        state: &ViewState,
        tables: &mut Tables,
        index: usize,
    ) -> Surroundings {
        let note = &setter.note;
        let block = note.block(index);
        let previous = index.checked_sub(1).map(|index| note.block(index));
        let next = (index + 1 < note.block_count()).then(|| note.block(index + 1));
        let continued =
            previous.map_or(0, |p| Container::continued(p.containers(), block.containers()));
        let is_numbered = |depth: &usize| {
            matches!(
                block.containers()[*depth].kind,
                ContainerKind::Item { marker: Marker::Number(..), .. }
            )
        };
        let opened = (continued..block.containers().len()).filter(is_numbered);
        let has_focus = state.focus.as_ref().is_some_and(|focus| focus.at.block == index);
        let is_row = matches!(block.kind(), BlockKind::TableRow { .. });
        let is_title = *block.kind() == BlockKind::CalloutTitle;
        let is_folded = |container: &Container| match &container.kind {
            ContainerKind::Division(it) => setter.is_screen && state.is_folded(note, it),
            _ => false,
        };
        let folded = block.containers().iter().position(is_folded);
        let folded_at = folded.filter(|depth| !is_title || depth + 1 < block.containers().len());
        let continuing =
            next.map_or(0, |n| Container::continued(block.containers(), n.containers()));
        let (lead, division) = (note.lead(index), block.division().filter(|_| is_title));
        let references = block.icons().filter_map(|(.., icon)| match icon {
            Icon::Markup(it) if matches!(it.purpose, Purpose::Reference(_)) => {
                Some(note.shown(it).0)
            }
            _ => None,
        });
        Surroundings {
            previous: previous.map_or(Neighbour::None, |previous| neighbour(previous, continued)),
            continued,
            continuing: continuing.min(folded.unwrap_or(usize::MAX)),
            folded_at,
            is_hidden: folded_at.is_some()
                || !has_focus && lead.is_none() && is_only_a_mark(block, continued, continuing),
            fold: division
                .filter(|it| setter.is_screen && it.fold != Fold::Never)
                .map(|_| folded.is_some()),
            lead,
            references: references.collect(),
            numbers: opened
                .filter_map(|depth| Some((depth, note.item_number(index, depth)?)))
                .collect(),
            columns: is_row.then(|| tables.columns(setter, index)),
            is_last_row: !matches!(
                next.map(Block::kind),
                Some(BlockKind::TableRow { header: false, .. })
            ),
            shows_markup: match block.kind() {
                BlockKind::FrontMatter => has_focus && (index > 0 || state.is_first_block_entered),
                _ => has_focus && block.icons().any(|(.., icon)| is_hidden(icon)),
            },
            formulas: formula_states(setter, state, index),
        }
    }
}

/// Whether the block does nothing but label another, or start a division that has no heading.
fn is_only_a_mark(block: &Block, continued: usize, continuing: usize) -> bool {
    let (text, depth) = (block.text(), block.containers().len());
    let is_target = |(_, icon): (usize, &Icon)| matches!(icon, Icon::Markup(markup) if matches!(markup.purpose, Purpose::Target(_)));
    match block.kind() {
        BlockKind::CalloutTitle => {
            text.is_empty()
                && continuing == depth
                && block.division().is_some_and(|it| it.pictures.is_empty())
        }
        BlockKind::Paragraph => {
            text.len() == ICON.len_utf8() && continued == depth && text.icons().any(is_target)
        }
        _ => false,
    }
}

/// `continued` is how many of the block's containers go on after it.
fn neighbour(block: &Block, continued: usize) -> Neighbour {
    let mut ended = block.containers().iter().skip(continued);
    let role = |container: &Container| container.kind.division().map(|division| division.role);
    if ended.any(|it| is_box(&it.kind) || matches!(role(it), Some(Role::Proof | Role::Figure))) {
        return Neighbour::Box;
    }
    let text = block.text();
    let last_icon = text.icons().rfind(|(_, icon)| !is_hidden(icon));
    let ends_in_display = last_icon.is_some_and(|(offset, icon)| {
        icon.is_display() && text.as_str()[offset..].chars().all(|c| c == ICON || c.is_whitespace())
    });
    match (block.kind(), block.containers().last().map(|container| &container.kind)) {
        (BlockKind::Heading(_), _) => Neighbour::Heading,
        (BlockKind::CalloutTitle, _)
            if block.division().is_some_and(|it| matches!(it.role, Role::Group | Role::Item)) =>
        {
            Neighbour::Other
        }
        (BlockKind::CalloutTitle, _) => Neighbour::Title,
        (_, Some(ContainerKind::Footnote(_))) => Neighbour::Footnote,
        _ if ends_in_display => Neighbour::Display,
        (BlockKind::Paragraph, Some(ContainerKind::Item { .. })) => Neighbour::Item,
        _ => Neighbour::Other,
    }
}

fn formula_states(
    setter: &Setter,
    state: &ViewState,
    block: usize,
) -> Vec<((usize, usize, usize), FormulaState)> {
    let note = &setter.note;
    let mut states = Vec::new();
    for (ordinal, (cell, offset, icon)) in note.block(block).icons().enumerate() {
        let at = Position::new(block, cell, offset);
        let count = match icon {
            Icon::Embed(embed) => embed.formulas.len(),
            icon => usize::from(icon.formula().is_some()),
        };
        for index in 0..count {
            let key = FormulaKey { block, icon: ordinal, index };
            let edited = state.focus.as_ref().and_then(|focus| focus.formula.as_ref());
            let folds = state.folds.iter().find(|(known, _)| *known == key);
            let mut formula = FormulaState {
                caret: edited.filter(|(known, _)| *known == key).map(|(_, caret)| caret.clone()),
                folds: folds.map(|(_, folds)| folds.clone()).unwrap_or_default(),
                ..FormulaState::default()
            };
            if icon.formula().is_some() {
                formula.decorations = note.decorations(at, &setter.registry);
                let numbers =
                    if icon.is_display() { note.equation_numbers(at) } else { Vec::new() };
                formula.first_number = numbers.into_iter().flatten().next();
            }
            if formula != FormulaState::default() {
                states.push(((cell, offset, index), formula));
            }
        }
    }
    states
}
