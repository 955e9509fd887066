//! Obsidian: callouts, `ad-` fences, embeds, highlights, comments, inline footnotes, block names.

use std::sync::Arc;

use radicand_icons::note::{
    Dialect, Division, Enclosure, Fold, Icon, Image, Label, Link, Markup, Role, Speller,
    Transclusion,
};

use super::super::inline::{Aspect, Setting};
use super::super::line::{Line, is_space, range_in};
use super::super::spans::{Meaning, Span};
use super::head::{Title, fence};
use super::{Head, Opened, Site, is_picture, pixels, prefix};

/// `> [!name|label]- Title`, which without its extras is GitHub's too.
pub(super) fn callout<'a>(head: &Head<'a, '_>) -> Option<Opened<'a>> {
    let line = head.line.rest();
    let marked = line.strip_prefix('>')?.trim_start_matches(is_space).strip_prefix("[!")?;
    let (inside, rest) = marked.split_once(']')?;
    let (name, extra) = inside.split_once('|').unwrap_or((inside, ""));
    let is_name = name.trim().chars().all(|c| c.is_alphanumeric() || matches!(c, '-' | '_' | ' '));
    if !is_name || name.trim().is_empty() || rest.starts_with('(') {
        return None;
    }
    let is_label = extra.starts_with(char::is_alphabetic) && extra.contains(['-', ':']);
    let named = Division::named(name.trim());
    let mut division = match is_label && named.role == Role::Statement {
        true => named,
        false => Division::callout(name.trim()),
    };
    division.label = (is_label && division.is_numbered).then(|| extra.into());
    division.is_numbered &= extra != "*";
    division.fold = match rest.bytes().next() {
        Some(b'+') => Fold::Open,
        Some(b'-') => Fold::Closed,
        _ => Fold::Never,
    };
    let length = line.len() - rest.len() + usize::from(division.fold != Fold::Never);
    Some(head.opened(division, (Enclosure::Quote, ""), Title::ending(line, length), head.line))
}

/// A `[!name]` that starts a paragraph and no callout. At the start of a quote it would be one, so
/// the writer has to know it from text.
pub(super) fn alert(site: &Site) -> Option<Span> {
    let (name, _) = site.rest().strip_prefix("[!").filter(|_| site.at == 0)?.split_once(']')?;
    let alert = Markup::alert(name)?;
    site.span(alert.source.len(), Meaning::Icon(Icon::Markup(Arc::new(alert))))
}

/// The Admonition plugin's fence, `ad-name`, with its lines of options.
pub(super) fn admonition<'a>(head: &Head<'a, '_>) -> Option<Opened<'a>> {
    let (marks, info) = fence(head.line.trimmed())?;
    let name = info.strip_prefix("ad-").filter(|name| !name.is_empty() && !name.contains('`'))?;
    let mut division = Division::callout(name);
    let mut title = Title::Absent { after: head.line.rest(), around: ("\ntitle: ", "") };
    let mut last = head.line;
    for line in head.following() {
        let Some((key, value)) = line.trimmed().split_once(':') else { break };
        match (key, value.trim()) {
            ("title", "") => title = Title::Absent { after: line.rest(), around: (" ", "") },
            ("title", value) => title = Title::bare(value),
            ("collapse", "open") => division.fold = Fold::Open,
            ("collapse", "none" | "false") | ("icon" | "metadata", _) => {}
            ("collapse", _) => division.fold = Fold::Closed,
            ("color", value) => {
                let parts = value.split(',').map(|part| part.trim().parse().ok());
                division.color =
                    parts.collect::<Option<Vec<u8>>>().and_then(|it| it.try_into().ok());
            }
            _ => break,
        }
        last = line;
    }
    Some(head.opened(division, (Enclosure::Fence, marks), title, last))
}

/// The last line of the `%%` comment of several lines that `lines` start with.
pub(in super::super) fn comment_block<'a>(
    mut lines: impl Iterator<Item = Line<'a>>,
    dialect: Dialect,
) -> Option<Line<'a>> {
    let rest = lines.next()?.trimmed().strip_prefix("%%")?;
    if rest.contains("%%") || dialect != Dialect::Obsidian && !rest.is_empty() {
        return None;
    }
    let last = lines.find(|line| line.rest().contains("%%"))?;
    last.trimmed().split_once("%%").is_some_and(|(_, after)| after.is_empty()).then_some(last)
}

/// Whether `line` starts a `%%` comment that it does not end.
pub(in super::super) fn leaves_comment_open(line: &str, dialect: Dialect) -> bool {
    dialect == Dialect::Obsidian
        && line.matches("%%").count() % 2 == 1
        && line.rsplit_once("%%").is_some_and(|(before, _)| {
            ['`', '$'].iter().all(|&mark| before.matches(mark).count() % 2 == 0)
        })
}

/// `![[picture.png|200]]` or `![[note#heading]]`.
pub(super) fn embed(site: &Site) -> Option<Span> {
    let text = site.search.text;
    let inside = &text[site.search.wiki_link(site.at + 1)?];
    let source = &text[site.at..site.at + inside.len() + "![[]]".len()];
    let mut parts = inside.split('|').map(|part| part.trim_end_matches('\\').trim());
    let target = parts.next()?;
    let file = target.split('#').next()?;
    let is_attachment = ["pdf", "mp3", "mp4", "wav", "webm", "ogg", "mov", "canvas", "excalidraw"]
        .contains(&file.rsplit_once('.').map_or("", |(_, extension)| extension));
    let meaning = if is_picture(file) {
        let mut image = Image::default();
        (image.target, image.source) = (file.into(), Some(source.into()));
        for part in parts {
            match width(part) {
                Some(width) => image.width = Some(width),
                None => image.description = part.into(),
            }
        }
        Meaning::Icon(Icon::Image(Arc::new(image)))
    } else if is_attachment || site.setting != Setting::Paragraph {
        let mut link = Link::to(target);
        link.wiki = true;
        Meaning::Wrapped(Aspect::Link(Arc::new(link)), range_in(text, target))
    } else {
        Meaning::Icon(Icon::Transclusion(Arc::new(Transclusion::new(target, source))))
    };
    site.span(source.len(), meaning)
}

/// The width in a size such as `200` or `200x100`.
pub(in super::super) fn width(size: &str) -> Option<u32> {
    let (width, height) = size.trim().split_once('x').unwrap_or((size, "1"));
    height.parse::<u32>().ok().and_then(|_| pixels(width))
}

/// Whether the marks around `inside`, with `after` after them, are no operators as in `a==b`.
fn stands_apart(site: &Site, inside: &str, after: &str) -> bool {
    let is_in_word = |c: char| c.is_ascii_alphanumeric();
    let is_tight = !inside.is_empty() && inside.trim() == inside;
    is_tight && !site.before().ends_with(is_in_word) && !after.starts_with(is_in_word)
}

/// `==text==`.
pub(super) fn highlight(site: &mut Site) -> Option<Span> {
    let rest = site.rest();
    if !rest.starts_with("==") || rest[2..].starts_with('=') || site.before().ends_with('=') {
        return None;
    }
    let end = site.closer(2, "==")?;
    let (inside, after) = (&rest[2..end], &rest[end + 2..]);
    let is_marked = stands_apart(site, inside, after)
        || site.dialect == Dialect::Obsidian && !inside.starts_with(char::is_whitespace);
    is_marked.then(|| site.pair(Aspect::Highlight, ("==", "=="), end))?
}

/// `%%text%%`.
pub(super) fn comment(site: &mut Site) -> Option<Span> {
    let (text, start) = (site.search.text, site.at + 2);
    site.rest().strip_prefix("%%")?;
    let end = site.search.find("%%", start)?;
    let is_marked = site.dialect == Dialect::Obsidian
        || stands_apart(site, &text[start..end], &text[end + 2..]);
    site.span(end + 2 - site.at, Meaning::Wrapped(Aspect::Comment, start..end))
        .filter(|_| is_marked)
}

/// `^[text]`, which is Pandoc's too.
pub(super) fn inline_footnote(site: &mut Site) -> Option<Span> {
    let rest = site.rest();
    rest.strip_prefix("^[")?;
    let end = site.closer(2, "]")?;
    // `x^[i]` is a power, and `^[1](address)` a raised link.
    let is_note =
        site.is_pandoc() || site.dialect == Dialect::Obsidian || rest[..end].contains(' ');
    let is_link = rest[end + 1..].starts_with('(') || rest[2..].starts_with('[');
    (is_note && !is_link && end > 2).then(|| site.pair(Aspect::Footnote, ("^[", "]"), end))?
}

/// The `^name` that ends a block.
pub(super) fn block_name(site: &Site) -> Option<Span> {
    let line = site.rest().split('\n').next()?.trim_end();
    let is_name =
        line.len() > 1 && line[1..].chars().all(|c| c.is_ascii_alphanumeric() || c == '-');
    let is_apart =
        site.before().chars().next_back().is_none_or(|c| c.is_whitespace() || "$]".contains(c));
    (site.dialect == Dialect::Obsidian && is_name && is_apart)
        .then(|| site.target(line.len(), line))?
}

pub(super) struct Obsidian;

impl Speller for Obsidian {
    fn label(&self, name: &str, count: usize) -> String {
        format!("{}:{count}", prefix(name))
    }

    fn division(&self, name: &str, label: Option<&str>) -> String {
        label.map_or(format!("> [!{name}]"), |label| format!("> [!{name}|{label}]"))
    }

    fn equation(&self, latex: &str, label: &str) -> String {
        format!("$${}$$", super::latex::labelled(latex, label))
    }

    fn reference(&self, to: &Label) -> String {
        match to.name.starts_with('^') {
            true => format!("[[#{}]]", to.name),
            false => super::latex::reference(to, "$"),
        }
    }
}
