//! The Gram–Schmidt process, and the QR factorization that it gives.
//!
//! - Take the columns (evaluate): `orthogonalize(matrix([1, 1], [0, 2]))` → `{matrix([1], [0]), matrix([0], [2])}`
//! - Subtract the projections (evaluate): `orthogonalize((1, 1), (2, 0))` → `{(1, 1), (1, -1)}`
//! - Leave out the zero vector (evaluate): `orthogonalize((1, 2), (2, 4))` → `{(1, 2)}`
//! - Collect the orthogonal vectors (evaluate): `orthogonalize((1, 0), (0, 3))` → `{(1, 0), (0, 3)}`
//! - Normalize the vectors (evaluate): `orthonormalize((3, 4), (1, 0))` → `{(3/5, 4/5), (4/5, -3/5)}`
//! - Orthonormalize the columns (evaluate): `\operatorname{QR} \begin{pmatrix} 3 \\ 4 \end{pmatrix}` → `(matrix([3/5], [4/5]), matrix([5]))`
//! - Multiply by the transpose of Q (evaluate): `QR(\begin{pmatrix} 0 & 1 \\ 2 & 3 \end{pmatrix})` → `(matrix([0, 1], [1, 0]), matrix([2, 3], [0, 1]))`

use crate::base::grid::{Grid, reduced, sum_of_products};
use crate::base::term::{Op, Term};
use crate::base::work::Work;
use crate::rewriting::rewrite::{Rewrite, Rule};

pub(crate) static RULES: &[&Rule] = &[
    &Rule::explained(gram_schmidt).method().keeping_order(),
    &Rule::explained(factorization).method().keeping_order(),
];

/// One or more vectors, which must be of one length.
pub(super) fn vectors(terms: &[Term], work: &Work) -> Option<Vec<Grid>> {
    let vectors = terms.iter().map(Grid::of_vector).collect::<Option<Vec<_>>>()?;
    let length = vectors.first()?.entries().len();
    match vectors.iter().all(|vector| vector.entries().len() == length) {
        true => Some(vectors),
        false => work.undefined("the vectors are not of one length"),
    }
}

/// The inner product, in which the first vector is conjugated.
fn inner(u: &Grid, v: &Grid, work: &Work) -> Option<Term> {
    let conjugates: Vec<_> = u.entries().iter().map(Term::conjugated).collect();
    sum_of_products(conjugates.iter().zip(&v.entries()), work)
}

/// The vectors that a matrix, a set or a list stands for.
fn unpacked(term: &Term) -> Option<Vec<Term>> {
    match Grid::of_matrix(term) {
        Some(grid) if grid.width() > 1 => Some(
            grid.columns()
                .into_iter()
                .map(|column| grid.with_columns(vec![column]).to_term())
                .collect(),
        ),
        _ if Grid::of_vector(term).is_some() => None,
        _ => matches!(term.op(), Op::Enclosed(..) | Op::List).then(|| term.args().to_vec()),
    }
}

fn gram_schmidt(term: &Term, work: &Work) -> Option<Rewrite> {
    let Op::Call(name) = term.op() else { return None };
    matches!(name.as_str(), "orthogonalize" | "orthonormalize").then_some(())?;
    if let [only] = term.args()
        && let Some(columns) = unpacked(only)
    {
        let reason = "The process works on one vector after the other.";
        return Some(Rewrite::new("Take the columns", reason, Term::function(name, columns)));
    }
    let (vectors, mut args) = (vectors(term.args(), work)?, term.args().to_vec());
    let mut squares: Vec<Term> = Vec::new();
    for (place, vector) in vectors.iter().enumerate() {
        let (mut entries, mut shown) = (vector.entries(), args[place].clone());
        for (earlier, square) in vectors.iter().zip(&squares) {
            let share = reduced(&(-inner(earlier, vector, work)? / square), work)?;
            if !share.is_zero() {
                shown = shown + Term::plain_product(vec![share.clone(), earlier.to_term()]);
                entries =
                    entries.iter().zip(earlier.entries()).map(|(a, b)| a + &share * b).collect();
            }
        }
        if !shown.is_same(&args[place]) {
            // Plain numbers are left to the rules, so that the subtraction shows.
            let is_plain = vectors.iter().flat_map(Grid::entries).all(|entry| entry.is_number());
            args[place] = if is_plain {
                shown.clone()
            } else {
                vector.with_entries(entries).reduced(work)?.to_term()
            };
            let reason = "What is left, {}, is orthogonal to the vectors before it.";
            let step = Rewrite::new("Subtract the projections", reason, term.with_args(args));
            return Some(step.mentioning([&shown]));
        }
        let square = inner(vector, vector, work)?;
        if square.is_zero() {
            args.remove(place);
            let rest = if args.is_empty() {
                work.undefined("the zero vector has no direction")?
            } else {
                args
            };
            let reason = "It depends on the vectors before it.";
            return Some(Rewrite::new(
                "Leave out the zero vector",
                reason,
                Term::function(name, rest),
            ));
        }
        work.require(&square, '≠', Term::int(0));
        squares.push(square);
    }
    if name == "orthogonalize" {
        let reason = "Each is orthogonal to all the others.";
        return Some(Rewrite::new("Collect the orthogonal vectors", reason, Term::set(args)));
    }
    let unit = |(vector, square): (&Grid, &Term)| {
        Some(vector.try_map(|entry| reduced(&(entry / square.sqrt()), work))?.to_term())
    };
    let units = vectors.iter().zip(&squares).map(unit).collect::<Option<_>>()?;
    Some(Rewrite::new("Normalize the vectors", "Divide each by its length.", Term::set(units)))
}

/// On the way, the second argument is what becomes the columns of `Q`.
fn factorization(term: &Term, work: &Work) -> Option<Rewrite> {
    let args = term.args_of(Op::Call("QR".into()))?;
    let matrix = Grid::of_matrix(args.first()?)?;
    let Some(basis) = args.get(1) else {
        let columns =
            matrix.columns().into_iter().map(|column| matrix.with_columns(vec![column]).to_term());
        let new = Term::function(
            "QR",
            vec![args[0].clone(), Term::function("orthonormalize", columns.collect())],
        );
        return Some(Rewrite::new(
            "Orthonormalize the columns",
            "They become the columns of Q.",
            new,
        ));
    };
    let basis = vectors(basis.args_of(Op::Enclosed('{', '}'))?, work)?;
    let columns: Vec<_> = basis.iter().map(Grid::entries).collect();
    (columns[0].len() == matrix.height()).then_some(())?;
    let adjoint = matrix.with_rows(columns.clone()).try_map(|entry| Some(entry.conjugated()))?;
    let factors =
        vec![matrix.with_columns(columns).to_term(), adjoint.times(&matrix, work)?.to_term()];
    let reason = "The columns of Q are orthonormal, so this gives R.";
    Some(Rewrite::new("Multiply by the transpose of Q", reason, Term::tuple(factors)))
}
