//! A note's blocks as slabs: what belongs with what, and which footnotes go to the foot of a page.

use std::ops::Range;

use radicand_icons::note::{Block, BlockKind, Container, ContainerKind, Icon, Note};
use radicand_icons::page::Slip;
use rustc_hash::FxHashMap;

use super::paginate::Slab;

/// The penalties of page breaks. The first is taken only where there is no other.
pub(super) const AFTER_HEADING: f32 = 1000.0;
const BEFORE_DISPLAY: f32 = 20.0;
const AFTER_COLON: f32 = 8.0;
const BESIDE_LONE_ROW: f32 = 6.0;
const BETWEEN_ROWS: f32 = 1.0;

/// The footnotes of one block may take this share of a page. More stay where they are written.
const FOOTNOTE_SHARE: f32 = 0.35;

/// A slab for each block, on pages with this `height` of text. The first has the index `offset`.
pub(super) fn slabs(note: &Note, slips: &[Slip], offset: usize, height: f32) -> Vec<Slab> {
    let blocks: Vec<_> = note.blocks().collect();
    let (mut heading, mut previous) = (None, None);
    let slab = |(index, slip): (usize, &Slip)| {
        let block = blocks[index];
        heading = match block.kind() {
            BlockKind::TableRow { header: true, .. } => Some(index),
            BlockKind::TableRow { .. } => heading,
            _ => None,
        };
        let is_lone_row = heading.is_some_and(|heading| {
            index == heading + 2 || !blocks.get(index + 1).is_some_and(|next| is_later_row(next))
        });
        let penalty = previous.map_or(0.0, |previous| {
            let ends_list = is_item(previous)
                && is_item(block)
                && !blocks.get(index + 1).is_some_and(|it| is_item(it));
            let is_lone_item = ends_list && slip.breaks().is_empty();
            penalty(previous, block, is_lone_row) + if is_lone_item { BESIDE_LONE_ROW } else { 0.0 }
        });
        if !slip.extent().is_empty() && footnote_label(block).is_none() {
            previous = Some(block);
        }
        Slab {
            extent: slip.extent(),
            breaks: slip.breaks(),
            penalty,
            heading: heading.filter(|&row| row < index).map(|row| offset + row),
            ..Slab::default()
        }
    };
    let mut slabs: Vec<_> = slips.iter().enumerate().map(slab).collect();
    attach_footnotes(&blocks, slips, &mut slabs, offset, height);
    slabs
}

fn is_later_row(block: &Block) -> bool {
    matches!(block.kind(), BlockKind::TableRow { header: false, .. })
}

fn is_item(block: &Block) -> bool {
    block.containers().iter().any(|container| matches!(container.kind, ContainerKind::Item { .. }))
}

/// Whether `block` is still in all the containers of the one before it.
fn goes_on(previous: &Block, block: &Block) -> bool {
    Container::continued(previous.containers(), block.containers()) == previous.containers().len()
}

fn penalty(previous: &Block, block: &Block, is_lone_row: bool) -> f32 {
    let starts_with_display = |block: &Block| {
        block.text().icon(0).and_then(Icon::formula).is_some_and(|formula| formula.is_display())
    };
    match previous.kind() {
        BlockKind::Heading(_) | BlockKind::FrontMatter => AFTER_HEADING,
        BlockKind::CalloutTitle if goes_on(previous, block) => AFTER_HEADING,
        BlockKind::TableRow { header: true, .. } if is_later_row(block) => AFTER_HEADING,
        _ if is_later_row(block) && is_lone_row => BESIDE_LONE_ROW,
        _ if is_later_row(block) => BETWEEN_ROWS,
        BlockKind::Paragraph if starts_with_display(previous) => 0.0,
        BlockKind::Paragraph if starts_with_display(block) => BEFORE_DISPLAY,
        BlockKind::Paragraph if previous.text().as_str().trim_end().ends_with(':') => AFTER_COLON,
        _ => 0.0,
    }
}

fn footnote_label(block: &Block) -> Option<&str> {
    block.containers().iter().find_map(|container| match &container.kind {
        ContainerKind::Footnote(label) => Some(label.as_str()),
        _ => None,
    })
}

/// Gives each footnote to the first slab that refers to it, if a page has room for both.
fn attach_footnotes(
    blocks: &[&Block],
    slips: &[Slip],
    slabs: &mut [Slab],
    offset: usize,
    height: f32,
) {
    let mut footnotes: FxHashMap<&str, Range<usize>> = FxHashMap::default();
    for (index, block) in blocks.iter().enumerate() {
        if let Some(label) = footnote_label(block) {
            let range = footnotes.entry(label).or_insert(index..index);
            range.end += usize::from(range.end == index);
        }
    }
    for (index, slip) in slips.iter().enumerate() {
        if footnotes.is_empty() {
            break;
        }
        let ends = slabs[index].ends();
        let pieces = ends.scan(0.0, |above, end| Some(end - std::mem::replace(above, end)));
        if footnote_label(blocks[index]).is_some() || pieces.fold(0.0, f32::max) > height * 0.6 {
            continue;
        }
        let mut room = FOOTNOTE_SHARE * height;
        for (at, label) in slip.links().filter_map(|(at, it)| Some((at, it.strip_prefix("#fn:")?)))
        {
            let Some(range) = footnotes.get(label).cloned() else { continue };
            let needed: f32 = slabs[range.clone()].iter().map(Slab::height).sum();
            if needed <= room {
                room -= needed;
                footnotes.remove(label);
                slabs[range.clone()].iter_mut().for_each(|slab| slab.is_footnote = true);
                slabs[index].footnotes.push((at, offset + range.start..offset + range.end));
            }
        }
    }
}
