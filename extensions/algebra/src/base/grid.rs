//! Matrices and vectors that are written out, as rows of entries, whatever their notation.

use radicand_model::{Alphabet, Constant, Expr, Kind};

use crate::base::aside::{is_zero, simplified};
use crate::base::numeric::{Point, TEST_BITS};
use crate::base::poly::Atoms;
use crate::base::term::{Factors, Nature, Op, Term};
use crate::base::work::Work;

const HAT: char = '\u{302}';

/// How a grid is written.
#[derive(Clone)]
enum Look {
    /// As a matrix, in the brackets of this one if there is one.
    Matrix(Option<Term>),
    /// As a tuple between these brackets.
    Tuple(char, char),
    /// As a sum of multiples of these unit vectors.
    Units([Term; 3]),
}

/// Scalars in rows of equal length. A tuple is one column.
#[derive(Clone)]
pub(crate) struct Grid {
    pub(crate) rows: Vec<Vec<Term>>,
    look: Look,
}

/// The letter under a hat or in bold.
fn dressed_letter(name: &Expr) -> Option<char> {
    match name.kind() {
        Kind::Accent { mark: HAT, .. } | Kind::Font(Alphabet::Bold | Alphabet::BoldSymbol) => {
            dressed_letter(name.child(0))
        }
        _ => name.character(),
    }
}

impl Term {
    /// 0, 1 or 2, if this is `î`, `ĵ` or `k̂`, which may be bold instead.
    pub(crate) fn axis(&self) -> Option<usize> {
        let Op::Variable(name) = self.op() else { return None };
        let letter = dressed_letter(name).filter(|_| name.character().is_none())?;
        ["iı𝚤", "jȷ𝚥", "k"].iter().position(|letters| letters.contains(letter))
    }

    /// The complex conjugate of a scalar in which every `i` shows.
    pub(crate) fn conjugated(&self) -> Term {
        self.replace(&|part| match part.op() {
            _ if part.nature() == Nature::Real => Some(part.clone()),
            Op::Constant(Constant::I) => Some(-part),
            Op::Call(name) if name == "conjugate" => Some(part.arg(0).clone()),
            Op::Variable(_) | Op::Apply(_) | Op::Opaque(_) => Some(part.call("conjugate")),
            _ => None,
        })
    }
}

/// An entry in its simplest form, and as the number zero if it is proven to be zero.
pub(crate) fn reduced(entry: &Term, work: &Work) -> Option<Term> {
    if entry.is_number() {
        return Some(entry.clone());
    }
    let mut atoms = Atoms::default();
    let ratio = atoms.ratio(entry, work)?;
    let fraction = atoms.fraction(&ratio);
    if fraction.is_number() || atoms.all().iter().all(Term::is_variable) {
        return Some(fraction);
    }
    let simple = work.without_requirements(|| simplified(&fraction, work))?;
    let point = Point::new(TEST_BITS, work);
    let value = simple.is_constant().then(|| point.value(&simple)).flatten();
    let is_nonzero = value.zip(point.value(&Term::int(0))).is_some_and(|(a, b)| a.differs_from(&b));
    Some(if !is_nonzero && is_zero(&simple, work) { Term::int(0) } else { simple })
}

/// The reduced sum of the products of the pairs.
pub(crate) fn sum_of_products<'a>(
    pairs: impl IntoIterator<Item = (&'a Term, &'a Term)>,
    work: &Work,
) -> Option<Term> {
    let products = pairs.into_iter().map(|(a, b)| Term::plain_product(vec![a.clone(), b.clone()]));
    reduced(&Term::plain_sum(products.collect()), work)
}

impl Grid {
    /// A matrix with no brackets of its own.
    pub(crate) fn new(rows: Vec<Vec<Term>>) -> Grid {
        Grid { rows, look: Look::Matrix(None) }
    }

    pub(crate) fn from_fn(
        height: usize,
        width: usize,
        entry: impl Fn(usize, usize) -> Term,
    ) -> Grid {
        Grid::new(
            (0..height).map(|row| (0..width).map(|column| entry(row, column)).collect()).collect(),
        )
    }

    pub(crate) fn identity(size: usize) -> Grid {
        Grid::from_fn(size, size, |row, column| Term::int(i64::from(row == column)))
    }

    pub(crate) fn column(entries: Vec<Term>) -> Grid {
        Grid::new(entries.into_iter().map(|entry| vec![entry]).collect())
    }

    /// `term`, if it is a matrix or a tuple of scalars.
    pub(crate) fn of(term: &Term) -> Option<Grid> {
        let is_entry = |entry: &Term| {
            entry.is_scalar()
                && !matches!(entry.op(), Op::Relation(_) | Op::Logic(_) | Op::Opaque(_))
        };
        let entries = Some(term.args()).filter(|entries| entries.iter().all(is_entry))?;
        let (width, look) = match *term.op() {
            Op::Matrix(columns) => (columns, Look::Matrix(Some(term.clone()))),
            // `⟨u, v⟩` is an inner product.
            Op::Enclosed('⟨', _) if entries.len() == 2 && !term.is_constant() => return None,
            Op::Enclosed(open @ '(', close @ ')')
            | Op::Enclosed(open @ '[', close @ ']')
            | Op::Enclosed(open @ '⟨', close @ '⟩')
                if entries.len() > 1 =>
            {
                (1, Look::Tuple(open, close))
            }
            _ => return None,
        };
        Some(Grid { rows: entries.chunks(width).map(<[_]>::to_vec).collect(), look })
    }

    /// `term`, if it is a matrix.
    pub(crate) fn of_matrix(term: &Term) -> Option<Grid> {
        matches!(term.op(), Op::Matrix(_)).then(|| Grid::of(term))?
    }

    /// The same for a matrix that must be square.
    pub(crate) fn of_square(term: &Term, work: &Work) -> Option<Grid> {
        let grid = Grid::of_matrix(term)?;
        if grid.height() == grid.width() {
            Some(grid)
        } else {
            work.undefined("the matrix is not square")
        }
    }

    /// `term`, if it is a column, a row, a tuple or a sum of multiples of `î`, `ĵ` and `k̂`.
    pub(crate) fn of_vector(term: &Term) -> Option<Grid> {
        Grid::of(term)
            .filter(|grid| grid.height().min(grid.width()) == 1)
            .or_else(|| Grid::of_units(term))
    }

    fn of_units(term: &Term) -> Option<Grid> {
        fn gather(term: &Term, factor: &Term, entries: &mut [Term]) -> Option<()> {
            let has_unit = |term: &Term| term.any(&|part| part.axis().is_some());
            if let Some(axis) = term.axis() {
                entries[axis] = &entries[axis] + factor;
                return Some(());
            }
            match term.op() {
                Op::Sum => term.args().iter().try_for_each(|part| gather(part, factor, entries)),
                Op::Quotient if term.arg(1).is_scalar() && !has_unit(term.arg(1)) => {
                    gather(term.arg(0), &(factor / term.arg(1)), entries)
                }
                Op::Product => {
                    let (vectors, scalars): (Vec<_>, Vec<_>) =
                        term.args().iter().cloned().partition(has_unit);
                    let scalar = Some(Term::product(scalars))
                        .filter(|s| s.is_scalar() && vectors.len() == 1)?;
                    gather(&vectors[0], &(factor * scalar), entries)
                }
                _ => None,
            }
        }
        let mut entries = vec![Term::int(0); 3];
        gather(term, &Term::int(1), &mut entries)?;
        let units = term.parts(|part| part.axis().is_some());
        let Op::Variable(model) = units[0].op() else { return None };
        let letter = dressed_letter(model)?;
        let unit = |axis: usize| {
            let letters = if letter.is_ascii() { ['i', 'j', 'k'] } else { ['ı', 'ȷ', 'k'] };
            let like_model = || Term::variable(&with_letter(model, letters[axis]));
            units.iter().find(|unit| unit.axis() == Some(axis)).cloned().unwrap_or_else(like_model)
        };
        Some(Grid { look: Look::Units([0, 1, 2].map(unit)), ..Grid::column(entries) })
    }

    pub(crate) fn height(&self) -> usize {
        self.rows.len()
    }

    pub(crate) fn width(&self) -> usize {
        self.rows[0].len()
    }

    pub(crate) fn is_in_units(&self) -> bool {
        matches!(self.look, Look::Units(_))
    }

    /// The entries, row by row.
    pub(crate) fn entries(&self) -> Vec<Term> {
        self.rows.concat()
    }

    pub(crate) fn columns(&self) -> Vec<Vec<Term>> {
        (0..self.width())
            .map(|column| self.rows.iter().map(|row| row[column].clone()).collect())
            .collect()
    }

    /// Other rows in the same notation.
    pub(crate) fn with_rows(&self, rows: Vec<Vec<Term>>) -> Grid {
        Grid { rows, look: self.look.clone() }
    }

    /// Another vector in the notation of this one, which is a column unless this is a row.
    pub(crate) fn with_entries(&self, entries: Vec<Term>) -> Grid {
        let is_row = self.height() == 1 && self.width() > 1;
        self.with_rows(if is_row { vec![entries] } else { Grid::column(entries).rows })
    }

    /// The matrix with these columns, in the brackets of this one.
    pub(crate) fn with_columns(&self, columns: Vec<Vec<Term>>) -> Grid {
        let look = Some(self.look.clone()).filter(|look| matches!(look, Look::Matrix(_)));
        Grid { rows: Grid::new(columns).columns(), look: look.unwrap_or(Look::Matrix(None)) }
    }

    pub(crate) fn try_map(&self, change: impl Fn(&Term) -> Option<Term>) -> Option<Grid> {
        let rows = self.rows.iter().map(|row| row.iter().map(&change).collect());
        Some(self.with_rows(rows.collect::<Option<_>>()?))
    }

    pub(crate) fn reduced(&self, work: &Work) -> Option<Grid> {
        self.try_map(|entry| reduced(entry, work))
    }

    /// The product with a grid of fitting shape, with its entries reduced.
    pub(crate) fn times(&self, other: &Grid, work: &Work) -> Option<Grid> {
        let columns = other.columns();
        let row = |row: &Vec<Term>| {
            columns.iter().map(|column| sum_of_products(row.iter().zip(column), work)).collect()
        };
        Some(self.with_rows(self.rows.iter().map(row).collect::<Option<_>>()?))
    }

    /// This square matrix with `scalar` taken from each entry on its diagonal.
    pub(crate) fn shifted(&self, scalar: &Term) -> Grid {
        let mut shifted = self.clone();
        for (place, row) in shifted.rows.iter_mut().enumerate() {
            row[place] = &row[place] + scalar.opposite();
        }
        shifted
    }

    pub(crate) fn to_term(&self) -> Term {
        match &self.look {
            Look::Tuple(open, close) if self.width() == 1 => {
                Term::new(Op::Enclosed(*open, *close), self.entries())
            }
            Look::Units(units) if self.width() == 1 => {
                let multiple = |(entry, unit): (Term, &Term)| match entry.is_zero() {
                    true => entry,
                    false if entry.is_sum() || *entry.op() == Op::Quotient => entry * unit,
                    false => Factors::of(&entry).to_term() * unit,
                };
                Term::sum(self.entries().into_iter().zip(units).map(multiple))
            }
            Look::Matrix(Some(model)) => {
                Term::new(Op::Matrix(self.width()), self.entries()).framed_like(model)
            }
            _ => Term::new(Op::Matrix(self.width()), self.entries()),
        }
    }
}

/// A dressed letter with another letter in the dress.
fn with_letter(name: &Expr, letter: char) -> Expr {
    match name.character() {
        Some(_) => Expr::symbol(letter),
        None => name.with_child(0, with_letter(name.child(0), letter)),
    }
}
