//! Asking what a comma between digits stands for.

use radicand_icons::editor::{Change, Request, Suggestion};
use radicand_model::{Comma, Expr};

use super::Answer;

const READINGS: [(Comma, &str); 3] = [
    (Comma::Thousands, "It groups thousands"),
    (Comma::Decimal, "It is a decimal comma"),
    (Comma::Separator, "It stands between two numbers"),
];

/// Each reading that the unclear commas of `expr` allow, with `expr` spelled to say so.
fn readings(expr: &Expr) -> Vec<(&'static str, Expr)> {
    let reading = |&(comma, title): &(Comma, _)| Some((title, expr.with_commas_as(comma)?));
    READINGS.iter().filter(|_| expr.unclear_number().is_some()).filter_map(reading).collect()
}

/// Where the selection has an unclear comma, asks for its reading and then runs `command`.
pub(super) fn clarified(request: &Request, command: impl Fn(&Request) -> Answer) -> Option<Answer> {
    let number = request.expr.unclear_number()?;
    let readings = readings(&request.expr);
    let Some((_, clear)) =
        readings.iter().find(|(title, _)| request.answers.iter().any(|it| it == title))
    else {
        let shown = crate::rewriting::step::as_unicode(&number, &request.scope).replace(' ', "");
        let choices = readings.iter().map(|(title, _)| title.to_string()).collect();
        return Some(
            Ok(Change::Question(format!("What is the comma in {shown}?"), choices).into()),
        );
    };
    let mut clarified = request.clone();
    clarified.formula = request.formula.splice(&request.span, std::slice::from_ref(clear))?;
    clarified.span.range.end = request.span.range.start + clear.width();
    clarified.expr = clear.clone();
    Some(command(&clarified).map(|mut answer| {
        if answer.change == Change::Nothing {
            answer.change = Change::Formula(clarified.formula);
        }
        answer
    }))
}
pub(super) fn suggestions(request: &Request) -> Vec<Suggestion> {
    let row = |(title, clear): (&str, Expr)| {
        let formula = request.formula.splice(&request.span, &[clear])?;
        Some(Suggestion::new(title.replacen("It", "The comma", 1), Change::Formula(formula)))
    };
    readings(&request.expr).into_iter().filter_map(row).collect()
}
