//! Registry entries through which an extension shows on the page.

use radicand_model::{Doubt, Expr, Registry, Span};
use radicand_views::{Formula, Point, Port};

use super::Theme;
use crate::Scope;
use crate::note::{Embed, Note, Position};

/// How one sort of [`Embed`] looks. It is registered as a `Box<dyn EmbedView>` under the embed's
/// name. Without one, an embed shows as its name and its formulas.
pub trait EmbedView: Send + Sync {
    /// Measures and prepares an embed.
    fn layout(&self, context: &EmbedContext) -> Box<dyn EmbedLayout>;
}

/// What an [`EmbedView`] is given.
#[non_exhaustive]
pub struct EmbedContext<'a> {
    /// The embed.
    pub embed: &'a Embed,
    /// The note that it is in.
    pub note: &'a Note,
    /// Its place there.
    pub at: Position,
    /// What is registered.
    pub registry: &'a Registry,
    /// The page's look.
    pub theme: &'a Theme,
    /// The width of the column, all of which the embed takes.
    pub width: f32,
    /// The embed's formulas, typeset. The page draws and edits them where the layout says.
    pub formulas: &'a [Formula],
}

/// An embed that is ready to be drawn. Its origin is its top left corner.
pub trait EmbedLayout: Send + Sync {
    /// How tall it is.
    fn height(&self) -> f32;

    /// Where the origin of one of the embed's formulas is.
    fn formula_origin(&self, index: usize) -> Point;

    /// Draws all but the formulas, with the part that [`EmbedLayout::part_at`] named picked out.
    fn paint(&self, port: &mut dyn Port, origin: Point, hovered: Option<usize>);

    /// A number for the part at `point`, if that part reacts to the pointer.
    fn part_at(&self, _point: Point) -> Option<usize> {
        None
    }

    /// The name and the value of each such part, for those who use no pointer.
    fn parts(&self) -> Vec<(String, Expr)> {
        Vec::new()
    }

    /// Whether gestures that start at `point` are meant for the embed.
    fn takes_gestures_at(&self, _point: Point) -> bool {
        false
    }

    /// The embed after a gesture, if that changes it.
    fn after(&self, _gesture: Gesture) -> Option<Embed> {
        None
    }

    /// Whether the layout still holds now that other blocks of the note may have changed.
    fn is_current(&self, _note: &Note, _at: Position) -> bool {
        true
    }
}

/// What the user does to an embed with the pointer.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Gesture {
    /// Drags it this much further.
    Drag(Point),
    /// Magnifies it about a point.
    Zoom {
        /// The point that stays in its place.
        at: Point,
        /// How many times larger things become.
        factor: f32,
    },
    /// Asks for its first state.
    Reset,
}

/// A registry entry that decorates the formula at a position. It is asked about each formula on
/// screen after every change, so it must be quick.
pub struct Decorator(pub fn(&Note, Position, &Registry) -> Vec<Decoration>);

/// A mark on part of a formula.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Decoration {
    /// The part.
    pub span: Span,
    /// What is said of it.
    pub kind: DecorationKind,
    /// What the pointer shows there, which may be nothing.
    pub message: String,
    /// The doubt that it tells of, whose other reading the user can take.
    pub doubt: Option<Doubt>,
}

impl Decoration {
    /// A mark on `span`.
    pub fn new(span: Span, kind: DecorationKind, message: impl Into<String>) -> Decoration {
        Decoration { span, kind, message: message.into(), doubt: None }
    }

    /// The remark that `span` rests on `doubt`.
    pub fn doubting(span: Span, doubt: Doubt, scope: &Scope) -> Decoration {
        let message = doubt.message(|name| scope.show(name));
        Decoration { span, kind: DecorationKind::Remark, message, doubt: Some(doubt) }
    }
}

impl Note {
    /// What the registry's decorators say of the formula at `at`.
    pub fn decorations(&self, at: Position, registry: &Registry) -> Vec<Decoration> {
        registry.all::<Decorator>().flat_map(|(_, it)| it.0(self, at, registry)).collect()
    }
}

/// What a [`Decoration`] says. All but results show only on screen.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum DecorationKind {
    /// It was computed. It has a colour of its own.
    Result,
    /// It follows from what is before it. It has a tick.
    Confirmed,
    /// It does not follow. It has a cross and a wavy line.
    Wrong,
    /// It could not be checked. It has a question mark.
    Undecided,
    /// It cannot be computed. It has a wavy line.
    Error,
    /// There is more to know about it. The message stands beside the formula, unless that is edited.
    Remark,
}
