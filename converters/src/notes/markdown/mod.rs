//! Markdown with formulas.
//!
//! Reading has three stages: `scan` finds the blocks, `spans` the formulas and other opaque parts of
//! a block's text, and `inline` its emphasis and links. Writing reads an edited block's old source
//! again and keeps every part of it that is still there. What other programs add to Markdown is in
//! `dialects`.

mod atoms;
mod attributes;
mod containers;
mod dialects;
mod draft;
mod escape;
mod flanking;
mod frame;
mod habits;
mod inline;
mod line;
mod links;
mod marks;
mod math;
mod place;
mod read;
mod scan;
mod search;
mod spans;
mod spell;
mod starts;
mod survey;
#[cfg(test)]
mod tests;
mod write;

pub(super) use atoms::icon_markup;
pub(super) use containers::MAX_CONTAINERS;
pub(super) use dialects::{citation::Citation, register};
pub(super) use line::range_in;
pub(super) use place::Places;
use radicand_icons::note::{FormatContext, Note, NoteError, NoteFormat};
pub(super) use read::{ending_of, read};
pub(super) use search::group_length;
pub use survey::{FormulaSource, LinkSource, Survey};
pub(super) use write::write;

use super::encoding::{decode, encode};
use super::library::Library;
use super::notebook::without_cells;

/// The info string of a fenced block that is a display formula.
const MATH_FENCE: &str = "math";

pub(super) struct Markdown;

impl NoteFormat for Markdown {
    fn title(&self) -> &str {
        "Markdown"
    }

    fn write(&self, note: &Note, context: &mut FormatContext) -> Result<Vec<u8>, NoteError> {
        encode(write(&without_cells(note), context)?, note.form())
    }

    fn can_read(&self) -> bool {
        true
    }

    fn read(&self, bytes: &[u8], context: &mut FormatContext) -> Result<Note, NoteError> {
        let decoded = decode(bytes)?;
        Ok(Library::read(context, &decoded.text.into(), decoded.form))
    }
}
