//! Lengths, colours, styles, frames and padding.

use radicand_icons::ProblemKind;
use radicand_model::{
    Adjustment, Column, Enclosure, Expr, Fraction, Kind, Length, MathStyle, Table, TableForm,
    TableRule, Unit, group, pair_brackets,
};

use super::{Element, Read, Reader};
use crate::latex::NOTATIONS;
use crate::notation::{hexadecimal, is_safe_address};

/// The named spaces, from one eighteenth of an em up.
const SPACES: [&str; 7] =
    ["veryverythin", "verythin", "thin", "medium", "thick", "verythick", "veryverythick"];

#[rustfmt::skip]
const UNITS: [(&str, Unit, f32); 10] = [
    ("em", Unit::Em, 1.0), ("ex", Unit::Ex, 1.0), ("pt", Unit::Point, 1.0), ("px", Unit::Point, 0.75),
    ("pc", Unit::Point, 12.0), ("mm", Unit::Millimetre, 1.0), ("cm", Unit::Centimetre, 1.0),
    ("in", Unit::Inch, 1.0), ("%", Unit::Em, 0.01), ("", Unit::Em, 1.0),
];

/// A length. A bare number or a percentage is taken as a multiple of the font's size.
pub(super) fn length(source: &str) -> Option<Length> {
    if let Some(name) = source.strip_suffix("mathspace") {
        let (name, sign) = name.strip_prefix("negative").map_or((name, 1.0), |name| (name, -1.0));
        let index = SPACES.iter().position(|space| *space == name)?;
        return Some(Length::new(sign * (index + 1) as f32, Unit::Mu));
    }
    let number = |(name, unit, factor): (&str, Unit, f32)| {
        Some((source.strip_suffix(name)?.trim().parse::<f32>().ok()? * factor, unit))
    };
    let (amount, unit) = UNITS.into_iter().find_map(number).filter(|it| it.0.is_finite())?;
    let eighteenths = (amount * 18.0).round();
    Some(match unit {
        _ if amount == 0.0 => Length::default(),
        Unit::Em
            if (3.0..=5.0).contains(&eighteenths.abs())
                && (amount - eighteenths / 18.0).abs() < 0.002 =>
        {
            Length::new(eighteenths, Unit::Mu)
        }
        _ => Length::new(amount, unit),
    })
}

/// The thickness of a fraction's bar, unless it is the usual one.
pub(super) fn bar(source: &str) -> Option<Length> {
    const USUAL_POINTS: f32 = 0.4;
    let factor = match source {
        "thin" => 0.5,
        "thick" => 2.0,
        _ if source.ends_with(char::is_alphabetic) => return length(source),
        _ => length(source)?.em(),
    };
    (factor != 1.0).then(|| {
        if factor > 0.0 {
            Length::new(factor * USUAL_POINTS, Unit::Point)
        } else {
            Length::default()
        }
    })
}

fn style(element: &Element) -> Option<MathStyle> {
    match (element.attribute("displaystyle"), element.attribute("scriptlevel")) {
        (_, Some("1" | "+1")) => Some(MathStyle::Script),
        (_, Some("2" | "+2" | "3" | "+3")) => Some(MathStyle::ScriptScript),
        (Some("true"), _) => Some(MathStyle::Display),
        (Some("false"), _) => Some(MathStyle::Text),
        _ => None,
    }
}

fn size(source: &str) -> Option<u16> {
    let percent = match source {
        "small" => 80.0,
        "big" => 120.0,
        _ => length(source)?.em() * 100.0,
    };
    Some(percent.clamp(25.0, 500.0).round() as u16).filter(|percent| *percent != 100)
}

impl<'a> Reader<'a> {
    /// Wraps the tokens of `element`, which start at `start`, in what its attributes ask for.
    pub(super) fn dress(
        &mut self,
        element: &'a Element,
        start: usize,
        row: &mut Vec<Expr>,
    ) -> Read {
        let either = |new, old| element.attribute(new).or(element.attribute(old));
        let color = |new, old| {
            either(new, old).and_then(hexadecimal).map(|digits| format!("#{digits}").into())
        };
        let address = element.attribute("href").filter(|address| {
            let is_safe = is_safe_address(address);
            if !is_safe {
                self.report(
                    element,
                    ProblemKind::Syntax,
                    "a link that leads to no web page or mailbox is left out".into(),
                );
            }
            is_safe
        });
        let kinds = [
            style(element).filter(|_| element.name == "mstyle").map(Kind::Style),
            either("mathsize", "fontsize").and_then(size).map(Kind::Size),
            color("mathcolor", "color").map(Kind::Color),
            color("mathbackground", "background")
                .filter(|_| element.name != "mspace")
                .map(|it| Kind::Enclosure(Enclosure::Shade(it))),
            address.map(|address| Kind::Link(address.into())),
        ];
        for kind in kinds.into_iter().flatten() {
            let content = group(&pair_brackets(row.split_off(start.min(row.len())))?);
            row.extend(wrapped(kind, content).map(Expr::within_limits).transpose()?);
        }
        Ok(())
    }

    /// `mphantom`, `mpadded` or `menclose`.
    pub(super) fn wrapper(&mut self, element: &'a Element) -> Read<Expr> {
        let content = self.content(element)?;
        Ok(match element.name.as_str() {
            "mphantom" => Expr::new(Kind::Adjustment(Adjustment::Phantom), [content]),
            "mpadded" => padded(element, content),
            _ => self.enclosed(element, content),
        })
    }

    fn enclosed(&mut self, element: &'a Element, mut content: Expr) -> Expr {
        let mut notations: Vec<_> =
            self.attribute(element, "notation").unwrap_or("longdiv").split_whitespace().collect();
        let mut take = |names: &str| {
            let found = names.split(' ').all(|name| notations.contains(&name));
            notations.retain(|notation| !found || !names.split(' ').any(|name| name == *notation));
            found
        };
        let mut kinds = Vec::new();
        kinds.extend(take("left right top bottom").then_some(Kind::Enclosure(Enclosure::Frame)));
        kinds.extend(take("radical").then_some(Kind::SquareRoot));
        kinds.extend(
            NOTATIONS.into_iter().rev().filter(|row| take(row.0)).map(|row| Kind::Enclosure(row.1)),
        );
        kinds.extend(take("updiagonalarrow").then_some(Kind::Enclosure(Enclosure::Cancel)));
        kinds.extend(
            [("top", false), ("bottom", true)]
                .into_iter()
                .filter(|it| take(it.0))
                .map(|it| Kind::Line { below: it.1 }),
        );
        let (left, right) = (take("left"), take("right"));
        if left || right {
            let rules = |is_ruled: bool| Vec::from_iter(is_ruled.then_some(TableRule::Solid));
            let columns = vec![Column { rules: rules(left), ..Column::default() }];
            kinds.push(Kind::Table(Box::new(Table {
                columns,
                rules_right: rules(right),
                ..Table::new(TableForm::Array, 1, 1)
            })));
        }
        if let Some(unknown) = notations.first() {
            self.report(
                element,
                ProblemKind::UnknownCommand,
                format!("the notation `{unknown}` is not drawn"),
            );
        }
        for kind in kinds {
            content = Expr::new(kind, [content]);
        }
        content
    }
}

/// `content` inside `kind`. A fraction or a matrix takes a style as its own.
fn wrapped(kind: Kind, content: Expr) -> Option<Expr> {
    Some(match (&kind, content.kind()) {
        (_, Kind::Hole) => return None,
        (Kind::Style(style @ (MathStyle::Display | MathStyle::Text)), Kind::Fraction(fraction)) => {
            content.with_kind(Kind::Fraction(Fraction {
                style: fraction.style.or(Some(*style)),
                ..*fraction
            }))
        }
        (Kind::Style(MathStyle::Script), Kind::Table(table)) if table.form == TableForm::Matrix => {
            content.with_kind(Kind::Table(Box::new(Table {
                form: TableForm::SmallMatrix,
                ..(**table).clone()
            })))
        }
        _ => Expr::new(kind, [content]),
    })
}

fn padded(element: &Element, content: Expr) -> Expr {
    let absolute =
        |name| element.attribute(name).filter(|it| !it.starts_with(['+', '-'])).and_then(length);
    let is_zero = |name| absolute(name) == Some(Length::default());
    let is_phantom = *content.kind() == Kind::Adjustment(Adjustment::Phantom);
    let adjustment = match (is_zero("width"), is_zero("height"), is_zero("depth")) {
        (true, ..) if is_phantom => {
            return content.with_kind(Kind::Adjustment(Adjustment::VerticalPhantom));
        }
        (_, true, true) if is_phantom => {
            return content.with_kind(Kind::Adjustment(Adjustment::HorizontalPhantom));
        }
        (true, ..) if element.is_set("lspace", "-1width") => Adjustment::LapLeft,
        (true, ..) if element.is_set("lspace", "-0.5width") => Adjustment::LapCenter,
        (true, ..) => Adjustment::LapRight,
        (_, true, true) => Adjustment::Smash,
        (_, true, false) => Adjustment::SmashTop,
        (_, false, true) => Adjustment::SmashBottom,
        _ => match element.attribute("voffset").and_then(length) {
            Some(offset) => Adjustment::Raise(offset),
            None => return content,
        },
    };
    Expr::new(Kind::Adjustment(adjustment), [content])
}
