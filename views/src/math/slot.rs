//! Sets the tokens of a slot, and records where their carets stand.

use std::ops::Range;

use radicand_model::{Class, Expr, Kind, Tokens};

use super::elision::Stretch;
use super::row::Row;
use super::scripts::Letter;
use super::{Context, Layout};
use crate::boxes::{Anchor, BoxId, Content, Edge, NONE, Slot, SlotId, Token, TokenId};

/// The ems that a part leaves free for the indent and the operator at the start of its line.
const BESIDE_A_PART: f32 = 3.5;

/// A slot packed into a box.
pub(super) struct Packed {
    pub node: BoxId,
    /// Its only letter and the class of its only atom, where it is that simple.
    pub letter: Option<Letter>,
    pub class: Option<Class>,
}

/// Whether an empty slot is a gap to be filled, or complete as it is.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Need {
    Required,
    Optional,
}

impl Layout<'_> {
    /// Continues `row` with the slot `child` of `token`.
    pub(super) fn splice(&mut self, row: &mut Row, token: &Expr, child: usize, cx: &Context) {
        self.slot(row, token.child(child), child, Need::Required, cx);
    }

    pub(super) fn boxed(&mut self, token: &Expr, child: usize, cx: &Context) -> BoxId {
        self.packed(token, child, Need::Required, cx).node
    }

    pub(super) fn packed(
        &mut self,
        token: &Expr,
        child: usize,
        need: Need,
        cx: &Context,
    ) -> Packed {
        let mut row = Row::default();
        let items = self.unpacked(&mut row, token.child(child), child, need, cx);
        let letter = row.nucleus.letter.filter(|_| row.atoms == 1);
        let node = self.fit(items.clone(), cx.limit, cx).node;
        self.items.truncate(items.start);
        Packed { node, letter, class: row.sole_class() }
    }

    /// Sets a slot as a row of its own, and leaves its items on the stack.
    pub(super) fn unpacked(
        &mut self,
        row: &mut Row,
        content: &Expr,
        child: usize,
        need: Need,
        cx: &Context,
    ) -> Range<usize> {
        let first = self.items.len();
        let mut cx = Context { level: 0, fenced: false, ..*cx };
        if (cx.alone || cx.limit.is_finite())
            && content.tokens().filter(|token| takes_room(token)).nth(1).is_some()
        {
            cx = cx.narrowed(BESIDE_A_PART);
        }
        self.slot(row, content, child, need, &cx);
        self.end_row(row, &cx);
        first..self.items.len()
    }

    /// Adds at least one item, unless the slot is only scripts for the atom before it.
    pub(super) fn slot(
        &mut self,
        row: &mut Row,
        content: &Expr,
        child: usize,
        need: Need,
        cx: &Context,
    ) {
        let first = self.items.len();
        let slot = if cx.call.is_some() { NONE } else { self.tree.slots.len() as SlotId };
        if slot != NONE {
            self.tree.slots.push(Slot { owner: cx.token, child, em: cx.em, start: Anchor::UNSET });
        }
        row.owner.get_or_insert(cx.token);
        let mut cx = Context { depth: cx.depth + 1, ..*cx };
        let mut edge = Edge::OuterLeft;
        self.nesting += 1;
        if content.width() == 0 {
            self.hole(row, slot, need, &cx);
            edge = Edge::Center;
        } else if let Some(stretches) = self.elide(content, slot, &mut cx) {
            self.stretches(row, stretches, slot, &cx);
        } else {
            self.tokens(row, content.tokens(), 0..content.width(), slot, &cx);
        }
        self.nesting -= 1;
        if let Some(slot) = self.tree.slots.get_mut(slot as usize) {
            let (item, edge) =
                if first < self.items.len() { (first, edge) } else { (first - 1, Edge::Right) };
            slot.start = Anchor { node: self.items[item].node, edge };
        }
    }

    fn stretches(&mut self, row: &mut Row, stretches: Vec<Stretch>, slot: SlotId, cx: &Context) {
        for Stretch { range, shown } in stretches {
            match shown {
                Some(tokens) => self.tokens(row, tokens, range, slot, cx),
                None => self.ellipsis(row, range, slot, cx),
            }
        }
    }

    fn tokens(
        &mut self,
        row: &mut Row,
        tokens: Tokens,
        range: Range<usize>,
        slot: SlotId,
        outer: &Context,
    ) {
        let mut cx = *outer;
        let mut tokens = range.zip(tokens).peekable();
        while let Some((index, token)) = tokens.next() {
            if let Kind::Character(first) = *token.kind() {
                let mut text = String::from(first);
                while let Some(&Kind::Character(next)) = tokens.peek().map(|(_, next)| next.kind())
                {
                    text.push(next);
                    tokens.next();
                }
                self.characters(row, &text, index, slot, outer);
                continue;
            }
            cx.token = self.begin_token(slot, index..index + 1, outer);
            cx.budget = match token.children().len() {
                0 | 1 => outer.budget,
                slots => outer.budget / slots as u64,
            };
            self.token(row, token, &cx);
            self.end_token(row, &cx);
        }
    }

    /// Records a token, and returns the owner of the boxes made for it.
    pub(super) fn begin_token(
        &mut self,
        slot: SlotId,
        range: Range<usize>,
        cx: &Context,
    ) -> TokenId {
        if slot == NONE {
            return cx.token;
        }
        self.tree.tokens.push(Token {
            slot,
            index: range.start,
            count: range.len(),
            end: Anchor::UNSET,
        });
        self.tree.tokens.len() as TokenId - 1
    }

    pub(super) fn end_token(&mut self, row: &Row, cx: &Context) {
        let (item, edge) = match row.scripts {
            Some(_) => (row.base.end - 1, Edge::OuterRight),
            None => (self.items.len() - 1, Edge::Right),
        };
        self.anchor_token(Anchor { node: self.items[item].node, edge }, cx);
    }

    /// Says where the caret after the present token stands, unless that is settled.
    pub(super) fn anchor_token(&mut self, anchor: Anchor, cx: &Context) {
        if cx.call.is_none() {
            let end = &mut self.tree.tokens[cx.token as usize].end;
            if *end == Anchor::UNSET {
                *end = anchor;
            }
        }
    }

    fn hole(&mut self, row: &mut Row, slot: SlotId, need: Need, cx: &Context) {
        let has_caret =
            || self.options.caret.is_some_and(|caret| self.tree.is_at(slot, &caret.slot));
        if self.options.placeholders && slot != NONE && (need == Need::Required || has_caret()) {
            let node =
                self.add(Content::Placeholder, [0.66 * cx.em, 0.66 * cx.em, 0.04 * cx.em], cx);
            self.push_atom(row, node, Class::Ordinary, cx);
        } else {
            self.push_nothing(cx);
        }
    }
}

/// Whether a token shows on its line.
fn takes_room(token: &Expr) -> bool {
    use Kind::*;
    !matches!(token.kind(), Label(_) | NoNumber | Tag { .. } | Comment(_) | Directive(_))
}
