use super::{Constant, Meaning, Sign, calculus};
use crate::grammar::part::{
    Part, connective, is_delta, is_differential_quotient, is_mod, is_name, nucleus, plain_text,
};
use crate::{Alphabet, Enclosure, Expr, Function, Kind, Table, TableForm, group, numbers};

impl Expr {
    /// What this expression means at its outermost level, where nothing is known of its names.
    pub fn meaning(&self) -> Meaning {
        crate::Names::default().meaning(self)
    }

    /// The reading that the grammar alone gives.
    pub(crate) fn literal_meaning(&self) -> Meaning {
        let bare = self.bare();
        read(&bare).unwrap_or(Meaning::Opaque(bare))
    }

    /// This expression without what surrounds it and means nothing: plain brackets, colour, frames,
    /// spacing, a label, closing punctuation, or a macro's name.
    pub fn bare(&self) -> Expr {
        let mut expr = self.clone();
        while let Some(inner) = undress(&expr) {
            expr = inner;
        }
        expr
    }
}

fn undress(expr: &Expr) -> Option<Expr> {
    let content = || Some(expr.child(0).clone());
    match expr.kind() {
        kind if kind.is_transparent() => content(),
        Kind::Enclosure(Enclosure::Frame | Enclosure::Shade(_) | Enclosure::ColorFrame(_)) => {
            content()
        }
        Kind::Table(_) if expr.children().len() == 1 && is_equation(expr) => content(),
        Kind::Brackets(pair) if matches!(pair.characters(), Some(('(', ')') | ('[', ']'))) => {
            let is_bare_table = matches!(expr.child(0).kind(), Kind::Table(_));
            content().filter(|content| *content.kind() != Kind::List && !is_bare_table)
        }
        Kind::Macro(_) if !expr.children().is_empty() => Some(expr.expand_macros()),
        Kind::Row => match operands(expr)[..] {
            [only] => Some(only.clone()),
            [only, stop] if matches!(stop.character(), Some('.' | ',' | ';')) => Some(only.clone()),
            _ => None,
        },
        _ => None,
    }
}

fn is_equation(expr: &Expr) -> bool {
    matches!(expr.kind(), Kind::Table(table) if table.form == TableForm::Equation)
}

/// The children of a phrase, less its spaces.
pub(super) fn operands(phrase: &Expr) -> Vec<&Expr> {
    phrase
        .children()
        .iter()
        .filter(|child| child.kind().is_phrase() || !Part::of(child).is_gap())
        .collect()
}

fn owned(run: &[&Expr]) -> Vec<Expr> {
    run.iter().map(|&child| child.clone()).collect()
}

fn read(expr: &Expr) -> Option<Meaning> {
    let child = |index| expr.child(index).clone();
    Some(match expr.kind() {
        Kind::Numeral => numbers::numeral(expr)?,
        Kind::Symbol(_) if expr.character()?.is_ascii_digit() => Meaning::Number(plain_text(expr)?),
        Kind::Symbol(_) if Constant::of(expr).is_some() => Meaning::Constant(Constant::of(expr)?),
        Kind::Symbol(_) if expr.character()?.is_numeric() => numbers::vulgar_fraction(expr)?,
        Kind::Font(Alphabet::Upright) if Constant::of(expr.child(0)).is_some() => {
            expr.child(0).meaning()
        }
        Kind::Sum => sum(expr)?,
        Kind::Product => product(expr),
        Kind::Power | Kind::Scripted => scripted(expr)?,
        Kind::Fraction(fraction) => match (fraction.has_bar(), fraction.open) {
            (true, None) if is_differential_quotient(expr) => calculus::derivative(expr, None)?,
            (true, None) => Meaning::Quotient(child(0), child(1)),
            (false, Some('(')) => Meaning::Call("binomial".into(), vec![child(0), child(1)]),
            _ => return None,
        },
        Kind::SquareRoot => Meaning::Root(child(0), None),
        Kind::Root => Meaning::Root(child(1), Some(child(0)).filter(|degree| !degree.is_hole())),
        Kind::Factorial if expr.children().len() == 2 => {
            Meaning::Call("factorial".into(), vec![child(0)])
        }
        Kind::Factorial if expr.children().len() == 3 => {
            Meaning::Call("double_factorial".into(), vec![child(0)])
        }
        Kind::Application => application(expr)?,
        Kind::Named(name) => Meaning::Call(name.clone(), expr.children().to_vec()),
        Kind::Relation => chain(expr).map(|(first, rest)| Meaning::Relation(first, rest))?,
        Kind::Operation => match operands(expr)[..] {
            [a, operator, b] if is_mod(operator) => {
                Meaning::Call("mod".into(), vec![a.clone(), b.clone()])
            }
            _ => chain(expr).map(|(first, rest)| Meaning::Operation(first, rest))?,
        },
        Kind::Logic => logic(expr)?,
        Kind::List => Meaning::List(items(expr)),
        Kind::Brackets(pair) => brackets(pair.open.character, expr.child(0), pair.close.character)?,
        Kind::Table(shape) => table(expr, shape, shape.open, shape.close)?,
        Kind::Derivative | Kind::Integral | Kind::BigOperator | Kind::Limit => {
            calculus::read(expr)?
        }
        _ if is_name(expr) => Meaning::Variable(expr.clone()),
        _ => return None,
    })
}

fn sum(expr: &Expr) -> Option<Meaning> {
    let mut terms = Vec::new();
    let mut children = operands(expr).into_iter();
    while let Some(child) = children.next() {
        terms.push(match Sign::of(child) {
            Some(sign) => (sign, children.next()?.clone()),
            None => (Sign::Plus, child.clone()),
        });
    }
    Some(Meaning::Sum(terms))
}

/// Division groups to the left, so a product with slashes is read from its last one.
fn product(expr: &Expr) -> Meaning {
    let children = operands(expr);
    if let [delta, operand] = children[..]
        && is_delta(delta)
    {
        return increment(delta, operand).unwrap_or_else(|| Meaning::Opaque(expr.clone()));
    }
    if let [amount, scale] = children[..]
        && let Some(scale) = scale.character().filter(|_| numbers::is_scale(scale))
    {
        return numbers::scaled(amount.clone(), scale);
    }
    let is_one_factor = |a: &&Expr, b: &&Expr| {
        is_delta(a) && Part::of(b).starts_factor()
            || Part::of(a).starts_factor() && numbers::is_scale(b)
    };
    let factors = |from: usize| {
        let runs = children[from..].chunk_by(is_one_factor);
        let joined = runs.map(|run| match run {
            [only] => (*only).clone(),
            _ => group(&owned(run)),
        });
        joined.filter(|factor| Part::of(factor) != Part::Times)
    };
    let is_misread = |pair: &[&Expr]| {
        pair.iter().all(|child| is_delta(child))
            || numbers::is_scale(pair[1]) && (is_delta(pair[0]) || numbers::is_scale(pair[0]))
            || numbers::is_false_scale(pair[0], pair[1])
    };
    if children.windows(2).any(is_misread) {
        return Meaning::Opaque(expr.clone());
    }
    if let Some(stacked) = with_stacked_derivative(&children) {
        return stacked.meaning();
    }
    let Some(slash) = children.iter().rposition(|child| Part::of(child) == Part::Divide) else {
        return Meaning::Product(factors(0).collect());
    };
    let before = |end: usize| group(&owned(&children[..end]));
    match &children[slash + 1..] {
        [] => Meaning::Opaque(expr.clone()),
        [divisor] => Meaning::Quotient(before(slash), (*divisor).clone()),
        _ => Meaning::Product([before(slash + 2)].into_iter().chain(factors(slash + 2)).collect()),
    }
}

/// `Δx` is one quantity, and `Δx²` is its square.
fn increment(delta: &Expr, operand: &Expr) -> Option<Meaning> {
    let named = |name: &Expr| group(&[delta.clone(), name.clone()]);
    match operand.meaning() {
        _ if !is_name(operand) => None,
        Meaning::Power(base, exponent) => Some(Meaning::Power(named(&base), exponent)),
        _ => Some(Meaning::Variable(named(operand))),
    }
}

/// The same factors with the first `dy/dx` among them as a fraction, so that no `d` cancels.
fn with_stacked_derivative(children: &[&Expr]) -> Option<Expr> {
    (1..children.len().saturating_sub(1)).find_map(|slash| {
        if children[slash].character() != Some('/') {
            return None;
        }
        (slash.saturating_sub(2)..slash).find_map(|start| {
            let top = group(&owned(&children[start..slash]));
            let fraction = Expr::fraction(top, children[slash + 1].clone());
            let (before, after) = (owned(&children[..start]), owned(&children[slash + 2..]));
            is_differential_quotient(&fraction)
                .then(|| group(&[before, vec![fraction], after].concat()))
        })
    })
}

/// The content of the one subscript and the one superscript on `expr`, where it has no others.
pub(super) fn scripts(expr: &Expr) -> Option<(Option<&Expr>, Option<&Expr>)> {
    let (mut below, mut above) = (None, None);
    for token in expr.tokens().skip(nucleus(expr).width()) {
        let place = match token.kind() {
            Kind::Subscript(_) => &mut below,
            Kind::Superscript(_) => &mut above,
            _ => return None,
        };
        if place.replace(token.child(0)).is_some() {
            return None;
        }
    }
    Some((below, above))
}

fn scripted(expr: &Expr) -> Option<Meaning> {
    let is_superscript = |token: &&Expr| matches!(token.kind(), Kind::Superscript(_));
    let (raised, rest): (Vec<_>, Vec<_>) = expr.children().iter().partition(is_superscript);
    let name = || is_name(expr).then(|| Meaning::Variable(expr.clone()));
    let [superscript] = raised[..] else { return name().filter(|_| raised.is_empty()) };
    let base = group(&rest.into_iter().cloned().collect::<Vec<_>>());
    let exponent = superscript.child(0);
    if exponent.character() == Some('∘') && !is_name(&base) {
        return Some(numbers::scaled(base, '°'));
    }
    if is_decoration(&base, exponent) {
        return name();
    }
    if has_limits(&base) {
        return None;
    }
    // Braces do not show, so `{ab}^2` is read as it looks.
    if *base.kind() == Kind::Group && *base.child(0).kind() == Kind::Product {
        return Some(group(&[base.child(0).clone(), superscript.clone()]).meaning());
    }
    (Part::of(&base) == Part::Operand).then(|| Meaning::Power(base, exponent.clone()))
}

/// Whether `base` is `[F]ₐ` or `F|ₐ`, on which a superscript is an upper limit.
fn has_limits(base: &Expr) -> bool {
    *base.kind() == Kind::Scripted
        && matches!(nucleus(base).kind(), Kind::Brackets(pair)
            if matches!((pair.open.character, pair.close.character), (Some('['), _) | (None, _)))
}

/// Whether a superscript is a label, as in `x^*`, `x^{(i)}` and `A^T`, and not an exponent.
fn is_decoration(base: &Expr, script: &Expr) -> bool {
    let takes_powers_only =
        matches!(base.meaning(), Meaning::Number(_) | Meaning::Constant(Constant::E));
    match script.kind() {
        Kind::Hole | Kind::List | Kind::Row | Kind::Text(_) => true,
        Kind::Brackets(_) => is_name(base) && !takes_powers_only && script.child(0).width() == 1,
        Kind::Font(Alphabet::Upright | Alphabet::SansSerif) => !takes_powers_only,
        _ => match script.character() {
            Some('T') => !takes_powers_only,
            Some(character) => !character.is_alphanumeric() && character != '∞',
            None => false,
        },
    }
}

fn application(expr: &Expr) -> Option<Meaning> {
    let [head, argument] = operands(expr)[..] else { return None };
    let arguments = match argument.kind() {
        Kind::Brackets(pair) if matches!(pair.open.character, Some('(' | '[' | '{')) => {
            items(argument.child(0))
        }
        _ => vec![argument.clone()],
    };
    let function = nucleus(head).bare();
    let name = match function.kind() {
        Kind::Function { name, .. } => name.as_str(),
        Kind::Fraction(_) | Kind::Application => return None,
        _ if Part::of(head) == Part::Operand => {
            return Some(Meaning::Apply(head.clone(), arguments));
        }
        _ => return None,
    };
    let known = Function::spelled(name);
    let name = known.map_or(name, |function| function.name);
    let (below, above) = scripts(head)?;
    let call = match (name, below) {
        ("lg", None) => return None,
        (_, None) => Meaning::Call(name.into(), arguments.clone()),
        ("log", Some(base)) if arguments.len() == 1 => {
            Meaning::Call(name.into(), vec![arguments[0].clone(), base.clone()])
        }
        _ => return None,
    };
    match above {
        None => Some(call),
        Some(power) if plain_text(power).as_deref() == Some("−1") => {
            Function::named(&format!("a{name}"))
                .map(|inverse| Meaning::Call(inverse.name.into(), arguments))
        }
        Some(power) => known.map(|_| Meaning::Power(call.into(), power.clone())),
    }
}

fn items(list: &Expr) -> Vec<Expr> {
    match list.kind() {
        Kind::Hole => Vec::new(),
        Kind::List => operands(list).into_iter().step_by(2).cloned().collect(),
        _ => vec![list.clone()],
    }
}

fn chain(expr: &Expr) -> Option<(Expr, Vec<(char, Expr)>)> {
    let children = operands(expr);
    let (first, rest) = children.split_first()?;
    let links =
        rest.chunks(2).map(|link| Some((link[0].bare().character()?, (*link.get(1)?).clone())));
    Some(((*first).clone(), links.collect::<Option<_>>()?))
}

fn logic(expr: &Expr) -> Option<Meaning> {
    let children: Vec<_> = operands(expr).into_iter().cloned().collect();
    let connectives = children.iter().skip(1).step_by(2).map(|token| connective(&token.bare()));
    let loosest = connectives.collect::<Option<Vec<_>>>()?.into_iter().max()?;
    let statements = children.split(|token| connective(&token.bare()) == Some(loosest)).map(group);
    Some(Meaning::Logic(loosest, statements.collect()))
}

fn brackets(open: Option<char>, content: &Expr, close: Option<char>) -> Option<Meaning> {
    if let Kind::Table(shape) = content.kind()
        && shape.open.is_none()
    {
        return table(content, shape, open, close);
    }
    let call = |name: &str| Meaning::Call(name.into(), vec![content.clone()]);
    Some(match (open?, close?) {
        ('|', '|') if matches!(content.meaning(), Meaning::Matrix(_)) => call("det"),
        ('|', '|') => call("abs"),
        ('‖', '‖') => call("norm"),
        ('⌊', '⌋') => call("floor"),
        ('⌈', '⌉') => call("ceil"),
        _ if matches!(content.kind(), Kind::Table(_)) => content.meaning(),
        (open, close) => Meaning::Enclosed(open, items(content), close),
    })
}

fn table(expr: &Expr, shape: &Table, open: Option<char>, close: Option<char>) -> Option<Meaning> {
    let cells = expr.children().to_vec();
    let rows = || cells.chunks(shape.columns.len().max(1));
    let is_grid =
        matches!(shape.form, TableForm::Matrix | TableForm::SmallMatrix | TableForm::Array);
    let matrix = || Meaning::Matrix(rows().map(<[Expr]>::to_vec).collect());
    match (open, close) {
        _ if cells.is_empty() => None,
        (Some('{'), None) if shape.columns.len() == 2 && shape.form != TableForm::Aligned => {
            Some(Meaning::Cases(rows().map(|row| (row[0].clone(), condition(&row[1]))).collect()))
        }
        (Some('{'), None) => Some(Meaning::List(rows().map(group).collect())),
        (Some('|'), Some('|')) if is_grid => {
            Some(Meaning::Call("det".into(), vec![matrix().into()]))
        }
        (None, None) | (Some('(' | '['), Some(')' | ']')) if is_grid => Some(matrix()),
        _ => None,
    }
}

/// The condition of a case without its "if", or none for "otherwise".
fn condition(cell: &Expr) -> Option<Expr> {
    let first = cell.tokens().position(|token| !Part::of(token).is_gap())?;
    let word = cell.token(first).filter(|token| matches!(token.kind(), Kind::Text(_)));
    match word
        .and_then(|word| plain_text(word.child(0)))
        .as_deref()
        .map(|word| word.trim_matches([' ', ',', '.']))
    {
        Some("otherwise" | "else") => None,
        Some("if" | "for" | "when") => {
            Some(group(&cell.tokens().skip(first + 1).cloned().collect::<Vec<_>>()))
        }
        _ => Some(cell.clone()),
    }
}
