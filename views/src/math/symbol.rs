//! Single characters, big operators and function names.

use std::cell::RefCell;

use radicand_model::{Alphabet, Class, Symbol};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::alphabet::styled;
use super::constants::{MATH, MU};
use super::row::Row;
use super::scripts::{Letter, Limits};
use super::stretch::{Hang, larger};
use super::{Context, Layout};
use crate::boxes::BoxId;
use crate::font::fallback;
use crate::font::math::{Axis, Form, MathGlyph};
use crate::{Family, Font, Point, Typeface};

/// The margin that TeX's big operators have above and below their ink in display style.
const OPERATOR_MARGIN: f32 = 0.08;
/// What TeX's script fonts add on each side of an operator or relation, for each level of script.
/// The math font has no such forms, and without them a script such as `i=1` is cramped.
const SCRIPT_BEARING: f32 = 0.06;
const ABOVE_VERTICAL_DOTS: f32 = 0.4;

/// The glyph for a character in the present alphabet and size.
pub(super) fn glyph_for(character: char, cx: &Context) -> MathGlyph {
    thread_local! {
        static KNOWN: RefCell<FxHashMap<u64, MathGlyph>> = RefCell::default();
    }
    // All of the context that the choice depends on.
    let switches =
        u8::from(cx.bold) | u8::from(cx.dotless) << 1 | u8::from(cx.round_empty_set) << 2;
    let manner = u32::from_le_bytes([cx.alphabet as u8, cx.script_level(), switches, 0]);
    let key = u64::from(manner) << 32 | u64::from(character);
    KNOWN.with_borrow(|known| known.get(&key).copied()).unwrap_or_else(|| {
        let glyph = choose_glyph(character, cx);
        KNOWN.with_borrow_mut(|known| known.insert(key, glyph));
        glyph
    })
}

#[cold]
fn choose_glyph(character: char, cx: &Context) -> MathGlyph {
    let (plain, dotless) = match character {
        'ı' => ('i', true),
        'ȷ' => ('j', true),
        _ => (character, cx.dotless),
    };
    let feature = match cx.alphabet {
        _ if dotless => Some(*b"dtls"),
        _ if character == '∅' && !cx.round_empty_set => Some(*b"cv02"),
        Alphabet::Script => Some(*b"ss01"),
        Alphabet::DoubleStruck => Some(*b"ss03"),
        _ => None,
    };
    let (form, mut shown) =
        (Form { script_level: cx.script_level(), feature }, styled(plain, cx.alphabet, cx.bold));
    let is_italic = matches!(cx.alphabet, Alphabet::Normal | Alphabet::Italic);
    let typeface = Typeface {
        family: Family::Modern,
        bold: cx.bold || cx.alphabet == Alphabet::Bold,
        italic: is_italic,
    };
    let font = match character {
        // `\mathit` is for words, so it takes the italic of prose. So do letters with accents.
        'A'..='Z' | 'a'..='z' | '0'..='9' if cx.alphabet == Alphabet::Italic => {
            shown = character;
            typeface.font()
        }
        'À'..='ž' if character.is_alphabetic() && !dotless && character != 'ð' => {
            typeface.font()
        }
        _ if cx.bold && shown == plain => Font::bold_math(),
        _ => Font::math(),
    };
    MathGlyph::of(font, shown, form)
        .or_else(|| MathGlyph::of(Font::math(), shown, form))
        .or_else(|| {
            MathGlyph::of(fallback(shown, Typeface { italic: false, ..typeface })?, shown, form)
        })
        .unwrap_or_else(|| MathGlyph::with_id(font, 0))
}

/// The glyph from which a character's larger forms are found.
pub(super) fn base_glyph(character: char, cx: &Context) -> MathGlyph {
    let font = if cx.bold { Font::bold_math() } else { Font::math() };
    MathGlyph::of(font, character, Form::default()).unwrap_or_else(|| glyph_for(character, cx))
}

impl Layout<'_> {
    pub(super) fn symbol(&mut self, row: &mut Row, symbol: Symbol, cx: &Context) {
        let Symbol { character, class, negated } = symbol;
        match character {
            '′' | '″' | '‴' | '⁗' if !negated => return self.prime(row, character, cx),
            '…' | '⋯' | '⋮' | '⋱' if !negated => return self.dots(row, symbol, cx),
            '−' if cx.in_name => {
                return self.symbol(
                    row,
                    Symbol { character: '-', class: Class::Ordinary, negated },
                    cx,
                );
            }
            _ if class == Class::Large && !negated => return self.operator(row, symbol, cx),
            _ => {}
        }
        let glyph = glyph_for(character, cx);
        let is_operator = matches!(class, Class::Binary | Class::Relation);
        let bearing = cx.em
            * match character {
                // As `\implies` and `\iff` do, these stand further off than the relations that they join.
                '⟹' | '⟸' | '⟺' if class == Class::Relation => 5.0 * MU,
                _ if is_operator => SCRIPT_BEARING * f32::from(cx.script_level()),
                _ => 0.0,
            };
        // The font's radical sign hangs under the baseline.
        let drop = if character == '√' {
            Hang::Axis.shift(glyph.ascent * cx.em, glyph.descent * cx.em, cx)
        } else {
            0.0
        };
        let mut node = self.glyph(&glyph, Some(character), Point::new(bearing, drop), cx);
        // Rule 17: the italic correction follows a letter, but not within an upright word.
        let correction = glyph.italic_correction * cx.em;
        let is_word = matches!(
            cx.alphabet,
            Alphabet::Upright | Alphabet::Bold | Alphabet::Italic | Alphabet::SansSerif
        );
        let added = if is_word { 0.0 } else { correction };
        self.tree[node].width += added + 2.0 * bearing;
        if negated {
            node = self.struck_through(node, cx);
        }
        self.push(node);
        self.end_atom(row, self.items.len() - 1, class, Some(character), cx);
        row.nucleus.letter =
            Some(Letter { glyph, em: cx.em, added, accent_center: glyph.accent_center * cx.em });
    }

    fn struck_through(&mut self, base: BoxId, cx: &Context) -> BoxId {
        let slash = base_glyph('\u{338}', cx);
        let width = self.tree[base].width;
        let shift = Point::new((width - (slash.left + slash.right) * cx.em) / 2.0, 0.0);
        let slash = self.glyph(&slash, Some('\u{338}'), shift, cx);
        self.tree[slash].width = width;
        self.group(&[(base, Point::ZERO), (slash, Point::ZERO)], cx)
    }

    /// Rule 13.
    fn operator(&mut self, row: &mut Row, symbol: Symbol, cx: &Context) {
        let mut glyph = base_glyph(symbol.character, cx);
        if cx.is_display() {
            glyph = larger(&glyph, Axis::Vertical, MATH.display_operator_min_height);
        }
        let shift =
            Point::new(0.0, Hang::Axis.shift(glyph.ascent * cx.em, glyph.descent * cx.em, cx));
        let node = self.glyph(&glyph, Some(symbol.character), shift, cx);
        if cx.is_display() && !symbol.is_integral() {
            self.tree[node].ascent += OPERATOR_MARGIN * cx.em;
            self.tree[node].descent += OPERATOR_MARGIN * cx.em;
        }
        self.push_atom(row, node, Class::Large, cx);
        row.nucleus.limits = Limits::in_display_if(!symbol.is_integral());
        row.nucleus.slant = glyph.italic_correction * cx.em;
    }

    /// TeX builds its ellipses of single dots, further apart than in the font's own characters.
    fn dots(&mut self, row: &mut Row, symbol: Symbol, cx: &Context) {
        let dot = if symbol.character == '⋯' { '⋅' } else { '.' };
        let glyph = glyph_for(dot, cx);
        let step = glyph.advance + if cx.is_script() { MU } else { 3.0 * MU };
        let (step, heights) = match symbol.character {
            '⋮' => (0.0, [0.8, 0.4, 0.0]),
            '⋱' => (step, [0.7, 0.4, 0.1]),
            _ => (step, [0.0; 3]),
        };
        let mut character = Some(symbol.character);
        let dots = [0, 1, 2].map(|index| {
            let node =
                self.glyph(&glyph, character.take(), Point::new(0.0, -heights[index] * cx.em), cx);
            (node, Point::new(index as f32 * step * cx.em, 0.0))
        });
        let node = self.group(&dots, cx);
        if symbol.character == '⋮' {
            self.tree[node].ascent += ABOVE_VERTICAL_DOTS * cx.em;
        }
        self.push_atom(row, node, symbol.class, cx);
    }

    pub(super) fn function(&mut self, row: &mut Row, name: &str, limits: bool, cx: &Context) {
        let upright = Context { alphabet: Alphabet::Upright, ..*cx };
        let letters: SmallVec<[BoxId; 8]> = name
            .chars()
            .map(|letter| match letter.is_whitespace() {
                true => self.blank(3.0 * MU * cx.em, cx),
                false => self.glyph(&glyph_for(letter, &upright), Some(letter), Point::ZERO, cx),
            })
            .collect();
        let node = self.abreast(&letters, cx);
        self.push_atom(row, node, Class::Large, cx);
        row.nucleus.limits = Limits::in_display_if(limits);
    }
}
