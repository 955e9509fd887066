//! The tokens of a slot as a reader sees them: with macros shown out, and without what only
//! dresses or spaces them.

use std::rc::Rc;

use radicand_model::{Adjustment, Alphabet, Class, Enclosure, Expr, Kind, Span, Step, group};

/// The space before a token.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub(crate) enum Gap {
    None,
    Thin,
    /// Wide enough to part two statements.
    Wide,
}

#[derive(Clone)]
pub(crate) struct Token {
    pub expr: Expr,
    /// Its character, if it is a symbol or a lone delimiter, or else `'\0'`.
    pub character: char,
    pub gap: Gap,
    slot: Rc<[Step]>,
    index: usize,
    /// Whether the place is its own, and not that of the macro or the pair that it comes from.
    is_exact: bool,
}

impl Token {
    /// The tokens of one of its slots.
    pub fn inside(&self, child: usize) -> Vec<Token> {
        let mut row = Row::default();
        row.add_child(self, child);
        row.tokens
    }

    pub fn kind(&self) -> &Kind {
        self.expr.kind()
    }

    pub fn is_script(&self) -> bool {
        matches!(self.kind(), Kind::Subscript(_) | Kind::Superscript(_))
    }

    pub fn is_opener(&self) -> bool {
        matches!(self.character, '(' | '[' | '{' | '⟨')
    }

    pub fn is_closer(&self) -> bool {
        matches!(self.character, ')' | ']' | '}' | '⟩')
    }

    /// Whether it is a sign of arithmetic that needs something after it.
    pub fn is_operator(&self) -> bool {
        matches!(self.character, '+' | '−' | '±' | '∓' | '⋅' | '×' | '/' | '÷' | '∗')
    }

    pub fn is_dots(&self) -> bool {
        matches!(self.character, '…' | '⋯' | '⋮' | '⋱')
    }

    /// Its relation in one spelling, if it is one. `?` stands for those that have no character.
    pub fn relation(&self) -> Option<char> {
        match self.kind() {
            Kind::Symbol(symbol) if symbol.class == Class::Relation => {
                Some(match symbol.character {
                    '∣' | '∥' => return None,
                    '=' if symbol.negated => '≠',
                    _ if symbol.negated => '?',
                    '⩽' | '≦' => '≤',
                    '⩾' | '≧' => '≥',
                    '≜' | '≝' => '≔',
                    '≃' | '≅' | '≐' => '≈',
                    '⟹' | '∴' => '⇒',
                    '⟺' => '⇔',
                    other => other,
                })
            }
            Kind::Stack { .. } => match &self.inside(1)[..] {
                // `def`, `!` or `d` over an equals sign makes it something else.
                [base] if base.relation() == Some('=') => {
                    Some(match text_of(self.expr.child(0)).trim_matches([' ', '.']) {
                        "def" | "Δ" | "△" => '≔',
                        "!" | "?" | "d" | "D" | "set" => '?',
                        _ => '=',
                    })
                }
                [base] => base.relation(),
                _ => None,
            },
            Kind::Arrow('=') => Some('='),
            Kind::Arrow(_) | Kind::Class(Class::Relation) => Some('?'),
            _ => None,
        }
    }

    pub fn span(&self) -> Span {
        Span { slot: self.slot.to_vec(), range: self.index..self.index + 1 }
    }

    /// Its place, if an edit there changes just this token.
    pub fn exact_span(&self) -> Option<Span> {
        self.is_exact.then(|| self.span())
    }

    fn standing_for(&self, expr: Expr) -> Token {
        Token { character: character_of(&expr), expr, is_exact: false, ..self.clone() }
    }
}

fn character_of(expr: &Expr) -> char {
    match expr.kind() {
        Kind::Symbol(symbol) if !symbol.negated => symbol.character,
        Kind::Delimiter(delimiter) => delimiter.character.unwrap_or('\0'),
        _ => '\0',
    }
}

fn is_arithmetic(token: &Expr) -> bool {
    matches!(token.character(), Some('+' | '−' | '⋅' | '×'))
}

/// Whether upright letters with a dash among them are a word, such as "ex-Gaussian".
fn is_hyphenated(font: &Expr) -> bool {
    *font.kind() == Kind::Font(Alphabet::Upright) && font.child(0).width() > 1
}

/// The tokens of a whole formula.
pub(crate) fn tokens_of(formula: &Expr) -> Vec<Token> {
    let mut row = Row::default();
    row.add_slot(formula, Rc::from([]), None);
    row.tokens
}

struct Row {
    tokens: Vec<Token>,
    gap: Gap,
}

impl Default for Row {
    fn default() -> Row {
        Row { tokens: Vec::new(), gap: Gap::None }
    }
}

impl Row {
    fn add_child(&mut self, parent: &Token, child: usize) {
        let Some(content) = parent.expr.children().get(child) else { return };
        if parent.is_exact {
            let path = parent.slot.iter().copied().chain([Step { token: parent.index, child }]);
            self.add_slot(content, path.collect(), None);
        } else {
            self.add_slot(content, parent.slot.clone(), Some(parent.index));
        }
    }

    /// `shared` is the index of the one token that all of these come from.
    fn add_slot(&mut self, slot: &Expr, path: Rc<[Step]>, shared: Option<usize>) {
        let mut tokens = slot.tokens().enumerate().peekable();
        while let Some((index, expr)) = tokens.next() {
            let token = Token {
                expr: expr.clone(),
                character: character_of(expr),
                gap: Gap::None,
                slot: path.clone(),
                index: shared.unwrap_or(index),
                is_exact: shared.is_none(),
            };
            if token.character != '\0' {
                self.push(token);
                continue;
            }
            let is_script =
                |next: &Expr| matches!(next.kind(), Kind::Subscript(_) | Kind::Superscript(_));
            self.add(token, tokens.peek().is_some_and(|(_, next)| is_script(next)));
        }
    }

    fn add(&mut self, token: Token, has_script: bool) {
        use Adjustment::*;
        match token.kind() {
            Kind::Space(length) if length.em() > 0.9 => self.gap = Gap::Wide,
            Kind::Space(length) if length.em() > 0.0 && self.gap == Gap::None => {
                self.gap = Gap::Thin;
            }
            Kind::Space(_)
            | Kind::Comment(_)
            | Kind::Directive(_)
            | Kind::Label(_)
            | Kind::NoNumber
            | Kind::Tag { .. }
            | Kind::Delimiter(_)
            | Kind::Adjustment(Phantom | HorizontalPhantom | VerticalPhantom) => {}
            Kind::Macro(name) if !name.ends_with("mod") => {
                self.add_slot(&token.expr.expand_macros(), token.slot.clone(), Some(token.index));
            }
            Kind::Group if has_script && token.expr.child(0).width() == 0 => self.push(token),
            Kind::Group if token.expr.child(0).character() == Some(',') => self.push(token),
            Kind::Class(Class::Relation) => self.push(token),
            Kind::Class(_) | Kind::Adjustment(_) => self.add_child(&token, 0),
            Kind::Enclosure(Enclosure::Frame | Enclosure::Shade(_) | Enclosure::ColorFrame(_)) => {
                self.add_child(&token, 0);
            }
            // A font around operators, as in `\mathbf{u + v}`, is for the letters among them.
            Kind::Font(_)
                if token.expr.child(0).tokens().any(is_arithmetic)
                    && !is_hyphenated(&token.expr) =>
            {
                for inner in token.inside(0) {
                    self.gap = inner.gap;
                    let dressed = inner
                        .character
                        .is_alphabetic()
                        .then(|| token.expr.with_child(0, inner.expr.clone()));
                    self.push(dressed.map_or_else(|| inner.clone(), |it| inner.standing_for(it)));
                }
            }
            kind if kind.is_transparent() => self.add_child(&token, 0),
            // A pair that is broken over two rows has a blank on one side of each.
            Kind::Brackets(pair)
                if pair.characters().is_none()
                    && !token
                        .expr
                        .child(0)
                        .tokens()
                        .any(|it| matches!(it.kind(), Kind::Table(_))) =>
            {
                let side = |side: Option<char>| side.map(|it| token.standing_for(Expr::symbol(it)));
                side(pair.open.character).into_iter().for_each(|open| self.push(open));
                self.add_child(&token, 0);
                side(pair.close.character).into_iter().for_each(|close| self.push(close));
            }
            _ => self.push(token),
        }
    }

    fn push(&mut self, mut token: Token) {
        token.gap = std::mem::replace(&mut self.gap, Gap::None);
        self.tokens.push(token);
    }
}

/// The index of what closes the lone bracket that `tokens` start with.
pub(crate) fn closer_of(tokens: &[Token]) -> Option<usize> {
    let mut depth = 0;
    tokens.iter().position(|token| {
        depth += i32::from(token.is_opener()) - i32::from(token.is_closer());
        depth == 0
    })
}

/// The tokens as one expression.
pub(crate) fn expr_of(tokens: &[Token]) -> Expr {
    group(&tokens.iter().map(|token| token.expr.clone()).collect::<Vec<_>>())
}

/// Where the tokens are, or as many of the first ones as share a slot.
pub(crate) fn span_of(tokens: &[Token]) -> Option<Span> {
    let (first, last) = (tokens.first()?.span(), tokens.last()?.span());
    let cell = |span: &Span, depth: usize| span.slot.get(depth).copied();
    let shared = first.slot.iter().zip(&last.slot).take_while(|(a, b)| a == b).count();
    match cell(&first, shared).zip(cell(&last, shared)) {
        Some((a, b)) if a.token == b.token => {
            let in_cell = |token: &&Token| token.slot.get(shared) == Some(&a);
            span_of(&tokens[..tokens.iter().take_while(in_cell).count()])
        }
        _ => Some(Span::between(&first.start(), &last.end())),
    }
}

/// The characters in `expr`, in order.
pub(crate) fn text_of(expr: &Expr) -> String {
    let mut text = String::new();
    expr.any(|node| {
        match node.kind() {
            Kind::Character(character) => text.push(*character),
            Kind::Symbol(symbol) => text.push(symbol.character),
            Kind::Function { name, .. } | Kind::Unknown(name) => text.push_str(name),
            _ => {}
        }
        false
    });
    text
}

/// The tokens as they stand in `formula`, with their spaces and macros where they share a slot.
pub(crate) fn written(tokens: &[Token], formula: &Expr) -> Expr {
    let is_whole = |span: &Span| tokens.last().is_some_and(|last| span.contains(&last.span()));
    span_of(tokens)
        .filter(is_whole)
        .and_then(|span| formula.at(&span))
        .unwrap_or_else(|| expr_of(tokens))
}
