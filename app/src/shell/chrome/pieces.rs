//! A line of text with formulas and marked words in it, as a search shows its matches.

use radicand_model::Registry;
use radicand_views::{Color, Rect};

use super::look::{Align, Look, math_bounds, shape};
use super::{Builder, cut_left};
use crate::folder::Piece;

/// The size of a formula among words, as a share of its size alone.
const MATH_SCALE: f32 = 0.86;

/// With less room than this, a further piece is left out.
const LEAST_ROOM: f32 = 24.0;

/// The height of the tallest formula, if there is one.
pub(super) fn height(pieces: &[Piece], registry: &Registry) -> Option<f32> {
    let height = |piece: &Piece| match piece {
        Piece::Formula(expr) => Some(MATH_SCALE * math_bounds(expr, registry).height()),
        _ => None,
    };
    pieces.iter().filter_map(height).reduce(f32::max)
}

impl Builder<'_> {
    pub(super) fn pieces(&mut self, mut rest: Rect, pieces: &[Piece], color: Color) {
        let (colors, registry) = (self.colors, self.shell.editor().registry());
        for piece in pieces {
            if rest.width() < LEAST_ROOM {
                break;
            }
            let text = match piece {
                Piece::Text(text) | Piece::Marked(text) | Piece::Struck(text) => text,
                Piece::Formula(expr) => {
                    let rect =
                        cut_left(&mut rest, MATH_SCALE * math_bounds(expr, registry).width());
                    self.formula(rect, expr, colors.text, Align::Left);
                    continue;
                }
            };
            let rect = cut_left(&mut rest, shape(text).width());
            let band = |height: f32| rect.inflate(0.0, (height - rect.height()) / 2.0);
            match piece {
                Piece::Marked(_) => {
                    self.add(band(18.0), Look::Fill(colors.chosen));
                    self.label(rect, text, colors.text, Align::Left);
                }
                Piece::Struck(_) => {
                    self.label(rect, text, colors.error, Align::Left);
                    self.add(band(1.0), Look::Fill(colors.error));
                }
                _ => self.label(rect, text, color, Align::Left),
            }
        }
    }
}
