//! One row operation on the selected matrix, as the user writes it.

use radicand_icons::editor::{self, Request};
use radicand_model::Expr;

use super::values::with_values;
use super::{Answer, algebra, conditions_text, read, replacing, sentence};
use crate::base::aside::evaluated;
use crate::base::grid::Grid;
use crate::base::term::Term;
use crate::base::work::Work;
use crate::rules::linear::elimination::RowOperation;
use crate::rules::linear::subspace::augmented;

const USAGE: &str = "write a row operation, as in R2-3R1, R2/4 or swap 1 2";
const SWAPS: [&str; 4] = ["<->", "↔", "\\leftrightarrow", "swap"];
const ARROWS: [&str; 9] =
    ["<-", "←", "\\leftarrow", "\\gets", "->", "→", "\\rightarrow", "\\to", "="];

/// `source` with each `R2` or `r_2` as `R_2`.
fn with_subscripts(source: &str) -> String {
    let mut text = String::new();
    let mut characters = source.chars().peekable();
    while let Some(character) = characters.next() {
        let is_row = matches!(character, 'R' | 'r')
            && characters.peek().is_some_and(|next| next.is_ascii_digit() || *next == '_');
        if is_row {
            characters.next_if_eq(&'_');
            text.push_str(" R_");
        } else {
            text.push(character);
        }
    }
    text
}

/// The operations that make the row that is named alone, or else first, into a sum of multiples.
fn combination(sides: &[Term], height: usize, work: &Work) -> Option<Vec<RowOperation>> {
    let rows: Vec<_> = (1..=height).map(|row| Term::indexed(&Expr::symbol('R'), row)).collect();
    let (target, sum) = match sides {
        [sum] => (sum.variables().into_iter().find(|name| rows.contains(name))?, sum),
        [target, sum] | [sum, target] if target.is_variable() => (target.clone(), sum),
        _ => return None,
    };
    let to = rows.iter().position(|row| *row == target)?;
    let mut factors = augmented(std::slice::from_ref(sum), &rows, work)?.entries();
    factors.pop().filter(Term::is_zero)?;
    if factors[to].is_zero() {
        return work.undefined("a row operation must keep a multiple of the row that it replaces");
    }
    work.require(&factors[to], '≠', Term::int(0));
    let scaling = RowOperation::Scale(to, factors[to].clone());
    let others = factors.into_iter().enumerate().filter(|(from, _)| *from != to);
    Some(
        [scaling]
            .into_iter()
            .chain(others.map(|(from, factor)| RowOperation::Add { to, factor, from }))
            .collect(),
    )
}

pub(super) fn by_hand(request: &Request) -> Answer {
    let (algebra, source) = (algebra(request), with_subscripts(&request.argument));
    let numbers = source
        .split(|c: char| !c.is_ascii_digit())
        .filter_map(|digits| digits.parse::<usize>().ok());
    let swapped =
        SWAPS.iter().any(|swap| source.contains(swap)).then(|| numbers.collect::<Vec<_>>());
    let sides = ARROWS
        .iter()
        .find_map(|arrow| source.split_once(arrow))
        .map_or(vec![&*source], |(a, b)| vec![a, b]);
    let sides = sides
        .iter()
        .filter(|side| swapped.is_none() && !side.trim().is_empty())
        .map(|side| read(side, request));
    let sides = sides.collect::<Result<Vec<_>, _>>()?;
    let matrix = with_values(&request.expr, request, &algebra)?;
    let done = algebra.working(|work| {
        let Some(grid) = Grid::of_matrix(&evaluated(&work.read(&matrix)?, work)?) else {
            return work.unsupported("select a matrix");
        };
        let rows = 1..=grid.height();
        let sides =
            sides.iter().map(|side| work.read_apart(side, &[])).collect::<Option<Vec<_>>>()?;
        let operations = match swapped.as_deref() {
            Some([a, b]) if rows.contains(a) && rows.contains(b) => {
                Some(vec![RowOperation::Swap(a - 1, b - 1)])
            }
            Some(_) => None,
            None => combination(&sides, grid.height(), work),
        };
        let operations = operations.or_else(|| {
            work.unsupported(&format!("{USAGE}, with rows from 1 to {}", grid.height()))
        })?;
        let new =
            operations.iter().try_fold(grid, |grid, operation| operation.applied(&grid, work))?;
        Some((
            work.write(&new.to_term()),
            work.take_requirements().iter().map(|it| work.write(it)).collect::<Vec<_>>(),
        ))
    });
    let (new, conditions) = done.map_err(|error| sentence(&error))?;
    let mut answer = editor::Outcome::from(replacing(request, &new)).related_by('∼');
    answer.message = conditions_text(&conditions, request);
    Ok(answer)
}
