//! Prose inside a formula, and source that could not be read.

use radicand_model::{Alphabet, Class, Expr, MathStyle, TextStyle};
use smallvec::SmallVec;

use super::row::Row;
use super::slot::Need;
use super::spacing::{self, WORD};
use super::{Context, Layout};
use crate::boxes::{Anchor, BoxId, Edge, NONE, Paint, SlotId};
use crate::font::math::MathGlyph;
use crate::text::{Features, shape};
use crate::{Direction, Family, Point, Typeface, bidi_levels, line_breaks};

/// Small type needs more room between its letters: this much for each level of script.
const SCRIPT_TRACKING: f32 = 0.04;

/// Unread source is cut after this many characters.
const MAX_SOURCE_SHOWN: usize = 2000;

impl Layout<'_> {
    pub(super) fn text(&mut self, row: &mut Row, token: &Expr, style: TextStyle, cx: &Context) {
        let mut inner = *cx;
        inner.typeface.bold |= cx.bold;
        match style {
            TextStyle::Upright => {
                (inner.typeface, inner.small_caps) = (Typeface::new(Family::Modern), false)
            }
            TextStyle::Bold => inner.typeface.bold = true,
            TextStyle::Italic => inner.typeface.italic = true,
            TextStyle::SansSerif => inner.typeface.family = Family::Sans,
            TextStyle::Monospace => inner.typeface.family = Family::Mono,
            TextStyle::SmallCaps => inner.small_caps = true,
            _ => {}
        }
        self.sealed(row, token, Class::Ordinary, Need::Required, &inner);
    }

    pub(super) fn math_in_text(&mut self, row: &mut Row, token: &Expr, cx: &Context) {
        let inner =
            Context { alphabet: Alphabet::Normal, ..cx.styled(cx.style.max(MathStyle::Text)) };
        self.sealed(row, token, Class::Ordinary, Need::Required, &inner);
    }

    /// Sets the tokens from `index` on, which are the characters of `text`, a word to an atom.
    pub(super) fn characters(
        &mut self,
        row: &mut Row,
        text: &str,
        mut index: usize,
        slot: SlotId,
        cx: &Context,
    ) {
        // Words that run leftwards must be ordered together.
        let is_one_piece = bidi_levels(text).is_some();
        let mut start = 0;
        for (end, _) in line_breaks(text).filter(|&(end, _)| !is_one_piece || end == text.len()) {
            let word = &text[start..end];
            let node = self.word(word, Some((slot, index)).filter(|_| slot != NONE), cx);
            self.push_atom(row, node, Class::Ordinary, cx);
            if start > 0 {
                let last = self.items.len() - 1;
                self.items[last].penalty = spacing::nested(WORD, cx.level);
            }
            (start, index) = (end, index + word.chars().count());
        }
    }

    /// Shapes `text`. With a slot and an index, its characters are recorded as tokens from there.
    pub(super) fn word(
        &mut self,
        text: &str,
        place: Option<(SlotId, usize)>,
        cx: &Context,
    ) -> BoxId {
        let features = if cx.small_caps { Features::SmallCaps } else { Features::Separate };
        let shaping = shape(text, cx.typeface, None, features);
        // The other families are drawn larger than Computer Modern.
        let em = if cx.typeface.family == Family::Modern { cx.em } else { 0.85 * cx.em };
        let starts: SmallVec<[usize; 16]> = text.char_indices().map(|(start, _)| start).collect();
        let first_token = self.tree.tokens.len();
        if let Some((slot, index)) = place {
            (index..index + starts.len())
                .for_each(|index| _ = self.begin_token(slot, index..index + 1, cx));
        }
        let tracking = SCRIPT_TRACKING * f32::from(cx.script_level()) * em;
        let tracking = if text.is_ascii() { tracking } else { 0.0 };
        let mut parts = SmallVec::<[_; 16]>::new();
        for run in &shaping.runs {
            let edge =
                if run.direction == Direction::RightToLeft { Edge::Left } else { Edge::Right };
            for glyph in &run.glyphs {
                let [from, to] = [glyph.text.start, glyph.text.end]
                    .map(|byte| first_token + starts.partition_point(|&start| start < byte));
                let cx = Context { em, token: place.map_or(cx.token, |_| from as u32), ..*cx };
                let character = text[glyph.text.clone()].chars().next();
                let shift = Point::new(0.0, glyph.offset.y * em);
                let node =
                    self.glyph(&MathGlyph::with_id(run.font, glyph.id), character, shift, &cx);
                self.tree[node].width = glyph.advance * em + tracking;
                parts.push((
                    node,
                    Point::new(glyph.offset.x * em + parts.len() as f32 * tracking, 0.0),
                ));
                for token in place.map_or(&mut [][..], |_| &mut self.tree.tokens[from..to]) {
                    if token.end == Anchor::UNSET || glyph.advance > 0.0 {
                        token.end = Anchor { node, edge };
                    }
                }
            }
        }
        let node = self.group(&parts, cx);
        for token in
            self.tree.tokens[first_token..].iter_mut().filter(|token| token.end == Anchor::UNSET)
        {
            token.end = Anchor { node, edge: Edge::Right };
        }
        node
    }

    pub(super) fn unknown(&mut self, row: &mut Row, source: &str, cx: &Context) {
        let cx = &Context { typeface: Typeface::new(Family::Mono), ..cx.painted(Paint::Error) };
        let shown = source
            .char_indices()
            .nth(MAX_SOURCE_SHOWN)
            .map(|(end, _)| format!("{}…", &source[..end]));
        let source = shown.as_deref().unwrap_or(source);
        self.push_sealed(row, Class::Ordinary, cx, |layout, inner| {
            layout.push_nothing(cx);
            layout.characters(inner, source, 0, NONE, cx);
        });
    }
}
