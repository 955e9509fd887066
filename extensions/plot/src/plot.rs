//! A plot apart from any page: its curves, its view, and pictures of it.

use std::path::Path;

use radicand_converters::pages::PictureFormat;
use radicand_icons::note::{Embed, Icon, Note, NoteError, Position};
use radicand_icons::page::Theme;
use radicand_model::{Expr, Registry};
use radicand_views::{Formula, FormulaOptions, Point, Rect};

use crate::analysis::first_view;
use crate::axes::Axes;
use crate::compile::PlotError;
use crate::curve::Curve;
use crate::figure::{ASPECT, Figure};
use crate::names::Names;
use crate::view::View;
use crate::{NAME, fence, tikz};

/// The most curves in one plot.
const MAX_CURVES: usize = 24;
const PICTURE_WIDTH: f32 = 330.0;
const PICTURE_MARGIN: f32 = 6.0;
const PIXELS_PER_POINT: f32 = 4.0;

/// A file format for plots.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum PlotFormat {
    /// PNG, SVG or PDF.
    Picture(PictureFormat),
    /// A `tikzpicture` environment.
    Tikz,
}

impl PlotFormat {
    /// The format of files that end in `png`, `svg` or `pdf`, or in `tikz` or `tex`.
    pub fn of_path(path: &Path) -> Option<PlotFormat> {
        match path.extension()?.to_str()?.to_ascii_lowercase().as_str() {
            "tikz" | "tex" => Some(PlotFormat::Tikz),
            _ => PictureFormat::of_path(path).map(PlotFormat::Picture),
        }
    }
}

/// Formulas compiled to curves, and the part of the plane in which they are shown.
pub struct Plot {
    pub(crate) embed: Embed,
    pub(crate) names: Names,
    pub(crate) axes: Axes,
    pub(crate) curves: Vec<Result<Curve, PlotError>>,
    pub(crate) view: View,
}

impl Plot {
    /// A plot of formulas that use no definitions.
    pub fn new(formulas: Vec<Expr>, registry: &Registry) -> Plot {
        Plot::of(&Embed::new(NAME, formulas), Names::none(registry))
    }

    /// The plot at `at`, if there is one, with the definitions that hold there.
    pub fn in_note(note: &Note, at: Position, registry: &Registry) -> Option<Plot> {
        let embed = embed_at(note, at)?;
        Some(Plot::of(embed, Names::at(note, at, &embed.formulas, &note.registry(registry))))
    }

    pub(crate) fn of(embed: &Embed, names: Names) -> Plot {
        let (mut axes, count) = (Axes::default(), embed.formulas.len());
        let mut curves = axes.curves(&embed.formulas[..count.min(MAX_CURVES)], &names);
        let too_many = || Err(PlotError::new(format!("a plot has at most {MAX_CURVES} curves")));
        curves.resize_with(count, too_many);
        let chosen = || first_view(&curves.iter().flatten().collect::<Vec<_>>(), ASPECT);
        Plot {
            view: fence::view_of(embed).unwrap_or_else(chosen),
            embed: embed.clone(),
            names,
            axes,
            curves,
        }
    }

    /// Chooses the part of the plane to show, written as `-5..5, -2..2`.
    pub fn set_view(&mut self, view: &str) -> Result<(), PlotError> {
        self.view = fence::parse_view(view)?;
        Ok(())
    }

    /// The index of each formula that cannot be plotted, and why not.
    pub fn problems(&self) -> impl Iterator<Item = (usize, &PlotError)> {
        self.curves
            .iter()
            .enumerate()
            .filter_map(|(index, curve)| Some((index, curve.as_ref().err()?)))
    }

    /// The bytes of a file that shows the plot and its legend, in the colours of print.
    pub fn picture(&self, format: PlotFormat) -> Result<Vec<u8>, NoteError> {
        let mut theme = Theme::print();
        theme.font_size = 10.0;
        let mut options = FormulaOptions::new(theme.font_size, false);
        options.registry = Some(&self.names.registry);
        let formulas: Vec<_> =
            self.embed.formulas.iter().map(|expr| Formula::new(expr, &options)).collect();
        let widest = formulas.iter().map(|formula| formula.width() + 5.0 * theme.font_size);
        let figure = Figure::new(
            self,
            &theme,
            widest.fold(PICTURE_WIDTH, f32::max).min(4.0 * PICTURE_WIDTH),
            &formulas,
        );
        let PlotFormat::Picture(format) = format else {
            return Ok(tikz::write(self, &figure)?.into_bytes());
        };
        let size = (figure.width + 2.0 * PICTURE_MARGIN, figure.height + 2.0 * PICTURE_MARGIN);
        format.draw(size, PIXELS_PER_POINT, &|port| {
            let origin = Point::new(PICTURE_MARGIN, PICTURE_MARGIN);
            port.rule(Rect::sized(0.0, 0.0, size.0 + 1.0, size.1 + 1.0), theme.background);
            figure.paint(port, origin);
            for (formula, place) in formulas.iter().zip(&figure.legend) {
                formula.draw(port, origin + *place, &theme.ink());
            }
        })
    }
}

pub(crate) fn embed_at(note: &Note, at: Position) -> Option<&Embed> {
    match note.icon(at)? {
        Icon::Embed(embed) if embed.name == NAME => Some(embed),
        _ => None,
    }
}
