//! Reading an expression with the table.

use std::ops::Range;

use rustc_hash::FxHashSet;

use super::custom::{self, argument, is_transposing};
use super::spelling::{family, spelled, spells, undecorated, word};
use super::{Basis, Names, Sort};
use crate::grammar::part::{Part, is_differential_quotient, is_name, nucleus};
use crate::{Expr, Kind, Meaning, flatten, group};

/// The most tokens that a word is looked for in.
const MAX_WORD: usize = 32;

impl Names {
    /// What `expr` means at its outermost level. Its operands are to be read with this table too.
    ///
    /// The table tells a call from a product, a word from its letters, a variable `e` or `i` from
    /// the constant, and a power `T` from a transpose.
    pub fn meaning(&self, expr: &Expr) -> Meaning {
        let mut bare = expr.bare();
        if !self.is_empty() {
            bare = self.with_words(&bare).unwrap_or(bare);
            if let Some(product) = self.as_scaled(&bare) {
                return product;
            }
        }
        match bare.literal_meaning() {
            Meaning::Constant(_)
                if custom::is_constant(&bare)
                    && self.lookup(&bare.as_name()).basis > Basis::Custom =>
            {
                Meaning::Variable(bare)
            }
            Meaning::Product(factors) => self.product(bare, factors),
            Meaning::Quotient(above, below) if custom::is_variation(&above, &below) => {
                Meaning::Opaque(bare)
            }
            Meaning::Power(base, _) if self.takes_no_power(&base) => Meaning::Opaque(bare),
            // Beside a union, `0A` is no multiple: it may be the words of `A` with a 0 in front.
            Meaning::Operation(first, links)
                if links.iter().any(|(sign, operand)| {
                    "∪∩".contains(*sign) && [&first, operand].into_iter().any(custom::is_prefixed)
                }) =>
            {
                Meaning::Opaque(bare)
            }
            Meaning::Call(name, arguments) if name == "abs" && !self.is_empty() => {
                let name = match arguments.first().map(|inner| self.sort_of(inner)) {
                    Some(Sort::Matrix(_)) => "det".into(),
                    _ => name,
                };
                Meaning::Call(name, arguments)
            }
            meaning @ (Meaning::Variable(_) | Meaning::Opaque(_)) => match under_transpose(&bare) {
                Some((base, mark)) if mark.character() == Some('T') && self.is_number(&base) => {
                    Meaning::Power(base, mark)
                }
                _ => meaning,
            },
            meaning => meaning,
        }
    }

    /// The `A` of `Aᵀ`, unless the `T` is an exponent here.
    pub fn transposed(&self, expr: &Expr) -> Option<Expr> {
        let (base, mark) = under_transpose(&expr.bare())?;
        let is_plain = !mark.any(|part| matches!(part.character(), Some('−' | '†')));
        (is_plain && !matches!(self.meaning(expr), Meaning::Power(..))).then_some(base)
    }

    /// The `f+g` and the `x` of `(f+g)(x)`, if these two factors are functions and their argument.
    pub fn as_combination(&self, head: &Expr, brackets: &Expr) -> Option<(Expr, Expr)> {
        let (formula, value) = (argument(head)?, argument(brackets)?);
        let is_short = head.width() + brackets.width() == 2 && formula.size() <= MAX_WORD as u64;
        if !is_short || formula.any(|part| *part.kind() == Kind::Application) {
            return None;
        }
        let is_function = |(name, _): &(Expr, _)| match self.lookup(name) {
            fact if fact.is_stated() => matches!(fact.sort, Sort::Function(_)),
            _ => matches!(name.character(), Some('f' | 'g' | 'h')),
        };
        let names = self.occurrences(formula);
        let is_combination = names.iter().any(|(name, _)| *name != names[0].0)
            && names.iter().all(is_function)
            && names.iter().any(|(name, _)| matches!(self.lookup(name).sort, Sort::Function(_)))
            && !self.occurrences(value).iter().any(is_function);
        is_combination.then(|| (formula.clone(), value.clone()))
    }

    /// Whether `base` is surely a number, so that a `T` on it is an exponent.
    fn is_number(&self, base: &Expr) -> bool {
        let is_sure = |part: &Expr| match self.meaning(part) {
            Meaning::Variable(name) => self.lookup(&name.as_name()).is_stated(),
            meaning => matches!(meaning, Meaning::Number(_)),
        };
        let has_sure_part = match self.meaning(base) {
            Meaning::Sum(terms) => terms.iter().any(|(_, term)| is_sure(term)),
            Meaning::Quotient(above, _) => is_sure(&above),
            _ => is_sure(base),
        };
        (has_sure_part || self.is_number_by_name('T'))
            && matches!(self.sort_of(base), Sort::Scalar(_) | Sort::Constant(_))
    }

    /// `ℝ^{n×n}` has a shape for its exponent, and `|V|²` or `||x||²` more than a sign to lose.
    fn takes_no_power(&self, base: &Expr) -> bool {
        if !matches!(base.bare().kind(), Kind::Brackets(_)) {
            return base.width() == 1 && custom::is_operator(base);
        }
        let may_be_no_number = |inner: &Expr| match inner.literal_meaning() {
            Meaning::Call(name, _) => name == "abs",
            Meaning::Variable(name) => {
                name.character().is_some_and(char::is_uppercase)
                    && self.lookup(&name.as_name()).basis == Basis::Custom
            }
            _ => false,
        };
        match base.literal_meaning() {
            Meaning::Call(name, inner) if name == "abs" => inner.iter().any(may_be_no_number),
            meaning => matches!(meaning, Meaning::Enclosed(..)),
        }
    }

    /// `expr` with each word among its tokens as one token, if it has any.
    pub(super) fn with_words(&self, expr: &Expr) -> Option<Expr> {
        match expr.kind() {
            Kind::Product | Kind::Application => {}
            // In `distance/duration` no `d` is a differential.
            Kind::Fraction(_) if is_differential_quotient(expr) => {
                let [above, below] = [0, 1].map(|slot| self.with_words(expr.child(slot)));
                return Some(expr.with_children([above?, below?]));
            }
            _ => return None,
        }
        let mut tokens = flatten(expr);
        let words = self.words_among(&tokens);
        for range in words.iter().rev() {
            let joined = word(&spelled(&tokens[range.clone()]));
            tokens.splice(range.clone(), [joined]);
        }
        (!words.is_empty()).then(|| group(&tokens))
    }

    /// The runs of `tokens` that spell a word, in order. The longest known word goes first.
    pub(super) fn words_among(&self, tokens: &[Expr]) -> Vec<Range<usize>> {
        let (mut words, mut end) = (Vec::new(), 0);
        for run in tokens.chunk_by(|a, b| spells(a) && spells(b)) {
            let mut start = end;
            end += run.len();
            if self.is_word_by_use(run) {
                words.push(start..end);
                continue;
            }
            while start < end {
                let mut ranges = (start + 2..=end.min(start + MAX_WORD)).rev().map(|to| start..to);
                let known = ranges.find(|range| self.has_word(&spelled(&tokens[range.clone()])));
                start = known.as_ref().map_or(start + 1, |range| range.end);
                words.extend(known);
            }
        }
        words
    }

    /// Whether these letters stand alone elsewhere as a name does, and not most of them are names.
    fn is_word_by_use(&self, run: &[Expr]) -> bool {
        let is_stated = |letter: &&Expr| self.stated(&letter.as_name()).is_some();
        (3..=MAX_WORD).contains(&run.len())
            && 2 * run.iter().filter(is_stated).count() <= run.len()
            && self.used(&word(&spelled(run)), |_| true).is_some()
    }

    /// `g(t+1)²` as a product, where the grammar saw a call and `g` is known to be no function.
    fn as_scaled(&self, expr: &Expr) -> Option<Meaning> {
        let call = match expr.kind() {
            Kind::Factorial => nucleus(expr.child(0)),
            _ => nucleus(expr),
        };
        let head = call.children().get(0).filter(|_| *call.kind() == Kind::Application)?;
        let brackets = call.children().last().filter(|last| custom::is_round(last))?;
        let content = argument(brackets).filter(|_| is_name(head))?;
        let name = match head.literal_meaning() {
            Meaning::Power(base, _) => base,
            _ => head.clone(),
        };
        let (fact, _) = self.stated(&name.as_name())?;
        let is_arguments = matches!(content.kind(), Kind::List | Kind::Row | Kind::Relation);
        // After `x ∈ ℝ`, `x(t)` is still its value at a time.
        let is_factor = match fact.sort {
            Sort::Function(_) => false,
            _ if fact.basis == Basis::Definition => true,
            Sort::Matrix(_) => *content.kind() == Kind::Sum,
            Sort::Scalar(_) => !is_name(content) || *content.kind() == Kind::Power,
            _ => false,
        };
        let rest = || group(&flatten(expr)[head.width()..]);
        (is_factor && !is_arguments && !content.is_hole())
            .then(|| Meaning::Product(vec![head.clone(), rest()]))
    }

    fn product(&self, product: Expr, factors: Vec<Expr>) -> Meaning {
        if custom::is_no_product(&product, &factors) {
            return Meaning::Opaque(product);
        }
        if !factors.iter().skip(1).any(|factor| argument(factor).is_some()) {
            return Meaning::Product(factors);
        }
        let multiplied = after_signs(&product);
        let is_call = |head: &Expr, next: &Expr| {
            !multiplied.contains(&next.identity()) && self.is_call(last_operand(head), next)
        };
        if let [head, next] = &factors[..]
            && is_call(head, next)
        {
            return call(head, next).unwrap_or(Meaning::Opaque(product));
        }
        let runs = factors.chunk_by(is_call);
        Meaning::Product(runs.map(group).collect())
    }

    /// Whether `next`, written straight after `head`, holds its argument.
    pub(super) fn is_call(&self, head: &Expr, next: &Expr) -> bool {
        let Some(content) = argument(next).filter(|_| is_name(head)) else { return false };
        let is_round = next.token(0).is_some_and(custom::is_round);
        let name = match head.literal_meaning() {
            Meaning::Power(base, _) => base,
            _ => head.clone(),
        };
        // `y(1−y)` is a product even where `y` is a function.
        if stands_alone(&name, content) {
            return false;
        }
        let is_raised = name != *head && !custom::is_inverse(head);
        let name = name.as_name();
        let is_function = |sort: &Sort| matches!(sort, Sort::Function(_));
        let is_inherited = || {
            let mut relatives = [undecorated(&name), family(&name)].into_iter().flatten();
            relatives.any(|relative| self.used(&relative, is_function).is_some())
                || is_function(&self.lookup(&name).sort)
        };
        match self.stated(&name) {
            Some((fact, _)) if is_function(&fact.sort) => {
                !is_raised || fact.basis == Basis::Definition
            }
            Some((fact, _)) if matches!(fact.sort, Sort::Scalar(_)) => false,
            _ if is_round && custom::is_call(head, content) => true,
            // `x²(t+1)` is a product, whatever `x` depends on.
            _ if is_raised => false,
            _ => self.used(&name, is_function).is_some() || is_inherited(),
        }
    }
}

/// The base and the mark of what ends with a superscript that may transpose.
pub(super) fn under_transpose(expr: &Expr) -> Option<(Expr, Expr)> {
    if !matches!(expr.kind(), Kind::Power | Kind::Scripted) {
        return None;
    }
    let mut parts = expr.children().to_vec();
    let mark = parts.remove(parts.iter().position(is_transposing)?);
    let base = group(&parts);
    (Part::of(&base) == Part::Operand).then(|| (base, mark.child(0).bare()))
}

/// The identities of the factors that follow a multiplication sign.
pub(super) fn after_signs(product: &Expr) -> FxHashSet<usize> {
    let parts: Vec<_> = product.children().iter().filter(|it| !Part::of(it).is_gap()).collect();
    let signed = parts.windows(2).filter(|pair| Part::of(pair[0]) == Part::Times);
    signed.map(|pair| pair[1].identity()).collect()
}

/// Whether `name` occurs in `expr` with no bracket after it, and so stands for a value.
pub(super) fn stands_alone(name: &Expr, expr: &Expr) -> bool {
    expr.find(name, usize::MAX).iter().any(|span| {
        let Some(slot) = expr.slot(&span.slot) else { return false };
        let mut later = slot.tokens().skip(span.range.end).filter(|it| !Part::of(it).is_gap());
        !later.next().is_some_and(|next| {
            matches!(next.kind(), Kind::Brackets(_) | Kind::Subscript(_))
                || matches!(next.character(), Some('′' | '″'))
        })
    })
}

/// The `T` of `log T`, to which a following bracket may belong.
fn last_operand(factor: &Expr) -> &Expr {
    let is_open_call = *factor.kind() == Kind::Application
        && factor.token(0).is_some_and(|first| Part::of(first) == Part::Function);
    factor.children().last().filter(|_| is_open_call).unwrap_or(factor)
}

/// `head` applied to the brackets that `next` starts with.
fn call(head: &Expr, next: &Expr) -> Option<Meaning> {
    if !is_name(head) {
        let (function, name) = (head.child(0), last_operand(head));
        let argument = group(&[name.clone(), next.clone()]).bracketed();
        return Some(group(&[function.clone(), argument]).literal_meaning());
    }
    let applied = || group(&[head.clone(), next.child(0).clone()]);
    match next.literal_meaning() {
        _ if next.width() == 1 => {
            Some(Expr::new(Kind::Application, [head.clone(), next.clone()]).literal_meaning())
        }
        _ if next.width() > 2 => None,
        Meaning::Power(_, exponent) => Some(Meaning::Power(applied(), exponent)),
        Meaning::Call(name, _) if *next.kind() == Kind::Factorial => {
            Some(Meaning::Call(name, vec![applied()]))
        }
        _ => None,
    }
}
