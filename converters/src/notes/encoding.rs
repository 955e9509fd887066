//! Text files as people save them: the one place where bytes become text, and text bytes again.

use encoding_rs::{EncoderResult, Encoding, UTF_8, UTF_16BE, UTF_16LE};
use radicand_icons::note::{FileForm, NoteError};

use super::legacy;

/// The size of the largest file that is read.
pub(super) const MAX_FILE_BYTES: usize = 256 << 20;

/// How much of a file shows what it is.
const SAMPLE: usize = 8192;

/// A text file's characters, and how they were written.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Decoded {
    /// The text, with its own line ends and without a byte-order mark.
    pub text: String,
    /// The encoding, the byte-order mark and the line end.
    pub form: FileForm,
}

impl Decoded {
    /// The text with `\n` for each line end and a space for each no-break space, as the readers of
    /// settings and programs want it.
    pub fn plain(&self) -> String {
        self.text.replace("\r\n", "\n").replace('\r', "\n").replace(['\u{a0}', '\u{202f}'], " ")
    }
}

/// Reads UTF-8 or UTF-16, with or without a byte-order mark, or else the likeliest older encoding.
/// Binary data is refused.
pub fn decode(bytes: &[u8]) -> Result<Decoded, NoteError> {
    check_size(bytes.len())?;
    let marked = Encoding::for_bom(bytes);
    let (mut encoding, mark) = marked.unwrap_or_else(|| (unmarked_encoding(bytes), 0));
    let body = &bytes[mark..];
    let text = match encoding.decode_without_bom_handling_and_without_replacement(body) {
        Some(text) => text,
        None if encoding == UTF_8 && marked.is_none() && !is_mostly_utf8(body) => {
            encoding = legacy::detect(body);
            encoding.decode_without_bom_handling(body).0
        }
        None => {
            let lossy = encoding.decode_without_bom_handling(body).0;
            refuse_binary(&lossy)?;
            let good = lossy.split(char::REPLACEMENT_CHARACTER).next().unwrap_or_default();
            let (name, line) = (encoding.name(), line_of(good));
            return Err(NoteError::Invalid(format!(
                "line {line} is not valid {name}, though the rest is: the file is damaged, cut short, or in mixed encodings"
            )));
        }
    };
    described(text.into_owned(), encoding, marked.is_some())
}

/// Reads text in the encoding with this name.
pub(super) fn decode_as(bytes: &[u8], name: &str) -> Result<Decoded, NoteError> {
    let encoding = Encoding::for_label_no_replacement(name.as_bytes())
        .ok_or_else(|| NoteError::Invalid(format!("there is no encoding `{name}`")))?;
    let (text, has_errors) = encoding.decode_with_bom_removal(bytes);
    if has_errors {
        let line = line_of(text.split(char::REPLACEMENT_CHARACTER).next().unwrap_or_default());
        return Err(NoteError::Invalid(format!("line {line} is not valid {}", encoding.name())));
    }
    let is_marked = Encoding::for_bom(bytes).is_some_and(|marked| marked.0 == encoding);
    described(text.into_owned(), encoding, is_marked)
}

fn described(
    text: String,
    encoding: &'static Encoding,
    is_marked: bool,
) -> Result<Decoded, NoteError> {
    refuse_binary(&text)?;
    let mut form = FileForm::default();
    (form.encoding, form.byte_order_mark) = (encoding.name().into(), is_marked);
    if let Some(end) = text.find(['\n', '\r']).map(|at| &text[at..]) {
        form.line_end = if end.starts_with("\r\n") { "\r\n" } else { &end[..1] }.into();
        form.ending = form.line_end.clone();
    }
    Ok(Decoded { text, form })
}

pub(super) fn check_size(bytes: usize) -> Result<(), NoteError> {
    if bytes <= MAX_FILE_BYTES {
        return Ok(());
    }
    Err(NoteError::Invalid(format!(
        "the file is too large: the limit is {} MB",
        MAX_FILE_BYTES >> 20
    )))
}

/// UTF-16 with no mark shows by the zero halves of its spaces and Latin letters.
fn unmarked_encoding(bytes: &[u8]) -> &'static Encoding {
    let units = || bytes[..bytes.len().min(SAMPLE)].chunks_exact(2);
    let [first, second] = [0, 1].map(|half| units().filter(|unit| unit[half] == 0).count());
    match (
        first.min(second) * 8 < first.max(second) && first.max(second) * 8 > units().len(),
        first > second,
    ) {
        (true, true) => UTF_16BE,
        (true, false) => UTF_16LE,
        (false, _) => UTF_8,
    }
}

/// Text in an older encoding is seldom valid UTF-8 by chance.
fn is_mostly_utf8(bytes: &[u8]) -> bool {
    let (good, bad) = bytes.utf8_chunks().fold((0, 0), |(good, bad), chunk| {
        (
            good + chunk.valid().chars().filter(|c| !c.is_ascii()).count(),
            bad + usize::from(!chunk.invalid().is_empty()),
        )
    });
    good > 2 * bad
}

fn refuse_binary(text: &str) -> Result<(), NoteError> {
    let sample = &text[..text.floor_char_boundary(SAMPLE)];
    let controls =
        sample.chars().filter(|&c| c.is_control() && !c.is_whitespace() && c != '\x1b').count();
    if text.contains('\0')
        || controls > 4 && controls * 20 > sample.len()
        || text.starts_with("%PDF-")
    {
        return Err(NoteError::Invalid("the file is binary, not text".into()));
    }
    Ok(())
}

fn line_of(before: &str) -> usize {
    1 + before.matches('\n').count()
}

/// The bytes of `text` in a file of this form.
pub fn encode(text: String, form: &FileForm) -> Result<Vec<u8>, NoteError> {
    let encoding = Encoding::for_label(form.encoding.as_bytes()).unwrap_or(UTF_8);
    let is_unicode = encoding.output_encoding() == UTF_8;
    let text = if form.byte_order_mark && is_unicode { format!("\u{feff}{text}") } else { text };
    if encoding == UTF_16LE || encoding == UTF_16BE {
        let bytes = if encoding == UTF_16LE { u16::to_le_bytes } else { u16::to_be_bytes };
        return Ok(text.encode_utf16().flat_map(bytes).collect());
    }
    if is_unicode {
        return Ok(text.into_bytes());
    }
    let mut encoder = encoding.new_encoder();
    let room = encoder.max_buffer_length_from_utf8_without_replacement(text.len());
    let mut bytes = Vec::with_capacity(room.unwrap_or(text.len()));
    match encoder.encode_from_utf8_to_vec_without_replacement(&text, &mut bytes, true) {
        (EncoderResult::Unmappable(character), read) => Err(NoteError::Unencodable {
            encoding: encoding.name().into(),
            character,
            line: line_of(&text[..read]),
        }),
        _ => Ok(bytes),
    }
}

#[cfg(test)]
mod tests {
    use encoding_rs::WINDOWS_1252;

    use super::*;

    const TEXT: &str = "# Größe\r\n\r\nCafé – 5 €\r\n";

    #[test]
    fn each_encoding_reads_alike_and_is_written_back() {
        let utf16 =
            |text: &str, bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes).collect();
        let marked = format!("\u{feff}{TEXT}");
        let files: [Vec<u8>; 7] = [
            TEXT.into(),
            marked.clone().into(),
            utf16(&marked, u16::to_le_bytes),
            utf16(&marked, u16::to_be_bytes),
            utf16(TEXT, u16::to_le_bytes),
            utf16(TEXT, u16::to_be_bytes),
            WINDOWS_1252.encode(TEXT).0.into(),
        ];
        for bytes in files {
            let Decoded { text, form } = decode(&bytes).unwrap();
            assert_eq!((text.as_str(), form.line_end.as_str()), (TEXT, "\r\n"));
            assert_eq!(encode(text, &form).unwrap(), bytes);
        }
    }

    #[test]
    fn older_encodings_are_told_apart() {
        for (name, text) in [
            ("windows-1251", "# Предел\n\nПусть $x\\to0$, тогда функция непрерывна.\n"),
            ("KOI8-U", "# Предел\n\nПусть $x\\to0$, тогда функция непрерывна.\n"),
            ("GBK", "# 极限\n\n设 $x\\to0$，则函数在该点连续。\n"),
            ("gb18030", "# 极限\n\n设 $x\\to0$，则函数在该点连续，记作 𝑥。\n"),
            ("Shift_JIS", "# 極限\n\n$x\\to0$ のとき、関数は連続であると表す。\n"),
            ("EUC-KR", "# 극한\n\n$x\\to0$ 일 때 함수는 연속이다.\n"),
            (
                "windows-1250",
                "# Granica\n\nFunkcja jest ciągła w każdym punkcie, więc jeśli ma całkę, to „dobrze”.\n",
            ),
            ("windows-1252", "A 5 µm film at 20 °C ± 2, of 3 m²"),
            ("windows-1252", "Schrödinger, l'Hôpital and Ampère"),
        ] {
            let bytes = Encoding::for_label(name.as_bytes()).unwrap().encode(text).0;
            let decoded = decode(&bytes).unwrap();
            assert_eq!((decoded.form.encoding.as_str(), decoded.text.as_str()), (name, text));
            assert_eq!(encode(decoded.text, &decoded.form).unwrap(), *bytes);
        }
        for (name, _) in legacy::ENCODINGS {
            assert_eq!(decode_as(b"", name).unwrap().form.encoding, *name);
        }
    }

    #[test]
    fn what_an_encoding_lacks_is_named_with_its_line() {
        let error = encode("é\nα".into(), &decode(b"\xe9").unwrap().form).unwrap_err();
        assert_eq!(
            error.to_string(),
            "the file's encoding, windows-1252, cannot hold `α` on line 2"
        );
    }

    #[test]
    fn binary_and_damaged_files_are_refused() {
        let error = |bytes: &[u8]| decode(bytes).unwrap_err().to_string();
        assert_eq!(
            error(b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR\0\0\x01\0"),
            "the file is binary, not text"
        );
        assert!(
            error(&["äöü\n".as_bytes(), b"\xc3"].concat()).starts_with("line 2 is not valid UTF-8")
        );
    }
}
