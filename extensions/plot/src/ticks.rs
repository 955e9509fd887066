//! Where an axis is marked, and with what.

use std::f64::consts::PI;

use crate::view::Interval;

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Tick {
    pub value: f64,
    pub label: String,
}

/// About `count` ticks at round values, or at simple multiples of π.
pub(crate) fn ticks(range: Interval, count: f64, in_pi: bool) -> Vec<Tick> {
    let rough = range.length() / count.max(2.0);
    let multiples =
        |step: f64| (range.start / step).ceil() as i64..=(range.end / step).floor() as i64;
    if in_pi && (PI / 16.0..1000.0).contains(&rough) {
        let denominator = [12, 6, 4, 2].into_iter().find(|&parts| PI / parts as f64 >= rough * 0.8);
        let (numerator, denominator) = match denominator {
            Some(denominator) => (1, denominator),
            None => (round_step(rough / PI).max(1.0) as i64, 1),
        };
        let step = PI * numerator as f64 / denominator as f64;
        let tick = |n| Tick { value: n as f64 * step, label: pi_label(n * numerator, denominator) };
        return multiples(step).map(tick).collect();
    }
    let step = round_step(rough);
    multiples(step)
        .map(|n| n as f64 * step)
        .map(|value| Tick { value, label: decimal(value, step) })
        .collect()
}

/// The nearest of 1, 2 and 5 times a power of ten.
fn round_step(rough: f64) -> f64 {
    let power = 10f64.powf(rough.log10().floor());
    let leading = rough / power;
    power
        * [(1.4, 1.0), (3.2, 2.0), (7.1, 5.0)]
            .iter()
            .find(|(limit, _)| leading < *limit)
            .map_or(10.0, |s| s.1)
}

fn pi_label(numerator: i64, denominator: i64) -> String {
    let common =
        (1..=denominator).rev().find(|d| numerator % d == 0 && denominator % d == 0).unwrap_or(1);
    let multiple = match numerator / common {
        0 => return "0".into(),
        1 => "π".into(),
        -1 => "−π".into(),
        n => format!("{n}π").replace('-', "−"),
    };
    if common == denominator { multiple } else { format!("{multiple}/{}", denominator / common) }
}

/// `value` with just the digits that tell it from a value `resolution` away.
pub(crate) fn decimal(value: f64, resolution: f64) -> String {
    let last_place = (resolution.log10() + 1e-9).floor();
    let trimmed = |text: &str| match text.contains('.') {
        true => text.trim_end_matches('0').trim_end_matches('.').to_owned(),
        false => text.to_owned(),
    };
    let text = if value.abs() < 10f64.powf(last_place) / 2.0 {
        "0".into()
    } else if (1e-4..1e6).contains(&value.abs()) {
        trimmed(&format!("{value:.*}", (-last_place).max(0.0) as usize))
    } else {
        let digits = (value.abs().log10().floor() - last_place).clamp(0.0, 15.0) as usize;
        let text = format!("{value:.digits$e}");
        let (mantissa, exponent) = text.split_once('e').unwrap_or((&text, "0"));
        format!("{}e{exponent}", trimmed(mantissa))
    };
    text.replace('-', "−")
}
