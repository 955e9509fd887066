//! Square roots and other roots (rule 11).

use radicand_model::{Class, Expr, Kind, MathStyle};
use smallvec::SmallVec;

use super::constants::MATH;
use super::row::Row;
use super::stretch::Hang;
use super::{Context, Layout};
use crate::{Point, Rect};

impl Layout<'_> {
    pub(super) fn radical(&mut self, row: &mut Row, token: &Expr, cx: &Context) {
        let has_degree = *token.kind() == Kind::Root;
        let degree = has_degree
            .then(|| self.boxed(token, 0, &cx.superscript().styled(MathStyle::ScriptScript)));
        let radicand = self.boxed(token, usize::from(has_degree), &cx.narrowed(1.2).cramp());
        let body = self.tree[radicand];

        let bar = MATH.radical_rule_thickness * cx.em;
        let least_gap = cx.em
            * if cx.is_display() {
                MATH.radical_display_style_vertical_gap
            } else {
                MATH.radical_vertical_gap
            };
        // The sign hangs from the top of the bar, so that a raster rounds both to the same row.
        let sign = self.heightened('√', body.height() + least_gap + bar, Hang::Top, cx);
        let (height, width) = (self.tree[sign].descent, self.tree[sign].width);
        let gap = least_gap.max((least_gap + height - bar - body.height()) / 2.0);
        let top = -body.ascent - gap - bar;

        let mut parts = SmallVec::<[_; 4]>::new();
        let mut x = 0.0;
        if let Some(degree) = degree {
            let reach = self.tree[degree].width + MATH.radical_kern_after_degree * cx.em;
            x = (MATH.radical_kern_before_degree * cx.em + reach).max(0.0);
            let foot = top + height * (1.0 - MATH.radical_degree_bottom_raise);
            parts.push((degree, Point::new(x - reach, foot - self.tree[degree].descent)));
        }
        parts.push((sign, Point::new(x, top)));
        parts.push((radicand, Point::new(x + width, 0.0)));
        parts.push(self.rule(Rect::sized(x + width, top, body.width, bar), cx));
        let node = self.group(&parts, cx);
        self.tree[node].ascent =
            self.tree[node].ascent.max(MATH.radical_extra_ascender * cx.em - top);
        self.push_atom(row, node, Class::Ordinary, cx);
    }
}
