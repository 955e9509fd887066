//! Equations as Word builds them up itself, in the forms that LibreOffice also reads.

mod runs;
mod structures;

use radicand_icons::Scope;
use radicand_model::{Class, Expr, Kind, Table, TableForm, TextStyle, flatten, group};

use crate::notation::Warnings;
use crate::notation::atoms::{Atom, atoms};
use crate::notation::characters::Letters;

/// The operators that are written as `m:nary`. LibreOffice would drop the sign of any other.
const NARY: &str = "∑∏∐∫∬∭∮∯∰";

/// How many operators and functions may hold one another. Further ones stand beside their operands.
const MAX_HOLDERS: usize = 16;

pub(super) fn write(expr: &Expr, scope: &Scope, warnings: &mut Warnings) -> String {
    let state = State {
        display: scope.display,
        letters: Letters::NORMAL,
        prose: TextStyle::Plain,
        color: None,
        holders: 0,
    };
    let mut writer = Writer { out: String::new(), state, warnings };
    writer.slot(expr);
    writer.out
}

/// What a slot inherits from the structures around it.
#[derive(Clone, Copy)]
struct State {
    display: bool,
    letters: Letters,
    prose: TextStyle,
    color: Option<radicand_views::Color>,
    holders: usize,
}

struct Writer<'a> {
    out: String,
    state: State,
    warnings: &'a mut Warnings,
}

impl Writer<'_> {
    fn element(&mut self, name: &str, content: impl FnOnce(&mut Self)) {
        self.out.extend(["<m:", name, ">"]);
        self.scoped(content);
        self.out.extend(["</m:", name, ">"]);
    }

    /// Runs `content`, which may change the state for itself.
    fn scoped(&mut self, content: impl FnOnce(&mut Self)) {
        let outer = self.state;
        content(self);
        self.state = outer;
    }

    /// Writes an object with its properties, which are given in the schema's order.
    fn object(&mut self, name: &str, properties: &[(&str, &str)], parts: impl FnOnce(&mut Self)) {
        self.element(name, |writer| {
            if !properties.is_empty() {
                writer.out.extend(["<m:", name, "Pr>"]);
                properties.iter().for_each(|(name, value)| writer.property(name, value));
                writer.out.extend(["</m:", name, "Pr>"]);
            }
            parts(writer);
        });
    }

    fn property(&mut self, name: &str, value: &str) {
        self.out.extend(["<m:", name, " m:val=\""]);
        crate::notation::xml::escape(value, &mut self.out);
        self.out.push_str("\"/>");
    }

    /// Writes a part of an object. Word would show a dotted box in an empty one.
    fn filled(&mut self, name: &str, content: impl FnOnce(&mut Self)) {
        self.element(name, |writer| {
            let start = writer.out.len();
            content(writer);
            if writer.out.len() == start {
                writer.nothing();
            }
        });
    }

    fn part(&mut self, name: &str, slot: &Expr) {
        self.filled(name, |writer| writer.slot(slot));
    }

    fn small_part(&mut self, name: &str, slot: &Expr) {
        self.filled(name, |writer| {
            writer.state.display = false;
            writer.slot(slot);
        });
    }

    fn slot(&mut self, slot: &Expr) {
        let is_break = |token: &Expr| *token.kind() == Kind::LineBreak;
        if !slot.tokens().any(is_break) {
            return self.atoms(&atoms(slot));
        }
        let lines: Vec<_> = flatten(slot).split(is_break).map(group).collect();
        let table = Table::new(TableForm::Gathered, lines.len(), 1);
        self.token(&Expr::new(Kind::Table(Box::new(table)), lines));
    }

    fn atoms(&mut self, atoms: &[Atom]) {
        let (mut rest, mut follows_operand) = (atoms, false);
        while let Some((atom, after)) = rest.split_first() {
            let can_hold = self.state.holders < MAX_HOLDERS;
            let held = match atom.kind() {
                Kind::Symbol(symbol) if can_hold && NARY.contains(symbol.character) => {
                    let body = &after[..body_length(after)];
                    self.nary(symbol.character, atom, body);
                    body.len()
                }
                Kind::Function { .. } | Kind::OperatorName { .. } if can_hold => {
                    let argument = &after[..argument_length(atom, after)];
                    self.function(atom, argument);
                    argument.len()
                }
                Kind::Symbol(symbol) if !atom.has_scripts() && atom.base.len() == 1 => {
                    let next = after.iter().find_map(|next| next.class);
                    follows_operand = !self.symbol(*symbol, follows_operand, next);
                    rest = after;
                    continue;
                }
                _ => {
                    self.scripted(atom);
                    0
                }
            };
            follows_operand |= atom.class.is_some();
            rest = &after[held..];
        }
    }

    fn held(&mut self, operand: &[Atom]) {
        self.filled("e", |writer| {
            writer.state.holders += 1;
            writer.atoms(operand);
        });
    }

    fn nary(&mut self, sign: char, atom: &Atom, body: &[Atom]) {
        let above = raised(atom);
        let place = if atom.has_limits(self.state.display) { "undOvr" } else { "subSup" };
        let hidden = |is_hidden| if is_hidden { "1" } else { "0" };
        let sign = sign.to_string();
        let properties = [
            ("chr", sign.as_str()),
            ("limLoc", place),
            ("subHide", hidden(atom.below.is_none())),
            ("supHide", hidden(above.is_none())),
        ];
        self.object("nary", &properties, |writer| {
            for (name, limit) in [("sub", atom.below), ("sup", above.as_ref())] {
                match limit {
                    Some(limit) => writer.small_part(name, limit),
                    None => writer.element(name, |_| {}),
                }
            }
            writer.held(body);
        });
    }

    fn function(&mut self, name: &Atom, argument: &[Atom]) {
        if argument.is_empty() {
            return self.scripted(name);
        }
        self.element("func", |writer| {
            writer.filled("fName", |writer| writer.scripted(name));
            writer.held(argument);
        });
    }

    fn scripted(&mut self, atom: &Atom) {
        let (below, above) = (atom.below, raised(atom));
        let base = |writer: &mut Self| writer.base(atom);
        if atom.has_limits(self.state.display) {
            return self.stacked(below, above.as_ref(), &base);
        }
        let name = match (below, &above) {
            (None, None) => return base(self),
            (Some(_), None) => "sSub",
            (None, Some(_)) => "sSup",
            (Some(_), Some(_)) => "sSubSup",
        };
        self.element(name, |writer| {
            writer.filled("e", base);
            below.into_iter().for_each(|script| writer.small_part("sub", script));
            above.iter().for_each(|script| writer.small_part("sup", script));
        });
    }

    /// Writes `base` with notes under and over it.
    fn stacked(&mut self, below: Option<&Expr>, above: Option<&Expr>, base: &dyn Fn(&mut Self)) {
        let (name, note, rest) = match (below, above) {
            (None, None) => return base(self),
            (Some(below), None) => ("limLow", below, None),
            (_, Some(above)) => ("limUpp", above, below),
        };
        self.element(name, |writer| {
            writer.filled("e", |writer| writer.stacked(rest, None, base));
            writer.small_part("lim", note);
        });
    }

    fn base(&mut self, atom: &Atom) {
        match (atom.base.first(), atom.text()) {
            (None, _) => {}
            (Some(token), None) => self.token(token),
            (_, Some(text)) if matches!(atom.kind(), Kind::Character(_)) => self.prose(&text),
            (_, Some(digits)) => self.letters(&digits),
        }
    }
}

/// The primes and the superscript of an atom, as one script.
fn raised(atom: &Atom) -> Option<Expr> {
    let primes = std::iter::repeat_n(Expr::symbol('′'), atom.primes);
    match atom.primes {
        0 => atom.above.cloned(),
        _ => Some(group(&primes.chain(atom.above.cloned()).collect::<Vec<_>>())),
    }
}

/// How many of the atoms after a big operator are its body: those up to the end of the term.
fn body_length(atoms: &[Atom]) -> usize {
    let ends_term = |atom: &Atom| match (atom.class, atom.kind()) {
        (Some(Class::Binary), Kind::Symbol(symbol)) => "+−±∓".contains(symbol.character),
        (Some(Class::Relation | Class::Punctuation), _) | (_, Kind::Tag { .. }) => true,
        (_, Kind::Space(length)) => length.em() >= 1.0,
        _ => false,
    };
    atoms.iter().position(ends_term).unwrap_or(atoms.len())
}

/// How many of the atoms after a function's name are its argument.
fn argument_length(name: &Atom, atoms: &[Atom]) -> usize {
    let is_factor = |atom: &&Atom| {
        atom.class == Some(Class::Ordinary)
            && !matches!(atom.kind(), Kind::Symbol(it) if !it.character.is_alphanumeric())
    };
    match atoms.first().map(Atom::kind) {
        Some(Kind::Brackets(_)) => 1,
        _ if name.has_limits(true) => body_length(atoms),
        _ => atoms.iter().take_while(is_factor).count(),
    }
}
