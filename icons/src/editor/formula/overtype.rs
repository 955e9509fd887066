//! Typing over a subexpression. What is typed stands in for it as a whole, so `a+b` typed over the
//! `y` of `2y` gives `2(a+b)`.

use radicand_model::{Class, Expr, Span, Step, group};

use super::typing::Stroke;
use super::{Direction, Draft, Mode, class_of};

#[derive(Clone, Debug)]
pub(super) struct Overtype {
    /// The formula with the old subexpression still selected.
    outer: Draft,
    /// What has been typed, as a formula of its own.
    typed: Draft,
}

impl Overtype {
    /// Whether the stroke is still part of what stands in for the old subexpression.
    fn goes_on_with(&self, stroke: &Stroke) -> bool {
        let is_enclosed =
            self.typed.modes.iter().any(|mode| !matches!(mode, Mode::Loose | Mode::Single));
        let class = match stroke {
            _ if is_enclosed => return true,
            Stroke::Character(' ') => return self.typed.depth() > 0,
            Stroke::Character('!') => return true,
            Stroke::Character('&' | '$' | '~') => return false,
            Stroke::Character(character) => Some(Class::of(*character)),
            Stroke::Template(template, _) => class_of(template),
            _ => return false,
        };
        !matches!(class, Some(Class::Relation | Class::Punctuation | Class::Close))
    }

    fn combined(&self) -> Draft {
        let mut draft = self.outer.clone();
        let typed = &self.typed;
        // While an operator waits for its operand, a stand-in keeps the brackets from flickering.
        let last = typed.expr.width().checked_sub(1).and_then(|last| typed.expr.token(last));
        let is_unfinished = last.is_some_and(|last| class_of(last) == Some(Class::Binary));
        if is_unfinished {
            draft.wrap_selection(&group(&[typed.expr.clone(), Expr::symbol('x')]));
        } else {
            draft.wrap_selection(&typed.expr);
        }
        let placed = draft.span.range.clone();
        if is_unfinished {
            draft.splice(placed.end - 1..placed.end, &[]);
        }
        let mut span = typed.span.clone();
        match span.slot.first_mut() {
            Some(Step { token, .. }) => *token += placed.start,
            None => span.range = span.range.start + placed.start..span.range.end + placed.start,
        }
        draft.span = Span { slot: [draft.span.slot, span.slot].concat(), range: span.range };
        draft.modes.extend(&typed.modes);
        draft
    }
}

impl Draft {
    /// Applies a stroke to what is being typed over a subexpression, and tells whether it did.
    pub(super) fn type_over(&mut self, stroke: &Stroke) -> bool {
        if !uses_selection(stroke) {
            self.give_up_selection();
        }
        self.change_overtyped(
            |over| over.goes_on_with(stroke),
            |typed| typed.stroke(stroke.clone()),
        )
    }

    /// Makes the next stroke take the place of the selection, and not wrap it.
    pub(super) fn give_up_selection(&mut self) {
        if self.has_selection() && !self.is_in_text() && self.has_neighbours() {
            let typed = Draft::entered(Expr::hole(), Direction::Forward);
            self.overtype = Some(Box::new(Overtype { outer: self.clone(), typed }));
        } else if self.has_selection() {
            self.insert(&[]);
        }
    }

    /// Backspace within what has been typed over a subexpression. Tells whether it was that.
    pub(super) fn delete_overtyped(&mut self) -> bool {
        self.change_overtyped(
            |over| !over.typed.expr.is_hole(),
            |typed| _ = typed.delete(Direction::Backward),
        )
    }

    fn change_overtyped(
        &mut self,
        applies: impl Fn(&Overtype) -> bool,
        change: impl Fn(&mut Draft),
    ) -> bool {
        let Some(mut over) = self.overtype.take().filter(|over| applies(over)) else {
            return false;
        };
        change(&mut over.typed);
        *self = Draft { prefix: self.prefix, ..over.combined() };
        self.overtype = Some(over);
        true
    }

    /// Whether anything could bind to the selection from outside.
    fn has_neighbours(&self) -> bool {
        self.span.range.len() < self.row().width()
            || self.parent_is(|kind| {
                kind.is_transparent() || matches!(kind, radicand_model::Kind::Macro(_))
            })
    }
}

fn uses_selection(stroke: &Stroke) -> bool {
    let wraps = |token: &Expr| super::brackets::is_delimiter(token) || !token.slots().is_empty();
    match stroke {
        Stroke::Character(character) => {
            "/^ˆ_√ ".contains(*character)
                || super::spelling::as_script(*character).is_some()
                || wraps(&Expr::symbol(*character))
        }
        Stroke::Template(template, _) => template.tokens().any(wraps),
        _ => true,
    }
}
