//! Gaussian elimination, one row operation at a time.
//!
//! - Swap two rows (evaluate): `rref(matrix([0, 2, 4], [1, 1, 3]))` → `matrix([1, 0, 1], [0, 1, 2])`
//! - Add a multiple of a row (evaluate): `rank(matrix([1, 2], [2, 4]))` → `1`
//! - Scale a row (evaluate): `rref(matrix([2, 4, 3]))` → `matrix([1, 2, 3/2])`
//! - Row-reduce (evaluate): `rank(diag(0, 2, 3, 4, 5, 6, 7))` → `6`
//! - Read off the echelon form (evaluate): `echelon(matrix([2, 1], [4, 5]))` → `matrix([2, 1], [0, 3])`
//! - Count the pivots (evaluate): `rank(matrix([1, 2], [0, 3]))` → `2`
//! - Read off the factors (evaluate): `LU(\begin{pmatrix} 2 & 1 \\ 4 & 5 \end{pmatrix})` → `(matrix([1, 0], [2, 1]), matrix([2, 1], [0, 3]))`

use radicand_model::Expr;

use crate::base::grid::{Grid, reduced};
use crate::base::term::{Factors, Op, Term};
use crate::base::work::Work;
use crate::rewriting::rewrite::{Rewrite, Rule};

/// A matrix with more rows than this is reduced in one step.
const MAX_ROWS_SHOWN: usize = 6;

pub(crate) static RULES: &[&Rule] = &[
    &Rule::explained(one_operation).method().keeping_order(),
    &Rule::new("Read off the echelon form", "No row operation is left to do.", finished)
        .method()
        .keeping_order(),
    &Rule::new("Count the pivots", "The rank is the number of rows that are not zero.", rank)
        .method()
        .keeping_order(),
    &Rule::explained(factorization).method().keeping_order(),
];

/// An elementary row operation. Rows count from zero.
#[derive(Clone)]
pub(crate) enum RowOperation {
    Swap(usize, usize),
    Scale(usize, Term),
    Add { to: usize, factor: Term, from: usize },
}

/// How far elimination goes.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Goal {
    Echelon,
    Reduced,
}

impl RowOperation {
    pub(crate) fn applied(&self, grid: &Grid, work: &Work) -> Option<Grid> {
        let mut rows = grid.rows.clone();
        match self {
            RowOperation::Swap(a, b) => rows.swap(*a, *b),
            RowOperation::Scale(row, factor) => {
                rows[*row] = rows[*row]
                    .iter()
                    .map(|entry| reduced(&(factor * entry), work))
                    .collect::<Option<_>>()?;
            }
            RowOperation::Add { to, factor, from } => {
                let entry = |(own, other): (&Term, &Term)| reduced(&(own + factor * other), work);
                rows[*to] = rows[*to].iter().zip(&rows[*from]).map(entry).collect::<Option<_>>()?;
            }
        }
        Some(grid.with_rows(rows))
    }

    /// The step to `term`, with this operation as a teacher notes it for its reason.
    pub(crate) fn step(&self, term: Term) -> Rewrite {
        let name = |row: &usize| Term::indexed(&Expr::symbol('R'), row + 1);
        let multiple = |factor: &Term, row| match factor.is_sum() {
            true => factor * name(row),
            false => Factors::of(factor).to_term() * name(row),
        };
        let (step, noted) = match self {
            RowOperation::Swap(a, b) => {
                (Rewrite::new("Swap two rows", "{}", term), Term::relation(name(a), '↔', name(b)))
            }
            RowOperation::Scale(row, factor) => (
                Rewrite::new("Scale a row", "{}", term),
                Term::relation(name(row), '←', multiple(factor, row)),
            ),
            RowOperation::Add { to, factor, from } => (
                Rewrite::new("Add a multiple of a row", "{}", term),
                Term::relation(name(to), '←', name(to) + multiple(factor, from)),
            ),
        };
        step.mentioning([&noted])
    }
}

fn require_nonzero(pivot: &Term, work: &Work) {
    let (letters, _) = Factors::of(pivot).split(|base, _| !base.is_constant());
    work.require(&letters.to_term(), '≠', Term::int(0));
}

/// The column of the first entry of each row that is not zero, up to the first row that is.
pub(crate) fn pivots(echelon: &Grid) -> Vec<usize> {
    echelon.rows.iter().map_while(|row| row.iter().position(|entry| !entry.is_zero())).collect()
}

/// What to do next to a grid of reduced entries: first down to the echelon form, then back up.
/// Each pivot that holds letters is required not to be zero. It is `Some(None)` at the goal.
pub(crate) fn next_operation(grid: &Grid, goal: Goal, work: &Work) -> Option<Option<RowOperation>> {
    let rows = &grid.rows;
    let clearing = |to: usize, from: usize, column: usize| {
        let factor = reduced(&(-&rows[to][column] / &rows[from][column]), work)?;
        Some(Some(RowOperation::Add { to, factor, from }))
    };
    let require = |pivot: &Term| require_nonzero(pivot, work);
    let mut top = 0;
    for column in 0..grid.width() {
        let filled: Vec<_> =
            (top..rows.len()).filter(|&row| !rows[row][column].is_zero()).collect();
        let certain = filled.iter().find(|&&row| rows[row][column].is_constant());
        let Some(&best) = certain.or(filled.first()) else { continue };
        if best != top {
            return Some(Some(RowOperation::Swap(top, best)));
        }
        if let Some(&below) = filled.get(1) {
            require(&rows[top][column]);
            return clearing(below, top, column);
        }
        top += 1;
    }
    for (row, column) in
        pivots(grid).into_iter().enumerate().rev().filter(|_| goal == Goal::Reduced)
    {
        let pivot = &rows[row][column];
        if !pivot.is_one() {
            require(pivot);
            return Some(Some(RowOperation::Scale(row, reduced(&(Term::int(1) / pivot), work)?)));
        }
        if let Some(above) = (0..row).rfind(|&above| !rows[above][column].is_zero()) {
            return clearing(above, row, column);
        }
    }
    Some(None)
}

/// `grid` after all the operations that lead to `goal`, each of which `record` is told of.
pub(crate) fn eliminated(
    grid: &Grid,
    goal: Goal,
    mut record: impl FnMut(&RowOperation, &Grid),
    work: &Work,
) -> Option<Grid> {
    let mut grid = grid.reduced(work)?;
    while let Some(operation) = next_operation(&grid, goal, work)? {
        work.spend((grid.height() * grid.width()) as u64 / 8)?;
        grid = operation.applied(&grid, work)?;
        record(&operation, &grid);
    }
    Some(grid)
}

/// The matrix of a call whose value no row operation changes, and how far it must be reduced.
fn to_be_reduced(term: &Term, work: &Work) -> Option<(Grid, Goal)> {
    let (name, matrix) = term.as_call()?;
    let goal = match name {
        "rref" | "Nul" => Goal::Reduced,
        "echelon" | "rank" => Goal::Echelon,
        _ => return None,
    };
    Some((Grid::of_matrix(matrix)?.reduced(work)?, goal))
}

/// The argument of the function `name`, once it is reduced as far as that needs.
pub(super) fn fully_reduced(term: &Term, name: &str, work: &Work) -> Option<Grid> {
    let (grid, goal) = term.argument_of(name).and_then(|_| to_be_reduced(term, work))?;
    next_operation(&grid, goal, work)?.is_none().then_some(grid)
}

fn one_operation(term: &Term, work: &Work) -> Option<Rewrite> {
    let (grid, goal) = to_be_reduced(term, work)?;
    let operation = next_operation(&grid, goal, work)??;
    if grid.height() > MAX_ROWS_SHOWN {
        let done = eliminated(&grid, goal, |_, _| {}, work)?.to_term();
        return Some(Rewrite::new(
            "Row-reduce",
            "Use Gaussian elimination.",
            term.with_args(vec![done]),
        ));
    }
    Some(operation.step(term.with_args(vec![operation.applied(&grid, work)?.to_term()])))
}

fn finished(term: &Term, work: &Work) -> Option<Term> {
    ["rref", "echelon"]
        .iter()
        .find_map(|name| fully_reduced(term, name, work))
        .map(|grid| grid.to_term())
}

fn rank(term: &Term, work: &Work) -> Option<Term> {
    let grid = fully_reduced(term, "rank", work)?;
    let pivots = pivots(&grid);
    for (row, &column) in grid.rows.iter().zip(&pivots) {
        require_nonzero(&row[column], work);
    }
    Some(Term::int(pivots.len()))
}

/// The arguments on the way are the factors so far: `U`, or `L` and `U`, or `P`, `L` and `U`.
fn factorization(term: &Term, work: &Work) -> Option<Rewrite> {
    let factors = term.args_of(Op::Call("LU".into()))?.iter().map(Grid::of_matrix);
    let mut factors = factors.collect::<Option<Vec<_>>>()?;
    let mut upper = factors.pop()?.reduced(work)?;
    let identity = upper.with_columns(Grid::identity(upper.height()).rows);
    let is_fitting = |factor: &Grid| [factor.height(), factor.width()] == [upper.height(); 2];
    (factors.len() <= 2 && factors.iter().all(is_fitting)).then_some(())?;
    let mut lower = factors.pop().unwrap_or(identity.clone());
    let mut permutation = factors.pop();
    let operation = next_operation(&upper, Goal::Echelon, work)?;
    match &operation {
        Some(RowOperation::Add { to, factor, from }) => lower.rows[*to][*from] = factor.opposite(),
        Some(RowOperation::Swap(a, b)) => {
            let (above, below) = lower.rows.split_at_mut(*b);
            above[*a][..*a].swap_with_slice(&mut below[0][..*a]);
            permutation.get_or_insert(identity).rows.iter_mut().for_each(|row| row.swap(*a, *b));
        }
        _ => {}
    }
    if let Some(operation) = &operation {
        upper = operation.applied(&upper, work)?;
    }
    let factors = permutation.iter().chain([&lower, &upper]).map(Grid::to_term).collect();
    Some(match operation {
        Some(operation) => operation.step(Term::function("LU", factors)),
        None => Rewrite::new(
            "Read off the factors",
            "The multipliers stand in the lower factor, and the echelon form is the upper.",
            Term::tuple(factors),
        ),
    })
}
