//! Accents, spaces, colours, frames and whatever else changes only how a slot looks.

use radicand_model::{Adjustment, Class, Enclosure, Expr, Kind, Length, Unit};

use super::{Writer, class_name, escaped, string, style_name};
use crate::notation::{ems, hexadecimal, is_safe_address};

#[rustfmt::skip]
const ACCENTS: [(char, &str); 11] = [
    ('\u{302}', "hat"), ('\u{303}', "tilde"), ('\u{304}', "macron"), ('\u{307}', "dot"),
    ('\u{308}', "dot.double"), ('\u{20d7}', "arrow"), ('\u{301}', "acute"), ('\u{300}', "grave"),
    ('\u{306}', "breve"), ('\u{30c}', "caron"), ('\u{20d6}', "arrow.l"),
];

fn space(length: Length) -> String {
    match (length.thousandths, length.unit) {
        (3000, Unit::Mu) => "thin".into(),
        (4000, Unit::Mu) => "med".into(),
        (5000, Unit::Mu) => "thick".into(),
        (1000, Unit::Em) => "quad".into(),
        (2000, Unit::Em) => "wide".into(),
        _ => format!("#h({})", ems(length.em())),
    }
}

impl Writer<'_> {
    pub(super) fn dressed(&mut self, token: &Expr) -> String {
        let content = token.children().get(0).map(|slot| self.argument(slot)).unwrap_or_default();
        let side = |below: bool| if below { "under" } else { "over" };
        match token.kind() {
            Kind::Space(length) => space(*length),
            Kind::LineBreak => "\\ ".into(),
            Kind::Rule { width, height, raise } => {
                let [width, height, lowered] =
                    [width.em().max(0.0), height.em().max(0.0), -raise.em()].map(ems);
                format!("#box(width: {width}, height: {height}, baseline: {lowered}, fill: black)")
            }
            Kind::Reference { label, bracketed: true } => string(&format!("({label})")),
            Kind::Reference { label, .. } => string(label),
            Kind::Parameter(index) => string(&format!("#{}", u16::from(*index) + 1)),
            Kind::Unknown(source) => {
                self.warnings.unknown(source);
                format!("mono({})", string(source))
            }
            Kind::Accent { mark: '⏜' | '⏝', below, .. } => {
                format!("{}paren({content})", side(*below))
            }
            Kind::Accent { mark: '⇒', .. } => format!("limits({content})^(stretch(=>))"),
            Kind::Accent { mark, .. } => match ACCENTS.iter().find(|row| row.0 == *mark) {
                Some((_, name)) => format!("{name}({content})"),
                None => format!("accent({content}, \\u{{{:x}}})", u32::from(*mark)),
            },
            Kind::Line { below } => format!("{}line({content})", side(*below)),
            Kind::Brace { mark, below } => format!(
                "{}{}({content})",
                side(*below),
                if matches!(mark, '⎴' | '⎵') { "bracket" } else { "brace" }
            ),
            Kind::Class(Class::Large) => format!("op({content}, limits: #true)"),
            Kind::Class(class) => format!("class(\"{}\", {content})", class_name(*class)),
            Kind::Style(style) => format!("{}({content})", style_name(*style)),
            Kind::Size(percent) => {
                format!("text(size: #{}, {content})", ems(f32::from(*percent) / 100.0))
            }
            Kind::Color(color) => format!("text(fill: #{}, {content})", self.color(color)),
            Kind::Enclosure(enclosure) => self.enclosure(enclosure, &content),
            Kind::Adjustment(adjustment) => adjusted(*adjustment, &content),
            Kind::Link(address) if is_safe_address(address) => {
                format!("#link({}, ${content}$)", string(address))
            }
            Kind::Tag { bracketed: true } => {
                format!("wide {}{content} {}", escaped('('), escaped(')'))
            }
            Kind::Tag { .. } => format!("wide {content}"),
            kind => {
                self.warnings.unsupported("Typst", kind);
                content
            }
        }
    }

    fn color(&mut self, color: &str) -> String {
        hexadecimal(color).map(|digits| format!("rgb(\"{digits}\")")).unwrap_or_else(|| {
            self.warnings.add(format!("the colour `{color}` is not known"));
            "gray".into()
        })
    }

    fn enclosure(&mut self, enclosure: &Enclosure, content: &str) -> String {
        let look = match enclosure {
            Enclosure::Cancel | Enclosure::CancelArrow => return format!("cancel({content})"),
            Enclosure::BackCancel => return format!("cancel({content}, inverted: #true)"),
            Enclosure::CrossCancel => return format!("cancel({content}, cross: #true)"),
            Enclosure::Strike => return format!("cancel({content}, angle: #90deg)"),
            Enclosure::Phase => return format!("underline(∠ {content})"),
            Enclosure::LongDivision => return format!("overline(\\) {content})"),
            Enclosure::Circle => "stroke: 0.5pt, radius: 50%".into(),
            Enclosure::Actuarial => "stroke: (top: 0.5pt, right: 0.5pt)".into(),
            Enclosure::Shade(color) => format!("fill: {}", self.color(color)),
            Enclosure::ColorFrame(colors) => {
                format!("stroke: {}, fill: {}", self.color(&colors.0), self.color(&colors.1))
            }
            _ => "stroke: 0.5pt".into(),
        };
        let style = if self.display { "display" } else { "inline" };
        format!("#box({look}, inset: 0.3em, ${style}({content})$)")
    }
}

fn adjusted(adjustment: Adjustment, content: &str) -> String {
    let lap = |side| format!("#box(width: 0pt, align({side}, ${content}$))");
    match adjustment {
        Adjustment::Phantom | Adjustment::HorizontalPhantom => format!("#hide(${content}$)"),
        Adjustment::VerticalPhantom => format!("#box(width: 0pt, hide(${content}$))"),
        Adjustment::LapLeft => lap("right"),
        Adjustment::LapCenter => lap("center"),
        Adjustment::LapRight => lap("left"),
        Adjustment::Raise(length) => format!("#box(move(dy: {}, ${content}$))", ems(-length.em())),
        _ => content.into(),
    }
}
