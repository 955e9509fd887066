use std::collections::HashSet;

use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::RngSeed;

use super::*;

/// Any row at all, sensible or not.
fn any_row(length: usize) -> impl Strategy<Value = Vec<Expr>> {
    let pieces = r"x y f d 1 2 . + - = , / ⋅ ∪ ⇒ ! ' ( ) | ~ ∫ ∑ ^2 _i {} (a+b) \sin \lim \frac{d}{dx} \frac{a}{b}";
    proptest::collection::vec(select(pieces.split(' ').map(read).collect::<Vec<_>>()), 0..length)
}

/// An expression with its value where `y` has the given one and every other letter has a value of its own.
fn valued(y: f64) -> impl Strategy<Value = (Expr, f64)> {
    let leaves = ["y", "y", "x", "f", "d", "2", "31", "0.5"]
        .map(read)
        .map(|leaf| (leaf.clone(), value(&leaf, y)));
    select(leaves.to_vec()).prop_recursive(4, 12, 2, |inner| {
        (0..7, inner.clone(), inner).prop_map(|(operation, (a, p), (b, q))| {
            let (meaning, value) = match operation {
                0 => (Meaning::Sum(vec![(Sign::Plus, a), (Sign::Plus, b)]), p + q),
                1 => (Meaning::Sum(vec![(Sign::Minus, a), (Sign::Minus, b)]), -p - q),
                2 | 3 => (Meaning::Product(vec![a, b]), p * q),
                4 => (Meaning::Quotient(a, b), p / q),
                5 => (Meaning::Power(a, read("2")), p * p),
                _ => (Meaning::Call("atan".into(), vec![a]), p.atan()),
            };
            (meaning.into(), value)
        })
    })
}

/// Rows as people write them, with slashes and bare functions, which building never makes.
fn written() -> impl Strategy<Value = Expr> {
    let factors = select(vec![
        "y",
        "y",
        "x",
        "2",
        "y^2",
        r"\sin y",
        r"\cos 2y",
        "(x+y)",
        r"\frac{y}{2}",
        "{y}",
    ]);
    let links = proptest::collection::vec(
        (select(vec!["", "", "+", "-", "/", "⋅", "⋅-"]), factors.clone()),
        0..4,
    );
    (factors, links).prop_map(|(first, links)| {
        read(&links.iter().fold(first.to_string(), |row, (operator, factor)| {
            format!("{row} {operator} {factor}")
        }))
    })
}

fn value(expr: &Expr, y: f64) -> f64 {
    let of = |expr: &Expr| value(expr, y);
    match expr.meaning() {
        Meaning::Number(digits) => digits.parse().unwrap(),
        Meaning::Variable(name) if name.character() == Some('y') => y,
        Meaning::Variable(name) => f64::from(u32::from(name.character().unwrap())) / 77.0,
        Meaning::Sum(terms) => {
            terms.iter().map(|(sign, t)| if *sign == Sign::Minus { -of(t) } else { of(t) }).sum()
        }
        Meaning::Product(factors) => factors.iter().map(of).product(),
        Meaning::Quotient(a, b) => of(&a) / of(&b),
        Meaning::Power(a, b) => of(&a).powf(of(&b)),
        Meaning::Call(name, arguments) => {
            (Function::named(&name).unwrap().value)(of(&arguments[0]))
        }
        _ => f64::NAN,
    }
}

fn is_close(a: f64, b: f64) -> bool {
    (a - b).abs() <= 1e-6 * (1.0 + a.abs())
}

/// How many nodes of `new` are not nodes of `old`.
fn copied(old: &Expr, new: &Expr) -> usize {
    fn nodes(expr: &Expr) -> HashSet<usize> {
        expr.children().iter().flat_map(nodes).chain([expr.identity()]).collect()
    }
    nodes(new).difference(&nodes(old)).count()
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 300, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Default::default() })]

    #[test]
    fn flatten_and_group_lose_nothing(row in any_row(14)) {
        let tree = group(&row);
        prop_assert_eq!(tree.width(), row.len());
        prop_assert_eq!(flatten(&tree), row);
        // Any row has some meaning, if only an opaque one, which can be written again.
        prop_assert!(Expr::from(tree.meaning()).within_limits().is_ok());
    }

    #[test]
    fn splicing_is_regrouping(row in any_row(60), new in any_row(4), a: Index, b: Index) {
        let (a, b) = (a.index(row.len() + 1), b.index(row.len() + 1));
        let span = Span { slot: vec![], range: a.min(b)..a.max(b) };
        let mut wanted = row.clone();
        wanted.splice(span.range.clone(), new.clone());
        prop_assert_eq!(group(&row).splice(&span, &new), Some(group(&wanted)));
    }

    #[test]
    fn any_span_snaps_grows_and_is_replaced(row in any_row(10), new in any_row(4), a: Index, b: Index) {
        let (formula, a, b) = (group(&row), a.index(row.len() + 1), b.index(row.len() + 1));
        let span = Span { slot: vec![], range: a.min(b)..a.max(b) };
        let snapped = formula.snap(&span).unwrap();
        prop_assert!(snapped.contains(&span));
        prop_assert_eq!(formula.snap(&snapped), Some(snapped.clone()));
        let largest = std::iter::successors(Some(span), |span| formula.grow(span)).take(50).last();
        prop_assert_eq!(largest, Some(Span::whole(&formula)));
        let (changed, placed) = formula.replace(&snapped, &group(&new)).unwrap();
        prop_assert!(changed.at(&placed).is_some());
    }

    #[test]
    fn what_is_built_means_what_was_asked((expr, wanted) in valued(0.3)) {
        prop_assume!(wanted.is_finite());
        prop_assert!(is_close(wanted, value(&expr, 0.3)), "{expr:?}");
    }

    #[test]
    fn replacing_keeps_the_value(formula in prop_oneof![written(), valued(0.0).prop_map(|v| v.0)], new in written()) {
        let wanted = value(&formula, value(&new, 0.3));
        prop_assume!(wanted.is_finite());
        let changed = formula.replace_all(&read("y"), &new);
        prop_assert!(is_close(wanted, value(&changed, 0.3)), "{changed:?}");
    }

    #[test]
    fn replacing_copies_only_its_path(terms in proptest::collection::vec(valued(0.0), 1..40), place: Index) {
        let formula = Expr::from(Meaning::Sum(terms.into_iter().map(|(term, _)| (Sign::Minus, term)).collect()));
        let places = formula.find(&read("y"), usize::MAX);
        prop_assume!(!places.is_empty());
        let (changed, _) = formula.replace(place.get(&places), &read("z")).unwrap();
        prop_assume!(changed.size() == formula.size());
        prop_assert!(copied(&formula, &changed) <= formula.depth());
    }
}
