//! From characters to glyphs, in ems, with a cache of words.

use std::cell::RefCell;
use std::ops::Range;
use std::sync::Arc;

use rustc_hash::FxHashMap;
use rustybuzz::{Feature, Script, ShapePlan, UnicodeBuffer};
use ttf_parser::Tag;
use unicode_segmentation::UnicodeSegmentation;

use super::Direction;
use super::direction::visual_runs;
use crate::font::fallback;
use crate::{Family, Font, Glyph, Point, Typeface};

/// Texts of up to this many bytes are cached.
const MAX_CACHED_LENGTH: usize = 96;

/// The words of one style are forgotten when there are this many.
const MAX_CACHED_WORDS: usize = 20_000;

/// A tab is as wide as this many spaces.
const TAB_SPACES: f32 = 4.0;

/// Which of a font's optional forms are used.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Features {
    /// Ligatures, except in code.
    Prose,
    /// No ligatures, so that each character in a formula has a box of its own.
    Separate,
    SmallCaps,
}

#[derive(Debug)]
pub(crate) struct Shaping {
    pub text: Box<str>,
    pub typeface: Typeface,
    pub width: f32,
    /// From left to right.
    pub runs: Vec<Run>,
}

#[derive(Debug)]
pub(crate) struct Run {
    pub font: Font,
    pub direction: Direction,
    left: f32,
    pub glyphs: Vec<Glyph>,
}

/// The glyphs that together show some characters.
pub(super) struct Cluster {
    pub text: Range<usize>,
    pub left: f32,
    pub width: f32,
    pub direction: Direction,
}

type Style = (Typeface, Option<Direction>, Features);
type Words = FxHashMap<Box<str>, Arc<Shaping>>;
type PlanKey = (Font, Direction, Script, Features);

thread_local! {
    static WORDS: RefCell<FxHashMap<Style, Words>> = RefCell::default();
    /// Making a plan takes far longer than shaping a word with it.
    static PLANS: RefCell<FxHashMap<PlanKey, ShapePlan>> = RefCell::default();
}

pub(crate) fn shape(
    text: &str,
    typeface: Typeface,
    direction: Option<Direction>,
    features: Features,
) -> Arc<Shaping> {
    let features = if typeface.family == Family::Mono { Features::Separate } else { features };
    let fresh = || Arc::new(Shaping::new(text, typeface, direction, features));
    if text.len() > MAX_CACHED_LENGTH {
        return fresh();
    }
    WORDS.with_borrow_mut(|styles| {
        let words = styles.entry((typeface, direction, features)).or_default();
        if let Some(known) = words.get(text) {
            return known.clone();
        }
        if words.len() >= MAX_CACHED_WORDS {
            words.clear();
        }
        words.entry(text.into()).or_insert_with(fresh).clone()
    })
}

impl Shaping {
    fn new(
        text: &str,
        typeface: Typeface,
        direction: Option<Direction>,
        features: Features,
    ) -> Shaping {
        let mut shaping =
            Shaping { text: text.into(), typeface, width: 0.0, runs: Vec::with_capacity(1) };
        for (range, direction) in visual_runs(text, direction) {
            let mut parts = by_font(text, range, typeface);
            if direction == Direction::RightToLeft {
                parts.reverse();
            }
            for (range, font) in parts {
                shaping.add_run(range, font, direction, features);
            }
        }
        shaping
    }

    fn add_run(
        &mut self,
        range: Range<usize>,
        font: Font,
        direction: Direction,
        features: Features,
    ) {
        let mut buffer = UnicodeBuffer::new();
        for (index, character) in self.text[range.clone()].char_indices() {
            let shown = if character.is_control() { ' ' } else { character };
            buffer.add(shown, (range.start + index) as u32);
        }
        buffer.set_direction(match direction {
            Direction::LeftToRight => rustybuzz::Direction::LeftToRight,
            Direction::RightToLeft => rustybuzz::Direction::RightToLeft,
        });
        buffer.guess_segment_properties();
        let script = buffer.script();
        buffer.set_script(script);
        let shaped = PLANS.with_borrow_mut(|plans| {
            let plan = plans.entry((font, direction, script, features)).or_insert_with(|| {
                let switch = |tag, on: bool| Feature::new(Tag::from_bytes(tag), u32::from(on), ..);
                let switches = [
                    switch(b"liga", features == Features::Prose),
                    switch(b"smcp", features == Features::SmallCaps),
                ];
                ShapePlan::new(font.shaper(), buffer.direction(), Some(script), None, &switches)
            });
            rustybuzz::shape_with_plan(font.shaper(), plan, buffer)
        });
        let left = self.width;
        let mut glyphs = Vec::with_capacity(shaped.len());
        for (info, position) in shaped.glyph_infos().iter().zip(shaped.glyph_positions()) {
            let start = info.cluster as usize;
            let repeats = if self.text[start..].starts_with('\t') { TAB_SPACES } else { 1.0 };
            let advance = font.ems(position.x_advance) * repeats;
            let offset =
                Point::new(self.width + font.ems(position.x_offset), -font.ems(position.y_offset));
            glyphs.push(Glyph {
                id: info.glyph_id as u16,
                offset,
                advance,
                text: start..range.end,
            });
            self.width += advance;
        }
        match direction {
            Direction::LeftToRight => end_clusters(glyphs.iter_mut().rev(), range.end),
            Direction::RightToLeft => end_clusters(glyphs.iter_mut(), range.end),
        }
        self.runs.push(Run { font, direction, left, glyphs });
    }

    /// The clusters from left to right.
    pub(super) fn clusters(&self) -> impl Iterator<Item = Cluster> {
        self.runs.iter().flat_map(|run| {
            run.glyphs.chunk_by(|a, b| a.text == b.text).scan(run.left, |pen, glyphs| {
                let (left, width) = (*pen, glyphs.iter().map(|glyph| glyph.advance).sum());
                *pen += width;
                Some(Cluster {
                    text: glyphs[0].text.clone(),
                    left,
                    width,
                    direction: run.direction,
                })
            })
        })
    }

    /// The cluster that shows the byte at `index`, or the last byte if `index` is the end.
    pub(super) fn cluster_at(&self, index: usize) -> Option<Cluster> {
        let index = index.min(self.text.len().checked_sub(1)?);
        self.clusters().find(|cluster| cluster.text.contains(&index))
    }
}

/// Ends each cluster where the next begins, given the glyphs from the text's end to its start.
fn end_clusters<'a>(glyphs: impl Iterator<Item = &'a mut Glyph>, end: usize) {
    let mut cluster = end..end;
    for glyph in glyphs {
        if glyph.text.start != cluster.start {
            cluster = glyph.text.start..cluster.start;
        }
        glyph.text = cluster.clone();
    }
}

/// Splits `range` into the parts that one font can draw.
fn by_font(text: &str, range: Range<usize>, typeface: Typeface) -> Vec<(Range<usize>, Font)> {
    let preferred = typeface.font();
    if text[range.clone()].is_ascii() {
        return vec![(range, preferred)];
    }
    let mut parts: Vec<(Range<usize>, Font)> = Vec::new();
    for (offset, grapheme) in text[range.clone()].grapheme_indices(true) {
        let base =
            grapheme.chars().next().filter(|&c| !is_blank(c) && preferred.glyph(c).is_none());
        let font = base.and_then(|c| fallback(c, typeface)).unwrap_or(preferred);
        let start = range.start + offset;
        match parts.last_mut() {
            Some((part, last)) if *last == font => part.end = start + grapheme.len(),
            _ => parts.push((start..start + grapheme.len(), font)),
        }
    }
    parts
}

/// Whether the shaper can set the character in any font, as a space or as nothing.
fn is_blank(character: char) -> bool {
    character.is_control()
        || character.is_whitespace()
        || matches!(character, '\u{ad}' | '\u{200b}'..='\u{200f}' | '\u{202a}'..='\u{202e}' | '\u{2060}'..='\u{206f}' | '\u{fe00}'..='\u{fe0f}' | '\u{feff}')
}
