//! The sizes of the matrices in a step: as general as its sums and products allow.

use rustc_hash::FxHashMap;

use crate::term::{Binder, MatrixOp, Op, Shape, Term, Traits};

/// An unknown number of rows or columns.
type Dimension = usize;

const ONE: Dimension = 0;

/// Rows and columns, or none for a number.
type Extent = Option<(Dimension, Dimension)>;

#[derive(Default)]
pub(super) struct Shapes {
    /// A forest of the dimensions that are equal.
    parents: Vec<Dimension>,
    /// What the note calls a dimension, such as `n`.
    sizes: Vec<Option<Term>>,
    arrays: FxHashMap<u64, (Dimension, Dimension)>,
    /// The dimensions of block matrices, each with those that it is the sum of.
    sums: Vec<(Dimension, Vec<Dimension>)>,
    /// The names that are no numbers because of how the step uses them.
    by_use: Vec<u64>,
    /// One occurrence of each array.
    pub examples: Vec<Term>,
}

impl Shapes {
    /// The shapes under which `sides` are alike. What the note calls no array is a number, unless
    /// the step treats it otherwise.
    pub fn of(sides: &[Term]) -> Shapes {
        let mut shapes = Shapes::default();
        if !sides.iter().any(|side| side.traits.has(Traits::ARRAY)) {
            return shapes;
        }
        loop {
            let known = shapes.by_use.len();
            shapes = Shapes {
                parents: vec![ONE],
                sizes: vec![None],
                by_use: shapes.by_use,
                ..Shapes::default()
            };
            sides.chunks(2).for_each(|pair| _ = shapes.alike(pair));
            if shapes.by_use.len() == known {
                return shapes;
            }
        }
    }

    /// The rows and columns of a symbol, each as its class and what the note calls it.
    pub fn extent(&self, symbol: &Term) -> Option<[(usize, Option<&Term>); 2]> {
        let (rows, columns) = self.arrays.get(&symbol.family())?;
        Some([*rows, *columns].map(|it| (self.root(it), self.sizes[self.root(it)].as_ref())))
    }

    pub fn is_empty(&self) -> bool {
        self.arrays.is_empty()
    }

    pub fn named_sizes(&self) -> impl Iterator<Item = &Term> {
        self.sizes.iter().flatten()
    }

    /// Gives the length `count` to the vectors whose entries are summed up to it.
    pub fn name_length(&mut self, entry: &Term, count: &Term) {
        let is_whole = |it: &&Term| {
            it.args.is_empty()
                && it.name().map(|it| it.entries) == entry.name().map(|it| it.entries)
        };
        if let Some((rows, _)) =
            self.examples.iter().find(is_whole).map(|it| self.arrays[&it.family()])
        {
            let class = self.root(rows);
            self.sizes[class].get_or_insert_with(|| count.clone());
        }
    }

    fn root(&self, mut dimension: Dimension) -> Dimension {
        while self.parents[dimension] != dimension {
            dimension = self.parents[dimension];
        }
        dimension
    }

    fn dimension(&mut self, size: Option<&Term>) -> Dimension {
        if size.is_some_and(|size| size.number() == Some(1.0)) {
            return ONE;
        } else if let Some(known) =
            self.sizes.iter().position(|it| size.is_some() && it.as_ref() == size)
        {
            return known;
        }
        self.sizes.push(size.cloned());
        self.parents.push(self.parents.len());
        self.parents.len() - 1
    }

    fn unify(&mut self, a: Dimension, b: Dimension) {
        let (a, b) = (self.root(a), self.root(b));
        let (kept, gone) = (a.min(b), a.max(b));
        self.parents[gone] = kept;
        if kept != ONE && self.sizes[kept].is_none() {
            self.sizes[kept] = self.sizes[gone].clone();
        }
    }

    fn pair(&self, rows: Dimension, columns: Dimension) -> Extent {
        Some((self.root(rows), self.root(columns))).filter(|extent| *extent != (ONE, ONE))
    }

    /// Makes `term` an array if some name in it can be one, and tells whether that changed anything.
    fn demand(&mut self, term: &Term) -> bool {
        match &term.op {
            Op::Symbol(name, _) => {
                let is_new = matches!(name.nature.shape, Shape::Open)
                    && !self.by_use.contains(&term.family());
                self.by_use.extend(is_new.then(|| term.family()));
                is_new
            }
            Op::Product => {
                let is_capital = |factor: &&Term| leading_symbol(factor).is_some_and(is_capital);
                let capitals: Vec<_> = term.args.iter().filter(is_capital).collect();
                match &capitals[..] {
                    [] => term.args.iter().rev().any(|factor| self.demand(factor)),
                    _ => {
                        capitals.iter().fold(false, |changed, factor| self.demand(factor) | changed)
                    }
                }
            }
            Op::Sum => term.args.iter().fold(false, |changed, part| self.demand(part) | changed),
            Op::Negate | Op::PlusMinus | Op::Quotient | Op::Power | Op::Expectation => {
                self.demand(&term.args[0])
            }
            Op::Bind(_) | Op::Covariance => self.demand(&term.args[0]),
            _ => false,
        }
    }

    fn array(&mut self, term: &Term) -> Extent {
        let extent = self.infer(term);
        if extent.is_none() && !term.traits.has(Traits::ARRAY) {
            self.demand(term);
        }
        extent
    }

    fn square(&mut self, extent: Extent) -> Extent {
        extent.inspect(|(rows, columns)| self.unify(*rows, *columns))
    }

    fn scalar(&mut self, term: &Term) {
        if let Some((rows, columns)) = self.infer(term) {
            self.unify(rows, ONE);
            self.unify(columns, ONE);
        }
    }

    /// The shape that `terms` share, as those of a sum do.
    fn alike(&mut self, terms: &[Term]) -> Extent {
        let extents: Vec<_> = terms.iter().map(|term| self.infer(term)).collect();
        let (rows, columns) = extents.iter().flatten().next().copied()?;
        for (term, extent) in terms.iter().zip(extents) {
            let is_plain = !term.any(&|it| matches!(it.op, Op::Matrix(_)));
            if extent.is_some() || term.number() != Some(0.0) && !(is_plain && self.demand(term)) {
                let (own_rows, own_columns) = extent.unwrap_or((ONE, ONE));
                self.unify(rows, own_rows);
                self.unify(columns, own_columns);
            }
        }
        self.pair(rows, columns)
    }

    fn infer(&mut self, term: &Term) -> Extent {
        let args = &term.args[..];
        match &term.op {
            Op::Symbol(..) => self.symbol(term),
            Op::Sum => self.alike(args),
            Op::Product => self.product(args),
            Op::Negate | Op::PlusMinus | Op::Expectation | Op::Antiderivative => {
                self.infer(&args[0])
            }
            Op::Quotient => {
                self.scalar(&args[1]);
                self.infer(&args[0])
            }
            Op::Power => {
                self.scalar(&args[1]);
                let base = self.infer(&args[0]);
                self.square(base.filter(|(_, columns)| *columns != ONE))
            }
            Op::Bars => {
                let inner = self.infer(&args[0]);
                self.square(inner.filter(|(rows, columns)| *rows != ONE && *columns != ONE));
                None
            }
            Op::Matrix(operation) => self.operation(*operation, args),
            Op::Grid(columns) => self.grid(args, *columns),
            Op::Covariance => {
                let mut rows = |term: &Term| self.infer(term).map_or(ONE, |(rows, _)| rows);
                let (rows, columns) = (rows(&args[0]), rows(&args[args.len() - 1]));
                self.pair(rows, columns)
            }
            Op::Bind(Binder::Derivative) => {
                let (body, variable) = (self.infer(&args[0]), self.infer(&args[1]));
                body.or(variable)
            }
            Op::Bind(Binder::Column) => Some((self.dimension(Some(&args[3])), ONE)),
            Op::Bind(Binder::Maximiser) => {
                self.infer(&args[0]);
                None
            }
            Op::Bind(_) => self.infer(&args[0]),
            Op::Compare(_) => self.alike(args).and(None),
            _ => {
                args.iter().for_each(|arg| self.scalar(arg));
                None
            }
        }
    }

    /// A matrix whose entries may be blocks.
    fn grid(&mut self, entries: &[Term], columns: usize) -> Extent {
        let extents: Vec<_> = entries.iter().map(|entry| self.infer(entry)).collect();
        let (mut heights, mut widths) = (vec![None; entries.len() / columns], vec![None; columns]);
        for (at, extent) in
            extents.iter().enumerate().filter(|(at, _)| entries[*at].number() != Some(0.0))
        {
            let (rows, own_columns) = extent.unwrap_or((ONE, ONE));
            if extent.is_some() || extents.iter().all(Option::is_none) || !self.demand(&entries[at])
            {
                self.unify(rows, *heights[at / columns].get_or_insert(rows));
                self.unify(own_columns, *widths[at % columns].get_or_insert(own_columns));
            }
        }
        let [rows, columns] = [heights, widths].map(|parts| {
            let parts: Vec<_> =
                parts.into_iter().map(|part| self.root(part.unwrap_or(ONE))).collect();
            match parts[..] {
                [only] => only,
                _ if parts.iter().all(|part| *part == ONE) => {
                    self.dimension(Some(&Term::of(parts.len() as f64)))
                }
                _ => {
                    let whole = self.dimension(None);
                    self.sums.push((whole, parts));
                    whole
                }
            }
        });
        self.pair(rows, columns)
    }

    /// The dimensions that a class is the sum of, each as its class and its name.
    pub fn parts_of(&self, class: usize) -> Option<Vec<(usize, Option<&Term>)>> {
        let (_, parts) = self.sums.iter().find(|(whole, _)| self.root(*whole) == class)?;
        Some(parts.iter().map(|it| (self.root(*it), self.sizes[self.root(*it)].as_ref())).collect())
    }

    /// Gives the square matrices that have no stated size the size `n`, which the step mentions.
    pub fn name_squares(&mut self, size: &Term) {
        for (rows, columns) in self.arrays.values().copied().collect::<Vec<_>>() {
            let class = self.root(rows);
            if class == self.root(columns) && class != ONE {
                self.sizes[class].get_or_insert_with(|| size.clone());
            }
        }
    }

    fn symbol(&mut self, term: &Term) -> Extent {
        let (name, (indices, arguments)) = (term.name()?, term.parts());
        arguments.iter().for_each(|argument| _ = self.infer(argument));
        let (rows, columns) = match (self.arrays.get(&term.family()).copied(), &name.nature.shape) {
            // Each identity has a size of its own.
            _ if super::is_identity(term) => {
                let size = self.dimension(
                    indices.first().filter(|it| it.is_variable() || it.number().is_some()),
                );
                let known = self.arrays.entry(term.hash).or_insert((size, size));
                return Some(*known);
            }
            (Some(known), _) => known,
            (None, Shape::Array(rows, columns)) if !term.is_call() => {
                (self.dimension(rows.as_ref()), self.dimension(columns.as_ref()))
            }
            (None, _) if self.by_use.contains(&term.family()) => {
                (self.dimension(None), if is_capital(term) { self.dimension(None) } else { ONE })
            }
            _ => return None,
        };
        if self.arrays.insert(term.family(), (rows, columns)).is_none() {
            self.examples.push(term.clone());
            if super::is_square_by_nature(name) {
                self.unify(rows, columns);
            }
        }
        self.pair(rows, columns)
    }

    /// The size of an identity matrix.
    pub fn order_of(&self, identity: &Term) -> Option<(usize, Option<&Term>)> {
        let class = self.root(self.arrays.get(&identity.hash)?.0);
        Some((class, self.sizes[class].as_ref()))
    }

    fn product(&mut self, factors: &[Term]) -> Extent {
        let extents: Vec<_> = factors.iter().map(|factor| self.infer(factor)).collect();
        if extents.iter().any(Option::is_some) {
            // A capital among matrices is one too, or it would change places with them unnoticed.
            for (factor, _) in factors.iter().zip(&extents).filter(|(_, extent)| extent.is_none()) {
                let is_matrix = |it: &&Term| {
                    is_capital(it) && it.is_variable() && it.name().is_some_and(|it| it.word != "N")
                };
                leading_symbol(factor)
                    .filter(is_matrix)
                    .into_iter()
                    .for_each(|it| _ = self.demand(it));
            }
        }
        let mut so_far = None;
        for (next_rows, next_columns) in extents.into_iter().flatten() {
            so_far = match so_far.and_then(|(rows, columns)| self.pair(rows, columns)) {
                None => Some((next_rows, next_columns)),
                Some((rows, ONE)) if self.root(next_columns) == ONE => {
                    self.unify(rows, next_rows);
                    None
                }
                Some((rows, columns)) => {
                    self.unify(columns, next_rows);
                    Some((rows, next_columns))
                }
            };
        }
        so_far.and_then(|(rows, columns)| self.pair(rows, columns))
    }

    fn operation(&mut self, operation: MatrixOp, args: &[Term]) -> Extent {
        let first = self.array(&args[0]);
        match operation {
            MatrixOp::Transpose => return first.map(|(rows, columns)| (columns, rows)),
            MatrixOp::Trace | MatrixOp::Determinant => _ = self.square(first),
            MatrixOp::Norm => {}
            MatrixOp::Inner => _ = self.alike(args),
            MatrixOp::Cross => {
                let (three, extent) = (self.dimension(Some(&Term::of(3.0))), self.alike(args));
                return extent.inspect(|(rows, columns)| {
                    self.unify(*rows, three);
                    self.unify(*columns, ONE);
                });
            }
        }
        None
    }
}

/// The name that a factor is, or is a power of.
fn leading_symbol(factor: &Term) -> Option<&Term> {
    match factor.op {
        Op::Symbol(..) => Some(factor),
        Op::Power => leading_symbol(&factor.args[0]),
        _ => None,
    }
}

fn is_capital(symbol: &Term) -> bool {
    symbol.name().is_some_and(|name| name.is_capital())
}
