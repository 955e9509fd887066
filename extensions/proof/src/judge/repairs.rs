//! The small changes that may make a wrong side right: a sign, a number, a factor, an exponent or
//! a pair of brackets.

use radicand_model::{Expr, Kind, Span, group};

use super::{Judge, Operand};
use crate::Remedy;
use crate::notation::{Token, expr_of, span_of};
use crate::read::{Reader, Role, Site};
use crate::step::Edit;
use crate::term::{Op, Term, Traits};
use crate::world::as_fraction;

/// Larger sides are not searched for a repair, which takes the square of their size.
pub(super) const MAX_REPAIRED: u32 = 800;

/// A change at one of the sites of a side.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Change {
    site: usize,
    pub kind: Slip,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Slip {
    Sign,
    /// The number should be this one.
    Number(f64),
    /// The term should be multiplied by this numerator over this denominator.
    Factor(f64, f64),
    Square,
    /// The fraction should be the other way up.
    Invert,
    /// The term's last factor should be bracketed with this many of the terms after it.
    Brackets(usize),
}

/// What a candidate does to the difference between the sides.
pub(super) enum Effect {
    Mends,
    Leaves(f64),
}

/// A side with the places where it could be repaired.
pub(super) struct Draft {
    pub term: Term,
    sites: Vec<Site>,
}

fn signed_part(term: &Term) -> &Term {
    if let Op::Negate = term.op { &term.args[0] } else { term }
}

fn has_sign(site: &Site) -> bool {
    matches!(site.tokens[0].character, '+' | '−')
}

impl Draft {
    pub fn of(side: Operand, judge: &Judge) -> Option<Draft> {
        side.term().filter(|term| term.size <= MAX_REPAIRED)?;
        let mut reader = Reader::new(side.entry.names(judge.context));
        reader.sites = Some(Vec::new());
        let term = reader.expression(side.tokens).ok()?;
        let mut sites = reader.sites?;
        sites.retain(|site| !site.tokens.is_empty() && term.any(&|it| it.is_same(&site.node)));
        // The variable of a sum or a derivative is no quantity.
        term.visit(&mut |it| {
            if matches!(it.op, Op::Bind(_) | Op::Antiderivative) {
                sites.retain(|site| !it.args[1].any(&|part| part.is_same(&site.node)));
            }
        });
        Some(Draft { term, sites })
    }

    /// The changes that need no fitting, the likeliest first.
    pub fn changes(&self) -> Vec<Change> {
        let mut changes = Vec::new();
        let mut add = |kinds: &dyn Fn(&Site) -> Vec<Slip>| {
            for (site, place) in self.sites.iter().enumerate() {
                changes.extend(kinds(place).into_iter().map(|kind| Change { site, kind }));
            }
        };
        let is_summand =
            |site: &Site| matches!(site.role, Role::Summand) && site.node.number() != Some(0.0);
        let if_so = |is_so: bool, kind: Slip| Vec::from_iter(is_so.then_some(kind));
        add(&|site| if_so(is_summand(site) && has_sign(site), Slip::Sign));
        add(&|site| match (&site.role, site.node.number()) {
            (Role::Number, Some(x)) => {
                [x - 1.0, x + 1.0].into_iter().filter(|it| *it > 0.0).map(Slip::Number).collect()
            }
            _ => Vec::new(),
        });
        add(&|site| if_so(is_summand(site), Slip::Factor(2.0, 1.0)));
        add(&|site| if_so(is_summand(site) && !has_sign(site), Slip::Sign));
        add(&|site| if_so(matches!(site.role, Role::Factor) && can_be_squared(site), Slip::Square));
        let is_fraction = |site: &Site| matches!((&site.role, &site.node.op, &site.tokens[..]), (Role::Factor, Op::Quotient, [only]) if matches!(only.kind(), Kind::Fraction(_)));
        add(&|site| if_so(is_fraction(site), Slip::Invert));
        add(&|site| match is_summand(site) && matches!(site.node.op, Op::Product | Op::Negate) {
            true => vec![Slip::Brackets(1), Slip::Brackets(2)],
            false => Vec::new(),
        });
        changes
    }

    /// The first change that mends the side. `difference` is what it is off by as it stands.
    pub fn find(&self, difference: f64, effect: &mut dyn FnMut(&Term) -> Effect) -> Option<Change> {
        let mut fitted = Vec::new();
        for change in self.changes() {
            let Some(changed) = self.changed(change) else { continue };
            let Effect::Leaves(left) = effect(&changed) else { return Some(change) };
            // If the difference is linear in the number or the factor, this many such changes end it.
            let times = difference / (difference - left);
            let kind = match (change.kind, self.sites[change.site].node.number()) {
                (Slip::Number(new), Some(old)) if new > old => as_fraction(old + times, 1e-6)
                    .filter(|it| it.1 == 1.0 && it.0 > 0.0 && it.0 < 1e4)
                    .map(|it| Slip::Number(it.0)),
                (Slip::Factor(..), _) => as_fraction(1.0 + times, 1e-6)
                    .filter(|(above, below)| {
                        *above > 0.0
                            && *above <= 24.0
                            && above != below
                            && (above.min(*below) == 1.0 || above.max(*below) <= 4.0)
                    })
                    .map(|(above, below)| Slip::Factor(above, below)),
                _ => None,
            };
            fitted.extend(kind.map(|kind| Change { kind, ..change }));
        }
        fitted.into_iter().find(|change| {
            self.changed(*change).is_some_and(|it| matches!(effect(&it), Effect::Mends))
        })
    }

    /// The side after `change`.
    pub fn changed(&self, change: Change) -> Option<Term> {
        let old = &self.sites.get(change.site)?.node;
        let inner = signed_part(old);
        let keeping_sign = |new: Term| if inner.is_same(old) { new } else { new.under(Op::Negate) };
        let new = match change.kind {
            Slip::Sign if inner.is_same(old) => old.under(Op::Negate),
            Slip::Sign => inner.clone(),
            Slip::Number(number) => Term::of(number),
            Slip::Factor(above, below) => keeping_sign(match &inner.op {
                Op::Number(number) => Term::of(number * above / below),
                Op::Product => {
                    inner.with_args([&[Term::of(above / below)], &inner.args[..]].concat())
                }
                _ => Term::of(above / below).with(Op::Product, inner),
            }),
            Slip::Invert => old.args[1].with(Op::Quotient, &old.args[0]),
            Slip::Square => old.with(Op::Power, &Term::of(2.0)),
            Slip::Brackets(count) => {
                let (sum, at) = self.sum_around(old)?;
                let taken = sum.args.get(at + 1..=at + count)?;
                let mut factors = if let Op::Product = inner.op {
                    inner.args.clone()
                } else {
                    vec![inner.clone()]
                };
                let bracket = Term::new(Op::Sum, [&[factors.pop()?], taken].concat());
                factors.push(bracket);
                let mut terms = sum.args.clone();
                terms.splice(at..=at + count, [keeping_sign(Term::joined(Op::Product, factors))]);
                let new = Term::joined(Op::Sum, terms);
                return Some(self.term.mapped(&mut |it| it.is_same(sum).then(|| new.clone())));
            }
        };
        Some(self.term.mapped(&mut |it| it.is_same(old).then(|| new.clone())))
    }

    fn sum_around(&self, summand: &Term) -> Option<(&Term, usize)> {
        let mut found = None;
        self.term.visit(&mut |it| {
            if let Op::Sum = it.op {
                found = found.or(it
                    .args
                    .iter()
                    .position(|arg| arg.is_same(summand))
                    .map(|at| (it, at)));
            }
        });
        found
    }

    fn site_of(&self, node: &Term) -> Option<&Site> {
        self.sites.iter().rfind(|site| site.node.is_same(node))
    }

    /// Whether the change is in the argument or the index of something unknown.
    pub fn is_within_unknown(&self, change: Change) -> bool {
        let node = &self.sites[change.site].node;
        self.term.any(&|it| {
            it.name().is_some()
                && !it.traits.has(Traits::COMPARISON)
                && it.args.iter().any(|arg| arg.any(&|it| it.is_same(node)))
        })
    }

    /// Whether the change is between `P` and `P²`, which are equal for a projection or an indicator.
    pub fn may_be_idempotent(&self, change: Change) -> bool {
        let node = &self.sites[change.site].node;
        let is_no_number = |base: &Term| {
            base.name().is_some_and(|name| name.is_capital() || name.nature.is_random)
                || base.traits.has(Traits::ARRAY)
        };
        match change.kind {
            Slip::Square => is_no_number(node),
            Slip::Number(1.0) => self.term.any(&|it| {
                matches!(it.op, Op::Power) && it.args[1].is_same(node) && is_no_number(&it.args[0])
            }),
            _ => false,
        }
    }

    /// Whether the change is in a limit of a sum or an integral.
    pub fn is_within_limit(&self, change: Change) -> bool {
        let holds = |limit: &Term| limit.any(&|it| it.is_same(&self.sites[change.site].node));
        self.term.any(&|it| {
            matches!(it.op, Op::Bind(_)) && it.args.len() == 4 && it.args[2..].iter().any(holds)
        })
    }

    /// What is wrong, where, and the edit that mends it in `formula`.
    pub fn explain(
        &self,
        change: Change,
        formula: &Expr,
        show: &dyn Fn(&[Token]) -> String,
    ) -> (String, Option<Span>, Option<Remedy>) {
        let site = &self.sites[change.site];
        let unsigned = &site.tokens[usize::from(has_sign(site))..];
        let (name, mut part) = (show(unsigned), span_of(&site.tokens));
        // A number alone does not say which is meant.
        let holds = |it: &&Site| {
            signed_part(&it.node).size > 1 && it.node.any(&|it| it.is_same(&site.node))
        };
        let holder = self
            .sites
            .iter()
            .filter(holds)
            .min_by_key(|it| it.node.size)
            .filter(|_| signed_part(&site.node).number().is_some());
        let place = holder
            .map(|it| format!(" in {}", show(&it.tokens[usize::from(has_sign(it))..])))
            .unwrap_or_default();
        let (fault, title, splice) = match change.kind {
            Slip::Sign => {
                let (first, is_minus) = (&site.tokens[0], site.tokens[0].character == '−');
                let is_leading = self.sum_around(&site.node).is_none_or(|(_, at)| at == 0);
                let splice = match has_sign(site) {
                    true if is_minus && is_leading => over(&site.tokens[..1], Vec::new()),
                    true => over(
                        &site.tokens[..1],
                        vec![Expr::symbol(if is_minus { '+' } else { '−' })],
                    ),
                    false => before(first, vec![Expr::symbol('−')]),
                };
                let should = if is_minus { "plus" } else { "minus" };
                (
                    format!("the sign of {name}{place} should be {should}"),
                    format!("Change the sign of {name}{place}"),
                    splice,
                )
            }
            Slip::Number(new) => {
                let fault = format!("the {name}{place} should be {new}");
                (fault, format!("Change {name} to {new}{place}"), over(&site.tokens, digits(new)))
            }
            Slip::Factor(above, below) => {
                let mut factor = if below == 1.0 {
                    digits(above)
                } else {
                    vec![Expr::fraction(group(&digits(above)), group(&digits(below)))]
                };
                let is_number = |it: &Token| {
                    it.character.is_ascii_digit() || matches!(it.kind(), Kind::Fraction(_))
                };
                factor
                    .extend(unsigned.first().filter(|it| is_number(it)).map(|_| Expr::symbol('⋅')));
                let shown =
                    if below == 1.0 { above.to_string() } else { format!("{above}/{below}") };
                let splice = unsigned.first().and_then(|first| before(first, factor));
                (
                    format!("{name} lacks a factor {shown}"),
                    format!("Multiply {name} by {shown}"),
                    splice,
                )
            }
            Slip::Invert => {
                let fraction = &site.tokens[0].expr;
                let turned =
                    fraction.with_children([fraction.child(1).clone(), fraction.child(0).clone()]);
                (
                    format!("{name} is upside down"),
                    format!("Turn {name} over"),
                    over(&site.tokens, vec![turned]),
                )
            }
            Slip::Square => {
                let end = site
                    .tokens
                    .last()
                    .and_then(Token::exact_span)
                    .map(|span| Span::from(span.end()));
                let splice = end.map(|end| (end, vec![Expr::superscript(Expr::symbol('2'))]));
                (format!("{name} should be squared"), format!("Square {name}"), splice)
            }
            Slip::Brackets(count) => {
                let inside = self.bracketed(site, count).unwrap_or_default();
                let content = span_of(&inside)
                    .and_then(|span| formula.at(&span))
                    .unwrap_or_else(|| expr_of(&inside));
                part = span_of(&inside);
                let name = show(&inside);
                (
                    format!("{name} needs brackets"),
                    format!("Put {name} in brackets"),
                    over(&inside, vec![content.bracketed()]),
                )
            }
        };
        let repaired = splice.and_then(|(span, tokens)| formula.splice(&span, &tokens));
        (fault, part, repaired.map(|formula| Remedy { title, edit: Edit::Repair(formula) }))
    }

    /// The tokens that [`Slip::Brackets`] encloses.
    fn bracketed(&self, site: &Site, count: usize) -> Option<Vec<Token>> {
        let (inner, (sum, at)) = (signed_part(&site.node), self.sum_around(&site.node)?);
        let last = if let Op::Product = inner.op {
            self.site_of(inner.args.last()?)?.tokens.len()
        } else {
            site.tokens.len() - 1
        };
        let mut tokens = site.tokens.get(site.tokens.len().checked_sub(last)?..)?.to_vec();
        for term in sum.args.get(at + 1..=at + count)? {
            tokens.extend_from_slice(&self.site_of(term)?.tokens);
        }
        Some(tokens)
    }
}

/// Whether a superscript after the factor would square all of it, and nothing else.
fn can_be_squared(site: &Site) -> bool {
    let is_lower = |token: &Token| matches!(token.kind(), Kind::Subscript(_));
    let is_bracket = matches!(&site.tokens[..], [only] if matches!(only.kind(), Kind::Brackets(_)));
    is_bracket || site.node.is_variable() && site.tokens[1..].iter().all(is_lower)
}

type Splice = Option<(Span, Vec<Expr>)>;

/// Puts `new` in the place of `tokens`, if they stand side by side in one slot.
pub(super) fn over(tokens: &[Token], new: Vec<Expr>) -> Splice {
    let (first, last) = (tokens.first()?.exact_span()?, tokens.last()?.exact_span()?);
    (first.slot == last.slot)
        .then_some((Span { range: first.range.start..last.range.end, ..first }, new))
}

fn before(token: &Token, new: Vec<Expr>) -> Splice {
    Some((token.exact_span()?.start().into(), new))
}

pub(super) fn digits(number: impl ToString) -> Vec<Expr> {
    number.to_string().chars().map(Expr::symbol).collect()
}
