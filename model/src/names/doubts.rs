//! The places where only custom decided between two readings.

use super::custom::{argument, is_inverse, is_pair_of_indices, is_round};
use super::read::{after_signs, stands_alone};
use super::spelling::{is_capital, letter, spelled, subscripted, word};
use super::{Basis, Fact, Names, Numbers, Sort};
use crate::grammar::part::{is_name, nucleus};
use crate::{Constant, Expr, Kind, Meaning, flatten};

/// Larger formulas are data, and nobody would read their doubts.
const MAX_SIZE: u64 = 20_000;

/// Letters that are nearly always coefficients where they stand before a bracket.
const COEFFICIENTS: &str = "abcdkmnπei";

/// Names that were read by custom, and what else they may be.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Doubt {
    /// The names.
    pub names: Vec<Expr>,
    /// What each of them is in the other reading.
    pub other: Sort,
    matter: Matter,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum Matter {
    Matrix,
    Operator,
    Function,
    Factor,
    Word,
    Complex,
    Index,
}

impl Matter {
    fn other(self) -> Sort {
        match self {
            Matter::Matrix => Sort::Matrix(None),
            Matter::Operator => Sort::Operator,
            Matter::Function => Sort::Function(None),
            Matter::Complex => Sort::number(Numbers::Complex, None),
            Matter::Factor | Matter::Word | Matter::Index => Sort::REAL,
        }
    }

    /// The reading that was taken and the other one, each for one name and for several.
    fn wording(self) -> [[&'static str; 2]; 2] {
        match self {
            Matter::Matrix => [["a number", "numbers"], ["a matrix", "matrices"]],
            Matter::Operator => [["a number", "numbers"], ["an operator", "operators"]],
            Matter::Function => [["a factor", "factors"], ["a function", "functions"]],
            Matter::Factor => [["a function", "functions"], ["a number", "numbers"]],
            Matter::Word => [["a product", "products"], ["a variable", "variables"]],
            Matter::Complex => [["real", "real"], ["a complex number", "complex numbers"]],
            Matter::Index => [["the imaginary unit"; 2], ["a variable", "variables"]],
        }
    }
}

impl Doubt {
    /// What stands before the name at `index` in a list of them all.
    pub fn separator(&self, index: usize) -> &'static str {
        match index {
            0 => "",
            _ if index + 1 == self.names.len() => " and ",
            _ => ", ",
        }
    }

    /// The names as a list, such as "A and B". `show` writes one.
    pub fn subject(&self, show: impl Fn(&Expr) -> String) -> String {
        let shown = |(index, name): (usize, &Expr)| {
            let name = super::spelling::word_of(name).unwrap_or_else(|| show(name));
            format!("{}{name}", self.separator(index))
        };
        self.names.iter().enumerate().map(shown).collect()
    }

    /// What was decided, such as "A and B taken as numbers".
    pub fn message(&self, show: impl Fn(&Expr) -> String) -> String {
        let taken = self.matter.wording()[0][usize::from(self.names.len() > 1)];
        format!("{} taken as {taken}", self.subject(show))
    }

    /// The other reading, as it ends the sentence "Let A and B be matrices", which declares it.
    pub fn declaration(&self) -> &'static str {
        self.matter.wording()[1][usize::from(self.names.len() > 1)]
    }
}

impl Names {
    /// This table with the other reading of `doubt`.
    pub fn assuming(&self, doubt: &Doubt) -> Names {
        let declared = |name| Fact::new(name, doubt.other.clone(), Basis::Declaration);
        self.with(doubt.names.iter().map(declared))
    }

    /// Where, at any depth of `expr`, only custom decided and authors often mean something else.
    /// Whether the other reading changes a result is for whoever computes it to find out.
    pub fn doubts(&self, expr: &Expr) -> Vec<Doubt> {
        if expr.size() > MAX_SIZE {
            return Vec::new();
        }
        let names = self.within(expr);
        let mut search = Search::of(&names, expr);
        search.visit(expr, Place::default());
        search.finish()
    }
}

#[derive(Clone, Copy, Default)]
struct Place {
    /// Whether only a number can stand here, as under a fraction bar or in an exponent.
    takes_number: bool,
    /// Whether this is a term of a sum that is multiplied or raised to a power.
    is_multiplied: bool,
}

struct Search<'a> {
    names: &'a Names,
    formula: &'a Expr,
    found: Vec<(Matter, Expr)>,
    /// Each occurrence of a name that nothing is known of.
    unknown: Vec<(Expr, Place)>,
    /// Whether a capital is inverted, or is a factor beside a known vector or matrix.
    has_sign_of_matrices: bool,
    /// Each run of letters that are factors.
    runs: Vec<Vec<Expr>>,
}

impl<'a> Search<'a> {
    fn of(names: &'a Names, formula: &'a Expr) -> Search<'a> {
        let (found, unknown, runs) = Default::default();
        Search { names, formula, found, unknown, has_sign_of_matrices: false, runs }
    }

    fn is_unknown(&self, name: &Expr) -> bool {
        let fact = self.names.lookup(&name.bare().as_name());
        !fact.is_stated() && fact.sort.commutes()
    }

    fn visit(&mut self, expr: &Expr, place: Place) {
        let number = Place { takes_number: true, ..place };
        let multiplied = Place { is_multiplied: true, ..place };
        match self.names.meaning(expr) {
            Meaning::Variable(name) if self.is_unknown(&name) => {
                self.unknown.push((name.as_name(), place));
            }
            Meaning::Constant(Constant::I) => {
                let i = Expr::symbol('i');
                let around = self.names.surroundings.as_ref();
                if expr.bare() == i && around.is_some_and(|around| !around.uses(&i).is_empty()) {
                    self.found.push((Matter::Index, i));
                }
            }
            Meaning::Product(factors) => {
                self.product(&expr.bare(), &factors);
                for factor in &factors {
                    let is_sum = *factor.bare().kind() == Kind::Sum;
                    self.visit(factor, if is_sum { multiplied } else { place });
                }
            }
            Meaning::Power(base, exponent) => {
                self.has_sign_of_matrices |= is_inverse(&expr.bare()) && base.any(is_capital);
                self.visit(&base, multiplied);
                self.visit(&exponent, if base.character() == Some('e') { place } else { number });
            }
            Meaning::Quotient(above, below) => {
                self.visit(&above, place);
                self.visit(&below, number);
            }
            Meaning::Root(radicand, _) => self.visit(&radicand, number),
            Meaning::Call(name, arguments) => {
                let may_be_complex =
                    |name: &Expr| letter(name).is_some_and(|c| "zwζψΨ".contains(c));
                let known = self.unknown.len();
                arguments.iter().for_each(|argument| self.visit(argument, place));
                let inner = self.unknown[known..].iter().filter(|_| name == "abs");
                let complex = inner.filter(|(name, _)| may_be_complex(name));
                self.found.extend(complex.map(|(name, _)| (Matter::Complex, name.clone())));
            }
            Meaning::Apply(head, arguments) => {
                let is_sum = matches!(&arguments[..], [only] if *only.kind() == Kind::Sum);
                let is_quantity = head.character().is_some_and(|c| "ghFGHP".contains(c));
                if is_sum && is_quantity && self.names.lookup(&head).basis == Basis::Custom {
                    self.found.push((Matter::Factor, head));
                }
                arguments.iter().for_each(|argument| self.visit(argument, place));
            }
            meaning => meaning.operands().iter().for_each(|operand| self.visit(operand, place)),
        }
    }

    fn product(&mut self, product: &Expr, factors: &[Expr]) {
        let multiplied = after_signs(product);
        for pair in factors.windows(2) {
            let is_adjacent =
                !multiplied.contains(&pair[1].identity()) && pair[1].token(0).is_some_and(is_round);
            if argument(&pair[1]).is_some_and(|it| is_adjacent && self.may_apply(&pair[0], it)) {
                self.found.push((Matter::Function, pair[0].as_name()));
            }
            let is_array = |factor: &Expr| !self.names.sort_of(factor).commutes();
            let may_be_matrix = |it: &Expr| is_capital(it) && self.is_unknown(nucleus(it));
            self.has_sign_of_matrices |= may_be_matrix(&pair[0]) && is_array(&pair[1])
                || may_be_matrix(&pair[1]) && is_array(&pair[0]);
        }
        let is_hatted = |factor: &&Expr| {
            matches!(nucleus(factor).kind(), Kind::Accent { mark: '\u{302}', .. })
                && is_name(factor)
        };
        let hatted: Vec<_> = factors.iter().filter(is_hatted).collect();
        for factor in hatted.iter().filter(|_| hatted.iter().any(|other| other != &hatted[0])) {
            let name = if *factor.kind() == Kind::Power { factor.child(0) } else { factor };
            self.found.extend(self.is_unknown(name).then(|| (Matter::Operator, name.as_name())));
        }
        // The `dx` that closes an integral among the factors is no run of letters.
        let worded = self.names.with_words(product).unwrap_or(product.clone());
        let own = |part: &Expr| match part.kind() {
            Kind::Integral | Kind::BigOperator => vec![Expr::hole()],
            _ => flatten(part),
        };
        let tokens: Vec<_> = worded.children().iter().flat_map(own).collect();
        let is_letter = |token: &Expr| token.character().is_some_and(char::is_alphabetic);
        let runs = tokens.chunk_by(|a, b| is_letter(a) && is_letter(b));
        self.runs.extend(runs.filter(|run| run.len() > 1).map(<[Expr]>::to_vec));
    }

    /// Whether `head`, which was taken as a factor of `content`, may be a function of it.
    fn may_apply(&self, head: &Expr, content: &Expr) -> bool {
        let Some(letter) = letter(head).filter(|_| *head.kind() != Kind::Power) else {
            return false;
        };
        let has = |wanted| content.any(|part| part.character() == Some(wanted));
        let is_repeated = || self.formula.find(head, 2).len() > 1;
        let is_coefficient = match letter {
            'π' | 'e' => !is_name(content) || *content.kind() == Kind::Power,
            'i' => true,
            'x' => has('y') || has('z'),
            _ => COEFFICIENTS.contains(letter) && !is_repeated(),
        };
        is_name(head)
            && !is_coefficient
            && self.is_unknown(head)
            && !stands_alone(head, self.formula)
    }

    /// The runs of letters that may be one name: `SSE`, `level`, `δx`, but not `abc` or `xy`.
    fn words(&self) -> Vec<Expr> {
        let count = |letter: &Expr| self.unknown.iter().filter(|(name, _)| name == letter).count();
        let is_repeated = |run: &[Expr]| (1..run.len()).any(|at| run[..at].contains(&run[at]));
        let divides_by_capital =
            self.unknown.iter().any(|it| it.1.takes_number && is_capital(&it.0));
        let is_long = |run: &[Expr]| {
            let letters = spelled(run);
            let is_ordered = letters.chars().is_sorted() && letters.chars().all(char::is_lowercase);
            // Matrices do not divide, so beside a fraction bar `TP` is more likely a name.
            let is_acronym = divides_by_capital && letters.chars().all(char::is_uppercase);
            letters.is_ascii() && (is_repeated(run) || is_acronym || run.len() > 2 && !is_ordered)
        };
        let long: Vec<_> = self.runs.iter().filter(|run| is_long(run)).collect();
        let is_in_words = |letter: &Expr| {
            let in_words = long.iter().flat_map(|run| run.iter()).filter(|it| *it == letter);
            in_words.count() >= count(letter)
        };
        // Most letters of a product are known, or occur by themselves too.
        let is_own = |letter: &&Expr| {
            !self.names.lookup(&letter.as_name()).is_stated() && is_in_words(letter)
        };
        let is_factor = |letter: &Expr| {
            let fact = self.names.lookup(&letter.as_name());
            fact.basis == Basis::Definition || !fact.sort.commutes()
        };
        let words = long.iter().filter(|run| {
            3 * run.iter().filter(is_own).count() > 2 * run.len()
                || is_repeated(run) && !run.iter().any(is_factor)
        });
        let has_coefficients = "abc".chars().any(|letter| count(&Expr::symbol(letter)) > 0);
        let is_change = |pair: &&[Expr]| match (pair[0].character(), pair[1].character()) {
            (Some('δ'), _) => self.is_unknown(&pair[0]),
            (Some('d'), Some(letter)) => {
                "xyztuvrsθ".contains(letter) && !has_coefficients && self.is_unknown(&pair[0])
            }
            _ => false,
        };
        let short = self.runs.iter().filter(|run| !is_long(run));
        let changes = short.flat_map(|run| run.windows(2)).filter(is_change);
        words.map(|run| &run[..]).chain(changes).map(|run| word(&spelled(run))).collect()
    }

    /// The capitals, if their order could matter and nothing shows them to be numbers.
    fn matrices(&self) -> Vec<Expr> {
        let is_number =
            |name: &Expr| self.unknown.iter().any(|(it, place)| it == name && place.takes_number);
        let is_entry = |name: &Expr| subscripted(name).is_some_and(|it| is_pair_of_indices(&it.1));
        let is_number = |name: &Expr| is_number(name) || is_entry(name);
        let capitals: Vec<_> =
            self.unknown.iter().filter(|(name, _)| is_capital(name) && !is_number(name)).collect();
        let count = |name: &Expr| capitals.iter().filter(|(other, _)| other == name).count();
        let are_several = capitals.iter().any(|(name, _)| *name != capitals[0].0);
        // Each letter of `PV = nRT` stands once and by itself, as those of laws do.
        let is_algebra =
            capitals.iter().any(|(name, place)| place.is_multiplied || count(name) > 1)
                || ['A', 'B'].iter().all(|&letter| count(&Expr::symbol(letter)) > 0);
        let are_in_doubt = self.has_sign_of_matrices || are_several && is_algebra;
        capitals.iter().filter(|_| are_in_doubt).map(|(name, _)| name.clone()).collect()
    }

    fn finish(mut self) -> Vec<Doubt> {
        let words = self.words();
        let is_in_word = |name: &Expr| words.iter().any(|word| word.any(|part| part == name));
        let matrices = self.matrices().into_iter().filter(|name| !is_in_word(name));
        let later: Vec<_> = (matrices.map(|name| (Matter::Matrix, name)))
            .chain(words.iter().map(|word| (Matter::Word, word.clone())))
            .collect();
        self.found.extend(later);
        let mut doubts: Vec<Doubt> = Vec::new();
        for (matter, name) in self.found {
            // That one letter is a function says nothing of another.
            let is_shared = !matches!(matter, Matter::Function | Matter::Factor);
            let is_its = |doubt: &&mut Doubt| {
                doubt.matter == matter && (is_shared || doubt.names.contains(&name))
            };
            match doubts.iter_mut().find(is_its) {
                Some(doubt) if doubt.names.contains(&name) => {}
                Some(doubt) => doubt.names.push(name),
                None => doubts.push(Doubt { names: vec![name], other: matter.other(), matter }),
            }
        }
        doubts
    }
}
