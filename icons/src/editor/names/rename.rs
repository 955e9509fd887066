//! Giving a name another spelling in the whole note.

use radicand_model::{Expr, Sort, Span, Step};

use super::{NO_NAME, name_at};
use crate::editor::cursor::{Place, formulas_of};
use crate::editor::{Done, Editor};
use crate::note::Note;

impl Editor {
    /// Renames the name at the caret wherever it stands, so that no formula changes its value.
    pub(super) fn rename(&mut self, spelling: &str) -> Done {
        self.close_source();
        self.commit();
        let (place, span) = self.place_at_caret().ok_or(NO_NAME)?;
        let (old, _) = name_at(self.note(), place, &span).ok_or(NO_NAME)?;
        let mut scope = self.scope();
        let spelling = spelling.trim();
        let source = radicand_model::greek_letter(spelling).map_or(spelling.into(), String::from);
        let reading = scope.read("latex", &source).ok().filter(|it| it.problems.is_empty());
        let new = (reading.and_then(|reading| reading.expr.to_name()))
            .ok_or_else(|| format!("“{spelling}” is not a name"))?;
        let (renamed, count) = renamed(self.note(), &old, &new).ok_or_else(|| {
            format!("The note already uses {}, so it is not renamed to that", scope.show(&new))
        })?;
        self.state.note = renamed;
        self.revalidate();
        self.message(format!("Renamed in {count} {}", if count == 1 { "place" } else { "places" }));
        Ok(())
    }
}

/// The note with `new` for `old`, and how often. None if `new` stands for something else in it.
fn renamed(note: &Note, old: &Expr, new: &Expr) -> Option<(Note, usize)> {
    let (mut changed, mut count) = (note.clone(), 0);
    for (at, icon) in note.icons() {
        let names = note.names_at(at.after_icon());
        for (index, formula) in formulas_of(icon).iter().enumerate() {
            let found = names.occurrences(formula);
            let is_constant = matches!(names.get(new).sort, Sort::Constant(_));
            if found.iter().any(|(name, _)| name == new)
                || is_constant && !formula.find(new, 1).is_empty()
            {
                return None;
            }
            let mut spans: Vec<_> = found.into_iter().filter(|it| it.0 == *old).collect();
            if spans.is_empty() {
                continue;
            }
            spans.sort_by_cached_key(|(_, span)| std::cmp::Reverse(start_of(span)));
            count += spans.len();
            let names = names.within(formula);
            let is_function = matches!(names.get(old).sort, Sort::Function(_));
            // A factor may need a dot before a bracket under its new name, and a function never.
            let put = |formula: Expr, (_, span): &(Expr, Span)| match is_function {
                true => formula.splice(span, std::slice::from_ref(new)).unwrap_or(formula),
                false => formula.replace(span, new).map_or(formula, |(new, _)| new),
            };
            Place { at, index }.set(&mut changed, &spans.iter().fold(formula.clone(), put));
        }
    }
    Some((changed, count))
}

fn start_of(span: &Span) -> Vec<Step> {
    [&span.slot[..], &[Step { token: span.range.start, child: 0 }]].concat()
}
