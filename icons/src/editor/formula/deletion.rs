//! Backspace and Delete. Neither discards anything but the selection or the token next to it.

use radicand_model::{Expr, Kind, Length, Span};

use super::{Direction, Draft, Mode};

impl Draft {
    /// Deletes in `direction`, and tells whether it met the formula's edge instead.
    pub(in crate::editor) fn delete(&mut self, direction: Direction) -> bool {
        let is_backward = direction == Direction::Backward;
        if let Some(mut typed) = self.command.take() {
            self.command = typed.pop().map(|_| typed);
            return false;
        }
        if self.prefix.take().is_some()
            || is_backward && (self.delete_overtyped() || self.unspell())
        {
            return false;
        }
        self.interrupt();
        if self.has_selection() {
            self.spare_unseen();
            self.insert(&[]);
            return false;
        }
        if self.is_all_unseen() {
            self.select(Span::whole(&self.expr));
            return false;
        }
        self.pass_unseen(direction);
        let neighbour = if is_backward { self.before() } else { self.after() };
        if let Some(Kind::Unknown(source)) = neighbour.map(Expr::kind) {
            self.delete_unknown(&source.clone(), direction);
            return false;
        }
        let Some(slots) = neighbour.map(Expr::slots) else {
            return self.depth() == 0 || {
                self.delete_at_edge(direction);
                false
            };
        };
        let index = self.span.range.start - usize::from(is_backward);
        match if is_backward { slots.last() } else { slots.min() } {
            Some(child) => self.enter(index, child, direction, Mode::Firm),
            None => self.splice(index..index + 1, &[]),
        }
        false
    }

    /// Backspace opens a misspelt command for mending. Other source that was not understood can be
    /// long, so it is selected first.
    fn delete_unknown(&mut self, source: &str, direction: Direction) {
        let index = self.span.range.start - usize::from(direction == Direction::Backward);
        let is_name =
            |name: &&str| !name.is_empty() && name.chars().all(|c| c.is_ascii_alphabetic());
        self.span.range = index..index + 1;
        if let Some(name) = source.strip_prefix('\\').filter(is_name) {
            self.insert(&[]);
            self.command =
                (direction == Direction::Backward).then(|| name[..name.len() - 1].into());
        }
    }

    fn delete_at_edge(&mut self, direction: Direction) {
        if self.delete_in_table(direction) {
            return;
        }
        let was_text = self.is_in_text();
        self.set_mode(Mode::Firm);
        let Some(step) = self.leave() else { return };
        let Some(token) = self.before().cloned() else { return };
        let is_blank = token.slots().all(|slot| token.child(slot).is_hole());
        if self.is_in_text() && !was_text && !is_blank {
            return self.place(step.token + usize::from(direction == Direction::Forward));
        }
        let to_math = was_text && !self.is_in_text();
        let content = |slot| {
            if to_math { as_math(token.child(slot)) } else { vec![token.child(slot).clone()] }
        };
        let passed = token.slots().start..step.child + usize::from(direction == Direction::Forward);
        let offset: usize = passed.flat_map(content).map(|part| part.width()).sum();
        self.splice(
            step.token..step.token + 1,
            &token.slots().flat_map(content).collect::<Vec<_>>(),
        );
        self.place(step.token + offset);
    }
}

/// The tokens of prose, for where prose cannot stand.
fn as_math(text: &Expr) -> Vec<Expr> {
    let convert = |token: &Expr| match token.kind() {
        Kind::Character(character) if character.is_whitespace() => {
            Expr::leaf(Kind::Space(Length::THIN))
        }
        Kind::Character(character) => Expr::symbol(*character),
        Kind::Math => token.child(0).clone(),
        Kind::Text(_) => token.clone(),
        _ => Expr::new(Kind::Text(Default::default()), [token.clone()]),
    };
    text.tokens().map(convert).collect()
}
