//! `apply`: an operator or function with its operands.

use radicand_model::{Alphabet, Class, Expr, Kind, Meaning, NamedKind, Sign, group};

use super::binding::{Parts, bind};
use super::read::{contain, function, name, operator};
use super::{CONNECTIVES, INFIXES, call_of, joined, value_of};
use crate::notation::mathml::read::{Read, Reader};
use crate::notation::xml::Element;

/// The element for a symbol of strict content MathML.
pub(super) fn element_for(symbol: &str) -> &str {
    #[rustfmt::skip]
    const RENAMED: [(&str, &str); 16] = [
        ("unary_minus", "minus"), ("e", "exponentiale"), ("i", "imaginaryi"), ("gamma", "eulergamma"),
        ("NaN", "notanumber"), ("N", "naturalnumbers"), ("Z", "integers"), ("Q", "rationals"),
        ("R", "reals"), ("C", "complexes"), ("P", "primes"), ("rational", "divide"), ("remainder", "rem"),
        ("argument", "arg"), ("size", "card"), ("left_compose", "compose"),
    ];
    value_of(&RENAMED, symbol).unwrap_or(symbol)
}

/// `expr` as something that a script or a prefix belongs to as a whole.
pub(super) fn atom(expr: Expr) -> Expr {
    if expr.width() > 1 && *expr.kind() != Kind::Numeral { expr.bracketed() } else { expr }
}

impl<'a> Reader<'a> {
    pub(super) fn application(&mut self, element: &'a Element) -> Read<Expr> {
        let mut children = element.children();
        let Some(head) = children.next() else { return Ok(Expr::hole()) };
        let parts = Parts::read(self, children)?;
        self.apply(element, head, parts)
    }

    fn apply(&mut self, element: &'a Element, head: &'a Element, mut parts: Parts) -> Read<Expr> {
        let text = head.text();
        let is_symbol = head.name == "csymbol" && head.children().next().is_none();
        let is_strict = is_symbol && head.attribute("cd").is_some();
        let operator = match (head.name.as_str(), head.attribute("type")) {
            _ if is_strict => element_for(&text),
            ("tendsto", Some("above")) => "↘",
            ("tendsto", Some("below")) => "↗",
            _ if is_symbol && text.parse::<char>().is_ok() => &text,
            (name, _) => name,
        };
        if is_strict {
            strict_qualifiers(operator, &mut parts);
        }
        if let Some(bound) = bind(operator, &mut parts) {
            return Ok(bound);
        }
        if is_strict && matches!(operator, "lambda" | "set" | "list" | "vector") {
            return Ok(contain(operator, None, parts));
        }
        let negated = element.children().skip(1).map(is_negation).collect::<Vec<_>>();
        let applied = match operation(operator, &parts, &negated) {
            Some(applied) => applied,
            None if is_symbol && text.parse::<char>().is_err() => {
                let mut kinds = self.scope.registry.all::<NamedKind>();
                let kind = kinds.find(|(_, kind)| kind.spelling("content-mathml") == Some(&text));
                Meaning::Call(
                    kind.map_or(text.as_str(), |(name, _)| name).into(),
                    parts.operands.clone(),
                )
                .into()
            }
            None => {
                let function = self.slot(head)?;
                let function =
                    if function.kind().is_chain() { function.bracketed() } else { function };
                Meaning::Apply(function, parts.operands.clone()).into()
            }
        };
        Ok(if parts.is_qualified() {
            group(&[applied, Expr::subscript(group(&[parts.tuple(), parts.restriction()]))])
        } else {
            applied
        })
    }
}

fn is_negation(element: &Element) -> bool {
    element.name == "apply"
        && matches!(element.children().collect::<Vec<_>>()[..], [head, _] if head.name == "minus")
}

/// Strict markup gives as operands what other markup gives as qualifiers.
fn strict_qualifiers(operator: &str, parts: &mut Parts) {
    match (operator, parts.operands.len()) {
        ("root", 2) => parts.degree = parts.operands.pop(),
        ("log", 2) => parts.base = Some(parts.operands.remove(0)),
        _ => {}
    }
}

/// The application of a known operator to a number of operands that it takes.
fn operation(element: &str, parts: &Parts, negated: &[bool]) -> Option<Expr> {
    let operands = || parts.operands.clone();
    let raised = |base: &Expr, script| group(&[atom(base.clone()), Expr::superscript(script)]);
    let meaning = match (element, parts.operands.as_slice()) {
        ("plus", terms) => Meaning::Sum(
            terms
                .iter()
                .enumerate()
                .flat_map(|(index, term)| {
                    signed(term, negated.get(index) == Some(&true), index == 0)
                })
                .collect(),
        ),
        ("minus" | "±" | "∓", [.., last]) if parts.operands.len() <= 2 => {
            let sign = [("±", Sign::PlusMinus), ("∓", Sign::MinusPlus)]
                .into_iter()
                .find(|it| it.0 == element)
                .map_or(Sign::Minus, |it| it.1);
            let first = parts.operands.first().filter(|_| parts.operands.len() == 2);
            Meaning::Sum(
                first
                    .into_iter()
                    .flat_map(|first| signed(first, false, true))
                    .chain([(sign, last.clone())])
                    .collect(),
            )
        }
        ("times", _) => Meaning::Product(operands()),
        ("divide", [above, below]) => Meaning::Quotient(above.clone(), below.clone()),
        ("power", [base, exponent]) => Meaning::Power(base.clone(), exponent.clone()),
        ("root", [radicand]) => Meaning::Root(
            radicand.clone(),
            parts.degree.clone().filter(|it| it.character() != Some('2')),
        ),
        // With no base, MathML's `log` is decimal.
        ("log", [argument]) => Meaning::Call(
            "log".into(),
            vec![argument.clone(), parts.base.clone().unwrap_or_else(|| name("10"))],
        ),
        ("conjugate", [number]) => {
            return Some(Expr::new(Kind::Line { below: false }, [number.clone()]));
        }
        ("inverse", [function]) => return Some(raised(function, name("−1"))),
        ("transpose", [matrix]) => {
            return Some(raised(matrix, Expr::new(Kind::Font(Alphabet::SansSerif), [name("T")])));
        }
        ("selector", [whole, indices @ ..]) => {
            return Some(group(&[
                atom(whole.clone()),
                Expr::subscript(Meaning::List(indices.to_vec()).into()),
            ]));
        }
        ("not" | "grad" | "divergence" | "curl" | "laplacian", [operand]) => {
            return Some(group(&[operator(element)?, atom(operand.clone())]));
        }
        ("scalarproduct", [_, _, ..]) => {
            return Some(joined(operands().into_iter().map(atom), &operator(element)?));
        }
        ("moment", _) => {
            let scripts = [
                parts.base.clone().map(Expr::subscript),
                parts.degree.clone().map(Expr::superscript),
            ];
            let head = [function("moment")].into_iter().chain(scripts.into_iter().flatten());
            Meaning::Apply(group(&head.collect::<Vec<_>>()), operands())
        }
        (_, [_, _, ..]) if let Some(connective) = value_of(&CONNECTIVES, element) => {
            Meaning::Logic(connective, operands())
        }
        (_, [first, rest @ ..])
            if !rest.is_empty()
                && let Some(sign) = value_of(&INFIXES, element).or(element.parse().ok()) =>
        {
            let links = rest.iter().map(|operand| (sign, operand.clone())).collect();
            match Class::of(sign) {
                Class::Relation => Meaning::Relation(first.clone(), links),
                Class::Binary => Meaning::Operation(first.clone(), links),
                _ => return None,
            }
        }
        _ => {
            let call = Expr::from(Meaning::Call(call_of(element)?.into(), operands()));
            // These functions are everyday notation, and no kinds of their own.
            let Kind::Named(name) = call.kind() else { return Some(call) };
            Meaning::Apply(function(name), operands())
        }
    };
    Some(meaning.into())
}

/// The terms that an operand adds to a sum: a negation gives its sign, and a first operand that is
/// a sum needs no brackets.
fn signed(term: &Expr, is_negation: bool, is_first: bool) -> Vec<(Sign, Expr)> {
    match term.kind() {
        Kind::Sum
            if (is_negation || is_first)
                && let Meaning::Sum(terms) = term.meaning() =>
        {
            terms
        }
        _ => vec![(Sign::Plus, term.clone())],
    }
}
