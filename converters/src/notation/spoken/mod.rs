//! English to be read aloud. A part of more than one operand has words for where it ends.

mod words;

use radicand_icons::Scope;
use radicand_model::{
    Adjustment, Alphabet, Brackets, Class, Enclosure, Expr, Fraction, Kind, Meaning, Table,
    TableForm,
};

use super::Warnings;
use super::atoms::{Atom, atoms, rows};

pub(super) fn write(expr: &Expr, _: &Scope, warnings: &mut Warnings) -> String {
    let speech = Speaker { warnings }.phrase(expr);
    let mut text = String::with_capacity(speech.len());
    for word in speech.split_whitespace() {
        if !matches!(word, "," | ";" | ".") {
            text += if text.is_empty() { "" } else { " " };
        } else if text.ends_with(',') {
            text.pop();
        }
        text += word;
    }
    text.trim_end_matches(',').into()
}

struct Speaker<'a> {
    warnings: &'a mut Warnings,
}

/// Whether a listener can tell where a slot ends without being told.
fn is_simple(slot: &Expr) -> bool {
    match slot.kind() {
        Kind::Symbol(_) | Kind::Numeral | Kind::Text(_) | Kind::Hole => true,
        Kind::Font(_) | Kind::Accent { .. } | Kind::Group => {
            is_simple(slot.child(0)) || word(slot.child(0)).is_some()
        }
        _ => false,
    }
}

/// Whether a factor is written as vectors are, between which the two signs of a product differ.
fn is_vector(factor: &Expr) -> bool {
    factor.any(|part| {
        matches!(part.kind(), Kind::Font(Alphabet::Bold | Alphabet::BoldSymbol) | Kind::Table(_))
            || matches!(part.kind(), Kind::Accent { mark: '\u{20d7}', .. })
            || part.character() == Some('∇')
    })
}

fn word(slot: &Expr) -> Option<String> {
    slot.tokens().map(|token| token.character().filter(char::is_ascii_alphabetic)).collect()
}

impl Speaker<'_> {
    fn phrase(&mut self, expr: &Expr) -> String {
        let children = expr.children();
        match expr.kind() {
            Kind::Hole => "blank".into(),
            Kind::Derivative | Kind::Fraction(_)
                if let Meaning::Derivative { body, variable, order, partial } = expr.meaning() =>
            {
                let order = order
                    .map(|order| format!("of order {}", self.phrase(&order)))
                    .unwrap_or_default();
                let (kind, body, variable) = (
                    if partial { "partial" } else { "" },
                    self.phrase(&body),
                    self.phrase(&variable),
                );
                format!("the {kind} derivative {order} of {body} with respect to {variable},")
            }
            Kind::Application | Kind::BigOperator | Kind::Limit | Kind::Integral => {
                let head = self.phrase(&children[0]);
                let operands: Vec<_> =
                    children.iter().skip(1).map(|operand| self.argument(operand)).collect();
                format!("{head} of {}", operands.join(" "))
            }
            Kind::Product => {
                let is_bracket = |factor: &Expr| {
                    factor.token(0).is_some_and(|it| {
                        matches!(it.kind(), Kind::Brackets(_) | Kind::Fraction(_) | Kind::Table(_))
                    })
                };
                let is_sign = |factor: &Expr| {
                    factor.character().is_some_and(|it| !it.is_alphanumeric())
                        || matches!(factor.kind(), Kind::Space(_))
                };
                let has_vectors = children.iter().filter(|factor| is_vector(factor)).count() > 1;
                let mut speech = self.phrase(&children[0]);
                for (left, right) in children.iter().zip(children.iter().skip(1)) {
                    let is_parted = (is_bracket(left)
                        || is_bracket(right)
                        || *left.kind() == Kind::Application)
                        && !is_sign(left)
                        && !is_sign(right);
                    let words = match right.character() {
                        Some('⋅') if has_vectors => "dot".into(),
                        Some('×') if has_vectors => "cross".into(),
                        _ => self.phrase(right),
                    };
                    speech.extend([if is_parted { " times " } else { " " }, &words]);
                }
                speech
            }
            Kind::Row if matches!(children[0].kind(), Kind::Character(_)) => self.atoms(expr),
            kind if kind.is_chain() || matches!(kind, Kind::Factorial | Kind::Derivative) => {
                children.iter().map(|child| self.phrase(child)).collect::<Vec<_>>().join(" ")
            }
            _ => self.atoms(expr),
        }
    }

    /// The brackets around one simple argument are not spoken.
    fn argument(&mut self, operand: &Expr) -> String {
        match operand.kind() {
            Kind::Brackets(pair)
                if pair.characters() == Some(('(', ')')) && is_simple(operand.child(0)) =>
            {
                self.phrase(operand.child(0))
            }
            _ => self.phrase(operand),
        }
    }

    /// A slot, followed by `end` unless it is simple.
    fn closed(&mut self, slot: &Expr, end: &str) -> String {
        let speech = self.phrase(slot);
        if is_simple(slot) { speech } else { format!("{speech} , end {end} ,") }
    }

    fn atoms(&mut self, slot: &Expr) -> String {
        atoms(slot).iter().map(|atom| self.atom(atom)).collect::<Vec<_>>().join(" ")
    }

    fn atom(&mut self, atom: &Atom) -> String {
        let base = atom
            .text()
            .or_else(|| atom.base.first().map(|token| self.token(token)))
            .unwrap_or_default();
        let is_operator = matches!(atom.kind(), Kind::Function { limits: true, .. })
            || matches!(atom.kind(), Kind::Symbol(it) if it.class == Class::Large);
        if is_operator {
            return self.operator(&base, atom);
        }
        let mut speech = base
            + ["", " prime", " double prime", " triple prime"]
                .get(atom.primes)
                .map_or(&" prime".repeat(atom.primes)[..], |it| it);
        let labelled = matches!(atom.kind(), Kind::Brace { .. });
        if let Some(below) = atom.below {
            let is_base = matches!(atom.kind(), Kind::Function { name, .. } if name == "log");
            let link = if labelled {
                "labelled"
            } else if is_base {
                "base"
            } else {
                "sub"
            };
            speech +=
                &format!(" {link} {}", self.closed(below, if labelled { "label" } else { link }));
        }
        if let Some(above) = atom.above {
            speech += &match above.character() {
                _ if labelled => format!(" labelled {}", self.closed(above, "label")),
                Some('2') => " squared".into(),
                Some('3') => " cubed".into(),
                Some('⊤') => " transpose".into(),
                Some('∘') => " degrees".into(),
                Some(mark) if !mark.is_alphanumeric() && mark != '∞' => {
                    format!(" {}", self.phrase(above))
                }
                _ => format!(" to the power {}", self.closed(above, "power")),
            };
        }
        speech
    }

    fn operator(&mut self, name: &str, atom: &Atom) -> String {
        let range = match (atom.below, atom.above) {
            (Some(below), None)
                if let Meaning::Relation(variable, links) = below.meaning()
                    && let [('→', target)] = links.as_slice() =>
            {
                format!("as {} approaches {}", self.phrase(&variable), self.phrase(target))
            }
            (Some(below), None) => format!("over {}", self.phrase(below)),
            (Some(below), Some(above)) => {
                format!("from {} to {}", self.phrase(below), self.phrase(above))
            }
            (None, Some(above)) => format!("to {}", self.phrase(above)),
            (None, None) => String::new(),
        };
        format!("the {name} {range}")
    }

    fn character(&mut self, character: char) -> String {
        words::symbol(character).unwrap_or_else(|| {
            self.warnings.add(format!("`{character}` has no spoken name"));
            character.into()
        })
    }

    fn token(&mut self, token: &Expr) -> String {
        let first = || token.child(0);
        match token.kind() {
            Kind::Symbol(symbol) => format!(
                "{}{}",
                if symbol.negated { "not " } else { "" },
                self.character(symbol.character)
            ),
            Kind::Function { name, .. } => words::function(name),
            Kind::Delimiter(delimiter) => {
                delimiter.character.map(|it| self.character(it)).unwrap_or_default()
            }
            Kind::Space(length) => if length.em() > 0.9 { "," } else { "" }.into(),
            Kind::LineBreak => ";".into(),
            Kind::Reference { label, .. } => format!("equation {label}"),
            Kind::Parameter(index) => format!("argument {}", u16::from(*index) + 1),
            Kind::Unknown(source) => {
                self.warnings.unknown(source);
                source.trim_start_matches('\\').into()
            }
            Kind::Brackets(pair) => self.brackets(pair, first()),
            Kind::Fraction(fraction) => self.fraction(fraction, token),
            Kind::SquareRoot => format!("the square root of {}", self.closed(first(), "root")),
            Kind::Root if first().character() == Some('3') => {
                format!("the cube root of {}", self.closed(token.child(1), "root"))
            }
            Kind::Root => format!(
                "the root of degree {} of {}",
                self.phrase(first()),
                self.closed(token.child(1), "root")
            ),
            Kind::Accent { mark, .. } => self.marked(first(), words::accent(*mark)),
            Kind::Line { below } => self.marked(first(), if *below { "underline" } else { "bar" }),
            Kind::Brace { .. } => self.marked(first(), "brace"),
            Kind::Enclosure(
                Enclosure::Cancel
                | Enclosure::BackCancel
                | Enclosure::CrossCancel
                | Enclosure::Strike,
            ) => self.marked(first(), "crossed out"),
            Kind::Stack { below } => format!(
                "{} , with {} {} ,",
                self.phrase(token.child(1)),
                self.phrase(first()),
                if *below { "below" } else { "above" }
            ),
            Kind::Arrow(arrow) => {
                let notes = token
                    .children()
                    .iter()
                    .zip(["above", "below"])
                    .filter(|(note, _)| !note.is_hole());
                let notes: String = notes
                    .map(|(note, side)| format!(" , with {} {side} ,", self.phrase(note)))
                    .collect();
                self.character(*arrow) + &notes
            }
            Kind::Font(Alphabet::DoubleStruck)
                if let Some(set) = first().character().and_then(words::numbers) =>
            {
                set.into()
            }
            Kind::Font(alphabet) => format!(
                "{} {}",
                words::alphabet(*alphabet),
                word(first()).unwrap_or_else(|| self.phrase(first()))
            ),
            Kind::OperatorName { .. } => word(first()).unwrap_or_else(|| self.phrase(first())),
            Kind::Text(_) => self.atoms(first()),
            Kind::Adjustment(
                Adjustment::Phantom | Adjustment::HorizontalPhantom | Adjustment::VerticalPhantom,
            ) => String::new(),
            Kind::Tag { .. } => format!(", equation {}", self.phrase(first())),
            Kind::Table(table) => self.table(token, table),
            _ => token
                .children()
                .iter()
                .filter(|slot| !slot.is_hole())
                .map(|slot| self.phrase(slot))
                .collect(),
        }
    }

    fn marked(&mut self, base: &Expr, mark: &str) -> String {
        if is_simple(base) {
            format!("{} {mark}", self.phrase(base))
        } else {
            format!("{mark} {}", self.closed(base, mark))
        }
    }

    fn brackets(&mut self, pair: &Brackets, content: &Expr) -> String {
        let name = match pair.characters() {
            Some(('|', '|')) => "absolute value",
            Some(('‖', '‖')) => "norm",
            Some(('⌊', '⌋')) => "floor",
            Some(('⌈', '⌉')) => "ceiling",
            Some(('{', '}')) if !content.is_hole() => "set",
            _ => {
                let [open, close] = [pair.open.character, pair.close.character]
                    .map(|side| side.map(|it| self.character(it)).unwrap_or_default());
                return format!(
                    "{open} {} {close}",
                    if content.is_hole() { String::new() } else { self.phrase(content) }
                );
            }
        };
        format!("the {name} of {}", self.closed(content, name))
    }

    fn fraction(&mut self, fraction: &Fraction, token: &Expr) -> String {
        let [above, below] = [token.child(0), token.child(1)].map(|part| self.phrase(part));
        let (name, link) = match (fraction.has_bar(), fraction.open) {
            (true, _) if let Some(named) = words::fraction(&above, &below) => return named,
            (true, _) => ("fraction", "over"),
            (false, Some('(')) => ("binomial", "choose"),
            (false, _) => ("stack", "above"),
        };
        match token.children().iter().all(is_simple) {
            true => format!("{above} {link} {below}"),
            false => format!("the {name} {above} , {link} {below} , end {name} ,"),
        }
    }

    fn table(&mut self, token: &Expr, table: &Table) -> String {
        let (height, width) = (table.rows.len(), table.columns.len());
        let (start, row_name, between, end) = match table.form {
            TableForm::Matrix | TableForm::SmallMatrix | TableForm::Array
                if table.open != Some('{') =>
            {
                let name = if table.open == Some('|') { "determinant" } else { "matrix" };
                (format!("the {height} by {width} {name}"), "row", " , ", format!("; end {name} ,"))
            }
            _ if table.open == Some('{') => {
                (format!("{height} cases"), "case", " , ", "; end cases ,".into())
            }
            _ if height == 1 => {
                return token.children().iter().map(|cell| self.phrase(cell) + " ").collect();
            }
            _ => (format!("{height} lines"), "line", " ", String::new()),
        };
        let mut speech = start;
        for (index, cells) in rows(token, width).into_iter().enumerate() {
            let cells = cells.into_iter().filter(|cell| row_name == "row" || !cell.is_hole());
            let cells: Vec<_> = cells.map(|cell| self.phrase(cell)).collect();
            speech += &format!(" ; {row_name} {}: {}", index + 1, cells.join(between));
        }
        format!("{speech} {end}")
    }
}
