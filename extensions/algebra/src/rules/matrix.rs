//! Matrices that are written out.
//!
//! - Add the matrices (evaluate): `matrix([1, 2], [3, 4]) + matrix([1, 0], [x, 1])` → `matrix([2, 2], [3 + x, 5])`
//! - Multiply each entry (evaluate): `2*matrix([1, x])` → `matrix([2, 2*x])`
//! - Multiply the matrices (evaluate): `matrix([1, 2], [3, 4])*matrix([5], [6])` → `matrix([17], [39])`
//! - Raise the matrix (evaluate): `matrix([1, 1], [0, 1])^3` → `matrix([1, 3], [0, 1])`
//! - Invert the matrix (evaluate): `matrix([2, 1], [5, 3])^(-1)` → `matrix([3, -1], [-5, 2])`
//! - Expand the determinant (evaluate): `det(matrix([a, b], [c, 2]))` → `2*a - b*c`
//! - Eliminate (evaluate): `det(matrix([2, 0, 0, 1], [0, 1, 0, 0], [0, 0, 3, 0], [1, 0, 0, 1]))` → `3`
//! - Transpose the matrix (evaluate): `\begin{pmatrix} 1 & 2 \end{pmatrix}^T` → `matrix([1], [2])`
//! - Take the trace (evaluate): `\operatorname{tr}\begin{pmatrix} 1 & 2 \\ 3 & 4 \end{pmatrix}` → `5`

use crate::base::number::whole;
use crate::base::poly::{Atoms, Poly, Ratio, eliminate};
use crate::base::term::{Op, Term};
use crate::base::work::Work;
use crate::rewriting::rewrite::Rule;

pub(crate) static RULES: &[&Rule] = &[
    &Rule::new("Add the matrices", "Add the entries in the same places.", add)
        .shown_unworked()
        .method()
        .keeping_order(),
    &Rule::new(
        "Multiply the matrices",
        "Each entry is a row of the first times a column of the second.",
        multiply,
    )
    .shown_unworked()
    .method()
    .keeping_order(),
    &Rule::new("Multiply each entry", "A scalar multiplies every entry.", scale)
        .shown_unworked()
        .method()
        .keeping_order(),
    &Rule::new(
        "Invert the matrix",
        "Row operations that turn it into the identity turn the identity into its inverse.",
        invert,
    )
    .method()
    .keeping_order(),
    &Rule::new("Transpose the matrix", "Its rows become its columns.", transpose)
        .method()
        .keeping_order(),
    &Rule::new("Take the trace", "Add the entries on the diagonal.", trace)
        .method()
        .keeping_order()
        .shown_unworked(),
    &Rule::new("Raise the matrix", "A power is repeated multiplication.", raise)
        .method()
        .keeping_order(),
    &Rule::new(
        "Expand the determinant",
        "Expand along the first row, with alternating signs.",
        expand_determinant,
    )
    .shown_unworked()
    .method()
    .keeping_order(),
    &Rule::new(
        "Eliminate",
        "After row reduction the determinant is the product of the pivots.",
        determinant,
    )
    .method()
    .keeping_order(),
];

/// The rows and the columns of a matrix of scalars.
fn shape(term: &Term) -> Option<(usize, usize)> {
    let Op::Matrix(columns) = *term.op() else { return None };
    term.args().iter().all(Term::is_scalar).then(|| (term.args().len() / columns, columns))
}

fn order(term: &Term, work: &Work) -> Option<usize> {
    let (rows, columns) = shape(term)?;
    if rows == columns { Some(rows) } else { work.undefined("the matrix is not square") }
}

/// A matrix in the brackets of `model`.
fn matrix(model: &Term, columns: usize, entries: impl Iterator<Item = Term>) -> Term {
    Term::new(Op::Matrix(columns), entries.collect()).framed_like(model)
}

fn transpose(term: &Term, _: &Work) -> Option<Term> {
    let old = term.argument_of("transpose")?;
    let (rows, columns) = shape(old)?;
    let entry = |place: usize| old.arg(place % rows * columns + place / rows).clone();
    Some(matrix(old, rows, (0..rows * columns).map(entry)))
}

fn trace(term: &Term, work: &Work) -> Option<Term> {
    let matrix = term.argument_of("tr")?;
    Some(Term::plain_sum(matrix.args().iter().step_by(order(matrix, work)? + 1).cloned().collect()))
}

fn add(term: &Term, work: &Work) -> Option<Term> {
    let (matrices, mut others): (Vec<_>, Vec<_>) =
        term.args_of(Op::Sum)?.iter().cloned().partition(|t| shape(t).is_some());
    let first = matrices.first()?;
    if matrices.iter().any(|other| shape(other) != shape(first))
        || others.iter().any(|other| other.is_number() && !other.is_zero())
    {
        return work.undefined("only matrices of the same shape can be added");
    }
    let entry =
        |place| Term::plain_sum(matrices.iter().map(|matrix| matrix.arg(place).clone()).collect());
    others.insert(0, matrix(first, shape(first)?.1, (0..first.args().len()).map(entry)));
    (matrices.len() > 1).then(|| Term::plain_sum(others))
}

fn multiply(term: &Term, work: &Work) -> Option<Term> {
    let mut factors = term.args_of(Op::Product)?.to_vec();
    let place =
        factors.windows(2).position(|pair| pair.iter().all(|factor| shape(factor).is_some()))?;
    let (left, right) = (&factors[place], &factors[place + 1]);
    let ((rows, inner), (other, columns)) = (shape(left)?, shape(right)?);
    if inner != other {
        return work.undefined(&format!(
            "a {rows}×{inner} matrix cannot multiply a {other}×{columns} matrix"
        ));
    }
    work.spend((rows * inner * columns) as u64)?;
    let entry = |place: usize| {
        let (row, column) = (place / columns, place % columns);
        let product = |k| {
            Term::plain_product(vec![
                left.arg(row * inner + k).clone(),
                right.arg(k * columns + column).clone(),
            ])
        };
        Term::plain_sum((0..inner).map(product).collect())
    };
    // A row times a column is a number.
    let is_number = rows * columns == 1 && inner > 1;
    factors[place] =
        if is_number { entry(0) } else { matrix(left, columns, (0..rows * columns).map(entry)) };
    factors.remove(place + 1);
    Some(Term::plain_product(factors))
}

fn scale(term: &Term, _: &Work) -> Option<Term> {
    if let Some((above, below)) = term.as_quotient() {
        return shape(above)
            .filter(|_| below.is_scalar())
            .map(|_| above.map_args(|entry| entry / below));
    }
    let (scalars, mut others): (Vec<_>, Vec<_>) =
        term.args_of(Op::Product)?.iter().cloned().partition(Term::is_scalar);
    let target =
        others.iter_mut().find(|factor| shape(factor).is_some()).filter(|_| !scalars.is_empty())?;
    *target = target.map_args(|entry| {
        Term::plain_product([&scalars[..], std::slice::from_ref(entry)].concat())
    });
    Some(Term::plain_product(others))
}

fn raise(term: &Term, work: &Work) -> Option<Term> {
    let (base, exponent) = term.as_power()?;
    let (count, size) = (exponent.as_small()?, order(base, work)?);
    Some(match count {
        0 => matrix(
            base,
            size,
            (0..size * size).map(|place| Term::int(i64::from(place % (size + 1) == 0))),
        ),
        1 => base.clone(),
        ..0 => base.powi(-1).powi(-count),
        _ => {
            let square = multiply(&Term::plain_product(vec![base.clone(), base.clone()]), work)?;
            square.powi(count / 2) * base.powi(count % 2)
        }
    })
}

/// The determinant, and the rows after elimination with the identity at their right.
fn eliminated(matrix: &Term, atoms: &mut Atoms, work: &Work) -> Option<(Term, Vec<Vec<Ratio>>)> {
    let size = order(matrix, work)?;
    let row = |(index, entries): (usize, &[Term])| {
        let unit =
            (0..size).map(|column| Some(Poly::constant(whole(i64::from(column == index))).into()));
        entries.iter().map(|entry| atoms.ratio(entry, work)).chain(unit).collect()
    };
    let mut rows =
        matrix.args().chunks(size).enumerate().map(row).collect::<Option<Vec<Vec<_>>>>()?;
    let determinant = eliminate(&mut rows, work)?;
    Some((atoms.fraction(&determinant), rows))
}

fn invert(term: &Term, work: &Work) -> Option<Term> {
    let (base, _) = term.as_power().filter(|(_, exponent)| exponent.as_small() == Some(-1))?;
    let mut atoms = Atoms::default();
    let (determinant, rows) = eliminated(base, &mut atoms, work)?;
    if crate::base::aside::is_zero(&determinant, work) {
        return work.undefined("the matrix has no inverse, since its determinant is zero");
    }
    work.require(&determinant, '≠', Term::int(0));
    Some(matrix(
        base,
        rows.len(),
        rows.iter().flat_map(|row| &row[rows.len()..]).map(|entry| atoms.fraction(entry)),
    ))
}

fn expand_determinant(term: &Term, work: &Work) -> Option<Term> {
    let matrix = term.argument_of("det")?;
    let (entries, size) = (matrix.args(), order(matrix, work).filter(|&size| size <= 3)?);
    let product = |column: usize| {
        let kept = (size..size * size)
            .filter(|place| place % size != column)
            .map(|place| entries[place].clone());
        let minor = if size == 2 {
            Term::sum(kept)
        } else {
            Term::new(Op::Matrix(2), kept.collect()).call("det")
        };
        let product = Term::plain_product(vec![entries[column].clone(), minor]);
        if column == 1 { -product } else { product }
    };
    Some(if size == 1 {
        entries[0].clone()
    } else {
        Term::plain_sum((0..size).map(product).collect())
    })
}

fn determinant(term: &Term, work: &Work) -> Option<Term> {
    eliminated(term.argument_of("det")?, &mut Atoms::default(), work)
        .map(|(determinant, _)| determinant)
}
