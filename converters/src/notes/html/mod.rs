//! HTML: a whole page or a fragment to write, and what browsers copy to read.

mod pictured;
mod read;
pub(super) mod tags;
#[cfg(test)]
mod tests;
mod write;

pub(super) use pictured::Pictured;
use radicand_icons::note::{FormatContext, Note, NoteError, NoteFormat};
pub(super) use write::page;

use super::encoding::decode;

/// One self-contained page.
pub(super) struct Page;

/// The markup of a note's content alone, for the clipboard.
pub(super) struct Fragment;

impl NoteFormat for Page {
    fn title(&self) -> &str {
        "HTML"
    }

    fn write(&self, note: &Note, context: &mut FormatContext) -> Result<Vec<u8>, NoteError> {
        Ok(page(&super::Volume::of(note, context), context)?.into_bytes())
    }

    fn can_read(&self) -> bool {
        true
    }

    fn read(&self, bytes: &[u8], context: &mut FormatContext) -> Result<Note, NoteError> {
        read::read(&decode(bytes)?.text, context)
    }
}

impl NoteFormat for Fragment {
    fn title(&self) -> &str {
        "HTML fragment"
    }

    fn write(&self, note: &Note, context: &mut FormatContext) -> Result<Vec<u8>, NoteError> {
        Ok(write::fragment(&write::Html::default(), note, context)?.into_bytes())
    }
}
