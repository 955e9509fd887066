//! Names, numbers, constants and containers.

use radicand_icons::ProblemKind;
use radicand_model::{Alphabet, Class, Expr, Function, Kind, Meaning, Sign, group};

use super::binding::Parts;
use super::{CONSTANTS, INFIXES, call_of, joined, value_of};
use crate::notation::characters::push_token;
use crate::notation::mathml::read::{Read, Reader};
use crate::notation::xml::{Element, Node};

/// Reads an element that is no part of presentation MathML.
pub(in crate::notation::mathml) fn read<'a>(
    reader: &mut Reader<'a>,
    element: &'a Element,
) -> Read<Expr> {
    reader.nested(|reader| reader.object(element))
}

/// The tokens for a few characters. A word is upright.
pub(super) fn name(text: &str) -> Expr {
    let mut row = Vec::new();
    text.chars()
        .filter(|it| !it.is_whitespace() && !it.is_control())
        .for_each(|it| push_token(it, &mut row));
    match group(&row) {
        word if row.iter().filter(|it| it.character().is_some()).count() > 1
            && text.contains(char::is_alphabetic) =>
        {
            Expr::new(Kind::Font(Alphabet::Upright), [word])
        }
        // The letters for `e` and `i` are the plain ones in a formula's meaning.
        constant if matches!(text, "ⅇ" | "ⅈ") => constant.child(0).clone(),
        other => other,
    }
}

pub(super) fn function(name: &str) -> Expr {
    let shown = Function::named(name).map_or(name, |function| function.shown);
    crate::latex::function(shown)
        .unwrap_or_else(|| Expr::leaf(Kind::Function { name: shown.into(), limits: false }))
}

fn number(text: &str) -> Expr {
    let text = text.trim();
    match text.split_once(['e', 'E']) {
        Some((mantissa, exponent)) if text.parse::<f64>().is_ok() => scientific(mantissa, exponent),
        _ => name(text),
    }
}

fn scientific(mantissa: &str, exponent: &str) -> Expr {
    group(&[
        name(mantissa),
        Expr::symbol('×'),
        Meaning::Power(name("10"), name(exponent.trim_start_matches('+'))).into(),
    ])
}

fn numeral(element: &Element) -> Expr {
    let piece = |node: &'_ Node| {
        if let Node::Text(text) = node { Some(text.trim().to_string()) } else { None }
    };
    let pieces: Vec<_> = element.nodes.iter().filter_map(piece).collect();
    let imaginary = |factor| Expr::from(Meaning::Product(vec![factor, Expr::symbol('i')]));
    let value = match (element.attribute("type").unwrap_or_default(), pieces.as_slice()) {
        ("complex-cartesian", [real, other]) => {
            let (sign, size) = other
                .strip_prefix('-')
                .map_or((Sign::Plus, other.as_str()), |size| (Sign::Minus, size));
            group(&[number(real), Expr::symbol(sign.character()), imaginary(number(size))])
        }
        ("complex-polar", [size, angle]) => Meaning::Product(vec![
            number(size),
            Meaning::Power(Expr::symbol('e'), imaginary(number(angle))).into(),
        ])
        .into(),
        ("e-notation", [mantissa, exponent]) => scientific(mantissa, exponent),
        (_, [above, below]) => Meaning::Quotient(number(above), number(below)).into(),
        _ => number(&element.text()),
    };
    match element.attribute("base").filter(|base| *base != "10") {
        // The digits are prose, so that no algebra takes them for decimal.
        Some(base) => group(&[Expr::text(&pieces.join("/")), Expr::subscript(name(base))]),
        None => value,
    }
}

impl<'a> Reader<'a> {
    fn object(&mut self, element: &'a Element) -> Read<Expr> {
        let has_markup = element.children().any(|child| child.name != "sep");
        match element.name.as_str() {
            "apply" | "reln" | "bind" => self.application(element),
            "ci" | "cn" | "csymbol" if has_markup => self.content(element),
            "fn"
            | "degree"
            | "logbase"
            | "lowlimit"
            | "uplimit"
            | "condition"
            | "domainofapplication"
            | "momentabout"
            | "bvar"
            | "otherwise" => self.content(element),
            "interval" | "set" | "list" | "vector" | "matrix" | "matrixrow" | "lambda"
            | "declare" | "piecewise" | "piece" => self.container(element),
            _ => self.leaf(element),
        }
    }

    fn leaf(&mut self, element: &'a Element) -> Read<Expr> {
        let text = element.text();
        Ok(match element.name.as_str() {
            "cn" => numeral(element),
            "cs" => Expr::text(&text),
            "ci" if element.is_set("type", "vector") => {
                Expr::new(Kind::Font(Alphabet::Bold), [name(&text)])
            }
            "csymbol" if element.attribute("cd").is_some() => {
                operator(super::apply::element_for(&text)).unwrap_or_else(|| name(&text))
            }
            "ci" | "csymbol" => name(&text),
            other if let Some(symbol) = operator(other) => symbol,
            other => {
                self.report(
                    element,
                    ProblemKind::UnknownCommand,
                    format!("unknown element `<{other}>`"),
                );
                let content = if matches!(other, "script" | "style") {
                    Expr::hole()
                } else {
                    self.content(element)?
                };
                group(&[Expr::leaf(Kind::Unknown(format!("<{other}>").into())), content])
            }
        })
    }

    fn container(&mut self, element: &'a Element) -> Read<Expr> {
        let name = element.name.as_str();
        if matches!(name, "matrix" | "piecewise")
            && element
                .children()
                .all(|row| matches!(row.name.as_str(), "matrixrow" | "piece" | "otherwise"))
        {
            let mut rows = Vec::new();
            for row in element.children() {
                rows.push(row.children().map(|cell| self.slot(cell)).collect::<Read<Vec<_>>>()?);
            }
            if let Some(grid) = grid(name, rows) {
                return Ok(grid);
            }
        }
        let parts = Parts::read(self, element.children())?;
        Ok(contain(name, element.attribute("closure"), parts))
    }
}

/// A matrix or a list of cases, unless it has no cells or very uneven rows.
fn grid(name: &str, rows: Vec<Vec<Expr>>) -> Option<Expr> {
    let width = rows.iter().map(Vec::len).max().filter(|width| *width > 0)?;
    if name == "matrix" {
        let is_even = rows.iter().all(|row| row.len() * 10 >= width);
        return is_even.then(|| Meaning::Matrix(rows).into());
    }
    let case = |row: Vec<Expr>| Some((row.first()?.clone(), row.get(1).cloned()));
    Some(Meaning::Cases(rows.into_iter().filter_map(case).collect()).into())
}

pub(super) fn contain(name: &str, closure: Option<&str>, mut parts: Parts) -> Expr {
    let items = std::mem::take(&mut parts.operands);
    let (open, close) = match (name, closure) {
        ("lambda", _) => {
            return group(&[
                parts.tuple(),
                Expr::symbol('↦'),
                Meaning::List(items).into(),
                parts.restriction(),
            ]);
        }
        ("declare", _) => return joined(items, &Expr::symbol('≔')),
        ("vector", _) if parts.variables.is_empty() && !items.is_empty() => {
            return Meaning::Matrix(items.into_iter().map(|item| vec![item]).collect()).into();
        }
        ("set", _) => ('{', '}'),
        ("interval", Some("open")) => ('(', ')'),
        ("interval", Some("open-closed")) => ('(', ']'),
        ("interval", Some("closed-open")) => ('[', ')'),
        ("interval", _) => ('[', ']'),
        _ => ('(', ')'),
    };
    let Some(range) = parts.range() else { return Meaning::Enclosed(open, items, close).into() };
    let term = if items.is_empty() { parts.tuple() } else { Meaning::List(items).into() };
    Expr::enclosed(open, group(&[term, Expr::classed_symbol('∣', Class::Relation), range]), close)
}

/// What an empty element shows when it is not applied to anything.
pub(super) fn operator(element: &str) -> Option<Expr> {
    #[rustfmt::skip]
    const OTHERS: [(&str, &str); 23] = [
        ("true", "true"), ("false", "false"), ("notanumber", "NaN"), ("ident", "id"), ("plus", "+"),
        ("minus", "−"), ("times", "×"), ("divide", "/"), ("and", "∧"), ("or", "∨"), ("not", "¬"),
        ("implies", "⇒"), ("forall", "∀"), ("exists", "∃"), ("sum", "∑"), ("product", "∏"), ("int", "∫"),
        ("root", "√"), ("grad", "∇"), ("divergence", "∇⋅"), ("curl", "∇×"), ("laplacian", "∇²"),
        ("scalarproduct", "⋅"),
    ];
    let character = value_of(&CONSTANTS, element).or(value_of(&INFIXES, element));
    let text = character.map(String::from).or(value_of(&OTHERS, element).map(Into::into));
    let is_named = "power limit diff partialdiff inverse transpose conjugate selector moment"
        .split(' ')
        .any(|it| it == element);
    text.map(|text| name(&text))
        .or_else(|| call_of(element).or(is_named.then_some(element)).map(function))
}
