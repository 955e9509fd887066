//! Products of powers, which is what both dimensions and compound units are.

/// Exponents are small fractions, so any that differ by less than this are equal.
const TOLERANCE: f64 = 1e-9;

/// Factors with their exponents, in the order of writing. No exponent is zero.
#[derive(Clone, Debug)]
pub(crate) struct Powers<T>(Vec<(T, f64)>);

impl<T> Default for Powers<T> {
    fn default() -> Self {
        Powers(Vec::new())
    }
}

impl<T: Clone + PartialEq> Powers<T> {
    pub fn of(factor: T) -> Self {
        Powers(vec![(factor, 1.0)])
    }

    pub fn factors(&self) -> &[(T, f64)] {
        &self.0
    }

    pub fn is_one(&self) -> bool {
        self.0.is_empty()
    }

    /// The one factor, if there is no other and its exponent is 1.
    pub fn single(&self) -> Option<&T> {
        match &self.0[..] {
            [(factor, 1.0)] => Some(factor),
            _ => None,
        }
    }

    pub fn multiply(&mut self, factor: &T, exponent: f64) {
        let place = self.0.iter().position(|(known, _)| known == factor).unwrap_or_else(|| {
            self.0.push((factor.clone(), 0.0));
            self.0.len() - 1
        });
        let sum = self.0[place].1 + exponent;
        self.0[place].1 = if is_whole(sum) { sum.round() } else { sum };
        self.0.retain(|(_, exponent)| *exponent != 0.0);
    }

    /// This times `other` to the power `exponent`.
    pub fn times(&self, other: &Self, exponent: f64) -> Self {
        self.0
            .iter()
            .cloned()
            .chain(other.0.iter().map(|(it, n)| (it.clone(), n * exponent)))
            .collect()
    }

    pub fn power(&self, exponent: f64) -> Self {
        Powers::default().times(self, exponent)
    }

    /// The factors that pass `test`.
    pub fn only(&self, test: impl Fn(&T) -> bool) -> Self {
        Powers(self.0.iter().filter(|(factor, _)| test(factor)).cloned().collect())
    }

    /// The product with what `change` gives in the place of each factor for which it gives something.
    pub fn replacing(&self, change: impl Fn(&T) -> Option<Self>) -> Self {
        self.0.iter().fold(Powers::default(), |product, (factor, exponent)| {
            product.times(&change(factor).unwrap_or_else(|| Powers::of(factor.clone())), *exponent)
        })
    }

    pub fn has(&self, test: impl Fn(&T) -> bool) -> bool {
        self.0.iter().any(|(factor, _)| test(factor))
    }
}

impl<T: Clone + PartialEq> FromIterator<(T, f64)> for Powers<T> {
    fn from_iter<I: IntoIterator<Item = (T, f64)>>(factors: I) -> Self {
        let mut product = Powers::default();
        factors.into_iter().for_each(|(factor, exponent)| product.multiply(&factor, exponent));
        product
    }
}

/// The order of the factors does not count.
impl<T: PartialEq> PartialEq for Powers<T> {
    fn eq(&self, other: &Self) -> bool {
        let is_shared = |(factor, exponent): &(T, f64)| {
            other.0.iter().any(|(its, n)| its == factor && (n - exponent).abs() < TOLERANCE)
        };
        self.0.len() == other.0.len() && self.0.iter().all(is_shared)
    }
}

pub(crate) fn is_whole(exponent: f64) -> bool {
    (exponent - exponent.round()).abs() < TOLERANCE
}

/// The exponent as a numerator and a denominator.
pub(crate) fn as_fraction(exponent: f64) -> (i64, i64) {
    const LARGEST_DENOMINATOR: i32 = 1000;
    let below = (1..LARGEST_DENOMINATOR).find(|&below| is_whole(exponent * f64::from(below)));
    let below = below.unwrap_or(LARGEST_DENOMINATOR);
    ((exponent * f64::from(below)).round() as i64, below.into())
}
