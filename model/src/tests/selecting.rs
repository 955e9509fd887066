use super::*;

#[test]
fn replacing_adds_only_what_is_needed() {
    for (before, old, new, after) in [
        ("2y", "y", "a+b", "2(a+b)"),
        ("2y", "y", "ab", "2ab"),
        ("2y", "y", "3", "2⋅3"),
        ("2y", "y", r"\frac{1}{2}", r"2⋅\frac{1}{2}"),
        ("yx", "y", "3", "3x"),
        ("fy", "y", "a+b", "f⋅(a+b)"),
        ("y^2", "y", "a+b", "(a+b)^2"),
        ("y^2", "y", "-3", "(-3)^2"),
        ("y^2", "y", "x^3", "(x^3)^2"),
        ("y^2", "y", "x_1", "x_1^2"),
        ("y^2", "y", "12", "12^2"),
        ("{y}^2", "y", "a+b", "{(a+b)}^2"),
        ("(1-4)^2", "1-4", "-3", "(-3)^2"),
        ("c-y", "y", "a-b", "c-(a-b)"),
        ("c-y", "y", "-b", "c-(-b)"),
        ("c+y", "y", "a-b", "c+a-b"),
        ("c+y", "y", "-b", "c-b"),
        ("a-2-3", "-2-3", "-5", "a-5"),
        ("a-2+3", "-2+3", "1", "a+1"),
        ("x+2⋅3+y", "2⋅3", "6", "x+6+y"),
        ("a/y", "y", "b⋅c", "a/(b⋅c)"),
        ("yc", "y", "a/b", "(a/b)c"),
        ("yz", "y", r"\sin x", r"\sin x⋅z"),
        (r"\sin y", "y", "2x", r"\sin 2x"),
        (r"\sin y", "y", "a+b", r"\sin(a+b)"),
        (r"\sin yz", "y", "a+b", r"\sin((a+b)z)"),
        ("xy^2", "y", "n!", "x⋅(n!)^2"),
        ("a=y", "y", "b+c", "a=b+c"),
        ("a_k^3", "a_k", "z", "z^3"),
        (r"\frac{y}{2}", "y", "a+b", r"\frac{a+b}{2}"),
    ] {
        let formula = read(before);
        let (changed, placed) = formula.replace(&first(&formula, old), &read(new)).unwrap();
        assert_reads_as(&changed, after);
        assert_eq!(changed.at(&placed).unwrap().bare(), read(new), "{after}");
    }
}

#[test]
fn replace_all_reaches_every_use() {
    assert_reads_as(&read("x^2+x").replace_all(&read("x"), &read("a+1")), "(a+1)^2+a+1");
    assert_reads_as(&read(r"k\ker k").replace_all(&read("k"), &read("j")), r"j\ker j");
    assert_reads_as(&read(r"\sin xx").replace_all(&read("x"), &read("x+1")), r"\sin((x+1)(x+1))");
    assert_reads_as(&read("12+2").replace_all(&read("2"), &read("3")), "12+3");
}

#[test]
fn growing_visits_each_enclosing_subexpression() {
    let formula = read(r"1=\frac{a+bc^2}{d}");
    let spans = std::iter::successors(Some(first(&formula, "2")), |span| formula.grow(span));
    let grown: Vec<_> = spans.map(|span| formula.at(&span).unwrap()).collect();
    assert_eq!(
        grown,
        ["2", "c^2", "bc^2", "a+bc^2", r"\frac{a+bc^2}{d}", r"1=\frac{a+bc^2}{d}"].map(read)
    );
}

#[test]
fn a_drag_snaps_to_a_subexpression() {
    for (formula, range, snapped) in [
        ("ab+cd+e", 1..4, "ab+cd"),
        ("a-b+c", 2..5, "-b+c"),
        ("a+b+c", 2..5, "b+c"),
        ("a=b+c", 1..3, "a=b+c"),
        ("a/b⋅c", 2..5, "a/b⋅c"),
        ("123x", 1..2, "123"),
    ] {
        let formula = read(formula);
        assert_reads_as(
            &formula.at(&formula.snap(&Span { slot: vec![], range }).unwrap()).unwrap(),
            snapped,
        );
    }
}

#[test]
fn a_macro_means_what_it_shows_and_guards_its_arguments() {
    let template = group(&[Expr::leaf(Kind::Parameter(0)), Expr::superscript(read("2"))]);
    let call = Expr::new(Kind::Macro("sq".into()), [template.clone(), read("y")]);
    assert_eq!(call.meaning(), read("y^2").meaning());
    assert_reads_as(&call.replace_all(&read("y"), &read("a+b")).expand_macros(), "(a+b)^2");
    assert_reads_as(&template.instantiate(&[read("-1")]), "(-1)^2");
}
