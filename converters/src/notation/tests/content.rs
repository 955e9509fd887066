use proptest::prelude::*;
use radicand_model::{Expr, Meaning, Sign};

use super::{latex_of, markup, written};
use crate::latex::tests::{formulas, read, scope, seeded};

#[test]
fn formulas_are_written_and_read_back() {
    for (latex, mathml) in [
        ("a-2b", "<apply><minus/><ci>a</ci><apply><times/><cn>2</cn><ci>b</ci></apply></apply>"),
        (r"\arcsin\pi", "<apply><arcsin/><pi/></apply>"),
        (r"\log_2x", "<apply><log/><logbase><cn>2</cn></logbase><ci>x</ci></apply>"),
        (
            r"\sum_{i=1}^n i",
            "<apply><sum/><bvar><ci>i</ci></bvar><lowlimit><cn>1</cn></lowlimit><uplimit><ci>n</ci></uplimit><ci>i</ci></apply>",
        ),
        (r"f(x_1)", "<apply><ci>f</ci><ci><msub><mi>x</mi><mn>1</mn></msub></ci></apply>"),
        (r"a\pm b", "<apply><csymbol>±</csymbol><ci>a</ci><ci>b</ci></apply>"),
        (r"[0,1)", r#"<interval closure="closed-open"><cn>0</cn><cn>1</cn></interval>"#),
    ] {
        assert_eq!(markup("content-mathml", latex), mathml);
        assert_eq!(read(&latex_of(mathml)), read(latex));
    }
}

#[test]
fn what_only_other_programs_write_is_read() {
    for (mathml, latex) in [
        ("<apply><log/><ci>x</ci></apply>", r"\log_{10}x"),
        (r#"<cn type="complex-cartesian">1<sep/>-2</cn>"#, "1-2i"),
        ("<cn>1.5e-3</cn>", r"1.5\times 10^{-3}"),
        (
            r#"<apply><csymbol cd="arith1">unary_minus</csymbol><csymbol cd="nums1">pi</csymbol></apply>"#,
            r"-\pi",
        ),
        (
            "<set><bvar><ci>x</ci></bvar><condition><reln><lt/><ci>x</ci><cn>5</cn></reln></condition></set>",
            r"\{x\mid x<5\}",
        ),
        ("<apply><forall/><bvar><ci>x</ci></bvar><ci>P</ci></apply>", r"\forall x\colon P"),
        ("<apply><real/><ci>z</ci></apply>", r"\operatorname{Re}(z)"),
    ] {
        assert_eq!(latex_of(mathml), latex);
    }
}

fn value(expr: &Expr) -> f64 {
    match expr.meaning() {
        Meaning::Number(digits) => digits.parse().unwrap(),
        Meaning::Constant(_) => std::f64::consts::PI,
        Meaning::Variable(_) => 0.7,
        Meaning::Sum(terms) => terms
            .iter()
            .map(|(sign, term)| if *sign == Sign::Minus { -value(term) } else { value(term) })
            .sum(),
        Meaning::Product(factors) => factors.iter().map(value).product(),
        Meaning::Quotient(above, below) => value(&above) / value(&below),
        Meaning::Power(base, exponent) => value(&base).powf(value(&exponent)),
        Meaning::Root(radicand, degree) => {
            value(&radicand).powf(degree.map_or(0.5, |it| value(&it).recip()))
        }
        Meaning::Call(name, arguments) => {
            (radicand_model::Function::named(&name).unwrap().value)(value(&arguments[0]))
        }
        other => panic!("{other:?} has no value"),
    }
}

const LEAVES: &[&str] = &["x", "2", "0.5", r"\pi", r"\hat y_i"];

#[rustfmt::skip]
const SHAPES: &[&str] = &[
    "@+@", "@-@-@", "(-@)", r"@\cdot@", "3(@)", "@/(@)", r"\frac{@}{@}", "(@)^2", "2^{@}", r"\sqrt[3]{@}",
    r"\sin(@)", r"\log(@)", r"\left|@\right|",
];

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn writing_and_reading_again_keeps_the_value(source in formulas(LEAVES, SHAPES)) {
        let again = scope().read("content-mathml", &written("content-mathml", &source)).unwrap().expr;
        let (wanted, found) = (value(&read(&source)), value(&again));
        prop_assert!(!wanted.is_finite() || (wanted - found).abs() <= 1e-9 * (1.0 + wanted.abs()), "{again:?}");
    }
}
