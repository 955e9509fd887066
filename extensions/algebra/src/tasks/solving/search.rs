//! Roots that no formula gives: all the real ones of a polynomial, and those that a search finds.
//!
//! - Enclose the roots (solve): `x^3 - x - 1 = 0` → `x ≈ 1.324717957`
//! - Search for roots (solve): `cos(x) = x` → `x ≈ 0.7390851332`

use num_traits::{FromPrimitive, ToPrimitive};

use super::{is_equation, listed, relations};
use crate::base::aside::evaluated;
use crate::base::domain;
use crate::base::number::{Rational, whole};
use crate::base::numeric::{Point, TEST_BITS, Zeros, zero_between};
use crate::base::term::{Nature, Op, Term};
use crate::base::work::Work;
use crate::rewriting::derivation::Derivation;
use crate::rewriting::rewrite::{Rewrite, Rule};
use crate::rules::zeros::{is_real, roots};

/// The precision of a search, in bits.
const SEARCH_BITS: u64 = 128;
/// How far from zero a search looks: first, if that finds too much, and if it finds nothing.
const USUAL_REACH: f64 = 100.0;
const SHORT_REACH: f64 = 10.0;
const LONG_REACHES: [f64; 2] = [1e4, 1e8];
/// The most roots that are listed without a range being given.
const MAX_LISTED: usize = 16;
/// Into how many pieces a search may cut its range.
const MAX_PIECES: usize = 1500;

pub(super) static POLYNOMIAL: Rule = Rule::explained(of_polynomial).method();

fn of_polynomial(term: &Term, work: &Work) -> Option<Rewrite> {
    let ((left, '=', right), x) = (term.as_relation()?, work.unknown()?) else { return None };
    let difference = Some(left - right).filter(|it| it.variables() == [x.clone()])?;
    crate::base::poly::Atoms::coefficients(&difference, &x, work).filter(|all| all.len() > 3)?;
    let mut values = Vec::new();
    for root in roots(&difference, &x, work)? {
        values.extend(is_real(&root.value, work)?.then_some(root.value));
    }
    let reason = "Each root of the polynomial lies in a small disc of its own, so none is missed.";
    Some(Rewrite::new("Enclose the roots", reason, listed(&x, &values)))
}

/// The tightest bounds that `conditions` set on `x`, from below and from above.
fn bounds(conditions: &[Term], x: &Term, point: &Point) -> [Option<f64>; 2] {
    let mut bounds = [None, None];
    for condition in conditions {
        let Op::Relation(signs) = condition.op() else { continue };
        for (pair, &sign) in condition
            .args()
            .windows(2)
            .zip(signs)
            .filter(|link| link.0.contains(x) && *link.1 != '≠')
        {
            let (is_first, rises) = (pair[0] == *x, "<≤⩽".contains(sign));
            let value = point.real(&pair[usize::from(is_first)]).map(|ball| ball.to_f64());
            bounds[usize::from(is_first == rises)] = value;
        }
    }
    bounds
}

struct Search<'a> {
    f: Term,
    x: &'a Term,
    limits: Vec<Term>,
    bounds: [Option<f64>; 2],
    work: &'a Work<'a>,
}

impl Search<'_> {
    fn within(&self, reach: f64) -> Option<([f64; 2], Zeros)> {
        let range = match self.bounds {
            [Some(low), Some(high)] => [low, high],
            [Some(low), None] => [low, low.max(0.0) + reach],
            [None, Some(high)] => [high.min(0.0) - reach, high],
            [None, None] => [-reach, reach],
        };
        // A root at an end of the range must lie inside what is searched.
        let margin = (range[1] - range[0]) * 1e-7;
        let (point, ends) =
            (Point::new(SEARCH_BITS, self.work), [range[0] - margin, range[1] + margin]);
        let zeros = self.work.attempt(self.work.budget / 4, || {
            point.real_zeros(&self.f, self.x, ends, &self.limits, MAX_PIECES)
        })?;
        Some((range, zeros))
    }

    fn run(&self) -> Option<([f64; 2], Zeros)> {
        let count = |zeros: &Zeros| zeros.crossings.len() + zeros.touches.len();
        let has_poles =
            self.f.any(&|part| matches!(part.as_call(), Some(("tan" | "cot" | "sec" | "csc", _))));
        if self.bounds.iter().all(Option::is_some) {
            return self.within(0.0);
        }
        let usual = (!has_poles).then(|| self.within(USUAL_REACH)).flatten();
        let Some(mut found) = usual.filter(|found| count(&found.1) <= MAX_LISTED) else {
            return self.within(SHORT_REACH);
        };
        for reach in LONG_REACHES {
            match (count(&found.1) == 0).then(|| self.within(reach)).flatten() {
                Some(farther) => found = farther,
                None => break,
            }
        }
        Some(found)
    }

    /// The whole number or half close to `place`, if that is a root exactly.
    fn exact_near(&self, place: f64) -> Option<Term> {
        let doubled =
            Some((2.0 * place).round()).filter(|doubled| (doubled / 2.0 - place).abs() < 1e-4)?;
        let root = Term::number(Rational::from_f64(doubled)? / whole(2));
        let value = self
            .work
            .tentatively(|| evaluated(&self.f.at(self.x, &root, self.work)?, self.work))?;
        value.is_zero().then_some(root)
    }
}

/// Searches for the roots of the one equation of a problem, within its inequalities.
pub(super) fn solve(derivation: &mut Derivation, x: &Term, work: &Work) -> Option<Vec<Term>> {
    let problem = derivation.term.clone();
    (problem.variables() == [x.clone()] && problem.nature() == Nature::Real).then_some(())?;
    let (equations, conditions): (Vec<_>, Vec<_>) =
        relations(&problem).into_iter().partition(is_equation);
    let is_choice = problem.any(&|part| *part.op() == Op::Logic(radicand_model::Connective::Or));
    let [equation] = Some(&equations[..]).filter(|_| !is_choice)? else { return None };
    let point = Point::new(TEST_BITS, work);
    let f = equation.arg(0) - equation.arg(1);
    let mut limits = domain::limits(&f, work)?;
    let powers = f.parts(|part| {
        part.as_power().is_some_and(|(base, power)| base.depends_on(x) && !power.is_number())
    });
    limits
        .extend(powers.iter().map(|power| Term::relation(power.arg(0).clone(), '>', Term::int(0))));
    let search = Search { bounds: bounds(&conditions, x, &point), f, x, limits, work };
    let ([low, high], Zeros { crossings, touches, breaks }) = search.run()?;
    let mut roots = Vec::new();
    for ends in crossings {
        let middle = ((&ends[0] + &ends[1]) / whole(2)).to_f64()?;
        let is_inside =
            |root: &Term| root.as_number().is_some_and(|it| ends[0] <= *it && *it <= ends[1]);
        let root = zero_between(&search.f, x, ends.clone());
        // At a multiple root the piece is tiny already, and narrowing it would be slow.
        let exact = search.exact_near(middle).filter(is_inside);
        let exact =
            exact.or_else(|| search.exact_near(point.real(&root)?.to_f64()).filter(is_inside));
        roots.push((middle, exact.unwrap_or(root)));
    }
    let mut remark = format!("roots were searched for from {} to {}", shown(low), shown(high));
    let mut doubtful = Vec::new();
    for &place in touches.iter().chain(&breaks) {
        match search.exact_near(place) {
            Some(root) => roots.push((place, root)),
            None if touches.contains(&place) => doubtful.push(shown(place)),
            None => {}
        }
    }
    doubtful.dedup();
    if !doubtful.is_empty() {
        remark += &format!("; the two sides may also touch near {}", doubtful.join(", "));
    }
    roots.sort_by(|a, b| a.0.total_cmp(&b.0));
    let mut roots = crate::base::distinct(roots.into_iter().map(|root| root.1).collect());
    roots
        .retain(|root| conditions.iter().all(|it| point.decides(&it.with(x, root)) != Some(false)));
    if roots.is_empty() {
        return work.unsupported(&format!("no root was found: {remark}"));
    }
    work.remark(&remark);
    let reason = "The range is cut up until each piece is proven to hold one root or none.";
    derivation.take(Rewrite::new("Search for roots", reason, listed(x, &roots)));
    Some(roots)
}

/// A place to four decimals at most.
fn shown(place: f64) -> String {
    format!("{}", (place * 1e4).round() / 1e4 + 0.0).replace('-', "−")
}
