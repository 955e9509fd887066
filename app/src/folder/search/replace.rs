//! The plan that replaces what a search finds.

use anyhow::{Result, ensure};
use radicand_converters::notes::FormulaSource;
use radicand_icons::Scope;
use radicand_model::{Expr, Fit};

use super::formulas::read_template;
use super::{Query, Sought};
use crate::folder::plan::Edit;
use crate::folder::{Index, Plan, Reader};

impl Query {
    /// The plan that puts `replacement` for every match. For a formula it is LaTeX in `scope`,
    /// and may use the query's `?a`.
    pub fn plan_replacing(&self, index: &Index, replacement: &str, scope: &Scope) -> Result<Plan> {
        let formula = match &self.0 {
            Sought::Text { .. } => None,
            Sought::Formula(query) => {
                ensure!(query.values.is_none(), "a search by value cannot replace");
                let mut letters = query.letters.clone();
                let template = read_template(replacement, scope, &mut letters)?;
                let stray = letters.get(query.letters.len());
                ensure!(stray.is_none(), "`?{}` is not in the search", stray.unwrap_or(&'?'));
                ensure!(!template.is_hole(), "a part of a formula cannot be replaced with nothing");
                Some((query, template))
            }
        };
        let (mut plan, mut reader) = (Plan::default(), Reader::new(&index.root, &scope.registry));
        for path in self.candidates(index) {
            let note = match reader.text(path) {
                Ok(note) => note,
                Err(error) => {
                    plan.left_out.push(format!("{path}: {}", crate::cause(error)));
                    continue;
                }
            };
            let in_text = self.in_text(&note.text).into_iter();
            let mut edits: Vec<_> =
                in_text.map(|range| Edit::new(range, replacement.to_owned())).collect();
            if let Some((query, template)) = &formula {
                query.visit_likely(&mut reader, path, &note.text, |_, formula, expr, scope| {
                    let fits = expr.fits(&query.template);
                    if fits.len() < query.fitting(expr).len() {
                        plan.left_out.push(format!("{path}: a match runs over an alignment mark"));
                    }
                    let change = |fit: &Fit| {
                        Some((expr.at(&fit.span)?, template.instantiate(&fit.arguments)))
                    };
                    if !fits.is_empty() {
                        match rewritten(
                            &note.text,
                            formula,
                            &expr.replace_fits(&fits, template),
                            scope,
                        ) {
                            Ok(edit) => edits.push(Edit {
                                parts: fits.iter().filter_map(change).collect(),
                                ..edit
                            }),
                            Err(error) => plan.left_out.push(format!("{path}: {error}")),
                        }
                    }
                });
            }
            plan.add(path, note, edits);
        }
        Ok(plan)
    }
}

/// The least edit of the note's text that makes `formula` read as `new`.
fn rewritten(text: &str, formula: &FormulaSource, new: &Expr, scope: &Scope) -> Result<Edit> {
    let latex =
        Scope::converter(&scope.registry, "latex")?.write_like(new, &formula.latex, scope)?.text;
    let old = &text[formula.inside.clone()];
    // Each line keeps its own end, and the marks of the quote or list that it is in.
    let mut old_lines = old.split_inclusive('\n').zip(formula.latex.split('\n'));
    let line_break =
        old_lines.next().zip(old_lines.next()).map_or(" ".into(), |(first, second)| {
            let marks = second.0.trim_end_matches(['\r', '\n']).strip_suffix(second.1);
            format!("{}{}", &first.0[first.1.len()..], marks.unwrap_or_default())
        });
    let latex = latex.replace('\n', &line_break);
    let same = |pair: &(char, char)| pair.0 == pair.1;
    let start: usize =
        old.chars().zip(latex.chars()).take_while(same).map(|it| it.0.len_utf8()).sum();
    let ends = old[start..].chars().rev().zip(latex[start..].chars().rev());
    let end: usize = ends.take_while(same).map(|it| it.0.len_utf8()).sum();
    Ok(Edit::new(
        formula.inside.start + start..formula.inside.end - end,
        latex[start..latex.len() - end].into(),
    ))
}
