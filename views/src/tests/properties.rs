//! What holds for any formula, made of every kind of token.

use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::RngSeed;
use radicand_model::*;

use super::*;
use crate::{Ink, Point, SvgPort};

fn symbol() -> impl Strategy<Value = Expr> {
    select("afxW1+-=,'∑∫…⋮|α".chars().collect::<Vec<_>>()).prop_map(Expr::symbol)
}

/// Tokens whose marks lie side by side, and then those that may overlap or hide others.
fn kinds(overlapping: bool) -> Vec<Kind> {
    let brackets = |size| Kind::Brackets(Box::new(Brackets::new(Some('('), Some('|'), size)));
    let tables = [TableForm::Matrix, TableForm::Aligned, TableForm::Cases, TableForm::Multiline]
        .map(|form| {
            Kind::Table(Box::new(Table { numbered: overlapping, ..Table::new(form, 2, 2) }))
        });
    let mut kinds = vec![
        Kind::Fraction(Fraction::default()),
        Kind::Fraction(Fraction::binomial()),
        Kind::SquareRoot,
        Kind::Root,
        Kind::Subscript(Placement::Auto),
        Kind::Superscript(Placement::Auto),
        Kind::Superscript(Placement::Limits),
        brackets(DelimiterSize::Natural),
        brackets(DelimiterSize::Growing),
        brackets(DelimiterSize::Big(2)),
        Kind::Delimiter(Delimiter {
            character: Some('|'),
            size: DelimiterSize::Growing,
            class: Class::Ordinary,
            spelling: None,
        }),
        Kind::Group,
        Kind::Accent { mark: '\u{302}', wide: true, below: false },
        Kind::Accent { mark: '\u{20ef}', wide: true, below: true },
        Kind::Line { below: false },
        Kind::Brace { mark: '⏞', below: false },
        Kind::Stack { below: true },
        Kind::Arrow('→'),
        Kind::Font(Alphabet::BoldSymbol),
        Kind::Font(Alphabet::Italic),
        Kind::Text(TextStyle::Bold),
        Kind::Character('é'),
        Kind::Character('ש'),
        Kind::Math,
        Kind::Function { name: "lim".into(), limits: true },
        Kind::OperatorName { limits: true },
        Kind::Class(Class::Binary),
        Kind::Style(MathStyle::Script),
        Kind::Size(120),
        Kind::Color("red".into()),
        Kind::Link("https://example.org".into()),
        Kind::Enclosure(Enclosure::Cancel),
        Kind::Enclosure(Enclosure::Frame),
        Kind::Space(Length::THIN),
        Kind::LineBreak,
        Kind::Comment("".into()),
        Kind::Unknown(r"\what".into()),
        Kind::Named("f".into()),
    ];
    kinds.extend(tables);
    if overlapping {
        kinds.extend(
            [Adjustment::Phantom, Adjustment::LapCenter, Adjustment::Smash].map(Kind::Adjustment),
        );
        kinds.extend([
            Kind::Macro("m".into()),
            Kind::Parameter(0),
            Kind::Tag { bracketed: true },
            Kind::Label("l".into()),
        ]);
        kinds.extend([
            Kind::Space(Length::new(-2.0, Unit::Em)),
            Kind::Unknown("".into()),
            Kind::Character('\u{301}'),
        ]);
        kinds.push(Kind::Table(Box::new(Table::new(TableForm::Array, 0, 0))));
    }
    kinds
}

fn formulas(overlapping: bool) -> impl Strategy<Value = Expr> {
    symbol().prop_recursive(4, 60, 6, move |inner| {
        let slots = prop::collection::vec(inner.clone(), 0..5);
        let token =
            (select(kinds(overlapping)), slots).prop_map(|(kind, slots)| Expr::new(kind, slots));
        prop::collection::vec(prop_oneof![symbol(), token], 0..6).prop_map(|tokens| group(&tokens))
    })
}

fn carets(slot: &Expr, path: &mut SlotPath, found: &mut Vec<Caret>) {
    found.extend((0..=slot.width()).map(|index| Caret { slot: path.clone(), index }));
    for (index, token) in slot.tokens().enumerate() {
        for child in token.slots() {
            path.push(Step { token: index, child });
            carets(token.child(child), path, found);
            path.pop();
        }
    }
}

fn set(expr: &Expr, display: bool, width: Option<f32>) -> Formula {
    Formula::new(expr, &FormulaOptions { display, width, placeholders: true, ..options() })
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::with_cases(300) })]

    #[test]
    fn the_centre_of_each_visible_leaf_hits_that_leaf(expr in formulas(false), display: bool, width in prop::option::of(30f32..200.0)) {
        let formula = set(&expr, display, width);
        for leaf in formula.tree.boxes.iter().filter(|node| node.is_leaf()) {
            let hit = formula.token_at(leaf.rect().center());
            prop_assert_eq!(&hit, &formula.tree.span(leaf.token));
            if let Some(span) = hit {
                let holds = |rect: &crate::Rect| rect.inflate(5.0, 0.01).contains(leaf.rect().center());
                prop_assert!(formula.span_rects(&span).iter().any(holds));
            }
        }
    }

    #[test]
    fn every_caret_has_a_place_and_every_place_a_caret(expr in formulas(true), display: bool, width in prop::option::of(1f32..200.0)) {
        let (formula, mut all) = (set(&expr, display, width), Vec::new());
        carets(&expr, &mut Vec::new(), &mut all);
        for caret in &all {
            let rect = formula.caret_rect(caret);
            prop_assert!(rect.left.is_finite() && rect.height() > 0.0);
            let moved = [formula.caret_above(caret, rect.left), formula.caret_below(caret, rect.left)];
            for other in moved.into_iter().flatten().chain([formula.caret_at(rect.center())]) {
                prop_assert!(all.contains(&other), "{:?}", other);
            }
        }
        let mut port = SvgPort::new(1000.0, 1000.0);
        formula.draw(&mut port, Point::new(100.0, 500.0), &Ink::default());
        prop_assert!(!port.finish().contains("NaN"));
    }

    #[test]
    fn the_boxes_are_proportional_to_the_nodes(expr in formulas(false)) {
        prop_assert!(set(&expr, true, Some(80.0)).tree.boxes.len() as u64 <= 16 * expr.size() + 2);
    }
}
