//! An edit changes nothing in the file but what was edited.

use super::{open, play, write};

fn edited(markdown: &str, keys: &str) -> String {
    let mut editor = open(markdown);
    play(&mut editor, keys);
    write(editor.note())
}

#[test]
fn one_letter_changes_one_byte() {
    for markdown in [
        r"$x^{q}_i + \frac 1 2$",
        r"$\mathbf q+\mathbf x$",
        r"$α≤q²$",
        "$`q`$",
        r"$\set{x | q}$",
        r"$\Braket{a|q|b}$",
        r"$\begin{CD}A @>q>> B\end{CD}$",
        r"$\def\p(#1,#2){#1^#2}$ $\p(q,b)$",
        r"$\def\m#1{\begin{bmatrix}#1\end{bmatrix}}$ $\m{a&q\\c&d}$",
        r"$\def\be{\begin{aligned}}\def\ee{\end{aligned}}$ $\be a&=q \ee$",
        r"$\newenvironment{m}{\left[\begin{matrix}}{\end{matrix}\right]}$ $\begin{m}a&q\end{m}$",
        r"$\begin{array}{cc}\multicolumn{2}{c}{q}\\\cline{1-1}a&b\end{array}$",
        "> [!tip]- Title\n> Let $q$ be",
    ] {
        assert_eq!(edited(markdown, "<find:q>z"), markdown.replace('q', "z"));
    }
}

#[test]
fn a_new_row_is_laid_out_like_the_others() {
    assert_eq!(
        edited("\\begin{align}\n  a &= b \\\\\n  &= q\n\\end{align}", "<find:q><Right><Enter>c=d"),
        "\\begin{align}\n  a &= b \\\\\n  &= q \\\\\n  c &= d\n\\end{align}"
    );
}

#[test]
fn a_spanning_cell_gives_way_to_what_is_typed_under_it() {
    assert_eq!(
        edited(
            r"$\begin{matrix}\multicolumn{2}{c}{q}\end{matrix}$",
            "<find:q><Right><Right><Right>k"
        ),
        r"$\begin{matrix}\multicolumn{1}{c}{q} & k\end{matrix}$"
    );
}

#[test]
fn typed_markup_is_saved_as_it_was_typed() {
    for typed in [
        r"see \eqref{eq:a} and **\ref{b}**",
        "so[^1] it is\n\n[^1]: A note",
        "> [!note] Title",
        r"$$x\tag{1a}$$",
        r"$$x\tag{$y^2$}$$",
    ] {
        assert_eq!(edited("", &typed.replace("\n\n", "<Enter>")), typed);
    }
}

#[test]
fn the_title_of_a_callout_has_a_line_to_itself() {
    let editor = open("> [!tip] Title\n> one\n> two");
    let texts: Vec<_> = editor.note().blocks().map(|block| block.text().as_str()).collect();
    assert_eq!(texts, ["Title", "one two"]);
}

#[test]
fn the_source_view_keeps_the_authors_layout() {
    assert_eq!(edited("$a  + x^{q}$", "<find:q>z<F2> + 1<F2>"), "$a  + x^{z} + 1$");
    let commented = "$$\na = 50\\% % half\n  + \\text{if $q$}\n$$";
    assert_eq!(edited(commented, "<find:a><F2> + 1<F2>"), commented.replace("$}", "$} + 1"));
}

#[test]
fn a_command_typed_in_the_source_view_leaves_the_delimiters() {
    assert_eq!(edited(r"\(a\) b", r"<find:a><F2>+\pi<F2>"), r"\(a+\pi\) b");
}

#[test]
fn a_space_before_a_line_break_leaves_the_lines() {
    assert_eq!(edited("a\\\nb", "<Right> "), "a \\\nb");
}

#[test]
fn evaluating_leaves_words_and_leading_labels() {
    assert_eq!(edited("costs 3*4+1", "<C-a><C-Enter>"), "costs 3*4+1");
    assert_eq!(edited("sqrt(16)+1", "<C-a><C-Enter>"), "5");
    assert_eq!(edited(r"$$\label{a}1+1$$", "<find:1><Left><C-Enter>"), r"$$\label{a}2$$");
}
