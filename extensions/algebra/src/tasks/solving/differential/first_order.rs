//! Separable and linear equations of the first order.
//!
//! - Separate the variables (solve): `y' = x/y, y(0) = -2` → `y = -sqrt(x^2 + 4)`
//! - Integrate both sides (solve): `y' = 1 + y^2` → `y = tan(x + C)`
//! - Solve for the function (solve): `y' = y*(1 - y), y(0) = 1/2` → `y = 1/(e^(-x) + 1)`
//! - Keep the constant solution (solve): `y' = y^2 - 1, y(0) = 1` → `y = 1`
//! - Multiply by the integrating factor (solve): `y' + y/x = 3*x` → `y = x^2 + C/x`

use radicand_model::{Connective, Constant};

use super::Solver;
use crate::base::aside::{Form, evaluated, in_form, is_zero, simplified};
use crate::base::grid::reduced;
use crate::base::poly::Atoms;
use crate::base::term::{Factors, Op, Term};
use crate::rewriting::derivation::Derivation;
use crate::rewriting::rewrite::Rewrite;
use crate::rules::zeros::{is_real, roots};

/// The explicit solution, or none where only an implicit one or several branches were found.
type Formulas = Option<Vec<Term>>;

impl Solver<'_> {
    pub(super) fn first_order(&mut self) -> Option<Formulas> {
        let [states, slopes] = self.problem.first_order_system(self.work)?;
        let ([y], [slope]) = (&states[..], &slopes[..]) else { return None };
        let start = match &self.problem.conditions[..] {
            [] => None,
            [(sample, value)] if sample.order == 0 => Some([sample.place.clone(), value.clone()]),
            _ => return None,
        };
        match Atoms::coefficients(slope, y, self.work).as_deref() {
            Some([source]) => self.by_factor(&Term::int(0), source, start.as_ref()),
            Some([source, rate]) => self.by_factor(rate, source, start.as_ref()),
            _ => self.separated(y, slope, start.as_ref()),
        }
    }

    /// `term` with each `|u|` as `u`, or as `−u` if that is positive at `place`.
    fn without_bars(&self, term: &Term, variable: &Term, place: Option<&Term>) -> Term {
        term.replace(&|part| {
            let inner = part.argument_of("abs").filter(|inner| inner.depends_on(variable))?;
            let there = place
                .and_then(|place| simplified(&inner.at(variable, place, self.work)?, self.work));
            Some(if there.is_some_and(|it| it.signs(self.work).is_negative()) {
                inner.opposite()
            } else {
                inner.clone()
            })
        })
    }

    /// The exponential of a sum, in which logarithms undo it term by term.
    fn exponential(&self, exponent: &Term) -> Option<Term> {
        let spread = in_form(exponent, Form::Spread, self.work)?;
        let product = Term::product(spread.terms().iter().map(Term::exp));
        self.work.without_requirements(|| evaluated(&product, self.work))
    }

    /// `y′ = rate·y + source`.
    fn by_factor(
        &mut self,
        rate: &Term,
        source: &Term,
        start: Option<&[Term; 2]>,
    ) -> Option<Formulas> {
        let (x, y) = (&self.problem.x, &self.problem.functions[0]);
        let growth = self.without_bars(&self.integrated(rate, x)?, x, start.map(|start| &start[0]));
        let (factor, free) = (self.exponential(&growth.opposite())?, self.exponential(&growth)?);
        let pushed = evaluated(&(&factor * source), self.work)?;
        let (area, constant) = (self.integrated(&pushed, x)?, self.constants(1).remove(0));
        if !rate.is_zero() {
            let reason = "With {}, the left side is the derivative of a product.";
            let product = Term::equation((&factor * y).derivative(x), pushed);
            self.derivation.take(
                Rewrite::new("Multiply by the integrating factor", reason, product)
                    .mentioning([&factor]),
            );
        }
        let integrated = Term::equation(&factor * y, &area + &constant);
        self.derivation.take(Rewrite::new(
            "Integrate both sides",
            "One constant is enough.",
            integrated,
        ));
        let general = self.neat(&(area * &free))? + evaluated(&(&constant * free), self.work)?;
        let solved = self.problem.solved(0, general.clone());
        self.derivation.take(Rewrite::new(
            "Solve for the function",
            "Undo what is done to it.",
            solved,
        ));
        self.fitted(vec![general], &[constant]).map(Some)
    }

    /// `slope` as a function of the variable times one of `y`.
    fn split(&self, slope: &Term, y: &Term) -> Option<[Term; 2]> {
        let x = &self.problem.x;
        let apart = slope.replace(&|part| {
            let (base, exponent) = part
                .as_power()
                .filter(|(base, exponent)| base.is_constant() && exponent.is_sum())?;
            Some(Term::product(exponent.args().iter().map(|term| base.pow(term.clone()))))
        });
        let (powers, rest) = Factors::of(&apart).split(|base, _| base.is_constant());
        let mut factors = Atoms::default().factored(&rest.to_term(), self.work)?;
        factors.powers.extend(powers.powers);
        let (own, others) =
            factors.split(|base, exponent| base.depends_on(y) || exponent.depends_on(y));
        Some([others.to_term(), own.to_term()]).filter(|[_, own]| !own.depends_on(x))
    }

    fn separated(&mut self, y: &Term, slope: &Term, start: Option<&[Term; 2]>) -> Option<Formulas> {
        let (x, work) = (&self.problem.x, self.work);
        let [of_x, of_y] = self.split(slope, y)?;
        let vanishes = |value: &Term| {
            work.tentatively(|| evaluated(&of_y.at(y, value, work)?, work))
                .is_some_and(|it| it.is_zero())
        };
        if let Some([_, value]) = start.filter(|start| vanishes(&start[1])) {
            if Atoms::coefficients(&of_y, y, work).is_none() {
                work.remark("other solutions may start from the same value");
            }
            let reason = "At this value the derivative is zero.";
            self.derivation.take(Rewrite::new(
                "Keep the constant solution",
                reason,
                self.problem.solved(0, value.clone()),
            ));
            return Some(Some(vec![value.clone()]));
        }
        let inverse = Factors::of(&(Term::int(1) / &of_y)).to_term();
        let (left, right) = (self.integrated(&inverse, y)?, self.integrated(&of_x, x)?);
        let (constant, apart) =
            (self.constants(1).remove(0), Term::equation(inverse.integral(y), of_x.integral(x)));
        self.derivation.take(Rewrite::new(
            "Separate the variables",
            "Bring each to a side of its own.",
            apart,
        ));
        let integrated = Term::equation(left.clone(), &right + &constant);
        self.derivation.take(Rewrite::new(
            "Integrate both sides",
            "One constant is enough.",
            integrated,
        ));
        let [left, mut right] = self.without_logarithms([left, right], y, &constant, start)?;
        if let Some([place, value]) = start {
            let excess = evaluated(&(right.at(x, place, work)? - left.at(y, value, work)?), work)?;
            let [rest, factor] = &Atoms::coefficients(&excess, &constant, work)?[..] else {
                return None;
            };
            let value = reduced(&(-rest / factor), work)?;
            right = evaluated(&right.with(&constant, &value), work)?;
            let step = Rewrite::new(
                "Fit the constants",
                "The conditions give {}.",
                Term::equation(left.clone(), right.clone()),
            );
            self.derivation.take(step.mentioning([&Term::equation(constant, value)]));
        }
        let branches = work
            .tentatively(|| work.without_requirements(|| self.branches([&left, &right], y, start)));
        let mut statements = branches
            .iter()
            .flatten()
            .map(|it| self.problem.solved(0, it.clone()))
            .collect::<Vec<_>>();
        if statements.is_empty() {
            statements.push(self.derivation.term.clone());
        }
        if start.is_none() {
            // Dividing has lost the solutions that are constant, unless a constant of zero gives them.
            let is_covered = |value: &Term| {
                let at_zero = |branch: &Term| {
                    work.tentatively(|| {
                        simplified(&branch.with(&self.constants(1)[0], &Term::int(0)), work)
                    })
                };
                branches.iter().flatten().any(|branch| at_zero(branch).as_ref() == Some(value))
            };
            match work.tentatively(|| roots(&of_y, y, work)) {
                Some(roots) => statements.extend(
                    (roots.into_iter().map(|root| root.value))
                        .filter(|value| is_real(value, work) != Some(false) && !is_covered(value))
                        .map(|value| self.problem.solved(0, value)),
                ),
                None if of_y.signs(work).is_nonzero() => {}
                None => work.remark(
                    "each value at which the derivative is zero is a constant solution too",
                ),
            }
        }
        let all = Term::logic(Connective::Or, statements);
        self.derivation.take(Rewrite::new(
            "Solve for the function",
            "Undo what is done to it.",
            all,
        ));
        Some(branches.filter(|branches| branches.len() == 1))
    }

    /// The two sides with their constant, raised to exponents if the left one is all logarithms.
    fn without_logarithms(
        &self,
        [left, right]: [Term; 2],
        y: &Term,
        constant: &Term,
        start: Option<&[Term; 2]>,
    ) -> Option<[Term; 2]> {
        let spread = in_form(&left, Form::Spread, self.work)?;
        let weight = |term: &Term| {
            let (own, fixed) = Factors::of(term).split(|base, _| base.depends_on(y));
            matches!(&own.powers[..], [(base, once)] if once.is_one() && base.argument_of("ln").is_some()).then(|| fixed.to_term())
        };
        let Some(weights) = spread.terms().iter().map(weight).collect::<Option<Vec<_>>>() else {
            return Some([left, right + constant]);
        };
        let weight = weights.iter().find(|weight| !weight.has_minus()).unwrap_or(&weights[0]);
        let raised = |side: &Term, variable, index: usize| {
            let terms = side.terms().iter().map(|term| reduced(&(term / weight), self.work));
            let scaled = Term::sum(terms.collect::<Option<Vec<_>>>()?);
            self.exponential(&self.without_bars(
                &scaled,
                variable,
                start.map(|start| &start[index]),
            ))
        };
        Some([raised(&spread, y, 1)?, constant * raised(&right, &self.problem.x, 0)?])
    }

    /// `u` and what it equals, where `left = right` and `left` is a multiple of `arctan u` or its kin.
    fn under_inverse_function(&self, left: &Term, right: &Term) -> Option<(Term, Term)> {
        let y = &self.problem.functions[0];
        let (own, fixed) = Factors::of(left).split(|base, _| base.depends_on(y));
        let own = own.to_term();
        let (name, inner) = own
            .as_call()
            .filter(|(name, _)| matches!(*name, "atan" | "asin" | "asinh" | "atanh"))?;
        if name == "asin" {
            self.work.remark("the solution holds until its derivative becomes zero");
        }
        Some((inner.clone(), (right / fixed.to_term()).call(&name[1..])))
    }

    /// The values of `y` for which the sides are equal, and which start where they should.
    fn branches(
        &self,
        [left, right]: [&Term; 2],
        y: &Term,
        start: Option<&[Term; 2]>,
    ) -> Option<Vec<Term>> {
        let (x, work) = (&self.problem.x, self.work);
        let side = Term::fresh("w", &[left, right]);
        work.set_unknown(y.clone());
        let (mut left, mut other) = (left.clone(), side.clone());
        if let Some((inner, undone)) = self.under_inverse_function(&left, &side) {
            (left, other) = (inner, undone);
        }
        let mut own = Derivation::new(Term::equation(left, other), false);
        let mut branches = Vec::new();
        for value in crate::tasks::solving::equations(&mut own, y, false, work)?? {
            let opened = |part: &Term| {
                part.as_root().and_then(|_| Some(part.with_args(vec![reduced(part.arg(0), work)?])))
            };
            let branch = simplified(&value.with(&side, right).replace(&opened), work)?;
            let branch = reduced(&branch, work)
                .filter(|other| other.size() <= branch.size())
                .unwrap_or(branch);
            let starts_right = |[place, value]: &[Term; 2]| {
                work.tentatively(|| evaluated(&(branch.at(x, place, work)? - value), work))
                    .is_some_and(|it| is_zero(&it, work))
            };
            let is_real =
                !branch.any(&|part| part.is(Constant::I) || matches!(part.op(), Op::Either(_)));
            if is_real && start.is_none_or(starts_right) {
                branches.push(branch);
            }
        }
        Some(branches)
    }
}
