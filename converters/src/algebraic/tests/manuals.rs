//! Where the manuals of the other systems differ from what one might guess.

use radicand_icons::note::{FormatContext, Position};

use super::{check, scope, try_convert};

/// The last formula of a note in `syntax`.
fn in_note(syntax: &str, markdown: &str) -> String {
    let registry = scope().registry;
    let note = FormatContext::new(&registry).read("md", markdown.as_bytes()).unwrap();
    let (at, formula): (Position, _) = note.formulas().last().unwrap();
    note.scope_at(at, &registry).write(syntax, formula.expr()).unwrap().text
}

/// An object as `name(arguments)`, with the names of its dictionaries.
fn openmath(latex: &str) -> String {
    let xml = try_convert("latex", "openmath", latex).unwrap().text;
    let word = |tag: &str| match tag.split('"').collect::<Vec<_>>()[..] {
        ["OMS cd=", dictionary, _, name, _] => format!("{dictionary}.{name} "),
        ["OMV name=", name, _] => format!("{name} "),
        [text] => text.strip_prefix("OMI>").map_or(String::new(), |digits| format!("{digits} ")),
        _ => String::new(),
    };
    xml.split('<').map(word).collect::<String>().trim().into()
}

#[test]
fn reduce_differentiates_by_each_variable_in_turn() {
    check(
        "reduce",
        "text",
        "
        df(f,x,y) ⟹ diff(diff(f, x), y)
        df(x^3*y,x,2,y) ⟹ diff(diff(x^3*y, x, 2), y)
        ",
    );
    let writing = try_convert("text", "reduce", "diff(x^5, x, n)").unwrap();
    assert_eq!((writing.text.as_str(), writing.warnings.len()), ("nth_derivative(x^5, x, n)", 1));
    check("reduce", "text", "nth_derivative(x^5, x, n) ⟹ diff(x^5, x, n)");
}

#[test]
fn reduce_is_told_what_depends_on_what() {
    check(
        "latex",
        "reduce",
        r"
        \frac{d^2y}{dx^2} ⟹ depend y,x; df(y, x, 2)
        \frac{\partial^2 U}{\partial x\partial t} ⟹ depend !U,t; depend !U,x; df(df(!U, t), x)
        \frac{d}{dx}(ax) ⟹ df(a*x, x)
        f(x):=x^2 ⟹ procedure f(x); x^2
        ",
    );
    check(
        "reduce",
        "text",
        "
        depend y,x; df(y, x, 2) ⟹ diff(y, x, 2)
        operator f$ DEPEND Y, X; df(x*y, x); ⟹ diff(x*y(x), x)
        procedure f(x); x^2; ⟹ f(x) := x^2
        ",
    );
    assert_eq!(try_convert("reduce", "text", "depend y,x; 1+)").unwrap_err().range, Some(14..15));
}

#[test]
fn reduce_has_its_own_arccotangent_and_its_own_words() {
    check("text", "reduce", "acot(-2) ⟹ atan(1/(-2))\ngcd(a, b, c) ⟹ gcd(gcd(a, b), c)");
    check("reduce", "text", "acot(-2) ⟹ pi/2-atan(-2)");
    check("text", "reduce", "g(g)+mass+order+index+weight ⟹ g_(g_)+mass_+order_+index_+weight_");
    check("reduce", "text", "g_(g_)+mass_+order_ ⟹ g(g)+mass+order");
}

#[test]
fn maple_derives_functions_with_d() {
    check(
        "maple",
        "latex",
        r"D(y)(0) ⟹ y'(0)
        (D@@2)(y)(a+b) ⟹ y''(a+b)",
    );
    check("latex", "maple", "y'(0)+y''(1) ⟹ D(y)(0)+D(D(y))(1)");
    for source in ["(D@@n)(y)(0)", "D(x*y)(0)", "D[1](f)(x, y)", "(a+b)(x)"] {
        assert!(try_convert("maple", "latex", source).is_err(), "{source}");
    }
}

#[test]
fn maple_has_its_own_arctangent_divisor_sign_and_definitions() {
    check(
        "latex",
        "maple",
        r"
        \operatorname{atan2}(y,x) ⟹ arctan(y, x)
        \gcd(a,b,c) ⟹ gcd(gcd(a, b), c)
        f(x):=x^2 ⟹ f := x -> x^2
        f(x,y):=x+y ⟹ f := (x, y) -> x+y
        x\in[0,1) ⟹ x in RealRange(0, Open(1))
        ",
    );
    check(
        "maple",
        "text",
        "
        arctan(y,x) ⟹ atan2(y, x)
        sign(-3*x+1)+signum(x) ⟹ leading_sign(-3*x+1)+sign(x)
        f := (x, y) -> x+y; ⟹ f(x, y) := x+y
        diff(f(x,y), [x, y$2]) ⟹ diff(diff(f(x, y), x), y, 2)
        n!! ⟹ factorial(factorial(n))
        eval(diff(x^2, x), x = 3) ⟹ subs(diff(x^2, x), x, 3)
        ",
    );
}

#[test]
fn maxima_assigns_with_a_colon_and_pairs_variables_with_orders() {
    check("text", "maxima", "a := 3 ⟹ a : 3\nf(x) := x^2 ⟹ f(x) := x^2");
    check("maxima", "text", "a:3 ⟹ a := 3\n'diff(f,x,2,y,1) ⟹ diff(diff(f, x, 2), y)");
}

#[test]
fn openmath_applies_a_derivative_to_a_point() {
    let square = r#"<OMA><OMS cd="arith1" name="power"/><OMV name="x"/><OMI>2</OMI></OMA>"#;
    let lambda = format!(
        r#"<OMBIND><OMS cd="fns1" name="lambda"/><OMBVAR><OMV name="x"/></OMBVAR>{square}</OMBIND>"#
    );
    let at_three = |function: &str| {
        let object = format!(
            r#"<OMA><OMA><OMS cd="calculus1" name="diff"/>{function}</OMA><OMI>3</OMI></OMA>"#
        );
        try_convert("openmath", "latex", &object).unwrap().text
    };
    assert_eq!(at_three(&lambda), r"\left.\frac{d}{dx}x^2\right|_{x=3}");
    assert_eq!(at_three(r#"<OMV name="f"/>"#), "f'(3)");
    assert_eq!(openmath(&at_three(&lambda)), "calculus1.diff fns1.lambda x arith1.power x 2 3");
}

#[test]
fn openmath_has_intervals_sets_of_numbers_and_a_principal_root() {
    for (latex, object) in [
        (r"x\in[0,1]", "set1.in x interval1.interval_cc 0 1"),
        (r"(x,y)\in(0,1)", "set1.in linalg2.vector x y interval1.interval_oo 0 1"),
        (r"(0,\infty)", "interval1.interval_oo 0 nums1.infinity"),
        (r"\mathbb{Z}\subset\mathbb{R}", "set1.prsubset setname1.Z setname1.R"),
        (r"\sqrt[3]{-8}", "arith1.unary_minus arith1.root 8 3"),
        (r"\sqrt[4]{x}", "arith1.root x 4"),
    ] {
        assert_eq!(openmath(latex), object);
    }
    assert!(
        openmath(r"\sqrt[3]{x}")
            .contains("piece1.piece arith1.unary_minus arith1.root arith1.unary_minus")
    );
    let principal = r#"<OMA><OMS cd="arith1" name="root"/><OMI>-8</OMI><OMI>3</OMI></OMA>"#;
    assert_eq!(try_convert("openmath", "text", principal).unwrap().text, "root(8, 3)*e^(i*pi/3)");
}

#[test]
fn names_are_what_the_formula_and_its_note_say() {
    check(
        "latex",
        "maxima",
        r"
        (1+r)^T ⟹ (1+r)^T
        \vec a\times\vec b ⟹ cross(a_vec, b_vec)
        \vec a\cdot(\vec b\times\vec c) ⟹ a_vec . cross(b_vec, c_vec)
        u(x+h)-u(x) ⟹ u(x+h)-u(x)
        A^Tb ⟹ transpose(A) . b
        ",
    );
    check(
        "latex",
        "python",
        r#"
        (1+r)^T ⟹ (1+r)**T
        \vec a\times\vec b ⟹ Function("cross")(a_vec, b_vec)
        \begin{pmatrix}1\\2\end{pmatrix}\cdot\begin{pmatrix}3\\x\end{pmatrix} ⟹ Matrix([[1], [2]]).dot(Matrix([[3], [x]]))
        u(x+h)-u(x) ⟹ Function("u")(x+h)-Function("u")(x)
        "#,
    );
    for (note, maxima) in [
        (r"Let $A,B\in\mathbb{R}^{n\times n}$. $AB-BA$", "A . B-B . A"),
        (r"Let $a,b\in\mathbb{R}^3$. $a\times b$", "cross(a, b)"),
        ("$p(x):=x^2$ $p(a+1)$", "p(a+1)"),
        ("$i:=0.05$ $T:=3$ $mass:=2$ $mass(1+i)^T$", "mass*(1+i)^T"),
    ] {
        assert_eq!(in_note("maxima", note), maxima);
    }
}

#[test]
fn numpy_gives_a_function_for_a_formula() {
    let code = |latex| try_convert("latex", "numpy", latex).map(|writing| writing.text);
    assert_eq!(
        code(r"y=Ae^{-\lambda t}\sin\omega t").unwrap(),
        "import numpy as np\n\n\ndef y(A, lambda_, omega, t):\n    return A * np.exp(-lambda_ * t) * np.sin(omega * t)"
    );
    assert_eq!(code(r"6.02\times10^{23}").unwrap(), "6.02e23");
    assert!(code(r"\sum_{k=1}^n a_k").unwrap().ends_with("sum(a[k - 1] for k in range(1, n + 1))"));
    assert!(
        code(r"2\mathbf{v}\mathbf{v}^T")
            .unwrap()
            .ends_with("2 * np.outer(v_bold, np.transpose(v_bold))")
    );
    assert!(code(r"\frac{dy}{dx}").unwrap_err().message.contains("derivative"));
}

#[test]
fn numpy_gives_a_module_for_a_note() {
    let mut context = FormatContext::new(&scope().registry);
    let note = r"$a:=2$ $f(x):=ax$ $a:=3$ $y:=f(t)+a$ $z:=2y$ $w:=a\pm1$";
    let note = context.read("md", note.as_bytes()).unwrap();
    let module = String::from_utf8(context.write("py", &note).unwrap()).unwrap();
    let wanted = "a = 2\n\n\ndef f(x, a=a):\n    return a * x\n\n\na = 3\n\n\ndef y(t):\n    return f(t) + a\n\n\n\
        def z(t):\n    return 2 * y(t)\n\n\n# w is left out: NumPy computes only numbers, and has no `±`\n";
    assert_eq!((module.as_str(), context.warnings.len()), (wanted, 1));
}
