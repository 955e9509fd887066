use radicand_icons::ProblemKind::{Syntax, UnknownCommand};
use radicand_model::MAX_NESTING;

use super::{read, reading, scope, write};

#[test]
fn what_is_not_understood_is_placed_and_written_back() {
    for (source, kind, culprit, message) in [
        (r"\unheardof{a}+b", UnknownCommand, r"\unheardof", r"unknown command `\unheardof`"),
        (
            r"a\begin{odd} x & y\end{odd}b",
            UnknownCommand,
            r"\begin{odd} x & y\end{odd}",
            "unknown environment `odd`",
        ),
        (r"1+\frac{a}", Syntax, r"\frac{a}", r"`\frac` lacks an argument"),
        (r"\sqrt{a + b", Syntax, r"\sqrt{a + b", r"`\sqrt` has an argument that is never closed"),
        (r"{a+b", Syntax, "{", "`{` is never closed"),
        (r"a}b", Syntax, "}", "`}` closes nothing"),
        (r"\left(a", Syntax, r"\left(", r"`\left` has no `\right` after it"),
        (r"a\right]", Syntax, r"\right]", r"`\right` has no `\left` before it"),
        (r"x^", Syntax, "^", "`^` lacks an argument"),
        (r"a&b", Syntax, "&", "`&` stands outside a matrix or an aligned block"),
        (
            r"\begin{matrix}a\end{cases}",
            Syntax,
            r"\begin{matrix}a\end{cases}",
            r"`\begin{matrix}` has no matching `\end`",
        ),
        (
            r"\hspace{far}",
            Syntax,
            r"\hspace{far}",
            r"`\hspace` needs a length such as `2pt` or `0.5em`",
        ),
    ] {
        let reading = reading(source);
        let [problem] = reading.problems.as_slice() else {
            panic!("{source}: {:?}", reading.problems)
        };
        assert_eq!(
            (problem.kind, &source[problem.range.clone()], problem.message.as_str()),
            (kind, culprit, message)
        );
        assert_eq!(write(&reading.expr), source);
    }
}

#[test]
fn a_doubled_script_is_a_problem() {
    assert_eq!(reading("x^a^b").problems[0].range, 3..4);
    read("x'^2_3+x_3''^2");
}

#[test]
fn nesting_is_read_up_to_the_limit_and_refused_beyond() {
    for (open, close) in [
        (r"\frac{1}{", "}"),
        ("{", "}"),
        ("x^{", "}"),
        (r"\left(", r"\right)"),
        ("(", ")"),
        (r"\sqrt", " "),
        (r"\bf ", ""),
        (r"\begin{matrix}", r"\end{matrix}"),
    ] {
        let nested = |depth| format!("{} x{}", open.repeat(depth), close.repeat(depth));
        let expr = read(&nested(MAX_NESTING));
        assert_eq!(read(&write(&expr)), expr);
        let error = scope().read("latex", &nested(20_000)).unwrap_err();
        assert!(error.message.contains("nested too deeply"), "{open}: {error}");
    }
}

#[test]
fn macros_that_never_end_are_refused() {
    let doubling = format!(r"\def\d#1{{#1#1}}{}x{}", r"\d{".repeat(60), "}".repeat(60));
    for source in [r"\def\a{\a\a}\a", r"\def\a{&\a}\a", r"\def\a#1{\left(\a{#1#1}}\a x", &doubling]
    {
        let error = scope().read("latex", source).unwrap_err();
        assert!(error.message.contains("call itself"), "{source}: {error}");
    }
}

#[test]
fn a_table_of_left_out_cells_is_refused() {
    let source =
        format!(r"\begin{{matrix}}{}{}\end{{matrix}}", "&".repeat(2000), r"\\".repeat(2000));
    assert!(scope().read("latex", &source).unwrap_err().message.contains("cells"));
}

#[test]
fn an_overlong_chemical_equation_is_kept_unread() {
    let source = format!(r"\ce{{{}}}", "->[".repeat(30_000));
    let reading = reading(&source);
    assert!(reading.problems[0].message.contains("2000 characters"));
    assert_eq!(write(&reading.expr), source);
}
