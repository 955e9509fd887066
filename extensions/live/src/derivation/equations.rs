//! Steps from one form of an equation to the next.

use radicand_algebra::{Definitions, Equality, Task, free_variables, same_name};
use radicand_model::{Connective, Expr, Meaning, Sign};

use super::{BEYOND_ALGEBRA, Chain, Checker, Verdict, doubts};
use crate::lines::expr_of;

/// The two sides of an equation.
type Sides = (Expr, Expr);

/// The equations of which a statement says that at least one holds.
fn alternatives(chain: &Chain) -> Option<Vec<Sides>> {
    let equation = |statement: &Expr| match statement.meaning() {
        Meaning::Relation(left, rest) => {
            matches!(rest[..], [('=', _)]).then(|| (left, rest[0].1.clone()))
        }
        _ => None,
    };
    let statement = expr_of(&chain.tokens);
    let equations: Vec<_> = match statement.meaning() {
        Meaning::Logic(Connective::Or, statements) => {
            statements.iter().map(equation).collect::<Option<_>>()?
        }
        _ => vec![equation(&statement)?],
    };
    let with_sign = |(left, right): &Sides, sign| {
        (left.clone(), right.replace_all(&Expr::symbol('±'), &Expr::symbol(sign)))
    };
    let mut both: Vec<_> =
        equations.iter().flat_map(|sides| [with_sign(sides, '+'), with_sign(sides, '−')]).collect();
    both.dedup();
    Some(both)
}

pub(super) fn is_equation(chain: &Chain) -> bool {
    alternatives(chain).is_some()
}

fn difference((left, right): &Sides) -> Expr {
    Meaning::Sum(vec![(Sign::Plus, left.clone()), (Sign::Minus, right.clone())]).into()
}

/// The one variable of all the equations.
fn unknown<'a>(equations: impl IntoIterator<Item = &'a Sides>) -> Option<Expr> {
    let names: Vec<_> =
        equations.into_iter().flat_map(|sides| free_variables(&difference(sides))).collect();
    names.first().filter(|first| names.iter().all(|name| same_name(name, first))).cloned()
}

impl Checker<'_> {
    /// The verdict on the equation `chain` as the next form of the one before it, or else as a fact.
    pub(super) fn next_form(&self, earlier: Option<&Chain>, chain: &Chain) -> Option<Verdict> {
        let new = alternatives(chain)?;
        if let [(left, right)] = &new[..] {
            let alone = self.equality(left, right);
            if alone == Verdict::Confirmed
                || self.is_claimed
                    && free_variables(&difference(&new[0])).is_empty()
                    && earlier.is_none()
            {
                return Some(alone);
            }
        }
        let Some(old) = alternatives(earlier?) else {
            return Some(Verdict::Undecided("no equation precedes it"));
        };
        if let ([old], [new]) = (&old[..], &new[..])
            && self.is_multiple(old, new)
        {
            return Some(Verdict::Confirmed);
        }
        Some(self.by_roots(&old, &new).unwrap_or(BEYOND_ALGEBRA))
    }

    /// Whether `chains` can only be the forms of one equation on the way to its one root.
    pub(super) fn is_worked_solution(&self, chains: &[Chain]) -> bool {
        let Some(forms) = chains.iter().map(alternatives).collect::<Option<Vec<_>>>() else {
            return false;
        };
        let forms = forms.concat();
        let (Some(name), [first, .., _]) = (unknown(&forms), &forms[..]) else { return false };
        let is_solved =
            |(left, right): &Sides| same_name(left, &name) && free_variables(right).is_empty();
        forms.iter().position(is_solved) == Some(forms.len() - 1)
            && self.roots(first, &name).is_some_and(|roots| roots.len() == 1)
    }

    /// Whether one equation is the other with terms moved and both sides scaled by a number.
    fn is_multiple(&self, old: &Sides, new: &Sides) -> bool {
        let (old, new) = (difference(old), difference(new));
        let ratio =
            self.algebra.run(Task::Cancel, &Meaning::Quotient(new.clone(), old.clone()).into());
        let is_scale = |ratio: &Expr| {
            let is_zero = self.algebra.compare(ratio, &Expr::symbol('0'));
            free_variables(ratio).is_empty() && matches!(is_zero, Equality::No(_))
        };
        self.algebra.compare(&old, &new) == Equality::Yes
            || ratio.is_ok_and(|ratio| is_scale(&ratio.result))
    }

    /// A step may gain roots, as squaring does, but never lose one.
    fn by_roots(&self, old: &[Sides], new: &[Sides]) -> Option<Verdict> {
        let name = unknown(old.iter().chain(new))?;
        let roots =
            old.iter().map(|sides| self.roots(sides, &name)).collect::<Option<Vec<_>>>()?.concat();
        let mut lost = Vec::new();
        for root in &roots {
            let holds: Vec<_> = new.iter().map(|sides| self.holds_at(sides, &name, root)).collect();
            if !holds.contains(&Some(true)) {
                holds.iter().all(Option::is_some).then(|| lost.push(root))?;
            }
        }
        let sides: Vec<_> = old.iter().chain(new).flat_map(|(left, right)| [left, right]).collect();
        let is_negative = |root: &&Expr| root.token(0).and_then(Expr::character) == Some('−');
        let Some(root) = lost.first() else {
            let kept = new
                .iter()
                .map(|sides| self.roots(sides, &name))
                .collect::<Option<Vec<_>>>()?
                .concat();
            let gains = kept.iter().any(|root| {
                old.iter().all(|sides| self.holds_at(sides, &name, root) != Some(true))
            });
            return Some(if gains {
                Verdict::Undecided("it has roots that the equation before lacks")
            } else {
                Verdict::Confirmed
            });
        };
        Some(if let Some(doubt) = doubts::about_notation(&sides) {
            Verdict::Undecided(doubt)
        } else if self.is_modular
            || sides.iter().any(|side| doubts::has_decimals(side))
                && self.nearly_holds(new, &name, root)
        {
            Verdict::Undecided("it may hold after rounding, or modulo a number")
        } else if lost.len() < roots.len() && (!self.is_claimed || lost.iter().all(is_negative)) {
            Verdict::Undecided("it drops a root, which the text may rule out")
        } else {
            Verdict::Wrong(format!(
                "{} = {} solves the equation before, but not this one",
                self.show(&name),
                self.show(root)
            ))
        })
    }

    /// Whether the links of a chain are several equations with a common root.
    pub(super) fn share_a_root(&self, links: &[Sides]) -> bool {
        let Some(name) = unknown(links).filter(|_| links.len() > 1) else { return false };
        let is_common =
            |root: &Expr| links.iter().all(|sides| self.holds_at(sides, &name, root) == Some(true));
        links
            .iter()
            .find_map(|sides| self.roots(sides, &name))
            .is_some_and(|roots| roots.iter().any(is_common))
    }

    fn roots(&self, (left, right): &Sides, name: &Expr) -> Option<Vec<Expr>> {
        let mut algebra = self.algebra.clone();
        algebra.options.variable = Some(name.clone());
        algebra.options.complex_roots = false;
        algebra
            .run(Task::Solve, &Meaning::Relation(left.clone(), vec![('=', right.clone())]).into())
            .ok()?
            .solutions
    }

    fn at(&self, (left, right): &Sides, name: &Expr, value: &Expr) -> Option<Sides> {
        let mut point = Definitions::default();
        point.define(name, value);
        self.algebra.substitute(left, &point).ok().zip(self.algebra.substitute(right, &point).ok())
    }

    fn holds_at(&self, sides: &Sides, name: &Expr, value: &Expr) -> Option<bool> {
        let (left, right) = self.at(sides, name, value)?;
        match self.algebra.compare(&left, &right) {
            Equality::Yes => Some(true),
            Equality::No(_) => Some(false),
            _ => None,
        }
    }

    fn nearly_holds(&self, equations: &[Sides], name: &Expr, value: &Expr) -> bool {
        let mut valued = equations.iter().filter_map(|sides| self.at(sides, name, value));
        valued.any(|(left, right)| doubts::is_close(&left, &right, self.algebra))
    }
}
