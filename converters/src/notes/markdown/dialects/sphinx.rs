//! The roles of Sphinx as d2l-book writes them in Markdown, such as `` :numref:`label` ``.

use radicand_icons::note::{Delimiters, Purpose};

use super::super::line::range_in;
use super::super::spans::{FormulaSpan, Meaning, Span};
use super::Site;

pub(super) fn role(site: &Site) -> Option<Span> {
    let rest = &site.rest()[1..];
    let (name, rest) = rest.split_at(rest.find(|c: char| !c.is_ascii_lowercase() && c != '_')?);
    let rest = rest.strip_prefix(':')?;
    let (argument, length) = match rest.strip_prefix('`').and_then(|rest| rest.split_once('`')) {
        _ if name == "end_tab" => (&rest[..0], 0),
        Some((argument, _)) => (argument, argument.len() + 2),
        None => return None,
    };
    let length = name.len() + 2 + length;
    let shown = match name {
        "eqref" => {
            let formula = FormulaSpan {
                delimited: site.at..site.at + length,
                inside: range_in(site.search.text, argument),
                delimiters: Delimiters::Role,
                display: false,
                is_sphinx: false,
                attributes: Vec::new(),
            };
            return site.span(length, Meaning::Formula(formula));
        }
        "label" | "eqlabel" | "width" | "height" | "end_tab" => String::new(),
        "begin_tab" => format!("[{}]", argument.replace(',', ", ")),
        "numref" | "ref" | "doc" | "class" | "func" | "mod" => argument.into(),
        _ => return None,
    };
    site.markup(length, &shown, Purpose::None)
}
