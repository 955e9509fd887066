//! The box tree of a formula, kept flat: a box names its parent, which always comes after it.

use std::ops::{Index, IndexMut};

use radicand_model::{SlotPath, Span, Step};

use crate::{Color, Font, Path, Point, Rect};

pub(crate) type BoxId = u32;
pub(crate) type TokenId = u32;
pub(crate) type SlotId = u32;

/// The parent of the root, and the token that owns the outermost slot.
pub(crate) const NONE: u32 = u32::MAX;

#[derive(Clone, Default)]
pub(crate) struct Tree {
    /// The root is the last.
    pub boxes: Vec<Node>,
    /// The tokens and slots that are shown, each after the one that holds it. A macro that uses an
    /// argument twice has two slots for it.
    pub tokens: Vec<Token>,
    pub slots: Vec<Slot>,
    pub paths: Vec<Path>,
    pub links: Vec<(TokenId, String)>,
}

/// A box, whose origin is the left end of its baseline.
#[derive(Clone, Copy)]
pub(crate) struct Node {
    pub content: Content,
    pub paint: Paint,
    /// The innermost token that it is a part of.
    pub token: TokenId,
    pub parent: BoxId,
    /// From the parent's origin.
    pub offset: Point,
    /// From the formula's origin, once the tree is [resolved](Tree::resolve).
    pub origin: Point,
    pub width: f32,
    pub ascent: f32,
    pub descent: f32,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Content {
    /// Other boxes, or nothing.
    Group,
    /// One line of a slot, on whose baseline carets stand.
    Line,
    /// Lines over one another. A click anywhere in it goes to the nearest of them.
    Block,
    /// A block that has the column to itself, and so takes the clicks beside it too.
    Rows,
    /// `shift` leads from the box's origin to the glyph's, and `character` is what it stands for.
    Glyph {
        font: Font,
        id: u16,
        size: f32,
        shift: Point,
        character: Option<char>,
    },
    Rule,
    /// A rule behind everything else.
    Shade,
    /// One of [`Tree::paths`], from the box's origin.
    Stroke {
        path: u32,
        width: f32,
        dashed: bool,
    },
    Placeholder,
    /// The dots that stand for hidden tokens.
    Ellipsis,
}

/// A colour that is settled when the formula is drawn.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Paint {
    Text,
    Error,
    /// The author's choice, made for a white page.
    Named(Color),
    Tint(Color),
    Unseen,
}

/// One token, or the `count` tokens that an ellipsis hides.
#[derive(Clone, Copy)]
pub(crate) struct Token {
    pub slot: SlotId,
    pub index: usize,
    pub count: usize,
    /// Where the caret after it stands.
    pub end: Anchor,
}

#[derive(Clone, Copy)]
pub(crate) struct Slot {
    pub owner: TokenId,
    pub child: usize,
    /// The size of its type.
    pub em: f32,
    /// Where its first caret stands.
    pub start: Anchor,
}

/// A place on the baseline of the line that holds `node`.
#[derive(Clone, Copy, PartialEq)]
pub(crate) struct Anchor {
    pub node: BoxId,
    pub edge: Edge,
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Edge {
    Left,
    Center,
    Right,
    /// The edges of the outermost box around the node within its line, which takes in scripts.
    OuterLeft,
    OuterRight,
}

impl Anchor {
    pub const UNSET: Anchor = Anchor { node: NONE, edge: Edge::Left };
}

impl Node {
    pub fn height(&self) -> f32 {
        self.ascent + self.descent
    }

    pub fn rect(&self) -> Rect {
        let Point { x, y } = self.origin;
        Rect::new(x.min(x + self.width), y - self.ascent, x.max(x + self.width), y + self.descent)
    }

    /// Whether it is a mark on the page that a user can point at.
    pub fn is_leaf(&self) -> bool {
        use Content::*;
        self.paint != Paint::Unseen
            && matches!(self.content, Glyph { .. } | Rule | Placeholder | Ellipsis)
    }
}

impl Tree {
    pub fn root(&self) -> BoxId {
        self.boxes.len() as BoxId - 1
    }

    /// Gives every box its origin. Boxes that were never placed become unseen.
    pub fn resolve(&mut self) {
        let root = self.root();
        for id in (0..root).rev() {
            let node = &mut self[id];
            if node.parent == NONE {
                (node.parent, node.paint) = (root, Paint::Unseen);
            }
            let parent = &self[self[id].parent];
            let (origin, unseen) = (parent.origin, parent.paint == Paint::Unseen);
            let node = &mut self[id];
            node.origin = origin + node.offset;
            if unseen {
                node.paint = Paint::Unseen;
            }
        }
    }

    /// The boxes around `id`, from the inside out.
    pub fn ancestors(&self, id: BoxId) -> impl Iterator<Item = BoxId> {
        let parent = |&id: &BoxId| Some(self[id].parent).filter(|&parent| parent != NONE);
        std::iter::successors(parent(&id), parent)
    }

    /// The innermost line around `id`, or the root.
    pub fn line_of(&self, id: BoxId) -> BoxId {
        self.ancestors(id).find(|&id| self[id].content == Content::Line).unwrap_or(self.root())
    }

    /// The steps that lead to a slot, from the inside out.
    fn steps(&self, slot: SlotId) -> impl Iterator<Item = Step> {
        let mut slot = &self.slots[slot as usize];
        std::iter::from_fn(move || {
            let owner = self.tokens.get(slot.owner as usize)?;
            let step = Step { token: owner.index, child: slot.child };
            slot = &self.slots[owner.slot as usize];
            Some(step)
        })
    }

    pub fn path(&self, slot: SlotId) -> SlotPath {
        let mut path: SlotPath = self.steps(slot).collect();
        path.reverse();
        path
    }

    pub fn is_at(&self, slot: SlotId, path: &[Step]) -> bool {
        self.steps(slot).eq(path.iter().rev().copied())
    }

    pub fn span(&self, token: TokenId) -> Option<Span> {
        let token = self.tokens.get(token as usize)?;
        Some(Span { slot: self.path(token.slot), range: token.index..token.index + token.count })
    }

    /// For each token, whether it or a token around it is `chosen`.
    pub fn within(&self, chosen: impl Fn(TokenId, &Token) -> bool) -> TokenSet {
        let mut set = TokenSet(Vec::with_capacity(self.tokens.len()));
        for (id, token) in (0..).zip(&self.tokens) {
            let inside = set.contains(self.slots[token.slot as usize].owner) || chosen(id, token);
            set.0.push(inside);
        }
        set
    }

    /// The tokens that show any of `span`, and all that they hold.
    pub fn within_span(&self, span: &Span) -> TokenSet {
        self.within(|_, token| {
            token.index.max(span.range.start) < (token.index + token.count).min(span.range.end)
                && self.is_at(token.slot, &span.slot)
        })
    }
}

pub(crate) struct TokenSet(Vec<bool>);

impl TokenSet {
    pub fn contains(&self, token: TokenId) -> bool {
        self.0.get(token as usize) == Some(&true)
    }
}

impl Index<BoxId> for Tree {
    type Output = Node;

    fn index(&self, id: BoxId) -> &Node {
        &self.boxes[id as usize]
    }
}

impl IndexMut<BoxId> for Tree {
    fn index_mut(&mut self, id: BoxId) -> &mut Node {
        &mut self.boxes[id as usize]
    }
}
