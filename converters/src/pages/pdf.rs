//! A note as A4 pages, with an outline and links.

use krilla::destination::XyzDestination;
use krilla::metadata::Metadata;
use krilla::outline::{Outline, OutlineNode};
use radicand_icons::note::{BlockKind, FormatContext, Note, NoteError, NoteFormat};
use radicand_icons::page::{Theme, anchors};
use radicand_views::{Point, Port, ShapedText, Typeface};

use super::paginate::{Fragment, paginate};
use super::pdf_port::{self, PdfPort, Resources};
use crate::notes::{heading_words, title};

const PAPER: (f32, f32) = (595.28, 841.89);
const TOP_MARGIN: f32 = 72.0;
const BOTTOM_MARGIN: f32 = 80.0;

pub(super) struct Pdf;

impl NoteFormat for Pdf {
    fn title(&self) -> &str {
        "PDF"
    }

    fn write(&self, note: &Note, context: &mut FormatContext) -> Result<Vec<u8>, NoteError> {
        let theme = Theme::print();
        let (galley, slips) = super::set_all(note, theme.clone(), context);
        let pages = paginate(note, &slips, PAPER.1 - TOP_MARGIN - BOTTOM_MARGIN);
        let left = (PAPER.0 - galley.width()) / 2.0;
        let anchors = anchors(note);
        let target = |fragment: &str| {
            let labelled = || note.label_position(fragment).map(|at| at.block);
            Some(destination(&pages, anchors.get(fragment).copied().or_else(labelled)?))
        };

        let mut document = pdf_port::document();
        let mut resources = Resources::default();
        for (number, page) in (1..).zip(&pages) {
            PdfPort::page(&mut document, PAPER, &mut resources, &target, &|port| {
                for Fragment { block, part, top } in page {
                    let origin = Point::new(left, TOP_MARGIN + top - part.start);
                    galley.paint(port, &slips[*block], origin, part.clone());
                }
                if pages.len() > 1 {
                    page_number(port, number, &theme);
                }
            })?;
            context.report(pages.len() + number, 2 * pages.len() + 1);
        }
        resources.warnings().for_each(|warning| context.warn(warning));

        let registry = &context.registry;
        let headings = note.blocks().enumerate().filter_map(|(index, block)| match block.kind() {
            BlockKind::Heading(level) => {
                Some((*level, heading_words(block.text(), registry), index))
            }
            _ => None,
        });
        let headings: Vec<_> = headings.collect();
        let mut metadata = Metadata::new().creator("Radicand".into());
        if let Some(title) = title(note, registry) {
            metadata = metadata.title(title);
        }
        if !headings.is_empty() {
            let mut outline = Outline::new();
            outline_nodes(&headings, &pages).for_each(|node| outline.push_child(node));
            document.set_outline(outline);
        }
        document.set_metadata(metadata);
        let bytes = pdf_port::finish(document)?;
        context.report(1, 1);
        Ok(bytes)
    }
}

fn page_number(port: &mut dyn Port, number: usize, theme: &Theme) {
    let text = ShapedText::new(&number.to_string(), Typeface::default(), 0.9 * theme.font_size);
    text.draw(
        port,
        Point::new((PAPER.0 - text.width()) / 2.0, PAPER.1 - 0.55 * BOTTOM_MARGIN),
        theme.muted,
    );
}

/// Where a block starts.
fn destination(pages: &[Vec<Fragment>], block: usize) -> XyzDestination {
    let is_before = |page: &Vec<Fragment>| page.last().is_some_and(|last| last.block < block);
    let page = pages.partition_point(is_before).min(pages.len() - 1);
    let top =
        pages[page].iter().find(|fragment| fragment.block >= block).map_or(0.0, |first| first.top);
    XyzDestination::new(page, krilla::geom::Point::from_xy(0.0, TOP_MARGIN + top - 6.0))
}

/// The outermost of `headings`, each holding the deeper ones after it.
fn outline_nodes(
    headings: &[(u8, String, usize)],
    pages: &[Vec<Fragment>],
) -> impl Iterator<Item = OutlineNode> {
    let mut rest = headings;
    let mut nodes = Vec::new();
    while let Some(((level, title, block), after)) = rest.split_first() {
        let inner;
        (inner, rest) =
            after.split_at(after.iter().take_while(|heading| heading.0 > *level).count());
        let mut node = OutlineNode::new(title.clone(), destination(pages, *block));
        outline_nodes(inner, pages).for_each(|child| node.push_child(child));
        nodes.push(node);
    }
    nodes.into_iter()
}
