//! Columns of data as points, with the straight line that fits them best.

use crate::view::{Interval, Place, View};

/// The share of its span that is left free around the data.
const MARGIN: f64 = 1.2;

pub(crate) struct Data {
    /// Each point, with its uncertainty along each axis.
    pub points: Vec<(Place, Place)>,
    pub fit: Option<Fit>,
}

/// A line by ordinary least squares. Each parameter comes with its standard error.
pub(crate) struct Fit {
    pub slope: (f64, f64),
    pub intercept: (f64, f64),
    /// The share of the variance that the line explains.
    pub r_squared: f64,
}

impl Data {
    pub fn new(points: Vec<(Place, Place)>) -> Data {
        let places: Vec<_> = points.iter().map(|point| point.0).collect();
        Data { points, fit: Fit::of(&places) }
    }

    /// The ends of the fitted line over `xs`.
    pub fn line(&self, xs: Interval) -> Option<Vec<Place>> {
        let Fit { slope, intercept, .. } = self.fit.as_ref()?;
        Some([xs.start, xs.end].map(|x| Place { x, y: slope.0 * x + intercept.0 }).to_vec())
    }
}

impl Fit {
    /// Two points say nothing of how well a line fits, so at least three are needed.
    fn of(places: &[Place]) -> Option<Fit> {
        /// Residuals this small beside the data are those of floating point.
        const NOISE: f64 = 1e-12;
        let count = Some(places.len() as f64).filter(|&count| count >= 3.0)?;
        let sum = |term: &dyn Fn(&Place) -> f64| places.iter().map(term).sum::<f64>();
        let mean = Place { x: sum(&|it| it.x) / count, y: sum(&|it| it.y) / count };
        let spread =
            Some(sum(&|it| (it.x - mean.x).powi(2))).filter(|spread| spread.is_normal())?;
        let slope = sum(&|it| (it.x - mean.x) * (it.y - mean.y)) / spread;
        let noise = NOISE * sum(&|it| it.y.abs());
        let cleaned = |value: f64| if value.abs() <= noise { 0.0 } else { value };
        let intercept = cleaned(mean.y - slope * mean.x);
        let residual = sum(&|it| cleaned(it.y - slope * it.x - intercept).powi(2));
        let variance = residual / (count - 2.0);
        let fit = Fit {
            slope: (slope, (variance / spread).sqrt()),
            intercept: (intercept, (variance * (count.recip() + mean.x.powi(2) / spread)).sqrt()),
            r_squared: if residual == 0.0 {
                1.0
            } else {
                1.0 - residual / sum(&|it| (it.y - mean.y).powi(2))
            },
        };
        (slope + fit.slope.1 + intercept + fit.intercept.1).is_finite().then_some(fit)
    }
}

/// The view that holds all the data, each axis at its own scale.
pub(crate) fn view_of<'a>(all: impl Iterator<Item = &'a Data> + Clone) -> Option<View> {
    let range = |of: fn(&Place) -> f64| {
        let points = all.clone().flat_map(|data| &data.points);
        let span =
            Interval::spanning(points.flat_map(|(at, off)| [of(at) - of(off), of(at) + of(off)]))?;
        let length = [span.length(), span.start.abs(), 1.0].into_iter().find(|&it| it > 0.0)?;
        Some(Interval::around(span.at(0.5), MARGIN * length))
    };
    Some(View { x: range(|place| place.x)?, y: range(|place| place.y)? }).filter(View::is_viewable)
}
