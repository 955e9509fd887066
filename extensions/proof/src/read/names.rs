//! Names with their accents, indices and arguments.

use std::f64::consts::{E, PI};
use std::rc::Rc;

use radicand_model::{Alphabet, Basis, Constant, Expr, Kind, Meaning, Sort, TextStyle, group};

use super::calculus::MAX_ORDER;
use super::operands::{primes, take_pair};
use super::{Ambiguity, Input, Read, Reader, advance};
use crate::notation::{Gap, Token, expr_of, text_of, tokens_of};
use crate::term::{Binder, Name, Nature, Op, Shape, Special, Term, Traits, hash_text};

/// The letters, alphabet and accents of a name.
pub(super) struct Spelling {
    pub word: String,
    /// A space for the alphabets that do not make a different name.
    pub font: char,
    pub marks: String,
    /// Whether it is set as a function's name is.
    pub is_upright: bool,
    /// A subscript that stands inside the accent or the font, as in `\bar{x_i}`.
    below: Option<Token>,
}

pub(super) fn spelling(token: &Token) -> Option<Spelling> {
    let plain = |word: String, is_upright| {
        let is_word = word.starts_with(char::is_alphabetic)
            && word.chars().all(|c| c.is_alphanumeric() || c == '-' || c == '_');
        is_word.then(|| Spelling { word, font: ' ', marks: String::new(), is_upright, below: None })
    };
    let inner = || match &token.inside(0)[..] {
        [only] => spelling(only),
        [only, below] if matches!(below.kind(), Kind::Subscript(_)) => {
            Some(Spelling { below: Some(below.clone()), ..spelling(only)? })
        }
        several if several.iter().all(|it| it.character.is_alphanumeric()) => {
            plain(text_of(&token.expr), false)
        }
        _ => None,
    };
    let marked = |mark: &str| inner().map(|it| Spelling { marks: it.marks.clone() + mark, ..it });
    match token.kind() {
        Kind::Symbol(_) if token.character.is_alphabetic() => plain(token.character.into(), false),
        Kind::Function { name, .. } => plain(name.to_string(), true),
        Kind::Text(TextStyle::Bold) => {
            Some(Spelling { font: 'b', ..plain(text_of(&token.expr).trim().into(), false)? })
        }
        Kind::Text(_) | Kind::OperatorName { .. } => {
            plain(text_of(&token.expr).trim().into(), true)
        }
        Kind::Font(alphabet) => {
            let inner = inner()?;
            let font = match alphabet {
                Alphabet::Bold | Alphabet::BoldSymbol => 'b',
                Alphabet::Calligraphic | Alphabet::Script => 'c',
                Alphabet::Fraktur => 'f',
                Alphabet::DoubleStruck => 'd',
                _ => inner.font,
            };
            Some(Spelling { font, is_upright: *alphabet == Alphabet::Upright, ..inner })
        }
        Kind::Line { below: false } | Kind::Accent { mark: '\u{304}', .. } => {
            marked("¯").filter(|it| it.word.chars().count() == 1)
        }
        Kind::Line { below: true } => marked("_"),
        Kind::Accent { mark: '\u{307}', .. } => marked("˙"),
        Kind::Accent { mark: '\u{308}', .. } => marked("˙˙"),
        Kind::Accent { mark, .. } => marked(&mark.to_string()),
        _ => None,
    }
}

/// Whether a superscript is part of the name, as in `x*` and `x^{(new)}`.
fn is_label(script: &[Token]) -> bool {
    match script {
        [only] => match only.kind() {
            Kind::Text(_) | Kind::Font(Alphabet::Upright) => {
                !matches!(text_of(&only.expr).as_str(), "T" | "t" | "⊤")
            }
            Kind::Symbol(_) => {
                !only.character.is_alphanumeric() && !matches!(only.character, '⊤' | '⊺' | '∞')
            }
            _ => false,
        },
        _ => false,
    }
}

impl Reader<'_> {
    /// The name that comes next, with its indices and arguments, if one does.
    pub(super) fn symbol(&mut self, input: Input) -> Read<Option<Term>> {
        let start = *input;
        let prefix = self.take_increment(input);
        let Some(mut spelling) = input.first().and_then(spelling) else { return Ok(None) };
        let mut written = start[..start.len() - input.len() + 1].to_vec();
        advance(input);
        spelling.word.insert_str(0, prefix);
        let (mut below, mut counter, mut power, mut order) = (spelling.below.take(), None, None, 0);
        while let Some(token) = input.first() {
            match token.kind() {
                _ if primes(token) > 0 => order += primes(token),
                Kind::Subscript(_) if below.is_none() => {
                    below = Some(token.clone());
                    written.push(token.clone());
                }
                Kind::Superscript(_) if power.is_none() => match &token.inside(0)[..] {
                    label if is_label(label) => spelling.marks += &text_of(&token.expr),
                    [only] if spelling.word != "e" && is_round(only) => {
                        counter = Some(only.inside(0))
                    }
                    _ => power = Some(token),
                },
                _ => break,
            }
            advance(input);
        }
        let head = expr_of(&written);
        if below.is_none()
            && counter.is_none()
            && order == 0
            && spelling.marks.is_empty()
            && let Some(constant) = self.constant(&spelling, &head, power.is_some())
        {
            return self.with_power(constant, &written, power).map(Some);
        }
        let mut indices = below.map_or(Vec::new(), |below| self.indices(&below.inside(0)));
        if let Some(counter) = counter {
            spelling.marks += "()";
            indices.extend(self.indices(&counter));
        }
        let mut name = self.name(spelling, head);
        let is_inverse = power.is_some_and(|power| text_of(&power.expr) == "−1");
        let arguments =
            self.take_arguments(&name, order > 0, power.is_some() && !is_inverse, input)?;
        let count = indices.len();
        let Some(arguments) = arguments else {
            if order > 0 {
                let marks = name.marks.clone() + &"′".repeat(order);
                let (word, written) = (name.word.clone(), name.written.clone());
                let font = if name.key == name.entries { ' ' } else { 'b' };
                name = Rc::new(Name::new(word, font, marks, written, name.nature.clone()));
            }
            let symbol = Term::new(Op::Symbol(name, count), indices);
            return self.with_power(symbol, &written, power).map(Some);
        };
        let at = |arguments: &[Term]| {
            Term::new(Op::Symbol(name.clone(), count), [&indices[..], arguments].concat())
        };
        let dummy = Term::fresh(0);
        let general = at(std::slice::from_ref(&dummy));
        Ok(Some(match &arguments[..] {
            [_] if is_inverse => general.bind(Binder::Inverse, &dummy, &arguments),
            [_] if (1..=MAX_ORDER).contains(&order) => {
                let derive =
                    |body: Term, point: &[Term]| body.bind(Binder::Derivative, &dummy, point);
                let lower =
                    (1..order).fold(general, |body, _| derive(body, std::slice::from_ref(&dummy)));
                self.with_power(derive(lower, &arguments), &written, power)?
            }
            _ if order > 0 => return super::unreadable(start.first()),
            [x] if name.word == "Γ" && count == 0 && name.marks.is_empty() => {
                self.with_power(x.under(Op::Special(Special::Gamma)), &written, power)?
            }
            _ => self.with_power(at(&arguments), &written, power)?,
        }))
    }

    fn with_power(&mut self, base: Term, written: &[Token], power: Option<&Token>) -> Read {
        match power {
            Some(power) => self.raised(base, written, power),
            None => Ok(base),
        }
    }

    /// Takes the `Δ` of `Δx` or the `d` of `dx`, which belongs to the name after it.
    fn take_increment(&mut self, input: Input) -> &'static str {
        let [first, next, ..] = *input else { return "" };
        if !matches!(first.character, 'Δ' | '∆' | 'd' | '\0') || next.gap == Gap::Wide {
            return "";
        }
        let Some((first, next)) = spelling(first).zip(spelling(next)) else { return "" };
        let prefix = match first.word.as_str() {
            "Δ" => "Δ",
            "d" if first.is_upright => "d",
            "d" if "xyztuvwrsθ".contains(&next.word)
                && !self.is_flipped(Ambiguity::Differential) =>
            {
                "d"
            }
            _ => return "",
        };
        advance(input);
        prefix
    }

    fn constant(&mut self, spelling: &Spelling, head: &Expr, has_power: bool) -> Option<Term> {
        if !matches!(spelling.word.as_str(), "e" | "i" | "j" | "π") || spelling.font != ' ' {
            return None;
        }
        let is_named = |variable: &Term| variable.name().is_some_and(|it| it.word == spelling.word);
        if self.is_aside || self.bound.iter().any(is_named) {
            return None;
        }
        let fact = self.table.get(head);
        match fact.sort {
            Sort::Constant(Constant::Pi) => Some(Term::leaf(Op::Constant(PI))),
            Sort::Constant(Constant::E) => Some(Term::leaf(Op::Constant(E))),
            Sort::Constant(Constant::I) => Some(Term::leaf(Op::Imaginary)),
            _ if spelling.word == "j"
                && fact.basis == Basis::Custom
                && self.is_flipped(Ambiguity::Imaginary) =>
            {
                Some(Term::leaf(Op::Imaginary))
            }
            _ if spelling.word == "e" && has_power && fact.basis < Basis::Declaration => {
                Some(Term::leaf(Op::Constant(E)))
            }
            _ => None,
        }
    }

    fn name(&mut self, spelling: Spelling, written: Expr) -> Rc<Name> {
        let Spelling { word, font, marks, .. } = spelling;
        let entry = group(&[written.clone(), Expr::text(&marks)]);
        if let Some(known) = self.known.get(&entry) {
            return known.clone();
        }
        let mut nature = self.nature(&written);
        // The mean of a vector's entries is a number.
        if marks.ends_with('¯') && font != 'b' && !nature.is_declared {
            nature.shape = Shape::Open;
        }
        let name = Rc::new(Name::new(word, font, marks, written, nature));
        self.known.insert(entry, name.clone());
        name
    }

    fn nature(&mut self, written: &Expr) -> Nature {
        let fact = self.table.get(written);
        // What a declaration itself mentions is not looked into, so that none can loop.
        let empty = radicand_model::Names::default();
        let mut aside = Reader { is_aside: true, ..Reader::new(&empty) };
        let mut nature = Nature::of(&fact, |size| aside.expression(&tokens_of(size)).ok());
        let Some(Ok(condition)) = fact.condition.as_ref().map(|it| aside.item(&tokens_of(it)))
        else {
            return nature;
        };
        let links =
            if let Op::Product = condition.op { condition.args.clone() } else { vec![condition] };
        for link in links {
            let (Op::Compare(relation @ ('<' | '≤' | '>' | '≥')), [a, b]) =
                (&link.op, &link.args[..])
            else {
                continue;
            };
            let (less, more) = if matches!(relation, '<' | '≤') { (a, b) } else { (b, a) };
            match (crate::world::constant(less), crate::world::constant(more)) {
                (Some(least), None) if more.is_variable() => nature.range.0 = least,
                (None, Some(most)) if less.is_variable() => nature.range.1 = most,
                _ => nature.conditions.push(link.clone()),
            }
        }
        nature
    }

    /// The indices in a subscript: `ij` is two, `i+1` is one, and a word is a mark.
    pub(super) fn indices(&mut self, tokens: &[Token]) -> Vec<Term> {
        let was_aside = std::mem::replace(&mut self.is_aside, true);
        let mark = |tokens: &[Token]| Term::leaf(Op::Mark(hash_text(&text_of(&expr_of(tokens)))));
        let mut indices = Vec::new();
        for mut part in tokens.split(|token| token.character == ',') {
            let is_word = part.len() > 3 && part.iter().all(|it| it.character.is_ascii_lowercase());
            let is_arithmetic = part.iter().any(|it| it.is_operator() && it.character != '⋅')
                || matches!(part, [two, letter] if two.character == '2' && matches!(letter.character, 'n' | 'k' | 'm'));
            if is_word || is_arithmetic {
                let read = self.expression(part).ok().filter(|_| is_arithmetic);
                indices.push(read.unwrap_or_else(|| mark(part)));
                continue;
            }
            while let Some(token) = part.first() {
                let start = part;
                let is_letter = token.character.is_alphabetic()
                    || spelling(token).is_some_and(|it| it.word.chars().count() == 1);
                let index = match token.character.to_digit(10) {
                    Some(digit) => Some(Term::of(digit.into())),
                    None if is_letter && part.get(1).is_some_and(Token::is_script) => {
                        self.symbol(&mut part).ok().flatten()
                    }
                    None if is_letter => self.symbol(&mut &part[..1]).ok().flatten(),
                    None => None,
                };
                if part.len() == start.len() {
                    advance(&mut part);
                }
                indices.push(index.unwrap_or_else(|| mark(&start[..1])));
            }
        }
        self.is_aside = was_aside;
        indices
    }

    /// Takes the brackets after a name, if they hold its arguments.
    fn take_arguments(
        &mut self,
        name: &Name,
        is_primed: bool,
        has_power: bool,
        input: Input,
    ) -> Read<Option<Vec<Term>>> {
        let mut rest = *input;
        let pair = take_pair(&mut rest).filter(|pair| matches!(pair.open, '(' | '[' | '{'));
        let Some(pair) = pair else {
            self.lone_names.push(name.key);
            return Ok(None);
        };
        let parts_arguments = |token: &Token| {
            matches!(token.character, ',' | ';' | '|' | '∣' | '‖' | '∩')
                || token.relation().is_some()
        };
        let is_list = pair.content.iter().any(parts_arguments);
        let is_table = matches!(&pair.content[..], [only] if matches!(only.kind(), Kind::Table(_)));
        let is_call = if is_list || is_table || name.word == "Γ" {
            !is_table
        } else {
            let brackets = expr_of(&input[..input.len() - rest.len()]);
            let is_usual = is_primed && name.nature.qualities.is_empty()
                || matches!(
                    self.table.meaning(&group(&[name.written.clone(), brackets])),
                    Meaning::Apply(..) | Meaning::Call(..)
                );
            let is_function = matches!(self.table.get(&name.written).sort, Sort::Function(_));
            let is_usual = is_usual && (is_function || !has_power && input[0].gap == Gap::None);
            if !(name.nature.is_declared && is_usual == is_function) {
                self.guessed_heads.push((name.key, is_usual));
            }
            is_usual
                != (self.flipped == Some(Ambiguity::Call)
                    && self.doubtful_heads.contains(&(name.key, is_usual)))
        };
        if !is_call {
            return Ok(None);
        }
        if matches!(name.word.as_str(), "O" | "o" | "Θ" | "Ω") && pair.open == '(' {
            return Err(super::Obstacle("an order of growth is no single value".into()));
        }
        *input = rest;
        let arguments = self.arguments(&pair.content)?;
        let is_unknown =
            |item: &Term| item.traits.has(Traits::COMPARISON) && !name.may_be_probability();
        if arguments.iter().any(is_unknown) {
            return Err(super::Obstacle("an indicator cannot be tested".into()));
        }
        Ok(Some(arguments))
    }
}

fn is_round(token: &Token) -> bool {
    matches!(token.kind(), Kind::Brackets(pair) if pair.open.character == Some('('))
}
