use radicand_algebra::{Algebra, same_name};
use radicand_model::Expr;

/// A set of variables and functions.
#[derive(Default)]
pub(crate) struct Names(Vec<Expr>);

impl Names {
    pub(crate) fn in_expr(expr: &Expr, algebra: &Algebra) -> Names {
        // A definition that is withdrawn or made changes whether these letters are constants.
        let is_used = |letter: &Expr| expr.any(|node| node.character() == letter.character());
        let constants = ['e', 'i', 'π'].map(Expr::symbol).into_iter().filter(is_used);
        let mut names = Names(algebra.names_in(expr));
        constants.for_each(|letter| names.insert(&letter));
        names
    }

    pub(crate) fn iter(&self) -> impl Iterator<Item = &Expr> {
        self.0.iter()
    }

    pub(crate) fn contains(&self, name: &Expr) -> bool {
        self.0.iter().any(|known| same_name(known, name))
    }

    pub(crate) fn meets(&self, other: &Names) -> bool {
        self.0.iter().any(|name| other.contains(name))
    }

    pub(crate) fn insert(&mut self, name: &Expr) {
        if !self.contains(name) {
            self.0.push(name.clone());
        }
    }

    /// Whether the name was there.
    pub(crate) fn remove(&mut self, name: &Expr) -> bool {
        let count = self.0.len();
        self.0.retain(|known| !same_name(known, name));
        self.0.len() < count
    }
}
