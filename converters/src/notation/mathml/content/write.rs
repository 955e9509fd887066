//! Content MathML from a formula's meaning. What has none is kept as presentation, with a warning.

use radicand_icons::{ConvertError, Scope, Writing};
use radicand_model::{Constant, Expr, Function, Kind, MAX_DEPTH, Meaning, NamedKind, Side, Sign};

use super::{BIG_OPERATORS, CALLS, CONNECTIVES, CONSTANTS, INFIXES, element_of};
use crate::notation::Warnings;
use crate::notation::expand::shown;
use crate::notation::mathml::{document, write as presentation};
use crate::notation::xml::escape;

type Written = Result<(), ConvertError>;

pub(in crate::notation::mathml) fn write(
    expr: &Expr,
    scope: &Scope,
) -> Result<Writing, ConvertError> {
    ConvertError::check_size(expr)?;
    let mut writer = Writer {
        scope,
        out: String::new(),
        bound: Vec::new(),
        depth: 0,
        warnings: Warnings::default(),
    };
    if !expr.is_hole() {
        writer.expr(expr)?;
    }
    Ok(Writing { text: document(&writer.out, scope.display), warnings: writer.warnings.0 })
}

struct Writer<'a> {
    scope: &'a Scope,
    out: String,
    /// The variables in force, among which `e` and `i` are no constants.
    bound: Vec<Expr>,
    depth: usize,
    warnings: Warnings,
}

fn empty(element: &str) -> String {
    format!("<{element}/>")
}

fn symbol(name: &str) -> String {
    let mut element = "<csymbol>".to_string();
    escape(name, &mut element);
    element + "</csymbol>"
}

fn infix(sign: char) -> String {
    element_of(&INFIXES, sign).map_or_else(|| symbol(sign.encode_utf8(&mut [0; 4])), empty)
}

impl Writer<'_> {
    fn element(&mut self, tag: &str, content: impl FnOnce(&mut Self) -> Written) -> Written {
        self.out.extend(["<", tag, ">"]);
        content(self)?;
        self.out.extend(["</", tag.split(' ').next().unwrap_or(tag), ">"]);
        Ok(())
    }

    fn wrap<'e>(&mut self, tag: &str, items: impl IntoIterator<Item = &'e Expr>) -> Written {
        self.element(tag, |writer| items.into_iter().try_for_each(|item| writer.expr(item)))
    }

    fn apply_with(&mut self, head: &str, rest: impl FnOnce(&mut Self) -> Written) -> Written {
        self.element("apply", |writer| {
            writer.out.push_str(head);
            rest(writer)
        })
    }

    fn apply<'e>(&mut self, head: &str, operands: impl IntoIterator<Item = &'e Expr>) -> Written {
        self.apply_with(head, |writer| {
            operands.into_iter().try_for_each(|operand| writer.expr(operand))
        })
    }

    /// Applies `element` to `operand`, with a qualifier if it has a value.
    fn qualified(
        &mut self,
        element: &str,
        qualifier: &str,
        value: Option<&Expr>,
        operand: &Expr,
    ) -> Written {
        self.apply_with(&empty(element), |writer| {
            value.map_or(Ok(()), |value| writer.wrap(qualifier, [value]))?;
            writer.expr(operand)
        })
    }

    fn expr(&mut self, expr: &Expr) -> Written {
        // A long run of divisions is one row, but as deep as it is long in meaning.
        self.depth += 1;
        if self.depth > MAX_DEPTH {
            return Err(ConvertError::new(format!(
                "the formula has more than {MAX_DEPTH} operations inside one another"
            )));
        }
        self.meaning(&expr.meaning(), expr)?;
        self.depth -= 1;
        Ok(())
    }

    fn meaning(&mut self, meaning: &Meaning, expr: &Expr) -> Written {
        match meaning {
            Meaning::Number(digits) => self.out.extend(["<cn>", digits, "</cn>"]),
            Meaning::Constant(constant) => self.constant(*constant)?,
            Meaning::Variable(name) => self.shown("ci", name)?,
            Meaning::Sum(terms) => self.sum(terms)?,
            Meaning::Product(factors) => self.apply("<times/>", factors)?,
            Meaning::Quotient(above, below) => self.apply("<divide/>", [above, below])?,
            Meaning::Power(base, exponent) => self.apply("<power/>", [base, exponent])?,
            Meaning::Root(radicand, degree) => {
                self.qualified("root", "degree", degree.as_ref(), radicand)?
            }
            Meaning::Call(name, arguments) => self.call(name, arguments)?,
            Meaning::Apply(function, arguments) => self.element("apply", |writer| {
                writer.shown("ci", function)?;
                arguments.iter().try_for_each(|argument| writer.expr(argument))
            })?,
            Meaning::Relation(first, links) => self.relation(first, links)?,
            Meaning::Operation(first, links) => self.operation(first, links)?,
            Meaning::Logic(connective, statements) => {
                self.apply(
                    &element_of(&CONNECTIVES, *connective).map_or_else(|| symbol("⇔"), empty),
                    statements,
                )?;
            }
            _ => self.compound(meaning, expr)?,
        }
        Ok(())
    }

    fn compound(&mut self, meaning: &Meaning, expr: &Expr) -> Written {
        match meaning {
            Meaning::Derivative { body, variable, order, partial } => {
                let element = if *partial { "partialdiff" } else { "diff" };
                self.binding(element, variable, order.as_ref(), body, |_| Ok(()))
            }
            Meaning::Integral { body, variable, bounds } => {
                self.binding("int", variable, None, body, |it| it.limits(bounds.as_ref()))
            }
            Meaning::BigOperator { operator, body, index, bounds }
                if let Some(element) = element_of(&BIG_OPERATORS, *operator) =>
            {
                self.binding(element, index, None, body, |writer| writer.limits(Some(bounds)))
            }
            Meaning::Limit { body, variable, target, side } => {
                self.binding("limit", variable, None, body, |writer| {
                    let Some(side) = side else { return writer.wrap("lowlimit", [target]) };
                    let head = format!(
                        r#"<tendsto type="{}"/>"#,
                        if *side == Side::Above { "above" } else { "below" }
                    );
                    writer.element("condition", |writer| writer.apply(&head, [variable, target]))
                })
            }
            Meaning::Matrix(rows) => self.element("matrix", |writer| {
                rows.iter().try_for_each(|row| writer.wrap("matrixrow", row))
            }),
            Meaning::Cases(cases) => self.element("piecewise", |writer| {
                cases.iter().try_for_each(|(value, condition)| match condition {
                    Some(condition) => writer.wrap("piece", [value, condition]),
                    None => writer.wrap("otherwise", [value]),
                })
            }),
            Meaning::List(items) | Meaning::Enclosed('(', items, ')') => self.wrap("list", items),
            Meaning::Enclosed('{', items, '}') => self.wrap("set", items),
            Meaning::Enclosed('[', ends, ']') if ends.len() == 2 => self.wrap("interval", ends),
            Meaning::Enclosed('[', items, ']') => self.wrap("list", items),
            Meaning::Enclosed('(', ends, ']') if ends.len() == 2 => {
                self.wrap(r#"interval closure="open-closed""#, ends)
            }
            Meaning::Enclosed('[', ends, ')') if ends.len() == 2 => {
                self.wrap(r#"interval closure="closed-open""#, ends)
            }
            _ => self.opaque(&expr.bare()),
        }
    }

    fn opaque(&mut self, expr: &Expr) -> Written {
        let text = self.scope.write("unicode", expr).map(|it| it.text).unwrap_or_default();
        let start: String = text.chars().take(40).collect();
        self.warnings
            .add(format!("`{start}` has no known meaning, and is kept as presentation MathML"));
        self.shown("csymbol", expr)
    }

    /// Writes a name or a piece of notation as it shows.
    fn shown(&mut self, tag: &str, expr: &Expr) -> Written {
        let expr = shown(expr, &self.scope.registry, &|_| false)?;
        self.element(tag, |writer| {
            match expr.kind() {
                Kind::Symbol(symbol) if !symbol.negated => {
                    escape(symbol.character.encode_utf8(&mut [0; 4]), &mut writer.out)
                }
                _ => writer.out += &presentation::fragment(&expr, false, &mut writer.warnings),
            }
            Ok(())
        })
    }

    fn constant(&mut self, constant: Constant) -> Written {
        let character = constant.character();
        match element_of(&CONSTANTS, character) {
            Some(element) if !self.bound.iter().any(|it| it.character() == Some(character)) => {
                self.out += &empty(element)
            }
            _ => self.shown("ci", &Expr::symbol(character))?,
        }
        Ok(())
    }

    fn sum(&mut self, terms: &[(Sign, Expr)]) -> Written {
        let head = |sign: Sign| {
            if sign == Sign::Minus {
                empty("minus")
            } else {
                symbol(sign.character().encode_utf8(&mut [0; 4]))
            }
        };
        let term = |writer: &mut Self, (sign, term): &(Sign, Expr)| match sign {
            Sign::Plus => writer.expr(term),
            _ => writer.apply(&head(*sign), [term]),
        };
        match terms {
            [only] => term(self, only),
            [first, (sign, second)] if *sign != Sign::Plus => {
                self.apply_with(&head(*sign), |writer| {
                    term(writer, first)?;
                    writer.expr(second)
                })
            }
            _ => self
                .apply_with("<plus/>", |writer| terms.iter().try_for_each(|it| term(writer, it))),
        }
    }

    fn call(&mut self, name: &str, arguments: &[Expr]) -> Written {
        let elementary = Function::named(name).filter(|_| arguments.len() == 1 && name != "sign");
        let head = match (name, arguments) {
            ("log", [argument, base]) => {
                return self.qualified("log", "logbase", Some(base), argument);
            }
            ("log", [_]) => empty("ln"),
            _ if let Some(element) = element_of(&CALLS, name) => empty(element),
            _ if elementary.is_some() => empty(
                &name.strip_prefix('a').map_or_else(|| name.into(), |rest| format!("arc{rest}")),
            ),
            _ => {
                let kind = self.scope.registry.get::<NamedKind>(name);
                symbol(kind.and_then(|kind| kind.spelling("content-mathml")).unwrap_or(name))
            }
        };
        self.apply(&head, arguments)
    }

    /// A chain of different relations is all of its links together.
    fn relation(&mut self, first: &Expr, links: &[(char, Expr)]) -> Written {
        let sides = || [first].into_iter().chain(links.iter().map(|link| &link.1));
        match links {
            [(sign, _), rest @ ..]
                if rest.iter().all(|link| link.0 == *sign && "=<>≤≥⊂⊆".contains(*sign)) =>
            {
                self.apply(&infix(*sign), sides())
            }
            _ => self.apply_with("<and/>", |writer| {
                sides().zip(links).try_for_each(|(left, (sign, right))| {
                    writer.apply(&infix(*sign), [left, right])
                })
            }),
        }
    }

    /// Operators group to the left, so the last is the outermost.
    fn operation(&mut self, first: &Expr, links: &[(char, Expr)]) -> Written {
        let runs: Vec<_> = links.chunk_by(|a, b| a.0 == b.0 && "∪∩∘".contains(a.0)).collect();
        runs.iter().rev().for_each(|run| self.out.extend(["<apply>", &infix(run[0].0)]));
        self.expr(first)?;
        for run in runs {
            run.iter().try_for_each(|link| self.expr(&link.1))?;
            self.out.push_str("</apply>");
        }
        Ok(())
    }

    fn binding(
        &mut self,
        element: &str,
        variable: &Expr,
        degree: Option<&Expr>,
        body: &Expr,
        qualifiers: impl FnOnce(&mut Self) -> Written,
    ) -> Written {
        self.apply_with(&empty(element), |writer| {
            writer.element("bvar", |writer| {
                writer.shown("ci", variable)?;
                degree.map_or(Ok(()), |degree| writer.wrap("degree", [degree]))
            })?;
            qualifiers(writer)?;
            writer.bound.push(variable.clone());
            writer.expr(body)?;
            writer.bound.pop();
            Ok(())
        })
    }

    fn limits(&mut self, bounds: Option<&(Expr, Expr)>) -> Written {
        let Some((lower, upper)) = bounds else { return Ok(()) };
        self.wrap("lowlimit", [lower])?;
        self.wrap("uplimit", [upper])
    }
}
