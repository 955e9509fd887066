//! The definitions and declarations that a formula makes.

use super::prose::{Mood, Setting};
use super::spelling::{characters, spells, with_leading_word};
use super::{Basis, Bound, Fact, Numbers, Sort};
use crate::grammar::part::{Part, nucleus};
use crate::{
    Alphabet, Constant, Expr, Kind, Meaning, Sign, SlotPath, Span, Step, TableForm, group,
};

/// Larger formulas are data or demonstrations.
const MAX_SIZE: u64 = 100_000;

/// A token with its place in the formula.
struct Token {
    expr: Expr,
    slot: SlotPath,
    index: usize,
}

/// What stands between commas, wide spaces, words or the ends of a line.
struct Clause {
    tokens: Vec<Token>,
    /// What the words before it in the formula make of it.
    mood: Option<Mood>,
}

impl Setting {
    /// The definitions and declarations that `formula` makes here, in order. `neighbour` gives the
    /// formula that is so many icons further on in the prose, as the `n × n` before "matrix" is.
    pub fn statements(
        &self,
        formula: &Expr,
        neighbour: &dyn Fn(isize) -> Option<Expr>,
    ) -> Vec<Fact> {
        let mut facts = self.declarations(formula, neighbour);
        facts.retain(Fact::is_stated);
        facts.extend(clauses(formula).iter().filter_map(|clause| definition(&clause.tokens)));
        facts
    }

    /// The declarations. Those that hold only in one case are given as uses.
    pub(super) fn declarations(
        &self,
        formula: &Expr,
        neighbour: &dyn Fn(isize) -> Option<Expr>,
    ) -> Vec<Fact> {
        let (mut facts, mut listed) = (Vec::new(), Vec::new());
        let mut is_subject = true;
        for Clause { tokens, mood } in clauses(formula) {
            let mood = mood.unwrap_or(self.mood);
            let basis = if mood == Mood::Conditional { Basis::Use } else { Basis::Declaration };
            let sides: Vec<_> = tokens.split(|token| relation(token).is_some()).collect();
            let signs: Vec<_> = tokens.iter().filter_map(relation).collect();
            if expr_of(&tokens).is_ellipsis() && signs.is_empty() {
                continue;
            }
            // In `0 < p < 1` the name stands second.
            let place = usize::from(sides.len() > 1 && sign_of(&expr_of(sides[0])).is_some());
            let may_be_word = is_subject && self.names_words();
            let function = || self.function_in(&expr_of(sides[place])).filter(|_| is_subject);
            match name_in(sides[place], may_be_word).or_else(function) {
                Some(name) => listed.push((name, span_of(sides[place]).unwrap_or_default())),
                None => listed.clear(),
            }
            if signs.is_empty() {
                continue;
            }
            let sides: Vec<_> = sides.into_iter().map(expr_of).collect();
            let said = declared(&sides, &signs, place, mood == Mood::Assumed);
            for (name, span) in listed.drain(..) {
                let mut fact = said.clone().map(|(sort, refines)| Fact {
                    condition: condition(&name, &sides, &signs, place),
                    refines,
                    ..Fact::new(&name, sort, basis)
                });
                if is_subject {
                    fact = self.described(&name, fact, neighbour);
                }
                facts.extend(fact.map(|fact| Fact { span, ..fact }));
            }
            is_subject = false;
        }
        for (name, span) in listed.into_iter().filter(|_| is_subject) {
            facts.extend(self.described(&name, None, neighbour).map(|fact| Fact { span, ..fact }));
        }
        facts
    }
}

fn clauses(formula: &Expr) -> Vec<Clause> {
    let mut found = Vec::new();
    if formula.size() <= MAX_SIZE {
        split(tokens(formula, &[]), &mut found);
    }
    found.retain(|clause| !clause.tokens.is_empty());
    found
}

fn tokens(slot: &Expr, path: &[Step]) -> Vec<Token> {
    let placed =
        |(index, expr): (usize, &Expr)| Token { expr: expr.clone(), slot: path.to_vec(), index };
    slot.tokens().enumerate().map(placed).collect()
}

fn split(row: Vec<Token>, found: &mut Vec<Clause>) {
    use TableForm::*;
    let mut clause = Clause { tokens: Vec::new(), mood: None };
    let mut row = row.into_iter().peekable();
    while let Some(token) = row.next() {
        let is_digit = |token: &Token| token.expr.is_digit();
        // `a := 1,500` does not define `a` as 1.
        let is_in_number = clause.tokens.last().is_some_and(is_digit)
            && row.peek().is_some_and(is_digit)
            && clause.tokens.iter().any(|token| token.expr.character() == Some('≔'));
        let is_words = matches!(token.expr.kind(), Kind::Text(_))
            && (matches!(Part::of(&token.expr), Part::Stop | Part::Connective)
                || Mood::of_word(&characters(&token.expr)).is_some())
            && !is_unit(&token.expr, &clause);
        let mut mood = clause.mood;
        match token.expr.kind() {
            Kind::Table(table)
                if matches!(
                    table.form,
                    Aligned | AlignedAt | EquationArray | Gathered | Multiline | Equation
                ) =>
            {
                let cell = |child| {
                    let path = [&token.slot[..], &[Step { token: token.index, child }]].concat();
                    tokens(token.expr.child(child), &path)
                };
                // An aligned block holds an equation in each pair of columns.
                let columns = table.columns.len();
                let step = if table.form == EquationArray { 3 } else { 2 };
                for first in (0..table.rows.len()).map(|row| row * columns) {
                    for start in (0..columns).step_by(step) {
                        let cells = first + start..first + columns.min(start + step);
                        split(cells.flat_map(cell).collect(), found);
                    }
                }
            }
            _ if is_words => {
                let words = characters(&token.expr).to_lowercase();
                mood = words.split_whitespace().rev().find_map(Mood::of_word).or(mood);
            }
            Kind::LineBreak => mood = None,
            _ if token.expr.character() == Some('∀') => mood = Some(Mood::Plain),
            _ if matches!(token.expr.character(), Some(',' | ';')) && !is_in_number => {}
            _ if Part::of(&token.expr) == Part::WideGap => {}
            _ => {
                if !(clause.tokens.is_empty() && is_silent(&token)) {
                    clause.tokens.push(token);
                }
                continue;
            }
        }
        found.push(trimmed(std::mem::replace(&mut clause, Clause { tokens: Vec::new(), mood })));
    }
    found.push(trimmed(clause));
}

/// Whether `text` goes on with the value of a definition, as in `v := 3\text{ m/s}`. Symbols of
/// units are short, and follow a number or another unit.
fn is_unit(text: &Expr, clause: &Clause) -> bool {
    const LONGEST_SYMBOL: usize = 4;
    let (words, mut earlier) =
        (characters(text), clause.tokens.iter().rev().filter(|it| !is_silent(it)));
    let follows_value = earlier.next().is_some_and(|last| {
        !last.expr.children().is_empty()
            || last.expr.character().is_some_and(|c| c.is_ascii_digit() || "/⋅μ".contains(c))
    });
    let is_symbol = |word: &str| {
        word.chars().count() <= LONGEST_SYMBOL
            && Mood::of_word(word).is_none()
            && !matches!(word, "is" | "on" | "at" | "as" | "by" | "to" | "of")
    };
    follows_value
        && earlier.any(|token| token.expr.character() == Some('≔'))
        && Part::of(text) == Part::Stop
        && !words.ends_with(' ')
        && !words.trim_start().starts_with(['(', ',', '.', ';'])
        && words.split(|c: char| !c.is_alphabetic()).all(is_symbol)
}

fn is_silent(token: &Token) -> bool {
    Part::of(&token.expr).is_gap()
}

fn trimmed(mut clause: Clause) -> Clause {
    while clause
        .tokens
        .pop_if(|last| is_silent(last) || last.expr.character() == Some('.'))
        .is_some()
    {}
    clause
}

fn relation(token: &Token) -> Option<char> {
    let character = token.expr.bare().character();
    let is_relation = Part::of(&token.expr) == Part::Relation || character == Some(':');
    is_relation.then(|| character.unwrap_or('?'))
}

fn exprs(tokens: &[Token]) -> Vec<Expr> {
    tokens.iter().map(|token| token.expr.clone()).collect()
}

fn expr_of(tokens: &[Token]) -> Expr {
    group(&exprs(tokens))
}

/// Where the tokens are, or as many of the last ones as share a cell.
fn span_of(tokens: &[Token]) -> Option<Span> {
    let last = tokens.last()?;
    let first = tokens.iter().find(|token| token.slot == last.slot)?;
    Some(Span { slot: last.slot.clone(), range: first.index..last.index + 1 })
}

fn as_name(expr: &Expr) -> Option<Expr> {
    match expr.literal_meaning() {
        Meaning::Variable(name) => Some(name),
        Meaning::Constant(letter) if letter != Constant::Infinity => {
            Some(Expr::symbol(letter.character()))
        }
        _ => None,
    }
}

fn name_in(tokens: &[Token], may_be_word: bool) -> Option<Expr> {
    as_name(&if may_be_word { with_leading_word(&exprs(tokens)) } else { expr_of(tokens) })
}

fn definition(clause: &[Token]) -> Option<Fact> {
    let sign = clause.iter().position(|token| relation(token) == Some('≔'))?;
    let body = clause[sign + 1..].split(|token| relation(token).is_some()).next()?;
    let (left, value) = (exprs(&clause[..sign]), expr_of(body));
    // `cost := 5` names a cost, but `sinh x := …` says what `sinh` does to `x`.
    if let Some((first, rest)) = left.split_first()
        && matches!(first.kind(), Kind::Function { .. })
        && rest.iter().take_while(|it| spells(it)).all(|it| value.any(|part| part == it))
    {
        return None;
    }
    let left = with_leading_word(&left);
    let fact = match left.literal_meaning() {
        Meaning::Apply(name, parameters) if parameters.iter().all(|it| as_name(it).is_some()) => {
            Fact::defining(&name, Some(parameters), value)
        }
        // `f(0) := 1` gives one value of a function.
        Meaning::Apply(_, places) if places.iter().all(is_count) => {
            Fact::defining(&left, None, value)
        }
        _ => {
            let name = as_name(&left)?;
            Fact::defining(&name, running_index(&name, &value).map(|index| vec![index]), value)
        }
    };
    Some(Fact { span: span_of(body).or_else(|| span_of(&clause[sign..=sign]))?, ..fact })
}

/// The sort that a relation gives its side at `place`, and whether that is no more than a sign.
fn declared(
    sides: &[Expr],
    signs: &[char],
    place: usize,
    is_assumed: bool,
) -> Option<(Sort, bool)> {
    let sort = match (signs, place) {
        (['∈'], 0) => in_number_set(&sides[1].bare())
            .or_else(|| in_listed_set(&sides[1]).filter(|_| is_assumed))?,
        ([':', '→' | '⟶' | '↦', ..], 0) => Sort::Function(None),
        (['∼' | '~'], 0) if is_distribution(&sides[1].bare()) => {
            Sort::Random(Some(sides[1].bare()))
        }
        _ if is_assumed => {
            let after = signs.get(place).and_then(|&sign| bounded(sign, &sides[place + 1]));
            let before = || bounded(mirrored(signs[0]), &sides[0]).filter(|_| place == 1);
            return Some((Sort::number(Numbers::Real, Some(before().or(after)?)), true));
        }
        _ => return None,
    };
    Some((sort, false))
}

/// The relation as it holds for one of the names that it lists.
fn condition(name: &Expr, sides: &[Expr], signs: &[char], place: usize) -> Option<Expr> {
    let mut sides = sides.to_vec();
    sides[place] = name.clone();
    let first = sides.remove(0);
    let restricts = signs.iter().all(|sign| "<>≤≥⩽⩾≠∈".contains(*sign));
    restricts.then(|| Meaning::Relation(first, signs.iter().copied().zip(sides).collect()).into())
}

fn mirrored(sign: char) -> char {
    match sign {
        '<' => '>',
        '>' => '<',
        '≤' | '⩽' => '≥',
        '≥' | '⩾' => '≤',
        other => other,
    }
}

/// How a written number compares with zero.
fn sign_of(expr: &Expr) -> Option<std::cmp::Ordering> {
    match expr.literal_meaning() {
        Meaning::Number(digits) => digits.parse::<f64>().ok()?.partial_cmp(&0.0),
        Meaning::Constant(Constant::Infinity) => Some(std::cmp::Ordering::Greater),
        Meaning::Sum(terms) => match &terms[..] {
            [(Sign::Minus, term)] => sign_of(term).map(std::cmp::Ordering::reverse),
            _ => None,
        },
        _ => None,
    }
}

/// The sign of whatever stands in this relation to `limit`.
fn bounded(relation: char, limit: &Expr) -> Option<Bound> {
    use std::cmp::Ordering::*;
    Some(match (relation, sign_of(limit)?) {
        ('>', Equal | Greater) | ('≥' | '⩾', Greater) => Bound::Positive,
        ('≥' | '⩾', Equal) => Bound::Nonnegative,
        ('<', Equal | Less) | ('≤' | '⩽', Less) => Bound::Negative,
        ('≤' | '⩽', Equal) => Bound::Nonpositive,
        ('≠', Equal) => Bound::Nonzero,
        _ => return None,
    })
}

/// The sort of the members of `ℤ`, `ℝ₊`, `ℂⁿ` and the like.
fn in_number_set(set: &Expr) -> Option<Sort> {
    let head = nucleus(set).bare();
    let letters = match head.kind() {
        Kind::Font(Alphabet::DoubleStruck | Alphabet::Bold) => characters(&head),
        _ => head.character().filter(|letter| !letter.is_ascii())?.into(),
    };
    let (numbers, mut sign) = match letters.as_str() {
        "R" | "ℝ" | "Q" | "ℚ" => (Numbers::Real, None),
        "C" | "ℂ" => (Numbers::Complex, None),
        "Z" | "ℤ" => (Numbers::Whole, None),
        "N" | "ℕ" => (Numbers::Whole, Some(Bound::Nonnegative)),
        _ => return None,
    };
    let mut has_zero = false;
    for script in set.tokens().skip(1) {
        let is_raised = matches!(script.kind(), Kind::Superscript(_));
        match (characters(script).as_str(), is_raised) {
            ("+", true) | (">0" | "++" | "≥1", _) => sign = Some(Bound::Positive),
            ("+", false) | ("≥0" | "⩾0", _) => sign = sign.or(Some(Bound::Nonnegative)),
            ("−", true) | ("<0", _) => sign = Some(Bound::Negative),
            ("∗" | "×", _) => sign = Some(sign.map_or(Bound::Nonzero, |_| Bound::Positive)),
            ("0", false) => has_zero = true,
            (_, true) => return Some(of_shape(script.child(0))),
            _ => return None,
        }
    }
    Some(Sort::number(numbers, if has_zero { sign.map(|_| Bound::Nonnegative) } else { sign }))
}

/// A matrix for `m × n`, and else a vector of that length.
pub(super) fn of_shape(shape: &Expr) -> Sort {
    let tokens: Vec<_> = shape.tokens().cloned().collect();
    let sizes = tokens.split(|token| token.character() == Some('×'));
    match &sizes.map(|size| group(size).bare()).collect::<Vec<_>>()[..] {
        [length] => Sort::Vector(Some(length.clone())),
        [rows, columns] => Sort::Matrix(Some((rows.clone(), columns.clone()))),
        _ => Sort::Matrix(None),
    }
}

/// The sort of the members of an interval, or of a set of whole numbers such as `{1, …, n}`.
fn in_listed_set(set: &Expr) -> Option<Sort> {
    let Meaning::Enclosed(open, items, _) = set.literal_meaning() else { return None };
    let is_whole =
        |item: &Expr| matches!(item.literal_meaning(), Meaning::Number(it) if !it.contains('.'));
    let sign = bounded(if open == '(' { '>' } else { '≥' }, items.first()?);
    match (open, &items[..]) {
        ('(' | '[', [_, _]) => Some(Sort::number(Numbers::Real, sign)),
        ('{', [first, rest @ ..]) if is_whole(first) => {
            let mut listed = rest.iter().take_while(|item| !item.is_ellipsis());
            let sign = sign.map(|_| Bound::Nonnegative);
            listed.all(is_whole).then_some(Sort::number(Numbers::Whole, sign))
        }
        _ => None,
    }
}

/// Whether what follows `∼` is a name with parameters, as against a similar or an equivalent thing.
fn is_distribution(law: &Expr) -> bool {
    let tokens: Vec<_> = law.tokens().collect();
    let is_named = |token: &Expr| {
        spells(token)
            || matches!(token.kind(), Kind::Font(_) | Kind::Text(_) | Kind::Macro(_))
            || Part::of(token) == Part::Function
    };
    match tokens[..] {
        [first, .., last] if is_named(first) && *law.kind() != Kind::Sum => {
            matches!(last.kind(), Kind::Brackets(_)) && !super::custom::is_order(first)
                || matches!(first.character(), Some('χ' | 't' | 'F'))
                    && tokens.iter().any(|token| matches!(token.kind(), Kind::Subscript(_)))
        }
        _ => false,
    }
}

fn is_count(expr: &Expr) -> bool {
    matches!(expr.literal_meaning(), Meaning::Number(digits) if !digits.contains('.'))
}

/// The `n` of `aₙ := 2n` or `aₙ₊₁ := 2aₙ`, which defines every member of a sequence.
fn running_index(name: &Expr, value: &Expr) -> Option<Expr> {
    let (_, script) = super::spelling::subscripted(name)?;
    let index = match script.literal_meaning() {
        Meaning::Sum(terms) if terms.len() == 2 && is_count(&terms[1].1) => terms[0].1.clone(),
        _ => script,
    };
    index.character().filter(|letter| "ijkmnt".contains(*letter))?;
    let is_free = |span: &crate::Span| !value.bound_at(span).contains(&index);
    value.find(&index, usize::MAX).iter().any(is_free).then_some(index)
}
