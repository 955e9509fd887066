//! How an extension gives a named kind a layout of its own.

use radicand_model::{Class, Expr};

use super::row::Row;
use super::stretch::Hang;
use super::symbol::glyph_for;
use super::{Context, Layout};
use crate::boxes::BoxId;
use crate::{Path, Point, Rect};

/// The look of a named kind that no template can describe. It is registered as a
/// `Box<dyn KindLayout>` under the kind's name. The arguments stay selectable and editable.
///
/// ```
/// use radicand_model::Registry;
/// use radicand_views::{Composer, KindLayout, Part, Point, Rect};
///
/// /// An argument with a thick line under it.
/// struct Stressed;
///
/// impl KindLayout for Stressed {
///     fn arity(&self) -> usize {
///         1
///     }
///
///     fn compose(&self, composer: &mut Composer) -> Part {
///         let (body, em) = (composer.argument(0), composer.em());
///         let line = Rect::sized(0.0, body.descent + 0.1 * em, body.width, 0.15 * em);
///         let line = composer.rule(line);
///         composer.group([(body, Point::ZERO), (line, Point::ZERO)])
///     }
/// }
///
/// Registry::default().add::<Box<dyn KindLayout>>("stressed", Box::new(Stressed));
/// ```
pub trait KindLayout: Send + Sync {
    /// The number of arguments. A node with any other number shows as `name(arguments)`.
    fn arity(&self) -> usize;

    /// Builds the whole token. Parts that are left out of it are not shown.
    fn compose(&self, composer: &mut Composer) -> Part;

    /// How the token is spaced among its neighbours.
    fn class(&self) -> Class {
        Class::Ordinary
    }
}

/// Makes and joins the parts of one token, in the size and colour of its surroundings.
pub struct Composer<'a, 'b> {
    layout: &'a mut Layout<'b>,
    token: &'a Expr,
    cx: &'a Context,
}

/// A measured box whose origin is the left end of its baseline.
#[derive(Debug)]
pub struct Part {
    node: BoxId,
    /// Its width.
    pub width: f32,
    /// How far it reaches above the baseline.
    pub ascent: f32,
    /// How far it reaches below the baseline.
    pub descent: f32,
}

impl Composer<'_, '_> {
    /// The size of the type, in points.
    pub fn em(&self) -> f32 {
        self.cx.em
    }

    /// The height of fraction bars above the baseline.
    pub fn axis(&self) -> f32 {
        self.cx.axis()
    }

    /// The thickness of fraction bars.
    pub fn thickness(&self) -> f32 {
        self.cx.thickness()
    }

    /// The argument at `index`. Panics unless that is less than the arity.
    pub fn argument(&mut self, index: usize) -> Part {
        let node = self.layout.boxed(self.token, index, &self.cx.narrowed(1.0));
        self.part(node)
    }

    /// The argument at `index`, in the size of a script. Panics unless that is less than the arity.
    pub fn small_argument(&mut self, index: usize) -> Part {
        let node = self.layout.boxed(self.token, index, &self.cx.superscript());
        self.part(node)
    }

    /// A character as a formula shows it.
    pub fn symbol(&mut self, character: char) -> Part {
        let node = self.layout.glyph(
            &glyph_for(character, self.cx),
            Some(character),
            Point::ZERO,
            self.cx,
        );
        self.part(node)
    }

    /// A bracket or other character that grows to `height`, centred on the axis.
    pub fn delimiter(&mut self, character: char, height: f32) -> Part {
        let node = self.layout.heightened(character, height, Hang::Axis, self.cx);
        self.part(node)
    }

    /// A filled rectangle, given from the part's origin.
    pub fn rule(&mut self, rect: Rect) -> Part {
        let rule = self.layout.rule(rect, self.cx);
        self.join(&[rule])
    }

    /// A line along `path`, given from the part's origin.
    pub fn stroke(&mut self, path: &Path) -> Part {
        let stroke = self.layout.stroke(path, false, self.cx);
        self.join(&[stroke])
    }

    /// Parts with their origins at the given points. It reaches from x = 0 to the rightmost of them.
    pub fn group(&mut self, parts: impl IntoIterator<Item = (Part, Point)>) -> Part {
        self.join(&parts.into_iter().map(|(part, at)| (part.node, at)).collect::<Vec<_>>())
    }

    /// Parts side by side on one baseline.
    pub fn row(&mut self, parts: impl IntoIterator<Item = Part>) -> Part {
        let nodes: Vec<_> = parts.into_iter().map(|part| part.node).collect();
        let node = self.layout.abreast(&nodes, self.cx);
        self.part(node)
    }

    fn join(&mut self, children: &[(BoxId, Point)]) -> Part {
        let node = self.layout.group(children, self.cx);
        self.part(node)
    }

    fn part(&self, node: BoxId) -> Part {
        let measured = &self.layout.tree[node];
        Part { node, width: measured.width, ascent: measured.ascent, descent: measured.descent }
    }
}

impl Layout<'_> {
    pub(super) fn custom(
        &mut self,
        row: &mut Row,
        token: &Expr,
        kind: &dyn KindLayout,
        cx: &Context,
    ) {
        let part = kind.compose(&mut Composer { layout: self, token, cx });
        self.push_atom(row, part.node, kind.class(), cx);
    }
}
