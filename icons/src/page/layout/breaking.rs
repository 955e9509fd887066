//! Where the lines of a run of items end.

use super::item::Item;

/// The share by which a justified line's spaces may shrink.
pub(super) const SHRINK: f32 = 0.25;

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

/// The ends of lines that together have the least cost, after Knuth and Plass.
pub(super) fn all_together(items: &[Item], width: f32, size: f32) -> Vec<usize> {
    // For each end, the least cost up to there and the start of that last line.
    let mut best = vec![(0.0f64, 0); items.len() + 1];
    for (end, last) in (1..).zip(items) {
        best[end] = (f64::INFINITY, end - 1);
        let (mut natural, mut give) =
            (-last.space, if last.is_elastic { -last.space } else { 0.0 });
        for start in (0..end).rev() {
            natural += items[start].width + items[start].space;
            give += if items[start].is_elastic { items[start].space } else { 0.0 };
            if natural - SHRINK * give > width && start + 1 < end {
                break;
            }
            let slack = if natural > width { 2.0 * (natural - width) } else { width - natural };
            let own =
                if end == items.len() && natural <= width { 0.0 } else { cost(slack, last, size) };
            let total = best[start].0 + f64::from(own) + 1.0;
            if total < best[end].0 {
                best[end] = (total, start);
            }
        }
    }
    let earlier = |&end: &usize| Some(best[end].1).filter(|&start| start > 0);
    let mut ends: Vec<_> = std::iter::successors(Some(items.len()), earlier).collect();
    ends.reverse();
    ends
}
