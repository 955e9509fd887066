//! Prefix notation, as in Lisp: `(+ (* 2 x) 1)`. Polish notation without brackets is read too.

use std::ops::Range;

use radicand_icons::{ConvertError, Converter, Reading, Scope, Writing};
use radicand_model::{Class, Expr, Function, MAX_DEPTH, Sign, TooDeep};

use super::lower::{Warnings, lower};
use super::names;
use super::raise::raise;
use super::term::{CONSTANTS, Head, MATRIX_POWER, MATRIX_TIMES, StandIn, Term};

pub(super) const NAME: &str = "prefix";

/// The first spelling of each is written.
#[rustfmt::skip]
const OPERATORS: &[(&str, char)] = &[
    ("+", '+'), ("-", '−'), ("*", '*'), ("/", '/'), ("^", '^'), ("=", '='), ("!=", '≠'), ("<", '<'),
    (">", '>'), ("<=", '≤'), (">=", '≥'), ("and", '∧'), ("or", '∨'), ("implies", '⇒'), ("iff", '⇔'),
    ("sequence", ','), ("*", MATRIX_TIMES), ("^", MATRIX_POWER), ("plus", '+'), ("minus", '−'),
    ("difference", '−'), ("times", '*'), ("quotient", '/'), ("expt", '^'), ("**", '^'), ("/=", '≠'),
];
const BRACKETS: [(&str, char, char); 3] =
    [("list", '[', ']'), ("set", '{', '}'), ("tuple", '(', ')')];

pub(super) struct Prefix;

impl Converter for Prefix {
    fn title(&self) -> &str {
        "Prefix notation"
    }

    fn write(&self, expr: &Expr, scope: &Scope) -> Result<Writing, ConvertError> {
        let mut warnings = Warnings::new("Prefix notation");
        let term = lower(expr, scope, NAME, &mut warnings)?;
        let mut writer = Writer { text: String::new(), warnings };
        writer.term(&term);
        Ok(Writing { text: writer.text, warnings: writer.warnings.messages })
    }

    fn can_read(&self) -> bool {
        true
    }

    fn read(&self, source: &str, scope: &mut Scope) -> Result<Reading, ConvertError> {
        let mut reader = Reader { source, at: 0 };
        let term = reader.term(1)?;
        match reader.next() {
            ("", _) => raise(&term, scope, NAME),
            (_, place) => Err(ConvertError::at(place, "the formula has already ended here")),
        }
    }
}

fn operator(word: &str) -> Option<char> {
    let spelled = OPERATORS.iter().find(|row| row.0 == word).map(|row| row.1);
    let is_operator = |c: &char| matches!(Class::of(*c), Class::Binary | Class::Relation);
    spelled.or_else(|| word.parse().ok().filter(is_operator))
}

fn is_unary(word: &str) -> bool {
    word == "sqrt" || Function::named(word).is_some()
}

fn constant(word: &str) -> Option<&'static str> {
    CONSTANTS.iter().map(|row| row.1).find(|name| name[1..] == *word)
}

struct Writer {
    text: String,
    warnings: Warnings,
}

impl Writer {
    fn term(&mut self, term: &Term) {
        match &term.head {
            Head::Number(digits) => self.text.push_str(digits),
            Head::Name(name) => match name.strip_prefix('%') {
                Some(constant) => self.text.push_str(constant),
                None if is_unary(name) => self.text.extend([name, "_"]),
                None => self.text.push_str(&own(name)),
            },
            Head::Quoted(latex) => self.text.push_str(&names::escape(names::LATEX_PREFIX, latex)),
            Head::Call(name) if name == "matrix_row" => self.list("list", &term.args),
            Head::Call(name) if name == "held_diff" => self.list("diff", &term.args),
            Head::Call(name) => self.list(&own(name), &term.args),
            Head::Sum(signs) => self.sum(signs, &term.args),
            Head::Relation(signs) if signs.iter().all(|sign| *sign == signs[0]) => {
                self.operation(signs[0], &term.args);
            }
            Head::Relation(signs) => self.term(&Term::unchained(signs, &term.args)),
            Head::Infix(sign) => self.operation(*sign, &term.args),
            &Head::Enclosed(open, close) => {
                let known = BRACKETS.iter().find(|row| (row.1, row.2) == (open, close));
                let stand_in = || self.warnings.stand_in(StandIn::Brackets(open, close));
                let name = known.map_or_else(stand_in, |row| row.0.into());
                self.list(&name, &term.args);
            }
        }
    }

    fn sum(&mut self, signs: &[Sign], terms: &[Term]) {
        match signs {
            [sign] | [Sign::Plus, sign] => self.operation(sign.character(), terms),
            [Sign::Plus, rest @ ..] if rest.iter().all(|sign| *sign == Sign::Minus) => {
                self.list("-", terms);
            }
            _ => {
                self.text.push_str("(+");
                for (sign, term) in signs.iter().zip(terms) {
                    self.text.push(' ');
                    match sign {
                        Sign::Plus => self.term(term),
                        _ => self.operation(sign.character(), std::slice::from_ref(term)),
                    }
                }
                self.text.push(')');
            }
        }
    }

    fn operation(&mut self, sign: char, args: &[Term]) {
        let name = match OPERATORS.iter().find(|row| row.1 == sign) {
            Some(row) => row.0.into(),
            None if operator(&sign.to_string()).is_some() => sign.to_string(),
            None => self.warnings.stand_in(StandIn::Operator(sign)).into(),
        };
        self.list(&name, args);
    }

    fn list(&mut self, head: &str, args: &[Term]) {
        self.text.extend(["(", head]);
        for arg in args {
            self.text.push(' ');
            self.term(arg);
        }
        self.text.push(')');
    }
}

/// A final `_` makes a word of the notation the user's own.
fn own(name: &str) -> String {
    let is_taken = operator(name).is_some()
        || constant(name).is_some()
        || BRACKETS.iter().any(|row| row.0 == name);
    format!("{name}{}", if is_taken { "_" } else { "" })
}

struct Reader<'a> {
    source: &'a str,
    at: usize,
}

impl<'a> Reader<'a> {
    /// The next bracket or word, which is empty at the end.
    fn next(&mut self) -> (&'a str, Range<usize>) {
        let rest = self.source[self.at..].trim_start();
        let start = self.source.len() - rest.len();
        let length = match rest.find(|c: char| c.is_whitespace() || c == '(' || c == ')') {
            Some(length) => length.max(1),
            None => rest.len(),
        };
        self.at = start + length;
        (&rest[..length], start..self.at)
    }

    fn term(&mut self, depth: usize) -> Result<Term, ConvertError> {
        let (word, place) = self.next();
        if depth > MAX_DEPTH {
            return Err(ConvertError::at(place, TooDeep.to_string()));
        }
        let (head, place, arity) = match word {
            "(" => {
                let (head, place) = self.next();
                (head, place, None)
            }
            _ if operator(word).is_some() => (word, place, Some(2)),
            _ if is_unary(word) => (word, place, Some(1)),
            _ => return atom(word, place),
        };
        let mut args = Vec::new();
        while arity.map_or_else(|| !self.closes(), |arity| args.len() < arity) {
            args.push(self.term(depth + 1)?);
        }
        let term = applied(head, args).map_err(|cause| ConvertError::at(place, cause))?;
        Ok(term.within_limits()?)
    }

    fn closes(&mut self) -> bool {
        let closes = self.source[self.at..].trim_start().starts_with(')');
        if closes {
            self.next();
        }
        closes
    }
}

fn identifier(word: &str) -> Option<&str> {
    let is_name = word.starts_with(char::is_alphabetic)
        && word.chars().all(|c| c.is_alphanumeric() || c == '_');
    is_name.then(|| word.strip_suffix('_').unwrap_or(word))
}

fn atom(word: &str, place: Range<usize>) -> Result<Term, ConvertError> {
    let ratio = || {
        let (top, bottom) = word.split_once('/')?;
        Some(Term::infix('/', vec![Term::decimal(top)?, Term::decimal(bottom)?]))
    };
    let name = constant(word).or_else(|| identifier(word)).map(Term::name);
    name.or_else(|| Term::decimal(word)).or_else(ratio).ok_or_else(|| {
        let found = if word.is_empty() { "the formula ends" } else { "this is none" };
        ConvertError::at(place, format!("expected a number, a name or a bracket, but {found}"))
    })
}

fn applied(head: &str, args: Vec<Term>) -> Result<Term, String> {
    if let Some(&(_, open, close)) = BRACKETS.iter().find(|row| row.0 == head) {
        return Ok(Term::new(Head::Enclosed(open, close), args));
    }
    let Some(sign) = operator(head) else {
        let name = identifier(head).ok_or("expected an operator or a function's name")?;
        return Ok(Term::call(name, args));
    };
    let signs = [Sign::Minus, Sign::PlusMinus, Sign::MinusPlus];
    Ok(match (sign, args.len(), signs.into_iter().find(|s| s.character() == sign)) {
        (_, 0, _) => return Err(format!("`{head}` needs an operand")),
        ('+', _, _) => Term::sum(args),
        (_, count, Some(sign)) => {
            let mut signs = vec![sign; count];
            signs[0] = if count > 1 { Sign::Plus } else { sign };
            Term::new(Head::Sum(signs), args)
        }
        ('/', count, _) => {
            let mut args = args;
            let top = if count > 1 { args.remove(0) } else { Term::number("1") };
            Term::infix('/', vec![top, Term::infix('*', args)])
        }
        ('*', _, _) | ('^', 2, _) => Term::infix(sign, args),
        ('^', _, _) | (_, 1, _) => return Err(format!("`{head}` needs two operands")),
        _ => Term::infix(sign, args),
    })
}
