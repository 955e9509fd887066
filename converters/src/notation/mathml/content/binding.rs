//! Bound variables and the other qualifiers, and the operators that take them.

use radicand_model::{Class, Expr, Kind, Length, Meaning, Side, Sign, group};

use super::read::function;
use super::{BIG_OPERATORS, joined, value_of};
use crate::notation::mathml::read::{Read, Reader};
use crate::notation::xml::Element;

/// The children of an application after its head.
#[derive(Default)]
pub(super) struct Parts {
    /// The bound variables, each with its degree.
    pub(super) variables: Vec<(Expr, Option<Expr>)>,
    pub(super) lower: Option<Expr>,
    pub(super) upper: Option<Expr>,
    pub(super) condition: Option<Expr>,
    domain: Option<Expr>,
    pub(super) degree: Option<Expr>,
    /// The base of a logarithm, or the point that a moment is taken about.
    pub(super) base: Option<Expr>,
    pub(super) operands: Vec<Expr>,
}

fn comma() -> Expr {
    Expr::symbol(',')
}

impl Parts {
    pub(super) fn read<'a>(
        reader: &mut Reader<'a>,
        children: impl Iterator<Item = &'a Element>,
    ) -> Read<Parts> {
        let mut parts = Parts::default();
        for child in children {
            let place = match child.name.as_str() {
                "bvar" => {
                    let Parts { operands, degree, .. } = reader.qualifiers(child)?;
                    parts.variables.push((group(&operands), degree));
                    continue;
                }
                "lowlimit" => &mut parts.lower,
                "uplimit" => &mut parts.upper,
                "condition" => &mut parts.condition,
                "domainofapplication" => &mut parts.domain,
                "degree" => &mut parts.degree,
                "logbase" | "momentabout" => &mut parts.base,
                _ => {
                    parts.operands.push(reader.operand(child)?);
                    continue;
                }
            };
            *place = Some(reader.content(child)?);
        }
        Ok(parts)
    }

    pub(super) fn is_qualified(&self) -> bool {
        !self.variables.is_empty() || self.range().is_some()
    }

    fn names(&self) -> Expr {
        joined(self.variables.iter().map(|(variable, _)| variable.clone()), &comma())
    }

    /// The bound variable, or all of them in brackets.
    pub(super) fn tuple(&self) -> Expr {
        if self.variables.len() == 1 { self.names() } else { self.names().bracketed() }
    }

    /// What the bound variables run over, as a statement.
    pub(super) fn range(&self) -> Option<Expr> {
        let limits = (self.lower.is_some() || self.upper.is_some()).then(|| {
            joined(
                [self.lower.clone(), Some(self.names()), self.upper.clone()].into_iter().flatten(),
                &Expr::symbol('≤'),
            )
        });
        let member = self.domain.clone().map(|domain| match self.variables.is_empty() {
            true => domain,
            false => group(&[self.tuple(), Expr::symbol('∈'), domain]),
        });
        let statements = [limits, member, self.condition.clone()].into_iter().flatten();
        Some(joined(statements, &comma())).filter(|range| !range.is_hole())
    }

    /// The range as an afterthought, if there is one.
    pub(super) fn restriction(&self) -> Expr {
        self.range().map_or_else(Expr::hole, |range| group(&[comma(), range]))
    }

    /// The scripts that show the range on an operator.
    fn scripts(&self, names_start: bool) -> Expr {
        let start =
            self.lower.clone().map(|lower| match names_start && !self.variables.is_empty() {
                true => Meaning::Relation(self.names(), vec![('=', lower)]).into(),
                false => lower,
            });
        let others = Parts {
            variables: self.variables.clone(),
            condition: self.condition.clone(),
            domain: self.domain.clone(),
            ..Parts::default()
        };
        let below = joined(start.into_iter().chain(others.range()), &comma());
        let below = if below.is_hole() && names_start { self.names() } else { below };
        let below = if below.is_hole() { below } else { Expr::subscript(below) };
        group(&[below, self.upper.clone().map_or_else(Expr::hole, Expr::superscript)])
    }

    /// Takes an interval that stands before the body as the limits.
    fn take_interval(&mut self) {
        if let [interval, _] = self.operands.as_slice()
            && let Meaning::Enclosed(_, ends, _) = interval.meaning()
            && let [lower, upper] = ends.as_slice()
        {
            (self.lower, self.upper) = (Some(lower.clone()), Some(upper.clone()));
            self.operands.remove(0);
        }
    }

    /// The operands as the body of an operator that takes the rest of a term.
    pub(super) fn body(&self) -> Expr {
        match self.operands.as_slice() {
            [] => Expr::hole(),
            [body] if !body.kind().is_chain() || *body.kind() == Kind::Product => body.clone(),
            operands => Expr::from(Meaning::List(operands.to_vec())).bracketed(),
        }
    }
}

impl<'a> Reader<'a> {
    fn qualifiers(&mut self, element: &'a Element) -> Read<Parts> {
        let mut parts = Parts::default();
        for child in element.children() {
            match child.name.as_str() {
                "degree" => parts.degree = Some(self.content(child)?),
                _ => parts.operands.push(self.slot(child)?),
            }
        }
        Ok(parts)
    }

    fn operand(&mut self, element: &'a Element) -> Read<Expr> {
        match element.name.as_str() {
            "apply" | "ci" | "cn" => super::read(self, element),
            _ => self.slot(element),
        }
    }
}

/// The application of an operator that binds variables, if `element` is one.
pub(super) fn bind(element: &str, parts: &mut Parts) -> Option<Expr> {
    Some(match element {
        "int" | "defint" => integral(parts),
        "diff" | "partialdiff" => derivative(parts, element == "partialdiff"),
        "limit" => limit(parts),
        "forall" | "exists" => {
            let sign = Expr::symbol(if element == "forall" { '∀' } else { '∃' });
            let range = parts.range().filter(|range| {
                parts.variables.len() == 1 && range.token(0) == parts.names().token(0)
            });
            let bound = range.unwrap_or_else(|| group(&[parts.names(), parts.restriction()]));
            let colon = Expr::classed_symbol(':', Class::Punctuation);
            joined([group(&[sign, bound])].into_iter().chain(parts.operands.clone()), &colon)
        }
        "max" | "min" | "gcd" | "lcm" if parts.is_qualified() => {
            let body = if parts.operands.is_empty() { parts.tuple() } else { parts.body() };
            group(&[function(element), parts.scripts(true), body])
        }
        _ => {
            let is_big = parts.is_qualified() || matches!(element, "sum" | "product");
            let operator = value_of(&BIG_OPERATORS, element).filter(|_| is_big)?;
            parts.take_interval();
            group(&[Expr::symbol(operator), parts.scripts(true), parts.body()])
        }
    })
}

fn integral(parts: &mut Parts) -> Expr {
    parts.take_interval();
    let bounds = parts.lower.clone().zip(parts.upper.clone());
    if let ([(variable, _)], [body]) = (parts.variables.as_slice(), parts.operands.as_slice())
        && (bounds.is_some() || parts.range().is_none())
    {
        return Meaning::Integral { body: body.clone(), variable: variable.clone(), bounds }.into();
    }
    let mut row = vec![Expr::symbol('∫'), parts.scripts(false), parts.body()];
    for (variable, _) in &parts.variables {
        row.extend([Expr::leaf(Kind::Space(Length::THIN)), Expr::symbol('d'), variable.clone()]);
    }
    group(&row)
}

fn derivative(parts: &Parts, partial: bool) -> Expr {
    let body = Expr::from(Meaning::List(parts.operands.clone()));
    let variables = match (parts.variables.as_slice(), parts.operands.as_slice()) {
        ([], [indices, function]) => {
            return group(&[Expr::symbol('D'), Expr::subscript(indices.clone()), function.clone()]);
        }
        ([], _) => return group(&[super::apply::atom(body), Expr::symbol('′')]),
        ([(variable, order)], _) => {
            let order = order.clone().or(parts.degree.clone());
            return Meaning::Derivative { body, variable: variable.clone(), order, partial }.into();
        }
        (variables, _) => variables,
    };
    let orders =
        || variables.iter().map(|(_, order)| order.clone().unwrap_or_else(|| Expr::symbol('1')));
    let whole = |order: Expr| {
        if let Meaning::Number(digits) = order.meaning() {
            digits.parse::<u32>().ok().map(u64::from)
        } else {
            None
        }
    };
    let total =
        parts.degree.clone().unwrap_or_else(|| match orders().map(whole).sum::<Option<u64>>() {
            Some(total) => Meaning::Number(total.to_string()).into(),
            None => Meaning::Sum(orders().map(|order| (Sign::Plus, order)).collect()).into(),
        });
    let d = Expr::symbol(if partial { '∂' } else { 'd' });
    let below = variables.iter().flat_map(|(variable, order)| {
        [d.clone(), variable.clone(), order.clone().map_or_else(Expr::hole, Expr::superscript)]
    });
    let below = group(&below.collect::<Vec<_>>());
    group(&[Expr::fraction(group(&[d, Expr::superscript(total)]), below), parts.body()])
}

fn limit(parts: &Parts) -> Expr {
    let approach = match (&parts.lower, parts.condition.as_ref().map(Expr::meaning)) {
        (Some(target), _) => Some((parts.names(), target.clone(), None)),
        (_, Some(Meaning::Relation(variable, links))) => match links.as_slice() {
            [('→', target)] => Some((variable, target.clone(), None)),
            [('↘', target)] => Some((variable, target.clone(), Some(Side::Above))),
            [('↗', target)] => Some((variable, target.clone(), Some(Side::Below))),
            _ => None,
        },
        _ => None,
    };
    match approach {
        Some((variable, target, side)) => {
            Meaning::Limit { body: parts.body(), variable, target, side }.into()
        }
        None => group(&[function("lim"), parts.scripts(true), parts.body()]),
    }
}
