//! Operators, by precedence climbing. A chain of any length is read in a loop.

mod calculus;
mod operands;

use radicand_icons::ConvertError;
use radicand_model::{MAX_NESTING, Sign, TooDeep};

use super::lexer::{Lexeme, Token};
use super::{Dialect, Level, Style};
use crate::algebraic::term::{Head, Term};

type Parsed = Result<Term, ConvertError>;

pub(super) fn parse(dialect: &Dialect, source: &str, tokens: &[Token]) -> Parsed {
    let mut parser =
        Parser { dialect, source, tokens, at: 0, nesting: 0, in_bars: false, in_integral: false };
    let term = parser.expression(Level::List)?;
    match parser.peek() {
        Lexeme::End => parser.checked(term),
        Lexeme::Mark(')' | ']' | '}') => Err(parser.error("this bracket closes nothing")),
        _ => Err(parser.expected("an operator")),
    }
}

struct Parser<'a> {
    dialect: &'a Dialect,
    source: &'a str,
    tokens: &'a [Token],
    at: usize,
    nesting: usize,
    /// Whether a `|` after an operand closes an absolute value.
    in_bars: bool,
    /// Whether `dx` ends an integrand.
    in_integral: bool,
}

fn sign_of(operator: char) -> Option<Sign> {
    let signs = [Sign::Plus, Sign::Minus, Sign::PlusMinus, Sign::MinusPlus];
    signs.into_iter().find(|sign| sign.character() == operator)
}

impl<'a> Parser<'a> {
    fn peek(&self) -> &'a Lexeme {
        &self.tokens[self.at].lexeme
    }

    fn take(&mut self, lexeme: &Lexeme) -> bool {
        let found = self.peek() == lexeme;
        self.at += usize::from(found);
        found
    }

    /// Whether the next token stands against the last, with no space between.
    fn is_tight(&self) -> bool {
        self.at > 0 && self.tokens[self.at - 1].range.end >= self.tokens[self.at].range.start
    }

    fn error(&self, message: impl Into<String>) -> ConvertError {
        ConvertError::at(self.tokens[self.at].range.clone(), message)
    }

    fn expected(&self, what: &str) -> ConvertError {
        self.error(match self.peek() {
            Lexeme::End => format!("expected {what}, but the formula ends"),
            _ => {
                let found: String =
                    self.source[self.tokens[self.at].range.clone()].chars().take(20).collect();
                format!("expected {what}, but found `{found}`")
            }
        })
    }

    fn checked(&self, term: Term) -> Parsed {
        term.within_limits().map_err(|error| self.error(error.to_string()))
    }

    fn nested<T>(
        &mut self,
        read: impl FnOnce(&mut Self) -> Result<T, ConvertError>,
    ) -> Result<T, ConvertError> {
        if self.nesting >= MAX_NESTING {
            return Err(self.error(TooDeep.to_string()));
        }
        self.nesting += 1;
        let result = read(self);
        self.nesting -= 1;
        result
    }

    fn operator(&self) -> Option<(char, Level)> {
        let Lexeme::Operator(operator) = *self.peek() else { return None };
        Some((operator, Level::of(operator)?))
    }

    fn take_sign(&mut self) -> Option<Sign> {
        let sign = sign_of(self.operator()?.0)?;
        self.at += 1;
        Some(sign)
    }

    /// An expression whose operators all bind at least as tightly as `loosest`.
    fn expression(&mut self, loosest: Level) -> Parsed {
        let mut left = match self.operator() {
            Some((_, Level::Sum)) if loosest <= Level::Sum => self.chain(Level::Sum, None)?,
            _ => self.product()?,
        };
        while let Some((_, level)) = self.operator().filter(|found| found.1 >= loosest) {
            left = self.chain(level, Some(left))?;
        }
        Ok(left)
    }

    fn chain(&mut self, level: Level, first: Option<Term>) -> Parsed {
        let (mut operators, has_first) = (Vec::new(), first.is_some());
        let mut operands: Vec<_> = first.into_iter().collect();
        let mixes = matches!(level, Level::Sum | Level::Relation);
        while let Some((operator, _)) = self.operator().filter(|found| found.1 == level) {
            if !mixes && operators.first().is_some_and(|first| *first != operator) {
                break;
            }
            self.at += 1;
            operators.push(operator);
            operands.push(self.expression(level.tighter())?);
        }
        let head = match level {
            Level::Sum => {
                let signs = operators.into_iter().filter_map(sign_of);
                Head::Sum(has_first.then_some(Sign::Plus).into_iter().chain(signs).collect())
            }
            Level::Relation => Head::Relation(operators),
            _ => Head::Infix(operators[0]),
        };
        self.checked(Term::new(head, operands))
    }

    /// A slash takes the factors since the last quotient, so `1/2*3/4` is two fractions.
    fn product(&mut self) -> Parsed {
        let mut factors = vec![self.factor()?];
        let mut numerator = 0;
        loop {
            match self.operator() {
                Some((operator @ ('/' | '%'), _)) => {
                    self.at += 1;
                    let start = if operator == '/' { numerator.min(factors.len() - 1) } else { 0 };
                    let top = Term::infix('*', factors.split_off(start));
                    factors.push(self.quotient(operator, top)?);
                    numerator = factors.len();
                }
                Some((_, Level::Product)) => {
                    self.at += 1;
                    factors.push(self.factor()?);
                }
                _ if self.continues_product() => factors.push(self.factor()?),
                _ => return Ok(Term::infix('*', factors)),
            }
        }
    }

    /// `6x/2y` has `2y` below the bar, but `1/2x` is half of `x`.
    fn quotient(&mut self, operator: char, top: Term) -> Parsed {
        let mut bottom = vec![self.factor()?];
        if !(top.is_number() && bottom[0].is_number()) {
            while !bottom[0].is_bracketed() && self.is_tight() && self.continues_product() {
                bottom.push(self.factor()?);
            }
        }
        let args = vec![top, Term::infix('*', bottom)];
        self.checked(if operator == '/' { Term::infix('/', args) } else { Term::call("mod", args) })
    }

    /// Whether a factor follows with no sign before it.
    fn continues_product(&self) -> bool {
        self.dialect.is_lenient()
            && !self.ends_integrand()
            && match self.peek() {
                Lexeme::Number(_) => !matches!(self.tokens[self.at - 1].lexeme, Lexeme::Number(_)),
                Lexeme::Name(_) | Lexeme::Function(_) | Lexeme::Quoted(_) => true,
                Lexeme::Mark('|') => !self.in_bars,
                Lexeme::Mark(mark) => "([{⌊⌈√∛∫∑∏".contains(*mark),
                Lexeme::Operator(_) | Lexeme::End => false,
            }
    }

    fn factor(&mut self) -> Parsed {
        if let Some(sign) = self.take_sign() {
            return Ok(self.nested(Self::factor)?.signed(sign));
        }
        let mut base = self.operand()?;
        while let Some((_, Level::Power)) = self.operator() {
            self.at += 1;
            let exponent = self.nested(Self::exponent)?;
            base = self.checked(Term::infix('^', vec![base, exponent]))?;
        }
        Ok(base)
    }

    fn exponent(&mut self) -> Parsed {
        match self.peek() {
            Lexeme::Mark('{') if self.dialect.is_lenient() => self.script(),
            // REDUCE groups powers to the left.
            Lexeme::Number(_) | Lexeme::Name(_) | Lexeme::Mark(_)
                if self.dialect.style == Style::Reduce =>
            {
                self.operand()
            }
            _ => self.factor(),
        }
    }
}

impl Level {
    pub(super) fn tighter(self) -> Level {
        use Level::*;
        [Equivalent, Implies, Or, And, Relation, Range, Sum, Operation, Product, Power]
            .into_iter()
            .find(|level| *level > self)
            .unwrap_or(Atom)
    }
}
