//! Vector calculus, in Cartesian coordinates.
//!
//! - Take the gradient (evaluate): `\nabla (x^2 y + z)` → `matrix([2*x*y], [x^2], [1])`
//! - Take the divergence (evaluate): `\nabla \cdot (x^2, x y, z)` → `3*x + 1`
//! - Take the curl (evaluate): `\nabla \times (-y, x, x z)` → `(0, -z, 2)`
//! - Take the Laplacian (evaluate): `\nabla^2 (x^3 + y^2)` → `6*x + 2`
//! - Form the Jacobian (evaluate): `jacobian((u*v, u + v), u, v)` → `matrix([v, u], [1, 1])`
//! - Form the Hessian (evaluate): `hessian(x^2*y)` → `matrix([2*y, 2*x], [2*x, 0])`

use crate::base::grid::Grid;
use crate::base::order::name_rank;
use crate::base::term::{Op, Term, is_field_operator};
use crate::base::work::Work;
use crate::rewriting::rewrite::{Rewrite, Rule};

/// The most coordinates that indexed letters may stand for.
const MAX_COORDINATES: i64 = 12;

pub(crate) static RULE: Rule = Rule::explained(differentiate).method().keeping_order();

/// The letters of `body` that are no unit vectors, in alphabetical order.
pub(crate) fn letters_of(body: &Term) -> Vec<Term> {
    let mut letters = body.variables();
    letters.retain(|letter| letter.axis().is_none());
    letters.sort_by_cached_key(name_rank);
    letters
}

/// `x`, `y` and perhaps `z`, or `x₁`, `x₂` and so on, if `body` shows any of them. There are
/// `count` of them, or else as few as will do.
pub(crate) fn usual_coordinates(body: &Term, count: Option<usize>) -> Option<Vec<Term>> {
    let (x, letters) = (radicand_model::Expr::symbol('x'), letters_of(body));
    let index =
        |letter: &Term| letter.numbered().filter(|(stem, _)| *stem == x).map(|(_, index)| index);
    if let Some(last) =
        letters.iter().filter_map(index).max().filter(|last| *last <= MAX_COORDINATES)
    {
        let first = letters.iter().filter_map(index).min()?.min(1);
        let count = count.unwrap_or((last - first + 1) as usize);
        return Some(
            (first as usize..).take(count).map(|index| Term::indexed(&x, index)).collect(),
        );
    }
    let axes = ['x', 'y', 'z'].map(Term::letter);
    let shown = axes.iter().rposition(|axis| letters.contains(axis));
    let shown = shown.or(count.filter(|_| letters.is_empty()).map(|_| 0))?;
    axes.get(..count.unwrap_or((shown + 1).max(2))).map(<[_]>::to_vec)
}

fn partial(body: &Term, x: &Term, order: i64) -> Term {
    let op = Op::Derivative { partial: true, explicit: true };
    Term::new(op, vec![body.clone(), x.clone(), Term::int(order)])
}

fn differentiate(term: &Term, work: &Work) -> Option<Rewrite> {
    let (Op::Call(name), [body, named @ ..]) = (term.op(), term.args()) else { return None };
    let is_unknown = |part: &Term| matches!(part.op(), Op::Opaque(_) | Op::Apply(_));
    (is_field_operator(name) && !body.any(&is_unknown)).then_some(())?;
    let vector = Grid::of_vector(body);
    let mut parts = vector
        .as_ref()
        .map_or(body.is_scalar().then(|| vec![body.clone()]), |it| Some(it.entries()))?;
    let named = match named {
        [list] if matches!(list.op(), Op::Enclosed(..)) => list.args(),
        named => named,
    };
    let is_square = matches!(name.as_str(), "div" | "curl");
    let xs = match named {
        [] => usual_coordinates(body, is_square.then_some(parts.len()))?,
        named => named.iter().all(Term::is_variable).then(|| named.to_vec())?,
    };
    if vector.as_ref().is_some_and(Grid::is_in_units)
        && xs.len() == 2
        && parts[2].is_zero()
        && is_square
    {
        parts.pop();
    }
    if is_square && vector.is_some() && parts.len() != xs.len() {
        return work.undefined("the field must have one component for each coordinate");
    }
    let d = |part: usize, x: usize| partial(&parts[part], &xs[x], 1);
    let laplacian = |part: &Term| Term::plain_sum(xs.iter().map(|x| partial(part, x, 2)).collect());
    let step = match (name.as_str(), vector) {
        ("grad", None) => Rewrite::new(
            "Take the gradient",
            "Differentiate by each of {}.",
            Grid::from_fn(xs.len(), 1, |x, _| d(0, x)).to_term(),
        ),
        ("div", Some(_)) => Rewrite::new(
            "Take the divergence",
            "Differentiate each component by its own one of {}, and add.",
            Term::plain_sum((0..xs.len()).map(|place| d(place, place)).collect()),
        ),
        ("curl", Some(vector)) => {
            let turn = |(i, j): (usize, usize)| Term::plain_sum(vec![d(j, i), -d(i, j)]);
            let curl = match xs.len() {
                2 if vector.is_in_units() => {
                    vector.with_entries(vec![Term::int(0), Term::int(0), turn((0, 1))]).to_term()
                }
                2 => turn((0, 1)),
                3 => vector.with_entries([(1, 2), (2, 0), (0, 1)].map(turn).into()).to_term(),
                _ => return work.undefined("a curl needs two or three components"),
            };
            Rewrite::new(
                "Take the curl",
                "It is the cross product with the derivatives by {}.",
                curl,
            )
        }
        ("laplacian", vector) => Rewrite::new(
            "Take the Laplacian",
            "Differentiate twice by each of {}, and add.",
            vector.map_or(laplacian(body), |it| {
                it.with_entries(parts.iter().map(laplacian).collect()).to_term()
            }),
        ),
        ("jacobian", _) => Rewrite::new(
            "Form the Jacobian",
            "Each row holds the derivatives of one component by {}.",
            Grid::from_fn(parts.len(), xs.len(), d).to_term(),
        ),
        ("hessian", None) => Rewrite::new(
            "Form the Hessian",
            "It holds all the second derivatives by {}.",
            Grid::from_fn(xs.len(), xs.len(), |row, column| partial(&d(0, column), &xs[row], 1))
                .to_term(),
        ),
        _ => return None,
    };
    Some(step.mentioning([&Term::new(Op::List, xs.clone())]))
}
