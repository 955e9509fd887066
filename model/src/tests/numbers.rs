//! Numbers as people write them.

use std::f64::consts::{E, PI};

use super::{assert_reads_as, read};
use crate::{Comma, Constant, Expr, Meaning, Sign};

fn value(expr: &Expr) -> Option<f64> {
    Some(match expr.meaning() {
        Meaning::Number(digits) => digits.parse().ok()?,
        Meaning::Constant(Constant::E) => E,
        Meaning::Constant(Constant::Pi) => PI,
        Meaning::Sum(terms) => {
            let signed = |(sign, term): &(Sign, Expr)| {
                value(term).map(|value| if *sign == Sign::Minus { -value } else { value })
            };
            terms.iter().map(signed).sum::<Option<_>>()?
        }
        Meaning::Product(factors) => factors.iter().map(value).product::<Option<_>>()?,
        Meaning::Quotient(above, below) => value(&above)? / value(&below)?,
        Meaning::Power(base, exponent) => value(&base)?.powf(value(&exponent)?),
        _ => return None,
    })
}

#[test]
fn numbers_have_the_values_that_their_authors_mean() {
    for (source, wanted) in [
        ("1.6e−19", 1.6e-19),
        ("2⋅3E8", 6e8),
        ("1/2e3", 5e-4),
        ("5e−4", 5e-4),
        ("1e+6", 1e6),
        ("2e+1", 2.0 * E + 1.0),
        ("2e−3π", 2.0 * E - 3.0 * PI),
        ("2e−1.5", 2.0 * E - 1.5),
        ("3e−2^2", 3.0 * E - 4.0),
        ("12~345~678.901~2", 12_345_678.901_2),
        ("1{,}234{,}567", 1_234_567.0),
        ("1{,}234.5", 1234.5),
        ("19{,}99", 19.99),
        ("0{,}125", 0.125),
        (r"0.\overline{3}", 1.0 / 3.0),
        (r"1.1\overline{6}", 7.0 / 6.0),
        (r"0.\dot{1}4285\dot{7}", 1.0 / 7.0),
        ("2½+¼", 2.75),
        ("80⋅25%", 20.0),
        ("1/25%", 4.0),
        ("(1+2)‰", 0.003),
        ("2⋅30°", PI / 3.0),
    ] {
        let got = value(&read(source)).unwrap_or_else(|| panic!("{source} has no value"));
        assert!((got / wanted - 1.0).abs() < 1e-12, "{source} is {got}");
    }
}

#[test]
fn what_only_looks_like_a_number_has_no_meaning() {
    for source in ["1{,}500", "7%3", "20°C", "20^∘F", "30°15′", "1~00", "5%%"] {
        assert!(matches!(read(source).meaning(), Meaning::Opaque(_)), "{source}");
    }
}

#[test]
fn a_multiple_of_e_is_written_apart_from_the_next_term() {
    let sum = Meaning::Sum(vec![(Sign::Plus, read("2e")), (Sign::Minus, read("1"))]);
    assert_reads_as(&sum.into(), "2⋅e−1");
    assert!(read("2e−1").may_hold_euler() && !read("2.5e−1").may_hold_euler());
}

#[test]
fn a_comma_between_digits_is_unclear_unless_a_list_is_plain_to_see() {
    for source in [
        "2,500+1",
        "19,99⋅3",
        "a≔1,5",
        "2x=1,5",
        r"\frac{1,5}{2}",
        "(2,500+1)",
        "(1,000)",
        "1{,}500",
    ] {
        assert!(read(source).unclear_number().is_some(), "{source}");
    }
    for source in [
        "(1,2)",
        "[0,100]",
        "f(1,2x)",
        "a_{1,200}",
        "i=1,2",
        "n=1,2,…",
        "1,2,3",
        "x=3,2y=4",
        "1.5,2.5",
    ] {
        assert_eq!(read(source).unclear_number(), None, "{source}");
    }
}

#[test]
fn a_reading_of_the_commas_is_written_so_that_it_stays() {
    let with = |source, comma| read(source).with_commas_as(comma);
    assert_reads_as(&with("2,500+1,500", Comma::Thousands).unwrap(), "2~500+1~500");
    assert_reads_as(&with("2,500+0,5", Comma::Decimal).unwrap(), "2.500+0{,}5");
    assert_reads_as(&with("2,500+1,5", Comma::Separator).unwrap(), "2,~500+1,~5");
    assert_eq!(with("19,99⋅3", Comma::Thousands), None);
}
