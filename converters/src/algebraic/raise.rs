//! From terms to notation, by way of [`Meaning`].

use radicand_icons::{ConvertError, Reading, Scope};
use radicand_model::{
    Alphabet, Brackets, Class, DelimiterSize, Expr, Kind, MAX_NESTING, Meaning, NamedKind, Side,
    Sign, TooDeep, flatten, group,
};
use smol_str::SmolStr;

use super::lower::{CONNECTIVES, INTERVALS, is_constant_letter};
use super::term::{CONSTANTS, Head, MATRIX_POWER, MATRIX_TIMES, StandIn, Term};
use super::{names, prefix};

/// The call whose first argument takes the others as its subscript.
pub(super) const INDEX: &str = "[]";
/// The call whose first argument is applied to the others.
pub(super) const APPLY: &str = "()";
/// The call that gives the derivative of a function, as a prime does.
pub(super) const DERIVED: &str = "derived";
/// The call whose one argument is a string of words.
pub(super) const PROSE: &str = "\"\"";

/// The notation for `term`, in which registered kinds are spelled as `syntax` spells them.
pub(super) fn raise(term: &Term, scope: &Scope, syntax: &str) -> Result<Reading, ConvertError> {
    let expr = Raising { scope, syntax, bound: Vec::new() }.expr(term)?;
    if nesting(&expr) > MAX_NESTING {
        return Err(TooDeep.into());
    }
    Ok(Reading { expr, problems: Vec::new() })
}

/// How deep structures stand in one another. Other syntaxes could not read a deeper tree back.
fn nesting(expr: &Expr) -> usize {
    if expr.depth() == 1 {
        return 0;
    }
    usize::from(!expr.kind().is_phrase()) + expr.children().iter().map(nesting).max().unwrap_or(0)
}

struct Raising<'a> {
    scope: &'a Scope,
    syntax: &'a str,
    bound: Vec<SmolStr>,
}

type Raised = Result<Expr, ConvertError>;

impl Raising<'_> {
    fn expr(&mut self, term: &Term) -> Raised {
        let expr = match &term.head {
            Head::Number(digits) => Ok(Meaning::Number(digits.to_string()).into()),
            Head::Name(name) => self.name(name),
            Head::Quoted(latex) => self.latex(latex),
            Head::Call(name) => self.call(name, &term.args),
            Head::Infix('/' | '^' | MATRIX_POWER) => self.stacked(term),
            head => self.all(&term.args, false).map(|args| joined(head, args)),
        };
        Ok(expr?.within_limits()?)
    }

    /// The brackets around an argument in a slot of its own only say where the slot ends.
    fn all(&mut self, terms: &[Term], in_slots: bool) -> Result<Vec<Expr>, ConvertError> {
        let mut exprs = Vec::with_capacity(terms.len());
        for term in terms {
            exprs.push(self.expr(if in_slots { term.unbracketed() } else { term })?);
        }
        Ok(exprs)
    }

    fn stacked(&mut self, term: &Term) -> Raised {
        let [left, right] = &term.args[..] else {
            return Err(ConvertError::new("a quotient or a power needs exactly two operands"));
        };
        let right = self.expr(right.unbracketed())?;
        Ok(Expr::from(match term.head {
            Head::Infix('/') => Meaning::Quotient(self.expr(left.unbracketed())?, right),
            _ => Meaning::Power(self.expr(left)?, right),
        }))
    }

    fn name(&self, name: &str) -> Raised {
        if let Some(latex) = names::unescape(names::LATEX_PREFIX, name) {
            return self.latex(&latex);
        }
        if let Some(&(constant, _)) = CONSTANTS.iter().find(|row| row.1 == name) {
            let letter = Expr::from(Meaning::Constant(constant));
            let is_hidden = self.bound.iter().any(|bound| *bound == name[1..]);
            return Ok(if is_hidden { font(Alphabet::Upright, letter) } else { letter });
        }
        if let Some(own) = name.strip_prefix('%') {
            return Ok(names::word(own));
        }
        let expr = names::decode(name);
        let is_free = is_constant_letter(&expr) && !self.bound.iter().any(|bound| bound == name);
        Ok(if is_free { font(Alphabet::Italic, expr) } else { expr })
    }

    fn latex(&self, source: &str) -> Raised {
        Ok(Scope::new(&self.scope.registry).read("latex", source)?.expr)
    }

    fn call(&mut self, name: &str, args: &[Term]) -> Raised {
        if let (PROSE, [Term { head: Head::Quoted(words), .. }]) = (name, args) {
            return Ok(Expr::text(words));
        }
        match (name, args) {
            ("transpose", [Term { head: Head::Name(matrix), .. }])
                if !matches!(self.syntax, "text" | prefix::NAME) =>
            {
                return Ok(group(&[self.name(matrix)?, Expr::superscript(Expr::symbol('T'))]));
            }
            (DERIVED, [function]) => return Ok(primed(&self.function_name(function)?)),
            (APPLY, [function, rest @ ..]) => {
                let function = self.function_name(function)?;
                return Ok(Meaning::Apply(function, self.all(rest, true)?).into());
            }
            _ => {}
        }
        if let Some(expr) = self.calculus(name, args)? {
            return Ok(expr);
        }
        let is_row =
            |row: &Term| matches!(row.head, Head::Enclosed(..)) || row.is_call("matrix_row");
        let is_grid = |first: &Term| {
            !first.args.is_empty()
                && args.iter().all(|r| is_row(r) && r.args.len() == first.args.len())
        };
        if name == "matrix" && args.first().is_some_and(is_grid) {
            let rows = args.iter().map(|row| self.all(&row.args, true));
            return Ok(Meaning::Matrix(rows.collect::<Result<_, _>>()?).into());
        }
        let mut exprs = self.all(args, true)?;
        // With an index, `e` and `i` are no constants, and need no font to say so.
        if let (INDEX, Some(Head::Name(base))) = (name, args.first().map(|base| &base.head))
            && base.len() == 1
        {
            exprs[0] = names::decode(base);
        }
        self.function(name, exprs)
    }

    /// Only a name can stand before its arguments. Anything else would show a product.
    fn function_name(&mut self, function: &Term) -> Raised {
        let expr = self.expr(function)?;
        match expr.meaning() {
            Meaning::Variable(_) => Ok(expr),
            _ => Err(ConvertError::new(
                "a function that has no name cannot be applied or derived here",
            )),
        }
    }

    fn calculus(&mut self, name: &str, args: &[Term]) -> Result<Option<Expr>, ConvertError> {
        let operator = match (name, args.len(), StandIn::named(name)) {
            ("diff" | "held_diff" | "nth_derivative", 2 | 3, _) => 'd',
            ("integrate", 2 | 4, _) => '∫',
            ("limit" | "limit_above" | "limit_below", 3, _) => '→',
            ("subs", 3, _) => '|',
            ("sum", 4, _) => '∑',
            ("product", 4, _) => '∏',
            (_, 4, Some(StandIn::BigOperator(operator))) => operator,
            _ => return Ok(None),
        };
        self.bound.push(match &args[1].head {
            // Where the variable is spelled like a constant, so are its uses.
            Head::Name(bound) if bound.starts_with('%') => SmolStr::default(),
            Head::Name(bound) => bound.clone(),
            _ if args[1].is_call(INDEX) => SmolStr::default(),
            _ => return Ok(None),
        });
        let inner = self.all(&args[..2], true);
        self.bound.pop();
        let (inner, rest) = (inner?, self.all(&args[2..], true)?);
        Ok(Some(match operator {
            '|' => at_point(&inner[0], &inner[1], &rest[0]),
            _ => binder(operator, name, &inner, &rest).into(),
        }))
    }

    fn function(&self, name: &str, args: Vec<Expr>) -> Raised {
        let mut kinds = self.scope.registry.all::<NamedKind>();
        let is_spelled = |kind: &NamedKind| kind.spelling(self.syntax) == Some(name);
        if let Some((own, _)) = kinds.find(|(own, kind)| *own == name || is_spelled(kind)) {
            return Ok(Meaning::Call(own.into(), args).into());
        }
        let meaning = match (name, &args[..], StandIn::named(name)) {
            ("sqrt", [radicand], _) => Meaning::Root(radicand.clone(), None),
            ("root", [radicand, degree], _) => {
                Meaning::Root(radicand.clone(), Some(degree.clone()))
            }
            ("piecewise", [_, _, ..], _) => Meaning::Cases(args.chunks(2).map(case).collect()),
            (INDEX, [base, indices @ ..], _) => {
                let script = Expr::subscript(Meaning::List(indices.to_vec()).into());
                return Ok(group(&[base.clone(), script]));
            }
            (_, [_, _], _) if let Some(row) = INTERVALS.iter().find(|row| row.0 == name) => {
                Meaning::Enclosed(row.1, args, row.2)
            }
            (_, _, Some(StandIn::Brackets(open, close))) => Meaning::Enclosed(open, args, close),
            (_, [term], Some(StandIn::Operator(sign @ ('±' | '∓')))) => {
                let sign = if sign == '±' { Sign::PlusMinus } else { Sign::MinusPlus };
                Meaning::Sum(vec![(sign, term.clone())])
            }
            (_, [_, _, ..], Some(StandIn::Operator(sign))) => {
                return Ok(joined(&Head::Infix(sign), args));
            }
            _ => return self.application(name, args),
        };
        Ok(meaning.into())
    }

    fn application(&self, name: &str, args: Vec<Expr>) -> Raised {
        if names::starts_with_letter(name) || name.starts_with(names::LATEX_PREFIX) {
            let applied = Expr::from(Meaning::Apply(self.name(name)?, args.clone()));
            // `y(a+b)` would pass for a product.
            if matches!(applied.meaning(), Meaning::Apply(..)) {
                return Ok(applied);
            }
        }
        let own = names::unescape(names::FUNCTION_PREFIX, name);
        Ok(Meaning::Call(own.as_deref().unwrap_or(name).into(), args).into())
    }
}

fn font(alphabet: Alphabet, letter: Expr) -> Expr {
    Expr::new(Kind::Font(alphabet), [letter])
}

/// `function` with one more prime, which goes before any script.
fn primed(function: &Expr) -> Expr {
    let mut tokens = flatten(function);
    tokens.insert(tokens.len().min(1), Expr::symbol('′'));
    group(&tokens)
}

fn at_point(body: &Expr, variable: &Expr, value: &Expr) -> Expr {
    let bar = Kind::Brackets(Box::new(Brackets::new(None, Some('|'), DelimiterSize::Growing)));
    let point = Meaning::Relation(variable.clone(), vec![('=', value.clone())]);
    group(&[Expr::new(bar, [body.clone()]), Expr::subscript(point.into())])
}

fn case(parts: &[Expr]) -> (Expr, Option<Expr>) {
    match parts {
        [condition, value] => (value.clone(), Some(condition.clone())),
        _ => (parts[0].clone(), None),
    }
}

fn binder(operator: char, name: &str, inner: &[Expr], rest: &[Expr]) -> Meaning {
    let (body, variable) = (inner[0].clone(), inner[1].clone());
    let bounds = || (rest[0].clone(), rest[1].clone());
    match operator {
        'd' => {
            let order = rest.first().filter(|order| order.character() != Some('1')).cloned();
            Meaning::Derivative { body, variable, order, partial: false }
        }
        '∫' => Meaning::Integral { body, variable, bounds: (!rest.is_empty()).then(bounds) },
        '→' => {
            let side = match name {
                "limit_above" => Some(Side::Above),
                "limit_below" => Some(Side::Below),
                _ => None,
            };
            Meaning::Limit { body, variable, target: rest[0].clone(), side }
        }
        _ => Meaning::BigOperator { operator, body, index: variable, bounds: bounds() },
    }
}

fn joined(head: &Head, mut args: Vec<Expr>) -> Expr {
    Expr::from(match head {
        Head::Sum(signs) => Meaning::Sum(signs.iter().copied().zip(args).collect()),
        Head::Enclosed('{', '}') if args.is_empty() => return Expr::symbol('∅'),
        Head::Enclosed(open, close) => Meaning::Enclosed(*open, args, *close),
        Head::Infix('*' | MATRIX_TIMES) => Meaning::Product(args),
        Head::Relation(relations) if !args.is_empty() => {
            Meaning::Relation(args.remove(0), relations.iter().copied().zip(args).collect())
        }
        Head::Infix(sign) if *sign != ',' && !args.is_empty() => {
            if let Some(row) = CONNECTIVES.iter().find(|row| row.1 == *sign) {
                return Meaning::Logic(row.0, args).into();
            }
            let first = args.remove(0);
            let links = args.into_iter().map(|operand| (*sign, operand)).collect();
            match Class::of(*sign) {
                Class::Relation => Meaning::Relation(first, links),
                _ => Meaning::Operation(first, links),
            }
        }
        _ => Meaning::List(args),
    })
}
