//! From tokens to boxes, by the rules of the TeXbook's Appendix G with OpenType MATH constants.
//!
//! A slot becomes a run of [`row::Item`]s on one stack. Whatever only continues the line, such as
//! brackets, colours and macros, adds its content to the same run, so a line can break inside it.
//! Whatever stacks its slots packs each into a box first. Every box is measured once.

mod accent;
mod adjustment;
mod alphabet;
mod breaking;
mod constants;
mod context;
mod custom;
mod delimiter;
mod elision;
mod enclosure;
mod fraction;
mod lines;
mod numbering;
mod radical;
mod row;
mod scripts;
mod slot;
mod spacing;
mod stack;
mod stretch;
mod symbol;
mod table;
mod table_fit;
mod template;
mod text;
mod token;
mod top;

use context::Context;
pub use custom::{Composer, KindLayout, Part};
pub use numbering::{Equation, SUBEQUATIONS};
pub(crate) use top::lay_out;

use crate::boxes::{BoxId, Content, NONE, Node, Tree};
use crate::font::math::MathGlyph;
use crate::{FormulaOptions, Path, Point, Rect};

/// The state of one pass over a formula. Each construct's file adds its methods.
struct Layout<'a> {
    options: &'a FormulaOptions<'a>,
    tree: Tree,
    items: Vec<row::Item>,
    middles: Vec<delimiter::Middle>,
    calls: Vec<template::Call>,
    numbers: numbering::Numbers,
    /// How many slots are being set, one inside another.
    nesting: usize,
}

impl<'a> Layout<'a> {
    fn new(options: &'a FormulaOptions<'a>, nodes: usize) -> Layout<'a> {
        let tree = Tree {
            boxes: Vec::with_capacity(2 * nodes + 4),
            tokens: Vec::with_capacity(nodes),
            slots: Vec::with_capacity(nodes / 2 + 1),
            ..Tree::default()
        };
        Layout {
            options,
            tree,
            items: Vec::with_capacity(nodes.min(64)),
            middles: Vec::new(),
            calls: Vec::new(),
            numbers: numbering::Numbers::new(options),
            nesting: 0,
        }
    }

    /// A new box of this width, ascent and descent, as yet without a parent.
    fn add(&mut self, content: Content, [width, ascent, descent]: [f32; 3], cx: &Context) -> BoxId {
        let (offset, origin) = (Point::ZERO, Point::ZERO);
        let (paint, token) = (cx.paint, cx.token);
        self.tree.boxes.push(Node {
            content,
            paint,
            token,
            parent: NONE,
            offset,
            origin,
            width,
            ascent,
            descent,
        });
        self.tree.root()
    }

    fn blank(&mut self, width: f32, cx: &Context) -> BoxId {
        self.add(Content::Group, [width, 0.0, 0.0], cx)
    }

    /// A glyph, moved by `shift` within a box as wide as its advance.
    fn glyph(
        &mut self,
        glyph: &MathGlyph,
        character: Option<char>,
        shift: Point,
        cx: &Context,
    ) -> BoxId {
        let content =
            Content::Glyph { font: glyph.font, id: glyph.id, size: cx.em, shift, character };
        let (ascent, descent) = (glyph.ascent * cx.em - shift.y, glyph.descent * cx.em + shift.y);
        self.add(content, [glyph.advance * cx.em, ascent, descent], cx)
    }

    /// A filled rectangle, with the place at which to put it.
    fn rule(&mut self, rect: Rect, cx: &Context) -> (BoxId, Point) {
        (self.add(Content::Rule, [rect.width(), 0.0, rect.height()], cx), rect.origin())
    }

    /// A line along `path`, with the place at which to put it.
    fn stroke(&mut self, path: &Path, dashed: bool, cx: &Context) -> (BoxId, Point) {
        let bounds = path.bounds().unwrap_or_default();
        let content =
            Content::Stroke { path: self.tree.paths.len() as u32, width: cx.thickness(), dashed };
        self.tree.paths.push(path.translate(Point::ZERO - bounds.origin()));
        (self.add(content, [bounds.width(), 0.0, bounds.height()], cx), bounds.origin())
    }

    /// A box that just holds `children`, each with its origin at the given point.
    fn pack(&mut self, content: Content, children: &[(BoxId, Point)], cx: &Context) -> BoxId {
        let parent = self.blank(0.0, cx);
        self.tree[parent].content = content;
        children.iter().for_each(|&(child, at)| self.adopt(parent, child, at));
        parent
    }

    fn group(&mut self, children: &[(BoxId, Point)], cx: &Context) -> BoxId {
        self.pack(Content::Group, children, cx)
    }

    /// Puts `child` into `parent`, which was made after it and grows to hold it.
    fn adopt(&mut self, parent: BoxId, child: BoxId, at: Point) {
        let child = &mut self.tree[child];
        (child.parent, child.offset) = (parent, at);
        let (right, ascent, descent) =
            (at.x + child.width, child.ascent - at.y, child.descent + at.y);
        let parent = &mut self.tree[parent];
        parent.width = parent.width.max(right);
        parent.ascent = parent.ascent.max(ascent);
        parent.descent = parent.descent.max(descent);
    }

    /// `children` side by side on one baseline.
    fn abreast(&mut self, children: &[BoxId], cx: &Context) -> BoxId {
        let (parent, mut x) = (self.blank(0.0, cx), 0.0);
        for &child in children {
            self.adopt(parent, child, Point::new(x, 0.0));
            x += self.tree[child].width;
        }
        parent
    }

    /// The place that centres `child` in `width`, with its baseline at `y`.
    fn centered(&self, child: BoxId, width: f32, y: f32) -> (BoxId, Point) {
        (child, Point::new((width - self.tree[child].width) / 2.0, y))
    }
}
