//! Brackets and lone delimiters.

use radicand_model::{Brackets, Class, Delimiter, DelimiterSize, Expr, Symbol};

use super::constants::NULL_DELIMITER;
use super::row::Row;
use super::stretch::Hang;
use super::{Context, Layout};
use crate::boxes::BoxId;

/// `\delimiterfactor` and `\delimitershortfall`: a delimiter may be this much shorter than its content.
const FACTOR: f32 = 0.901;
const SHORTFALL: f32 = 0.5;

/// A `\middle` whose height is not known yet.
pub(super) struct Middle {
    item: usize,
    character: Option<char>,
    cx: Context,
}

/// The height in ems of `\big`, `\Big`, `\bigg` and `\Bigg`, less a little, since a font's variants
/// only come near 1.2, 1.8, 2.4 and 3.
fn big(size: u8) -> f32 {
    0.6 * f32::from(size.clamp(1, 4) + 1) * 0.96
}

impl Layout<'_> {
    pub(super) fn brackets(
        &mut self,
        row: &mut Row,
        token: &Expr,
        brackets: &Brackets,
        cx: &Context,
    ) {
        let level = cx.level.saturating_add(1);
        if !brackets.grows_around(token.child(0)) {
            self.fixed_delimiter(row, &brackets.open, cx);
            self.splice(row, token, 0, &Context { level, ..cx.narrowed(1.0) });
            return self.fixed_delimiter(row, &brackets.close, cx);
        }
        // Rule 19. The opening delimiter holds its place until the content is measured.
        let (first, middles) = (self.items.len(), self.middles.len());
        let (mut inner, inside) =
            (Row::after(Class::Open), Context { level, fenced: true, ..cx.narrowed(2.0) });
        let held = self.push_nothing(cx).node;
        self.splice(&mut inner, token, 0, &inside);
        self.end_row(&mut inner, cx);
        let (ascent, descent) = self.extent(first..self.items.len());
        let height = covering(ascent, descent, cx);
        for Middle { item, character, cx } in self.middles.split_off(middles) {
            let node = self.delimiter(character, height, &cx);
            self.items[item].node = self.abreast(&[node, self.items[item].node], &cx);
        }
        let open = self.delimiter(brackets.open.character, height, cx);
        self.items[first].node = self.abreast(&[held, open], cx);
        let close = self.delimiter(brackets.close.character, height, cx);
        self.push_atom(&mut inner, close, Class::Close, cx);
        self.end_atom(row, first, Class::Inner, None, cx);
    }

    pub(super) fn lone_delimiter(&mut self, row: &mut Row, delimiter: &Delimiter, cx: &Context) {
        if !(cx.fenced && matches!(delimiter.size, DelimiterSize::Growing | DelimiterSize::Auto)) {
            return self.fixed_delimiter(row, delimiter, cx);
        }
        self.middles.push(Middle {
            item: self.items.len(),
            character: delimiter.character,
            cx: *cx,
        });
        let held = self.blank(0.0, cx);
        self.push_atom(row, held, delimiter.class, cx);
    }

    fn fixed_delimiter(&mut self, row: &mut Row, delimiter: &Delimiter, cx: &Context) {
        let Delimiter { character, size, class, .. } = *delimiter;
        let node = match (character, size) {
            (Some(character), DelimiterSize::Big(size)) => {
                self.heightened(character, big(size) * cx.em, Hang::Axis, cx)
            }
            (Some(character), _) => {
                return self.symbol(row, Symbol { character, class, negated: false }, cx);
            }
            (None, _) => self.blank(0.0, cx),
        };
        self.push_atom(row, node, class, cx);
    }

    /// A delimiter of at least this height, or the space for an absent one.
    pub(super) fn delimiter(
        &mut self,
        character: Option<char>,
        height: f32,
        cx: &Context,
    ) -> BoxId {
        let character = match character {
            None => return self.blank(NULL_DELIMITER * cx.em, cx),
            Some('<') => '⟨',
            Some('>') => '⟩',
            Some(other) => other,
        };
        self.heightened(character, height, Hang::Axis, cx)
    }
}

/// The height of delimiters around content of this ascent and descent.
pub(super) fn covering(ascent: f32, descent: f32, cx: &Context) -> f32 {
    let full = 2.0 * (ascent - cx.axis()).max(descent + cx.axis());
    (FACTOR * full).max(full - SHORTFALL * cx.em)
}
