//! Writing never changes a value.

use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};
use radicand_model::{Constant, Expr, Function, Meaning, Sign};

use super::scope;
use crate::algebraic::names::decode;
use crate::latex::tests::{formulas, read};

pub(super) const READABLE: [&str; 7] =
    ["text", "maxima", "reduce", "maple", "prefix", "openmath", "openmath-binary"];

const NAMES: [&str; 8] = ["x", "X", "f", "d", "y_hat_i", "gamma", "a_n_plus_1", "mass"];

const LEAVES: &[&str] = &["x", "k", "2", r"\pi", r"\beta_1", "f(x,k)"];

#[rustfmt::skip]
const SHAPES: &[&str] = &[
    "(@+@)", r"\frac{@}{@}", "(@)!", r"\binom{@}{@}", r"\max(@,@)", r"\left(\int @\,dx\right)",
    r"\left(\int_{@}^{@} @\,dx\right)", r"\left(\sum_{k=@}^{@} @\right)", r"\left(\prod_{k=1}^{@} @\right)",
    r"\left(\frac{d}{dx} @\right)", r"\frac{d^2y}{dx^2}", r"\left(\lim_{x\to 0^+} @\right)",
    r"\left(\lim_{x\to\infty} @\right)", r"\begin{vmatrix}@&@\\1&@\end{vmatrix}",
    r"\left(\begin{cases}@&@\le @\\@&\text{otherwise}\end{cases}\right)",
];

fn expressions() -> impl Strategy<Value = Expr> {
    let leaf = prop_oneof![
        "[1-9][0-9]{0,2}|[0-9]\\.[0-9][1-9]".prop_map(|digits| Meaning::Number(digits).into()),
        proptest::sample::select(&NAMES[..]).prop_map(decode),
        proptest::sample::select(&['e', 'π'][..]).prop_map(Expr::symbol),
    ];
    leaf.prop_recursive(4, 24, 3, |part| {
        let sign = proptest::sample::select(&[Sign::Plus, Sign::Minus][..]);
        let pair = || (part.clone(), part.clone());
        let call = |name: &str, arguments| Meaning::Call(name.into(), arguments);
        let function = proptest::sample::select(Function::all().iter().map(|f| f.name).collect::<Vec<_>>());
        prop_oneof![
            3 => proptest::collection::vec((sign, part.clone()), 1..4).prop_map(Meaning::Sum),
            3 => proptest::collection::vec(part.clone(), 2..4).prop_map(Meaning::Product),
            3 => pair().prop_map(|(top, bottom)| Meaning::Quotient(top, bottom)),
            2 => pair().prop_map(|(base, exponent)| Meaning::Power(base, exponent)),
            1 => (part.clone(), proptest::option::of(part.clone())).prop_map(|(x, n)| Meaning::Root(x, n)),
            1 => pair().prop_map(move |(x, base)| call("log", vec![x, base])),
            2 => (function, part.clone()).prop_map(move |(name, x)| call(name, vec![x])),
        ]
        .prop_map(Expr::from)
    })
}

/// The value of `expr`, with each number and name a little off by `error`.
fn value(expr: &Expr, error: f64) -> f64 {
    let of = |part: &Expr| value(part, error);
    let exact = match expr.meaning() {
        Meaning::Number(digits) => digits.parse().unwrap(),
        Meaning::Constant(Constant::Pi) => std::f64::consts::PI,
        Meaning::Constant(Constant::E) => std::f64::consts::E,
        Meaning::Variable(name) => match NAMES.iter().position(|known| decode(known) == name) {
            Some(index) => 0.37 + 0.29 * index as f64,
            None => f64::NAN,
        },
        Meaning::Sum(terms) => {
            terms.iter().map(|(sign, x)| if *sign == Sign::Minus { -of(x) } else { of(x) }).sum()
        }
        Meaning::Product(factors) => factors.iter().map(of).product(),
        Meaning::Quotient(top, bottom) => of(&top) / of(&bottom),
        Meaning::Power(base, exponent) => of(&base).powf(of(&exponent)),
        Meaning::Root(x, degree) => of(&x).powf(degree.map_or(2.0, |degree| of(&degree)).recip()),
        Meaning::Call(name, arguments) => match (Function::named(&name), &arguments[..]) {
            (Some(function), [x]) => (function.value)(of(x)),
            (Some(_), [x, base]) => of(x).log(of(base)),
            _ => f64::NAN,
        },
        _ => f64::NAN,
    };
    exact * (1.0 + error)
}

proptest! {
    #![proptest_config(Config {
        cases: 400, rng_seed: RngSeed::Fixed(7), failure_persistence: None, ..Config::default()
    })]

    #[test]
    fn what_is_written_reads_back_with_the_same_value(expr in expressions()) {
        let is_near = |a: f64, b: f64| a.is_finite() && (a - b).abs() <= 1e-7 * a.abs();
        let wanted = value(&expr, 0.0);
        // Where rounding decides the value, regrouping a product may change it.
        prop_assume!([1e-13, -1e-13].iter().all(|error| is_near(wanted, value(&expr, *error))));
        let mut scope = scope();
        for syntax in READABLE {
            let writing = scope.write(syntax, &expr).unwrap();
            let got = value(&scope.read(syntax, &writing.text).unwrap().expr, 0.0);
            prop_assert!(is_near(wanted, got), "{syntax}: {} is {got}, not {wanted}", writing.text);
        }
    }

    #[test]
    fn calculus_and_structures_read_back_as_they_were(source in formulas(LEAVES, SHAPES)) {
        let (mut scope, expr) = (scope(), read(&source));
        let wanted = scope.write("text", &expr).unwrap().text;
        for syntax in READABLE {
            let written = scope.write(syntax, &expr).unwrap().text;
            let again = scope.read(syntax, &written).unwrap().expr;
            prop_assert_eq!(&scope.write("text", &again).unwrap().text, &wanted, "{}: {}", syntax, written);
        }
    }

    #[test]
    fn no_input_panics(source in r#"([-+*/^()\[\]{}|,.!=<>_'"%$#\\ 0-2xeé²√∫∑;∅]|d|dx|lim|sin|log|if|then|sum|matrix){0,12}"#) {
        let mut scope = scope();
        for syntax in READABLE {
            match scope.read(syntax, &source) {
                Ok(reading) => prop_assert!(scope.write(syntax, &reading.expr).is_ok()),
                Err(error) => prop_assert!(error.range.is_none_or(|range| range.end <= source.len())),
            }
        }
    }
}
