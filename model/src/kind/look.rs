use serde::{Deserialize, Serialize};
use smol_str::SmolStr;

use super::Length;

/// TeX's four sizes of mathematics.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub enum MathStyle {
    /// A formula on a line of its own.
    Display,
    /// A formula in a line of prose.
    Text,
    /// A script.
    Script,
    /// A script of a script.
    ScriptScript,
}

/// Where the scripts of an operator go.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Placement {
    /// As is usual for the operator and the style.
    #[default]
    Auto,
    /// Above and below.
    Limits,
    /// To the right.
    Beside,
}

/// How two stacked parts are set. The default is an ordinary fraction.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(default)]
pub struct Fraction {
    /// The bar's thickness, if not the font's own. Zero means no bar.
    pub bar: Option<Length>,
    /// The style, if not that of the surroundings.
    pub style: Option<MathStyle>,
    /// The delimiter on the left.
    pub open: Option<char>,
    /// The delimiter on the right.
    pub close: Option<char>,
    /// Whether it is a level of a continued fraction, whose bars end together.
    pub continued: bool,
}

impl Fraction {
    /// A binomial coefficient.
    pub fn binomial() -> Fraction {
        let (open, close) = (Some('('), Some(')'));
        Fraction { bar: Some(Length::default()), open, close, ..Fraction::default() }
    }

    /// Whether a bar is drawn.
    pub fn has_bar(&self) -> bool {
        self.bar.is_none_or(|bar| bar.thousandths > 0)
    }
}

/// The math alphabets.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Alphabet {
    /// Italic letters and upright digits, as outside any font command.
    Normal,
    /// `\mathrm`.
    Upright,
    /// `\mathit`.
    Italic,
    /// `\mathbf`.
    Bold,
    /// `\boldsymbol`: the bold form of whatever is inside.
    BoldSymbol,
    /// `\mathsf`.
    SansSerif,
    /// `\mathsfit`.
    SansSerifItalic,
    /// `\mathtt`.
    Monospace,
    /// `\mathcal`.
    Calligraphic,
    /// `\mathscr`.
    Script,
    /// `\mathfrak`.
    Fraktur,
    /// `\mathbb`.
    DoubleStruck,
}

/// What a piece of prose in a formula changes about the prose font around it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[non_exhaustive]
pub enum TextStyle {
    /// Nothing.
    #[default]
    Plain,
    /// Back to upright, medium and serif.
    Upright,
    /// Bold.
    Bold,
    /// Italic.
    Italic,
    /// Sans-serif.
    SansSerif,
    /// Monospace.
    Monospace,
    /// Small capitals.
    SmallCaps,
}

/// Something drawn around or across a slot.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Enclosure {
    /// A rectangular frame.
    Frame,
    /// A circle or an ellipse.
    Circle,
    /// A rising stroke.
    Cancel,
    /// A rising arrow.
    CancelArrow,
    /// A falling stroke.
    BackCancel,
    /// Both strokes.
    CrossCancel,
    /// A horizontal stroke.
    Strike,
    /// The actuarial angle: a line above and one on the right.
    Actuarial,
    /// The phasor angle: a slanted line on the left and one below.
    Phase,
    /// The sign of long division.
    LongDivision,
    /// A background colour.
    Shade(SmolStr),
    /// The colours of a frame and of its background.
    ColorFrame(Box<(SmolStr, SmolStr)>),
}

/// A change to how a slot is measured, placed or shown.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Adjustment {
    /// Unseen, with its whole size.
    Phantom,
    /// Unseen, with only its width.
    HorizontalPhantom,
    /// Unseen, with only its height and depth.
    VerticalPhantom,
    /// Seen, with no height or depth.
    Smash,
    /// Seen, with no height.
    SmashTop,
    /// Seen, with no depth.
    SmashBottom,
    /// No width, sticking out to the left.
    LapLeft,
    /// No width, sticking out to both sides.
    LapCenter,
    /// No width, sticking out to the right.
    LapRight,
    /// Moved up.
    Raise(Length),
    /// Centred on the math axis.
    Center,
}
