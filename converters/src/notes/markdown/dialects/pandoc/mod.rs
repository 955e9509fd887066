//! Pandoc's Markdown, as Quarto and bookdown use it: divisions, chunks, attributes and references.

mod attributes;

use std::sync::Arc;

use attributes::{Attributes, value_at_start};
use radicand_icons::note::{
    BlockKind, Container, Dialect, Division, Enclosure, Fold, Icon, Image, Label, Marks, Purpose,
    Role, Speller, Tone, Transclusion, Wording,
};

use super::super::inline::Setting;
use super::super::line::Line;
use super::super::search::group_length;
use super::super::spans::{Meaning, Span, markup};
use super::super::{math, starts};
use super::head::{Title, fence};
use super::{Head, Opened, PREFIXES, Site, latex, pixels, prefix};
use crate::notes::html::tags::scripted;

/// What Quarto calls the thing with this label.
fn name_by_label(label: &str) -> Option<&'static str> {
    let (start, _) = label.split_once('-')?;
    PREFIXES.iter().find(|(prefix, _)| prefix.eq_ignore_ascii_case(start)).map(|(_, name)| *name)
}

/// The division with this name, if it is a theorem or the like, or a usual callout.
fn known(name: &str) -> Option<Division> {
    if let Some(name) = name.strip_prefix("callout-") {
        return Some(Division::callout(name));
    }
    Some(Division::named(name)).filter(|it| it.role != Role::Callout || Tone::of(name).is_some())
}

/// The label by which bookdown refers to the division that it knows as `label`.
fn bookdown_label(division: &Division, label: &str) -> String {
    match division.is_numbered && !label.contains(':') {
        true => format!("{}:{label}", prefix(&division.name)),
        false => label.into(),
    }
}

/// `::: {#thm-a}`, `::: {.theorem #a name="Title"}` or `::: tip Title`.
pub(super) fn division<'a>(head: &Head<'a, '_>) -> Option<Opened<'a>> {
    let line = head.line.rest();
    let (marks, info) = fence(line).filter(|(marks, _)| marks.starts_with(':'))?;
    let group = |name: &str| {
        let mut division = Division::named(name);
        (division.role, division.is_numbered) = (Role::Group, false);
        division
    };
    let close = (Enclosure::Colons, marks);
    let Some((attributes, length)) = Attributes::at_start(info) else {
        let word = info.split([' ', '\t', '[']).next()?;
        let name =
            Some(word.trim_start_matches('.')).filter(|it| it.starts_with(char::is_alphabetic))?;
        let length = line.len() - info.len() + word.len();
        let whole = line[length..].trim_end();
        let title = match whole.strip_prefix('[').and_then(|title| title.strip_suffix(']')) {
            Some(title) => Title::Written { title, whole },
            None if name.starts_with("callout-")
                && let Some((title, last)) = first_heading(head) =>
            {
                return Some(head.opened(known(name)?, close, Title::bare(title), last));
            }
            None => Title::ending(
                line.trim_end_matches([':', ' ']),
                length.min(line.trim_end_matches([':', ' ']).len()),
            ),
        };
        let is_titled = !matches!(title, Title::Absent { .. });
        let other = || if is_titled { Division::callout(name) } else { group(name) };
        return Some(head.opened(known(name).unwrap_or_else(other), close, title, head.line));
    };
    let by_label = attributes.label.and_then(name_by_label).and_then(known);
    let is_quartos = by_label.is_some();
    let by_class = || attributes.classes.iter().chain(&attributes.words).find_map(|it| known(it));
    let mut division = by_label
        .or_else(by_class)
        .unwrap_or_else(|| group(attributes.classes.first().unwrap_or(&"division")));
    division.is_numbered |= is_quartos;
    division.is_numbered &= !attributes.classes.contains(&"unnumbered");
    division.label = attributes.label.map(|label| match is_quartos {
        true => label.into(),
        false => bookdown_label(&division, label).into(),
    });
    division.fold = match attributes.value(&["collapse"]) {
        Some("true") => Fold::Closed,
        Some(_) => Fold::Open,
        None => Fold::Never,
    };
    let is_headed = is_quartos && division.role != Role::Figure || division.role == Role::Callout;
    let heading = first_heading(head).filter(|_| is_headed);
    let (title, last) = match (attributes.value(&["title", "name"]), heading) {
        (Some(title), _) => (Title::bare(title), head.line),
        (_, Some((title, line))) => (Title::bare(title), line),
        _ if is_headed => (Title::Absent { after: line, around: ("\n## ", "") }, head.line),
        _ => (Title::Absent { after: &info[..length - 1], around: (" name=\"", "\"") }, head.line),
    };
    Some(head.opened(division, close, title, last))
}

/// The words and the line of the heading that the content of a division starts with.
fn first_heading<'a>(head: &Head<'a, '_>) -> Option<(&'a str, Line<'a>)> {
    let line = head.following().find(|line| !line.is_blank())?;
    Some((starts::heading(line.rest())?.1, line))
}

/// A chunk of bookdown's that holds a theorem, or that does nothing but show pictures.
pub(super) fn chunk<'a>(head: &Head<'a, '_>) -> Option<Opened<'a>> {
    let (marks, info) = fence(head.line.rest()).filter(|(marks, _)| marks.starts_with('`'))?;
    let (options, length) = Attributes::at_start(info)?;
    let engine = *options.words.first()?;
    let label = options.value(&["label"]).or(options.words.get(1).copied());
    let title = |name, around| match options.value(&[name]) {
        Some(title) => Title::bare(title),
        None => Title::Absent { after: &info[..length - 1], around },
    };
    if engine == "r" {
        let mut lines = head.following().filter(|line| !line.is_blank());
        let mut paths = Vec::new();
        let last =
            lines.find(|line| shown_paths(line.trimmed()).map(|it| paths.extend(it)).is_none());
        let last = last.filter(|line| line.trimmed() == marks && !paths.is_empty())?;
        let mut figure = Division::named("figure");
        figure.is_numbered = options.value(&["fig.cap"]).is_some();
        figure.label = label.map(|label| bookdown_label(&figure, label).into());
        figure
            .pictures
            .extend(paths.iter().map(|path| picture(path, options.value(&["out.width"]))));
        let title = title("fig.cap", (", fig.cap=\"", "\""));
        return Some(head.opened(figure, (Enclosure::None, ""), title, last));
    }
    let is_chunk = matches!(head.dialect(), Dialect::Quarto | Dialect::Bookdown)
        || length > engine.len() + "{}".len();
    let mut division = known(engine).filter(|it| is_chunk && it.role != Role::Figure)?;
    division.label = label.map(|label| bookdown_label(&division, label).into());
    Some(head.opened(
        division,
        (Enclosure::Fence, marks),
        title("name", (", name=\"", "\"")),
        head.line,
    ))
}

/// The paths in a line of R that is only `include_graphics("a")` or `include_graphics(c("a", "b"))`.
fn shown_paths(line: &str) -> Option<Vec<&str>> {
    let arguments = line.trim_start_matches("knitr::").strip_prefix("include_graphics(")?;
    let (mut rest, mut paths) = (arguments.trim_start_matches("c("), Vec::new());
    while rest.starts_with(['"', '\'']) {
        let (path, after) = value_at_start(rest)?;
        paths.push(path);
        rest = after.trim_start_matches([',', ' ']);
    }
    rest.chars().all(|c| c == ')').then_some(paths)
}

/// Whether a block is a title that stands in a string of R, where each backslash is doubled.
pub(in super::super) fn is_in_string(kind: &BlockKind, containers: &[Container]) -> bool {
    let title = containers.last().filter(|_| *kind == BlockKind::CalloutTitle);
    title.and_then(|container| container.kind.division()).is_some_and(|division| {
        let Marks { before, around_title: (open, _), .. } = &division.marks;
        before.starts_with('`') && [before, open].iter().any(|it| it.ends_with(['"', '\'']))
    })
}

fn picture(path: &str, width: Option<&str>) -> Arc<Image> {
    let mut image = Image::default();
    (image.target, image.width) = (path.into(), width.and_then(pixels));
    Arc::new(image)
}

/// `![Caption](picture){#fig-a}` as a paragraph of its own.
pub(super) fn figure<'a>(head: &Head<'a, '_>) -> Option<Opened<'a>> {
    let line = head.line.trimmed().strip_prefix('!')?;
    let (caption, rest) = line.split_at(group_length(line, b'[', b']')?);
    let (address, rest) = rest.split_at(group_length(rest, b'(', b')')?);
    let (attributes, length) = Attributes::at_start(rest).unwrap_or_default();
    let caption = &caption[1..caption.len() - 1];
    let is_numbered = attributes.label.is_some_and(|label| label.starts_with("fig"));
    let is_pandoc = matches!(head.dialect(), Dialect::Quarto | Dialect::Bookdown);
    let is_alone = length == rest.len()
        && head.following().next().is_none_or(|it| it.is_blank() || it.rest().starts_with(":::"));
    if !is_alone || !is_numbered && (!is_pandoc || caption.is_empty()) {
        return None;
    }
    let mut figure = Division::named("figure");
    (figure.is_numbered, figure.label) = (is_numbered, attributes.label.map(Into::into));
    let path = address[1..address.len() - 1].split(" \"").next()?.trim_matches(['<', '>', ' ']);
    figure.pictures.push(picture(path, attributes.value(&["width"])));
    Some(head.opened(figure, (Enclosure::None, ""), Title::bare(caption), head.line))
}

/// `: Caption {#tbl-a}`, or bookdown's `Table: (\#tab:a) Caption`.
pub(super) fn table_caption<'a>(head: &Head<'a, '_>) -> Option<Opened<'a>> {
    let line = head.line.trimmed();
    let line = line.strip_prefix("Table").unwrap_or(line).strip_prefix(": ")?;
    let (label, caption) = match line.strip_prefix("(\\#") {
        Some(rest) => rest.split_once(')')?,
        None => {
            let (caption, rest) = line.split_at(line.rfind("{#tbl-")?);
            (Attributes::at_start(rest).filter(|it| it.1 == rest.len())?.0.label?, caption)
        }
    };
    let mut table = Division::named("table");
    table.label = Some(label.into());
    Some(head.opened(table, (Enclosure::None, ""), Title::bare(caption.trim()), head.line))
}

/// A raw block, `{=html}` or MyST's `{raw} html`, if it holds what Markdown can hold too.
pub(super) fn raw_block<'a>(head: &Head<'a, '_>) -> Option<Opened<'a>> {
    let (marks, info) = fence(head.line.trimmed())?;
    let language =
        info.strip_prefix("{raw} ").or_else(|| info.strip_prefix("{=")?.strip_suffix('}'))?;
    let first = head.following().find(|line| !line.is_blank()).map_or("", |line| line.trimmed());
    let is_math =
        || math::needs_display(first) || math::bears_on_others(first) && !first.contains("page");
    let mut group = Division::named(language);
    group.role = Role::Group;
    let title = Title::Absent { after: head.line.rest(), around: ("\n\n", "") };
    let opened = head.opened(group, (Enclosure::Fence, marks), title, head.line);
    (language == "html" || first.is_empty() || is_math())
        .then(|| Opened { indent: head.indent_after(head.line), ..opened })
}

/// `x^2^` or `H~2~O`.
pub(super) fn script(site: &Site) -> Option<Span> {
    let (mark, rest) = site.rest().split_at(1);
    let (inside, _) =
        rest.split_once(mark).filter(|_| site.is_pandoc() && !site.before().ends_with(mark))?;
    let is_plain =
        !inside.is_empty() && inside.chars().all(|c| c.is_alphanumeric() || "+-,".contains(c));
    is_plain
        .then(|| site.markup(inside.len() + 2, &scripted(inside, mark == "^"), Purpose::None))?
}

/// The label and the length of the ` {#eq-a}` that `text`, which follows a `$$`, starts with.
pub(in super::super) fn equation_label(text: &str) -> Option<(&str, usize)> {
    let list = text.trim_start();
    let (attributes, length) = Attributes::at_start(list)?;
    Some((attributes.label?, text.len() - list.len() + length))
}

/// The width in, and the length of, the attributes that `text`, which follows an image, starts with.
pub(in super::super) fn image_width(text: &str) -> Option<(u32, usize)> {
    let (attributes, length) = Attributes::at_start(text).filter(|it| it.0.label.is_none())?;
    Some((pixels(attributes.value(&["width", "w"])?)?, length))
}

/// `latex` with bookdown's `(\#eq:a)` as `\label{eq:a}`.
pub(in super::super) fn with_tex_labels(latex: &str) -> String {
    exchanged(latex, ("(\\#eq:", ")"), ("\\label{eq:", "}"))
}

/// The reverse of [`with_tex_labels`].
pub(in super::super) fn with_bookdown_labels(latex: &str) -> String {
    exchanged(latex, ("\\label{eq:", "}"), ("(\\#eq:", ")"))
}

fn exchanged(text: &str, old: (&str, &str), new: (&str, &str)) -> String {
    let mut parts = text.split(old.0);
    let mut out = parts.next().unwrap_or_default().to_owned();
    for part in parts {
        match part.split_once(old.1) {
            Some((label, rest)) => out.extend([new.0, label, new.1, rest]),
            None => out.extend([old.0, part]),
        }
    }
    out
}

/// The attributes of a heading, a link, a picture or a piece of code, or a label by itself.
pub(super) fn attribute_list(site: &Site) -> Option<Span> {
    let rest = site.rest();
    let (attributes, length) = Attributes::at_start(rest).filter(|it| it.0.are_pandocs())?;
    let ends_heading = site.setting == Setting::Heading && rest[length..].trim().is_empty();
    let is_attached = site.before().ends_with([')', ']', '`'])
        && (site.dialect != Dialect::Plain || !attributes.classes.is_empty());
    match attributes.label {
        Some(label) if label.starts_with(char::is_alphabetic) => site.target(length, label),
        _ => site.hidden(length).filter(|_| ends_heading || is_attached),
    }
}

/// `[@eq-a]`, `[-@eq-a]`, or the bracket that opens `[text]{.class}`.
pub(super) fn bracketed(site: &mut Site) -> Option<Span> {
    let rest = site.rest();
    for (open, wording) in [("[@", Wording::Named), ("[-@", Wording::Pattern("%s".into()))] {
        if let Some(label) = rest.strip_prefix(open).and_then(label_at_start)
            && rest[open.len() + label.len()..].starts_with(']')
        {
            return site.reference(open.len() + label.len() + 1, &lower_prefix(label), wording);
        }
    }
    if !site.is_pandoc() && site.dialect != Dialect::Myst || site.before().ends_with('!') {
        return None;
    }
    let end = site.closer(1, "]")?;
    let (_, length) = Attributes::at_start(&rest[end + 1..]).filter(|it| it.0.are_pandocs())?;
    let range = site.at + end..site.at + end + 1 + length;
    let meaning = Meaning::Icon(markup(&rest[end..=end + length], ""));
    site.pending.push(Span { range, meaning });
    site.hidden(1)
}

/// The label such as `eq-a` that `text` starts with.
pub(super) fn label_at_start(text: &str) -> Option<&str> {
    let rest = text.trim_start_matches(|c: char| c.is_alphanumeric() || "-_.:".contains(c));
    let label = text[..text.len() - rest.len()].trim_end_matches(['-', '_', '.', ':']);
    name_by_label(label).map(|_| label)
}

/// `@Eq-a` refers to `eq-a`.
fn lower_prefix(label: &str) -> String {
    label[..1].to_ascii_lowercase() + &label[1..]
}

/// `@eq-a`.
pub(super) fn reference(site: &Site) -> Option<Span> {
    let is_in_address = site.before().ends_with(|c: char| c.is_ascii_alphanumeric() || c == '/');
    let label = label_at_start(&site.rest()[1..]).filter(|_| !is_in_address)?;
    site.reference(1 + label.len(), &lower_prefix(label), Wording::Named)
}

/// `\@ref(label)`, and the space that does not break.
pub(super) fn escape(site: &Site) -> Option<Span> {
    let rest = site.rest();
    if rest.starts_with("\\ ") && site.is_pandoc() {
        return site.span(2, Meaning::Character('\u{a0}'));
    }
    let (label, _) = rest.strip_prefix("\\@ref(")?.split_once(')')?;
    let pattern = if label.starts_with("eq:") { "(%s)" } else { "%s" };
    let length = "\\@ref()".len() + label.len();
    site.reference(length, label, Wording::Pattern(pattern.into())).filter(|_| !label.contains(' '))
}

/// `{{< include file >}}` and `{{< pagebreak >}}`.
pub(super) fn shortcode(site: &Site) -> Option<Span> {
    let (inside, _) = site.rest().strip_prefix("{{<")?.split_once(">}}")?;
    let source = &site.rest()[..inside.len() + "{{<>}}".len()];
    match inside.trim().split_once(' ') {
        Some(("include", path)) if site.setting == Setting::Paragraph => {
            let included = Transclusion::new(path.trim().trim_matches('"'), source);
            site.span(source.len(), Meaning::Icon(Icon::Transclusion(Arc::new(included))))
        }
        _ => site.hidden(source.len()).filter(|_| inside.trim() == "pagebreak"),
    }
}

fn callout(name: &str) -> String {
    let is_callout = Division::named(name).role == Role::Callout;
    format!("::: {{.{}{name}}}\n:::", if is_callout { "callout-" } else { "" })
}

pub(super) struct Quarto;

impl Speller for Quarto {
    fn label(&self, name: &str, count: usize) -> String {
        format!("{}-{count}", prefix(name))
    }

    fn division(&self, name: &str, label: Option<&str>) -> String {
        let label = label.filter(|label| name_by_label(label).is_some());
        label.map_or(callout(name), |label| format!("::: {{#{label}}}\n:::"))
    }

    fn equation(&self, latex: &str, label: &str) -> String {
        format!("$${latex}$$ {{#{label}}}")
    }

    fn reference(&self, to: &Label) -> String {
        match name_by_label(&to.name) {
            Some(_) => format!("@{}", to.name),
            None => latex::reference(to, ""),
        }
    }
}

pub(super) struct Bookdown;

impl Speller for Bookdown {
    fn label(&self, name: &str, count: usize) -> String {
        format!("{}:{name}{count}", prefix(name))
    }

    fn division(&self, name: &str, label: Option<&str>) -> String {
        let own = label.and_then(|label| label.rsplit(':').next());
        own.map_or(callout(name), |own| format!("::: {{.{name} #{own}}}\n:::"))
    }

    fn equation(&self, latex: &str, label: &str) -> String {
        latex::environment_around(latex, label)
    }

    fn reference(&self, to: &Label) -> String {
        let noun = if to.noun == Label::EQUATION { "" } else { &to.noun };
        format!("{noun} \\@ref({})", to.name).trim_start().into()
    }
}
