//! The indents, bars and markers of the quotes, lists, footnotes and boxes that a block is in.

use std::ops::Range;

use radicand_views::{Color, Point, Rect, ShapedText, Typeface};

use super::ornament::Ornament;
use super::{Setter, Surroundings};
use crate::note::{Block, ContainerKind, Marker};
use crate::page::Theme;

/// Containers stop indenting once they take this share of the column.
const MAX_INDENT: f32 = 0.6;
const ITEM_INDENT: f32 = 1.7;
const QUOTE_INDENT: f32 = 1.1;
/// The space inside a titled box, in ems.
const BOX_PADDING: f32 = 0.55;

/// The left and right edge at each depth: first the column's, and last the text's.
pub(super) fn edges(setter: &Setter, block: &Block) -> Vec<Range<f32>> {
    let size = setter.theme.font_size;
    let mut edges = Vec::with_capacity(block.containers().len() + 1);
    let mut sides = 0.0..setter.width;
    for container in block.containers() {
        edges.push(sides.clone());
        let (left, right) = match container.kind {
            ContainerKind::Quote => (QUOTE_INDENT, 0.0),
            ContainerKind::Callout(_) => (QUOTE_INDENT, 0.8),
            ContainerKind::Footnote(ref label) => {
                let letters = footnote_marker(label).chars().count();
                (ITEM_INDENT.max(0.5 + 0.4 * letters as f32), 0.0)
            }
            ContainerKind::Item { .. } => (ITEM_INDENT, 0.0),
        };
        let inner = sides.start + left * size..sides.end - right * size;
        if inner.end - inner.start >= (1.0 - MAX_INDENT) * setter.width {
            sides = inner;
        }
    }
    edges.push(sides);
    edges
}

fn footnote_marker(label: &str) -> &str {
    &label[..label.floor_char_boundary(24)]
}

/// The space that the boxes from `depth` inwards take at their top or bottom.
pub(super) fn padding(block: &Block, depth: usize, size: f32) -> f32 {
    let boxes = block
        .containers()
        .iter()
        .skip(depth)
        .filter(|c| matches!(c.kind, ContainerKind::Callout(_)));
    boxes.count() as f32 * BOX_PADDING * size
}

pub(super) fn callout_color(name: &str, theme: &Theme) -> Color {
    match name.to_ascii_lowercase().as_str() {
        "warning" | "caution" | "danger" | "error" | "bug" | "failure" => theme.error,
        "tip" | "hint" | "success" | "example" => theme.confirmed,
        _ => theme.link,
    }
}

/// `rows` are the block's, without the space above and the padding of boxes.
pub(super) fn ornaments(
    setter: &Setter,
    block: &Block,
    surroundings: &Surroundings,
    rows: Range<f32>,
    baseline: f32,
) -> Vec<Ornament> {
    let (theme, size) = (&setter.theme, setter.theme.font_size);
    let edges = edges(setter, block);
    let mut ornaments = Vec::new();
    let mut lists = 0;
    for (depth, container) in block.containers().iter().enumerate() {
        let (left, inner) = (edges[depth].start, edges[depth + 1].start);
        let opens = depth >= surroundings.continued;
        let top = if opens { rows.start - padding(block, depth, size) } else { 0.0 };
        let bottom = rows.end + padding(block, depth.max(surroundings.continuing), size);
        let marker = |label: &str, size: f32, color| {
            let text = ShapedText::new(label, Typeface::new(theme.family()), size);
            let origin = Point::new(inner - 0.45 * size - text.width(), baseline);
            Ornament::Marker(text, origin, color)
        };
        let square = |side: f32, middle: f32| {
            Rect::sized(
                inner - (0.85 + side / 2.0) * size,
                baseline - (middle + side / 2.0) * size,
                side * size,
                side * size,
            )
        };
        match &container.kind {
            ContainerKind::Quote => {
                ornaments.push(Ornament::Band(
                    Rect::new(left, top, left + 0.17 * size, bottom),
                    theme.rule,
                ));
            }
            ContainerKind::Callout(name) => {
                let color = callout_color(name, theme);
                let ground = Rect::new(left, top, edges[depth].end, bottom);
                ornaments.push(Ornament::Band(ground, theme.background.mix(color, 0.06)));
                let bar = Rect { right: left + 0.17 * size, ..ground };
                ornaments.push(Ornament::Band(bar, theme.background.mix(color, 0.7)));
            }
            ContainerKind::Item { marker: written, task } => {
                let number = surroundings.numbers.iter().find(|(at, _)| *at == depth);
                ornaments.extend(opens.then(|| match (task, written, number) {
                    (Some(is_done), ..) => Ornament::Task(square(0.74, 0.3), depth, *is_done),
                    (_, Marker::Number(_, mark), Some((_, n))) => {
                        marker(&format!("{n}{mark}"), size, theme.text)
                    }
                    _ => Ornament::Bullet(square(0.27, 0.25), lists),
                }));
                lists += 1;
            }
            ContainerKind::Footnote(label) if opens => {
                ornaments.push(marker(footnote_marker(label), 0.75 * size, theme.muted));
            }
            ContainerKind::Footnote(_) => {}
        }
    }
    ornaments
}
