//! The system's Hunspell dictionaries.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, anyhow, ensure};
use radicand_converters::notes::decode;

/// A larger file is refused. The largest real ones have about 15 MB.
const MAX_FILE_BYTES: u64 = 64 << 20;

const FILE_BREAK: &str = "\n\u{1c}\n";

/// Words of mathematics and physics that English dictionaries lack.
const TECHNICAL_ENGLISH: &str = include_str!("technical.txt");

/// Each language in `folders`, such as `en_GB`, with its `.dic` file. The first folder's counts.
pub(super) fn installed(folders: &[PathBuf]) -> BTreeMap<String, PathBuf> {
    let files =
        folders.iter().rev().flat_map(std::fs::read_dir).flatten().flatten().map(|it| it.path());
    let is_dictionary = |file: &PathBuf| {
        file.extension() == Some("dic".as_ref()) && file.with_extension("aff").is_file()
    };
    files
        .filter(is_dictionary)
        .filter_map(|file| Some((file.file_stem()?.to_str()?.into(), file)))
        .collect()
}

/// The installed language that is nearest to a locale such as `de-AT`, or else English.
pub(super) fn nearest<'a>(
    installed: &'a BTreeMap<String, PathBuf>,
    locale: &str,
) -> Option<&'a String> {
    let locale = &locale.replace('-', "_");
    let language = locale.split('_').next().unwrap_or_default();
    let named = |wanted: &str| installed.keys().find(|name| *name == wanted);
    let in_language =
        |wanted: &str| installed.keys().find(|name| name.split(['_', '-']).next() == Some(wanted));
    named(locale)
        .or_else(|| in_language(language))
        .or_else(|| named("en_US"))
        .or_else(|| in_language("en"))
}

pub(super) struct Dictionary {
    words: spellbook::Dictionary,
    /// The letters of its language, roughly. It does not judge words in another script.
    letters: String,
}

/// The rough number of a letter's script: Latin with its accents, or else its block of Unicode.
fn script(letter: char) -> u32 {
    match u32::from(letter) {
        ..0x370 | 0x1e00..0x1f00 => 0,
        code => code >> 8,
    }
}

impl Dictionary {
    pub fn load(file: &Path) -> Result<Dictionary> {
        let read = |file: &Path| {
            ensure!(file.metadata()?.len() <= MAX_FILE_BYTES, "it is too large");
            Ok(std::fs::read(file)?)
        };
        let load = || {
            let (affixes, stems) = (read(&file.with_extension("aff"))?, read(file)?);
            // The two share an encoding, which the many stems show better than the affixes.
            let both = decode(&[&affixes, FILE_BREAK.as_bytes(), &stems].concat())?.text;
            let (affixes, stems) = both.split_once(FILE_BREAK).unwrap_or_default();
            let mut words =
                spellbook::Dictionary::new(affixes, stems.trim_start_matches('\u{feff}'))
                    .map_err(|error| anyhow!("{error}"))?;
            if file.file_name().is_some_and(|name| name.to_string_lossy().starts_with("en")) {
                TECHNICAL_ENGLISH.split_whitespace().for_each(|word| _ = words.add(word));
            }
            let middle = &stems[stems.ceil_char_boundary(stems.len() / 2)..];
            let letters =
                middle.lines().skip(1).take(20).filter_map(|line| line.chars().next()).collect();
            anyhow::Ok(Dictionary { words, letters })
        };
        load().with_context(|| format!("Cannot read the dictionary {}", file.display()))
    }

    /// Whether the word is written in this dictionary's script.
    pub fn covers(&self, word: &str) -> bool {
        let is_known = |letter| self.letters.chars().any(|known| script(known) == script(letter));
        word.chars().filter(|letter| letter.is_alphabetic()).all(is_known)
    }

    pub fn knows(&self, word: &str) -> bool {
        self.words.check(word)
    }

    pub fn suggest(&self, word: &str) -> Vec<String> {
        let mut suggestions = Vec::new();
        self.words.suggest(word, &mut suggestions);
        suggestions
    }
}
