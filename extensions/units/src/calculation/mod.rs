//! Calculating with quantities.
//!
//! The dimensions are checked first. The algebra then works on plain numbers in base units, so each
//! of its tasks takes quantities, and the units are put back into its result. It runs once more for
//! each measurement with an uncertainty, and once more if there is a temperature on a scale.

mod amount;
mod analysis;
mod choice;
mod coefficients;
mod numbers;
mod results;
mod shape;
mod tasks;

use std::cell::{Cell, RefCell};

pub(crate) use amount::{Amount, is_close};
use analysis::Analysis;
use numbers::{Variant, stripped};
use radicand_algebra::{Algebra, Error, Outcome, Task};
use radicand_icons::Scope;
use radicand_model::{Expr, Kind, Registry};
use shape::Shape;
pub(crate) use tasks::{Quantities, has_measure};

use crate::notation::{unit_text, write};
use crate::number::{self, Numeral, Rational};
use crate::quantity::{
    Quantity, Uncertain, is_measurement, literal, map_units, quantities, with_values_inlined,
};
use crate::unit::{Compound, Dimension, Sort, Unit};

/// The most independent measurements that one result may rest on.
const MAX_SOURCES: usize = 100;

/// The figures asked of a numeric method that cannot give the usual working figures.
const FEWER_FIGURES: u32 = 13;

/// An expression whose dimensions are consistent.
pub(crate) struct Calculation<'a> {
    expr: Expr,
    analysis: Analysis<'a>,
    shape: Shape,
    /// The unit of each quantity in it.
    written: Vec<Compound>,
    /// The measurements with an uncertainty.
    sources: Vec<u64>,
    /// The unit that the result is asked in.
    wanted: Option<Compound>,
    remarks: RefCell<Vec<String>>,
    /// Whether a number that was shown is not exact.
    has_rounded: Cell<bool>,
}

impl<'a> Calculation<'a> {
    /// Checks the dimensions of `expr`, whose quantities are tokens.
    pub fn new(
        expr: &Expr,
        wanted: Option<Compound>,
        algebra: &'a Algebra,
    ) -> Result<Calculation<'a>, Error> {
        let expr = with_values_inlined(expr);
        let as_written = Calculation::as_written(&expr, wanted.clone(), algebra);
        if as_written.as_ref().is_ok_and(Calculation::fits_wanted) {
            return as_written;
        }
        match Calculation::as_written(
            &map_units(&expr, pound_force),
            wanted.map(|it| it.replacing(pound_force)),
            algebra,
        ) {
            Ok(calculation) if calculation.fits_wanted() => {
                calculation.remark("lb is taken as a pound-force".into());
                Ok(calculation)
            }
            _ => as_written,
        }
    }

    fn as_written(
        expr: &Expr,
        wanted: Option<Compound>,
        algebra: &'a Algebra,
    ) -> Result<Calculation<'a>, Error> {
        let mut analysis = Analysis::new(algebra);
        let shape = analysis.shape(expr)?;
        let mut sources = Vec::new();
        expr.any(|part| {
            sources
                .extend(Uncertain::of(part).into_iter().flat_map(|it| it.spreads).map(|it| it.0));
            false
        });
        sources.sort_unstable();
        sources.dedup();
        if sources.len() > MAX_SOURCES {
            return Err(Error::TooLarge(format!(
                "the result rests on more than {MAX_SOURCES} uncertain numbers"
            )));
        }
        let below = "a unit after a slash is taken to be below it, with its number";
        let remarks = Vec::from_iter(has_unit_under_slash(expr).then(|| below.into()));
        let mut written = Vec::new();
        for quantity in quantities(expr) {
            if *quantity.magnitude.kind() == Kind::List {
                return Err(Error::Unsupported(
                    "a comma inside a number is ambiguous; write 1500 or 1.5".into(),
                ));
            }
            if !written.contains(&quantity.unit) {
                written.push(quantity.unit);
            }
        }
        Ok(Calculation {
            expr: expr.clone(),
            analysis,
            shape,
            written,
            sources,
            wanted,
            remarks: RefCell::new(remarks),
            has_rounded: Cell::new(false),
        })
    }

    pub fn algebra(&self) -> &'a Algebra {
        self.analysis.algebra
    }

    fn fits_wanted(&self) -> bool {
        self.wanted
            .as_ref()
            .is_none_or(|wanted| self.dimension().is_none_or(|it| it == wanted.dimension()))
    }

    fn remark(&self, remark: String) {
        let mut remarks = self.remarks.borrow_mut();
        if !remarks.contains(&remark) {
            remarks.push(remark);
        }
    }

    /// Its dimension, if it has just one and no variable leaves that open.
    pub fn dimension(&self) -> Option<Dimension> {
        let Shape::Scalar(measure) = &self.shape else { return None };
        let dimension = self.analysis.settled(&measure.dimension);
        (self.analysis.resolved(&measure.dimension) == dimension).then_some(dimension)
    }

    /// The dimension that `name` must have.
    pub fn dimension_of(&self, name: &Expr) -> Dimension {
        self.analysis.name(name)
    }

    /// Takes `name` to have `dimension`, unless it must have another.
    pub fn assume(&mut self, name: &Expr, dimension: &Dimension) {
        let own = self.analysis.of_name(name);
        self.analysis.equate(&own, dimension);
    }

    /// Its dimension, with variables that leave that open taken as plain numbers.
    pub fn settled_dimension(&self) -> Dimension {
        self.analysis.settled(&self.shared(Some(&self.shape)).unwrap_or_default().dimension)
    }

    /// The first unit in it that has `dimension`, or else the usual one.
    pub fn written_unit(&self, dimension: &Dimension) -> Compound {
        let singles = self
            .written
            .iter()
            .flat_map(Compound::factors)
            .map(|it| Compound::of(it.0.clone()).as_difference());
        let own = self
            .written
            .iter()
            .cloned()
            .chain(singles)
            .find(|unit| !dimension.is_one() && unit.dimension() == *dimension);
        own.unwrap_or_else(|| choice::coherent(dimension))
    }

    /// The unit that serves for values about as large as `value`, in base units.
    pub fn unit_like(&self, value: &Rational, dimension: &Dimension) -> Compound {
        let spelling = self.shared(Some(&self.shape)).unwrap_or_default().spelling;
        choice::choose(value, dimension, &spelling, &self.written)
    }

    /// The expression with numbers in base units.
    pub fn in_base_units(&self) -> Expr {
        stripped(&self.expr, &Variant::default())
    }

    /// The outcome of `task` in base units, and its result in each variant.
    fn trials(&self, task: Task, records_steps: bool) -> Result<(Outcome, Vec<Outcome>), Error> {
        let run = |variant: &Variant, records_steps| {
            run_plain(task, &stripped(&self.expr, variant), records_steps, self.analysis.algebra)
        };
        let nudged = |origin: Option<&Rational>| {
            let variant = |source: &u64| Variant { origin: origin.cloned(), nudged: Some(*source) };
            self.sources
                .iter()
                .map(|source| run(&variant(source), false))
                .collect::<Result<Vec<_>, _>>()
        };
        let (outcome, mut others) = (run(&Variant::default(), records_steps)?, nudged(None)?);
        if let Some(origin) = self.scale().and_then(Compound::zero)
            && let Ok(shifted) = run(&Variant { origin: Some(origin.clone()), nudged: None }, false)
            && let Ok(nudged) = nudged(Some(origin))
        {
            others.extend([shifted].into_iter().chain(nudged));
        }
        Ok((outcome, others))
    }

    /// Its value, if that is one real number.
    pub fn value(&self) -> Result<Option<Amount>, Error> {
        if !is_constant(&self.expr)
            && !radicand_algebra::free_variables(&self.in_base_units()).is_empty()
        {
            return Ok(None);
        }
        let (outcome, others) = self.trials(Task::Approximate, false)?;
        let forms: Vec<_> = [outcome].into_iter().chain(others).map(|it| it.result).collect();
        match is_constant(&forms[0]) && results::parts(&forms[0]).is_none() {
            true => self.amount(&forms, &self.shared(Some(&self.shape))?),
            false => Ok(None),
        }
    }
}

/// Whether `expr` has something like `1/2 s`, which may be half a second or half a hertz.
pub(crate) fn has_unit_under_slash(expr: &Expr) -> bool {
    let is_unclear = |parts: &[Expr]| {
        let is_numbered = |below: (Quantity, Numeral)| below.1.digits != "1";
        parts[1].character() == Some('/')
            && parts[0]
                .tokens()
                .all(|token| token.character().is_some_and(|it| it.is_ascii_digit() || it == '.'))
            && is_measurement(&parts[2])
            && literal(&parts[2]).is_some_and(is_numbered)
    };
    expr.any(|part| {
        *part.kind() == Kind::Product && part.children().to_vec().windows(3).any(is_unclear)
    })
}

pub(crate) fn pound_force(unit: &Unit) -> Option<Compound> {
    Compound::parse("lbf").filter(|_| unit.symbol == "lb")
}

/// Carries out `task` on plain numbers. Rational arithmetic, which most of a sheet is, needs no algebra.
fn run_plain(
    task: Task,
    expr: &Expr,
    records_steps: bool,
    algebra: &Algebra,
) -> Result<Outcome, Error> {
    if matches!(task, Task::Evaluate | Task::Simplify | Task::Approximate)
        && let Some(value) = number::of(expr)
    {
        return Ok(Outcome::new(expr.clone(), number::exact(&value)));
    }
    let run = |digits| {
        let mut algebra = algebra.clone();
        let options = &mut algebra.options;
        (options.digits, options.rounds_decimals, options.figures, options.unit) =
            (digits, false, None, None);
        if records_steps { algebra.steps(task, expr) } else { algebra.run(task, expr) }
    };
    match (
        task,
        run(if task == Task::Approximate { number::WORKING_FIGURES } else { FEWER_FIGURES }),
    ) {
        (Task::Approximate, Err(Error::Unsupported(_) | Error::OutOfBudget)) => run(FEWER_FIGURES),
        (_, outcome) => outcome,
    }
}

/// Whether `expr` has no letter but those of constants, units and functions.
pub(crate) fn is_constant(expr: &Expr) -> bool {
    match expr.kind() {
        _ if is_measurement(expr) => is_constant(expr.child(0)),
        Kind::Symbol(symbol) => {
            !symbol.character.is_alphabetic() || "πei".contains(symbol.character)
        }
        Kind::Character(_) | Kind::Unknown(_) | Kind::Hole => false,
        Kind::Root => expr.children().iter().all(|child| child.is_hole() || is_constant(child)),
        _ => expr.children().iter().all(is_constant),
    }
}

/// What a quantity of this dimension is called, such as "a length".
pub(crate) fn describe(dimension: &Dimension) -> String {
    match Sort::of(dimension) {
        Some(sort) => sort.name.into(),
        None if dimension.is_one() => "a plain number".into(),
        None => format!("a quantity in {}", unit_text(&choice::coherent(dimension))),
    }
}

/// `expr` as it reads in a sentence.
pub(crate) fn text(expr: &Expr, registry: &Registry) -> String {
    let writing = Scope::new(registry).write("unicode", &write(&expr.bare()));
    writing.map_or_else(|_| "a term".into(), |writing| writing.text)
}
