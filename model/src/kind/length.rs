use serde::{Deserialize, Serialize};

/// A distance in the unit that its author chose.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Length {
    /// The amount, in thousandths of the unit.
    pub thousandths: i32,
    /// The unit.
    pub unit: Unit,
}

/// TeX's units of length.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Unit {
    /// The font size.
    #[default]
    Em,
    /// The height of an `x`.
    Ex,
    /// An eighteenth of an em, shrinking in scripts.
    Mu,
    /// A printer's point, taken as a tenth of an em.
    Point,
    /// A millimetre.
    Millimetre,
    /// A centimetre.
    Centimetre,
    /// An inch.
    Inch,
}

impl Length {
    /// The thin space that goes before a differential.
    pub const THIN: Length = Length { thousandths: 3000, unit: Unit::Mu };

    /// `amount` of `unit`, to the nearest thousandth.
    pub fn new(amount: f32, unit: Unit) -> Length {
        Length { thousandths: (amount * 1000.0).round() as i32, unit }
    }

    /// The length in ems of a ten-point font, so that formulas scale as a whole.
    pub fn em(self) -> f32 {
        let per_unit = match self.unit {
            Unit::Em => 1.0,
            Unit::Ex => 0.431,
            Unit::Mu => 1.0 / 18.0,
            Unit::Point => 0.1,
            Unit::Millimetre => 0.28453,
            Unit::Centimetre => 2.8453,
            Unit::Inch => 7.227,
        };
        self.thousandths as f32 / 1000.0 * per_unit
    }
}
