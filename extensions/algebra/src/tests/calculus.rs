//! Limits, improper integrals and infinite series.

use super::answers::assert_answers;
use super::steps;
use crate::Error;
use crate::Task::Evaluate;

#[test]
fn limits_follow_the_leading_terms() {
    assert_answers(
        Evaluate,
        &[
            ("limit((x-sin(x))/x^3, x, 0)", "1/6"),
            ("limit(1/x-1/(e^x-1), x, 0)", "1/2"),
            ("limit((1+a/n)^n, n, oo)", "e^a"),
            ("limit((3x^2+1)/(2x^2-x), x, oo)", "3/2"),
            ("limit(x/sqrt(x^2+1), x, -oo)", "-1"),
            ("limit(sqrt(x^2+x)-x, x, oo)", "1/2"),
            ("limit(x*log(x), x, 0)", "0"),
            ("limit(x^5/e^x, x, oo)", "0"),
            ("limit((2^x+3^x)^(1/x), x, oo)", "3"),
            ("limit(x*sin(1/x), x, 0)", "0"),
            ("limit(sin(a*x)/sin(b*x), x, 0)", "a/b; b != 0"),
            ("limit((sqrt(x+h)-sqrt(x))/h, h, 0)", "1/(2*sqrt(x)); x > 0"),
            (r"\lim_{x\to0^-}\frac1x", "-oo"),
            (r"\lim_{\Delta x\to0}\frac{(x+\Delta x)^2-x^2}{\Delta x}", "2*x"),
        ],
    );
}

#[test]
fn integrals_and_series_reach_to_infinity() {
    assert_answers(
        Evaluate,
        &[
            ("integrate(x^2*e^(-2x), x, 0, oo)", "1/4"),
            ("integrate(1/(1+x^2), x, -oo, oo)", "pi"),
            ("integrate(1/(x^2+x), x, 1, oo)", "log(2)"),
            ("integrate(e^x, x, 0, -oo)", "-1"),
            ("integrate(log(x), x, 0, 1)", "-1"),
            ("integrate(1/t^2, t, -1, x)", "-1/x-1; x < 0"),
            ("sum((-1/3)^k, k, 2, oo)", "1/12"),
            ("sum(x^k, k, 0, oo)", "1/(1-x); abs(x) < 1"),
            (r"\left.\frac{x^3}{3}\right|_1^2", "7/3"),
            (r"\left[xy\right]_{y=0}^{y=2}", "2*x"),
        ],
    );
}

#[test]
fn what_diverges_is_refused() {
    #[rustfmt::skip]
    let sources = [
        "limit(1/x, x, 0)", "limit(abs(x)/x, x, 0)", "limit(e^(1/x), x, 0)", "sum((-1)^k, k, 0, oo)",
        "integrate(1/x, x, 1, oo)", "integrate(1/x, x, 0, 1)", "integrate(x, x, -oo, oo)",
    ];
    for source in sources {
        assert!(matches!(steps(Evaluate, source), Err(Error::Undefined(_))), "{source}");
    }
}

#[test]
fn what_oscillates_or_depends_on_a_sign_gets_no_value() {
    #[rustfmt::skip]
    let sources = [
        "limit(sin(1/x), x, 0)", "limit(x*sin(x), x, oo)", "limit((-1)^n, n, oo)",
        "limit(e^(-a*x), x, oo)", "limit(floor(x), x, 1)", "limit(a_n/n, n, oo)", "limit(y, n, oo)",
        "integrate(1/(x-1000000000)^2, x, 1, oo)", "integrate(sin(x), x, 0, oo)",
    ];
    for source in sources {
        assert!(matches!(steps(Evaluate, source), Err(Error::Unsupported(_))), "{source}");
    }
}
