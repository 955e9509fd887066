//! Marching squares: the outlines of where a field is negative.

use crate::compile::Program;
use crate::view::{Frame, Place};

/// The side of a cell, in points.
const CELL: f64 = 2.5;
/// Halvings of a cell's edge to place a crossing, and to tell it from a pole.
const HALVINGS: usize = 9;
const NONE: u32 = u32::MAX;

/// Where an outline crosses an edge of the grid.
#[derive(Clone, Copy)]
pub(super) struct Crossing {
    pub place: Place,
    /// Whether the field is zero here. Otherwise it jumps or ends, or the view does.
    is_zero: bool,
}

#[derive(Clone, Copy)]
struct Corner {
    place: Place,
    value: f64,
}

/// Closed outlines, all with the negative side on the same hand.
pub(super) fn outlines(field: &Program, frame: &Frame) -> Vec<Vec<Crossing>> {
    let grid = Grid::new(field, frame);
    let (edges, next) = grid.links();
    let crossings = refine(field, edges.iter().map(|&edge| grid.ends(edge)).collect());
    let mut is_used = vec![false; edges.len()];
    let mut outlines = Vec::new();
    for mut index in 0..edges.len() {
        let mut outline = Vec::new();
        while !std::mem::replace(&mut is_used[index], true) {
            outline.push(crossings[index]);
            index = next[index];
        }
        outlines.extend((!outline.is_empty()).then_some(outline));
    }
    outlines
}

/// The stretches of an outline along which the field is zero and `is_wanted` holds.
pub(super) fn runs(outline: &[Crossing], is_wanted: impl Fn(Place) -> bool) -> Vec<Vec<Place>> {
    let keep: Vec<_> =
        outline.iter().map(|c| (c.is_zero && is_wanted(c.place)).then_some(c.place)).collect();
    let start = keep.iter().position(Option::is_none).unwrap_or(0);
    let around: Vec<_> = keep[start..].iter().chain(&keep[..=start]).copied().collect();
    let runs = around.split(Option::is_none).filter(|run| run.len() > 1);
    runs.map(|run| run.iter().flatten().copied().collect()).collect()
}

/// The field's values, inside a rim of undefined ones that closes every outline.
struct Grid {
    xs: Vec<f64>,
    ys: Vec<f64>,
    values: Vec<f64>,
}

impl Grid {
    fn new(field: &Program, frame: &Frame) -> Grid {
        let axis = |range: crate::view::Interval, size: f64| {
            // An odd count keeps the lines of the grid off the axes of a centred view.
            let inner = range.grid((size / CELL) as usize | 1);
            [&[range.start], &inner[..], &[range.end]].concat()
        };
        let (xs, ys) = (axis(frame.view.x, frame.width), axis(frame.view.y, frame.height));
        let all_ys: Vec<_> = ys.iter().flat_map(|&y| std::iter::repeat_n(y, xs.len())).collect();
        let mut values = field.map_plane(&xs.repeat(ys.len()), &all_ys);
        for (row, values) in values.chunks_mut(xs.len()).enumerate() {
            if row == 0 || row == ys.len() - 1 {
                values.fill(f64::NAN);
            }
            (values[0], values[xs.len() - 1]) = (f64::NAN, f64::NAN);
        }
        Grid { xs, ys, values }
    }

    /// Every edge that an outline crosses, and for each the index of the one it crosses next. Edge
    /// `2n` leads right from corner `n`, and edge `2n + 1` up.
    fn links(&self) -> (Vec<usize>, Vec<usize>) {
        let width = self.xs.len();
        let mut index_of = vec![NONE; 2 * self.values.len()];
        let (mut edges, mut targets) = (Vec::new(), Vec::new());
        for corner in (0..self.values.len() - width).filter(|corner| (corner + 1) % width != 0) {
            let values =
                [corner, corner + 1, corner + width + 1, corner + width].map(|c| self.values[c]);
            let inside = values.map(|value| value < 0.0);
            if inside == [inside[0]; 4] {
                continue;
            }
            let sides = [2 * corner, 2 * corner + 3, 2 * (corner + width), 2 * corner + 1];
            // At a saddle, the value in the middle says which corners are joined.
            let turns = if values.iter().sum::<f64>() < 0.0 { [1, 2, 3] } else { [3, 2, 1] };
            for side in (0..4).filter(|&side| inside[side] && !inside[(side + 1) % 4]) {
                let others = turns.map(|turn| (side + turn) % 4);
                let entry = others.into_iter().find(|&s| !inside[s] && inside[(s + 1) % 4]);
                index_of[sides[side]] = edges.len() as u32;
                edges.push(sides[side]);
                targets.push(sides[entry.expect("a cell that is left is also entered")]);
            }
        }
        (edges, targets.into_iter().map(|edge| index_of[edge] as usize).collect())
    }

    /// The inner and the outer end of an edge.
    fn ends(&self, edge: usize) -> (Corner, Corner) {
        let width = self.xs.len();
        let [a, b] = [edge / 2, edge / 2 + [1, width][edge % 2]].map(|corner| Corner {
            place: Place { x: self.xs[corner % width], y: self.ys[corner / width] },
            value: self.values[corner],
        });
        if a.value < 0.0 { (a, b) } else { (b, a) }
    }
}

fn refine(field: &Program, mut edges: Vec<(Corner, Corner)>) -> Vec<Crossing> {
    let first_rises: Vec<_> =
        edges.iter().map(|(inner, outer)| outer.value - inner.value).collect();
    for _ in 0..HALVINGS {
        let middles = edges.iter().map(|(a, b)| a.place.towards(b.place, 0.5));
        let (xs, ys): (Vec<_>, Vec<_>) = middles.map(|place| (place.x, place.y)).unzip();
        for (index, value) in field.map_plane(&xs, &ys).into_iter().enumerate() {
            let (inner, outer) = &mut edges[index];
            *(if value < 0.0 { inner } else { outer }) =
                Corner { place: Place { x: xs[index], y: ys[index] }, value };
        }
    }
    let crossing = |((inner, outer), first_rise): ((Corner, Corner), f64)| {
        let rise = outer.value - inner.value;
        let is_zero = rise < 0.3 * first_rise;
        let share = if is_zero { -inner.value / rise } else { 0.5 };
        Crossing { place: inner.place.towards(outer.place, share), is_zero }
    };
    edges.into_iter().zip(first_rises).map(crossing).collect()
}
