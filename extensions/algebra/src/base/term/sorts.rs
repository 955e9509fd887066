//! What the table of names says of the names in a term.

use std::sync::Arc;

use num_traits::Signed;
use radicand_model::{Bound, Expr, Kind, Names, Numbers, Sort};

use super::{Nature, Op, Term};

/// What is known of a variable, of the function in an application, or of unknown notation.
#[derive(Clone)]
pub(super) struct Known {
    pub(super) sort: Sort,
    /// The nature of its value, which for a function does not follow from its sort.
    pub(super) nature: Nature,
}

impl Nature {
    fn of(sort: &Sort) -> Nature {
        match sort {
            Sort::Indefinite => Nature::Inert,
            Sort::Scalar(scalar) if scalar.numbers == Numbers::Complex => Nature::Complex,
            sort if sort.commutes() => Nature::Real,
            _ => Nature::Ordered,
        }
    }

    /// The nature of a name or of unknown notation, where nothing is known but its look.
    pub(super) fn by_custom(notation: &Expr) -> Nature {
        match notation.character() {
            Some(letter) if letter.is_ascii() => Nature::Real,
            _ => Nature::of(&Names::default().sort_of(notation)),
        }
    }
}

impl Term {
    /// The variable of this name and sort.
    pub(crate) fn sorted(name: &Expr, sort: Sort) -> Term {
        let nature = Nature::of(&sort);
        Term::known(
            Op::Variable(name.as_name()),
            Vec::new(),
            Some(Arc::new(Known { sort, nature })),
        )
        .written_as(name.clone())
    }

    /// An application or unknown notation, whose head is of this `sort` and whose value of that.
    pub(super) fn valued(op: Op, args: Vec<Term>, sort: Sort, value: &Sort) -> Term {
        Term::known(op, args, Some(Arc::new(Known { sort, nature: Nature::of(value) })))
    }

    /// A variable or an application under another name or with other arguments, and of this sort.
    pub(crate) fn renamed(&self, name: &Expr, args: Vec<Term>) -> Term {
        let known = self.0.known.clone();
        match self.op() {
            Op::Apply(_) => Term::known(Op::Apply(name.clone()), args, known),
            _ => Term::known(Op::Variable(name.as_name()), args, known).written_as(name.clone()),
        }
    }

    /// The sort of a variable, or of the function that is applied, as it was read.
    pub(crate) fn sort(&self) -> Option<&Sort> {
        self.0.known.as_ref().map(|known| &known.sort)
    }

    /// How a variable is known to stand to zero.
    pub(crate) fn bound(&self) -> Option<Bound> {
        self.sort().filter(|_| self.is_variable())?.scalar()?.sign
    }

    /// Whether a name in it may change with `variable` though that does not show, as `y′` and `ẏ`
    /// may, and a function that is written without its argument.
    pub(crate) fn may_vary_with(&self, variable: &Term) -> bool {
        let is_rate = |mark: &Expr| {
            matches!(mark.character(), Some('′' | '″' | '‴'))
                || matches!(mark.kind(), Kind::Accent { mark: '\u{307}' | '\u{308}', .. })
        };
        self.any(&|part| match part.op() {
            Op::Variable(name) if part != variable => {
                name.any(is_rate) || matches!(part.sort(), Some(Sort::Function(_)))
            }
            _ => false,
        })
    }

    /// Whether its value is certainly a whole number.
    pub(crate) fn is_whole(&self) -> bool {
        match self.op() {
            Op::Number(value) => value.is_integer(),
            Op::Variable(_) => {
                self.sort().and_then(Sort::scalar).is_some_and(|it| it.numbers == Numbers::Whole)
            }
            Op::Sum | Op::Product => self.args().iter().all(Term::is_whole),
            Op::Power => {
                let is_count = self.arg(1).as_number().is_some_and(|it| !it.is_negative());
                is_count && self.args().iter().all(Term::is_whole)
            }
            _ => false,
        }
    }

    /// This term with `variable` as any real number, or any complex one if it was complex.
    pub(crate) fn freed(&self, variable: &Term) -> Term {
        let (Op::Variable(name), Some(Sort::Scalar(scalar))) = (variable.op(), variable.sort())
        else {
            return self.clone();
        };
        let free = Sort::number(scalar.numbers.max(Numbers::Real), None);
        if Some(&free) == variable.sort() {
            return self.clone();
        }
        self.with(variable, &Term::sorted(variable.source().unwrap_or(name), free))
    }
}
