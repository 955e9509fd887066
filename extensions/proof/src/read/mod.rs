//! Reading a side of a step as a term.
//!
//! The model's grammar gives a formula one reading. A proofreader needs the others too, since it
//! may accuse a step only if it fails in all of them, and it needs the place of each sign and
//! number. So this reads the tokens again. What a name is, the note's table of names decides.

mod binders;
mod calculus;
mod functions;
mod names;
mod operands;
mod series;

use std::rc::Rc;

use radicand_model::{Class, Expr, Kind, Names};
use rustc_hash::FxHashMap;

use crate::notation::{Gap, Token, text_of};
use crate::term::{MAX_DEPTH, MatrixOp, Name, Op, Shape, Term, Traits, hash_text};

/// How many factors may lie one inside another.
const MAX_NESTING: usize = 48;

/// What could not be read, as a clause for the user.
#[derive(Clone)]
pub(crate) struct Obstacle(pub String);

pub(crate) type Read<T = Term> = Result<T, Obstacle>;

/// Notation that has a second customary reading.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Ambiguity {
    /// `a/bc`.
    Slash,
    /// `log 2x`, `d/dx f g` and `∏ xᵢ c`.
    Reach,
    /// `ln(x)²`.
    PowerOfCall,
    /// `2½` and `2e−1`.
    Numeral,
    /// `p(x + 1)`.
    Call,
    /// `dx`.
    Differential,
    /// `j`, which engineers write for `i`.
    Imaginary,
}

impl Ambiguity {
    pub fn other_reading(self) -> &'static str {
        match self {
            Ambiguity::Slash => "with only one factor under the slash",
            Ambiguity::Reach => "with an operator reaching over fewer factors, or more",
            Ambiguity::PowerOfCall => "with the exponent on the function's argument",
            Ambiguity::Numeral => "with the other reading of a number such as 2½ or 2e−1",
            Ambiguity::Call => "with the other reading of a letter before a bracket",
            Ambiguity::Differential => "with d as a factor",
            Ambiguity::Imaginary => "with j as the imaginary unit",
        }
    }
}

/// A part of a side that a repair could change.
pub(crate) struct Site {
    pub node: Term,
    pub tokens: Vec<Token>,
    pub role: Role,
}

pub(crate) enum Role {
    /// A term of a sum, or all of a slot. Its tokens start with its sign, if it has one.
    Summand,
    Factor,
    Number,
}

pub(crate) struct Reader<'a> {
    table: &'a Names,
    known: FxHashMap<Expr, Rc<Name>>,
    /// The ambiguity to read the other way.
    pub flipped: Option<Ambiguity>,
    /// The names that [`Ambiguity::Call`] reads the other way, each with whether it was a function.
    pub doubtful_heads: Vec<(u64, bool)>,
    /// The ambiguities met.
    pub met: Vec<Ambiguity>,
    /// The names that only custom made a function, or a factor, of the bracket after them.
    pub guessed_heads: Vec<(u64, bool)>,
    /// The names met with no bracket after them.
    pub lone_names: Vec<u64>,
    /// The sites met, if they are wanted.
    pub sites: Option<Vec<Site>>,
    /// The variables of the sums and integrals around the place being read.
    bound: Vec<Term>,
    /// The variable of the latest integral, which `[F]ₐᵇ` refers to.
    integration_variable: Option<Term>,
    /// Whether the reader is in a subscript or a declaration, where nothing is looked up.
    is_aside: bool,
    depth: usize,
}

/// The tokens still to be read.
type Input<'a, 'b> = &'a mut &'b [Token];

fn advance<'b>(input: Input<'_, 'b>) -> Option<&'b Token> {
    let (first, rest) = input.split_first()?;
    *input = rest;
    Some(first)
}

fn next_character(input: &[Token]) -> char {
    input.first().map_or('\0', |token| token.character)
}

fn is_sign(character: char) -> bool {
    matches!(character, '+' | '−' | '±' | '∓')
}

fn unreadable<T>(token: Option<&Token>) -> Read<T> {
    Err(Obstacle(match token.map(|token| (token.kind(), text_of(&token.expr))) {
        None => "a part of it is missing".into(),
        Some((Kind::Table(_), _)) => "this kind of table cannot be tested".into(),
        Some((_, text)) if text.is_empty() || text.chars().count() > 24 => {
            "it has notation that cannot be tested".into()
        }
        Some((_, text)) => format!("“{text}” cannot be tested here"),
    }))
}

fn too_deep<T>() -> Read<T> {
    Err(Obstacle("it is nested too deeply to be tested".into()))
}

fn signed(sign: char, term: Term) -> Term {
    match sign {
        '−' => term.under(Op::Negate),
        '±' => term.under(Op::PlusMinus),
        '∓' => term.under(Op::PlusMinus).under(Op::Negate),
        _ => term,
    }
}

impl<'a> Reader<'a> {
    pub fn new(table: &'a Names) -> Reader<'a> {
        Reader {
            table,
            known: FxHashMap::default(),
            flipped: None,
            doubtful_heads: Vec::new(),
            met: Vec::new(),
            guessed_heads: Vec::new(),
            lone_names: Vec::new(),
            sites: None,
            bound: Vec::new(),
            integration_variable: None,
            is_aside: false,
            depth: 0,
        }
    }

    /// Reads all of `tokens`.
    pub fn expression(&mut self, mut tokens: &[Token]) -> Read {
        let term = self.sum(&mut tokens)?;
        if tokens.is_empty() { Ok(term) } else { unreadable(tokens.first()) }
    }

    fn slot(&mut self, token: &Token, child: usize) -> Read {
        self.expression(&token.inside(child))
    }

    /// Notes an ambiguity, and tells whether to take its other reading.
    fn is_flipped(&mut self, ambiguity: Ambiguity) -> bool {
        if !self.met.contains(&ambiguity) {
            self.met.push(ambiguity);
        }
        self.flipped == Some(ambiguity)
    }

    /// Notes that `node` was read from what `start` has and `rest` lacks.
    fn record(&mut self, node: &Term, start: &[Token], rest: &[Token], role: Role) {
        if let Some(sites) = &mut self.sites {
            let tokens = start[..start.len() - rest.len()].to_vec();
            sites.push(Site { node: node.clone(), tokens, role });
        }
    }

    fn sum(&mut self, input: Input) -> Read {
        let mut terms = vec![self.summand(input)?];
        while is_sign(next_character(input)) {
            terms.push(self.summand(input)?);
        }
        series::joined(Op::Sum, terms)
    }

    fn summand(&mut self, input: Input) -> Read {
        let start = *input;
        let sign = next_character(input);
        if is_sign(sign) {
            advance(input);
        }
        let term = signed(sign, self.product(input)?);
        self.record(&term, start, input, Role::Summand);
        Ok(term)
    }

    fn product(&mut self, input: Input) -> Read {
        // A dot with nothing before it has lost its factor, which a repair can put back.
        if next_character(input) == '⋅' && input.len() > 1 && !self.is_aside {
            advance(input);
        }
        let mut factors = vec![self.factor(input)?];
        while let Some(token) = input.first() {
            let operator = token.character;
            if factors[0].depth > MAX_DEPTH {
                return too_deep();
            } else if matches!(operator, '/' | '÷') {
                advance(input);
                let above = series::joined(Op::Product, std::mem::take(&mut factors))?;
                factors.push(self.over(above, input)?);
            } else if matches!(operator, '⋅' | '×' | '∗') {
                advance(input);
                if next_character(input) == '⋅' && input.get(1).is_some_and(starts_factor) {
                    advance(input);
                }
                let next = self.factor(input)?;
                let is_array = |term: &Term| match term.name() {
                    Some(name) => matches!(name.nature.shape, Shape::Array(..)),
                    None => term.traits.has(Traits::ARRAY),
                };
                match factors.pop_if(|last| operator == '×' && is_array(last) && is_array(&next)) {
                    Some(last) => factors.push(last.with(Op::Matrix(MatrixOp::Cross), &next)),
                    None => factors.push(next),
                }
            } else if is_unknown_operator(token) {
                advance(input);
                let left = series::joined(Op::Product, std::mem::take(&mut factors))?;
                factors.push(left.with(unknown_operator(token), &self.run(input, |_, _| true)?));
            } else if starts_factor(token) {
                let last = &factors[factors.len() - 1];
                let is_digits = token.character.is_ascii_digit();
                if is_digits && matches!(last.op, Op::Number(_) | Op::Decimal(..)) {
                    return unreadable(Some(token));
                }
                let is_fraction = matches!(token.kind(), Kind::Fraction(_));
                let may_be_mixed = is_fraction && last.number().is_some();
                let next = self.factor(input)?;
                let is_mixed = may_be_mixed && next.args.iter().all(|it| it.number().is_some());
                match factors.pop_if(|_| is_mixed && self.is_flipped(Ambiguity::Numeral)) {
                    Some(whole) => factors.push(whole.with(Op::Sum, &next)),
                    None => factors.push(next),
                }
            } else {
                break;
            }
        }
        series::joined(Op::Product, factors)
    }

    /// `above` divided by what follows a slash.
    fn over(&mut self, above: Term, input: Input) -> Read {
        let start = *input;
        let mut below = self.run(input, |_, _| true)?;
        let is_bracketed =
            matches!(start[0].kind(), Kind::Brackets(_)) && start.len() == input.len() + 1;
        if matches!(below.op, Op::Product) && !is_bracketed && self.is_flipped(Ambiguity::Slash) {
            *input = start;
            below = self.factor(input)?;
        }
        self.record(&below, start, input, Role::Summand);
        Ok(calculus::of_differentials(&above, &below)
            .unwrap_or_else(|| above.with(Op::Quotient, &below)))
    }

    /// Factors with nothing between them, for as long as `continues` accepts the next.
    fn run(&mut self, input: Input, continues: fn(&Term, &[Token]) -> bool) -> Read {
        let mut factors = vec![self.factor(input)?];
        while input.first().is_some_and(|next| next.gap == Gap::None && starts_factor(next))
            && continues(&factors[factors.len() - 1], input)
        {
            factors.push(self.factor(input)?);
        }
        series::joined(Op::Product, factors)
    }

    fn factor(&mut self, input: Input) -> Read {
        if self.depth >= MAX_NESTING {
            return too_deep();
        }
        let start = *input;
        self.depth += 1;
        let term = match next_character(input) {
            sign if is_sign(sign) => {
                advance(input);
                self.run(input, |_, _| true).map(|term| signed(sign, term))
            }
            _ => self.operand(input),
        };
        self.depth -= 1;
        let term = term?;
        if term.depth > MAX_DEPTH {
            return too_deep();
        }
        self.record(&term, start, input, Role::Factor);
        Ok(term)
    }

    /// The items between a call's brackets. Bars and semicolons stay among them as marks.
    fn arguments(&mut self, tokens: &[Token]) -> Read<Vec<Term>> {
        let (mut items, mut start, mut depth) = (Vec::new(), 0, 0);
        for (index, token) in tokens.iter().enumerate() {
            depth += i32::from(token.is_opener()) - i32::from(token.is_closer());
            let mark = match token.character {
                _ if depth > 0 => continue,
                ',' | '∩' => None,
                '|' | '∣' | '‖' | '∥' => Some(BAR),
                ';' => Some(SEMICOLON),
                _ => continue,
            };
            if start < index {
                items.push(self.item(&tokens[start..index])?);
                items.extend(mark.map(|mark| Term::leaf(Op::Mark(mark))));
            }
            start = index + 1;
        }
        items.push(self.item(&tokens[start..])?);
        Ok(items)
    }

    /// An expression, or a comparison such as `0 < x ≤ 1`.
    pub fn item(&mut self, tokens: &[Token]) -> Read {
        if let [only] = tokens
            && (only.is_dots() || only.character == '⋅')
        {
            return Ok(Term::leaf(Op::Mark(DOTS)));
        }
        let mut sides = tokens.split(|token| token.relation().is_some());
        let mut left = self.expression(sides.next().unwrap_or_default())?;
        let mut links = Vec::new();
        for (sign, side) in tokens.iter().filter(|token| token.relation().is_some()).zip(sides) {
            let Some(relation @ ('=' | '<' | '>' | '≤' | '≥' | '≠')) = sign.relation() else {
                return unreadable(Some(sign));
            };
            let right = self.expression(side)?;
            links.push(left.with(Op::Compare(relation), &right));
            left = right;
        }
        Ok(if links.is_empty() { left } else { Term::joined(Op::Product, links) })
    }
}

/// The marks that stand among arguments.
pub(crate) const BAR: u64 = 1;
const SEMICOLON: u64 = 2;
const DOTS: u64 = 3;

fn starts_factor(token: &Token) -> bool {
    match token.kind() {
        Kind::Symbol(symbol) => {
            matches!(symbol.class, Class::Ordinary | Class::Large | Class::Open | Class::Inner)
                && !matches!(symbol.character, '/' | '|' | '‖')
        }
        Kind::Delimiter(_) => token.is_opener(),
        _ => !token.is_script() && token.relation().is_none(),
    }
}

fn is_unknown_operator(token: &Token) -> bool {
    matches!(token.character, '∘' | '⊗' | '⊙' | '⊕' | '∪' | '∩' | '∖' | '∧' | '⋆')
}

/// An operator that is not known is some function of its two operands.
fn unknown_operator(token: &Token) -> Op {
    let written = token.expr.clone();
    Op::Symbol(Rc::new(Name { written, ..Name::fresh(hash_text(&text_of(&token.expr))) }), 0)
}
