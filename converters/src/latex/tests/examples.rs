use radicand_icons::editor::Vocabulary;
use radicand_model::{Brackets, DelimiterSize, Expr, Kind, Table, TableForm, group};

use super::{read, rewritten, scope, write};
use crate::latex::portable;

#[test]
fn careful_source_is_written_back_as_it_is() {
    for source in [
        r"x^2+y_i^{n+1}=\frac{a}{b}-\sqrt[3]{x}",
        r"a\leq b\le c\lt d\ne e\not=f\not\perp g\not{\in}h\centernot\implies i",
        r"f(x):=\left.\frac{1}{x}\right\vert_0^1",
        r"\bigl\lVert x\bigr\rVert\left<a\middle|b\right>\lvert c\rvert",
        r"\sum\limits_{i=1}^n i\int\nolimits_a f'(x)\,dx",
        r"{n\choose k}{\bf x}\mathbf{y}{\color{red}z}\displaystyle w",
        r"\color{red}a\color[rgb]{0,0,1}b",
        r"a+1\over b",
        r"\operatorname*{arg\,max}_x\operatorname{sin}\sgn\operatorname{x-y}",
        r"\text{if $x>0$, caf\'e --- 5\% a_b {\it so}\ss}",
        r"\xrightarrow[a]{b}\overbrace{x}^y\stackrel{?}{=}\smash[b]{y}",
        r"a\kern1em b\hspace{2pt}~\ c\rule[1ex]{1em}{2mm}",
        r"\fbox{a}\raisebox{1ex}{$b$}\tag*{1}\label{eq:a}\eqref{b}\notag",
        r"\begin{pmatrix} a & b \\ c \end{pmatrix}",
        r"\begin{array}[t]{|l@{}r:} \hline a & b \\[1ex] \hline \end{array}",
        r"\begin{array}{ccc} \multicolumn{2}{|r|}{a} & b \\ \cline{2-3} \hdotsfor{3} \end{array}",
        r"\begin{align} \Aboxed{a &=b} & &c \end{align}",
        r"\fbox{$\text{$x$}$}",
        r"\begin{align*} a &=b & c &=d \end{align*}",
        r"\sum_{\substack{a \\ b}}1+\dots+n,\dots\pmod{m}",
        r"\verb|a_b  c|\url{a_b}\Set{x|x>0}\cfrac{1}{2}\underbracket[1pt]{x}\part\upmu\abs*{x}",
        r"\text{a \verb|b| \ce{H2}}\rule{9mu}{1em}",
        r"\begin{CD}A@>f>>B\\@|@.\\C@=D\end{CD}",
        r"\begin{align} a &=b \\ \intertext{so} c &=d \end{align}",
        r"\left(a\over b\middle|\bf c\middle|d\right)",
        "α≤ℝ𝐴% why\nx",
    ] {
        rewritten(source, source);
    }
}

#[test]
fn other_source_is_tidied() {
    rewritten(r"\frac12 + \sqrt x \hat y_{i}", r"\frac{1}{2}+\sqrt{x}\hat{y}_i");
    rewritten(r"x^{2}3 x_\mathrm c", r"x^2 3x_{\mathrm{c}}");
    rewritten("x²³+a₁", "x^{23}+a_1");
    rewritten(r"a : = b", "a: =b");
    rewritten(r"\pmatrix{a\cr b\cr}", r"\begin{pmatrix} a \\ b \end{pmatrix}");
    rewritten(r"\buildrel a\over=", r"\overset{a}{=}");
    rewritten(r"\begin{array} a&b\end{array}", r"\begin{array}{cc} a & b \end{array}");
    rewritten(r"\root 3 \of x", r"\sqrt[3]{x}");
    rewritten("\\frac{a}%why\n{b}", "\\frac{a}{%why\nb}");
    rewritten(
        r"\begin{cases*}1 & if $x$ \\ 0 & else\end{cases*}",
        r"\begin{cases} 1 & \text{if $x$} \\ 0 & \text{else} \end{cases}",
    );
}

#[test]
fn source_gives_the_tree_that_it_means() {
    for (source, tree) in [
        (r"2x^2+1", "(sum (product 2 (power x (superscript 2))) + 1)"),
        (r"{a\over b}c", "(product (fraction a b) c)"),
        (r"a:=[0,1)", "(relation a ≔ (brackets (list 0 , 1)))"),
        (r"\text{\'e--}", "(text (row 'é' '–'))"),
        (r"\not\in", "∉"),
        (r"1+\dots+n", "(sum 1 + ⋯ + n)"),
        (r"\frac{}{}", "(fraction □ □)"),
    ] {
        assert_eq!(format!("{:?}", read(source)), tree);
    }
}

#[test]
fn what_an_editor_makes_is_written_as_commands() {
    let typed = |text: &str| group(&text.chars().map(Expr::symbol).collect::<Vec<_>>());
    assert_eq!(write(&typed("a×b−c≤αℝ≔{%")), r"a\times b-c\le\alpha\mathbb{R}:=\{\%");

    let square = Expr::superscript(Expr::symbol('2'));
    let doubled =
        group(&[Expr::symbol('x'), square.clone(), square, Expr::subscript(Expr::hole())]);
    assert_eq!(write(&doubled), "x^2{}^2_{}");
    assert_eq!(read("x^2{}^2_{}"), doubled);

    let pair = Kind::Brackets(Box::new(Brackets::new(Some('('), Some(')'), DelimiterSize::Auto)));
    assert_eq!(write(&Expr::new(pair.clone(), [typed("a")])), "(a)");
    assert_eq!(write(&Expr::new(pair, [read(r"\frac12")])), r"\left(\frac{1}{2}\right)");

    let column = Expr::leaf(Kind::Table(Box::new(Table::new(TableForm::Matrix, 2, 1))));
    assert_eq!(read(&write(&column)), column);
}

#[test]
fn a_switch_gains_braces_when_something_follows_it() {
    assert_eq!(write(&group(&[read(r"\bf x"), read("y")])), r"{\bf x}y");
    assert_eq!(write(&group(&[read("c"), read(r"a\over b")])), r"c{a\over b}");
}

#[test]
fn a_spelling_that_no_longer_fits_is_dropped() {
    assert_eq!(write(&read(r"\leq").with_kind(read(r"\ge").kind().clone())), r"\ge");
}

#[test]
fn display_rows_stand_on_their_own_lines() {
    let mut scope = scope();
    scope.display = true;
    let text = scope.write("latex", &read(r"\begin{aligned}a&=b\\&=c\end{aligned}")).unwrap().text;
    assert_eq!(text, "\\begin{aligned}\na &=b \\\\\n&=c\n\\end{aligned}");
}

#[test]
fn portable_source_needs_only_the_preamble() {
    let written = |source: &str, display| {
        let mut scope = scope();
        scope.display = display;
        let expr = scope.read("latex", source).unwrap().expr;
        portable(&expr, &scope).unwrap().text.replace('\n', " ")
    };
    assert_eq!(written(r"\def\f#1{#1^2}\f{x}\lt\R\pmod2", false), r"\(x^2<\mathbb{R}\pmod{2}\)");
    assert_eq!(written(r"\rule{9mu}{1em}\Alpha", false), r"\(\rule{0.5em}{1em}\mathrm{A}\)");
    assert_eq!(written(r"\label{a}x", true), r"\begin{equation} x\label{a} \end{equation}");
    assert_eq!(
        written(r"\begin{align}a\end{align}", false),
        r"\(\begin{aligned} a \end{aligned}\)"
    );
    assert_eq!(written(r"\input{secret}", false), r"\(\texttt{\textbackslash input}{secret}\)");
    assert_eq!(written(r"\textcolor{#f00}{x}", false), r"\({\color[HTML]{FF0000}x}\)");
}

#[test]
fn every_word_of_the_vocabulary_is_understood_and_written_back() {
    let scope = scope();
    let words = scope.registry.get::<Vocabulary>("latex").unwrap().words();
    assert!(words.len() > 900);
    for word in words {
        let expr = read(&(word.source.replace("{}", "{a}") + " x"));
        assert_eq!(read(&write(&expr)), expr, "in {}", word.source);
    }
}
