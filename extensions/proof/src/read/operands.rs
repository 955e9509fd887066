//! Numbers, brackets, fractions and tables, with what is written after them.

use std::f64::consts::PI;
use std::rc::Rc;

use radicand_model::{Alphabet, Enclosure, Expr, Kind, Table, TableForm, group};

use super::{Ambiguity, Input, Obstacle, Read, Reader, Role, advance, series, unreadable};
use crate::notation::{Gap, Token, closer_of, expr_of, text_of, tokens_of};
use crate::term::{MatrixOp, Name, Nature, Op, Shape, Special, Term, Traits};

/// A pair of brackets with its content.
pub(super) struct Pair {
    pub open: char,
    pub close: char,
    pub content: Vec<Token>,
}

/// Takes the pair of brackets that comes next, if one does.
pub(super) fn take_pair(input: Input) -> Option<Pair> {
    let first = input.first()?;
    if let Kind::Brackets(pair) = first.kind() {
        let (open, close) = (pair.open.character?, pair.close.character.unwrap_or('.'));
        advance(input);
        return Some(Pair { open, close, content: first.inside(0) });
    }
    let end = first.is_opener().then(|| closer_of(input))??;
    let (open, close, content) = (first.character, input[end].character, input[1..end].to_vec());
    *input = &input[end + 1..];
    Some(Pair { open, close, content })
}

/// The subscript and the superscript on a token.
#[derive(Default)]
pub(super) struct Scripts<'a> {
    pub below: Option<&'a Token>,
    pub above: Option<&'a Token>,
}

pub(super) fn take_scripts<'b>(input: Input<'_, 'b>) -> Scripts<'b> {
    let mut scripts = Scripts::default();
    while let Some(token) = input.first() {
        match token.kind() {
            Kind::Subscript(_) if scripts.below.is_none() => scripts.below = advance(input),
            Kind::Superscript(_) if scripts.above.is_none() => scripts.above = advance(input),
            _ => break,
        }
    }
    scripts
}

/// How many primes a token is.
pub(super) fn primes(token: &Token) -> usize {
    match token.character {
        '′' | '’' => 1,
        '″' => 2,
        '‴' => 3,
        _ if matches!(token.kind(), Kind::Superscript(_)) => {
            let counts: Vec<_> = token.inside(0).iter().map(primes).collect();
            if counts.contains(&0) { 0 } else { counts.iter().sum() }
        }
        _ => 0,
    }
}

impl Reader<'_> {
    pub(super) fn operand(&mut self, input: Input) -> Read {
        let start = *input;
        let Some(token) = input.first() else { return unreadable(None) };
        let base = if token.character.is_ascii_digit() || token.character == '.' {
            self.number(input)?
        } else if matches!(token.character, '∑' | '∏') {
            return self.big_operator(input);
        } else if matches!(token.character, '∫' | '∬' | '∭') {
            return self.integral(input);
        } else if let Some(pair) = take_pair(input) {
            self.enclosed(pair, input)?
        } else if let Some(term) = self.function(input)? {
            term
        } else if let Some(term) = self.symbol(input)? {
            term
        } else {
            advance(input);
            self.structure(token, input)?
        };
        self.postfixed(base, start, input)
    }

    fn number(&mut self, input: Input) -> Read {
        let (start, mut digits) = (*input, String::new());
        while let Some(token) = input.first() {
            let run = input.iter().take_while(|it| it.character.is_ascii_digit());
            let is_group = || token.gap == Gap::Thin && run.take(3).count() == 3;
            let fits = token.character.is_ascii_digit() || token.character == '.';
            if !fits || !digits.is_empty() && token.gap != Gap::None && !is_group() {
                break;
            }
            digits.push(token.character);
            advance(input);
        }
        let has_leading_zero =
            digits.len() > 1 && digits.starts_with('0') && !digits.starts_with("0.");
        if has_leading_zero
            || input.first().is_some_and(|it| matches!(it.kind(), Kind::Subscript(_)))
        {
            if digits == "0" {
                take_scripts(input);
                return Ok(Term::of(0.0));
            }
            let below = input.first().map(|it| it.inside(0)).unwrap_or_default();
            if digits == "1" && matches!(&below[..], [size] if size.character.is_ascii_lowercase())
            {
                return self.ones(&start[0], input);
            }
            return Err(Obstacle("the digits may be in another base".into()));
        }
        if let Some(term) = self.long_numeral(start, input) {
            return term;
        }
        let Ok(value) = digits.parse::<f64>() else { return unreadable(start.first()) };
        let term = match digits.split_once('.') {
            Some((_, places)) => Term::leaf(Op::Decimal(value, 0.1_f64.powi(places.len() as i32))),
            None => Term::of(value),
        };
        self.record(&term, start, input, Role::Number);
        Ok(term)
    }

    /// A numeral that goes on past its digits, as `1.6e−19`, `0{,}5` and `0.3̄` do.
    fn long_numeral<'b>(&mut self, start: &'b [Token], input: Input<'_, 'b>) -> Option<Read> {
        let next = input.first().filter(|next| next.gap == Gap::None)?;
        if !matches!(next.character, 'e' | 'E' | '\0') && !next.character.is_numeric() {
            return None;
        }
        let read = start.len() - input.len();
        let mut numeral = expr_of(&start[..start.len().min(read + 24)]);
        while numeral.kind().is_phrase() && *numeral.kind() != Kind::Numeral {
            numeral = numeral.child(0).clone();
        }
        if numeral.width() <= read
            || numeral.may_hold_euler() && self.is_flipped(Ambiguity::Numeral)
        {
            return None;
        }
        *input = &start[numeral.width()..];
        let sites = self.sites.take();
        let plain = Expr::from(numeral.meaning());
        let term = if plain == numeral {
            unreadable(start.first())
        } else {
            self.expression(&tokens_of(&plain))
        };
        self.sites = sites;
        Some(term)
    }

    /// The vector of ones, whose subscript is its length.
    fn ones(&mut self, token: &Token, input: Input) -> Read {
        let below = input.first().filter(|it| matches!(it.kind(), Kind::Subscript(_)));
        let length = below.map(|below| self.slot(below, 0)).transpose()?;
        *input = &input[usize::from(below.is_some())..];
        if input
            .first()
            .is_some_and(|next| text_of(&next.expr).contains(['=', '<', '>', '∈', '≤', '≥']))
        {
            return Err(Obstacle("an indicator cannot be tested".into()));
        }
        let marks = length.as_ref().map(|length| length.hash.to_string()).unwrap_or_default();
        let nature =
            Nature { shape: Shape::Array(length, Some(Term::of(1.0))), ..Nature::default() };
        Ok(Term::leaf(Op::Symbol(
            Rc::new(Name::new("1".into(), ' ', marks, token.expr.clone(), nature)),
            0,
        )))
    }

    fn structure(&mut self, token: &Token, input: Input) -> Read {
        Ok(match token.kind() {
            Kind::Symbol(_) if token.character == '∞' => Term::leaf(Op::Constant(f64::INFINITY)),
            Kind::Symbol(_) if token.is_dots() => Term::leaf(Op::Mark(super::DOTS)),
            Kind::Fraction(fraction) if fraction.has_bar() && fraction.open.is_none() => {
                match self.derivative(token, input)? {
                    Some(derivative) => derivative,
                    None => self.slot(token, 0)?.with(Op::Quotient, &self.slot(token, 1)?),
                }
            }
            Kind::Fraction(fraction) if fraction.open == Some('(') && !fraction.has_bar() => {
                self.slot(token, 0)?.with(Op::Special(Special::Binomial), &self.slot(token, 1)?)
            }
            Kind::SquareRoot => self.slot(token, 0)?.with(Op::Root, &Term::of(2.0)),
            Kind::Root => self.slot(token, 1)?.with(Op::Root, &self.slot(token, 0)?),
            Kind::Enclosure(Enclosure::Cancel | Enclosure::BackCancel | Enclosure::CrossCancel) => {
                self.slot(token, 0)?
            }
            Kind::Brace { .. } => {
                take_scripts(input);
                self.slot(token, 0)?
            }
            Kind::Stack { .. } => self.slot(token, 1)?,
            Kind::Font(_) | Kind::Accent { .. } if text_of(&token.expr) == "0" => {
                take_scripts(input);
                Term::of(0.0)
            }
            Kind::Font(Alphabet::Bold | Alphabet::BoldSymbol) if text_of(&token.expr) == "1" => {
                self.ones(token, input)?
            }
            Kind::Line { below: false }
                if token
                    .expr
                    .child(0)
                    .any(|it| it.character().is_some_and(char::is_alphabetic)) =>
            {
                let inner = self.slot(token, 0)?;
                let is_complex = |part: &Term| match &part.op {
                    Op::Symbol(name, _) => name.nature.is_complex,
                    op => matches!(op, Op::Imaginary),
                };
                if !inner.any(&is_complex) {
                    return Err(Obstacle(
                        "a bar may be a mean, a conjugate or a complement".into(),
                    ));
                }
                inner.under(Op::Special(Special::Conjugate))
            }
            Kind::Table(table) => self.table(token, table, table.open)?,
            _ => return unreadable(Some(token)),
        })
    }

    fn enclosed(&mut self, pair: Pair, input: Input) -> Read {
        let Pair { open, close, content } = pair;
        if let [only] = &content[..]
            && let Kind::Table(table) = only.kind()
            && table.open.is_none()
        {
            return self.table(only, table, Some(open));
        }
        let has_script =
            |input: &[Token]| matches!(input.first().map(Token::kind), Some(Kind::Subscript(_)));
        if open == '⟨' {
            return self.angled(&content, input);
        }
        let items = self.arguments(&content)?;
        if let Some(column) = series::column(&items).filter(|_| matches!(open, '(' | '[')) {
            return Ok(column);
        }
        let is_plain = |item: &Term| {
            !item.any(&|it| matches!(it.op, Op::Compare(_)))
                || item.traits.has(Traits::UNKNOWN_FUNCTION)
        };
        if !items.iter().all(|item| !matches!(item.op, Op::Mark(_)) && is_plain(item)) {
            return Err(Obstacle("a set or a list with dots cannot be tested".into()));
        }
        Ok(match (open, close, &items[..]) {
            ('[' | '{', _, [inner]) if inner.number().is_some() && self.depth == 1 => {
                return Err(Obstacle("a number in such brackets may be a set or a class".into()));
            }
            ('(', ')', [inner]) | ('[', ']', [inner]) | ('{', '}', [inner]) => inner.clone(),
            ('(', ')', _) | ('[', ']', _) => Term::new(Op::Grid(1), items),
            ('|', '|', [inner]) => inner.under(Op::Bars),
            ('‖', '‖', [inner]) => {
                if has_script(input) && !matches!(text_of(&input[0].expr).as_str(), "2" | "F") {
                    return Err(Obstacle("only the Euclidean norm can be tested".into()));
                } else if has_script(input) {
                    advance(input);
                }
                inner.under(Op::Matrix(MatrixOp::Norm))
            }
            ('⌊', '⌋', [inner]) => super::functions::call("floor", inner)?,
            ('⌈', '⌉', [inner]) => super::functions::call("ceil", inner)?,
            _ => return Err(Obstacle(format!("“{open} {close}” cannot be tested here"))),
        })
    }

    /// `⟨u, v⟩` is an inner product, and `⟨x⟩` an expectation.
    fn angled(&mut self, content: &[Token], input: Input) -> Read {
        match &self.arguments(content)?[..] {
            [body] => match input.first().filter(|it| matches!(it.kind(), Kind::Subscript(_))) {
                Some(below) => {
                    advance(input);
                    self.expectation_under(body, &below.inside(0))
                }
                None => Ok(body.under(Op::Expectation)),
            },
            [left, right] => Ok(left.with(Op::Matrix(MatrixOp::Inner), right)),
            _ => Err(Obstacle("bras and kets cannot be tested".into())),
        }
    }

    fn table(&mut self, token: &Token, table: &Table, open: Option<char>) -> Read {
        let (columns, cells) = (table.columns.len(), token.expr.children().len());
        if open == Some('{') && columns == 2 {
            return self.cases(token);
        }
        let is_grid =
            matches!(table.form, TableForm::Matrix | TableForm::SmallMatrix | TableForm::Array);
        // A bar between columns marks an augmented matrix, which stands for a system.
        if !is_grid || table.columns.iter().any(|column| !column.rules.is_empty()) {
            return unreadable(Some(token));
        }
        let is_blank =
            |row: usize| (0..columns).all(|at| token.expr.child(row * columns + at).is_hole());
        let filled = (0..cells).filter(|cell| !is_blank(cell / columns));
        let entries = filled.map(|cell| self.slot(token, cell)).collect::<Read<Vec<_>>>()?;
        if let Some(column) =
            series::column(&entries).filter(|_| columns == 1 && matches!(open, Some('(' | '[')))
        {
            return Ok(column);
        } else if entries.is_empty() || entries.iter().any(|entry| matches!(entry.op, Op::Mark(_)))
        {
            return Err(Obstacle("a matrix with dots cannot be tested".into()));
        }
        let grid = Term::new(Op::Grid(columns), entries);
        match open {
            Some('(' | '[') => Ok(grid),
            Some('|') => Ok(grid.under(Op::Matrix(MatrixOp::Determinant))),
            _ => unreadable(Some(token)),
        }
    }

    fn cases(&mut self, token: &Token) -> Read {
        let mut parts = Vec::new();
        for cell in 0..token.expr.children().len() {
            let mut tokens = token.inside(cell);
            tokens.pop_if(|last| matches!(last.character, ',' | '.' | ';'));
            let word =
                tokens.first().filter(|it| cell % 2 == 1 && matches!(it.kind(), Kind::Text(_)));
            match word
                .map(|word| text_of(&word.expr))
                .as_deref()
                .map(|it| it.trim_matches([' ', ',', '.']))
            {
                Some("otherwise" | "else") => break,
                Some("if" | "for" | "when") => parts.push(self.item(&tokens[1..])?),
                _ => parts.push(self.item(&tokens)?),
            }
        }
        Ok(Term::new(Op::Cases, parts))
    }

    /// `base`, whose tokens begin `start`, with its powers, factorials, primes and limits.
    fn postfixed(&mut self, mut base: Term, start: &[Token], input: Input) -> Read {
        for _ in 0..super::MAX_NESTING {
            let Some(token) = input.first() else { break };
            let written = &start[..start.len() - input.len()];
            let is_bar = token.character == '|' && input.get(1).is_some_and(Token::is_script);
            let has_limits = input
                .iter()
                .take(2)
                .take_while(|it| it.is_script())
                .any(|it| matches!(it.kind(), Kind::Subscript(_)));
            if is_bar || has_limits {
                if is_bar {
                    advance(input);
                }
                base = self.evaluated(&base, &take_scripts(input), is_bar)?;
                continue;
            }
            base = match token.character {
                '!' if input.get(1).is_some_and(|it| it.character == '!') => {
                    return unreadable(Some(token));
                }
                '!' => base.with(Op::Sum, &Term::of(1.0)).under(Op::Special(Special::Gamma)),
                '%' if !base.traits.has(Traits::NAME)
                    && input.get(1).is_none_or(|it| !it.character.is_alphanumeric()) =>
                {
                    base.with(Op::Quotient, &Term::of(100.0))
                }
                '°' => base.with(Op::Product, &Term::leaf(Op::Constant(PI / 180.0))),
                _ if primes(token) > 0 => super::calculus::primed(base, primes(token))?,
                _ if matches!(token.kind(), Kind::Superscript(_)) => {
                    self.raised(base, written, token)?
                }
                _ => break,
            };
            advance(input);
        }
        Ok(base)
    }

    pub(super) fn raised(&mut self, base: Term, written: &[Token], script: &Token) -> Read {
        let exponent = script.inside(0);
        let is_transpose = |mark: &Token| match mark.kind() {
            Kind::Font(Alphabet::Upright | Alphabet::SansSerif) | Kind::Text(_) => {
                matches!(text_of(&mark.expr).as_str(), "T" | "⊤" | "t")
            }
            _ if mark.character == 'T' => {
                let power = group(&[expr_of(written), script.expr.clone()]);
                self.table.transposed(&power).is_some()
            }
            _ => matches!(mark.character, '⊤' | '⊺'),
        };
        match &exponent[..] {
            [mark] if is_transpose(mark) => Ok(base.under(Op::Matrix(MatrixOp::Transpose))),
            [minus, mark]
                if minus.character == '−' && mark.character != 'T' && is_transpose(mark) =>
            {
                let inverse = base.with(Op::Power, &Term::of(1.0).under(Op::Negate));
                Ok(inverse.under(Op::Matrix(MatrixOp::Transpose)))
            }
            [mark] if mark.character == '∘' => {
                Ok(base.with(Op::Product, &Term::leaf(Op::Constant(PI / 180.0))))
            }
            _ => Ok(base.with(Op::Power, &self.expression(&exponent)?)),
        }
    }
}
