//! Markup from outside Markdown that real notes use: HTML, Sphinx roles and Liquid tags.

use std::sync::Arc;

use radicand_icons::note::{Delimiters, Icon, Image, Link, Markup};

use super::inline::{Aspect, Setting};
use super::line::range_in;
use super::search::{Search, group_length};
use super::spans::{FormulaSpan, Meaning, Span, after_spaces, markup};
use super::starts::hidden_html;
use crate::notes::html::tags::{Tag, attribute, scripted};

/// The elements whose tags are markup. Anything else in angle brackets, such as `<int>`, is text.
const ELEMENTS: &str = "a abbr article aside audio b big blockquote br button caption center cite \
    code col colgroup dd del details div dl dt em figcaption figure font footer form h1 h2 h3 h4 h5 \
    h6 header hr i iframe img input ins kbd label li link mark meta nav ol p picture pre q s samp \
    section small source span strike strong sub summary sup table tbody td tfoot th thead tr tt u \
    ul var video";

/// The comment or tag that starts at `at`.
pub(super) fn html(search: &mut Search, at: usize) -> Option<Span> {
    let text = search.text;
    let icon = |end: usize, icon| Some(Span { range: at..end, meaning: Meaning::Icon(icon) });
    if let Some(closer) = hidden_html(&text[at..]) {
        let end = search.find(closer, at + 2)? + closer.len();
        return icon(end, markup(&text[at..end], ""));
    }
    let tag = Tag::at_start(search.near(at))?;
    let name = tag.name.to_ascii_lowercase();
    ELEMENTS.split(' ').find(|known| *known == name)?;
    let (end, source) = (at + tag.source.len(), tag.source);
    let aspect = match name.as_str() {
        "br" => {
            let line_end = after_spaces(text, end);
            let end = if text[line_end..].starts_with('\n') {
                after_spaces(text, line_end + 1)
            } else {
                end
            };
            return Some(Span { range: at..end, meaning: Meaning::Character('\n') });
        }
        "img" if !tag.closes => {
            return icon(end, Icon::Image(Arc::new(image(source, "src", source)?)));
        }
        "sub" | "sup" if !tag.closes => {
            let (inside, after) = search.near(end).split_once('<').unwrap_or_default();
            if !after.starts_with(&format!("/{name}>")) || inside.contains(['$', '[', '\n']) {
                return icon(end, markup(source, if name == "sup" { "^" } else { "_" }));
            }
            let end = end + inside.len() + "</sub>".len();
            return icon(end, markup(&text[at..end], &scripted(inside, name == "sup")));
        }
        "td" | "th" if tag.closes => return icon(end, markup(source, "\u{2003}")),
        "b" | "strong" => Some(Aspect::Bold),
        "i" | "em" => Some(Aspect::Italic),
        "s" | "del" | "strike" => Some(Aspect::Strike),
        "code" | "kbd" | "tt" => Some(Aspect::Code),
        "a" => attribute(source, "href").map(|target| {
            let mut link = Link::to(target);
            link.title = attribute(source, "title").unwrap_or_default().into();
            Aspect::Link(Arc::new(link))
        }),
        _ => return icon(end, markup(source, "")),
    };
    let meaning = match aspect {
        _ if tag.closes => Meaning::Close(name.into()),
        Some(aspect) => Meaning::Open(aspect, name.into()),
        None => Meaning::Icon(markup(source, "")),
    };
    Some(Span { range: at..end, meaning })
}

fn image(tag: &str, address: &str, source: &str) -> Option<Image> {
    let mut image = Image::default();
    image.target = attribute(tag, address)?.into();
    image.description = attribute(tag, "alt").unwrap_or_default().into();
    image.width =
        attribute(tag, "width").and_then(|width| width.trim_end_matches("px").parse().ok());
    image.source = Some(source.into());
    Some(image)
}

/// Whether `text` ends with a tag after which a browser starts a new line.
pub(super) fn ends_html_line(text: &str) -> bool {
    ["</tr>", "</li>", "</p>", "</summary>", "</dt>", "</dd>"].iter().any(|tag| text.ends_with(tag))
}

/// The `[!NOTE]` that `text` starts with.
pub(super) fn alert(text: &str) -> Option<Span> {
    let (name, _) = text.strip_prefix("[!")?.split_once(']')?;
    let mut alert = Markup::alert(name)?;
    // Obsidian's sign for a callout that folds.
    if text[alert.source.len()..].starts_with(['+', '-']) {
        alert.source = text[..=alert.source.len()].into();
    }
    let range = 0..alert.source.len();
    Some(Span { range, meaning: Meaning::Icon(Icon::Markup(Arc::new(alert))) })
}

/// Whether `text` is one line, of a `[!note]` and its title.
pub(super) fn is_titled_alert(text: &str) -> bool {
    alert(text).is_some_and(|alert| alert.range.end < text.len()) && !text.contains('\n')
}

/// The role, such as `` :cite:`key` ``, that starts at `at`.
pub(super) fn role(search: &Search, at: usize) -> Option<Span> {
    let rest = search.near(at + 1);
    let (name, rest) = rest.split_at(rest.find(|c: char| !c.is_ascii_lowercase() && c != '_')?);
    let rest = rest.strip_prefix(':')?;
    let (argument, length) = match rest.strip_prefix('`').and_then(|rest| rest.split_once('`')) {
        _ if name == "end_tab" => (&rest[..0], 0),
        Some((argument, _)) => (argument, argument.len() + 2),
        None => return None,
    };
    let range = at..at + name.len() + 2 + length;
    let shown = match name {
        "eqref" => {
            let formula = FormulaSpan {
                delimited: range.clone(),
                inside: range_in(search.text, argument),
                delimiters: Delimiters::Role,
                display: false,
                attributes: Vec::new(),
            };
            return Some(Span { range, meaning: Meaning::Formula(formula) });
        }
        "label" | "eqlabel" | "width" | "height" | "end_tab" => String::new(),
        "cite" | "citep" | "begin_tab" => format!("[{}]", argument.replace(',', ", ")),
        "citet" | "numref" | "ref" | "doc" | "class" | "func" | "mod" => argument.into(),
        _ => return None,
    };
    let meaning = Meaning::Icon(markup(&search.text[range.clone()], &shown));
    Some(Span { range, meaning })
}

/// The Liquid tag or the list of attributes that starts at `at`. If the tag has a caption, only
/// what comes before that is returned, and what comes after it is left in `tag_end`.
pub(super) fn braced(
    search: &mut Search,
    at: usize,
    setting: Setting,
    tag_end: &mut Option<Span>,
) -> Option<Span> {
    let text = search.text;
    let span =
        |source: &str, icon| Span { range: range_in(text, source), meaning: Meaning::Icon(icon) };
    if !text[at..].starts_with("{%") {
        let list = &text[at..at + attribute_list_length(search, at, setting)?];
        return Some(span(list, markup(list, "")));
    }
    let tag = &text[at..search.find("%}", at + 2)? + 2];
    let Some((head, tail)) = around_caption(tag) else { return Some(span(tag, markup(tag, ""))) };
    let picture = image(head, "url", head).or_else(|| image(head, "src", head));
    *tag_end = Some(span(tail, markup(tail, if picture.is_some() { "" } else { ")" })));
    Some(span(
        head,
        picture.map_or_else(|| markup(head, " ("), |image| Icon::Image(Arc::new(image))),
    ))
}

fn attribute_list_length(search: &Search, at: usize, setting: Setting) -> Option<usize> {
    let near = search.near(at);
    if !near.starts_with("{:") && setting != Setting::Heading {
        return None;
    }
    let length = group_length(near, b'{', b'}')?;
    let inside = near[1..length - 1].trim_start_matches(':').trim_start();
    let is_list = inside.starts_with(['#', '.']) || inside.contains("=\"") || inside.contains("='");
    (is_list && (near.starts_with("{:") || search.text[at + length..].trim().is_empty()))
        .then_some(length)
}

/// The parts of a Liquid tag before and after the text of its note or caption.
fn around_caption(tag: &str) -> Option<(&str, &str)> {
    let names = [" note=", " description=", " caption=", " content="];
    let start = names.iter().find_map(|name| Some(tag.find(name)? + name.len()))?;
    let quote = tag[start..].chars().next().filter(|c| matches!(c, '"' | '\''))?;
    let end = tag.rfind(quote).filter(|&end| end > start)?;
    Some((&tag[..=start], &tag[end..]))
}
