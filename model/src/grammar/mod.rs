//! The project's one grammar of precedence: from a row of tokens to a tree and back.

mod items;
pub(crate) mod numeral;
mod pairs;
pub(crate) mod part;
mod phrases;

pub use pairs::pair_brackets;

use smallvec::SmallVec;

use crate::{Expr, List};

/// The most meaningful tree for a row of tokens. What has no reading stays a row.
///
/// `flatten(&group(tokens))` gives `tokens` back. Phrases and holes among them are flattened first.
pub fn group(tokens: &[Expr]) -> Expr {
    match tokens {
        [] => Expr::hole(),
        [token] if !token.kind().is_phrase() => token.clone(),
        _ if tokens.iter().any(|token| token.kind().is_phrase() || token.is_hole()) => {
            group(&tokens.iter().flat_map(Expr::tokens).cloned().collect::<Vec<_>>())
        }
        _ => phrases::read_row(&items::read_items(tokens)),
    }
}

/// The row of visible tokens in a slot.
pub fn flatten(slot: &Expr) -> Vec<Expr> {
    slot.tokens().cloned().collect()
}

/// A lazy walk along the tokens of a slot, which skips whole phrases in [`Iterator::nth`].
#[derive(Clone)]
pub struct Tokens<'a> {
    /// The rest of the innermost phrase, and what is left of those around it.
    near: &'a [Expr],
    far: SmallVec<[Rest<'a>; 6]>,
}

#[derive(Clone, Copy)]
enum Rest<'a> {
    Short(&'a [Expr]),
    /// The items of a long list from this index on.
    Long(&'a List, usize),
}

impl Expr {
    /// The tokens of this slot, in order.
    #[inline]
    pub fn tokens(&self) -> Tokens<'_> {
        Tokens { near: std::slice::from_ref(self), far: SmallVec::new() }
    }

    /// The token at `index` in this slot.
    pub fn token(&self, index: usize) -> Option<&Expr> {
        self.tokens().nth(index)
    }
}

impl<'a> Tokens<'a> {
    #[inline]
    fn next_node(&mut self) -> Option<&'a Expr> {
        self.near.split_off_first().or_else(|| self.next_far())
    }

    fn next_far(&mut self) -> Option<&'a Expr> {
        loop {
            match self.far.pop()? {
                Rest::Short(rest) => {
                    self.near = rest;
                    return self.near.split_off_first();
                }
                Rest::Long(list, index) if let Some(node) = list.get(index) => {
                    self.far.push(Rest::Long(list, index + 1));
                    return Some(node);
                }
                Rest::Long(..) => {}
            }
        }
    }

    fn enter(&mut self, phrase: &'a Expr) {
        if !self.near.is_empty() {
            self.far.push(Rest::Short(self.near));
        }
        self.near = phrase.children().as_slice().unwrap_or_else(|_| {
            self.far.push(Rest::Long(phrase.children(), 0));
            &[]
        });
    }
}

impl<'a> Iterator for Tokens<'a> {
    type Item = &'a Expr;

    #[inline]
    fn next(&mut self) -> Option<&'a Expr> {
        self.nth(0)
    }

    #[inline]
    fn nth(&mut self, mut skip: usize) -> Option<&'a Expr> {
        loop {
            let node = self.next_node()?;
            if node.width() <= skip {
                skip -= node.width();
            } else if node.kind().is_phrase() {
                self.enter(node);
            } else {
                return Some(node);
            }
        }
    }
}
