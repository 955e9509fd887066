//! The horizontal list: atoms are spaced and given their breaks as they arrive.

use std::ops::Range;

use radicand_model::Class;

use super::scripts::{Nucleus, Scripts};
use super::spacing::{self, NO_BREAK};
use super::{Context, Layout};
use crate::boxes::{BoxId, TokenId};

/// A box on a line that is not packed yet.
#[derive(Clone, Copy)]
pub(super) struct Item {
    pub node: BoxId,
    /// The space before it, and how much of that may be squeezed out.
    pub space: f32,
    pub shrink: f32,
    /// How bad it is to start a line with it.
    pub penalty: f32,
    /// Whether it starts a relation outside any brackets.
    pub is_relation: bool,
    /// Whether it is a space, which may hang over the end of a line.
    pub is_space: bool,
}

impl Item {
    /// Binds it to the item before, with no space between.
    pub fn join(&mut self) {
        (self.space, self.shrink, self.penalty) = (0.0, 0.0, NO_BREAK);
    }
}

/// One atom: the items that are spaced as a whole.
#[derive(Clone, Copy)]
struct Atom {
    class: Class,
    first: usize,
    /// Its character, if it is a symbol.
    character: Option<char>,
}

/// What the next atom of a row needs to know about those before it.
#[derive(Default)]
pub(super) struct Row {
    last: Option<Atom>,
    class_before_last: Option<Class>,
    /// The last atom's class before its neighbours had their say.
    latest_class: Option<Class>,
    /// The ems of explicit space since the last atom.
    space: f32,
    pub atoms: usize,
    /// The token that the whole row is in.
    pub owner: Option<TokenId>,
    /// What a script would be set on, and the items that show it.
    pub nucleus: Nucleus,
    pub base: Range<usize>,
    pub scripts: Option<Scripts>,
}

impl Row {
    /// A row that is spaced as if an empty atom of `class` came first.
    pub fn after(class: Class) -> Row {
        Row { last: Some(Atom { class, first: usize::MAX, character: None }), ..Row::default() }
    }

    /// If there is an atom before, its character if it has one.
    pub fn last_character(&self) -> Option<Option<char>> {
        self.last.map(|atom| atom.character)
    }

    /// The class of the row's only atom.
    pub fn sole_class(&self) -> Option<Class> {
        self.latest_class.filter(|_| self.atoms == 1)
    }
}

impl Layout<'_> {
    /// Adds an item that takes no part in spacing.
    pub(super) fn push(&mut self, node: BoxId) -> &mut Item {
        let item = Item {
            node,
            space: 0.0,
            shrink: 0.0,
            penalty: NO_BREAK,
            is_relation: false,
            is_space: false,
        };
        self.items.push_mut(item)
    }

    pub(super) fn push_nothing(&mut self, cx: &Context) -> &mut Item {
        let node = self.blank(0.0, cx);
        self.push(node)
    }

    pub(super) fn push_space(&mut self, row: &mut Row, width: f32, cx: &Context) {
        self.settle_scripts(row);
        let node = self.blank(width, cx);
        self.push(node).is_space = true;
        (row.nucleus, row.base) = (Nucleus::default(), self.items.len() - 1..self.items.len());
        row.space += width / cx.em;
    }

    pub(super) fn push_atom(&mut self, row: &mut Row, node: BoxId, class: Class, cx: &Context) {
        self.push(node);
        self.end_atom(row, self.items.len() - 1, class, None, cx);
    }

    /// Makes an atom of the items from `first` on.
    pub(super) fn end_atom(
        &mut self,
        row: &mut Row,
        first: usize,
        class: Class,
        character: Option<char>,
        cx: &Context,
    ) {
        use Class::*;
        self.settle_scripts(row);
        // Rules 5 and 6: an operator with no operand on one side is ordinary.
        if matches!(class, Relation | Close | Punctuation) {
            self.demote_operator(row, cx);
        }
        let before = row.last.map(|last| last.class);
        let has_operand = matches!(before, Some(Ordinary | Close | Inner));
        row.latest_class = Some(class);
        let class = if class == Binary && !has_operand { Ordinary } else { class };
        let atom = Atom { class, first, character };
        if let Some(last) = row.last {
            let item = &mut self.items[first];
            (item.space, item.shrink) = spacing::between(last.class, class, cx);
            let sides = [(last.class, last.character), (class, character)];
            let penalty = spacing::penalty(sides, row.space, self.options.display);
            item.penalty = spacing::nested(penalty, cx.level);
            item.is_relation = class == Relation && cx.level == 0;
        }
        row.class_before_last = before;
        (row.last, row.space) = (Some(atom), 0.0);
        (row.nucleus, row.base) = (Nucleus::default(), first..self.items.len());
        row.atoms += 1;
    }

    fn demote_operator(&mut self, row: &mut Row, cx: &Context) {
        let Some((last, before)) = row.last.as_mut().zip(row.class_before_last) else { return };
        if last.class == Class::Binary {
            last.class = Class::Ordinary;
            let item = &mut self.items[last.first];
            (item.space, item.shrink) = spacing::between(before, Class::Ordinary, cx);
            item.penalty = NO_BREAK;
        }
    }

    pub(super) fn end_row(&mut self, row: &mut Row, cx: &Context) {
        if row.scripts.is_some() {
            self.settle_scripts(row);
            row.nucleus = Nucleus::default();
        }
        self.demote_operator(row, cx);
    }

    /// Adds what `fill` adds as one atom of `class`, which lines may still break inside.
    pub(super) fn push_sealed(
        &mut self,
        row: &mut Row,
        class: Class,
        cx: &Context,
        fill: impl FnOnce(&mut Self, &mut Row),
    ) {
        let (first, mut inner) = (self.items.len(), Row::default());
        fill(self, &mut inner);
        self.end_row(&mut inner, cx);
        self.end_atom(row, first, class, None, cx);
        if inner.atoms == 1 && class != Class::Large {
            row.nucleus.letter = inner.nucleus.letter;
        }
    }

    /// The greatest ascent and descent among some items.
    pub(super) fn extent(&self, items: Range<usize>) -> (f32, f32) {
        let nodes = self.items[items].iter().map(|item| &self.tree[item.node]);
        nodes.fold((0.0, 0.0), |(ascent, descent), node| {
            (node.ascent.max(ascent), node.descent.max(descent))
        })
    }
}
