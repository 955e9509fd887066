//! Chooses where a row breaks, by Knuth and Plass's method: the breaks of all lines together.

use super::spacing::WIDE_SPACE;

/// The cost of a line that is left empty. The cost grows as the square of the slack.
const SLACK_COST: f32 = 100.0;
/// The cost of a line that is squeezed as far as it goes.
const SQUEEZE_COST: f32 = 30.0;
/// The cost of each line, and that of each unit of penalty, which makes a break at a sum's sign
/// worse than one at a relation by as much as a line that is a little over half empty.
const LINE_COST: f32 = 20.0;
const PENALTY_COST: f32 = 1.0 / 6.0;
/// The cost of a line that sticks out, and again for each column's width by which it does.
const OVERFLOW_COST: f32 = 10_000.0;

/// A place where a line may start, or the end of the row. Positions are along the unbroken row.
#[derive(Clone, Copy, Debug)]
pub(super) struct Break {
    /// The item that would start the line.
    pub item: usize,
    /// Where the line before would end, and where this one starts.
    pub end: f32,
    pub start: f32,
    /// How much all the spaces before it can shrink, without and with its own.
    pub shrink_before: f32,
    pub shrink_after: f32,
    pub penalty: f32,
    /// How far in a line that starts here is set.
    pub indent: f32,
}

/// The best of `breaks` for lines of `width`. The first and last are the row's ends, and are kept.
pub(super) fn choose(breaks: &[Break], width: f32) -> Vec<Break> {
    // For each break, the least cost of reaching it and the break before it on that way.
    let mut best = vec![(0.0, 0); breaks.len()];
    for (index, to) in breaks.iter().enumerate().skip(1) {
        best[index] = (f32::INFINITY, index - 1);
        for (before, from) in breaks[..index].iter().enumerate().rev() {
            let (length, shrink) = (to.end - from.start, to.shrink_before - from.shrink_after);
            if length - shrink > width && before + 1 < index {
                break;
            }
            let cost = best[before].0 + line_cost(width - from.indent - length, shrink, width);
            if cost < best[index].0 {
                best[index] = (cost, before);
            }
        }
        best[index].0 += break_cost(to.penalty);
    }
    let earlier = |&index: &usize| (index > 0).then(|| best[index].1);
    let mut chosen: Vec<_> =
        std::iter::successors(Some(breaks.len() - 1), earlier).map(|index| breaks[index]).collect();
    chosen.reverse();
    chosen
}

fn line_cost(slack: f32, shrink: f32, width: f32) -> f32 {
    LINE_COST
        + match -slack {
            excess if excess <= 0.0 => SLACK_COST * (slack / width).powi(2),
            excess if excess <= shrink => SQUEEZE_COST * (excess / shrink).powi(2),
            excess => OVERFLOW_COST * (1.0 + (excess - shrink) / width),
        }
}

fn break_cost(penalty: f32) -> f32 {
    (penalty - WIDE_SPACE).max(0.0) * PENALTY_COST
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The items that start lines, for unit-wide items with these penalties before them.
    fn starts(penalties: &[f32], width: f32) -> Vec<usize> {
        let at = |(item, &penalty): (usize, &f32)| {
            let x = item as f32;
            Break {
                item,
                end: x,
                start: x,
                shrink_before: 0.0,
                shrink_after: 0.0,
                penalty,
                indent: 0.0,
            }
        };
        let breaks: Vec<_> = penalties.iter().chain(&[0.0]).enumerate().map(at).collect();
        choose(&breaks, width).iter().map(|chosen| chosen.item).collect()
    }

    #[test]
    fn lines_share_the_slack_instead_of_filling_up_in_turn() {
        assert_eq!(starts(&[700.0; 12], 5.0), [0, 4, 8, 12]);
    }

    #[test]
    fn a_relation_beats_a_more_even_break_at_a_sum() {
        let mut penalties = [700.0; 10];
        penalties[3] = 500.0;
        assert_eq!(starts(&penalties, 8.0), [0, 3, 10]);
    }
}
