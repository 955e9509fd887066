use proptest::prelude::*;

use super::{latex_of, markup};
use crate::latex::tests::{formulas, read, scope, seeded, write};

#[test]
fn writing() {
    for (latex, mathml) in [
        (r"\frac{1.5}{x^2}", "<mfrac><mn>1.5</mn><msup><mi>x</mi><mn>2</mn></msup></mfrac>"),
        (r"a<-b", r#"<mrow><mi>a</mi><mo>&lt;</mo><mo form="prefix">−</mo><mi>b</mi></mrow>"#),
        (
            r"\mathbb{R}\Gamma\boldsymbol{\mu}",
            r#"<mrow><mi>ℝ</mi><mi mathvariant="normal">Γ</mi><mi>𝝁</mi></mrow>"#,
        ),
        (r"f_1'", r#"<msubsup><mi>f</mi><mn>1</mn><mo lspace="0" rspace="0">′</mo></msubsup>"#),
        (
            r"\displaystyle\sum_i",
            r#"<mstyle displaystyle="true" scriptlevel="0"><munder><mo>∑</mo><mi>i</mi></munder></mstyle>"#,
        ),
        (r"\text{ <b> }", "<mtext>\u{a0}&lt;b&gt;\u{a0}</mtext>"),
    ] {
        assert_eq!(markup("mathml", latex), mathml);
    }
}

#[test]
fn reading() {
    for (mathml, latex) in [
        (
            "<mi>sin</mi><mo>&ApplyFunction;</mo><mi>&alpha;</mi><mo>&#x2264;</mo><mn>1</mn>",
            r"\sin\alpha\le 1",
        ),
        (
            "<mi>erf</mi><mo>&af;</mo><mfenced><mi>a</mi><mi>b</mi></mfenced>",
            r"\operatorname{erf}(a,b)",
        ),
        ("<mi>a</mi><mtext>\u{2009}</mtext><mi>b</mi><mtext>\u{2005}\u{200a}</mtext>", r"a\,b\;"),
        (
            "<mtable><mtr><mtd><mstyle displaystyle='false'><mn>1</mn></mstyle></mtd></mtr></mtable>",
            r"\begin{matrix} 1 \end{matrix}",
        ),
        (
            "<mrow><mo minsize='1.2em'>(</mo></mrow><mfrac linethickness='0'><mi>n</mi><mi>k</mi></mfrac>\
            <mrow><mo minsize='1.2em'>)</mo></mrow>",
            r"\binom{n}{k}",
        ),
        ("<mo>(</mo><mi>a</mi><msup><mo>)</mo><mn>2</mn></msup>", "(a)^2"),
        ("<msup><mrow><mi>a</mi><mi>b</mi></mrow><mn>2</mn></msup>", "{ab}^2"),
        (
            "<mrow><mo>(</mo><mfrac linethickness='0'><mi>n</mi><mi>k</mi></mfrac><mo>)</mo></mrow>",
            r"\binom{n}{k}",
        ),
        (
            "<mover><mi>v</mi><mo>&rarr;</mo></mover><mi mathvariant='bold'>A</mi>",
            r"\vec{v}\mathbf{A}",
        ),
        ("<mmultiscripts><mi>C</mi><mprescripts/><none/><mn>14</mn></mmultiscripts>", "{}^{14}C"),
        (
            "<mo>{</mo><mtable columnalign='left'><mtr><mtd><mn>1</mn></mtd></mtr></mtable>",
            r"\begin{cases} 1 \end{cases}",
        ),
        (
            "<semantics><mstyle displaystyle='true'><mi>x</mi></mstyle><annotation>y</annotation></semantics>",
            "x",
        ),
        (
            "<m:mfrac xmlns:m='m'><m:mi m:mathcolor='red'>a</m:mi><m:ci>b</m:ci></m:mfrac>",
            r"\frac{\textcolor{#ff0000}{a}}{b}",
        ),
    ] {
        assert_eq!(latex_of(mathml), latex);
    }
}

#[test]
fn bad_markup_is_placed() {
    let source = "<math><mfrac><mi>a</mi></mfrac><odd><mi>b</mi></odd></math>";
    let reading = scope().read("mathml", source).unwrap();
    let places: Vec<_> =
        reading.problems.iter().map(|problem| &source[problem.range.clone()]).collect();
    assert_eq!(places, ["<mfrac>", "<odd>"]);
    assert_eq!(write(&reading.expr), r"\frac{a}{}<odd>b");
    for (source, message) in [
        ("<math><mi>", "never closed"),
        ("<math></mi>", "malformed"),
        ("<math>&odd;</math>", "unknown entity"),
        ("x + y", "no MathML"),
        (r#"<!DOCTYPE math [<!ENTITY a "x">]><math>&a;</math>"#, "entities"),
    ] {
        assert!(scope().read("mathml", source).unwrap_err().message.contains(message), "{source}");
    }
}

#[test]
fn deep_markup_is_read_or_refused() {
    for (open, close) in [
        ("<msqrt>", "</msqrt>"),
        ("<mrow>", "</mrow>"),
        ("<apply><sin/>", "</apply>"),
        ("<mtable>", "</mtable>"),
        ("<set>", "</set>"),
    ] {
        let nested =
            |depth| format!("<math>{}<mi>x</mi>{}</math>", open.repeat(depth), close.repeat(depth));
        assert!(scope().read("mathml", &nested(40)).is_ok(), "{open}");
        assert_eq!(scope().read("mathml", &nested(245)).is_ok(), open == "<mrow>");
        assert!(
            scope().read("mathml", &nested(20_000)).unwrap_err().message.contains("too deeply")
        );
    }
}

#[test]
fn no_script_gets_through() {
    let source =
        r#"<math><mi href=" JavaScript:a()" onclick="a()">x</mi><script>a()</script></math>"#;
    let from_mathml = scope().read("mathml", source).unwrap().expr;
    for expr in [from_mathml, read(r"\href{javascript:a()}{x}")] {
        let text = scope().write("mathml", &expr).unwrap().text;
        assert!(!text.contains("a()") && !text.contains("<script"), "{text}");
    }
    assert_eq!(
        markup("mathml", r#"\href{https://a/"b}{x}"#),
        r#"<mrow href="https://a/&quot;b"><mi>x</mi></mrow>"#
    );
}

#[rustfmt::skip]
const LEAVES: &[&str] = &[
    "x", "1.5", r"\alpha", r"\Gamma", r"\infty", r"\mathbf{v}", r"\mathbb{R}", r"\mathrm{d}", r"\mathrm{abc}",
    r"\text{if }", "f'", r"\hat{a}", r"\vec{b}",
];

#[rustfmt::skip]
const SHAPES: &[&str] = &[
    "@+@", "@=-@", r"@\le@\,@", "y^{@}", "y_{@}^{@}", r"\frac{@}{@}", r"\dfrac{@}{@}", r"\binom{@}{@}",
    r"\sqrt{@}", r"\sqrt[{@}]{@}", r"\left(@\right]", r"\left|@\right|^2", r"\sin@", r"\sum_{@}@",
    r"\int_{@}^{@}@", r"\overline{@}", r"\widehat{@}", r"\underbrace{@}_{@}", r"\boxed{@}", r"\phantom{@}",
    r"a\xrightarrow[{@}]{@}b", r"\begin{bmatrix}@&@\\@&1\end{bmatrix}", r"\begin{cases}@&@\end{cases}",
];

proptest! {
    #![proptest_config(seeded(500))]

    #[test]
    fn writing_and_reading_again_gives_the_same_tree(source in formulas(LEAVES, SHAPES), display: bool) {
        let mut scope = scope();
        scope.display = display;
        let expr = read(&source);
        let mathml = scope.write("mathml", &expr).unwrap().text;
        prop_assert_eq!(write(&scope.read("mathml", &mathml).unwrap().expr), write(&expr), "{}", mathml);
    }
}
