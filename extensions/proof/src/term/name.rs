//! A name, with what the note's table of names says of it.

use std::hash::{Hash, Hasher};

use radicand_model::{Basis, Bound, Expr, Fact, Numbers, Quality, Sort};
use rustc_hash::FxHasher;

use super::{Term, hash_text, mix};

/// A letter or word with its accents and primes, but without indices.
#[derive(Clone)]
pub(crate) struct Name {
    pub key: u64,
    /// The key of the same name when it is not bold, under which its entries are kept.
    pub entries: u64,
    /// Its letters, without font or accents.
    pub word: String,
    /// Its accents and primes: `¯` for a bar, `˙` for each dot, and `′` for each prime.
    pub marks: String,
    /// How it is written, with its subscript.
    pub written: Expr,
    pub nature: Nature,
}

/// The values that a name may take.
#[derive(Clone)]
pub(crate) struct Nature {
    pub shape: Shape,
    /// The interval that it lies in.
    pub range: (f64, f64),
    pub includes_ends: bool,
    /// What else is declared of it, such as `a < b`.
    pub conditions: Vec<Term>,
    pub is_whole: bool,
    pub is_complex: bool,
    pub is_random: bool,
    pub qualities: Vec<Quality>,
    /// Whether the note says what it is.
    pub is_declared: bool,
    /// Whether it is given a value with `:=`.
    pub is_defined: bool,
    pub hash: u64,
}

#[derive(Clone)]
pub(crate) enum Shape {
    /// The note does not say, so the step's own use of the name decides.
    Open,
    Scalar,
    /// With the numbers of rows and columns, where they are given.
    Array(Option<Term>, Option<Term>),
}

impl Default for Nature {
    fn default() -> Nature {
        Nature {
            shape: Shape::Open,
            range: (f64::NEG_INFINITY, f64::INFINITY),
            includes_ends: true,
            conditions: Vec::new(),
            is_whole: false,
            is_complex: false,
            is_random: false,
            qualities: Vec::new(),
            is_declared: false,
            is_defined: false,
            hash: 0,
        }
    }
}

impl Nature {
    /// What `fact` says. `size` reads a number of rows or columns.
    pub fn of(fact: &Fact, mut size: impl FnMut(&Expr) -> Option<Term>) -> Nature {
        let is_declared = fact.basis >= Basis::Declaration;
        let mut nature =
            Nature { is_declared, qualities: fact.qualities.to_vec(), ..Nature::default() };
        nature.is_defined = fact.definition.is_some();
        nature.is_random = nature.is(Quality::Random);
        match &fact.sort {
            Sort::Scalar(scalar) => {
                nature.is_whole = scalar.numbers == Numbers::Whole;
                nature.is_complex = scalar.numbers == Numbers::Complex;
                nature.includes_ends =
                    !matches!(scalar.sign, Some(Bound::Positive | Bound::Negative));
                match scalar.sign {
                    Some(Bound::Positive | Bound::Nonnegative) => nature.range.0 = 0.0,
                    Some(Bound::Negative | Bound::Nonpositive) => nature.range.1 = 0.0,
                    _ => {}
                }
                if fact.basis == Basis::Declaration || nature.is_whole {
                    nature.shape = Shape::Scalar;
                }
            }
            Sort::Vector(length) => {
                nature.shape = Shape::Array(length.as_ref().and_then(size), Some(Term::of(1.0)));
            }
            Sort::Matrix(Some((rows, columns))) => {
                nature.shape = Shape::Array(size(rows), size(columns));
            }
            Sort::Matrix(None) | Sort::Operator => nature.shape = Shape::Array(None, None),
            Sort::Random(_) => nature.is_random = true,
            _ => {}
        }
        let mut hasher = FxHasher::default();
        (&fact.sort, &fact.condition, &fact.qualities, is_declared).hash(&mut hasher);
        nature.hash = hasher.finish();
        nature
    }

    pub fn is(&self, quality: Quality) -> bool {
        self.qualities.contains(&quality)
    }

    /// Whether the name may have this value.
    pub fn allows(&self, x: f64) -> bool {
        let is_end = x == self.range.0 || x == self.range.1;
        (self.range.0..=self.range.1).contains(&x)
            && (self.includes_ends || !is_end)
            && (!self.is_whole || x.fract() == 0.0)
    }

    /// Whether the note says which sign it has.
    pub fn has_sign(&self) -> bool {
        self.range.0 >= 0.0 || self.range.1 <= 0.0
    }
}

impl Name {
    /// `font` tells apart the alphabets that make a different name, and is `b` for bold.
    pub fn new(word: String, font: char, marks: String, written: Expr, nature: Nature) -> Name {
        let word = if word == "Pr" || word == "Prob" { "P".into() } else { word };
        let font = if word == "P" && font == 'd' { ' ' } else { font };
        let plain = mix(hash_text(&word), hash_text(&marks));
        let key = mix(plain, font.into());
        let entries = if font == 'b' { mix(plain, ' '.into()) } else { key };
        Name { key, entries, word, marks, written, nature }
    }

    pub fn fresh(key: u64) -> Name {
        let (word, marks, nature) = (String::new(), String::new(), Nature::default());
        Name { key, entries: key, word, marks, written: Expr::hole(), nature }
    }

    /// Its letter, if it has only one.
    pub fn letter(&self) -> Option<char> {
        let mut letters = self.word.chars();
        letters.next().filter(|_| letters.next().is_none())
    }

    pub fn is_capital(&self) -> bool {
        self.letter().is_some_and(char::is_uppercase)
    }

    /// Whether its values may be those of a distribution, as `p(x | y)` and `f_X(x)` are.
    pub fn may_be_probability(&self) -> bool {
        matches!(self.word.as_str(), "p" | "P" | "q" | "Q")
            || self.word == "f" && self.marks.is_empty() && self.written.width() > 1
    }
}
