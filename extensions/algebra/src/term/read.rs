//! From notation to terms.

use radicand_model::{Alphabet, Constant, Expr, Function, Kind, Meaning, Sign, TableForm, group};

use super::{Nature, Notation, Op, Term, write};
use crate::Error;
use crate::number::{self, MAX_DIGITS};

/// The most parts that an expression may have, with shared ones counted each time.
const MAX_PARTS: u64 = 2_000_000;

/// The highest degree that a radical sign keeps. Beyond it the root is read as a power.
const MAX_ROOT_DEGREE: i64 = 1000;

const MIXED_NUMBER: &str =
    "a number before a fraction multiplies it; for a mixed number, write a plus sign between them";

/// Reads expressions, and learns their author's habits of notation on the way.
#[derive(Default)]
pub(crate) struct Reader {
    pub(crate) notation: Notation,
    /// Names that are variables here, though `e`, `i` and `π` are constants elsewhere.
    pub(crate) variables: Vec<Expr>,
    /// How doubtful notation was read.
    pub(crate) remarks: Vec<String>,
}

impl Reader {
    pub(crate) fn read(&mut self, expr: &Expr) -> Result<Term, Error> {
        if expr.size() > MAX_PARTS {
            return Err(Error::TooLarge(format!("the expression has more than {MAX_PARTS} parts")));
        }
        if expr.any(|part| *part.kind() == Kind::Numeral && part.width() as u64 > MAX_DIGITS) {
            return Err(Error::too_many_digits());
        }
        let expr =
            expr.clone().within_limits().map_err(|deep| Error::TooLarge(deep.to_string()))?;
        if has_comma_in_number(&expr) {
            return Err(Error::Unsupported(
                "a comma inside a number is ambiguous; write 1000 or 1.5".into(),
            ));
        }
        if is_index(&expr, 'i') {
            self.variables.push(Expr::symbol('i'));
        }
        Ok(self.term(&expr))
    }

    fn term(&mut self, expr: &Expr) -> Term {
        let term = match expr.meaning() {
            Meaning::Sum(terms) => self.sum(terms),
            Meaning::Product(factors) => self.product(expr, &factors),
            Meaning::Quotient(above, below) => {
                Some(Term::quotient(self.term(&above), self.term(&below)))
            }
            Meaning::Power(base, exponent) => {
                let power = self.node(Op::Power, &[base, exponent]);
                let exponent = power.arg(1);
                self.notation.fractional_exponents |=
                    exponent.is_number() && !exponent.is_integer();
                Some(power)
            }
            Meaning::Root(radicand, degree) => Some(self.root(&radicand, degree)),
            Meaning::Call(name, arguments) => Some(self.call(&name, &arguments)),
            Meaning::Opaque(notation) => self.by_look(&notation),
            meaning => self.other(meaning),
        };
        term.unwrap_or_else(|| Term::opaque(canonical_name(&expr.bare()))).written_as(expr.clone())
    }

    /// A term or a factor. Here, braces around a sum only group it.
    fn operand(&mut self, expr: &Expr) -> Term {
        if matches!(expr.kind(), Kind::Brackets(_))
            && let Meaning::Enclosed('{', items, '}') = expr.meaning()
            && let [sum] = &items[..]
            && *sum.kind() == Kind::Sum
        {
            return self.term(sum).written_as(expr.clone());
        }
        self.term(expr)
    }

    fn node(&mut self, op: Op, args: &[Expr]) -> Term {
        Term::new(op, args.iter().map(|arg| self.term(arg)).collect())
    }

    fn sum(&mut self, terms: Vec<(Sign, Expr)>) -> Option<Term> {
        if terms.iter().any(|(_, term)| is_ellipsis(term)) {
            return None;
        }
        let signed = |(sign, expr): (Sign, Expr)| match sign {
            Sign::Plus => self.operand(&expr),
            Sign::Minus => (-self.operand(&expr)).written_as(write::negated(expr)),
            either => self.node(Op::Either(either), &[expr]),
        };
        Some(Term::plain_sum(terms.into_iter().map(signed).collect()))
    }

    fn product(&mut self, expr: &Expr, factors: &[Expr]) -> Option<Term> {
        let takes_argument = |pair: &[Expr]| {
            matches!(pair[0].kind(), Kind::Unknown(_)) && *pair[1].kind() == Kind::Group
        };
        if factors.iter().any(|factor| is_ellipsis(factor) || is_operator(factor))
            || factors.windows(2).any(takes_argument)
        {
            return None;
        }
        if expr.bare().children().to_vec().windows(2).any(is_mixed_number) {
            self.remarks.push(MIXED_NUMBER.into());
        }
        if let [head, argument] = factors
            && let Some(composed) = self.composition(head, argument)
        {
            return Some(composed);
        }
        let is_ten_to_a_power = |factor: &Expr| {
            let Meaning::Power(base, _) = factor.meaning() else { return false };
            letters(&base) == "10"
        };
        self.notation.decimal |=
            factors[0].tokens().all(is_digit) && factors.get(1).is_some_and(is_ten_to_a_power);
        let product =
            Term::new(Op::Product, factors.iter().map(|factor| self.operand(factor)).collect());
        // Between vectors a dot and a cross are different products, and neither is associative.
        let is_vector = |factor: &&Term| {
            !factor.is_scalar() && !factor.any(&|part| matches!(part.op(), Op::Matrix(_)))
        };
        let has_sign =
            || expr.bare().tokens().any(|t| matches!(t.character(), Some('⋅' | '×' | '∗')));
        (product.args().iter().filter(is_vector).count() < 2 || !has_sign()).then_some(product)
    }

    /// Notation that has a meaning only for some contents, or only in algebra.
    fn by_look(&mut self, expr: &Expr) -> Option<Term> {
        let parts: Vec<_> = expr
            .children()
            .iter()
            .filter(|part| !matches!(part.kind(), Kind::Space(_)))
            .cloned()
            .collect();
        let call = |name: &str| Op::Call(name.into());
        match (expr.kind(), &parts[..]) {
            (Kind::Line { below: false }, [content]) => {
                Some(self.node(call("conjugate"), std::slice::from_ref(content)))
                    .filter(|term| term.is_constant() && term.nature() == Nature::Complex)
            }
            (Kind::Power | Kind::Scripted, [base, script])
                if matches!(base.meaning(), Meaning::Matrix(_))
                    && matches!(script.kind(), Kind::Superscript(_))
                    && matches!(&letters(script)[..], "T" | "⊤" | "⊺") =>
            {
                Some(self.node(call("transpose"), std::slice::from_ref(base)))
            }
            (Kind::Table(table), _)
                if matches!(table.form, TableForm::Aligned | TableForm::Gathered) =>
            {
                let rows: Vec<_> = expr
                    .children()
                    .to_vec()
                    .chunks(table.columns.len().max(1))
                    .map(group)
                    .collect();
                let is_system = rows.len() > 1
                    && rows.iter().all(|row| matches!(row.meaning(), Meaning::Relation(..)));
                is_system.then(|| self.node(Op::List, &rows))
            }
            _ => None,
        }
    }

    /// `(f∘g)(x)`.
    fn composition(&mut self, head: &Expr, argument: &Expr) -> Option<Term> {
        let Meaning::Operation(first, links) = head.meaning() else { return None };
        let is_chain = links.iter().all(|(sign, _)| *sign == '∘');
        let names: Vec<_> =
            [first].into_iter().chain(links.into_iter().map(|link| link.1)).collect();
        let are_names = names.iter().all(|name| matches!(name.meaning(), Meaning::Variable(_)));
        (is_chain && are_names && matches!(argument.kind(), Kind::Brackets(_))).then(|| {
            let apply = |inner, name| Term::new(Op::Apply(canonical_name(name)), vec![inner]);
            names.iter().rev().fold(self.term(argument), apply)
        })
    }

    fn root(&mut self, radicand: &Expr, degree: Option<Expr>) -> Term {
        self.notation.radicals = true;
        let radicand = self.term(radicand);
        let degree = degree.map_or(Term::int(2), |degree| self.term(&degree));
        match degree.as_small() {
            Some(degree @ 2..=MAX_ROOT_DEGREE) => {
                Term::new(Op::Root(degree as u32), vec![radicand])
            }
            _ => radicand.pow(Term::int(1) / degree),
        }
    }

    fn call(&mut self, name: &str, arguments: &[Expr]) -> Term {
        match (name, arguments) {
            ("exp", [argument]) => {
                self.notation.exp = true;
                Term::new(Op::Power, vec![Term::constant(Constant::E), self.term(argument)])
            }
            ("log", [_]) => {
                self.notation.log = true;
                self.node(Op::Call("ln".into()), arguments)
            }
            _ => {
                let name = Function::named(name).map_or(name, |function| function.name);
                self.node(Op::Call(name.into()), arguments)
            }
        }
    }

    fn binder(&mut self, op: Op, body: &Expr, variable: &Expr, others: &[Expr]) -> Term {
        self.variables.push(canonical_name(variable));
        let mut args = vec![self.term(body), Term::variable(variable)];
        self.variables.pop();
        args.extend(others.iter().map(|other| self.term(other)));
        Term::new(op, args)
    }

    fn chain(&mut self, op: fn(Vec<char>) -> Op, first: Expr, links: Vec<(char, Expr)>) -> Term {
        let (signs, mut sides): (Vec<_>, Vec<_>) = links.into_iter().unzip();
        sides.insert(0, first);
        self.node(op(signs), &sides)
    }

    fn other(&mut self, meaning: Meaning) -> Option<Term> {
        Some(match meaning {
            Meaning::Number(digits) => {
                self.notation.decimal |= digits.contains('.');
                Term::number(number::parse(&digits)?)
            }
            Meaning::Constant(constant) => {
                let name = Expr::symbol(constant.character());
                match self.variables.contains(&name) {
                    true => Term::variable(&name),
                    false => Term::constant(constant),
                }
            }
            Meaning::Variable(name) => Term::variable(&name),
            Meaning::Apply(head, arguments) => {
                self.node(Op::Apply(canonical_name(&head)), &arguments)
            }
            Meaning::Relation(first, links) => self.chain(Op::Relation, first, links),
            Meaning::Operation(first, links) => self.chain(Op::Operation, first, links),
            Meaning::Logic(connective, statements) => self.node(Op::Logic(connective), &statements),
            Meaning::List(items) => self.node(Op::List, &items),
            Meaning::Enclosed(open, items, close) => self.node(Op::Enclosed(open, close), &items),
            Meaning::Matrix(rows) => {
                let entries = rows.concat();
                if entries.iter().any(|entry| entry.is_hole() || is_ellipsis(entry)) {
                    return None;
                }
                self.node(Op::Matrix(rows.first()?.len()), &entries)
            }
            Meaning::Cases(cases) => {
                let cells = |(value, condition): (Expr, Option<Expr>)| {
                    [value, condition.unwrap_or_else(Expr::hole)]
                };
                self.node(Op::Cases, &cases.into_iter().flat_map(cells).collect::<Vec<_>>())
            }
            Meaning::Derivative { body, variable, order, partial } => {
                let op = Op::Derivative { partial, explicit: false };
                self.binder(op, &body, &variable, &[order.unwrap_or(Expr::symbol('1'))])
            }
            Meaning::Integral { body, variable, bounds } => {
                let bounds = bounds.map_or(Vec::new(), |(lower, upper)| vec![lower, upper]);
                self.binder(Op::Integral, &body, &variable, &bounds)
            }
            Meaning::BigOperator { operator, body, index, bounds: (first, last) } => {
                self.binder(Op::Big(operator), &body, &index, &[first, last])
            }
            Meaning::Limit { body, variable, target, side } => {
                self.binder(Op::Limit(side), &body, &variable, &[target])
            }
            _ => return None,
        })
    }
}

fn letters(expr: &Expr) -> String {
    expr.character()
        .into_iter()
        .chain(expr.children().iter().flat_map(|child| letters(child).chars().collect::<Vec<_>>()))
        .collect()
}

fn is_digit(token: &Expr) -> bool {
    token.character().is_some_and(|character| character.is_ascii_digit())
}

/// `2½`, which school reads as a sum and algebra as a product.
fn is_mixed_number(pair: &[Expr]) -> bool {
    let is_whole = |expr: &Expr| !expr.is_hole() && expr.tokens().all(is_digit);
    is_whole(&pair[0])
        && matches!(pair[1].kind(), Kind::Fraction(_))
        && pair[1].children().iter().all(is_whole)
}

/// `1,000` outside brackets, or `0{,}5`. Read as two items, either would give a wrong answer.
fn has_comma_in_number(expr: &Expr) -> bool {
    let is_comma = |token: &Expr| token.character() == Some(',');
    let is_tight = |row: &Expr| {
        row.kind().is_phrase()
            && row
                .children()
                .iter()
                .any(|child| *child.kind() == Kind::Group && is_comma(child.child(0)))
    };
    let is_list = *expr.kind() == Kind::List
        && !expr.children().iter().any(|item| *item.kind() == Kind::Relation)
        && expr.children().len() == 3;
    let tokens: Vec<_> = expr.tokens().collect();
    let groups_digits = |at: usize| {
        is_comma(tokens[at])
            && is_digit(tokens[at - 1])
            && tokens[at + 1..].iter().take_while(|token| is_digit(token)).count() == 3
    };
    let starts_with_zero = |at: usize| tokens[at + 1].character() == Some('0');
    expr.any(is_tight)
        || (1..tokens.len()).any(|at| groups_digits(at) && (is_list || starts_with_zero(at)))
}

fn is_ellipsis(expr: &Expr) -> bool {
    let is_dots = |token: &Expr| matches!(token.character(), Some('…' | '⋯' | '⋮' | '⋱'));
    expr.tokens().any(is_dots)
        || expr.width() > 1 && expr.tokens().all(|t| t.character() == Some('.'))
}

/// `∇` and `∂` act on what follows them, so they are no factors.
fn is_operator(expr: &Expr) -> bool {
    matches!(expr.token(0).and_then(Expr::character), Some('∇' | '∂'))
}

/// Whether `letter` stands in a subscript, so that it counts and is no constant.
pub(crate) fn is_index(expr: &Expr, letter: char) -> bool {
    let holds = |script: &Expr| script.tokens().any(|token| token.character() == Some(letter));
    expr.any(|part| matches!(part.kind(), Kind::Subscript(_)) && holds(part.child(0)))
}

/// A name without the spelling, macros and idle braces that do not tell it from another.
pub(crate) fn canonical_name(name: &Expr) -> Expr {
    fn plain(expr: &Expr) -> Expr {
        let children = || expr.children().iter().map(plain).collect::<Vec<_>>();
        match expr.kind() {
            Kind::Group if expr.child(0).width() == 1 => plain(expr.child(0)),
            Kind::Scripted => group(&children()),
            kind => Expr::new(kind.clone(), children()),
        }
    }
    match name.character() {
        Some(character) if name.spelling().is_none() => Expr::symbol(character),
        _ => plain(&name.expand_macros()),
    }
}

/// Bold symbols, arrows, tables and transposes stand for vectors and matrices.
pub(super) fn nature_of(notation: &Expr) -> Nature {
    let is_transpose =
        |script: &Expr| script.any(|t| matches!(t.character(), Some('T' | '⊤' | '†' | '⊺')));
    let is_ordered = |part: &Expr| match part.kind() {
        Kind::Font(Alphabet::Bold | Alphabet::BoldSymbol) | Kind::Table(_) => true,
        Kind::Accent { mark, .. } => *mark == '\u{20D7}',
        Kind::Superscript(_) => is_transpose(part.child(0)),
        _ => matches!(part.character(), Some('𝐀'..='𝐳' | '𝑨'..='𝒛' | '𝚨'..='𝛡' | '∇')),
    };
    if notation.any(|part| matches!(part.character(), Some('±' | '∓'))) {
        Nature::Inert
    } else if notation.any(is_ordered) {
        Nature::Ordered
    } else {
        Nature::Real
    }
}
