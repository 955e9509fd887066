//! What things are called.

use radicand_model::{Alphabet, greek_name};

#[rustfmt::skip]
const SYMBOLS: &[(&str, &str)] = &[
    ("+", "plus"), ("−", "minus"), ("±", "plus or minus"), ("∓", "minus or plus"), ("×⋅", "times"),
    ("/÷", "divided by"), ("∗", "star"), ("=", "equals"), ("≠", "is not equal to"), ("<", "is less than"),
    (">", "is greater than"), ("≤⩽≦", "is less than or equal to"), ("≥⩾≧", "is greater than or equal to"),
    ("≪", "is much less than"), ("≫", "is much greater than"), ("≈≃", "is approximately"),
    ("≡", "is equivalent to"), ("≅", "is congruent to"), ("∼", "is similar to"), ("∝", "is proportional to"),
    ("≔≜≝", "is defined as"), ("∈", "is in"), ("∉", "is not in"), ("∋", "contains"), ("⊂", "is a subset of"),
    ("⊆", "is a subset of or equal to"), ("⊃", "is a superset of"), ("⊇", "is a superset of or equal to"),
    ("⊊", "is a proper subset of"), ("∪⋃", "union"), ("∩⋂", "intersection"), ("∖", "without"),
    ("∅", "the empty set"), ("∀", "for all"), ("∃", "there exists"), ("∄", "there is no"), ("¬", "not"),
    ("∧", "and"), ("∨", "or"), ("⇒⟹", "implies"), ("⇐⟸", "is implied by"), ("⇔⟺", "if and only if"),
    ("→⟶", "to"), ("←⟵", "left arrow"), ("↔⟷", "left right arrow"), ("↦⟼", "maps to"), ("↑", "up arrow"),
    ("↓", "down arrow"), ("∘", "composed with"), ("⊕", "circled plus"), ("⊗", "circled times"),
    ("⊙", "circled dot"), ("∣|", "bar"), ("∤", "does not divide"), ("∥", "is parallel to"), ("‖", "double bar"),
    ("⟂⊥", "is perpendicular to"), ("∴", "therefore"), ("∵", "because"), ("∞", "infinity"), ("∂", "partial"),
    ("∇", "nabla"), ("ℏ", "h bar"), ("ℜ", "the real part of"), ("ℑ", "the imaginary part of"), ("∑", "sum"),
    ("∏", "product"), ("∐", "coproduct"), ("∫", "integral"), ("∬", "double integral"), ("∭", "triple integral"),
    ("∮", "contour integral"), ("…⋯⋮⋱", "dot dot dot"), ("′", "prime"), ("!", "factorial"), ("°", "degrees"),
    ("%", "percent"), ("$", "dollars"), ("#", "number"), ("&", "and"), ("@", "at"), ("?", "question mark"),
    ("_", "underscore"), (":", "colon"), (",", ","), (";", ";"), (".", "."), ("(", "open paren"), (")", "close paren"),
    ("[", "open bracket"), ("]", "close bracket"), ("{", "open brace"), ("}", "close brace"),
    ("⟨", "open angle"), ("⟩", "close angle"), ("⌊", "open floor"), ("⌋", "close floor"),
    ("⌈", "open ceiling"), ("⌉", "close ceiling"), ("\"", "quote"), ("`", "backquote"), ("^", "caret"), ("~", "tilde"),
];

#[rustfmt::skip]
const FUNCTIONS: &[(&str, &str)] = &[
    ("sin", "sine"), ("cos", "cosine"), ("tan", "tangent"), ("cot", "cotangent"), ("sec", "secant"),
    ("csc", "cosecant"), ("ln", "natural log"), ("exp", "exponential"), ("lim", "limit"),
    ("lim sup", "limit superior"), ("lim inf", "limit inferior"), ("max", "maximum"), ("min", "minimum"),
    ("sup", "supremum"), ("inf", "infimum"), ("det", "determinant"), ("gcd", "greatest common divisor"),
    ("lcm", "least common multiple"), ("dim", "dimension"), ("ker", "kernel"), ("deg", "degree"),
    ("Pr", "probability"), ("sgn", "sign"),
];

#[rustfmt::skip]
const ACCENTS: &[(char, &str)] = &[
    ('\u{302}', "hat"), ('\u{303}', "tilde"), ('\u{304}', "bar"), ('\u{307}', "dot"), ('\u{308}', "double dot"),
    ('\u{20db}', "triple dot"), ('\u{30c}', "check"), ('\u{301}', "acute"), ('\u{300}', "grave"),
    ('\u{306}', "breve"), ('\u{30a}', "ring"), ('\u{20d7}', "vector"), ('\u{20d6}', "left arrow"), ('⏜', "arc"),
];

/// The denominators from 2 to 10.
const PARTS: [&str; 9] =
    ["half", "third", "fourth", "fifth", "sixth", "seventh", "eighth", "ninth", "tenth"];

pub(super) fn symbol(character: char) -> Option<String> {
    if let Some(row) = SYMBOLS.iter().find(|row| row.0.contains(character)) {
        return Some(row.1.into());
    }
    match greek_name(character).map(|name| name.trim_start_matches("var")) {
        Some(name) if character.is_uppercase() => Some(format!("capital {}", name.to_lowercase())),
        Some(name) => Some(name.into()),
        None => crate::latex::command_name(character)
            .map(Into::into)
            .or_else(|| character.is_alphanumeric().then(|| character.into())),
    }
}

pub(super) fn function(name: &str) -> String {
    let known = |name: &str| FUNCTIONS.iter().find(|row| row.0 == name).map(|row| row.1);
    let hyperbolic = |name: &str| Some(format!("hyperbolic {}", known(name.strip_suffix('h')?)?));
    let direct = |name: &str| known(name).map(Into::into).or_else(|| hyperbolic(name));
    let inverse = || {
        Some(format!("inverse {}", direct(name.strip_prefix("arc").or(name.strip_prefix("ar"))?)?))
    };
    direct(name).or_else(inverse).unwrap_or_else(|| name.into())
}

pub(super) fn accent(mark: char) -> &'static str {
    ACCENTS.iter().find(|row| row.0 == mark).map_or("accent", |row| row.1)
}

pub(super) fn alphabet(alphabet: Alphabet) -> &'static str {
    match alphabet {
        Alphabet::Bold | Alphabet::BoldSymbol => "bold",
        Alphabet::Calligraphic | Alphabet::Script => "script",
        Alphabet::Fraktur => "fraktur",
        Alphabet::DoubleStruck => "double-struck",
        Alphabet::SansSerif | Alphabet::SansSerifItalic => "sans-serif",
        _ => "",
    }
}

/// The name of a set of numbers, by its double-struck letter.
pub(super) fn numbers(letter: char) -> Option<&'static str> {
    let sets = [
        ('N', "the natural numbers"),
        ('Z', "the integers"),
        ('Q', "the rational numbers"),
        ('R', "the real numbers"),
        ('C', "the complex numbers"),
    ];
    sets.into_iter().find(|set| set.0 == letter).map(|set| set.1)
}

/// A fraction that has a name, such as "3 fourths".
pub(super) fn fraction(above: &str, below: &str) -> Option<String> {
    let part = PARTS.get(below.parse::<usize>().ok()?.checked_sub(2)?)?;
    match above.parse::<u8>().ok().filter(|count| *count < 20)? {
        1 => Some(format!("one {part}")),
        count => Some(format!("{count} {}s", part.replace("half", "halve"))),
    }
}
