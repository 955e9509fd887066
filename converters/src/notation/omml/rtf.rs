//! An equation in RTF, which has a group for each element of OMML under the same name.

use radicand_icons::{ConvertError, Scope, Writing};
use radicand_model::Expr;

use crate::notation::xml::{self, Element};

/// The properties whose value is part of the control word.
const NUMERIC: [&str; 2] = ["cGp", "cGpRule"];
/// The properties whose value is text. The value of any other is on or off.
const TEXTUAL: [&str; 9] =
    ["chr", "begChr", "endChr", "limLoc", "type", "pos", "vertJc", "count", "mcJc"];
const SCRIPTS: [&str; 6] =
    ["roman", "script", "fraktur", "double-struck", "sans-serif", "monospace"];
const STYLES: [&str; 4] = ["p", "b", "i", "bi"];

/// The formula as a math zone.
pub(crate) fn rtf(expr: &Expr, scope: &Scope) -> Result<Writing, ConvertError> {
    let writing = super::content(expr, scope)?;
    let mut text = String::from(if scope.display { r"{\mmath{\*\moMathPara" } else { r"{\mmath" });
    text.push_str(r"{\*\moMath");
    xml::parse(&writing.text, "OMML")?.children().for_each(|child| group(child, &mut text));
    text.push_str(if scope.display { "}}}" } else { "}}" });
    Ok(Writing { text, ..writing })
}

fn group(element: &Element, out: &mut String) {
    let name = element.name.as_str();
    out.extend([r"{\m", name]);
    match element.attribute("val") {
        _ if name == "r" => run(element, out),
        None => element.children().for_each(|child| group(child, out)),
        Some(value) if NUMERIC.contains(&name) => out.push_str(value),
        Some(value) if TEXTUAL.contains(&name) => {
            out.push(' ');
            push_rtf_text(value, out);
        }
        Some(value) => out.push_str(if value == "0" { " off" } else { " on" }),
    }
    out.push('}');
}

fn run(element: &Element, out: &mut String) {
    let mut text = String::new();
    element.gather(&mut text);
    for property in element.children().flat_map(Element::children) {
        let index =
            |names: &[&str]| names.iter().position(|it| property.is_set("val", it)).unwrap_or(0);
        match property.name.as_str() {
            "nor" | "lit" => out.push_str(r"\mnor"),
            "scr" => out.push_str(&format!(r"\mscr{}", index(&SCRIPTS))),
            "sty" => out.push_str(&format!(r"\msty{}", index(&STYLES))),
            _ => {}
        }
    }
    out.push(' ');
    push_rtf_text(&text, out);
}

/// Adds `text` to `out`, so that it stays text in RTF.
pub(crate) fn push_rtf_text(text: &str, out: &mut String) {
    for unit in text.encode_utf16() {
        match u8::try_from(unit) {
            Ok(b'\n') => out.push_str(r"{\line}"),
            Ok(b'\t') => out.push_str(r"{\tab}"),
            Ok(byte @ (b'\\' | b'{' | b'}')) => out.push_str(&format!(r"\'{byte:02x}")),
            Ok(byte @ b' '..=b'~') => out.push(byte.into()),
            Ok(..b' ') => {}
            _ => out.push_str(&format!(r"\u{}?", unit.cast_signed())),
        }
    }
}
