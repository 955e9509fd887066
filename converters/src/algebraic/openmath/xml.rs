//! The XML encoding. No entity is expanded but XML's own five.

use std::fmt::Write;

use quick_xml::escape::{escape, resolve_xml_entity};
use quick_xml::events::{BytesStart, Event};
use quick_xml::{Reader, XmlVersion};
use radicand_icons::ConvertError;
use radicand_model::{MAX_DEPTH, TooDeep};
use rustc_hash::FxHashMap;

use super::sharing::Copier;
use super::{Compound, Object, integer};

pub(super) fn write(object: &Object) -> String {
    let mut xml = String::from(r#"<OMOBJ xmlns="http://www.openmath.org/OpenMath" version="2.0">"#);
    write_object(object, &mut xml);
    xml + "</OMOBJ>"
}

/// XML has no way to write most control characters.
fn safe(text: &str) -> String {
    escape(text.replace(|c: char| c.is_control() && !c.is_ascii_whitespace(), "\u{fffd}")).into()
}

fn write_object(object: &Object, xml: &mut String) {
    let parts = object.parts();
    let mut element = |name, inner: Option<(&str, std::ops::Range<usize>)>| {
        xml.extend(["<", name, ">"]);
        for (index, part) in parts.iter().enumerate() {
            if let Some((inner, range)) = &inner {
                xml.extend(
                    (index == range.start).then_some(["<", inner, ">"]).into_iter().flatten(),
                );
                xml.extend(
                    (index == range.end).then_some(["</", inner, ">"]).into_iter().flatten(),
                );
            }
            write_object(part, xml);
        }
        xml.extend(["</", name, ">"]);
    };
    match object {
        Object::Application(..) => element("OMA", None),
        Object::Error(..) => element("OME", None),
        Object::Binding(..) => element("OMBIND", Some(("OMBVAR", 1..parts.len() - 1))),
        Object::Attribution(..) => element("OMATTR", Some(("OMATP", 0..parts.len() - 1))),
        _ => write_leaf(object, xml),
    }
}

fn write_leaf(object: &Object, xml: &mut String) {
    let _ = match object {
        Object::Integer(digits) => write!(xml, "<OMI>{}</OMI>", safe(digits)),
        Object::Float(value) if value.is_finite() => write!(xml, r#"<OMF dec="{value:?}"/>"#),
        Object::Float(value) => write!(xml, r#"<OMF hex="{:016X}"/>"#, value.to_bits()),
        Object::String(text) => write!(xml, "<OMSTR>{}</OMSTR>", safe(text)),
        Object::Symbol(cd, name) => {
            write!(xml, r#"<OMS cd="{}" name="{}"/>"#, safe(cd), safe(name))
        }
        Object::Variable(name) => write!(xml, r#"<OMV name="{}"/>"#, safe(name)),
        Object::Reference(address) => write!(xml, r#"<OMR href="{}"/>"#, safe(address)),
        _ => write!(xml, "<OMFOREIGN/>"),
    };
}

struct Element<'a> {
    tag: BytesStart<'a>,
    text: String,
    parts: Vec<Object>,
}

struct Builder<'a> {
    open: Vec<Element<'a>>,
    finished: Vec<Object>,
    /// The objects that have an `id`, if anything refers to one.
    shared: Option<FxHashMap<String, Object>>,
    copier: Copier,
}

pub(super) fn read(source: &str) -> Result<Object, ConvertError> {
    // The reader would leave a byte-order mark out of its positions.
    let mark = source.len() - source.trim_start_matches('\u{feff}').len();
    let mut reader = Reader::from_str(&source[mark..]);
    reader.config_mut().expand_empty_elements = true;
    let shared = source.contains("OMR").then(FxHashMap::default);
    let mut builder =
        Builder { open: Vec::new(), finished: Vec::new(), shared, copier: Copier::default() };
    loop {
        let start = source.floor_char_boundary(mark + reader.buffer_position() as usize);
        let step = builder.step(&mut reader);
        let end = source.ceil_char_boundary(mark + reader.buffer_position() as usize).max(start);
        if let Some(object) = step.map_err(|cause| ConvertError::at(start..end, cause))? {
            return Ok(object);
        }
    }
}

fn attribute(tag: &BytesStart, name: &str) -> Option<String> {
    let attribute = tag.try_get_attribute(name).ok()??;
    Some(attribute.normalized_value(XmlVersion::Implicit1_0).ok()?.into_owned())
}

impl<'a> Builder<'a> {
    /// Takes one event, and gives the whole object at the end of the source.
    fn step(&mut self, reader: &mut Reader<&'a [u8]>) -> Result<Option<Object>, String> {
        let malformed = |error: quick_xml::Error| format!("malformed XML: {error}");
        match reader.read_event().map_err(malformed)? {
            Event::Start(tag) if matches!(tag.local_name().as_ref(), "OMFOREIGN" | "OMB") => {
                reader.read_to_end(tag.name()).map_err(malformed)?;
                self.parts().push(Object::Foreign);
            }
            Event::Start(_) if self.open.len() >= MAX_DEPTH => return Err(TooDeep.to_string()),
            Event::Start(tag) if !tag.local_name().as_ref().starts_with("OM") => {
                return Err(format!("`{}` is not an OpenMath element", tag.name().as_ref()));
            }
            Event::Start(tag) => {
                self.open.push(Element { tag, text: String::new(), parts: Vec::new() })
            }
            Event::End(_) => self.close()?,
            Event::Text(text) => self.text(&text.xml10_content())?,
            Event::CData(text) => self.text(&text.xml10_content())?,
            Event::GeneralRef(entity) => match entity.resolve_char_ref().map_err(malformed)? {
                Some(character) => self.text(character.encode_utf8(&mut [0; 4]))?,
                None => {
                    self.text(resolve_xml_entity(&entity).ok_or("this entity is not known")?)?
                }
            },
            Event::Eof if !self.open.is_empty() => return Err("an element is never closed".into()),
            Event::Eof if self.finished.len() == 1 => return Ok(self.finished.pop()),
            Event::Eof => return Err("expected exactly one OpenMath object".into()),
            _ => {}
        }
        Ok(None)
    }

    fn parts(&mut self) -> &mut Vec<Object> {
        self.open.last_mut().map_or(&mut self.finished, |element| &mut element.parts)
    }

    fn text(&mut self, text: &str) -> Result<(), String> {
        match self.open.last_mut() {
            Some(element) if matches!(element.tag.local_name().as_ref(), "OMI" | "OMSTR") => {
                element.text.push_str(text);
            }
            _ if text.trim_start_matches('\u{feff}').trim().is_empty() => {}
            _ => return Err("expected an OpenMath element, but found text".into()),
        }
        Ok(())
    }

    fn close(&mut self) -> Result<(), String> {
        let Element { tag, text, parts } = self.open.pop().ok_or("this tag closes nothing")?;
        let kind = tag.local_name();
        let kind: &str = kind.as_ref();
        let needed = |name| attribute(&tag, name).ok_or(format!("`{kind}` needs a `{name}`"));
        let object = match kind {
            "OMOBJ" | "OMBVAR" | "OMATP" => {
                self.parts().extend(parts);
                return Ok(());
            }
            "OMA" => Compound::Application.build(parts)?,
            "OMBIND" => Compound::Binding.build(parts)?,
            "OMATTR" => Compound::Attribution.build(parts)?,
            "OME" => Compound::Error.build(parts)?,
            _ if !parts.is_empty() => return Err(format!("`{kind}` cannot hold elements")),
            "OMI" => whole_number(&text).ok_or("this is not an integer")?,
            "OMF" => Object::Float(float(&tag).ok_or("this is not a floating-point number")?),
            "OMSTR" => Object::String(text),
            "OMS" => Object::Symbol(needed("cd")?, needed("name")?),
            "OMV" => Object::Variable(needed("name")?),
            "OMR" => self.resolve(needed("href")?)?,
            _ => return Err(format!("`{kind}` is not an OpenMath element")),
        };
        if let (Some(shared), Some(id)) = (&mut self.shared, attribute(&tag, "id")) {
            shared.insert(id, self.copier.copy(&object, 0)?);
        }
        self.parts().push(object);
        Ok(())
    }

    fn resolve(&mut self, address: String) -> Result<Object, String> {
        let Some(id) = address.strip_prefix('#') else { return Ok(Object::Reference(address)) };
        let target = self.shared.as_ref().and_then(|shared| shared.get(id));
        let target = target.ok_or_else(|| format!("no earlier object has the id `{id}`"))?;
        self.copier.copy(target, self.open.len())
    }
}

fn whole_number(text: &str) -> Option<Object> {
    let text: String = text.split_whitespace().collect();
    let magnitude = text.strip_prefix('-').unwrap_or(&text);
    let (digits, base) = magnitude.strip_prefix('x').map_or((magnitude, 10), |hex| (hex, 16));
    integer(text.starts_with('-'), digits.as_bytes(), base)
}

fn float(tag: &BytesStart) -> Option<f64> {
    match attribute(tag, "dec") {
        Some(decimal) => decimal.trim().parse().ok(),
        None => u64::from_str_radix(&attribute(tag, "hex")?, 16).ok().map(f64::from_bits),
    }
}
