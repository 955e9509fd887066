//! Text that arrives a piece at a time, as on standard input.

use std::collections::VecDeque;
use std::io::{self, BufRead, BufReader, Read};

use encoding_rs::{Decoder, UTF_16BE, UTF_16LE};

/// `input` as UTF-8, where it is that or the UTF-16 that PowerShell writes. This waits for two bytes.
pub fn as_utf8<'a>(mut input: impl BufRead + 'a) -> io::Result<Box<dyn BufRead + 'a>> {
    let mut start = Vec::new();
    input.by_ref().take(2).read_to_end(&mut start)?;
    let encoding = match start[..] {
        [0xff, 0xfe] | [1..=0xff, 0] => Some(UTF_16LE),
        [0xfe, 0xff] | [0, 1..=0xff] => Some(UTF_16BE),
        _ => None,
    };
    let input = io::Cursor::new(start).chain(input);
    Ok(match encoding {
        Some(encoding) => {
            let decoder = encoding.new_decoder_with_bom_removal();
            Box::new(BufReader::new(Decoding { input, decoder, ready: VecDeque::new() }))
        }
        None => Box::new(input),
    })
}

/// Reads no further than it must, so that a request is answered before the next is sent.
struct Decoding<R> {
    input: R,
    decoder: Decoder,
    ready: VecDeque<u8>,
}

impl<R: BufRead> Read for Decoding<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        while self.ready.is_empty() {
            let (bytes, mut text) = (self.input.fill_buf()?, [0; 4096]);
            if bytes.is_empty() {
                break;
            }
            let (_, read, written, _) = self.decoder.decode_to_utf8(bytes, &mut text, false);
            self.input.consume(read);
            self.ready.extend(&text[..written]);
        }
        self.ready.read(buffer)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn utf16_is_read_however_it_is_cut() {
        for text in ["x+𝑦\r\n2\r\n", "\u{feff}√2\n"] {
            for order in [u16::to_le_bytes, u16::to_be_bytes] {
                let bytes: Vec<u8> = text.encode_utf16().flat_map(order).collect();
                let input = as_utf8(BufReader::with_capacity(3, &bytes[..])).unwrap();
                assert_eq!(io::read_to_string(input).unwrap(), text.trim_start_matches('\u{feff}'));
            }
        }
    }
}
