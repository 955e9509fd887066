//! Sums and products over an index, and the domains that they and integrals range over.

use radicand_model::{Expr, Kind, group};

use super::operands::take_scripts;
use super::{Ambiguity, Input, Obstacle, Read, Reader, Role, advance, is_sign, next_character};
use crate::notation::{Token, expr_of, text_of, tokens_of};
use crate::term::{Binder, Op, Term, hash_text};

/// A variable with its limits or its set.
type Range = (Term, Vec<Term>);

/// The limits or the set that follow a binder's variable. The whole of its own set, as `𝒳` is for
/// `x`, is no restriction.
pub(super) fn domain(variable: &Term, set: &[Token]) -> Vec<Term> {
    let text = text_of(&expr_of(set));
    let own = variable.name().map(|name| name.word.to_uppercase()).unwrap_or_default();
    let is_whole =
        text.is_empty() || text == own || text == format!("Val{own}") || text == "Ω" || text == "R";
    if is_whole { Vec::new() } else { vec![Term::leaf(Op::Mark(hash_text(&text)))] }
}

/// The index of `∑ xᵢ`, which its first term shows.
fn unwritten_index(body: &[Token]) -> Option<char> {
    let length = body.iter().skip(1).take_while(|it| !is_sign(it.character)).count() + 1;
    let term = expr_of(body.get(..length)?);
    let is_index = |letter: &char| {
        term.any(|node| {
            matches!(node.kind(), Kind::Subscript(_))
                && node.any(|it| it.character() == Some(*letter))
        })
    };
    "ijkn".chars().find(is_index)
}

impl Reader<'_> {
    /// Reads the variable of a binder, where `i` is no constant.
    pub(super) fn variable(&mut self, tokens: &[Token]) -> Read {
        let was_aside = std::mem::replace(&mut self.is_aside, true);
        let variable = self.expression(tokens);
        self.is_aside = was_aside;
        let variable = variable?;
        let is_plain = variable.is_variable();
        is_plain.then_some(variable).ok_or(Obstacle("it is unclear which variable runs".into()))
    }

    /// Reads the rest of a term as the body of a binder, and the later terms that use its variable.
    pub(super) fn with_bound(&mut self, variable: &Term, input: Input) -> Read {
        self.bound.push(variable.clone());
        let body = self.body(variable, input);
        self.bound.pop();
        body
    }

    fn body(&mut self, variable: &Term, input: Input) -> Read {
        let mut terms = vec![self.summand(input)?];
        let letter = variable.name().and_then(|name| name.letter());
        while is_sign(next_character(input)) && variable.is_letter() {
            let length = input[1..].iter().take_while(|it| !is_sign(it.character)).count();
            let next = expr_of(&input[1..=length]);
            let binds = next.any(|node| {
                matches!(node.character(), Some('∑' | '∏' | '∫'))
                    || matches!(node.kind(), Kind::Function { limits: true, .. })
            });
            let in_subscript = next.any(|node| {
                matches!(node.kind(), Kind::Subscript(_)) && node.any(|it| it.character() == letter)
            });
            let is_used = in_subscript && matches!(letter, Some('i' | 'j'));
            if binds || !is_used || self.is_flipped(Ambiguity::Reach) {
                break;
            }
            terms.push(self.summand(input)?);
        }
        Ok(Term::joined(Op::Sum, terms))
    }

    pub(super) fn big_operator(&mut self, input: Input) -> Read {
        let binder = if next_character(input) == '∑' { Binder::Sum } else { Binder::Product };
        advance(input);
        let scripts = take_scripts(input);
        let mut below = scripts.below.map(|below| below.inside(0)).unwrap_or_default();
        if below.is_empty()
            || scripts.above.is_some() && below.iter().all(|it| it.character.is_ascii_digit())
        {
            let first = (!below.is_empty()).then(|| [Expr::symbol('='), expr_of(&below)]);
            let index = unwritten_index(input)
                .ok_or(Obstacle("it is unclear what the sum or product runs over".into()))?;
            below = tokens_of(&group(
                &[Expr::symbol(index)]
                    .into_iter()
                    .chain(first.into_iter().flatten())
                    .collect::<Vec<_>>(),
            ));
        }
        let last = scripts.above.map(|above| self.slot(above, 0)).transpose()?;
        let (ranges, conditions) = self.conditional_ranges(&below, last)?;
        let start = *input;
        let outer = self.bound.len();
        self.bound.extend(ranges.iter().map(|(variable, _)| variable.clone()));
        let body = self.body(&ranges[0].0, input);
        self.bound.truncate(outer);
        let (body, after) = match binder {
            Binder::Product => self.reach_of_product(body?, &ranges[0].0),
            _ => (body?, Vec::new()),
        };
        self.record(&body, start, input, Role::Factor);
        let neutral = Term::of(if binder == Binder::Sum { 0.0 } else { 1.0 });
        let body = conditions
            .into_iter()
            .fold(body, |body, it| Term::new(Op::Cases, vec![body, it, neutral.clone()]));
        let whole =
            ranges.iter().rev().fold(body, |body, (it, limits)| body.bind(binder, it, limits));
        Ok(Term::joined(Op::Product, [vec![whole], after].concat()))
    }

    /// `max_x`, `arg min_θ` or the like with its body, if one comes next.
    pub(super) fn extreme(&mut self, input: Input) -> Read<Option<Term>> {
        let is_word = |token: &&Token| {
            matches!(
                token.kind(),
                Kind::Function { .. } | Kind::OperatorName { .. } | Kind::Font(_)
            )
        };
        let length = input.iter().take(2).take_while(is_word).count();
        let Some(below) =
            input.get(length).filter(|it| length > 0 && matches!(it.kind(), Kind::Subscript(_)))
        else {
            return Ok(None);
        };
        let word = text_of(&expr_of(&input[..length])).replace(|c: char| !c.is_alphabetic(), "");
        let binder = if word.starts_with("arg") { Binder::Maximiser } else { Binder::Maximum };
        let is_least = match word.trim_start_matches("arg") {
            "max" | "sup" => false,
            "min" | "inf" => true,
            _ => return Ok(None),
        };
        *input = &input[length + 1..];
        let ranges = self.ranges(&below.inside(0), None)?;
        let [(variable, set)] = &ranges[..] else { return super::unreadable(Some(below)) };
        self.bound.push(variable.clone());
        let body = self.sum(input);
        self.bound.pop();
        let turned = |term: Term| if is_least { term.under(Op::Negate) } else { term };
        let extreme = turned(body?).bind(binder, variable, &set[..set.len().min(1)]);
        Ok(Some(if binder == Binder::Maximum { turned(extreme) } else { extreme }))
    }

    /// The ranges under a big operator, and the conditions such as `j ≠ i` that narrow them.
    fn conditional_ranges(
        &mut self,
        below: &[Token],
        last: Option<Term>,
    ) -> Read<(Vec<Range>, Vec<Term>)> {
        let is_condition = |tokens: &[Token]| {
            let mut relations = tokens.iter().filter_map(Token::relation);
            matches!((relations.next(), relations.next()), (Some('≠' | '<' | '>'), None))
        };
        let rows: Vec<Vec<Token>> = match below {
            [stack] if matches!(stack.kind(), Kind::Table(_)) => {
                (0..stack.expr.children().len()).map(|row| stack.inside(row)).collect()
            }
            _ if below.split(|it| it.character == ',').skip(1).any(is_condition) => {
                below.split(|it| it.character == ',').map(<[Token]>::to_vec).collect()
            }
            _ => vec![below.to_vec()],
        };
        let (conditions, ranges): (Vec<_>, Vec<_>) = rows.iter().partition(|row| is_condition(row));
        let was_aside = std::mem::replace(&mut self.is_aside, true);
        let conditions: Read<Vec<_>> = conditions.into_iter().map(|row| self.item(row)).collect();
        self.is_aside = was_aside;
        let conditions = conditions?;
        let ranges = match (&ranges[..], conditions.first()) {
            ([range], _) => self.ranges(range, last)?,
            ([], Some(condition)) if condition.args[0].is_letter() => {
                let runs = |it: &&Term| {
                    it.is_letter()
                        && !self.bound.contains(it)
                        && it.name().is_some_and(|it| "ij".contains(&it.word))
                };
                let second = condition
                    .args
                    .get(1)
                    .filter(runs)
                    .filter(|_| matches!(condition.op, Op::Compare('<')));
                let limits = last.map_or(Vec::new(), |last| vec![Term::of(1.0), last]);
                [&condition.args[0]]
                    .into_iter()
                    .chain(second)
                    .map(|it| (it.clone(), limits.clone()))
                    .collect()
            }
            _ => return Err(Obstacle("it is unclear what the sum or product runs over".into())),
        };
        Ok((ranges, conditions))
    }

    /// Each variable under a big operator, with its limits or its set.
    fn ranges(&mut self, below: &[Token], last: Option<Term>) -> Read<Vec<Range>> {
        let relations: Vec<_> = below.iter().filter_map(Token::relation).collect();
        let parts: Vec<_> = below.split(|token| token.relation().is_some()).collect();
        let (variables, limits) = match (&relations[..], &parts[..], last) {
            (['='], [variables, first], Some(last)) => {
                (variables, Some([self.expression(first)?, last]))
            }
            (['≤', '≤'], [first, variables, last], None) => {
                (variables, Some([self.expression(first)?, self.expression(last)?]))
            }
            (['≥'], [variables, first], None) => (
                variables,
                Some([self.expression(first)?, Term::leaf(Op::Constant(f64::INFINITY))]),
            ),
            ([], [variables], Some(last)) => (variables, Some([Term::of(1.0), last])),
            ([] | ['∈'], [variables, ..], None) if !variables.is_empty() => (variables, None),
            _ => return Err(Obstacle("it is unclear what the sum or product runs over".into())),
        };
        let mut range = |tokens: &[Token]| {
            let variable = self.variable(tokens)?;
            let limits = match &limits {
                Some(limits) => limits.to_vec(),
                None => domain(&variable, parts.get(1).copied().unwrap_or_default()),
            };
            Ok((variable, limits))
        };
        variables.split(|token| token.character == ',').map(&mut range).collect()
    }

    /// What stands under a product sign, and the factors after that.
    fn reach_of_product(&mut self, body: Term, index: &Term) -> (Term, Vec<Term>) {
        if !matches!(body.op, Op::Product) {
            return (body, Vec::new());
        }
        let restarts = |factor: &Term| {
            factor.any(&|it| matches!(it.op, Op::Bind(Binder::Product)) && it.args[1] == *index)
        };
        let mut end = body.args.iter().position(restarts).unwrap_or(body.args.len()).max(1);
        let used = body.args[..end].iter().rposition(|factor| factor.mentions(index));
        if let Some(used) = used.filter(|used| used + 1 < end)
            && self.is_flipped(Ambiguity::Reach)
        {
            end = used + 1;
        }
        match body.args.split_at(end) {
            (_, []) => (body, Vec::new()),
            (under, after) => (Term::joined(Op::Product, under.to_vec()), after.to_vec()),
        }
    }
}
