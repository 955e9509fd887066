//! Operands: numbers, names, calls and brackets, with the signs that stand before and after them.

use radicand_icons::ConvertError;
use radicand_model::{Expr, Function, Kind, Meaning, Sign};
use smol_str::{SmolStr, format_smolstr};

use super::{Parsed, Parser};
use crate::algebraic::infix::lexer::Lexeme;
use crate::algebraic::infix::{Level, Style, words};
use crate::algebraic::names;
use crate::algebraic::raise::{APPLY, INDEX};
use crate::algebraic::term::{Head, Term};

impl Parser<'_> {
    pub(super) fn operand(&mut self) -> Parsed {
        let primary = self.primary()?;
        self.postfixes(primary)
    }

    fn primary(&mut self) -> Parsed {
        let lexeme = self.peek();
        let read = match lexeme {
            Lexeme::Number(_) | Lexeme::Quoted(_) => return self.literal(),
            Lexeme::Mark('(' | '[' | '{') => return self.enclosed(),
            Lexeme::Mark('|' | '⌊' | '⌈' | '√' | '∛') => {
                return self.nested(Self::signed_operand);
            }
            Lexeme::Mark('∫') => return self.nested(Self::integral),
            Lexeme::Mark('∑' | '∏') => return self.nested(Self::big_operator),
            _ if self.is_at_derivative() => return self.nested(Self::derivative),
            Lexeme::Name(name) if name == "if" && !self.dialect.is_lenient() => {
                return self.nested(Self::conditional);
            }
            Lexeme::Name(name) => (name, Self::name as fn(&mut Self, &SmolStr) -> Parsed),
            Lexeme::Function(name) => (name, Self::function as fn(&mut Self, &SmolStr) -> Parsed),
            _ => return Err(self.expected("a number, a name or a bracket")),
        };
        self.at += 1;
        read.1(self, read.0)
    }

    /// The brackets of `[a, b; c, d]` and `[[a, b], [c, d]]` are the matrix's own.
    fn enclosed(&mut self) -> Parsed {
        let is_square = *self.peek() == Lexeme::Mark('[');
        let mut term = self.brackets()?;
        let is_row =
            |row: &Term| row.head == term.head && row.args.len() == term.args[0].args.len();
        let cells: usize = term.args.iter().map(|row| row.args.len()).sum();
        Ok(match term.head {
            Head::Enclosed('[', ']')
                if self.dialect.is_lenient() && cells > 1 && term.args.iter().all(is_row) =>
            {
                Term::call("matrix", term.args)
            }
            _ if is_square && term.is_bracketed() => term.args.remove(0),
            _ => term,
        })
    }

    fn literal(&mut self) -> Parsed {
        let term = match self.peek() {
            // The zeros in `1,000` are the user's.
            Lexeme::Number(digits)
                if self.dialect.is_lenient() && digits.bytes().all(|it| it.is_ascii_digit()) =>
            {
                Some(Term::number(digits.clone()))
            }
            Lexeme::Number(digits) => Term::decimal(digits),
            Lexeme::Quoted(text) => Some(Term::quoted(text.clone())),
            _ => None,
        };
        let term = term.ok_or_else(|| self.error("this number is out of range"))?;
        self.at += 1;
        Ok(term)
    }

    fn postfixes(&mut self, mut term: Term) -> Parsed {
        loop {
            let is_indexable = matches!(term.head, Head::Name(_)) && self.is_tight();
            let Lexeme::Mark(mark) = *self.peek() else { return Ok(term) };
            term = match mark {
                // Maple has no sign for the double factorial.
                '‼' if self.dialect.style == Style::Maple => {
                    self.at += 1;
                    postfix('!', postfix('!', term))
                }
                '!' | '‼' | '°' | '%' => {
                    self.at += 1;
                    postfix(mark, term)
                }
                '_' => {
                    self.at += 1;
                    Term::call(INDEX, vec![term, self.nested(Self::script)?])
                }
                '[' if is_indexable => self.with_arguments(INDEX, Some(term))?,
                '(' if matches!(term.head, Head::Call(_)) && !self.dialect.is_lenient()
                    || term.is_bracketed() && self.dialect.style == Style::Maple =>
                {
                    self.with_arguments(APPLY, Some(term))?
                }
                _ => return Ok(term),
            };
            term = self.checked(term)?;
        }
    }

    /// A subscript, or a superscript in braces.
    pub(super) fn script(&mut self) -> Parsed {
        match self.peek() {
            Lexeme::Mark('(' | '{') => Ok(Term::infix(',', self.brackets()?.args)),
            Lexeme::Name(name) => {
                self.at += 1;
                Ok(Term::name(name.clone()))
            }
            _ => self.primary(),
        }
    }

    fn with_arguments(&mut self, name: &str, first: Option<Term>) -> Parsed {
        let mut args = self.brackets()?.args;
        args.splice(..0, first);
        Ok(Term::call(name, args))
    }

    fn brackets(&mut self) -> Parsed {
        let (start, in_bars) = (self.at, std::mem::replace(&mut self.in_bars, false));
        let is_square = *self.peek() == Lexeme::Mark('[');
        let mut rows = vec![self.nested(Self::items)?];
        while is_square && *self.peek() == Lexeme::Mark(';') {
            rows.push(self.nested(Self::items)?);
            if rows[0].is_empty() || rows.last().map(Vec::len) != Some(rows[0].len()) {
                return Err(self.error("the rows of a matrix must be equally long"));
            }
        }
        self.in_bars = in_bars;
        let head = self.close(start, rows.iter().map(Vec::len).sum())?;
        let mut rows: Vec<_> = rows.into_iter().map(|row| Term::new(head.clone(), row)).collect();
        self.checked(match rows.len() {
            1 => rows.remove(0),
            _ => Term::new(Head::Enclosed('(', ')'), vec![Term::call("matrix", rows)]),
        })
    }

    /// The items after an opening bracket or a semicolon.
    fn items(&mut self) -> Result<Vec<Term>, ConvertError> {
        self.at += 1;
        let mut items = Vec::new();
        let is_empty = matches!(self.peek(), Lexeme::Mark(')' | ']' | '}'));
        while !is_empty && (items.is_empty() || self.take(&Lexeme::Operator(','))) {
            items.push(self.expression(Level::List.tighter())?);
        }
        Ok(items)
    }

    fn close(&mut self, start: usize, items: usize) -> Result<Head, ConvertError> {
        let opener = &self.tokens[start];
        let (open, wanted) = match opener.lexeme {
            Lexeme::Mark('(') => ('(', ')'),
            Lexeme::Mark('[') => ('[', ']'),
            _ => ('{', '}'),
        };
        let may_be_interval = self.dialect.is_lenient() && items == 2 && open != '{';
        match *self.peek() {
            Lexeme::Mark(close) if close == wanted || may_be_interval && ")]".contains(close) => {
                self.at += 1;
                Ok(Head::Enclosed(open, close))
            }
            Lexeme::End => Err(self
                .error(format!("expected `{wanted}` to close the `{open}`, but the formula ends"))),
            _ => Err(self.expected(&format!("an operator or `{wanted}`"))),
        }
    }

    /// An operand between bars, or under a radical sign.
    fn signed_operand(&mut self) -> Parsed {
        let sign = self.peek();
        self.at += 1;
        let (name, close) = match sign {
            Lexeme::Mark('√') => return Ok(Term::call("sqrt", vec![self.radicand()?])),
            Lexeme::Mark('∛') => return Ok(Term::call("cbrt", vec![self.radicand()?])),
            Lexeme::Mark('⌊') => ("floor", '⌋'),
            Lexeme::Mark('⌈') => ("ceil", '⌉'),
            _ => ("abs", '|'),
        };
        let in_bars = std::mem::replace(&mut self.in_bars, close == '|');
        let content = self.expression(Level::Sum)?;
        self.in_bars = in_bars;
        if !self.take(&Lexeme::Mark(close)) {
            return Err(self.expected(&format!("`{close}`")));
        }
        Ok(Term::call(name, vec![content]))
    }

    fn radicand(&mut self) -> Parsed {
        if *self.peek() == Lexeme::Mark('(') { self.brackets() } else { self.factor() }
    }

    /// `if a then b else c`, as `piecewise(a, b, c)`.
    fn conditional(&mut self) -> Parsed {
        let word = |word: &str| Lexeme::Name(word.into());
        let mut parts = Vec::new();
        while self.take(&word("if")) || self.take(&word("elseif")) {
            parts.push(self.expression(Level::Or)?);
            if !self.take(&word("then")) {
                return Err(self.expected("`then`"));
            }
            parts.push(self.expression(Level::Or)?);
            if self.take(&word("else")) && *self.peek() != word("if") {
                parts.push(self.expression(Level::Or)?);
                break;
            }
        }
        Ok(Term::call("piecewise", parts))
    }

    fn name(&mut self, name: &SmolStr) -> Parsed {
        let mut name = name.clone();
        let primes = self.tokens[self.at..].iter().take_while(|t| t.lexeme == Lexeme::Mark('′'));
        let primes = primes.count();
        if primes > 0 {
            self.at += primes;
            let (base, script) = name.split_at(name.find('_').unwrap_or(name.len()));
            name = format_smolstr!("{base}{}{script}", "_prime".repeat(primes));
        }
        let is_called = *self.peek() == Lexeme::Mark('(')
            && (!self.dialect.is_lenient() || self.is_tight() && self.is_applied(&name));
        if is_called {
            return self.with_arguments(&name, None);
        }
        // REDUCE lets a function of one argument go without brackets.
        let is_prefix = self.dialect.style == Style::Reduce && words::takes_bare_argument(&name);
        if is_prefix && matches!(self.peek(), Lexeme::Name(_) | Lexeme::Number(_)) {
            return Ok(Term::call(name, vec![self.nested(Self::operand)?]));
        }
        Ok(Term::name(name))
    }

    /// Whether `name` and the bracket that follows are a call, as `f(x+1)` is and `x(x+1)` is not.
    ///
    /// The model knows the custom, and needs only an outline of the bracket's content to apply it.
    fn is_applied(&self, name: &str) -> bool {
        if !names::starts_with_letter(name) || name.ends_with('_') {
            return true;
        }
        let (mut outline, mut depth) = (Vec::new(), 0);
        for token in &self.tokens[self.at..] {
            match &token.lexeme {
                Lexeme::Mark('(' | '[' | '{') => depth += 1,
                Lexeme::Mark(')' | ']' | '}') if depth == 1 => break,
                Lexeme::Mark(')' | ']' | '}') => depth -= 1,
                _ if depth > 1 => {}
                Lexeme::Name(name) => outline.push(names::decode(name)),
                Lexeme::Number(_) => outline.push(Expr::symbol('1')),
                Lexeme::Operator('^') => outline.push(Expr::superscript(Expr::symbol('2'))),
                Lexeme::Operator(operator) => outline.push(Expr::symbol(*operator)),
                Lexeme::Function(name) => {
                    outline.push(Expr::leaf(Kind::Function { name: name.clone(), limits: false }));
                    outline.push(Expr::symbol('1'));
                }
                _ => {}
            }
        }
        let content = radicand_model::group(&outline);
        let phrase = radicand_model::group(&[names::decode(name), content.bracketed()]);
        matches!(phrase.meaning(), Meaning::Apply(..))
    }

    /// A known function, as in `sin(x)`, `sin 2x`, `sin^2 x` and `log_2 x`.
    fn function(&mut self, name: &SmolStr) -> Parsed {
        if name == "lim" && *self.peek() != Lexeme::Mark('(') {
            return self.nested(Self::limit);
        }
        let has_degree = name == "sqrt" && *self.peek() == Lexeme::Mark('[');
        let base = self.take(&Lexeme::Mark('_')).then(|| self.nested(Self::script)).transpose()?;
        let power = self.take(&Lexeme::Operator('^'));
        let power = power.then(|| self.nested(Self::signed_script)).transpose()?;
        let mut args = match self.peek() {
            Lexeme::Mark('(' | '[' | '{') => self.brackets()?.args,
            Lexeme::End | Lexeme::Mark(')') => {
                return Err(self.expected(&format!("the argument of `{name}`")));
            }
            _ => vec![self.nested(Self::bare_argument)?],
        };
        if has_degree && self.is_tight() && matches!(self.peek(), Lexeme::Mark('(' | '{')) {
            let args = [self.brackets()?.args, args].concat();
            return Ok(Term::call("root", args));
        }
        args.extend(base);
        Ok(raised_call(name, args, power))
    }

    pub(super) fn signed_script(&mut self) -> Parsed {
        let sign = self.take_sign();
        let power = self.script()?;
        Ok(sign.into_iter().fold(power, Term::signed))
    }

    /// `sin 2x` is one sine, but `sin x cos x` and `sin x (x+1)` are products.
    fn bare_argument(&mut self) -> Parsed {
        let mut factors = vec![self.factor()?];
        while matches!(self.peek(), Lexeme::Name(_))
            && !self.ends_integrand()
            && (self.is_tight() || factors.last().is_some_and(Term::is_number))
        {
            factors.push(self.factor()?);
        }
        Ok(Term::infix('*', factors))
    }
}

fn postfix(mark: char, operand: Term) -> Term {
    match mark {
        '!' => Term::call("factorial", vec![operand]),
        '%' => Term::infix('/', vec![operand, Term::number("100")]),
        '‼' => Term::call("double_factorial", vec![operand]),
        _ => {
            let radians = Term::infix('*', vec![operand, Term::name("%pi")]);
            Term::infix('/', vec![radians, Term::number("180")])
        }
    }
}

/// A call with a power on its function's name, where `sin^-1` is the inverse.
fn raised_call(name: &SmolStr, args: Vec<Term>, power: Option<Term>) -> Term {
    let Some(power) = power else { return Term::call(name.clone(), args) };
    match Function::named(&format!("a{name}")) {
        Some(inverse) if power == Term::number("1").signed(Sign::Minus) => {
            Term::call(inverse.name, args)
        }
        _ => Term::infix('^', vec![Term::call(name.clone(), args), power]),
    }
}
