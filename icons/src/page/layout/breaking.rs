//! Where the lines of a run of items end.

use hypher::Lang;

use super::hyphenation::divisions;
use super::item::Item;

/// The share by which a justified line's spaces may shrink.
pub(super) const SHRINK: f32 = 0.25;

/// The share by which they may grow before the line counts as loose.
const STRETCH: f32 = 0.6;
/// The ems of stretch that every line is credited with, so that one with few spaces has a badness.
const SPARE_STRETCH: f32 = 0.5;
/// The width of a hyphen in ems, nearly. A divided word is measured exactly once it is chosen.
const HYPHEN_WIDTH: f32 = 0.34;

// These are TeX's parameters, with plain TeX's values.
const PRETOLERANCE: f32 = 100.0;
const LINE_PENALTY: f32 = 10.0;
const HYPHEN_PENALTY: f32 = 50.0;
const DOUBLE_HYPHEN_DEMERITS: f64 = 10_000.0;
const FINAL_HYPHEN_DEMERITS: f64 = 5_000.0;
const ADJACENT_DEMERITS: f64 = 10_000.0;

/// The cost of a line in square ems: a break after a relation is worth five ems of slack.
fn cost(slack: f32, last: &Item, size: f32) -> f32 {
    (slack / size).powi(2) + last.penalty.max(0.0) / 20.0
}

/// The ends of lines chosen one by one, so that typing never moves the lines before the last break.
/// All but the first are indented by `hang`.
pub(super) fn one_by_one(items: &[Item], width: f32, hang: f32, size: f32) -> Vec<usize> {
    let (mut ends, mut start) = (Vec::new(), 0);
    while start < items.len() {
        let (mut pen, mut best) = (if start > 0 { hang } else { 0.0 }, (f32::INFINITY, start + 1));
        for (index, item) in items.iter().enumerate().skip(start) {
            if pen + item.width > width && index > start && !item.is_blank() {
                break;
            }
            let is_last = index + 1 == items.len();
            let cost = if is_last { 0.0 } else { cost(width - pen - item.width, item, size) };
            if cost <= best.0 {
                best = (cost, index + 1);
            }
            pen += item.width + item.space;
        }
        start = best.1;
        ends.push(start);
    }
    ends
}

/// Where a line ends: before the item with this index, or inside it with a hyphen before a byte.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct End {
    pub item: usize,
    pub hyphen: Option<usize>,
}

/// A place where a line may end. Distances are along the unbroken run.
struct Place {
    end: End,
    /// Where the line before would end and the next would start, with the elastic space up to each.
    before: (f64, f64),
    after: (f64, f64),
    penalty: f32,
}

/// The best way to reach a place.
#[derive(Clone, Copy, Default)]
struct Way {
    demerits: f64,
    from: usize,
    /// How far its last line is stretched, from -1 for as tight as can be.
    ratio: f32,
}

/// The ends of lines that together have the least demerits, after Knuth and Plass. As in TeX, words
/// are divided only if the paragraph has a loose line without that.
pub(super) fn all_together(
    items: &[Item],
    width: f32,
    size: f32,
    language: Option<Lang>,
) -> Vec<End> {
    let natural: f32 = items.iter().map(|item| item.width + item.space).sum();
    if natural <= width {
        return vec![End { item: items.len(), hyphen: None }];
    }
    match (best_ends(&places(items, size, None), width, size), language) {
        ((_, worst), Some(_)) if worst > PRETOLERANCE => {
            best_ends(&places(items, size, language), width, size).0
        }
        ((ends, _), _) => ends,
    }
}

fn places(items: &[Item], size: f32, language: Option<Lang>) -> Vec<Place> {
    let (mut pen, mut elastic) = (0.0, 0.0);
    let start = End { item: 0, hyphen: None };
    let mut places =
        vec![Place { end: start, before: (0.0, 0.0), after: (0.0, 0.0), penalty: 0.0 }];
    for (index, item) in items.iter().enumerate() {
        for (at, x) in language.map_or_else(Vec::new, |language| divisions(item, language)) {
            let x = pen + f64::from(x);
            places.push(Place {
                end: End { item: index, hyphen: Some(at) },
                before: (x + f64::from(HYPHEN_WIDTH * size), elastic),
                after: (x, elastic),
                penalty: HYPHEN_PENALTY,
            });
        }
        let before = (pen + f64::from(item.width), elastic);
        pen = before.0 + f64::from(item.space);
        elastic += if item.is_elastic { f64::from(item.space) } else { 0.0 };
        let penalty = if index + 1 == items.len() { 0.0 } else { item.penalty.max(0.0) };
        let end = End { item: index + 1, hyphen: None };
        places.push(Place { end, before, after: (pen, elastic), penalty });
    }
    places
}

fn badness(ratio: f32) -> f32 {
    100.0 * (ratio * ratio * ratio).abs()
}

/// The chosen ends, and the badness of the worst of their lines.
fn best_ends(places: &[Place], width: f32, size: f32) -> (Vec<End>, f32) {
    let mut ways = vec![Way::default(); places.len()];
    for (index, to) in places.iter().enumerate().skip(1) {
        let is_last = index + 1 == places.len();
        let mut best = Way { demerits: f64::INFINITY, from: index - 1, ratio: 0.0 };
        let is_within_reach = |from: &Place| {
            let shrink = f64::from(SHRINK) * (to.before.1 - from.after.1);
            to.before.0 - from.after.0 - shrink <= f64::from(width)
        };
        let first = places[..index].partition_point(|from| !is_within_reach(from)).min(index - 1);
        for (start, from) in (first..).zip(&places[first..index]) {
            let slack = width - (to.before.0 - from.after.0) as f32;
            let elastic = (to.before.1 - from.after.1) as f32;
            let ratio = match slack < 0.0 {
                true => (slack / (SHRINK * elastic)).max(-1.0),
                false if is_last => 0.0,
                false => slack / (STRETCH * elastic + SPARE_STRETCH * size),
            };
            let own = f64::from(LINE_PENALTY + badness(ratio)).powi(2);
            // Lines that start later are looser still.
            if own > best.demerits && slack > 0.0 {
                break;
            }
            let mut demerits = ways[start].demerits + own;
            demerits += match from.end.hyphen {
                Some(_) if to.end.hyphen.is_some() => DOUBLE_HYPHEN_DEMERITS,
                Some(_) if is_last => FINAL_HYPHEN_DEMERITS,
                _ => 0.0,
            };
            if (ratio - ways[start].ratio).abs() > 1.5 {
                demerits += ADJACENT_DEMERITS;
            }
            if demerits < best.demerits {
                best = Way { demerits, from: start, ratio };
            }
        }
        best.demerits += f64::from(to.penalty).powi(2);
        ways[index] = best;
    }
    let earlier = |&index: &usize| Some(ways[index].from).filter(|&from| from > 0);
    let chosen: Vec<_> = std::iter::successors(Some(places.len() - 1), earlier).collect();
    let worst = chosen.iter().map(|&index| badness(ways[index].ratio)).fold(0.0, f32::max);
    (chosen.into_iter().rev().map(|index| places[index].end).collect(), worst)
}
