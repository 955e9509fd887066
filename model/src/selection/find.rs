use rustc_hash::{FxHashMap, FxHashSet};

use super::snap::snap_range;
use crate::expr::SMALL_TREE;
use crate::grammar::part::{Part, starts_with_sign};
use crate::{Expr, Kind, SlotPath, Span, Step, flatten, group};

impl Expr {
    /// Whether the two say the same, whatever their spacing, spelling and sizes of bracket.
    pub fn is_alike(&self, other: &Expr) -> bool {
        let (mut a, mut b) = (significant(self), significant(other));
        self == other
            || loop {
                match (a.next(), b.next()) {
                    (None, None) => break true,
                    (Some((_, a)), Some((_, b))) if tokens_alike(a, b) => {}
                    _ => break false,
                }
            }
    }

    /// The first `limit` subexpressions and runs that are alike to `pattern`, in reading order. No
    /// two overlap.
    pub fn find(&self, pattern: &Expr, limit: usize) -> Vec<Span> {
        let pattern: Vec<_> = significant(pattern).map(|(_, token)| token).collect();
        let mut search = Search { pattern, limit, found: Vec::new(), barren: FxHashSet::default() };
        if !search.pattern.is_empty() {
            search.slot(self, &mut SlotPath::new());
        }
        search.found
    }

    /// This formula with `new` for everything alike to `pattern`, with brackets where needed. It
    /// reaches through every kind, known or not, and takes no account of bound variables. It
    /// unfolds shared parts, so check [`Expr::size`] first.
    pub fn replace_all(&self, pattern: &Expr, new: &Expr) -> Expr {
        self.replace_spans(
            self.find(pattern, usize::MAX).into_iter().map(|span| (span, new)).collect(),
        )
    }

    /// This formula as a template, whose parameters stand where `names` do.
    pub fn template(&self, names: &[Expr]) -> Expr {
        let parameters: Vec<_> =
            (0..=u8::MAX).take(names.len()).map(|n| Expr::leaf(Kind::Parameter(n))).collect();
        let mut pairs: Vec<_> = names.iter().zip(&parameters).collect();
        // `x₁` goes before the `x` in it.
        pairs.sort_by_key(|(name, _)| std::cmp::Reverse(name.size()));
        pairs.into_iter().fold(self.clone(), |formula, (name, new)| formula.replace_all(name, new))
    }

    /// This template with `arguments` for its parameters, with brackets where needed.
    pub fn instantiate(&self, arguments: &[Expr]) -> Expr {
        let uses = arguments.iter().zip(0..=u8::MAX).flat_map(|(argument, index)| {
            let spans = self.find(&Expr::leaf(Kind::Parameter(index)), usize::MAX);
            spans.into_iter().map(move |span| (span, argument))
        });
        self.replace_spans(uses.collect())
    }

    /// Marks every place first, since a replacement may add brackets and so move the others.
    pub(super) fn replace_spans(&self, mut places: Vec<(Span, &Expr)>) -> Expr {
        let position =
            |span: &Span| [&span.slot[..], &[Step { token: span.range.start, child: 0 }]].concat();
        places.sort_by_cached_key(|(span, _)| std::cmp::Reverse(position(span)));
        let mark = |index: usize| Expr::leaf(Kind::Named(format!("\0{index}").into()));
        let mut formula = self.clone();
        for (index, (span, _)) in places.iter().enumerate() {
            let signed = span.range.start > 0
                && span.range.len() > 1
                && formula.at(span).is_some_and(|old| starts_with_sign(&old));
            let is_term = signed
                && formula.enclosing_phrase(span).is_some_and(|(p, _)| *p.kind() == Kind::Sum);
            let tokens: Vec<_> =
                is_term.then(|| Expr::symbol('+')).into_iter().chain([mark(index)]).collect();
            formula = formula.splice(span, &tokens).unwrap_or(formula);
        }
        for (index, (old, new)) in places.iter().enumerate() {
            let Some(span) = formula.find(&mark(index), 1).pop() else { continue };
            // A lone token goes back first, since it may be what makes `dx` or `f(x)` a phrase.
            if let Some(token) = self.at(old).filter(|_| old.range.len() == 1) {
                formula = formula.splice(&span, &[token]).unwrap_or(formula);
            }
            let replaced = formula.replace(&span, new);
            formula = replaced.map_or(formula, |(changed, _)| changed);
        }
        formula
    }

    /// This formula with each macro call shown out, as layout shows it: with no brackets added.
    pub fn expand_macros(&self) -> Expr {
        expand(self, &mut FxHashMap::default())
    }
}

fn expand(slot: &Expr, done: &mut FxHashMap<Expr, Expr>) -> Expr {
    if !slot.any(|node| matches!(node.kind(), Kind::Macro(_))) {
        return slot.clone();
    }
    if let Some(expanded) = done.get(slot) {
        return expanded.clone();
    }
    let mut row = flatten(slot);
    for token in &mut row {
        let children: Vec<_> = token.children().iter().map(|child| expand(child, done)).collect();
        *token = match (token.kind(), children.split_first()) {
            (Kind::Macro(_), Some((template, arguments))) => fill(template, arguments),
            _ => token.with_children(children),
        };
    }
    done.insert(slot.clone(), group(&row));
    done[slot].clone()
}

fn fill(template: &Expr, arguments: &[Expr]) -> Expr {
    let fill_token = |token: &Expr| match token.kind() {
        Kind::Parameter(index) => arguments.get(usize::from(*index)).unwrap_or(token).clone(),
        _ if token.children().is_empty() => token.clone(),
        _ => token.with_children(
            token.children().iter().map(|slot| fill(slot, arguments)).collect::<Vec<_>>(),
        ),
    };
    group(&template.tokens().map(fill_token).collect::<Vec<_>>())
}

pub(super) fn significant(slot: &Expr) -> impl Iterator<Item = (usize, &Expr)> {
    slot.tokens().enumerate().filter(|(_, token)| !Part::of(token).is_gap())
}

fn tokens_alike(a: &Expr, b: &Expr) -> bool {
    heads_alike(a, b) && a.slots().all(|slot| a.child(slot).is_alike(b.child(slot)))
}

/// Whether two tokens are alike but for what is in their slots.
pub(super) fn heads_alike(a: &Expr, b: &Expr) -> bool {
    let same_head = match (a.kind(), b.kind()) {
        (Kind::Symbol(a), Kind::Symbol(b)) => (a.character, a.negated) == (b.character, b.negated),
        (Kind::Brackets(a), Kind::Brackets(b)) => {
            (a.open.character, a.close.character) == (b.open.character, b.close.character)
        }
        (Kind::Fraction(a), Kind::Fraction(b)) => (a.has_bar(), a.open) == (b.has_bar(), b.open),
        (Kind::Subscript(_), Kind::Subscript(_)) | (Kind::Superscript(_), Kind::Superscript(_)) => {
            true
        }
        (a, b) => a == b,
    };
    same_head && a.slots() == b.slots()
}

struct Search<'a> {
    pattern: Vec<&'a Expr>,
    limit: usize,
    found: Vec<Span>,
    /// Large slots that hold no match, so that a shared one is searched once.
    barren: FxHashSet<usize>,
}

impl Search<'_> {
    fn slot(&mut self, slot: &Expr, path: &mut SlotPath) {
        if self.barren.contains(&slot.identity()) {
            return;
        }
        let found_before = self.found.len();
        let tokens: Vec<_> = significant(slot).collect();
        let mut next = 0;
        while next < tokens.len() && self.found.len() < self.limit {
            let (index, token) = tokens[next];
            let window = tokens.get(next..next + self.pattern.len());
            let range = window
                .filter(|window| {
                    window.iter().zip(&self.pattern).all(|((_, a), b)| tokens_alike(a, b))
                })
                .map(|window| index..window[window.len() - 1].0 + 1);
            let is_operator = self.pattern.len() == 1 && !Part::of(token).starts_factor();
            if let Some(range) =
                range.filter(|range| is_operator || snap_range(slot, range) == *range)
            {
                self.found.push(Span { slot: path.clone(), range });
                next += self.pattern.len();
                continue;
            }
            for child in token.slots() {
                path.push(Step { token: index, child });
                self.slot(token.child(child), path);
                path.pop();
            }
            next += 1;
        }
        if self.found.len() == found_before && slot.size() > SMALL_TREE {
            self.barren.insert(slot.identity());
        }
    }
}
