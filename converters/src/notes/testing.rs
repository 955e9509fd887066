//! What the tests of the formats share.

use std::sync::LazyLock;

use radicand_icons::note::{FormatContext, Icon, Note, Style, Text};
use radicand_model::Registry;

pub(super) static REGISTRY: LazyLock<Registry> = LazyLock::new(|| {
    let mut registry = Registry::default();
    crate::register(&mut registry);
    registry
});

pub(super) fn read(format: &str, text: &str) -> Note {
    FormatContext::new(&REGISTRY).read(format, text.as_bytes()).unwrap()
}

pub(super) fn write(format: &str, note: &Note) -> String {
    String::from_utf8(FormatContext::new(&REGISTRY).write(format, note).unwrap()).unwrap()
}

/// A text with `⟨inline⟩` and `⟪display⟫` formulas, `‹other icons›`, and styles as `{b:bold}`.
pub(super) fn sketch(text: &Text) -> String {
    let piece = |piece: radicand_icons::note::Piece| {
        let content = match piece.icon {
            None => piece.text.to_owned(),
            Some(Icon::Formula(formula)) => {
                let (open, close) =
                    if formula.is_display() { ('⟪', '⟫') } else { ('⟨', '⟩') };
                format!("{open}{}{close}", formula.source().unwrap_or("edited"))
            }
            Some(Icon::Image(image)) => format!("‹image {}›", image.target),
            Some(Icon::Markup(markup)) => format!("‹{}›", markup.shown),
            Some(icon) => format!("‹{icon:?}›"),
        };
        let Style { bold, italic, strike, code, link, highlight, .. } = piece.style;
        let flags = [(bold, "b"), (italic, "i"), (strike, "s"), (code, "c"), (highlight, "h")];
        let mut style: String = flags.iter().filter(|flag| *flag.0).map(|flag| flag.1).collect();
        style.extend(link.iter().map(|link| format!("→{}", link.target)));
        if style.is_empty() { content } else { format!("{{{style}:{content}}}") }
    };
    text.pieces().map(piece).collect()
}
