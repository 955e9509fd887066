//! The mathematics of a university course, through the editor and against SymPy.

use std::process::Command;

use serde_json::json;

use crate::support::{batch, finish};

const A: &str = r"$A:=\begin{pmatrix}2&1\\1&2\end{pmatrix}$";

fn squeezed(text: &str) -> String {
    text.replace(['\n', ' '], "").replace(r"\left", "").replace(r"\right", "")
}

/// The last formula of the note after `command` is run on it.
fn after(note: &str, formula: &str, command: &str) -> String {
    let (input, keys) = (format!("{note}\n\n${formula}$"), format!("<C-End><Left><run:{command}>"));
    let reply = batch(&[json!({"do": "edit", "input": input, "keys": keys})]).remove(0);
    let output = reply["output"].as_str().unwrap_or_else(|| panic!("{formula}: {reply}"));
    squeezed(
        output
            .rsplit('$')
            .find(|part| !part.trim().is_empty() && !part.starts_with("<!--"))
            .unwrap(),
    )
}

#[test]
fn each_operation_agrees_with_sympy_on_random_inputs() {
    let script = include_str!("against_sympy.py");
    let mut python = Command::new("python3");
    let outcome = finish(python.args(["-c", script, env!("CARGO_BIN_EXE_radicand")]), "");
    assert_eq!(outcome.code, 0, "{}{}", outcome.stdout, outcome.stderr);
}

#[test]
fn commands_work_on_what_the_note_defines() {
    for (note, formula, command, wanted) in [
        (A, "A", "eigenvalues", r"\{1,3\}"),
        (A, "A", "row-operation R2-R1/2", r"\begin{pmatrix}2&1\\0&\frac{3}{2}\end{pmatrix}"),
        (A, "A", "row-operation swap 1 2", r"\begin{pmatrix}1&2\\2&1\end{pmatrix}"),
        (A, "Ax=(3,0)", "solve", r"x=\begin{pmatrix}2\\-1\end{pmatrix}"),
        ("", r"\ln x", "taylor 1 2", r"(x-1)-\frac{1}{2}(x-1)^2"),
        ("$f(u,v):=uv^2$", r"\nabla f(1,2)", "evaluate", r"\begin{pmatrix}4\\4\end{pmatrix}"),
        ("$x:=3$", r"\left.\frac{d}{dx}x^3\right|_{x=2}", "evaluate", "12"),
    ] {
        assert_eq!(after(note, formula, command), squeezed(wanted), "{command} {formula}");
    }
}

#[test]
fn row_reduction_names_each_row_operation() {
    let steps = after("", r"\begin{pmatrix}0&2\\1&3\end{pmatrix}", "show-steps row-reduce");
    assert_eq!(steps.matches(r"\sim").count(), 3, "{steps}");
    assert!(steps.contains("R₁↔R₂") && steps.contains("R₁←R₁−3R₂"), "{steps}");
}

#[test]
fn live_results_know_lists_sequences_and_distributions() {
    for (note, formula, wanted) in [
        ("$x:=(2,4,9)$", r"\sum_{i=1}^3(x_i-\bar x)^2", "=26"),
        ("$n:=3$ $a_n:=2n+1$", "a_5+a_n", "=18"),
        ("$a_0:=1$ $a_{n+1}:=2a_n+n$", "a_4", "=27"),
        ("$a_0:=1$ $b_0:=0$ $a_n:=a_{n-1}+b_{n-1}$ $b_n:=a_{n-1}$", "a_{10}", "=89"),
        ("$f(0):=1$ $f(n):=nf(n-1)$", "f(5)", "=120"),
        (r"$m:=2$ and $X\sim\mathcal N(m,9)$", "P(X<5)", r"=\Phi(1)"),
        (r"$X\sim t_9$", "F_X^{-1}(0.975)", r"\approx2.262157163"),
        ("", r"\int_0^1x^x\,dx", r"\approx0.7834305107"),
    ] {
        let shown = after(note, &format!("{formula}="), "make-live");
        assert_eq!(shown, squeezed(&format!("{formula}{wanted}")));
    }
}
