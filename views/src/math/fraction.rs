//! Fractions, binomial coefficients and other pairs set over one another (rule 15).

use radicand_model::{Class, Expr, Fraction, MathStyle};
use smallvec::SmallVec;

use super::constants::MATH;
use super::row::Row;
use super::token::length;
use super::{Context, Layout};
use crate::Rect;
use crate::boxes::Content;

/// σ20 and σ21: the height of a binomial's delimiters in display style and in the others.
const DISPLAY_DELIMITER: f32 = 2.39;
const DELIMITER: f32 = 1.01;

impl Layout<'_> {
    pub(super) fn fraction(
        &mut self,
        row: &mut Row,
        token: &Expr,
        fraction: &Fraction,
        outer: &Context,
    ) {
        let cx = &fraction.style.map_or(*outer, |style| outer.styled(style));
        let style = match cx.style {
            MathStyle::Display => MathStyle::Text,
            MathStyle::Text => MathStyle::Script,
            _ => MathStyle::ScriptScript,
        };
        let inner = cx.narrowed(0.3).styled(style);
        let (above, below) = (self.boxed(token, 0, &inner), self.boxed(token, 1, &inner.cramp()));
        if fraction.continued {
            let strut = &mut self.tree[above];
            strut.ascent = strut.ascent.max(0.84 * cx.em);
            strut.descent = strut.descent.max(0.36 * cx.em);
        }
        let (numerator, denominator) = (self.tree[above], self.tree[below]);
        let bar = fraction.bar.map_or(cx.thickness(), |bar| length(bar, cx).max(0.0));
        let (up, down) = shifts(numerator.descent, denominator.ascent, bar, cx);

        let width = numerator.width.max(denominator.width);
        let mut parts = SmallVec::<[_; 3]>::from_slice(&[
            self.centered(above, width, -up),
            self.centered(below, width, down),
        ]);
        if bar > 0.0 {
            parts.push(self.rule(Rect::sized(0.0, -cx.axis() - bar / 2.0, width, bar), cx));
        }
        let body = self.pack(Content::Block, &parts, cx);
        let height = cx.em * if cx.is_display() { DISPLAY_DELIMITER } else { DELIMITER };
        let [open, close] =
            [fraction.open, fraction.close].map(|side| self.delimiter(side, height, cx));
        if fraction.continued && fraction.close.is_none() {
            self.tree[close].width = 0.0;
        }
        let node = self.abreast(&[open, body, close], cx);
        // LaTeX wraps every fraction in a group, which makes it ordinary.
        self.push_atom(row, node, Class::Ordinary, outer);
    }
}

/// How far the numerator is raised and the denominator lowered, given how far they reach inwards.
fn shifts(descent: f32, ascent: f32, bar: f32, cx: &Context) -> (f32, f32) {
    let pick = |display: f32, other: f32| cx.em * if cx.is_display() { display } else { other };
    if bar == 0.0 {
        let up = pick(MATH.stack_top_display_style_shift_up, MATH.stack_top_shift_up);
        let down = pick(MATH.stack_bottom_display_style_shift_down, MATH.stack_bottom_shift_down);
        let gap = pick(MATH.stack_display_style_gap_min, MATH.stack_gap_min);
        let lacking = (gap - (up - descent + down - ascent)).max(0.0);
        return (up + lacking / 2.0, down + lacking / 2.0);
    }
    let up = pick(MATH.fraction_numerator_display_style_shift_up, MATH.fraction_numerator_shift_up);
    let down = pick(
        MATH.fraction_denominator_display_style_shift_down,
        MATH.fraction_denominator_shift_down,
    );
    let over = pick(MATH.fraction_num_display_style_gap_min, MATH.fraction_numerator_gap_min);
    let under = pick(MATH.fraction_denom_display_style_gap_min, MATH.fraction_denominator_gap_min);
    (
        up.max(cx.axis() + bar / 2.0 + over + descent),
        down.max(bar / 2.0 - cx.axis() + under + ascent),
    )
}
