//! From notation to terms.

use radicand_model::{
    Basis, Constant, Expr, Fact, Function, Kind, Meaning, Names, Numbers, Sign, Sort, TableForm,
    group,
};

use super::{Frame, Nature, Notation, Op, Term, write};
use crate::Error;
use crate::base::number::{self, MAX_DIGITS};

/// The most parts that an expression may have, with shared ones counted each time.
const MAX_PARTS: u64 = 2_000_000;

/// The highest degree that a radical sign keeps. Beyond it the root is read as a power.
const MAX_ROOT_DEGREE: i64 = 1000;

const UNCLEAR_COMMA: &str = "a comma between digits may group thousands, be a decimal comma or \
    separate two numbers; the list of rewrites offers each reading";

/// Reads expressions, and learns their author's habits of notation on the way.
#[derive(Default)]
pub(crate) struct Reader {
    pub(crate) notation: Notation,
    /// What the names stand for in the part that is being read.
    pub(crate) names: Names,
    /// How doubtful notation was read.
    pub(crate) remarks: Vec<String>,
}

impl Reader {
    pub(crate) fn read(&mut self, expr: &Expr) -> Result<Term, Error> {
        let expr = self.admit(expr)?;
        Ok(self.under(self.names.within(&expr), |reader| reader.term(&expr)))
    }

    /// Does `reading` with another table of names.
    pub(crate) fn under<T>(&mut self, names: Names, reading: impl FnOnce(&mut Reader) -> T) -> T {
        let outer = std::mem::replace(&mut self.names, names);
        let read = reading(self);
        self.names = outer;
        read
    }

    /// Reads just the sides of a formula that has a [`Frame`], and any other as a whole.
    pub(crate) fn read_sides(&mut self, expr: &Expr) -> Result<Term, Error> {
        let expr = self.admit(expr)?;
        Ok(self.under(self.names.within(&expr), |reader| {
            let Some(frame) = Frame::of(&expr) else { return reader.term(&expr) };
            let sides: Vec<_> = frame.sides().collect();
            reader.node(Op::Frame(frame.into()), &sides).written_as(expr.clone())
        }))
    }

    /// Checks a whole formula, and learns what it says about its parts.
    fn admit(&mut self, expr: &Expr) -> Result<Expr, Error> {
        if expr.size() > MAX_PARTS {
            return Err(Error::TooLarge(format!("the expression has more than {MAX_PARTS} parts")));
        }
        if expr.any(|part| *part.kind() == Kind::Numeral && part.width() as u64 > MAX_DIGITS) {
            return Err(Error::too_many_digits());
        }
        let expr =
            expr.clone().within_limits().map_err(|deep| Error::TooLarge(deep.to_string()))?;
        if expr.unclear_number().is_some() {
            return Err(Error::Unsupported(UNCLEAR_COMMA.into()));
        }
        self.notation.pi |= expr.any(|part| part.character() == Some('π'));
        Ok(expr)
    }

    pub(super) fn term(&mut self, expr: &Expr) -> Term {
        let term = self.operation(expr).unwrap_or_else(|| self.by_meaning(expr));
        self.with_laws(term).written_as(expr.clone())
    }

    fn by_meaning(&mut self, expr: &Expr) -> Term {
        let meaning = self.names.meaning(expr);
        if let Some(number) = self.numeral(expr, &meaning) {
            return number;
        }
        let term = match meaning {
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
            Meaning::Variable(name) => Some(self.variable(&name)),
            Meaning::Apply(head, arguments) => {
                let arguments = arguments.iter().map(|argument| self.term(argument)).collect();
                let (sort, value) = (self.names.get(&head).sort, self.names.sort_of(expr));
                Some(Term::valued(Op::Apply(head.as_name()), arguments, sort, &value))
            }
            Meaning::Opaque(notation) => self.by_look(&notation),
            meaning => self.other(meaning),
        };
        term.unwrap_or_else(|| self.unknown(expr))
    }

    fn variable(&self, name: &Expr) -> Term {
        // With nothing in brackets after it, `f` is more likely a frequency than a function.
        let fact = self.names.get(name);
        let is_plain = fact.basis == Basis::Custom && fact.sort.commutes();
        Term::sorted(name, if is_plain { Sort::REAL } else { fact.sort })
    }

    /// Notation that is carried along as it is.
    fn unknown(&self, expr: &Expr) -> Term {
        let sort = self.names.sort_of(expr);
        Term::valued(Op::Opaque(expr.bare().as_name()), Vec::new(), sort.clone(), &sort)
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
        if terms.iter().any(|(_, term)| term.is_ellipsis()) {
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
        self.note_mixed_number(&expr.bare().children().to_vec());
        if let [head, argument] = factors
            && let Some(composed) =
                self.composition(head, argument).or_else(|| self.combination(head, argument))
        {
            return Some(composed);
        }
        let is_ten_to_a_power = |factor: &Expr| {
            let Meaning::Power(base, _) = factor.meaning() else { return false };
            base.meaning() == Meaning::Number("10".into())
        };
        self.notation.decimal |= factors[0].tokens().all(Expr::is_digit)
            && factors.get(1).is_some_and(is_ten_to_a_power);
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
            (Kind::Power | Kind::Scripted, [base, _])
                if matches!(base.meaning(), Meaning::Matrix(_))
                    && self.names.transposed(expr).is_some() =>
            {
                Some(self.node(call("transpose"), std::slice::from_ref(base)))
            }
            (Kind::Power, [base, upper]) => self.between(base, upper.child(0)),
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

    /// `[F]ₐᵇ`, if it is clear which letter the limits are for.
    fn between(&mut self, base: &Expr, upper: &Expr) -> Option<Term> {
        let [brackets, lower] = &base.children().to_vec()[..] else { return None };
        let (Kind::Scripted, Kind::Brackets(pair), Kind::Subscript(_)) =
            (base.kind(), brackets.kind(), lower.kind())
        else {
            return None;
        };
        if !matches!(pair.open.character, Some('[') | None) {
            return None;
        }
        let [body, lower, upper] = [brackets.child(0), lower.child(0), upper].map(|e| self.term(e));
        let (variable, lower) = match (lower.as_relation(), &body.variables()[..]) {
            (Some((variable, '=', value)), _) => (variable.clone(), value.clone()),
            // `[v]ᵢ²` is the square of a component.
            (None, [only]) if !body.is_variable() || lower.is_zero() => (only.clone(), lower),
            _ => return None,
        };
        let upper = match upper.as_relation() {
            Some((name, '=', value)) if *name == variable => value.clone(),
            _ => upper,
        };
        let is_unknown =
            |part: &Term| matches!(part.op(), Op::Opaque(_) | Op::Relation(_) | Op::List);
        let is_index =
            "ijk".chars().any(|letter| lower == Term::letter(letter)) || lower.is(Constant::I);
        let is_clear = variable.is_variable()
            && body.is_scalar()
            && !is_index
            && !body.is_indexed_by(&variable);
        Some(Term::new(
            Op::Between,
            vec![body.freed(&variable), variable.freed(&variable), lower, upper],
        ))
        .filter(|term| is_clear && !term.any(&is_unknown))
    }

    /// `(f+g)(x)`, which is `f(x)+g(x)`.
    fn combination(&mut self, head: &Expr, brackets: &Expr) -> Option<Term> {
        let (formula, value) = self.names.as_combination(head, brackets)?;
        let (formula, value) = (self.term(&formula), self.term(&value));
        let applied = |part: &Term| match part.op() {
            Op::Variable(name) => Some(Term::new(Op::Apply(name.clone()), vec![value.clone()])),
            _ => None,
        };
        Some(match formula.any(&|part| matches!(part.op(), Op::Opaque(_) | Op::Operation(_))) {
            true => Term::new(Op::Apply(head.clone()), vec![value]),
            false => formula.replace(&applied),
        })
    }

    /// `(f∘g)(x)`.
    fn composition(&mut self, head: &Expr, argument: &Expr) -> Option<Term> {
        let Meaning::Operation(first, links) = head.meaning() else { return None };
        let is_chain = links.iter().all(|(sign, _)| *sign == '∘');
        let names: Vec<_> =
            [first].into_iter().chain(links.into_iter().map(|link| link.1)).collect();
        let are_names = names.iter().all(|name| matches!(name.meaning(), Meaning::Variable(_)));
        (is_chain && are_names && matches!(argument.kind(), Kind::Brackets(_))).then(|| {
            let apply = |inner, name| Term::new(Op::Apply(Expr::as_name(name)), vec![inner]);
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
            ("log", [argument]) => {
                // These are the arguments that an author with another base in mind would write.
                let is_round =
                    |digits: &str| digits.len() > 1 && digits.trim_end_matches('0') == "1";
                if matches!(argument.meaning(), Meaning::Constant(Constant::E))
                    || matches!(argument.meaning(), Meaning::Number(digits) if is_round(&digits))
                {
                    self.remarks.push("log is taken as the natural logarithm".into());
                }
                self.notation.log = true;
                self.node(Op::Call("ln".into()), arguments)
            }
            _ if let Some(operation) = self.named_operation(name, arguments) => operation,
            _ => {
                let name = Function::named(name).map_or(name, |function| function.name);
                self.node(Op::Call(name.into()), arguments)
            }
        }
    }

    fn binder(&mut self, op: Op, body: &Expr, variable: &Expr, others: &[Expr]) -> Term {
        let sort = self.names.get(variable).sort;
        // What is known of a letter outside holds for its derivatives, but not over a range.
        let is_own = !matches!(op, Op::Derivative { .. }) && !others.is_empty()
            || !matches!(sort, Sort::Scalar(scalar) if scalar.numbers > Numbers::Whole);
        let names = match op {
            Op::Big(_) => {
                let count = Sort::number(Numbers::Whole, None);
                self.names.with([Fact::new(variable, count, Basis::Declaration)])
            }
            _ => self.names.hiding(is_own.then_some(variable)),
        };
        let mut args = self.under(names, |inner| vec![inner.term(body), inner.variable(variable)]);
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
            Meaning::Number(digits) => Term::number(number::parse(&digits)?),
            Meaning::Constant(constant) => Term::constant(constant),
            Meaning::Relation(first, links) => self.chain(Op::Relation, first, links),
            Meaning::Operation(first, links) => self.chain(Op::Operation, first, links),
            Meaning::Logic(connective, statements) => self.node(Op::Logic(connective), &statements),
            Meaning::List(items) => self.node(Op::List, &items),
            Meaning::Enclosed(open, items, close) => self.node(Op::Enclosed(open, close), &items),
            Meaning::Matrix(rows) => {
                let entries = rows.concat();
                if entries.iter().any(|entry| entry.is_hole() || entry.is_ellipsis()) {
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
                let integral = self.binder(Op::Integral, &body, &variable, &bounds);
                return (!integral.arg(0).may_vary_with(integral.arg(1))).then_some(integral);
            }
            Meaning::BigOperator { operator: '∏', body, index, .. }
                if body.may_reach_past(&index) =>
            {
                return None;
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
