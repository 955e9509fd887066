//! From notation to terms, by way of [`Expr::meaning`].

mod dependence;
mod lines;

use radicand_icons::{ConvertError, Scope};
use radicand_model::{
    Alphabet, Connective, Constant, Expr, Kind, MAX_DEPTH, Meaning, NamedKind, Side, Sign, TooDeep,
};
use rustc_hash::FxHashSet;
use smol_str::SmolStr;

use self::dependence::Binder;
use super::raise::INDEX;
use super::term::{CONSTANTS, Head, MATRIX_POWER, MATRIX_TIMES, StandIn, Term};
use super::{names, prefix};

/// The call that stands for `[F]ₐᵇ`, which only text can write.
pub(super) const BETWEEN: &str = "[]_^";

pub(super) const CONNECTIVES: [(Connective, char); 4] = [
    (Connective::And, '∧'),
    (Connective::Or, '∨'),
    (Connective::Implies, '⇒'),
    (Connective::Equivalent, '⇔'),
];

/// What a syntax could not express, each thing once.
pub(super) struct Warnings {
    syntax: &'static str,
    seen: FxHashSet<String>,
    pub(super) messages: Vec<String>,
    /// The first dependence on a bound variable that the output does not show.
    pub(super) hidden: Option<String>,
}

impl Warnings {
    pub(super) fn new(syntax: &'static str) -> Warnings {
        Warnings { syntax, seen: FxHashSet::default(), messages: Vec::new(), hidden: None }
    }

    pub(super) fn add(&mut self, what: &str, outcome: &str) {
        if self.seen.insert(what.into()) {
            self.messages.push(format!("{} cannot express {what}; {outcome}", self.syntax));
        }
    }

    /// The function that takes the place of some notation.
    pub(super) fn stand_in(&mut self, stand_in: StandIn) -> SmolStr {
        let name = stand_in.name();
        self.add(&stand_in.description(), &format!("it is written as the function `{name}`"));
        name
    }
}

/// The term for `expr`, with registered kinds spelled as `syntax` spells them.
pub(super) fn lower(
    expr: &Expr,
    scope: &Scope,
    syntax: &str,
    warnings: &mut Warnings,
) -> Result<Term, ConvertError> {
    ConvertError::check_size(expr)?;
    expr.any(|node| {
        let dress = match node.kind() {
            Kind::Color(_) => "colour",
            Kind::Link(_) => "a link",
            Kind::Tag { .. } => "an equation's tag",
            Kind::Enclosure(_) if node.bare() != *node => "a frame",
            _ => return false,
        };
        warnings.add(dress, "it is left out");
        false
    });
    Lowering { scope, syntax, warnings, bound: Vec::new(), binders: Vec::new(), depth: 0 }
        .term(expr)
}

struct Lowering<'a> {
    scope: &'a Scope,
    syntax: &'a str,
    warnings: &'a mut Warnings,
    bound: Vec<Expr>,
    /// Empty for our own syntaxes, whose readers find the variable in a name again.
    binders: Vec<Binder>,
    depth: usize,
}

type Lowered = Result<Term, ConvertError>;

impl Lowering<'_> {
    fn term(&mut self, expr: &Expr) -> Lowered {
        if self.depth >= MAX_DEPTH {
            return Err(TooDeep.into());
        }
        self.depth += 1;
        let term = match expr.meaning() {
            Meaning::Power(..) | Meaning::Opaque(_)
                if self.syntax == "text"
                    && let Some(parts) = between(&expr.bare()) =>
            {
                self.call(BETWEEN, &parts)
            }
            Meaning::Sum(terms) => self.sum(terms),
            Meaning::Product(factors) => self.product(expr, &factors),
            Meaning::Quotient(top, bottom) => self.infix('/', &[top, bottom]),
            Meaning::Power(base, exponent) => self.power(base, exponent),
            Meaning::Root(radicand, None) => self.call("sqrt", &[radicand]),
            Meaning::Root(radicand, Some(degree)) => self.call("root", &[radicand, degree]),
            Meaning::Call(name, arguments) => self.call(&self.spelling(&name), &arguments),
            meaning => self.leaf(expr, &meaning).unwrap_or_else(|| self.structure(expr, meaning)),
        };
        self.depth -= 1;
        term
    }

    fn leaf(&mut self, expr: &Expr, meaning: &Meaning) -> Option<Lowered> {
        Some(match meaning {
            Meaning::Number(digits) => Ok(Term::decimal(digits)?),
            Meaning::Constant(_) if self.bound.contains(&expr.bare()) => {
                self.identifier(&expr.bare()).map(Term::name)
            }
            Meaning::Constant(constant) => {
                Ok(Term::name(CONSTANTS.iter().find(|row| row.0 == *constant)?.1))
            }
            Meaning::Variable(name) => self.variable(name),
            _ => return None,
        })
    }

    fn structure(&mut self, expr: &Expr, meaning: Meaning) -> Lowered {
        match meaning {
            Meaning::Apply(function, arguments) => {
                let name = self.plain_name(&function)?;
                self.call(&name, &arguments)
            }
            Meaning::Relation(first, links) => self.relation(first, links),
            Meaning::Operation(first, links) => self.operation(&first, &links),
            Meaning::Logic(connective, statements) => {
                match CONNECTIVES.iter().find(|row| row.0 == connective) {
                    Some(row) => self.infix(row.1, &statements),
                    None => self.opaque(expr),
                }
            }
            Meaning::List(items) => self.infix(',', &items),
            Meaning::Enclosed(open, items, close) => self.node(Head::Enclosed(open, close), &items),
            Meaning::Matrix(rows) => self.matrix(&rows),
            Meaning::Cases(cases) => self.cases(expr, cases),
            meaning => self.calculus(expr, meaning),
        }
    }

    fn calculus(&mut self, expr: &Expr, meaning: Meaning) -> Lowered {
        let is_index = matches!(meaning, Meaning::BigOperator { .. } | Meaning::Limit { .. });
        let (name, body, variable, rest): (SmolStr, _, _, Vec<_>) = match meaning {
            Meaning::Derivative { body, variable, order, .. } => {
                // An algebra system would take `dy/dx` for zero unless told to leave it alone.
                let is_held = !body.any(|part| *part == variable);
                let name = if is_held { "held_diff" } else { "diff" };
                (name.into(), body, variable, order.into_iter().collect())
            }
            Meaning::Integral { body, variable, bounds } => {
                let bounds = bounds.into_iter().flat_map(<[Expr; 2]>::from).collect();
                ("integrate".into(), body, variable, bounds)
            }
            Meaning::BigOperator { operator, body, index, bounds: (first, last) } => {
                let name = match operator {
                    '∑' => "sum".into(),
                    '∏' => "product".into(),
                    _ => self.warnings.stand_in(StandIn::BigOperator(operator)),
                };
                (name, body, index, vec![first, last])
            }
            Meaning::Limit { body, variable, target, side } => {
                let name = match side {
                    None => "limit",
                    Some(Side::Above) => "limit_above",
                    Some(Side::Below) => "limit_below",
                };
                (name.into(), body, variable, vec![target])
            }
            _ => return self.opaque(expr),
        };
        // Text spells an index `i` like the constant, unless the constant is there too.
        let is_upright = |part: &Expr| {
            *part.kind() == Kind::Font(Alphabet::Upright) && *part.child(0) == variable
        };
        let stays_constant =
            self.syntax == "text" && is_constant_letter(&variable) && !body.any(is_upright);
        self.bound.push(if stays_constant { Expr::hole() } else { variable.bare() });
        if !matches!(self.syntax, "text" | prefix::NAME) {
            self.binders.push(Binder { variable: variable.bare(), is_index });
        }
        let args = self.terms(&[body, variable]);
        self.binders.pop();
        self.bound.pop();
        let mut args = args?;
        args.extend(self.terms(&rest)?);
        Ok(Term::call(name, args))
    }

    fn terms(&mut self, exprs: &[Expr]) -> Result<Vec<Term>, ConvertError> {
        let mut terms = Vec::with_capacity(exprs.len());
        for expr in exprs {
            terms.push(self.term(expr)?);
        }
        Ok(terms)
    }

    fn node(&mut self, head: Head, args: &[Expr]) -> Lowered {
        Ok(Term::new(head, self.terms(args)?))
    }

    fn infix(&mut self, operator: char, args: &[Expr]) -> Lowered {
        Ok(Term::infix(operator, self.terms(args)?))
    }

    fn call(&mut self, name: &str, args: &[Expr]) -> Lowered {
        self.node(Head::Call(name.into()), args)
    }

    fn sum(&mut self, terms: Vec<(Sign, Expr)>) -> Lowered {
        let (signs, terms): (Vec<_>, Vec<_>) = terms.into_iter().unzip();
        if signs == [Sign::Plus] {
            self.term(&terms[0])
        } else {
            self.node(Head::Sum(signs), &terms)
        }
    }

    fn product(&mut self, expr: &Expr, factors: &[Expr]) -> Lowered {
        let factors = self.terms(factors)?;
        let matrices = factors.iter().filter(|factor| is_matrix(factor)).count();
        if factors.iter().filter(|factor| has_operand(factor, is_bold)).count() > 1 {
            let has = |sign| expr.bare().children().iter().any(|it| it.character() == Some(sign));
            for (_, name) in [('×', "cross"), ('⋅', "dot")].iter().filter(|row| has(row.0)) {
                let what = format!("the {name} product of bold symbols");
                self.warnings.add(&what, "it is written as a product of matrices");
            }
            if matches!(self.syntax, "python" | "reduce") {
                self.warnings.add("that bold symbols do not commute", "declare them as matrices");
            }
        }
        Ok(Term::infix(if matrices > 1 { MATRIX_TIMES } else { '*' }, factors))
    }

    fn power(&mut self, base: Expr, exponent: Expr) -> Lowered {
        let args = self.terms(&[base, exponent])?;
        Ok(Term::infix(if is_matrix(&args[0]) { MATRIX_POWER } else { '^' }, args))
    }

    fn relation(&mut self, first: Expr, links: Vec<(char, Expr)>) -> Lowered {
        let usual = |relation| match relation {
            '⩽' | '≦' => '≤',
            '⩾' | '≧' => '≥',
            other => other,
        };
        let relations = links.iter().map(|link| usual(link.0)).collect();
        let sides: Vec<_> = [first].into_iter().chain(links.into_iter().map(|l| l.1)).collect();
        self.node(Head::Relation(relations), &sides)
    }

    fn operation(&mut self, first: &Expr, links: &[(char, Expr)]) -> Lowered {
        let mut left = self.term(first)?;
        for run in links.chunk_by(|a, b| a.0 == b.0) {
            let mut args = vec![left];
            for (_, operand) in run {
                args.push(self.term(operand)?);
            }
            left = match run[0].0 {
                sign @ ('/' | '∧' | '∨') => {
                    Term::call(self.warnings.stand_in(StandIn::Operator(sign)), args)
                }
                sign => Term::infix(sign, args).within_limits()?,
            };
        }
        Ok(left.within_limits()?)
    }

    fn matrix(&mut self, rows: &[Vec<Expr>]) -> Lowered {
        let rows = rows.iter().map(|row| self.call("matrix_row", row));
        Ok(Term::call("matrix", rows.collect::<Result<_, _>>()?))
    }

    /// `piecewise(condition, value, …, otherwise)`.
    fn cases(&mut self, expr: &Expr, cases: Vec<(Expr, Option<Expr>)>) -> Lowered {
        if cases.iter().rev().skip(1).any(|case| case.1.is_none()) {
            return self.opaque(expr);
        }
        let parts = cases.into_iter().flat_map(|(value, condition)| [condition, Some(value)]);
        self.call("piecewise", &parts.flatten().collect::<Vec<_>>())
    }

    fn spelling(&self, name: &str) -> String {
        let kind = self.scope.registry.get::<NamedKind>(name);
        match kind.and_then(|kind| kind.spelling(self.syntax)) {
            Some(spelling) if spelling.split('.').all(names::is_identifier) => spelling.into(),
            _ if names::is_identifier(name) && !name.ends_with('_') => name.into(),
            _ => names::escape(names::FUNCTION_PREFIX, name),
        }
    }

    fn identifier(&self, name: &Expr) -> Result<String, ConvertError> {
        let plain = match name.kind() {
            Kind::Font(Alphabet::Italic) if is_constant_letter(name.child(0)) => name.child(0),
            _ => name,
        };
        match names::encode(plain) {
            Some(identifier) => Ok(identifier),
            None => Ok(names::escape(names::LATEX_PREFIX, &self.latex(name)?)),
        }
    }

    fn opaque(&mut self, expr: &Expr) -> Lowered {
        if let Some(statements) = lines::joined(&expr.bare()) {
            return self.term(&statements);
        }
        if let Some(matrix) = transposed(&expr.bare()) {
            return self.call("transpose", &[matrix]);
        }
        if expr.bare().character() == Some('∅') {
            return self.node(Head::Enclosed('{', '}'), &[]);
        }
        self.check_opaque(expr)?;
        let latex = self.latex(expr)?;
        let what = if expr.is_hole() { "an empty slot".into() } else { format!("`{latex}`") };
        self.warnings.add(&what, "it is kept as a name with no meaning");
        Ok(Term::quoted(latex))
    }

    fn latex(&self, expr: &Expr) -> Result<String, ConvertError> {
        Ok(self.scope.write("latex", &expr.expand_macros())?.text)
    }
}

/// Whether `expr` is a letter that stands for a constant unless it is bound.
pub(super) fn is_constant_letter(expr: &Expr) -> bool {
    [Constant::E, Constant::I, Constant::Pi].iter().any(|c| expr.character() == Some(c.character()))
}

/// What stands before the `ᵀ` in `(A+B)ᵀ`.
fn transposed(expr: &Expr) -> Option<Expr> {
    let [base, script] = &expr.children().to_vec()[..] else { return None };
    let Kind::Superscript(_) = script.kind() else { return None };
    let mut mark = script.child(0).bare();
    if let Kind::Font(_) = mark.kind() {
        mark = mark.child(0).clone();
    }
    (expr.kind().is_phrase() && matches!(mark.character(), Some('T' | '⊤' | '⊺')))
        .then(|| base.clone())
}

/// The content and the two limits of `[F]ₐᵇ`.
fn between(expr: &Expr) -> Option<[Expr; 3]> {
    let parts @ [body, lower, upper] =
        &<[&Expr; 3]>::try_from(Vec::from_iter(expr.tokens().take(4))).ok()?;
    let fits = matches!(
        (body.kind(), lower.kind(), upper.kind()),
        (Kind::Brackets(pair), Kind::Subscript(_), Kind::Superscript(_))
            if pair.characters() == Some(('[', ']'))
    );
    fits.then(|| parts.map(|part| part.child(0).clone()))
}

fn has_operand(term: &Term, test: fn(&Term) -> bool) -> bool {
    match term.head {
        Head::Infix('^' | '/') => has_operand(&term.args[0], test),
        Head::Sum(_) | Head::Infix(_) => term.args.iter().any(|arg| has_operand(arg, test)),
        _ => test(term),
    }
}

fn is_bold(term: &Term) -> bool {
    match &term.head {
        Head::Name(name) => matches!(name.split('_').nth(1), Some("bold" | "bm")),
        _ => term.is_call(INDEX) && is_bold(&term.args[0]),
    }
}

fn is_matrix(term: &Term) -> bool {
    has_operand(term, |term| is_bold(term) || term.is_call("matrix") || term.is_call("transpose"))
}
