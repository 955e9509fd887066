//! Where the names of a formula stand.

use super::Names;
use super::custom::{is_constant, is_transposing};
use super::spelling::{spelled, spells, word};
use crate::grammar::part::{is_differential, is_differential_quotient, is_name};
use crate::{Expr, Kind, Meaning, SlotPath, Span, Step, flatten, group};

/// Larger formulas are data, in which nobody looks for a name.
const MAX_SIZE: u64 = 100_000;

/// The letters that count, where they stand in the subscript of a name.
const INDICES: &str = "ijklmn";

impl Names {
    /// Each name in `formula` with its place, in reading order. A name includes its subscript, and
    /// an index in that is listed after it. Constants and the `d` of `dx` are none.
    pub fn occurrences(&self, formula: &Expr) -> Vec<(Expr, Span)> {
        let mut found = Vec::new();
        if formula.size() <= MAX_SIZE {
            self.within(formula).gather(formula, &mut SlotPath::new(), false, &mut found);
        }
        found
    }

    fn gather(
        &self,
        slot: &Expr,
        path: &mut SlotPath,
        is_calculus: bool,
        found: &mut Vec<(Expr, Span)>,
    ) {
        let tokens = flatten(slot);
        let (words, differentials) = (self.words_among(&tokens), differentials_in(slot));
        let mut start = 0;
        while let Some(token) = tokens.get(start) {
            let word_here = words.iter().find(|range| range.start == start).cloned();
            let mut end = word_here.as_ref().map_or(start + 1, |range| range.end);
            let head = word_here.map_or(token.clone(), |range| word(&spelled(&tokens[range])));
            let is_mark = is_differential(&head) && (is_calculus || differentials.contains(&start));
            if !is_name(&head) || is_mark {
                let is_exponent = || self.is_number_by_name('T');
                if !is_transposing(token) || is_exponent() {
                    let is_calculus = matches!(token.kind(), Kind::Fraction(_))
                        && is_differential_quotient(token);
                    for child in token.slots().filter(|_| !matches!(token.kind(), Kind::Text(_))) {
                        path.push(Step { token: start, child });
                        self.gather(token.child(child), path, is_calculus, found);
                        path.pop();
                    }
                }
                start += 1;
                continue;
            }
            let script = tokens.get(end).filter(|next| matches!(next.kind(), Kind::Subscript(_)));
            let name = group(&[head].into_iter().chain(script.cloned()).collect::<Vec<_>>());
            end += usize::from(script.is_some());
            if !is_constant(&name) || matches!(self.meaning(&name), Meaning::Variable(_)) {
                found.push((name.as_name(), Span { slot: path.clone(), range: start..end }));
            }
            if let Some(script) = script.map(|script| script.child(0)).filter(|it| !is_label(it)) {
                let mut indices = Vec::new();
                path.push(Step { token: end - 1, child: 0 });
                self.gather(script, path, false, &mut indices);
                path.pop();
                let counts = |name: &Expr| name.character().is_some_and(|c| INDICES.contains(c));
                found.extend(indices.into_iter().filter(|(name, _)| counts(name)));
            }
            start = end;
        }
    }
}

/// Whether a subscript is a word, as in `x_min`.
fn is_label(script: &Expr) -> bool {
    script.width() > 2 && script.tokens().all(spells)
}

/// The places of the tokens of `slot` that are the `d` of an integral.
fn differentials_in(slot: &Expr) -> Vec<usize> {
    fn gather(phrase: &Expr, mut start: usize, found: &mut Vec<usize>) {
        let count = if phrase.kind().is_phrase() { phrase.children().len() } else { 0 };
        for (index, child) in phrase.children().iter().take(count).enumerate() {
            if *phrase.kind() == Kind::Integral && index + 2 == count {
                found.push(start);
            }
            gather(child, start, found);
            start += child.width();
        }
    }
    let mut found = Vec::new();
    gather(slot, 0, &mut found);
    found
}

impl Expr {
    /// The names that have a role of their own at `span` of this formula, whatever they stand for
    /// outside it: the variables of the sums, integrals and limits around it, and the parameters of
    /// the function that it helps to define.
    pub fn bound_at(&self, span: &Span) -> Vec<Expr> {
        let outer = |span: &Span| self.grow(span).filter(|outer| outer != span);
        let around = std::iter::successors(Some(span.clone()), outer);
        let bound = |expr: Expr| match expr.literal_meaning() {
            Meaning::Integral { variable, .. }
            | Meaning::Limit { variable, .. }
            | Meaning::BigOperator { index: variable, .. }
            | Meaning::Derivative { variable, .. } => vec![variable],
            _ => Vec::new(),
        };
        let parameters = |expr: Expr| {
            let Meaning::Relation(left, links) = expr.literal_meaning() else { return None };
            let left = super::spelling::with_leading_word(&flatten(&left));
            let Meaning::Apply(_, parameters) = left.literal_meaning() else { return None };
            (links[0].0 == '≔' && parameters.iter().all(is_name)).then_some(parameters)
        };
        let parts: Vec<_> = around.filter_map(|span| self.at(&span)).collect();
        let variables = parts.iter().skip(1).cloned().flat_map(bound);
        let all = variables.chain(parts.iter().cloned().filter_map(parameters).flatten());
        all.map(|name| name.bare().as_name()).collect()
    }
}
