//! What an element's name, classes and style say about its text.

use std::sync::Arc;

use radicand_icons::note::{Link, Style};

use super::document::Element;
use crate::notes::address::is_harmless;

pub(super) fn is_block(element: &Element) -> bool {
    const BLOCKS: &str = "address article aside blockquote caption center dd details div dl dt \
        figcaption figure footer h1 h2 h3 h4 h5 h6 header hr li main ol p pre section summary table \
        td th tr ul";
    BLOCKS.split(' ').any(|block| block == element.name)
}

/// Whether `element` is a part of the page that is not its text.
pub(super) fn is_clutter(element: &Element) -> bool {
    const NAMES: &str = "head script style title template svg button nav noscript select";
    const CLASSES: &str = "mw-editsection reference MathJax_Preview headerlink sr-only \
        visually-hidden cdk-visually-hidden linenos lineno line-numbers-rows";
    NAMES.split(' ').any(|name| name == element.name)
        || element.has_class(|class| CLASSES.split(' ').any(|known| known == class))
        || element.attribute("hidden").is_some()
        || element.has_style("display", "none")
        // The marker of an item in Word.
        || element.has_style("mso-list", "ignore")
}

/// For a superscript true, and for a subscript false.
pub(super) fn is_raised(element: &Element) -> Option<bool> {
    match (element.name.as_str(), element.style("vertical-align")) {
        ("sup", _) | ("span", Some("super")) => Some(true),
        ("sub", _) | ("span", Some("sub")) => Some(false),
        _ => None,
    }
}

/// The first font that an element asks for, in lower case.
pub(super) fn font(element: &Element) -> Option<String> {
    let fonts = element.style("font-family").or_else(|| element.attribute("face"))?;
    Some(fonts.split(',').next()?.trim_matches([' ', '"', '\'']).to_ascii_lowercase())
}

/// `style` as it is inside an element that is not a block.
pub(super) fn inside(element: &Element, style: &Style) -> Style {
    let mut style = style.clone();
    match element.name.as_str() {
        "b" | "strong" => style.bold = true,
        "i" | "em" | "var" | "cite" => style.italic = true,
        "s" | "del" | "strike" => style.strike = true,
        "code" | "kbd" | "samp" | "tt" => style.code = true,
        "a" => {
            let target = element.attribute("href").filter(|target| is_harmless(target));
            // An address that shows itself is a link as it stands.
            let is_bare = |it: &&str| it.starts_with("http") && element.text().trim() == *it;
            style.link = target.filter(|it| !is_bare(it)).map(|it| Arc::new(Link::to(it)));
        }
        _ => {}
    }
    // Google Docs has only spans, all inside a `<b>` that is not bold.
    match element.style("font-weight") {
        Some("bold" | "bolder" | "600" | "700" | "800" | "900") => style.bold = true,
        Some("normal" | "400") => style.bold = false,
        _ => {}
    }
    style.italic |= element.has_style("font-style", "italic");
    style.strike |= element.style("text-decoration").is_some_and(|it| it.contains("line-through"));
    style.code |= font(element)
        .is_some_and(|font| ["mono", "courier", "consolas"].iter().any(|name| font.contains(name)));
    style
}
