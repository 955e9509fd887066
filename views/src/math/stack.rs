//! Things set over and under a base: limits, notes, horizontal braces and labelled arrows.

use radicand_model::{Class, Expr, MathStyle};
use smallvec::SmallVec;

use super::constants::MATH;
use super::row::Row;
use super::scripts::{Limits, Side};
use super::slot::Need;
use super::{Context, Layout};
use crate::Point;
use crate::boxes::BoxId;

/// ξ13: the space that is kept free beyond a limit.
const LIMIT_MARGIN: f32 = 0.1;
/// The gap between a brace and what it spans.
const BRACE_GAP: f32 = 0.16;
/// A brace may fall this much short, since the font's next larger one would stick out further.
const BRACE_SHORTFALL: f32 = 0.25;
/// How much longer than its labels an arrow is.
const ARROW_OVERHANG: f32 = 0.65;

impl Layout<'_> {
    /// Rule 13a.
    pub(super) fn with_limits(
        &mut self,
        base: BoxId,
        above: Option<BoxId>,
        below: Option<BoxId>,
        slant: f32,
        cx: &Context,
    ) -> BoxId {
        let body = self.tree[base];
        // Each part with the x of its centre and the y of its baseline.
        let mut parts = SmallVec::<[_; 3]>::from_slice(&[(base, Point::ZERO)]);
        if let Some(below) = below {
            let drop = (MATH.lower_limit_gap_min * cx.em + self.tree[below].ascent)
                .max(MATH.lower_limit_baseline_drop_min * cx.em);
            parts.push((below, Point::new(-slant / 2.0, body.descent + drop)));
        }
        if let Some(above) = above {
            // The bundled font has these two constants the other way round from TeX's ξ9 and ξ11.
            let (gap, least) = (MATH.upper_limit_baseline_rise_min, MATH.upper_limit_gap_min);
            let rise = (gap * cx.em + self.tree[above].descent).max(least * cx.em);
            parts.push((above, Point::new(slant / 2.0, -body.ascent - rise)));
        }
        parts.iter_mut().for_each(|(id, at)| at.x -= self.tree[*id].width / 2.0);
        let left = parts.iter().fold(0.0, |left, (_, at)| at.x.min(left));
        parts.iter_mut().for_each(|(_, at)| at.x -= left);
        let node = self.group(&parts, cx);
        let margin = |limit: Option<BoxId>| limit.map_or(0.0, |_| LIMIT_MARGIN * cx.em);
        self.tree[node].ascent += margin(above);
        self.tree[node].descent += margin(below);
        node
    }

    /// `\overset` and `\underset`, which are spaced as their base is.
    pub(super) fn stack(&mut self, row: &mut Row, token: &Expr, side: Side, cx: &Context) {
        let note = self.boxed(
            token,
            0,
            &if side == Side::Above { cx.superscript() } else { cx.subscript() },
        );
        let base = self.packed(token, 1, Need::Required, cx);
        let (above, below) =
            if side == Side::Above { (Some(note), None) } else { (None, Some(note)) };
        let node = self.with_limits(base.node, above, below, 0.0, cx);
        let class = base
            .class
            .filter(|class| matches!(class, Class::Binary | Class::Relation | Class::Large));
        self.push_atom(row, node, class.unwrap_or(Class::Ordinary), cx);
    }

    pub(super) fn brace(
        &mut self,
        row: &mut Row,
        token: &Expr,
        mark: char,
        side: Side,
        cx: &Context,
    ) {
        let inner = if cx.is_script() { *cx } else { cx.styled(MathStyle::Display) };
        let base = self.boxed(token, 0, &inner.narrowed(0.0));
        let brace = self.widened(mark, self.tree[base].width - BRACE_SHORTFALL * cx.em, cx);
        let (body, ink) = (self.tree[base], self.tree[brace]);
        let y = match side {
            Side::Above => -body.ascent - BRACE_GAP * cx.em - ink.descent,
            Side::Below => body.descent + BRACE_GAP * cx.em + ink.ascent,
        };
        let width = body.width.max(ink.width);
        let node =
            self.group(&[self.centered(base, width, 0.0), self.centered(brace, width, y)], cx);
        self.push_atom(row, node, Class::Large, cx);
        row.nucleus.limits = Limits::Always;
    }

    pub(super) fn arrow(&mut self, row: &mut Row, token: &Expr, arrow: char, cx: &Context) {
        let is_bare = token.child(1).is_hole();
        let above = self
            .packed(
                token,
                0,
                if is_bare { Need::Required } else { Need::Optional },
                &cx.superscript(),
            )
            .node;
        let below = self.packed(token, 1, Need::Optional, &cx.subscript()).node;
        let (over, under) = (self.tree[above], self.tree[below]);
        let shaft = self.widened(arrow, over.width.max(under.width) + ARROW_OVERHANG * cx.em, cx);
        let (body, gap) = (self.tree[shaft], LIMIT_MARGIN * cx.em);
        let width = (body.width + gap).max(over.width).max(under.width);
        let drop = if under.width > 0.0 {
            body.descent + gap + under.ascent.max(0.45 * cx.em)
        } else {
            0.0
        };
        let parts = [
            self.centered(shaft, width, 0.0),
            self.centered(above, width, -body.ascent - gap / 2.0 - over.descent.max(gap)),
            self.centered(below, width, drop),
        ];
        let node = self.group(&parts, cx);
        self.push_atom(row, node, Class::Relation, cx);
    }
}
