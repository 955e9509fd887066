//! Terms as infix text, with brackets only where precedence needs them.

use radicand_model::Sign;

use super::{Dialect, Level, Style};
use crate::algebraic::lower::BETWEEN;
use crate::algebraic::raise::{APPLY, INDEX};
use crate::algebraic::term::{Head, MATRIX_TIMES, Term};

/// The call whose second argument is a method of its first.
pub(super) const METHOD: &str = ".";

pub(super) fn print(dialect: &Dialect, term: &Term) -> String {
    let mut printer = Printer { dialect, text: String::new() };
    printer.term(term, Level::List);
    printer.text
}

struct Printer<'a> {
    dialect: &'a Dialect,
    text: String,
}

/// Whether `term` is a negation, or a product or quotient that begins with one.
fn leads_with_minus(term: &Term) -> bool {
    match &term.head {
        Head::Sum(signs) => signs[..] == [Sign::Minus],
        Head::Infix('*' | '/') => leads_with_minus(&term.args[0]),
        _ => false,
    }
}

impl Printer<'_> {
    fn level(&self, term: &Term) -> Level {
        match &term.head {
            _ if leads_with_minus(term) => Level::Sum,
            Head::Sum(_) => Level::Sum,
            Head::Relation(_) => Level::Relation,
            Head::Infix(operator) => Level::of(*operator).unwrap_or(Level::Operation),
            _ if self.is_conditional(term) => Level::Equivalent,
            _ => Level::Atom,
        }
    }

    fn is_conditional(&self, term: &Term) -> bool {
        matches!(self.dialect.style, Style::Maxima | Style::Reduce)
            && term.is_call("piecewise")
            && term.args.len() > 1
    }

    fn term(&mut self, term: &Term, needed: Level) {
        if self.level(term) < needed {
            return self.items('(', std::slice::from_ref(term), ')');
        }
        match &term.head {
            Head::Number(digits) => self.text.push_str(digits),
            Head::Name(name) => self.name(name),
            Head::Quoted(text) => self.text.extend(["\"", &text.replace('"', "\"\""), "\""]),
            _ if self.is_conditional(term) => self.conditional(&term.args),
            Head::Call(name) => self.call(name, &term.args),
            Head::Enclosed('{', '}') if term.args.is_empty() && self.dialect.is_lenient() => {
                self.text.push('∅')
            }
            Head::Enclosed(open, close) => self.items(*open, &term.args, *close),
            Head::Sum(signs) => self.sum(signs, &term.args),
            Head::Relation(relations) => {
                self.term(&term.args[0], Level::Range);
                for (relation, side) in relations.iter().zip(&term.args[1..]) {
                    self.operator(*relation);
                    self.term(side, Level::Range);
                }
            }
            Head::Infix(operator) => self.infix(*operator, &term.args),
        }
    }

    fn name(&mut self, name: &str) {
        for character in name.chars() {
            let is_plain = matches!(character, 'a'..='z' | '0'..='9' | '_');
            if self.dialect.style == Style::Reduce && !is_plain {
                self.text.push('!');
            }
            self.text.push(character);
        }
    }

    fn call(&mut self, name: &str, args: &[Term]) {
        match (name, args) {
            (BETWEEN, [body, lower, upper]) => {
                self.items('[', std::slice::from_ref(body), ']');
                for (mark, bound) in [('_', lower), ('^', upper)] {
                    self.text.push(mark);
                    match bound.head {
                        Head::Number(_) | Head::Name(_) => self.term(bound, Level::Atom),
                        _ => self.items('(', std::slice::from_ref(bound), ')'),
                    }
                }
            }
            (METHOD, [object, method]) => {
                self.term(object, Level::Atom);
                self.text.push('.');
                self.term(method, Level::Atom);
            }
            (INDEX | APPLY, [head, rest @ ..]) => {
                self.term(head, Level::Atom);
                let (open, close) = if name == INDEX { ('[', ']') } else { ('(', ')') };
                self.items(open, rest, close);
            }
            _ => {
                self.name(name);
                self.items('(', args, ')');
            }
        }
    }

    fn items(&mut self, open: char, items: &[Term], close: char) {
        self.text.push(open);
        for (index, item) in items.iter().enumerate() {
            if index > 0 {
                self.text.push_str(", ");
            }
            self.term(item, if items.len() > 1 { Level::List.tighter() } else { Level::List });
        }
        self.text.push(close);
    }

    fn conditional(&mut self, parts: &[Term]) {
        for (index, part) in parts.iter().enumerate() {
            self.text.push_str(match index {
                0 => "if ",
                _ if index % 2 == 1 => " then ",
                _ if index + 1 == parts.len() => " else ",
                _ => " else if ",
            });
            self.term(part, Level::Or);
        }
    }

    fn operator(&mut self, operator: char) {
        let (before, after) = match Level::of(operator) {
            Some(Level::List) => ("", " "),
            _ if operator == MATRIX_TIMES && self.dialect.spelling(operator) == Some(".") => {
                (" ", " ")
            }
            Some(Level::Sum | Level::Product | Level::Power) => ("", ""),
            _ => (" ", " "),
        };
        self.text.push_str(before);
        match self.dialect.spelling(operator).filter(|_| operator != '±') {
            Some(spelling) => self.text.push_str(spelling),
            None => self.text.push(operator),
        }
        self.text.push_str(after);
    }

    fn sum(&mut self, signs: &[Sign], terms: &[Term]) {
        for (index, (sign, term)) in signs.iter().zip(terms).enumerate() {
            if index == 0 && *sign == Sign::Plus {
                self.term(term, Level::Sum);
            } else {
                self.operator(sign.character());
                self.term(term, Level::Product);
            }
        }
    }

    fn infix(&mut self, operator: char, operands: &[Term]) {
        let level = Level::of(operator).unwrap_or(Level::Operation);
        let groups_right = !matches!(self.dialect.style, Style::Maple | Style::Reduce);
        let (first, later) = match operator {
            '*' | '/' if leads_with_minus(&operands[0]) => (Level::Sum, Level::Product),
            '*' | '/' => (Level::Product, Level::Product),
            _ if level == Level::Power && groups_right => (Level::Atom, Level::Power),
            '$' => (Level::Atom, Level::Atom),
            _ => (level.tighter(), level.tighter()),
        };
        for (index, operand) in operands.iter().enumerate() {
            if index > 0 {
                self.operator(operator);
            }
            let needed = match index {
                0 => first,
                _ if operator == '/' => Level::Power,
                _ => later,
            };
            self.term(operand, needed);
        }
    }
}
