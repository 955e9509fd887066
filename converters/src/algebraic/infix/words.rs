//! How lenient text parts a run of letters: `2xy` is a product, `sinx` a sine and `mass` one name.

use radicand_model::{Function, NamedKind, Registry, greek_letter};
use smol_str::SmolStr;

/// Functions that may take their argument without brackets, beyond the model's own.
const PREFIXES: &str = "sqrt cbrt arcsinh arccosh arctanh log10 log2 ceiling";
/// Functions that are known in any case of letters, and need their brackets.
const CALLS: &str = "root nthroot diff derivative int integrate integral sum summation product prod \
    lim limit min max gcd lcm det mod pow factorial binomial matrix piecewise atan2";

/// Longer runs that hold no known name are words.
const MAX_LOOSE_LETTERS: usize = 3;
const LONGEST_KNOWN_NAME: usize = 10;

/// The first word of an identifier.
pub(super) enum Word {
    /// A variable or a function, in this many bytes.
    Name(usize),
    /// A known function in this many bytes, and its usual spelling.
    Function(usize, SmolStr),
}

fn prefix_function(word: &str) -> Option<&'static str> {
    let known = Function::named(word).map(|function| function.name);
    known.or_else(|| PREFIXES.split(' ').find(|name| *name == word))
}

pub(super) fn takes_bare_argument(name: &str) -> bool {
    prefix_function(name).is_some()
}

/// The known name that `letters` start with. `mu`, `nu` and `xi` are too short to look for.
fn known_start(letters: &str) -> Option<usize> {
    (2..=letters.len().min(LONGEST_KNOWN_NAME)).rev().find(|&length| {
        let start = &letters[..length];
        prefix_function(start).is_some()
            || greek_letter(start).is_some() && (length > 2 || start == "pi")
    })
}

/// Whether `letters` are a few single letters and known names, and if any is known.
fn parts(mut letters: &str, has_argument: bool) -> Option<bool> {
    let (mut singles, mut has_known, mut wants_argument) = (0, false, false);
    while !letters.is_empty() && singles <= MAX_LOOSE_LETTERS {
        let known = known_start(letters);
        let (part, rest) = letters.split_at(known.unwrap_or(1));
        wants_argument = prefix_function(part).is_some();
        singles += usize::from(known.is_none());
        has_known |= known.is_some();
        letters = rest;
    }
    let is_few = singles + usize::from(has_known) <= MAX_LOOSE_LETTERS;
    let ends_well = if has_argument { wants_argument || !has_known } else { true };
    (is_few && ends_well).then_some(has_known)
}

/// Reads the start of an ASCII `identifier`, which an opening bracket follows if it `is_called`.
pub(super) fn first_word(identifier: &str, is_called: bool, registry: &Registry) -> Word {
    let whole = Word::Name(identifier.len());
    let is_registered = || {
        registry.get::<NamedKind>(identifier).is_some()
            || registry.all::<NamedKind>().any(|(_, k)| k.spelling("text") == Some(identifier))
    };
    if identifier.len() == 1 || identifier.ends_with('_') || is_called && is_registered() {
        return whole;
    }
    let letters = identifier.split(|c: char| !c.is_ascii_alphabetic()).next().unwrap_or_default();
    let lower = identifier.to_ascii_lowercase();
    let call = CALLS.split(' ').find(|name| (is_called || *name == "lim") && *name == lower);
    if let Some(name) = call.or_else(|| prefix_function(&lower)) {
        return Word::Function(identifier.len(), name.into());
    }
    let has_tail = letters.len() < identifier.len();
    if let Some(name) = prefix_function(&lower[..letters.len()])
        && (name == "log" || !is_called && !identifier.contains('_'))
    {
        return Word::Function(letters.len(), name.into());
    }
    if greek_letter(letters).is_some() || matches!(identifier, "oo" | "inf") {
        return whole;
    }
    let is_capitalised = letters.starts_with(|c: char| c.is_ascii_uppercase())
        && letters.ends_with(|c: char| c.is_ascii_lowercase());
    match parts(letters, is_called) {
        None => whole,
        Some(false) if is_called && (letters.len() > 2 || is_capitalised || has_tail) => whole,
        Some(_) => match known_start(letters) {
            Some(length) => prefix_function(&letters[..length])
                .map_or(Word::Name(length), |name| Word::Function(length, name.into())),
            None if letters.len() == 1 => whole,
            None => Word::Name(1),
        },
    }
}

/// Whether pasted text has the marks of a typed formula, and none of LaTeX or of prose.
pub(super) fn is_clearly_infix(source: &str) -> bool {
    let is_prose = |pair: &[&str]| {
        let is_word = |word: &str| word.len() > 1 && word.chars().all(char::is_alphabetic);
        pair.iter().all(|word| is_word(word) && !takes_bare_argument(word) && *word != "or")
    };
    source.contains(['*', '/', '^', '(', '√', '²', '³', '×', '%', '+', '=', '<', '>', '−'])
        && !source.contains(['\\', '$', '"'])
        && !source.contains("^{")
        && !source.contains("_{")
        && !source.split_whitespace().collect::<Vec<_>>().windows(2).any(is_prose)
}
