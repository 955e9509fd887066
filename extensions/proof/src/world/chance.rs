//! Expectations over a few outcomes, and probabilities that obey the laws of probability.

use std::f64::consts::TAU;

use super::Value::Real;

use super::value::{NONE, Total};
use super::{Value, World, unit};
use crate::read::BAR;
use crate::term::{Name, Op, Term, Traits, hash_text, mix};

/// How many outcomes an expectation averages over, and a probability of an inequality.
const OUTCOMES: (u64, u64) = (4, 24);

/// The most independent variables in one expectation. Each doubles the work.
const MAX_INDEPENDENT: usize = 10;

/// The outcome at which random variables are being computed.
#[derive(Default)]
pub(super) struct Draw {
    pub outcome: u64,
    /// While variables are independent: those met so far. Each has one bit of `outcome`.
    coins: Option<Vec<u64>>,
    /// In one outcome all that is compared is equal, which tells `P(X < x)` from `P(X ≤ x)`.
    pub is_tie: bool,
}

impl Draw {
    /// What makes the value of the variable with this key differ between outcomes.
    pub fn salt(&mut self, key: u64) -> u64 {
        let Some(coins) = &mut self.coins else { return mix(self.outcome, 11) };
        let place = coins.iter().position(|coin| *coin == key).unwrap_or_else(|| {
            coins.push(key);
            coins.len() - 1
        });
        mix((self.outcome >> place.min(63)) & 1, 11)
    }
}

impl World<'_> {
    /// An expectation, a variance or a covariance.
    pub(super) fn moment(&mut self, term: &Term) -> Value {
        let (first, last) = (&term.args[0], &term.args[term.args.len() - 1]);
        if let Op::Expectation = term.op {
            let law = if let Op::Mark(law) = last.op { law } else { 0 };
            return self.mean(law, |world| world.value(first));
        }
        let means = [first, last].map(|it| self.value(&it.under(Op::Expectation)));
        self.mean(0, |world| {
            let mut deviation = |term: &Term, mean: &Value| {
                world.value(term).minus(mean).without_noise(world.error * mean.size())
            };
            deviation(first, &means[0]).times(&deviation(last, &means[1]).transposed())
        })
    }

    fn mean(&mut self, law: u64, mut value: impl FnMut(&mut Self) -> Value) -> Value {
        let coins = self.assumed.independent.then(Vec::new);
        let outer = std::mem::replace(&mut self.draw, Draw { coins, ..Draw::default() });
        let (mut total, mut weights) = (Total::new(), 0.0);
        loop {
            let (value, outcome) = (value(self), self.draw.outcome);
            let chance = |key: u64| 0.2 + 0.6 * unit(mix(self.seed ^ law, key));
            let (weight, count) = match &self.draw.coins {
                None => (chance(outcome), OUTCOMES.0),
                Some(coins) if coins.len() > MAX_INDEPENDENT => (f64::NAN, 0),
                Some(coins) => {
                    let side = |(place, coin): (usize, &u64)| {
                        let heads = chance(if self.assumed.identical { 0 } else { *coin });
                        if outcome >> place & 1 == 0 { heads } else { 1.0 - heads }
                    };
                    (coins.iter().enumerate().map(side).product(), 1 << coins.len())
                }
            };
            total.add(&value.scaled(weight));
            weights += weight;
            self.draw.outcome += 1;
            if self.draw.outcome >= count {
                break;
            }
        }
        self.draw = outer;
        total.finish(self.error).scaled(weights.recip())
    }

    /// The value of `p(x, y | z)` or `P(X ≤ x)`, unless the call is of some other function.
    pub(super) fn probability(&mut self, term: &Term, name: &Name) -> Option<Value> {
        if !term.traits.has(Traits::PROBABILITY) || !name.may_be_probability() {
            return None;
        }
        let (indices, arguments) = term.parts();
        let bar =
            arguments.iter().position(|it| matches!(it.op, Op::Mark(mark) if mark <= BAR + 1));
        let given = bar.map_or(&[][..], |bar| &arguments[bar..]);
        if term.traits.has(Traits::COMPARISON) {
            let chance = self.frequency(arguments)?;
            return Some(Real(
                chance / if given.is_empty() { 1.0 } else { self.frequency(given)? },
            ));
        }
        // The subscript of `p_X(x)` only says what is distributed, and that of `p_θ` says how.
        let names_variables = !indices.is_empty()
            && indices.iter().all(|it| it.name().is_some_and(|it| it.is_capital()));
        let (law, labels) = match (name.word.to_lowercase().as_str(), names_variables) {
            ("f", false) => return None,
            ("q", _) => (hash_text(&name.marks) ^ 1, indices),
            _ => (hash_text(&name.marks), indices),
        };
        let (law, labels) = match names_variables {
            true => (law, labels),
            false => (indices.iter().fold(law, |law, index| mix(law, self.index(index))), &[][..]),
        };
        let joint = self.joint(law, arguments, labels)?;
        Some(Real(joint / self.joint(law, given, &[])?))
    }

    /// The probability that all of `events` happen. Certainty proves nothing, so it has no value.
    fn frequency(&mut self, events: &[Term]) -> Option<f64> {
        let events: Vec<_> = events.iter().filter(|it| !matches!(it.op, Op::Mark(_))).collect();
        let outer = std::mem::take(&mut self.draw);
        let (mut happened, mut all, mut count) = (0.0, 0.0, 0);
        for outcome in u64::from(self.assumed.continuous)..OUTCOMES.1 {
            self.draw = Draw { outcome, coins: None, is_tie: outcome == 0 };
            let weight = 0.5 + unit(mix(self.seed, outcome));
            let truth: f64 = events.iter().map(|event| self.number(event)).product();
            (happened, all) = (happened + weight * truth, all + weight);
            count += u64::from(truth == 1.0);
        }
        self.draw = outer;
        let is_plain = events.iter().all(|event| event.traits.has(Traits::COMPARISON));
        let is_telling = (2..OUTCOMES.1 - 2).contains(&count);
        Some(if is_plain && is_telling { happened / all } else { NONE.real() })
    }

    /// The joint density of `items`. It is a mixture of two products of densities, so it is
    /// consistent for any choice of variables: summing one out leaves the density of the rest.
    fn joint(&mut self, law: u64, items: &[Term], labels: &[Term]) -> Option<f64> {
        let mut variables: Vec<(u64, f64)> = Vec::new();
        for item in items.iter().filter(|item| !matches!(item.op, Op::Mark(_))) {
            let label = labels.get(variables.len());
            let (variable, value) = match (&item.op, &item.args[..], label) {
                (Op::Compare('='), [variable, value], _) => (variable, value),
                (_, _, Some(label)) => (label, item),
                _ if item.is_variable() => (item, item),
                _ => return None,
            };
            let mut key = match variable.name().filter(|_| variable.is_variable()) {
                Some(name) => mix(hash_text(&name.word.to_lowercase()), hash_text(&name.marks)),
                None => variable.hash,
            };
            for index in variable.parts().0 {
                key = mix(key, self.index(index));
            }
            let bound = self.key(value);
            let point = match self.bindings.iter().rfind(|binding| binding.key == bound) {
                Some(binding) => binding.point,
                None => self.value(value).summary(),
            };
            if !variables.contains(&(key, point)) {
                variables.push((key, point));
            }
        }
        let shares: &[f64] = if self.assumed.independent { &[1.0] } else { &[0.4, 0.6] };
        let points = self.points();
        let mut sum = 0.0;
        for (part, share) in shares.iter().enumerate() {
            let density =
                |&(key, x): &(u64, f64)| self.density(mix(mix(law, part as u64), key), x, &points);
            sum += share * variables.iter().map(density).product::<f64>();
        }
        self.fuel = self.fuel.saturating_sub(8 * variables.len() as u32);
        Some(sum)
    }

    fn density(&self, key: u64, x: f64, points: &[f64]) -> f64 {
        let (a, b) = (unit(mix(self.seed, key)), unit(mix(self.seed, !key)));
        if self.is_on_line() || self.setting.traits.has(Traits::INFINITY) && !self.assumed.sampled {
            let (mean, spread) = (2.0 * a, 0.9 + b);
            return (-0.5 * ((x - mean) / spread).powi(2)).exp() / (spread * TAU.sqrt());
        }
        let height = |x: f64| 1.3 + ((1.0 + 3.0 * a) * x + TAU * b).sin();
        height(x) / points.iter().map(|point| height(*point)).sum::<f64>()
    }
}
