//! Results are written in the manner of the numbers that went in.

use super::{assert_latex, steps};
use crate::Task::{Approximate, Evaluate, Solve};

#[test]
fn very_large_and_small_results_have_powers_of_ten() {
    assert_latex(
        Evaluate,
        &[
            (r"2\cdot1.6e-19", r"3.2\times10^{-19}"),
            (
                r"\frac{6.626\times10^{-34}\cdot3\times10^8}{500\times10^{-9}}",
                r"3.9756\times10^{-19}",
            ),
            (r"3\cdot10^{30}\cdot10^5", r"3\times10^{35}"),
            (r"1.5E3+1", "1501"),
            ("2^{70}", "1180591620717411303424"),
            (r"\frac{1}{2^{30}}+0", r"\frac{1}{1073741824}"),
        ],
    );
    assert_latex(Approximate, &[("2^{70}", r"≈1.180591621\times10^{21}")]);
}

#[test]
fn decimals_give_decimals_and_say_when_they_are_rounded() {
    assert_latex(
        Evaluate,
        &[
            ("1.5/4", "0.375"),
            ("1.5/7", "≈0.2142857143"),
            (r"\sqrt{2.5}", "≈1.581138830"),
            ("1.05^{30}", "≈4.321942375"),
            (r"100(1+5\%)^2", "110.25"),
            (r"19{,}99\cdot3", "59{,}97"),
            (r"1\,000\,000\cdot2", r"2\,000\,000"),
            (r"0.1\overline{6}\cdot2", r"\frac{1}{3}"),
            (r"2\tfrac12+1", r"\frac{7}{2}"),
            ("3/14+0", r"\frac{3}{14}"),
        ],
    );
}

#[test]
fn degrees_give_degrees() {
    assert_latex(
        Evaluate,
        &[
            (r"30^\circ+45^\circ", r"75^\circ"),
            (r"180^\circ-\arcsin\frac12", r"150^\circ"),
            (r"20^\circ-22.5^\circ", r"-2.5^\circ"),
            (r"(180^\circ+180^\circ)/7", r"\frac{360^\circ}{7}"),
            (r"\sin(20^\circ+10^\circ)", r"\frac{1}{2}"),
            (r"30^\circ+\pi", r"\frac{7\pi}{6}"),
        ],
    );
    assert_latex(Approximate, &[(r"30^\circ-\arctan2", r"≈-33.43494882^\circ")]);
    assert_latex(Solve, &[(r"x+30^\circ=90^\circ", r"x=60^\circ")]);
}

#[test]
fn e_notation_that_may_hold_eulers_number_says_so() {
    assert_eq!(steps(Evaluate, r"3\cdot 2e-1").unwrap().remarks.len(), 1);
    assert!(steps(Evaluate, r"3\cdot 2.5e-1").unwrap().remarks.is_empty());
}
