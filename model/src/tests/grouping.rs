use super::*;

#[test]
fn rows_group_by_precedence() {
    for (source, tree) in [
        ("a+bc=d", "(relation (sum a + (product b c)) = d)"),
        ("-x^2", "(sum − (power x (superscript 2)))"),
        ("0.50x", "(product (numeral 0 . 5 0) x)"),
        ("x=1.", "(row (relation x = 1) .)"),
        ("a/2π", "(product a / (product 2 π))"),
        ("a⋅-b", "(product a ⋅ (sum − b))"),
        ("a+b+", "(row (sum a + b) +)"),
        ("=a+b", "(row = (sum a + b))"),
        ("x_1^2", "(power (scripted x (subscript 1)) (superscript 2))"),
        (r"\sin 2x\cos x", "(product (application sin (product 2 x)) (application cos x))"),
        ("f(x+1)", "(application f (brackets (sum x + 1)))"),
        ("x(x+1)", "(product x (brackets (sum x + 1)))"),
        ("2|x|", "(product 2 (brackets x))"),
        ("p(a|b)", "(application p (brackets (row a | b)))"),
        ("[0,1)", "(brackets (list 0 , 1))"),
        ("∫x+1dx+c", "(sum (integral ∫ (sum x + 1) d x) + c)"),
        (r"\frac{d}{dx}+1", "(sum (fraction d (product d x)) + 1)"),
        ("∑ab+c", "(sum (big-operator ∑ (product a b)) + c)"),
        (r"\frac{d}{dx}x", "(derivative (fraction d (product d x)) x)"),
    ] {
        assert_eq!(format!("{:?}", read(source)), tree, "{source}");
    }
}

#[test]
fn notation_has_its_customary_meaning() {
    let call = |name: &str, arguments: &[&str]| {
        Meaning::Call(name.into(), arguments.iter().map(|a| read(a)).collect())
    };
    for (source, meaning) in [
        ("((2.5))", Meaning::Number("2.5".into())),
        ("a/b/c", Meaning::Quotient(read("a/b"), read("c"))),
        ("a/b⋅c", Meaning::Product(vec![read("a/b"), read("c")])),
        ("x^2_1", Meaning::Power(read("x_1"), read("2"))),
        ("{ab}^2", Meaning::Product(vec![read("a"), read("b^2")])),
        (r"\sin^2x", Meaning::Power(read(r"\sin x"), read("2"))),
        (r"\sin^{-1}x", call("asin", &["x"])),
        (r"\log_2(x)", call("log", &["x", "2"])),
        ("n!", call("factorial", &["n"])),
        ("n!!", call("double_factorial", &["n"])),
        (r"2a\text{mod}b", call("mod", &["2a", "b"])),
        ("y^{(4)}(0)", Meaning::Apply(read("y^{(4)}"), vec![read("0")])),
        ("a[i+1]", Meaning::Apply(read("a"), vec![read("i+1")])),
        ("a[2(b+1)]", Meaning::Product(vec![read("a"), read("[2(b+1)]")])),
        (r"\frac{d}{d+1}", Meaning::Quotient(read("d"), read("d+1"))),
        (r"\frac{d_1x}{d_2x}", Meaning::Quotient(read("d_1x"), read("d_2x"))),
        ("|x|", call("abs", &["x"])),
        (
            r"∫\frac{dx}{x}",
            Meaning::Integral { body: read(r"\frac{1}{x}"), variable: read("x"), bounds: None },
        ),
        (r"x=1\text{ or }x=2", Meaning::Logic(Connective::Or, vec![read("x=1"), read("x=2")])),
    ] {
        assert_eq!(read(source).meaning(), meaning, "{source}");
    }
    for name in ["x^*", "x^{(i)}", "A^T", "f'", "y_{ij}"] {
        assert_eq!(read(name).meaning(), Meaning::Variable(read(name)));
    }
    for unknown in [
        "10~00",
        "n!!!",
        "d[i-1][j]",
        r"\frac{dg}{dx}(x)",
        r"\frac{∂^3f}{∂x∂y}",
        "(a+b)^T",
        "a|b",
        "∑_i a",
    ] {
        assert_eq!(read(unknown).meaning(), Meaning::Opaque(read(unknown)));
    }
}

#[test]
fn a_mixed_derivative_is_one_derivative_of_another() {
    let derivative = |body, variable, order| Meaning::Derivative {
        body,
        variable: read(variable),
        order,
        partial: true,
    };
    let inner = derivative(read("f"), "y", Some(read("2")));
    assert_eq!(read(r"\frac{∂^3f}{∂x∂y^2}").meaning(), derivative(inner.into(), "x", None));
}

#[test]
fn no_row_groups_too_deep() {
    for unit in [r"\sin ", "-", "∑", "∫", "^2", "!^2", "a/-", "∫dx", r"∑-\ln"] {
        let tokens = flatten(&read(&format!("x{}x", unit.repeat(5_000))));
        assert!(group(&tokens).depth() < 100, "{unit}");
    }
}

#[test]
fn deep_nesting_is_refused() {
    let row = |text: String| text.chars().map(Expr::symbol).collect();
    assert!(pair_brackets(row("(".repeat(MAX_NESTING) + &")".repeat(MAX_NESTING))).is_ok());
    assert_eq!(pair_brackets(row("(".repeat(200_000) + &")".repeat(200_000))), Err(TooDeep));
    let tower =
        (0..200_000).fold(Expr::symbol('x'), |inner, _| Expr::new(Kind::SquareRoot, [inner]));
    assert_eq!(tower.within_limits().err(), Some(TooDeep));
}

#[test]
fn a_shared_tree_is_compared_and_searched_by_its_nodes() {
    let doubled =
        |leaf| (0..40).fold(Expr::symbol(leaf), |half, _| Expr::fraction(half.clone(), half));
    assert!(doubled('x').size() > 1 << 40);
    assert!(doubled('x') == doubled('x') && doubled('x') != doubled('y'));
    assert!(doubled('x').find(&read("y"), 1).is_empty());
    assert!(!doubled('x').any(|node| node.character() == Some('y')));
}
