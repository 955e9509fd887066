//! The things that lines are made of.

use std::ops::Range;
use std::sync::Arc;

use radicand_views::{Color, Image, ShapedText};

use crate::note::Link;

/// The penalty of a break that is taken only where nothing else fits.
pub(super) const UNWANTED: f32 = 1e8;
/// The penalty of a break that must be taken.
pub(super) const FORCED: f32 = -1.0;

pub(in crate::page) enum Content {
    /// Characters of the note, with any spaces after them.
    Text(ShapedText),
    /// Text that stands for an icon, and how far it is raised.
    Label(ShapedText, f32),
    /// A part of the cell's formula with this index, and which part.
    Piece(usize, usize),
    Display(usize),
    Embed(usize),
    Image(Image),
    /// The description of an image that cannot be shown.
    Placeholder(ShapedText),
    Nothing,
}

#[derive(Clone)]
pub(in crate::page) struct Look {
    pub color: Color,
    pub is_struck: bool,
    /// The colour behind it, if that is not the paper's.
    pub ground: Option<Color>,
    pub link: Option<Arc<Link>>,
}

pub(in crate::page) struct Item {
    /// Its bytes in the cell. The parts of a formula all have the icon's.
    pub range: Range<usize>,
    pub content: Content,
    pub look: Look,
    /// Its left end, which in right-to-left text is that of its space.
    pub x: f32,
    pub width: f32,
    /// What follows it unless the line ends there.
    pub space: f32,
    /// Whether that space may be stretched to fill a line.
    pub is_elastic: bool,
    pub ascent: f32,
    pub descent: f32,
    /// How bad a break after it is, on TeX's scale.
    pub penalty: f32,
    /// Its level in the bidirectional algorithm.
    pub level: u8,
}

impl Item {
    pub fn new(range: Range<usize>, content: Content, look: Look, width: f32) -> Item {
        Item {
            range,
            content,
            look,
            x: 0.0,
            width,
            space: 0.0,
            is_elastic: false,
            ascent: 0.0,
            descent: 0.0,
            penalty: UNWANTED,
            level: 0,
        }
    }

    pub fn is_display(&self) -> bool {
        matches!(self.content, Content::Display(_) | Content::Embed(_))
    }

    pub fn is_backwards(&self) -> bool {
        self.level % 2 == 1
    }

    /// Whether it shows nothing, as a space or hidden markup does.
    pub fn is_blank(&self) -> bool {
        self.width == 0.0 && matches!(self.content, Content::Text(_) | Content::Nothing)
    }

    pub fn right(&self) -> f32 {
        self.x + self.width + self.space
    }

    /// Where the caret is before the byte at `offset`, or after the item if that is beyond it.
    pub fn x_at(&self, offset: usize) -> f32 {
        let offset = offset.clamp(self.range.start, self.range.end);
        match &self.content {
            Content::Text(text) if offset < self.range.end => {
                self.x + text.x_at(offset - self.range.start)
            }
            _ if (offset > self.range.start) != self.is_backwards() => self.right(),
            _ => self.x,
        }
    }
}
