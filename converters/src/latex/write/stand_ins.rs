//! What LaTeX itself is given for the commands that only web typesetters and rare packages have.

use radicand_model::{Alphabet, Enclosure, Kind};

/// Characters with their source. One with no source is written by its number.
#[rustfmt::skip]
const CHARACTERS: &[(char, &str)] = &[
    ('ο', "o"), ('Α', r"\mathrm{A}"), ('Β', r"\mathrm{B}"), ('Ε', r"\mathrm{E}"), ('Ζ', r"\mathrm{Z}"),
    ('Η', r"\mathrm{H}"), ('Ι', r"\mathrm{I}"), ('Κ', r"\mathrm{K}"), ('Μ', r"\mathrm{M}"), ('Ν', r"\mathrm{N}"),
    ('Ο', r"\mathrm{O}"), ('Ρ', r"\mathrm{P}"), ('Τ', r"\mathrm{T}"), ('Χ', r"\mathrm{X}"), ('Ϝ', r"\mathrm{F}"),
    ('∌', r"\not\ni"), ('⊄', r"\not\subset"), ('⊅', r"\not\supset"), ('≢', r"\not\equiv"), ('≉', r"\not\approx"),
    ('⊫', r"\mathrel{|}\joinrel\models"), ('∸', r"\mathbin{\dot{-}}"), ('⦵', r"\ominus"), ('⫫', r"\perp\!\!\!\perp"),
    ('≝', r"\overset{\mathrm{def}}{=}"), ('≟', r"\overset{?}{=}"), ('≙', r"\mathrel{\hat{=}}"),
    ('⊶', r"\mathrel{{\circ}\!{-}\!{\bullet}}"), ('⊷', r"\mathrel{{\bullet}\!{-}\!{\circ}}"),
    ('↤', r"\leftarrow\!\shortmid"), ('⟜', r"\mathrel{{\circ}\!{-}}"), ('⨅', r"\mathop{\sqcap}"),
    ('∯', r"\mathop{\mathrlap{\bigcirc}{\iint}}\nolimits"), ('∰', r"\mathop{\mathrlap{\;\bigcirc}{\iiint}}\nolimits"),
    ('⨏', r"\mathop{\mathrlap{-}{\int}}\nolimits"), ('⟦', r"[\!["), ('⟧', r"]\!]"), ('⦃', r"\{\!|"), ('⦄', r"|\!\}"),
    ('⋰', r"\mathinner{.\raisebox{0.3em}{.}\raisebox{0.6em}{.}}"), ('°', r"\text{\textdegree}"),
    ('€', r"\text{\texteuro}"), ('‰', r"\text{\textperthousand}"),
    ('ϟ', ""), ('Ϟ', ""), ('ϙ', ""), ('Ϙ', ""), ('ϡ', ""), ('Ϡ', ""), ('ϛ', ""), ('Ϛ', ""), ('⅋', ""),
];

pub(super) fn character(character: char) -> Option<&'static str> {
    CHARACTERS.iter().find(|row| row.0 == character).map(|row| row.1)
}

/// The source before and after the first slot of a token.
pub(super) fn structure(kind: &Kind) -> Option<(&'static str, &'static str)> {
    let head = match kind {
        Kind::Accent { mark, wide: true, .. } => match mark {
            '\u{30c}' => r"\check{",
            '\u{20d0}' => r"\overset{\leftharpoonup}{",
            '\u{20d1}' => r"\overset{\rightharpoonup}{",
            '⇒' => r"\overset{\Longrightarrow}{",
            '⏜' => r"\overset{\frown}{",
            '⏝' => r"\underset{\smile}{",
            '\u{330}' => r"\underset{\sim}{",
            _ => return None,
        },
        Kind::Font(Alphabet::SansSerifItalic) => r"\mathsf{",
        Kind::Enclosure(Enclosure::Strike | Enclosure::CancelArrow) => r"\cancel{",
        Kind::Enclosure(Enclosure::Phase) => r"\underline{\angle ",
        Kind::Enclosure(Enclosure::LongDivision) => r"\overline{)",
        Kind::Enclosure(Enclosure::Actuarial) => return Some((r"\overline{", "|}")),
        _ => return None,
    };
    Some((head, "}"))
}
