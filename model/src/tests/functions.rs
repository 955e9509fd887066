//! Each row of the table of functions agrees with itself.

use crate::{Function, Operation, Parity, ValueSign};

fn computed(operation: Operation<f64>) -> Option<f64> {
    Some(match operation {
        Operation::Whole(value) => value.into(),
        Operation::Pi => std::f64::consts::PI,
        Operation::Negative(a) => -a,
        Operation::Sum(a, b) => a + b,
        Operation::Difference(a, b) => a - b,
        Operation::Product(a, b) => a * b,
        Operation::Quotient(a, b) => a / b,
        Operation::Square(a) => a * a,
        Operation::SquareRoot(a) => a.sqrt(),
        Operation::Call(name, a) => Function::value_at(name, &[a])?,
    })
}

#[test]
fn derivatives_definitions_signs_and_parities_match_the_values() {
    let special = ["erf", "erfc", "Phi", "Gamma"].map(|name| Function::called(name).unwrap());
    for function in Function::all().iter().chain(special) {
        let (f, name) = (function.value, function.name);
        for x in [-2.3, -0.4, 0.3, 0.8, 1.7].into_iter().filter(|&x| !f(x).is_nan()) {
            let agrees = |a: Option<f64>, b: f64| a.is_none_or(|a| (a - b).abs() < 1e-6);
            let slope = (f(x + 1e-6) - f(x - 1e-6)) / 2e-6;
            assert!(agrees(function.derivative(&x, computed), slope), "{name}′ at {x}");
            assert!(agrees(function.definition(&x, computed), f(x)), "{name} at {x}");
            let mirrored = |parity| if parity == Parity::Even { f(-x) } else { -f(-x) };
            assert!(agrees(function.parity.map(mirrored), f(x)), "parity of {name}");
            let has_sign = |sign| match sign {
                ValueSign::AsArgument => f(x) * x > 0.0,
                ValueSign::Nonzero => f(x) != 0.0,
                _ => f(x) > 0.0,
            };
            assert!(function.sign.is_none_or(has_sign), "sign of {name} at {x}");
        }
    }
}

#[test]
fn functions_of_several_arguments_have_values() {
    for (name, arguments, wanted) in [
        ("mod", &[-7.0, 3.0][..], 2.0),
        ("binomial", &[52.0, 5.0], 2_598_960.0),
        ("binomial", &[0.5, 2.0], -0.125),
        ("binomial", &[3.0, 5.0], 0.0),
        ("Beta", &[2.0, 3.0], 1.0 / 12.0),
        ("gcd", &[12.0, 18.0, 8.0], 2.0),
        ("max", &[1.0, 3.0, 2.0], 3.0),
    ] {
        let value = Function::value_at(name, arguments).unwrap();
        assert!((value - wanted).abs() < 1e-9, "{name}{arguments:?} is {value}");
    }
    assert!(Function::value_at("max", &[1.0, f64::NAN]).unwrap().is_nan());
    assert_eq!(Function::value_at("sin", &[1.0, 2.0]), None);
}
