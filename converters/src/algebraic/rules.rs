//! Tables that say how a syntax spells the project's terms.
//!
//! A rule is `ours <> theirs`, or with `>>` only for writing and `<<` only for reading. Each side
//! is a pattern: `_0` to `_3` stand for terms, and `__` for all the remaining arguments. The first
//! rule that fits is used.

use radicand_model::Function;
use rustc_hash::FxHashSet;
use smol_str::SmolStr;

use super::infix;
use super::term::{Head, Term};

const REST: &str = "__";

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Direction {
    Write,
    Read,
}

#[derive(Default)]
pub(super) struct Rules {
    write: Vec<(Term, Term)>,
    read: Vec<(Term, Term)>,
    /// The names and functions to which the syntax gives a meaning of its own.
    taken: FxHashSet<(bool, SmolStr)>,
}

#[derive(Default)]
struct Bindings<'a> {
    terms: [Option<&'a Term>; 4],
    rest: &'a [Term],
}

/// What a syntax does with the terms that no rule fits.
pub(super) trait Fallback {
    fn translate(&mut self, rules: &Rules, term: &Term) -> Term;
}

impl Rules {
    /// Parses tables of rules, parted by `;` or by line ends. `f()` is short for `f(__)`.
    pub(super) fn new(tables: &[&str]) -> Rules {
        let mut rules = Rules::default();
        let lines = tables.iter().flat_map(|table| table.split(['\n', ';']));
        for rule in lines.filter(|line| !line.trim().is_empty()) {
            let (arrow, (ours, theirs)) = [" <> ", " >> ", " << "]
                .into_iter()
                .find_map(|arrow| Some((arrow.trim(), rule.split_once(arrow)?)))
                .expect("a rule has an arrow");
            let [ours, theirs] =
                [ours, theirs].map(|side| infix::pattern(&side.replace("()", "(__)")));
            if arrow != ">>" {
                match &theirs.head {
                    Head::Name(name) => rules.taken.insert((false, name.clone())),
                    Head::Call(name) => rules.taken.insert((true, name.clone())),
                    _ => false,
                };
                rules.read.push((theirs.clone(), ours.clone()));
            }
            if arrow != "<<" {
                rules.write.push((ours, theirs));
            }
        }
        // A function that both sides have differs only in its arguments.
        for (_, ours) in &rules.read {
            if let Head::Call(name) = &ours.head {
                rules.taken.remove(&(true, name.clone()));
            }
        }
        rules.taken.retain(|(is_function, name)| !is_function || Function::named(name).is_none());
        rules
    }

    /// Whether reading `name`, as a function or else as a variable, would give something else.
    pub(super) fn takes(&self, name: &str, is_function: bool) -> bool {
        self.taken.contains(&(is_function, name.into()))
    }

    pub(super) fn apply(&self, direction: Direction, term: &Term, rest: &mut dyn Fallback) -> Term {
        let rules = if direction == Direction::Write { &self.write } else { &self.read };
        for (pattern, template) in rules {
            let mut bindings = Bindings::default();
            if bind(pattern, term, &mut bindings) {
                return fill(template, &bindings, &mut |part| self.apply(direction, part, rest));
            }
        }
        rest.translate(self, term)
    }

    pub(super) fn apply_all(
        &self,
        direction: Direction,
        terms: &[Term],
        rest: &mut dyn Fallback,
    ) -> Vec<Term> {
        let mut results = Vec::with_capacity(terms.len());
        for term in terms {
            results.push(self.apply(direction, term, rest));
        }
        results
    }
}

fn placeholder(term: &Term) -> Option<usize> {
    let Head::Name(name) = &term.head else { return None };
    name.strip_prefix('_')?.parse().ok()
}

fn is_rest(term: &Term) -> bool {
    matches!(&term.head, Head::Name(name) if name == REST)
}

fn bind<'a>(pattern: &Term, term: &'a Term, bindings: &mut Bindings<'a>) -> bool {
    if let Some(index) = placeholder(pattern) {
        return *bindings.terms[index].get_or_insert(term) == term;
    }
    if pattern.head != term.head {
        return false;
    }
    let has_rest = pattern.args.last().is_some_and(is_rest);
    let fixed = pattern.args.len() - usize::from(has_rest);
    if term.args.len() < fixed || !has_rest && term.args.len() > fixed {
        return false;
    }
    if has_rest {
        bindings.rest = &term.args[fixed..];
    }
    pattern.args[..fixed].iter().zip(&term.args).all(|(part, arg)| bind(part, arg, bindings))
}

fn fill(template: &Term, bindings: &Bindings, translate: &mut dyn FnMut(&Term) -> Term) -> Term {
    if let Some(term) = placeholder(template).and_then(|index| bindings.terms[index]) {
        return translate(term);
    }
    if template.is_bracketed() && !is_rest(&template.args[0]) {
        return fill(&template.args[0], bindings, translate);
    }
    let mut args = Vec::with_capacity(template.args.len());
    for arg in &template.args {
        if is_rest(arg) {
            args.extend(bindings.rest.iter().map(&mut *translate));
        } else {
            args.push(fill(arg, bindings, translate));
        }
    }
    Term::new(template.head.clone(), args)
}
