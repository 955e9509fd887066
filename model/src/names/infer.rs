//! The sort of a whole expression, from those of its names.

use std::cell::Cell;

use super::custom::{self, is_order, is_transposing, looks_ordered};
use super::read::under_transpose;
use super::{Basis, Definition, Fact, Names, Numbers, Sort};
use crate::grammar::part::is_name;
use crate::{Constant, Expr, Kind, Meaning, Sign};

/// How many more definitions one question may open, and how many more parts it may read.
pub(super) struct Fuel {
    definitions: Cell<u32>,
    parts: Cell<u32>,
}

impl Default for Fuel {
    fn default() -> Fuel {
        Fuel { definitions: Cell::new(24), parts: Cell::new(2000) }
    }
}

fn take_one(left: &Cell<u32>) -> bool {
    left.replace(left.get().saturating_sub(1)) > 0
}

/// A sort, and for a vector whether it lies in a row.
type Form = (Sort, bool);

impl Names {
    /// What sort of thing `expr` is. Of a number it tells the kind, and the sign only for a name.
    pub fn sort_of(&self, expr: &Expr) -> Sort {
        self.form(expr, &Fuel::default()).0
    }

    /// What is known of `name`, with the sort that its definition gives it.
    pub(super) fn inferred(&self, name: &Expr, fuel: &Fuel) -> Fact {
        let mut fact = self.lookup(name);
        if let Some(Definition { parameters: None, body }) = &fact.definition
            && take_one(&fuel.definitions)
            && let Some((_, names)) = self.stated(name)
        {
            // The value may be changed at any time, and what was rewritten by it would not follow.
            fact.sort = match names.form(body, fuel).0 {
                Sort::Function(_) => Sort::REAL,
                sort => sort
                    .scalar()
                    .map_or(sort, |scalar| Sort::number(scalar.numbers.max(Numbers::Real), None)),
            };
        }
        fact
    }

    fn form(&self, expr: &Expr, fuel: &Fuel) -> Form {
        if !take_one(&fuel.parts) {
            return (by_look(expr), false);
        }
        let of = |expr: &Expr| self.form(expr, fuel);
        let bare = expr.bare();
        // These two are not left to `meaning`, which would ask for the sorts of their parts again.
        if let Some((base, mark)) = under_transpose(&bare) {
            return match of(&base) {
                (Sort::Vector(length), is_row) => (Sort::Vector(length), !is_row),
                (Sort::Matrix(shape), _) => (Sort::Matrix(shape.map(|(m, n)| (n, m))), false),
                (Sort::Scalar(_), _)
                    if is_name(&base)
                        && self.lookup(&base.as_name()).basis == Basis::Custom
                        && !(mark.character() == Some('T') && self.is_number_by_name('T')) =>
                {
                    (custom::array(&base), true)
                }
                (sort, _) => (at_least_real(sort), false),
            };
        }
        if matches!(bare.kind(), Kind::Brackets(pair) if matches!(pair.open.character, Some('|' | '‖')))
        {
            return (Sort::REAL, false);
        }
        let sort = match self.meaning(&bare) {
            Meaning::Number(digits) if digits.contains('.') => Sort::REAL,
            Meaning::Number(_) => Sort::number(Numbers::Whole, None),
            Meaning::Constant(Constant::Infinity) => Sort::Indefinite,
            Meaning::Constant(constant) => Sort::Constant(constant),
            Meaning::Variable(name) => self.inferred(&name.as_name(), fuel).sort,
            Meaning::Sum(terms) => {
                let term = |(sign, term): &(Sign, Expr)| match sign {
                    Sign::Plus | Sign::Minus => of(term),
                    _ => (Sort::Indefinite, false),
                };
                return terms.iter().map(term).fold(whole(), added);
            }
            Meaning::Product(factors) => {
                let has = |sign| bare.children().iter().any(|it| it.character() == Some(sign));
                let times = |a, b| multiplied(a, b, has('×'));
                return factors.iter().map(of).fold(whole(), times);
            }
            Meaning::Quotient(above, below) => {
                let (sort, is_row) = multiplied(of(&above), of(&below), false);
                return (at_least_real(sort), is_row);
            }
            Meaning::Power(base, exponent) => match (of(&base), of(&exponent)) {
                ((Sort::Vector(_), _), _) => Sort::REAL,
                (base, exponent) => at_least_real(added(base, exponent).0),
            },
            Meaning::Root(body, _)
            | Meaning::Derivative { body, .. }
            | Meaning::Integral { body, .. }
            | Meaning::Limit { body, .. } => at_least_real(added(whole(), of(&body)).0),
            Meaning::BigOperator { body, index, .. } => {
                let index =
                    Fact::new(&index, Sort::number(Numbers::Whole, None), Basis::Declaration);
                return added(whole(), self.with([index]).form(&body, fuel));
            }
            Meaning::Call(name, _) if matches!(&*name, "det" | "tr" | "Tr" | "trace" | "rank") => {
                Sort::REAL
            }
            Meaning::Call(name, _) if name == "diag" => Sort::Matrix(None),
            Meaning::Call(_, arguments) => {
                at_least_real(arguments.iter().map(of).fold(whole(), added).0)
            }
            Meaning::Apply(head, arguments) => self.value_of(&head, &arguments, fuel),
            Meaning::Matrix(rows) => {
                let count = |count: usize| Expr::from(Meaning::Number(count.to_string()));
                let is_full = !rows.iter().flatten().any(Expr::is_ellipsis);
                match rows.first().map_or(0, Vec::len) {
                    1 => Sort::Vector(is_full.then(|| count(rows.len()))),
                    columns => Sort::Matrix(is_full.then(|| (count(rows.len()), count(columns)))),
                }
            }
            Meaning::Cases(cases) => {
                return cases.iter().map(|(value, _)| of(value)).fold(whole(), added);
            }
            Meaning::Enclosed('{', ..) => Sort::Set,
            Meaning::Enclosed('⟨', ..) => Sort::REAL,
            Meaning::Enclosed(..) => Sort::Vector(None),
            _ => self.of_unknown(&bare, fuel),
        };
        (sort, false)
    }

    /// The sort of a function's value.
    fn value_of(&self, head: &Expr, arguments: &[Expr], fuel: &Fuel) -> Sort {
        let name = head.as_name();
        let fact = self.lookup(&name);
        match (&fact.definition, self.stated(&name)) {
            (Some(Definition { parameters: Some(parameters), body }), Some((_, names)))
                if take_one(&fuel.definitions) =>
            {
                let given =
                    |(name, value)| Fact::new(name, self.form(value, fuel).0, Basis::Declaration);
                let names = names.with(parameters.iter().zip(arguments).map(given));
                at_least_real(added(whole(), names.form(body, fuel)).0)
            }
            _ if is_order(head) && !fact.is_stated() => Sort::Indefinite,
            _ if matches!(fact.sort, Sort::Function(_)) => match custom::sort(&name) {
                sort if sort.commutes() => Sort::REAL,
                sort => sort,
            },
            _ => at_least_real(added(whole(), (fact.sort, false)).0),
        }
    }

    /// Notation with no known meaning commutes only if all in it does.
    fn of_unknown(&self, expr: &Expr, fuel: &Fuel) -> Sort {
        let mut sort = by_look(expr);
        if !self.is_empty() {
            expr.any(|part| {
                if is_name(part) && !custom::is_constant(part) && take_one(&fuel.parts) {
                    let own = self.inferred(&part.as_name(), fuel).sort;
                    sort = added((sort.clone(), false), (own, false)).0;
                }
                false
            });
        }
        sort
    }
}

fn by_look(expr: &Expr) -> Sort {
    if expr.any(|part| matches!(part.character(), Some('±' | '∓'))) {
        Sort::Indefinite
    } else if expr.any(|part| looks_ordered(part) || is_transposing(part)) {
        Sort::Operator
    } else {
        Sort::REAL
    }
}

fn whole() -> Form {
    (Sort::number(Numbers::Whole, None), false)
}

fn at_least_real(sort: Sort) -> Sort {
    match sort {
        Sort::Scalar(scalar) => Sort::number(scalar.numbers.max(Numbers::Real), None),
        sort => sort,
    }
}

fn added(a: Form, b: Form) -> Form {
    let numbers = |sort: &Sort| sort.scalar().unwrap_or_default().numbers;
    match (&a.0, &b.0) {
        (Sort::Indefinite, _) | (_, Sort::Indefinite) => (Sort::Indefinite, false),
        (first, _) if !first.commutes() => a,
        (_, second) if !second.commutes() => b,
        (Sort::Random(_), _) | (_, Sort::Random(_)) => (Sort::Random(None), false),
        (first, second) => (Sort::number(numbers(first).max(numbers(second)), None), false),
    }
}

fn multiplied(a: Form, b: Form, is_cross: bool) -> Form {
    match (a, b) {
        (a, b) if a.0.commutes() || b.0.commutes() => added(a, b),
        (a @ (Sort::Vector(_), _), (Sort::Vector(_), _)) if is_cross => a,
        ((Sort::Vector(rows), false), (Sort::Vector(columns), true)) => {
            (Sort::Matrix(rows.zip(columns)), false)
        }
        ((Sort::Vector(_), _), (Sort::Vector(_), _)) => (Sort::REAL, false),
        ((Sort::Matrix(shape), _), (Sort::Vector(_), false)) => {
            (Sort::Vector(shape.map(|shape| shape.0)), false)
        }
        ((Sort::Vector(_), true), (Sort::Matrix(shape), _)) => {
            (Sort::Vector(shape.map(|shape| shape.1)), true)
        }
        ((Sort::Matrix(first), _), (Sort::Matrix(second), _)) => {
            (Sort::Matrix(first.zip(second).map(|(first, second)| (first.0, second.1))), false)
        }
        _ => (Sort::Operator, false),
    }
}
