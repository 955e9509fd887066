//! Office Math Markup Language, in which Word keeps its equations (ECMA-376 part 1, 22.1).

mod read;
mod rtf;
mod write;

use radicand_icons::{ConvertError, Converter, Reading, Scope, Writing};
use radicand_model::{Alphabet, Enclosure, Expr};

pub(crate) use self::rtf::{push_rtf_text, rtf};
use super::xml;

/// The declarations of the two prefixes that equations use.
pub(crate) const NAMESPACES: &str = concat!(
    r#" xmlns:m="http://schemas.openxmlformats.org/officeDocument/2006/math""#,
    r#" xmlns:w="http://schemas.openxmlformats.org/wordprocessingml/2006/main""#
);

/// How many of prose's spaces are as wide as an em.
const SPACES_PER_EM: f32 = 4.0;

/// The values of `m:scr`. Where two alphabets share one, it is read as the first.
const SCRIPTS: [(&str, Alphabet); 7] = [
    ("script", Alphabet::Calligraphic),
    ("script", Alphabet::Script),
    ("fraktur", Alphabet::Fraktur),
    ("double-struck", Alphabet::DoubleStruck),
    ("sans-serif", Alphabet::SansSerif),
    ("sans-serif", Alphabet::SansSerifItalic),
    ("monospace", Alphabet::Monospace),
];

/// The properties of a `m:borderBox` that hide its sides.
const SIDES: [&str; 4] = ["hideTop", "hideBot", "hideLeft", "hideRight"];

/// The properties that strike a `m:borderBox` through. The first that matches is read.
const STRIKES: [(&[&str], Enclosure); 5] = [
    (&["strikeBLTR", "strikeTLBR"], Enclosure::CrossCancel),
    (&["strikeBLTR"], Enclosure::Cancel),
    (&["strikeBLTR"], Enclosure::CancelArrow),
    (&["strikeTLBR"], Enclosure::BackCancel),
    (&["strikeH"], Enclosure::Strike),
];

pub(super) struct Omml;

impl Converter for Omml {
    fn title(&self) -> &str {
        "Word equation (OMML)"
    }

    fn write(&self, expr: &Expr, scope: &Scope) -> Result<Writing, ConvertError> {
        let mut writing = content(expr, scope)?;
        let content = &writing.text;
        writing.text = match scope.display {
            true => format!("<m:oMathPara{NAMESPACES}><m:oMath>{content}</m:oMath></m:oMathPara>"),
            false => format!("<m:oMath{NAMESPACES}>{content}</m:oMath>"),
        };
        Ok(writing)
    }

    fn can_read(&self) -> bool {
        true
    }

    fn read(&self, source: &str, _: &mut Scope) -> Result<Reading, ConvertError> {
        read::read(source)
    }

    fn recognises(&self, source: &str) -> bool {
        xml::root_name(source).is_some_and(|name| matches!(name.as_str(), "oMath" | "oMathPara"))
    }
}

/// What goes inside the `m:oMath` element of a formula.
pub(crate) fn content(expr: &Expr, scope: &Scope) -> Result<Writing, ConvertError> {
    super::write_shown(expr, scope, write::write)
}
