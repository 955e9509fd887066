//! What notation is taken for where a note says nothing.

use super::Sort;
use super::spelling::{characters, is_capital, letter};
use crate::grammar::part::{Part, is_name, nucleus};
use crate::{Alphabet, Constant, Expr, Kind, Meaning};

/// Whether `name` is `π`, `e` or `i`.
pub(super) fn is_constant(name: &Expr) -> bool {
    matches!(name.character(), Some('π' | 'e' | 'i'))
}

pub(super) fn sort(name: &Expr) -> Sort {
    match name.character() {
        Some('π') => return Sort::Constant(Constant::Pi),
        Some('e') => return Sort::Constant(Constant::E),
        Some('i') => return Sort::Constant(Constant::I),
        Some('f') => return Sort::Function(None),
        _ => {}
    }
    if name.any(|part| looks_ordered(part) || is_transposing(part)) {
        return array(name);
    }
    Sort::REAL
}

/// A matrix if `name` is a capital, and else a vector.
pub(super) fn array(name: &Expr) -> Sort {
    let has_arrow = name.any(|part| matches!(part.kind(), Kind::Accent { mark: '\u{20D7}', .. }));
    if is_capital(name) && !has_arrow { Sort::Matrix(None) } else { Sort::Vector(None) }
}

/// Bold symbols, arrows and tables stand for vectors and matrices.
pub(super) fn looks_ordered(part: &Expr) -> bool {
    match part.kind() {
        Kind::Font(Alphabet::Bold | Alphabet::BoldSymbol) | Kind::Table(_) => true,
        Kind::Accent { mark, .. } => *mark == '\u{20D7}',
        _ => matches!(part.character(), Some('𝐀'..='𝐳' | '𝑨'..='𝒛' | '𝚨'..='𝛡' | '∇')),
    }
}

/// Whether `token` is a superscript that transposes, and perhaps inverts or conjugates too.
pub(super) fn is_transposing(token: &Expr) -> bool {
    matches!(token.kind(), Kind::Superscript(_))
        && token.size() < 16
        && matches!(characters(token).trim_start_matches('−'), "T" | "⊤" | "⊺" | "†" | "𝖳")
}

/// Whether `head`, before brackets, makes an order of growth.
pub(super) fn is_order(head: &Expr) -> bool {
    head.width() == 1 && matches!(letter(head), Some('O' | 'o' | '𝒪' | 'Θ' | 'Ω'))
}

/// Whether a subscript picks an entry of a matrix, as `ij` and `i,j` do.
pub(super) fn is_pair_of_indices(script: &Expr) -> bool {
    let is_index = |token: &Expr| token.character().is_some_and(|c| "ijklmn".contains(c));
    *script.kind() == Kind::List || script.width() == 2 && script.tokens().all(is_index)
}

pub(super) fn is_round(token: &Expr) -> bool {
    matches!(token.kind(), Kind::Brackets(pair) if pair.characters() == Some(('(', ')')))
}

/// Whether `expr` is a product that starts with 0 or 1.
pub(super) fn is_prefixed(expr: &Expr) -> bool {
    *expr.kind() == Kind::Product && matches!(expr.child(0).character(), Some('0' | '1'))
}

/// The content of a factor in round or square brackets, which may carry scripts.
pub(super) fn argument(factor: &Expr) -> Option<&Expr> {
    let first = factor.token(0)?;
    let Kind::Brackets(pair) = first.kind() else { return None };
    matches!(pair.characters(), Some(('(', ')') | ('[', ']'))).then(|| first.child(0))
}

pub(super) fn is_inverse(factor: &Expr) -> bool {
    *factor.kind() == Kind::Power && characters(factor.child(1)) == "−1"
}

/// Calls that the grammar takes for products: `γ⁻¹(y)`, `M_X(at)`, `χ²(n−1)`, `σ(𝐖𝐱)`, `o(h²)`.
pub(super) fn is_call(head: &Expr, argument: &Expr) -> bool {
    let names_variable =
        |token: &Expr| matches!(token.kind(), Kind::Subscript(_)) && is_capital(token.child(0));
    match nucleus(head).character() {
        Some('χ' | 'o') => true,
        Some('σ') if argument.any(looks_ordered) => true,
        Some(_) => {
            is_inverse(head) && *argument.kind() != Kind::Sum || head.tokens().any(names_variable)
        }
        None => false,
    }
}

impl Expr {
    /// Whether this body of a `∏` over `index` goes on, after a multiplication sign, with what its
    /// author may have meant to stand outside: factors without the index, or with one of their own.
    pub fn may_reach_past(&self, index: &Expr) -> bool {
        let parts =
            if *self.kind() == Kind::Product { self.children().to_vec() } else { Vec::new() };
        let Some(sign) = parts.iter().rposition(|part| Part::of(part) == Part::Times) else {
            return false;
        };
        let binds_it = |part: &Expr| {
            *part.kind() == Kind::BigOperator
                && matches!(part.literal_meaning(), Meaning::BigOperator { index: own, .. } if own == *index)
        };
        let later = &parts[sign + 1..];
        later.iter().any(|part| part.any(binds_it))
            || !later.iter().any(|part| part.any(|inner| inner == index))
    }

    /// Whether this stands for terms or entries that are left out, as `⋯` does.
    pub fn is_ellipsis(&self) -> bool {
        let is_dots = |token: &Expr| matches!(token.character(), Some('…' | '⋯' | '⋮' | '⋱'));
        self.tokens().any(is_dots)
            || self.width() > 1 && self.tokens().all(|token| token.character() == Some('.'))
    }
}

/// Whether `product`, of these `factors`, only looks like one.
pub(super) fn is_no_product(product: &Expr, factors: &[Expr]) -> bool {
    let takes_argument = |pair: &[Expr]| match (pair[0].kind(), pair[1].kind()) {
        (Kind::Unknown(_), Kind::Group) => true,
        // The indicator `1{x = k}`.
        (_, Kind::Brackets(_)) => {
            pair[0].character() == Some('1') && *pair[1].child(0).kind() == Kind::Relation
        }
        _ => false,
    };
    let is_convolution = factors.iter().all(|it| matches!(it.character(), Some('f' | 'g' | 'h')))
        && product.children().iter().any(|part| part.character() == Some('∗'));
    factors.iter().any(|factor| factor.is_ellipsis() || is_operator(factor))
        || factors.windows(2).any(takes_argument)
        || is_convolution
        || has_differential(product)
        || has_label(product)
}

/// Whether a word stands apart after a quotient of names, as in `1/ρ scale`.
fn has_label(product: &Expr) -> bool {
    let is_space = |part: &&Expr| matches!(part.kind(), Kind::Space(_));
    let mut parts = product.children().iter().rev().peekable();
    parts.next().is_some_and(|word| matches!(word.kind(), Kind::Text(_)))
        && std::iter::from_fn(|| parts.next_if(is_space)).count() > 0
        && parts.next().is_some_and(is_name)
        && parts.next().is_some_and(|slash| slash.character() == Some('/'))
}

/// `∇`, `#`, `ℜ` and `𝔼` act on what follows them, so they are no factors.
pub(super) fn is_operator(expr: &Expr) -> bool {
    let Some(first) = expr.token(0) else { return false };
    let is_applied = *nucleus(expr).kind() == Kind::Application;
    match first.character() {
        Some('∇' | '∂' | '#' | '♯' | '△' | '∠' | '∡' | '□' | '¬') => true,
        Some('ℜ' | 'ℑ') => !is_applied,
        _ => *first.kind() == Kind::Font(Alphabet::DoubleStruck) && !is_applied,
    }
}

/// `δF/δu` or `Df/Dt`: a derivative, in which the first letter does not cancel.
pub(super) fn is_variation(above: &Expr, below: &Expr) -> bool {
    let mark = |side: &Expr| {
        let is_pair = *side.kind() == Kind::Product && side.children().len() == 2;
        let is_marked = is_pair && matches!(side.child(1).literal_meaning(), Meaning::Variable(_));
        is_marked.then(|| side.child(0).character())?
    };
    matches!(mark(above), Some('δ' | 'D')) && mark(above) == mark(below)
}

/// Whether a product holds a `dx`. An italic `d` counts after a space, or after a factor with `x`.
fn has_differential(product: &Expr) -> bool {
    let parts = product.children();
    (1..parts.len()).any(|at| {
        let (d, name) = (&parts[at - 1], &parts[at]);
        let is_set_apart = || match at.checked_sub(2).map(|before| parts[before].kind()) {
            Some(Kind::Space(_)) => true,
            _ => {
                name.character().is_some_and(|letter| "xyztuvθ".contains(letter))
                    && parts.iter().take(at - 1).any(|factor| !factor.find(name, 1).is_empty())
            }
        };
        let is_upright = *d.kind() == Kind::Font(Alphabet::Upright) && characters(d) == "d";
        (is_upright || d.character() == Some('d') && is_set_apart())
            && is_name(name)
            && matches!(name.literal_meaning(), Meaning::Variable(_))
    })
}
