//! XML as a tree of elements without namespace prefixes, and text made safe for XML.

use std::ops::Range;

use quick_xml::events::{BytesStart, Event};
use radicand_icons::ConvertError;

/// How deep elements may nest.
const MAX_ELEMENT_DEPTH: usize = 250;

#[derive(Default)]
pub(crate) struct Element {
    pub(super) name: String,
    attributes: Vec<(String, String)>,
    pub(super) nodes: Vec<Node>,
    /// The bytes of the start tag.
    pub(super) range: Range<usize>,
}

pub(crate) enum Node {
    Element(Element),
    Text(String),
}

impl Element {
    pub(super) fn attribute(&self, name: &str) -> Option<&str> {
        self.attributes.iter().find(|pair| pair.0 == name).map(|pair| pair.1.trim_ascii())
    }

    pub(super) fn is_set(&self, name: &str, value: &str) -> bool {
        self.attribute(name) == Some(value)
    }

    pub(super) fn children(&self) -> impl DoubleEndedIterator<Item = &Element> + Clone {
        self.nodes
            .iter()
            .filter_map(|node| if let Node::Element(child) = node { Some(child) } else { None })
    }

    /// The text inside, with its white space collapsed as MathML asks.
    pub(super) fn text(&self) -> String {
        let mut text = String::new();
        self.gather(&mut text);
        text.split_ascii_whitespace().collect::<Vec<_>>().join(" ")
    }

    /// Adds the text inside to `text`, as it is.
    pub(super) fn gather(&self, text: &mut String) {
        text.push_str(self.attribute("alt").unwrap_or_default());
        for node in &self.nodes {
            match node {
                Node::Text(piece) => text.push_str(piece),
                Node::Element(child) if matches!(child.name.as_str(), "script" | "style") => {}
                Node::Element(child) => child.gather(text),
            }
        }
    }

    fn push_text(&mut self, text: &str) {
        match self.nodes.last_mut() {
            Some(Node::Text(last)) => last.push_str(text),
            _ => self.nodes.push(Node::Text(text.into())),
        }
    }
}

fn local(name: &str) -> &str {
    name.rsplit(':').next().unwrap_or(name)
}

/// The name of the first element, if `source` starts as XML does.
pub(super) fn root_name(source: &str) -> Option<String> {
    let mut reader = quick_xml::Reader::from_str(source);
    loop {
        match reader.read_event().ok()? {
            Event::Start(tag) | Event::Empty(tag) => return Some(local(tag.name().0).into()),
            Event::Text(text) if !text.trim().is_empty() => return None,
            Event::Eof => return None,
            _ => {}
        }
    }
}

/// A nameless element that holds all of `source`. Errors call it by the name of its `syntax`.
pub(crate) fn parse(source: &str, syntax: &str) -> Result<Element, ConvertError> {
    let mark = source.len() - source.trim_start_matches('\u{feff}').len();
    let mut reader = quick_xml::Reader::from_str(&source[mark..]);
    reader.config_mut().expand_empty_elements = true;
    reader.config_mut().allow_dangling_amp = true;
    let (mut current, mut open) = (Element::default(), Vec::new());
    loop {
        let start = mark + reader.buffer_position() as usize;
        let event = reader.read_event();
        let range = source.floor_char_boundary(start)
            ..source.ceil_char_boundary(mark + reader.buffer_position() as usize);
        let refuse = |message: String| ConvertError::at(range.clone(), message);
        let malformed = |error: String| refuse(format!("the {syntax} is malformed: {error}"));
        match event.map_err(|error| malformed(error.to_string()))? {
            Event::Start(_) if open.len() >= MAX_ELEMENT_DEPTH => {
                return Err(refuse(format!(
                    "the {syntax} is nested too deeply: the limit is {MAX_ELEMENT_DEPTH} elements"
                )));
            }
            Event::Start(tag) => open.push(std::mem::replace(
                &mut current,
                element(&tag, range.clone()).map_err(malformed)?,
            )),
            Event::End(_) => {
                let parent = open.pop().ok_or_else(|| refuse("this tag closes nothing".into()))?;
                let child = std::mem::replace(&mut current, parent);
                current.nodes.push(Node::Element(child));
            }
            Event::Text(text) => current.push_text(&text),
            Event::CData(text) => current.push_text(&text),
            Event::GeneralRef(name) => {
                current.push_text(
                    &entity(&name)
                        .ok_or_else(|| refuse(format!("unknown entity `&{};`", &*name)))?,
                );
            }
            Event::DocType(declaration) if declaration.contains("<!ENTITY") => {
                return Err(ConvertError::at(
                    range.start..range.start,
                    format!("{syntax} that declares entities of its own is not read"),
                ));
            }
            Event::Eof if open.is_empty() => return Ok(current),
            Event::Eof => {
                return Err(ConvertError::at(
                    current.range,
                    format!("`<{}>` is never closed", current.name),
                ));
            }
            _ => {}
        }
    }
}

fn element(tag: &BytesStart, range: Range<usize>) -> Result<Element, String> {
    let mut attributes = Vec::new();
    for attribute in tag.html_attributes().with_checks(false) {
        let attribute = attribute.map_err(|error| error.to_string())?;
        let mut pieces = attribute.value.split('&');
        let mut value = pieces.next().unwrap_or_default().to_string();
        for piece in pieces {
            match piece.split_once(';').and_then(|(name, rest)| Some((entity(name)?, rest))) {
                Some((resolved, rest)) => value.extend([resolved.as_str(), rest]),
                None => value.extend(["&", piece]),
            }
        }
        attributes.push((local(attribute.key.0).into(), value));
    }
    Ok(Element { name: local(tag.name().0).into(), attributes, nodes: Vec::new(), range })
}

fn entity(name: &str) -> Option<String> {
    let Some(number) = name.strip_prefix('#') else {
        let entities = &html_escape::NAMED_ENTITIES;
        let found = entities.binary_search_by_key(&name.as_bytes(), |entity| entity.0).ok()?;
        return Some(entities[found].1.into());
    };
    let (digits, radix) =
        number.strip_prefix(['x', 'X']).map_or((number, 10), |digits| (digits, 16));
    char::from_u32(u32::from_str_radix(digits, radix).ok()?).map(Into::into)
}

/// Adds `text` to `out`, so that it stays text in an element or an attribute.
pub(crate) fn escape(text: &str, out: &mut String) {
    for character in text.chars() {
        match character {
            '<' => out.push_str("&lt;"),
            '>' => out.push_str("&gt;"),
            '&' => out.push_str("&amp;"),
            '"' => out.push_str("&quot;"),
            '\t' | '\n' | '\r' => out.push(' '),
            // XML has no way to hold these.
            '\0'..='\u{1f}' | '\u{fffe}' | '\u{ffff}' => out.push('\u{fffd}'),
            _ => out.push(character),
        }
    }
}
