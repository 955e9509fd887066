//! The paper that a note is exported on.

use std::fmt;
use std::str::FromStr;

use serde::{Deserialize, Serialize};

const POINTS_PER_INCH: f32 = 72.0;
const POINTS_PER_MILLIMETRE: f32 = POINTS_PER_INCH / 25.4;

/// What is asked of the pages of an export. What is left open is taken from the note's front
/// matter, or else is as usual.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct PageSetup {
    /// The size of the sheets.
    pub paper: Option<Paper>,
    /// The blank border on every side.
    pub margin: Option<Distance>,
    /// Whether a table of contents comes first.
    pub contents: Option<bool>,
    /// What the document is called.
    pub title: Option<String>,
}

/// A size of paper, upright. It is read from and shown as its name in lower case.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Paper {
    /// 297 by 420 mm.
    A3,
    /// 210 by 297 mm.
    #[default]
    A4,
    /// 148 by 210 mm.
    A5,
    /// 176 by 250 mm.
    B5,
    /// 8.5 by 11 inches.
    Letter,
    /// 8.5 by 14 inches.
    Legal,
}

impl Paper {
    /// Every size.
    pub const ALL: &[Paper] =
        &[Paper::A4, Paper::Letter, Paper::A5, Paper::A3, Paper::B5, Paper::Legal];

    /// The width and height in points.
    pub fn size(self) -> (f32, f32) {
        let (width, height, unit) = match self {
            Paper::A3 => (297.0, 420.0, POINTS_PER_MILLIMETRE),
            Paper::A4 => (210.0, 297.0, POINTS_PER_MILLIMETRE),
            Paper::A5 => (148.0, 210.0, POINTS_PER_MILLIMETRE),
            Paper::B5 => (176.0, 250.0, POINTS_PER_MILLIMETRE),
            Paper::Letter => (8.5, 11.0, POINTS_PER_INCH),
            Paper::Legal => (8.5, 14.0, POINTS_PER_INCH),
        };
        (width * unit, height * unit)
    }
}

impl fmt::Display for Paper {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(&format!("{self:?}").to_lowercase())
    }
}

/// Also takes the names that LaTeX and Typst have, such as `a4paper` and `us-letter`.
impl FromStr for Paper {
    type Err = String;

    fn from_str(name: &str) -> Result<Paper, String> {
        let lower = name.trim().to_lowercase();
        let plain = lower.trim_end_matches("paper").trim_start_matches("us-");
        Paper::ALL.iter().copied().find(|paper| paper.to_string() == plain).ok_or_else(|| {
            let known: Vec<_> = Paper::ALL.iter().map(Paper::to_string).collect();
            format!("`{name}` is no size of paper; the sizes are {}", known.join(", "))
        })
    }
}

/// A length on paper, which is read from a number with `mm`, `cm`, `in` or `pt`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Distance(f32);

impl Distance {
    /// The length in points, of which an inch has 72.
    pub fn points(self) -> f32 {
        self.0
    }
}

impl FromStr for Distance {
    type Err = String;

    fn from_str(text: &str) -> Result<Distance, String> {
        let millimetre = POINTS_PER_MILLIMETRE;
        let units =
            [("mm", millimetre), ("cm", 10.0 * millimetre), ("in", POINTS_PER_INCH), ("pt", 1.0)];
        let points = |(unit, factor): (&str, f32)| {
            Some(text.trim().strip_suffix(unit)?.trim().parse::<f32>().ok()? * factor)
        };
        let points = units.into_iter().find_map(points).filter(|it| it.is_finite() && *it >= 0.0);
        points
            .map(Distance)
            .ok_or_else(|| format!("`{text}` is no length such as 25mm, 2cm or 1in"))
    }
}
