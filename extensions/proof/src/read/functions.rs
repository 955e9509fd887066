//! Functions that are known by name, expectations among them.

use std::f64::consts::E;

use radicand_model::{Basis, Function, Kind, Sort};

use super::calculus::is_differential;
use super::names::spelling;
use super::operands::{Scripts, take_pair, take_scripts};
use super::{Ambiguity, BAR, Input, Obstacle, Read, Reader, Role, SEMICOLON};
use crate::notation::{Gap, Token, text_of};
use crate::term::{Binder, MatrixOp, Op, Special, Term, Traits};

/// Names that are known even when they are typed as single letters, longest first.
const SPELT_OUT: [&str; 11] =
    ["sin", "cos", "tan", "log", "exp", "det", "Var", "Cov", "max", "min", "ln"];

#[derive(Clone, Copy, PartialEq)]
enum Known {
    Real(&'static str),
    Log,
    Exp,
    Matrix(MatrixOp),
    Special(Special),
    Limit,
    Expectation,
    Covariance,
}

fn known(word: &str) -> Option<Known> {
    Some(match word {
        "log" | "lg" => Known::Log,
        "exp" => Known::Exp,
        "det" => Known::Matrix(MatrixOp::Determinant),
        "tr" | "Tr" | "trace" => Known::Matrix(MatrixOp::Trace),
        "max" => Known::Special(Special::Max),
        "min" => Known::Special(Special::Min),
        "lim" => Known::Limit,
        "Var" | "var" | "Cov" | "cov" => Known::Covariance,
        _ if word.chars().count() > 1 && word.starts_with(char::is_lowercase) => {
            Known::Real(Function::called(word)?.name)
        }
        _ => return None,
    })
}

pub(super) fn call(name: &str, argument: &Term) -> Read {
    let function =
        Function::called(name).ok_or_else(|| Obstacle(format!("“{name}” is not known")))?;
    Ok(argument.under(Op::Call(function)))
}

fn has_semicolon(call: &Term) -> bool {
    call.args.iter().any(|it| matches!(it.op, Op::Mark(SEMICOLON)))
}

/// `sin 2x` is one sine, but `sin x cos x`, `sin x (x+1)` and `sin x dx` are products.
fn continues_argument(last: &Term, rest: &[Token]) -> bool {
    let next = &rest[0];
    let is_operator = matches!(next.character, '∑' | '∏' | '∫')
        || spelling(next).is_some_and(|name| known(&name.word).is_some());
    let is_bracket = matches!(next.kind(), Kind::Brackets(_)) || next.is_opener();
    !is_operator && !is_differential(rest) && (!is_bracket || last.number().is_some())
}

impl Reader<'_> {
    /// The known function that comes next, with its argument, if one does.
    pub(super) fn function(&mut self, input: Input) -> Read<Option<Term>> {
        if let Some(extreme) = self.extreme(input)? {
            return Ok(Some(extreme));
        }
        let Some((function, length)) = self.known_ahead(input) else { return Ok(None) };
        *input = &input[length..];
        let scripts = take_scripts(input);
        if function == Known::Limit {
            return self.limit(&scripts, input).map(Some);
        }
        let mut rest = *input;
        let is_round = |open: char| matches!(open, '(' | '[' | '{');
        let pair = take_pair(&mut rest).filter(|pair| is_round(pair.open));
        let is_grid =
            |tokens: &[Token]| matches!(tokens, [only] if matches!(only.kind(), Kind::Table(_)));
        let arguments = match pair {
            Some(pair) if !is_grid(&pair.content) => {
                let has_power =
                    rest.first().is_some_and(|it| matches!(it.kind(), Kind::Superscript(_)));
                let takes_power = matches!(function, Known::Log | Known::Real("ln"));
                // `log(x)ⁿ` is nearly always the logarithm of a power, and `sin(x)²` a square.
                if has_power && takes_power != self.is_flipped(Ambiguity::PowerOfCall) {
                    vec![self.factor(input)?]
                } else {
                    *input = rest;
                    self.arguments(&pair.content)?
                }
            }
            _ => vec![self.bare_argument(input)?],
        };
        self.applied(function, &scripts, &arguments).map(Some)
    }

    /// The function that `tokens` start with, and how many of them spell it.
    fn known_ahead(&self, tokens: &[Token]) -> Option<(Known, usize)> {
        let first = tokens.first()?;
        if first.character.is_ascii_alphabetic() {
            let spells = |word: &&&str| {
                word.len() < tokens.len()
                    && word.chars().zip(tokens).all(|(letter, token)| token.character == letter)
                    && (word.len() > 2 || matches!(tokens[2].kind(), Kind::Brackets(_)))
            };
            if let Some(word) = SPELT_OUT.iter().find(spells) {
                return Some((known(word)?, word.len()));
            } else if first.character != 'E' {
                return None;
            }
        }
        let name = spelling(first).filter(|name| name.marks.is_empty())?;
        if name.word != "E" {
            let is_variance = name.word == "V" && name.font == 'd';
            return Some((if is_variance { Known::Covariance } else { known(&name.word)? }, 1));
        }
        let mut rest = &tokens[1..];
        let scripts = take_scripts(&mut rest);
        let open = take_pair(&mut rest).map(|pair| pair.open);
        let is_labelled = scripts.below.is_some_and(|below| {
            matches!(&below.inside(0)[..], [word] if spelling(word).is_some_and(|it| it.word.len() > 2))
        });
        let fact = self.table.get(&first.expr);
        let is_other = fact.basis >= Basis::Declaration && !matches!(fact.sort, Sort::Function(_));
        let is_expectation = match open {
            _ if name.font == 'd' => true,
            Some('(' | '[' | '{') if name.is_upright => !is_labelled,
            Some('[') => !is_labelled,
            Some('(') => !is_other && scripts.below.is_none(),
            _ => false,
        };
        is_expectation.then_some((Known::Expectation, 1))
    }

    fn bare_argument(&mut self, input: Input) -> Read {
        let start = *input;
        let mut argument = self.run(input, continues_argument)?;
        let is_long = matches!(argument.op, Op::Product) && argument.args[0].number().is_none();
        let goes_on = input.first().is_some_and(|it| it.character == '/' && it.gap == Gap::None);
        if (is_long || goes_on) && self.is_flipped(Ambiguity::Reach) {
            *input = start;
            argument = if goes_on { self.product(input)? } else { self.factor(input)? };
        }
        self.record(&argument, start, input, Role::Summand);
        Ok(argument)
    }

    fn applied(&mut self, function: Known, scripts: &Scripts, arguments: &[Term]) -> Read {
        if arguments.iter().any(|argument| matches!(argument.op, Op::Mark(_))) {
            return Err(Obstacle(
                "a conditional expectation or a list with dots cannot be tested".into(),
            ));
        }
        let is_inverse = scripts.above.is_some_and(|above| text_of(&above.expr) == "−1");
        let value = match (function, scripts.below, arguments) {
            (Known::Real(name), None, [x]) if is_inverse => return call(&format!("a{name}"), x),
            (Known::Real(name), None, [x]) => call(name, x)?,
            (Known::Log, None, [x]) => x.under(Op::Log),
            (Known::Log, Some(base), [x]) => {
                call("ln", x)?.with(Op::Quotient, &call("ln", &self.slot(base, 0)?)?)
            }
            (Known::Exp, None, [x]) => Term::leaf(Op::Constant(E)).with(Op::Power, x),
            (Known::Matrix(operation), None, [x]) => x.under(Op::Matrix(operation)),
            (Known::Special(special), None, [_, _, ..]) => {
                Term::new(Op::Special(special), arguments.to_vec())
            }
            (Known::Expectation, None, [x]) => x.under(Op::Expectation),
            (Known::Expectation, Some(below), [x]) => {
                self.expectation_under(x, &below.inside(0))?
            }
            (Known::Covariance, None, [_] | [_, _]) => {
                Term::new(Op::Covariance, arguments.to_vec())
            }
            _ => {
                return Err(Obstacle(
                    "a function with these scripts or arguments cannot be tested".into(),
                ));
            }
        };
        match scripts.above {
            Some(above) => Ok(value.with(Op::Power, &self.slot(above, 0)?)),
            None => Ok(value),
        }
    }

    /// The mean of `body` under the distribution in a subscript, such as `q(z)` or `z ∼ q`.
    pub(super) fn expectation_under(&mut self, body: &Term, below: &[Token]) -> Read {
        let mut parts = below.split(|token| token.character == '∼');
        let first = self.expression(parts.next().unwrap_or_default())?;
        let (variables, weight) = match parts.next().map(|law| self.expression(law)).transpose()? {
            Some(law) if law.is_call() => (vec![first], law),
            Some(law) if law.is_variable() => {
                let weight = law.with_args([&law.args[..], std::slice::from_ref(&first)].concat());
                (vec![first], weight)
            }
            None if first.is_call() => {
                let is_end = |item: &&Term| matches!(item.op, Op::Mark(BAR | SEMICOLON));
                (first.parts().1.iter().take_while(|it| !is_end(it)).cloned().collect(), first)
            }
            // Means under two distributions differ, so the subscript stays, as a second argument.
            _ => return Ok(body.with(Op::Expectation, &Term::leaf(Op::Mark(first.hash)))),
        };
        if !variables.iter().all(|it| it.is_variable() && body.mentions(it))
            && !weight.traits.has(Traits::PROBABILITY)
            && !has_semicolon(&weight)
            || !variables.iter().all(Term::is_variable)
        {
            return Ok(body.with(Op::Expectation, &Term::leaf(Op::Mark(weight.hash))));
        }
        let total = |body: Term| {
            variables.iter().fold(body, |body, variable| body.bind(Binder::Integral, variable, &[]))
        };
        let weighted = total(weight.with(Op::Product, body));
        let is_normalised = weight.name().is_some_and(|name| name.may_be_probability());
        Ok(if is_normalised { weighted } else { weighted.with(Op::Quotient, &total(weight)) })
    }

    fn limit(&mut self, scripts: &Scripts, input: Input) -> Read {
        let below = scripts.below.map(|below| below.inside(0)).unwrap_or_default();
        let mut parts = below.split(|token| matches!(token.character, '→' | '⟶'));
        let (Some(variable), Some([target @ .., last])) = (parts.next(), parts.next()) else {
            return Err(Obstacle("it is unclear what the limit is taken over".into()));
        };
        let side = match text_of(&last.expr).as_str() {
            "+" => Some(true),
            "−" => Some(false),
            _ => None,
        };
        let length = target.len() + usize::from(side.is_none());
        let target = self.expression(&below[variable.len() + 1..][..length])?;
        let variable = self.variable(variable)?;
        let body = self.with_bound(&variable, input)?;
        Ok(body.bind(Binder::Limit(side), &variable, &[target]))
    }
}
