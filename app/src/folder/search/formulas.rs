//! Finding formulas by their structure and by their value.

use std::sync::{Mutex, PoisonError};

use anyhow::{Result, bail, ensure};
use memchr::memmem::Finder;
use radicand_algebra::{Algebra, Equality};
use radicand_converters::notes::{FormulaSource, Survey};
use radicand_icons::{Macros, Scope};
use radicand_model::{Expr, Kind, Meaning, Names, Span, group};

use rustc_hash::FxHashMap;

use super::value::{self, Values};
use super::{Hit, InFormula, Mode, sides, skeleton};
use crate::folder::Reader;
use crate::folder::index::Entry;
use crate::folder::reader::parse;

/// A formula that unfolds to more parts than this is not searched.
const MAX_SIZE: u64 = 100_000;

pub(super) struct FormulaQuery {
    /// With a parameter for each `?a`.
    pub template: Expr,
    /// The letter of each parameter.
    pub letters: Vec<char>,
    /// For a search by value: its values, and its key in the index.
    pub values: Option<(Values, Option<f32>)>,
    /// What the skeleton of a formula that matches must hold, the longest first.
    needles: Vec<Finder<'static>>,
    /// The algebra's verdict on each side so far, since the same ones come again and again.
    refuted: Mutex<FxHashMap<Expr, bool>>,
}

/// Reads LaTeX in which `?a` is a parameter, numbered by the place of its letter in `letters`.
pub(super) fn read_template(latex: &str, scope: &Scope, letters: &mut Vec<char>) -> Result<Expr> {
    let mut braced = String::new();
    let mut characters = latex.trim().trim_matches('$').chars().peekable();
    while let Some(character) = characters.next() {
        match characters.next_if(|next| character == '?' && next.is_ascii_alphabetic()) {
            Some(letter) => braced.extend(['{', '?', letter, '}']),
            None => braced.push(character),
        }
    }
    let reading = scope.clone().read("latex", &braced)?;
    if let Some(problem) = reading.problems.first() {
        bail!("{}", problem.message);
    }
    Ok(with_parameters(&reading.expr, letters))
}

fn with_parameters(slot: &Expr, letters: &mut Vec<char>) -> Expr {
    let letter_of = |slot: &Expr| match slot.tokens().map(Expr::character).collect::<Vec<_>>()[..] {
        [Some('?'), Some(letter)] => Some(letter),
        _ => None,
    };
    let parameter = |letter: char, letters: &mut Vec<char>| {
        letters.extend((!letters.contains(&letter)).then_some(letter));
        let index = letters.iter().position(|&known| known == letter).unwrap_or_default();
        Expr::leaf(Kind::Parameter(index as u8))
    };
    if let Some(letter) = letter_of(slot) {
        return parameter(letter, letters);
    }
    let convert = |token: &Expr| {
        let children = token.children().iter().enumerate().map(|(index, child)| {
            if token.slots().contains(&index) {
                with_parameters(child, letters)
            } else {
                child.clone()
            }
        });
        let token = token.with_children(children.collect::<Vec<_>>());
        let is_braced =
            *token.kind() == Kind::Group && matches!(token.child(0).kind(), Kind::Parameter(_));
        if is_braced { token.child(0).clone() } else { token }
    };
    group(&slot.tokens().map(convert).collect::<Vec<_>>())
}

/// The first letter of each name that the value depends on. An equal expression has them too.
fn letters_needed(expr: &Expr, values: &Values) -> Vec<String> {
    let mut letters = Vec::new();
    expr.any(|part| {
        if let Meaning::Variable(name) = part.meaning()
            && values.depend_on(expr, &name)
        {
            letters.extend(skeleton::needles(&name).first().and_then(|it| it.chars().next()));
        }
        false
    });
    letters.sort_unstable();
    letters.dedup();
    letters.into_iter().map(String::from).collect()
}

impl FormulaQuery {
    pub fn new(mode: Mode, latex: &str, scope: &Scope) -> Result<FormulaQuery> {
        let mut letters = Vec::new();
        let template = read_template(latex, scope, &mut letters)?;
        ensure!(template.size() <= MAX_SIZE, "the formula is too large to search for");
        let (mut needles, values) = match mode {
            Mode::Value => {
                ensure!(letters.is_empty(), "`?{}` has no value; search by structure", letters[0]);
                ensure!(!sides::is_statement(&template), "a relation has no value; give one side");
                let expr = template.expand_macros();
                let Some(values) = Values::of(&expr) else { bail!("the formula has no value") };
                (letters_needed(&expr, &values), Some((values, value::key(&expr))))
            }
            _ => (skeleton::needles(&template), None),
        };
        needles.sort_by_key(|needle| std::cmp::Reverse(needle.len()));
        let needles = needles.iter().map(|needle| Finder::new(needle).into_owned()).collect();
        Ok(FormulaQuery { template, letters, values, needles, refuted: Mutex::default() })
    }

    fn suits(&self, skeleton: &[u8]) -> bool {
        self.needles.iter().all(|needle| needle.find(skeleton).is_some())
    }

    pub fn may_be_in(&self, entry: &Entry) -> bool {
        if let (Some((_, Some(key))), Some(known)) = (&self.values, entry.values.get()) {
            return known.iter().any(|&known| value::is_near(*key, known));
        }
        let (Some(first), mut rest) = (self.needles.first(), entry.skeletons.as_bytes()) else {
            return !entry.skeletons.is_empty();
        };
        while let Some(at) = first.find(rest) {
            let start = memchr::memrchr(b'\n', &rest[..at]).unwrap_or(0);
            let end = memchr::memchr(b'\n', &rest[at..]).map_or(rest.len(), |length| at + length);
            if self.suits(&rest[start..end]) {
                return true;
            }
            rest = &rest[end..];
        }
        false
    }

    /// Calls `visit` with each formula of a note that may match, as it is read, and its scope.
    pub fn visit_likely(
        &self,
        reader: &mut Reader,
        path: &str,
        text: &str,
        mut visit: impl FnMut(&mut Reader, &FormulaSource, &Expr, &Scope),
    ) {
        let (mut scope, mut skeleton) = (reader.scope(path, text), String::new());
        for formula in Survey::formulas_of(text) {
            skeleton.clear();
            // One that defines a macro has no skeleton of its own, and so is read in its turn.
            let is_known = reader.skeletons.push(
                &formula.latex,
                &scope.macros,
                &mut skeleton,
                &mut skeleton::ignore,
            );
            if (!is_known || self.suits(skeleton.as_bytes()))
                && let Some(expr) =
                    parse(&formula, &mut scope).filter(|expr| expr.size() <= MAX_SIZE)
            {
                visit(reader, &formula, &expr, &scope);
            }
        }
    }

    pub fn find(&self, reader: &mut Reader, path: &str, text: &str) -> Vec<Hit> {
        let mut hits = Vec::new();
        self.visit_likely(reader, path, text, |reader, formula, expr, scope| {
            let spans = match &self.values {
                Some((values, _)) => self.equal_sides(expr, values, scope),
                None => self.fitting(expr),
            };
            for span in spans {
                let start = start_in_file(reader, formula, text, expr, &span, &scope.macros);
                let formula =
                    Some(InFormula { inside: formula.inside.clone(), span, expr: expr.clone() });
                hits.push(Hit { range: start..start, formula });
            }
        });
        hits
    }

    pub fn fitting(&self, formula: &Expr) -> Vec<Span> {
        let mut spans: Vec<_> =
            formula.fits(&self.template).into_iter().map(|fit| fit.span).collect();
        // In an aligned block, an equation or a long sum runs over several cells.
        if formula.any(|node| matches!(node.kind(), Kind::Table(_))) && self.template.width() > 1 {
            let in_cells: Vec<_> = spans.iter().filter_map(|span| formula.at(span)).collect();
            for line in sides::lines(formula) {
                let is_new = |part: Expr| !in_cells.iter().any(|known| known.is_alike(&part));
                let mut fits = line.expr.fits(&self.template).into_iter();
                if fits.any(|fit| line.expr.at(&fit.span).is_some_and(is_new)) {
                    spans.push(line.span);
                }
            }
            spans.sort_by_key(reading_order);
        }
        spans
    }

    fn equal_sides(&self, formula: &Expr, values: &Values, scope: &Scope) -> Vec<Span> {
        let is_equal = |side: &sides::Run| {
            values.are_those_of(&side.expr.expand_macros()) && !self.is_refuted(&side.expr, scope)
        };
        sides::sides(formula).into_iter().filter(is_equal).map(|side| side.span).collect()
    }

    /// Floats miss a tiny term, and take every product to commute. The algebra does neither.
    fn is_refuted(&self, side: &Expr, scope: &Scope) -> bool {
        let verdicts = || self.refuted.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(&verdict) = verdicts().get(side) {
            return verdict;
        }
        let verdict = !side.is_alike(&self.template)
            && match Algebra::new(&scope.registry).compare(side, &self.template) {
                Equality::Yes => false,
                Equality::No(_) => true,
                Equality::Unknown => [side, &self.template].into_iter().any(has_ordered_product),
            };
        verdicts().insert(side.clone(), verdict);
        verdict
    }
}

/// Whether the notation itself shows a product of two matrices, vectors or operators.
fn has_ordered_product(expr: &Expr) -> bool {
    let names = Names::default().within(expr);
    expr.any(|part| {
        let Meaning::Product(factors) = names.meaning(part) else { return false };
        factors.iter().filter(|factor| !names.sort_of(factor).commutes()).count() > 1
    })
}

/// A key by which spans sort as they are read.
fn reading_order(span: &Span) -> Vec<usize> {
    span.slot.iter().flat_map(|step| [step.token, step.child]).chain([span.range.start]).collect()
}

/// Where in the note's text the part at `span` starts, or if that is unclear, its formula.
fn start_in_file(
    reader: &mut Reader,
    formula: &FormulaSource,
    text: &str,
    expr: &Expr,
    span: &Span,
    macros: &Macros,
) -> usize {
    let (mut whole, mut starts) = (String::new(), Vec::new());
    let source = &text[formula.inside.clone()];
    reader.skeletons.push(source, macros, &mut whole, &mut |at, length| starts.push((at, length)));
    let part = expr.at(span).map(|part| skeleton::of_tree(&part)).unwrap_or_default();
    let expected = skeleton::length_before(expr, span);
    let places = (0..whole.len()).filter(|&at| whole.as_bytes()[at..].starts_with(part.as_bytes()));
    let place = places.min_by_key(|place| place.abs_diff(expected)).filter(|_| !part.is_empty());
    let start = place.and_then(|place| starts.iter().rfind(|start| start.1 <= place));
    let is_first = span.slot.is_empty() && span.range.start == 0;
    formula.inside.start + start.filter(|_| !is_first).map_or(0, |start| start.0)
}

/// The skeletons of a note's formulas, each on a line.
pub(in crate::folder) fn skeletons_of(
    reader: &mut Reader,
    path: &str,
    text: &str,
    formulas: &[FormulaSource],
) -> String {
    let (mut scope, mut all) = (reader.scope(path, text), String::new());
    for formula in formulas {
        let start = all.len();
        if !reader.skeletons.push(&formula.latex, &scope.macros, &mut all, &mut skeleton::ignore) {
            all.truncate(start);
            let expr = parse(formula, &mut scope).filter(|expr| expr.size() <= MAX_SIZE);
            all.extend(expr.as_ref().map(skeleton::of_tree));
        }
        all.push('\n');
    }
    all
}

/// The key of each side of these formulas, each once.
pub(super) fn values_of(formulas: &[FormulaSource], mut scope: Scope) -> Box<[f32]> {
    let exprs = formulas.iter().filter_map(|formula| parse(formula, &mut scope));
    let sides = exprs.filter(|expr| expr.size() <= MAX_SIZE).flat_map(|expr| sides::sides(&expr));
    let mut keys: Vec<_> =
        sides.filter_map(|side| value::key(&side.expr.expand_macros())).collect();
    keys.sort_unstable_by(f32::total_cmp);
    keys.dedup();
    keys.into()
}
