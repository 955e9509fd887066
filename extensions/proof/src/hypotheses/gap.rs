//! The unknowns of a side. Those that only one side has show which equations a step may use.

use crate::term::{Binder, Op, Term, Traits, mix};

/// Hashes, sorted and each once.
#[derive(Clone, Default, PartialEq)]
pub(crate) struct Atoms(Vec<u64>);

impl Atoms {
    pub fn len(&self) -> usize {
        self.0.len()
    }

    fn has(&self, atom: &u64) -> bool {
        self.0.binary_search(atom).is_ok()
    }

    pub fn meets(&self, other: &Atoms) -> bool {
        self.0.iter().any(|atom| other.has(atom))
    }

    /// Those that `other` lacks.
    pub fn without(&self, other: &Atoms) -> Atoms {
        Atoms(self.0.iter().copied().filter(|atom| !other.has(atom)).collect())
    }

    /// Those that only one of the two has.
    pub fn gap(&self, other: &Atoms) -> Atoms {
        let mut gap = [self.without(other).0, other.without(self).0].concat();
        gap.sort_unstable();
        Atoms(gap)
    }
}

pub(crate) fn atoms(term: &Term) -> Atoms {
    let mut found = Vec::new();
    gather(term, &mut Vec::new(), &mut found);
    found.sort_unstable();
    found.dedup();
    Atoms(found)
}

fn gather(term: &Term, bound: &mut Vec<u64>, found: &mut Vec<u64>) {
    if !term.traits.has(Traits::NAME) {
        return;
    }
    match (&term.op, &term.args[..]) {
        (Op::Symbol(..), _)
            if bound.contains(&term.hash)
                || term.is_letter()
                    && crate::world::is_identity(term)
                    && term.traits.has(Traits::ARRAY) => {}
        (Op::Symbol(..), args) => {
            // `xᵢ` and `xⱼ` are one unknown, as are `f(x)` and `f(t)`.
            let runs =
                |it: &Term| it.is_letter() && it.name().is_some_and(|name| !name.is_capital());
            found.push(
                args.iter()
                    .fold(term.family(), |atom, it| mix(atom, if runs(it) { 0 } else { it.hash })),
            );
            let is_label = |it: &&Term| it.name().is_some_and(|name| name.is_capital());
            term.parts()
                .1
                .iter()
                .filter(|it| !is_label(it))
                .for_each(|it| gather(it, bound, found));
        }
        (Op::Bind(binder), [body, variable, others @ ..]) => {
            if others.len() < 2
                && matches!(binder, Binder::Sum | Binder::Product | Binder::Integral)
            {
                found.push(mix(variable.hash, 1));
            }
            bound.push(variable.hash);
            gather(body, bound, found);
            bound.pop();
            others.iter().for_each(|other| gather(other, bound, found));
        }
        (op, args) => {
            found.extend(matches!(op, Op::Expectation | Op::Covariance).then_some(term.hash));
            args.iter().for_each(|arg| gather(arg, bound, found));
        }
    }
}
