//! Real SymPy and Maxima evaluate what is written for them.

use std::f64::consts::{E, PI};
use std::process::Command;

use serde_json::json;

use crate::support::{batch, finish, output, run};

const X: f64 = 0.7;
const Y: f64 = 1.9;

/// LaTeX, and its value where every name but `x` is [`Y`].
fn cases() -> Vec<(&'static str, f64)> {
    vec![
        (r"\frac{1}{2}+\frac{2+3}{4}x-2^{-1}", 1.25 * X),
        (r"-x^2+(-x)^2-(y-(x-1))", X - Y - 1.0),
        (r"2^{3^x}-(2^3)^x+e^{-x}y", 2f64.powf(3f64.powf(X)) - 8f64.powf(X) + (-X).exp() * Y),
        (r"\frac{x}{\frac{y}{2}}+\frac{\frac{x}{y}}{2}+x/2y", 3.0 * X / Y),
        (r"\sqrt{x}\sqrt[3]{-8}+|x-y|+\lceil y\rceil", -2.0 * X.sqrt() + Y - X + 2.0),
        (r"\sin^2 x+\arctan y+\operatorname{sgn}(-x)", X.sin().powi(2) + Y.atan() - 1.0),
        (r"\ln x+\log_2 y+e^{i\pi}+\pi e", X.ln() + Y.log2() - 1.0 + PI * E),
        (r"5!+\binom{5}{2}+0.25+\max(x,y)", 130.25 + Y),
        (r"\sum_{i=1}^{4}i^2x+\prod_{k=1}^{3}(k+1)", 30.0 * X + 24.0),
        (r"\int_0^2 t^2x\,dt+\frac{d^2}{dx^2}x^3", 8.0 / 3.0 * X + 6.0 * X),
        (r"\lim_{t\to 0^-}\frac{|t|}{t}+\lim_{t\to\infty}\frac{x}{t}", -1.0),
        (r"\hat y_i+\lambda+\gamma+E+I+S+\mathrm{inf}+\mathrm{numer}", 8.0 * Y),
        (r"\det\left(\begin{pmatrix}1&2\\3&x\end{pmatrix}^2\right)", (X - 6.0).powi(2)),
        (r"1+\begin{cases}x&x>y\\y&0<x\le 1\\0&\text{otherwise}\end{cases}", 1.0 + Y),
        (r"\Gamma(4)", 6.0),
    ]
}

/// Writes every case in `syntax`, and has `judge` print one number for each.
fn check(syntax: &str, judge: &mut Command, line: impl Fn(&str) -> String) {
    let request = |case: &(&str, f64)| json!({"do": "convert", "from": "latex", "to": syntax, "input": case.0});
    let replies = batch(&cases().iter().map(request).collect::<Vec<_>>());
    assert!(replies.iter().all(|reply| reply.get("warnings").is_none()), "{replies:?}");
    let written: Vec<_> = replies.iter().map(|reply| reply["output"].as_str().unwrap()).collect();
    let outcome = finish(judge, &written.iter().map(|text| line(text)).collect::<String>());
    let values: Vec<f64> =
        outcome.stdout.lines().filter_map(|line| line.trim().parse().ok()).collect();
    assert_eq!(values.len(), written.len(), "{written:#?}\n{}{}", outcome.stdout, outcome.stderr);
    for ((text, got), (_, wanted)) in written.iter().zip(values).zip(cases()) {
        assert!((got - wanted).abs() < 1e-9, "{text} is {got}, not {wanted}");
    }
}

#[test]
fn sympy_gets_the_same_numbers() {
    let script = format!(
        "import sys, sympy
for line in sys.stdin:
    value = sympy.sympify(line)
    at = {{name: {X} if name.name == 'x' else {Y} for name in value.free_symbols}}
    print(float(value.subs(at)))"
    );
    check("python", Command::new("python3").args(["-c", &script]), |text| format!("{text}\n"));
}

#[test]
fn maxima_gets_the_same_numbers() {
    check("maxima", Command::new("maxima").arg("--very-quiet"), |text| {
        let at = format!("map(lambda([v], v = if v = x then {X} else {Y}), listofvars(it))");
        format!("it: {text}$ print(float(ev(subst({at}, it))))$\n")
    });
}

#[test]
fn text_becomes_latex_without_being_simplified() {
    let latex = |text| output(&["convert", "--from", "text", "--to", "latex", text]);
    assert_eq!(latex("(1+1)/2 + 0.50x^(n+1)"), r"\frac{1+1}{2}+0.50x^{n+1}");
    assert_eq!(latex("(2+(2)+7)*√x"), r"(2+(2)+7)\sqrt{x}");
}

#[test]
fn an_error_shows_its_place() {
    let outcome = run(&["convert", "--from", "maple", "--to", "text", "sin(x) + * 2"]);
    assert_eq!(outcome.code, 1);
    assert!(outcome.stderr.contains("column 10"), "{}", outcome.stderr);
}
