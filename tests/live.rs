//! Live results.

use serde_json::json;

use crate::support::batch;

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
            "$p:=2$ $p=2$● $p:=3$ $p=3$● $z+z=2z$●",
            "<find:2>4",
            "$p:=4$ $p=4$● $p:=3$ $p=3$● $z+z=2z$●",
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
