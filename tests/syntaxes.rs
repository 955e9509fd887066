//! Real programs judge what is written for them: SymPy, NumPy and Maxima evaluate it, and LaTeX and Typst
//! compile it.

use std::f64::consts::{E, PI};
use std::fs;
use std::process::Command;

use serde_json::{Value, json};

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

/// A seeded source of random formulas, each as LaTeX with its value.
struct Formulas(u64);

impl Formulas {
    fn pick(&mut self, choices: u64) -> u64 {
        self.0 = self.0.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
        (self.0 >> 33) % choices
    }

    fn formula(&mut self, depth: u32) -> (String, f64) {
        if depth == 0 {
            let leaves =
                [("x", X), ("y", Y), (r"\beta_1", Y), ("2", 2.0), ("3", 3.0), (r"\pi", PI)];
            let (latex, value) = leaves[self.pick(6) as usize];
            return (latex.into(), value);
        }
        let smaller = self.pick(depth.into()) as u32;
        let ((a, u), (b, v)) = (self.formula(depth - 1), self.formula(smaller));
        match self.pick(12) {
            0 => (format!("{a}+{b}"), u + v),
            1 => (format!("{b}-({a})"), v - u),
            2 => (format!("(-({a}))"), -u),
            3 => (format!(r"({a})\cdot({b})"), u * v),
            4 if v.abs() > 0.1 => (format!(r"\frac{{{a}}}{{{b}}}"), u / v),
            5 if u.abs() > 0.1 => (format!("({b})/({a})"), v / u),
            6 if u > 0.1 && v.abs() < 4.0 => (format!("({a})^{{{b}}}"), u.powf(v)),
            7 if u.abs() > 0.1 => (format!("({a})^{{-2}}"), u.powi(-2)),
            8 if u.abs() > 0.1 => (format!(r"\sqrt[3]{{{a}}}"), u.cbrt()),
            9 if u > 0.1 => (format!(r"\log_2({a})"), u.log2()),
            10 if u.abs() < 100.0 => (format!(r"\cos^2({a})"), u.cos().powi(2)),
            _ => (format!(r"\left|{a}\right|"), u.abs()),
        }
    }
}

fn valued_formulas() -> Vec<(String, f64)> {
    let mut random = Formulas(7);
    let chosen = cases().into_iter().map(|(latex, value)| (latex.to_owned(), value));
    chosen.chain((0..60).map(|_| random.formula(4))).collect()
}

/// Notation that has no value, but must compile.
const NOTATION: [&str; 12] = [
    r"\left\{x\in\mathbb{R}\;\middle|\;0\le x<1\right\}\cup[2,\infty)",
    r"\begin{aligned}a&=b\\&\ne c\end{aligned}",
    r"\left[\begin{array}{cc|c}1&2&3\\\hline a,b&;&:\end{array}\right]",
    r"\underbrace{a+\dots+a}_{n\text{ times}}\xrightarrow[b]{f}\overset{!}{=}\overline{z}",
    r#"\text{50\% of "\#1" \& \$2, a\_b // c}"#,
    r"\hat{\boldsymbol{\theta}}\vec{v}\dot{x}\widetilde{AB}\mathcal{L}\mathfrak{g}",
    r"\oint_C\iint\limits_D f''(x)\,\mathrm{d}A",
    r"\operatorname*{arg\,max}_{\substack{i<j\\j<k}}{}^{14}_6C",
    r"\bigl(\tfrac12\bigr]\left.\dfrac{a}{b}\right|_0^1\lVert v\rVert\langle a,b\rangle",
    r"\boxed{a\equiv b\pmod n}\quad\phantom{x}\not\subset A",
    r"f(a:b;c)/g(-x)^{*}@-\sqrt{}",
    r"\begin{vmatrix}\ddots&\vdots\\&\cdots\end{vmatrix}",
];

/// Each of these LaTeX formulas in `syntax`, which must have no warning for any.
fn written<'a>(syntax: &str, formulas: impl IntoIterator<Item = &'a str>) -> Vec<String> {
    let request = |input| json!({"do": "convert", "from": "latex", "to": syntax, "input": input});
    let text = |reply: &Value| match (reply["output"].as_str(), reply.get("warnings")) {
        (Some(text), None) => text.to_owned(),
        _ => panic!("{reply}"),
    };
    batch(&formulas.into_iter().map(request).collect::<Vec<_>>()).iter().map(text).collect()
}

/// Writes every formula in `syntax`, and has `judge` print one number for each.
fn check(syntax: &str, judge: &mut Command, line: impl Fn(&str) -> String) {
    let formulas = valued_formulas();
    let written = written(syntax, formulas.iter().map(|formula| formula.0.as_str()));
    let outcome = finish(judge, &written.iter().map(|text| line(text)).collect::<String>());
    let values: Vec<f64> =
        outcome.stdout.lines().filter_map(|line| line.trim().parse().ok()).collect();
    assert_eq!(values.len(), written.len(), "{written:#?}\n{}{}", outcome.stdout, outcome.stderr);
    for ((text, got), (_, wanted)) in written.iter().zip(values).zip(formulas) {
        assert!(
            (got - wanted).abs() < 1e-9 * (1.0 + wanted.abs()),
            "{text} is {got}, not {wanted}"
        );
    }
}

/// Every formula in `syntax`, each between `open` and `close`.
fn document(syntax: &str, open: &str, close: &str) -> String {
    let formulas = valued_formulas();
    let all = formulas.iter().map(|formula| formula.0.as_str()).chain(NOTATION);
    written(syntax, all).iter().map(|text| format!("{open} {text} {close}\n")).collect()
}

#[test]
fn latex_compiles_what_is_written() {
    let folder = tempfile::tempdir().unwrap();
    let body = document("latex", r"\[", r"\]");
    let preamble = r"\documentclass{article}\usepackage{amsmath,amssymb}";
    let source = format!("{preamble}\n\\begin{{document}}\n{body}\\end{{document}}\n");
    fs::write(folder.path().join("formulas.tex"), source).unwrap();
    let mut latex = Command::new("latex");
    latex.args(["-interaction=nonstopmode", "-halt-on-error", "formulas.tex"]).current_dir(&folder);
    let outcome = finish(&mut latex, "");
    assert_eq!(outcome.code, 0, "{}", outcome.stdout);
}

#[test]
fn typst_compiles_what_is_written() {
    let script =
        "import sys, typst; typst.compile(sys.stdin.buffer.read(), ignore_system_fonts=True)";
    let source = document("typst", "$", "$");
    let outcome = finish(Command::new("python3").args(["-c", script]), &source);
    assert_eq!(outcome.code, 0, "{}\n{source}", outcome.stderr);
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
fn numpy_gets_the_same_numbers() {
    let script = format!(
        "import inspect, json, sys
for code in json.load(sys.stdin):
    names = {{}}
    last = code.splitlines()[-1]
    exec(code, names)
    value = names['f'] if 'def f(' in code else lambda: eval(last, names)
    print(complex(value(*[{X} if name == 'x' else {Y} for name in inspect.signature(value).parameters])).real)"
    );
    let mut formulas = valued_formulas();
    formulas.retain(|(latex, _)| !latex.contains(r"\lim") && !latex.contains("{dx"));
    formulas.extend([
        (r"\int_0^2 t^2x\,dt+\sqrt[5]{-32}".into(), 8.0 / 3.0 * X - 2.0),
        (r"\left\|\begin{pmatrix}x\\0\\0\end{pmatrix}\times\begin{pmatrix}1\\2\\0\end{pmatrix}\right\|".into(), 2.0 * X),
    ]);
    let written = written("numpy", formulas.iter().map(|formula| formula.0.as_str()));
    let outcome =
        finish(Command::new("python3").args(["-c", &script]), &json!(written).to_string());
    assert_eq!(outcome.stdout.lines().count(), written.len(), "{}", outcome.stderr);
    for ((code, got), (_, wanted)) in written.iter().zip(outcome.stdout.lines()).zip(formulas) {
        let got: f64 = got.parse().unwrap();
        assert!(
            (got - wanted).abs() < 1e-9 * (1.0 + wanted.abs()),
            "{code} is {got}, not {wanted}"
        );
    }
}

#[test]
fn maxima_gets_the_same_numbers() {
    check("maxima", Command::new("maxima").arg("--very-quiet"), |text| {
        let at = format!("map(lambda([v], v = if v = x then {X} else {Y}), listofvars(it))");
        // By default Maxima takes log(a^2) for 2*log(a), whatever the sign of a.
        format!(
            "logexpand: false$ it: {text}$ it: subst({at}, it)$ print(string(float(ev(it))))$\n"
        )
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
