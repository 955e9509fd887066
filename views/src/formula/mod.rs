//! A typeset formula: its boxes, how they are drawn, and what is where.

mod carets;
mod draw;
mod options;
mod outline;
mod spans;

pub use options::{FormulaOptions, Ink, LabelLookup};
use radicand_model::Expr;

use crate::boxes::{BoxId, Content, Paint, Tree};
use crate::{Point, Rect};

/// A typeset formula. Its origin is the left end of its first baseline, and every point and
/// rectangle that it takes or gives is counted from there. It debug-prints as its box tree.
///
/// ```
/// use radicand_model::Expr;
/// use radicand_views::{Formula, FormulaOptions, Ink, Point, SvgPort};
///
/// let half = Expr::fraction(Expr::symbol('1'), Expr::symbol('2'));
/// let formula = Formula::new(&half, &FormulaOptions::new(12.0, true));
/// let mut port = SvgPort::new(formula.width(), formula.ascent() + formula.descent());
/// formula.draw(&mut port, Point::new(0.0, formula.ascent()), &Ink::default());
///
/// let denominator = formula.token_at(Point::new(formula.width() / 2.0, 5.0)).unwrap();
/// assert_eq!(half.at(&denominator), Some(Expr::symbol('2')));
/// ```
#[derive(Clone)]
pub struct Formula {
    pub(crate) tree: Tree,
    pieces: Vec<Piece>,
    overflow: f32,
}

/// A part of an inline formula that stays on one line, as a word does.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Piece {
    pub(crate) node: BoxId,
    /// Its width.
    pub width: f32,
    /// How far it reaches above the baseline.
    pub ascent: f32,
    /// How far it reaches below the baseline.
    pub descent: f32,
    /// The space after it, which vanishes at the end of a line.
    pub space: f32,
    /// How bad a break after it is, on TeX's scale: 500 after a relation, 700 after a sum's sign,
    /// more inside brackets. It is negative where the line must end, and infinite for the last piece.
    pub penalty: f32,
}

impl Formula {
    /// Typesets `expr`. The work is proportional to what is shown, however large `expr` is.
    pub fn new(expr: &Expr, options: &FormulaOptions) -> Formula {
        let (mut tree, pieces) = crate::math::lay_out(expr, options);
        for (span, color) in options.tints {
            let tinted = tree.within_span(span);
            let nodes = tree.boxes.iter_mut().filter(|node| tinted.contains(node.token));
            for node in
                nodes.filter(|node| node.paint != Paint::Unseen && node.content != Content::Shade)
            {
                node.paint = Paint::Tint(*color);
            }
        }
        let widest = pieces.iter().map(|piece| piece.width).fold(0.0, f32::max);
        let overflow = options.width.map(|width| widest - width).filter(|&excess| excess > 0.05);
        Formula { tree, pieces, overflow: overflow.unwrap_or(0.0) }
    }

    /// The distance from the origin to the right end. A display takes at least its column's width.
    pub fn width(&self) -> f32 {
        self.tree[self.tree.root()].width
    }

    /// How far it reaches above the first baseline.
    pub fn ascent(&self) -> f32 {
        self.tree[self.tree.root()].ascent
    }

    /// How far it reaches below the first baseline.
    pub fn descent(&self) -> f32 {
        self.tree[self.tree.root()].descent
    }

    /// The rectangle around all its parts, without the blank sides of its column.
    pub fn bounds(&self) -> Rect {
        let parts = self.tree.boxes[..self.tree.root() as usize]
            .iter()
            .filter(|node| node.paint != Paint::Unseen);
        parts.map(|node| node.rect()).reduce(Rect::union).unwrap_or_default()
    }

    /// How much wider than its column it is, or its widest piece is, because it could not break.
    pub fn overflow(&self) -> f32 {
        self.overflow
    }

    /// The parts between which a paragraph may break. A display formula is one piece.
    pub fn pieces(&self) -> &[Piece] {
        &self.pieces
    }

    /// Moves the left end of each piece's baseline. Until then only a written `\\` breaks the line.
    pub fn place_pieces(&mut self, origins: &[Point]) {
        let root = self.tree.root();
        let mut moved = Point::ZERO;
        for (piece, &origin) in self.pieces.iter().zip(origins) {
            moved = origin - std::mem::replace(&mut self.tree[piece.node].offset, origin);
        }
        // A tag is made before the lines, and goes with the last of them.
        let first = self.pieces[0].node as usize;
        for tag in self.tree.boxes[..first].iter_mut().filter(|node| node.parent == root) {
            tag.offset = tag.offset + moved;
        }
        self.tree.resolve();
        let Rect { top, right, bottom, .. } = self.bounds();
        let root = &mut self.tree[root];
        (root.width, root.ascent, root.descent) = (right, -top, bottom);
    }
}
