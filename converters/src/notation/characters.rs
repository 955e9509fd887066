//! What single Unicode characters say about notation: alphabets, scripts, spaces and accents.

use radicand_model::{Alphabet, Expr, Kind, Length, Unit, group};
use unicode_normalization::char::decompose_compatible;

/// Characters, then their raised and their lowered forms.
const RAISED: (&str, &str) = (
    "0123456789+−=()abcdefghijklmnoprstuvwxyzABDEGHIJKLMNOPRTUVWβγδθφχ",
    "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁼⁽⁾ᵃᵇᶜᵈᵉᶠᵍʰⁱʲᵏˡᵐⁿᵒᵖʳˢᵗᵘᵛʷˣʸᶻᴬᴮᴰᴱᴳᴴᴵᴶᴷᴸᴹᴺᴼᴾᴿᵀᵁⱽᵂᵝᵞᵟᶿᵠᵡ",
);
const LOWERED: (&str, &str) =
    ("0123456789+−=()aehijklmnoprstuvxβγρφχ", "₀₁₂₃₄₅₆₇₈₉₊₋₌₍₎ₐₑₕᵢⱼₖₗₘₙₒₚᵣₛₜᵤᵥₓᵦᵧᵨᵩᵪ");

/// Combining marks, each with the characters that stand for it alone. The first is the usual one.
/// The last four go under their base.
#[rustfmt::skip]
const MARKS: [(char, &str); 22] = [
    ('\u{302}', "^ˆ⌃∧"), ('\u{303}', "~˜∼"), ('\u{304}', "¯ˉ"), ('\u{307}', "˙.⋅"), ('\u{308}', "¨"),
    ('\u{301}', "´ˊ"), ('\u{300}', "`ˋ"), ('\u{306}', "˘"), ('\u{30c}', "ˇ"), ('\u{30a}', "˚"),
    ('\u{30b}', "˝"), ('\u{20d7}', "→⟶"), ('\u{20d6}', "←⟵"), ('\u{20e1}', "↔⟷"), ('\u{20d0}', "↼"),
    ('\u{20d1}', "⇀"), ('\u{20db}', "⋯"), ('\u{305}', "‾"),
    ('\u{20ef}', "→⟶"), ('\u{20ee}', "←⟵"), ('\u{34d}', "↔⟷"), ('\u{330}', "~˜∼"),
];

/// The blocks of 52 Latin letters from U+1D400 on, as the alphabets that nest to give them.
#[rustfmt::skip]
const LATIN_BLOCKS: [&[Alphabet]; 13] = {
    use Alphabet::*;
    [&[Bold], &[], &[BoldSymbol], &[Calligraphic], &[Calligraphic, BoldSymbol], &[Fraktur], &[DoubleStruck],
     &[Fraktur, BoldSymbol], &[SansSerif], &[SansSerif, BoldSymbol], &[SansSerifItalic],
     &[SansSerifItalic, BoldSymbol], &[Monospace]]
};

/// For each block of Greek letters and of digits, the Latin block in the same style.
const GREEK_BLOCKS: [usize; 5] = [0, 1, 2, 9, 11];
const DIGIT_BLOCKS: [usize; 5] = [0, 6, 8, 9, 12];
const GREEK: &str = "ΑΒΓΔΕΖΗΘΙΚΛΜΝΞΟΠΡϴΣΤΥΦΧΨΩ∇αβγδεζηθικλμνξοπρςστυφχψω∂ϵϑϰϕϱϖ";

/// The letters that Unicode had before it had the blocks, by Latin block.
const EARLIER: [(usize, &str); 4] = [(1, "ℎ"), (3, "ℬℰℱℋℐℒℳℛℯℊℴ"), (5, "ℭℌℑℜℨ"), (6, "ℂℍℕℙℚℝℤ")];

fn plain_letter(styled: char) -> char {
    let mut plain = styled;
    decompose_compatible(styled, |letter| plain = letter);
    plain
}

/// The plain letter or digit of a styled one, and its alphabets from the innermost.
fn unstyled(character: char) -> Option<(char, &'static [Alphabet])> {
    let code = character as usize;
    let (plain, block) = match code {
        0x1d400..=0x1d6a3 => (plain_letter(character), (code - 0x1d400) / 52),
        0x1d6a8..=0x1d7c9 => {
            (GREEK.chars().nth((code - 0x1d6a8) % 58)?, GREEK_BLOCKS[(code - 0x1d6a8) / 58])
        }
        0x1d7ce..=0x1d7ff => (plain_letter(character), DIGIT_BLOCKS[(code - 0x1d7ce) / 10]),
        0x2102..=0x2134 if !"ℑℜ".contains(character) => {
            (plain_letter(character), EARLIER.iter().find(|row| row.1.contains(character))?.0)
        }
        0x2145..=0x2149 => return Some((plain_letter(character), &[Alphabet::Upright])),
        _ => return None,
    };
    (plain != character).then_some((plain, LATIN_BLOCKS[block]))
}

/// The form of a letter or digit in an alphabet, or in its bold form, where Unicode has one.
fn styled(character: char, alphabet: Alphabet, bold: bool) -> char {
    let greek = GREEK.chars().position(|letter| letter == character);
    let is_slanted = character.is_ascii_alphabetic() || greek.is_some_and(|index| index > 25);
    let block = match (alphabet, bold) {
        (Alphabet::Bold, _) | (Alphabet::Upright, true) => 0,
        (Alphabet::Normal, true) if !is_slanted => 0,
        (Alphabet::Normal | Alphabet::Italic, true) => 2,
        (Alphabet::Italic, false) => 1,
        (Alphabet::Calligraphic | Alphabet::Script, _) => 3 + usize::from(bold),
        (Alphabet::Fraktur, _) => {
            if bold {
                7
            } else {
                5
            }
        }
        (Alphabet::DoubleStruck, _) => 6,
        (Alphabet::SansSerif, _) => 8 + usize::from(bold),
        (Alphabet::SansSerifItalic, _) => 10 + usize::from(bold),
        (Alphabet::Monospace, _) => 12,
        _ => return character,
    };
    let mut earlier = EARLIER.iter().filter(|row| row.0 == block).flat_map(|row| row.1.chars());
    let among = |blocks: [usize; 5]| blocks.iter().position(|known| *known == block);
    let code = match character {
        _ if let Some(letter) = earlier.find(|letter| plain_letter(*letter) == character) => {
            return letter;
        }
        'A'..='Z' => Some(0x1d400 + 52 * block + (character as usize - 'A' as usize)),
        'a'..='z' => Some(0x1d400 + 52 * block + 26 + (character as usize - 'a' as usize)),
        '0'..='9' => among(DIGIT_BLOCKS)
            .map(|block| 0x1d7ce + 10 * block + (character as usize - '0' as usize)),
        _ => greek.zip(among(GREEK_BLOCKS)).map(|(index, block)| 0x1d6a8 + 58 * block + index),
    };
    code.and_then(|code| char::from_u32(code as u32)).unwrap_or(character)
}

/// The alphabet in force, as font commands nest.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Letters {
    pub(super) alphabet: Alphabet,
    pub(super) bold: bool,
}

impl Letters {
    pub(super) const NORMAL: Letters = Letters { alphabet: Alphabet::Normal, bold: false };

    pub(super) fn within(self, alphabet: Alphabet) -> Letters {
        if alphabet == Alphabet::BoldSymbol {
            Letters { bold: true, ..self }
        } else {
            Letters { alphabet, ..self }
        }
    }

    pub(super) fn of(self, character: char) -> char {
        if self == Letters::NORMAL {
            character
        } else {
            styled(character, self.alphabet, self.bold)
        }
    }
}

/// `text` in raised or in lowered characters, if each has such a form.
pub(super) fn scripted(text: &str, below: bool) -> Option<String> {
    let (plain, small) = if below { LOWERED } else { RAISED };
    text.chars().map(|character| translate(character, plain, small)).collect()
}

/// The combining mark that a character stands for when it is set over or under another.
pub(super) fn combining_mark(character: char, below: bool) -> Option<char> {
    let (over, under) = MARKS.split_at(MARKS.len() - 4);
    let mut marks = if below { under } else { over }.iter();
    marks.find(|row| row.0 == character || row.1.contains(character)).map(|row| row.0)
}

fn translate(character: char, from: &str, to: &str) -> Option<char> {
    to.chars().nth(from.chars().position(|known| known == character)?)
}

/// The character that shows a combining mark by itself.
pub(crate) fn spacing_mark(mark: char) -> char {
    MARKS.iter().find(|row| row.0 == mark).and_then(|row| row.1.chars().next()).unwrap_or(mark)
}

/// Adds what a character in a formula stands for to `row`: `ℝ` is a letter in an alphabet, `²` a
/// script, and a combining mark an accent on the token before it.
pub(crate) fn push_token(character: char, row: &mut Vec<Expr>) {
    let space = |amount, unit| Expr::leaf(Kind::Space(Length::new(amount, unit)));
    let token = match character {
        _ if character.is_ascii() => Expr::symbol(character),
        // A no-break space in a formula is nearly always a plain space that an editor replaced.
        '\u{a0}'
        | '\u{200b}'..='\u{200f}'
        | '\u{2060}'..='\u{2064}'
        | '\u{fe00}'..='\u{fe0f}'
        | '\u{feff}' => return,
        '\u{2003}' | '\u{2001}' | '\u{3000}' => space(1.0, Unit::Em),
        '\u{2002}' | '\u{2000}' | '\u{2007}' => space(0.5, Unit::Em),
        '\u{2004}' => space(5.0, Unit::Mu),
        '\u{2005}' | '\u{205f}' => space(4.0, Unit::Mu),
        '\u{2006}' | '\u{2008}'..='\u{200a}' | '\u{202f}' => space(3.0, Unit::Mu),
        '″' | '‴' | '⁗' => {
            return decompose_compatible(character, |prime| row.push(Expr::symbol(prime)));
        }
        '\u{338}' if let Some(Kind::Symbol(symbol)) = row.last().map(Expr::kind) => {
            let negated = match unicode_normalization::char::compose(symbol.character, character) {
                Some(composed) => crate::latex::symbol(composed),
                None => {
                    Expr::leaf(Kind::Symbol(radicand_model::Symbol { negated: true, ..*symbol }))
                }
            };
            row.pop();
            negated
        }
        '\u{300}'..='\u{30c}' | '\u{20d7}'
            if let Some(base) = row.pop_if(|base| base.depth() < 4) =>
        {
            Expr::new(Kind::Accent { mark: character, wide: false, below: false }, [base])
        }
        _ if let Some((plain, alphabets)) = unstyled(character) => alphabets
            .iter()
            .fold(Expr::symbol(plain), |inner, alphabet| Expr::new(Kind::Font(*alphabet), [inner])),
        _ if let Some(plain) = translate(character, RAISED.1, RAISED.0) => {
            script(Expr::superscript, plain, row)
        }
        _ if let Some(plain) = translate(character, LOWERED.1, LOWERED.0) => {
            script(Expr::subscript, plain, row)
        }
        _ => crate::latex::symbol(character),
    };
    row.push(token);
}

/// A script of one character, or the script at the end of `row` with one more.
fn script(make: fn(Expr) -> Expr, character: char, row: &mut Vec<Expr>) -> Expr {
    // Each character copies the script so far, so a very long run is cut into several.
    const LONGEST: usize = 64;
    let alone = make(Expr::symbol(character));
    match row.pop_if(|last| last.kind() == alone.kind() && last.child(0).width() < LONGEST) {
        Some(last) => make(group(&[last.child(0).clone(), alone.child(0).clone()])),
        None => alone,
    }
}
