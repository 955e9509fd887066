//! Accents (rule 12), and lines over and under a base (rules 9 and 10).

use radicand_model::{Class, Expr};

use super::constants::MATH;
use super::row::Row;
use super::scripts::Side;
use super::slot::Need;
use super::stretch::variants;
use super::symbol::base_glyph;
use super::{Context, Layout};
use crate::boxes::BoxId;
use crate::font::math::Axis;
use crate::{Point, Rect};

/// The gap between a base and a mark that was not drawn to sit on a letter.
const GAP: f32 = 0.08;

impl Layout<'_> {
    pub(super) fn accent(
        &mut self,
        row: &mut Row,
        token: &Expr,
        mark: char,
        wide: bool,
        side: Side,
        cx: &Context,
    ) {
        let dotless = side == Side::Above && matches!(token.child(0).character(), Some('i' | 'j'));
        let inner =
            Context { dotless, cramped: cx.cramped || side == Side::Above, ..cx.narrowed(0.0) };
        let base = self.packed(token, 0, Need::Required, &inner);
        let body = self.tree[base.node];
        let (accent, spans) = self.accent_mark(mark, wide.then_some(body.width), cx);
        let ink = self.tree[accent];

        let width = if spans { body.width.max(ink.width) } else { body.width };
        let margin = (width - body.width) / 2.0;
        let over_letter = base.letter.filter(|_| side == Side::Above && !spans);
        let center = over_letter.map_or(width / 2.0, |letter| letter.accent_center);
        let y = match side {
            Side::Below => body.descent + GAP * cx.em + ink.ascent,
            Side::Above if ink.descent > -MATH.accent_base_height * cx.em => {
                -body.ascent - GAP * cx.em - ink.descent
            }
            Side::Above => (MATH.accent_base_height * cx.em - body.ascent).min(0.0),
        };
        let parts = [
            (base.node, Point::new(margin, 0.0)),
            (accent, Point::new(center - ink.width / 2.0, y)),
        ];
        let node = self.group(&parts, cx);
        self.tree[node].width = width;
        self.push_atom(row, node, Class::Ordinary, cx);
        // Scripts are set as on the bare letter, unless they would run into a wide mark.
        row.nucleus.letter = base.letter.filter(|_| !spans);
    }

    /// The mark for a base of `width`, and whether it spans the base from end to end, as arrows do.
    fn accent_mark(&mut self, mark: char, width: Option<f32>, cx: &Context) -> (BoxId, bool) {
        let mut glyph = base_glyph(mark, cx);
        if let Some(width) = width {
            if glyph.construction(Axis::Horizontal).is_some_and(|ways| ways.assembly.is_some()) {
                return (self.widened(mark, width, cx), true);
            }
            let wider = variants(&glyph, Axis::Horizontal).filter(|form| form.id != glyph.id);
            let fitting = wider.enumerate().take_while(|(index, form)| {
                *index == 0 || (form.right - form.left) * cx.em <= width
            });
            glyph = fitting.last().map_or(glyph, |(_, form)| form);
        }
        (self.ink(&glyph, Some(mark), cx), false)
    }

    pub(super) fn bar(&mut self, row: &mut Row, token: &Expr, side: Side, cx: &Context) {
        let base = self.boxed(
            token,
            0,
            &Context { cramped: cx.cramped || side == Side::Above, ..cx.narrowed(0.0) },
        );
        let body = self.tree[base];
        let [gap, thickness, margin] = match side {
            Side::Above => [
                MATH.overbar_vertical_gap,
                MATH.overbar_rule_thickness,
                MATH.overbar_extra_ascender,
            ],
            Side::Below => [
                MATH.underbar_vertical_gap,
                MATH.underbar_rule_thickness,
                MATH.underbar_extra_descender,
            ],
        }
        .map(|ems| ems * cx.em);
        let top =
            if side == Side::Above { -body.ascent - gap - thickness } else { body.descent + gap };
        let rule = self.rule(Rect::sized(0.0, top, body.width, thickness), cx);
        let node = self.group(&[(base, Point::ZERO), rule], cx);
        match side {
            Side::Above => self.tree[node].ascent += margin,
            Side::Below => self.tree[node].descent += margin,
        }
        self.push_atom(row, node, Class::Ordinary, cx);
    }
}
