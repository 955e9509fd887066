//! A typeset formula: its boxes, how they are drawn, and what is where.
#![allow(unused_variables)]

mod options;

pub use options::{FormulaOptions, Ink, LabelLookup};
use radicand_model::{Caret, Expr, Span};

use crate::{Point, Port, Rect};

/// A typeset formula. Its origin is the left end of its first baseline.
#[derive(Clone, Debug)]
pub struct Formula {
    pieces: Vec<Piece>,
}

/// A part of an inline formula that stays on one line, as a word does.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Piece {
    /// Its width.
    pub width: f32,
    /// How far it reaches above the baseline.
    pub ascent: f32,
    /// How far it reaches below the baseline.
    pub descent: f32,
    /// The space after it, which vanishes at the end of a line.
    pub space: f32,
    /// How bad a break after it is, on TeX's scale: 500 after a relation, 700 after a sum's sign,
    /// more inside brackets. It is negative where the line must end.
    pub penalty: f32,
}

/// The numbers that a formula takes and the labels that it defines.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Numbering {
    /// How many automatic numbers it takes.
    pub count: u32,
    /// Each label with the number or tag that references to it show.
    pub labels: Vec<(String, String)>,
}

impl Numbering {
    /// The numbering of a display formula whose first automatic number is `first`.
    pub fn of(expr: &Expr, first: u32) -> Numbering {
        Numbering::default()
    }
}

impl Formula {
    /// Typesets `expr`.
    pub fn new(expr: &Expr, options: &FormulaOptions) -> Formula {
        let size = options.size;
        Formula {
            pieces: vec![Piece {
                width: size,
                ascent: size,
                descent: 0.0,
                space: 0.0,
                penalty: 0.0,
            }],
        }
    }
    /// The distance from the origin to the right end.
    pub fn width(&self) -> f32 {
        self.pieces[0].width
    }
    /// How far it reaches above the first baseline.
    pub fn ascent(&self) -> f32 {
        self.pieces[0].ascent
    }
    /// How far it reaches below the first baseline.
    pub fn descent(&self) -> f32 {
        0.0
    }
    /// The rectangle around all that is drawn.
    pub fn bounds(&self) -> Rect {
        Rect::new(0.0, -self.ascent(), self.width(), 0.0)
    }
    /// How much wider than its column it is.
    pub fn overflow(&self) -> f32 {
        0.0
    }
    /// The parts between which a paragraph may break.
    pub fn pieces(&self) -> &[Piece] {
        &self.pieces
    }
    /// Moves the left end of each piece's baseline.
    pub fn place_pieces(&mut self, origins: &[Point]) {}
    /// Draws the formula.
    pub fn draw(&self, port: &mut dyn Port, origin: Point, ink: &Ink) {}
    /// The caret nearest to `point`.
    pub fn caret_at(&self, point: Point) -> Caret {
        Caret::default()
    }
    /// The smallest token at `point`.
    pub fn token_at(&self, point: Point) -> Option<Span> {
        None
    }
    /// What the three dots at `point` hide.
    pub fn ellipsis_at(&self, point: Point) -> Option<Span> {
        None
    }
    /// The target of the link or reference at `point`.
    pub fn link_at(&self, point: Point) -> Option<&str> {
        None
    }
    /// The caret's line, of no width.
    pub fn caret_rect(&self, caret: &Caret) -> Rect {
        Rect::default()
    }
    /// One rectangle for each line of `span`.
    pub fn span_rects(&self, span: &Span) -> Vec<Rect> {
        Vec::new()
    }
    /// The caret above, nearest to `x`.
    pub fn caret_above(&self, caret: &Caret, x: f32) -> Option<Caret> {
        None
    }
    /// The caret below, nearest to `x`.
    pub fn caret_below(&self, caret: &Caret, x: f32) -> Option<Caret> {
        None
    }
}
