//! Names that are made from others, by an index, primes or dots, and what the note says of names.

use radicand_model::{Expr, Kind, Meaning, Quality, Sort, flatten, group};

use super::vocabulary::spelled;
use super::{Op, Term};
use crate::base::work::Work;

/// The accents for one, two and three dots.
const DOTS: [char; 3] = ['\u{307}', '\u{308}', '\u{20DB}'];

/// How often `token` differentiates, if it is a prime or a superscript such as `″` or `(4)`.
fn order_of(token: &Expr) -> Option<usize> {
    match token.kind() {
        Kind::Superscript(_) => match token.child(0).kind() {
            Kind::Brackets(_) => {
                spelled(token.child(0)).parse().ok().filter(|order| (3..20).contains(order))
            }
            _ => {
                token.child(0).tokens().map(order_of).sum::<Option<_>>().filter(|order| *order > 0)
            }
        },
        _ => {
            "′″‴".chars().position(|prime| token.character() == Some(prime)).map(|place| place + 1)
        }
    }
}

impl Term {
    fn name(&self) -> Option<&Expr> {
        match self.op() {
            Op::Variable(name) => Some(name),
            _ => None,
        }
    }

    /// The variable `stem` with a number for its subscript.
    pub(crate) fn indexed(stem: &Expr, index: usize) -> Term {
        let digits = Meaning::Number(index.to_string()).into();
        Term::variable(&group(&[stem.clone(), Expr::subscript(digits)]))
    }

    /// The stem and the subscript of a variable that ends with one.
    pub(crate) fn subscripted(&self) -> Option<(Expr, Expr)> {
        let tokens = flatten(self.name()?);
        let (last, stem) = tokens.split_last()?;
        matches!(last.kind(), Kind::Subscript(_)).then(|| (group(stem), last.child(0).clone()))
    }

    /// The same where the subscript is a whole number.
    pub(crate) fn numbered(&self) -> Option<(Expr, i64)> {
        let (stem, script) = self.subscripted()?;
        let Meaning::Number(digits) = script.meaning() else { return None };
        Some((stem, digits.parse().ok()?))
    }

    /// A variable without its primes, and their number.
    pub(crate) fn primes(&self) -> Option<(Term, usize)> {
        let (marks, rest): (Vec<_>, Vec<_>) =
            flatten(self.name()?).into_iter().partition(|token| order_of(token).is_some());
        let stem = if marks.is_empty() { self.clone() } else { Term::variable(&group(&rest)) };
        Some((stem, marks.iter().filter_map(order_of).sum()))
    }

    /// The name of a variable with this many primes.
    pub(crate) fn with_primes(&self, count: usize) -> Option<Expr> {
        Some(group(&[flatten(self.name()?), vec![Expr::symbol('′'); count]].concat()))
    }

    /// A variable without the dots on it, and their number.
    pub(crate) fn dots(&self) -> Option<(Term, usize)> {
        let mut tokens = flatten(self.name()?);
        let count = match tokens[0].kind() {
            Kind::Accent { mark, .. } => DOTS.iter().position(|dots| dots == mark),
            _ => None,
        };
        let Some(count) = count else { return Some((self.clone(), 0)) };
        tokens[0] = tokens[0].child(0).clone();
        Some((Term::variable(&group(&tokens)), count + 1))
    }

    /// The derivative of a variable by time, in Newton's notation.
    pub(crate) fn with_another_dot(&self) -> Option<Term> {
        let (stem, count) = self.dots()?;
        let mut tokens = flatten(stem.name()?);
        let accent = Kind::Accent { mark: *DOTS.get(count)?, wide: false, below: false };
        tokens[0] = Expr::new(accent, [tokens[0].clone()]);
        Some(Term::variable(&group(&tokens)))
    }

    /// If this is the identity matrix, the size that its subscript gives it.
    pub(crate) fn identity_size(&self, work: &Work) -> Option<Option<usize>> {
        let name = self.name()?;
        let (stem, size) = match (self.numbered(), self.subscripted()) {
            (Some((stem, size)), _) => {
                (stem, Some(usize::try_from(size).ok().filter(|size| (2..=100).contains(size))?))
            }
            (_, Some((stem, script)))
                if matches!(script.character(), Some('d' | 'k' | 'm' | 'n' | 'p')) =>
            {
                (stem, None)
            }
            _ => (name.clone(), None),
        };
        let is_lettered = matches!(spelled(&stem).as_str(), "I" | "𝐈" | "𝕀" | "𝟙")
            && !matches!(stem.kind(), Kind::Accent { .. });
        (is_lettered && !work.names().get(name).is_stated()
            || self.has_quality(Quality::Identity, work))
        .then_some(size)
    }

    /// `I`, in bold if this product of matrices starts in bold.
    pub(crate) fn identity_like(&self) -> Term {
        let first = self.variables().first().and_then(|letter| letter.name()?.token(0).cloned());
        let bold = first.filter(|first| matches!(first.kind(), Kind::Font(_)));
        Term::variable(
            &bold.map_or(Expr::symbol('I'), |bold| bold.with_child(0, Expr::symbol('I'))),
        )
    }

    pub(crate) fn has_quality(&self, quality: Quality, work: &Work) -> bool {
        self.name().is_some_and(|name| work.names().get(name).qualities.contains(&quality))
    }

    /// Whether the note says that this is a square matrix.
    pub(crate) fn is_square(&self, work: &Work) -> bool {
        let shape = |name| work.names().get(name).sort;
        self.name().is_some_and(|name| {
            matches!(shape(name), Sort::Matrix(Some((rows, columns))) if rows == columns)
                || !work
                    .names()
                    .get(name)
                    .qualities
                    .iter()
                    .all(|quality| *quality == Quality::Random)
        })
    }

    pub(crate) fn is_matrix(&self, work: &Work) -> bool {
        !self.is_scalar() && matches!(work.names().sort_of(&work.write(self)), Sort::Matrix(_))
    }
}
