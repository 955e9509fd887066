//! Where pages end. As in TeX, each page takes the break that costs least: a penalty for what it
//! parts, and the square of the space that it leaves empty.

use std::ops::Range;

/// The cost of leaving a whole page empty. A tenth of one costs 4, and half of one 100.
const EMPTY_PAGE: f32 = 400.0;
/// The penalty of a break between two lines of one block.
const BETWEEN_LINES: f32 = 0.2;
/// The space between the text and the footnotes, in points.
pub(super) const FOOTNOTE_GAP: f32 = 14.0;

/// Something that takes a stretch of the column.
#[derive(Clone, Default)]
pub(super) struct Slab {
    /// From the end of the space above it, which a page's top does without, to its bottom.
    pub extent: Range<f32>,
    /// The heights in it at which a page may end, in order.
    pub breaks: Vec<f32>,
    /// The penalty of a break just before it.
    pub penalty: f32,
    pub starts_page: bool,
    /// The slab that is shown again above it on a new page, as a table's heading is.
    pub heading: Option<usize>,
    /// The slabs of each footnote that it refers to, after the height of the reference, in order.
    pub footnotes: Vec<(f32, Range<usize>)>,
    /// Whether it goes to the foot of the page that refers to it.
    pub is_footnote: bool,
}

impl Slab {
    pub fn is_in_text(&self) -> bool {
        !self.extent.is_empty() && !self.is_footnote
    }

    pub fn height(&self) -> f32 {
        self.extent.end - self.extent.start
    }

    /// The heights at which its unbreakable pieces end.
    pub fn ends(&self) -> impl Iterator<Item = f32> {
        self.breaks.iter().copied().chain([self.extent.end])
    }
}

/// The part of a slab that is on one page.
#[derive(Clone)]
pub(super) struct Fragment {
    pub slab: usize,
    /// The heights in the slab.
    pub part: Range<f32>,
    /// Where the part starts in the page's text area.
    pub top: f32,
}

#[derive(Default)]
pub(super) struct Page {
    pub text: Vec<Fragment>,
    pub footnotes: Vec<Fragment>,
}

/// Fills pages whose text area is `height` tall. There is at least one.
pub(super) fn paginate(slabs: &[Slab], height: f32) -> Vec<Page> {
    let text: Vec<_> = (0..slabs.len()).filter(|&index| slabs[index].is_in_text()).collect();
    let (mut rest, mut from, mut pages) = (&text[..], 0.0, Vec::new());
    while let Some(&first) = rest.first() {
        let page = fill(slabs, rest, slabs[first].extent.start.max(from), height);
        let Some(last) = page.text.last() else { break };
        let is_whole = last.part.end >= slabs[last.slab].extent.end;
        from = if is_whole { 0.0 } else { last.part.end };
        rest = &rest[rest.partition_point(|&slab| slab < last.slab) + usize::from(is_whole)..];
        pages.push(page);
    }
    if pages.is_empty() {
        pages.push(Page::default());
    }
    pages
}

/// The page that starts at the height `from` in the first of the slabs `rest`.
fn fill(slabs: &[Slab], rest: &[usize], from: f32, height: f32) -> Page {
    let (mut page, mut top, mut foot) = (Page::default(), 0.0, 0.0);
    let first = &slabs[rest[0]];
    let heading = first.heading.filter(|&it| slabs[it].height() + first.height() < height / 2.0);
    if let Some(slab) = heading {
        page.text.push(Fragment { slab, part: slabs[slab].extent.clone(), top });
        top = slabs[slab].height();
    }
    // The cost of the best break, how many fragments and footnotes it takes, and where it cuts.
    let mut best: Option<(f32, usize, usize, f32)> = None;
    'slabs: for (count, &index) in rest.iter().enumerate() {
        let (slab, next) = (&slabs[index], rest.get(count + 1).map(|&next| &slabs[next]));
        let start = if count == 0 { from } else { 0.0 };
        page.text.push(Fragment { slab: index, part: start..slab.extent.end, top });
        let later = &slab.breaks[slab.breaks.partition_point(|&at| at <= start)..];
        let mut above = start;
        for end in later.iter().copied().chain([slab.extent.end]) {
            let referred = slab.footnotes.iter().filter(|note| (above..end).contains(&note.0));
            for note in referred.flat_map(|note| note.1.clone()) {
                foot += if page.footnotes.is_empty() { FOOTNOTE_GAP } else { 0.0 };
                page.footnotes.push(Fragment {
                    slab: note,
                    part: slabs[note].extent.clone(),
                    top: foot,
                });
                foot += slabs[note].height();
            }
            let slack = height - top - (end - start) - foot;
            if slack < 0.0 {
                // Only what is taller than a page is cut through, and it need not wait for a new one.
                if best.is_none() || (end - above > height && top + above - start < height / 2.0) {
                    let cut = start + (height - top - foot).max(1.0);
                    best = Some((0.0, page.text.len(), page.footnotes.len(), cut));
                }
                break 'slabs;
            }
            let is_forced = end == slab.extent.end && next.is_none_or(|next| next.starts_page);
            let penalty =
                next.filter(|_| end == slab.extent.end).map_or(BETWEEN_LINES, |it| it.penalty);
            let cost = penalty + EMPTY_PAGE * (slack / height).powi(2);
            if is_forced || best.is_none_or(|best| cost <= best.0) {
                best = Some((cost, page.text.len(), page.footnotes.len(), end));
            }
            if is_forced {
                break 'slabs;
            }
            above = end;
        }
        top += slab.extent.end - start;
    }
    let (_, fragments, footnotes, cut) = best.unwrap_or_default();
    page.text.truncate(fragments);
    page.text.last_mut().into_iter().for_each(|last| last.part.end = cut.min(last.part.end));
    page.footnotes.truncate(footnotes);
    let foot = page.footnotes.last().map_or(0.0, |last| last.top + slabs[last.slab].height());
    page.footnotes.iter_mut().for_each(|note| note.top += height - foot);
    page
}
