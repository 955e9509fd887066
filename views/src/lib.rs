//! Typesetting of expressions and text into boxes, and the ports that draw them.
//!
//! [`Formula`] sets an expression by TeX's rules and answers what is where, in the model's carets
//! and spans. [`ShapedText`] does the same for a piece of prose. Both draw on a [`Port`]. All
//! distances are in points, and y grows downwards.
//!
//! This crate never changes an expression, knows no syntax and no toolkit, and reads no files
//! other than the system's fonts, when a bundled font lacks a character.

mod boxes;
mod color;
mod color_names;
mod font;
mod formula;
mod geometry;
mod math;
mod port;
#[cfg(test)]
mod tests;
mod text;

pub use color::Color;
pub use font::{Family, Font, Typeface};
pub use formula::{Formula, FormulaOptions, Ink, LabelLookup, Piece};
pub use geometry::{Point, Rect};
pub use math::{Composer, Equation, KindLayout, Part, SUBEQUATIONS};
pub use port::{
    Glyph, GlyphRun, Image, ImageError, Path, Port, RasterError, RasterPort, Segment, Stroke,
    SvgPort,
};
pub use text::{Direction, ShapedText, bidi_levels, line_breaks, visual_order};
