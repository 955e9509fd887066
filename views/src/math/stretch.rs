//! Glyphs that grow: the font's larger variants, and beyond them assemblies of parts.

use smallvec::{SmallVec, smallvec};

use super::constants::MATH;
use super::symbol::base_glyph;
use super::{Context, Layout};
use crate::Point;
use crate::boxes::BoxId;
use crate::font::math::{Axis, MathGlyph};

/// The most times that an assembly repeats its extenders.
const MAX_REPEATS: f32 = 2000.0;

/// Where a tall glyph stands.
#[derive(Clone, Copy)]
pub(super) enum Hang {
    /// Centred on the math axis.
    Axis,
    /// With its top on the baseline.
    Top,
}

impl Hang {
    /// How far down a glyph of this ascent and descent must move.
    pub fn shift(self, ascent: f32, descent: f32, cx: &Context) -> f32 {
        match self {
            Hang::Axis => (ascent - descent) / 2.0 - cx.axis(),
            Hang::Top => ascent,
        }
    }
}

/// Glyphs, each with its distance in ems from the first, rightwards or upwards.
type Parts = SmallVec<[(MathGlyph, f32); 1]>;

fn reach(glyph: &MathGlyph, axis: Axis) -> f32 {
    match axis {
        Axis::Horizontal => glyph.right - glyph.left,
        Axis::Vertical => glyph.ascent + glyph.descent,
    }
}

/// The glyph and its larger forms, from the smallest.
pub(super) fn variants(glyph: &MathGlyph, axis: Axis) -> impl Iterator<Item = MathGlyph> {
    let font = glyph.font;
    let records =
        glyph.construction(axis).into_iter().flat_map(|construction| construction.variants);
    std::iter::once(*glyph)
        .chain(records.map(move |record| MathGlyph::with_id(font, record.variant_glyph.0)))
}

/// The smallest form of a glyph that reaches `ems`, or else its largest.
pub(super) fn larger(glyph: &MathGlyph, axis: Axis, ems: f32) -> MathGlyph {
    let mut best = *glyph;
    let mut forms = variants(glyph, axis);
    while reach(&best, axis) < ems
        && let Some(form) = forms.next()
    {
        best = form;
    }
    best
}

fn stretch(glyph: &MathGlyph, axis: Axis, ems: f32) -> Parts {
    let best = larger(glyph, axis, ems);
    let assembled = (reach(&best, axis) < ems).then(|| assemble(glyph, axis, ems)).flatten();
    assembled.unwrap_or_else(|| smallvec![(best, 0.0)])
}

fn assemble(glyph: &MathGlyph, axis: Axis, ems: f32) -> Option<Parts> {
    let (font, recipe) = (glyph.font, glyph.construction(axis)?.assembly?.parts);
    let least = MATH.min_connector_overlap;
    let length = |extenders: bool| {
        let parts = recipe.into_iter().filter(|part| part.part_flags.extender() == extenders);
        parts.map(|part| font.ems(part.full_advance) - least).sum::<f32>()
    };
    let (fixed, step) = (length(false) + least, length(true));
    let repeats =
        if step > 0.0 { ((ems - fixed) / step).ceil().clamp(0.0, MAX_REPEATS) } else { 0.0 };
    let copies = |extender| if extender { repeats as usize } else { 1 };
    let chosen: Vec<_> = recipe
        .into_iter()
        .flat_map(|part| std::iter::repeat_n(part, copies(part.part_flags.extender())))
        .collect();
    // The joints take up the surplus, each in proportion to how far it can slide.
    let play: Vec<f32> = chosen
        .windows(2)
        .map(|pair| {
            (font.ems(pair[0].end_connector_length.min(pair[1].start_connector_length)) - least)
                .max(0.0)
        })
        .collect();
    let share = ((fixed + repeats * step - ems) / play.iter().sum::<f32>().max(f32::EPSILON))
        .clamp(0.0, 1.0);
    let mut position = 0.0;
    let parts = chosen.iter().zip(play.iter().chain(&[0.0])).map(|(part, play)| {
        let placed = (MathGlyph::with_id(font, part.glyph_id.0), position);
        position += font.ems(part.full_advance) - least - share * play;
        placed
    });
    Some(parts.collect::<Parts>()).filter(|parts| !parts.is_empty())
}

impl Layout<'_> {
    /// `character` at least `height` tall, if the font lets it grow that far.
    pub(super) fn heightened(
        &mut self,
        character: char,
        height: f32,
        hang: Hang,
        cx: &Context,
    ) -> BoxId {
        let parts = stretch(&base_glyph(character, cx), Axis::Vertical, height / cx.em);
        let (last, position) = parts[parts.len() - 1];
        let shift = hang.shift((position + last.ascent) * cx.em, parts[0].0.descent * cx.em, cx);
        // The parts share one origin, so that a raster cannot round them apart.
        let mut character = Some(character);
        let nodes: SmallVec<[_; 8]> = parts
            .iter()
            .map(|(glyph, position)| {
                (
                    self.glyph(
                        glyph,
                        character.take(),
                        Point::new(0.0, shift - position * cx.em),
                        cx,
                    ),
                    Point::ZERO,
                )
            })
            .collect();
        match nodes[..] {
            [(only, _)] => only,
            _ => self.group(&nodes, cx),
        }
    }

    /// `character` at least `width` wide if it can be, in a box that just holds its ink.
    pub(super) fn widened(&mut self, character: char, width: f32, cx: &Context) -> BoxId {
        let parts = stretch(&base_glyph(character, cx), Axis::Horizontal, width / cx.em);
        let (mut character, left) = (Some(character), parts[0].0.left);
        let nodes: SmallVec<[_; 8]> = parts
            .iter()
            .map(|(glyph, position)| {
                (
                    self.ink(glyph, character.take(), cx),
                    Point::new((position + glyph.left - left) * cx.em, 0.0),
                )
            })
            .collect();
        let node = self.group(&nodes, cx);
        let most = |side: fn(&MathGlyph) -> f32| {
            parts.iter().map(|part| side(&part.0)).fold(f32::MIN, f32::max) * cx.em
        };
        self.tree[node].ascent = most(|glyph| glyph.ascent);
        self.tree[node].descent = most(|glyph| glyph.descent);
        node
    }

    /// A glyph in a box that just holds its ink.
    pub(super) fn ink(
        &mut self,
        glyph: &MathGlyph,
        character: Option<char>,
        cx: &Context,
    ) -> BoxId {
        let node = self.glyph(glyph, character, Point::new(-glyph.left * cx.em, 0.0), cx);
        self.tree[node].width = reach(glyph, Axis::Horizontal) * cx.em;
        node
    }
}
