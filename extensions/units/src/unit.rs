//! Units and their dimensions, as the table defines them.

use std::f64::consts::PI;
use std::ops::Range;
use std::sync::{Arc, LazyLock};

use num_traits::{One, Pow};
use radicand_model::{Constant, Expr, Meaning};
use rustc_hash::FxHashMap;
use smol_str::{SmolStr, format_smolstr};

use crate::number::{self, Rational};
use crate::powers::{Powers, as_fraction, is_whole};
use crate::table::{FUSED, PREFIXES, SORTS, System, UNITS};

/// The numbers that read well before a unit.
pub(crate) const HANDY: Range<f64> = 0.1..1e4;

/// One direction in the space of dimensions.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Axis {
    /// That of the base unit with this symbol.
    Base(&'static str),
    /// That of things which are counted, such as `atoms`.
    Count(SmolStr),
    /// The dimension of a variable, while that is being worked out.
    Unknown(usize),
}

pub(crate) type Dimension = Powers<Axis>;

/// A product of units, such as km/h.
pub(crate) type Compound = Powers<Unit>;

/// A cheap handle on a unit. Units with the same symbol are equal.
#[derive(Clone, Debug)]
pub(crate) struct Unit(Arc<Facts>);

#[derive(Clone, Debug)]
pub(crate) struct Facts {
    pub symbol: SmolStr,
    pub name: &'static str,
    pub system: System,
    pub dimension: Dimension,
    /// Its size in base units is this, times π to the power `pi`.
    pub ratio: Rational,
    pub pi: i32,
    /// For a scale of temperature, the kelvins at its zero.
    pub zero: Option<Rational>,
    /// For a note's own unit, the quantity that it stands for.
    pub definition: Option<Expr>,
}

impl std::ops::Deref for Unit {
    type Target = Facts;

    fn deref(&self) -> &Facts {
        &self.0
    }
}

impl PartialEq for Unit {
    fn eq(&self, other: &Unit) -> bool {
        self.symbol == other.symbol
    }
}

/// The units of the table by each of their symbols, with the prefixes that they take.
#[derive(Default)]
struct Known(FxHashMap<&'static str, (Unit, &'static str)>);

static KNOWN: LazyLock<Known> = LazyLock::new(|| {
    let mut known = Known::default();
    for (system, rows) in UNITS {
        for &(symbols, name, prefixes, definition) in *rows {
            let symbol = symbols.split(' ').next().unwrap_or_default();
            let facts = known.defined(symbol, definition).expect("the table is well formed");
            let unit = Unit(Arc::new(Facts { name, system: *system, ..facts }));
            known.0.extend(symbols.split(' ').map(|symbol| (symbol, (unit.clone(), prefixes))));
        }
    }
    known
});

impl Known {
    fn defined(&self, symbol: &'static str, definition: &str) -> Option<Facts> {
        let mut facts = Facts::plain(symbol, Dimension::default());
        if definition.is_empty() {
            return Some(Facts::plain(symbol, Powers::of(Axis::Base(symbol))));
        }
        let mut words = definition.split(' ');
        facts.ratio = number::parse(words.next()?)?;
        while let Some(word) = words.next() {
            match with_exponent(word)? {
                ("from", _) => facts.zero = Some(number::parse(words.next()?)?),
                ("π", exponent) => facts.pi += exponent,
                (symbol, exponent) => facts.multiply(&self.unit(symbol)?, exponent),
            }
        }
        Some(facts)
    }

    fn unit(&self, symbol: &str) -> Option<Unit> {
        if let Some((unit, _)) = self.0.get(symbol) {
            return Some(unit.clone());
        }
        PREFIXES.iter().find_map(|&(prefix, base, exponent)| {
            // Where there is no μ to hand, people write u.
            let stand_in = || symbol.strip_prefix('u').filter(|_| prefix == "μ");
            let (unit, prefixes) = self.0.get(symbol.strip_prefix(prefix).or_else(stand_in)?)?;
            prefixes.split(' ').any(|allowed| allowed == prefix).then(|| {
                let ratio = &unit.ratio * number::whole(base.into()).pow(exponent);
                let symbol = format_smolstr!("{prefix}{}", unit.symbol);
                Unit(Arc::new(Facts { symbol, ratio, ..Facts::clone(unit) }))
            })
        })
    }
}

fn with_exponent(word: &str) -> Option<(&str, i32)> {
    let (symbol, exponent) = word.split_once('^').unwrap_or((word, "1"));
    Some((symbol, exponent.parse().ok()?))
}

impl Facts {
    fn plain(symbol: &str, dimension: Dimension) -> Facts {
        Facts {
            symbol: symbol.into(),
            name: "",
            system: System::Other,
            dimension,
            ratio: Rational::one(),
            pi: 0,
            zero: None,
            definition: None,
        }
    }

    fn multiply(&mut self, unit: &Unit, exponent: i32) {
        self.dimension = self.dimension.times(&unit.dimension, exponent.into());
        self.ratio *= Pow::pow(&unit.ratio, exponent);
        self.pi += unit.pi * exponent;
    }
}

impl Unit {
    /// The unit of the table that has this symbol, perhaps with a prefix.
    pub fn named(symbol: &str) -> Option<Unit> {
        KNOWN.unit(symbol)
    }

    /// The unit of things that are counted and have no other measure.
    pub fn count(word: &str) -> Unit {
        let singular = word.strip_suffix('s').unwrap_or(word);
        Unit(Arc::new(Facts::plain(word, Powers::of(Axis::Count(singular.into())))))
    }

    /// A note's own unit, which `definition` gives as `amount` of `compound`.
    pub fn own(symbol: &str, amount: Rational, compound: &Compound, definition: &Expr) -> Unit {
        let ratio = amount * compound.approximate_size();
        let definition = Some(definition.clone());
        Unit(Arc::new(Facts { ratio, definition, ..Facts::plain(symbol, compound.dimension()) }))
    }
}

impl Compound {
    /// Units with whole exponents between spaces, as in `kg m s^-2`.
    pub fn parse(text: &str) -> Option<Compound> {
        let factor = |word| {
            let (symbol, exponent) = with_exponent(word)?;
            Some((Unit::named(symbol)?, f64::from(exponent)))
        };
        text.split(' ').map(factor).collect()
    }

    /// What one word stands for: a unit, or a product such as `kNm`.
    pub fn of_word(word: &str) -> Option<Compound> {
        let fused = || Compound::parse(FUSED.iter().find(|row| row.0 == word)?.1);
        Unit::named(word).map(Powers::of).or_else(fused)
    }

    pub fn dimension(&self) -> Dimension {
        let times = |all: Dimension, (unit, n): &(Unit, f64)| all.times(&unit.dimension, *n);
        self.factors().iter().fold(Dimension::default(), times)
    }

    /// The kelvins at its zero, if it is a scale of temperature. In a product, °C is a difference.
    pub fn zero(&self) -> Option<&Rational> {
        self.single()?.zero.as_ref()
    }

    /// For a scale of temperature, the unit of its differences. Any other unit is that already.
    pub fn as_difference(&self) -> Compound {
        self.single().and_then(difference).unwrap_or_else(|| self.clone())
    }

    /// Its size in base units, if that is rational.
    pub fn rational_size(&self) -> Option<Rational> {
        self.factors().iter().try_fold(Rational::one(), |size, (unit, exponent)| match () {
            _ if unit.pi != 0 => None,
            _ if unit.ratio.is_one() => Some(size),
            _ => is_whole(*exponent).then(|| size * Pow::pow(&unit.ratio, *exponent as i32)),
        })
    }

    /// Its size in base units, to more digits than are ever shown.
    pub fn approximate_size(&self) -> Rational {
        let size = |(unit, exponent): &(Unit, f64)| {
            let size = &unit.ratio * number::pi().pow(unit.pi);
            match is_whole(*exponent) {
                true => size.pow(*exponent as i32),
                false => number::from_float(number::to_float(&size).powf(*exponent)),
            }
        };
        self.rational_size().unwrap_or_else(|| self.factors().iter().map(size).product())
    }

    /// About how many of it the size of `value` is.
    pub fn count(&self, value: &Rational) -> f64 {
        let size = |(unit, exponent): &(Unit, f64)| {
            (number::to_float(&unit.ratio) * PI.powi(unit.pi)).powf(*exponent)
        };
        number::to_float(value).abs() / self.factors().iter().map(size).product::<f64>()
    }

    /// Its exact size in base units.
    pub fn size(&self) -> Expr {
        let raised = |base: Expr, exponent: f64| {
            let (above, below) = as_fraction(exponent);
            Expr::from(Meaning::Power(
                base,
                number::exact(&(number::whole(above) / number::whole(below))),
            ))
        };
        let factors = self.factors().iter().flat_map(|(unit, exponent)| {
            let pi = raised(Meaning::Constant(Constant::Pi).into(), f64::from(unit.pi) * exponent);
            [Some(raised(number::exact(&unit.ratio), *exponent)), (unit.pi != 0).then_some(pi)]
        });
        Meaning::Product(factors.flatten().collect()).into()
    }
}

/// The unit of the differences on a scale of temperature.
pub(crate) fn difference(scale: &Unit) -> Option<Compound> {
    scale.zero.as_ref().and_then(|_| Unit::named(&format!("Δ{}", scale.symbol))).map(Powers::of)
}

/// A sort of quantity, such as force.
pub(crate) struct Sort {
    pub name: &'static str,
    dimension: Dimension,
    /// From the smallest to the largest.
    pub units: Vec<Compound>,
    pub others: Vec<Compound>,
}

impl Sort {
    pub fn of(dimension: &Dimension) -> Option<&'static Sort> {
        static ALL: LazyLock<Vec<Sort>> = LazyLock::new(|| {
            let sort = |&(name, units, others): &(_, &str, &str)| {
                let [units, others]: [Vec<_>; 2] = [units, others]
                    .map(|list| list.split(',').filter_map(Compound::parse).collect());
                Sort { name, dimension: units[0].dimension(), units, others }
            };
            SORTS.iter().map(sort).collect()
        });
        ALL.iter().find(|sort| sort.dimension == *dimension)
    }

    /// The SI unit with the prefix that suits `value`, which is in base units.
    pub fn fitting(dimension: &Dimension, value: &Rational) -> Option<Compound> {
        let units = &Sort::of(dimension)?.units;
        let counts = |range: Range<f64>| move |unit: &&Compound| range.contains(&unit.count(value));
        let unprefixed = units.iter().find(|unit| unit.rational_size() == Some(Rational::one()));
        let plain = unprefixed.filter(counts(HANDY.start..1e3));
        plain
            .or_else(|| units.iter().rfind(counts(1.0..HANDY.end)))
            .or(unprefixed)
            .or(units.first())
            .cloned()
    }
}

impl Dimension {
    /// The product of base units that has this dimension.
    pub fn in_base_units(&self) -> Compound {
        const ORDER: [&str; 3] = ["kg", "m", "s"];
        let unit = |(axis, exponent): &(Axis, f64)| match axis {
            Axis::Base(symbol) => Some((Unit::named(symbol)?, *exponent)),
            Axis::Count(word) => Some((Unit::count(word), *exponent)),
            Axis::Unknown(_) => None,
        };
        let mut units: Vec<_> = self.factors().iter().filter_map(unit).collect();
        units.sort_by_key(|(unit, _)| {
            ORDER.iter().position(|it| unit.symbol == *it).unwrap_or(ORDER.len())
        });
        units.into_iter().collect()
    }

    pub fn is_of(&self, base: &'static str) -> bool {
        self.single() == Some(&Axis::Base(base))
    }
}
