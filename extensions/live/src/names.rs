use radicand_algebra::{applied_functions, free_variables, same_name};
use radicand_model::Expr;

/// A set of variables and functions.
#[derive(Default)]
pub(crate) struct Names(Vec<Expr>);

impl Names {
    pub(crate) fn in_expr(expr: &Expr) -> Names {
        // A note may give these letters a value of its own, as to an eccentricity `e`.
        let constants = ['e', 'i', 'π']
            .into_iter()
            .filter(|&letter| expr.any(|node| node.character() == Some(letter)));
        Names(
            [free_variables(expr), applied_functions(expr), constants.map(Expr::symbol).collect()]
                .concat(),
        )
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
