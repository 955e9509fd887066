//! The space between two atoms, and how bad a break between them is.

use radicand_model::Class;

use super::Context;
use super::constants::MU;

pub(super) const NO_BREAK: f32 = f32::INFINITY;
pub(super) const FORCED_BREAK: f32 = -1.0;
/// After a quad, which parts two statements.
pub(super) const WIDE_SPACE: f32 = 400.0;
/// `\relpenalty`.
const RELATION: f32 = 500.0;
const COMMA: f32 = 600.0;
/// `\binoppenalty`.
pub(super) const SUM: f32 = 700.0;
pub(super) const WORD: f32 = 750.0;
const PRODUCT: f32 = 900.0;
/// Between factors that stand side by side.
pub(super) const FACTOR: f32 = 1100.0;
/// After a fraction, a root or a thin space.
pub(super) const LOOSE: f32 = 1200.0;
/// Between factors that are read together, such as a function and its argument.
const TIGHT: f32 = 1700.0;
/// What each pair of brackets around a break adds.
const LEVEL: f32 = 450.0;

/// The space and the part of it that may be squeezed out (the TeXbook, chapter 18).
pub(super) fn between(left: Class, right: Class, cx: &Context) -> (f32, f32) {
    use Class::*;
    const NOTHING: (f32, f32) = (0.0, 0.0);
    const THIN: (f32, f32) = (3.0, 1.0);
    const MEDIUM: (f32, f32) = (4.0, 2.5);
    const THICK: (f32, f32) = (5.0, 2.5);
    let (space, shrink) = match (left, right) {
        (Large, Ordinary | Large) | (Ordinary | Close | Inner, Large) => THIN,
        _ if cx.is_script() => NOTHING,
        (Punctuation, _) | (Inner, Punctuation) => THIN,
        (Open, _) | (_, Close | Punctuation) | (Relation, Relation) => NOTHING,
        (Relation, _) | (_, Relation) => THICK,
        (Binary, _) | (_, Binary) => MEDIUM,
        (Inner, _) | (_, Inner) => THIN,
        _ => NOTHING,
    };
    (space * MU * cx.em, shrink * MU * cx.em)
}

/// The penalty between two atoms, each a class and perhaps a character, with `space` ems written
/// between them. A display breaks before an operator, and a formula in a paragraph after it.
pub(super) fn penalty([left, right]: [(Class, Option<char>); 2], space: f32, display: bool) -> f32 {
    use Class::*;
    let (operator, other) = if display { (right, left) } else { (left, right) };
    let is_figure = |side: Option<char>| side.is_some_and(|c| c.is_ascii_digit() || c == '.');
    match (left.0, right.0) {
        (Open, _) | (_, Close | Punctuation) => NO_BREAK,
        _ if right.1 == Some('.') || matches!(other.0, Relation | Binary) => NO_BREAK,
        _ if space > 0.9 && !matches!(left.0, Relation | Binary) => WIDE_SPACE,
        _ if operator.0 == Relation => RELATION,
        _ if operator.0 == Binary
            && matches!(operator.1, Some('⋅' | '×' | '∗' | '÷' | '∘' | '⊗' | '⊙')) =>
        {
            PRODUCT
        }
        _ if operator.0 == Binary => SUM,
        (Punctuation, _) => COMMA,
        _ if matches!(left.1, Some('−' | '+' | '±' | '∓')) => NO_BREAK,
        _ if is_figure(left.1) && is_figure(right.1) => 2.0 * TIGHT,
        (Close | Inner, _) | (Ordinary, Large) => FACTOR,
        (Ordinary, _) if space > 0.1 || left.1.is_none() => LOOSE,
        _ => TIGHT,
    }
}

pub(super) fn nested(penalty: f32, level: u8) -> f32 {
    penalty + LEVEL * f32::from(level)
}
