//! Which variables are free, and putting values for them.

use radicand_model::{Expr, Kind};

use super::{Op, Term};

impl Term {
    /// Whether the second argument is a variable with a role of its own in the first.
    pub(crate) fn has_own_variable(&self) -> bool {
        self.binds() || matches!(self.op(), Op::Derivative { .. } | Op::Integral)
    }

    /// Whether that variable means nothing outside. In a derivative or an antiderivative it does.
    pub(crate) fn binds(&self) -> bool {
        match self.op() {
            Op::Integral => self.args().len() > 2,
            op => matches!(
                op,
                Op::Big(_)
                    | Op::Limit(_)
                    | Op::Where
                    | Op::Between
                    | Op::At { .. }
                    | Op::Transform { .. }
            ),
        }
    }

    /// Whether the value may change with `variable`. Unknown notation that shows it counts.
    pub(crate) fn depends_on(&self, variable: &Term) -> bool {
        let Op::Variable(name) = variable.op() else { return self.any(&|part| part == variable) };
        match self.op() {
            _ if self.is_constant() => false,
            Op::Variable(own) => own == name,
            Op::Opaque(expr) => !expr.find(name, 1).is_empty(),
            _ if self.binds() && self.arg(1) == variable => {
                self.args()[2..].iter().any(|arg| arg.depends_on(variable))
            }
            _ => self.args().iter().any(|arg| arg.depends_on(variable)),
        }
    }

    /// Whether `index` stands in a script of some name, as `k` does in `a_k`.
    pub(crate) fn is_indexed_by(&self, index: &Term) -> bool {
        let Op::Variable(index) = index.op() else { return false };
        let holds = |script: &Expr| is_script(script) && !script.child(0).find(index, 1).is_empty();
        self.any(
            &|part| matches!(part.op(), Op::Variable(name) | Op::Apply(name) if name.any(holds)),
        )
    }

    /// The free variables, in the order of writing.
    pub(crate) fn variables(&self) -> Vec<Term> {
        fn gather<'a>(term: &'a Term, bound: &mut Vec<&'a Term>, found: &mut Vec<&'a Term>) {
            if term.is_variable() && !bound.contains(&term) {
                found.push(term);
            } else if term.binds() {
                bound.push(term.arg(1));
                gather(term.arg(0), bound, found);
                bound.pop();
                term.args()[2..].iter().for_each(|arg| gather(arg, bound, found));
            } else {
                term.args().iter().for_each(|arg| gather(arg, bound, found));
            }
        }
        let (mut found, mut seen) = (Vec::new(), rustc_hash::FxHashSet::default());
        gather(self, &mut Vec::new(), &mut found);
        found.into_iter().filter(|variable| seen.insert(*variable)).cloned().collect()
    }

    /// A variable that none of `terms` uses, if possible one of `letters`.
    pub(crate) fn fresh(letters: &str, terms: &[&Term]) -> Term {
        let first = Expr::symbol(letters.chars().next().unwrap_or('u'));
        let numbered = |number: usize| {
            let digits = radicand_model::Meaning::Number(number.to_string());
            Term::variable(&radicand_model::group(&[first.clone(), Expr::subscript(digits.into())]))
        };
        let is_used = |name: &Term| {
            terms.iter().any(|term| term.depends_on(name) || term.any(&|part| part == name))
        };
        let mut names = letters.chars().map(Term::letter).chain((1..).map(numbered));
        names.find(|name| !is_used(name)).expect("there is no last name")
    }
}

pub(super) fn is_script(token: &Expr) -> bool {
    matches!(token.kind(), Kind::Subscript(_) | Kind::Superscript(_))
}
