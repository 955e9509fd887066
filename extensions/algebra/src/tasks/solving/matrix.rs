//! Equations between vectors or matrices.
//!
//! - Write the linear system (solve): `matrix([2, 1], [1, 2])*x - matrix([3], [0]) = 0` → `x = matrix([2], [-1])`
//! - Read off the solution (solve): `matrix([1, 2], [2, 4])*x = matrix([3], [6])` → `x = matrix([3], [0]) + t*matrix([-2], [1])`
//! - Compare the entries (solve): `x*(1, 1) + y*(1, -1) = (3, 1)` → `x = 2, y = 1`

use radicand_model::Expr;

use crate::base::aside::evaluated;
use crate::base::distinct;
use crate::base::grid::Grid;
use crate::base::statement::nothing;
use crate::base::term::{Op, Term};
use crate::base::work::Work;
use crate::rewriting::derivation::Derivation;
use crate::rewriting::rewrite::Rewrite;
use crate::rules::linear::elimination::{Goal, RowOperation, eliminated, pivots};
use crate::rules::linear::subspace::{augmented, free_solutions};

/// The most entries that an unknown matrix may have.
const MAX_UNKNOWNS: usize = 64;

/// The name that is a vector or a matrix, or that a matrix of several columns is applied to.
fn unknown_array(problem: &Term, work: &Work) -> Option<Term> {
    let is_wide = |part: &Term| matches!(part.op(), Op::Matrix(2..));
    let is_operator = |factor: &Term| {
        is_wide(factor) || factor.terms().iter().flat_map(Term::factors).any(is_wide)
    };
    let products = problem.parts(|part| *part.op() == Op::Product);
    let applied = products.iter().filter_map(|product| match product.args() {
        [.., operator, last] if is_operator(operator) && last.is_variable() => Some(last.clone()),
        _ => None,
    });
    let arrays = problem
        .variables()
        .into_iter()
        .filter(|letter| !letter.is_scalar() && letter.axis().is_none());
    let mut unknowns = distinct(applied.chain(arrays).collect());
    unknowns.retain(|unknown| unknown.identity_size(work).is_none());
    (unknowns.len() == 1).then(|| unknowns.remove(0))
}

/// The left side less the right, in which a bold or arrowed zero is zero.
fn difference(left: &Term, right: &Term) -> Term {
    let is_null = |side: &Term| matches!(side.op(), Op::Opaque(it) if it.size() <= 4 && it.any(|part| part.character() == Some('0')));
    let [left, right] =
        [left, right].map(|side| if is_null(side) { Term::int(0) } else { side.clone() });
    left - right
}

/// Solves a linear equation for a vector or a matrix, and gives the solutions if they can be listed.
pub(super) fn solve(derivation: &mut Derivation, work: &Work) -> Option<Option<Vec<Term>>> {
    let problem = derivation.term.clone();
    let (left, '=', right) = problem.as_relation()? else { return None };
    let grids: Vec<_> =
        problem.parts(|part| Grid::of(part).is_some()).iter().filter_map(Grid::of).collect();
    let (model, x) = (grids.first()?, unknown_array(&problem, work)?);
    let sizes =
        distinct(grids.iter().flat_map(|grid| [grid.width(), grid.height()]).collect::<Vec<_>>());
    let shapes = [1]
        .iter()
        .chain(&sizes)
        .flat_map(|&width| sizes.iter().map(move |&height| (height, width)));
    let (shape, system) = shapes
        .filter(|(height, width)| (2..=MAX_UNKNOWNS).contains(&(height * width)))
        .find_map(|(height, width)| {
            let entry = |row, column| Term::indexed(&Expr::symbol('ξ'), row * width + column);
            let unknowns = Grid::from_fn(height, width, entry);
            let rest = work.tentatively(|| {
                evaluated(&difference(left, right).with(&x, &unknowns.to_term()), work)
            })?;
            let rest = Grid::of(&rest)
                .map_or(rest.is_scalar().then(|| vec![rest.clone()]), |it| Some(it.entries()))?;
            Some(((height, width), augmented(&rest, &unknowns.entries(), work)?))
        })?;
    let count = shape.0 * shape.1;
    let in_shape = |entries: Vec<Term>| {
        model.with_rows(entries.chunks(shape.1).map(<[_]>::to_vec).collect()).to_term()
    };
    let as_equation = |system: &Grid| {
        let mut columns = system.columns();
        let constants = model.with_columns(columns.split_off(count)).to_term();
        Term::equation(
            Term::plain_product(vec![model.with_columns(columns).to_term(), x.clone()]),
            constants,
        )
    };
    let mut show = |step: Rewrite| (shape.1 == 1).then(|| derivation.take(step));
    show(Rewrite::new(
        "Write the linear system",
        "Gather what multiplies the unknown.",
        as_equation(&system),
    ));
    let record =
        |operation: &RowOperation, system: &Grid| _ = show(operation.step(as_equation(system)));
    let system = eliminated(&system, Goal::Reduced, record, work)?;
    let pivots = pivots(&system);
    if pivots.contains(&count) {
        derivation.take(Rewrite::new(
            "Read off the solution",
            "One row says that 0 is 1.",
            nothing(&x),
        ));
        return Some(Some(Vec::new()));
    }
    let value = |column| {
        pivots
            .iter()
            .position(|pivot| *pivot == column)
            .map_or(Term::int(0), |row| system.rows[row][count].clone())
    };
    let (particular, directions): (Vec<_>, _) =
        ((0..count).map(value).collect(), free_solutions(&system, count));
    let parameters = parameters(directions.len(), &problem);
    let is_shown = directions.is_empty() || !particular.iter().all(Term::is_zero);
    let multiples = parameters
        .iter()
        .zip(directions)
        .map(|(parameter, direction)| parameter * in_shape(direction));
    let solution = Term::plain_sum(
        is_shown.then(|| in_shape(particular)).into_iter().chain(multiples).collect(),
    );
    let reason = "Each column without a pivot is a free variable.";
    derivation.take(Rewrite::new(
        "Read off the solution",
        reason,
        Term::equation(x, solution.clone()),
    ));
    Some(parameters.is_empty().then(|| vec![solution]))
}

/// `t`, or `s` and `t`, or `t₁`, `t₂` and so on, unless `problem` uses them.
fn parameters(count: usize, problem: &Term) -> Vec<Term> {
    let usual = ['s', 't'].map(Term::letter);
    match 2usize.checked_sub(count).map(|skipped| &usual[skipped..]) {
        Some(letters) if !letters.iter().any(|letter| problem.depends_on(letter)) => {
            letters.to_vec()
        }
        _ => (1..)
            .map(|index| Term::indexed(&Expr::symbol('t'), index))
            .filter(|it| !problem.depends_on(it))
            .take(count)
            .collect(),
    }
}

/// Turns an equation between vectors or matrices of scalar unknowns into a system.
pub(super) fn compare_entries(derivation: &mut Derivation, work: &Work) -> Option<()> {
    let (left, '=', right) = derivation.term.as_relation()? else { return None };
    let sides = [left, right].map(|side| Grid::of(side).or_else(|| Grid::of_vector(side)));
    let entries =
        |side: &Option<Grid>, count| side.as_ref().map_or(vec![Term::int(0); count], Grid::entries);
    let count = sides.iter().flatten().next()?.entries().len();
    let is_known = |(grid, side): (&Option<Grid>, &Term)| {
        grid.is_some() || difference(side, &Term::int(0)).is_zero()
    };
    sides.iter().zip([left, right]).all(is_known).then_some(())?;
    let [left, right] = [entries(&sides[0], count), entries(&sides[1], count)];
    if left.len() != right.len() {
        return work.undefined("the two sides are not of one shape");
    }
    let equations = left.into_iter().zip(right).map(|(left, right)| Term::equation(left, right));
    let reason = "They must be equal place by place.";
    derivation.take(Rewrite::new(
        "Compare the entries",
        reason,
        Term::new(Op::List, equations.collect()),
    ));
    Some(())
}
