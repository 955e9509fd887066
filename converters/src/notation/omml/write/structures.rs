//! Each kind of token as the object that Word has for it.

use radicand_model::{
    Adjustment, Alignment, Alphabet, Enclosure, Expr, Fraction, Kind, Length, MathStyle, Symbol,
    Table, TableForm, TextStyle, Unit,
};
use radicand_views::Color;

use super::Writer;
use crate::notation::atoms::rows;
use crate::notation::characters::spacing_mark;
use crate::notation::omml::{SIDES, STRIKES};

const SYNTAX: &str = "a Word equation";

/// The marks that are written as `m:acc`. LibreOffice would show any other as an acute accent.
const ACCENTS: &str =
    "\u{300}\u{301}\u{302}\u{303}\u{305}\u{306}\u{307}\u{308}\u{30a}\u{30c}\u{20d7}\u{20db}";

/// The delimiters that are written as `m:d`. LibreOffice would lose all that any other encloses.
const OPENERS: &str = "([{|‖∥⟨⌊⌈⟦";
const CLOSERS: &str = ")]}|‖∥⟩⌋⌉⟧";

impl Writer<'_> {
    pub(super) fn token(&mut self, token: &Expr) {
        let first = || token.child(0);
        let note = |index| Some(token.child(index)).filter(|note| !note.is_hole());
        match token.kind() {
            Kind::Symbol(symbol) => self.sign(*symbol),
            Kind::Delimiter(delimiter) => {
                delimiter.character.into_iter().for_each(|it| self.sign(Symbol::new(it)))
            }
            Kind::Function { name, .. } => self.name(name),
            Kind::Space(length) => self.space(*length),
            Kind::Brackets(pair) => {
                let is_rigid = first().is_tall() && !pair.grows_around(first());
                let grows = !is_rigid || pair.open.size != radicand_model::DelimiterSize::Natural;
                let sides = (pair.open.character, pair.close.character);
                self.delimited(sides, grows, |writer| writer.slot(first()))
            }
            Kind::Fraction(fraction) => self.fraction(fraction, token),
            Kind::SquareRoot => self.object("rad", &[("degHide", "1")], |writer| {
                writer.element("deg", |_| {});
                writer.part("e", first());
            }),
            Kind::Root => self.element("rad", |writer| {
                writer.small_part("deg", first());
                writer.part("e", token.child(1));
            }),
            Kind::Accent { mark, below, .. } => self.accent(*mark, *below, first()),
            Kind::Line { below } => {
                self.around("bar", &[("pos", if *below { "bot" } else { "top" })], first())
            }
            Kind::Brace { mark, below } => self.stretched(*mark, *below, first()),
            Kind::Stack { below } => {
                let (under, over) = if *below { (note(0), None) } else { (None, note(0)) };
                self.stacked(under, over, &|writer| writer.slot(token.child(1)))
            }
            Kind::Arrow(arrow) => {
                self.stacked(note(1), note(0), &|writer| writer.sign(Symbol::new(*arrow)))
            }
            Kind::Font(alphabet) => self.font(*alphabet, first()),
            Kind::OperatorName { .. } => self.font(Alphabet::Upright, first()),
            Kind::Table(table) => {
                self.between((table.open, table.close), |writer| writer.table(token, table))
            }
            Kind::Enclosure(enclosure) => self.enclosure(enclosure, first()),
            Kind::Adjustment(adjustment) => self.adjusted(*adjustment, first()),
            Kind::Tag { bracketed } => {
                self.space(Length::new(2.0, Unit::Em));
                match bracketed {
                    true => self.between((Some('('), Some(')')), |writer| writer.slot(first())),
                    false => self.slot(first()),
                }
            }
            Kind::Reference { label, bracketed: true } => self.prose(&format!("({label})")),
            Kind::Reference { label, .. } => self.prose(label),
            Kind::Parameter(index) => self.prose(&format!("#{}", u16::from(*index) + 1)),
            Kind::Unknown(source) => {
                self.warnings.unknown(source);
                self.prose(source);
            }
            kind => self.scoped(|writer| {
                writer.dress(kind);
                token.children().iter().for_each(|slot| writer.slot(slot));
            }),
        }
    }

    fn sign(&mut self, symbol: Symbol) {
        self.symbol(symbol, false, None);
    }

    /// Takes on what a kind changes about the look of its slot.
    fn dress(&mut self, kind: &Kind) {
        match kind {
            Kind::Text(TextStyle::Plain) => {}
            Kind::Text(style) => self.state.prose = *style,
            Kind::Style(style) => self.state.display = *style == MathStyle::Display,
            Kind::Color(name) => match Color::parse(name) {
                None => self.warnings.add(format!("the colour `{name}` is not known")),
                color => self.state.color = color,
            },
            // Word chooses spaces and sizes itself.
            Kind::Group | Kind::Math | Kind::Class(_) | Kind::Size(_) | Kind::Spanning(_) => {}
            kind => self.warnings.unsupported(SYNTAX, kind),
        }
    }

    fn around(&mut self, name: &str, properties: &[(&str, &str)], content: &Expr) {
        self.object(name, properties, |writer| writer.part("e", content));
    }

    fn between(&mut self, sides: (Option<char>, Option<char>), content: impl FnOnce(&mut Self)) {
        if sides == (None, None) { content(self) } else { self.delimited(sides, true, content) }
    }

    fn delimited(
        &mut self,
        (open, close): (Option<char>, Option<char>),
        grows: bool,
        content: impl FnOnce(&mut Self),
    ) {
        let [open, close] =
            [open, close].map(|side| side.map(|it| if it == '∣' { '|' } else { it }));
        let fits = |side: Option<char>, known: &str| side.is_none_or(|it| known.contains(it));
        if !fits(open, OPENERS) || !fits(close, CLOSERS) {
            open.into_iter().for_each(|open| self.sign(Symbol::new(open)));
            content(self);
            return close.into_iter().for_each(|close| self.sign(Symbol::new(close)));
        }
        let [open, close] = [open, close].map(String::from_iter);
        let properties = [("begChr", open.as_str()), ("endChr", close.as_str()), ("grow", "0")];
        self.object("d", &properties[..3 - usize::from(grows)], |writer| {
            writer.filled("e", content)
        });
    }

    fn fraction(&mut self, fraction: &Fraction, token: &Expr) {
        let properties: &[_] = if fraction.has_bar() { &[] } else { &[("type", "noBar")] };
        self.between((fraction.open, fraction.close), |writer| {
            writer.object("f", properties, |writer| {
                writer.small_part("num", token.child(0));
                writer.small_part("den", token.child(1));
            })
        });
    }

    fn accent(&mut self, mark: char, below: bool, base: &Expr) {
        // Word's own bar is the overline, not the macron.
        let mark = if mark == '\u{304}' { '\u{305}' } else { mark };
        match !below && ACCENTS.contains(mark) {
            true => self.around("acc", &[("chr", &mark.to_string())], base),
            false => self.stretched(spacing_mark(mark), below, base),
        }
    }

    fn stretched(&mut self, mark: char, below: bool, base: &Expr) {
        let (side, baseline) = if below { ("bot", "top") } else { ("top", "bot") };
        let mark = mark.to_string();
        self.around("groupChr", &[("chr", &mark), ("pos", side), ("vertJc", baseline)], base);
    }

    fn enclosure(&mut self, enclosure: &Enclosure, content: &Expr) {
        let strikes = STRIKES.iter().find(|row| row.1 == *enclosure).map(|row| row.0);
        let flags = match enclosure {
            _ if let Some(strikes) = strikes => [&SIDES, strikes].concat(),
            Enclosure::Actuarial => vec!["hideBot", "hideLeft"],
            Enclosure::Phase => vec!["hideTop", "hideRight"],
            Enclosure::LongDivision => vec!["hideBot", "hideRight"],
            Enclosure::Shade(_) => {
                self.warnings
                    .add(format!("{SYNTAX} has no shading, so only its content is written"));
                return self.slot(content);
            }
            _ => Vec::new(),
        };
        let properties: Vec<_> = flags.into_iter().map(|flag| (flag, "1")).collect();
        self.around("borderBox", &properties, content);
    }

    fn adjusted(&mut self, adjustment: Adjustment, content: &Expr) {
        use Adjustment::*;
        let (hidden, flat) = (("show", "0"), [("zeroAsc", "1"), ("zeroDesc", "1")]);
        let properties: &[_] = match adjustment {
            Phantom => &[hidden],
            HorizontalPhantom => &[hidden, flat[0], flat[1]],
            VerticalPhantom => &[hidden, ("zeroWid", "1")],
            // LibreOffice hides every phantom, even one that says it shows.
            _ => return self.slot(content),
        };
        self.around("phant", properties, content);
    }

    fn table(&mut self, token: &Expr, table: &Table) {
        use TableForm::*;
        let has_rules = table.rows.iter().any(|row| !row.rules.is_empty())
            || table.columns.iter().any(|column| !column.rules.is_empty());
        if has_rules {
            self.warnings.add(format!("{SYNTAX} has no rules in a matrix, so they are left out"));
        }
        let rows = rows(token, table.columns.len());
        match table.form {
            _ if rows.is_empty() => {}
            form if form.is_equations() && token.children().len() == 1 => self.slot(token.child(0)),
            Gathered | Multiline | Substack if table.columns.len() == 1 => {
                self.element("eqArr", |writer| rows.iter().for_each(|row| writer.part("e", row[0])))
            }
            _ => self.element("m", |writer| writer.matrix(table, &rows)),
        }
    }

    /// An aligned block is a matrix too, because LibreOffice shows the `&` of `m:eqArr` as `∧`.
    fn matrix(&mut self, table: &Table, rows: &[Vec<&Expr>]) {
        self.element("mPr", |writer| {
            writer.property("plcHide", "1");
            if table.form.is_equations() {
                // Exactly three points, as a relation has before it.
                writer.property("cGpRule", "3");
                writer.property("cGp", "60");
            }
            writer.element("mcs", |writer| {
                for column in &table.columns {
                    let side = match column.alignment {
                        Alignment::Left => "left",
                        Alignment::Center => "center",
                        Alignment::Right => "right",
                    };
                    writer.object("mc", &[("count", "1"), ("mcJc", side)], |_| {});
                }
            });
        });
        self.state.display = table.form.is_equations() || table.form == TableForm::DisplayCases;
        for row in rows {
            self.element("mr", |writer| {
                for (column, cell) in row.iter().enumerate() {
                    writer.filled("e", |writer| {
                        let starts_pair = column > 0 && column % 2 == 0;
                        if table.form == TableForm::Aligned && starts_pair {
                            writer.space(Length::new(2.0, Unit::Em));
                        }
                        writer.slot(cell);
                    });
                }
            });
        }
    }
}
