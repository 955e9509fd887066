//! From notation to terms, by way of what it means with the note's [`Names`].

mod dependence;
mod lines;
mod products;
mod sets;

use radicand_icons::{ConvertError, Scope};
use radicand_model::{
    Alphabet, Basis, Connective, Constant, Expr, Kind, MAX_DEPTH, Meaning, NamedKind, Names, Side,
    Sign, TooDeep, flatten, group,
};
use rustc_hash::FxHashSet;
use smol_str::SmolStr;

use self::dependence::Binder;
pub(super) use self::sets::INTERVALS;
use super::term::{CONSTANTS, Head, StandIn, Term};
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
    let (names, bound, binders) = (scope.names.within(expr), Vec::new(), Vec::new());
    let mut lowering = Lowering { scope, names, syntax, warnings, bound, binders, depth: 0 };
    let term = lowering.term(expr)?;
    Ok(if lowering.is_own_syntax() { term } else { sets::with_intervals(term, false) })
}

struct Lowering<'a> {
    scope: &'a Scope,
    names: Names,
    syntax: &'a str,
    warnings: &'a mut Warnings,
    bound: Vec<Expr>,
    /// Empty for our own syntaxes, whose readers find the variable in a name again.
    binders: Vec<Binder>,
    depth: usize,
}

type Lowered = Result<Term, ConvertError>;

impl Lowering<'_> {
    /// Whether the syntax is read back by our own custom, and so need not spell everything out.
    fn is_own_syntax(&self) -> bool {
        matches!(self.syntax, "text" | prefix::NAME)
    }

    fn term(&mut self, expr: &Expr) -> Lowered {
        if self.depth >= MAX_DEPTH {
            return Err(TooDeep.into());
        }
        self.depth += 1;
        let term = match self.names.meaning(expr) {
            Meaning::Variable(_)
                if !self.is_own_syntax()
                    && let Some(matrix) = self.names.transposed(expr) =>
            {
                self.transpose(matrix)
            }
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
            // Text is read back with the same uses, which make the letter a variable again.
            Meaning::Variable(name)
                if self.syntax == "text"
                    && is_constant_letter(name)
                    && !self.names.get(name).is_stated() =>
            {
                return self.leaf(expr, &name.meaning());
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
        if !self.is_own_syntax() {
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
        // A word that the note uses as one name is that word, as it is in upright letters.
        let mut tokens = flatten(plain);
        if let Some(word) = tokens.first_mut()
            && *word.kind() == Kind::Font(Alphabet::Italic)
            && word.child(0).width() > 1
            && self.names.get(name).basis > Basis::Custom
        {
            *word = word.with_kind(Kind::Font(Alphabet::Upright));
            return self.identifier(&group(&tokens));
        }
        match names::encode(plain) {
            Some(identifier) => Ok(identifier),
            None => Ok(names::escape(names::LATEX_PREFIX, &self.latex(name)?)),
        }
    }

    fn opaque(&mut self, expr: &Expr) -> Lowered {
        if let Some(statements) = lines::joined(&expr.bare()) {
            return self.term(&statements);
        }
        if let Some(matrix) = self.names.transposed(expr) {
            return self.transpose(matrix);
        }
        if let Some([body, variable, value]) = at_point(&expr.bare()) {
            self.bound.push(variable.bare());
            let args = self.terms(&[body, variable]);
            self.bound.pop();
            return Ok(Term::call("subs", [args?, vec![self.term(&value)?]].concat()));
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

    fn transpose(&mut self, matrix: Expr) -> Lowered {
        let matrix = [matrix];
        self.warn_of_order(&matrix);
        self.call("transpose", &matrix)
    }

    fn latex(&self, expr: &Expr) -> Result<String, ConvertError> {
        Ok(self.scope.write("latex", &expr.expand_macros())?.text)
    }
}

/// Whether `expr` is a letter that stands for a constant unless it is bound.
pub(super) fn is_constant_letter(expr: &Expr) -> bool {
    [Constant::E, Constant::I, Constant::Pi].iter().any(|c| expr.character() == Some(c.character()))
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

/// The expression, the variable and its value in `F|ₓ₌ₐ`.
fn at_point(expr: &Expr) -> Option<[Expr; 3]> {
    let [body, script] = <[&Expr; 2]>::try_from(Vec::from_iter(expr.tokens().take(3))).ok()?;
    let (Kind::Brackets(pair), Kind::Subscript(_)) = (body.kind(), script.kind()) else {
        return None;
    };
    let Meaning::Relation(variable, links) = script.child(0).meaning() else { return None };
    let [('=', value)] = &links[..] else { return None };
    let fits = (pair.open.character, pair.close.character) == (None, Some('|'))
        && matches!(variable.meaning(), Meaning::Variable(_) | Meaning::Constant(_));
    fits.then(|| [body.child(0).clone(), variable, value.clone()])
}
