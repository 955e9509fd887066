use radicand_icons::Scope;
use radicand_model::{Expr, Kind, NamedKind};

use super::{read, scope, write};
use crate::latex::read_preamble;

fn defining(preamble: &str) -> Scope {
    let mut scope = scope();
    assert_eq!(read_preamble(preamble, &mut scope), []);
    scope
}

/// Checks what a call is written as, and what it shows.
#[track_caller]
fn call(preamble: &str, source: &str, written: &str, shown: &str) {
    let mut scope = defining(preamble);
    let reading = scope.read("latex", source).unwrap();
    assert_eq!(reading.problems, []);
    assert_eq!(scope.write("latex", &reading.expr).unwrap().text, written);
    assert_eq!(scope.read("latex", written).unwrap().expr, reading.expr);
    assert_eq!(write(&reading.expr.expand_macros()), shown);
}

#[test]
fn a_call_stays_a_call() {
    call(r"\newcommand{\n}[1]{\|#1\|}", r"\n x", r"\n{x}", r"\|x\|");
    call(r"\newcommand\p[2][2]{#2^#1}", r"\p a\p[3]b", r"\p{a}\p[3]{b}", "a^2b^3");
    call(r"\def\v(#1,#2){#2-#1}", r"\v(1,b+c)", r"\v(1,{b+c})", "b+c-1");
    call(r"\def\say#1{\text{(#1)}}", r"\say{a b}", r"\say{a b}", r"\text{(a b)}");
    call(r"\def\T{^\top}", r"A\T", r"A\T", r"A^\top");
    call(
        r"\DeclareMathOperator*{\am}{arg\,max}",
        r"\am_x",
        r"\am_x",
        r"\operatorname*{arg\,max}_x",
    );
    call(
        r"\DeclarePairedDelimiter\f\lfloor\rfloor",
        r"\f{a}\f*{b}",
        r"\f{a}\f*{b}",
        r"\lfloor a\rfloor\left\lfloor b\right\rfloor",
    );
    call(r"\let\old\phi\renewcommand\phi{\old_0}", r"\phi", r"\phi", r"\phi_0");
    call(r"\providecommand\alpha{a}\def\a{\b1}\def\b#1{#1\alpha}", r"\a", r"\a", r"1\alpha");
}

#[test]
fn another_name_for_a_command_is_kept() {
    call(r"\def\b{\mathbb}", r"\b R", r"\b{R}", r"\mathbb{R}");
    call(r"\def\ds{\displaystyle}", r"\ds x", r"\ds x", r"{\displaystyle x}");
    call(r"\let\f\frac", r"\f12", r"\f{1}{2}", r"\frac{1}{2}");
    call(r"\def\s{\sqrt}", r"\s[3]x", r"\sqrt[3]{x}", r"\sqrt[3]{x}");
    call(r"\def\o{\langle}", r"\left\o x\right.", r"\left\o x\right.", r"\left\langle x\right.");
    call(r"\def\l{\left(}\def\r{\right)}", r"\l x\r", r"\l x\r", r"\left(x\right)");
    call(r"\newcommand{bare}{1}", r"\bare", r"\bare", "1");
}

#[test]
fn a_call_whose_arguments_are_text_is_kept_through_edits() {
    call(r"\def\c#1#2{\textcolor{#1}{#2}}", r"\c{red}x", r"\c{red}x", r"\textcolor{red}{x}");
    let mut scope = defining(r"\newcommand\m[1]{\begin{bmatrix}#1\end{bmatrix}}");
    let call = scope.read("latex", r"\m{a&b\\c&d}").unwrap().expr;
    assert_eq!(scope.write("latex", &call).unwrap().text, r"\m{a&b\\c&d}");
    let edited = call.with_child(1, call.child(1).with_child(3, read("x+1")));
    assert_eq!(scope.write("latex", &edited).unwrap().text, r"\m{a&b\\c&x+1}");
    assert_eq!(scope.write("latex", &call.with_child(1, read("0"))).unwrap().text, "0");
}

#[test]
fn chemistry_and_units_are_put_into_plain_notation() {
    for (source, shown) in [
        (r"\ce{2H2O}", r"2\,\mathrm{H}_2\mathrm{O}"),
        (r"\ce{SO4^2- + Na+}", r"\mathrm{SO}_4{}^{2-}+\mathrm{Na}^+"),
        (r"\ce{CO3^2-_{(aq)}}", r"\mathrm{CO}_3{}^{2-}{}_{\mathrm{(aq)}}"),
        (r"\ce{^14_6C}", r"{}_{\phantom{0}6}^{14}\mathrm{C}"),
        (
            r"\ce{A ->[x] B v}",
            r"\mathrm{A}\xrightarrow{\enspace\mathrm{x}\enspace}\mathrm{B}{\downarrow}",
        ),
        (r"\ce{CH3-C#N}", r"\mathrm{CH}_3{-}\mathrm{C}{\equiv}\mathrm{N}"),
        (r"\qty{9.8}{\kilo\metre\per\second\squared}", r"9.8\,\mathrm{km\,s^{-2}}"),
        (r"\SI[per-mode=symbol]{1,5e3}{kg.m/s^2}", r"1.5\times 10^3\,\mathrm{kg\,m/s^2}"),
        (r"\qty{1.23(4)}{\micro\farad}", r"(1.23\pm 0.04)\,\mathrm{\mu F}"),
        (r"\unit{\kg\per\cubic\m}", r"\mathrm{kg\,m^{-3}}"),
        (r"\ang{12;30}", r"12^\circ 30'"),
        (r"\pu{1.2e3 m s-1}", r"1.2\cdot 10^3\,\mathrm{m\,s^{-1}}"),
    ] {
        call("", source, source, shown);
    }
}

#[test]
fn a_body_that_is_no_formula_is_expanded() {
    let expanded = |preamble, source, text| call(preamble, source, text, text);
    expanded(r"\def\l{\left}\def\r{\right}", r"\l(x\r)", r"\left(x\right)");
    expanded(
        r"\newenvironment{m}{\begin{pmatrix}}{\end{pmatrix}}",
        r"\begin{m}a&b\end{m}",
        r"\begin{pmatrix} a & b \end{pmatrix}",
    );
}

#[test]
fn problems_after_an_expansion_have_their_place_in_the_source() {
    let source = r"\b x\right)+\odd";
    let problems = defining(r"\def\b{1\left(}").read("latex", source).unwrap().problems;
    assert_eq!(&source[problems[0].range.clone()], r"\odd");
}

#[test]
fn a_definition_in_a_formula_stays_and_reaches_later_formulas() {
    let mut scope = scope();
    let source = r"\newcommand{\E}{\mathbb{E}}\E";
    let expr = scope.read("latex", source).unwrap().expr;
    assert_eq!(scope.write("latex", &expr).unwrap().text, source);
    assert_eq!(*scope.read("latex", r"\E").unwrap().expr.kind(), Kind::Macro("E".into()));
}

#[test]
fn a_preamble_may_hold_anything_else() {
    let scope =
        defining("\\ProvidesPackage{p} % \\def\\no{1}\n\\usepackage[a]{b} (((\\def\\yes{1}");
    assert_eq!(scope.macros.iter().map(|(name, _)| name).collect::<Vec<_>>(), ["yes"]);
    assert_eq!(read_preamble(r"\newcommand{1}{1}", &mut super::scope()).len(), 1);
}

#[test]
fn a_named_kind_reads_back_with_or_without_its_entry() {
    let named = Expr::new(Kind::Named("bessel_j".into()), [read("n"), read("a,b")]);
    assert_eq!(write(&named), r"{\operatorname{bessel\_j}({n},{a,b})}");
    assert_eq!(read(&write(&named)), named);

    let mut scope = scope();
    let mut kind = NamedKind::default();
    kind.arity = 2;
    kind.spellings.push(("latex".into(), "besselj".into()));
    scope.registry.add("bessel_j", kind);
    assert_eq!(scope.write("latex", &named).unwrap().text, r"\besselj{n}{a,b}");
    assert_eq!(scope.read("latex", r"\besselj n{a,b}").unwrap().expr, named);
}

#[test]
fn physics_commands_change_with_their_arguments() {
    let shows = |preamble: &str, source: &str, shown: &str| {
        let mut scope = defining(preamble);
        let reading = scope.read("latex", source).unwrap();
        assert_eq!(reading.problems, [], "{source}");
        assert_eq!(
            write(&reading.expr.expand_macros()),
            write(&read(shown).expand_macros()),
            "{source}"
        );
        let written = scope.write("latex", &reading.expr).unwrap().text;
        assert_eq!(scope.read("latex", &written).unwrap().expr, reading.expr, "{written}");
    };
    for (source, shown) in [
        (r"\dv{f}{x}", r"\frac{\mathrm{d}f}{\mathrm{d}x}"),
        (r"\dv{x}(f)", r"\frac{\mathrm{d}}{\mathrm{d}x}(f)"),
        (r"\dv*{f}{x}", r"\mathrm{d}f/\mathrm{d}x"),
        (r"\pdv[2]{u}{t}", r"\frac{\partial^2u}{\partial t^2}"),
        (r"\pdv{f}{x}{y}", r"\frac{\partial^2f}{\partial x\partial y}"),
        (r"f\dd[3]{x}\dd y", r"f\,\mathrm{d}^3x\mathrm{d}y"),
        (r"\qty(a(b))\qty[c]\qty{d}", r"\left(a(b)\right)\left[c\right]\left\{d\right\}"),
        (r"\vb*a\vb E", r"\boldsymbol{a}\mathbf{E}"),
        (r"\expval{A}{b}", r"\left\langle b\middle|A\middle|b\right\rangle"),
        (r"\mqty(\imat{2})", r"\left(\begin{matrix}1&0\\0&1\end{matrix}\right)"),
        (r"a\qif b", r"a\quad\text{if}\quad b"),
        (r"a\div b", r"a\div b"),
        (r"x\sp2\sb i\slash y", "x^2_i/y"),
        (r"\mbox{\boldmath $x$}", r"\boldsymbol{x}"),
    ] {
        shows("", source, shown);
    }
    shows(
        r"\usepackage{amsmath,physics}",
        r"\div{E}\braket{a}{b}",
        r"\nabla\cdot E\left\langle a\middle|b\right\rangle",
    );
    shows(r"\def\v#1{\mbox{\boldmath$#1$}}\def\dd{D}", r"\v a\dd", r"\boldsymbol{a}D");
}
