//! Plots of a note's formulas, as icons in the note and as pictures.
//!
//! A formula is compiled once to a postfix [`Program`], sampled where it bends, and searched for
//! roots, turning points and poles. What is plotted is what the user wrote: nothing is simplified.

mod analysis;
mod axes;
mod commands;
mod compile;
mod curve;
mod data;
mod exact;
mod fence;
mod figure;
mod icon;
mod legend;
mod names;
mod plot;
#[cfg(test)]
mod tests;
mod ticks;
mod tikz;
mod view;

pub use commands::selected_plot;
pub use compile::{PlotError, Program};
pub use plot::{Plot, PlotFormat};
use radicand_icons::note::EmbedFormat;
use radicand_icons::page::EmbedView;
use radicand_model::Registry;

/// The name of the embed, and the info string of its fenced block.
const NAME: &str = "plot";

/// Adds plots and their commands to `registry`.
pub fn register(registry: &mut Registry) {
    registry.add::<Box<dyn EmbedFormat>>(NAME, Box::new(fence::Fence));
    registry.add::<Box<dyn EmbedView>>(NAME, Box::new(icon::PlotView));
    commands::register(registry);
}
