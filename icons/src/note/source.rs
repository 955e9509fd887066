//! What a note remembers of its file, so that saving changes only what was edited.

use std::ops::Range;
use std::sync::Arc;

use serde::{Deserialize, Serialize};
use smol_str::SmolStr;

use super::Dialect;

/// The Markdown that a block was read from. Only file formats need look at it.
#[derive(Clone)]
pub struct Source {
    /// The text that the offsets below are in.
    pub file: Arc<str>,
    /// Where the block before it ended. Blank lines lie between there and `range`.
    pub previous_end: usize,
    /// The block's lines with their containers' marks, less the last line end.
    pub range: Range<usize>,
    /// The content within those: one range for each line, or in a table row for each cell.
    pub content: Arc<[Range<usize>]>,
    /// How far the block has come from this source.
    pub change: Change,
}

/// How a block differs from its [`Source`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub enum Change {
    /// Not at all.
    #[default]
    None,
    /// In its text alone.
    Text,
    /// In its kind, its containers or its number of cells.
    Shape,
}

/// How a note's file is written, apart from its blocks.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct FileForm {
    /// The name of the encoding, such as `UTF-8` or `windows-1252`.
    pub encoding: SmolStr,
    /// Whether the file starts with a byte-order mark.
    pub byte_order_mark: bool,
    /// What ends a new line.
    pub line_end: SmolStr,
    /// What follows the last block.
    pub ending: SmolStr,
    /// Whose Markdown it is in.
    pub dialect: Dialect,
    /// Whether a single line end breaks the line, as in Obsidian.
    pub keeps_line_ends: bool,
    /// For a notebook, the JSON before and after its cells.
    pub around_cells: Option<(SmolStr, SmolStr)>,
}

impl Default for FileForm {
    fn default() -> FileForm {
        FileForm {
            encoding: "UTF-8".into(),
            byte_order_mark: false,
            line_end: "\n".into(),
            ending: "\n".into(),
            dialect: Dialect::Plain,
            keeps_line_ends: false,
            around_cells: None,
        }
    }
}
