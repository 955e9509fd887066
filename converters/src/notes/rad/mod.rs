//! `.rad`, the exact form of a note: RON with a version and a flat table of nodes.

mod nodes;
mod read;
mod schema;
#[cfg(test)]
mod tests;
mod write;

use radicand_icons::note::{FormatContext, Note, NoteError, NoteFormat};

use super::encoding::decode;
use super::library::Library;

/// The version that is written, and the newest that is read.
const VERSION: u32 = 2;

pub(super) struct Rad;

impl NoteFormat for Rad {
    fn title(&self) -> &str {
        "Radicand"
    }

    fn write(&self, note: &Note, _: &mut FormatContext) -> Result<Vec<u8>, NoteError> {
        Ok(write::write(note)?.into_bytes())
    }

    fn can_read(&self) -> bool {
        true
    }

    fn read(&self, bytes: &[u8], context: &mut FormatContext) -> Result<Note, NoteError> {
        Ok(Library::embed_into(context, read::note(read::parse(&decode(bytes)?.text)?)?))
    }
}

/// Refuses to replace a file that may hold work which this version cannot read.
pub(super) fn check_replaceable(bytes: &[u8]) -> Result<(), NoteError> {
    let checked = decode(bytes).and_then(|decoded| read::check_whole(&decoded.text));
    match checked {
        Err(error) if !bytes.is_empty() => Err(NoteError::Invalid(format!(
            "{error}; it was not overwritten, so save under another name"
        ))),
        _ => Ok(()),
    }
}
