//! Each syntax by example, and the promises that hold for any formula.

mod content;
mod omml;
mod presentation;

use proptest::prelude::*;
use radicand_model::{Expr, Kind, NamedKind, group};

use crate::latex::tests::{read, scope, seeded, trees};

/// What a LaTeX formula is in `syntax`, where that gives no warning.
#[track_caller]
fn written(syntax: &str, latex: &str) -> String {
    let writing = scope().write(syntax, &read(latex)).unwrap();
    assert_eq!(writing.warnings, [""; 0], "in {latex}");
    writing.text
}

/// The LaTeX of the content of a `math` element that has no problems.
#[track_caller]
fn latex_of(mathml: &str) -> String {
    let reading = scope().read("mathml", &format!("<math>{mathml}</math>")).unwrap();
    assert_eq!(reading.problems, [], "in {mathml}");
    crate::latex::tests::write(&reading.expr)
}

/// The content of the `math` element that a LaTeX formula is in `syntax`.
#[track_caller]
fn markup(syntax: &str, latex: &str) -> String {
    written(syntax, latex).split_once('>').unwrap().1.replace("</math>", "")
}

#[test]
fn typst() {
    for (latex, typst) in [
        (r"x_i^{n+1}\le\frac{a,b}{2}", r"x_i^(n + 1) <= frac(a\, b, 2)"),
        (r"f(-x)-g_1(x)", "f(-x) - g_1 (x)"),
        (r"\bigl|x\bigr|", r"lr(\| x \|, size: #1.2em)"),
        (r"{x^2}^3", "scripts(x^2)^3"),
        (r"\sin(\alpha)/\sqrt[3]{2}", r"sin (alpha) \/ root(3, 2)"),
        (r"[0,1)", r"\[ 0, 1 \)"),
        (r#"\text{"\#$x$}\mathbf{v}"#, r##""\"#"x bold(upright(v))"##),
        (r"\begin{bmatrix}a&\\c&d\end{bmatrix}", r#"mat(delim: "[", a, "" ; c, d)"#),
        (r"\begin{aligned}a&=b\\&=c\end{aligned}", "a & = b \\\n & = c"),
    ] {
        assert_eq!(written("typst", latex), typst);
    }
}

#[test]
fn unicode() {
    for (latex, text) in [
        (r"x^2+\sqrt{y+1}=-a_{i+1}", "x² + √(y + 1) = −aᵢ₊₁"),
        (r"\frac{a+b}{2c}", "(a + b)/(2c)"),
        (r"\frac{a}{b}c+\frac12", "(a/b)c + 1/2"),
        (r"\sqrt{x}y+\sqrt{x}^3+{x^2}^3", "√x y + (√x)³ + (x²)³"),
        (r"e^{\pi q}+a_b c", "e^(πq) + a_b c"),
        (r"\sum_{\substack{i<j\\j<k}}a", "∑_(i<j, j<k) a"),
        (r"2\sin x\in\mathbb{R}", "2 sin x ∈ ℝ"),
        (r"\begin{pmatrix}1&2\\3&4\end{pmatrix}", "(1, 2; 3, 4)"),
    ] {
        assert_eq!(written("unicode", latex), text);
    }
}

#[test]
fn spoken() {
    for (latex, speech) in [
        (r"f(x)=x^2-\frac34", "f of x equals x squared minus 3 fourths"),
        (
            r"\frac{a+b}{c}+\sqrt{x+1}",
            "the fraction a plus b, over c, end fraction, plus the square root of x plus 1, end root",
        ),
        (r"\sum_{k=1}^n a_k", "the sum from k equals 1 to n of a sub k"),
        (r"\lim_{x\to0}\sinh x", "the limit as x approaches 0 of hyperbolic sine of x"),
        (r"\int_0^1 x\,dx", "the integral from 0 to 1 of x d x"),
        (r"\frac{dy}{dx}", "the derivative of y with respect to x"),
        (
            r"2(\hat y+1)\in\mathbb{R}",
            "2 times open paren y hat plus 1 close paren is in the real numbers",
        ),
        (r"\begin{pmatrix}1&2\end{pmatrix}", "the 1 by 2 matrix; row 1: 1, 2; end matrix"),
        (r"\vec a\cdot\vec b=2\cdot\vec c", "a vector dot b vector equals 2 times c vector"),
        (r"\nabla\times\mathbf{E}", "nabla cross bold E"),
    ] {
        assert_eq!(written("spoken", latex), speech);
    }
}

const SYNTAXES: [&str; 6] = ["mathml", "content-mathml", "omml", "typst", "unicode", "spoken"];

#[test]
fn what_is_not_understood_is_named_and_kept() {
    let expr = scope().read("latex", r"a+\unheardof").unwrap().expr;
    for syntax in SYNTAXES {
        let writing = scope().write(syntax, &expr).unwrap();
        assert!(
            writing.text.contains("unheardof") && writing.warnings[0].contains("unheardof"),
            "{syntax}"
        );
    }
}

#[test]
fn a_named_kind_shows_its_notation_unless_that_never_ends() {
    let named = |argument| Expr::new(Kind::Named("j".into()), [argument]);
    let with_notation = |notation| {
        let (mut scope, mut kind) = (scope(), NamedKind::default());
        kind.notation = Some(notation);
        scope.registry.add("j", kind);
        scope.write("unicode", &named(read("n"))).map(|writing| writing.text)
    };
    let parameter = Expr::leaf(Kind::Parameter(0));
    assert_eq!(
        with_notation(group(&[read("J"), Expr::subscript(parameter.clone())])).unwrap(),
        "Jₙ"
    );
    assert!(with_notation(named(parameter)).is_err());
    assert_eq!(scope().write("unicode", &named(read("n"))).unwrap().text, "j(n)");
}

#[test]
fn the_deepest_formula_is_written_and_a_huge_one_refused() {
    let deep = read(&format!("{}x{}", r"1+2\frac{1}{".repeat(100), "}".repeat(100)));
    let huge = (0..40).fold(read("x"), |half, _| Expr::fraction(half.clone(), half));
    for syntax in SYNTAXES {
        assert!(scope().write(syntax, &deep).unwrap().text.contains('x'));
        assert!(scope().write(syntax, &huge).unwrap_err().message.contains("too many"));
    }
}

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn every_syntax_keeps_every_letter_of_any_tree(expr in trees()) {
        let has_letter = expr.any(|node| node.character() == Some('é'));
        for syntax in SYNTAXES {
            let text = scope().write(syntax, &expr).unwrap().text;
            prop_assert_eq!(text.contains('é'), has_letter, "{}", text);
            if syntax.ends_with("ml") {
                prop_assert_eq!(scope().read(syntax, &text).unwrap().problems, []);
            }
        }
    }
}
