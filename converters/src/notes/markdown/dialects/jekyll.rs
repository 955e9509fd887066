//! Jekyll: Liquid tags, and kramdown's lists of attributes.

use std::sync::Arc;

use radicand_icons::note::Icon;

use super::super::line::range_in;
use super::super::search::group_length;
use super::super::spans::{Meaning, Span, markup};
use super::Site;
use super::html::image;

/// The Liquid tag or the list of attributes that starts at `site`. A tag's caption is read as prose.
pub(super) fn tag(site: &mut Site) -> Option<Span> {
    let (text, at) = (site.search.text, site.at);
    if !text[at..].starts_with("{%") {
        return site.hidden(attribute_list_length(site.rest())?);
    }
    let span =
        |source: &str, icon| Span { range: range_in(text, source), meaning: Meaning::Icon(icon) };
    let tag = &text[at..site.search.find("%}", at + 2)? + 2];
    let Some((head, tail)) = around_caption(tag) else { return site.hidden(tag.len()) };
    let picture = image(head, "url", head).or_else(|| image(head, "src", head));
    site.pending.push(span(tail, markup(tail, if picture.is_some() { "" } else { ")" })));
    Some(span(
        head,
        picture.map_or_else(|| markup(head, " ("), |image| Icon::Image(Arc::new(image))),
    ))
}

fn attribute_list_length(text: &str) -> Option<usize> {
    text.strip_prefix("{:")?;
    let length = group_length(text, b'{', b'}')?;
    let inside = text["{:".len()..length - 1].trim_start();
    (inside.starts_with(['#', '.']) || inside.contains("=\"") || inside.contains("='"))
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
