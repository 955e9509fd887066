//! Notation that only looks like arithmetic.

use super::answers::assert_answers;
use super::{algebra, scope, squeezed};
use crate::Task::{Evaluate, Simplify, Solve};

fn simplified(source: &str) -> String {
    let expr = scope().read("latex", source).unwrap().expr;
    squeezed(&scope().write("latex", &algebra().run(Simplify, &expr).unwrap().result).unwrap().text)
}

#[test]
fn what_is_no_product_is_left_alone() {
    #[rustfmt::skip]
    let sources = [
        r"\frac{\Delta y}{\Delta x}", r"\frac{\delta F}{\delta u}", r"\frac{Df}{Dt}", "dy/dx",
        r"x\,dx+y\,dy", r"x\mathrm{d}x", r"\frac{\#A}{\#B}", r"\frac{\mathbb{E}X}{\mathbb{E}Y}",
        r"\gamma^{-1}(y)", "M_X(at)", r"\chi^2(n-1)", "u(x+h)-u(x)", r"1\{x=k\}", "(f*g)(x)",
        "level+1", "mid-1", "A^{-1}BA", "X^TV^{-1}X", r"\mathbb{R}^{n\times n}", "|V|^2",
        "||x||^2", "[xy]_0^1", "[v]_i^1", r"\{x_t\}_{t=0}^T", "a[i-1]",
        r"\prod_{k=1}^n\frac{1}{a_k}\cdot b", r"O(x^2)-O(x^2)", r"\int_0^1 y'\,dx",
    ];
    for source in sources {
        assert_eq!(simplified(source), squeezed(source));
    }
}

#[test]
fn what_is_a_product_is_still_simplified() {
    assert_eq!(simplified("abca+mgh+hgm"), "a^2bc+2mgh");
    assert_eq!(simplified("cx+dx+dx"), "cx+2dx");
    assert_answers(Simplify, &[(r"\Delta x\Delta x+\Delta x^2", "2*Delta__x^2")]);
    assert_answers(Simplify, &[("Delta*x/x", "Delta; x != 0")]);
    assert_answers(Simplify, &[(r"\left(f+g\right)(x)-g(x)", "f(x)")]);
    assert_answers(Solve, &[(r"\Delta t+2=5", "Delta__t = 3")]);
}

#[test]
fn a_statement_keeps_its_spacing_and_its_signs() {
    assert_eq!(simplified("N(x;a+a,b)"), "N(x;2a,b)");
    assert_eq!(simplified(r"x+x\leq 2,\quad y>0"), squeezed(r"2x\leq 2,\quad y>0"));
}

#[test]
fn columns_have_a_dot_and_a_cross_product() {
    let column = |entries| format!(r"\begin{{pmatrix}}{entries}\end{{pmatrix}}");
    let (u, v) = (column(r"1\\2\\3"), column(r"4\\5\\6"));
    let (dot, cross) = (format!(r"{u}\cdot{v}"), format!(r"{u}\times{v}"));
    assert_answers(Evaluate, &[(&dot, "32"), (&cross, "matrix([-3], [6], [-3])")]);
}
