//! One reader and one writer for all infix syntaxes, driven by a table for each dialect.

mod dialects;
mod habits;
mod lexer;
mod parser;
mod printer;
mod spelling;
mod words;

use std::sync::LazyLock;

pub(super) use dialects::DIALECTS;
use radicand_icons::{ConvertError, Converter, Reading, Scope, Writing};
use radicand_model::{Class, Expr, Registry};

use super::lower::{Warnings, lower};
use super::raise::raise;
use super::rules::{Direction, Rules};
use super::term::{Head, MATRIX_POWER, MATRIX_TIMES, Term};

pub(super) struct Dialect {
    pub(super) name: &'static str,
    title: &'static str,
    style: Style,
    /// Spellings of the operators that are not common to all. The first of each is written.
    operators: &'static [(&'static str, char)],
    rules: LazyLock<Rules>,
    /// Words that a variable or a user's function may not be called, parted by spaces.
    reserved: &'static str,
    /// Functions that the system does not have, parted by spaces.
    lacks: &'static str,
}

/// The habits of a dialect that no table can hold.
#[derive(Clone, Copy, PartialEq)]
enum Style {
    /// What people type: products without a sign, calls without brackets, any Unicode operator.
    Lenient,
    Maxima,
    Reduce,
    Maple,
    Python,
}

/// How tightly an operator binds, from the loosest to the tightest.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Level {
    List,
    Equivalent,
    Implies,
    Or,
    And,
    Relation,
    Range,
    Sum,
    Operation,
    Product,
    Power,
    Atom,
}

impl Level {
    fn of(operator: char) -> Option<Level> {
        Some(match operator {
            ',' => Level::List,
            '⇔' => Level::Equivalent,
            '⇒' => Level::Implies,
            '∨' => Level::Or,
            '∧' => Level::And,
            '…' | '$' => Level::Range,
            '+' | '−' | '±' | '∓' => Level::Sum,
            '*' | '/' | '%' | MATRIX_TIMES => Level::Product,
            '^' | MATRIX_POWER => Level::Power,
            _ => match Class::of(operator) {
                Class::Relation => Level::Relation,
                Class::Binary => Level::Operation,
                _ => return None,
            },
        })
    }
}

#[rustfmt::skip]
const COMMON_OPERATORS: &[(&str, char)] = &[
    ("+", '+'), ("-", '−'), ("*", '*'), ("/", '/'), ("^", '^'), ("**", '^'), (",", ','), ("=", '='),
    ("<", '<'), (">", '>'), ("<=", '≤'), (">=", '≥'), ("and", '∧'), ("or", '∨'),
    ("*", MATRIX_TIMES), ("^", MATRIX_POWER),
];

impl Dialect {
    fn operators(&self) -> impl Iterator<Item = (&'static str, char)> {
        self.operators.iter().chain(COMMON_OPERATORS).copied()
    }

    fn spelling(&self, operator: char) -> Option<&'static str> {
        self.operators().find(|row| row.1 == operator).map(|row| row.0)
    }

    fn is_lenient(&self) -> bool {
        self.style == Style::Lenient
    }

    fn parse(&self, source: &str, registry: &Registry) -> Result<Term, ConvertError> {
        parser::parse(self, source, &lexer::tokens(self, source, registry)?)
    }
}

/// One side of a rule.
pub(super) fn pattern(source: &str) -> Term {
    dialects::PATTERNS
        .parse(source, &Registry::default())
        .unwrap_or_else(|error| panic!("the built-in rule `{source}` is malformed: {error}"))
}

impl Converter for &'static Dialect {
    fn title(&self) -> &str {
        self.title
    }

    fn write(&self, expr: &Expr, scope: &Scope) -> Result<Writing, ConvertError> {
        let mut warnings = Warnings::new(self.title);
        let term = lower(expr, scope, self.name, &mut warnings)?;
        let mut dependences = habits::Dependences::new();
        if self.style == Style::Reduce {
            habits::dependences(&term, &mut Vec::new(), &mut dependences);
        }
        let term = if self.is_lenient() { term } else { habits::outward(self.style, term) };
        let mut spelling =
            spelling::Outward { dialect: self, registry: &scope.registry, warnings: &mut warnings };
        let mut spell = |term: &Term| self.rules.apply(Direction::Write, term, &mut spelling);
        let mut text = String::new();
        for (name, variable) in dependences {
            let [name, variable] =
                [name, variable].map(|it| printer::print(self, &spell(&Term::name(it))));
            text += &format!("depend {name},{variable}; ");
        }
        let term = spell(&term);
        text += &match (self.style, habits::definition(&term)) {
            (Style::Maple, Some((name, parameters, body))) => {
                let sides = vec![name, parameters, body.clone()];
                printer::print(self, &Term::new(Head::Relation(vec!['≔', '↦']), sides))
            }
            (Style::Reduce, Some((.., body))) => {
                format!(
                    "procedure {}; {}",
                    printer::print(self, &term.args[0]),
                    printer::print(self, body)
                )
            }
            _ => printer::print(self, &term),
        };
        Ok(Writing { text, warnings: warnings.messages })
    }

    fn can_read(&self) -> bool {
        self.style != Style::Python
    }

    fn read(&self, source: &str, scope: &mut Scope) -> Result<Reading, ConvertError> {
        if !self.can_read() {
            return Err(ConvertError::new(format!("{} can be written but not read", self.title)));
        }
        let preamble = (self.style == Style::Reduce).then(|| habits::Preamble::of(source));
        let mut term =
            self.parse(preamble.as_ref().map_or(source, |it| &it.rest), &scope.registry)?;
        if !self.is_lenient() {
            term = habits::inward(self.style, term, &preamble.unwrap_or_default().dependences)?;
        }
        let term = self.rules.apply(Direction::Read, &term, &mut spelling::Inward(self));
        raise(&term, scope, self.name)
    }

    fn recognises(&self, source: &str) -> bool {
        self.is_lenient() && words::is_clearly_infix(source) && {
            self.parse(source, &Registry::default()).is_ok()
        }
    }
}
