//! A move or an edit within a formula, in words.

use radicand_model::{Class, Expr, Kind, Span, Step};

use super::speech::Speaker;

/// A formula with the selection in it.
#[derive(Clone, PartialEq)]
pub(super) struct Spot {
    pub formula: Expr,
    pub span: Span,
}

impl Spot {
    fn tokens(&self) -> Vec<&Expr> {
        self.formula.slot(&self.span.slot).into_iter().flat_map(Expr::tokens).collect()
    }
}

/// What is said as the caret comes into a formula.
pub(super) fn entry(speaker: &Speaker, now: &Spot) -> Vec<String> {
    let whole = format!("formula, {}", speaker.expr(&now.formula));
    match &now.span {
        span if *span == Span::whole(&now.formula) && !span.range.is_empty() => {
            vec![whole, "selected".into()]
        }
        span if !span.range.is_empty() => vec![whole, selected(speaker, now)],
        span if !span.slot.is_empty() => {
            vec![whole, format!("in {}", slot_name(&now.formula, &span.slot))]
        }
        _ => vec![whole],
    }
}

/// What is said of a change within one formula.
pub(super) fn change(speaker: &Speaker, before: &Spot, now: &Spot) -> Option<String> {
    let (from, to) = (&before.span.slot, &now.span.slot);
    let is_edit = before.formula != now.formula;
    let name = || slot_name(&now.formula, to);
    let ahead = || match now.tokens().get(now.span.range.start) {
        Some(_) => token(speaker, &now.formula, to, now.span.range.start),
        None => format!("end of {}", name()),
    };
    Some(match () {
        _ if before == now => return None,
        _ if !now.span.range.is_empty() => selected(speaker, now),
        _ if from == to && is_edit => return edit(speaker, before, now),
        _ if from == to => ahead(),
        _ if from.starts_with(to) && is_edit => {
            format!("{}, {}", name(), speaker.expr(now.formula.slot(to)?))
        }
        _ if from.starts_with(to) => {
            let left = now.formula.slot(to)?.token(from[to.len()].token)?;
            format!("out of {}, {}", structure_name(left), ahead())
        }
        _ => format!("{}, {}", name(), speaker.expr(now.formula.slot(to)?)),
    })
}

fn selected(speaker: &Speaker, now: &Spot) -> String {
    let Span { slot, range } = &now.span;
    let part = match range.len() {
        1 => token(speaker, &now.formula, slot, range.start),
        _ => now.formula.at(&now.span).map(|part| speaker.expr(&part)).unwrap_or_default(),
    };
    match !slot.is_empty() && range.len() == now.tokens().len() {
        true => format!("{part}, {}, selected", slot_name(&now.formula, slot)),
        false => format!("{part}, selected"),
    }
}

/// What has come into the caret's slot or gone from it. The screen reader echoes plain keys itself.
fn edit(speaker: &Speaker, before: &Spot, now: &Spot) -> Option<String> {
    let (old, new) = (before.tokens(), now.tokens());
    let start = old.iter().zip(&new).take_while(|(a, b)| a == b).count();
    let ends = old[start..].iter().rev().zip(new[start..].iter().rev());
    let kept = ends.take_while(|(a, b)| a == b).count();
    let words = |spot: &Spot, end: usize| match end - start {
        1 => Some(token(speaker, &spot.formula, &spot.span.slot, start)),
        _ => {
            let span = Span { slot: spot.span.slot.clone(), range: start..end };
            Some(speaker.expr(&spot.formula.at(&span)?))
        }
    };
    match (&old[start..old.len() - kept], &new[start..new.len() - kept]) {
        ([], []) => Some(speaker.expr(&now.formula)),
        (_, []) => Some(format!("{} deleted", words(before, old.len() - kept)?)),
        ([], [typed]) if typed.character().is_some_and(|it| it.is_ascii_alphanumeric()) => None,
        _ => words(now, new.len() - kept),
    }
}

/// The token at `index` of a slot, said so that it can be told from any other.
fn token(speaker: &Speaker, formula: &Expr, slot: &[Step], index: usize) -> String {
    let Some(token) = formula.slot(slot).and_then(|slot| slot.token(index)) else {
        return String::new();
    };
    match (token.kind(), token.character()) {
        (Kind::Subscript(_) | Kind::Superscript(_), _) => {
            let path = [slot, &[Step { token: index, child: 0 }]].concat();
            format!("{} {}", slot_name(formula, &path), speaker.expr(token.child(0)))
        }
        (Kind::Space(_) | Kind::Character(' '), _) => "space".into(),
        (_, Some(letter)) if letter.is_ascii_uppercase() => format!("capital {letter}"),
        (_, Some('⋅')) => "dot".into(),
        (_, Some('×')) => "cross".into(),
        (_, Some(',')) => "comma".into(),
        (_, Some(';')) => "semicolon".into(),
        (_, Some('.')) => "point".into(),
        _ => Some(speaker.expr(token))
            .filter(|it| !it.is_empty())
            .unwrap_or_else(|| structure_name(token)),
    }
}

fn structure_name(token: &Expr) -> String {
    match token.kind() {
        Kind::Table(table) if table.open == Some('{') => "cases".into(),
        Kind::Table(table) if table.open.is_some() => "matrix".into(),
        kind => kind.name().replace('-', " "),
    }
}

fn slot_name(formula: &Expr, path: &[Step]) -> String {
    let owner = path.split_last().and_then(|(step, outer)| Some((step, formula.slot(outer)?)));
    let Some((step, outer)) = owner else { return "formula".into() };
    let Some(token) = outer.token(step.token) else { return "formula".into() };
    let is_script =
        |token: &&Expr| matches!(token.kind(), Kind::Subscript(_) | Kind::Superscript(_));
    let has_limits = || {
        let base = (0..step.token).rev().filter_map(|at| outer.token(at)).find(|it| !is_script(it));
        base.is_some_and(|base| match base.kind() {
            Kind::Symbol(symbol) => symbol.class == Class::Large,
            kind => matches!(kind, Kind::Function { limits: true, .. }),
        })
    };
    match (token.kind(), step.child) {
        (Kind::Fraction(fraction), 0) if fraction.has_bar() => "numerator".into(),
        (Kind::Fraction(fraction), _) if fraction.has_bar() => "denominator".into(),
        (Kind::Fraction(_) | Kind::Arrow(_), 0) => "above".into(),
        (Kind::Fraction(_) | Kind::Arrow(_), _) => "below".into(),
        (Kind::Root, 0) => "degree of the root".into(),
        (Kind::Subscript(_), _) if has_limits() => "lower limit".into(),
        (Kind::Superscript(_), _) if has_limits() => "upper limit".into(),
        (Kind::Stack { below }, 0) => if *below { "below" } else { "above" }.into(),
        (Kind::Table(table), cell) => {
            let width = table.columns.len().max(1);
            format!("row {}, column {}", cell / width + 1, cell % width + 1)
        }
        // A macro's first child is its template.
        (Kind::Macro(name), argument) => format!("argument {argument} of {name}"),
        (Kind::Named(name), argument) => format!("argument {} of {name}", argument + 1),
        _ => structure_name(token),
    }
}
