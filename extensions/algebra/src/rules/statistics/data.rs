//! What sums up a list of data.
//!
//! - Take the mean (evaluate): `mean((2, 4, 9))` → `5`
//! - Take the median (evaluate): `median((7, 1, 4, 2))` → `3`
//! - Take the variance (evaluate): `Var((2, 4, 9))` → `13`
//! - Take the root of the variance (evaluate): `pstdev((1, 7))` → `3`
//! - Go through the list (evaluate): `max((2, 9, 4)) + count((2, 9, 4))` → `12`

use crate::base::grid::{Grid, reduced};
use crate::base::term::{Op, Term};
use crate::base::work::Work;
use crate::rewriting::rewrite::{Rewrite, Rule};
use crate::rules::breakpoints::compares;

pub(crate) static RULE: Rule = Rule::explained(summary).method().keeping_order();

/// The data of a call: one list, or several numbers.
fn data(args: &[Term]) -> Option<Vec<Term>> {
    match args {
        [set] if *set.op() == Op::Enclosed('{', '}') => data(set.args()),
        [list] => {
            Some(Grid::of(list).filter(|grid| grid.width().min(grid.height()) == 1)?.entries())
        }
        _ => Some(Grid::of(&Term::tuple(args.to_vec()))?.entries()),
    }
}

fn sorted(mut values: Vec<Term>, work: &Work) -> Option<Vec<Term>> {
    if values.iter().all(Term::is_number) {
        values.sort_by(|a, b| a.as_number().cmp(&b.as_number()));
        return Some(values);
    }
    for next in 1..values.len() {
        let mut place = next;
        while place > 0 && compares(&values[place], '<', &values[place - 1], work)? {
            values.swap(place, place - 1);
            place -= 1;
        }
    }
    Some(values)
}

fn summary(term: &Term, work: &Work) -> Option<Rewrite> {
    let Op::Call(name) = term.op() else { return None };
    let is_list = term.args().len() == 1;
    // `Var(X, Y)` and `max(a, b)` are not about data.
    let values = data(term.args()).filter(|_| is_list || term.is_constant() || name == "mean")?;
    let count = values.len();
    let mean = || Term::plain_sum(values.clone()) / Term::int(count);
    let step = match name.as_str() {
        "mean" => {
            Rewrite::new("Take the mean", "Add the values, and divide by their number.", mean())
        }
        "median" => {
            let sorted = sorted(values, work)?;
            let middle = &sorted[(count - 1) / 2..=count / 2];
            let median = Term::plain_sum(middle.to_vec()) / Term::int(middle.len());
            Rewrite::new("Take the median", "It is in the middle of {}.", median)
                .mentioning([&Term::tuple(sorted)])
        }
        "Var" | "pvariance" => {
            let (mean, divisor) = (reduced(&mean(), work)?, count - usize::from(name == "Var"));
            if name == "Var" {
                work.remark("the data are taken as a sample, so the divisor is n − 1; pvariance and pstdev divide by n");
            }
            let squares =
                values.iter().map(|value| Term::plain_sum(vec![value.clone(), -&mean]).powi(2));
            let variance = Term::plain_sum(squares.collect()) / Term::int(divisor);
            let reason = "Add the squares of the distances from the mean {}, and divide by {}.";
            Rewrite::new("Take the variance", reason, variance)
                .mentioning([&mean, &Term::int(divisor)])
        }
        "SD" | "pstdev" => {
            let variance = Term::function(
                if name == "SD" { "Var" } else { "pvariance" },
                term.args().to_vec(),
            );
            Rewrite::new(
                "Take the root of the variance",
                "That is the standard deviation.",
                variance.sqrt(),
            )
        }
        "count" | "total" | "min" | "max" if is_list => {
            let value = match name.as_str() {
                "count" => Term::int(count),
                "total" => Term::plain_sum(values),
                _ => sorted(values, work)?.swap_remove(if name == "min" { 0 } else { count - 1 }),
            };
            Rewrite::new("Go through the list", "Look at each of its values.", value)
        }
        _ => return None,
    };
    Some(step.shown_unworked())
}
