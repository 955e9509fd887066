use std::fmt;

/// An sRGB colour with straight alpha. It prints as `#rrggbb`, or `#rrggbbaa` if translucent.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Color {
    /// Red.
    pub r: u8,
    /// Green.
    pub g: u8,
    /// Blue.
    pub b: u8,
    /// Opacity.
    pub a: u8,
}

impl Color {
    /// Opaque black.
    pub const BLACK: Color = Color::hex(0);
    /// Opaque white.
    pub const WHITE: Color = Color::hex(0xff_ffff);
    /// No colour at all.
    pub(crate) const TRANSPARENT: Color = Color::BLACK.with_alpha(0);

    /// An opaque colour.
    pub const fn rgb(r: u8, g: u8, b: u8) -> Color {
        Color { r, g, b, a: 255 }
    }

    /// The opaque colour `0xrrggbb`.
    pub const fn hex(rgb: u32) -> Color {
        Color::rgb((rgb >> 16) as u8, (rgb >> 8) as u8, rgb as u8)
    }

    /// The same colour with another opacity.
    pub const fn with_alpha(self, a: u8) -> Color {
        Color { a, ..self }
    }

    /// The colour that lies `amount` (0 to 1) of the way to `other`.
    pub fn mix(self, other: Color, amount: f32) -> Color {
        let mix =
            |a: u8, b: u8| (f32::from(a) + (f32::from(b) - f32::from(a)) * amount).round() as u8;
        let (r, g, b) = (mix(self.r, other.r), mix(self.g, other.g), mix(self.b, other.b));
        Color { r, g, b, a: mix(self.a, other.a) }
    }

    /// Reads `#rgb`, `#rrggbb`, `#rrggbbaa`, a name from CSS or from TeX's `dvipsnames`, or an
    /// `xcolor` mixture such as `red!30` or `red!30!blue`.
    pub fn parse(text: &str) -> Option<Color> {
        let mut parts = text.split('!').map(str::trim);
        let mut color = Color::parse_plain(parts.next()?)?;
        while let Some(percent) = parts.next() {
            let share =
                percent.parse::<f32>().ok().filter(|share| (0.0..=100.0).contains(share))?;
            let other = parts.next().map_or(Some(Color::WHITE), Color::parse_plain)?;
            color = other.mix(color, share / 100.0);
        }
        Some(color)
    }

    fn parse_plain(text: &str) -> Option<Color> {
        let digits = text.strip_prefix('#').unwrap_or(text);
        if !digits.bytes().all(|byte| byte.is_ascii_hexdigit()) {
            return crate::color_names::named(text).map(Color::hex);
        }
        let value = u32::from_str_radix(digits, 16).ok()?;
        let doubled = |shift: u32| (value >> shift & 0xf) as u8 * 0x11;
        match digits.len() {
            3 => Some(Color::rgb(doubled(8), doubled(4), doubled(0))),
            6 => Some(Color::hex(value)),
            8 => Some(Color::hex(value >> 8).with_alpha(value as u8)),
            _ => None,
        }
    }

    /// How light the colour looks, from 0 to 1.
    pub fn lightness(self) -> f32 {
        (0.299 * f32::from(self.r) + 0.587 * f32::from(self.g) + 0.114 * f32::from(self.b)) / 255.0
    }
}

impl fmt::Display for Color {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "#{:02x}{:02x}{:02x}", self.r, self.g, self.b)?;
        if self.a == 255 { Ok(()) } else { write!(f, "{:02x}", self.a) }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn reads_digits_names_and_mixtures() {
        let read = |text| Color::parse(text).map(|color| color.to_string());
        assert_eq!(read("#f80").unwrap(), "#ff8800");
        assert_eq!(read("#11223344").unwrap(), "#11223344");
        assert_eq!(read("Teal").unwrap(), "#008080");
        assert_eq!(read("ForestGreen").unwrap(), "#009b55");
        assert_eq!(read("forestgreen").unwrap(), "#228b22");
        assert_eq!(read("red!20").unwrap(), "#ffcccc");
        assert_eq!(read("red!20!blue").unwrap(), "#3300cc");
        assert_eq!([read(""), read("#12"), read("nope"), read("red!x")], [None, None, None, None]);
    }
}
