//! The project's one grammar of precedence: from a row of tokens to a tree and back.

mod items;
pub(crate) mod numeral;
mod pairs;
pub(crate) mod part;
mod phrases;

pub use pairs::pair_brackets;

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
    first: Option<&'a Expr>,
    open: smallvec::SmallVec<[(&'a List, usize); 6]>,
}

impl Expr {
    /// The tokens of this slot, in order.
    pub fn tokens(&self) -> Tokens<'_> {
        Tokens { first: Some(self), open: Default::default() }
    }

    /// The token at `index` in this slot.
    pub fn token(&self, index: usize) -> Option<&Expr> {
        self.tokens().nth(index)
    }
}

impl<'a> Tokens<'a> {
    fn next_node(&mut self) -> Option<&'a Expr> {
        self.first.take().or_else(|| {
            loop {
                let (children, next) = self.open.last_mut()?;
                if let Some(child) = children.get(*next) {
                    *next += 1;
                    return Some(child);
                }
                self.open.pop();
            }
        })
    }
}

impl<'a> Iterator for Tokens<'a> {
    type Item = &'a Expr;

    fn next(&mut self) -> Option<&'a Expr> {
        self.nth(0)
    }

    fn nth(&mut self, mut skip: usize) -> Option<&'a Expr> {
        loop {
            let node = self.next_node()?;
            if node.width() <= skip {
                skip -= node.width();
            } else if node.kind().is_phrase() {
                self.open.push((node.children(), 0));
            } else {
                return Some(node);
            }
        }
    }
}
