//! Spaces, colours, frames and whatever else changes only how a slot looks.

use radicand_model::{Adjustment, Class, Enclosure, Expr, Kind};

use super::Writer;
use super::tokens::spacing;
use crate::latex::NOTATIONS;
use crate::notation::xml::escape;
use crate::notation::{ems, hexadecimal, is_safe_address};

const LINE: &str = "0.05em solid";

/// The CSS of a stroke across a box, at right angles to `direction`.
fn stroke(direction: &str) -> String {
    format!(
        "linear-gradient(to {direction},transparent calc(50% - 0.04em),currentColor 50%,transparent calc(50% + 0.04em))"
    )
}

impl Writer<'_> {
    pub(super) fn dressed(&mut self, token: &Expr) {
        let (name, attributes) = match token.kind() {
            Kind::Space(length) if length.em() < 0.0 => {
                ("mspace", format!(r#" width="{0}" style="margin-left:{0}""#, ems(length.em())))
            }
            Kind::Space(length) => ("mspace", format!(r#" width="{}""#, ems(length.em()))),
            Kind::LineBreak => ("mspace", r#" linebreak="newline""#.into()),
            Kind::Rule { width, height, raise } => {
                let [width, height, raise] = [width.em(), height.em(), -raise.em()].map(ems);
                let style = format!("background:currentColor;position:relative;top:{raise}");
                ("mspace", format!(r#" width="{width}" height="{height}" style="{style}""#))
            }
            Kind::Reference { label, bracketed: true } => return self.prose(&format!("({label})")),
            Kind::Reference { label, .. } => return self.prose(label),
            Kind::Parameter(index) => return self.prose(&format!("#{}", u16::from(*index) + 1)),
            Kind::Unknown(source) => {
                self.warnings.unknown(source);
                return self.element("merror", "", |writer| writer.prose(source));
            }
            Kind::Tag { bracketed } => return self.tag(token.child(0), *bracketed),
            Kind::Class(class) => return self.classed(*class, token.child(0)),
            Kind::Style(style) => return self.styled(*style, |writer| writer.row(token.child(0))),
            Kind::Size(percent) => ("mstyle", format!(r#" mathsize="{percent}%""#)),
            Kind::Color(color) => ("mstyle", format!(r#" mathcolor="{}""#, self.color(color))),
            Kind::Line { below } => {
                let side = if *below { "bottom" } else { "top" };
                (
                    "menclose",
                    format!(
                        r#" notation="{side}" style="border-{side}:{LINE};padding-{side}:0.12em""#
                    ),
                )
            }
            Kind::Enclosure(enclosure) => self.enclosure(enclosure),
            Kind::Adjustment(adjustment) => return self.adjusted(*adjustment, token.child(0)),
            Kind::Link(address) if is_safe_address(address) => {
                let mut attribute = r#" href=""#.to_string();
                escape(address, &mut attribute);
                ("mrow", attribute + "\"")
            }
            Kind::Link(_) => {
                self.warnings.add("a link that leads to no web page or mailbox is left out".into());
                ("mrow", String::new())
            }
            Kind::Group | Kind::Math => ("mrow", String::new()),
            kind => {
                self.warnings.unsupported("MathML", kind);
                ("mrow", String::new())
            }
        };
        self.element(name, &attributes, |writer| {
            token.children().iter().for_each(|slot| writer.row(slot))
        });
    }

    fn color(&mut self, color: &str) -> String {
        hexadecimal(color).map(|digits| format!("#{digits}")).unwrap_or_else(|| {
            self.warnings.add(format!("the colour `{color}` is not known"));
            "currentColor".into()
        })
    }

    fn tag(&mut self, content: &Expr, bracketed: bool) {
        self.element("mrow", "", |writer| {
            writer.leaf("mspace", r#" width="2em""#, "");
            bracketed.then(|| writer.prose("("));
            writer.row(content);
            bracketed.then(|| writer.prose(")"));
        });
    }

    /// Only an `mo` has a spacing of its own, so other content gets a margin.
    fn classed(&mut self, class: Class, content: &Expr) {
        let word = if let Kind::Font(_) = content.kind() { content.child(0) } else { content };
        match (class, word.tokens().map(Expr::character).collect::<Option<String>>()) {
            (Class::Binary | Class::Relation | Class::Punctuation, Some(text))
                if word.width() == 1 || !word.is_same(content) =>
            {
                self.leaf("mo", spacing(class), &text);
            }
            (Class::Binary | Class::Relation, _) => {
                let margin = if class == Class::Binary { "0.222em" } else { "0.278em" };
                self.element("mrow", &format!(r#" style="margin:0 {margin}""#), |writer| {
                    writer.row(content)
                });
            }
            _ => self.element("mrow", "", |writer| writer.row(content)),
        }
    }

    fn enclosure(&mut self, enclosure: &Enclosure) -> (&'static str, String) {
        let style = match enclosure {
            Enclosure::Shade(color) => {
                return (
                    "mstyle",
                    format!(r#" mathbackground="{}" style="padding:0.3em""#, self.color(color)),
                );
            }
            Enclosure::ColorFrame(colors) => {
                let [frame, shade] = [&colors.0, &colors.1].map(|color| self.color(color));
                return (
                    "mstyle",
                    format!(
                        r#" mathbackground="{shade}" style="padding:0.3em;border:{LINE} {frame}""#
                    ),
                );
            }
            Enclosure::Circle => format!("border:{LINE};border-radius:50%;padding:0.25em"),
            Enclosure::Cancel | Enclosure::CancelArrow => {
                format!("background:{}", stroke("top left"))
            }
            Enclosure::BackCancel => format!("background:{}", stroke("top right")),
            Enclosure::CrossCancel => {
                format!("background:{},{}", stroke("top left"), stroke("top right"))
            }
            Enclosure::Strike => format!("background:{}", stroke("top")),
            Enclosure::Actuarial => {
                format!("border-top:{LINE};border-right:{LINE};padding:0.12em 0.12em 0 0")
            }
            Enclosure::Phase => format!(
                "border-bottom:{LINE};padding:0 0 0.12em 0.6em;background:{} 0/0.6em 100% no-repeat",
                stroke("top left")
            ),
            Enclosure::LongDivision => {
                format!("border-top:{LINE};border-left:{LINE};padding:0.12em 0 0 0.2em")
            }
            _ => format!("border:{LINE};padding:0.3em"),
        };
        let notation = NOTATIONS.iter().find(|row| row.1 == *enclosure).map_or("box", |row| row.0);
        ("menclose", format!(r#" notation="{notation}" style="{style}""#))
    }

    fn adjusted(&mut self, adjustment: Adjustment, content: &Expr) {
        use Adjustment::*;
        let attributes = match adjustment {
            HorizontalPhantom | Smash => r#" height="0" depth="0""#.into(),
            VerticalPhantom | LapRight => r#" width="0""#.into(),
            LapLeft => r#" width="0" lspace="-1width""#.into(),
            LapCenter => r#" width="0" lspace="-0.5width""#.into(),
            SmashTop => r#" height="0""#.into(),
            SmashBottom => r#" depth="0""#.into(),
            Raise(length) => format!(r#" voffset="{}""#, ems(length.em())),
            _ => String::new(),
        };
        let (name, inner) = match adjustment {
            Phantom => return self.element("mphantom", "", |writer| writer.row(content)),
            HorizontalPhantom | VerticalPhantom => ("mphantom", ""),
            LapLeft => ("mrow", r#" style="transform:translateX(-100%)""#),
            LapCenter => ("mrow", r#" style="transform:translateX(-50%)""#),
            _ => ("mrow", ""),
        };
        self.element("mpadded", &attributes, |writer| {
            writer.element(name, inner, |writer| writer.row(content))
        });
    }
}
