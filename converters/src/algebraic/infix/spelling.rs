//! What happens to the terms that no rule of a dialect fits.

use radicand_model::{Function, NamedKind, Registry, Sign};
use smol_str::{SmolStr, format_smolstr};

use super::printer::METHOD;
use super::{Dialect, Level, Style, lexer};
use crate::algebraic::lower::{BETWEEN, Warnings};
use crate::algebraic::names;
use crate::algebraic::raise::{APPLY, INDEX, PROSE};
use crate::algebraic::rules::{Direction, Fallback, Rules};
use crate::algebraic::term::{Head, StandIn, Term};

/// Functions that SymPy calls as we do, beyond those of one real argument.
const SYMPY_FUNCTIONS: &str = "sqrt factorial binomial det gcd lcm erf erfc polylog atan2 arg conjugate transpose diff integrate";

pub(super) struct Outward<'a> {
    pub(super) dialect: &'a Dialect,
    pub(super) registry: &'a Registry,
    pub(super) warnings: &'a mut Warnings,
}

impl Fallback for Outward<'_> {
    fn translate(&mut self, rules: &Rules, term: &Term) -> Term {
        if let Head::Relation(relations) = &term.head
            && relations.len() > 1
            && !self.dialect.is_lenient()
        {
            return rules.apply(Direction::Write, &Term::unchained(relations, &term.args), self);
        }
        if let (true, [Term { head: Head::Name(base), .. }, indices @ ..]) =
            (term.is_call(INDEX), &term.args[..])
        {
            let indices = rules.apply_all(Direction::Write, indices, self);
            return self.indexed(base, indices);
        }
        let args = rules.apply_all(Direction::Write, &term.args, self);
        self.node(&term.head, args)
    }
}

impl Outward<'_> {
    fn node(&mut self, head: &Head, args: Vec<Term>) -> Term {
        let style = self.dialect.style;
        match head {
            Head::Name(name) => self.variable(name),
            Head::Quoted(latex) if style != Style::Lenient => {
                Term::name(names::escape(names::LATEX_PREFIX, latex))
            }
            Head::Call(name) => self.call(name, args),
            Head::Sum(signs) => self.sum(signs, args),
            Head::Infix(sign @ ('/' | '^')) if style == Style::Python => exact(*sign, args),
            Head::Infix(sign) if !self.has(*sign) => self.stand_in(StandIn::Operator(*sign), args),
            Head::Relation(signs) if !signs.iter().all(|sign| self.has(*sign)) => match signs[..] {
                [sign] => self.stand_in(StandIn::Operator(sign), args),
                _ => {
                    let links = Term::unchained(signs, &args).args.into_iter();
                    Term::infix('∧', links.map(|link| self.node(&link.head, link.args)).collect())
                }
            },
            &Head::Enclosed(open, close) => match (open, close) {
                ('(', ')') | ('[', ']') | ('{', '}') => Term::new(head.clone(), args),
                ('(', ']') | ('[', ')') if style == Style::Lenient && args.len() == 2 => {
                    Term::new(head.clone(), args)
                }
                _ => self.stand_in(StandIn::Brackets(open, close), args),
            },
            _ => Term::new(head.clone(), args),
        }
    }

    fn indexed(&self, base: &SmolStr, indices: Vec<Term>) -> Term {
        let base = match self.dialect.style {
            Style::Reduce => return Term::call(self.escaped(base, true), indices),
            Style::Python => Term::call("IndexedBase", vec![Term::quoted(base.clone())]),
            _ => self.variable(base),
        };
        Term::call(INDEX, [vec![base], indices].concat())
    }

    fn has(&self, operator: char) -> bool {
        self.dialect.spelling(operator).is_some()
            || self.dialect.is_lenient() && lexer::is_own_operator(self.dialect, operator)
    }

    fn stand_in(&mut self, stand_in: StandIn, args: Vec<Term>) -> Term {
        let name = self.warnings.stand_in(stand_in);
        self.call(&name, args)
    }

    fn sum(&mut self, signs: &[Sign], terms: Vec<Term>) -> Term {
        let signed = signs.iter().zip(terms).map(|(&sign, term)| match sign {
            _ if self.has(sign.character()) => (sign, term),
            _ => (Sign::Plus, self.stand_in(StandIn::Operator(sign.character()), vec![term])),
        });
        let (signs, terms) = signed.unzip();
        Term::new(Head::Sum(signs), terms)
    }

    fn is_reserved(&self, name: &str) -> bool {
        self.dialect.reserved.split(' ').any(|word| word == name)
    }

    /// A final `_` makes any identifier the user's own.
    fn escaped(&self, name: &SmolStr, is_function: bool) -> SmolStr {
        let is_taken = self.is_reserved(name)
            || self.dialect.rules.takes(name, is_function)
            || self.dialect.is_lenient()
                && !lexer::is_one_word(self.dialect, name, is_function, self.registry);
        if is_taken { format_smolstr!("{name}_") } else { name.clone() }
    }

    fn variable(&self, name: &SmolStr) -> Term {
        match self.dialect.style {
            _ if name.starts_with('%') => Term::name(name.clone()),
            Style::Python if self.is_reserved(name) || !names::starts_with_letter(name) => {
                Term::call("Symbol", vec![Term::quoted(name.clone())])
            }
            _ => Term::name(self.escaped(name, false)),
        }
    }

    fn call(&mut self, name: &SmolStr, args: Vec<Term>) -> Term {
        if self.dialect.lacks.split(' ').any(|lacked| lacked == name) {
            self.warnings.add(&format!("`{name}`"), "it is written as an unknown function");
        }
        let is_spelled = self
            .registry
            .all::<NamedKind>()
            .any(|(_, kind)| kind.spelling(self.dialect.name) == Some(name));
        match self.dialect.style {
            Style::Python if name == "piecewise" => piecewise(args),
            _ if name == APPLY => Term::call(APPLY, args),
            Style::Python
                if matches!(name.as_str(), "dot" | "cross")
                    && args.len() == 2
                    && args[0].is_call("Matrix") =>
            {
                Term::call(
                    METHOD,
                    vec![args[0].clone(), Term::call(name.clone(), args[1..].to_vec())],
                )
            }
            Style::Python if !is_spelled && !is_sympy_function(name) => {
                let function = Term::call("Function", vec![Term::quoted(name.clone())]);
                let args = [function].into_iter().chain(args).collect();
                Term::call(APPLY, args)
            }
            _ if is_spelled || name == BETWEEN => Term::call(name.clone(), args),
            _ => Term::call(self.escaped(name, true), args),
        }
    }
}

fn is_sympy_function(name: &str) -> bool {
    Function::named(name).is_some() || SYMPY_FUNCTIONS.split(' ').any(|known| known == name)
}

fn piecewise(args: Vec<Term>) -> Term {
    let piece = |parts: &[Term]| {
        let pair = match parts {
            [condition, value] => vec![value.clone(), condition.clone()],
            _ => vec![parts[0].clone(), Term::name("True")],
        };
        Term::new(Head::Enclosed('(', ')'), pair)
    };
    Term::call("Piecewise", args.chunks(2).map(piece).collect())
}

/// Python divides its own numbers inexactly, so one of the two must be SymPy's.
fn exact(operator: char, mut args: Vec<Term>) -> Term {
    fn is_native(term: &Term) -> bool {
        match term.head {
            Head::Number(_) => true,
            Head::Infix(sign) if Level::of(sign) < Some(Level::Product) => false,
            Head::Sum(_) | Head::Infix(_) => term.args.iter().all(is_native),
            _ => false,
        }
    }
    let is_whole =
        |term: &Term| matches!(&term.head, Head::Number(digits) if !digits.contains('.'));
    if operator == '/' && args.iter().all(is_whole) {
        return Term::call("Rational", args);
    }
    if args.iter().all(is_native) && !(operator == '^' && is_whole(&args[1])) {
        let first = args.remove(0);
        args.insert(0, Term::call("S", vec![first]));
    }
    Term::infix(operator, args)
}

pub(super) struct Inward<'a>(pub(super) &'a Dialect);

impl Fallback for Inward<'_> {
    fn translate(&mut self, rules: &Rules, term: &Term) -> Term {
        let own = |name: &str| {
            let name = name.trim_start_matches('\'');
            let is_escaped = name.len() > 1 && name != names::LATEX_PREFIX;
            SmolStr::from(name.strip_suffix('_').filter(|_| is_escaped).unwrap_or(name))
        };
        let mut args = rules.apply_all(Direction::Read, &term.args, self);
        if !self.0.is_lenient() && !term.is_call("matrix") {
            // An algebra system's brackets are its printer's choice, not a person's.
            args = args.into_iter().map(without_brackets).collect();
        }
        let head = match &term.head {
            Head::Quoted(_) if !self.0.is_lenient() => {
                return Term::call(PROSE, vec![term.clone()]);
            }
            Head::Name(name) => Head::Name(own(name)),
            Head::Call(name) => Head::Call(own(name)),
            head => head.clone(),
        };
        Term::new(head, args)
    }
}

fn without_brackets(mut term: Term) -> Term {
    while term.is_bracketed() {
        term = term.args.remove(0);
    }
    term
}
