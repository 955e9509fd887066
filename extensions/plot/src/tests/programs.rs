use std::sync::Arc;

use radicand_model::{Function, Kind, Meaning, NamedKind};

use super::*;
use crate::Program;

fn program(formula: &Expr, registry: &Registry) -> Program {
    Program::compile(formula, &Expr::symbol('x'), registry).unwrap()
}

#[test]
fn notation_has_its_value() {
    let cases = [
        (r"\frac{3x^3-x+1}{2-x^2}", -23.0 / 2.0),
        (r"2^{-x}x^{-2}", 1.0 / 16.0),
        (r"\log_2(4x)+(x+2)!+\binom{5}{x}", 37.0),
        (r"\max(x,3,1)\min(x,5)", 6.0),
        (r"\sum_{i=1}^{100}ix", 10_100.0),
        (r"\begin{cases}1&x<2\\5&2\le x<3\\7&\text{otherwise}\end{cases}", 5.0),
        (r"\frac{d^2}{dx^2}x^4", 48.0),
    ];
    for (latex, value) in cases {
        let found = program(&read(latex), &registry()).at(2.0);
        assert!((found - value).abs() < 1e-9, "{latex}: {found}");
    }
}

#[test]
fn batches_and_threads_give_what_single_points_do() {
    let program = program(
        &read(r"\frac{x^7-\sqrt{x}}{1+\sin x^2}+\begin{cases}x&x<1\\2&x>2\end{cases}"),
        &registry(),
    );
    let points: Vec<f64> = (0..100_001).map(|n| f64::from(n) / 2e4 - 1.0).collect();
    for (x, y) in points.iter().zip(program.map(&points)).step_by(250) {
        assert!(y == program.at(*x) || (y.is_nan() && program.at(*x).is_nan()), "at {x}");
    }
}

#[test]
fn the_derivative_of_every_function_matches_its_differences() {
    let (registry, x) = (registry(), Expr::symbol('x'));
    for function in Function::all() {
        let body = Meaning::Call(function.name.into(), vec![x.clone()]).into();
        let derivative =
            Meaning::Derivative { body, variable: x.clone(), order: None, partial: false };
        let program = program(&derivative.into(), &registry);
        for x in [-1.7, -0.4, 0.6, 2.2] {
            let wanted = ((function.value)(x + 1e-6) - (function.value)(x - 1e-6)) / 2e-6;
            let found = program.at(x);
            assert!(
                (found - wanted).abs() < 1e-6 || (found.is_nan() && wanted.is_nan()),
                "{} at {x}",
                function.name
            );
        }
    }
}

#[test]
fn a_registered_kind_is_plotted_by_its_values_or_its_definition() {
    let mut registry = registry();
    let (mut by_value, mut by_definition) = (NamedKind::default(), NamedKind::default());
    (by_value.arity, by_definition.arity) = (2, 1);
    by_value.value = Some(Arc::new(|arguments| arguments[0].hypot(arguments[1])));
    by_definition.definition = Some(Meaning::Root(Expr::leaf(Kind::Parameter(0)), None).into());
    registry.add("length", by_value);
    registry.add("side", by_definition);
    let length = Expr::new(Kind::Named("length".into()), [read("x"), read("15")]);
    assert_eq!(program(&Expr::new(Kind::Named("side".into()), [length]), &registry).at(20.0), 5.0);
}

#[test]
fn what_cannot_be_plotted_says_why() {
    let cases = [
        (r"ax+b", "a is not defined"),
        (r"g(x)", "the function g is not defined"),
        (r"\frac{x}{}", "a part is still empty"),
        (r"x+i", "only real values can be plotted"),
        (r"\sum_{k=1}^{10^{12}}x", "the formula takes more than 100000 operations a point"),
    ];
    for (latex, message) in cases {
        assert_eq!(plot(&[latex]).problems().next().unwrap().1.to_string(), message);
    }
}

#[test]
fn a_huge_shared_tree_is_refused() {
    let doubled = (0..40).fold(Expr::symbol('x'), |half, _| Expr::fraction(half.clone(), half));
    assert_eq!(Plot::new(vec![doubled], &registry()).problems().count(), 1);
}
