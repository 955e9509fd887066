//! When an expression needs brackets or a multiplication dot. Replacing and building both ask here.

use crate::grammar::part::{Part, is_applied, is_name};
use crate::{Expr, Kind, Meaning};

/// How tightly an expression holds together, from the loosest to the tightest.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Binding {
    Row,
    List,
    Logic,
    Relation,
    Sum,
    Operation,
    /// `∑ a`, `lim a` and `d/dx a`, which reach to the end of the term.
    Prefix,
    Product,
    /// Fit to be a factor, but not to carry a script: `sin x`, `x²`, a fraction.
    Factor,
    Atom,
}

impl Binding {
    pub(crate) fn of(expr: &Expr) -> Binding {
        let last = || expr.children().last();
        match expr.kind() {
            Kind::Row => Binding::Row,
            Kind::List => Binding::List,
            Kind::Logic => Binding::Logic,
            Kind::Relation => Binding::Relation,
            Kind::Sum => Binding::Sum,
            Kind::Operation => Binding::Operation,
            Kind::BigOperator | Kind::Limit | Kind::Derivative => Binding::Prefix,
            Kind::Product if last().is_some_and(|last| Binding::of(last) <= Binding::Prefix) => {
                Binding::Prefix
            }
            Kind::Product => Binding::Product,
            Kind::Application if is_closed_call(expr) => Binding::Atom,
            Kind::Application if Part::of(expr.child(0)) == Part::Prefix => Binding::Prefix,
            Kind::Fraction(fraction) if fraction.open.is_some() => Binding::Atom,
            Kind::Application
            | Kind::Integral
            | Kind::Power
            | Kind::Factorial
            | Kind::Fraction(_) => Binding::Factor,
            Kind::SquareRoot | Kind::Root => Binding::Factor,
            Kind::Scripted
                if expr.tokens().any(|token| matches!(token.kind(), Kind::Superscript(_))) =>
            {
                Binding::Factor
            }
            // A script would seem to stand on the exponent of `1e5`, or on the fraction of `2½`.
            Kind::Numeral if !matches!(expr.meaning(), Meaning::Number(_)) => Binding::Factor,
            Kind::Macro(_) => expr.children().get(0).map_or(Binding::Atom, Binding::of),
            kind if kind.is_transparent() => Binding::of(expr.child(0)),
            _ => Binding::Atom,
        }
    }
}

/// `f(x)`, as against `sin x`.
fn is_closed_call(application: &Expr) -> bool {
    application.children().len() == 2 && is_applied(application.child(0), application.child(1))
}

/// `expr`, in brackets unless it binds at least as tightly as `needed`.
pub(crate) fn bound(expr: Expr, needed: Binding) -> Expr {
    if Binding::of(&expr) >= needed { expr } else { expr.bracketed() }
}

/// Whether `right` written straight after `left` would be misread, by the grammar or by a person.
pub(crate) fn needs_dot(left: &Expr, right: &Expr) -> bool {
    let left = match left.kind() {
        Kind::Product => left.children().last().unwrap_or(left),
        _ => left,
    };
    let Some(first) = right.token(0) else { return false };
    let is_number =
        |token: &Expr| token.character().is_some_and(|c| c.is_ascii_digit() || c == '.');
    let is_fraction = |token: &Expr| matches!(token.kind(), Kind::Fraction(_));
    let is_open_call = *left.kind() == Kind::Application && !is_closed_call(left);
    let is_long_name = |name: &Expr| {
        matches!(name.kind(), Kind::Font(_) | Kind::Text(_)) && name.child(0).width() > 1
    };
    is_number(first)
        || crate::grammar::part::is_delta(left)
        || is_fraction(first) && (is_fraction(left) || left.tokens().all(is_number))
        || is_open_call && Part::of(first) != Part::Function
        || *left.kind() == Kind::Integral
        || is_applied(left, first)
        || (is_long_name(left) || is_long_name(first)) && is_name(left) && is_name(first)
}
