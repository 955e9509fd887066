//! A formula as chains such as `a = b ≤ c`, each gathered from as many rows as it takes.

use radicand_model::{Expr, Kind, TableForm};

use super::tokens::{Gap, Token, text_of, tokens_of};

/// Larger formulas are data or demonstrations, not derivations.
const MAX_SIZE: u64 = 20_000;

/// Words that part two statements even when no space surrounds them.
const CONNECTING_WORDS: [&str; 14] = [
    "and", "or", "if", "for", "where", "with", "when", "so", "then", "since", "as", "by", "thus",
    "hence",
];

#[derive(Clone)]
pub(crate) struct Chain {
    /// One more than there are links.
    pub sides: Vec<Vec<Token>>,
    pub links: Vec<Link>,
    pub joint: Joint,
    /// The arrow before it.
    pub arrow: Option<Token>,
    /// Whether it is a later row of a braced system.
    pub is_in_system: bool,
}

#[derive(Clone)]
pub(crate) struct Link {
    pub relation: char,
    pub sign: Token,
    /// The labels of the equations that are cited on its row.
    pub cited: Vec<String>,
}

/// How a chain is joined to the one before it.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Joint {
    /// It starts a row.
    Row,
    /// A comma, a wide space or "and" stands between them.
    And,
    Or,
    Implies,
    Equivalent,
    /// Other words, such as "where", stand between them.
    Remark,
}

impl Chain {
    fn new(joint: Joint) -> Chain {
        Chain {
            sides: vec![Vec::new()],
            links: Vec::new(),
            joint,
            arrow: None,
            is_in_system: false,
        }
    }

    fn last_token(&self) -> Option<&Token> {
        self.sides.last()?.last()
    }

    /// Whether it ends in a sign that needs something after it.
    fn is_open(&self) -> bool {
        self.last_token().map_or(!self.links.is_empty(), Token::is_operator)
    }

    fn extend(&mut self, mut tokens: &[Token], cited: &[String]) {
        // A sign at the end of a row is often repeated at the start of the next.
        if let [first, rest @ ..] = tokens
            && self.is_open()
            && self
                .last_token()
                .map_or(first.relation().is_some(), |last| last.character == first.character)
        {
            tokens = rest;
        }
        let mut depth = 0;
        for token in tokens {
            depth += i32::from(token.is_opener()) - i32::from(token.is_closer());
            match (token.relation().filter(|_| depth <= 0), self.sides.last_mut()) {
                (Some(relation), _) => {
                    self.links.push(Link { relation, sign: token.clone(), cited: cited.to_vec() });
                    self.sides.push(Vec::new());
                }
                (None, side) => side.into_iter().for_each(|side| side.push(token.clone())),
            }
        }
    }
}

#[derive(Default)]
struct Line {
    tokens: Vec<Token>,
    /// Whether it leaves its first cell empty, as a row does that continues another.
    is_indented: bool,
    /// Whether it is a later row of a braced system.
    is_in_system: bool,
}

/// The chains of `formula`, in order.
pub(crate) fn chains(formula: &Expr) -> Vec<Chain> {
    let mut lines = vec![Line::default()];
    if formula.size() <= MAX_SIZE {
        split_lines(tokens_of(formula), &mut lines);
    }
    let mut chains: Vec<Chain> = Vec::new();
    // The chain that a later row would continue, and an arrow that waits for its statement.
    let (mut main, mut arrow): (Option<usize>, _) = (None, None);
    for line in &lines {
        let cited = citations(&line.tokens);
        let mut has_main = false;
        for (index, (joint, tokens)) in segments(&line.tokens).into_iter().enumerate() {
            let is_arrow = matches!(joint, Joint::Implies | Joint::Equivalent);
            let Some(first) = tokens.first() else {
                arrow = if is_arrow { Some(joint) } else { arrow };
                continue;
            };
            let has_relation = tokens.iter().any(|token| token.relation().is_some());
            let continues = |chain: &Chain| {
                chain.is_open()
                    || first.relation().is_some()
                    || first.is_operator() && (!has_relation || line.is_indented)
                    || !has_relation && line.is_indented && !chain.links.is_empty()
            };
            match main.filter(|&at| index == 0 && arrow.is_none() && continues(&chains[at])) {
                Some(at) if !line.is_in_system => chains[at].extend(tokens, &cited),
                _ => {
                    let joint = match arrow.take() {
                        _ if is_arrow => joint,
                        Some(arrow) => arrow,
                        None if index == 0 && line.is_in_system => Joint::And,
                        None if has_main => joint,
                        None => Joint::Row,
                    };
                    if !has_main || is_arrow {
                        main = Some(chains.len());
                    }
                    let mut chain = Chain { is_in_system: line.is_in_system, ..Chain::new(joint) };
                    if matches!(joint, Joint::Implies | Joint::Equivalent) {
                        chain.arrow = last_arrow(&lines, first);
                    }
                    chain.extend(tokens, &cited);
                    chains.push(chain);
                }
            }
            has_main |= has_relation || first.is_operator();
        }
    }
    chains.retain(|chain| !chain.links.is_empty());
    chains
}

/// The last arrow before `token`.
fn last_arrow(lines: &[Line], token: &Token) -> Option<Token> {
    let before =
        lines.iter().flat_map(|line| &line.tokens).take_while(|it| !std::ptr::eq(*it, token));
    before.filter(|it| matches!(it.relation(), Some('⇒' | '⇔'))).last().cloned()
}

fn split_lines(tokens: Vec<Token>, lines: &mut Vec<Line>) {
    let mut before = None;
    for token in tokens {
        let may_be_system = before.is_none_or(|it| matches!(it, '⇒' | '⇔'));
        before = Some(token.relation().unwrap_or('\0'));
        match token.kind() {
            Kind::LineBreak => lines.push(Line::default()),
            Kind::Table(table) if table.open.is_none() && holds_statements(&token, table.form) => {
                split_table(&token, false, lines);
            }
            Kind::Table(table) if table.open == Some('{') && may_be_system => {
                split_table(&token, true, lines);
            }
            Kind::Brackets(pair) if pair.close.character.is_none() && may_be_system => {
                token.inside(0).iter().for_each(|table| split_table(table, true, lines));
            }
            _ => lines.last_mut().into_iter().for_each(|line| line.tokens.push(token.clone())),
        }
    }
}

fn holds_statements(table: &Token, form: TableForm) -> bool {
    let has_equals = |cell: &Expr| cell.tokens().any(|token| token.character() == Some('='));
    form.is_equations() || form == TableForm::Array && table.expr.children().iter().any(has_equals)
}

fn split_table(token: &Token, is_system: bool, lines: &mut Vec<Line>) {
    let Kind::Table(table) = token.kind() else { return };
    let columns = table.columns.len();
    let has_pairs = matches!(table.form, TableForm::Aligned | TableForm::Cases);
    for row in 0..table.rows.len() {
        if row > 0 {
            lines.push(Line { is_in_system: is_system, ..Line::default() });
        }
        for column in 0..columns {
            let mut cell = token.inside(row * columns + column);
            let Some(line) = lines.last_mut() else { return };
            line.is_indented |= column == 0 && columns > 1 && cell.is_empty();
            let starts_pair =
                has_pairs && column > 0 && column % 2 == 0 || column == 3 && !is_system;
            if let Some(first) = cell.first_mut().filter(|_| starts_pair) {
                first.gap = Gap::Wide;
            }
            split_lines(cell, lines);
        }
    }
}

fn citations(tokens: &[Token]) -> Vec<String> {
    let mut labels = Vec::new();
    for token in tokens {
        if matches!(token.kind(), Kind::Reference { .. } | Kind::Stack { .. } | Kind::Text(_)) {
            token.expr.any(|node| {
                if let Kind::Reference { label, .. } = node.kind() {
                    labels.push(label.to_string());
                }
                false
            });
        }
    }
    labels
}

/// The statements of a line, each with what stands before it.
fn segments(tokens: &[Token]) -> Vec<(Joint, &[Token])> {
    let mut found = Vec::new();
    let (mut start, mut joint, mut depth) = (0, Joint::Row, 0);
    for (index, token) in tokens.iter().enumerate() {
        let (before, after) = (tokens[start..index].last(), tokens.get(index + 1));
        let is_outside = depth <= 0;
        depth += i32::from(token.is_opener()) - i32::from(token.is_closer());
        let separator = separator(before, token, after).filter(|_| is_outside);
        let is_apart = |before: &Token| {
            let binds = |token: &Token| token.is_operator() || token.relation().is_some();
            token.gap == Gap::Wide && is_outside && !binds(before) && !binds(token)
        };
        if separator.is_none() && !before.is_some_and(is_apart) {
            continue;
        }
        let next = separator.unwrap_or(Joint::And);
        if start < index || found.is_empty() && next != Joint::Remark {
            found.push((joint, &tokens[start..index]));
            joint = if joint == Joint::Remark && next == Joint::And { joint } else { next };
        } else if next != Joint::And && !found.is_empty() {
            joint = next;
        }
        start = index + usize::from(separator.is_some());
    }
    found.push((joint, &tokens[start..]));
    found
}

/// What `token` says of the next statement, if it ends one.
fn separator(before: Option<&Token>, token: &Token, after: Option<&Token>) -> Option<Joint> {
    let is_digit = |token: Option<&Token>| token.is_some_and(|it| it.character.is_ascii_digit());
    let touches_digit = is_digit(after) && after.is_some_and(|it| it.gap == Gap::None);
    match (token.character, token.relation()) {
        (',', _) if touches_digit && is_digit(before) => None,
        ('.', _) if touches_digit => None,
        (',' | ';' | '.' | '∧' | '，' | '。', _)
            if token.character != '∧' || token.gap > Gap::None =>
        {
            Some(Joint::And)
        }
        ('∨' | '或', _) => Some(Joint::Or),
        (':', _) if is_digit(before) && is_digit(after) => None,
        (':' | '∀' | '∃' | '□' | '■' | '∎' | '◻' | '✓', _) => Some(Joint::Remark),
        (_, Some('⇒')) => Some(Joint::Implies),
        (_, Some('⇔')) => Some(Joint::Equivalent),
        _ => match token.kind() {
            Kind::Reference { .. } => Some(Joint::Remark),
            Kind::Text(_) | Kind::Font(_) if token.expr.child(0).width() > 1 => {
                words(token, before)
            }
            _ => None,
        },
    }
}

/// One word may be a name or a unit. Several, or one that joins statements, are prose.
fn words(token: &Token, before: Option<&Token>) -> Option<Joint> {
    let text = text_of(&token.expr);
    let word = text.trim_matches([' ', '\u{a0}', ',', '.', ':']);
    let is_prose = word.contains(' ') || word.starts_with('(') || word.is_empty();
    match word {
        "or" => Some(Joint::Or),
        "and" => Some(Joint::And),
        _ if CONNECTING_WORDS.contains(&word.to_lowercase().as_str()) => Some(Joint::Remark),
        _ if before.is_some_and(|before| before.is_operator()) => None,
        // `5\text{ N m}` is a quantity.
        _ if token.gap < Gap::Wide && word.split(' ').all(|part| part.chars().count() < 4) => None,
        _ => (is_prose && matches!(token.kind(), Kind::Text(_))).then_some(Joint::Remark),
    }
}
