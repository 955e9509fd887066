//! MathML from what MathJax 3 draws. A browser copies only the drawing, in HTML or in SVG, but each
//! part of it still names the element of MathML that it shows.

use super::document::{Element, Node};

const TOKENS: [&str; 6] = ["mi", "mn", "mo", "ms", "mspace", "mtext"];

/// The elements whose parts are drawn in their own order.
const IN_ORDER: [&str; 7] = ["math", "mphantom", "msub", "msup", "mtable", "mtd", "mtr"];

/// The elements that are read as a plain row of their parts.
const ROWS: [&str; 9] = [
    "maction",
    "menclose",
    "merror",
    "mmultiscripts",
    "mpadded",
    "mrow",
    "mstyle",
    "semantics",
    "texatom",
];

/// The elements whose parts are drawn in another order, or with something between them.
const ARRANGED: [&str; 8] =
    ["mfrac", "mlabeledtr", "mover", "mroot", "msqrt", "msubsup", "munder", "munderover"];

/// The bracket or brace that SVG assembles from each piece. The first that is present counts.
#[rustfmt::skip]
const PIECES: [(&str, char); 13] = [
    ("⎛", '('), ("⎞", ')'), ("⎧", '{'), ("⎫", '}'), ("⎡⎣", '['), ("⎤⎦", ']'), ("⎡", '⌈'), ("⎤", '⌉'),
    ("⎣", '⌊'), ("⎦", '⌋'), ("\u{e150}\u{e154}", '⏞'), ("\u{e152}\u{e154}", '⏟'), ("–", '‾'),
];

/// The MathML of the formula that is drawn in `container`.
pub(super) fn mathml(container: &Element) -> Option<String> {
    let mut out = String::new();
    write(
        parts(container).into_iter().find(|part| name(part).as_deref() == Some("math"))?,
        &mut out,
    );
    Some(out)
}

/// Whether the drawing has a part whose meaning cannot be told from it, such as a cancellation.
pub(super) fn is_lossy(container: &Element) -> bool {
    let is_unclear = |name: &String| matches!(name.as_str(), "menclose" | "mmultiscripts");
    container.find(&|part| name(part).filter(is_unclear)).is_some()
}

/// The element of MathML that `element` shows, unless it is only a part of the layout.
fn name(element: &Element) -> Option<String> {
    let name = match element.name.strip_prefix("mjx-") {
        Some(name) => name.into(),
        None => element.attribute("data-mml-node")?.to_ascii_lowercase(),
    };
    let known = [&TOKENS[..], &IN_ORDER, &ROWS, &ARRANGED];
    known.iter().any(|names| names.contains(&name.as_str())).then_some(name)
}

/// The nearest parts inside `element` that show MathML, as they are drawn.
fn parts<'a>(element: &'a Element) -> Vec<&'a Element> {
    let inside = |child: &'a Element| match child.name.as_str() {
        "mjx-surd" | "mjx-labels" => Vec::new(),
        "svg" if child.attribute("data-labels").is_some() => Vec::new(),
        _ if name(child).is_some() => vec![child],
        _ => parts(child),
    };
    element.elements().flat_map(inside).collect()
}

fn write(element: &Element, out: &mut String) {
    let Some(name) = name(element) else { return };
    if TOKENS.contains(&name.as_str()) {
        return token(element, &name, false, out);
    }
    let (is_svg, mut parts) = (element.name == "g", parts(element));
    let is_beside = element.attribute("limits").is_some_and(|limits| limits == "false");
    let mut tag = name.as_str();
    match (tag, &parts[..]) {
        ("msubsup" | "munderover", [_, a, b]) if is_svg && height(a) < height(b) => {}
        ("msubsup" | "munderover", [_, _, _]) => parts.swap(1, 2),
        // The base and what is under it are drawn as a `munder` of their own.
        ("munderover", &[over, rest]) => parts = [self::parts(rest), vec![over]].concat(),
        ("mover", [_, _]) if !is_svg && !is_beside => parts.swap(0, 1),
        ("mroot", [_, _]) if !is_svg => parts.swap(0, 1),
        ("mroot" | "msqrt", _) if is_svg => _ = parts.pop(),
        ("mfrac", _) if !has_bar(element) => tag = "mfrac linethickness='0'",
        // An equation with a number is a table of one cell.
        ("mtable", &[row]) if let [cell] = self::parts(row)[..] => {
            (tag, parts) = ("mrow", self::parts(cell))
        }
        ("mlabeledtr", _) => tag = "mtr",
        _ if ROWS.contains(&tag) => tag = "mrow",
        _ => {}
    }
    out.extend(["<", tag, alignment(element), ">"]);
    let is_operator = |part: &Element| self::name(part).is_some_and(|name| name == "mo");
    match &parts[..] {
        [left, inside @ .., right] if name == "mrow" && is_operator(left) && is_operator(right) => {
            token(left, "mo", true, out);
            inside.iter().for_each(|part| write(part, out));
            token(right, "mo", true, out);
        }
        _ => parts.iter().for_each(|part| write(part, out)),
    }
    out.extend(["</", tag.split(' ').next().unwrap_or_default(), ">"]);
}

/// How far above the baseline a part of an SVG drawing stands.
fn height(element: &Element) -> f32 {
    let transform = element.attribute("transform").unwrap_or_default();
    transform.split([',', ')']).nth(1).and_then(|y| y.trim().parse().ok()).unwrap_or(0.0)
}

fn has_bar(fraction: &Element) -> bool {
    let is_bar = |part: &Element| {
        part.name == "rect" || part.name == "mjx-frac" && part.attribute("atop").is_none()
    };
    fraction.elements().any(is_bar)
}

fn alignment(element: &Element) -> &'static str {
    match element.style("text-align").filter(|_| element.name == "mjx-mtd") {
        Some("right") => " columnalign='right'",
        Some("left") => " columnalign='left'",
        _ => "",
    }
}

fn token(element: &Element, name: &str, is_fence: bool, out: &mut String) {
    if name == "mspace" {
        // SVG does not say how wide a space is.
        let width = element.style("width").or_else(|| (element.name == "g").then_some("0.25em"));
        let width = html_escape::encode_quoted_attribute(width.unwrap_or("0"));
        return out.extend(["<mspace width='", &width, "'/>"]);
    }
    let mut text = String::new();
    characters(element, &mut text);
    if name == "mo" {
        let whole = PIECES.iter().find(|(pieces, _)| pieces.chars().all(|c| text.contains(c)));
        let is_assembled = element.elements().any(|part| part.name == "svg");
        if let Some(character) = whole
            .map(|whole| whole.1)
            .or_else(|| text.chars().find(|c| !matches!(c, '−' | '=')).filter(|_| is_assembled))
        {
            text = character.into();
        }
    }
    // Other letters are drawn as the characters that Unicode has for their alphabets.
    let variant = match name == "mi" && text.len() == 1 {
        true if element.any(is_calligraphic) => " mathvariant='script'",
        true => " mathvariant='normal'",
        false if is_fence => " fence='true'",
        false => "",
    };
    out.extend(["<", name, variant, ">", &html_escape::encode_text(&text), "</", name, ">"]);
}

fn is_calligraphic(glyph: &Element) -> bool {
    glyph.attributes.iter().any(|(_, value)| value.ends_with("TEX-C") || value.contains("-TEX-C-"))
}

fn characters(element: &Element, text: &mut String) {
    let in_class = || element.classes().find_map(|class| class.strip_prefix("mjx-c"));
    let code = element.attribute("data-c").or_else(in_class);
    if let Some(code) = code.and_then(|code| u32::from_str_radix(code, 16).ok()) {
        return text.extend(char::from_u32(code));
    }
    for child in &element.children {
        match child {
            Node::Text(words) => text.push_str(words),
            Node::Comment(_) => {}
            Node::Element(child) => characters(child, text),
        }
    }
}
