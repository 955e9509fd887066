//! What the English around a formula says of it: "let", "the matrix", "be positive integers".

use super::statements::of_shape;
use super::{Basis, Bound, Fact, Numbers, Quality, Scalar, Sort};
use crate::{Expr, Meaning};

/// The character that stands in prose for another formula, or for any other icon.
const ICON: &str = "\u{fffc}";

/// How many words on each side of a formula are read.
const REACH: usize = 24;

/// The prose around a formula, as far as it bears on the formula's names.
#[derive(Clone, Debug, Default)]
pub struct Setting {
    pub(super) mood: Mood,
    phrase: Option<Phrase>,
}

/// How far a sentence commits itself to a relation.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum Mood {
    /// It holds from here on, as after "let".
    Assumed,
    /// It is only mentioned. `x ∈ ℝⁿ` then still says what `x` is, but `x > 0` does not.
    #[default]
    Plain,
    /// It holds in one case, as after "if".
    Conditional,
}

/// What a noun phrase says that something is.
#[derive(Clone, Debug)]
struct Phrase {
    /// None if only the size can tell.
    sort: Option<Sort>,
    qualities: Vec<Quality>,
    /// How many icons on from the formula a size such as `n × n` may stand.
    shape: Option<isize>,
    /// Whether it calls the formula a variable, so that several letters are one name.
    is_variable: bool,
}

const PREPOSITIONS: &str = "of in for on at by to from with between over than under into as per \
    about through across within without against along via";
const CLAUSE_WORDS: &str = "and or but that which whose where when if such so then since because \
    is are be was has have given defined whereas while we it i.e e.g";
const ARTICLES: &str = "a an the any some each every this these two three both all its their our";
const FILLERS: &str = "that us also further now again first , \u{fffc}";

fn is_among(word: &str, words: &str) -> bool {
    words.split_ascii_whitespace().any(|known| known.eq_ignore_ascii_case(word))
}

impl Mood {
    pub(super) fn of_word(word: &str) -> Option<Mood> {
        match word {
            _ if is_among(word, "let assume assuming suppose fix take where with") => {
                Some(Mood::Assumed)
            }
            _ if is_among(word, "if when whenever unless whether case iff either") => {
                Some(Mood::Conditional)
            }
            _ => is_among(word, "for then").then_some(Mood::Plain),
        }
    }

    /// The mood after these words, the nearest first.
    fn after(words: &[&str]) -> Mood {
        let Some((at, mood)) =
            words.iter().enumerate().find_map(|(at, word)| Some((at, Mood::of_word(word)?)))
        else {
            return Mood::Plain;
        };
        let is_next = words[..at].iter().all(|word| is_among(word, FILLERS));
        let is_listed = is_among(words[0], "and ,") && !words[..at].contains(&"or");
        // "Points with x > 0" and "the region where x > 0" only describe some of them.
        let starts_clause = !is_among(words[at], "where with")
            || words.get(at + 1).is_none_or(|&before| before == "," || before == ICON);
        match mood {
            Mood::Assumed if !((is_next || is_listed) && starts_clause) => Mood::Plain,
            mood => mood,
        }
    }
}

/// The words, icons and marks of `text`.
fn words(text: &str) -> impl DoubleEndedIterator<Item = &str> {
    let is_mark = |c: char| !c.is_alphanumeric() && c != '-';
    let pieces = text.split_inclusive(is_mark).flat_map(move |piece| {
        let word = piece.trim_end_matches(is_mark);
        [word, piece[word.len()..].trim()]
    });
    pieces.filter(|word| !word.is_empty())
}

fn ends_sentence(word: &&str) -> bool {
    matches!(*word, "." | ";" | ":" | "!" | "?")
}

impl Setting {
    /// The setting of a formula between two stretches of prose, in which U+FFFC stands for an icon.
    pub fn between(before: &str, after: &str) -> Setting {
        let before: Vec<_> =
            words(before).rev().take(REACH).take_while(|word| !ends_sentence(word)).collect();
        let after: Vec<_> = words(after).take(REACH).take_while(|it| !ends_sentence(it)).collect();
        let phrase =
            predicate(&before, &after).or_else(|| attribute(&before)).or_else(|| sized(&before));
        Setting { mood: Mood::after(&before), phrase }
    }

    /// Whether the prose may make a declaration of a formula that by itself makes none.
    pub fn may_declare(&self) -> bool {
        self.mood == Mood::Assumed || self.phrase.is_some()
    }

    pub(super) fn names_words(&self) -> bool {
        self.phrase.as_ref().is_some_and(|phrase| phrase.is_variable)
    }

    /// The `f` of "the function `f(x)`".
    pub(super) fn function_in(&self, expr: &Expr) -> Option<Expr> {
        match (&self.phrase.as_ref()?.sort, expr.literal_meaning()) {
            (Some(Sort::Function(_)), Meaning::Apply(head, _)) => Some(head),
            _ => None,
        }
    }

    /// What the prose and the formula, which says `own`, together say of `name`.
    pub(super) fn described(
        &self,
        name: &Expr,
        own: Option<Fact>,
        neighbour: &dyn Fn(isize) -> Option<Expr>,
    ) -> Option<Fact> {
        let Some(phrase) = &self.phrase else { return own };
        let shape = phrase.shape.and_then(neighbour).map(|shape| of_shape(&shape));
        let said = match (&phrase.sort, shape) {
            (None, Some(Sort::Matrix(Some((rows, one))))) if one.character() == Some('1') => {
                Sort::Vector(Some(rows))
            }
            (Some(Sort::Matrix(_)) | None, Some(shape @ Sort::Matrix(_))) => shape,
            (Some(Sort::Vector(_)), Some(Sort::Matrix(Some((rows, columns))))) => {
                match rows.character() {
                    Some('1') => Sort::Matrix(Some((rows, columns))),
                    _ => Sort::Vector(Some(rows)),
                }
            }
            (Some(Sort::Vector(_)), Some(shape @ Sort::Vector(_))) => shape,
            (Some(said), _) => said.clone(),
            (None, _) => return own,
        };
        // "The constant π" and "the complex number i" stay what they are.
        let is_said_anew = self.mood == Mood::Assumed && phrase.is_variable;
        let is_index = said.scalar().is_some_and(|it| it.numbers == Numbers::Whole);
        if super::custom::is_constant(name) && said.commutes() && !is_said_anew && !is_index {
            return own;
        }
        let sort = match (own.as_ref().map(|fact| &fact.sort), said) {
            (Some(Sort::Scalar(own)), Sort::Scalar(said)) => {
                let numbers = if own.numbers == Numbers::Real { said.numbers } else { own.numbers };
                Sort::number(numbers, own.sign.or(said.sign))
            }
            (Some(Sort::Scalar(_) | Sort::Random(_)), said) if !said.commutes() => said,
            (Some(own), _) => own.clone(),
            (None, said) => said,
        };
        let basis = if self.mood == Mood::Conditional { Basis::Use } else { Basis::Declaration };
        let (condition, qualities) = (own.and_then(|own| own.condition), phrase.qualities.clone());
        Some(Fact { condition, qualities, ..Fact::new(name, sort, basis) })
    }
}

fn is_in_list(word: &&&str) -> bool {
    matches!(**word, "," | "and" | ICON)
}

fn is_in_phrase(word: &&&str) -> bool {
    (**word == ICON || word.starts_with(|c: char| c.is_alphanumeric() || c == '-'))
        && !is_among(word, PREPOSITIONS)
        && !is_among(word, CLAUSE_WORDS)
}

fn icons_in(words: &[&str]) -> isize {
    words.iter().filter(|word| **word == ICON).count() as isize
}

/// "… be an invertible matrix", "… and B are vectors", or the "… a vector" that goes on from one.
fn predicate(before: &[&str], after: &[&str]) -> Option<Phrase> {
    // In "the rank of A is a number" the formula is not the subject.
    let earlier = before.iter().take_while(is_in_list).count();
    let is_object = before.get(earlier).is_some_and(|word| is_among(word, PREPOSITIONS));
    let listed = after.iter().take_while(is_in_list).count();
    let verb = *after.get(listed).filter(|_| listed == 0 || after[listed - 1] == ICON)?;
    let goes_on = before.first().is_some_and(|word| is_among(word, "and ,"))
        && before.iter().any(|word| is_among(word, "be is are"));
    let start = match verb {
        _ if is_object && earlier == 0 => return None,
        "be" | "is" | "are" | "denote" | "denotes" => listed + 1,
        _ if goes_on && is_among(verb, "a an the") => listed,
        _ => return None,
    };
    let phrase = &after[start..start + after[start..].iter().take_while(is_in_phrase).count()];
    // What follows the noun, as in "a matrix satisfying …" and "a vector x", is left off.
    let ends_phrase = |at: &usize| {
        noun(phrase[*at]).is_some()
            && phrase
                .get(at + 1)
                .is_none_or(|next| *next == ICON || next.ends_with("ing") || next.ends_with("ed"))
    };
    let (words, is_plural) = match (0..phrase.len()).find(ends_phrase) {
        Some(head) => (&phrase[..=head], noun(phrase[head])?.1),
        None if verb == "be" && phrase.iter().all(|word| is_adjective(word)) => (phrase, true),
        None => return None,
    };
    if listed > 0 && !is_plural || is_object && is_plural {
        return None;
    }
    let mut phrase = read_phrase(words, after.get(start + words.len()) == Some(&"of"))?;
    let shape = words.iter().position(|word| *word == ICON);
    phrase.shape = shape.map(|at| icons_in(&after[..=start + at]));
    // "x is a variable" says too little to outweigh how x is used.
    (verb == "be" || phrase.sort != Some(Sort::REAL)).then_some(phrase)
}

/// "The invertible matrix …" or "the vectors u and …", from the words before, the nearest first.
fn attribute(before: &[&str]) -> Option<Phrase> {
    let listed = before.iter().take_while(is_in_list).count();
    let head = *before.get(listed)?;
    let (_, is_plural) = noun(head)?;
    if listed > 0 && !(is_plural && before[listed - 1] == ICON && before[0] != ICON) {
        return None;
    }
    // Only an article shows where a phrase of other words than these adjectives starts.
    let whole = up_to_article(&before[listed + 1..]);
    let has_article = whole.is_some();
    let adjectives = || before[listed + 1..].iter().take_while(|word| is_adjective(word)).count();
    let end = listed + 1 + whole.map_or_else(adjectives, <[_]>::len);
    // These are verbs too.
    if is_among(head, "set sets map maps") && !has_article {
        return None;
    }
    let words: Vec<_> = before[listed..end].iter().rev().copied().collect();
    let mut phrase = read_phrase(&words, false)?;
    let shape = before[listed..end].iter().position(|word| *word == ICON);
    phrase.shape = shape.map(|at| -icons_in(&before[..=listed + at]));
    let is_telling = phrase.sort != Some(Sort::REAL) || is_among(head, "scalar scalars");
    phrase.is_variable = false;
    is_telling.then_some(phrase)
}

/// The few words that stand after an article, the nearest first.
fn up_to_article<'a>(before: &'a [&'a str]) -> Option<&'a [&'a str]> {
    const MAX_WORDS: usize = 6;
    let mut words = before.iter().take(MAX_WORDS).take_while(is_in_phrase);
    Some(&before[..words.position(|word| is_among(word, ARTICLES))?])
}

/// "The `p × 1` regression coefficients …", where only the size tells what they are.
fn sized(before: &[&str]) -> Option<Phrase> {
    let (&first, rest) = up_to_article(before)?.split_last()?;
    let is_sized = first == ICON && !rest.is_empty() && !rest.contains(&ICON);
    is_sized.then(|| Phrase {
        sort: None,
        qualities: Vec::new(),
        shape: Some(-1),
        is_variable: false,
    })
}

/// The sort that a noun names, and whether it is a plural.
fn noun(word: &str) -> Option<(Sort, bool)> {
    let word = word.rsplit('-').next()?.to_ascii_lowercase();
    let singular = match word.as_str() {
        "matrices" => "matrix",
        word => word.strip_suffix('s').unwrap_or(word),
    };
    let sort = match singular {
        "matrix" | "tensor" => Sort::Matrix(None),
        "vector" | "eigenvector" => Sort::Vector(None),
        "operator" | "observable" | "quaternion" => Sort::Operator,
        "function" | "map" | "mapping" | "polynomial" | "functional" => Sort::Function(None),
        "set" | "subset" => Sort::Set,
        "deviation" => Sort::number(Numbers::Real, Some(Bound::Positive)),
        "integer" | "prime" => Sort::number(Numbers::Whole, None),
        "number" | "scalar" | "constant" | "variable" | "parameter" | "real" => Sort::REAL,
        _ => return None,
    };
    Some((sort, singular != word || word == "real"))
}

fn sign(word: &str) -> Option<Bound> {
    Some(match word.to_ascii_lowercase().replace('-', "").as_str() {
        "positive" => Bound::Positive,
        "nonnegative" | "natural" => Bound::Nonnegative,
        "negative" => Bound::Negative,
        "nonpositive" => Bound::Nonpositive,
        "nonzero" => Bound::Nonzero,
        _ => return None,
    })
}

fn quality(word: &str) -> Option<Quality> {
    Some(match word.to_ascii_lowercase().as_str() {
        "symmetric" => Quality::Symmetric,
        "invertible" | "nonsingular" | "non-singular" => Quality::Invertible,
        "orthogonal" => Quality::Orthogonal,
        "diagonal" => Quality::Diagonal,
        "positive-definite" => Quality::PositiveDefinite,
        "identity" => Quality::Identity,
        _ => return None,
    })
}

fn is_adjective(word: &str) -> bool {
    sign(word).is_some()
        || quality(word).is_some()
        || is_among(word, "real complex whole integer prime random strictly definite square")
}

/// What adjectives and a noun after them say. It `counts` if "of" follows, as in "the number of".
fn read_phrase(words: &[&str], counts: bool) -> Option<Phrase> {
    let has = |wanted: &str| words.iter().any(|word| is_among(word, wanted));
    let head = *words.last().filter(|_| !has("not no never either"))?;
    let mut qualities: Vec<_> = words.iter().filter_map(|word| quality(word)).collect();
    if has("positive") && has("definite") || has("covariance precision") {
        qualities.extend([Quality::Symmetric, Quality::PositiveDefinite]);
    }
    let sort = match noun(head).map(|(sort, _)| sort) {
        Some(sort) if is_among(head, "deviation deviations") => has("standard").then_some(sort)?,
        Some(Sort::Scalar(_)) | None if has("random") => Sort::Random(None),
        None if !qualities.is_empty() || has("definite square") => Sort::Matrix(None),
        Some(Sort::Scalar(_)) | None => {
            let counts = counts && is_among(head, "number numbers") && has("the");
            let numbers = match () {
                _ if counts || has("whole natural integer integers prime primes") => Numbers::Whole,
                _ if has("complex") => Numbers::Complex,
                _ => Numbers::Real,
            };
            let sign = words.iter().find_map(|word| sign(word));
            Sort::Scalar(Scalar { numbers, sign: sign.or(counts.then_some(Bound::Nonnegative)) })
        }
        Some(sort) => sort,
    };
    qualities.retain(|_| matches!(sort, Sort::Matrix(_)));
    qualities.extend((has("random") && !sort.commutes()).then_some(Quality::Random));
    Some(Phrase {
        sort: Some(sort),
        qualities,
        shape: None,
        is_variable: is_among(head, "variable variables"),
    })
}
