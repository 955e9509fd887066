//! Checked derivations, from the command line and in the editor.

use serde_json::{Value, json};

use crate::support::{batch, run};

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
        (r"x^{90}x^{90}=x^{180}=x^{181}", "the 181 in x¹⁸¹ should be 180"),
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
fn a_slip_among_names_that_have_units_is_named() {
    let formulas = [r"v:=12\,\mathrm{m/s}", r"u:=3\,\mathrm{m/s}", "(v-u)^2=v^2+2vu+u^2"];
    let found = wrong_steps(&formulas, CHECKED);
    assert!(found[2].concat().contains("the sign of 2vu"), "{found:?}");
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

#[test]
fn each_step_is_listed_where_its_sign_stands() {
    let folder = tempfile::tempdir().unwrap();
    let rows = [
        r"$$ \label{y=1}",
        r"\begin{aligned} y &= \sum_{i=1}^n (a_i-b)^2 \\ % or = so",
        r"  &\overset{*}{=} \sum_{i=1}^n (a_i^2+2a_ib+b^2) \\",
        r"  &= \sum_{i=1}^n a_i^2 - 2b\sum_{i=1}^n a_i + nb^2 \\",
        r"  &\le n b^2 + \sum_{i=1}^n (a_i^2 + 2|a_ib|)",
        r"\end{aligned} $$",
    ];
    std::fs::write(folder.path().join("a.md"), "$x$ and $1+1=2$\n").unwrap();
    std::fs::write(folder.path().join("b.md"), rows.join("\n")).unwrap();
    let output = run(&["check", "--derivations", "--json", folder.path().to_str().unwrap()]).stdout;
    let report: Value = serde_json::from_str(&output).unwrap();
    let place =
        |step: &Value| json!([step["formula"], step["line"], step["column"], step["verdict"]]);
    assert_eq!(
        report["steps"].as_array().unwrap().iter().map(place).collect::<Value>(),
        json!([
            [1, 1, 13, "confirmed"],
            [2, 3, 16, "wrong"],
            [2, 4, 4, "undecided"],
            [2, 5, 4, "confirmed"]
        ])
    );
    assert_eq!(place(&report["problems"][0]), json!([2, 3, 16, null]));
}

#[test]
fn a_repair_or_a_declaration_is_one_edit() {
    let (slip, root) = ("$y=(a-b)^2=a^2+2ab+b^2$", r"Hence $y=\sqrt{x^2}=x$.");
    let cases = [
        (slip, "<find:b^2><C-.><Enter>", "$y=(a-b)^2=a^2-2ab+b^2$"),
        (slip, "<find:b^2><C-.><Enter><C-z>", slip),
        (root, "<find:y><run:repair-step>", r"Let $x$ be positive. Hence $y=\sqrt{x^2}=x$."),
        (root, "<find:y><run:repair-step><C-z>", root),
    ];
    let requests = cases.map(|(note, keys, _)| json!({"do": "edit", "input": note, "keys": keys}));
    for (case, reply) in cases.iter().zip(batch(&requests)) {
        assert_eq!(reply["output"], case.2, "{case:?}");
    }
}
