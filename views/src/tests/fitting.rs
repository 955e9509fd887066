use super::*;
use crate::Point;

#[test]
fn spaces_are_squeezed_before_any_break() {
    let natural = display(&sum(10)).width();
    let formula = fitted(&sum(10), natural - 20.0);
    assert_eq!(lines(&formula).len(), 1);
    assert!((formula.bounds().width() - (natural - 20.0)).abs() < 0.1);
}

#[test]
fn sixty_terms_fill_even_indented_lines() {
    let formula = fitted(&sum(60), 300.0);
    let terms: Vec<_> = lines(&formula).iter().map(|line| line.matches("ab").count()).collect();
    assert_eq!(terms.iter().sum::<usize>(), 60);
    assert!(terms.iter().max().unwrap() - terms.iter().min().unwrap() <= 2, "{terms:?}");
    assert!(lines(&formula)[1..].iter().all(|line| line.starts_with('+')));
    let rects = formula.span_rects(&Span::whole(&sum(60)));
    assert_eq!(rects.len(), terms.len());
    assert!(rects.iter().all(|rect| rect.left >= 0.0 && rect.right <= 300.01));
    assert!(rects[1..].iter().all(|rect| rect.left > rects[0].left + 10.0));
}

#[test]
fn relations_come_before_sums_and_sums_before_products_and_brackets() {
    let broken = |text, width| lines(&fitted(&plain(text), width));
    assert_eq!(broken("a+b+c=d+e+f+g+h", 100.0), ["a+b+c", "=d+e+f+g+h"]);
    assert_eq!(broken("a⋅b⋅c⋅d⋅e⋅f⋅g⋅h+i⋅j⋅k", 90.0), ["a⋅b⋅c⋅d⋅e⋅f⋅g⋅h", "+i⋅j⋅k"]);
    assert_eq!(broken("a+b+c+(d+e+f+g+h+i+j)", 140.0), ["a+b+c", "+(d+e+f+g+h+i+j)"]);
}

#[test]
fn what_is_too_wide_breaks_inside() {
    let root = Expr::new(Kind::SquareRoot, [sum(30)]);
    let grown = math("#+#", &[fraction("1", "2"), sum(30)]).bracketed();
    let cases =
        table(TableForm::Cases, 2, vec![sum(20), Expr::text(&"some words ".repeat(9))], |_| {});
    let aligned = table(
        TableForm::Aligned,
        2,
        vec![sum(15), math("=#", &[sum(30)]), plain(""), plain("=c")],
        |_| {},
    );
    for expr in [sum(30).bracketed(), grown, Expr::fraction(sum(30), sum(25)), root, cases, aligned]
    {
        let formula = fitted(&math("y=#", &[expr]), 220.0);
        assert_eq!(formula.overflow(), 0.0, "{formula:?}");
        assert!(formula.bounds().right <= 220.01 && lines(&formula).len() > 2);
    }
}

#[test]
fn a_written_line_break_holds_in_any_formula() {
    let expr = math("a#b", &[Expr::leaf(Kind::LineBreak)]);
    for display in [true, false] {
        let formula = Formula::new(&expr, &FormulaOptions::new(10.0, display));
        assert_eq!(lines(&formula), ["a", "b"]);
        assert_eq!(formula.caret_rect(&caret(&[], 2)).left, find(&formula, 'b').origin.x);
    }
}

#[test]
fn a_wide_matrix_overflows_whole() {
    let matrix = table(TableForm::Matrix, 30, vec![plain("ab"); 30], |_| {});
    let formula = fitted(&matrix, 200.0);
    assert_eq!(lines(&formula).len(), 1);
    assert!((formula.overflow() - (display(&matrix).width() - 200.0)).abs() < 0.01);
}

#[test]
fn inline_formulas_break_after_outer_operators_and_follow_their_pieces() {
    let inline = FormulaOptions { width: Some(200.0), ..FormulaOptions::new(10.0, false) };
    let mut formula = Formula::new(&plain("a=b+(c+d)"), &inline);
    let penalties: Vec<_> = formula.pieces().iter().map(|piece| piece.penalty).collect();
    assert_eq!(penalties, [500.0, 700.0, f32::INFINITY]);
    assert_eq!(formula.span_rects(&span(&[], 0..5)).len(), 1);

    formula.place_pieces(&[Point::new(150.0, 0.0), Point::new(170.0, 0.0), Point::new(0.0, 14.0)]);
    assert_eq!(lines(&formula), ["a=b+", "(c+d)"]);
    assert_eq!(formula.span_rects(&span(&[], 0..5)).len(), 2);
    assert_eq!(formula.caret_at(Point::new(100.0, 12.0)), caret(&[], 5));

    let long = Formula::new(&sum(40).bracketed(), &inline);
    assert!(long.pieces().iter().all(|piece| piece.width < 200.0));
}
