//! The binary encoding, and its armour of hexadecimal digits.

use std::fmt::Write;

use radicand_icons::ConvertError;
use radicand_model::{MAX_DEPTH, TooDeep};

use super::sharing::Copier;
use super::{Compound, Object, integer};

// The token that ends a compound object is one more than the token that begins it.
const SMALL_INTEGER: u8 = 1;
const BIG_INTEGER: u8 = 2;
const FLOAT: u8 = 3;
const BYTES: u8 = 4;
const VARIABLE: u8 = 5;
const LATIN_1: u8 = 6;
const UTF_16: u8 = 7;
const SYMBOL: u8 = 8;
const BASE: u8 = 9;
const FOREIGN: u8 = 12;
const APPLICATION: u8 = 16;
const ATTRIBUTION: u8 = 18;
const PAIRS: u8 = 20;
const ERROR: u8 = 22;
const OBJECT: u8 = 24;
const BINDING: u8 = 26;
const BOUND: u8 = 28;
const INTERNAL: u8 = 30;
const EXTERNAL: u8 = 31;

const TOKEN: u8 = 31;
const STREAMED: u8 = 32;
const SHARED: u8 = 64;
const LONG: u8 = 128;

pub(super) fn armour(bytes: &[u8]) -> String {
    bytes.iter().fold(String::new(), |mut text, byte| {
        let _ = write!(text, "{byte:02x}");
        text
    })
}

pub(super) fn unarmour(text: &str) -> Result<Vec<u8>, ConvertError> {
    let digit = |(at, character): (usize, char)| {
        let error =
            || ConvertError::at(at..at + character.len_utf8(), "expected a hexadecimal digit");
        character.to_digit(16).map(|value| value as u8).ok_or_else(error)
    };
    let digits = text.char_indices().filter(|(_, c)| !c.is_whitespace()).map(digit);
    let digits = digits.collect::<Result<Vec<_>, _>>()?;
    match digits.as_chunks() {
        (pairs, []) => Ok(pairs.iter().map(|[high, low]| high << 4 | low).collect()),
        _ => Err(ConvertError::at(text.len()..text.len(), "the last byte lacks a digit")),
    }
}

pub(super) fn write(object: &Object) -> Vec<u8> {
    let mut bytes = vec![OBJECT];
    write_object(object, &mut bytes);
    bytes.push(OBJECT + 1);
    bytes
}

fn write_object(object: &Object, bytes: &mut Vec<u8>) {
    let parts = object.parts();
    let (token, inner) = match object {
        Object::Application(..) => (APPLICATION, None),
        Object::Error(..) => (ERROR, None),
        Object::Binding(..) => (BINDING, Some((BOUND, 1))),
        Object::Attribution(..) => (ATTRIBUTION, Some((PAIRS, 0))),
        _ => return write_leaf(object, bytes),
    };
    bytes.push(token);
    for (index, part) in parts.iter().enumerate() {
        if let Some((inner, start)) = inner {
            bytes.extend((index == start).then_some(inner));
            bytes.extend((index + 1 == parts.len()).then_some(inner + 1));
        }
        write_object(part, bytes);
    }
    bytes.push(token + 1);
}

fn write_leaf(object: &Object, bytes: &mut Vec<u8>) {
    let mut put = |token: u8, lengths: &[usize], content: &[&[u8]]| {
        let is_long = lengths.iter().any(|length| *length > 255);
        bytes.push(if is_long { token | LONG } else { token });
        for length in lengths {
            bytes.extend(&(*length as u32).to_be_bytes()[if is_long { 0 } else { 3 }..]);
        }
        bytes.extend(content.concat());
    };
    match object {
        Object::Integer(text) => match (text.parse::<i8>(), text.parse::<i32>()) {
            (Ok(small), _) => put(SMALL_INTEGER, &[], &[&small.to_be_bytes()]),
            (_, Ok(medium)) => put(SMALL_INTEGER | LONG, &[], &[&medium.to_be_bytes()]),
            _ => {
                let (sign, digits) = text.strip_prefix('-').map_or((b'+', &**text), |d| (b'-', d));
                put(BIG_INTEGER, &[digits.len()], &[&[sign], digits.as_bytes()]);
            }
        },
        Object::Float(value) => put(FLOAT, &[], &[&value.to_be_bytes()]),
        Object::String(text) if text.is_ascii() => put(LATIN_1, &[text.len()], &[text.as_bytes()]),
        Object::String(text) => {
            let units: Vec<u8> = text.encode_utf16().flat_map(u16::to_be_bytes).collect();
            put(UTF_16, &[units.len() / 2], &[&units]);
        }
        Object::Symbol(cd, name) => {
            put(SYMBOL, &[cd.len(), name.len()], &[cd.as_bytes(), name.as_bytes()]);
        }
        Object::Variable(name) => put(VARIABLE, &[name.len()], &[name.as_bytes()]),
        Object::Reference(address) => put(EXTERNAL, &[address.len()], &[address.as_bytes()]),
        _ => put(BYTES, &[0], &[]),
    }
}

pub(super) fn starts_object(bytes: &[u8]) -> bool {
    bytes.first().is_some_and(|first| first & !SHARED == OBJECT)
}

pub(super) fn read(bytes: &[u8]) -> Result<Object, ConvertError> {
    let mut reader = Reader { rest: bytes, ..Reader::default() };
    reader.whole().map_err(|cause| {
        ConvertError::new(format!(
            "{cause}, at byte {} of the object",
            bytes.len() - reader.rest.len()
        ))
    })
}

#[derive(Default)]
struct Reader<'a> {
    rest: &'a [u8],
    /// OpenMath 2 gives shared objects identifiers. OpenMath 1 refers back to names and strings.
    has_identifiers: bool,
    identified: Vec<Option<Object>>,
    earlier: [Vec<Object>; (SYMBOL - VARIABLE + 1) as usize],
    copier: Copier,
}

type Read<T> = Result<T, String>;

impl<'a> Reader<'a> {
    fn whole(&mut self) -> Read<Object> {
        if !starts_object(self.rest) {
            return Err("this is not a binary OpenMath object".into());
        }
        self.has_identifiers = self.array::<1>()? != [OBJECT];
        self.take(if self.has_identifiers { 2 } else { 0 })?;
        let object = self.object(1)?;
        let ends = self.array()? == [OBJECT + 1] && self.rest.trim_ascii().is_empty();
        if ends { Ok(object) } else { Err("expected the end of the object".into()) }
    }

    fn take(&mut self, count: usize) -> Read<&'a [u8]> {
        self.rest.split_off(..count).ok_or_else(|| "the object is cut short".into())
    }

    fn array<const N: usize>(&mut self) -> Read<[u8; N]> {
        let bytes = self.take(N)?;
        Ok(std::array::from_fn(|index| bytes[index]))
    }

    fn length(&mut self, tag: u8) -> Read<usize> {
        let bytes = self.take(if tag & LONG == 0 { 1 } else { 4 })?;
        Ok(bytes.iter().fold(0, |length, byte| length << 8 | usize::from(*byte)))
    }

    fn identifier_length(&mut self, tag: u8) -> Read<usize> {
        if tag & SHARED == 0 { Ok(0) } else { self.length(tag) }
    }

    fn skip_identifier(&mut self, tag: u8) -> Read<()> {
        let length = self.identifier_length(tag)?;
        self.take(length).map(drop)
    }

    fn object(&mut self, depth: usize) -> Read<Object> {
        if depth > MAX_DEPTH {
            return Err(TooDeep.to_string());
        }
        let [tag] = self.array()?;
        let place = (tag & SHARED != 0 && self.has_identifiers).then(|| {
            self.identified.push(None);
            self.identified.len() - 1
        });
        let object = match tag & TOKEN {
            APPLICATION => self.compound(Compound::Application, tag, depth),
            BINDING => self.compound(Compound::Binding, tag, depth),
            ATTRIBUTION => self.compound(Compound::Attribution, tag, depth),
            ERROR => self.compound(Compound::Error, tag, depth),
            BASE => self.content(tag).and_then(|_| self.object(depth + 1)),
            _ => self.leaf(tag, depth),
        }?;
        if let Some(place) = place {
            self.identified[place] = Some(self.copier.copy(&object, 0)?);
        }
        Ok(object)
    }

    fn compound(&mut self, kind: Compound, tag: u8, depth: usize) -> Read<Object> {
        self.skip_identifier(tag)?;
        let mut parts = Vec::new();
        loop {
            let next = *self.rest.first().ok_or("the object is cut short")?;
            if next == (tag & TOKEN) + 1 {
                self.take(1)?;
                return Ok(kind.build(parts)?);
            } else if matches!(next & TOKEN & !1, PAIRS | BOUND) {
                self.take(1)?;
                self.skip_identifier(next)?;
            } else {
                parts.push(self.object(depth + 1)?);
            }
        }
    }

    fn leaf(&mut self, tag: u8, depth: usize) -> Read<Object> {
        const UNSEEN: &str = "this refers to no earlier object";
        let token = tag & TOKEN;
        let table = (VARIABLE..=SYMBOL).contains(&token).then(|| usize::from(token - VARIABLE));
        if token == INTERNAL {
            let index = self.length(tag)?;
            let target = self.identified.get(index).and_then(Option::as_ref).ok_or(UNSEEN)?;
            return self.copier.copy(target, depth);
        }
        if let Some(table) = table.filter(|_| tag & SHARED != 0 && !self.has_identifiers) {
            let index = self.length(tag)?;
            return self.copier.copy(self.earlier[table].get(index).ok_or(UNSEEN)?, depth);
        }
        let object = self.basic(tag)?;
        if let Some(table) =
            table.filter(|&table| tag & LONG == 0 && self.earlier[table].len() < 256)
        {
            self.earlier[table].push(object.clone());
        }
        Ok(object)
    }

    fn basic(&mut self, tag: u8) -> Read<Object> {
        let text =
            |bytes: &[u8]| String::from_utf8(bytes.into()).map_err(|_| "a name is not UTF-8");
        let token = tag & TOKEN;
        if matches!(token, SMALL_INTEGER | FLOAT) && tag & STREAMED == 0 {
            self.skip_identifier(tag)?;
            return Ok(match (token, tag & LONG) {
                (FLOAT, _) => Object::Float(f64::from_be_bytes(self.array()?)),
                (_, 0) => Object::Integer(i8::from_be_bytes(self.array()?).to_string()),
                _ => Object::Integer(i32::from_be_bytes(self.array()?).to_string()),
            });
        }
        if !matches!(token, BIG_INTEGER | BYTES..=SYMBOL | FOREIGN | EXTERNAL) {
            return Err(format!("the token {tag} is not expected here"));
        }
        let (lead, content) = self.packets(tag)?;
        Ok(match token {
            BIG_INTEGER => {
                let base = [10, 16, 256, 256][usize::from(lead[0] >> 6)];
                integer(lead[0] & 63 == b'-', &content, base)
                    .ok_or("this integer cannot be read")?
            }
            VARIABLE => Object::Variable(text(&content)?),
            LATIN_1 => Object::String(content.into_iter().map(char::from).collect()),
            UTF_16 => {
                let units = content.as_chunks().0.iter().map(|unit| u16::from_be_bytes(*unit));
                Object::String(String::from_utf16_lossy(&units.collect::<Vec<_>>()))
            }
            SYMBOL => Object::Symbol(text(lead)?, text(&content)?),
            EXTERNAL => Object::Reference(text(&content)?),
            _ => Object::Foreign,
        })
    }

    /// The first packet's lead, and the content of all the packets of a streamed object.
    fn packets(&mut self, mut tag: u8) -> Read<(&'a [u8], Vec<u8>)> {
        let (lead, first) = self.content(tag)?;
        let (token, mut content) = (tag & TOKEN, first.to_vec());
        while tag & STREAMED != 0 {
            [tag] = self.array()?;
            if tag & TOKEN != token {
                return Err("a streamed object changes its kind".into());
            }
            content.extend(self.content(tag)?.1);
        }
        Ok((lead, content))
    }

    /// A packet's lead (a sign, a dictionary or an encoding) and its content.
    fn content(&mut self, tag: u8) -> Read<(&'a [u8], &'a [u8])> {
        let lead = match tag & TOKEN {
            SYMBOL | FOREIGN => self.length(tag)?,
            token => usize::from(token == BIG_INTEGER),
        };
        let length = self.length(tag)?.saturating_mul(if tag & TOKEN == UTF_16 { 2 } else { 1 });
        let identifier = self.identifier_length(tag)?;
        let packet = (self.take(lead)?, self.take(length)?);
        self.take(identifier)?;
        Ok(packet)
    }
}
