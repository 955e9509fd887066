//! Subscripts, superscripts and primes, which gather on a base until the next atom comes.

use radicand_model::{Class, Expr, Placement};
use smallvec::SmallVec;

use super::constants::MATH;
use super::row::Row;
use super::symbol::glyph_for;
use super::{Context, Layout};
use crate::Point;
use crate::boxes::{Anchor, BoxId, Edge};
use crate::font::math::MathGlyph;

// The MATH table has one constant where TeX has several. These are TeX's own, for Computer Modern.
/// σ13: the rise of a superscript in display style.
const DISPLAY_SUPERSCRIPT_SHIFT: f32 = 0.413;
/// σ16: the drop of a subscript with no superscript.
const LONE_SUBSCRIPT_SHIFT: f32 = 0.15;
/// σ19: how far a subscript's baseline is below a base that is more than a letter.
const SUBSCRIPT_DROP: f32 = 0.05;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Side {
    Above,
    Below,
}

/// When an atom's scripts go above and below it.
#[derive(Clone, Copy, Default, PartialEq)]
pub(super) enum Limits {
    #[default]
    Never,
    InDisplay,
    Always,
}

/// A base that is one character, perhaps under accents.
#[derive(Clone, Copy)]
pub(super) struct Letter {
    pub glyph: MathGlyph,
    pub em: f32,
    /// How much of the italic correction its box includes.
    pub added: f32,
    /// The x over which an accent is centred.
    pub accent_center: f32,
}

/// What scripts need to know about their base.
#[derive(Clone, Copy, Default)]
pub(super) struct Nucleus {
    pub letter: Option<Letter>,
    pub limits: Limits,
    /// How far the foot of a slanted operator lies to the left of its head.
    pub slant: f32,
}

pub(super) struct Scripts {
    above: Option<BoxId>,
    below: Option<BoxId>,
    /// Whether `above` is only primes so far, which a superscript may follow.
    primed: bool,
    placement: Placement,
    /// The context of the row, whose token is neither the base nor a script.
    cx: Context,
}

impl Side {
    pub fn of(below: bool) -> Side {
        if below { Side::Below } else { Side::Above }
    }
}

impl Limits {
    pub fn in_display_if(limits: bool) -> Limits {
        if limits { Limits::InDisplay } else { Limits::Never }
    }
}

impl Layout<'_> {
    pub(super) fn script(
        &mut self,
        row: &mut Row,
        token: &Expr,
        side: Side,
        placement: Placement,
        cx: &Context,
    ) {
        let inner = if side == Side::Above { cx.superscript() } else { cx.subscript() };
        let node = self.boxed(token, 0, &inner);
        let scripts = self.attach(row, node, side, cx);
        scripts.primed &= side == Side::Below;
        if placement != Placement::Auto {
            scripts.placement = placement;
        }
    }

    pub(super) fn prime(&mut self, row: &mut Row, character: char, cx: &Context) {
        // In `x^\prime` the prime is raised already.
        let is_raised = cx.is_script() && row.last_character().is_none_or(|last| last == Some('′'));
        let inner = if is_raised { *cx } else { cx.superscript() };
        let node = self.glyph(&glyph_for(character, &inner), Some(character), Point::ZERO, &inner);
        self.anchor_token(Anchor { node, edge: Edge::Right }, cx);
        if is_raised {
            self.push(node);
            self.end_atom(row, self.items.len() - 1, Class::Ordinary, Some('′'), cx);
        } else {
            self.attach(row, node, Side::Above, cx).primed = true;
        }
    }

    fn attach<'r>(
        &mut self,
        row: &'r mut Row,
        mut node: BoxId,
        side: Side,
        cx: &Context,
    ) -> &'r mut Scripts {
        let cx = &Context { token: row.owner.unwrap_or(cx.token), ..*cx };
        let is_taken = row.scripts.as_ref().is_some_and(|scripts| match side {
            Side::Above => scripts.above.is_some() && !scripts.primed,
            Side::Below => scripts.below.is_some(),
        });
        if is_taken || row.base.is_empty() {
            let base = self.blank(0.0, cx);
            self.push_atom(row, base, Class::Ordinary, cx);
        }
        let fresh = || Scripts {
            above: None,
            below: None,
            primed: false,
            placement: Placement::Auto,
            cx: *cx,
        };
        let scripts = row.scripts.get_or_insert_with(fresh);
        let place = if side == Side::Above { &mut scripts.above } else { &mut scripts.below };
        if let Some(primes) = *place {
            node = self.abreast(&[primes, node], cx);
        }
        *place = Some(node);
        scripts
    }

    /// Sets the scripts that have gathered on the row's last atom.
    pub(super) fn settle_scripts(&mut self, row: &mut Row) {
        let Some(scripts) = row.scripts.take() else { return };
        let Scripts { above, below, cx, .. } = &scripts;
        let as_limits = match (scripts.placement, row.nucleus.limits) {
            (Placement::Limits, _) | (Placement::Auto, Limits::Always) => true,
            (Placement::Auto, Limits::InDisplay) => cx.is_display() && !scripts.primed,
            _ => false,
        };
        let last = row.base.end - 1;
        self.items[last].node = if as_limits {
            let base = self.merge(row, cx);
            self.with_limits(base, *above, *below, row.nucleus.slant, cx)
        } else {
            self.with_scripts(row, &scripts)
        };
    }

    /// Packs the base's items into one box, and leaves nothing in their places.
    fn merge(&mut self, row: &Row, cx: &Context) -> BoxId {
        if row.base.len() == 1 {
            return self.items[row.base.start].node;
        }
        let (mut children, mut x) = (Vec::new(), -self.items[row.base.start].space);
        for index in row.base.clone() {
            let item = self.items[index];
            children.push((item.node, Point::new(x + item.space, 0.0)));
            x += item.space + self.tree[item.node].width;
            if index + 1 < row.base.end {
                self.items[index].node = self.blank(0.0, cx);
            }
            if index > row.base.start {
                self.items[index].join();
            }
        }
        self.group(&children, cx)
    }

    /// Rule 18.
    fn with_scripts(&mut self, row: &Row, scripts: &Scripts) -> BoxId {
        let (cx, em) = (&scripts.cx, scripts.cx.em);
        let base = self.items[row.base.end - 1].node;
        let letter = row.nucleus.letter;
        let (mut up, mut down) = (0.0, 0.0);
        if letter.is_none() {
            let (ascent, descent) = self.extent(row.base.clone());
            (up, down) =
                (ascent - MATH.superscript_baseline_drop_max * em, descent + SUBSCRIPT_DROP * em);
        }
        let [above, below] =
            [scripts.above, scripts.below].map(|script| script.map(|id| self.tree[id]));
        if let Some(above) = above {
            let least = match cx.cramped {
                true => MATH.superscript_shift_up_cramped,
                false if cx.is_display() => DISPLAY_SUPERSCRIPT_SHIFT,
                false => MATH.superscript_shift_up,
            };
            up = (least * em).max(up).max(above.descent + MATH.superscript_bottom_min * em);
        }
        match (above, below) {
            (None, Some(below)) => {
                down = (LONE_SUBSCRIPT_SHIFT * em)
                    .max(down)
                    .max(below.ascent - MATH.subscript_top_max * em)
            }
            (Some(above), Some(below)) => {
                down = (MATH.subscript_shift_down * em).max(down);
                let lacking =
                    MATH.sub_superscript_gap_min * em - (up - above.descent + down - below.ascent);
                if lacking > 0.0 {
                    let lift = (MATH.superscript_bottom_max_with_subscript * em
                        - (up - above.descent))
                        .max(0.0);
                    (up, down) = (up + lift, down + lacking - lift);
                }
            }
            _ => {}
        }
        let width = self.tree[base].width;
        let mut children = SmallVec::<[_; 3]>::from_slice(&[(base, Point::ZERO)]);
        let mut right = 0.0f32;
        if let Some((id, node)) = scripts.below.zip(below) {
            let tuck = letter.map_or(-row.nucleus.slant, |letter| {
                letter.corner(Side::Below, node.ascent - down)
            });
            children.push((id, Point::new(width + tuck, down)));
            right = width + tuck + node.width;
        }
        if let Some((id, node)) = scripts.above.zip(above) {
            let tuck = letter.map_or(0.0, |letter| letter.corner(Side::Above, up - node.descent));
            children.push((id, Point::new(width + tuck, -up)));
            right = right.max(width + tuck + node.width);
        }
        let node = self.group(&children, cx);
        self.tree[node].width = (right + MATH.space_after_script * em).max(width);
        node
    }
}

impl Letter {
    /// Where a script whose near edge is at `height` starts, from the right edge of the letter's box.
    fn corner(&self, side: Side, height: f32) -> f32 {
        let correction = if side == Side::Above { self.glyph.italic_correction } else { 0.0 };
        (correction + self.glyph.kern(side == Side::Above, height / self.em)) * self.em - self.added
    }
}
