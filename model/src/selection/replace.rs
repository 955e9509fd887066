use std::ops::Range;

use super::snap::{Cover, covers, snap_range};
use super::splice::splice_row;
use crate::grammar::part::{Part, starts_with_sign};
use crate::precedence::{Binding, bound, needs_dot};
use crate::{Class, Expr, Kind, Span, Step};

impl Expr {
    /// This formula with `new` in the place of the subexpression at `span`, and where `new` then is.
    ///
    /// Brackets, a sign or a multiplication dot are added exactly where the formula would otherwise
    /// read differently: `a+b` for `y` in `2y` gives `2(a+b)`. A span that is no subexpression is
    /// simply spliced. None if `span` is not in the formula.
    pub fn replace(&self, span: &Span, new: &Expr) -> Option<(Expr, Span)> {
        let slot = self.slot_holding(span)?;
        let is_operand =
            |expr: &Expr| expr.width() > 1 || Part::of(expr).starts_factor() && !expr.is_hole();
        if span.range.is_empty() || !is_operand(new) || snap_range(slot, &span.range) != span.range
        {
            let range = span.range.start..span.range.start + new.width();
            return Some((
                self.splice(span, std::slice::from_ref(new))?,
                Span { slot: span.slot.clone(), range },
            ));
        }
        let (content, inner) = if span.range.len() == slot.width() {
            let content = bound(new.clone(), self.binding_needed_in(&span.slot));
            let inner = Span::whole(&content);
            (content, inner)
        } else {
            replace_in_row(slot, &span.range, new)?
        };
        let placed = Span { slot: [&span.slot[..], &inner.slot].concat(), range: inner.range };
        Some((self.with_slot(&span.slot, content)?, placed))
    }

    /// A slot with no visible bounds, such as a coloured one, is as exposed as its token.
    fn binding_needed_in(&self, path: &[Step]) -> Binding {
        let Some((step, outer)) = path.split_last() else { return Binding::Row };
        let Some((row, token)) =
            self.slot(outer).and_then(|row| Some((row, row.token(step.token)?)))
        else {
            return Binding::Row;
        };
        if let Kind::Macro(_) = token.kind() {
            let parameter = Expr::leaf(Kind::Parameter((step.child - 1) as u8));
            let uses = token.child(0).find(&parameter, usize::MAX);
            return uses
                .iter()
                .map(|span| token.child(0).binding_needed_at(span))
                .max()
                .unwrap_or(Binding::Row);
        }
        if !token.kind().is_transparent() && !matches!(token.kind(), Kind::Font(_)) || row.is_hole()
        {
            return Binding::Row;
        }
        self.binding_needed_at(&Span { slot: outer.to_vec(), range: step.token..step.token + 1 })
    }

    fn binding_needed_at(&self, span: &Span) -> Binding {
        let Some(cover) = self.slot(&span.slot).and_then(|row| covers(row, &span.range).pop())
        else {
            return self.binding_needed_in(&span.slot);
        };
        match cover.phrase.kind() {
            Kind::Row | Kind::List | Kind::Logic | Kind::Relation => Binding::Row,
            Kind::Sum => Binding::Operation,
            Kind::Power | Kind::Scripted | Kind::Factorial => Binding::Atom,
            _ => Binding::Factor,
        }
    }
}

/// Tries ever more explicit ways to write `new`, until the row around it keeps its reading.
fn replace_in_row(row: &Expr, range: &Range<usize>, new: &Expr) -> Option<(Expr, Span)> {
    let around = covers(row, range);
    let cover = around.last()?;
    for new in [bound(new.clone(), binding_for_the_eye(cover, new)), new.clone().bracketed()] {
        for with_dots in [true, false] {
            let Fitted { replaced, tokens, placed } = fit(cover, range, &new, with_dots);
            let changed = splice_row(row, replaced, &tokens)?;
            if keeps_reading(row, &around, &changed, &placed) {
                return Some((changed, Span { slot: Vec::new(), range: placed }));
            }
        }
    }
    // As in `sin 2y`, the phrase around the span leans on a looser one, so it is replaced whole.
    let outer = &cover.tokens;
    if around.len() > 1 {
        let (content, mut inner) = replace_in_row(
            cover.phrase,
            &(range.start - outer.start..range.end - outer.start),
            new,
        )?;
        let (changed, placed) = replace_in_row(row, outer, &content)?;
        let (mut path, mut offset) = (placed.slot.clone(), placed.range.start);
        if changed.at(&placed)? != content {
            path.push(Step { token: std::mem::take(&mut offset), child: 0 });
        }
        match inner.slot.first_mut() {
            Some(step) => step.token += offset,
            None => inner.range = inner.range.start + offset..inner.range.end + offset,
        }
        inner.slot.splice(0..0, path);
        return Some((changed, inner));
    }
    let new = bound(new.clone(), Binding::Atom);
    let placed = range.start..range.start + new.width();
    Some((splice_row(row, range.clone(), &[new])?, Span { slot: Vec::new(), range: placed }))
}

/// The brackets that a person needs even where the grammar would manage without.
fn binding_for_the_eye(cover: &Cover, new: &Expr) -> Binding {
    let signed = starts_with_sign(new);
    let after_minus = || {
        let operator = cover.before(cover.run.start).map(|index| cover.phrase.child(index));
        !has_own_sign(cover) && operator.is_some_and(|operator| operator.character() != Some('+'))
    };
    let operator = cover.before(cover.run.start).map(|index| cover.phrase.child(index));
    let is_divisor = matches!(operator.and_then(Expr::character), Some('/' | '÷'));
    match cover.phrase.kind() {
        Kind::Power | Kind::Scripted | Kind::Factorial => Binding::Atom,
        Kind::Sum if after_minus() => Binding::Operation,
        Kind::Sum => Binding::Sum,
        Kind::Integral => Binding::Operation,
        Kind::Row | Kind::List | Kind::Logic | Kind::Relation => Binding::Row,
        _ if is_divisor => Binding::Factor,
        Kind::Operation if !continues_operation(cover.phrase, new) => Binding::Prefix,
        _ if signed => Binding::Operation,
        _ => Binding::Row,
    }
}

/// Whether both have only one operator, whose order of working does not matter.
fn continues_operation(outer: &Expr, new: &Expr) -> bool {
    let binary =
        |token: &&Expr| matches!(token.kind(), Kind::Symbol(s) if s.class == Class::Binary);
    let operators = || outer.tokens().chain(new.tokens()).filter(binary).map(Expr::character);
    "∪∩∘⊕⊗".chars().any(|only| operators().all(|operator| operator == Some(only)))
}

fn has_own_sign(cover: &Cover) -> bool {
    Part::of(cover.phrase.child(cover.run.start)) == Part::Sign
}

struct Fitted {
    replaced: Range<usize>,
    tokens: Vec<Expr>,
    /// Where the replacement stands afterwards, without the operators that join it to the rest.
    placed: Range<usize>,
}

fn fit(cover: &Cover, range: &Range<usize>, new: &Expr, with_dots: bool) -> Fitted {
    let mut replaced = range.clone();
    let (mut lead, mut trail) = (None, None);
    let before = cover.before(cover.run.start);
    let factor = |index: Option<usize>| {
        index.map(|i| cover.phrase.child(i)).filter(|e| Part::of(e).starts_factor())
    };
    match (cover.phrase.kind(), before) {
        (Kind::Sum, Some(_)) if has_own_sign(cover) => {
            lead = (!starts_with_sign(new)).then_some('+')
        }
        (Kind::Sum, Some(plus)) if starts_with_sign(new) => {
            replaced.start -= cover.run.start - plus
        }
        (Kind::Product, _) if with_dots => {
            lead = factor(before).filter(|left| needs_dot(left, new)).map(|_| '⋅');
            trail = factor(cover.after()).filter(|right| needs_dot(new, right)).map(|_| '⋅');
        }
        _ => {}
    }
    let start = replaced.start + usize::from(lead.is_some());
    let tokens = lead
        .map(Expr::symbol)
        .into_iter()
        .chain([new.clone()])
        .chain(trail.map(Expr::symbol))
        .collect();
    Fitted { replaced, tokens, placed: start..start + new.width() }
}

/// Whether the replacement is a subexpression, and every phrase around it is what it was.
fn keeps_reading(row: &Expr, around: &[Cover], changed: &Expr, placed: &Range<usize>) -> bool {
    let now = covers(changed, placed);
    let is_kept = |old: &Cover| {
        let tokens = old.tokens.start..old.tokens.end + changed.width() - row.width();
        let is_chain = old.phrase.kind().is_chain();
        now.iter().any(|new| {
            let same_extent =
                new.tokens == tokens || is_chain && snap_range(changed, &tokens) == tokens;
            new.phrase.kind() == old.phrase.kind() && same_extent
        })
    };
    let is_captured = now.len() > around.len();
    snap_range(changed, placed) == *placed && !is_captured && around.iter().all(is_kept)
}
