//! Notes as numbered pages, with an outline and links.

use krilla::destination::XyzDestination;
use krilla::metadata::Metadata;
use krilla::outline::{Outline, OutlineNode};
use radicand_icons::note::{BlockKind, FormatContext, Note, NoteError, NoteFormat};
use radicand_icons::page::{Galley, Slip, Theme};
use radicand_views::{Point, Port, Rect, ShapedText, Typeface};

use super::contents::{self, Heading, Line, fitted};
use super::paginate::{FOOTNOTE_GAP, Fragment, Page, Slab, paginate};
use super::pdf_port::{self, PdfPort, Resources};
use super::{Sheet, flow, report_share};
use crate::notes::{Volume, front_matter_title, heading_words};

/// What the address of a link starts with if the rest is the index of a block in the whole volume.
/// No other address has a control character.
const BLOCK_ADDRESS: &str = "#\u{1}";

pub(super) struct Pdf;

impl NoteFormat for Pdf {
    fn title(&self) -> &str {
        "PDF"
    }

    fn write(&self, note: &Note, context: &mut FormatContext) -> Result<Vec<u8>, NoteError> {
        write(&Volume::of(note, context), context)
    }
}

pub(crate) fn write(volume: &Volume, context: &mut FormatContext) -> Result<Vec<u8>, NoteError> {
    let book = Book::set(volume, context)?;
    let (mut document, mut resources) = (pdf_port::document(), Resources::default());
    let paper = (book.sheet.width, book.sheet.height);
    for (index, page) in book.pages.iter().enumerate() {
        let first = page.text.last().and_then(|last| book.block_of(last.slab));
        let chapter = book.chapter_of(first.unwrap_or(0));
        let target = |fragment: &str| {
            let block = match fragment.strip_prefix(&BLOCK_ADDRESS[1..]) {
                Some(block) => block.parse().ok()?,
                None => {
                    volume.find(chapter, fragment).map(|(at, block)| book.chapters[at].0 + block)?
                }
            };
            Some(book.destination(block))
        };
        let draw = |port: &mut dyn Port| book.paint(port, index);
        PdfPort::page(&mut document, paper, &mut resources, &target, &draw)?;
        context.report(book.pages.len() + index, 2 * book.pages.len() + 1);
    }
    resources.warnings().for_each(|warning| context.warn(warning));
    let mut metadata = Metadata::new().creator("Radicand".into());
    if let Some(title) = &book.sheet.title {
        metadata = metadata.title(title.clone());
    }
    document.set_metadata(metadata);
    if !book.headings.is_empty() {
        let mut outline = Outline::new();
        book.outline(&book.headings).into_iter().for_each(|node| outline.push_child(node));
        document.set_outline(outline);
    }
    let bytes = pdf_port::finish(document)?;
    context.report(1, 1);
    Ok(bytes)
}

/// A volume, set and divided into pages. Blocks are counted through all its notes.
pub(super) struct Book {
    pub sheet: Sheet,
    theme: Theme,
    /// The first block of each note, and what draws it.
    chapters: Vec<(usize, Galley)>,
    slips: Vec<Slip>,
    headings: Vec<Heading>,
    /// The lines of the title and the contents, and how many blocks come before them.
    lines: Vec<Line>,
    lead: usize,
    pub pages: Vec<Page>,
    /// The page and the height at which each block starts.
    places: Vec<(usize, f32)>,
}

impl Book {
    pub fn set(volume: &Volume, context: &mut FormatContext) -> Result<Book, NoteError> {
        let sheet = Sheet::of(volume, context)?;
        let mut theme = Theme::print();
        theme.column = sheet.text_width() / theme.font_size;
        let notes = || volume.chapters.iter().map(|chapter| &chapter.note);
        let headings = headings(notes(), context);
        let mut lines = Vec::from_iter(volume.cover(&sheet).map(|title| Line::title(title, 2.2)));
        let lead = if volume.is_one_note() { lead(&volume.chapters[0].note) } else { 0 };
        if sheet.has_contents {
            lines.extend(contents::table(
                &headings[headings.partition_point(|it| it.block < lead)..],
            ));
        }

        let total: usize = notes().map(Note::block_count).sum();
        let (mut chapters, mut slips, mut slabs) = (Vec::new(), Vec::new(), Vec::new());
        for chapter in &volume.chapters {
            let (note, first) = (&chapter.note, slips.len());
            let galley =
                Galley::new(note, &context.registry, theme.clone(), chapter.folder.clone());
            slips.extend(super::set_all(&galley, note.block_count(), |share| {
                let done = first as f32 + share * note.block_count() as f32;
                report_share(context, done / total as f32 / 2.0)
            }));
            // Nothing refers to a slab before the lines, so all are counted as if they were after.
            let mut own =
                flow::slabs(note, &slips[first..], first + lines.len(), sheet.text_height());
            if let Some(slab) = own.iter_mut().find(|slab| slab.is_in_text()) {
                slab.starts_page = !volume.is_one_note();
            }
            slabs.extend(own);
            chapters.push((first, galley));
        }
        let slab = |(index, line): (usize, &Line)| line.slab(lines[..index].last(), &theme);
        let front: Vec<Slab> = lines.iter().enumerate().map(slab).collect();
        if let Some(next) = slabs[lead..].iter_mut().find(|it| it.is_in_text() && !front.is_empty())
        {
            next.penalty = 0.0;
        }
        slabs.splice(lead..lead, front);
        let pages = paginate(&slabs, sheet.text_height());
        let mut book = Book {
            sheet,
            theme,
            chapters,
            slips,
            headings,
            lines,
            lead,
            pages,
            places: Vec::new(),
        };
        book.places = book.places();
        Ok(book)
    }

    pub fn block_of(&self, slab: usize) -> Option<usize> {
        if slab < self.lead {
            Some(slab)
        } else {
            slab.checked_sub(self.lines.len()).filter(|&it| it >= self.lead)
        }
    }

    fn chapter_of(&self, block: usize) -> usize {
        self.chapters.partition_point(|chapter| chapter.0 <= block) - 1
    }

    /// A block that shows nothing is where the next one is.
    fn places(&self) -> Vec<(usize, f32)> {
        let mut places = vec![None; self.slips.len()];
        for (index, page) in self.pages.iter().enumerate() {
            for fragment in page.text.iter().chain(&page.footnotes) {
                if let Some(block) = self.block_of(fragment.slab) {
                    places[block].get_or_insert((index, fragment.top));
                }
            }
        }
        let mut next = (self.pages.len() - 1, 0.0);
        for place in places.iter_mut().rev() {
            next = *place.get_or_insert(next);
        }
        places.into_iter().flatten().collect()
    }

    fn destination(&self, block: usize) -> XyzDestination {
        let (page, top) = self.places.get(block).copied().unwrap_or_default();
        XyzDestination::new(page, krilla::geom::Point::from_xy(0.0, self.sheet.top + top - 6.0))
    }

    /// The outermost of `headings`, each holding the deeper ones after it.
    fn outline(&self, mut headings: &[Heading]) -> Vec<OutlineNode> {
        let mut nodes = Vec::new();
        while let Some((heading, after)) = headings.split_first() {
            let inner;
            (inner, headings) =
                after.split_at(after.iter().take_while(|it| it.level > heading.level).count());
            let mut node = OutlineNode::new(heading.words.clone(), self.destination(heading.block));
            self.outline(inner).into_iter().for_each(|child| node.push_child(child));
            nodes.push(node);
        }
        nodes
    }

    pub fn paint(&self, port: &mut dyn Port, index: usize) {
        let (page, sheet) = (&self.pages[index], &self.sheet);
        let size = 0.88 * self.theme.font_size;
        let centred = |port: &mut dyn Port, text: ShapedText, middle: f32, color| {
            let origin = Point::new((sheet.width - text.width()) / 2.0, middle + 0.3 * size);
            text.draw(port, origin, color);
        };
        // Narrow margins have no room for these.
        let has_room = sheet.top >= 2.0 * size;
        if let Some(title) = sheet.title.as_ref().filter(|_| has_room && index > 0) {
            let italic = Typeface { italic: true, ..Typeface::default() };
            let title = fitted(title, italic, size, sheet.text_width());
            centred(port, title, 0.58 * sheet.top, self.theme.muted);
        }
        page.text.iter().for_each(|fragment| self.paint_fragment(port, fragment));
        if let Some(first) = page.footnotes.first() {
            let y = sheet.top + first.top - FOOTNOTE_GAP / 4.0;
            port.rule(Rect::sized(sheet.side, y, sheet.text_width() / 4.0, 0.4), self.theme.text);
        }
        page.footnotes.iter().for_each(|fragment| self.paint_fragment(port, fragment));
        if has_room && self.pages.len() > 1 {
            let number = ShapedText::new(&(index + 1).to_string(), Typeface::default(), size);
            centred(port, number, sheet.height - 0.55 * sheet.top, self.theme.text);
        }
    }

    fn paint_fragment(&self, port: &mut dyn Port, Fragment { slab, part, top }: &Fragment) {
        let origin = Point::new(self.sheet.side, self.sheet.top + top - part.start);
        if let Some(block) = self.block_of(*slab) {
            let galley = &self.chapters[self.chapter_of(block)].1;
            return galley.paint(port, &self.slips[block], origin, part.clone());
        }
        let (line, width) = (&self.lines[slab - self.lead], self.sheet.text_width());
        line.paint(port, origin, width, line.block.map(|it| self.places[it].0 + 1), &self.theme);
        if let Some(block) = line.block {
            port.link(line.bounds(origin, width, &self.theme), &format!("{BLOCK_ADDRESS}{block}"));
        }
    }
}

fn headings<'a>(notes: impl Iterator<Item = &'a Note>, context: &FormatContext) -> Vec<Heading> {
    let (mut headings, mut first) = (Vec::new(), 0);
    for note in notes {
        for (block, own) in (first..).zip(note.blocks()) {
            if let BlockKind::Heading(level) = *own.kind() {
                let words = heading_words(own.text(), &context.registry);
                headings.extend((!words.is_empty()).then_some(Heading { level, words, block }));
            }
        }
        first += note.block_count();
    }
    headings
}

/// How many blocks make the note's title: its front matter, and a first heading that has no peer.
fn lead(note: &Note) -> usize {
    let front = usize::from(*note.block(0).kind() == BlockKind::FrontMatter);
    let level = |block: &radicand_icons::note::Block| match block.kind() {
        BlockKind::Heading(level) => Some(*level),
        _ => None,
    };
    let mut levels = note.blocks().skip(front).map(level);
    let is_title = front_matter_title(note).is_none()
        && levels.next().flatten().is_some_and(|first| levels.flatten().all(|level| level > first));
    front + usize::from(is_title)
}
