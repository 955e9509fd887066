//! Calculus as it is written by hand: `dy/dx`, `∫ f dx`, `∑_(k=1)^n f` and `lim x->0 f`.

use radicand_icons::ConvertError;

use super::{Parsed, Parser};
use crate::algebraic::infix::Level;
use crate::algebraic::infix::lexer::Lexeme;
use crate::algebraic::term::{Head, Term};

impl<'a> Parser<'a> {
    fn lexeme(&self, index: usize) -> &'a Lexeme {
        self.tokens.get(index).map_or(&Lexeme::End, |token| &token.lexeme)
    }

    /// The `x`, if the token at `index` begins `dx`.
    fn differential(&self, index: usize) -> Option<Term> {
        let (Lexeme::Name(d), Lexeme::Name(name)) = (self.lexeme(index), self.lexeme(index + 1))
        else {
            return None;
        };
        let is_tight = self.tokens[index].range.end == self.tokens[index + 1].range.start;
        (d == "d" && is_tight).then(|| Term::name(name.clone()))
    }

    pub(super) fn ends_integrand(&self) -> bool {
        self.in_integral && self.differential(self.at).is_some()
    }

    /// The index after the brackets that open at `index`, or `index` if none do.
    fn past_brackets(&self, index: usize) -> usize {
        /// Looking further from every `d(` would take quadratic time.
        const REACH: usize = 1000;
        let mut depth = 0;
        for end in (index..self.tokens.len()).take(REACH) {
            match self.lexeme(end) {
                Lexeme::Mark('(') => depth += 1,
                Lexeme::Mark(')') if depth == 1 => return end + 1,
                _ if depth == 0 => break,
                Lexeme::Mark(')') => depth -= 1,
                _ => {}
            }
        }
        index
    }

    /// Whether `d/dx`, `dy/dx` or `d^2y/dx^2` begins here.
    pub(super) fn is_at_derivative(&self) -> bool {
        if !self.dialect.is_lenient() || !matches!(self.peek(), Lexeme::Name(d) if d == "d") {
            return false;
        }
        let mut end = self.at + 1;
        if *self.lexeme(end) == Lexeme::Operator('^') {
            end = self.past_brackets(end + 1).max(end + 2);
        }
        end += usize::from(matches!(self.lexeme(end), Lexeme::Name(_)));
        end = self.past_brackets(end);
        *self.lexeme(end) == Lexeme::Operator('/') && self.differential(end + 1).is_some()
    }

    fn script_after(&mut self, lead: &Lexeme) -> Result<Option<Term>, ConvertError> {
        self.take(lead).then(|| self.signed_script()).transpose()
    }

    fn take_differential(&mut self) -> Parsed {
        let variable = self.differential(self.at).ok_or_else(|| self.expected("`dx` or the like"));
        variable.inspect(|_| self.at += 2)
    }

    pub(super) fn derivative(&mut self) -> Parsed {
        self.at += 1;
        let order = self.script_after(&Lexeme::Operator('^'))?;
        let mut body = None;
        if !self.take(&Lexeme::Operator('/')) {
            body = Some(self.operand()?);
            if !self.take(&Lexeme::Operator('/')) {
                return Err(self.expected("`/`"));
            }
        }
        let variable = self.take_differential()?;
        if order.is_some() && self.script_after(&Lexeme::Operator('^'))? != order {
            return Err(self.error("the derivative has one order above and another below"));
        }
        let body = match (body, self.peek()) {
            (Some(body), _) => body,
            (None, Lexeme::Mark('(' | '[')) => self.factor()?,
            (None, _) => self.product()?,
        };
        Ok(Term::call("diff", [body, variable].into_iter().chain(order).collect()))
    }

    pub(super) fn integral(&mut self) -> Parsed {
        self.at += 1;
        let lower = self.script_after(&Lexeme::Mark('_'))?;
        let upper = self.script_after(&Lexeme::Operator('^'))?;
        if lower.is_some() != upper.is_some() {
            return Err(self.error("an integral needs both its limits, or neither"));
        }
        let outer = std::mem::replace(&mut self.in_integral, true);
        let mut body =
            if self.ends_integrand() { Term::number("1") } else { self.expression(Level::Sum)? };
        self.in_integral = outer;
        let variable = self.take_differential()?;
        if self.take(&Lexeme::Operator('/')) {
            body = Term::infix('/', vec![body, self.factor()?]);
        }
        Ok(Term::call(
            "integrate",
            [body, variable].into_iter().chain(lower).chain(upper).collect(),
        ))
    }

    pub(super) fn big_operator(&mut self) -> Parsed {
        let name = if *self.peek() == Lexeme::Mark('∑') { "sum" } else { "product" };
        self.at += 1;
        let start = self.script_after(&Lexeme::Mark('_'))?;
        let start = start.filter(|start| start.head == Head::Relation(vec!['=']));
        let Some((start, last)) = start.zip(self.script_after(&Lexeme::Operator('^'))?) else {
            return Err(self.expected("a range such as `_(k=1)^n`"));
        };
        Ok(Term::call(name, [vec![self.product()?], start.args, vec![last]].concat()))
    }

    /// What follows a `lim` that is not called: `x->0` or `_{x->0}`, and the expression.
    pub(super) fn limit(&mut self) -> Parsed {
        let approach = match self.script_after(&Lexeme::Mark('_'))? {
            Some(script) => script,
            None if *self.lexeme(self.at + 1) == Lexeme::Operator('→') => {
                let variable = self.script()?;
                self.at += 1;
                Term::new(Head::Relation(vec!['→']), vec![variable, self.signed_script()?])
            }
            None => Term::number("0"),
        };
        if approach.head != Head::Relation(vec!['→']) {
            return Err(self.expected("an approach such as `x->0`"));
        }
        Ok(Term::call("limit", [vec![self.product()?], approach.args].concat()))
    }
}
