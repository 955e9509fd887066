//! A result with its working: `F = ma = (2 kg)(3 m/s²) = 6 N`.

use std::ops::RangeInclusive;

use radicand_model::{Class, Expr, Kind, Meaning, group};

use crate::environment::Environment;
use crate::names::Names;

/// Letters that no formula has: the syllables of Yi.
const STAND_INS: RangeInclusive<char> = 'ꀀ'..='ꒌ';

/// The sides that stand between `asked` and its result: the formula that defines it, and that
/// formula with numbers for its names. `shown` gives a value as a result would show it.
pub(crate) fn working(
    asked: &Expr,
    environment: Environment,
    shown: impl Fn(&Expr) -> Option<Expr>,
) -> Vec<Expr> {
    let algebra = environment.algebra();
    let (name, arguments) = match algebra.names.meaning(asked) {
        Meaning::Variable(name) => (Some(name), None),
        Meaning::Apply(name, arguments) => (Some(name), Some(arguments)),
        _ => (None, None),
    };
    let defined = name.and_then(|name| environment.definition_of(&name));
    let defined = defined.filter(|(it, _)| {
        it.column.is_none()
            && it.parameters.as_ref().map(Vec::len) == arguments.as_ref().map(Vec::len)
    });
    let Some((definition, there)) = defined else {
        return Vec::from_iter(with_numbers(asked, Vec::new(), environment, &shown));
    };
    let value = |argument: &Expr| shown(&environment.apply(argument).ok()?);
    let parameters = definition.parameters.iter().flatten().cloned();
    let Some(given) = arguments.iter().flatten().map(value).collect::<Option<Vec<_>>>() else {
        return Vec::new();
    };
    let numbers = with_numbers(&definition.body, parameters.zip(given).collect(), there, &shown);
    // The body of a function is in terms of its parameters, so it does not equal the value.
    let formula = definition.parameters.is_none().then(|| definition.body.clone());
    formula.into_iter().chain(numbers).collect()
}

/// `formula` as it is written, with the `given` values and those of the note in the place of names.
fn with_numbers(
    formula: &Expr,
    mut given: Vec<(Expr, Expr)>,
    environment: Environment,
    shown: impl Fn(&Expr) -> Option<Expr>,
) -> Option<Expr> {
    let mut algebra = environment.algebra();
    algebra.names = algebra.names.hiding(given.iter().map(|it| &it.0));
    let mut names = Names::in_expr(formula, &algebra);
    given.iter().for_each(|(parameter, _)| names.remove(parameter));
    let mut definitions = environment.values(&names);
    for name in algebra.variables_in(formula).into_iter().filter(|name| names.contains(name)) {
        let is_number = environment
            .definition_of(&name)
            .is_some_and(|(it, _)| it.parameters.is_none() && it.column.is_none());
        if is_number {
            let value = shown(&environment.apply(&name).ok()?)?;
            given.push((name, value));
        }
    }
    // The algebra would move a number and tidy its brackets away, so it is given a letter instead.
    let marks: Vec<_> = STAND_INS.take(given.len()).map(Expr::symbol).collect();
    given.iter().zip(&marks).for_each(|((name, _), mark)| definitions.define(name, mark));
    let marked = algebra.written(&algebra.substitute(formula, &definitions).ok()?);
    let values: Vec<_> = marks.into_iter().zip(given.into_iter().map(|it| it.1)).collect();
    Some(unmarked(&marked, &values)).filter(|_| !values.is_empty())
}

fn unmarked(slot: &Expr, values: &[(Expr, Expr)]) -> Expr {
    let tokens: Vec<_> = slot.tokens().collect();
    let value_at = |index: usize| {
        values.iter().find(|(mark, _)| Some(&mark) == tokens.get(index)).map(|it| &it.1)
    };
    let is_sign = |token: &&Expr| matches!(token.kind(), Kind::Symbol(it) if matches!(it.class, Class::Binary | Class::Relation | Class::Punctuation));
    let is_term_end =
        |token: &&Expr| is_sign(token) && !matches!(token.character(), Some('⋅' | '×'));
    let mut row = Vec::new();
    for (index, token) in tokens.iter().enumerate() {
        let Some(value) = value_at(index) else {
            row.push(token.with_children(
                token.children().iter().map(|slot| unmarked(slot, values)).collect::<Vec<_>>(),
            ));
            continue;
        };
        let (before, after) = (index.checked_sub(1).map(|at| &tokens[at]), tokens.get(index + 1));
        let is_signed = *value.kind() == Kind::Sum;
        let is_plain = matches!(value.meaning(), Meaning::Number(_))
            || matches!(value.kind(), Kind::Table(_) | Kind::Brackets(_));
        let stands_alone = before.is_none_or(is_term_end)
            && after.is_none_or(is_term_end)
            && (!is_signed || before.is_none());
        let is_argument = before.is_some_and(|it| matches!(it.kind(), Kind::Function { .. }));
        if is_plain
            && !is_argument
            && before.is_some_and(|it| !is_sign(it) && it.character() != Some('/'))
        {
            row.push(Expr::symbol('⋅'));
        }
        row.push(if stands_alone || is_plain { value.clone() } else { value.clone().bracketed() });
    }
    group(&row)
}
