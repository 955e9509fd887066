//! Word's equations, as they are written here and as Word writes them.

use super::written;
use crate::latex::tests::{scope, write};

#[track_caller]
fn latex_of(omml: &str) -> String {
    let reading = scope().read("omml", omml).unwrap();
    assert_eq!(reading.problems, [], "in {omml}");
    write(&reading.expr)
}

/// An equation in which `[x]` is short for a run.
fn equation(content: &str) -> String {
    let runs = content.replace('[', "<m:r><m:t>").replace(']', "</m:t></m:r>");
    format!("<m:oMath>{runs}</m:oMath>")
}

#[test]
fn a_formula_comes_back_as_it_was() {
    for latex in [
        r"x_i^{n+1}\le\frac{a-b}{\sqrt{2}}+\sqrt[3]{y}",
        r"\sum_{k=1}^n a_k+\int_0^1 f(x)\,dx",
        r"\lim_{x\to0}\frac{\sin x}{x}=\operatorname{Var}(X)",
        r"f''(x)+x^*+|y|+n!",
        r"\mathbf{v}\in\mathbb{R}^3,\mathcal{L},\boldsymbol{\theta},\mathrm{kg}",
        r"\hat{y}\bar{x}\vec{v}\overline{AB}\underbrace{a+b}_n",
        r"\binom{n}{k}\boxed{x}\cancel{y}\phantom{z}\overset{a}{=}",
        r"\begin{pmatrix}1&2\\3&4\end{pmatrix}",
        r"\begin{cases}1&\text{if }x<0\\0&\textbf{else}\end{cases}",
        r"\begin{aligned}a&=b\\&=c\end{aligned}",
        r"3.25+1024\;x^{13}\quad y",
        r"\bigcup_{i=1}^n A_i",
    ] {
        assert_eq!(latex_of(&written("omml", latex)), write(&super::read(latex)));
    }
}

#[test]
fn operators_and_functions_hold_their_operands() {
    let omml = written("omml", r"\sum_k\sin k+1");
    assert!(omml.contains("</m:sup><m:e><m:func>"), "{omml}");
    assert!(omml.contains("</m:func></m:e></m:nary><m:r><m:t>+"), "{omml}");
}

#[test]
fn a_sign_without_its_operands_is_literal() {
    assert!(written("omml", "1=").contains("<m:lit/></m:rPr><m:t>="));
    assert!(!written("omml", "x=-1").contains("<m:lit/>"));
}

#[test]
fn the_defaults_and_marks_of_word_are_read() {
    for (omml, latex) in [
        ("<m:nary><m:sub>[0]</m:sub><m:sup/><m:e>[xdx]</m:e></m:nary>", r"\int_0 xdx"),
        ("<m:d><m:e>[a]</m:e><m:e>[b]</m:e></m:d>", r"(a\mid b)"),
        ("<m:acc><m:e>[a]</m:e></m:acc><m:bar><m:e>[b]</m:e></m:bar>", r"\hat{a}\underline{b}"),
        ("<m:sPre><m:sub>[6]</m:sub><m:sup>[14]</m:sup><m:e>[C]</m:e></m:sPre>", "{}_6^{14}C"),
        (
            r#"<m:f><m:fPr><m:type m:val="lin"/></m:fPr><m:num>[a+b]</m:num><m:den>[2c]</m:den></m:f>"#,
            r"\frac{a+b}{2c}",
        ),
        (
            "<m:eqArr><m:e>[a&amp;=b]</m:e><m:e>[&amp;=c]</m:e></m:eqArr>",
            r"\begin{aligned}a&=b\\&=c\end{aligned}",
        ),
        ("<m:eqArr><m:e>[E=m#(2)]</m:e></m:eqArr>", r"E=m\tag{2}"),
        (
            r#"<m:groupChr><m:groupChrPr><m:chr m:val="→"/><m:vertJc m:val="bot"/></m:groupChrPr><m:e>[k]</m:e></m:groupChr>"#,
            r"\xrightarrow{k}",
        ),
        ("<w:del>[1]</w:del><w:ins>[2]</w:ins>", "2"),
    ] {
        assert_eq!(latex_of(&equation(omml)), write(&super::read(latex)));
    }
}

#[test]
fn the_form_on_the_clipboard_is_read() {
    let html = "<m:oMathPara><m:oMath><m:sSup><m:sSupPr><span style='font-style:italic'><m:ctrlPr>\
        </m:ctrlPr></span></m:sSupPr><m:e><i><span lang=EN-GB><m:r>x</m:r></span></i></m:e><m:sup>\
        <i><m:r>2</m:r></i></m:sup></m:sSup><span><m:r><m:rPr><m:scr m:val=\"roman\"/>\
        <m:sty m:val=\"p\"/></m:rPr>+sin&nbsp;</m:r><m:r><i>y</i></m:r></span></m:oMath></m:oMathPara>";
    assert_eq!(latex_of(html), write(&super::read(r"x^2+\sin y")));
}

#[test]
fn what_is_unknown_or_malformed_is_named_with_its_place() {
    let reading = scope().read("omml", &equation("<m:new>[x]</m:new>")).unwrap();
    assert_eq!((write(&reading.expr).as_str(), reading.problems[0].range.clone()), ("x", 9..16));
    assert!(scope().read("omml", "<m:oMath><m:f>").unwrap_err().message.contains("never closed"));
    let deep = equation(&["<m:rad><m:e>".repeat(120), "</m:e></m:rad>".repeat(120)].concat());
    assert!(scope().read("omml", &deep).unwrap_err().message.contains("too deeply"));
}
