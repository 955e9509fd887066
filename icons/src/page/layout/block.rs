//! A block's layout: its cells and ornaments inside its containers.

use radicand_views::{Direction, Point, Rect};

use super::containers::{self, padding};
use super::kinds::Builder;
use super::ornament::Ornament;
use super::style::{gap, is_unseen};
use super::{Cell, Setter, Surroundings};
use crate::note::{Block, Note, Position};

pub(in crate::page) struct BlockLayout {
    /// Held so that its identity is not reused.
    _block: Block,
    /// The space above it, which its height includes.
    pub gap: f32,
    pub height: f32,
    /// Whether nothing of its own is shown.
    pub is_hidden: bool,
    /// The room that its containers leave.
    pub body: Rect,
    /// How far its widest line can be scrolled sideways.
    pub overflow: f32,
    /// False for the rows of a table before its last.
    pub(super) has_scroll_bar: bool,
    pub cells: Vec<Cell>,
    pub(super) ornaments: Vec<Ornament>,
}

impl BlockLayout {
    pub fn new(setter: &Setter, index: usize, surroundings: &Surroundings) -> BlockLayout {
        let (block, size) = (setter.note.block(index), setter.theme.font_size);
        let mut sides = containers::edges(setter, block).pop().unwrap_or_default();
        let is_mirrored = !block.containers().is_empty()
            && !block.kind().is_verbatim()
            && Direction::of_text(block.text().as_str()) == Direction::RightToLeft;
        if is_mirrored {
            sides = setter.width - sides.end..setter.width - sides.start;
        }
        let is_left_out =
            surroundings.is_hidden || !setter.is_screen && is_unseen(block, surroundings);
        let gap = if is_left_out { 0.0 } else { (gap(block, surroundings) * size).round() };
        let top = gap + padding(block, surroundings, surroundings.continued, size);
        let mut builder = Builder {
            setter,
            surroundings,
            index,
            sides,
            cells: Vec::new(),
            ornaments: Vec::new(),
        };
        let bottom = if is_left_out { builder.nothing(top) } else { builder.content(block, top) };
        let Builder { sides, cells, ornaments: own, .. } = builder;
        let height = (bottom + padding(block, surroundings, surroundings.continuing, size)).ceil();
        let rows = top..height - padding(block, surroundings, surroundings.continuing, size);
        let first = &cells[0].lines[0];
        let baseline = if cells[0].embeds.is_empty() { first.baseline } else { top + size };
        let mut ornaments = containers::ornaments(setter, block, surroundings, rows, baseline);
        if is_mirrored {
            ornaments.iter_mut().for_each(|ornament| ornament.mirror(setter.width));
        }
        ornaments.extend(own);
        BlockLayout {
            _block: block.clone(),
            gap,
            height,
            is_hidden: is_left_out,
            body: Rect::new(sides.start, top, sides.end, bottom),
            overflow: cells
                .iter()
                .flat_map(|cell| &cell.lines)
                .map(|line| line.overflow)
                .fold(0.0, f32::max),
            has_scroll_bar: surroundings.columns.is_none() || surroundings.is_last_row,
            cells,
            ornaments,
        }
    }

    /// The cell with this index, or else the first.
    pub fn cell(&self, index: usize) -> &Cell {
        self.cells.iter().find(|cell| cell.index == index).unwrap_or(&self.cells[0])
    }

    /// Whether what it took from the rest of the note still holds, now that it is at `index`.
    pub fn is_current(&self, note: &Note, index: usize) -> bool {
        self.cells.iter().all(|cell| {
            let mut references = cell.formulas.iter().flat_map(|formula| &formula.references);
            let at = |offset| Position::new(index, cell.index, offset);
            references.all(|(label, number)| note.label_number(label) == number.as_deref())
                && cell.embeds.iter().all(|embed| embed.layout.is_current(note, at(embed.offset)))
        })
    }

    /// A measure of its memory, in words.
    pub fn weight(&self) -> usize {
        const EMBED: usize = 1_000;
        let of_cell = |cell: &Cell| {
            cell.items.len()
                + EMBED * cell.embeds.len()
                + cell.formulas.iter().map(|f| f.weight).sum::<usize>()
        };
        8 + self.cells.iter().map(of_cell).sum::<usize>()
    }

    /// Whether the sign by which its division folds is at `point`.
    pub fn has_fold_at(&self, point: Point) -> bool {
        let is_there = |rect: &Rect| rect.inflate(rect.width(), rect.width()).contains(point);
        self.ornaments.iter().any(|it| matches!(it, Ornament::Fold(rect, ..) if is_there(rect)))
    }

    /// The depth of the task whose box is at `point`.
    pub fn task_at(&self, point: Point) -> Option<usize> {
        self.ornaments.iter().find_map(|ornament| match ornament {
            Ornament::Task(rect, depth, _) if rect.inflate(3.0, 3.0).contains(point) => {
                Some(*depth)
            }
            _ => None,
        })
    }
}
