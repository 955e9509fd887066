//! What a note says of its names, as commands, live results and the editor use it.

use serde_json::json;

use crate::support::{batch, run};

const MARKER: &str = "<!--radicand live-->";

/// The note after the keys, without spaces in its last formula, and the warnings on one line.
fn edited(cases: &[(String, String)]) -> Vec<(String, String)> {
    let request = |(note, keys): &(String, String)| json!({"do": "edit", "input": note.replace('●', MARKER), "keys": keys});
    let read = |reply: serde_json::Value| {
        let output = reply["output"].as_str().unwrap_or_else(|| panic!("{reply}"));
        let warnings = reply["warnings"].as_array().into_iter().flatten();
        let warnings: Vec<_> = warnings.filter_map(|warning| warning.as_str()).collect();
        (output.trim_end().replace(MARKER, "●"), warnings.join(" | "))
    };
    batch(&cases.iter().map(request).collect::<Vec<_>>()).into_iter().map(read).collect()
}

fn squeezed(latex: &str) -> String {
    latex.replace([' ', '{', '}'], "")
}

/// Each case is the prose above, a command, a formula, and the formula after the command.
#[track_caller]
fn assert_rewrites(cases: &[(&str, &str, &str, &str)]) {
    let posed = |(above, command, formula, _): &(&str, &str, &str, &str)| {
        (format!("{above}\n\n${formula}$"), format!("<C-End><Left><run:{command}>"))
    };
    let replies = edited(&cases.iter().map(posed).collect::<Vec<_>>());
    let got =
        |(output, _): &(String, String)| squeezed(output.rsplit('$').nth(1).unwrap_or_default());
    let wrong = cases.iter().zip(&replies).filter(|(case, reply)| got(reply) != squeezed(case.3));
    let wrong: Vec<_> = wrong.collect();
    assert!(wrong.is_empty(), "{wrong:#?}");
}

/// Each case is a note, keys, the note after them, and a part of the warnings or none.
#[track_caller]
fn assert_edits(cases: &[(&str, &str, &str, &str)]) {
    let replies = edited(&cases.iter().map(|it| (it.0.into(), it.1.into())).collect::<Vec<_>>());
    let wrong = cases.iter().zip(&replies).filter(|(case, (output, warnings))| {
        squeezed(output) != squeezed(case.2)
            || !warnings.contains(case.3)
            || case.3.is_empty() != warnings.is_empty()
    });
    let wrong: Vec<_> = wrong.collect();
    assert!(wrong.is_empty(), "{wrong:#?}");
}

#[test]
fn evaluating_uses_values_and_other_rewrites_only_sorts() {
    assert_rewrites(&[
        ("$q(x):=x^3$", "evaluate", "q(1+1)", "8"),
        ("$q(x):=x^3$", "expand", "2q(t+1)", "2q(t+1)"),
        ("$a:=3$", "evaluate", "a+a", "6"),
        ("$a:=3$", "simplify", "a+a", "2a"),
        ("$a:=3$ $y:=1$", "evaluate", "y=2a", "y=6"),
        ("$x:=3$ $a:=2$", "evaluate", "f(x):=ax", "f(x):=2x"),
        ("$g:=10$", "evaluate", "g(1+2)^2", "90"),
        ("$r:=1$ $T:=3$", "evaluate", "(1+r)^T", "8"),
        ("$speed:=4$ $time:=2$", "evaluate", r"speed\cdot time", "8"),
        ("$distance:=8$ $duration:=2$", "evaluate", r"\frac{distance}{duration}", "4"),
        ("$area(r):=3r^2$", "evaluate", "area(1+1)", "12"),
    ]);
}

#[test]
fn rules_use_what_is_declared() {
    assert_rewrites(&[
        ("Take the matrices $P$ and $Q$.", "simplify", "PQ-QP", "PQ-QP"),
        ("Take the matrices $P$ and $Q$.", "simplify", "PQ+PQ", "2PQ"),
        (r"Note $\det M=1$.", "simplify", r"M^{-1}M\beta", r"\beta"),
        ("Take the matrix $X$.", "simplify", "(y-Xb)^T(y-Xb)", "(y-Xb)^T(y-Xb)"),
        ("Take the matrix $P$.", "expand", "P(u+v)", "Pu+Pv"),
        (r"Note $\det M=1$.", "simplify", "M^{-1}v", "M^{-1}v"),
        ("Let $t<0$.", "simplify", r"\sqrt{t^2}", "-t"),
        ("If $t<0$, stop.", "simplify", r"\sqrt{t^2}", "|t|"),
        ("Let $t>0$.", "evaluate", r"\int_{-1}^1 t^3\,dt", "0"),
        ("Let $k$ be an integer.", "simplify", r"\cos(x+2k\pi)", r"\cos x"),
        ("Let $a>0$.", "evaluate", r"\int_0^\infty e^{-ax}\,dx", r"\frac1a"),
        ("Let $s>0$.", "solve", "s^2=9", "s=3"),
        (r"Let $w\in\mathbb{C}$.", "solve", "w^2=-4", r"w=2i\text{ or }w=-2i"),
        ("We know $v(t)$.", "integrate", "vt", "vt"),
        ("We know $v^T w$.", "solve", "2v+1=5", "v=2"),
    ]);
}

#[test]
fn maxima_is_told_what_is_declared_for_one_request() {
    assert_rewrites(&[
        (r"Let $n\in\mathbb Z$ and $b<0$.", "engine simplify", r"\sin(n\pi)+|b|", "-b"),
        ("Nothing.", "engine simplify", "|b|", "|b|"),
        ("Let $x>0$.", "engine integrate x, -1, 1", "|x|", "1"),
        ("We know $u(x)$.", "engine expand", "u(x+h+h)", "u(x+2h)"),
    ]);
}

#[test]
fn a_doubt_is_shown_and_one_key_settles_it() {
    let declared = "Let $A$ and $B$ be matrices. $AB-BA$";
    assert_edits(&[
        (
            "$AB-BA$",
            "<Right><run:simplify>",
            "$0$",
            "A and B taken as numbers (Alt+. for matrices)",
        ),
        ("$AB-BA$", "<Right><run:simplify><A-.>", declared, "nothing to simplify"),
        ("$AB-BA$", "<Right><run:simplify><A-.><C-z>", "$0$", "taken as"),
        ("$AB-BA$", "<Right><C-.><A-.><Esc>", declared, ""),
        ("$AB=BA$", "<Right><run:test-equal>", "$AB=BA$", "A and B taken as numbers"),
        ("$AB+AB$", "<Right><run:simplify>", "$2AB$", ""),
        ("$a(b+c)$", "<Right><run:expand>", "$ab+ac$", ""),
        (
            "$P(1+r)$",
            "<Right><run:expand><A-.>",
            "Let $P$ be a number. $P+Pr$",
            "P taken as a function",
        ),
        ("", "$AB-BA=$", "$AB-BA=0$●", "A and B taken as numbers"),
        (
            "It is so. Now $AB-BA=0$●",
            "<C-End><A-.>",
            "It is so. Let $A$ and $B$ be matrices. Now $AB-BA=AB-BA$●",
            "",
        ),
        ("- $$AB-BA$$", "<Right><A-.>", "- Let $A$ and $B$ be matrices.\n\n  $$AB-BA$$", ""),
    ]);
}

#[test]
fn live_results_follow_declarations_and_words() {
    assert_edits(&[
        (
            "",
            "$mass:=2$ $w:=mass*5$ $w+mass=$<C-Home><find:2>3",
            r"$mass:=3$ $w:=mass\cdot5$ $w+mass=18$●",
            "",
        ),
        ("", "$cost:=5$ $2cost=$", "$cost:=5$ $2cost=10$●", ""),
        (
            "",
            "$interest:=5$ $spin:=2$ $interest/spin=$",
            r"$interest:=5$ $spin:=2$ $\frac{interest}{spin}=\frac52$●",
            "",
        ),
        ("", "$sum:=4$ $sum+sum_{k=1}^2 k=$", r"$sum:=4$ $sum+\sum_{k=1}^2k=7$●", ""),
        (r"Let $x>0$. $\sqrt{x^2}=x$●", "<find:0>y", r"Let $x>y$. $\sqrt{x^2}=|x|$●", ""),
        ("$u(t+1)-ut=u$●", "<C-End> $u(s)$", "$u(t+1)-ut=u(t+1)-ut$● $u(s)$", ""),
    ]);
}

#[test]
fn a_live_formula_says_why_it_has_no_result() {
    assert_edits(&[
        (
            "$a:=1/0$ $b:=a$ ",
            "<C-End> $b+1=$",
            "$a:=1/0$ $b:=a$ $b+1=?$●",
            "a has no value: division by zero",
        ),
        ("", "$u+v=$", "$u+v=$", "u and v have no value"),
        ("", "$12:4-1=$", "$12:4-1=?$●", "the sign : has no meaning"),
        ("", "$a:=1,500$ $2a=$", "$a:=1,500$ $2a=?$●", "comma"),
    ]);
}

#[test]
fn a_stale_result_is_recomputed_on_opening() {
    assert_edits(&[
        ("$a:=4$ $a^2=9$●", "", "$a:=4$ $a^2=16$●", ""),
        (r"$a:=2$ $\sqrt a\approx1.41$●", "", r"$a:=2$ $\sqrt a\approx1.41$●", ""),
        ("$a:=4$ $a^2=9$", "", "$a:=4$ $a^2=9$", ""),
    ]);
}

#[test]
fn a_name_is_followed_and_renamed() {
    assert_edits(&[
        ("$a:=2$\n\n$1+a$", "<C-End><F12>b", "$b:=2$\n\n$1+a$", ""),
        ("$1+a$", "<C-End><F12>", "$1+a$", "does not say what a is"),
        (
            r"$n:=2$ $x_n+v_{min}+\sin n$",
            "<find:n><run:rename k>",
            r"$k:=2$ $x_k+v_{min}+\sin k$",
            "3 places",
        ),
        (
            r"$d:=2$ $\int d\,dx$",
            "<find:d><run:rename width>",
            r"$\mathit{width}:=2$ $\int\mathit{width}\,dx$",
            "2 places",
        ),
        ("$a:=2$ $a(x+1)$", "<find:a><run:rename f>", r"$f:=2$ $f\cdot(x+1)$", "2 places"),
        ("$a:=2$ $a+b$", "<find:a><run:rename b>", "$a:=2$ $a+b$", "already uses b"),
    ]);
}

#[test]
fn the_command_line_warns_of_doubts_and_stale_results() {
    let reply = &batch(&[json!({"do": "eval", "input": "(A+B)^2", "task": "expand"})])[0];
    assert_eq!(reply["warnings"], json!(["A and B taken as numbers"]));

    let folder = tempfile::tempdir().unwrap();
    let [note, copy] = ["a.md", "b.md"].map(|name| folder.path().join(name).display().to_string());
    std::fs::write(&note, format!("$a:=4$ $a^2=9${MARKER}\n")).unwrap();
    let report = run(&["check", &note]).stdout;
    assert!(
        report.contains("stale-result: the saved result is 9, but the note gives 16"),
        "{report}"
    );
    assert_eq!(run(&["export", &note, "-o", &copy]).code, 0);
    assert!(std::fs::read_to_string(copy).unwrap().contains("a^2=16"));
}
