//! Plain Unicode text on one line, for mail and chat: `x² + √(y + 1)`.

use radicand_icons::Scope;
use radicand_model::{
    Adjustment, Alphabet, Class, Enclosure, Expr, Fraction, Kind, Table, TableForm,
};

use super::Warnings;
use super::atoms::{Atom, atoms, rows};
use super::characters::{Letters, scripted};

pub(super) fn write(expr: &Expr, _: &Scope, warnings: &mut Warnings) -> String {
    Writer { letters: Letters::NORMAL, is_tight: false, warnings }.row(expr)
}

struct Writer<'a> {
    letters: Letters,
    /// Whether operators go without spaces, as in a script.
    is_tight: bool,
    warnings: &'a mut Warnings,
}

/// Whether a slot reads as one operand with no brackets around it.
fn is_operand(slot: &Expr) -> bool {
    let is_closed = |kind: &Kind| match kind {
        Kind::Fraction(fraction) => !fraction.has_bar(),
        Kind::Symbol(_)
        | Kind::Brackets(_)
        | Kind::Accent { .. }
        | Kind::Text(_)
        | Kind::Character(_)
        | Kind::SquareRoot
        | Kind::Root => true,
        _ => false,
    };
    match atoms(slot).as_slice() {
        [atom] if let Kind::Font(_) = atom.kind() => atom.base[0]
            .child(0)
            .tokens()
            .all(|it| it.character().is_some_and(char::is_alphanumeric)),
        [atom] => is_closed(atom.kind()),
        _ => false,
    }
}

/// Whether an atom is written with a slash that its neighbours must not seem to be part of.
fn is_slashed(token: &Expr) -> bool {
    match token.kind() {
        Kind::Fraction(fraction) => fraction.has_bar() && fraction.open.is_none(),
        kind => kind.is_transparent() && token.child(0).tokens().any(is_slashed),
    }
}

impl Writer<'_> {
    fn row(&mut self, slot: &Expr) -> String {
        let atoms = atoms(slot);
        let mut out = String::new();
        let is_factor = |index: usize| {
            atoms.get(index).is_some_and(|atom| match atom.kind() {
                Kind::Symbol(symbol) => {
                    matches!(symbol.character, '÷' | '!')
                        || symbol.class == Class::Ordinary && symbol.character != '.'
                }
                _ => matches!(atom.class, Some(Class::Ordinary | Class::Large)),
            })
        };
        for (index, atom) in atoms.iter().enumerate() {
            let is_crowded =
                atom.has_scripts() || is_factor(index.wrapping_sub(1)) || is_factor(index + 1);
            let text = self.atom(atom, is_crowded);
            let is_name = matches!(atom.kind(), Kind::Function { .. } | Kind::OperatorName { .. });
            let is_called = is_name
                && atoms
                    .get(index + 1)
                    .is_some_and(|next| matches!(next.kind(), Kind::Brackets(_)));
            let (before, after) = match atom.class {
                Some(Class::Large) => (is_factor(index.wrapping_sub(1)), !is_called),
                Some(Class::Binary | Class::Relation) => (!self.is_tight, !self.is_tight),
                Some(Class::Punctuation) => (false, !self.is_tight),
                _ => (
                    false,
                    ends_in_open_script(&text) && is_factor(index + 1)
                        || is_radical(atom) && is_factor(index + 1),
                ),
            };
            if before && !out.is_empty() && !out.ends_with(' ') {
                out.push(' ');
            }
            out += if out.ends_with(' ') { text.trim_start_matches(' ') } else { &text };
            if after && index + 1 < atoms.len() && !out.ends_with(' ') {
                out.push(' ');
            }
        }
        out
    }

    fn operand(&mut self, slot: &Expr) -> String {
        let text = self.row(slot);
        if is_operand(slot) { text } else { format!("({text})") }
    }

    fn script(&mut self, script: &Expr, below: bool) -> String {
        let outer = std::mem::replace(&mut self.is_tight, true);
        let text = self.row(script);
        self.is_tight = outer;
        let mark = if below { '_' } else { '^' };
        match text.as_str() {
            "∘" if !below => "°".into(),
            "⊤" if !below => "ᵀ".into(),
            "′" | "′′" | "′′′" if !below => text,
            _ if let Some(small) = scripted(&text, below) => small,
            _ if is_operand(script)
                && !matches!(script.kind(), Kind::Table(_))
                && script.tokens().all(|it| it.children().is_empty() || script.width() == 1) =>
            {
                format!("{mark}{text}")
            }
            _ => format!("{mark}({text})"),
        }
    }

    fn atom(&mut self, atom: &Atom, is_crowded: bool) -> String {
        let mut text = match (atom.base.first(), atom.text()) {
            (None, _) => String::new(),
            (_, Some(text)) if matches!(atom.kind(), Kind::Character(_)) => text,
            (_, Some(digits)) => digits.chars().map(|digit| self.letters.of(digit)).collect(),
            (Some(token), None) => {
                let has_own_scripts =
                    token.kind().is_transparent() && matches!(token.child(0).kind(), Kind::Power);
                let is_open = is_crowded && is_slashed(token)
                    || atom.has_scripts() && (is_radical(atom) || has_own_scripts);
                let text = self.token(token);
                if is_open { format!("({text})") } else { text }
            }
        };
        text += &"′".repeat(atom.primes);
        text.extend(atom.below.map(|below| self.script(below, true)));
        text.extend(atom.above.map(|above| self.script(above, false)));
        text
    }

    fn token(&mut self, token: &Expr) -> String {
        let first = || token.child(0);
        match token.kind() {
            Kind::Symbol(symbol) => [self.letters.of(symbol.character)]
                .into_iter()
                .chain(symbol.negated.then_some('\u{338}'))
                .collect(),
            Kind::Function { name, .. } => name.to_string(),
            Kind::Delimiter(delimiter) => delimiter.character.into_iter().collect(),
            Kind::Space(length) => if length.em() > 0.0 { " " } else { "" }.into(),
            Kind::LineBreak => "\n".into(),
            Kind::Rule { width, .. } => if width.em() > 0.0 { "▬" } else { "" }.into(),
            Kind::Reference { label, bracketed: true } => format!("({label})"),
            Kind::Reference { label, .. } => label.to_string(),
            Kind::Parameter(index) => format!("#{}", u16::from(*index) + 1),
            Kind::Unknown(source) => {
                self.warnings.unknown(source);
                source.to_string()
            }
            Kind::Brackets(pair) => {
                between(pair.open.character, &self.row(first()), pair.close.character)
            }
            Kind::Fraction(fraction) => self.fraction(fraction, token),
            Kind::SquareRoot => format!("√{}", self.radicand(first())),
            Kind::Root => match first().character() {
                Some('3') => format!("∛{}", self.radicand(token.child(1))),
                Some('4') => format!("∜{}", self.radicand(token.child(1))),
                _ => format!("root({}, {})", self.row(token.child(1)), self.row(first())),
            },
            Kind::Accent { mark, .. } => self.marked(first(), *mark),
            Kind::Line { below } => {
                self.marked(first(), if *below { '\u{332}' } else { '\u{305}' })
            }
            Kind::Enclosure(
                Enclosure::Cancel
                | Enclosure::BackCancel
                | Enclosure::CrossCancel
                | Enclosure::Strike,
            ) => self.row(first()).chars().flat_map(|character| [character, '\u{336}']).collect(),
            Kind::Brace { .. } => self.operand(first()),
            Kind::Stack { below } => self.operand(token.child(1)) + &self.script(first(), *below),
            Kind::Arrow(arrow) => format!(
                "{arrow}{}{}",
                self.script(token.child(1), true),
                self.script(first(), false)
            ),
            Kind::Font(alphabet) => self.font(*alphabet, first()),
            Kind::Adjustment(Adjustment::Phantom | Adjustment::HorizontalPhantom) => " ".into(),
            Kind::Adjustment(Adjustment::VerticalPhantom) => String::new(),
            Kind::Tag { bracketed: true } => format!("  ({})", self.row(first())),
            Kind::Tag { .. } => format!("  {}", self.row(first())),
            Kind::Table(table) => self.table(token, table),
            kind => {
                if matches!(kind, Kind::Color(_) | Kind::Enclosure(_) | Kind::Link(_)) {
                    self.warnings.unsupported("Unicode text", kind);
                }
                token.children().iter().map(|slot| self.row(slot)).collect()
            }
        }
    }

    /// A power under a root has brackets, since `√x²` could be either of two things.
    fn radicand(&mut self, slot: &Expr) -> String {
        if *slot.kind() == Kind::Power {
            format!("({})", self.row(slot))
        } else {
            self.operand(slot)
        }
    }

    fn font(&mut self, alphabet: Alphabet, content: &Expr) -> String {
        let outer = self.letters;
        self.letters = outer.within(alphabet);
        let text = self.row(content);
        self.letters = outer;
        text
    }

    fn fraction(&mut self, fraction: &Fraction, token: &Expr) -> String {
        let text = match (fraction.has_bar(), fraction.open) {
            (true, _) => {
                format!("{}/{}", self.operand(token.child(0)), self.operand(token.child(1)))
            }
            (false, Some('(')) => {
                return format!("C({}, {})", self.row(token.child(0)), self.row(token.child(1)));
            }
            (false, _) => format!("{}; {}", self.row(token.child(0)), self.row(token.child(1))),
        };
        between(fraction.open, &text, fraction.close)
    }

    fn marked(&mut self, base: &Expr, mark: char) -> String {
        match mark {
            '\u{305}' | '\u{332}' => {
                self.row(base).chars().flat_map(|character| [character, mark]).collect()
            }
            _ => format!("{}{mark}", self.operand(base)),
        }
    }

    fn table(&mut self, token: &Expr, table: &Table) -> String {
        use TableForm::*;
        let is_grid = matches!(table.form, Matrix | SmallMatrix | Array);
        let (across, down) = match table.form {
            Matrix | SmallMatrix | Array => (", ", "; "),
            Cases | DisplayCases => (" ", "; "),
            Substack => (" ", ", "),
            _ => (" ", "\n"),
        };
        let line = |cells: Vec<&Expr>| {
            let cells = cells.into_iter().map(|cell| self.row(cell).trim().to_string());
            cells.filter(|cell| is_grid || !cell.is_empty()).collect::<Vec<_>>().join(across)
        };
        let text =
            rows(token, table.columns.len()).into_iter().map(line).collect::<Vec<_>>().join(down);
        between(
            table.open,
            &text,
            table.close.or(table.open.filter(|open| *open == '{').map(|_| '}')),
        )
    }
}

fn is_radical(atom: &Atom) -> bool {
    matches!(atom.kind(), Kind::SquareRoot | Kind::Root)
}

/// Whether a letter after `text` would seem to be part of a script such as `_b`.
fn ends_in_open_script(text: &str) -> bool {
    text.trim_end_matches(char::is_alphanumeric).ends_with(['_', '^'])
}

fn between(open: Option<char>, content: &str, close: Option<char>) -> String {
    open.into_iter().chain(content.chars()).chain(close).collect()
}
