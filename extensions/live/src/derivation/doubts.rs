//! Reasons why a step that the algebra refutes may be right as its author meant it.

use radicand_algebra::{Algebra, Equality, Task, free_variables, same_name};
use radicand_model::{Expr, Function, Kind, Meaning, Sign};

/// How far apart, relative to their size, two values with rounded decimals in them may be.
const ROUNDING: f64 = 0.01;

/// Why two sides may be an equation to solve, or a definition, and no claim of identity.
pub(super) fn about_sides(left: &Expr, right: &Expr, algebra: &Algebra) -> Option<&'static str> {
    let letters = |side: &Expr| {
        let is_unit = |name: &Expr| side.any(|node| node == name);
        let constants = ['i', 'e'].map(Expr::symbol).into_iter().filter(is_unit);
        free_variables(side).into_iter().chain(constants).collect::<Vec<_>>()
    };
    let covers = |these: &[Expr], those: &[Expr]| {
        those.iter().all(|name| these.iter().any(|n| same_name(n, name)))
    };
    let have_same_letters = |left: &Expr, right: &Expr| {
        let (a, b) = (letters(left), letters(right));
        covers(&a, &b) && covers(&b, &a)
    };
    let simplified = |side| algebra.run(Task::Simplify, side).ok().map(|outcome| outcome.result);
    let is_settled = have_same_letters(left, right)
        || simplified(left).is_some_and(|left| have_same_letters(&left, right));
    (!is_settled).then_some("the sides have different variables, so it may be an equation")
}

/// What else a step may be that nobody has called one.
pub(super) fn about_purpose(left: &Expr, right: &Expr, algebra: &Algebra) -> Option<&'static str> {
    let is_name =
        |side: &Expr| matches!(side.meaning(), Meaning::Variable(_) | Meaning::Constant(_));
    let floor = Meaning::Call("floor".into(), vec![left.clone()]).into();
    if is_name(left) || is_name(right) {
        Some("it may give a name its value")
    } else if matches!(left.meaning(), Meaning::Quotient(..))
        && algebra.compare(&floor, right) == Equality::Yes
    {
        Some("it may be a division of whole numbers")
    } else {
        None
    }
}

/// Whether one variable is another with an accent, as the mean `x̄` of the `xᵢ` is.
fn has_related_variables(sides: &[&Expr]) -> bool {
    let names: Vec<_> = sides.iter().flat_map(|side| free_variables(side)).collect();
    names.iter().filter_map(|name| name.token(0)).any(|head| {
        matches!(head.kind(), Kind::Accent { .. } | Kind::Line { .. })
            && names.iter().any(|other| other.token(0) == head.child(0).token(0))
    })
}

/// Notation in `sides` that has more than one customary reading.
pub(super) fn about_notation(sides: &[&Expr]) -> Option<&'static str> {
    let mut doubt =
        has_related_variables(sides).then_some("an accented variable may depend on the plain one");
    for side in sides {
        side.any(|node| {
            doubt = doubt.or_else(|| ambiguity(node, sides));
            doubt.is_some()
        });
    }
    doubt
}

fn ambiguity(node: &Expr, sides: &[&Expr]) -> Option<&'static str> {
    let is_number = |expr: &Expr| matches!(expr.meaning(), Meaning::Number(_));
    let is_bracket =
        |expr: &Expr| expr.token(0).is_some_and(|token| matches!(token.kind(), Kind::Brackets(_)));
    if *node.kind() == Kind::Product {
        for pair in node.children().to_vec().windows(2) {
            let (first, second) = (&pair[0], &pair[1]);
            if is_number(first)
                && matches!(second.kind(), Kind::Fraction(_))
                && second.children().iter().all(is_number)
            {
                return Some("a number before a fraction may be a mixed number");
            } else if first.character() == Some('/') && *second.kind() == Kind::Product {
                return Some("it is unclear how much stands under the slash");
            } else if pair.iter().all(|factor| factor.character().is_some_and(char::is_uppercase)) {
                return Some("capitals side by side may be matrices, or one name");
            } else if is_bracket(second)
                && matches!(first.meaning(), Meaning::Variable(_))
                && !stands_alone(first, sides)
            {
                return Some("a letter before a bracket may be a function");
            }
        }
    }
    match (node.kind(), node.meaning()) {
        (Kind::Brackets(pair), meaning)
            if pair.open.character == Some('[') && !matches!(meaning, Meaning::Sum(_)) =>
        {
            Some("square brackets may mean more than grouping")
        }
        (_, Meaning::BigOperator { operator: '∏', body, .. }) if *body.kind() == Kind::Product => {
            Some("it is unclear how much stands under the product sign")
        }
        (Kind::Power, Meaning::Power(base, _)) if is_logarithm(&base) => {
            Some("the exponent may belong to the logarithm's argument")
        }
        (Kind::Text(_), _) => Some("it has words in it"),
        (Kind::Numeral, Meaning::Number(digits))
            if digits.starts_with('0') && !digits.starts_with("0.") =>
        {
            Some("the digits may be in another base")
        }
        (_, Meaning::Integral { bounds: None, .. }) => {
            Some("antiderivatives may differ by a constant")
        }
        (_, Meaning::Derivative { body, .. }) if free_variables(&body).len() > 1 => {
            Some("one variable may depend on another")
        }
        (_, Meaning::Call(name, arguments)) => match (name.as_str(), &arguments[..]) {
            ("log", [_]) => Some("the base of log is not given"),
            ("floor" | "ceil", [x]) if !free_variables(x).is_empty() => {
                Some("it may be meant for whole numbers")
            }
            (name, [x]) if is_number(x) && Function::named(&format!("a{name}")).is_some() => {
                Some("the angle may be in degrees")
            }
            _ => None,
        },
        (_, Meaning::Power(base, exponent))
            if is_negative(&base) && !free_variables(&exponent).is_empty() =>
        {
            Some("it may be meant for whole numbers")
        }
        _ => None,
    }
}

fn is_logarithm(expr: &Expr) -> bool {
    *expr.kind() == Kind::Application
        && matches!(expr.meaning(), Meaning::Call(name, _) if name == "ln" || name == "log")
}

fn is_negative(expr: &Expr) -> bool {
    matches!(expr.meaning(), Meaning::Sum(terms) if matches!(terms[..], [(Sign::Minus, _)]))
}

/// Whether `name` occurs somewhere with no bracket after it, which shows that it is no function.
fn stands_alone(name: &Expr, sides: &[&Expr]) -> bool {
    sides.iter().any(|side| {
        side.find(name, usize::MAX).iter().any(|span| {
            let next = side.slot(&span.slot).and_then(|slot| slot.token(span.range.end));
            !next.is_some_and(|token| matches!(token.kind(), Kind::Brackets(_)))
        })
    })
}

pub(super) fn is_modulus(node: &Expr) -> bool {
    match node.kind() {
        Kind::Macro(name) | Kind::Function { name, .. } => name.ends_with("mod"),
        Kind::Text(_) | Kind::Font(_) => {
            let letter = |token: &Expr| {
                if let Kind::Character(c) = token.kind() { Some(*c) } else { token.character() }
            };
            node.child(0).tokens().filter_map(letter).collect::<String>().contains("mod")
        }
        _ => node.character() == Some('≡'),
    }
}

pub(super) fn has_decimals(expr: &Expr) -> bool {
    expr.any(|node| node.character() == Some('.'))
}

/// Whether the sides have decimals in them and differ by no more than rounding those explains.
pub(super) fn is_rounded(left: &Expr, right: &Expr, algebra: &Algebra) -> bool {
    (has_decimals(left) || has_decimals(right))
        && (!free_variables(left).is_empty() || is_close(left, right, algebra))
}

pub(super) fn is_close(left: &Expr, right: &Expr, algebra: &Algebra) -> bool {
    let value = |side: &Expr| decimal(&algebra.run(Task::Approximate, side).ok()?.result);
    let last_place = |side: &Expr| match side.meaning() {
        Meaning::Number(digits) => {
            digits.split_once('.').map_or(0.0, |(_, places)| 0.1_f64.powi(places.len() as i32))
        }
        _ => 0.0,
    };
    // Rounding is off by less than a whole unit in the last place, however it is done.
    let slack = 0.999 * last_place(left).max(last_place(right));
    value(left)
        .zip(value(right))
        .is_none_or(|(a, b)| (a - b).abs() <= slack.max(ROUNDING * a.abs()))
}

fn decimal(expr: &Expr) -> Option<f64> {
    match expr.meaning() {
        Meaning::Number(digits) => digits.parse().ok(),
        Meaning::Sum(terms) if is_negative(expr) => decimal(&terms[0].1).map(|value| -value),
        _ => None,
    }
}
