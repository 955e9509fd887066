//! From terms to notation.

use num_traits::{One, Signed};
use radicand_model::{Constant, Expr, Kind, Meaning, Sign, Sort, group};

use super::write_operators::{Marks, looks_like_product};
use super::{Op, Term};
use crate::base::number::{self, whole};

/// The author's habits, which new parts follow.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Notation {
    /// Decimals in place of fractions, where they end.
    pub(crate) decimal: bool,
    /// `0{,}5` in place of `0.5`.
    pub(crate) decimal_comma: bool,
    /// `12\,000` in place of `12000`.
    pub(crate) digit_groups: bool,
    /// Whether the author wrote a degree sign.
    pub(crate) degrees: bool,
    /// Whether the author wrote `π`.
    pub(crate) pi: bool,
    /// `log` in place of `ln`.
    pub(crate) log: bool,
    /// `exp x` in place of a power of `e`.
    pub(crate) exp: bool,
    /// Whether the author wrote a radical sign.
    pub(crate) radicals: bool,
    /// Whether the author wrote a fraction as an exponent.
    pub(crate) fractional_exponents: bool,
    pub(super) marks: Marks,
}

pub(super) fn negated(expr: Expr) -> Expr {
    Meaning::Sum(vec![(Sign::Minus, expr)]).into()
}

fn digits(number: &num_bigint::BigInt) -> Expr {
    Meaning::Number(number.magnitude().to_string()).into()
}

/// What is inside round or square brackets that only group.
fn unbracketed(mut expr: &Expr) -> &Expr {
    loop {
        let groups = match expr.kind() {
            Kind::Group => true,
            Kind::Brackets(pair) => {
                matches!(pair.characters(), Some(('(', ')') | ('[', ']')))
                    && !matches!(expr.child(0).kind(), Kind::List | Kind::Table(_))
            }
            _ => false,
        };
        if !groups {
            return expr;
        }
        expr = expr.child(0);
    }
}

impl Notation {
    /// Writes a term that stands alone, as a whole formula or a numerator does.
    pub(crate) fn write(self, term: &Term) -> Expr {
        if let Some(source) = term.source() {
            return unbracketed(source).clone();
        }
        match term.op() {
            Op::Sum => {
                Meaning::Sum(term.args().iter().map(|term| self.signed(term)).collect()).into()
            }
            Op::Either(_) => Meaning::Sum(vec![self.signed(term)]).into(),
            _ if term.has_minus() => negated(self.magnitude(term)),
            Op::Number(_) | Op::Product | Op::Quotient => self.magnitude(term),
            Op::Constant(Constant::Pi) => self.in_degrees(term).unwrap_or_else(|| self.other(term)),
            Op::Frame(frame) => {
                let new = |(old, side): (Expr, &Term)| {
                    (side.source() != Some(&old)).then(|| self.side(&old, side))
                };
                frame.filled(frame.sides().zip(term.args()).map(new).collect())
            }
            Op::Power => self.power(term.arg(0), term.arg(1)),
            Op::Root(degree)
                if self.fractional_exponents
                    && !self.radicals
                    && !is_exact(term.arg(0), *degree) =>
            {
                self.power(term.arg(0), &Term::ratio(1, (*degree).into()))
            }
            _ => self.other(term),
        }
    }

    /// Writes `side` for `old`, in the colour or the box that was around all of that.
    fn side(self, old: &Expr, side: &Term) -> Expr {
        match old.kind() {
            Kind::Color(_) | Kind::Enclosure(_) if old.bare() != *old => {
                old.with_child(0, self.side(old.child(0), side))
            }
            _ => self.write(side),
        }
    }

    /// Writes an operand, in the author's own brackets if it still needs any.
    fn operand(self, term: &Term) -> Expr {
        let is_loose = term.is_sum() || term.has_minus();
        term.source().filter(|_| is_loose).cloned().unwrap_or_else(|| self.write(term))
    }

    fn signed(self, term: &Term) -> (Sign, Expr) {
        if let Some(source) = term.source().filter(|_| !term.is_sum()) {
            return match source.meaning() {
                Meaning::Sum(mut terms) if terms.len() == 1 => terms.remove(0),
                _ if term.has_minus() && !matches!(source.kind(), Kind::Fraction(_)) => {
                    (Sign::Minus, self.magnitude(term))
                }
                _ => (Sign::Plus, self.write(term)),
            };
        }
        match term.op() {
            Op::Either(sign) => (*sign, self.operand(term.arg(0))),
            _ if term.has_minus() => (Sign::Minus, self.magnitude(term)),
            _ => (Sign::Plus, self.operand(term)),
        }
    }

    /// A number, product or quotient without the minus sign in front of it.
    fn magnitude(self, term: &Term) -> Expr {
        match term.op() {
            Op::Number(value) => match term.source().map(Expr::meaning) {
                Some(Meaning::Sum(mut terms)) if terms.len() == 1 => terms.remove(0).1,
                _ => self.number(value),
            },
            Op::Quotient => {
                let numerator = term.arg(0);
                let above = if term.has_minus() {
                    self.magnitude(numerator)
                } else {
                    self.write(numerator)
                };
                Meaning::Quotient(unbracketed(&above).clone(), self.write(term.arg(1))).into()
            }
            _ => self.in_degrees(term).unwrap_or_else(|| self.product(term)),
        }
    }

    fn product(self, term: &Term) -> Expr {
        let (coefficient, rest) = term.leading_number();
        // Beside other factors, `π` is no angle of its own.
        let operand = |factor: &Term| match factor.is(Constant::Pi) {
            true => self.other(factor),
            false if looks_like_product(factor) && rest.len() > 1 => self.write(factor).bracketed(),
            false => self.operand(factor),
        };
        let join = |first: Option<Expr>| -> Expr {
            let mut factors: Vec<_> = first.into_iter().collect();
            factors.extend(rest.iter().map(operand));
            // `y(t+1)` would be read back as a value of the function `y`.
            let is_call = |pair: &[Term]| {
                pair[0].is_variable()
                    && matches!(pair[0].sort(), Some(Sort::Function(_)))
                    && pair[1].is_sum()
            };
            if let Some(place) = rest.windows(2).position(is_call) {
                let later = factors.split_off(factors.len() - rest.len() + place + 1);
                let [first, later] = [factors, later].map(|it| Meaning::Product(it).into());
                return group(&[first, Expr::symbol('⋅'), later]);
            }
            if factors.len() == 1 { factors.remove(0) } else { Meaning::Product(factors).into() }
        };
        if rest.len() == term.args().len() || coefficient == whole(-1) {
            return join(None);
        }
        let goes_on_top = |factor: &Term| {
            let base = factor.as_power().map_or(factor, |(base, _)| base);
            matches!(base.op(), Op::Variable(_) | Op::Constant(_) | Op::Root(_)) && base.is_scalar()
        };
        if term.arg(0).source().is_none()
            && !self.is_plain(&coefficient)
            && rest.iter().all(goes_on_top)
        {
            let numerator = coefficient.numer();
            let above = join((!numerator.abs().is_one()).then(|| digits(numerator)));
            return Meaning::Quotient(above, digits(coefficient.denom())).into();
        }
        join(Some(if term.has_minus() {
            self.magnitude(term.arg(0))
        } else {
            self.write(term.arg(0))
        }))
    }

    fn power(self, base: &Term, exponent: &Term) -> Expr {
        if self.exp && base.is(Constant::E) {
            return Meaning::Call("exp".into(), vec![self.write(exponent)]).into();
        }
        let degree = exponent.as_number().filter(|e| e.numer().is_one() && !e.is_integer());
        if let Some(degree) = degree.and_then(|e| u32::try_from(e.denom()).ok())
            && !self.fractional_exponents
        {
            return self.other(&Term::new(Op::Root(degree), vec![base.clone()]));
        }
        let raised = self.write(exponent);
        let power: Expr = Meaning::Power(self.operand(base), raised.clone()).into();
        // Some exponents, such as `T`, would be read back as labels.
        match power.meaning() {
            Meaning::Power(..) => power,
            _ => Meaning::Power(self.write(base).bracketed(), raised).into(),
        }
    }

    fn other(self, term: &Term) -> Expr {
        if let Some(operation) = self.operation(term) {
            return operation;
        }
        let all = || self.arguments(term.args());
        let arg = |index| self.write(term.arg(index));
        let links = |signs: &[char]| signs.iter().copied().zip((1..).map(arg)).collect();
        let meaning = match term.op() {
            Op::Constant(constant) => Meaning::Constant(*constant),
            Op::Variable(expr) | Op::Opaque(expr) => return expr.clone(),
            Op::Root(degree) => {
                Meaning::Root(arg(0), (*degree != 2).then(|| digits(&(*degree).into())))
            }
            Op::Call(name) if name == "ln" && self.log => Meaning::Call("log".into(), all()),
            Op::Call(name)
                if name == "det"
                    && matches!(term.args(), [only] if matches!(only.op(), Op::Matrix(_))) =>
            {
                return Expr::enclosed('|', without_fences(&arg(0)), '|');
            }
            Op::Call(name) if name == "conjugate" && term.args().len() == 1 => {
                return Expr::new(Kind::Line { below: false }, [arg(0)]);
            }
            Op::Call(name) => Meaning::Call(name.clone(), all()),
            Op::Apply(head) => Meaning::Apply(head.clone(), all()),
            Op::Relation(signs) => Meaning::Relation(arg(0), links(signs)),
            Op::Operation(signs) => Meaning::Operation(arg(0), links(signs)),
            Op::Logic(connective) => Meaning::Logic(*connective, all()),
            Op::Enclosed(open, close) => Meaning::Enclosed(*open, all(), *close),
            Op::Matrix(columns) => {
                Meaning::Matrix(all().chunks(*columns).map(<[_]>::to_vec).collect())
            }
            Op::Cases => {
                let case = |pair: &[Expr]| {
                    (pair[0].clone(), Some(pair[1].clone()).filter(|c| !c.is_hole()))
                };
                Meaning::Cases(all().chunks(2).map(case).collect())
            }
            Op::Derivative { partial, .. } => {
                let order = (!term.arg(2).is_one()).then(|| arg(2));
                Meaning::Derivative { body: arg(0), variable: arg(1), order, partial: *partial }
            }
            Op::Integral => {
                let bounds = term.binds().then(|| (arg(2), arg(3)));
                Meaning::Integral { body: arg(0), variable: arg(1), bounds }
            }
            Op::Big(operator) => {
                let bounds = (arg(2), arg(3));
                Meaning::BigOperator { operator: *operator, body: arg(0), index: arg(1), bounds }
            }
            Op::Limit(side) => {
                Meaning::Limit { body: arg(0), variable: arg(1), target: arg(2), side: *side }
            }
            Op::Where => return arg(0),
            Op::Between => {
                let body = Expr::enclosed('[', arg(0), ']');
                return group(&[body, Expr::subscript(arg(2)), Expr::superscript(arg(3))]);
            }
            _ => Meaning::List(all()),
        };
        match &term.0.frame {
            Some(frame) => framed(meaning.into(), frame),
            None => meaning.into(),
        }
    }
}

/// A new matrix, application or statement in the brackets and the spacing of an old one.
fn framed(new: Expr, old: &Expr) -> Expr {
    let last = |expr: &Expr| {
        expr.tokens().last().filter(|last| matches!(last.kind(), Kind::Brackets(_))).cloned()
    };
    match (new.kind(), old.kind(), last(&new), last(old)) {
        (Kind::Relation | Kind::List | Kind::Logic, model, ..) if model == new.kind() => {
            respaced(&new, old).unwrap_or(new)
        }
        (Kind::Table(shape), Kind::Table(model), ..)
            if shape.columns.len() == model.columns.len()
                && new.children().len() == old.children().len() =>
        {
            new.with_kind(old.kind().clone())
        }
        (Kind::Table(shape), Kind::Table(model), ..) => {
            let mut shape = shape.clone();
            (shape.open, shape.close) = (model.open, model.close);
            new.with_kind(Kind::Table(shape))
        }
        (Kind::Table(_), Kind::Brackets(_), ..) => {
            old.with_child(0, framed(without_fences(&new), old.child(0)))
        }
        (Kind::Application, _, Some(arguments), Some(brackets)) => {
            let list = arguments.child(0);
            let kept = (*list.kind() == Kind::List).then(|| respaced(list, brackets.child(0)));
            let list = kept.flatten().unwrap_or(list.clone());
            group(&[new.child(0).clone(), brackets.with_child(0, list)])
        }
        _ => new,
    }
}

/// The operands of `new` between the signs, spaces and labels of `old`, if it has the same signs.
fn respaced(new: &Expr, old: &Expr) -> Option<Expr> {
    let is_idle = |part: &Expr| part.is_alike(&Expr::hole());
    let mut parts = new.children().iter().filter(|part| !is_idle(part)).zip(0..);
    let part = |own: &Expr| match is_idle(own) {
        true => Some(own.clone()),
        false => match parts.next()? {
            (operand, place) if place % 2 == 0 => Some(operand.clone()),
            (sign, _) => {
                let is_separator = sign.character() == Some(',') && own.character() == Some(';');
                (is_separator || sign.is_alike(own)).then(|| own.clone())
            }
        },
    };
    let row: Vec<_> = old.children().iter().map(part).collect::<Option<_>>()?;
    parts.next().is_none().then(|| group(&row))
}

fn without_fences(matrix: &Expr) -> Expr {
    match matrix.kind() {
        Kind::Table(table) => {
            let mut table = table.clone();
            (table.open, table.close) = (None, None);
            matrix.with_kind(Kind::Table(table))
        }
        _ => matrix.clone(),
    }
}

/// Whether a root comes out even. Its radical sign then only shows on the way.
fn is_exact(radicand: &Term, degree: u32) -> bool {
    radicand.as_number().is_some_and(|value| number::rational_root(&value.abs(), degree).is_some())
}
