use radicand_model::{NamedKind, Registry};

use super::*;
use crate::{Composer, KindLayout, Part, Point};

fn token_under(formula: &Formula, character: char) -> Option<Span> {
    formula.token_at(find(formula, character).rect().center())
}

#[test]
fn a_click_goes_to_the_nearer_side_of_the_innermost_token() {
    let formula = display(&math("a+#^2", &[fraction("b", "c+d+e")]));
    let beside = |character, dx| {
        formula.caret_at(find(&formula, character).rect().center() + Point::new(dx, 0.0))
    };
    assert_eq!([beside('a', -1.0), beside('a', 1.0)], [caret(&[], 0), caret(&[], 1)]);
    assert_eq!(beside('b', 12.0), caret(&[(2, 0)], 1));
    assert_eq!(beside('d', -1.0), caret(&[(2, 1)], 2));
    assert_eq!(beside('2', 1.0), caret(&[(3, 0)], 1));
    assert_eq!(beside('a', 500.0), caret(&[], 4));
    assert_eq!(formula.token_at(Point::new(500.0, 0.0)), None);
}

#[test]
fn a_click_beside_an_aligned_row_goes_to_its_end() {
    let cells = ["a", "=b", "", "=c+d+e"].map(plain).to_vec();
    let formula = fitted(&table(TableForm::Aligned, 2, cells, |_| {}), 300.0);
    assert_eq!(
        formula.caret_at(Point::new(290.0, find(&formula, 'b').origin.y - 2.0)),
        caret(&[(0, 1)], 2)
    );
}

#[test]
fn up_and_down_keep_the_horizontal_place() {
    let moves = |expr: &Expr, from: Caret| {
        let formula = fitted(expr, 150.0);
        let x = formula.caret_rect(&from).left;
        (formula.caret_above(&from, x), formula.caret_below(&from, x))
    };
    let ratio = fraction("abc", "abd");
    assert_eq!(moves(&ratio, caret(&[(0, 0)], 2)), (None, Some(caret(&[(0, 1)], 2))));
    assert_eq!(moves(&ratio, caret(&[(0, 1)], 1)), (Some(caret(&[(0, 0)], 1)), None));
    assert_eq!(
        moves(&ratio, caret(&[], 1)),
        (Some(caret(&[(0, 0)], 3)), Some(caret(&[(0, 1)], 3)))
    );
    assert_eq!(moves(&plain("x_i^2"), caret(&[(2, 0)], 1)).1, Some(caret(&[(1, 0)], 1)));
    assert_eq!(moves(&plain("x^2"), caret(&[(1, 0)], 1)), (None, Some(caret(&[], 2))));

    let cells =
        vec![plain("a"), fraction("b", "c"), plain("d"), plain("e"), plain("f"), plain("g")];
    let matrix = table(TableForm::Matrix, 2, cells, |_| {});
    assert_eq!(
        moves(&matrix, caret(&[(0, 2)], 0)),
        (Some(caret(&[(0, 0)], 0)), Some(caret(&[(0, 4)], 0)))
    );
    assert_eq!(moves(&matrix, caret(&[(0, 1), (0, 1)], 1)).1, Some(caret(&[(0, 3)], 1)));

    let (formula, from) = (fitted(&sum(20), 150.0), caret(&[], 28));
    let (above, below) = moves(&sum(20), from.clone());
    let [above, from, below] =
        [above.unwrap(), from, below.unwrap()].map(|caret| formula.caret_rect(&caret));
    assert!(above.bottom < from.top && from.bottom < below.top);
    assert!((above.left - from.left).abs() < 6.0 && (below.left - from.left).abs() < 6.0);
}

#[test]
fn a_template_is_part_of_its_call_and_the_arguments_are_slots() {
    let parameter = |index| Expr::leaf(Kind::Parameter(index));
    let template = math("J_#(#)", &[parameter(0), parameter(1)]);
    let call =
        display(&Expr::new(Kind::Macro("J".into()), [template.clone(), plain("n"), plain("x+y")]));
    assert_eq!(token_under(&call, 'J'), Some(span(&[], 0..1)));
    assert_eq!(token_under(&call, 'y'), Some(span(&[(0, 2)], 2..3)));

    let named = node(Kind::Named("bessel".into()), &["n", "x+y"]);
    assert_eq!(lines(&display(&named)), ["bessel(n,x+y)"]);
    let (mut registry, mut kind) = (Registry::default(), NamedKind::default());
    (kind.arity, kind.notation) = (2, Some(template));
    registry.add("bessel", kind);
    let formula = Formula::new(&named, &FormulaOptions { registry: Some(&registry), ..options() });
    assert_eq!(lines(&formula), lines(&call));
    assert_eq!(token_under(&formula, 'n'), Some(span(&[(0, 0)], 0..1)));
}

#[test]
fn a_kind_with_its_own_layout_keeps_its_arguments_selectable() {
    struct Swapped;
    impl KindLayout for Swapped {
        fn arity(&self) -> usize {
            2
        }

        fn compose(&self, composer: &mut Composer) -> Part {
            composer.symbol('?');
            let parts =
                [composer.small_argument(1), composer.delimiter('|', 20.0), composer.argument(0)];
            composer.row(parts)
        }
    }
    let mut registry = Registry::default();
    registry.add::<Box<dyn KindLayout>>("swapped", Box::new(Swapped));
    let expr = node(Kind::Named("swapped".into()), &["a", "b"]);
    let formula = Formula::new(&expr, &FormulaOptions { registry: Some(&registry), ..options() });
    assert_eq!(lines(&formula), ["b|a"]);
    assert_eq!(token_under(&formula, 'b'), Some(span(&[(0, 1)], 0..1)));
}
