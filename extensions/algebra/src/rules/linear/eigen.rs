//! Eigenvalues, and what follows from them.
//!
//! - Write the characteristic polynomial (evaluate): `charpoly(matrix([2, 1], [1, 2]))` → `lambda^2 - 4*lambda + 3`
//! - Read off the diagonal (evaluate): `eig(matrix([2, 5], [0, 3]))` → `{2, 3}`
//! - Write the characteristic equation (evaluate): `eig(matrix([2, 1], [1, 2]))` → `{1, 3}`
//! - Factor the characteristic polynomial (evaluate): `eig(matrix([1, 4], [1, 1]))` → `{-1, 3}`
//! - List the roots (evaluate): `eig(matrix([1, -2], [2, 1]))` → `{1 - 2*i, 1 + 2*i}`
//! - Find the eigenspaces (evaluate): `eigenvectors(matrix([2, 2], [0, 0]))` → `{(2, Span(matrix([1], [0]))), (0, Span(matrix([-1], [1])))}`
//! - Find the eigenvectors (evaluate): `diagonalize(matrix([1, 1], [0, 2]))` → `(matrix([1, 1], [0, 1]), matrix([1, 0], [0, 2]))`
//! - Set the eigenvectors side by side (evaluate): `diagonalize(matrix([2, 1], [1, 2]))` → `(matrix([-1, 1], [1, 1]), matrix([1, 0], [0, 3]))`
//! - Raise the diagonalized matrix (evaluate): `matrix([1, 1], [0, 2])^n` → `matrix([1, 2^n - 1], [0, 2^n])`
//! - Take the matrix exponential (evaluate): `e^(t*matrix([0, 1], [-1, 0]))` → `matrix([cos(t), sin(t)], [-sin(t), cos(t)])`

use radicand_model::Constant;

use super::subspace::span;
use crate::base::aside::evaluated;
use crate::base::grid::{Grid, reduced};
use crate::base::poly::Atoms;
use crate::base::term::{Factors, Op, Term, ZEROS};
use crate::base::work::Work;
use crate::rewriting::rewrite::{Rewrite, Rule};
use crate::rules::laplace::inverse_of_rational;
use crate::rules::zeros::{Root, polynomial, roots};

pub(crate) static RULES: &[&Rule] = &[
    &Rule::new(
        "Write the characteristic polynomial",
        "Subtract λ on the diagonal, and take the determinant.",
        |term, work| {
            determinant(&Grid::of_square(term.argument_of("charpoly")?, work)?).map(|found| found.0)
        },
    )
    .method()
    .keeping_order(),
    &Rule::explained(eigenvalues).method().keeping_order(),
    &Rule::explained(zeros).method(),
    &Rule::new(
        "Find the eigenspaces",
        "Subtract each eigenvalue on the diagonal, and take the null space.",
        eigenspaces,
    )
    .method()
    .keeping_order(),
    &Rule::explained(diagonalization).method().keeping_order(),
    &Rule::new(
        "Raise the diagonalized matrix",
        "A power of PDP⁻¹ is P times that power of D times P⁻¹.",
        power,
    )
    .method()
    .keeping_order(),
    &Rule::new(
        "Take the matrix exponential",
        "The exponential of tA is the inverse Laplace transform of (sI − A)⁻¹.",
        exponential,
    )
    .method()
    .keeping_order(),
];

/// `det(A − λI)`, and its letter.
fn determinant(matrix: &Grid) -> Option<(Term, Term)> {
    let lambda = Term::fresh("λμt", &[&matrix.to_term()]);
    Some((matrix.shifted(&lambda).to_term().call("det"), lambda))
}

fn diagonal_if_triangular(matrix: &Grid) -> Option<Vec<Term>> {
    let is_empty = |rows: &[Vec<Term>]| {
        rows.iter().enumerate().all(|(place, row)| row[..place].iter().all(Term::is_zero))
    };
    let diagonal =
        || matrix.rows.iter().enumerate().map(|(place, row)| row[place].clone()).collect();
    (is_empty(&matrix.rows) || is_empty(&matrix.columns())).then(diagonal)
}

/// `det(sI − A)` and the adjugate of `sI − A`, by the method of Faddeev and LeVerrier.
fn resolvent(matrix: &Grid, s: &Term, work: &Work) -> Option<(Term, Grid)> {
    let size = matrix.height();
    let (mut coefficients, mut layers) = (vec![Term::int(1)], vec![Grid::identity(size)]);
    for count in 1..=size {
        let product = matrix.times(&layers[0], work)?;
        let trace = Term::sum((0..size).map(|place| product.rows[place][place].clone()));
        let mean = reduced(&(trace / Term::int(count)), work)?;
        layers.insert(0, product.shifted(&mean).reduced(work)?);
        coefficients.insert(0, mean.opposite());
    }
    let entry = |row: usize, column: usize| {
        let own: Vec<_> = layers[1..].iter().map(|layer| layer.rows[row][column].clone()).collect();
        polynomial(&own, s)
    };
    Some((polynomial(&coefficients, s), matrix.with_rows(Grid::from_fn(size, size, entry).rows)))
}

fn eigenvalues(term: &Term, work: &Work) -> Option<Rewrite> {
    let matrix = Grid::of_square(term.argument_of("eig")?, work)?;
    if let Some(diagonal) = diagonal_if_triangular(&matrix) {
        let reason = "The eigenvalues of a triangular matrix stand on its diagonal.";
        return Some(Rewrite::new("Read off the diagonal", reason, Term::set(diagonal)));
    }
    let (determinant, lambda) = determinant(&matrix)?;
    Some(Rewrite::new(
        "Write the characteristic equation",
        "An eigenvalue, subtracted on the diagonal, makes the matrix singular.",
        Term::function(ZEROS, vec![determinant, lambda]),
    ))
}

fn zeros(term: &Term, work: &Work) -> Option<Rewrite> {
    let [written, x] = term.args_of(Op::Call(ZEROS.into()))? else { return None };
    let coefficients = Atoms::coefficients(written, x, work)?;
    let coefficients = coefficients.iter().map(|c| reduced(c, work)).collect::<Option<Vec<_>>>()?;
    let plain = polynomial(&coefficients, x);
    let factors = Atoms::led_by(x).factored(&plain, work)?;
    if written.is_sum() && !matches!(&factors.powers[..], [(_, count)] if count.is_one()) {
        let new = term.with_args(vec![factors.to_term(), x.clone()]);
        let reason = "A product is zero only if one of its factors is.";
        return Some(Rewrite::new("Factor the characteristic polynomial", reason, new));
    }
    let repeated = |root: Root| vec![root.value; root.multiplicity as usize];
    let all = roots(&plain, x, work)?.into_iter().flat_map(repeated).collect();
    Some(Rewrite::new("List the roots", "Each stands as often as its factor does.", Term::set(all)))
}

fn eigenspaces(term: &Term, work: &Work) -> Option<Term> {
    let matrix = Grid::of_square(term.argument_of("eigenvectors")?, work)?;
    let pair = |value: &Term, space: Term| Term::tuple(vec![value.clone(), space]);
    let by_elimination = |value: &Term| pair(value, matrix.shifted(value).to_term().call("Nul"));
    if let Some(diagonal) = diagonal_if_triangular(&matrix) {
        return Some(Term::set(
            crate::base::distinct(diagonal).iter().map(by_elimination).collect(),
        ));
    }
    let s = Term::fresh("s", &[term]);
    let (characteristic, adjugate) = resolvent(&matrix, &s, work)?;
    let space = |root: &Root| match root.value.needs_rounding() {
        false => Some(by_elimination(&root.value)),
        true => {
            let vector = from_adjugate(&adjugate, &s, root, work)?;
            Some(pair(&root.value, span(&matrix, vec![vector], matrix.height())))
        }
    };
    roots(&characteristic, &s, work)?.iter().map(space).collect::<Option<_>>().map(Term::set)
}

/// At a simple eigenvalue, each column of the adjugate that is not zero is an eigenvector. Its
/// entries are taken modulo the eigenvalue's polynomial, so that those that vanish do so exactly.
fn from_adjugate(adjugate: &Grid, s: &Term, root: &Root, work: &Work) -> Option<Vec<Term>> {
    if root.multiplicity > 1 {
        return work
            .unsupported("no method is known for a repeated eigenvalue that has no formula");
    }
    let remainders = adjugate.try_map(|entry| {
        let mut atoms = Atoms::led_by(s);
        let divisor = atoms.poly(&polynomial(&root.factor, s), work)?;
        let [scale, _, remainder] = atoms.poly(entry, work)?.long_division(&divisor, 0, work)?;
        reduced(&(atoms.term(&remainder) / atoms.term(&scale)), work)
    })?;
    let column =
        remainders.columns().into_iter().find(|column| !column.iter().all(Term::is_zero))?;
    let last = column.iter().rfind(|entry| !entry.is_zero())?;
    column.iter().map(|entry| Some(reduced(&(entry / last), work)?.with(s, &root.value))).collect()
}

/// `P` and `D` from the pairs of an eigenvalue and its eigenspace.
fn side_by_side(spaces: &Term, work: &Work) -> Option<[Grid; 2]> {
    let mut pairs = Vec::new();
    for pair in spaces.args_of(Op::Enclosed('{', '}'))? {
        let [value, space] = pair.args_of(Op::Enclosed('(', ')'))? else { return None };
        for vector in space.args_of(Op::Call("Span".into()))? {
            pairs.push((value, Grid::of_matrix(vector).filter(|vector| vector.width() == 1)?));
        }
    }
    let (model, size) = (&pairs.first()?.1, pairs.len());
    if pairs.iter().any(|(_, vector)| vector.height() != size) {
        return work.undefined(&format!(
            "the matrix is not diagonalizable: it has only {size} of {} independent eigenvectors",
            model.height()
        ));
    }
    let entry =
        |row: usize, column: usize| if row == column { pairs[row].0.clone() } else { Term::int(0) };
    let vectors = pairs.iter().map(|(_, vector)| vector.entries()).collect();
    Some([model.with_columns(vectors), model.with_rows(Grid::from_fn(size, size, entry).rows)])
}

fn diagonalization(term: &Term, work: &Work) -> Option<Rewrite> {
    let argument = term.argument_of("diagonalize")?;
    if Grid::of_matrix(argument).is_some() {
        let new = term.with_args(vec![argument.call("eigenvectors")]);
        return Some(Rewrite::new("Find the eigenvectors", "They will be the columns of P.", new));
    }
    let factors = side_by_side(argument, work)?.map(|grid| grid.to_term());
    let reason = "They are the columns of P, and their eigenvalues stand in D in the same order.";
    Some(Rewrite::new("Set the eigenvectors side by side", reason, Term::tuple(factors.into())))
}

fn power(term: &Term, work: &Work) -> Option<Term> {
    let (base, count) = term.as_power()?;
    let is_count = |letter: &Term| "nkmj".chars().any(|usual| *letter == Term::letter(usual));
    let letters = count.variables();
    (Grid::of_matrix(base).is_some() && !letters.is_empty() && letters.iter().all(is_count))
        .then_some(())?;
    let [vectors, mut values] =
        work.tentatively(|| side_by_side(&evaluated(&base.call("eigenvectors"), work)?, work))?;
    (!values.to_term().needs_rounding()).then_some(())?;
    for (place, row) in values.rows.iter_mut().enumerate() {
        match row[place].is_zero() {
            true => work.require(count, '>', Term::int(0)),
            false => row[place] = row[place].pow(count.clone()),
        }
    }
    let inverse = Grid::of_matrix(&evaluated(&vectors.to_term().powi(-1), work)?)?;
    Some(vectors.times(&values, work)?.times(&inverse, work)?.to_term())
}

/// `matrix` as a scalar times a matrix of real numbers, or else as one times itself.
fn common_multiple(matrix: &Grid, work: &Work) -> Option<(Term, Grid)> {
    let first = matrix.entries().into_iter().find(|entry| !entry.is_zero()).unwrap_or(Term::int(1));
    let is_plain = |part: &Term| part.is_number() || part.as_root().is_some() && part.is_constant();
    let scalar =
        Factors::of(&first).split(|base, exponent| !is_plain(base) || !exponent.is_number()).0;
    let by = |scalar: Term| {
        let rest = matrix.try_map(|entry| reduced(&(entry / &scalar), work))?;
        Some((scalar, rest))
    };
    let is_shared = |(base, _): &(Term, Term)| {
        let has = |entry: &Term| entry.is_zero() || Factors::of(entry).exponent_of(base).is_some();
        matrix.entries().iter().all(has)
    };
    by(Factors::new(scalar.coefficient, scalar.powers.into_iter().filter(is_shared).collect())
        .to_term())
}

fn exponential(term: &Term, work: &Work) -> Option<Term> {
    let exponent = term.as_power().filter(|(base, _)| base.is(Constant::E))?.1;
    let (scalar, matrix) = common_multiple(&Grid::of_square(exponent, work)?.reduced(work)?, work)?;
    if matrix.entries().iter().filter(|entry| !entry.is_zero()).count()
        == diagonal_if_triangular(&matrix)
            .map_or(usize::MAX, |all| all.iter().filter(|e| !e.is_zero()).count())
    {
        let entry = |row: usize, column: usize| match row == column {
            true => (&scalar * &matrix.rows[row][row]).exp(),
            false => Term::int(0),
        };
        return Some(
            matrix.with_rows(Grid::from_fn(matrix.height(), matrix.height(), entry).rows).to_term(),
        );
    }
    let (s, t) = (Term::fresh("s", &[term]), Term::fresh("t", &[term]));
    let (characteristic, adjugate) = resolvent(&matrix, &s, work)?;
    let entry = |entry: &Term| {
        inverse_of_rational(&(entry / &characteristic), &s, &t, work)?.at(&t, &scalar, work)
    };
    Some(adjugate.try_map(entry)?.to_term())
}
