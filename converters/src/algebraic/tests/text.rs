use radicand_model::{MAX_NESTING, Meaning};

use super::{check, scope, try_convert};

#[test]
fn strict_text_comes_back_as_it_is() {
    check(
        "text",
        "text",
        r#"
        (u+1)/(v-2)
        2+x+6+x
        0.50*x
        -x^2+(-x)^2
        2^3^2
        (2^a)^b
        a/b/c
        a/(b/c)
        a/(b*c)
        1/2*3/4
        a-(b-(c-d))
        x^(-1)*y^(1/3)
        sqrt(x)+root(x, 3)+abs(x)+log(x)+log(x, 2)
        e^(i*pi)+oo
        sin(x)^2*cos(2*x)
        diff(x^2, x)+diff(y, x, 2)
        integrate(x^2, x)*integrate(x+1, x, 0, 1)
        sum(i^2, i, 1, n)+product(k, k, 1, n)
        limit(1/x, x, 0, "+")
        x = 1 or x = 2
        0 < x <= 1 and x != 1/2
        matrix([1, 2], [3, 4])
        piecewise(x < 0, -x, x)
        factorial(n)/binomial(n, k)
        f(x+1)*x*(y+1)
        y_hat_i+alpha_1+x_n_plus_1+mass
        foo(x, y)+Si(x)
        [0, 1)
        x ∈ {1, 2} ∪ B
        (-b±sqrt(d))/2
        "#,
    );
}

#[test]
fn text_is_read_leniently() {
    check(
        "text",
        "text",
        "
        2x ⟹ 2*x
        2xy^2 ⟹ 2*x*y^2
        (x+1)(x-1) ⟹ (x+1)*(x-1)
        x(x+1)^2 ⟹ x*(x+1)^2
        a(b+c) ⟹ a*(b+c)
        sin x ⟹ sin(x)
        sin 2x cos x ⟹ sin(2*x)*cos(x)
        sinx + sin2x ⟹ sin(x)+sin(2*x)
        xsin(x) ⟹ x*sin(x)
        sin^2 x + sin^-1(x) ⟹ sin(x)^2+asin(x)
        Sin(x)**2 ⟹ sin(x)^2
        ln x + log_2 x + log10(x) ⟹ log(x)+log(x, 2)+log(x, 10)
        %pi + %e^%i ⟹ pi+e^i
        2pir ⟹ 2*pi*r
        √2x + √(x+1) ⟹ sqrt(2)*x+sqrt(x+1)
        x² − 3×y⁻¹ ⟹ x^2-3*y^(-1)
        2πθ ⟹ 2*pi*theta
        |x-|y|| + 2|z| ⟹ abs(x-abs(y))+2*abs(z)
        1/2x ⟹ 1/2*x
        6x/2y ⟹ 6*x/(2*y)
        x1 + x_{n+1} + x₂ ⟹ x_1+x_n_plus_1+x_2
        f'(x) ⟹ f_prime(x)
        n! != 3 ⟹ factorial(n) != 3
        1.5e-3 ⟹ 1.5*10^(-3)
        .5 + 007 ⟹ 0.5+7
        nthRoot(x, 3) ⟹ root(x, 3)
        2^-x*y ⟹ 2^(-x)*y
        a*-b ⟹ a*(-b)
        (-3)/4 ⟹ -3/4
        ((x))+(2*y) ⟹ x+2*y
        x^{n+1} ⟹ x^(n+1)
        7 mod 3 ⟹ mod(7, 3)
        ",
    );
}

#[test]
fn errors_show_the_place() {
    for (source, place, cause) in [
        ("1 + * 2", 4..5, "found `*`"),
        ("(x + 1", 6..6, "expected `)`"),
        ("x + 1)", 5..6, "closes nothing"),
        ("2 3", 2..3, "expected an operator"),
        ("x ? y", 2..3, "unexpected `?`"),
        ("sin", 3..3, "the argument of `sin`"),
        ("", 0..0, "the formula ends"),
    ] {
        let error = try_convert("text", "text", source).unwrap_err();
        assert!(error.message.contains(cause), "{source}: {error}");
        assert_eq!(error.range, Some(place), "{source}");
    }
}

#[test]
fn deep_nesting_is_refused() {
    let shapes = [
        ("(", ")"),
        ("x^", ""),
        ("-", ""),
        ("sin ", ""),
        ("f(", ")"),
        ("√", ""),
        ("", "!"),
        ("", "/x"),
    ];
    for (before, after) in shapes {
        let nested = |depth| format!("{}x{}", before.repeat(depth), after.repeat(depth));
        assert!(try_convert("text", "text", &nested(MAX_NESTING - 1)).is_ok(), "{before}{after}");
        let error = try_convert("text", "text", &nested(20_000)).unwrap_err();
        assert!(error.message.contains("nested too deeply"), "{before}{after}: {error}");
    }
}

#[test]
fn a_long_sum_is_one_flat_sum() {
    let source = vec!["2*x"; 20_000].join("+");
    let expr = scope().read("text", &source).unwrap().expr;
    assert!(matches!(expr.meaning(), Meaning::Sum(terms) if terms.len() == 20_000));
    assert_eq!(scope().write("text", &expr).unwrap().text, source);
}

#[test]
fn calculus_is_read_as_it_is_written_by_hand() {
    check(
        "text",
        "text",
        "
        2dy/dx+d²y/dx² ⟹ 2*diff(y, x)+diff(y, x, 2)
        d/dx sin x cos x+df(x)/dx ⟹ diff(sin(x)*cos(x), x)+diff(f(x), x)
        d*y/(d*x)
        ∫_0^1 sin x dx+∫ dx/x ⟹ integrate(sin(x), x, 0, 1)+integrate(1/x, x)
        ∑ₖ₌₁ⁿ k² ⟹ sum(k^2, k, 1, n)
        lim x->0 sin(x)/x ⟹ limit(sin(x)/x, x, 0)
        [x^2/2]_(-1)^(a+1)+2*[x]_a^2
        ",
    );
}

#[test]
fn the_habits_of_other_systems_are_read() {
    check(
        "text",
        "text",
        "
        [1, 2; 3, 4]*[[1], [2]] ⟹ matrix([1, 2], [3, 4])*matrix([1], [2])
        Eq(Matrix([[1, 2]]), Rational(1, 2)) ⟹ matrix([1, 2]) = 1/2
        sum(k, k=1..n)+limit(1/x, x->oo) ⟹ sum(k, k, 1, n)+limit(1/x, x, oo)
        np.sin(math.pi)+atan2(y, x)+sqrt[3](x) ⟹ sin(pi)+atan2(y, x)+root(x, 3)
        5%+7 % 3 ⟹ 5/100+mod(7, 3)
        x in ℝ or x ∈ ∅ ⟹ x ∈ ℝ or x ∈ ∅
        ",
    );
    check("text", "latex", "1,000");
}

#[test]
fn an_aligned_block_is_its_statements() {
    check(
        "latex",
        "text",
        r"
        \begin{aligned}a&=b\\&=c,\\-x&=1\\&\quad+y.\end{aligned} ⟹ a = b = c, -x = 1+y
        \begin{split}z&=(A+B)^T\end{split}\label{z} ⟹ z = transpose(A+B)
        ",
    );
    let remarked = r"\begin{aligned}a&=b&&\text{by parts}\end{aligned}";
    assert_eq!(try_convert("latex", "text", remarked).unwrap().warnings.len(), 1);
}
