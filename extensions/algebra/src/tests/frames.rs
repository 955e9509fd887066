//! Rewrites of whole formulas as notes have them.

use super::assert_latex;
use crate::Task::{Expand, Simplify};

#[test]
fn rows_labels_and_words_stay_where_they_are() {
    assert_latex(
        Simplify,
        &[
            (
                r"\label{a}\begin{split}y&=x+x\\z&=2\cdot3\;.\end{split}",
                r"\label{a}\begin{split}y&=2x\\z&=6\;.\end{split}",
            ),
            (r"y=x+x\quad\text{for all }x>1+1", r"y=2x\quad\text{for all }x>2"),
            (
                r"\begin{gathered}a=1+1\\b=\boxed{2+2}\end{gathered}",
                r"\begin{gathered}a=2\\b=\boxed{4}\end{gathered}",
            ),
        ],
    );
    let block = r"\begin{aligned}y&=(x+1)^2&&\text{by the rule}\end{aligned}";
    assert_latex(Expand, &[(block, &block.replace("(x+1)^2", "x^2+2x+1"))]);
}

#[test]
fn a_side_that_is_broken_over_rows_is_left_alone() {
    for block in [
        r"\begin{aligned}y&=a+a\\&\cdot b\end{aligned}",
        r"\begin{aligned}y&=a+a\\&(b+c)\end{aligned}",
        r"\begin{aligned}y&=2\bigl(a+a\\&+b\bigr)\end{aligned}",
    ] {
        assert_latex(Simplify, &[(block, block)]);
    }
}

#[test]
fn simplify_leaves_standard_formulas_alone() {
    let density = r"\frac{1}{\sqrt{2\pi\sigma^2}}e^{-\frac{(x-\mu)^2}{2\sigma^2}}";
    for formula in [
        r"z=\frac{\bar{x}-\mu}{\sigma/\sqrt{n}}",
        density,
        r"\frac{1}{\sigma\sqrt{2\pi}}e^{-\frac{1}{2}\left(\frac{x-\mu}{\sigma}\right)^2}",
        r"\frac{1}{\sqrt{2\pi}}e^{-x^2/2}",
        r"\frac{s}{\sqrt{n}}",
        r"\gamma=\frac{1}{\sqrt{1-v^2}}",
        r"\sqrt{\frac{2h}{g}}",
        r"\frac{1}{R_1}+\frac{1}{R_2}",
        r"P(1+r)^2",
        r"\left(\mu-\frac{\sigma}{\sqrt{n}},\mu+\frac{\sigma}{\sqrt{n}}\right)",
    ] {
        assert_latex(Simplify, &[(formula, formula)]);
    }
    assert_latex(Simplify, &[(&format!("y+y={density}"), &format!("2y={density}"))]);
}
