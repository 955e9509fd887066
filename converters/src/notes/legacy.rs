//! The encodings from before Unicode: telling which one a file is in, and those to choose from.

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{Encoding, GB18030, GBK, WINDOWS_1252};

/// How much of a file, from its first byte beyond ASCII, shows its encoding.
const SAMPLE: usize = 1 << 18;

/// The encodings that a note can be read and saved in, each with what it is used for.
pub const ENCODINGS: &[(&str, &str)] = &[
    ("UTF-8", "Unicode"),
    ("UTF-16LE", "Unicode"),
    ("UTF-16BE", "Unicode"),
    ("windows-1252", "Western European"),
    ("ISO-8859-15", "Western European"),
    ("macintosh", "Western European"),
    ("windows-1250", "Central European"),
    ("ISO-8859-2", "Central European"),
    ("windows-1251", "Cyrillic"),
    ("KOI8-R", "Russian"),
    ("KOI8-U", "Ukrainian"),
    ("IBM866", "Cyrillic"),
    ("ISO-8859-5", "Cyrillic"),
    ("windows-1253", "Greek"),
    ("ISO-8859-7", "Greek"),
    ("windows-1254", "Turkish"),
    ("windows-1255", "Hebrew"),
    ("windows-1256", "Arabic"),
    ("windows-1257", "Baltic"),
    ("windows-1258", "Vietnamese"),
    ("windows-874", "Thai"),
    ("GBK", "Simplified Chinese"),
    ("gb18030", "Simplified Chinese"),
    ("Big5", "Traditional Chinese"),
    ("Shift_JIS", "Japanese"),
    ("EUC-JP", "Japanese"),
    ("EUC-KR", "Korean"),
];

/// The likeliest encoding of text that is not UTF-8. It can always read all of `bytes`.
pub(super) fn detect(bytes: &[u8]) -> &'static Encoding {
    if has_only_western_signs(bytes) {
        return WINDOWS_1252;
    }
    let end = bytes.len().min(Encoding::ascii_valid_up_to(bytes) + SAMPLE);
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(&bytes[..end], end == bytes.len());
    let mut guess = detector.guess(None, Utf8Detection::Deny);
    // In doubt it says Western, but no Western word has four accented letters in a row.
    if guess == WINDOWS_1252 && bytes.split(|&byte| byte < 0xc0).any(|run| run.len() >= 4) {
        guess = detector.guess(Some(b"ru"), Utf8Detection::Deny);
    }
    match guess.decode_without_bom_handling_and_without_replacement(bytes) {
        // GBK reads the four-byte characters of its successor, but cannot write them.
        Some(text) if guess == GBK && GBK.encode(&text).2 => GB18030,
        Some(text) if text != WINDOWS_1252.decode_without_bom_handling(bytes).0 => guess,
        _ => WINDOWS_1252,
    }
}

/// A detector goes by letters, and takes the few signs of an English note, as in `5 µm ± 2 °C`, for
/// those of some other language.
fn has_only_western_signs(bytes: &[u8]) -> bool {
    let signs = WINDOWS_1252.encode("\u{a0}°±µ²³×÷·½¼¾§©£€–—‘’“”…•").0;
    let is_signs = |run: &[u8]| run.len() <= 2 && run.iter().all(|byte| signs.contains(byte));
    bytes.split(u8::is_ascii).all(is_signs)
}
