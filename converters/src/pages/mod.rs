//! Notes and formulas as they look: PNG, SVG and paginated PDF, all drawn from the same boxes.

mod contents;
mod flow;
mod long_page;
mod paginate;
mod pdf;
mod pdf_port;
mod picture;
mod sheet;
#[cfg(test)]
mod tests;

pub(crate) use picture::{formula_with_bounds, png_of};
use std::sync::atomic::{AtomicUsize, Ordering};
use std::thread;

pub(crate) use pdf::write as pdf;
pub use picture::{PictureFormat, PictureOptions, formula_picture};
use radicand_icons::note::{FormatContext, NoteFormat};
use radicand_icons::page::{Galley, Slip};
use radicand_model::Registry;
pub(crate) use sheet::Sheet;

/// Adds the formats `pdf`, `png` and `svg` to `registry`.
pub fn register(registry: &mut Registry) {
    registry.add::<Box<dyn NoteFormat>>("pdf", Box::new(pdf::Pdf));
    registry.add::<Box<dyn NoteFormat>>("png", Box::new(long_page::Png));
    registry.add::<Box<dyn NoteFormat>>("svg", Box::new(long_page::Svg));
}

/// Sets every block, on several threads if there are many. `report` is told what share is done.
fn set_all(galley: &Galley, blocks: usize, mut report: impl FnMut(f32)) -> Vec<Slip> {
    const BLOCKS_PER_BATCH: usize = 64;
    /// Each thread shapes every word anew, so more would gain little.
    const MAX_THREADS: usize = 4;
    /// As the main thread has, for the deepest formulas.
    const STACK_BYTES: usize = 8 << 20;
    let next = AtomicUsize::new(0);
    let work = |report: &mut dyn FnMut(f32)| {
        let (mut galley, mut slips) = (galley.clone(), Vec::new());
        loop {
            let start = next.fetch_add(BLOCKS_PER_BATCH, Ordering::Relaxed);
            if start >= blocks {
                return slips;
            }
            report(start as f32 / blocks as f32);
            let batch = start..blocks.min(start + BLOCKS_PER_BATCH);
            slips.extend(batch.map(|index| (index, galley.set(index))));
        }
    };
    let cores = thread::available_parallelism().map_or(1, usize::from);
    let threads = cores.min(MAX_THREADS).min(blocks / (4 * BLOCKS_PER_BATCH));
    let mut slips = thread::scope(|scope| {
        let start = |_| {
            let builder = thread::Builder::new().stack_size(STACK_BYTES);
            builder.spawn_scoped(scope, || work(&mut |_| {})).ok()
        };
        let others: Vec<_> = (1..threads).filter_map(start).collect();
        let mut slips = work(&mut report);
        for other in others {
            slips.extend(other.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)));
        }
        slips
    });
    slips.sort_by_key(|slip| slip.0);
    slips.into_iter().map(|slip| slip.1).collect()
}

/// Tells the listener of `context` that `share` of the work is done.
fn report_share(context: &mut FormatContext, share: f32) {
    context.report((share * 1000.0) as usize, 1000);
}
