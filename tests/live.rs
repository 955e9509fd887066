//! Live results and checked derivations.

use serde_json::{Value, json};

use crate::support::{batch, run};

/// Each case is a note, keys, and the note after them. `●` stands for the live marker.
fn assert_edits(cases: &[(&str, &str, &str)]) {
    const MARKER: &str = "<!--radicand live-->";
    let request = |(note, keys, _): &(&str, &str, _)| json!({"do": "edit", "input": note.replace('●', MARKER), "keys": keys});
    for (case, reply) in cases.iter().zip(batch(&cases.iter().map(request).collect::<Vec<_>>())) {
        let output = reply["output"].as_str().unwrap_or_else(|| panic!("{case:?}: {reply}"));
        assert_eq!(output.trim_end().replace(MARKER, "●"), case.2, "{case:?}");
    }
}

#[test]
fn a_formula_that_ends_in_an_equals_sign_is_answered() {
    assert_edits(&[
        ("", "$r:=5$ $2r+1=$", "$r:=5$ $2r+1=11$●"),
        ("", "$g(t):=t^3$ $g(2)+g'(1)=$", "$g(t):=t^3$ $g(2)+g'(1)=11$●"),
        ("", "$u:=2,v:=3$ $w=uv+z=$", "$u:=2,v:=3$ $w=uv+z=6+z$●"),
        ("", "$n:=1$ $n:=n+1$ $n=$", "$n:=1$ $n:=n+1$ $n=2$●"),
        ("", "$k:=7$ $\\sum_{k=1}^{3} k=$", "$k:=7$ $\\sum_{k=1}^3k=6$●"),
        ("", "$p(x):=x+1$ $2p(x-1)^2=$", "$p(x):=x+1$ $2p(x-1)^2=2x^2$●"),
        ("", "$p(x):=x+1$ $2p=$", "$p(x):=x+1$ $2p=?$●"),
        ("", "$i:=0.1$ $(1+i)^2=$", "$i:=0.1$ $(1+i)^2=1.21$●"),
        ("", "where $x=$ the price", "where $x=$ the price"),
        ("$1+1=$ stays", "<Right><Right><C-End>.", "$1+1=$ stays."),
    ]);
}

#[test]
fn results_follow_just_what_they_depend_on() {
    assert_edits(&[
        ("$p:=2$\n\n$q:=p+1$\n\n$q^2=9$●", "<find:2>4", "$p:=4$\n\n$q:=p+1$\n\n$q^2=25$●"),
        ("$p:=2$ $p=2$●", "<find:2>4<C-z>", "$p:=2$ $p=2$●"),
        (
            "$p:=2$ $p=2$● $p:=3$ $p=1+2$● $z+z=z+z$●",
            "<find:2>4",
            "$p:=4$ $p=4$● $p:=3$ $p=1+2$● $z+z=z+z$●",
        ),
        ("$p:=2$ $p:=3$ $p+1=4$●", "<find:p:=3>z", "$p:=2$ $z$ $p+1=3$●"),
        ("$p:=2$ $p+1=3$●", "<find:1>5", "$p:=2$ $p+5=7$●"),
        ("$p:=2$ $p+1=3$●", "<find:2>1/0", "$p:=\\frac{1}{0}$ $p+1=?$●"),
    ]);
}

#[test]
fn a_result_can_be_frozen_and_made_live() {
    assert_edits(&[
        ("$p:=2$ $p+1=3$●", "<find:1><run:freeze><C-Home><find:2>4", "$p:=4$ $p+1=3$"),
        ("$p:=2$ $p+1=3$●", "<find:3>8", "$p:=2$ $p+1=8$"),
        ("$p:=2$ $p+1=0$", "<find:1><run:make-live>", "$p:=2$ $p+1=3$●"),
        ("$p:=2$ $p+1$", "<find:1><run:make-live>", "$p:=2$ $p+1=3$●"),
    ]);
}

/// The message of each wrong step in each formula.
fn wrong_steps(formulas: &[&str], marker: &str) -> Vec<Vec<String>> {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("note.md");
    std::fs::write(
        &path,
        formulas.iter().map(|tex| format!("${tex}${marker}\n\n")).collect::<String>(),
    )
    .unwrap();
    let report: Value = serde_json::from_str(
        &run(&["check", "--derivations", "--json", path.to_str().unwrap()]).stdout,
    )
    .unwrap();
    let mut found = vec![Vec::new(); formulas.len()];
    for problem in report["problems"].as_array().unwrap() {
        assert_eq!(problem["kind"], "wrong-step", "{problem}");
        found[problem["formula"].as_u64().unwrap() as usize]
            .push(problem["message"].as_str().unwrap().to_owned());
    }
    found
}

const CHECKED: &str = "<!--radicand checked-->";

#[test]
fn a_wrong_step_gets_a_counterexample() {
    let cases = [
        (r"2+3\cdot4=5\cdot4=20", "is 14 and the right side is 20"),
        (r"(x+1)^2=(x+1)(x+1)=x^2+1", "at x = "),
        (r"\begin{aligned}a(b+c)&=(b+c)a\\&=ab+c\end{aligned}", "a = "),
        (r"2x+3=7\Rightarrow 2x=10\Rightarrow x=5", "x = 2 solves"),
        (r"\begin{aligned}2x+3&=7\\2x&=10\\x&=5\end{aligned}", "x = 2 solves"),
        (r"2(x+3)-2x=2x+6-2x=5", "is 6 and the right side is 5"),
        (r"7\cdot8=54", "is 56"),
        (r"x^{90}x^{90}=x^{180}=x^{181}", "is about 1.5"),
    ];
    for marker in ["", CHECKED] {
        for ((tex, wanted), found) in
            cases.iter().zip(wrong_steps(&cases.map(|case| case.0), marker))
        {
            assert!(
                matches!(&found[..], [message] if message.contains(wanted)),
                "{tex}: {found:?}"
            );
        }
    }
    let lost_root = r"\begin{aligned}x^2&=5x\\x&=5\end{aligned}";
    assert_eq!(
        wrong_steps(&[lost_root], CHECKED),
        [["x = 0 solves the equation before, but not this one"]]
    );
    assert!(wrong_steps(&[lost_root], "")[0].is_empty());
}

#[test]
fn a_step_that_may_be_right_is_never_called_wrong() {
    let formulas = [
        r"y=2x+1=7",
        r"s=\sum_{i=1}^n(x_i-\bar x)^2=\sum_{i=1}^nx_i^2-n\bar x^2",
        r"L=\ln(a/b)^{n}=n\ln(a/b)",
        r"PQ=Q-P=v",
        r"L=\prod_{i=1}^ny_i\cdot\prod_{i=1}^nt=\prod_{i=1}^ny_i\cdot t^n",
        r"2x+3=x+5=7",
        r"x^2-1=(x-1)(x+1)=0",
        r"np(1-p)=npq=qnp",
        r"\sqrt{4\sigma^2}=2\sigma=\sigma+\sigma",
        r"\frac26=\frac13=0.33",
        r"3\cdot5=15=1\pmod7",
        r"\log100=2=1+1",
        r"\frac52=2\frac12=2.5",
        r"p(x+1)=p(x+2)=p(x+3)",
        r"f(x)+f(y)=f(x+y)=f(y+x)",
        r"\int2x\,dx=x^2+1=1+x^2",
        r"\begin{aligned}x^2&=4\\x&=\pm2\end{aligned}",
        r"\begin{aligned}x^2&=x\\x=0&\text{ or }x=1\end{aligned}",
        r"\begin{aligned}(a+b)^2&=a^2+ab\\&+ba+b^2\\&=a^2+2ab+b^2\end{aligned}",
        r"\begin{aligned}x+y&=3\\x-y&=1\end{aligned}",
    ];
    for marker in ["", CHECKED] {
        for (tex, found) in formulas.iter().zip(wrong_steps(&formulas, marker)) {
            assert!(found.is_empty(), "{tex}: {found:?}");
        }
    }
}
