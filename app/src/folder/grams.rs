//! Which texts a note may hold, in a quarter of the note's size.
//!
//! It is a Bloom filter of the note's runs of three and of six bytes, with case and the kind of
//! space left out. A search reads only the notes that have all the runs of its text.

/// How many bytes of a note go to each word of its filter.
const BYTES_PER_WORD: usize = 32;

pub(super) struct Grams(Box<[u64]>);

/// Calls `found` with the hash of each run in `text`.
fn hash_runs(text: &str, mut found: impl FnMut(u32)) {
    let (mut window, mut length) = (0_u64, 0);
    let mut push = |byte: u8| {
        if byte == b' ' && window as u8 == b' ' {
            return;
        }
        (window, length) = (window << 8 | u64::from(byte), length + 1);
        for run in [3, 6].into_iter().filter(|&run| run <= length) {
            let bytes = window & ((1 << (8 * run)) - 1);
            found((bytes.wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 32) as u32);
        }
    };
    for character in text.chars() {
        match character {
            _ if character.is_whitespace() => push(b' '),
            _ if character.is_ascii() => push(character.to_ascii_lowercase() as u8),
            _ => folded(character).encode_utf8(&mut [0; 4]).bytes().for_each(&mut push),
        }
    }
}

/// One character for all that differ only in case, as `Σ`, `σ` and `ς` do.
fn folded(character: char) -> char {
    let capital = Some(character.to_uppercase()).filter(|capitals| capitals.len() == 1);
    let capital = capital.and_then(|mut capital| capital.next()).unwrap_or(character);
    capital.to_lowercase().next().unwrap_or(capital)
}

/// The word and the bit that stand for a hash in a filter of `words`.
fn place(hash: u32, words: usize) -> (usize, u64) {
    let bit = (u64::from(hash) * words as u64 * 64) >> 32;
    (bit as usize / 64, 1 << (bit % 64))
}

impl Grams {
    pub fn of(text: &str) -> Grams {
        let mut words = vec![0; text.len() / BYTES_PER_WORD + 1];
        hash_runs(text, |hash| {
            let (word, bit) = place(hash, words.len());
            words[word] |= bit;
        });
        Grams(words.into())
    }

    /// What to ask [`Grams::may_hold`] for `text`.
    pub fn keys(text: &str) -> Vec<u32> {
        let mut keys = Vec::new();
        hash_runs(text, |hash| keys.push(hash));
        keys
    }

    pub fn may_hold(&self, keys: &[u32]) -> bool {
        keys.iter().map(|&key| place(key, self.0.len())).all(|(word, bit)| self.0[word] & bit != 0)
    }
}
