//! The inverse Laplace transform, of rational functions and their delays.
//!
//! - Split into partial fractions (evaluate): `\mathcal{L}^{-1}\{\frac{1}{s(s + 1)}\}` → `1 - e^(-t)`
//! - Look up the inverse transform (evaluate): `\mathcal{L}^{-1}\{\frac{s}{s^2 + 4}\}` → `cos(2*t)`
//! - Undo the delay (evaluate): `\mathcal{L}^{-1}\{\frac{e^{-s}}{s^2}\}` → `(t - 1)*H(t - 1)`

use radicand_model::Constant;

use super::Problem;
use crate::base::aside::{Form, derivative, in_form, tidy};
use crate::base::grid::reduced;
use crate::base::numeric::{Point, TEST_BITS};
use crate::base::poly::Atoms;
use crate::base::term::{DIRAC, Factors, HEAVISIDE, Term};
use crate::base::work::Work;
use crate::rewriting::rewrite::Rewrite;
use crate::rules::partial;
use crate::rules::zeros::{either_root, irreducible_factors, polynomial, roots_of_factor};

/// A quadratic as a multiple of `(s − growth)² + square`.
pub(crate) struct Swing {
    pub(crate) growth: Term,
    square: Term,
    /// The root of the size of `square`.
    pub(crate) rate: Term,
    /// Whether `square` is positive. If letters leave that open, it is a condition.
    pub(crate) oscillates: bool,
}

impl Swing {
    pub(crate) fn of([c, b, a]: &[Term; 3], work: &Work) -> Option<Swing> {
        let growth = reduced(&(-b / (Term::int(2) * a)), work)?;
        let square = reduced(&(c / a - growth.powi(2)), work)?;
        let oscillates = square.signs(work).decide('>').unwrap_or(!square.has_minus());
        let size = if oscillates { square.clone() } else { square.opposite() };
        work.require(&size, '>', Term::int(0));
        Some(Swing { growth, rate: either_root(&size, work)?, square, oscillates })
    }

    /// The functions of `t` whose transforms are `s` and 1 over this power of `s² + square`.
    fn originals(&self, power: u32, t: &Term, work: &Work) -> Option<[Term; 2]> {
        if self.square.is_zero() {
            return Some([2, 1].map(|less| power_of_time(t, i64::from(2 * power - less))));
        }
        let [even, odd] = if self.oscillates { ["cos", "sin"] } else { ["cosh", "sinh"] };
        let angle = &self.rate * t;
        (1..power).try_fold([angle.call(even), angle.call(odd) / &self.rate], |[even, odd], n| {
            let next_odd =
                (Term::int(2 * n - 1) * &odd - t * even) / (Term::int(2 * n) * &self.square);
            Some([reduced(&(t * odd / Term::int(2 * n)), work)?, reduced(&next_odd, work)?])
        })
    }
}

/// `tⁿ/n!`, whose transform is `1/sⁿ⁺¹`.
fn power_of_time(t: &Term, n: i64) -> Term {
    t.powi(n) / Term::int(n).call("factorial")
}

/// The function of `t` whose transform is the rational `f` in `s`.
pub(crate) fn inverse_of_rational(f: &Term, s: &Term, t: &Term, work: &Work) -> Option<Term> {
    Problem { own: s, other: t, work }.rational(f)
}

/// The same for an `f` that may have delays too.
pub(crate) fn inverse_transform(f: &Term, s: &Term, t: &Term, work: &Work) -> Option<Term> {
    let problem = Problem { own: s, other: t, work };
    problem.with_delays(f).or_else(|| problem.rational(f))
}

impl Problem<'_> {
    /// `pending` puts the inverse transform around a function.
    pub(super) fn inverse_step(
        &self,
        f: &Term,
        pending: &dyn Fn(&Term) -> Term,
    ) -> Option<Rewrite> {
        if let Some(original) = self.with_delays(f) {
            let reason = "An exponential factor delays the function, which is zero until then.";
            return Some(Rewrite::new("Undo the delay", reason, original));
        }
        if let Some(split) = partial::split(f, self.own, self.work) {
            return Some(Rewrite { term: pending(&split.term), ..split });
        }
        let reason = "This is in the table of transforms, once any square is completed.";
        Some(Rewrite::new("Look up the inverse transform", reason, self.rational(f)?))
    }

    fn with_delays(&self, f: &Term) -> Option<Term> {
        let (s, t, work) = (self.own, self.other, self.work);
        let mut atoms = Atoms::led_by(s);
        let ratio = atoms.ratio(&tidy(f, work)?, work)?;
        let delays = atoms.all().iter().enumerate().skip(1).filter(|(_, atom)| atom.depends_on(s));
        let (mut rest, mut originals) = (ratio.above.clone(), Vec::new());
        let original = |above| self.rational(&(atoms.term(&above) / atoms.term(&ratio.below)));
        for (number, atom) in delays {
            let [intercept, slope] =
                self.line(atom.as_power().filter(|(base, _)| base.is(Constant::E))?.1)?;
            let delay = Some(slope.opposite())
                .filter(|delay| delay.signs(work).decide('≥') != Some(false))?;
            (rest.degree(number) <= 1 && ratio.below.degree(number) == 0).then_some(())?;
            work.require(&delay, '≥', Term::int(0));
            let later = t + slope;
            let (impulse, smooth): (Vec<_>, Vec<_>) =
                (original(rest.coefficient(number, 1))?.terms().iter().cloned())
                    .partition(|term| term.any(&|part| part.argument_of(DIRAC).is_some()));
            let [impulse, smooth] =
                [impulse, smooth].map(|terms| Term::sum(terms).at(t, &later, work));
            originals.push(intercept.exp() * (impulse? + smooth? * later.call(HEAVISIDE)));
            rest = rest.coefficient(number, 0);
        }
        (!originals.is_empty()).then(|| Some(original(rest)? + Term::sum(originals)))?
    }

    fn rational(&self, f: &Term) -> Option<Term> {
        let (s, work) = (self.own, self.work);
        let f = reduced(f, work)?;
        let divided = partial::divide(&f, s, work).map_or(f, |step| step.term);
        let mut originals = Vec::new();
        for term in divided.terms() {
            let split = partial::split(term, s, work).map_or(term.clone(), |step| step.term);
            for fraction in split.terms() {
                originals.push(self.simple(fraction)?);
            }
        }
        in_form(&Term::sum(originals), Form::Spread, work)
    }

    /// The original of a fraction over a power of one irreducible polynomial, or of a power of `s`.
    fn simple(&self, fraction: &Term) -> Option<Term> {
        let (s, t, work) = (self.own, self.other, self.work);
        if !fraction.depends_on(s) {
            return Some(fraction * t.call(DIRAC));
        }
        let (varying, fixed) =
            Factors::of(&tidy(fraction, work)?).split(|base, _| base.depends_on(s));
        if let [(base, power)] = &varying.powers[..]
            && base == s
            && power.is_number()
            && power.has_minus()
        {
            let order = power.opposite();
            return Some(fixed.to_term() * t.pow(&order - Term::int(1)) / order.call("Gamma"));
        }
        let (atoms, ratio) = partial::rational(fraction, s, work)?;
        let [(factor, power)] = &irreducible_factors(&atoms.term(&ratio.below), s, work)?[..]
        else {
            return None;
        };
        let monic = polynomial(factor, s) / factor.last()?;
        let above = Atoms::coefficients(&(fraction * monic.powi((*power).into())), s, work)?;
        match (&factor[..], &above[..]) {
            ([b, a], [above]) => Some(
                above
                    * power_of_time(t, i64::from(*power) - 1)
                    * (reduced(&(-b / a), work)? * t).exp(),
            ),
            ([c, b, a], [constant, slope @ ..]) if slope.len() < 2 => {
                let swing = Swing::of(&[c.clone(), b.clone(), a.clone()], work)?;
                let ([even, odd], slope) =
                    (swing.originals(*power, t, work)?, Term::sum(slope.to_vec()));
                let share = reduced(&(constant + &slope * &swing.growth), work)?;
                Some((&swing.growth * t).exp() * (slope * even + share * odd))
            }
            _ if *power == 1 && above.len() < factor.len() => {
                self.by_residues(&(polynomial(&above, s) / derivative(&monic, s, work)?), factor)
            }
            _ => None,
        }
    }

    /// The sum over the roots of a real `factor`, with each conjugate pair as one wave.
    fn by_residues(&self, residue: &Term, factor: &[Term]) -> Option<Term> {
        let (t, work) = (self.other, self.work);
        factor.iter().all(|coefficient| coefficient.conjugated() == *coefficient).then_some(())?;
        let term = |root: &Term| {
            let residue = residue.with(self.own, root);
            let angle = root.call("Im") * t;
            let wave =
                residue.call("Re") * angle.call("cos") - residue.call("Im") * angle.call("sin");
            Some(match Point::new(TEST_BITS, work).value(root)?.im.sign()? {
                std::cmp::Ordering::Less => Term::int(0),
                std::cmp::Ordering::Equal => residue * (root * t).exp(),
                std::cmp::Ordering::Greater => Term::int(2) * (root.call("Re") * t).exp() * wave,
            })
        };
        Some(Term::sum(
            roots_of_factor(factor, work)?.iter().map(term).collect::<Option<Vec<_>>>()?,
        ))
    }
}
