//! HTML in Markdown.

use std::sync::Arc;

use radicand_icons::note::{Dialect, Division, Enclosure, Icon, Image, Link, Purpose, Role};

use super::super::inline::Aspect;
use super::super::spans::{Meaning, Span, after_spaces, markup};
use super::super::starts::hidden_html;
use super::head::Title;
use super::{Head, Opened, Site};
use crate::notes::html::tags::{Tag, attribute, scripted};

/// The elements whose tags are markup. Anything else in angle brackets, such as `<int>`, is text.
const ELEMENTS: &str = "a abbr article aside audio b big blockquote br button caption center cite \
    code col colgroup dd del details div dl dt em figcaption figure font footer form h1 h2 h3 h4 h5 \
    h6 header hr i iframe img input ins kbd label li link mark meta nav ol p picture pre q s samp \
    section small source span strike strong sub summary sup table tbody td tfoot th thead tr tt u \
    ul var video";

/// The comment or tag that starts at `site`.
pub(super) fn span(site: &mut Site) -> Option<Span> {
    let (search, at) = (&mut *site.search, site.at);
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
        "mark" => Some(Aspect::Highlight),
        "code" | "kbd" | "tt" => Some(Aspect::Code),
        "a" => attribute(source, "href").map(|target| {
            let mut link = Link::to(target);
            link.title = attribute(source, "title").unwrap_or_default().into();
            Aspect::Link(Arc::new(link))
        }),
        _ => {
            let label = attribute(source, "id").map(|label| Purpose::Target(label.into()));
            return site.markup(source.len(), "", label.unwrap_or_default());
        }
    };
    let meaning = match aspect {
        _ if tag.closes => Meaning::Close(name.into()),
        Some(aspect) => Meaning::Open(aspect, name.into()),
        None => Meaning::Icon(markup(source, "")),
    };
    Some(Span { range: at..end, meaning })
}

pub(super) fn image(tag: &str, address: &str, source: &str) -> Option<Image> {
    let mut image = Image::default();
    image.target = attribute(tag, address)?.into();
    image.description = attribute(tag, "alt").unwrap_or_default().into();
    image.width =
        attribute(tag, "width").and_then(|width| width.trim_end_matches("px").parse().ok());
    image.source = Some(source.into());
    Some(image)
}

/// Whether `text` ends with a tag after which a browser starts a new line.
pub(in super::super) fn ends_line(text: &str) -> bool {
    ["</tr>", "</li>", "</p>", "</summary>", "</dt>", "</dd>"].iter().any(|tag| text.ends_with(tag))
}

/// In MyST, a list whose tags stand on lines of their own around Markdown, or an item of it.
pub(super) fn list<'a>(head: &Head<'a, '_>) -> Option<Opened<'a>> {
    let line = head.line.trimmed();
    let tag = Tag::at_start(line).filter(|tag| tag.source.len() == line.len() && !tag.closes)?;
    let mut division = Division::default();
    (division.name, division.role) = match (head.dialect(), tag.name) {
        (Dialect::Myst, "ol" | "ul") => (tag.name.into(), Role::Group),
        (Dialect::Myst, "li") => (marker(head.stack.innermost()?)?.into(), Role::Item),
        _ => return None,
    };
    division.label = attribute(line, "id").map(Into::into);
    let (title, close) =
        (Title::Absent { after: line, around: ("\n\n", "") }, format!("</{}>", tag.name));
    let opened = head.opened(division, (Enclosure::Fence, &close), title, head.line);
    Some(Opened { indent: head.indent_after(head.line), ..opened })
}

/// The marker of the item that follows `earlier` others in `list`.
fn marker((list, earlier): (&Division, usize)) -> Option<String> {
    const ROMAN: [&str; 10] = ["", "i", "ii", "iii", "iv", "v", "vi", "vii", "viii", "ix"];
    let tag = list.marks.before.as_str();
    let first = attribute(tag, "start").and_then(|first| first.parse::<u16>().ok());
    let number = earlier + usize::from(first.unwrap_or(1));
    let style = attribute(tag, "type").unwrap_or_default();
    let marker = match (list.name.as_str(), style.to_lowercase().as_str(), number) {
        ("ul", ..) => "•".into(),
        ("ol", "i", 1..40) => format!("{}{}.", "x".repeat(number / 10), ROMAN[number % 10]),
        ("ol", "a", 1..=26) => format!("{}.", char::from(b'a' + number as u8 - 1)),
        ("ol", ..) => format!("{number}."),
        _ => return None,
    };
    Some(if style.starts_with(char::is_uppercase) { marker.to_uppercase() } else { marker })
}
