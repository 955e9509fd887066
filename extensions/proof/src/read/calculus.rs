//! Derivatives, integrals and values between limits.

use std::rc::Rc;

use radicand_model::{Kind, Sort};

use super::binders::domain;
use super::names::spelling;
use super::operands::{Scripts, take_pair, take_scripts};
use super::{Ambiguity, Input, Obstacle, Read, Reader, advance, starts_factor, unreadable};
use crate::notation::{Token, text_of};
use crate::term::{Binder, MatrixOp, Name, Op, Term, Traits};

/// The letters that are taken for the variable where none is named, the likeliest first.
const USUAL_VARIABLES: &str = "xtuzysθrv";

/// The most times that a term may be differentiated. Differences lose accuracy each time.
pub(super) const MAX_ORDER: usize = 3;

fn is_d(token: &Token) -> bool {
    matches!(token.character, 'd' | '∂' | 'ⅆ')
        || token.character == '\0' && spelling(token).is_some_and(|name| name.word == "d")
}

/// Whether `tokens` start with a differential such as `dx` or `d(2u)`.
pub(super) fn is_differential(tokens: &[Token]) -> bool {
    matches!(tokens, [d, next, ..] if is_d(d)
        && (spelling(next).is_some() || matches!(next.kind(), Kind::Brackets(_))))
}

fn derivative_of(body: &Term, variable: &Term) -> Term {
    body.bind(Binder::Derivative, variable, std::slice::from_ref(variable))
}

/// `dy/dx`, if that is what the two sides of a slash are.
pub(super) fn of_differentials(above: &Term, below: &Term) -> Option<Term> {
    let without_d = |term: &Term| {
        let name = term.name().filter(|name| name.word.chars().count() == 2)?;
        let (word, nature) = (name.word.strip_prefix('d')?.into(), name.nature.clone());
        let written = name.written.token(1)?.clone();
        let name = Name::new(word, ' ', name.marks.clone(), written, nature);
        Some(Term::new(Op::Symbol(Rc::new(name), term.parts().0.len()), term.args.clone()))
    };
    Some(derivative_of(&without_d(above)?, &without_d(below)?))
}

fn usual_variable(candidates: &[Term]) -> Option<Term> {
    let is_called = |variable: &&Term, letter| {
        variable.is_letter()
            && variable.name().is_some_and(|it| it.marks.is_empty() && it.letter() == Some(letter))
    };
    USUAL_VARIABLES
        .chars()
        .find_map(|letter| candidates.iter().find(|it| is_called(it, letter)))
        .cloned()
}

/// A bracket with primes after it: a transpose or a derivative.
pub(super) fn primed(base: Term, order: usize) -> Read {
    if base.traits.has(Traits::ARRAY) && order == 1 {
        return Ok(base.under(Op::Matrix(MatrixOp::Transpose)));
    }
    let is_x_or_t =
        |it: &Term| it.name().is_some_and(|name| matches!(name.word.as_str(), "x" | "t"));
    let variable = usual_variable(&base.variables()).filter(is_x_or_t).unwrap_or(Term::fresh(1));
    if order > MAX_ORDER {
        return Err(Obstacle("a derivative of this order cannot be tested".into()));
    }
    Ok((0..order).fold(base, |body, _| derivative_of(&body, &variable)))
}

impl Reader<'_> {
    /// The fraction as a derivative, with what it applies to, if it is one.
    pub(super) fn derivative(&mut self, fraction: &Token, input: Input) -> Read<Option<Term>> {
        let starts_with_d = |child: usize| {
            fraction
                .expr
                .child(child)
                .token(0)
                .is_some_and(|it| text_of(it).starts_with(['d', '∂', 'ⅆ']))
        };
        if !starts_with_d(0) || !starts_with_d(1) {
            return Ok(None);
        }
        let (top, bottom) = (fraction.inside(0), fraction.inside(1));
        let has_sign = bottom.iter().any(|token| super::is_sign(token.character));
        let [d, rest @ ..] = &top[..] else { return Ok(None) };
        let mut rest = rest;
        let scripts = take_scripts(&mut rest);
        if !is_d(d) || !is_differential(&bottom) || has_sign || scripts.below.is_some() {
            return Ok(None);
        }
        let order = scripts.above.map(|above| self.slot(above, 0)).transpose()?;
        let order = order.map_or(Some(1.0), |order| order.number()).unwrap_or(f64::INFINITY);
        let mut variables = Vec::new();
        for part in bottom[1..].split(is_d) {
            let written = self.expression(part)?;
            match (&written.op, &written.args[..]) {
                (Op::Power, [variable, times]) if order > 1.0 => {
                    let times = times.number().unwrap_or(0.0).min(MAX_ORDER as f64 + 1.0);
                    variables.extend(vec![variable.clone(); times as usize]);
                }
                _ => variables.push(written),
            }
        }
        if variables.len() as f64 != order || variables.len() > MAX_ORDER {
            return Err(Obstacle("a derivative of this order cannot be tested".into()));
        }
        let mut body =
            if rest.is_empty() { self.differentiated(input)? } else { self.expression(rest)? };
        if let ([variable], true) = (&variables[..], body.is_letter())
            && let Some(point) = self.point_of_derivative(&body, variable, input)?
        {
            let dummy = Term::fresh(0);
            return Ok(Some(body.with_args(vec![dummy.clone()]).bind(
                Binder::Derivative,
                &dummy,
                &[point],
            )));
        }
        for written in variables.iter().rev() {
            body = match &written.variables()[..] {
                _ if written.is_variable() => derivative_of(&body, written),
                // As in `d/dσ²`.
                [only] => {
                    derivative_of(&body, only).with(Op::Quotient, &derivative_of(written, only))
                }
                _ => return unreadable(Some(fraction)),
            };
        }
        Ok(Some(body))
    }

    /// Takes the `(a)` of `df/dx (a)`, where `f` is a function.
    fn point_of_derivative(
        &mut self,
        function: &Term,
        variable: &Term,
        input: Input,
    ) -> Read<Option<Term>> {
        let mut rest = *input;
        let Some(pair) = take_pair(&mut rest).filter(|pair| pair.open == '(') else {
            return Ok(None);
        };
        let point = self.expression(&pair.content)?;
        let is_function = function
            .name()
            .is_some_and(|name| matches!(self.table.get(&name.written).sort, Sort::Function(_)));
        if point != *variable && (!is_function || matches!(point.op, Op::Sum)) {
            return Ok(None);
        }
        *input = rest;
        Ok(Some(point))
    }

    /// What `d/dx` applies to: a bracket alone, or else the rest of the term.
    fn differentiated(&mut self, input: Input) -> Read {
        let (mut ahead, is_bracket) = (*input, take_pair(&mut { *input }).is_some());
        let sites = self.sites.take();
        let first = self.factor(&mut ahead);
        self.sites = sites;
        first?;
        let goes_on = ahead.first().is_some_and(|it| starts_factor(it) || it.character == '⋅');
        if !goes_on || is_bracket != self.is_flipped(Ambiguity::Reach) {
            self.factor(input)
        } else {
            self.product(input)
        }
    }

    pub(super) fn integral(&mut self, input: Input) -> Read {
        let signs = count_of_signs(&input[0]);
        advance(input);
        let scripts = take_scripts(input);
        let (mut body, measures) = self.integrand(signs, input)?;
        let below = scripts.below.map(|below| below.inside(0)).unwrap_or_default();
        let after = |relation: char| below.rsplit(move |it| it.character == relation).next();
        let limits = match (scripts.above, after('=')) {
            (Some(above), Some(lower)) if signs == 1 => {
                Some([self.expression(lower)?, self.slot(above, 0)?])
            }
            (Some(above), _) => return unreadable(Some(above)),
            _ => None,
        };
        for measure in &measures {
            let variable = match &measure.variables()[..] {
                _ if measure.is_variable() => Some(measure.clone()),
                [only] => Some(only.clone()),
                several => usual_variable(several),
            };
            let variable = variable.ok_or(Obstacle("it is unclear which variable runs".into()))?;
            self.integration_variable = Some(variable.clone());
            let is_definite =
                signs > 1 || !below.is_empty() || body.traits.has(Traits::PROBABILITY);
            if !is_definite {
                return Ok(body.with(Op::Antiderivative, measure));
            } else if *measure != variable {
                body = body.with(Op::Product, &derivative_of(measure, &variable));
            }
            let limits = match &limits {
                Some(limits) => limits.to_vec(),
                None => domain(&variable, after('∈').unwrap_or_default()),
            };
            body = body.bind(Binder::Integral, &variable, &limits);
        }
        Ok(body)
    }

    /// The body of an integral with this many signs, and what follows each `d`.
    fn integrand(&mut self, signs: usize, input: Input) -> Read<(Term, Vec<Term>)> {
        let (mut open, mut depth) = (0, 0);
        let end = (0..input.len()).find(|&at| {
            depth += i32::from(input[at].is_opener()) - i32::from(input[at].is_closer());
            open += count_of_signs(&input[at]);
            let closes = depth == 0 && is_differential(&input[at..]);
            let is_own = closes && open == 0;
            open -= usize::from(closes && !is_own);
            is_own
        });
        let Some(end) = end else { return self.integrand_of_fraction(input) };
        let (body, mut rest) = input.split_at(end);
        let mut measures = Vec::new();
        for _ in 0..signs {
            if !is_differential(rest) {
                return unreadable(rest.first());
            }
            let length = 1 + rest[2..].iter().take_while(|it| it.is_script()).count();
            let tokens = &rest[1..=length];
            measures.push(self.variable(tokens).or_else(|_| self.expression(tokens))?);
            rest = &rest[1 + length..];
        }
        *input = rest;
        let body = match body {
            // Physicists write the differential first.
            [] if rest.first().is_some_and(starts_factor) => self.product(input)?,
            [] => Term::of(1.0),
            [body @ .., dot] if dot.character == '⋅' => self.expression(body)?,
            _ => self.expression(body)?,
        };
        Ok((body, measures))
    }

    /// An integrand whose differential is in the numerator, as in `∫ dx/x`.
    fn integrand_of_fraction(&mut self, input: Input) -> Read<(Term, Vec<Term>)> {
        let missing = || Obstacle("the integral has no differential".into());
        let fraction = advance(input)
            .filter(|it| matches!(it.kind(), Kind::Fraction(_)))
            .ok_or_else(missing)?;
        let top = fraction.inside(0);
        let d = (0..top.len()).rfind(|&at| is_differential(&top[at..])).ok_or_else(missing)?;
        let above = if d == 0 { Term::of(1.0) } else { self.expression(&top[..d])? };
        Ok((
            above.with(Op::Quotient, &self.slot(fraction, 1)?),
            vec![self.expression(&top[d + 1..])?],
        ))
    }

    /// `[F]ₐᵇ`, or `F|ₓ₌ₐ`.
    pub(super) fn evaluated(&mut self, body: &Term, scripts: &Scripts, is_bar: bool) -> Read {
        let Some(below) = scripts.below else { return unreadable(scripts.above) };
        let (mut named, mut limits) = (None, Vec::new());
        for script in [below].into_iter().chain(scripts.above) {
            let limit = self.item(&script.inside(0))?;
            match (&limit.op, &limit.args[..]) {
                (Op::Compare('='), [variable, value]) if variable.is_variable() => {
                    named = Some(variable.clone());
                    limits.push(value.clone());
                }
                _ => limits.push(limit),
            }
        }
        let mut candidates = body.variables();
        let integrated = self.integration_variable.clone().filter(|it| candidates.contains(it));
        if candidates.len() > 1 {
            candidates.retain(|it| !limits.iter().any(|limit| limit.mentions(it)));
        }
        let unnamed =
            || integrated.or_else(|| usual_variable(&candidates)).filter(|_| limits.len() == 2);
        match named.or_else(unnamed) {
            Some(variable) => Ok(body.bind(Binder::At, &variable, &limits)),
            None if is_bar => Err(Obstacle("it is unclear which variable takes the limits".into())),
            None => Err(Obstacle("an entry of a matrix expression cannot be tested".into())),
        }
    }
}

fn count_of_signs(token: &Token) -> usize {
    "∫∬∭".chars().position(|sign| sign == token.character).map_or(0, |index| index + 1)
}
