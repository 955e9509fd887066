//! A Wick contraction: a bracket over three factors that joins the first to the last.

use radicand_model::{NamedKind, Registry};
use radicand_views::{Composer, KindLayout, Part, Point, Rect};

pub fn register(registry: &mut Registry) {
    let mut kind = NamedKind::default();
    kind.title = "Wick contraction".into();
    kind.arity = Contraction.arity();
    registry.add("contraction", kind);
    registry.add::<Box<dyn KindLayout>>("contraction", Box::new(Contraction));
}

struct Contraction;

impl KindLayout for Contraction {
    fn arity(&self) -> usize {
        3
    }

    fn compose(&self, composer: &mut Composer) -> Part {
        let factors = [0, 1, 2].map(|index| composer.argument(index));
        let (first, last) = (factors[0].width, factors[2].width);
        let row = composer.row(factors);
        let (line, leg) = (composer.thickness(), 0.25 * composer.em());
        let (left, right) = (first / 2.0, row.width - last / 2.0);
        let top = -row.ascent - 1.5 * leg;
        let bracket = [
            Rect::sized(left, top, line, leg),
            Rect::sized(left, top, right - left, line),
            Rect::sized(right - line, top, line, leg),
        ];
        let rules = bracket.map(|rect| (composer.rule(rect), Point::ZERO));
        composer.group(rules.into_iter().chain([(row, Point::ZERO)]))
    }
}
