//! A row of tokens as TeX's atoms: each base with its scripts and its spacing class.

use radicand_model::{Class, Expr, Kind, Placement};

pub(super) struct Atom<'a> {
    /// One token, the digits of a number, a run of prose, or nothing before a lone script.
    pub(super) base: Vec<&'a Expr>,
    pub(super) primes: usize,
    pub(super) below: Option<&'a Expr>,
    pub(super) above: Option<&'a Expr>,
    placement: Placement,
    /// The class in this row, where a sign with nothing before it is ordinary. A space has none.
    pub(super) class: Option<Class>,
}

impl<'a> Atom<'a> {
    fn new(base: Vec<&'a Expr>) -> Atom<'a> {
        let class = base.first().map_or(Some(Class::Ordinary), |token| class(token));
        Atom { base, primes: 0, below: None, above: None, placement: Placement::Auto, class }
    }

    /// The kind of the base.
    pub(super) fn kind(&self) -> &'a Kind {
        self.base.first().map_or(&Kind::Hole, |token| token.kind())
    }

    pub(super) fn has_scripts(&self) -> bool {
        self.primes > 0 || self.below.is_some() || self.above.is_some()
    }

    /// The characters of a base that is a number or prose.
    pub(super) fn text(&self) -> Option<String> {
        let character = |token: &&Expr| match token.kind() {
            Kind::Character(character) => Some(*character),
            _ => token.character(),
        };
        let is_text = self.base.len() > 1
            || matches!(self.kind(), Kind::Character(_))
            || self.base.first()?.is_digit();
        is_text.then(|| self.base.iter().filter_map(character).collect())
    }

    /// Whether the scripts go over and under the base.
    pub(super) fn has_limits(&self, display: bool) -> bool {
        match self.placement {
            Placement::Auto => self.base.first().is_some_and(|base| takes_limits(base, display)),
            placement => placement == Placement::Limits,
        }
    }

    /// Adds a script or a prime, unless its place is taken.
    fn attach(&mut self, token: &'a Expr) -> bool {
        match *token.kind() {
            _ if self.class.is_none() => return false,
            Kind::Subscript(placement) if self.below.is_none() => {
                (self.below, self.placement) = (Some(token.child(0)), placement)
            }
            Kind::Superscript(placement) if self.above.is_none() => {
                (self.above, self.placement) = (Some(token.child(0)), placement)
            }
            _ if is_prime(token)
                && self.above.is_none()
                && !self.base.first().is_none_or(|it| is_prime(it)) =>
            {
                self.primes += 1
            }
            _ => return false,
        }
        true
    }
}

/// Whether scripts go over and under `base` when the author does not say.
pub(super) fn takes_limits(base: &Expr, display: bool) -> bool {
    match base.kind() {
        Kind::Brace { .. } => true,
        Kind::Symbol(symbol) => display && symbol.class == Class::Large && !symbol.is_integral(),
        Kind::Function { limits, .. } | Kind::OperatorName { limits } => display && *limits,
        Kind::Class(Class::Large) => display,
        _ => false,
    }
}

fn is_prime(token: &Expr) -> bool {
    token.character() == Some('′')
}

fn class(token: &Expr) -> Option<Class> {
    let inner = |slot: &Expr| if slot.width() == 1 { class(slot) } else { Some(Class::Ordinary) };
    match token.kind() {
        Kind::Space(_) | Kind::LineBreak | Kind::Tag { .. } => None,
        Kind::Symbol(symbol) => Some(symbol.class),
        Kind::Delimiter(delimiter) => Some(delimiter.class),
        Kind::Class(class) => Some(*class),
        Kind::Function { .. } | Kind::OperatorName { .. } => Some(Class::Large),
        Kind::Arrow(_) => Some(Class::Relation),
        Kind::Stack { .. } => inner(token.child(1)),
        Kind::Color(_) | Kind::Font(_) | Kind::Style(_) | Kind::Size(_) => inner(token.child(0)),
        _ => Some(Class::Ordinary),
    }
}

/// The atoms of a slot. Comments, labels and definitions give none.
pub(super) fn atoms(slot: &Expr) -> Vec<Atom<'_>> {
    let is_seen = |token: &&Expr| {
        !matches!(
            token.kind(),
            Kind::Comment(_) | Kind::Directive(_) | Kind::Label(_) | Kind::NoNumber
        )
    };
    let is_prose = |token: &Expr| matches!(token.kind(), Kind::Character(_));
    let mut atoms: Vec<Atom> = Vec::new();
    let mut tokens = slot.tokens().filter(is_seen).peekable();
    while let Some(token) = tokens.next() {
        let is_point =
            token.character() == Some('.') && tokens.peek().is_some_and(|next| next.is_digit());
        let open = atoms.last_mut().filter(|atom| !atom.has_scripts()).map(|atom| &mut atom.base);
        let continues = |base: &&mut Vec<&Expr>| match base.last() {
            Some(last) if is_prose(last) => is_prose(token),
            Some(last) if token.is_digit() => last.is_digit() || last.character() == Some('.'),
            Some(last) => is_point && last.is_digit(),
            None => false,
        };
        if let Some(base) = open.filter(continues) {
            base.push(token);
        } else if !atoms.last_mut().is_some_and(|atom| atom.attach(token)) {
            let mut lone = Atom::new(Vec::new());
            atoms.push(if lone.attach(token) { lone } else { Atom::new(vec![token]) });
        }
    }
    demote_signs(&mut atoms);
    atoms
}

/// The TeXbook's rules 5 and 6: an operator is binary only between two operands.
fn demote_signs(atoms: &mut [Atom]) {
    use Class::*;
    let mut previous: Option<&mut Class> = None;
    for class in atoms.iter_mut().filter_map(|atom| atom.class.as_mut()) {
        match (previous, *class) {
            (None | Some(Binary | Large | Relation | Open | Punctuation), Binary) => {
                *class = Ordinary
            }
            (Some(before @ Binary), Relation | Close | Punctuation) => *before = Ordinary,
            _ => {}
        }
        previous = Some(class);
    }
}

/// The rows of a table's token, each as its cells.
pub(super) fn rows(token: &Expr, columns: usize) -> Vec<Vec<&Expr>> {
    let cells: Vec<_> = token.children().iter().collect();
    cells.chunks(columns.max(1)).map(<[_]>::to_vec).collect()
}
