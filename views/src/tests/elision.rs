use radicand_model::MAX_DEPTH;

use super::*;

fn ellipses(formula: &Formula) -> Vec<Span> {
    let dots = formula.tree.boxes.iter().filter(|node| node.content == Content::Ellipsis);
    dots.map(|node| formula.ellipsis_at(node.rect().center()).unwrap()).collect()
}

#[test]
fn a_long_sum_shows_its_ends_and_opens_by_steps() {
    let expr = sum(100_000);
    let formula = fitted(&expr, 400.0);
    assert!(formula.tree.boxes.len() < 500);
    let hidden = ellipses(&formula);
    let shown = lines(&formula).concat();
    assert!(shown.starts_with("ab+ab") && shown.contains("ab+⋯+ab") && shown.ends_with("ab+ab"));
    assert_eq!(hidden[0].range.len() + shown.chars().count() - 1, expr.width());

    let opened = ellipses(&Formula::new(&expr, &FormulaOptions { opened: &hidden, ..options() }));
    assert!(opened[0].range.start > hidden[0].range.start + 100);
    assert_eq!(opened[0].range.end, hidden[0].range.end);

    let middle = caret(&[], 150_000);
    let around =
        ellipses(&Formula::new(&expr, &FormulaOptions { caret: Some(&middle), ..options() }));
    assert!(around[0].range.end < 149_990 && around[1].range.start > 150_010);
}

#[test]
fn shared_parts_are_not_unfolded() {
    let doublings: [fn(Expr) -> Expr; 5] = [
        |half| Expr::new(Kind::Sum, [half.clone(), Expr::symbol('+'), half]),
        |half| Expr::new(Kind::Sum, [half.clone(), Expr::symbol('+'), half]).bracketed(),
        |half| Expr::fraction(half.clone(), half),
        |half| Expr::new(Kind::Named("f".into()), [half.clone(), half]),
        |half| {
            Expr::new(
                Kind::Macro("twice".into()),
                [math("##", &[0, 0].map(|index| Expr::leaf(Kind::Parameter(index)))), half],
            )
        },
    ];
    for (double, most) in doublings.into_iter().zip([2000, 2000, 2000, 2000, 250_000]) {
        let formula = display(&(0..40).fold(Expr::symbol('x'), |half, _| double(half)));
        assert!(formula.tree.boxes.len() < most, "{}", formula.tree.boxes.len());
        assert!(formula.tree.boxes.iter().any(|node| node.content == Content::Ellipsis));
    }
}

#[test]
fn the_deepest_formula_is_elided_except_on_the_way_to_the_caret() {
    let wrappers: [fn(Expr) -> Expr; 4] = [
        |inner| Expr::fraction(inner, Expr::symbol('2')),
        |inner| table(TableForm::Matrix, 1, vec![inner], |_| {}),
        Expr::superscript,
        Expr::bracketed,
    ];
    for wrap in wrappers {
        let expr = (1..MAX_DEPTH).fold(Expr::symbol('x'), |inner, _| wrap(inner));
        assert_eq!(ellipses(&display(&expr)).len(), 1);
        let deepest = caret(&[(0, 0); MAX_DEPTH - 1], 1);
        let formula = Formula::new(&expr, &FormulaOptions { caret: Some(&deepest), ..options() });
        assert_eq!(formula.caret_rect(&deepest).left, find(&formula, 'x').rect().right);
    }
}

#[test]
fn a_fold_hides_its_span_until_the_caret_is_inside() {
    let (expr, folded) = (math("a+#+d+e", &[fraction("b", "c")]), [span(&[], 2..5)]);
    let with = |caret: Caret| {
        Formula::new(&expr, &FormulaOptions { folded: &folded, caret: Some(&caret), ..options() })
    };
    let formula = with(caret(&[], 5));
    assert_eq!(lines(&formula), ["a+⋯+e"]);
    assert_eq!(ellipses(&formula), folded);
    assert_eq!(formula.span_rects(&span(&[(2, 0)], 0..1)), formula.span_rects(&folded[0]));
    assert_eq!(formula.caret_rect(&caret(&[(2, 1)], 0)), formula.caret_rect(&caret(&[], 5)));
    assert!(ellipses(&with(caret(&[(2, 0)], 0))).is_empty());
}

#[test]
fn print_shows_a_row_that_the_screen_would_elide() {
    let set =
        |terms, in_print| Formula::new(&sum(terms), &FormulaOptions { in_print, ..options() });
    assert_eq!(ellipses(&set(600, false)).len(), 1);
    assert_eq!(ellipses(&set(600, true)).len(), 0);
    assert_eq!(ellipses(&set(100_000, true)).len(), 1);
}
