//! Pasting never changes what was meant.

use radicand_icons::editor::Clipping;

use super::{check, open, play, write};

fn pasted(markdown: &str, keys: &str, text: &str, html: Option<&str>) -> String {
    let mut editor = open(markdown);
    play(&mut editor, keys);
    editor.paste(&Clipping::new(text, html.map(String::from)));
    write(editor.note())
}

#[test]
fn text_that_may_be_prose_keeps_its_characters() {
    for text in [
        "I/O",
        "and/or",
        "75%",
        "1999/2000",
        "C++",
        "km/h",
        "12 m²",
        "1920×1080",
        "width=3",
        "i += 1",
        "2*3*4",
        "__init__.py",
        "if a<b or b>c",
        "v = 5 m/s",
        "a2 + b2 = c2",
        r"\\host\sum\pi",
        r"C:\tmp\alpha",
        "+44 20 7946 0000",
        "i.e. p > 0",
        "first\nsecond",
    ] {
        let mut editor = open("");
        editor.paste(&Clipping::new(text, None));
        assert_eq!(editor.note().block(0).text().as_str(), text);
        assert_eq!(open(&write(editor.note())).note(), editor.note());
    }
}

#[test]
fn a_formula_keeps_its_signs_and_its_lines() {
    check(
        r"
        ▸ <C-v> ▸ $p\times q\div2=r$ ▸ p × q ÷ 2 = r
        ▸ <C-v> ▸ $\sin(\theta)\times2^{-10}\le5\%$ ▸ sin(θ) × 2^-10 <= 5%
        ▸ <C-v> ▸ $\frac{u^2}{3}$ ▸ u^2/3
        ▸ <C-v> ▸ $p\cdot q=r^2.$ ▸ p*q = r^2.
        ▸ <C-v> ▸ 1. p = 1⏎2. q = 2 ▸ 1. p = 1⏎2. q = 2
        ▸ <C-v> ▸ - p = 1⏎- q = 2 ▸ - p = 1⏎- q = 2
        ▸ $$a=b<S-Enter><C-v> ▸ $$\begin{aligned}a&=b\\p&=1\\q&=2\end{aligned}$$ ▸ p=1⏎q=2
        ▸ <C-v> ▸ $p=0.50$ ▸ p = 0.50
        ▸ <C-v> ▸ $p+q=1$⏎⏎$p-q=2$ ▸ p + q = 1⏎p - q = 2
        ▸ <C-v> ▸ $\pi=3$⏎⏎$\tau=6$ ▸ \pi=3⏎\tau=6
        ▸ <C-v> ▸ $\pi+1=4$ ▸ \pi+1⏎=4
        ▸ $$<C-v> ▸ $$\begin{gathered}p=1\\q=2\end{gathered}$$ ▸ p=1⏎q=2
        ▸ $<C-v> ▸ $20\%$ ▸ 20%
        ▸ <C-v> ▸ So $\pi_1$ (a guess) is⏎⏎$$⏎p^2⏎$$ ▸ So ( \pi_1 ) (a guess) is⏎⏎[⏎p^2⏎]
        ▸ <C-v> ▸ $p=1$\⏎$q=2$ ▸ $p=1$⏎$q=2$
        ",
    );
}

#[test]
fn one_undo_or_another_key_gives_the_plain_text() {
    check(
        r"
        a ▸ <End> <C-v><C-z>! ▸ a u^2/3! ▸ u^2/3
        a ▸ <End><C-v><C-z><C-z> ▸ a ▸ u^2/3
        ▸ <C-v><C-z><C-S-z> ▸ $u^2$ ▸ u^2
        ▸ <C-S-v> ▸ \$u\$ \*\*b\*\* ▸ $u$ **b**
        a⏎⏎*** ▸ <C-End><C-v> ▸ a⏎⏎***⏎⏎b ▸ b
        ",
    );
}

#[test]
fn code_keeps_its_indentation_and_wrapped_lines_run_on() {
    let code = "while n:\n    n -= 1";
    assert_eq!(pasted("", "", code, None), format!("```\n{code}\n```"));
    let wrapped = "A line of a paper that was broken where the column ended\nand goes on.";
    assert_eq!(pasted("", "", wrapped, None), wrapped.replace('\n', " "));
}

#[test]
fn a_page_is_read_where_it_says_more_than_its_text() {
    let power = Some("<span>10<sup>4</sup></span>");
    assert_eq!(pasted("", "", "104", power), "10<sup>4</sup>");
    assert_eq!(pasted("$p+q$", "<find:q>", "104", power), "$p+10^4$");
    let coloured =
        r#"<div style="font-family: Menlo, monospace; white-space: pre;"><b># $u$</b></div>"#;
    assert_eq!(pasted("", "", "# $u$", Some(coloured)), "# $u$");
    assert_eq!(pasted("", "", "$u$", Some("<pre>$u$</pre>")), "$u$");
}

#[test]
fn cells_fill_a_table_or_a_matrix() {
    let cells = "1\t2\r\n3\t-4\r\n";
    assert_eq!(pasted("", "", cells, None), "| 1 | 2 |\n| --- | --- |\n| 3 | -4 |");
    assert_eq!(
        pasted("| a | b |\n| --- | --- |\n| c | d |", "<find:d>", cells, None),
        "| a | b |  |\n| --- | --- | --- |\n| c | 1 | 2 |\n|  | 3 | -4 |"
    );
    check(
        "
        $\\begin{bmatrix}p&q\\end{bmatrix}$ ▸ <find:p><C-v> ▸ $\\begin{bmatrix}1&2\\\\3&-4\\end{bmatrix}$ ▸ 1\t2⏎3\t-4
        $\\begin{bmatrix}p&q&r\\end{bmatrix}$ ▸ <find:q><C-v> ▸ $\\begin{bmatrix}p&1&2\\end{bmatrix}$ ▸ 1&2
        $\\begin{bmatrix}p&q\\end{bmatrix}$ ▸ <find:q><C-v> ▸ $\\begin{bmatrix}p&1\\\\&2\\end{bmatrix}$ ▸ 1⏎2
        ▸ $A=<C-v> ▸ $A=\\begin{pmatrix}1&2&3\\\\4&5&6\\end{pmatrix}$ ▸ 1\t2\t3⏎4\t5\t6
        ",
    );
}
