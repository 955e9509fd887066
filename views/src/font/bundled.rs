use std::sync::OnceLock;

use super::Font;

/// The bundled families of text fonts.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Family {
    /// Libertinus Serif, for prose.
    #[default]
    Serif,
    /// New Computer Modern, which matches the formulas.
    Modern,
    /// A sans-serif face, for the window's own text.
    Sans,
    /// DejaVu Sans Mono, for code.
    Mono,
}

/// A family with a weight and a slant.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Typeface {
    /// The family.
    pub family: Family,
    /// Whether it is bold.
    pub bold: bool,
    /// Whether it is italic.
    pub italic: bool,
}

impl Typeface {
    /// The regular face of `family`.
    pub const fn new(family: Family) -> Typeface {
        Typeface { family, bold: false, italic: false }
    }

    /// The font that draws whichever characters it has. Others fall back to further fonts.
    pub fn font(self) -> Font {
        static SANS: [OnceLock<Font>; 4] = [const { OnceLock::new() }; 4];
        let style = usize::from(self.bold) + 2 * usize::from(self.italic);
        match self.family {
            Family::Serif => asset([0, 1, 2, 3][style]),
            Family::Modern => asset([9, 10, 11, 12][style]),
            Family::Mono => asset([16, 13, 15, 14][style]),
            Family::Sans => *SANS[style].get_or_init(|| {
                use dejavu::sans::*;
                parse([regular, bold, oblique, bold_oblique][style]())
            }),
        }
    }
}

impl Font {
    /// New Computer Modern Math, in the book weight.
    pub fn math() -> Font {
        asset(7)
    }

    pub(crate) fn bold_math() -> Font {
        asset(6)
    }
}

/// The font at `position` in `typst_assets::fonts`. A test pins the positions to the names.
fn asset(position: usize) -> Font {
    static FONTS: [OnceLock<Font>; 17] = [const { OnceLock::new() }; 17];
    *FONTS[position].get_or_init(|| parse(typst_assets::fonts().nth(position).unwrap_or_default()))
}

fn parse(data: &'static [u8]) -> Font {
    Font::load(data, 0).expect("the bundled fonts are valid")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_face_is_the_one_asked_for() {
        assert_eq!(
            [Font::math().name(), Font::bold_math().name()],
            ["NewCMMath-Book", "NewCMMath-Bold"]
        );
        let families = [
            (Family::Serif, "LibertinusSerif"),
            (Family::Modern, "NewCM10"),
            (Family::Mono, "DejaVuSansMono"),
            (Family::Sans, "DejaVuSans"),
        ];
        for (family, prefix) in families {
            for (bold, italic) in [(false, false), (true, false), (false, true), (true, true)] {
                let name = Typeface { family, bold, italic }.font().name();
                assert!(name.starts_with(prefix), "{name}");
                assert_eq!(name.contains("Bold"), bold, "{name}");
                assert_eq!(name.contains("Italic") || name.contains("Oblique"), italic, "{name}");
            }
        }
    }
}
