//! Tests of whole formulas. Run them with `UPDATE_REFERENCES=1` to rewrite the files under
//! `references/`, and then look at what changed.

mod elision;
mod fitting;
mod numbers;
mod ports;
mod properties;
mod queries;
mod samples;

use radicand_model::{Caret, Expr, Kind, Span, Step, Table, TableForm, group, pair_brackets};

use crate::boxes::{Content, Node, Paint};
use crate::{Formula, FormulaOptions};

/// The characters of `text` as a slot, with each `#` standing for the next of `parts`. `^` and `_`
/// make a script of what follows.
fn math(text: &str, parts: &[Expr]) -> Expr {
    let (mut parts, mut characters) = (parts.iter().cloned(), text.chars());
    let mut operand =
        |character| if character == '#' { parts.next().unwrap() } else { Expr::symbol(character) };
    let mut tokens = Vec::new();
    while let Some(character) = characters.next() {
        match character {
            '^' => tokens.push(Expr::superscript(operand(characters.next().unwrap()))),
            '_' => tokens.push(Expr::subscript(operand(characters.next().unwrap()))),
            _ => tokens.extend(operand(character).tokens().cloned()),
        }
    }
    group(&pair_brackets(tokens).unwrap())
}

fn plain(text: &str) -> Expr {
    math(text, &[])
}

fn node(kind: Kind, slots: &[&str]) -> Expr {
    Expr::new(kind, slots.iter().map(|slot| plain(slot)).collect::<Vec<_>>())
}

fn fraction(numerator: &str, denominator: &str) -> Expr {
    Expr::fraction(plain(numerator), plain(denominator))
}

fn table(
    form: TableForm,
    columns: usize,
    cells: Vec<Expr>,
    adjust: impl FnOnce(&mut Table),
) -> Expr {
    let mut table = Table::new(form, cells.len() / columns, columns);
    adjust(&mut table);
    Expr::new(Kind::Table(Box::new(table)), cells)
}

/// `ab+ab+…`, with this many terms.
fn sum(terms: usize) -> Expr {
    plain(&vec!["ab"; terms].join("+"))
}

fn options<'a>() -> FormulaOptions<'a> {
    FormulaOptions::new(10.0, true)
}

fn display(expr: &Expr) -> Formula {
    Formula::new(expr, &options())
}

fn fitted(expr: &Expr, width: f32) -> Formula {
    Formula::new(expr, &FormulaOptions { width: Some(width), ..options() })
}

fn caret(steps: &[(usize, usize)], index: usize) -> Caret {
    Caret { slot: steps.iter().map(|&(token, child)| Step { token, child }).collect(), index }
}

fn span(steps: &[(usize, usize)], range: std::ops::Range<usize>) -> Span {
    Span { slot: caret(steps, 0).slot, range }
}

/// The characters that are seen, with their boxes, in the order in which they were set.
fn glyphs(formula: &Formula) -> impl Iterator<Item = (char, &Node)> {
    let seen = formula.tree.boxes.iter().filter(|node| node.paint != Paint::Unseen);
    seen.filter_map(|node| match node.content {
        Content::Glyph { character, .. } => Some((character?, node)),
        _ => None,
    })
}

fn find(formula: &Formula, wanted: char) -> Node {
    *glyphs(formula).find(|(character, _)| *character == wanted).unwrap().1
}

/// The characters on each baseline, from the top left.
fn lines(formula: &Formula) -> Vec<String> {
    let mut glyphs: Vec<_> = glyphs(formula)
        .map(|(shown, node)| (node.origin.y.round() as i32, node.origin.x, shown))
        .collect();
    glyphs.sort_by(|a, b| a.0.cmp(&b.0).then(a.1.total_cmp(&b.1)));
    glyphs
        .chunk_by(|a, b| a.0 == b.0)
        .map(|line| line.iter().map(|glyph| glyph.2).collect())
        .collect()
}
