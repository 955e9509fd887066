use super::{assert_all, described, read, steps};
use crate::step::Edit;
use crate::{Proofreader, Report, Verdict};

/// Each note has one wrong step, whose reason has these words. After its repair, none is left.
fn assert_repaired(cases: &[(&str, &str)]) {
    assert_all(cases, |(markdown, wanted)| {
        let (mut note, registry) = read(markdown);
        let proofread = |note: &_| Proofreader::default().steps(note, Report::All, &registry);
        let found = proofread(&note);
        let wrong: Vec<_> = found.iter().filter(|step| step.verdict == Verdict::Wrong).collect();
        let ([step], true) = (&wrong[..], described(&found).contains(wanted)) else {
            return Some(described(&found));
        };
        let Some(Edit::Repair(expr)) = step.remedy.as_ref().map(|remedy| remedy.edit.clone())
        else {
            return Some("there is no repair".into());
        };
        note.replace_icon(step.at, note.formula(step.at)?.with_expr(expr));
        let after = proofread(&note);
        after
            .iter()
            .any(|step| step.verdict != Verdict::Confirmed)
            .then(|| format!("repaired: {}", described(&after)))
    });
}

#[test]
fn each_kind_of_slip_is_named_and_repaired() {
    assert_repaired(&[
        (r"$y=(a-b)^2=a^2+2ab+b^2$", "the sign of 2ab should be minus"),
        (r"$y=(a+b)^2=a^2+ab+b^2$", "ab lacks a factor 2"),
        (r"$y=x\cdot(x^2+x)=x^3+x^3$", "should be 2"),
        (r"$y=(x+3)(x+4)=x^2+7x+7$", "the 7 should be 12"),
        (r"$y=\frac{ab}{c}\cdot ac=ab$", "a should be squared"),
        (r"$y=5-(u+2)(u-2)=5-u^2-4$", "the sign of 4 should be plus"),
        (r"$y=ac+bc+c=c\cdot a+b+1$", "a + b + 1 needs brackets"),
        (r"$y=\frac1{1/a+1/b}=\frac{a+b}{ab}$", "is upside down"),
        (r"$(x+1)^2=(x+1)(x+1)=x^2+1$", "the term +2x is missing"),
        (r"$7\cdot8=54$", "the left side is 56 and the right side is 54"),
        (r"$\frac12+\frac13=\frac25$", "the left side is 0.8333"),
    ]);
}

#[test]
fn slips_are_found_in_every_kind_of_step() {
    assert_repaired(&[
        (
            r"$$S=\sum_{i=1}^n(x_i-\bar x)^2=\sum_{i=1}^nx_i^2+n\bar x^2$$",
            "using the bar as a mean",
        ),
        (r"$$r=(Ax-b)^\top(Ax-b)=x^\top A^\top Ax-b^\top Ax+b^\top b$$", "lacks a factor 2"),
        (r"$$v=\mathrm{Var}(X)=\mathbb E[X^2]+\mathbb E[X]^2$$", "should be minus"),
        (r"$$I=\int x\cos x\,dx=x\sin x-\cos x+C$$", "the sign of cos"),
        (r"$$I=\int_0^\infty e^{-a}e^{-ax}\,dx=\int_0^\infty e^{-a+ax}\,dx$$", "has no value"),
        (r"$$h=\frac d{dx}\sin(2x)=\cos(2x)$$", "lacks a factor 2"),
        ("$$f(x)=x^2+x$$\n\n$$d=f(a+1)-f(a)=2a+3$$", "should be 2"),
        ("$$A=(x+y)^2-(x-y)^2+x^2$$\n\n$$A=x^2+2xy+2xy+y^2+y^2$$", "the sign of y²"),
        (
            "With $A=\\begin{pmatrix}1&2\\\\4&5\\end{pmatrix}$, $$\\det(A-tI)=\\begin{vmatrix}1-t&2\\\\3&5-t\\end{vmatrix}=(1-t)(5-t)-8$$",
            "should be 4",
        ),
        (r"$$m=2a^2+2b^2\le(a+b)^2$$●", "the ≤ should be ≥"),
        (r"$2x+3=7\Rightarrow2x=10$", "x = 2 solves the equation before, but not this one"),
        (r"$v=u+at\implies t=\frac{v+u}a$", "the sign of u"),
        (r"$-2x<4\Rightarrow x<-2$", "the < should be >"),
        (r"$x=-2\iff x^2=4$", "⇔ should be ⇒: x = 2 solves this"),
    ]);
}

#[test]
fn a_slip_is_reported_once_and_where_it_is() {
    let found = steps(r"$y=(a-b)^2+4ab=a^2+2ab+b^2+4ab=(a+b)^2$");
    assert_eq!(
        found.iter().map(|step| step.verdict).collect::<Vec<_>>(),
        [Verdict::Wrong, Verdict::Undecided]
    );
    assert_eq!((found[0].sign.range.clone(), found[0].part.range.clone()), (8..9, 11..15));
    assert_eq!(found[1].reason, "it holds once the slip before it is repaired");
}

#[test]
fn a_counterexample_respects_sorts() {
    let reason = &steps(r"Let $0<p<1$. $$s=\sum_{k=1}^n(p+k)=np-\frac{n(n+1)}2$$")[0].reason;
    let value =
        |name: &str| reason.split(name).nth(1)?.split([',', ' ']).next()?.parse::<f64>().ok();
    assert!(value("n = ").is_some_and(|n| n >= 1.0 && n.fract() == 0.0), "{reason}");
    assert!(value("p = ").is_some_and(|p| 0.0 < p && p < 1.0), "{reason}");
}

#[test]
fn lost_roots_and_wrong_solutions_are_named() {
    let cases = [
        (
            "$$\\begin{aligned}x^2&=5x\\\\x&=5\\end{aligned}$$●",
            "wrong: x = 0 solves the equation before",
        ),
        ("$$\\begin{aligned}x^2&=5x\\\\x&=5\\end{aligned}$$", ""),
        (r"$x^2=9\iff x=3$", "wrong: x = −3 solves"),
        (r"$x^2=9\Rightarrow x=3$", "undecided: it drops x = −3"),
        (
            r"$\begin{cases}x+y=3\\x-y=1\end{cases}\Rightarrow x=1,\ y=2$",
            "wrong: x = 2, y = 1 solves the system",
        ),
    ];
    assert_all(&cases, |(note, wanted)| {
        Some(described(&steps(note)))
            .filter(|found| !found.contains(wanted) || wanted.is_empty() && found.contains("wrong"))
    });
}
