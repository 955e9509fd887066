//! The part of speech of a token or of a finished phrase.

use crate::{Adjustment, Alphabet, Class, Connective, Expr, Function, Kind};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Part {
    Operand,
    /// `sin`, which takes the next few factors.
    Function,
    /// `∑`, `lim` or `d/dx`, which takes the rest of the term.
    Prefix,
    Sign,
    Times,
    Divide,
    Binary,
    Relation,
    Connective,
    Comma,
    Script,
    Bang,
    /// Space or something unseen, which changes no reading.
    Gap,
    /// Space wide enough to part two formulas.
    WideGap,
    /// Prose, a lone bracket or anything else that no phrase reaches across.
    Stop,
}

impl Part {
    pub(crate) fn of(expr: &Expr) -> Part {
        match expr.kind() {
            Kind::Symbol(symbol) => match (symbol.character, symbol.class) {
                ('a'..='z' | 'A'..='Z' | '0'..='9', class) => Part::of_class(class),
                ('+' | '−' | '±' | '∓', Class::Binary) => Part::Sign,
                ('⋅' | '×' | '∗', Class::Binary) => Part::Times,
                ('/' | '÷', _) => Part::Divide,
                (mark, _) if let Some(part) = Part::of_postfix(mark) => part,
                ('.' | '|' | '‖' | '∀' | '∃' | '&', Class::Ordinary) => Part::Stop,
                _ if connective(expr).is_some() => Part::Connective,
                (_, class) => Part::of_class(class),
            },
            Kind::Function { limits: true, .. } | Kind::OperatorName { limits: true } => {
                Part::Prefix
            }
            Kind::Function { .. } | Kind::OperatorName { .. } => Part::Function,
            Kind::Subscript(_) | Kind::Superscript(_) => Part::Script,
            Kind::Space(length) if length.em() > 0.9 => Part::WideGap,
            Kind::Space(_)
            | Kind::Comment(_)
            | Kind::Directive(_)
            | Kind::Label(_)
            | Kind::NoNumber => Part::Gap,
            Kind::Adjustment(
                Adjustment::Phantom | Adjustment::HorizontalPhantom | Adjustment::VerticalPhantom,
            ) => Part::Gap,
            Kind::Tag { .. } => Part::WideGap,
            Kind::Delimiter(_) | Kind::Character(_) | Kind::LineBreak => Part::Stop,
            Kind::Arrow(_) => Part::Relation,
            Kind::Class(class) => Part::of_class(*class),
            Kind::Text(_) if connective(expr).is_some() => Part::Connective,
            Kind::Text(_) if is_prose(expr.child(0)) => Part::Stop,
            Kind::Fraction(_) if is_derivative_operator(expr) => Part::Prefix,
            Kind::Stack { .. } => Part::of_wrapped(expr.child(1)),
            // The modulus of a congruence belongs to the whole statement.
            Kind::Macro(name) if matches!(name.as_str(), "pmod" | "mod" | "pod") => Part::Stop,
            Kind::Macro(_) => expr.children().get(0).map_or(Part::Operand, Part::of_wrapped),
            Kind::Font(_) | Kind::Text(_) if is_mod(expr) => Part::Binary,
            Kind::Scripted => match expr.children().get(0).map_or(Part::Operand, Part::of) {
                Part::Sign | Part::Times | Part::Divide => Part::Binary,
                Part::Gap => Part::Operand,
                part => part,
            },
            Kind::Group if expr.child(0).is_hole() => Part::Gap,
            kind if kind.is_transparent() => Part::of_wrapped(expr.child(0)),
            _ => Part::Operand,
        }
    }

    pub(super) fn of_postfix(mark: char) -> Option<Part> {
        match mark {
            '′' | '″' | '‴' => Some(Part::Script),
            '!' => Some(Part::Bang),
            _ => None,
        }
    }

    fn of_class(class: Class) -> Part {
        match class {
            Class::Ordinary | Class::Inner => Part::Operand,
            Class::Large => Part::Prefix,
            Class::Binary => Part::Binary,
            Class::Relation => Part::Relation,
            Class::Open | Class::Close => Part::Stop,
            Class::Punctuation => Part::Comma,
        }
    }

    /// A dressed operator is still an operator, though not one that arithmetic may rely on.
    fn of_wrapped(inner: &Expr) -> Part {
        match Part::of(inner) {
            Part::Sign | Part::Times | Part::Divide => Part::Binary,
            Part::Script | Part::Bang => Part::Stop,
            part => part,
        }
    }

    pub(crate) fn is_gap(self) -> bool {
        matches!(self, Part::Gap | Part::WideGap)
    }

    pub(crate) fn starts_factor(self) -> bool {
        matches!(self, Part::Operand | Part::Function | Part::Prefix)
    }
}

pub(crate) fn connective(expr: &Expr) -> Option<Connective> {
    match expr.kind() {
        Kind::Text(_) if expr.child(0).width() <= 7 => match plain_text(expr.child(0))?.trim() {
            "or" => Some(Connective::Or),
            "and" => Some(Connective::And),
            _ => None,
        },
        _ => match expr.character()? {
            '∨' => Some(Connective::Or),
            '∧' => Some(Connective::And),
            '⇒' | '⟹' => Some(Connective::Implies),
            '⇔' | '⟺' => Some(Connective::Equivalent),
            _ => None,
        },
    }
}

/// The characters of a slot that holds nothing else.
pub(crate) fn plain_text(slot: &Expr) -> Option<String> {
    let character = |token: &Expr| match token.kind() {
        Kind::Character(character) => Some(*character),
        _ => token.character(),
    };
    slot.tokens().map(character).collect()
}

/// Words, as against one word that names something.
fn is_prose(slot: &Expr) -> bool {
    !slot
        .tokens()
        .all(|token| matches!(token.kind(), Kind::Character(c) if c.is_alphanumeric() || *c == '-'))
}

/// `d`, upright or not, or `∂`.
pub(crate) fn is_differential(expr: &Expr) -> bool {
    match expr.kind() {
        Kind::Font(Alphabet::Upright) | Kind::Text(_) | Kind::Group => {
            is_differential(expr.child(0))
        }
        Kind::Macro(_) => expr.children().get(0).is_some_and(is_differential),
        Kind::Character('d') => true,
        Kind::Function { name, .. } => name == "d",
        _ => matches!(expr.character(), Some('d' | 'ⅆ' | '∂')),
    }
}

/// The `Δ` of `Δx`.
pub(crate) fn is_delta(expr: &Expr) -> bool {
    matches!(expr.character(), Some('Δ' | '∆'))
}

/// The word `mod`, however it is dressed.
pub(crate) fn is_mod(expr: &Expr) -> bool {
    match expr.kind() {
        Kind::Font(Alphabet::Upright) | Kind::Text(_) => {
            expr.child(0).width() == 3 && plain_text(expr.child(0)).as_deref() == Some("mod")
        }
        Kind::Macro(_) | Kind::Class(_) => expr.children().get(0).is_some_and(is_mod),
        _ => false,
    }
}

/// Whether `fraction` is like `dy/dx`, and not like `d/(d+1)` or `d₁x/d₂x`.
pub(crate) fn is_differential_quotient(fraction: &Expr) -> bool {
    let is_differential_term = |slot: &Expr| {
        slot.token(0).is_some_and(is_differential)
            && !matches!(slot.token(1).map(Expr::kind), Some(Kind::Subscript(_)))
            && *slot.kind() != Kind::Sum
    };
    let (top, bottom) = (fraction.child(0), fraction.child(1));
    is_differential_term(top)
        && is_differential_term(bottom)
        && bottom.width() > 1
        && *bottom.kind() != Kind::Power
}

fn is_derivative_operator(fraction: &Expr) -> bool {
    let top = fraction.child(0);
    let operator_alone = top.width() == 1 || top.width() == 2 && *top.kind() == Kind::Power;
    operator_alone && is_differential_quotient(fraction)
}

/// The token that scripts are set on.
pub(crate) fn nucleus(mut expr: &Expr) -> &Expr {
    while let (Kind::Scripted | Kind::Power, Some(base)) = (expr.kind(), expr.children().get(0)) {
        expr = base;
    }
    expr
}

/// Whether `expr` is a letter or word, perhaps decorated.
pub(crate) fn is_name(expr: &Expr) -> bool {
    match nucleus(expr).kind() {
        Kind::Symbol(symbol) => symbol.character.is_alphabetic(),
        Kind::Font(_) | Kind::Text(_) => {
            let content = nucleus(expr).child(0);
            is_name(content) || plain_text(content).is_some_and(|word| is_word(&word))
        }
        Kind::Accent { .. } | Kind::Line { .. } | Kind::Group => is_name(nucleus(expr).child(0)),
        Kind::Macro(_) => {
            matches!(nucleus(expr).children().to_vec().as_slice(), [template] if is_name(template))
        }
        _ => false,
    }
}

fn is_word(word: &str) -> bool {
    word.starts_with(char::is_alphabetic)
        && word.chars().all(|c| c.is_alphanumeric() || c == '-' || c == '_')
}

/// Whether `head` followed by `brackets` is a function's value, as in `f(x+1)`, and not a product,
/// as in `x(x+1)`. Notation does not say, so this follows custom.
pub(crate) fn is_applied(head: &Expr, brackets: &Expr) -> bool {
    let Kind::Brackets(pair) = brackets.kind() else { return false };
    match Part::of(head) {
        Part::Function => return true,
        Part::Prefix => return matches!(head.kind(), Kind::Function { name, .. } if name != "lim"),
        _ => {}
    }
    let content = brackets.child(0);
    let needs_no_brackets =
        !matches!(content.kind(), Kind::Sum | Kind::Product | Kind::Power | Kind::Fraction(_));
    match head.kind() {
        Kind::Fraction(_) => return needs_no_brackets && is_differential_quotient(head),
        Kind::Application if is_index(brackets) => {
            return head.children().last().is_some_and(is_index);
        }
        _ => {}
    }
    let letter = nucleus(head).character();
    if !matches!(pair.characters(), Some(('(', ')') | ('[', ']')))
        || !is_name(head) && !matches!(nucleus(head).kind(), Kind::Unknown(_))
        || matches!(letter, Some('e' | 'i' | 'π'))
            && !matches!(content.kind(), Kind::List | Kind::Row)
        || letter.is_some()
            && content.width() > 1
            && content.tokens().any(|token| token.character() == letter)
    {
        return false;
    }
    let is_word = |name: &Expr| match name.kind() {
        Kind::Font(Alphabet::Bold | Alphabet::BoldSymbol) => name.child(0).width() > 1,
        Kind::Accent { .. } | Kind::Line { .. } => {
            name.child(0).character().is_some_and(is_function_letter)
        }
        _ => name.character().is_none_or(is_function_letter),
    };
    is_word(nucleus(head))
        || is_index(brackets) && *head.kind() != Kind::Power
        || head.tokens().any(|token| token.character() == Some('′'))
        || needs_no_brackets && !is_raised(head) && !is_known_call(content)
}

/// Whether `name` has an exponent. One in brackets, as in `y⁽⁴⁾`, is an order or a count.
fn is_raised(name: &Expr) -> bool {
    *name.kind() == Kind::Power && !matches!(name.child(1).child(0).kind(), Kind::Brackets(_))
}

/// Square brackets group only what has brackets in it already. Otherwise they hold an index.
fn is_index(brackets: &Expr) -> bool {
    let is_round = |token: &Expr| {
        matches!(token.kind(), Kind::Brackets(pair) if pair.open.character == Some('('))
            || matches!(token.kind(), Kind::Fraction(_) | Kind::Table(_))
    };
    matches!(brackets.kind(), Kind::Brackets(pair) if pair.characters() == Some(('[', ']')))
        && !brackets.child(0).tokens().any(is_round)
}

fn is_function_letter(letter: char) -> bool {
    "fghEFGHOPΓΘΦΨΩζϕφψ".contains(letter)
}

fn is_known_call(expr: &Expr) -> bool {
    *expr.kind() == Kind::Application
        && matches!(expr.token(0).map(Expr::kind), Some(Kind::Function { name, .. }) if Function::named(name).is_some())
}

pub(crate) fn starts_with_sign(expr: &Expr) -> bool {
    expr.token(0).is_some_and(|token| Part::of(token) == Part::Sign)
}
