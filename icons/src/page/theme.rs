//! The colours and measures of a page.

use radicand_views::{Color, Family, Ink};
use serde::{Deserialize, Serialize};

/// The family that prose is set in.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum TextFont {
    /// Libertinus Serif.
    Serif,
    /// New Computer Modern, the face of the formulas.
    Modern,
    /// A face without serifs.
    Sans,
}

/// How a page looks. In a file, colours are `"#rrggbb"`, `"#rrggbbaa"` or names, and what is left
/// out is as in the light theme.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct Theme {
    /// The family of prose.
    pub font: TextFont,
    /// The size of prose, in points.
    pub font_size: f32,
    /// The distance between baselines, in ems.
    pub line_height: f32,
    /// The greatest width of the column, in ems.
    pub column: f32,
    /// Whether lines are stretched to an even right edge.
    pub justify: bool,
    /// The paper.
    #[serde(with = "color")]
    pub background: Color,
    /// Prose and formulas.
    #[serde(with = "color")]
    pub text: Color,
    /// Markers, source and whatever else should not draw the eye.
    #[serde(with = "color")]
    pub muted: Color,
    /// Lines and frames.
    #[serde(with = "color")]
    pub rule: Color,
    /// The ground of code and of titled boxes.
    #[serde(with = "color")]
    pub panel: Color,
    /// Links.
    #[serde(with = "color")]
    pub link: Color,
    /// Live results.
    #[serde(with = "color")]
    pub result: Color,
    /// Steps that are confirmed.
    #[serde(with = "color")]
    pub confirmed: Color,
    /// Wrong steps, and what cannot be read or computed.
    #[serde(with = "color")]
    pub error: Color,
    /// The caret.
    #[serde(with = "color")]
    pub caret: Color,
    /// The ground of the selection.
    #[serde(with = "color")]
    pub selection: Color,
    /// The outline of what the pointer is over.
    #[serde(with = "color")]
    pub hover: Color,
    /// The ground of what a search has found.
    #[serde(with = "color")]
    pub found: Color,
    /// The ground of the formula that is being edited.
    #[serde(with = "color")]
    pub editing: Color,
    /// The curves of a plot, in turn.
    #[serde(with = "colors")]
    pub curves: Vec<Color>,
}

impl Theme {
    /// Dark ink on warm white.
    pub fn light() -> Theme {
        Theme {
            font: TextFont::Serif,
            font_size: 13.5,
            line_height: 1.42,
            column: 38.0,
            justify: false,
            background: Color::hex(0xfdfcfa),
            text: Color::hex(0x1c1b1a),
            muted: Color::hex(0x75716b),
            rule: Color::hex(0xdcd8d1),
            panel: Color::hex(0xf4f2ed),
            link: Color::hex(0x24599e),
            result: Color::hex(0x0b7285),
            confirmed: Color::hex(0x2f8544),
            error: Color::hex(0xc62828),
            caret: Color::hex(0x1d5fd1),
            selection: Color::hex(0x3d84e6).with_alpha(66),
            hover: Color::hex(0x3d84e6).with_alpha(130),
            found: Color::hex(0xf5c518).with_alpha(100),
            editing: Color::hex(0x3d84e6).with_alpha(18),
            curves: [0x2563b8, 0xc9442e, 0x2a8a4a, 0x8146b5, 0xc27a0a, 0x128a96]
                .map(Color::hex)
                .into(),
        }
    }

    /// Soft white on slate.
    pub fn dark() -> Theme {
        Theme {
            background: Color::hex(0x1e2023),
            text: Color::hex(0xe2dfd9),
            muted: Color::hex(0x989aa0),
            rule: Color::hex(0x3e4248),
            panel: Color::hex(0x282b30),
            link: Color::hex(0x88b4f0),
            result: Color::hex(0x66d0dc),
            confirmed: Color::hex(0x79c98b),
            error: Color::hex(0xff8a80),
            caret: Color::hex(0x8fbaff),
            selection: Color::hex(0x5b9bf5).with_alpha(84),
            hover: Color::hex(0x7fb0f7).with_alpha(140),
            found: Color::hex(0xf5c518).with_alpha(70),
            editing: Color::hex(0x7fb0f7).with_alpha(24),
            curves: [0x74aaf5, 0xf58a74, 0x74cc8f, 0xc19af0, 0xecb654, 0x5fcdd6]
                .map(Color::hex)
                .into(),
            ..Theme::light()
        }
    }

    /// Black on white, justified, at the size of a book's text.
    pub fn print() -> Theme {
        Theme {
            font_size: 11.0,
            line_height: 1.32,
            column: 39.0,
            justify: true,
            background: Color::WHITE,
            text: Color::BLACK,
            ..Theme::light()
        }
    }

    /// The colours of formulas.
    pub fn ink(&self) -> Ink {
        let mut ink = Ink::new(self.text);
        ink.error = self.error;
        ink
    }

    /// The colour of the curve with this index.
    pub fn curve(&self, index: usize) -> Color {
        index.checked_rem(self.curves.len()).map_or(self.text, |index| self.curves[index])
    }

    pub(super) fn family(&self) -> Family {
        match self.font {
            TextFont::Serif => Family::Serif,
            TextFont::Modern => Family::Modern,
            TextFont::Sans => Family::Sans,
        }
    }

    /// The theme with measures that a page can be set in, whatever its file said.
    pub(super) fn within_limits(self) -> Theme {
        let limit = |value: f32, least, most| if value >= least { value.min(most) } else { least };
        Theme {
            font_size: limit(self.font_size, 4.0, 144.0),
            line_height: limit(self.line_height, 1.0, 4.0),
            column: limit(self.column, 6.0, 1000.0),
            ..self
        }
    }
}

impl Default for Theme {
    fn default() -> Theme {
        Theme::light()
    }
}

mod color {
    use radicand_views::Color;
    use serde::de::Error;
    use serde::{Deserialize, Deserializer, Serializer};

    pub fn serialize<S: Serializer>(color: &Color, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(color)
    }

    pub fn deserialize<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Color, D::Error> {
        parse(&String::deserialize(deserializer)?)
    }

    pub fn parse<E: Error>(text: &str) -> Result<Color, E> {
        Color::parse(text).ok_or_else(|| E::custom(format!("`{text}` is not a colour")))
    }
}

mod colors {
    use radicand_views::Color;
    use serde::{Deserialize, Deserializer, Serializer};

    pub fn serialize<S: Serializer>(colors: &[Color], serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(colors.iter().map(Color::to_string))
    }

    pub fn deserialize<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Vec<Color>, D::Error> {
        Vec::<String>::deserialize(deserializer)?
            .iter()
            .map(|text| super::color::parse(text))
            .collect()
    }
}
