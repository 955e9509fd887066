//! Moving a term or a factor, by command or by dragging, and doing one thing to both sides.

use radicand_icons::editor::{Change, Request};
use radicand_model::{Caret, Class, Expr, Function, Kind, Meaning, Sign, Span, flatten, group};

use super::{Answer, algebra, around_relation, placed, read, sentence, with_conditions};
use crate::base::domain;
use crate::base::statement::reversed;
use crate::base::term::{Op, Term};
use crate::base::work::Work;

/// A name that stands in for the selection, so that its place can be found in a term.
fn marker() -> Expr {
    group(&[Expr::symbol('x'), Expr::subscript(Expr::symbol('\u{E100}'))])
}

/// The formula with the marker in place of the selection, and where the marker is.
fn marked(request: &Request) -> Option<(Expr, Span)> {
    request.formula.replace(&request.span, &marker())
}

/// Runs `change` on a relation, and answers with the new relation and its conditions.
fn answer(
    grown: &Request,
    request: &Request,
    change: impl FnOnce(&Work) -> Option<Term>,
) -> Answer {
    let result = algebra(request).working(|work| {
        let new = change(work)?;
        let mut conditions = Vec::new();
        for requirement in work.take_requirements() {
            conditions.extend(domain::normalized(
                requirement.arg(0),
                requirement.as_relation()?.1,
                work,
            )?);
        }
        Some((
            work.write(&new),
            conditions.iter().map(|condition| work.write(condition)).collect::<Vec<_>>(),
        ))
    });
    let (new, conditions) = result.map_err(|error| sentence(&error))?;
    Ok(placed(with_conditions(Change::Replace(new), &conditions, request), grown, request))
}

fn is_ordering(sign: char) -> bool {
    reversed(sign) != sign
}

fn check_signs(relation: &Term, work: &Work) -> Option<Vec<char>> {
    match relation.op() {
        Op::Relation(signs)
            if signs.iter().all(|&sign| is_ordering(sign) || "=≠≈".contains(sign)) =>
        {
            Some(signs.clone())
        }
        _ => work.unsupported("this needs an equation or an inequality"),
    }
}

/// The relation's sign after both sides are multiplied or divided by `factor`.
fn sign_after_scaling(sign: char, factor: &Term, work: &Work) -> Option<char> {
    let signs = factor.signs(work);
    if !factor.is_scalar() {
        return work.unsupported("only a scalar can multiply or divide both sides");
    }
    if crate::base::aside::is_zero(factor, work) {
        return work.undefined("both sides cannot be multiplied or divided by zero");
    }
    if is_ordering(sign) && !signs.is_nonnegative() && !signs.is_nonpositive() {
        return work
            .unsupported("the sign of that factor is not known, so the inequality might turn");
    }
    work.require(factor, '≠', Term::int(0));
    Some(if signs.is_nonpositive() { reversed(sign) } else { sign })
}

pub(super) fn across(request: &Request) -> Answer {
    let grown = around_relation(request);
    let (formula, span) = marked(request)
        .filter(|_| grown.span != request.span)
        .ok_or("Select a term or a factor of an equation.")?;
    let relation = around_relation(
        &Request::new(&formula, &span, &request.scope).ok_or("Select a term or a factor.")?,
    )
    .expr;
    answer(&grown, request, |work| {
        let (relation, mark, piece) =
            (work.read(&relation)?, Term::variable(&marker()), work.read(&request.expr)?);
        let ([sign], [left, right]) = (&check_signs(&relation, work)?[..], relation.args()) else {
            return work.unsupported("a chain of relations has no one other side");
        };
        let is_left = left.depends_on(&mark);
        let (near, far) = if is_left { (left, right) } else { (right, left) };
        let (near, sign, far) = moved(near, *sign, far, &mark, &piece, work)?;
        Some(if is_left {
            Term::relation(near, sign, far)
        } else {
            Term::relation(far, sign, near)
        })
    })
}

/// Both sides and the sign, once `piece` has gone from where `mark` stands in `near` to `far`.
fn moved(
    near: &Term,
    sign: char,
    far: &Term,
    mark: &Term,
    piece: &Term,
    work: &Work,
) -> Option<(Term, char, Term)> {
    let (minus, negative) = (Term::int(-1), -mark);
    if near.terms().iter().any(|term| term == mark || *term == negative) {
        let opposite = if near.terms().contains(mark) { piece.opposite() } else { piece.clone() };
        let rest = Term::sum(near.terms().iter().filter(|term| !term.depends_on(mark)).cloned());
        return Some((rest, sign, far + opposite));
    }
    let (above, below) =
        near.as_quotient().map_or((near.clone(), Term::int(1)), |(a, b)| (a.clone(), b.clone()));
    let without = |side: &Term| {
        let rest = side.factors().iter().filter(|factor| *factor != mark).cloned();
        side.factors().contains(mark).then(|| Term::product(rest))
    };
    // The minus sign of `−2x` goes with a selected 2.
    let (above, piece) = match above.factors() {
        [first, second, rest @ ..]
            if *first == minus && second == mark && piece.is_number() && !rest.is_empty() =>
        {
            (Term::product(above.factors()[1..].to_vec()), &-piece)
        }
        _ => (above, piece),
    };
    match (without(&above), without(&below)) {
        (Some(rest), _) => Some((
            rest / below,
            sign_after_scaling(sign, piece, work)?,
            written_quotient(far, piece, work),
        )),
        (_, Some(rest)) => Some((
            above / rest,
            sign_after_scaling(sign, piece, work)?,
            Term::plain_product(vec![piece.clone(), far.clone()]),
        )),
        _ => work.unsupported("only a term or a factor of a whole side can move across"),
    }
}

/// A fraction that shows both its parts, even where they could be one number.
fn written_quotient(above: &Term, below: &Term, work: &Work) -> Term {
    (above / below).written_as(Meaning::Quotient(work.write(above), work.write(below)).into())
}

/// An operation that is given in words, as in `divide by 2`, with its sign instead.
fn in_symbols(operation: &str) -> String {
    let (verb, rest) = operation.split_once(' ').unwrap_or((operation, ""));
    let rest = rest.trim().trim_start_matches("by ");
    match verb {
        "add" | "plus" => format!("+{rest}"),
        "subtract" | "minus" if rest.contains(['+', '-', '−']) => format!("-({rest})"),
        "subtract" | "minus" => format!("-{rest}"),
        "multiply" | "times" => format!("*{rest}"),
        "divide" => format!("/{rest}"),
        "square" if rest == "root" => "sqrt".into(),
        "square" if rest.is_empty() => "^2".into(),
        "cube" if rest.is_empty() => "^3".into(),
        "e^" if rest.is_empty() => "exp".into(),
        _ => operation.into(),
    }
}

pub(super) fn both_sides(request: &Request) -> Answer {
    let argument = &in_symbols(request.argument.trim());
    let operator =
        argument.chars().next().ok_or("Say what to do to both sides, as in +3, /2, ^2 or ln.")?;
    let operand = match operator {
        '+' | '-' | '−' => Some(read(argument, request)?),
        '*' | '×' | '·' | '/' | '÷' | '^' => {
            Some(read(&argument[operator.len_utf8()..], request)?)
        }
        _ => None,
    };
    let grown = around_relation(request);
    let mut may_add_roots = false;
    let answer = answer(&grown, request, |work| {
        let relation = work.read(&grown.expr)?;
        let signs = check_signs(&relation, work)?;
        let each = |signs: Vec<char>, change: &dyn Fn(&Term) -> Term| {
            Some(Term::new(Op::Relation(signs), relation.args().iter().map(change).collect()))
        };
        let scaled = |factor: &Term| {
            signs
                .iter()
                .map(|&sign| sign_after_scaling(sign, factor, work))
                .collect::<Option<Vec<_>>>()
        };
        let operand = match &operand {
            Some(operand) => work.read(operand)?,
            None => {
                let function =
                    function(argument.trim_start_matches('\\'), &relation, &signs, work)?;
                may_add_roots = !function.is_increasing;
                return each(signs, &function.apply);
            }
        };
        match operator {
            '+' | '-' | '−' => each(signs, &|side| side + &operand),
            '/' | '÷' => each(scaled(&operand)?, &|side| written_quotient(side, &operand, work)),
            '^' => {
                let is_odd = operand.as_small().is_some_and(|count| count > 0 && count % 2 == 1);
                let are_positive =
                    relation.args().iter().all(|side| side.signs(work).is_nonnegative())
                        && operand.signs(work).is_positive();
                may_add_roots = !is_odd && !are_positive;
                if may_add_roots && signs.iter().any(|&sign| sign != '=') {
                    return work.unsupported(
                        "this power does not keep the order of numbers of unknown sign",
                    );
                }
                let new = each(signs, &|side| side.pow(operand.clone()))?;
                domain::lost(&new, &relation, work)?.iter().for_each(|limit| {
                    work.require(
                        &(limit.arg(0) - limit.arg(1)),
                        limit.as_relation().map_or('≠', |r| r.1),
                        Term::int(0),
                    )
                });
                Some(new)
            }
            _ => each(scaled(&operand)?, &|side| {
                Term::plain_product(vec![operand.clone(), side.clone()])
            }),
        }
    })?;
    Ok(if may_add_roots && answer.message.is_none() {
        answer.saying("This may add solutions.")
    } else {
        answer
    })
}

struct Applied<'a> {
    apply: Box<dyn Fn(&Term) -> Term + 'a>,
    is_increasing: bool,
}

fn function<'a>(
    name: &'a str,
    relation: &Term,
    signs: &[char],
    work: &Work,
) -> Option<Applied<'a>> {
    let known = Function::named(name).map(|function| function.name);
    let apply: Box<dyn Fn(&Term) -> Term> = match (name, known) {
        ("sqrt", _) => Box::new(Term::sqrt),
        ("exp", _) => Box::new(Term::exp),
        ("log", _) => Box::new(|side| side.call("ln")),
        (_, Some(name)) => Box::new(move |side| side.call(name)),
        _ => {
            return work
                .unsupported("start with +, -, *, / or ^, or name a function such as ln or sqrt");
        }
    };
    let is_increasing = matches!(
        known.unwrap_or(name),
        "sqrt" | "exp" | "ln" | "log" | "asin" | "atan" | "sinh" | "tanh" | "asinh"
    );
    if !is_increasing && signs.iter().any(|&sign| sign != '=') {
        return work.unsupported("this function does not keep the order of the sides");
    }
    for side in relation.args() {
        crate::base::aside::evaluated(&apply(side), work)?;
        for limit in domain::lost(&apply(side), side, work)? {
            work.require(&(limit.arg(0) - limit.arg(1)), limit.as_relation()?.1, Term::int(0));
        }
    }
    Some(Applied { apply, is_increasing })
}

/// The formula after the selection is dropped at `target`.
pub(super) fn drag(request: &Request, target: &Caret) -> Option<Expr> {
    reordered(request, target).or_else(|| dropped_across(request, target))
}

/// A drop on the other side of the relation.
fn dropped_across(request: &Request, target: &Caret) -> Option<Expr> {
    let relation = around_relation(request).span;
    let row = flatten(request.formula.slot(&relation.slot)?);
    let is_sign = |&index: &usize| matches!(row[index].kind(), Kind::Symbol(symbol) if symbol.class == Class::Relation);
    let sign = relation.range.clone().find(is_sign)?;
    let place = |caret: &Caret| {
        let inner = caret.slot.strip_prefix(&relation.slot[..])?;
        Some(inner.first().map_or(caret.index, |step| step.token))
    };
    let (from, to) = (place(&request.span.start())?, place(target)?);
    let is_within = (relation.range.start..=relation.range.end).contains(&to);
    match (is_within && (from > sign) != (to > sign)).then(|| across(request))?.ok()?.change {
        Change::Formula(formula) => Some(formula),
        _ => None,
    }
}

/// A drop between the terms or the factors among which the selection stands.
fn reordered(request: &Request, target: &Caret) -> Option<Expr> {
    let (phrase, span) = request.formula.enclosing_phrase(&request.span)?;
    let index = target
        .slot
        .starts_with(&span.slot)
        .then(|| target.slot.get(span.slot.len()).map_or(target.index, |step| step.token))?;
    if !(span.range.start..=span.range.end).contains(&index) || span.slot != request.span.slot {
        return None;
    }
    let term = algebra(request).working(|work| work.read(phrase)).ok()?;
    let operands: Vec<_> = match phrase.meaning() {
        Meaning::Sum(terms) if term.is_sum() => terms,
        Meaning::Product(factors) if is_freely_ordered(&term, phrase) => {
            factors.into_iter().map(|factor| (Sign::Plus, factor)).collect()
        }
        _ => return None,
    };
    // Each operand is a child of the phrase; the children between them are operators and spaces.
    let mut ranges = Vec::new();
    let mut start = span.range.start;
    for child in phrase.children().iter() {
        if operands.get(ranges.len()).is_some_and(|(_, operand)| operand.is_same(child)) {
            ranges.push(start..start + child.width());
        }
        start += child.width();
    }
    let selected = &request.span.range;
    let is_dragged = |place: &usize| {
        ranges
            .get(*place)
            .is_some_and(|range| selected.start <= range.start && range.end <= selected.end)
    };
    let (dragged, others): (Vec<_>, Vec<_>) = (0..operands.len()).partition(is_dragged);
    let before = others
        .iter()
        .take_while(|&&place| {
            ranges.get(place).is_some_and(|range| range.start + range.end < 2 * index)
        })
        .count();
    let order = [&others[..before], &dragged, &others[before..]].concat();
    let moved: Vec<_> = order.iter().map(|&place| operands[place].clone()).collect();
    let new = match term.is_sum() {
        true => Meaning::Sum(moved),
        false => Meaning::Product(moved.into_iter().map(|(_, factor)| factor).collect()),
    };
    (!order.is_sorted() && ranges.len() == operands.len())
        .then(|| request.formula.replace(&span, &new.into()))?
        .map(|(formula, _)| formula)
}

fn is_freely_ordered(product: &Term, written: &Expr) -> bool {
    let has_slash = written.tokens().any(|token| matches!(token.character(), Some('/' | '÷')));
    let is_unknown = |part: &Term| matches!(part.op(), Op::Opaque(_));
    *product.op() == Op::Product
        && !has_slash
        && product
            .args()
            .iter()
            .filter(|factor| !factor.is_scalar() || factor.any(&is_unknown))
            .count()
            < 2
}
