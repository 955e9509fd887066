use std::collections::HashSet;

use super::values::READABLE;
use super::{check, scope, try_convert};

#[test]
fn decorated_names_are_legible() {
    check(
        "latex",
        "maxima",
        r"
        \hat y_i ⟹ y_hat_i
        \mathbf{x}^{(i)} ⟹ x_bold_sup_i_paren
        a_{i,j+1} ⟹ a_i_comma_j_plus_1
        x_{i_1}' ⟹ x_prime_i_1
        \sigma_{\text{max}}^2 ⟹ sigma_max_rm^2
        \mathrm{speed} ⟹ speed
        ",
    );
}

#[test]
fn different_names_stay_different_and_read_back() {
    let names = r"x X x_1 x_{12} x_{1_2} x_{1,2} \hat{x} x_{hat} \hat{x}_1 \hat{x_1} \bar{x} \mathbf{x}
        \boldsymbol{x} \mathrm{x} \mathrm{x1} \mathrm{xy} \mathrm{sin} \mathrm{alpha} \alpha \mathrm{and}
        x' x_{prime} x^* x^{(1)} x_{\alpha\beta} x_\alpha x_{alpha} \mathit{e} E I D \Pi \gamma
        \Gamma \lambda \ell \mathrm{inf} \mathrm{oo} \mathrm{Pi} \mathrm{plus} \mathrm{tex} x_{-1}
        \overline{x^2} \mathcal{L}_{\theta} \mathrm{mod} \mathrm{if} \mathrm{log}_2";
    let mut scope = scope();
    for syntax in READABLE {
        let mut seen = HashSet::new();
        for name in names.split_whitespace() {
            let expr = scope.read("latex", name).unwrap().expr;
            let writing = scope.write(syntax, &expr).unwrap();
            assert!(writing.warnings.is_empty(), "{name}: {writing:?}");
            assert!(seen.insert(writing.text.clone()), "{syntax}: {name} collides: {writing:?}");
            let back = scope.read(syntax, &writing.text).unwrap().expr;
            assert_eq!(back, expr, "{syntax}: {name} as {}", writing.text);
        }
    }
}

#[test]
fn unknown_notation_is_named_and_reads_back() {
    let source = r"2\unheardof+x";
    for syntax in READABLE {
        let writing = try_convert("latex", syntax, source).unwrap();
        assert!(writing.warnings[0].contains(r"\unheardof"), "{syntax}: {writing:?}");
        assert_eq!(try_convert(syntax, "latex", &writing.text).unwrap().text, source);
    }
    let coloured = try_convert("latex", "maxima", r"\textcolor{red}{x}+1").unwrap();
    assert_eq!(coloured.text, "x+1");
    assert!(coloured.warnings[0].contains("colour"));
}
