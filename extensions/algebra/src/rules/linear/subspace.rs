//! Null spaces, column spaces and dimensions.
//!
//! - Read off the null space (evaluate): `Nul(matrix([1, 2], [2, 4]))` → `Span(matrix([-2], [1]))`
//! - Write the augmented matrix (evaluate): `rref(x + y = 3, x - y = 1)` → `matrix([1, 0, 2], [0, 1, 1])`
//! - Take the pivot columns (evaluate): `Col(matrix([1, 2], [2, 4]))` → `Span(matrix([1], [2]))`
//! - Count the independent vectors (evaluate): `dim(Span(matrix([1], [2]), matrix([2], [4])))` → `1`

use num_integer::Integer;
use num_traits::One;

use super::elimination::{Goal, eliminated, fully_reduced, pivots};
use crate::base::grid::{Grid, reduced};
use crate::base::poly::Atoms;
use crate::base::term::{Op, Term};
use crate::base::work::Work;
use crate::rewriting::rewrite::{Rewrite, Rule};
use crate::rules::field::{letters_of, usual_coordinates};

pub(crate) static RULES: &[&Rule] = &[
    &Rule::explained(of_system).method().with_infinity(),
    &Rule::new(
        "Read off the null space",
        "Each column without a pivot is a free variable, and gives one vector.",
        null_space,
    )
    .method()
    .keeping_order(),
    &Rule::new(
        "Take the pivot columns",
        "The columns that get a pivot in the echelon form are a basis.",
        column_space,
    )
    .method()
    .keeping_order(),
    &Rule::new(
        "Count the independent vectors",
        "The dimension is the rank of the matrix with these columns.",
        dimension,
    )
    .method()
    .keeping_order(),
];

/// The augmented matrix of the system in which each of `terms` is zero, if it is linear.
pub(crate) fn augmented(terms: &[Term], unknowns: &[Term], work: &Work) -> Option<Grid> {
    let row = |term: &Term| {
        let (mut row, mut rest) = (Vec::new(), term.clone());
        for unknown in unknowns {
            let mut coefficients =
                Atoms::coefficients(&rest, unknown, work).filter(|all| all.len() <= 2)?.into_iter();
            rest = coefficients.next()?;
            row.push(coefficients.next().unwrap_or(Term::int(0)));
        }
        row.push(rest.opposite());
        (!row.iter().any(|entry| unknowns.iter().any(|unknown| entry.depends_on(unknown))))
            .then_some(row)
    };
    Grid::new(terms.iter().map(row).collect::<Option<_>>()?).reduced(work)
}

fn of_system(term: &Term, work: &Work) -> Option<Rewrite> {
    matches!(term.op(), Op::Call(name) if name == "rref" || name == "echelon").then_some(())?;
    let equations = term.args().first()?.args_of(Op::List).unwrap_or(term.args());
    let excess =
        |equation: &Term| equation.as_relation().filter(|it| it.1 == '=').map(|it| it.0 - it.2);
    let terms = equations.iter().map(excess).collect::<Option<Vec<_>>>()?;
    terms.iter().all(Term::is_scalar).then_some(())?;
    let all = Term::new(Op::List, terms.clone());
    let usual = usual_coordinates(&all, None).map(|mut usual| {
        usual.retain(|unknown| all.depends_on(unknown));
        usual
    });
    let unknowns = usual.filter(|usual| usual.len() > 1).unwrap_or_else(|| letters_of(&all));
    let new = Term::new(term.op().clone(), vec![augmented(&terms, &unknowns, work)?.to_term()]);
    let reason = "Its columns hold the coefficients of {}, and then the right sides.";
    Some(
        Rewrite::new("Write the augmented matrix", reason, new)
            .mentioning([&Term::new(Op::List, unknowns)]),
    )
}

/// For each of the first `width` columns of a reduced echelon form that has no pivot: the solution
/// of the homogeneous system in which that variable is one and the other free ones are zero.
pub(crate) fn free_solutions(echelon: &Grid, width: usize) -> Vec<Vec<Term>> {
    let pivots = pivots(echelon);
    let solution = |free: usize| {
        let entry = |column: usize| match pivots.iter().position(|pivot| *pivot == column) {
            Some(row) => echelon.rows[row][free].opposite(),
            None => Term::int(i64::from(column == free)),
        };
        (0..width).map(entry).collect()
    };
    (0..width).filter(|column| !pivots.contains(column)).map(solution).collect()
}

/// A multiple of `vector` without fractions of numbers.
fn without_fractions(vector: &[Term], work: &Work) -> Option<Vec<Term>> {
    let denominator = |entry: &Term| match entry.as_quotient() {
        Some((_, below)) => below.as_number().map_or(One::one(), |number| number.numer().clone()),
        None => entry.leading_number().0.denom().clone(),
    };
    let parts = vector.iter().flat_map(Term::terms);
    let common =
        Term::int(parts.fold(num_bigint::BigInt::one(), |all, part| all.lcm(&denominator(part))));
    vector.iter().map(|entry| reduced(&(&common * entry), work)).collect()
}

/// A basis of the null space of a reduced echelon form.
pub(super) fn null_basis(echelon: &Grid, work: &Work) -> Option<Vec<Vec<Term>>> {
    free_solutions(echelon, echelon.width())
        .iter()
        .map(|vector| without_fractions(vector, work))
        .collect()
}

/// The span of `vectors` of this `length`, written as columns in the brackets of `model`.
pub(super) fn span(model: &Grid, vectors: Vec<Vec<Term>>, length: usize) -> Term {
    let column = |entries: Vec<Term>| model.with_columns(vec![entries]).to_term();
    match vectors.is_empty() {
        true => Term::set(vec![column(vec![Term::int(0); length])]),
        false => Term::function("Span", vectors.into_iter().map(column).collect()),
    }
}

fn null_space(term: &Term, work: &Work) -> Option<Term> {
    let grid = fully_reduced(term, "Nul", work)?;
    Some(span(&grid, null_basis(&grid, work)?, grid.width()))
}

fn column_space(term: &Term, work: &Work) -> Option<Term> {
    let grid = Grid::of_matrix(term.argument_of("Col")?)?;
    let (echelon, columns) = (eliminated(&grid, Goal::Reduced, |_, _| {}, work)?, grid.columns());
    let basis = pivots(&echelon).into_iter().map(|column| columns[column].clone());
    Some(span(&grid, basis.collect(), grid.height()))
}

fn dimension(term: &Term, work: &Work) -> Option<Term> {
    let space = term.argument_of("dim")?;
    let vectors = super::orthogonal::vectors(space.args(), work)?;
    let matrix = vectors[0].with_columns(vectors.iter().map(Grid::entries).collect());
    let is_null =
        *space.op() == Op::Enclosed('{', '}') && matrix.entries().iter().all(Term::is_zero);
    (is_null || *space.op() == Op::Call("Span".into())).then(|| matrix.to_term().call("rank"))
}
