//! Presentation MathML that browsers set well. What MathML Core lacks is said twice: with the
//! attributes of full MathML for other programs, and with CSS.

mod dress;
mod tables;
mod tokens;

use radicand_icons::Scope;
use radicand_model::{
    Alphabet, Class, Expr, Fraction, Kind, MathStyle, Table, TableForm, TextStyle, flatten, group,
};

use crate::notation::atoms::{Atom, atoms};
use crate::notation::characters::{Letters, spacing_mark};
use crate::notation::xml::escape;
use crate::notation::{Warnings, ems};

const THIN_AFTER: &str = r#" lspace="0" rspace="0.167em""#;

pub(super) fn write(expr: &Expr, scope: &Scope, warnings: &mut Warnings) -> String {
    let is_break = |token: &Expr| *token.kind() == Kind::LineBreak;
    let lines = expr.tokens().any(is_break).then(|| {
        let lines: Vec<_> = flatten(expr).split(is_break).map(group).collect();
        Expr::new(Kind::Table(Box::new(Table::new(TableForm::Gathered, lines.len(), 1))), lines)
    });
    super::document(
        &fragment(lines.as_ref().unwrap_or(expr), scope.display, warnings),
        scope.display,
    )
}

/// A formula as one element.
pub(super) fn fragment(expr: &Expr, display: bool, warnings: &mut Warnings) -> String {
    let state = State { display, letters: Letters::NORMAL, prose: Prose::default() };
    let mut writer = Writer { out: String::new(), state, warnings };
    writer.slot(expr);
    writer.out
}

/// What a slot inherits from the structures around it.
#[derive(Clone, Copy)]
struct State {
    display: bool,
    letters: Letters,
    prose: Prose,
}

#[derive(Clone, Copy, Default)]
struct Prose {
    bold: bool,
    italic: bool,
    family: TextStyle,
}

struct Writer<'a> {
    out: String,
    state: State,
    warnings: &'a mut Warnings,
}

impl Writer<'_> {
    /// Writes an element. `attributes` is empty or starts with a space.
    fn element(&mut self, name: &str, attributes: &str, content: impl FnOnce(&mut Self)) {
        self.out.extend(["<", name, attributes, ">"]);
        let outer = self.state;
        content(self);
        self.state = outer;
        self.out.extend(["</", name, ">"]);
    }

    fn leaf(&mut self, name: &str, attributes: &str, text: &str) {
        self.element(name, attributes, |writer| escape(text, &mut writer.out));
    }

    fn operator(&mut self, attributes: &str, character: char) {
        self.leaf("mo", attributes, character.encode_utf8(&mut [0; 4]));
    }

    /// Writes a slot as one element.
    fn slot(&mut self, slot: &Expr) {
        match atoms(slot).as_slice() {
            [atom] => self.atom(atom, true),
            atoms => self.element("mrow", "", |writer| writer.atoms(atoms)),
        }
    }

    fn small(&mut self, slot: &Expr) {
        let display = std::mem::take(&mut self.state.display);
        self.slot(slot);
        self.state.display = display;
    }

    /// Writes a slot as any number of elements.
    fn row(&mut self, slot: &Expr) {
        self.atoms(&atoms(slot));
    }

    fn atoms(&mut self, atoms: &[Atom]) {
        let is_name = |atom: &Atom| {
            matches!(
                atom.kind(),
                Kind::Function { .. } | Kind::OperatorName { .. } | Kind::Class(Class::Large)
            )
        };
        for (index, atom) in atoms.iter().enumerate() {
            // Browsers put no space around a function's name, so the invisible operators carry it.
            if is_name(atom)
                && index > 0
                && matches!(
                    atoms[index - 1].class,
                    Some(Class::Ordinary | Class::Close | Class::Inner)
                )
                && !matches!(atoms[index - 1].kind(), Kind::Symbol(symbol) if symbol.class == Class::Binary)
            {
                self.operator(THIN_AFTER, '\u{2062}');
            }
            self.atom(atom, atoms.len() == 1);
            if let Some(next) = atoms.get(index + 1).filter(|_| is_name(atom)) {
                let is_tight = matches!(next.kind(), Kind::Brackets(pair) if !pair.grows_around(next.base[0].child(0)))
                    || !matches!(next.class, Some(Class::Ordinary | Class::Large | Class::Inner));
                self.operator(if is_tight { "" } else { THIN_AFTER }, '\u{2061}');
            }
        }
    }

    fn atom(&mut self, atom: &Atom, is_alone: bool) {
        if !atom.has_scripts() {
            return self.base(atom, is_alone);
        }
        let is_raised = atom.primes > 0 || atom.above.is_some();
        let names = if atom.has_limits(self.state.display) {
            ["munder", "mover", "munderover"]
        } else {
            ["msub", "msup", "msubsup"]
        };
        let name = names[usize::from(is_raised) + usize::from(is_raised && atom.below.is_some())];
        self.element(name, "", |writer| {
            writer.base(atom, is_alone);
            writer.state.display = false;
            atom.below.into_iter().for_each(|below| writer.slot(below));
            let primes = std::iter::repeat_n(Expr::symbol('′'), atom.primes);
            match atom.above {
                Some(above) if atom.primes == 0 => writer.slot(above),
                _ if is_raised => {
                    writer.slot(&group(&primes.chain(atom.above.cloned()).collect::<Vec<_>>()))
                }
                _ => {}
            }
        });
    }

    fn base(&mut self, atom: &Atom, is_alone: bool) {
        match (atom.base.first(), atom.text()) {
            (None, _) => self.leaf("mrow", "", ""),
            (Some(token), None) => match token.kind() {
                Kind::Symbol(symbol) => self.symbol(*symbol, atom, is_alone),
                _ => self.token(token),
            },
            (_, Some(text)) if matches!(atom.kind(), Kind::Character(_)) => self.prose(&text),
            (_, Some(digits)) => self.leaf(
                "mn",
                "",
                &digits.chars().map(|it| self.state.letters.of(it)).collect::<String>(),
            ),
        }
    }

    fn token(&mut self, token: &Expr) {
        let first = || token.child(0);
        match token.kind() {
            Kind::Function { name, .. } => self.word(&name.replace(' ', "\u{2009}")),
            Kind::Delimiter(delimiter) => self.delimiter(delimiter, false),
            Kind::Brackets(pair) => self.element("mrow", "", |writer| {
                let grows = pair.grows_around(first());
                writer.delimiter(&pair.open, grows);
                writer.fenced(first());
                writer.delimiter(&pair.close, grows);
            }),
            Kind::Fraction(fraction) => self.fraction(fraction, token),
            Kind::SquareRoot => self.element("msqrt", "", |writer| writer.row(first())),
            Kind::Root => self.element("mroot", "", |writer| {
                writer.slot(token.child(1));
                writer.small(first());
            }),
            Kind::Accent { mark, wide, below } => {
                self.marked(first(), spacing_mark(*mark), *wide, *below)
            }
            Kind::Brace { mark, below } => self.marked(first(), *mark, true, *below),
            Kind::Stack { below } => {
                self.element(if *below { "munder" } else { "mover" }, "", |writer| {
                    writer.slot(token.child(1));
                    writer.small(first());
                })
            }
            Kind::Arrow(arrow) => self.arrow(*arrow, token),
            Kind::Font(alphabet) => self.font(*alphabet, first()),
            Kind::OperatorName { .. } => self.font(Alphabet::Upright, first()),
            Kind::Text(style) => self.text(*style, first()),
            Kind::Table(table) => self.table(token, table),
            _ => self.dressed(token),
        }
    }

    /// Writes what is between two delimiters, so that a leading sign is a sign and `\middle` grows.
    fn fenced(&mut self, content: &Expr) {
        let has_middle = content.tokens().any(|token| matches!(token.kind(), Kind::Delimiter(_)));
        if has_middle { self.row(content) } else { self.slot(content) }
    }

    /// Writes `content` between delimiters that grow, if there are any.
    fn between(
        &mut self,
        open: Option<char>,
        close: Option<char>,
        content: impl FnOnce(&mut Self),
    ) {
        if open.is_none() && close.is_none() {
            return content(self);
        }
        self.element("mrow", "", |writer| {
            open.into_iter().for_each(|open| writer.operator(tokens::GROWING, open));
            content(writer);
            close.into_iter().for_each(|close| writer.operator(tokens::GROWING, close));
        });
    }

    fn fraction(&mut self, fraction: &Fraction, token: &Expr) {
        if let Some(style) = fraction.style {
            return self.styled(style, |writer| {
                writer.fraction(&Fraction { style: None, ..*fraction }, token)
            });
        }
        let bar = fraction.bar.map(|bar| format!(r#" linethickness="{}""#, ems(bar.em())));
        self.between(fraction.open, fraction.close, |writer| {
            writer.element("mfrac", &bar.unwrap_or_default(), |writer| {
                token.children().iter().for_each(|part| writer.small(part))
            });
        });
    }

    fn styled(&mut self, style: MathStyle, content: impl FnOnce(&mut Self)) {
        let display = style == MathStyle::Display;
        let level = (style as u8).saturating_sub(MathStyle::Text as u8);
        self.element(
            "mstyle",
            &format!(r#" displaystyle="{display}" scriptlevel="{level}""#),
            |writer| {
                writer.state.display = display;
                content(writer);
            },
        );
    }

    fn marked(&mut self, base: &Expr, mark: char, wide: bool, below: bool) {
        let (name, attribute) = if below {
            ("munder", r#" accentunder="true""#)
        } else {
            ("mover", r#" accent="true""#)
        };
        let look = match (wide, mark) {
            (true, _) => r#" stretchy="true""#,
            // A full-size arrow is wider than the letter under it.
            (false, '→' | '←' | '↔') => r#" stretchy="false" mathsize="70%""#,
            (false, _) => r#" stretchy="false""#,
        };
        self.element(name, attribute, |writer| {
            writer.slot(base);
            writer.operator(look, mark);
        });
    }

    fn arrow(&mut self, arrow: char, token: &Expr) {
        let has_below = !token.child(1).is_hole();
        self.element(if has_below { "munderover" } else { "mover" }, "", |writer| {
            writer.operator(r#" stretchy="true" lspace="0.278em" rspace="0.278em""#, arrow);
            for note in token.children().iter().rev().skip(usize::from(!has_below)) {
                writer.element("mrow", r#" style="padding:0 0.5em""#, |writer| writer.small(note));
            }
        });
    }
}
