//! Notation that looks like arithmetic, and by custom is or may be something else.

use radicand_model::{Alphabet, Expr, Kind, Meaning};

const MIXED_NUMBER: &str =
    "a number before a fraction multiplies it; for a mixed number, write a plus sign between them";

pub(super) fn letters(expr: &Expr) -> String {
    expr.character()
        .into_iter()
        .chain(expr.children().iter().flat_map(|child| letters(child).chars().collect::<Vec<_>>()))
        .collect()
}

pub(super) fn is_digit(token: &Expr) -> bool {
    token.character().is_some_and(|character| character.is_ascii_digit())
}

/// `2½`, which school reads as a sum and algebra as a product.
fn is_mixed_number(pair: &[Expr]) -> bool {
    let is_whole = |expr: &Expr| !expr.is_hole() && expr.tokens().all(is_digit);
    is_whole(&pair[0])
        && matches!(pair[1].kind(), Kind::Fraction(_))
        && pair[1].children().iter().all(is_whole)
}

pub(super) fn is_ellipsis(expr: &Expr) -> bool {
    let is_dots = |token: &Expr| matches!(token.character(), Some('…' | '⋯' | '⋮' | '⋱'));
    expr.tokens().any(is_dots)
        || expr.width() > 1 && expr.tokens().all(|t| t.character() == Some('.'))
}

/// Whether `product`, of these `factors`, is something other than a product of numbers.
pub(super) fn is_no_product(product: &Expr, factors: &[Expr]) -> bool {
    let parts = product.children().to_vec();
    let takes_argument = |pair: &[Expr]| {
        matches!(pair[0].kind(), Kind::Unknown(_)) && *pair[1].kind() == Kind::Group
    };
    let is_function = |factor: &Expr| matches!(factor.character(), Some('f' | 'g' | 'h'));
    let is_convolution =
        factors.iter().all(is_function) && parts.iter().any(|part| part.character() == Some('∗'));
    factors.iter().any(|factor| is_ellipsis(factor) || is_operator(factor))
        || factors.windows(2).any(takes_argument)
        || parts.windows(2).any(|pair| is_call(&pair[0], &pair[1]))
        || is_convolution
        || has_differential(product)
        || has_word(&parts)
        || has_matrices(factors)
}

/// The content of a factor in round brackets, which may be raised to a power.
pub(super) fn argument(factor: &Expr) -> Option<&Expr> {
    let first = factor.token(0)?;
    let Kind::Brackets(pair) = first.kind() else { return None };
    (pair.characters() == Some(('(', ')'))).then(|| first.child(0))
}

fn is_capital(expr: &Expr) -> bool {
    expr.token(0).and_then(Expr::character).is_some_and(char::is_uppercase)
}

fn has_exponent(factor: &Expr, test: impl Fn(&str) -> bool) -> bool {
    *factor.kind() == Kind::Power && test(&letters(factor.child(1)))
}

/// `γ⁻¹(y)`, `M_X(at)`, `χ²(n−1)`, `σ(𝐖𝐱)` and the indicator `1{x = k}`.
fn is_call(head: &Expr, next: &Expr) -> bool {
    if head.character() == Some('1') {
        return matches!(next.kind(), Kind::Brackets(_)) && *next.child(0).kind() == Kind::Relation;
    }
    let letter = head.token(0).and_then(Expr::character).filter(|letter| letter.is_alphabetic());
    let (Some(letter), Some(argument)) = (letter, argument(next)) else { return false };
    let is_named =
        |token: &Expr| matches!(token.kind(), Kind::Subscript(_)) && is_capital(token.child(0));
    let is_inverse =
        has_exponent(head, |exponent| exponent == "−1") && *argument.kind() != Kind::Sum;
    let is_activation = letter == 'σ' && super::read::nature_of(argument) == super::Nature::Ordered;
    let is_call = letter == 'χ' || is_inverse || is_activation || head.tokens().any(is_named);
    is_call && argument.find(head, 1).is_empty()
}

/// Letters that spell something, as in `mid` and `Val(X)`, and unlike `abc`, `mgh` or `ikx`.
fn has_word(parts: &[Expr]) -> bool {
    let letter = |part: &Expr| part.token(0)?.character().filter(char::is_ascii_alphabetic);
    let mut runs =
        parts.chunk_by(|a, b| a.width() == 1 && letter(a).is_some() && letter(b).is_some());
    runs.any(|run| {
        let word: Vec<_> = run.iter().filter_map(letter).collect();
        let is_applied = *run[run.len() - 1].kind() == Kind::Application;
        let is_small = word.iter().all(char::is_ascii_lowercase);
        let vowels = match word.len() {
            _ if is_applied => "aeiou",
            5.. => "eiou",
            _ if is_small => "eio",
            _ => "",
        };
        let is_consonant = |letter: char| !"aeiouxyz".contains(letter);
        !word.is_sorted()
            && word
                .windows(3)
                .any(|w| is_consonant(w[0]) && vowels.contains(w[1]) && is_consonant(w[2]))
    })
}

/// Capitals beside an inverse or a transpose are matrices, whose order matters.
fn has_matrices(factors: &[Expr]) -> bool {
    let is_transposed =
        |factor: &Expr| has_exponent(factor, |mark| matches!(mark, "T" | "⊤" | "⊺"));
    let is_inverted = |factor: &Expr| is_capital(factor) && has_exponent(factor, |e| e == "−1");
    let capitals = factors.iter().filter(|factor| is_capital(factor)).count();
    let is_turned = factors.iter().any(is_transposed);
    match factors.iter().any(is_inverted) {
        true => capitals > 1 || is_turned,
        false => capitals > 2 && is_turned,
    }
}

/// `ℝ^{n×n}` has a shape for its exponent, and `|V|²` or `||x||²` more than a sign to lose.
pub(super) fn is_no_power(base: &Expr) -> bool {
    match base.meaning() {
        Meaning::Call(name, inner) if name == "abs" => inner.iter().any(|inner| {
            inner.width() == 1 && is_capital(inner)
                || matches!(inner.meaning(), Meaning::Call(name, _) if name == "abs")
        }),
        Meaning::Enclosed(..) => true,
        _ => base.width() == 1 && is_operator(base),
    }
}

/// `∇`, `#`, `ℜ` and `𝔼` act on what follows them, so they are no factors.
fn is_operator(expr: &Expr) -> bool {
    let Some(first) = expr.token(0) else { return false };
    let is_applied = *expr.kind() == Kind::Application;
    match first.character() {
        Some('∇' | '∂' | '#' | '♯' | '△' | '∠' | '∡' | '□' | '¬') => true,
        Some('ℜ' | 'ℑ') => !is_applied,
        _ => *first.kind() == Kind::Font(Alphabet::DoubleStruck) && !is_applied,
    }
}

/// `δF/δu` or `Df/Dt`: a derivative, in which the first letter does not cancel.
pub(super) fn is_variation(above: &Expr, below: &Expr) -> bool {
    let mark = |side: &Expr| match &side.children().to_vec()[..] {
        [mark, name] if *side.kind() == Kind::Product => {
            mark.character().filter(|_| matches!(name.meaning(), Meaning::Variable(_)))
        }
        _ => None,
    };
    matches!(mark(above), Some('δ' | 'D')) && mark(above) == mark(below)
}

/// Whether a product holds a `dx`. An italic `d` counts after a space, or after a factor with `x`.
fn has_differential(product: &Expr) -> bool {
    let parts = product.children().to_vec();
    (1..parts.len()).any(|at| {
        let (earlier, d, name) = (&parts[..at - 1], &parts[at - 1], &parts[at]);
        let is_set_apart = || match earlier.last().map(Expr::kind) {
            Some(Kind::Space(_)) => true,
            _ => {
                name.character().is_some_and(|letter| "xyztuvθ".contains(letter))
                    && earlier.iter().any(|factor| !factor.find(name, 1).is_empty())
            }
        };
        let is_upright = *d.kind() == Kind::Font(Alphabet::Upright) && letters(d) == "d";
        (is_upright || d.character() == Some('d') && is_set_apart())
            && matches!(name.meaning(), Meaning::Variable(_))
    })
}

/// How a product was read, where its author may have meant something else.
pub(super) fn doubts(product: &Expr) -> Vec<String> {
    let doubt = |pair: &[Expr]| {
        if is_mixed_number(pair) {
            return Some(MIXED_NUMBER.into());
        }
        let letter = pair[0].token(0)?.character().filter(|&letter| "σρδ".contains(letter))?;
        let is_argument = matches!(pair[1].token(0)?.kind(), Kind::Brackets(_))
            && pair[1].find(&pair[0], 1).is_empty();
        is_argument.then(|| format!("the {letter} before a bracket is read as a factor"))
    };
    product.children().to_vec().windows(2).filter_map(doubt).collect()
}

/// The letters that stand before a lone name in brackets, as `u` does in `u(x)`.
pub(super) fn applied_letters(expr: &Expr) -> Vec<Expr> {
    let mut found = Vec::new();
    expr.any(|part| {
        if *part.kind() == Kind::Application
            && let Meaning::Apply(head, arguments) = part.meaning()
            && arguments.iter().all(|argument| matches!(argument.meaning(), Meaning::Variable(_)))
            && !found.contains(&head)
        {
            found.push(head);
        }
        false
    });
    found
}
