//! The file formats of notes: Markdown and `.rad` to keep them, Word, HTML, LaTeX and Typst to
//! share them.

mod address;
mod check;
mod encoding;
mod export;
mod file;
mod html;
mod legacy;
mod library;
mod listing;
mod markdown;
mod notebook;
mod protection;
mod rad;
mod signs;
mod stream;
mod targets;
#[cfg(test)]
mod testing;
mod volume;

pub use check::{Finding, check, locate};
pub use encoding::{Decoded, decode, encode};
pub(crate) use export::{front_matter_title, heading_words};
pub use file::{format_of, open, open_as, save, write_atomically};
pub use legacy::ENCODINGS;
pub use listing::{Listing, folder_root};
pub use markdown::{FormulaSource, LinkSource, Survey};
use radicand_icons::note::{FormatContext, Note, NoteError, NoteFormat, Position};
use radicand_model::Registry;
pub use signs::SignLocator;
use smol_str::SmolStr;
pub use stream::as_utf8;
pub use targets::{Targets, is_note, note_stem};
pub use volume::Volume;

/// Adds the formats to `registry`, each under its extension.
pub fn register(registry: &mut Registry) {
    markdown::register(registry);
    let mut add = |name, format: Box<dyn NoteFormat>| registry.add(name, format);
    add("md", Box::new(markdown::Markdown));
    add("rad", Box::new(rad::Rad));
    add("ipynb", Box::new(notebook::Notebook));
    add("html", Box::new(html::Page));
    add("html-fragment", Box::new(html::Fragment));
    add("html-pictured", Box::<html::Pictured>::default());
    add("rtf-fragment", Box::new(export::Rtf));
    add("tex", Box::new(export::Tex));
    add("docx", Box::new(export::Word));
    add("typ", Box::new(export::Typst));
}

/// The LaTeX of the formula at `at`: as its author wrote it, with any edits from its tree.
fn latex_of(note: &Note, at: Position, context: &mut FormatContext) -> Result<SmolStr, NoteError> {
    let Some(formula) = note.formula(at) else { return Ok(SmolStr::default()) };
    if let Some(source) = formula.source() {
        return Ok(source.into());
    }
    let scope = note.scope_at(at, &context.registry);
    let writing = formula.latex(&scope)?;
    writing.warnings.into_iter().for_each(|warning| context.warn(warning));
    Ok(writing.text.into())
}
