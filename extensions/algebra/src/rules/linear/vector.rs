//! Vectors as columns, rows, tuples, or sums of `î`, `ĵ` and `k̂`.
//!
//! - Take the dot product (evaluate): `(1, 2, 3) \cdot (4, 5, 6)` → `32`
//! - Take the cross product (evaluate): `(1, 2, 3) \times (4, 5, 6)` → `(-3, 6, -3)`
//! - Take the length (evaluate): `\| (3, 4) \|` → `5`
//! - Add the vectors (evaluate): `(1, 2) + (3, x)` → `(4, 2 + x)`
//! - Multiply each component (evaluate): `2*(1, x)` → `(2, 2*x)`
//! - Write the vector as a column (evaluate): `matrix([1, 2], [3, 4])*(1, 1)` → `matrix([3], [7])`
//! - Write out the identity (evaluate): `matrix([1, 2], [3, 4]) - 2*I` → `matrix([-1, 2], [3, 2])`
//! - Conjugate and transpose (evaluate): `\begin{pmatrix} 1 & 2i \end{pmatrix}^\dagger` → `matrix([1], [-2*i])`
//! - Write out the matrix (evaluate): `diag(1, 2)` → `matrix([1, 0], [0, 2])`

use super::orthogonal::vectors;
use crate::base::grid::Grid;
use crate::base::term::{Nature, Op, Term};
use crate::base::work::Work;
use crate::rewriting::rewrite::Rule;

/// These come before the arithmetic of matrices, which would take `I` for a number.
pub(crate) static RULES: &[&Rule] = &[
    &Rule::new(
        "Write out the identity",
        "It has ones on its diagonal, and zeros elsewhere.",
        identity,
    )
    .method()
    .keeping_order(),
    &Rule::new("Take the dot product", "Multiply the components in pairs, and add.", dot)
        .shown_unworked()
        .method()
        .keeping_order(),
    &Rule::new(
        "Take the cross product",
        "Each component is the determinant of the other two.",
        cross,
    )
    .shown_unworked()
    .method()
    .keeping_order(),
    &Rule::new("Take the length", "Add the squares of the components, and take the root.", norm)
        .shown_unworked()
        .method()
        .keeping_order(),
    &Rule::new("Write the vector as a column", "That is how it meets a matrix.", as_column)
        .method()
        .keeping_order(),
    &Rule::new("Add the vectors", "Add the components in the same places.", add)
        .shown_unworked()
        .method()
        .keeping_order(),
    &Rule::new("Multiply each component", "A scalar multiplies every component.", scale)
        .shown_unworked()
        .method()
        .keeping_order(),
    &Rule::new("Conjugate and transpose", "Rows become columns, and i becomes −i.", adjoint)
        .method()
        .keeping_order(),
    &Rule::new("Write out the matrix", "Its entries follow from its definition.", written_out)
        .method()
        .keeping_order(),
];

fn as_tuple(term: &Term) -> Option<Grid> {
    matches!(term.op(), Op::Enclosed(..)).then(|| Grid::of(term))?
}

fn times(a: &Term, b: &Term) -> Term {
    Term::plain_product(vec![a.clone(), b.clone()])
}

fn identity(term: &Term, work: &Work) -> Option<Term> {
    if !matches!(term.op(), Op::Sum | Op::Product) {
        return None;
    }
    let square =
        |factor: &Term| Grid::of_matrix(factor).filter(|grid| grid.height() == grid.width());
    let model = term.args().iter().flat_map(Term::factors).find_map(square)?;
    let written = |factor: &Term| match factor.identity_size(work) {
        Some(size) => {
            model.with_rows(Grid::identity(size.unwrap_or(model.height())).rows).to_term()
        }
        None => factor.clone(),
    };
    let in_factors = |arg: &Term| match arg.op() {
        Op::Product => arg.map_args(written),
        _ => written(arg),
    };
    Some(term.map_args(in_factors)).filter(|new| !new.is_same(term))
}

/// The two vectors of a product. One in `î` and `ĵ` alone may be plane or in space.
fn operands(args: &[Term], work: &Work) -> Option<[Grid; 2]> {
    let [u, v] = [Grid::of_vector(args.first()?)?, Grid::of_vector(args.get(1)?)?];
    let padded = |own: &Grid, other: &Grid| match own.entries().len() {
        2 if other.is_in_units() => own.with_entries([own.entries(), vec![Term::int(0)]].concat()),
        _ => own.clone(),
    };
    let pair = [padded(&u, &v), padded(&v, &u)];
    match pair[0].entries().len() == pair[1].entries().len() {
        true => (args.len() == 2).then_some(pair),
        false => work.undefined("the vectors are not of one length"),
    }
}

fn dot(term: &Term, work: &Work) -> Option<Term> {
    let is_inner =
        *term.op() == Op::Enclosed('⟨', '⟩') && !term.any(&|part| part.nature() == Nature::Complex);
    let args = if is_inner { term.args() } else { term.args_of(Op::Call("dot".into()))? };
    if let [column, row] = args
        && *column.op() == Op::Matrix(1)
        && matches!(row.op(), Op::Matrix(2..))
    {
        return Some(times(column, row));
    }
    let [u, v] = operands(args, work)?;
    let pairs = u.entries().into_iter().zip(v.entries());
    let shown = pairs.filter(|(a, b)| !(u.is_in_units() && a.is_zero() && b.is_zero()));
    Some(Term::plain_sum(shown.map(|(a, b)| times(&a, &b)).collect()))
}

fn cross(term: &Term, work: &Work) -> Option<Term> {
    let [u, v] = operands(term.args_of(Op::Call("cross".into()))?, work)?;
    let (a, b) = (u.entries(), v.entries());
    // `(0, 1) × (0, 1)` is a square.
    if a.len() == 2 && as_tuple(term.arg(0)).is_some() {
        return None;
    }
    if a.len() != 3 {
        return work.undefined("a cross product needs vectors with three components");
    }
    let minor =
        |(i, j): (usize, usize)| Term::plain_sum(vec![times(&a[i], &b[j]), -times(&a[j], &b[i])]);
    Some(u.with_entries([(1, 2), (2, 0), (0, 1)].map(minor).into()).to_term())
}

fn norm(term: &Term, _: &Work) -> Option<Term> {
    let (name, vector) = term.as_call()?;
    // Between single bars a matrix has its determinant, and a lone `k̂` may be an estimate.
    let is_length = name == "norm"
        || name == "abs" && (vector.is_sum() || matches!(vector.op(), Op::Enclosed('(' | '⟨', _)));
    let entries = Grid::of_vector(Some(vector).filter(|_| is_length)?)?.entries();
    let square = |entry: &Term| match entry.nature() {
        Nature::Real => entry.powi(2),
        _ => entry.call("abs").powi(2),
    };
    Some(Term::sum(entries.iter().filter(|entry| !entry.is_zero()).map(square)).sqrt())
}

fn as_column(term: &Term, _: &Work) -> Option<Term> {
    let is_turned = matches!(term.as_call(), Some(("transpose" | "adjoint", _)));
    if is_turned {
        // Whoever transposes `(1, 2)` means a column.
        let tuple = as_tuple(term.arg(0))?;
        return Some(term.with_args(vec![Grid::new(vec![tuple.entries()]).to_term()]));
    }
    let model = term.args().iter().find_map(Grid::of_matrix)?;
    let column = |arg: &Term| match as_tuple(arg) {
        Some(tuple) => model.with_columns(vec![tuple.entries()]).to_term(),
        None => arg.clone(),
    };
    matches!(term.op(), Op::Sum | Op::Product)
        .then(|| term.map_args(column))
        .filter(|new| !new.is_same(term))
}

fn add(term: &Term, work: &Work) -> Option<Term> {
    let (tuples, others): (Vec<_>, Vec<_>) =
        term.args_of(Op::Sum)?.iter().cloned().partition(|term| as_tuple(term).is_some());
    let all = vectors(Some(&tuples).filter(|tuples| tuples.len() > 1)?, work)?;
    let entry = |place: usize| {
        Term::plain_sum(all.iter().map(|tuple| tuple.rows[place][0].clone()).collect())
    };
    let sum = all[0].with_entries((0..all[0].height()).map(entry).collect());
    Some(Term::plain_sum([vec![sum.to_term()], others].concat()))
}

fn scale(term: &Term, _: &Work) -> Option<Term> {
    if let Some((above, below)) = term.as_quotient() {
        return as_tuple(above)
            .filter(|_| below.is_scalar())
            .map(|_| above.map_args(|entry| entry / below));
    }
    let (scalars, others): (Vec<_>, Vec<_>) =
        term.args_of(Op::Product)?.iter().cloned().partition(Term::is_scalar);
    let ([tuple], scalar) = (&others[..], Term::plain_product(scalars)) else { return None };
    // `σ²(X, Y)` is no multiple of a pair.
    let is_multiple = scalar.is_constant() || !tuple.args().iter().all(Term::is_variable);
    as_tuple(tuple).filter(|_| is_multiple).map(|_| tuple.map_args(|entry| times(&scalar, entry)))
}

fn adjoint(term: &Term, work: &Work) -> Option<Term> {
    let matrix = Grid::of_matrix(term.argument_of("adjoint")?)?;
    if term.variables().iter().any(|letter| letter.nature() == Nature::Real) {
        work.remark("the letters in the matrix are taken as real");
    }
    Some(matrix.with_rows(matrix.columns()).try_map(|entry| Some(entry.conjugated()))?.to_term())
}

fn written_out(term: &Term, _: &Work) -> Option<Term> {
    if let Some(matrix) = term.argument_of("inv").filter(|matrix| Grid::of_matrix(matrix).is_some())
    {
        return Some(matrix.powi(-1));
    }
    let diagonal = term.args_of(Op::Call("diag".into()))?;
    let entry = |row: usize, column: usize| {
        if row == column { diagonal[row].clone() } else { Term::int(0) }
    };
    (diagonal.len() > 1 && Grid::of(&Term::tuple(diagonal.to_vec())).is_some())
        .then(|| Grid::from_fn(diagonal.len(), diagonal.len(), entry).to_term())
}
