use radicand_model::{Caret, Registry, Span};

use crate::Color;

/// Finds the number of the equation with a label, as it is shown without brackets.
pub type LabelLookup<'a> = &'a dyn Fn(&str) -> Option<String>;

/// How a formula is to be set. Start from [`FormulaOptions::new`] and set the fields that matter.
#[derive(Clone, Copy)]
#[non_exhaustive]
pub struct FormulaOptions<'a> {
    /// The size of an em, in points.
    pub size: f32,
    /// Whether the formula stands on a line of its own.
    pub display: bool,
    /// The width of the column. A display formula is fitted to it and centred in it, with its
    /// numbers at the right edge. An inline formula gets [pieces](crate::Formula::pieces) that fit.
    pub width: Option<f32>,
    /// Where the notation of named kinds is looked up.
    pub registry: Option<&'a Registry>,
    /// Whether empty slots show as small frames, as they should while the formula is edited.
    pub placeholders: bool,
    /// Whether it is for paper or a picture, where dots cannot be opened, so that long rows show whole.
    pub in_print: bool,
    /// The place that is never elided or folded away.
    pub caret: Option<&'a Caret>,
    /// The [ellipses](crate::Formula::ellipsis_at) that the user has opened.
    pub opened: &'a [Span],
    /// The parts that the user has folded into three dots.
    pub folded: &'a [Span],
    /// Parts to draw in another colour. Later ones win.
    pub tints: &'a [(Span, Color)],
    /// The number of the first equation that takes one; see [`Equation`](crate::Equation).
    pub first_number: u32,
    /// Whether it has a label from outside, and so takes a number.
    pub labelled: bool,
    /// What references show. One that is not found shows its label, marked.
    pub labels: Option<LabelLookup<'a>>,
}

impl FormulaOptions<'_> {
    /// Options for a formula of any width at `size` points to the em.
    pub fn new(size: f32, display: bool) -> Self {
        FormulaOptions {
            size,
            display,
            width: None,
            registry: None,
            placeholders: false,
            in_print: false,
            caret: None,
            opened: &[],
            folded: &[],
            tints: &[],
            first_number: 1,
            labelled: false,
            labels: None,
        }
    }
}

/// The colours that a formula is drawn in, where it names none itself.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Ink {
    /// The formula itself.
    pub text: Color,
    /// Placeholders and the frames of ellipses.
    pub faint: Color,
    /// Source that could not be read, and references that lead nowhere.
    pub error: Color,
}

impl Ink {
    /// `text`, with the other colours chosen to suit it.
    pub fn new(text: Color) -> Ink {
        let error = Color::hex(if text.lightness() > 0.5 { 0xff8a80 } else { 0xc62828 });
        Ink { text, faint: text.with_alpha(110), error }
    }
}

impl Default for Ink {
    fn default() -> Ink {
        Ink::new(Color::BLACK)
    }
}
