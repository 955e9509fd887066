//! What becomes of the solutions from one statement to the next.

use super::consequences::Alternatives;
use crate::hypotheses::atoms;
use crate::term::{Op, Term, Traits};
use crate::world::{Assumptions, Outcome, Trial, World};

/// In how many worlds the solutions are compared, where there are parameters.
const WORLDS: u64 = 4;

/// The most equations of a system.
const MAX_SYSTEM: usize = 4;

/// Solving computes each side hundreds of times, so integrals are only sampled.
const SAMPLED: Assumptions = Assumptions { sampled: true, ..Assumptions::NONE };

#[derive(Clone)]
pub(super) struct Relation {
    pub left: Term,
    pub sign: char,
    pub right: Term,
}

/// Values of unknowns, by their hashes.
pub(super) type Point = Vec<(u64, f64)>;

#[derive(Clone, Default)]
pub(crate) struct Passage {
    /// Whether the second statement has no unknown that the first lacks.
    pub is_related: bool,
    /// Whether solutions were found to compare.
    pub is_decided: bool,
    /// Whether there are no parameters, so that the points are the very solutions.
    pub is_exact: bool,
    /// Solutions of the first that are none of the second.
    pub lost: Vec<Point>,
    pub gained: Vec<Point>,
    pub keeps_some: bool,
    /// Whether what is lost would be kept after rounding.
    pub is_nearly_kept: bool,
}

fn sides(old: &Alternatives, new: &Alternatives) -> Vec<Term> {
    old.iter().chain(new).flatten().flat_map(|it| [it.left.clone(), it.right.clone()]).collect()
}

/// The variables of both statements.
pub(super) fn unknowns(old: &Alternatives, new: &Alternatives) -> Vec<Term> {
    Term::new(Op::Sum, sides(old, new)).variables()
}

/// By how much a relation fails at the values in force: 0 if it holds, and NaN if it has no value.
fn miss(world: &mut World, relation: &Relation) -> f64 {
    if relation.sign != '=' {
        return 1.0
            - world.number(&relation.left.with(Op::Compare(relation.sign), &relation.right));
    }
    let (a, b) = (world.value(&relation.left), world.value(&relation.right));
    let difference = a.minus(&b);
    if difference.size() <= 1e-7 * a.size().max(b.size()).max(1e-3) {
        0.0
    } else {
        difference.summary()
    }
}

/// Runs `work` with a measure of how far a relation fails at `point`, in the first world.
pub(super) fn holds_at<T>(
    old: &Alternatives,
    new: &Alternatives,
    point: &[(Term, f64)],
    work: impl FnOnce(&mut dyn FnMut(&Relation) -> f64) -> T,
) -> T {
    let trial = Trial::among(&sides(old, new));
    let mut world = trial.world(0, SAMPLED);
    work(&mut |relation| world.given(point, &mut |world| miss(world, relation)))
}

/// Whether a statement holds at `point`, if it has a value there.
fn truth(world: &mut World, statement: &Alternatives, point: &[(Term, f64)]) -> Option<bool> {
    world.given(point, &mut |world| {
        let mut failures =
            statement.iter().map(|all| all.iter().map(|it| miss(world, it).abs()).sum::<f64>());
        let least = failures.by_ref().reduce(f64::min)?;
        (!least.is_nan()).then_some(least == 0.0)
    })
}

fn residual(relation: &Relation) -> Term {
    relation.left.minus(&relation.right)
}

/// The points at which `statement` holds, among those where it or `other` changes.
fn solutions(
    world: &mut World,
    statement: &Alternatives,
    other: &Alternatives,
    unknowns: &[Term],
    is_fine: bool,
) -> Vec<Vec<(Term, f64)>> {
    let at = |x: f64| vec![(unknowns[0].clone(), x)];
    let mut points = Vec::new();
    if statement.iter().flatten().any(|it| it.sign != '=') {
        let relations = statement.iter().chain(other).flatten();
        let mut ends: Vec<_> = relations
            .flat_map(|it| world.solutions(&residual(it), &unknowns[0], is_fine))
            .collect();
        ends.sort_by(f64::total_cmp);
        let near = ends.iter().flat_map(|end| [end.floor() + 1.0, end.ceil() - 1.0]);
        let between = ends.windows(2).map(|pair| (pair[0] + pair[1]) / 2.0);
        let candidates = near
            .chain([1.0, 2.0, 5.0, 100.0, -1.0, -5.0, -100.0, 0.5, 0.01, -0.5])
            .chain(between)
            .chain(ends.clone());
        let is_allowed = |x: &f64| unknowns[0].name().is_none_or(|name| name.nature.allows(*x));
        points.extend(candidates.filter(is_allowed).map(at));
    } else {
        for relations in statement {
            let residuals: Vec<_> = relations.iter().map(residual).collect();
            match &residuals[..] {
                [only] => {
                    points.extend(world.solutions(only, &unknowns[0], is_fine).into_iter().map(at))
                }
                several => {
                    let count = several.len().min(unknowns.len());
                    points.extend((0..4).filter_map(|attempt| {
                        world.solution(&several[..count], &unknowns[..count], attempt)
                    }));
                }
            }
        }
    }
    points.retain(|point| truth(world, statement, point) == Some(true));
    points
}

pub(super) fn passage(old: &Alternatives, new: &Alternatives) -> Passage {
    let all = |it: &Alternatives| Term::new(Op::Sum, sides(it, &Vec::new()));
    let (before, after) = (all(old), all(new));
    let (known, used) = (atoms(&before), atoms(&after));
    if used.len() == 0 || used.without(&known).len() > 0 || old[0].len() > MAX_SYSTEM {
        return Passage::default();
    }
    let mut found = Passage { is_related: true, ..Passage::default() };
    if let ([a], [b]) = (&old.concat()[..], &new.concat()[..])
        && is_rearranged(a, b)
    {
        return Passage { is_decided: true, ..found };
    }
    // Whatever is not a plain number is one more unknown, where it has no running variable.
    let is_unknown = |it: &Term| it.is_call() || matches!(it.op, Op::Expectation | Op::Covariance);
    let has_variable = !after.variables().is_empty() && after.is_elementary();
    let abstracted = |statement: &Alternatives| -> Alternatives {
        let plain = |side: &Term| {
            side.mapped(&mut |it| match it.op {
                Op::Bind(_) => Some(it.clone()),
                _ => (!has_variable && is_unknown(it) && !before.traits.has(Traits::BINDER))
                    .then(|| Term::fresh(it.hash)),
            })
        };
        statement
            .iter()
            .map(|all| {
                all.iter()
                    .map(|it| Relation {
                        left: plain(&it.left),
                        sign: it.sign,
                        right: plain(&it.right),
                    })
                    .collect()
            })
            .collect()
    };
    let (old, new) = (&abstracted(old), &abstracted(new));
    let trial = Trial::among(&sides(old, new));
    let mut unknowns = all(new).variables();
    unknowns.extend(all(old).variables().into_iter().filter(|it| !after.mentions(it)));
    let count = unknowns.len();
    unknowns.retain(|it| {
        !trial.is_array(it)
            && (it.args.iter().all(|index| index.name().is_none())
                || !before.traits.has(Traits::BINDER))
    });
    unknowns.sort_by_key(|it| trial.is_whole(it));
    if unknowns.is_empty()
        || before.traits.has(Traits::ARRAY | Traits::ANTIDERIVATIVE | Traits::COMPARISON)
    {
        return found;
    }
    found.is_exact = count <= old[0].iter().filter(|it| it.sign == '=').count().max(1)
        && before.is_elementary()
        && after.is_elementary();
    let hashed =
        |point: &[(Term, f64)]| point.iter().map(|(name, x)| (name.hash, *x)).collect::<Point>();
    let fuel = if found.is_exact { 100_000 } else { 15_000 };
    for number in 0..if found.is_exact { 1 } else { WORLDS } {
        let mut world = trial.world(number, SAMPLED);
        world.refuel(fuel);
        let parameters: Vec<_> =
            unknowns.iter().skip(old[0].len()).map(|it| (it.clone(), world.number(it))).collect();
        let mut keeps = false;
        for point in solutions(&mut world, old, new, &unknowns, found.is_exact) {
            let holds = truth(&mut world, new, &point);
            found.is_decided |= holds.is_some();
            keeps |= holds == Some(true);
            if holds == Some(false) {
                let is_near = |it: &Relation| {
                    world.given(&point, &mut |world| {
                        (miss(world, it) / world.number(&it.right)).abs() < 0.02
                    })
                };
                found.is_nearly_kept |= new.iter().flatten().any(is_near);
                found.lost.push(hashed(&[&point[..], &parameters].concat()));
            }
        }
        if world.fuel() == 0 {
            return Passage { is_related: true, ..Passage::default() };
        }
        found.keeps_some |= keeps;
        if !found.lost.is_empty() {
            break;
        } else if number == 0 && new[0].len() >= old[0].len() {
            let gained = solutions(&mut world, new, old, &unknowns, found.is_exact).into_iter();
            found.gained.extend(
                gained
                    .filter(|point| truth(&mut world, old, point) != Some(true))
                    .map(|point| hashed(&point)),
            );
        }
    }
    found
}

/// Whether two equations differ only by terms that have changed sides, or one solves the other.
fn is_rearranged(old: &Relation, new: &Relation) -> bool {
    let holds = |a: &Term, b: &Term| Trial::new(a, b).equality(SAMPLED) == Outcome::Holds;
    let (a, b) = (residual(old), residual(new));
    let is_solved = |solved: &Relation, other: &Relation| {
        let put = |side: &Term| side.substituted(&solved.left, &solved.right);
        a.traits.has(Traits::ARRAY)
            && solved.left.is_variable()
            && !holds(&other.left, &other.right)
            && holds(&put(&other.left), &put(&other.right))
    };
    match (old.sign, new.sign) {
        ('=', '=') => {
            holds(&a, &b)
                || holds(&a, &b.under(Op::Negate))
                || is_solved(new, old)
                || is_solved(old, new)
        }
        (before, after) => before == after && holds(&a, &b),
    }
}
