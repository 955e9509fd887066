//! Which part of which block goes on each page.

use std::ops::Range;

use radicand_icons::note::{BlockKind, Note};
use radicand_icons::page::Slip;

/// The part of a block that is on one page.
pub(super) struct Fragment {
    pub block: usize,
    /// The heights in the block.
    pub part: Range<f32>,
    /// Where the part starts in the page's text area.
    pub top: f32,
}

/// Fills pages whose text area is `height` tall. There is at least one.
pub(super) fn paginate(note: &Note, slips: &[Slip], height: f32) -> Vec<Vec<Fragment>> {
    let mut pages = Pages { done: Vec::new(), current: Vec::new(), used: 0.0 };
    let mut header = None;
    for (index, (block, slip)) in note.blocks().zip(slips).enumerate() {
        header = match block.kind() {
            BlockKind::TableRow { header: true, .. } => Some(index),
            BlockKind::TableRow { .. } => header,
            _ => None,
        };
        let (extent, breaks) = (slip.extent(), slip.breaks());
        if extent.is_empty() {
            continue;
        }
        let opening = opening(note, slips, index);
        if pages.used + opening > height
            && pages.used > 0.0
            && (opening < height || pages.used > height / 2.0)
        {
            pages.turn();
            let repeated =
                header.filter(|&row| row < index && opening + slips[row].extent().end < height);
            repeated.into_iter().for_each(|row| pages.add(row, slips[row].extent()));
        }
        let mut from = if pages.used == 0.0 { extent.start } else { 0.0 };
        while pages.used + extent.end - from > height {
            let limit = from + height - pages.used;
            let fitting = breaks[..breaks.partition_point(|&at| at <= limit)].last();
            // Only what is taller than a page is cut through.
            let to = fitting.copied().filter(|&at| at > from).unwrap_or(limit);
            pages.add(index, from..to);
            pages.turn();
            from = to;
        }
        pages.add(index, from..extent.end);
    }
    pages.turn();
    pages.done
}

/// How much must fit on the page where a block starts. A heading takes its first lines with it.
fn opening(note: &Note, slips: &[Slip], index: usize) -> f32 {
    const MAX_KEPT: usize = 6;
    let mut height = 0.0;
    for (index, slip) in slips.iter().enumerate().skip(index).take(MAX_KEPT) {
        let leads_on = matches!(
            note.block(index).kind(),
            BlockKind::Heading(_)
                | BlockKind::CalloutTitle
                | BlockKind::TableRow { header: true, .. }
        );
        if !leads_on && !slip.extent().is_empty() {
            return height + slip.breaks().first().copied().unwrap_or(slip.extent().end);
        }
        height += slip.extent().end;
    }
    height
}

struct Pages {
    done: Vec<Vec<Fragment>>,
    current: Vec<Fragment>,
    used: f32,
}

impl Pages {
    fn add(&mut self, block: usize, part: Range<f32>) {
        let top = self.used;
        self.used += part.end - part.start;
        self.current.push(Fragment { block, part, top });
    }

    fn turn(&mut self) {
        self.done.push(std::mem::take(&mut self.current));
        self.used = 0.0;
    }
}
