//! Jupyter notebooks. Nothing in one is ever run.
//!
//! Each cell is a division whose marks are the cell's own JSON, and the rest of the file is kept in
//! the note's form. So saving writes every byte as it was, but for the `source` of an edited cell.

mod outputs;
mod read;
#[cfg(test)]
mod tests;
mod write;

use std::borrow::Cow;

use radicand_icons::note::{
    Block, Container, ContainerKind, FormatContext, Note, NoteError, NoteFormat, Role,
};
use serde::Deserialize;
use serde_json::Value;
use serde_json::value::RawValue;

use super::encoding::{decode, encode};

const MARKDOWN: &str = "markdown";
const CODE: &str = "code";

pub(super) struct Notebook;

impl NoteFormat for Notebook {
    fn title(&self) -> &str {
        "Jupyter Notebook"
    }

    fn write(&self, note: &Note, context: &mut FormatContext) -> Result<Vec<u8>, NoteError> {
        encode(write::write(note, context)?, note.form())
    }

    fn can_read(&self) -> bool {
        true
    }

    fn read(&self, bytes: &[u8], context: &mut FormatContext) -> Result<Note, NoteError> {
        let decoded = decode(bytes)?;
        read::read(&decoded.text, decoded.form, context)
    }
}

#[derive(Deserialize)]
struct Cell<'a> {
    cell_type: String,
    #[serde(borrow)]
    source: &'a RawValue,
    #[serde(borrow)]
    outputs: Option<&'a RawValue>,
    #[serde(default)]
    attachments: Value,
}

impl<'a> Cell<'a> {
    fn of(json: &'a str) -> Result<Cell<'a>, NoteError> {
        let damaged =
            |error| NoteError::Invalid(format!("a cell of the notebook is damaged: {error}"));
        serde_json::from_str(json).map_err(damaged)
    }

    fn text(&self) -> String {
        joined(&serde_json::from_str(self.source.get()).unwrap_or_default())
    }
}

/// A notebook's text, which is a string or a list of lines.
fn joined(text: &Value) -> String {
    match text {
        Value::Array(lines) => lines.iter().filter_map(Value::as_str).collect(),
        text => text.as_str().unwrap_or_default().into(),
    }
}

fn has_role(container: &Container, role: Role) -> bool {
    matches!(&container.kind, ContainerKind::Division(division) if division.role == role)
}

/// `block` in other containers, which does not count as an edit.
fn placed(block: &Block, containers: Vec<Container>) -> Block {
    Block::from_parts(
        block.kind().clone(),
        containers,
        block.cells().into(),
        block.source().cloned(),
    )
}

fn out_of_cells(block: &Block) -> Block {
    let is_own = |it: &&Container| !has_role(it, Role::Cell) && !has_role(it, Role::Output);
    placed(block, block.containers().iter().filter(is_own).cloned().collect())
}

/// `note` as Markdown can hold it: the content of any cells, one after another.
pub(super) fn without_cells(note: &Note) -> Cow<'_, Note> {
    match note.blocks().any(|block| block.is_in(Role::Cell)) {
        true => Cow::Owned(note.with_blocks(note.blocks().map(out_of_cells))),
        false => Cow::Borrowed(note),
    }
}
