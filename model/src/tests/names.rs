//! The table of names: what fills it, and what it makes of an expression.

use super::read;
use crate::*;

/// The table after `prose`, whose formulas stand between dollar signs.
fn after(prose: &str) -> Names {
    let pieces: Vec<_> = prose.split('$').collect();
    let formulas: Vec<_> = pieces.iter().skip(1).step_by(2).map(|source| read(source)).collect();
    let words: Vec<_> = pieces.iter().step_by(2).copied().collect();
    let mut names = Names::default();
    for (index, formula) in formulas.iter().enumerate() {
        let [before, after] = [&words[..=index], &words[index + 1..]].map(|it| it.join("\u{fffc}"));
        let setting = Setting::between(&before, &after);
        let neighbour = |far: isize| formulas.get(index.checked_add_signed(far)?).cloned();
        names = names.with(setting.uses(formula)).with(setting.statements(formula, &neighbour));
    }
    names
}

fn shown(expr: &Expr) -> String {
    format!("{expr:?}")
}

#[track_caller]
fn assert_sorts(cases: &[(&str, &str, &str)]) {
    let got = |&(prose, name, _): &(&str, &str, &str)| {
        format!("{prose}: {}", after(prose).sort_of(&read(name)).description(shown))
    };
    for case in cases {
        assert_eq!(got(case), format!("{}: {}", case.0, case.2));
    }
}

#[test]
fn formulas_declare() {
    assert_sorts(&[
        ("Let $A,B∈ℝ^{m×n}$.", "A", "a matrix of size m × n"),
        ("Here $x∈ℝ^n$", "x", "a vector of length n"),
        ("Let $n∈ℕ$", "n", "a non-negative whole number"),
        ("with $z∈ℂ$", "z", "a complex number"),
        ("$a∈ℝ_{>0}$", "a", "a positive real number"),
        ("$y:ℝ→ℝ$", "y", "a function"),
        ("Let $x,y>0$.", "x", "a positive real number"),
        ("Suppose that $0<p<1$.", "p", "a positive real number"),
        ("Let $k∈ℤ$ and $t≤0$.", "t", "a non-positive real number"),
        ("$X∼t(n)$", "X", "a random variable distributed as (application t (brackets n))"),
        ("$z≔1+2i$ $w≔2z$", "w", "a complex number"),
    ]);
}

#[test]
fn a_case_declares_nothing() {
    for prose in ["If $x>0$", "for $x>0$", "the points with $x>0$", "$x>0$", "when $x∈ℤ$"] {
        assert_sorts(&[(prose, "x", "a real number")]);
    }
    assert_sorts(&[("the rank of $A$ is a positive integer", "A", "a real number")]);
}

#[test]
fn nouns_declare() {
    let two = "Let $A$ be an invertible matrix and $b$ a vector.";
    assert_sorts(&[
        (two, "A", "a matrix"),
        (two, "b", "a vector"),
        (two, "A^{−1}b", "a vector"),
        ("the matrices $P$, $Q$ and $R$ commute", "Q", "a matrix"),
        ("Let $m$ and $n$ be positive integers", "m", "a positive whole number"),
        ("the $n×p$ design matrix $X$", "X", "a matrix of size n × p"),
        ("the $p×1$ regression coefficients $β$", "β", "a vector of length p"),
        ("where $n$ is the number of rows", "n", "a non-negative whole number"),
        ("the design matrix $X$ and $n$ is the number of rows", "X", "a matrix"),
        ("the function $u(x)$", "u", "a function"),
        ("Let $X$ be a discrete random variable", "X", "a random variable"),
        ("we set $S$ to one", "S", "a real number"),
        ("$c$ is the matrix norm", "c", "a real number"),
    ]);
    assert_eq!(after(two).get(&read("A")).qualities, [Quality::Invertible]);
}

#[test]
fn use_is_evidence() {
    assert_sorts(&[
        ("$X^⊤Σ^{−1}y$", "Σ", "a matrix"),
        ("$X^⊤Σ^{−1}y$", "y", "a vector"),
        ("$X^⊤Σ^{−1}y$", "Σ_0", "a matrix"),
        ("$x^⊤y$", "x^⊤y", "a real number"),
        (r"$\det A$", "A", "a matrix"),
        (r"$\det A$", "A_{ij}", "a real number"),
        ("$Λ_n=X^TX+Λ_0$", "Λ_n", "a matrix"),
        ("$a⋅(b×c)$", "a", "a vector"),
        ("$T(1)=1$", "T", "a function"),
        ("$3k(2)+1$", "k", "a real number"),
        ("$(1+r)^T$", "r", "a real number"),
        ("$T≔3$ $r^T$", "r", "a real number"),
    ]);
}

#[test]
fn the_table_decides_the_reading() {
    let cases = [
        ("$T(1)=1$", "2T(n−1)", "Product([2, (product T (brackets (sum n − 1)))])"),
        ("$T(1)=1$", "T(n−1)", "Apply(T, [(sum n − 1)])"),
        ("$T(1)=1$", "T(n−1)^2", "Power((product T (brackets (sum n − 1))), 2)"),
        ("$T(1)=1$", r"\log T(n−1)", r#"Call("log", [(product T (brackets (sum n − 1)))])"#),
        ("$T(1)=1$", "T⋅(n−1)", "Product([T, (brackets (sum n − 1))])"),
        (
            "$ψ(x)$",
            "ψ^{−1}[u(a)]",
            "Apply((power ψ (superscript (sum − 1))), [(application u (brackets a))])",
        ),
        ("", "0A∪1B", "Opaque((operation (product 0 A) ∪ (product 1 B)))"),
        ("$y(t)$", "y(1−y)", "Product([y, (brackets (sum 1 − y))])"),
        ("$g≔10$", "g(t+1)^2", "Product([g, (power (brackets (sum t + 1)) (superscript 2))])"),
        ("$i≔3$", "i", "Variable(i)"),
        ("$a_i$", "e", "Constant(E)"),
        ("", "(1+r)^T", "Power((brackets (sum 1 + r)), T)"),
        ("$mass≔2$", "3mass", "Product([3, (font (product m a s s))])"),
        (r"$\cos t≔5$", r"\cos t", "Variable((font (product c o s t)))"),
        (r"$\sinh x≔e^x$", r"\sinh x", r#"Call("sinh", [x])"#),
    ];
    for (prose, formula, meaning) in cases {
        assert_eq!(format!("{:?}", after(prose).meaning(&read(formula))), meaning);
    }
}

#[test]
fn custom_raises_doubts() {
    let doubts = |prose: &str, formula: &str| {
        let doubts = after(prose).doubts(&read(formula));
        doubts.iter().map(|doubt| doubt.message(shown)).collect::<Vec<_>>().join("; ")
    };
    assert_eq!(doubts("", "AB−BA"), "A and B taken as numbers");
    assert_eq!(doubts("", "A^{−1}b"), "A taken as a number");
    assert_eq!(doubts("", "y(t+1)−y(t−1)"), "y taken as a factor");
    assert_eq!(doubts("", r"\frac{SSE}{SST}"), "SSE and SST taken as products");
    assert_eq!(doubts("", r"\frac{δx}{x}"), "δx taken as a product");
    assert_eq!(doubts("", r"\frac{TP}{TP+FP}"), "TP and FP taken as products");
    assert_eq!(doubts("", "aab"), "aab taken as a product");
    assert_eq!(doubts("", "P(1+r)^n"), "P taken as a function");
    assert_eq!(doubts("Let $A$ and $B$ be numbers.", "AB−BA"), "");
    for plain in ["a(b+c)", "x(x+1)", "x(y+1)", "2xyz+xyz", "P=IV", "f(x+1)", "i^2"] {
        assert_eq!(doubts("", plain), "", "{plain}");
    }
}

#[test]
fn the_sentence_of_a_doubt_settles_it() {
    for formula in ["AB−BA", "y(t+1)", "SSE+1", "g(t+1)", "|z|^2"].map(read) {
        let [doubt] = &Names::default().doubts(&formula)[..] else { panic!("{formula:?}") };
        let names = doubt.subject(shown).replace(" and ", "$ and $");
        let declared = after(&format!("Let ${names}$ be {}.", doubt.declaration()));
        assert_eq!(declared.get(&doubt.names[0]).sort, doubt.other);
        assert_eq!(declared.doubts(&formula), []);
    }
}

#[test]
fn a_label_after_a_quotient_is_no_factor() {
    assert!(matches!(read(r"1/ρ~~\text{scale}").meaning(), Meaning::Opaque(_)));
    assert!(matches!(read(r"1/2~\text{cup}").meaning(), Meaning::Product(_)));
}
