//! Sends each kind of token to the code that sets it.

use radicand_model::{Alphabet, Class, Expr, Kind, Length, Unit};

use super::constants::MU;
use super::row::Row;
use super::scripts::{Limits, Side};
use super::slot::Need;
use super::spacing::FORCED_BREAK;
use super::{Context, Layout};
use crate::boxes::Paint;
use crate::{Color, Rect};

/// Lengths are cut to this many ems, so that no formula outgrows the precision of its coordinates.
const MAX_LENGTH: f32 = 1000.0;

impl Layout<'_> {
    /// Adds at least one item to the row, or a script to its last.
    pub(super) fn token(&mut self, row: &mut Row, token: &Expr, cx: &Context) {
        match token.kind() {
            // Unicode has one empty set, for which TeX has a narrow sign and a round one.
            Kind::Symbol(symbol) if token.spelling() == Some(r"\varnothing") => {
                self.symbol(row, *symbol, &Context { round_empty_set: true, ..*cx })
            }
            Kind::Symbol(symbol) => self.symbol(row, *symbol, cx),
            Kind::Subscript(placement) => self.script(row, token, Side::Below, *placement, cx),
            Kind::Superscript(placement) => self.script(row, token, Side::Above, *placement, cx),
            Kind::Brackets(brackets) => self.brackets(row, token, brackets, cx),
            Kind::Delimiter(delimiter) => self.lone_delimiter(row, delimiter, cx),
            Kind::Function { name, limits } => self.function(row, name, *limits, cx),
            Kind::Fraction(fraction) => self.fraction(row, token, fraction, cx),
            Kind::SquareRoot | Kind::Root => self.radical(row, token, cx),
            &Kind::Accent { mark, wide, below } => {
                self.accent(row, token, mark, wide, Side::of(below), cx)
            }
            Kind::Line { below } => self.bar(row, token, Side::of(*below), cx),
            Kind::Brace { mark, below } => self.brace(row, token, *mark, Side::of(*below), cx),
            Kind::Stack { below } => self.stack(row, token, Side::of(*below), cx),
            Kind::Arrow(arrow) => self.arrow(row, token, *arrow, cx),
            Kind::Text(style) => self.text(row, token, *style, cx),
            Kind::Math => self.math_in_text(row, token, cx),
            Kind::Enclosure(enclosure) => self.enclosure(row, token, enclosure, cx),
            Kind::Adjustment(adjustment) => self.adjustment(row, token, *adjustment, cx),
            Kind::Table(table) => self.table(row, token, table, cx),
            Kind::Macro(_) | Kind::Named(_) => self.call(row, token, cx),
            Kind::Parameter(index) => self.parameter(row, *index, cx),
            Kind::Space(width) => self.push_space(row, length(*width, cx), cx),
            &Kind::Rule { width, height, raise } => {
                self.filled_rule(row, [width, height, raise], cx)
            }
            Kind::LineBreak => self.line_break(row, cx),
            Kind::Unknown(source) => self.unknown(row, source, cx),
            Kind::Reference { label, bracketed } => self.reference(row, label, *bracketed, cx),
            Kind::Label(_) | Kind::NoNumber | Kind::Tag { .. } => self.mark(token, cx),
            Kind::Comment(_) | Kind::Directive(_) => _ = self.push_nothing(cx),
            Kind::Group => self.sealed(row, token, Class::Ordinary, Need::Optional, cx),
            Kind::Class(Class::Binary) if cx.is_script() && token.child(0).size() > 2 => {
                self.word_operator(row, token, cx)
            }
            Kind::Class(class) => self.sealed(row, token, *class, Need::Required, cx),
            Kind::OperatorName { limits } => self.operator_name(row, token, *limits, cx),
            Kind::Font(alphabet) => self.font(row, token, *alphabet, cx),
            kind if kind.is_transparent() => self.dressed(row, token, cx),
            _ => self.call(row, token, cx),
        }
    }

    /// Sets the token's one slot as a single atom.
    pub(super) fn sealed(
        &mut self,
        row: &mut Row,
        token: &Expr,
        class: Class,
        need: Need,
        cx: &Context,
    ) {
        self.push_sealed(row, class, cx, |layout, inner| {
            layout.slot(inner, token.child(0), 0, need, cx)
        });
        if class == Class::Large {
            row.nucleus.limits = Limits::InDisplay;
        }
    }

    /// An operator such as `mod` keeps its spaces in a script, or it would run into its operands.
    fn word_operator(&mut self, row: &mut Row, token: &Expr, cx: &Context) {
        self.push_space(row, 5.0 * MU * cx.em, cx);
        self.sealed(row, token, Class::Binary, Need::Required, cx);
        self.push_space(row, 5.0 * MU * cx.em, cx);
    }

    fn operator_name(&mut self, row: &mut Row, token: &Expr, limits: bool, cx: &Context) {
        self.sealed(
            row,
            token,
            Class::Large,
            Need::Required,
            &Context { alphabet: Alphabet::Upright, in_name: true, ..*cx },
        );
        row.nucleus.limits = Limits::in_display_if(limits);
    }

    fn font(&mut self, row: &mut Row, token: &Expr, alphabet: Alphabet, cx: &Context) {
        match alphabet {
            Alphabet::BoldSymbol => self.splice(row, token, 0, &Context { bold: true, ..*cx }),
            _ => self.sealed(
                row,
                token,
                Class::Ordinary,
                Need::Required,
                &Context { alphabet, ..*cx },
            ),
        }
    }

    /// Sets a token that changes the look of its slot and nothing about its spacing.
    fn dressed(&mut self, row: &mut Row, token: &Expr, outer: &Context) {
        let cx = match token.kind() {
            Kind::Style(style) => Context { cramped: false, ..outer.styled(*style) },
            Kind::Size(percent) => {
                let text_size = self.options.size * f32::from((*percent).clamp(10, 1000)) / 100.0;
                Context { text_size, ..*outer }.styled(outer.style)
            }
            Kind::Color(name) => {
                Color::parse(name).map_or(*outer, |color| outer.painted(Paint::Named(color)))
            }
            Kind::Link(target) => {
                self.tree.links.push((outer.token, target.to_string()));
                *outer
            }
            _ => *outer,
        };
        self.splice(row, token, 0, &cx);
    }

    fn line_break(&mut self, row: &mut Row, cx: &Context) {
        self.end_row(row, cx);
        let owner = std::mem::take(row).owner;
        row.owner = owner;
        self.push_nothing(cx).penalty = FORCED_BREAK;
    }

    fn filled_rule(&mut self, row: &mut Row, lengths: [Length; 3], cx: &Context) {
        let [width, height, raise] = lengths.map(|value| length(value, cx));
        let rule =
            self.rule(Rect::sized(0.0, -raise - height, width.max(0.0), height.max(0.0)), cx);
        let node = self.group(&[rule], cx);
        self.push_atom(row, node, Class::Ordinary, cx);
    }
}

/// A length in points. Only math units shrink in scripts.
pub(super) fn length(length: Length, cx: &Context) -> f32 {
    length.em().clamp(-MAX_LENGTH, MAX_LENGTH)
        * if length.unit == Unit::Mu { cx.em } else { cx.text_size }
}
