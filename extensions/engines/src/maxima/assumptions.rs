//! Telling Maxima what the note declares, so that it need not ask.

use radicand_algebra::Algebra;
use radicand_model::{Basis, Expr, Kind, Meaning, Numbers, Sort};

use super::{SYNTAX, guard};
use crate::Job;

/// The statements that go before and after the request for `job`. What they assume is forgotten
/// with their context.
pub(super) fn around(job: &Job) -> (String, &'static str) {
    let facts = |name: &Expr| {
        let fact = job.scope.names.get(name);
        let (Sort::Scalar(scalar), Basis::Declaration) = (fact.sort, fact.basis) else {
            return None;
        };
        let name = guard::admit(&job.scope.write(SYNTAX, name).ok()?.text).ok()?;
        let is_identifier = name.chars().all(|c| c.is_ascii_alphanumeric() || c == '_');
        let kind = match scalar.numbers {
            Numbers::Whole => format!("declare({name}, integer)$ "),
            Numbers::Real => String::new(),
            Numbers::Complex => format!("declare({name}, complex)$ "),
        };
        let sign = scalar.sign.map_or(String::new(), |sign| match sign.relation() {
            '≠' => format!("assume(notequal({name}, 0))$ "),
            '≥' => format!("assume({name} >= 0)$ "),
            '≤' => format!("assume({name} <= 0)$ "),
            strict => format!("assume({name} {strict} 0)$ "),
        });
        is_identifier.then(|| kind + &sign)
    };
    let names = Algebra::in_scope(&job.scope).variables_in(&job.expr);
    let parameters = names.iter().filter(|name| !runs(name, &job.expr));
    match parameters.filter_map(facts).collect::<String>() {
        nothing if nothing.is_empty() => (nothing, ""),
        facts => (format!("supcontext(radicand_note)$ {facts}\n"), "killcontext(radicand_note)$\n"),
    }
}

/// Whether `name` is solved for or runs over a range somewhere, where its declaration does not hold.
fn runs(name: &Expr, expr: &Expr) -> bool {
    let is_it = |other: &Expr| radicand_algebra::same_name(name, other);
    expr.any(|part| match (part.kind(), part.kind().is_phrase().then(|| part.meaning())) {
        (Kind::Named(task), _) if task == "solve" && part.children().len() == 1 => true,
        (Kind::Named(_), _) => part.children().iter().skip(1).any(|later| later.any(is_it)),
        (
            _,
            Some(
                Meaning::Integral { variable, bounds: Some(_), .. }
                | Meaning::Limit { variable, .. }
                | Meaning::BigOperator { index: variable, .. },
            ),
        ) => is_it(&variable),
        _ => false,
    })
}
