//! Notes and formulas as they look: PNG, SVG and paginated PDF, all drawn from the same boxes.

mod long_page;
mod paginate;
mod pdf;
mod pdf_port;
mod picture;
mod sheet;
#[cfg(test)]
mod tests;

pub(crate) use picture::png_of;
pub use picture::{PictureFormat, PictureOptions, formula_picture};
use radicand_icons::note::{FormatContext, Note, NoteFormat};
use radicand_icons::page::{Galley, Slip, Theme};
use radicand_model::Registry;
pub(crate) use sheet::Sheet;

/// Adds the formats `pdf`, `png` and `svg` to `registry`.
pub fn register(registry: &mut Registry) {
    registry.add::<Box<dyn NoteFormat>>("pdf", Box::new(pdf::Pdf));
    registry.add::<Box<dyn NoteFormat>>("png", Box::new(long_page::Png));
    registry.add::<Box<dyn NoteFormat>>("svg", Box::new(long_page::Svg));
}

/// Sets every block, which is reported as the first half of the work.
fn set_all(note: &Note, theme: Theme, context: &mut FormatContext) -> (Galley, Vec<Slip>) {
    const BLOCKS_PER_REPORT: usize = 64;
    let mut galley = Galley::new(note, &context.registry, theme, context.folder.clone());
    let set = |index| {
        if index % BLOCKS_PER_REPORT == 0 {
            context.report(index, 2 * note.block_count());
        }
        galley.set(index)
    };
    let slips = (0..note.block_count()).map(set).collect();
    (galley, slips)
}
