//! The indents, bars and markers of the quotes, lists, footnotes and boxes that a block is in.

use std::ops::Range;

use radicand_views::{Point, Rect, ShapedText, Typeface};

use super::divisions::{indents, is_box};
use super::ornament::Ornament;
use super::{Setter, Surroundings};
use crate::note::{Block, Container, ContainerKind, Marker, Role};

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
            ContainerKind::Footnote(ref label) => {
                let letters = footnote_marker(label).chars().count();
                (ITEM_INDENT.max(0.5 + 0.4 * letters as f32), 0.0)
            }
            ContainerKind::Item { .. } => (ITEM_INDENT, 0.0),
            ref kind => kind.division().map_or((0.0, 0.0), |division| indents(division.role)),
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

/// The space that the boxes from `depth` inwards take at their top or bottom. One that is folded
/// has all of that at its title.
pub(super) fn padding(block: &Block, surroundings: &Surroundings, depth: usize, size: f32) -> f32 {
    let boxes = shown(block, surroundings).iter().skip(depth).filter(|it| is_box(&it.kind));
    boxes.count() as f32 * BOX_PADDING * size
}

fn shown<'a>(block: &'a Block, surroundings: &Surroundings) -> &'a [Container] {
    &block.containers()[..surroundings.folded_at.unwrap_or(block.containers().len())]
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
    for (depth, container) in shown(block, surroundings).iter().enumerate() {
        let (left, inner) = (edges[depth].start, edges[depth + 1].start);
        let opens = depth >= surroundings.continued;
        let top = if opens { rows.start - padding(block, surroundings, depth, size) } else { 0.0 };
        let bottom =
            rows.end + padding(block, surroundings, depth.max(surroundings.continuing), size);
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
            kind => {
                let Some(division) = kind.division() else { continue };
                let (color, ground) = (
                    theme.division_color(&division),
                    Rect::new(left, top, edges[depth].end, bottom),
                );
                let bar = |width: f32| Rect { right: left + width * size, ..ground };
                let lead =
                    surroundings.lead.as_ref().filter(|_| depth + 1 == block.containers().len());
                match (division.role, lead) {
                    (Role::Callout | Role::Statement, _) => {
                        let strength = if division.role == Role::Callout { 0.07 } else { 0.04 };
                        ornaments
                            .push(Ornament::Band(ground, theme.background.mix(color, strength)));
                        ornaments.push(Ornament::Band(bar(0.17), theme.background.mix(color, 0.7)));
                    }
                    (Role::Proof, _) => ornaments.push(Ornament::Band(bar(0.08), theme.rule)),
                    (Role::Item, Some(lead)) => {
                        ornaments.push(marker(lead.before.trim_end(), size, theme.text))
                    }
                    _ => {}
                }
            }
        }
    }
    ornaments
}
