//! What is at a point of the viewport.

use std::sync::Arc;

use radicand_model::{Caret, Expr, Span};
use radicand_views::Point;

use super::layout::{Cell, Line, Placed, SetFormula};
use super::{Gesture, Page};
use crate::note::{Embed, Link, Position};

/// What is at a point.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Hit {
    /// The nearest place in prose.
    pub position: Position,
    /// The formula there.
    pub formula: Option<FormulaHit>,
    /// The link there. A target that starts with `#` is one of the note's [`anchors`](super::anchors).
    pub link: Option<Arc<Link>>,
    /// The task box there, as its block and the depth of its container.
    pub task: Option<(usize, usize)>,
    /// The title whose sign of folding is there.
    pub fold: Option<usize>,
    /// The embed that takes [gestures](Page::gesture) there.
    pub embed: Option<Position>,
    /// What a decoration there has to say.
    pub message: Option<String>,
}

/// What part of a formula is at a point.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct FormulaHit {
    /// Where the formula's icon is.
    pub at: Position,
    /// Which of an embed's formulas it is, and otherwise 0.
    pub index: usize,
    /// The nearest place in it.
    pub caret: Caret,
    /// The smallest token at the point.
    pub token: Option<Span>,
    /// What the three dots at the point hide.
    pub ellipsis: Option<Span>,
}

impl Page {
    /// What is at `point`, which may be outside the viewport.
    pub(crate) fn hit(&self, point: Point) -> Hit {
        let block = self.block_at(point.y);
        let cell = block.cell_at(point.x);
        let line = &cell.lines[cell.line_at(point.y - block.origin.y)];
        let local = point - block.line_origin(line);
        let position = Position::new(block.index, cell.index, cell.offset_at(line, local.x));
        let task = block.layout.task_at(point - block.origin).map(|depth| (block.index, depth));
        let fold = block.layout.has_fold_at(point - block.origin).then_some(block.index);
        let mut hit = Hit { position, task, fold, ..Hit::default() };
        if !(line.top..=line.bottom).contains(&local.y) {
            return hit;
        }
        hit.link = cell.item_at(line, local.x).and_then(|item| item.look.link.clone());
        let embed = cell.embeds.iter().find(|e| e.layout.takes_gestures_at(local - e.origin));
        hit.embed = embed.map(|embed| position.with_offset(embed.offset));
        let marks = cell.formulas.iter().flat_map(|formula| &formula.marks);
        hit.message =
            marks.filter_map(|mark| mark.message_at(local)).next_back().map(str::to_owned);
        if let Some(formula) = formula_at(cell, line, local) {
            let inner = local - formula.origin;
            if let Some(target) = formula.boxes.link_at(inner) {
                hit.link = Some(Arc::new(Link::to(target)));
            }
            hit.formula = Some(formula_hit(formula, position.with_offset(formula.offset), inner));
        }
        hit
    }

    /// The part of one formula that is nearest to `point`, as a drag that began in it needs.
    pub(crate) fn hit_formula(
        &self,
        at: Position,
        index: usize,
        point: Point,
    ) -> Option<FormulaHit> {
        let block = self.placed(at.block);
        let cell = block.layout.cell(at.cell);
        let formula = cell.formula(at.offset, index)?;
        Some(formula_hit(formula, at, point - block.formula_origin(cell, formula)))
    }

    /// What the embed at `at` becomes through a gesture, if that changes it.
    pub fn gesture(&self, at: Position, mut gesture: Gesture) -> Option<Embed> {
        let block = self.placed(at.block);
        let embed =
            block.layout.cell(at.cell).embeds.iter().find(|embed| embed.offset == at.offset)?;
        if let Gesture::Zoom { at, .. } = &mut gesture {
            *at = *at - block.origin - embed.origin;
        }
        embed.layout.after(gesture)
    }

    /// The [parts](super::EmbedLayout::parts) of the embed at `at`.
    pub(crate) fn embed_parts(&self, at: Position) -> Vec<(String, Expr)> {
        let layout = self.layout(at.block);
        let embed = layout.cell(at.cell).embeds.iter().find(|embed| embed.offset == at.offset);
        embed.map(|embed| embed.layout.parts()).unwrap_or_default()
    }

    /// The offset of the block's embed that has a part under the pointer, and that part.
    pub(super) fn hovered(&self, block: &Placed) -> Option<(usize, usize)> {
        let pointer = self.pointer? - block.origin;
        let mut embeds = block.layout.cells.iter().flat_map(|cell| &cell.embeds);
        embeds.find_map(|embed| Some((embed.offset, embed.layout.part_at(pointer - embed.origin)?)))
    }
}

fn formula_at<'a>(cell: &'a Cell, line: &Line, point: Point) -> Option<&'a SetFormula> {
    if !line.is_display {
        return cell.formula(cell.item_at(line, point.x)?.range.start, 0);
    }
    // A click just beside a formula on a line of its own is meant for it.
    let reach = |formula: &SetFormula| {
        let bounds = formula.boxes.bounds().translate(formula.origin).inflate(2.0 * cell.size, 0.0);
        let distance = (bounds.top - point.y).max(point.y - bounds.bottom).max(0.0);
        ((bounds.left..=bounds.right).contains(&point.x) && distance < 0.6 * cell.size)
            .then_some(distance)
    };
    let near = cell
        .formulas
        .iter()
        .filter(|f| f.offset == line.start)
        .filter_map(|f| Some((reach(f)?, f)));
    near.min_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, formula)| formula)
}

fn formula_hit(formula: &SetFormula, at: Position, point: Point) -> FormulaHit {
    FormulaHit {
        at,
        index: formula.index,
        caret: formula.boxes.caret_at(point),
        token: formula.boxes.token_at(point),
        ellipsis: formula.boxes.ellipsis_at(point),
    }
}
