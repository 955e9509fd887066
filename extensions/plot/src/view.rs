//! The part of the plane that a plot shows, and how it maps to the frame.

/// A view is never narrower than this share of its distance from the origin.
const FINEST: f64 = 1e-9;
const WIDEST: f64 = 1e12;

/// A point of the plane, or of the frame.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Place {
    pub x: f64,
    pub y: f64,
}

impl Place {
    pub const NOWHERE: Place = Place { x: f64::NAN, y: f64::NAN };

    pub fn is_finite(self) -> bool {
        self.x.is_finite() && self.y.is_finite()
    }

    pub fn distance(self, other: Place) -> f64 {
        let (x, y) = (self.x - other.x, self.y - other.y);
        (x * x + y * y).sqrt()
    }

    pub fn towards(self, other: Place, share: f64) -> Place {
        Place { x: self.x + (other.x - self.x) * share, y: self.y + (other.y - self.y) * share }
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Interval {
    pub start: f64,
    pub end: f64,
}

impl Interval {
    pub fn new(start: f64, end: f64) -> Interval {
        Interval { start, end }
    }

    pub fn around(centre: f64, length: f64) -> Interval {
        Interval::new(centre - length / 2.0, centre + length / 2.0)
    }

    /// The smallest interval that holds the finite ones among `values`.
    pub fn spanning(values: impl IntoIterator<Item = f64>) -> Option<Interval> {
        let points = values.into_iter().filter(|v| v.is_finite()).map(|v| Interval::new(v, v));
        points.reduce(|a, b| Interval::new(a.start.min(b.start), a.end.max(b.end)))
    }

    pub fn length(self) -> f64 {
        self.end - self.start
    }

    pub fn at(self, share: f64) -> f64 {
        self.start + share * self.length()
    }

    pub fn contains(self, value: f64) -> bool {
        self.start <= value && value <= self.end
    }

    /// Stretched by `factor` about the point at `share` of its length.
    pub fn scaled(self, factor: f64, share: f64) -> Interval {
        let (fixed, length) = (self.at(share), self.length() * factor);
        Interval::new(fixed - share * length, fixed + (1.0 - share) * length)
    }

    /// Both ends and the points that cut it into `steps` equal parts.
    pub fn grid(self, steps: usize) -> Vec<f64> {
        (0..=steps).map(|step| self.at(step as f64 / steps as f64)).collect()
    }

    /// Whether doubles can resolve a plot across it.
    pub fn is_viewable(self) -> bool {
        let reach = self.start.abs().max(self.end.abs());
        reach <= WIDEST && self.length() >= FINEST * reach.max(1e-3)
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct View {
    pub x: Interval,
    pub y: Interval,
}

impl View {
    pub fn contains(&self, place: Place) -> bool {
        self.x.contains(place.x) && self.y.contains(place.y)
    }

    pub fn is_viewable(&self) -> bool {
        self.x.is_viewable() && self.y.is_viewable()
    }
}

/// A view drawn at a size in points. The frame's origin is its top left corner.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Frame {
    pub view: View,
    pub width: f64,
    pub height: f64,
}

impl Frame {
    pub fn project(&self, place: Place) -> Place {
        Place {
            x: (place.x - self.view.x.start) / self.view.x.length() * self.width,
            y: (self.view.y.end - place.y) / self.view.y.length() * self.height,
        }
    }

    /// The view after its content is dragged by a distance in the frame.
    pub fn panned(&self, by: Place) -> View {
        let shift =
            |range: Interval, share: f64| Interval::new(range.at(share), range.at(1.0 + share));
        View {
            x: shift(self.view.x, -by.x / self.width),
            y: shift(self.view.y, by.y / self.height),
        }
    }

    /// The view magnified by `factor`, with what is under `pointer` staying there.
    pub fn zoomed(&self, factor: f64, pointer: Place) -> View {
        let view = View {
            x: self.view.x.scaled(factor.recip(), pointer.x / self.width),
            y: self.view.y.scaled(factor.recip(), 1.0 - pointer.y / self.height),
        };
        if view.is_viewable() { view } else { self.view }
    }

    /// The parts of a line through `places` that lie in the view. A place that is nowhere ends a part.
    pub fn clip(&self, places: &[Place]) -> Vec<Vec<Place>> {
        let mut lines: Vec<Vec<Place>> = Vec::new();
        let mut is_joined = false;
        for pair in places.windows(2) {
            let Some((from, to)) = self.clip_segment(pair[0], pair[1]) else {
                is_joined = false;
                continue;
            };
            match lines.last_mut().filter(|_| is_joined) {
                Some(line) => line.push(to),
                None => lines.push(vec![from, to]),
            }
            is_joined = to == pair[1];
        }
        lines
    }

    fn clip_segment(&self, a: Place, b: Place) -> Option<(Place, Place)> {
        if !a.is_finite() || !b.is_finite() {
            return None;
        }
        // Each end is moved in from the other one, which keeps its precision next to a pole.
        let entry = |from: Place, to: Place| {
            let mut from = from;
            if !self.view.y.contains(from.y) {
                let y = from.y.clamp(self.view.y.start, self.view.y.end);
                let share = (y - to.y) / (from.y - to.y);
                from =
                    (0.0..=1.0).contains(&share).then(|| Place { y, ..to.towards(from, share) })?;
            }
            if !self.view.x.contains(from.x) {
                let x = from.x.clamp(self.view.x.start, self.view.x.end);
                let share = (x - to.x) / (from.x - to.x);
                from =
                    (0.0..=1.0).contains(&share).then(|| Place { x, ..to.towards(from, share) })?;
            }
            Some(from).filter(|place| self.view.contains(*place))
        };
        entry(a, b).zip(entry(b, a))
    }
}
