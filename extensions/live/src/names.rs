use std::sync::LazyLock;

use radicand_algebra::Algebra;
use radicand_model::{Alphabet, Expr, Kind, group};

/// The name whose value is the number of significant figures in the results after it.
pub(crate) static FIGURES: LazyLock<Expr> = LazyLock::new(|| {
    let letters: Vec<_> = "figures".chars().map(Expr::symbol).collect();
    Expr::new(Kind::Font(Alphabet::Italic), [group(&letters)])
});

/// A few variables and functions, each in its canonical spelling.
#[derive(Default)]
pub(crate) struct Names(Vec<Expr>);

impl Names {
    pub(crate) fn in_expr(expr: &Expr, algebra: &Algebra) -> Names {
        // A definition that is withdrawn or made changes whether these letters are constants.
        let is_used = |letter: &Expr| expr.any(|node| node.character() == letter.character());
        let constants = ['e', 'i', 'π'].map(Expr::symbol).into_iter().filter(is_used);
        let mut names = Names::default();
        algebra.names_in(expr).into_iter().chain(constants).for_each(|name| names.insert(&name));
        names
    }

    pub(crate) fn iter(&self) -> impl Iterator<Item = &Expr> {
        self.0.iter()
    }

    pub(crate) fn contains(&self, name: &Expr) -> bool {
        self.0.contains(&name.bare().as_name())
    }

    pub(crate) fn insert(&mut self, name: &Expr) {
        if !self.contains(name) {
            self.0.push(name.bare().as_name());
        }
    }

    pub(crate) fn remove(&mut self, name: &Expr) {
        let name = name.bare().as_name();
        self.0.retain(|known| *known != name);
    }
}
