use radicand_model::NamedKind;

use super::{check, scope, try_convert};

/// Checks lines of `text ⟹ theirs` in both directions.
#[track_caller]
fn check_both(syntax: &str, cases: &str) {
    check("text", syntax, cases);
    let reversed = cases.lines().filter_map(|line| line.trim().split_once(" ⟹ "));
    let reversed: Vec<_> = reversed.map(|(text, theirs)| format!("{theirs} ⟹ {text}")).collect();
    check(syntax, "text", &reversed.join("\n"));
}

#[test]
fn maxima() {
    check_both(
        "maxima",
        r#"
        e^(i*pi)-oo ⟹ %e^(%i*%pi)-inf
        sum(i^2, i, 1, n) ⟹ sum(i^2, i, 1, n)
        diff(y, x, 2)+diff(x^2, x) ⟹ 'diff(y, x, 2)+diff(x^2, x)
        limit(1/x, x, 0, "-") ⟹ limit(1/x, x, 0, minus)
        x != 1 and sign(x) >= ceil(x) ⟹ x # 1 and signum(x) >= ceiling(x)
        matrix([1, 2], [3, 4])^2*matrix([a], [b]) ⟹ matrix([1, 2], [3, 4])^^2 . matrix([a], [b])
        1+piecewise(x < 0, -x, x > 1, 1, x) ⟹ 1+(if x < 0 then -x else if x > 1 then 1 else x)
        Gamma(x)+gamma(x)+signum(x) ⟹ gamma(x)+gamma_(x)+signum_(x)
        "#,
    );
    check(
        "text",
        "maxima",
        "root(x, 3)+log(x, 2) ⟹ x^(1/3)+log(x)/log(2)\n0 < x < 1 ⟹ 0 < x and x < 1",
    );
    check(
        "maxima",
        "text",
        "
        (-(3*x)/2)+%e^-x*y; ⟹ -3*x/2+e^(-x)*y
        'integrate(f(x),x) /* held */ $ ⟹ integrate(f(x), x)
        a[1]+n!+3.25b1 ⟹ a_1+factorial(n)+32.5
        e+i*%i ⟹ e_+i_*i
        ",
    );
}

#[test]
fn reduce() {
    check_both(
        "reduce",
        r#"
        X+x^y^z ⟹ !X+x^(y^z)
        diff(x^3, x, 2)+integrate(x, x, 0, 1) ⟹ df(x^3, x, 2)+int(x, x, 0, 1)
        limit(1/x, x, 0, "+") ⟹ limit!+(1/x, x, 0)
        matrix([1], [2]) != matrix([a, b]) ⟹ mat((1), (2)) neq mat((a, b))
        [log(x, 2), oo] ⟹ {logb(x, 2), infinity}
        "#,
    );
    check("reduce", "text", "SIN X + A**B**C$ ⟹ sin(x)+(a^b)^c");
}

#[test]
fn maple() {
    check_both(
        "maple",
        r#"
        pi*i+e+I+Pi_+gamma ⟹ Pi*I+exp(1)+I_+Pi_+gamma_
        asin(x)+root(x, 3)+log(x, 2) ⟹ arcsin(x)+surd(x, 3)+log[2](x)
        diff(x^3, x, n+1)+integrate(x, x, 0, a+1) ⟹ diff(x^3, x $ (n+1))+int(x, x = 0 .. a+1)
        sum(k, k, 1, n)*limit(x, x, 0, "+") ⟹ sum(k, k = 1 .. n)*limit(x, x = 0, right)
        det(matrix([1, 2], [3, 4])) != 2^3^4 ⟹ LinearAlgebra[Determinant](Matrix([[1, 2], [3, 4]])) <> 2^(3^4)
        "#,
    );
    check("maple", "text", "int(ln(x),x=1..2): ⟹ integrate(log(x), x, 1, 2)");
}

#[test]
fn python() {
    check(
        "text",
        "python",
        r#"
        1/2+x/2+(1+2)/3+2^(-1)+2^3 ⟹ Rational(1, 2)+x/2+S(1+2)/3+S(2)**(-1)+2**3
        e^(i*pi)+abs(E)+lambda+mass ⟹ E**(I*pi)+Abs(Symbol("E"))+Symbol("lambda")+Symbol("mass")
        f(x) = 1 or x != 2 ⟹ Or(Eq(Function("f")(x), 1), Ne(x, 2))
        sum(k, k, 1, n)+integrate(x, x) ⟹ summation(k, (k, 1, n))+integrate(x, x)
        piecewise(x < 0, 0, x) ⟹ Piecewise((0, x < 0), (x, True))
        "#,
    );
    assert!(try_convert("python", "text", "x").is_err());
}

#[test]
fn prefix() {
    check_both(
        "prefix",
        "
        2*x^2-x+1 ⟹ (+ (* 2 (^ x 2)) (- x) 1)
        a-b-c ⟹ (- a b c)
        sin(pi/2) <= sqrt(e_) ⟹ (<= (sin (/ pi 2)) (sqrt e_))
        matrix([1, 2], [3, 4]) ⟹ (matrix (list 1 2) (list 3 4))
        a±b ⟹ (± a b)
        ",
    );
    check("prefix", "text", "* + a -2 sin x ⟹ (a-2)*sin(x)\n(expt x 1/2) ⟹ x^(1/2)");
    assert_eq!(try_convert("prefix", "text", "(^ x)").unwrap_err().range, Some(1..2));
    assert_eq!(try_convert("prefix", "text", "(+ x 1").unwrap_err().range, Some(6..6));
    let deep = try_convert("prefix", "text", &"(sin ".repeat(100_000)).unwrap_err();
    assert!(deep.message.contains("nested too deeply"));
}

#[test]
fn what_a_syntax_lacks_is_named_and_reads_back() {
    for syntax in ["maxima", "reduce", "maple", "openmath"] {
        for (source, named) in [("a±b", "±"), ("a ≡ b", "≡"), ("a ⊗ b", "⊗")] {
            let writing = try_convert("text", syntax, source).unwrap();
            assert!(writing.warnings[0].contains(named), "{syntax}: {writing:?}");
            let back = try_convert(syntax, "text", &writing.text).unwrap().text;
            assert!(back.contains(named), "{syntax}: {back}");
        }
    }
}

#[test]
fn a_registered_kind_has_its_own_spellings() {
    let mut scope = scope();
    let mut kind = NamedKind::default();
    let spellings =
        [("text", "Ai2"), ("maxima", "airy_two"), ("maple", "AiryTwo"), ("openmath", "airy.two")];
    kind.spellings = spellings.map(|(syntax, name)| (syntax.into(), name.into())).into();
    scope.registry.add("second-airy", kind);
    let expr = scope.read("text", "Ai2(x)").unwrap().expr;
    assert_eq!(expr.kind().name(), "second-airy");
    for (syntax, name) in spellings.into_iter().chain([("prefix", "second_2dairy")]) {
        let text = scope.write(syntax, &expr).unwrap().text;
        assert!(text.contains(&name.replace('.', "\" name=\"")), "{text}");
        assert_eq!(scope.read(syntax, &text).unwrap().expr, expr, "{text}");
    }
}

#[test]
fn a_name_keeps_its_dependence_on_an_index() {
    let text = "sum(e_i*a_i_comma_j, i, 1, n)+a_k";
    for (syntax, written) in [
        ("maxima", "sum(e[i]*a[i, j], i, 1, n)+a_k"),
        ("maple", "sum(e[i]*a[i, j], i = 1 .. n)+a_k"),
    ] {
        check_both(syntax, &format!("{text} ⟹ {written}"));
    }
    check("text", "python", r#"sum(x_k, k, 1, n) ⟹ summation(IndexedBase("x")[k], (k, 1, n))"#);
    let object = try_convert("text", "openmath", text).unwrap().text;
    assert!(object.contains("vector_selector") && object.contains("matrix_selector"));
    assert_eq!(try_convert("openmath", "text", &object).unwrap().text, text);
    check("latex", "maxima", r"\sum_{i=1}^n x_\mathrm{min} ⟹ sum(x_min_rm, i, 1, n)");
}

#[test]
fn a_meaning_that_would_be_lost_is_named() {
    for (latex, syntax, named) in [
        (r"\int X_t\,dt", "maxima", "`X_t` depends on `t`"),
        (r"\sum_{i=1}^n x^{(i)}", "python", "depends on `i`"),
        (r"\mathbf{a}\times\mathbf{b}", "maxima", "cross product"),
        (r"\mathbf{A}\mathbf{B}", "python", "do not commute"),
    ] {
        let warnings = try_convert("latex", syntax, latex).unwrap().warnings;
        assert!(warnings.iter().any(|warning| warning.contains(named)), "{latex}: {warnings:?}");
    }
    check("latex", "maxima", r"\mathbf{B}\mathbf{A}^{-1} ⟹ B_bold . A_bold^^(-1)");
}
