//! Plain letters to Unicode's Mathematical Alphanumeric Symbols.

use radicand_model::Alphabet;

/// The Greek letters and signs after `ω`, in the order of each mathematical Greek alphabet.
const GREEK_VARIANTS: [char; 7] = ['∂', 'ϵ', 'ϑ', 'ϰ', 'ϕ', 'ϱ', 'ϖ'];

/// The character that shows `character` in an alphabet. What an alphabet lacks is set as usual.
pub(super) fn styled(character: char, alphabet: Alphabet, bold: bool) -> char {
    use Alphabet::*;
    let pick = |regular: u32, heavy: u32| if bold { heavy } else { regular };
    let code = if character.is_ascii_alphabetic() {
        let start = match alphabet {
            Upright if !bold => return character,
            Upright | Bold => 0x1d400,
            Calligraphic | Script => pick(0x1d49c, 0x1d4d0),
            Fraktur => pick(0x1d504, 0x1d56c),
            DoubleStruck => 0x1d538,
            SansSerif => pick(0x1d5a0, 0x1d5d4),
            SansSerifItalic => pick(0x1d608, 0x1d63c),
            Monospace => 0x1d670,
            _ => pick(0x1d434, 0x1d468),
        };
        let index = character.to_ascii_uppercase() as u32 - 'A' as u32;
        start + index + if character.is_ascii_lowercase() { 26 } else { 0 }
    } else if let Some(digit) = character.to_digit(10) {
        digit
            + match alphabet {
                DoubleStruck => 0x1d7d8,
                SansSerif | SansSerifItalic => pick(0x1d7e2, 0x1d7ec),
                Monospace => 0x1d7f6,
                Bold => 0x1d7ce,
                _ => pick('0' as u32, 0x1d7ce),
            }
    } else if let Some(index) = greek_index(character) {
        // As in TeX, capitals are upright unless asked, and `\mathbf` leaves small letters alone.
        let is_capital = index < 26;
        index
            + match alphabet {
                SansSerif if bold => 0x1d756,
                SansSerifItalic if bold => 0x1d790,
                Italic => pick(0x1d6e2, 0x1d71c),
                Bold if is_capital => 0x1d6a8,
                _ if !is_capital && alphabet != Upright => pick(0x1d6e2, 0x1d71c),
                _ if bold => 0x1d6a8,
                _ => return character,
            }
    } else {
        return character;
    };
    letterlike(code).or(char::from_u32(code)).unwrap_or(character)
}

fn greek_index(character: char) -> Option<u32> {
    match character {
        'Α'..='Ω' => Some(character as u32 - 'Α' as u32),
        'ϴ' => Some(17),
        '∇' => Some(25),
        'α'..='ω' => Some(26 + character as u32 - 'α' as u32),
        _ if character.is_ascii() => None,
        _ => GREEK_VARIANTS
            .iter()
            .position(|&known| known == character)
            .map(|index| 51 + index as u32),
    }
}

/// The letters that were encoded before the alphabets, and left gaps in them.
#[rustfmt::skip]
fn letterlike(code: u32) -> Option<char> {
    Some(match code {
        0x1d455 => 'ℎ', 0x1d49d => 'ℬ', 0x1d4a0 => 'ℰ', 0x1d4a1 => 'ℱ', 0x1d4a3 => 'ℋ', 0x1d4a4 => 'ℐ',
        0x1d4a7 => 'ℒ', 0x1d4a8 => 'ℳ', 0x1d4ad => 'ℛ', 0x1d4ba => 'ℯ', 0x1d4bc => 'ℊ', 0x1d4c4 => 'ℴ',
        0x1d506 => 'ℭ', 0x1d50b => 'ℌ', 0x1d50c => 'ℑ', 0x1d515 => 'ℜ', 0x1d51d => 'ℨ', 0x1d53a => 'ℂ',
        0x1d53f => 'ℍ', 0x1d545 => 'ℕ', 0x1d547 => 'ℙ', 0x1d548 => 'ℚ', 0x1d549 => 'ℝ', 0x1d551 => 'ℤ',
        _ => return None,
    })
}
