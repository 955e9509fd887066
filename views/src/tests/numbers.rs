use super::*;
use crate::Equation;

fn label(name: &str) -> Expr {
    Expr::leaf(Kind::Label(name.into()))
}

fn tag(text: &str) -> Expr {
    Expr::new(Kind::Tag { bracketed: true }, [Expr::text(text)])
}

/// Each label with its number or tag, counting from `first`.
fn labels(expr: &Expr, outside: Option<&str>, first: u32) -> Vec<String> {
    let (mut next, mut found) = (first, Vec::new());
    for equation in Equation::all(expr, outside) {
        let number = equation.tag.unwrap_or(next.to_string());
        found.extend(equation.labels.iter().map(|label| format!("{label}={number}")));
        next += u32::from(equation.automatic);
    }
    found
}

#[test]
fn each_tagged_row_keeps_its_own_label() {
    let rows = vec![math("a##", &[tag("A"), label("a")]), math("b##", &[tag("B"), label("b")])];
    assert_eq!(labels(&table(TableForm::Gathered, 1, rows, |_| {}), None, 1), ["a=A", "b=B"]);
}

#[test]
fn a_label_from_outside_gives_a_number() {
    assert_eq!(labels(&plain("a"), Some("l"), 3), ["l=3"]);
    let options = FormulaOptions { labelled: true, first_number: 3, ..options() };
    assert_eq!(lines(&Formula::new(&plain("a"), &options)), ["a(3)"]);
}

#[test]
fn rows_are_numbered_at_the_right_margin_as_references_find_them() {
    let rows = vec![
        math("a#", &[label("one")]),
        math("b#", &[Expr::leaf(Kind::NoNumber)]),
        math("c##", &[tag("A"), label("two")]),
        math("d#", &[label("three")]),
    ];
    let expr = table(TableForm::Gathered, 1, rows, |table| table.numbered = true);
    let formula =
        Formula::new(&expr, &FormulaOptions { width: Some(200.0), first_number: 4, ..options() });
    assert_eq!(lines(&formula), ["a(4)", "b", "c(A)", "d(5)"]);
    assert!((find(&formula, ')').rect().right - 200.0).abs() < 0.01);
    assert!((find(&formula, 'a').rect().center().x - 100.0).abs() < 0.01);
    assert_eq!(labels(&expr, None, 4), ["one=4", "two=A", "three=5"]);
}

#[test]
fn an_equation_takes_one_number_however_it_is_marked() {
    let equation =
        |content| table(TableForm::Equation, 1, vec![content], |table| table.numbered = true);
    let split = |last| table(TableForm::Gathered, 1, vec![plain("a"), last], |_| {});
    for (expr, number) in [
        (math("a#", &[label("l")]), "1"),
        (equation(math("##", &[label("l"), split(plain("b"))])), "1"),
        (equation(math("##", &[split(tag("B")), label("l")])), "B"),
    ] {
        assert_eq!(labels(&expr, None, 1), [format!("l={number}")]);
        let shown = lines(&display(&expr)).concat();
        assert!(
            shown.contains(&format!("({number})")) && shown.matches('(').count() == 1,
            "{shown}"
        );
    }
    assert_eq!(Equation::all(&plain("a"), None), []);
}

#[test]
fn a_formula_makes_room_for_its_tag() {
    let formula = fitted(&math("##", &[sum(14), tag("long")]), 300.0);
    let rightmost = glyphs(&formula)
        .filter(|glyph| glyph.0 == 'b')
        .map(|glyph| glyph.1.rect().right)
        .fold(0.0, f32::max);
    assert!(rightmost + 9.9 <= find(&formula, '(').origin.x);
    assert_eq!(formula.overflow(), 0.0);
}

#[test]
fn references_show_their_number_or_else_their_label_marked() {
    let reference =
        |label: &str| Expr::leaf(Kind::Reference { label: label.into(), bracketed: true });
    let lookup = |label: &str| (label == "known").then(|| "7".to_owned());
    let expr = math("##", &[reference("known"), reference("x")]);
    let formula = Formula::new(&expr, &FormulaOptions { labels: Some(&lookup), ..options() });
    assert_eq!(lines(&formula), ["(7)(x)"]);
    assert_eq!(find(&formula, 'x').paint, Paint::Error);
    assert_eq!(formula.link_at(find(&formula, '7').rect().center()), Some("#known"));
}
