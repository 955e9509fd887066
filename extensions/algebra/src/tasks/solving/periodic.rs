//! Checking the families of solutions of a trigonometric equation.
//!
//! - Write the general solution (solve): `cos(2*x) = 0` → `x = pi/4 + pi*k/2`
//! - Drop the false roots (solve): `sin(2*x)/sin(x) = 0` → `x = pi/2 + 2*pi*k or x = 3*pi/2 + 2*pi*k`

use num_integer::Integer;
use radicand_model::Constant;

use super::{check, listed};
use crate::base::aside::simplified;
use crate::base::number::{self, whole};
use crate::base::poly::Atoms;
use crate::base::term::{Op, Term};
use crate::base::work::Work;
use crate::rewriting::derivation::Derivation;
use crate::rewriting::rewrite::Rewrite;
use crate::rules::trigonometry::circular;

/// The most members of a family that are checked before the equation repeats.
const MAX_MEMBERS: i64 = 24;

fn waves(problem: &Term, x: &Term) -> Vec<Term> {
    problem.parts(|part| circular(part).is_some() && part.depends_on(x))
}

/// Whether `x` is the only variable, and stands only inside circular functions.
pub(super) fn is_periodic(problem: &Term, x: &Term) -> bool {
    fn is_exposed(term: &Term, x: &Term) -> bool {
        term == x || circular(term).is_none() && term.args().iter().any(|arg| is_exposed(arg, x))
    }
    problem.variables() == [x.clone()]
        && !is_exposed(problem, x)
        && !problem.any(&|part| matches!(part.op(), Op::Opaque(_)))
}

/// After how many steps of `step` every function in `problem` has come full circle.
fn members(problem: &Term, x: &Term, step: &Term, work: &Work) -> Option<i64> {
    waves(problem, x).iter().try_fold(1, |count: i64, wave| {
        let [_, slope] = &Atoms::coefficients(wave.arg(0), x, work)?[..] else { return None };
        let turns =
            simplified(&(slope * step / (Term::int(2) * Term::constant(Constant::Pi))), work)?;
        let own = number::small(&whole(turns.as_number()?.denom().clone()))?;
        Some(count.lcm(&own)).filter(|&count| count <= MAX_MEMBERS)
    })
}

/// Keeps the members of each family that satisfy `problem`, and writes them as `first + step·k`.
pub(super) fn finish(
    derivation: &mut Derivation,
    problem: &Term,
    x: &Term,
    k: &Term,
    candidates: &[Term],
    work: &Work,
) -> Option<()> {
    let (mut kept, mut has_false) = (Vec::new(), false);
    for candidate in candidates {
        let line = Atoms::coefficients(candidate, k, work).and_then(|all| {
            let [first, step] = <[Term; 2]>::try_from(all).ok()?;
            let step = simplified(&if step.has_minus() { step.opposite() } else { step }, work)?;
            Some((simplified(&first, work)?, members(problem, x, &step, work)?, step))
        });
        let Some((first, count, step)) = line else {
            return work.unsupported("no method is known for this trigonometric equation");
        };
        let mut roots = Vec::new();
        for index in 0..count {
            let member = simplified(&(&first + Term::int(index) * &step), work)?;
            if check::is_root(problem, x, &member, &[], work)? {
                roots.push(member);
            }
        }
        let family = |first: &Term, step: &Term| Some(first + simplified(&(step * k), work)?);
        if roots.len() as i64 == count {
            kept.push(family(&first, &step)?);
        } else {
            has_false = true;
            for root in roots {
                kept.push(family(&root, &step.scaled(&whole(count)))?);
            }
        }
    }
    let new = listed(x, &crate::base::distinct(kept));
    derivation.take(match has_false {
        true => Rewrite::new(
            "Drop the false roots",
            "Check the angles of one period in the original equation.",
            new,
        ),
        false => Rewrite::new(
            "Write the general solution",
            "Separate the first solution from the period.",
            new,
        ),
    });
    Some(())
}
