//! Colours as `xcolor` and the web typesetters name them.

use radicand_icons::Macros;
use smol_str::{SmolStr, format_smolstr};

/// The name under which a colour of the author's is kept among the macros. No command can have it.
pub(crate) fn key(name: &str) -> SmolStr {
    format_smolstr!("color {name}")
}

/// The colour that `value` gives in `model`, as a name or as `#rrggbb`.
pub(crate) fn resolve(model: Option<&str>, value: &str, macros: &Macros) -> Option<SmolStr> {
    let value = value.trim();
    let Some(model) = model.map(str::trim) else {
        return match value.strip_prefix('#') {
            Some(digits) => hexadecimal(digits),
            None => named(value, macros),
        };
    };
    if model == "HTML" {
        return hexadecimal(value);
    }
    let numbers: Option<Vec<f32>> = value.split(',').map(|part| part.trim().parse().ok()).collect();
    let channels = match (model, numbers?.as_slice()) {
        ("rgb", &[red, green, blue]) => [red, green, blue],
        ("RGB", &[red, green, blue]) => [red, green, blue].map(|channel| channel / 255.0),
        ("gray", &[level]) => [level; 3],
        ("cmyk", &[cyan, magenta, yellow, black]) => {
            [cyan, magenta, yellow].map(|ink| 1.0 - ink - black)
        }
        _ => return None,
    };
    let [red, green, blue] = channels.map(|channel| (channel * 255.0).round() as u8);
    Some(format_smolstr!("#{red:02x}{green:02x}{blue:02x}"))
}

fn named(name: &str, macros: &Macros) -> Option<SmolStr> {
    if let Some(defined) = macros.get(&key(name)) {
        return Some(defined.body.clone());
    }
    let is_name = !name.is_empty()
        && name.bytes().all(|byte| byte.is_ascii_alphanumeric() || b"!.".contains(&byte));
    hexadecimal(name).filter(|_| name.len() == 6).or_else(|| is_name.then(|| name.into()))
}

fn hexadecimal(digits: &str) -> Option<SmolStr> {
    let repeats = [(3, 2), (6, 1)].into_iter().find(|&(length, _)| length == digits.len())?.1;
    let digit = |digit: char| std::iter::repeat_n(digit.to_ascii_lowercase(), repeats);
    let is_hexadecimal = digits.bytes().all(|byte| byte.is_ascii_hexdigit());
    is_hexadecimal.then(|| std::iter::once('#').chain(digits.chars().flat_map(digit)).collect())
}
