//! A note as the lines of its Markdown, which is a note too and is edited like one.

use super::{Block, BlockKind, FileForm, FormatContext, Note, NoteError};

const MARKDOWN: &str = "md";

impl Note {
    /// Whether the note is [the source](Note::as_source) of another.
    pub fn is_source(&self) -> bool {
        *self.block(0).kind() == BlockKind::Source
    }

    /// The note as a block for each line of its Markdown, so that a key costs no more in a longer
    /// one. [`FormatContext::write`] saves or exports that as the note that it stands for.
    pub fn as_source(&self, context: &mut FormatContext) -> Result<Note, NoteError> {
        let mut plain = self.clone();
        plain.set_form(FileForm {
            encoding: "UTF-8".into(),
            byte_order_mark: false,
            ..self.form().clone()
        });
        let bytes = context.write(MARKDOWN, &plain)?;
        let text = String::from_utf8_lossy(&bytes);
        let line = |line: &str| Block::new(BlockKind::Source, line.into());
        Ok(self.with_blocks(text.split(self.form().line_end.as_str()).map(line)))
    }

    /// The note that this one is the source of.
    pub fn from_source(&self, context: &mut FormatContext) -> Result<Note, NoteError> {
        let line_end = self.form().line_end.as_str();
        let lines = self.blocks().flat_map(|block| block.text().as_str().split('\n'));
        let text = lines.collect::<Vec<_>>().join(line_end);
        let outer = context.dialect.replace(self.form().dialect);
        // The mark keeps the text from being taken for another encoding.
        let note = context.read(MARKDOWN, format!("\u{feff}{text}").as_bytes());
        context.dialect = outer;
        let mut note = note?;
        let ending = note.form().ending.clone();
        note.set_form(FileForm { ending, ..self.form().clone() });
        Ok(note)
    }
}
