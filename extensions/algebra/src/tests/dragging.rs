//! Dropping a selected term or factor.

use radicand_icons::editor::{Request, TermDrag};
use radicand_model::Caret;

use super::{scope, squeezed};

/// The LaTeX of `formula` after `part` is dropped before its token at `index`.
fn dropped(formula: &str, part: &str, index: usize) -> Option<String> {
    let mut scope = scope();
    crate::register(&mut scope.registry);
    let [formula, part] = [formula, part].map(|source| scope.read("latex", source).unwrap().expr);
    let request = Request::new(&formula, &formula.find(&part, 1)[0], &scope).unwrap();
    let new = scope.registry.get::<TermDrag>("algebra").unwrap().0(
        &request,
        &Caret { slot: Vec::new(), index },
    )?;
    Some(squeezed(&scope.write("latex", &new).unwrap().text))
}

#[test]
fn a_term_moves_within_its_sum_with_its_sign() {
    assert_eq!(dropped("a-b+c", "b", 0).unwrap(), "-b+a+c");
    assert_eq!(dropped("a-b+c", "a", 5).unwrap(), "-b+c+a");
    assert_eq!(dropped("xyz=1", "z", 0).unwrap(), "zxy=1");
}

#[test]
fn a_term_or_a_factor_moves_across() {
    assert_eq!(dropped("2x+3=7", "3", 6).unwrap(), "2x=7-3");
    assert_eq!(dropped("y=x-a", "a", 0).unwrap(), "y+a=x");
    assert_eq!(dropped("-2x<6", "2", 5).unwrap(), r"x>\frac{6}{-2}");
}

#[test]
fn an_illegal_drop_does_nothing() {
    assert_eq!(dropped("2x+3=7", "2", 6), None);
    assert_eq!(dropped("ax<1", "a", 4), None);
    assert_eq!(dropped(r"\mathbf{A}\mathbf{B}", r"\mathbf{B}", 0), None);
    assert_eq!(dropped(r"\frac{a+b}{c}+d", "b", 3), None);
}
