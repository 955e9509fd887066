use super::{Connective, Meaning, Side, Sign};
use crate::grammar::numeral::is_exponent_letter;
use crate::grammar::part::{Part, is_differential, is_name};
use crate::precedence::{Binding, bound, needs_dot};
use crate::{Class, Expr, Fraction, Function, Kind, Length, Table, TableForm, flatten, group};

impl From<Meaning> for Expr {
    fn from(meaning: Meaning) -> Expr {
        match meaning {
            Meaning::Number(digits) => group(&digits.chars().map(Expr::symbol).collect::<Vec<_>>()),
            Meaning::Constant(constant) => Expr::symbol(constant.character()),
            Meaning::Variable(expr) | Meaning::Opaque(expr) => expr,
            Meaning::Sum(terms) => sum(terms),
            Meaning::Product(factors) => product(factors),
            Meaning::Quotient(numerator, denominator) => quotient(numerator, denominator),
            Meaning::Power(base, exponent) => power(base, exponent),
            Meaning::Root(radicand, None) => Expr::new(Kind::SquareRoot, [radicand]),
            Meaning::Root(radicand, Some(degree)) => Expr::new(Kind::Root, [degree, radicand]),
            Meaning::Call(name, arguments) => call(&name, arguments),
            Meaning::Apply(function, arguments) => group(&[function, list(arguments).bracketed()]),
            Meaning::Relation(first, links) => chain(first, links, Class::Relation, Binding::Sum),
            Meaning::Operation(first, links) => chain(first, links, Class::Binary, Binding::Prefix),
            Meaning::Logic(connective, statements) => logic(connective, statements),
            Meaning::Derivative { body, variable, order, partial } => {
                derivative(body, variable, order, partial)
            }
            Meaning::Integral { body, variable, bounds } => integral(body, variable, bounds),
            Meaning::BigOperator { operator, body, index, bounds: (first, last) } => {
                let start = Expr::subscript(Meaning::Relation(index, vec![('=', first)]).into());
                group(&[
                    Expr::symbol(operator),
                    start,
                    Expr::superscript(last),
                    bound(body, Binding::Prefix),
                ])
            }
            Meaning::Limit { body, variable, target, side } => limit(body, variable, target, side),
            Meaning::Matrix(rows) => matrix(rows),
            Meaning::Cases(cases) => {
                let shape = Table::new(TableForm::Cases, cases.len(), 2);
                let row = |(value, condition): (_, Option<_>)| {
                    [value, condition.unwrap_or(Expr::text("otherwise"))]
                };
                Expr::new(
                    Kind::Table(Box::new(shape)),
                    cases.into_iter().flat_map(row).collect::<Vec<_>>(),
                )
            }
            Meaning::List(items) => list(items),
            Meaning::Enclosed(open, items, close) => Expr::enclosed(open, list(items), close),
        }
    }
}

fn sum(terms: Vec<(Sign, Expr)>) -> Expr {
    if terms.is_empty() {
        return Expr::symbol('0');
    }
    let mut row = Vec::with_capacity(2 * terms.len());
    for (sign, term) in terms {
        let term = bound(term, Binding::Operation);
        if let Some(last) = row.last_mut().filter(|_| term.token(0).is_some_and(Expr::is_digit)) {
            *last = apart_from_exponent(last);
        }
        if sign != Sign::Plus || !row.is_empty() {
            row.push(Expr::symbol(sign.character()));
        }
        row.push(term);
    }
    group(&row)
}

/// `2·e` for `2e`, which would start E notation before a sign and a digit.
fn apart_from_exponent(term: &Expr) -> Expr {
    let is = |back: usize, test: fn(&Expr) -> bool| {
        term.width().checked_sub(back).and_then(|at| term.token(at)).is_some_and(test)
    };
    if !(is(1, is_exponent_letter) && is(2, Expr::is_digit)) {
        return term.clone();
    }
    let mut tokens = flatten(term);
    tokens.insert(tokens.len() - 1, Expr::symbol('⋅'));
    group(&tokens)
}

fn product(factors: Vec<Expr>) -> Expr {
    let Some(last) = factors.len().checked_sub(1) else { return Expr::symbol('1') };
    let mut row: Vec<Expr> = Vec::with_capacity(factors.len());
    for (index, factor) in factors.into_iter().enumerate() {
        let has_slash =
            *factor.kind() == Kind::Product && factor.tokens().any(|t| Part::of(t) == Part::Divide);
        let needed = match index == last {
            _ if has_slash => Binding::Factor,
            true => Binding::Prefix,
            false => Binding::Product,
        };
        let factor = bound(factor, needed);
        if row.last().is_some_and(|left| needs_dot(left, &factor)) {
            row.push(Expr::symbol('⋅'));
        }
        row.push(factor);
    }
    group(&row)
}

fn quotient(numerator: Expr, denominator: Expr) -> Expr {
    let fraction = Expr::fraction(numerator, denominator);
    // With a variable called `d`, a quotient could pass for a derivative.
    if crate::grammar::part::is_differential_quotient(&fraction) {
        return fraction.with_child(1, fraction.child(1).clone().bracketed());
    }
    fraction
}

fn power(base: Expr, exponent: Expr) -> Expr {
    let is_whole = matches!(exponent.meaning(), Meaning::Number(digits) if !digits.contains('.'));
    let mut row = flatten(&base);
    let is_trigonometric = |name: &str| Function::named(&format!("a{name}")).is_some();
    match (base.kind(), row.first().map(Expr::kind)) {
        (Kind::Application, Some(Kind::Function { name, .. })) if base.child(0).width() == 1 => {
            if is_whole && is_trigonometric(name) {
                row.insert(1, Expr::superscript(exponent));
                return group(&row);
            }
            group(&[base.bracketed(), Expr::superscript(exponent)])
        }
        _ => group(&[bound(base, Binding::Atom), Expr::superscript(exponent)]),
    }
}

/// Upright names that take their scripts as limits.
const LIMIT_NAMES: [&str; 6] = ["min", "max", "inf", "sup", "det", "gcd"];

fn call(name: &str, arguments: Vec<Expr>) -> Expr {
    let head = |name: &str| {
        Expr::leaf(Kind::Function { name: name.into(), limits: LIMIT_NAMES.contains(&name) })
    };
    let operand = |argument: &Expr| {
        let is_simple = is_name(argument) && *argument.kind() != Kind::Power
            || *argument.kind() == Kind::Numeral;
        let is_closed = matches!(argument.meaning(), Meaning::Call(name, _) if name == "abs");
        if is_simple || argument.is_digit() || is_closed {
            argument.clone()
        } else {
            argument.clone().bracketed()
        }
    };
    match (name, &arguments[..], Function::named(name)) {
        ("abs", [x], _) => Expr::enclosed('|', x.clone(), '|'),
        ("norm", [x], _) => Expr::enclosed('‖', x.clone(), '‖'),
        ("floor", [x], _) => Expr::enclosed('⌊', x.clone(), '⌋'),
        ("ceil", [x], _) => Expr::enclosed('⌈', x.clone(), '⌉'),
        ("factorial", [x], _) => group(&[bound(x.clone(), Binding::Atom), Expr::symbol('!')]),
        ("binomial", [_, _], _) => Expr::new(Kind::Fraction(Fraction::binomial()), arguments),
        ("log", [x, base], _) => group(&[head(name), Expr::subscript(base.clone()), operand(x)]),
        (_, [x], Some(function)) => group(&[head(function.shown), operand(x)]),
        _ if LIMIT_NAMES.contains(&name) => group(&[head(name), list(arguments).bracketed()]),
        _ => Expr::new(Kind::Named(name.into()), arguments),
    }
}

fn joined(items: impl Iterator<Item = Expr>, separator: &Expr) -> Expr {
    group(&items.flat_map(|item| [separator.clone(), item]).skip(1).collect::<Vec<_>>())
}

fn list(items: Vec<Expr>) -> Expr {
    let needed = if items.len() > 1 { Binding::Logic } else { Binding::Row };
    joined(items.into_iter().map(|item| bound(item, needed)), &Expr::symbol(','))
}

fn chain(first: Expr, links: Vec<(char, Expr)>, class: Class, needed: Binding) -> Expr {
    let rest = links
        .into_iter()
        .flat_map(|(sign, side)| [Expr::classed_symbol(sign, class), bound(side, needed)]);
    group(&[bound(first, needed)].into_iter().chain(rest).collect::<Vec<_>>())
}

fn logic(connective: Connective, statements: Vec<Expr>) -> Expr {
    let separator = match connective {
        Connective::And => Expr::text(" and "),
        Connective::Or => Expr::text(" or "),
        Connective::Implies => Expr::symbol('⇒'),
        Connective::Equivalent => Expr::symbol('⇔'),
    };
    joined(statements.into_iter().map(|statement| bound(statement, Binding::Relation)), &separator)
}

fn derivative(body: Expr, variable: Expr, order: Option<Expr>, partial: bool) -> Expr {
    let d = Expr::symbol(if partial { '∂' } else { 'd' });
    let order = order.map_or_else(Expr::hole, Expr::superscript);
    let operator = Expr::fraction(group(&[d.clone(), order.clone()]), group(&[d, variable, order]));
    let is_fraction = matches!(body.kind(), Kind::Fraction(_));
    group(&[operator, bound(body, if is_fraction { Binding::Atom } else { Binding::Factor })])
}

fn integral(body: Expr, variable: Expr, bounds: Option<(Expr, Expr)>) -> Expr {
    let mut row = vec![Expr::symbol('∫')];
    row.extend(
        bounds
            .into_iter()
            .flat_map(|(lower, upper)| [Expr::subscript(lower), Expr::superscript(upper)]),
    );
    let has_stray_d = *body.kind() != Kind::Integral && body.tokens().any(is_differential);
    row.push(if has_stray_d { body.bracketed() } else { bound(body, Binding::Prefix) });
    row.extend([Expr::leaf(Kind::Space(Length::THIN)), Expr::symbol('d'), variable]);
    group(&row)
}

fn limit(body: Expr, variable: Expr, target: Expr, side: Option<Side>) -> Expr {
    let mut approach = vec![variable, Expr::symbol('→'), target];
    approach.extend(side.map(|side| {
        Expr::superscript(Expr::symbol(if side == Side::Above { '+' } else { '−' }))
    }));
    let head = Expr::leaf(Kind::Function { name: "lim".into(), limits: true });
    group(&[head, Expr::subscript(group(&approach)), bound(body, Binding::Prefix)])
}

fn matrix(rows: Vec<Vec<Expr>>) -> Expr {
    let columns = rows.iter().map(Vec::len).max().unwrap_or(0);
    let shape = Table {
        open: Some('('),
        close: Some(')'),
        ..Table::new(TableForm::Matrix, rows.len(), columns)
    };
    let padded =
        |row: Vec<Expr>| row.into_iter().chain(std::iter::repeat_with(Expr::hole)).take(columns);
    Expr::new(Kind::Table(Box::new(shape)), rows.into_iter().flat_map(padded).collect::<Vec<_>>())
}
