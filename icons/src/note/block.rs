//! One paragraph, heading, table row or the like, with the containers that it is in.

use std::fmt;
use std::sync::Arc;

use radicand_model::Alignment;
use serde::{Deserialize, Serialize};
use smol_str::SmolStr;

use super::addresses::{follow_shown_addresses, link_addresses};
use super::names::BlockNames;
use super::{Change, Division, Icon, Source, Style, Text};

/// What a block is.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum BlockKind {
    /// Prose. A display formula is an icon in a paragraph, alone or between lines of prose.
    Paragraph,
    /// A heading of level 1 to 6.
    Heading(u8),
    /// Lines of code, with the info string of their fence.
    Code(SmolStr),
    /// Markup that is not modelled and that a reader does not see. It is shown as source and kept.
    Raw,
    /// A horizontal line. Its text is empty.
    Rule,
    /// The lines between the `---` marks at the top of a file.
    FrontMatter,
    /// The title of a [`Division`], and its first block. If empty, the division's name stands in.
    CalloutTitle,
    /// One row of a table, with a cell for each column.
    TableRow {
        /// Whether it is the heading row, which starts a table.
        header: bool,
        /// Where each column's content stands.
        columns: Arc<[Alignment]>,
    },
    /// A line of a note that is [shown as its Markdown](super::Note::as_source).
    Source,
}

impl BlockKind {
    /// Whether the text is plain lines with no styles. An icon there is saved as its Markdown.
    pub fn is_verbatim(&self) -> bool {
        matches!(
            self,
            BlockKind::Code(_) | BlockKind::Raw | BlockKind::FrontMatter | BlockKind::Source
        )
    }
}

/// A quote, list item or the like that a block is in.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Container {
    /// What it is.
    pub kind: ContainerKind,
    /// Whether the block starts a new one, rather than going on in that of the block before.
    pub opens: bool,
}

/// What a [`Container`] is.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum ContainerKind {
    /// A block quote.
    Quote,
    /// An item of a list.
    Item {
        /// Its bullet or number.
        marker: Marker,
        /// For a task, whether it is done.
        task: Option<bool>,
    },
    /// The text of the footnote with this label.
    Footnote(SmolStr),
    /// A titled box, with a name such as `note` or `warning`: short for [`Division::callout`].
    Callout(SmolStr),
    /// A box, a theorem, a figure or a notebook's cell.
    Division(Arc<Division>),
}

/// What stands before a list item.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Marker {
    /// `-`, `*` or `+`.
    Bullet(char),
    /// The number as written, and `.` or `)`. [`Note::item_number`](super::Note::item_number)
    /// gives the number to show.
    Number(u32, char),
}

impl Marker {
    /// The marker of the item after one with this marker.
    pub fn next(self) -> Marker {
        match self {
            Marker::Number(number, mark) => Marker::Number(number.saturating_add(1), mark),
            bullet => bullet,
        }
    }
}

impl Container {
    /// A container that its block opens.
    pub fn new(kind: ContainerKind) -> Container {
        Container { kind, opens: true }
    }

    /// How many of a block's `containers`, from the outside, go on from those of the block before.
    pub fn continued(previous: &[Container], containers: &[Container]) -> usize {
        let goes_on = |(old, new): &(&Container, &Container)| match (&old.kind, &new.kind) {
            _ if new.opens => false,
            (ContainerKind::Division(old), ContainerKind::Division(new)) => old == new,
            (old, new) => std::mem::discriminant(old) == std::mem::discriminant(new),
        };
        previous.iter().zip(containers).take_while(goes_on).count()
    }
}

/// A cheap handle on an immutable block. Equality is by content, whatever the source.
#[derive(Clone)]
pub struct Block(Arc<Data>);

struct Data {
    kind: BlockKind,
    containers: Vec<Container>,
    cells: Vec<Text>,
    source: Option<Source>,
    names: BlockNames,
}

impl Block {
    /// A block outside any container.
    pub fn new(kind: BlockKind, text: Text) -> Block {
        Block::from_parts(kind, Vec::new(), vec![text], None)
    }

    /// A paragraph outside any container.
    pub fn paragraph(text: Text) -> Block {
        Block::new(BlockKind::Paragraph, text)
    }

    /// A block of any sort. A table row gets at least a cell for each column, and the cells of any
    /// other block are joined into one. Verbatim text loses its styles.
    pub fn from_parts(
        kind: BlockKind,
        containers: Vec<Container>,
        mut cells: Vec<Text>,
        source: Option<Source>,
    ) -> Block {
        if let BlockKind::TableRow { columns, .. } = &kind {
            cells.resize_with(columns.len().max(cells.len()).max(1), Text::default);
        } else if cells.len() != 1 {
            let mut joined = Text::default();
            for cell in cells.iter().filter(|cell| !cell.is_empty()) {
                joined.append(&Text::from(if joined.is_empty() { "" } else { " " }));
                joined.append(cell);
            }
            cells = vec![joined];
        }
        if kind.is_verbatim() && cells[0].runs().any(|(_, style)| *style != Style::default()) {
            cells[0] = cells[0].restyled(0..cells[0].len(), |style| *style = Style::default());
        }
        if !kind.is_verbatim() {
            cells.iter_mut().for_each(link_addresses);
        }
        let kind = match kind {
            BlockKind::Rule if !cells[0].is_empty() => BlockKind::Paragraph,
            BlockKind::Heading(level) => BlockKind::Heading(level.clamp(1, 6)),
            kind => kind,
        };
        Block(Arc::new(Data { kind, containers, cells, source, names: BlockNames::default() }))
    }

    /// What it is.
    pub fn kind(&self) -> &BlockKind {
        &self.0.kind
    }

    /// The containers that it is in, from the outside.
    pub fn containers(&self) -> &[Container] {
        &self.0.containers
    }

    /// Its texts: one, or in a table row one for each column.
    pub fn cells(&self) -> &[Text] {
        &self.0.cells
    }

    /// The text of its first cell.
    pub fn text(&self) -> &Text {
        &self.0.cells[0]
    }

    /// Its icons, each after its cell and offset.
    pub fn icons(&self) -> impl Iterator<Item = (usize, usize, &Icon)> {
        let cells = self.cells().iter().enumerate();
        cells.flat_map(|(cell, text)| text.icons().map(move |(offset, icon)| (cell, offset, icon)))
    }

    /// The Markdown that it was read from.
    pub fn source(&self) -> Option<&Source> {
        self.0.source.as_ref()
    }

    pub(super) fn names(&self) -> &BlockNames {
        &self.0.names
    }

    /// Whether both handles name the very same block.
    pub fn is_same(&self, other: &Block) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
    }

    /// The block's address: a cache key for as long as a handle on it is kept.
    pub fn identity(&self) -> usize {
        Arc::as_ptr(&self.0) as usize
    }

    /// The block with other text in one cell. Panics if there is no such cell.
    pub fn with_cell(&self, cell: usize, text: Text) -> Block {
        let mut cells = self.0.cells.clone();
        cells[cell] = text;
        self.with_cells(cells)
    }

    /// The block with other cells.
    pub(crate) fn with_cells(&self, mut cells: Vec<Text>) -> Block {
        self.cells().iter().zip(&mut cells).for_each(|(old, new)| follow_shown_addresses(old, new));
        let same_shape = cells.len() == self.cells().len() && self.0.kind != BlockKind::Rule;
        let source = self.source_after(if same_shape { Change::Text } else { Change::Shape });
        Block::from_parts(self.0.kind.clone(), self.0.containers.clone(), cells, source)
    }

    /// The same text as another kind of block.
    pub fn with_kind(&self, kind: BlockKind) -> Block {
        self.reshaped(kind, self.0.containers.clone())
    }

    /// The same block in other containers.
    pub fn with_containers(&self, containers: Vec<Container>) -> Block {
        self.reshaped(self.0.kind.clone(), containers)
    }

    fn reshaped(&self, kind: BlockKind, containers: Vec<Container>) -> Block {
        if kind == self.0.kind && containers == self.0.containers {
            return self.clone();
        }
        Block::from_parts(kind, containers, self.0.cells.clone(), self.source_after(Change::Shape))
    }

    fn source_after(&self, change: Change) -> Option<Source> {
        self.source().map(|source| Source { change: source.change.max(change), ..source.clone() })
    }
}

impl PartialEq for Block {
    fn eq(&self, other: &Block) -> bool {
        let (a, b) = (&self.0, &other.0);
        self.is_same(other)
            || (&a.kind, &a.containers, &a.cells) == (&b.kind, &b.containers, &b.cells)
    }
}

impl fmt::Debug for Block {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{:?} in {:?}: {:?}", self.kind(), self.containers(), self.cells())
    }
}
