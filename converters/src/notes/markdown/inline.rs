//! The second pass over a block's text: emphasis and links, and the source of every part.
//!
//! The spans of the first pass are blanked out, so that `pulldown-cmark` sees one line of the same
//! length in which only emphasis, links and entities are left.

use std::iter::Peekable;
use std::ops::Range;
use std::sync::Arc;

use pulldown_cmark::{BrokenLink, Event, LinkType, Options, Parser, Tag, TagEnd};
use radicand_icons::note::{BlockKind, Icon, Image, Link, Note, Style};
use rustc_hash::FxHashMap;
use smol_str::SmolStr;

use super::dialects::{Flavour, obsidian, pandoc};
use super::flanking::ease_beside_cjk;
use super::links::Definition;
use super::spans::{FormulaSpan, Meaning, Span, markup, spans};

/// How deep emphasis and links nest. Deeper marks are text.
const MAX_MARKS: usize = 32;

/// The sort of block that a text is in.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Setting {
    Paragraph,
    Heading,
    Cell,
}

impl Setting {
    pub fn of(kind: &BlockKind) -> Setting {
        match kind {
            BlockKind::TableRow { .. } => Setting::Cell,
            BlockKind::Heading(_) | BlockKind::CalloutTitle => Setting::Heading,
            _ => Setting::Paragraph,
        }
    }
}

/// The addresses and titles that `[label]: address` lines define, and the note's flavour.
pub(super) struct Definitions {
    links: FxHashMap<String, (String, String)>,
    pub flavour: Flavour,
}

impl Definitions {
    pub fn new(flavour: Flavour) -> Definitions {
        Definitions { links: FxHashMap::default(), flavour }
    }

    pub fn of(note: &Note) -> Definitions {
        let mut definitions = Definitions::new(Flavour::of(note.form()));
        for block in note.blocks().filter(|block| *block.kind() == BlockKind::Raw) {
            definitions.add(block.text().as_str());
        }
        definitions
    }

    /// Takes in those of a block of raw lines.
    pub fn add(&mut self, text: &str) {
        let (lines, mut at) = (text.lines().collect::<Vec<_>>(), 0);
        while at < lines.len() {
            let definition = Definition::at_start(lines[at..].iter().copied());
            at += definition.as_ref().map_or(1, |definition| definition.lines);
            if let Some(Definition { label, target, title, .. }) = definition {
                self.links.entry(Definitions::key(&label)).or_insert((target, title));
            }
        }
    }

    fn key(label: &str) -> String {
        label.split_whitespace().collect::<Vec<_>>().join(" ").to_lowercase()
    }
}

/// One thing that a pair of marks does to the text between them.
#[derive(Clone, Debug, PartialEq)]
pub(super) enum Aspect {
    Bold,
    Italic,
    Strike,
    Code,
    Highlight,
    Comment,
    Footnote,
    Link(Arc<Link>),
}

impl Aspect {
    fn apply(&self, style: &mut Style) {
        match self {
            Aspect::Bold => style.bold = true,
            Aspect::Italic => style.italic = true,
            Aspect::Strike => style.strike = true,
            Aspect::Code => style.code = true,
            Aspect::Highlight => style.highlight = true,
            Aspect::Comment => style.comment = true,
            Aspect::Footnote => style.footnote = true,
            Aspect::Link(link) => style.link = Some(link.clone()),
        }
    }

    pub fn holds_in(&self, style: &Style) -> bool {
        let mut applied = style.clone();
        self.apply(&mut applied);
        applied == *style
    }
}

/// A pair of marks, such as `**` and `**`, or `[` and `](address)`.
pub(super) struct Mark {
    pub aspect: Aspect,
    pub open: Range<usize>,
    pub close: Range<usize>,
    /// The index of the mark around this one.
    pub outer: Option<usize>,
}

/// A stretch of source that is not a mark.
pub(super) struct Part {
    pub source: Range<usize>,
    /// The index of the innermost mark around it.
    pub mark: Option<usize>,
    pub content: Content,
}

pub(super) enum Content {
    /// The source itself.
    Literal,
    /// Characters that the source spells in another way.
    Spelled(SmolStr),
    Formula(FormulaSpan),
    Icon(Icon),
}

/// A text's parts and marks, which between them cover its source.
#[derive(Default)]
pub(super) struct Inlines {
    pub parts: Vec<Part>,
    pub marks: Vec<Mark>,
}

impl Inlines {
    /// The indices of the marks around a part, from the inside.
    pub fn marks_around(&self, part: &Part) -> impl Iterator<Item = usize> {
        std::iter::successors(part.mark, |&mark| self.marks[mark].outer)
    }

    pub fn style(&self, part: &Part) -> Style {
        let mut style = Style::default();
        self.marks_around(part).for_each(|mark| self.marks[mark].aspect.apply(&mut style));
        style
    }
}

pub(super) fn parse(text: &str, setting: Setting, definitions: &Definitions) -> Inlines {
    let spans = spans(text, setting, definitions.flavour);
    let blanked = ease_beside_cjk(blanked(text, &spans));
    let spans = spans.into_iter().peekable();
    let mut builder =
        Builder { text, setting, spans, at: 0, open: Vec::new(), inlines: Inlines::default() };
    if blanked.contains(['*', '_', '~', '[', '&']) {
        builder.follow(&blanked, definitions);
    }
    builder.advance(text.len());
    builder.close_tags(0);
    builder.inlines
}

/// Goes around the blanked text, so that it is a paragraph whatever it starts and ends with.
const GUARD: &str = "\u{a0}";

fn blanked(text: &str, spans: &[Span]) -> String {
    let (mut blanked, mut at) = (String::with_capacity(text.len() + 2 * GUARD.len()), 0);
    blanked.push_str(GUARD);
    let copy = |blanked: &mut String, part: &str| {
        // A lone tilde means "about", whatever `pulldown-cmark` makes of it.
        if part.contains(['~', '\0', '\r']) {
            blanked.push_str(
                &part.replace("~~", "\n").replace(['~', '\0', '\r'], "%").replace('\n', "~~"),
            );
        } else {
            blanked.push_str(part);
        }
    };
    for span in spans {
        copy(&mut blanked, &text[at..span.range.start]);
        let source = &text[span.range.clone()];
        let (start, inside) = (source.len() - source.trim_start().len(), source.trim().len());
        blanked.extend(std::iter::repeat_n(' ', start));
        blanked.extend(std::iter::repeat_n('%', inside));
        blanked.extend(std::iter::repeat_n(' ', source.len() - start - inside));
        at = span.range.end;
    }
    copy(&mut blanked, &text[at..]);
    blanked + GUARD
}

struct Builder<'a> {
    text: &'a str,
    setting: Setting,
    spans: Peekable<std::vec::IntoIter<Span>>,
    /// How much of the text is accounted for.
    at: usize,
    open: Vec<Opened>,
    inlines: Inlines,
}

struct Opened {
    mark: usize,
    /// The element's name, if the mark is an HTML tag.
    tag: Option<SmolStr>,
    /// The index that the first part inside it has.
    first_part: usize,
}

impl Builder<'_> {
    fn follow(&mut self, blanked: &str, definitions: &Definitions) {
        let resolve = |link: BrokenLink| {
            let (target, title) = definitions.links.get(&Definitions::key(&link.reference))?;
            Some((target.clone().into(), title.clone().into()))
        };
        let parser = Parser::new_with_broken_link_callback(
            blanked,
            Options::ENABLE_STRIKETHROUGH,
            Some(resolve),
        );
        // For each pair of marks that is open: where its content ends so far, and whether it counts.
        let (mut content_end, mut counted) = (0, Vec::new());
        let mut events = parser.into_offset_iter().map(|(event, range)| {
            let unguarded = |at: usize| at.saturating_sub(GUARD.len());
            (event, unguarded(range.start)..unguarded(range.end))
        });
        while let Some((event, mut range)) = events.next() {
            match event {
                Event::Start(Tag::Image { link_type, dest_url, title, .. }) => {
                    let (mut depth, mut end) = (1, range.start + 2);
                    for (event, inner) in events.by_ref() {
                        depth += i32::from(matches!(event, Event::Start(_)))
                            - i32::from(matches!(event, Event::End(_)));
                        if depth == 0 {
                            break;
                        }
                        end = end.max(inner.end);
                    }
                    let mut image = Image::default();
                    (image.target, image.title) = (dest_url.as_ref().into(), title.as_ref().into());
                    image.description = self.text[range.start + 2..end].replace('\n', " ").into();
                    range.end = self.end_of_link(range.end, link_type);
                    range.end = self.take_width(&mut image, range.clone());
                    self.advance(range.start);
                    self.push(range.end, Content::Icon(Icon::Image(Arc::new(image))));
                }
                Event::Start(tag) => {
                    let Some((aspect, length)) = aspect(&tag) else { continue };
                    counted.push(counted.len() < MAX_MARKS);
                    if counted.len() <= MAX_MARKS {
                        self.advance(range.start);
                        self.open(aspect, range.start + length, None);
                    }
                    content_end = range.start + length;
                    continue;
                }
                Event::End(TagEnd::Paragraph) => {}
                Event::End(end) => {
                    if end == TagEnd::Link && self.text[content_end..].starts_with("][]") {
                        range.end = content_end + "][]".len();
                    }
                    if counted.pop() == Some(true) {
                        self.advance(content_end);
                        self.close_tags(
                            self.open
                                .iter()
                                .rposition(|open| open.tag.is_none())
                                .map_or(0, |at| at + 1),
                        );
                        self.close(range.end);
                    }
                }
                Event::Text(entity)
                    if self
                        .text
                        .get(range.clone())
                        .is_some_and(|source| is_entity(source, &entity)) =>
                {
                    self.advance(range.start);
                    self.push(range.end, Content::Spelled(entity.as_ref().into()));
                }
                _ => {}
            }
            content_end = range.end;
        }
    }

    /// Gives the image at `range` the width that its description ends with, as in Obsidian, or that
    /// its attributes have, as in Pandoc. Returns where its source ends.
    fn take_width(&self, image: &mut Image, mut range: Range<usize>) -> usize {
        let sized = image.description.rsplit_once('|');
        if let Some((width, length)) = pandoc::image_width(&self.text[range.end..]) {
            (image.width, range.end) = (Some(width), range.end + length);
        } else if let Some((words, size)) = sized.filter(|it| obsidian::width(it.1).is_some()) {
            (image.width, image.description) = (obsidian::width(size), words.into());
        }
        image.source = image.width.map(|_| self.text[range.clone()].into());
        range.end
    }

    /// Where a link ends, which for `[label][]` is later than the parser says.
    fn end_of_link(&self, end: usize, link_type: LinkType) -> usize {
        let is_short = link_type == LinkType::CollapsedUnknown && !self.text[..end].ends_with("[]");
        if is_short { end + 2 } else { end }
    }

    /// Takes the source from where it was left up to `end` as one part.
    fn push(&mut self, end: usize, content: Content) {
        if self.at < end {
            let mark = self.open.last().map(|open| open.mark);
            self.inlines.parts.push(Part { source: self.at..end, mark, content });
            self.at = end;
        }
    }

    /// Takes the source up to `end` as literal text and spans.
    fn advance(&mut self, end: usize) {
        while let Some(span) = self.spans.next_if(|span| span.range.start < end) {
            if span.range.start >= self.at {
                self.push(span.range.start, Content::Literal);
                self.span(span);
            }
        }
        self.push(end, Content::Literal);
    }

    fn span(&mut self, Span { range, meaning }: Span) {
        match meaning {
            Meaning::Character(character) => self.push(range.end, spelled(character)),
            Meaning::Formula(formula) => self.push(range.end, Content::Formula(formula)),
            Meaning::Icon(icon) => self.push(range.end, Content::Icon(icon)),
            Meaning::Wrapped(aspect, inside) => {
                self.open(aspect, inside.start, None);
                for (offset, found) in self.text[inside.clone()].match_indices(['\n', '|']) {
                    let at = inside.start + offset;
                    if found == "\n" {
                        self.push(at, Content::Literal);
                        self.push(at + 1, spelled(' '));
                    } else if self.setting == Setting::Cell
                        && self.text[self.at..at].ends_with('\\')
                    {
                        self.push(at - 1, Content::Literal);
                        self.push(at + 1, spelled('|'));
                    }
                }
                self.push(inside.end, Content::Literal);
                self.close(range.end);
            }
            Meaning::Open(aspect, name) if self.open.len() < MAX_MARKS => {
                self.open(aspect, range.end, Some(name))
            }
            Meaning::Close(name)
                if self.open.last().is_some_and(|open| open.tag.as_ref() == Some(&name)) =>
            {
                self.close(range.end);
            }
            Meaning::Open(..) | Meaning::Close(_) => {
                self.push(range.end, Content::Icon(markup(&self.text[range], "")));
            }
        }
    }

    fn open(&mut self, aspect: Aspect, end: usize, tag: Option<SmolStr>) {
        let Inlines { parts, marks } = &mut self.inlines;
        let (outer, end) = (self.open.last().map(|open| open.mark), end.max(self.at));
        self.open.push(Opened { mark: marks.len(), tag, first_part: parts.len() });
        marks.push(Mark { aspect, open: self.at..end, close: end..end, outer });
        self.at = end;
    }

    fn close(&mut self, end: usize) {
        let Some(open) = self.open.pop() else { return };
        let (mark, end) = (&mut self.inlines.marks[open.mark], end.max(self.at));
        if open.first_part == self.inlines.parts.len() {
            // Marks around nothing have no text to be the style of.
            self.at = mark.open.start;
            self.push(end, Content::Icon(markup(&self.text[self.at..end], "")));
        } else {
            mark.close = self.at..end;
            self.at = end;
        }
    }

    /// Ends the HTML elements that were left open, down to `depth` open marks.
    fn close_tags(&mut self, depth: usize) {
        while self.open.len() > depth {
            self.close(self.at);
        }
    }
}

fn spelled(character: char) -> Content {
    Content::Spelled(std::iter::once(character).collect())
}

fn is_entity(source: &str, text: &str) -> bool {
    source.starts_with('&') && source.ends_with(';') && text.len() < source.len()
}

/// What a tag does, and the length of its opening mark.
fn aspect(tag: &Tag) -> Option<(Aspect, usize)> {
    Some(match tag {
        Tag::Emphasis => (Aspect::Italic, 1),
        Tag::Strong => (Aspect::Bold, 2),
        Tag::Strikethrough => (Aspect::Strike, 2),
        Tag::Link { dest_url, title, .. } => {
            let mut link = Link::to(dest_url.as_ref());
            link.title = title.as_ref().into();
            (Aspect::Link(Arc::new(link)), 1)
        }
        _ => return None,
    })
}
