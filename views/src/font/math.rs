//! What the OpenType MATH table says about glyphs, in ems and cached.

use std::cell::RefCell;

use rustc_hash::FxHashMap;
use ttf_parser::gsub::{SingleSubstitution, SubstitutionSubtable};
use ttf_parser::math::{GlyphConstruction, KernInfo};
use ttf_parser::{GlyphId, Tag};

use super::Font;

/// A glyph with its measures.
#[derive(Clone, Copy, Debug)]
pub(crate) struct MathGlyph {
    pub font: Font,
    pub id: u16,
    /// Whether its corners have math kerning.
    kerned: bool,
    pub advance: f32,
    /// The ink's extent from the origin.
    pub left: f32,
    pub right: f32,
    pub ascent: f32,
    pub descent: f32,
    pub italic_correction: f32,
    /// The x over which an accent is centred.
    pub accent_center: f32,
}

/// Which of a character's glyphs is wanted.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Form {
    /// 1 in scripts and 2 in scripts of scripts, whose glyphs are sturdier (`ssty`).
    pub script_level: u8,
    /// A further feature to apply.
    pub feature: Option<[u8; 4]>,
}

/// The way in which a glyph grows.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Axis {
    Horizontal,
    Vertical,
}

thread_local! {
    static BY_CHARACTER: RefCell<FxHashMap<(Font, char, Form), Option<MathGlyph>>> = RefCell::default();
    static BY_ID: RefCell<FxHashMap<(Font, u16), MathGlyph>> = RefCell::default();
}

impl MathGlyph {
    /// The glyph for `character`, if the font has one.
    pub fn of(font: Font, character: char, form: Form) -> Option<MathGlyph> {
        let find = || {
            let mut id = font.glyph(character)?;
            if let Some(feature) = form.feature {
                id = substitute(font, id, &feature, 0).unwrap_or(id);
            }
            if let Some(choice) = form.script_level.checked_sub(1) {
                id = substitute(font, id, b"ssty", choice.into()).unwrap_or(id);
            }
            Some(MathGlyph::with_id(font, id))
        };
        let key = (font, character, form);
        BY_CHARACTER.with_borrow_mut(|known| match known.get(&key) {
            Some(glyph) => *glyph,
            None => *known.entry(key).or_insert_with(find),
        })
    }

    pub fn with_id(font: Font, id: u16) -> MathGlyph {
        BY_ID.with_borrow_mut(|known| {
            *known.entry((font, id)).or_insert_with(|| MathGlyph::measure(font, id))
        })
    }

    fn measure(font: Font, id: u16) -> MathGlyph {
        let (face, glyph) = (font.face(), GlyphId(id));
        let ink = face.glyph_bounding_box(glyph);
        let [left, right, top, bottom] = ink
            .map_or([0; 4], |ink| [ink.x_min, ink.x_max, ink.y_max, ink.y_min])
            .map(|units| font.ems(units));
        let advance = font.ems(face.glyph_hor_advance(glyph).unwrap_or(0));
        let info = face.tables().math.and_then(|math| math.glyph_info);
        let italic = info.and_then(|info| info.italic_corrections?.get(glyph));
        let overhang = if info.is_none() { (right - advance).max(0.0) } else { 0.0 };
        let italic_correction = italic.map_or(overhang, |italic| font.ems(italic.value));
        let accent = info.and_then(|info| info.top_accent_attachments?.get(glyph));
        MathGlyph {
            font,
            id,
            kerned: kerns(font, id).is_some(),
            advance,
            left,
            right,
            ascent: top,
            descent: -bottom,
            italic_correction,
            accent_center: accent.map_or((left + right) / 2.0, |accent| font.ems(accent.value)),
        }
    }

    /// How far a script moves to the right at `height`, at the top or the bottom right corner.
    pub fn kern(&self, top: bool, height: f32) -> f32 {
        let find = || {
            let corners = kerns(self.font, self.id)?;
            let kern = if top { corners.top_right } else { corners.bottom_right }?;
            let is_above = |&step: &u16| {
                kern.height(step).is_some_and(|limit| self.font.ems(limit.value) > height)
            };
            kern.kern((0..kern.count()).find(is_above).unwrap_or(kern.count()))
        };
        self.kerned.then(find).flatten().map_or(0.0, |kern| self.font.ems(kern.value))
    }

    /// The larger forms of this glyph, and the parts from which any size can be built.
    pub fn construction(&self, axis: Axis) -> Option<GlyphConstruction<'static>> {
        let variants = self.font.face().tables().math?.variants?;
        match axis {
            Axis::Horizontal => variants.horizontal_constructions.get(GlyphId(self.id)),
            Axis::Vertical => variants.vertical_constructions.get(GlyphId(self.id)),
        }
    }
}

fn kerns(font: Font, id: u16) -> Option<KernInfo<'static>> {
    font.face().tables().math?.glyph_info?.kern_infos?.get(GlyphId(id))
}

/// What a GSUB feature puts in the place of a glyph: its `choice`th alternate, or else its last.
fn substitute(font: Font, id: u16, feature: &[u8; 4], choice: u16) -> Option<u16> {
    let table = font.face().tables().gsub?;
    let feature = table.features.into_iter().find(|known| known.tag == Tag::from_bytes(feature))?;
    let lookups = feature.lookup_indices.into_iter().filter_map(|index| table.lookups.get(index));
    lookups.flat_map(|lookup| lookup.subtables.into_iter::<SubstitutionSubtable>()).find_map(
        |subtable| {
            let index = subtable.coverage().get(GlyphId(id))?;
            match subtable {
                SubstitutionSubtable::Single(SingleSubstitution::Format1 { delta, .. }) => {
                    Some(id.wrapping_add_signed(delta))
                }
                SubstitutionSubtable::Single(SingleSubstitution::Format2 {
                    substitutes, ..
                }) => Some(substitutes.get(index)?.0),
                SubstitutionSubtable::Alternate(alternates) => {
                    let alternates = alternates.alternate_sets.get(index)?.alternates;
                    Some(alternates.get(choice).or(alternates.last())?.0)
                }
                _ => None,
            }
        },
    )
}
