//! Fractions, scripts, operators and the other built-up objects.

use radicand_icons::ProblemKind;
use radicand_model::{
    Adjustment, Alphabet, Brackets, Class, DelimiterSize, Enclosure, Expr, Fraction, Kind, Length,
    Placement, flatten, group,
};

use super::{Read, Reader, character, flag, grouped, is_on, parts, property};
use crate::latex;
use crate::notation::assemble::{enclose, push_base, push_scripts, stack};
use crate::notation::characters::combining_mark;
use crate::notation::omml::{SIDES, STRIKES};
use crate::notation::xml::Element;

impl Reader {
    pub(super) fn object(&mut self, object: &Element, row: &mut Vec<Expr>) -> Read {
        match object.name.to_ascii_lowercase().as_str() {
            "ssub" | "ssup" | "ssubsup" => {
                push_base(self.part(object, "e")?, row);
                self.scripts(object, Placement::Auto, row)?;
            }
            "spre" => {
                row.push(Expr::leaf(Kind::Group));
                self.scripts(object, Placement::Auto, row)?;
                row.extend(flatten(&self.part(object, "e")?));
            }
            name @ ("limlow" | "limupp") => self.limit(object, name == "limlow", row)?,
            "nary" => {
                let sign = character(object, "chr", '∫').unwrap_or('∫');
                let is_integral = radicand_model::Symbol::new(sign).is_integral();
                let has_limits = is_integral && property(object, "limLoc") == Some("undOvr");
                row.push(latex::symbol(sign));
                self.scripts(
                    object,
                    if has_limits { Placement::Limits } else { Placement::Auto },
                    row,
                )?;
                self.operand(object, row)?;
            }
            "func" => {
                let mut name = flatten(&self.part(object, "fName")?);
                name.first_mut().into_iter().for_each(|head| name_function(head, false));
                row.extend(name);
                self.operand(object, row)?;
            }
            "box" => self.inline(object, "e", row)?,
            name => row.extend(flatten(&self.structure(name, object)?)),
        }
        Ok(())
    }

    fn structure(&mut self, name: &str, object: &Element) -> Read<Expr> {
        let kind = match name {
            "f" => return self.fraction(object),
            "d" => return self.delimited(object),
            "m" => return self.matrix(object),
            "eqarr" => return self.lines(parts(object, "e")),
            "groupchr" => return self.stretched(object),
            "rad" => match self.optional(object, "deg")?.filter(|_| !is_on(object, "degHide")) {
                Some(degree) => {
                    return Ok(Expr::new(Kind::Root, [degree, self.part(object, "e")?]));
                }
                None => Kind::SquareRoot,
            },
            "acc" => {
                return Ok(accent(character(object, "chr", '\u{302}'), self.part(object, "e")?));
            }
            "bar" => Kind::Line { below: property(object, "pos") != Some("top") },
            "borderbox" => border(object),
            "phant" => phantom(object),
            _ => {
                let message =
                    format!("`<{}>` is not known, so only its content is read", object.name);
                self.report(object, ProblemKind::UnknownCommand, message);
                return self.slot(object);
            }
        };
        Ok(Expr::new(kind, [self.part(object, "e")?]))
    }

    fn scripts(&mut self, object: &Element, placement: Placement, row: &mut Vec<Expr>) -> Read {
        let below = self.optional(object, "sub")?.filter(|_| !is_on(object, "subHide"));
        let above = self.optional(object, "sup")?.filter(|_| !is_on(object, "supHide"));
        push_scripts(below, above, placement, row);
        Ok(())
    }

    /// The operand of an operator or a function, which shows beside it with no bounds.
    fn operand(&mut self, object: &Element, row: &mut Vec<Expr>) -> Read {
        row.extend(self.tokens(self.in_array, |reader, row| reader.inline(object, "e", row))?);
        Ok(())
    }

    fn limit(&mut self, object: &Element, is_below: bool, row: &mut Vec<Expr>) -> Read {
        let mut base = flatten(&self.part(object, "e")?);
        let note = self.optional(object, "lim")?;
        let (below, above) = if is_below { (note, None) } else { (None, note) };
        match &mut base[..] {
            [head, script] if matches!(script.kind(), Kind::Subscript(_)) && !is_below => {
                let is_operator = crate::notation::atoms::takes_limits(head, true);
                if is_operator {
                    row.extend(base);
                    push_scripts(None, above, Placement::Auto, row);
                    return Ok(());
                }
            }
            [head] if head.children().iter().any(|word| word.width() > 1) => {
                name_function(head, true)
            }
            _ => {}
        }
        stack(group(&base), below, above, false, row);
        Ok(())
    }

    fn fraction(&mut self, object: &Element) -> Read<Expr> {
        let [above, below] = [self.part(object, "num")?, self.part(object, "den")?];
        let bar = (property(object, "type") == Some("noBar")).then(Length::default);
        Ok(Expr::new(Kind::Fraction(Fraction { bar, ..Fraction::default() }), [above, below]))
    }

    fn delimited(&mut self, object: &Element) -> Read<Expr> {
        let [open, close] = [("begChr", '('), ("endChr", ')')].map(|(name, usual)| {
            character(object, name, usual).map(|side| match side {
                '∣' => '|',
                '∥' => '‖',
                side => side,
            })
        });
        let separator = character(object, "sepChr", '∣').map(|it| if it == '│' { '∣' } else { it });
        let content = grouped(self.tokens(false, |reader, row| {
            for (index, part) in parts(object, "e").into_iter().enumerate() {
                row.extend(separator.filter(|_| index > 0).map(latex::symbol));
                reader.row(part, row)?;
            }
            Ok(())
        })?)?;
        // Word's invisible brackets only group.
        Ok(match (open, close) {
            (None, None) | (Some('〖'), Some('〗')) => content,
            (Some(_), Some(_)) if flag(object, "grow") == Some(false) => {
                let pair = Brackets::new(open, close, DelimiterSize::Natural);
                Expr::new(Kind::Brackets(Box::new(pair)), [content])
            }
            _ => enclose(open, super::tables::as_cases(content, open, close), close, false),
        })
    }

    /// A character stretched along its content, of which either may be on the baseline.
    fn stretched(&mut self, object: &Element) -> Read<Expr> {
        let (mark, content) = (character(object, "chr", '⏟'), self.part(object, "e")?);
        let Some(mark) = mark else { return Ok(content) };
        let below = property(object, "pos") != Some("top");
        let is_on_baseline = below == (property(object, "vertJc") == Some("bot"));
        let kind = match mark {
            _ if is_on_baseline && Class::of(mark) == Class::Relation => {
                let notes = if below { [content, Expr::hole()] } else { [Expr::hole(), content] };
                return Ok(Expr::new(Kind::Arrow(mark), notes));
            }
            '⏜' | '⏝' => Kind::Accent { mark, wide: true, below },
            '¯' | '‾' | '_' => Kind::Line { below },
            _ if let Some(mark) = combining_mark(mark, below) => {
                Kind::Accent { mark, wide: true, below }
            }
            '⏞' | '⏟' | '⎴' | '⎵' => Kind::Brace { mark, below },
            '︷' | '︸' => Kind::Brace { mark: if below { '⏟' } else { '⏞' }, below },
            _ => return Ok(Expr::new(Kind::Stack { below }, [latex::symbol(mark), content])),
        };
        Ok(Expr::new(kind, [content]))
    }
}

/// Makes a function of `head`, if it is an upright word.
fn name_function(head: &mut Expr, limits: bool) {
    if *head.kind() == Kind::Font(Alphabet::Upright)
        && let Some(name) = head.child(0).tokens().map(Expr::character).collect::<Option<_>>()
    {
        *head = Expr::leaf(Kind::Function { name, limits });
    }
}

fn accent(mark: Option<char>, base: Expr) -> Expr {
    let (Some(mark), wide) = (mark, base.width() > 1) else { return base };
    let kind = match combining_mark(mark, false) {
        Some('\u{304}' | '\u{305}') if wide => Kind::Line { below: false },
        Some('\u{305}') => Kind::Accent { mark: '\u{304}', wide, below: false },
        Some(mark) => {
            let stretches = matches!(mark, '\u{302}' | '\u{303}' | '\u{20d6}' | '\u{20d7}');
            Kind::Accent { mark, wide: wide && stretches, below: false }
        }
        None if mark == '\u{332}' => Kind::Line { below: true },
        None => return Expr::new(Kind::Stack { below: false }, [latex::symbol(mark), base]),
    };
    Expr::new(kind, [base])
}

fn border(object: &Element) -> Kind {
    let is_struck = |row: &(&[&str], _)| row.0.iter().all(|name| is_on(object, name));
    let strike = STRIKES.into_iter().find(is_struck).map(|row| row.1);
    Kind::Enclosure(match SIDES.map(|side| !is_on(object, side)) {
        _ if let Some(strike) = strike => strike,
        [false, false, false, false] => return Kind::Group,
        [true, false, false, false] => return Kind::Line { below: false },
        [false, true, false, false] => return Kind::Line { below: true },
        [true, false, false, true] => Enclosure::Actuarial,
        [false, true, true, false] => Enclosure::Phase,
        [true, false, true, false] => Enclosure::LongDivision,
        _ => Enclosure::Frame,
    })
}

fn phantom(object: &Element) -> Kind {
    use Adjustment::*;
    let zeros = ["zeroWid", "zeroAsc", "zeroDesc"].map(|name| is_on(object, name));
    Kind::Adjustment(match (flag(object, "show").unwrap_or(true), zeros) {
        (false, [true, ..]) => VerticalPhantom,
        (false, [_, true, true]) => HorizontalPhantom,
        (false, _) => Phantom,
        (true, [true, ..]) => LapRight,
        (true, [_, true, true]) => Smash,
        (true, [_, true, false]) => SmashTop,
        (true, [_, false, true]) => SmashBottom,
        (true, _) => return Kind::Group,
    })
}
