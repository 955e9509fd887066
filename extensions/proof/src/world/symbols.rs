//! The values of names: numbers, matrices and smooth functions.

use radicand_model::Quality;

use super::Value::Real;
use super::matrix::Matrix;
use super::value::NONE;
use super::{Negative, Scale, Value, World, is_identity, underived, unit};
use crate::term::{Binder, Name, Op, Term, Traits, mix};

/// The most rows or columns that a matrix is given.
const MAX_SIZE: f64 = 12.0;

impl World<'_> {
    /// What tells this variable from all others, with the present values of its indices.
    pub(super) fn key(&mut self, symbol: &Term) -> u64 {
        let Op::Symbol(name, count) = &symbol.op else { return symbol.hash };
        let mut key = name.key;
        for index in &symbol.args[..*count] {
            key = mix(key, self.index(index));
        }
        key
    }

    pub(super) fn index(&mut self, index: &Term) -> u64 {
        let is_label = match &index.op {
            Op::Mark(mark) => return *mark,
            Op::Symbol(..) => {
                let key = self.key(index);
                match self.bindings.iter().rfind(|binding| binding.key == key) {
                    Some(binding) if binding.point.fract() == 0.0 => {
                        return binding.point.to_bits();
                    }
                    // The `x` of `f_x` is a label even while `x` runs.
                    _ => (!self.setting.whole.contains_key(&index.family())).then_some(key),
                }
            }
            _ => None,
        };
        is_label.unwrap_or_else(|| (self.number(index) + 0.0).to_bits())
    }

    pub(super) fn symbol(&mut self, term: &Term, name: &Name) -> Value {
        if term.is_call() {
            return self.probability(term, name).unwrap_or_else(|| self.function(term, name));
        }
        let key = self.key(term);
        if let Some(binding) = self.bindings.iter().rfind(|binding| binding.key == key) {
            return binding.value.clone();
        }
        let family = term.family();
        if let Some(time) = &self.setting.time {
            if let Some(variables) = self.setting.dependents.get(&family) {
                return self.dependent(term, name, key, variables);
            } else if let Some((plain, order)) = underived(term) {
                let derive =
                    |body: Term, _| body.bind(Binder::Derivative, time, std::slice::from_ref(time));
                return self.value(&(0..order).fold(plain, derive));
            }
        }
        let is_random = self.setting.random.contains(&family);
        let salt = if is_random { self.draw.salt(key) } else { 0 };
        let source = match () {
            _ if is_random && self.assumed.identical => family,
            _ if term.args.is_empty() => name.entries,
            _ => key,
        };
        let value = self.drawn(term, name, source, salt);
        if !self.setting.traits.has(Traits::INFINITY) || self.setting.whole.contains_key(&family) {
            return value;
        }
        // The terms of a series must die away.
        let indices = term.args.iter().map(|index| f64::from_bits(self.index(index)).abs());
        let far: f64 = indices
            .filter(|it| it.fract() == 0.0 && (6.0..1e4).contains(it))
            .map(|it| it - 6.0)
            .sum();
        value.scaled((-far * far).exp())
    }

    /// A value of the symbol's shape. Equal `key` and `salt` give equal values.
    pub(super) fn drawn(&mut self, term: &Term, name: &Name, key: u64, salt: u64) -> Value {
        let seed = self.seed ^ salt;
        if !self.setting.shapes.is_empty() && is_identity(term) {
            let order = self.setting.shapes.order_of(term).and_then(|order| self.size(order));
            return order.map(Matrix::identity).into();
        }
        let Some((rows, columns)) = self.extent(term) else {
            let real = self.scalar(term, name, mix(seed, key), salt != 0);
            let imaginary = || 2.0 * unit(mix(seed, !key)) - 1.0;
            return if name.nature.is_complex {
                Value::Complex(real, imaginary())
            } else {
                Real(real)
            };
        };
        if rows == 0 || columns == 0 {
            return NONE;
        } else if name.word == "1" {
            return Matrix::from_fn(rows, columns, |_, _| 1.0).into();
        } else if rows == 1 || columns == 1 {
            // These are the values of `x₁, x₂, …` too.
            let entry = |at: usize| mix(seed, mix(key, (at as f64 + 1.0).to_bits()));
            return Matrix::from_fn(rows, columns, |r, c| {
                self.scalar(term, name, entry(r + c), salt != 0)
            })
            .into();
        }
        let is = |quality| name.nature.is(quality);
        let is_square =
            self.setting.shapes.extent(term).is_some_and(|[rows, columns]| rows.0 == columns.0);
        let is_symmetric = is(Quality::Symmetric)
            || is(Quality::PositiveDefinite)
            || self.assumed.symmetric && is_square;
        let entry = |row: usize, column: usize| {
            let (a, b) =
                if is_symmetric { (row.min(column), row.max(column)) } else { (row, column) };
            let random = unit(mix(mix(seed, key), (16 * a + b) as u64));
            match () {
                // A heavy diagonal keeps it far from singular, and positive definite.
                _ if row == column => 1.2 + random,
                _ if is(Quality::Diagonal) => 0.0,
                _ => 0.8 * random - 0.4,
            }
        };
        let matrix = Matrix::from_fn(rows, columns, entry);
        if is(Quality::Orthogonal) { matrix.orthonormal().into() } else { matrix.into() }
    }

    /// The rows and columns of an array, which are 0 if they cannot be.
    pub(super) fn extent(&mut self, symbol: &Term) -> Option<(usize, usize)> {
        let setting = self.setting;
        let [rows, columns] =
            (!setting.shapes.is_empty()).then(|| setting.shapes.extent(symbol))??;
        Some((self.size(rows).unwrap_or(0), self.size(columns).unwrap_or(0)))
            .filter(|it| *it != (1, 1))
    }

    fn size(&mut self, (class, named): (usize, Option<&Term>)) -> Option<usize> {
        if let Some(parts) = self.setting.shapes.parts_of(class).filter(|_| class != 0) {
            self.depth += 1;
            let size =
                (self.depth < 4).then(|| parts.into_iter().map(|part| self.size(part)).sum());
            self.depth -= 1;
            return size.flatten();
        }
        match named {
            _ if class == 0 => Some(1),
            Some(size) if self.extent_is_scalar(size) => {
                let size = self.number(size);
                (size.fract() == 0.0 && (1.0..=MAX_SIZE).contains(&size)).then_some(size as usize)
            }
            _ => Some(2 + (mix(self.seed, class as u64) % 3) as usize),
        }
    }

    fn extent_is_scalar(&self, size: &Term) -> bool {
        !size.any(&|it| it.name().is_some() && self.setting.shapes.extent(it).is_some())
    }

    fn scalar(&self, term: &Term, name: &Name, hash: u64, is_outcome: bool) -> f64 {
        let (random, (least, most)) = (unit(hash), name.nature.range);
        let sign = self.sign(term, name);
        if let Some(role) = self.setting.whole.get(&term.family()) {
            let (low, high) = role.range();
            let high = if self.scale == Scale::Wide && *role == super::setting::Whole::Any {
                40
            } else {
                high
            };
            let whole = (low + hash % (high - low + 1)) as f64;
            return match () {
                _ if most <= 0.0 => most.ceil() - whole,
                _ if whole <= least => least.floor() + whole,
                _ => whole.min(most.floor()),
            };
        }
        let is_above = mix(hash, 3).is_multiple_of(2);
        let size = match self.scale {
            _ if is_outcome && self.setting.traits.has(Traits::COMPARISON) => {
                (3.6 * random - 2.0).exp()
            }
            Scale::Wide => (10.0 * random - 5.0).exp(),
            Scale::Easy => (2 + hash % 4) as f64,
            Scale::BelowOne => 0.1 + 0.8 * random,
            Scale::Mixed if !is_above => 0.1 + 0.8 * random,
            _ => 1.1 + 2.2 * random,
        };
        match (least.is_finite(), most.is_finite()) {
            (true, true) if self.scale == Scale::Easy => {
                least + (most - least) * (size - 1.0) / 5.0
            }
            (true, true) => least + (most - least) * (0.05 + 0.9 * random),
            (true, false) if least >= 0.0 => least + size,
            (false, true) if most <= 0.0 || size >= most => most - size,
            _ if sign * size <= least => size,
            _ => sign * size,
        }
    }

    fn sign(&self, term: &Term, name: &Name) -> f64 {
        let is_negative = match self.negative {
            Negative::None => false,
            Negative::Only(family) => family == term.family(),
            Negative::Some => mix(self.seed, term.family()).is_multiple_of(2),
        };
        if is_negative && !name.nature.has_sign() { -1.0 } else { 1.0 }
    }

    fn dependent(&mut self, term: &Term, name: &Name, key: u64, variables: &[Term]) -> Value {
        if self.depth > 4 {
            return NONE;
        }
        self.depth += 1;
        let point: Vec<_> =
            variables.iter().map(|variable| self.value(variable).summary()).collect();
        self.depth -= 1;
        self.smooth_value(term, name, key, &point)
    }

    fn function(&mut self, term: &Term, name: &Name) -> Value {
        let (mut key, mut point) = (self.key(term), Vec::new());
        for argument in term.parts().1 {
            match &argument.op {
                Op::Mark(mark) => key = mix(key, mark + 8 * point.len() as u64),
                Op::Compare(_) => {
                    argument.args.iter().for_each(|side| point.push(self.value(side).summary()))
                }
                _ => point.push(self.value(argument).summary()),
            }
        }
        if self.setting.random.contains(&term.family()) {
            let variable = point.iter().fold(key, |key, x| mix(key, x.to_bits()));
            key = mix(key, self.draw.salt(variable));
        }
        self.smooth_value(term, name, mix(key, point.len() as u64), &point)
    }

    fn smooth_value(&mut self, term: &Term, name: &Name, key: u64, point: &[f64]) -> Value {
        let sign = self.sign(term, name);
        match self.extent(term) {
            None => Real(sign * self.smooth(key, point)),
            Some((0, _) | (_, 0)) => NONE,
            Some((rows, columns)) => {
                let entry = |row, column| self.smooth(mix(key, (16 * row + column) as u64), point);
                Matrix::from_fn(rows, columns, entry).into()
            }
        }
    }

    /// A smooth, positive function with no symmetry.
    pub(super) fn smooth(&self, key: u64, point: &[f64]) -> f64 {
        let key = mix(self.seed, key);
        let (mut inner, mut distance) = (6.0 * unit(key), 0.0);
        for (place, x) in point.iter().enumerate() {
            let slope = 0.5 + 0.7 * unit(key ^ (place as u64 + 1));
            if self.setting.has_inverse && point.len() == 1 {
                return slope * (x + 0.3 * (x + inner).sin() + 0.3);
            }
            inner += slope * x + 0.3 * (x + inner).sin();
            distance += x * x;
        }
        let height = if self.scale == Scale::BelowOne { 0.4 } else { 1.0 };
        // What is summed or integrated to infinity must die away.
        let decay =
            if self.setting.traits.has(Traits::INFINITY) { (-0.1 * distance).exp() } else { 1.0 };
        height * decay * (1.4 + 0.6 * inner.sin() + 0.25 * (0.61 * inner).cos())
    }
}
