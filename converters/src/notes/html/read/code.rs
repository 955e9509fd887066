//! Blocks of code, without the heading, buttons and line numbers that sites put around them.

use super::document::{Element, Node};
use super::looks::{is_block, is_clutter};

/// The language and the lines of a `<pre>`.
pub(super) fn code(pre: &Element) -> (Option<String>, String) {
    let is_content =
        |it: &Element| it.name == "code" || it.has_class(|class| class == "cm-content");
    let content = pre.find(&|inner| is_content(inner).then_some(inner)).unwrap_or(pre);
    let (mut all, mut own) = (String::new(), String::new());
    lines(pre, &mut all);
    lines(content, &mut own);
    // Anything but a heading beside the content is more code.
    let heading = all.trim().strip_suffix(own.trim()).map(str::trim);
    let heading = heading.filter(|heading| heading.is_empty() || is_language(heading));
    let named = pre.find(&language).or(heading.filter(|it| !it.is_empty()).map(str::to_lowercase));
    (named, if heading.is_some() { own } else { all }.trim_matches('\n').into())
}

/// The language that an element's attributes name.
pub(super) fn language(element: &Element) -> Option<String> {
    let in_class = |class| {
        ["language-", "lang-", "highlight-source-"]
            .iter()
            .find_map(|it| str::strip_prefix(class, it))
    };
    let name = element.classes().find_map(in_class).or_else(|| element.attribute("data-language"));
    name.filter(|name| is_language(name)).map(str::to_owned)
}

/// What the bar above a block of code says, if `element` is such a bar.
pub(super) fn heading(element: &Element) -> Option<String> {
    let is_bar = |class: &str| {
        class.contains("code")
            && ["header", "banner", "decoration"].iter().any(|it| class.contains(it))
    };
    (element.has_class(is_bar) && !element.any(|inner| inner.name == "pre")).then(|| {
        let mut text = String::new();
        lines(element, &mut text);
        text.split_whitespace()
            .next()
            .filter(|it| is_language(it))
            .unwrap_or_default()
            .to_lowercase()
    })
}

fn is_language(name: &str) -> bool {
    (1..=20).contains(&name.len())
        && name.chars().all(|c| c.is_ascii_alphanumeric() || "+#-_.".contains(c))
}

fn lines(element: &Element, out: &mut String) {
    for child in &element.children {
        match child {
            Node::Text(text) => out.push_str(text),
            Node::Element(inner) if inner.name == "br" => out.push('\n'),
            Node::Element(inner) if !is_clutter(inner) => {
                lines(inner, out);
                if is_block(inner) && !out.ends_with('\n') {
                    out.push('\n');
                }
            }
            _ => {}
        }
    }
}
