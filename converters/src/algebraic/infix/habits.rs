//! What the algebra systems do that no rule can say: lists of variables in a derivative, the
//! declarations that one needs, and definitions.

use std::collections::BTreeSet;

use radicand_icons::ConvertError;
use smol_str::SmolStr;

use super::Style;
use crate::algebraic::raise::{APPLY, DERIVED};
use crate::algebraic::term::{Head, Term};

/// Maxima's `:`, which gives a name a value. Its `:=` only defines functions.
pub(super) const ASSIGNS: char = '≜';

/// Each name that REDUCE is told depends on a variable, with that variable.
pub(super) type Dependences = BTreeSet<(SmolStr, SmolStr)>;

fn name_of(term: &Term) -> Option<&SmolStr> {
    if let Head::Name(name) = &term.head { Some(name) } else { None }
}

fn is_whole(term: &Term) -> bool {
    matches!(&term.head, Head::Number(digits) if !digits.contains('.'))
}

/// Our own `term` in the forms that the rules of `style` can spell.
pub(super) fn outward(style: Style, term: Term) -> Term {
    let mut args: Vec<_> = term.args.into_iter().map(|arg| outward(style, arg)).collect();
    match (term.head, style) {
        // A third argument would be taken for a variable, or for a name to assign to.
        (Head::Call(name), _) if args.len() > 2 && is_binary(&name, style) => nested(&name, &args),
        // REDUCE takes anything but a number for one more variable.
        (Head::Call(name), Style::Reduce)
            if is_derivative(&name) && args.get(2).is_some_and(|order| !is_whole(order)) =>
        {
            Term::call("nth_derivative", args)
        }
        (Head::Call(name), Style::Maple) if let Some(function) = primed(&name) => {
            args.insert(0, function);
            Term::call(APPLY, args)
        }
        (Head::Relation(signs), Style::Maxima) if signs == ['≔'] && args[0].args.is_empty() => {
            Term::new(Head::Relation(vec![ASSIGNS]), args)
        }
        (head, _) => Term::new(head, args),
    }
}

fn is_binary(name: &str, style: Style) -> bool {
    match name {
        "gcd" => style != Style::Lenient,
        "lcm" => matches!(style, Style::Reduce | Style::Python),
        _ => false,
    }
}

/// Halving keeps a long list shallow.
fn nested(name: &str, args: &[Term]) -> Term {
    let (first, rest) = args.split_at(args.len().div_ceil(2));
    match rest {
        [] => first[0].clone(),
        _ => Term::call(name, vec![nested(name, first), nested(name, rest)]),
    }
}

fn is_derivative(name: &str) -> bool {
    matches!(name, "diff" | "held_diff")
}

/// The function `y″` as the derivative of the derivative of `y`.
fn primed(name: &str) -> Option<Term> {
    let (base, rest) =
        name.split_once("_prime").filter(|(_, rest)| rest.is_empty() || rest.starts_with('_'))?;
    let inner = format!("{base}{rest}");
    Some(Term::call(DERIVED, vec![primed(&inner).unwrap_or_else(|| Term::name(inner))]))
}

/// What REDUCE must be told, so that the derivatives in `term` of bare names are not zero.
pub(super) fn dependences(term: &Term, variables: &mut Vec<SmolStr>, found: &mut Dependences) {
    match (&term.head, &term.args[..]) {
        (Head::Name(name), _) if !name.starts_with('%') => {
            found.extend(
                variables.iter().filter(|it| *it != name).map(|it| (name.clone(), it.clone())),
            );
        }
        (Head::Call(name), [body, variable, ..]) if is_derivative(name) => {
            let outer = variables.len();
            variables.extend(name_of(variable).filter(|_| name == "held_diff").cloned());
            dependences(body, variables, found);
            variables.truncate(outer);
        }
        (_, args) => args.iter().for_each(|arg| dependences(arg, variables, found)),
    }
}

/// The name, parameters and body, if `term` defines a function.
pub(super) fn definition(term: &Term) -> Option<(Term, Term, &Term)> {
    let (Head::Relation(signs), [call, body]) = (&term.head, &term.args[..]) else { return None };
    let Head::Call(name) = &call.head else { return None };
    let parameters = match &call.args[..] {
        [only] => only.clone(),
        all => Term::new(Head::Enclosed('(', ')'), all.to_vec()),
    };
    let is_defined = *signs == ['≔'] && call.args.iter().all(|it| name_of(it).is_some());
    is_defined.then(|| (Term::name(name.clone()), parameters, body))
}

/// A `term` that was parsed in `style`, in the forms that its rules can read.
pub(super) fn inward(style: Style, term: Term, told: &Dependences) -> Result<Term, ConvertError> {
    let args = term.args.into_iter().map(|arg| inward(style, arg, told));
    let mut args = args.collect::<Result<Vec<_>, _>>()?;
    Ok(match (term.head, style) {
        (Head::Call(name), Style::Reduce) if name == "df" && args.len() > 1 => {
            let variables = args.split_off(1);
            let steps = variables.chunk_by(|_, next| next.is_number());
            stepwise(args.remove(0), steps, |body, step| {
                Term::call(
                    "df",
                    [vec![with_arguments(body, &step[0], told)], step.to_vec()].concat(),
                )
            })?
        }
        (Head::Call(name), Style::Maxima)
            if name.trim_start_matches('\'') == "diff" && args.len() > 3 =>
        {
            let pairs = args.split_off(1);
            stepwise(args.remove(0), pairs.chunks(2), |body, pair| {
                Term::call("diff", [&[body], pair].concat())
            })?
        }
        (Head::Call(name), Style::Maple) if matches!(&*name, "diff" | "Diff") && args.len() > 1 => {
            let listed = args.split_off(1).into_iter().flat_map(|it| match it.head {
                Head::Enclosed('[', ']') => it.args,
                _ => vec![it],
            });
            stepwise(args.remove(0), listed, |body, step| {
                Term::call(name.clone(), vec![body, step])
            })?
        }
        (Head::Call(name), Style::Maple)
            if name == APPLY
                && args.len() == 2
                && let Some(count) = repeats_of_d(&args[0]) =>
        {
            stepwise(args.remove(1), 0..count, |function, _| Term::call("D", vec![function]))?
        }
        (Head::Relation(signs), Style::Maple)
            if signs == ['≔', '↦']
                && let Some(name) = name_of(&args[0]).cloned() =>
        {
            let parameters = args.remove(1);
            let is_several = parameters.head == Head::Enclosed('(', ')');
            args[0] = Term::call(name, if is_several { parameters.args } else { vec![parameters] });
            Term::new(Head::Relation(vec!['≔']), args)
        }
        (Head::Relation(signs), Style::Maxima) if signs == [ASSIGNS] => {
            Term::new(Head::Relation(vec!['≔']), args)
        }
        (head, _) => Term::new(head, args),
    })
}

fn stepwise<T>(
    body: Term,
    steps: impl IntoIterator<Item = T>,
    apply: impl Fn(Term, T) -> Term,
) -> Result<Term, ConvertError> {
    Ok(steps.into_iter().try_fold(body, |body, step| apply(body, step).within_limits())?)
}

/// The 2 of Maple's `D@@2`.
fn repeats_of_d(term: &Term) -> Option<usize> {
    match (&term.unbracketed().head, &term.unbracketed().args[..]) {
        (Head::Infix(REPEATS), [d, Term { head: Head::Number(count), .. }])
            if *d == Term::name("D") =>
        {
            count.parse().ok()
        }
        _ => None,
    }
}

/// Maple's `@@`, which composes a function with itself.
pub(super) const REPEATS: char = '⊚';

/// Beside the variable itself, a bare `y` would be taken for a constant, so there it is `y(x)`.
fn with_arguments(body: Term, variable: &Term, told: &Dependences) -> Term {
    fn is_outside_derivatives(term: &Term, variable: &Term) -> bool {
        let args =
            if term.is_call("df") { &term.args[..term.args.len().min(1)] } else { &term.args };
        term == variable || args.iter().any(|arg| is_outside_derivatives(arg, variable))
    }
    fn applied(term: Term, variable: &SmolStr, told: &Dependences) -> Term {
        match term.head {
            Head::Name(name) if told.contains(&(name.clone(), variable.clone())) => {
                Term::call(name, vec![Term::name(variable.clone())])
            }
            head => Term::new(
                head,
                term.args.into_iter().map(|it| applied(it, variable, told)).collect(),
            ),
        }
    }
    match name_of(variable) {
        Some(name) if !told.is_empty() && is_outside_derivatives(&body, variable) => {
            applied(body, name, told)
        }
        _ => body,
    }
}

/// The statements that come before a formula in REDUCE.
#[derive(Default)]
pub(super) struct Preamble {
    /// The source with those statements blanked out, so that places in it still hold.
    pub rest: String,
    pub dependences: Dependences,
}

impl Preamble {
    /// Reads `depend` and `operator`, and `procedure f(x); body` as `f(x) := body`.
    pub fn of(source: &str) -> Preamble {
        let (mut preamble, mut rest) = (Preamble::default(), source);
        while let Some((statement, after)) = rest.split_once([';', '$'])
            && let Some((word, names)) = statement.trim_start().split_once(char::is_whitespace)
        {
            let blank = |text: &str| " ".repeat(text.len());
            match word.to_ascii_lowercase().as_str() {
                "depend" => {
                    let names: Vec<_> = names.split(',').map(identifier).collect();
                    preamble
                        .dependences
                        .extend(names[1..].iter().map(|it| (names[0].clone(), it.clone())));
                    preamble.rest += &blank(statement);
                }
                "operator" => preamble.rest += &blank(statement),
                "procedure" => {
                    let before = &statement[..statement.len() - names.len()];
                    preamble.rest += &format!("{}{names}:={after}", &blank(before)[1..]);
                    return preamble;
                }
                _ => break,
            }
            preamble.rest.push(' ');
            rest = after;
        }
        preamble.rest += rest;
        preamble
    }
}

/// REDUCE folds letters to lower case, but for one after `!`.
fn identifier(source: &str) -> SmolStr {
    let mut characters = source.trim().chars();
    let next = || match characters.next()? {
        '!' => characters.next(),
        plain => Some(plain.to_ascii_lowercase()),
    };
    std::iter::from_fn(next).collect()
}
