//! Sums, integrals, derivatives and limits, by numerical methods that know when they have failed.

use std::f64::consts::FRAC_PI_2;

use super::Value::Real;
use super::matrix::Matrix;
use super::setting::Domain;
use super::value::{NONE, Total};
use super::{Value, World, unit};
use crate::term::{Binder, Op, Term, Traits, mix};

/// The relative error that is granted to a quadrature, a difference or an extrapolation.
const APPROXIMATION: f64 = 1e-7;

/// The most terms of a sum that are added up.
const MAX_TERMS: usize = 2000;

/// The most terms of a series that are added up.
const MAX_SERIES: usize = 160;

/// Half of the nodes and weights of the Gauss–Legendre rule with six points.
const GAUSS: [(f64, f64); 3] = [
    (0.238_619_186_083_196_9, 0.467_913_934_572_691),
    (0.661_209_386_466_264_5, 0.360_761_573_048_138_6),
    (0.932_469_514_203_152, 0.171_324_492_379_170_3),
];

impl World<'_> {
    pub(super) fn binder(&mut self, term: &Term) -> Value {
        let (Op::Bind(binder), [body, variable, others @ ..]) = (&term.op, &term.args[..]) else {
            return self.antiderivative(&term.args[0], &term.args[1]);
        };
        let key = self.key(variable);
        match (binder, others) {
            (_, [.., limit]) if self.assumed.sampled && term.is_limiting() => {
                self.sampled(term, key, limit)
            }
            (Binder::Sum | Binder::Product, [first, last]) => {
                let (first, last) = (self.number(first), self.number(last));
                self.series(*binder, body, key, first, last)
            }
            (Binder::Integral, [lower, upper]) => {
                let (lower, upper) = (self.number(lower), self.number(upper));
                self.integral(lower, upper, &mut |world, x| world.value_at(body, key, x))
            }
            (Binder::Sum | Binder::Product | Binder::Integral, _) => {
                self.over_domain(*binder, term, key)
            }
            (Binder::Maximum | Binder::Maximiser, _) => self.maximum(*binder, term, key),
            (Binder::Column, [first, last]) => {
                let (first, last) = (self.number(first), self.number(last));
                let count = if (1.0..=12.0).contains(&(last - first)) {
                    (last - first) as usize + 1
                } else {
                    return NONE;
                };
                Matrix::from_fn(count, 1, |row, _| {
                    self.value_at(body, key, first + row as f64).real()
                })
                .into()
            }
            (Binder::Derivative, [point]) => match self.value(point) {
                Real(x) => self.slope(x, &mut |world, x| world.value_at(body, key, x)),
                Value::Matrix(point) => self.gradient(body, key, &point),
                _ => NONE,
            },
            (Binder::Inverse, [value]) => {
                let value = self.number(value);
                let roots =
                    self.roots(false, &mut |world, x| world.value_at(body, key, x).real() - value);
                self.error = self.error.max(1e-10);
                roots.last().map_or(NONE, |root| Real(*root))
            }
            (Binder::Limit(side), [target]) => {
                let target = self.number(target);
                self.limit(body, key, target, *side)
            }
            (Binder::At, [point]) => {
                let point = self.value(point);
                self.with(key, point.clone(), point.summary(), |world| world.value(body))
            }
            (Binder::At, [lower, upper]) => {
                let mut total = Total::new();
                for (end, sign) in [(upper, 1.0), (lower, -1.0)] {
                    let end = self.number(end);
                    let direct = if end.is_finite() { self.value_at(body, key, end) } else { NONE };
                    let value = match direct.size().is_finite() {
                        true => direct,
                        false => self.limit(body, key, end, Some(sign < 0.0)),
                    };
                    total.add(&value.scaled(sign));
                }
                total.finish(self.error)
            }
            _ => NONE,
        }
    }

    /// An arbitrary sum of a few values of the body, the same for the same limits.
    fn sampled(&mut self, term: &Term, key: u64, last: &Term) -> Value {
        let (body, first, last) = (&term.args[0], self.number(&term.args[2]), self.number(last));
        let is_endless = first.is_infinite() || last.is_infinite();
        let salt = unit(mix(
            mix(first.clamp(-9.0, 9.0).round().to_bits(), term.op.code()),
            u64::from(is_endless),
        ));
        let place = |share: f64| match (&term.op, first.is_finite(), last.is_finite()) {
            (Op::Bind(Binder::Sum), ..) => first + (4.0 * share).floor(),
            (Op::Bind(Binder::Limit(_)), true, _) => first + 0.1 + 0.2 * salt,
            (Op::Bind(Binder::Limit(_)), ..) => first.signum() * 5.0,
            (_, true, true) => first + share * (last - first),
            (_, true, false) => first + last.signum() * 2.0 * share,
            (_, false, true) => last + first.signum() * 2.0 * share,
            (_, false, false) => 1.7 * share,
        };
        match term.op {
            Op::Bind(Binder::Limit(_)) => self.value_at(body, key, place(0.0)).scaled(1.0 + salt),
            Op::Bind(Binder::Integral)
                if is_endless
                    && (first == 0.0 || first.is_infinite())
                    && last == f64::INFINITY
                    && body.traits.has(Traits::PROBABILITY) =>
            {
                self.over_domain(Binder::Integral, &term.with_args(term.args[..2].to_vec()), key)
            }
            _ => {
                let mut total = Total::new();
                for (share, weight) in [(0.19, 0.7), (0.43, 0.4), (0.71, 0.9)] {
                    total.add(&self.value_at(body, key, place(share)).scaled(weight + salt));
                }
                total.finish(self.error)
            }
        }
    }

    fn series(&mut self, binder: Binder, body: &Term, key: u64, first: f64, last: f64) -> Value {
        let is_endless = last == f64::INFINITY && binder == Binder::Sum;
        let most = if self.bindings.is_empty() { MAX_TERMS } else { MAX_SERIES };
        let count = if is_endless { MAX_SERIES as f64 } else { last - first + 1.0 };
        if first.fract() != 0.0 || count.fract() != 0.0 || !(1.0..=most as f64).contains(&count) {
            return NONE;
        }
        let (mut total, mut product, mut negligible) = (Total::new(), Real(1.0), 0);
        for step in 0..count as usize {
            let term = self.value_at(body, key, first + step as f64);
            if term.size().is_nan() {
                return NONE;
            } else if binder == Binder::Product {
                product = product.times(&term);
            }
            total.add(&term);
            negligible = if term.size() < 1e-11 * total.bulk { negligible + 1 } else { 0 };
            if is_endless && negligible == 3 {
                self.error = self.error.max(1e-9);
                return total.finish(self.error);
            }
        }
        match binder {
            _ if is_endless => NONE,
            Binder::Product => product,
            _ => total.finish(self.error),
        }
    }

    pub(super) fn is_on_line(&self) -> bool {
        self.setting.domain == Domain::Line && !self.assumed.sampled
    }

    /// The points of the domain that has no name. Their number differs from world to world.
    pub(super) fn points(&mut self) -> Vec<f64> {
        let count = match &self.setting.count {
            Some(count) => self.number(count).clamp(1.0, 8.0) as usize,
            None => 2 + (self.seed % 2) as usize,
        };
        let step = if self.setting.domain != Domain::Indices { 0.9 / count as f64 } else { 1.0 };
        (1..=count).map(|point| point as f64 * step).collect()
    }

    /// A sum, product or integral over everything, or over a set. Each set weighs points its own way.
    fn over_domain(&mut self, binder: Binder, term: &Term, key: u64) -> Value {
        let (body, variable) = (&term.args[0], &term.args[1]);
        let set = term.args.get(2).map(|set| mix(self.seed, set.hash));
        let weight = |x: f64| set.map_or(1.0, |set| 0.6 + 0.4 * (x + 6.0 * unit(set)).sin());
        let is_array = self.extent(variable).is_some();
        if binder == Binder::Integral && self.is_on_line() && !is_array {
            let mut integrand =
                |world: &mut Self, x| world.value_at(body, key, x).scaled(weight(x));
            return self.integral(f64::NEG_INFINITY, f64::INFINITY, &mut integrand);
        }
        let (mut total, mut product) = (Total::new(), Real(1.0));
        for point in self.points() {
            let value = self.member(variable, key, point);
            let term = self.with(key, value, point, |world| world.value(body));
            match binder {
                Binder::Product => product = product.times(&term.power(&Real(weight(point)))),
                _ => total.add(&term.scaled(weight(point))),
            }
        }
        if binder == Binder::Product { product } else { total.finish(self.error) }
    }

    /// The largest value at a few points. In the place of a maximiser stands a number for the whole
    /// order of the points, which only a rising function of the body leaves as it is.
    fn maximum(&mut self, binder: Binder, term: &Term, key: u64) -> Value {
        let (body, variable) = (&term.args[0], &term.args[1]);
        let set = term.args.get(2).map_or(0, |set| set.hash);
        let mut values = Vec::new();
        for rank in 0..10 {
            let point = 0.05 + 0.9 * unit(mix(self.seed ^ set, rank));
            let value = self.member(variable, key, point);
            values.push((self.with(key, value, point, |world| world.number(body)), rank));
        }
        values.sort_by(|a, b| b.0.total_cmp(&a.0));
        let is_told_apart = values.windows(2).all(|pair| pair[0].0 > pair[1].0);
        match binder {
            Binder::Maximum if values.iter().all(|(value, _)| !value.is_nan()) => Real(values[0].0),
            Binder::Maximiser if is_told_apart => {
                Real(unit(values.iter().fold(0, |order, (_, rank)| mix(order, *rank))))
            }
            _ => NONE,
        }
    }

    /// The value of a bound variable that stands for a point of its domain.
    fn member(&mut self, variable: &Term, key: u64, point: f64) -> Value {
        match variable.name() {
            Some(name) if self.extent(variable).is_some() => {
                self.drawn(variable, name, key, point.to_bits())
            }
            _ => Real(point),
        }
    }

    /// By double-exponential quadrature, which copes with infinite ranges and singular ends.
    fn integral(
        &mut self,
        lower: f64,
        upper: f64,
        f: &mut dyn FnMut(&mut Self, f64) -> Value,
    ) -> Value {
        if lower.is_nan() || upper.is_nan() {
            return NONE;
        } else if lower > upper {
            return self.integral(upper, lower, f).scaled(-1.0);
        } else if lower == upper {
            return Real(0.0);
        }
        let node = |t: f64| {
            let (u, speed) = (FRAC_PI_2 * t.sinh(), FRAC_PI_2 * t.cosh());
            match (lower.is_finite(), upper.is_finite()) {
                (true, true) => {
                    let (width, near) = (upper - lower, 1.0 / (1.0 + (2.0 * u.abs()).exp()));
                    let x = if t < 0.0 { lower + width * near } else { upper - width * near };
                    (x, 2.0 * width * speed * near * (1.0 - near))
                }
                (true, false) => (lower + u.exp(), speed * u.exp()),
                (false, true) => (upper - u.exp(), speed * u.exp()),
                (false, false) => (u.sinh(), speed * u.cosh()),
            }
        };
        let (mut total, mut before) = (Total::new(), NONE);
        for level in 0..5 {
            let step = 0.25 / f64::from(1 << level);
            for direction in [1.0, -1.0] {
                let first = if level == 0 && direction > 0.0 { 0 } else { 1 };
                let mut last_size = f64::INFINITY;
                for count in (first..).step_by(if level == 0 { 1 } else { 2 }) {
                    let t = f64::from(count) * step;
                    let (x, weight) = node(direction * t);
                    let is_inside = lower < x && x < upper && t < 4.6;
                    let term = if is_inside { f(self, x).scaled(weight) } else { NONE };
                    if !term.size().is_finite() {
                        // The tail that cannot be computed must not matter.
                        if last_size <= 1e-6 * total.bulk {
                            break;
                        }
                        return NONE;
                    }
                    total.add(&term);
                    if t > 1.5 && term.size().max(last_size) < 1e-11 * total.bulk {
                        break;
                    }
                    last_size = term.size();
                }
            }
            let estimate = total.value.scaled(step);
            // Each level doubles the digits that are right.
            if estimate.minus(&before).size() <= 3e-5 * total.bulk * step {
                self.error = self.error.max(APPROXIMATION);
                return total.finish(self.error).scaled(step);
            }
            before = estimate;
        }
        NONE
    }

    /// The integral from the value that the variable has outside all binders. Sides that have
    /// antiderivatives are compared by how they change from there.
    fn antiderivative(&mut self, body: &Term, measure: &Term) -> Value {
        let Some(variable) = super::trial::variable_of(measure) else { return NONE };
        let (key, end) = (self.key(&variable), self.number(&variable));
        let bindings = std::mem::take(&mut self.bindings);
        let start = self.number(&variable);
        self.bindings = bindings;
        let (middle, half) = ((start + end) / 2.0, (end - start) / 2.0);
        let mut total = Total::new();
        for (node, weight) in GAUSS.iter().flat_map(|&(x, weight)| [(x, weight), (-x, weight)]) {
            let x = middle + half * node;
            let speed = match *measure == variable {
                true => Real(1.0),
                false => self.slope(x, &mut |world, x| world.value_at(measure, key, x)),
            };
            total.add(&self.value_at(body, key, x).times(&speed).scaled(weight * half));
        }
        self.error = self.error.max(APPROXIMATION);
        total.value
    }

    /// By a central difference of the fourth order.
    fn slope(&mut self, x: f64, f: &mut dyn FnMut(&mut Self, f64) -> Value) -> Value {
        let step = if x == 0.0 { 2e-3 } else { 2e-3 * x.abs().clamp(0.5, 2.0) };
        // The differences of a derivative are small beside its error, but smooth.
        let outer = std::mem::replace(&mut self.error, super::ROUNDOFF);
        let mut total = Total::new();
        for (offset, weight) in [(1.0, 8.0), (-1.0, -8.0), (2.0, -1.0), (-2.0, 1.0)] {
            total.add(&f(self, x + offset * step).scaled(weight / (12.0 * step)));
        }
        let noise = if self.error > super::ROUNDOFF { 1e-11 } else { 1e-14 };
        self.error = self.error.max(outer).max(APPROXIMATION);
        total.finish(noise)
    }

    fn gradient(&mut self, body: &Term, key: u64, point: &Matrix) -> Value {
        let mut entry = |row: usize, column: usize| {
            let mut along = |world: &mut Self, x: f64| {
                let mut moved = point.clone();
                moved.entries[row * point.columns + column] = x;
                world.with(key, moved.into(), x, |world| world.value(body))
            };
            self.slope(point.at(row, column), &mut along).real()
        };
        Matrix::from_fn(point.rows, point.columns, &mut entry).into()
    }

    fn limit(&mut self, body: &Term, key: u64, target: f64, side: Option<bool>) -> Value {
        let mut from = |direction: f64| {
            let place = |h: f64| {
                if target.is_finite() { target + direction * h } else { target.signum() / h }
            };
            self.towards_zero(&mut |world, h| world.value_at(body, key, place(h)).real())
        };
        let limit = match side {
            _ if target.is_infinite() => from(1.0),
            Some(is_above) => from(if is_above { 1.0 } else { -1.0 }),
            None => match (from(1.0), from(-1.0)) {
                (above, below) if below.is_nan() || (above - below).abs() <= 1e-6 * above.abs() => {
                    above
                }
                _ => f64::NAN,
            },
        };
        self.error = self.error.max(APPROXIMATION);
        Real(limit)
    }

    /// The limit of `f(h)` as `h` falls to zero: by extrapolation, or else as it has settled.
    fn towards_zero(&mut self, f: &mut dyn FnMut(&mut Self, f64) -> f64) -> f64 {
        let (mut row, mut largest): (Vec<f64>, f64) = (Vec::new(), 0.0);
        for halvings in 4..12 {
            let mut next = vec![f(self, 0.5_f64.powi(halvings))];
            largest = largest.max(next[0].abs());
            for (order, earlier) in row.iter().enumerate() {
                let ratio = 2_f64.powi(order as i32 + 1);
                next.push((ratio * next[order] - earlier) / (ratio - 1.0));
            }
            let best = next[next.len() - 1];
            if row.len() > 2 && (best - row[row.len() - 1]).abs() <= 1e-8 * largest {
                return if best.abs() <= 1e-6 * largest { 0.0 } else { best };
            }
            row = next;
        }
        for powers in [[8, 9], [40, 41]] {
            let [near, nearer] = powers.map(|power| f(self, 0.5_f64.powi(power)));
            if near.abs().max(nearer.abs()) <= 1e-9 * largest {
                return 0.0;
            } else if (near - nearer).abs() <= 1e-9 * near.abs() {
                return nearer;
            }
        }
        f64::NAN
    }
}
