//! OpenMath 2.0 objects, their XML and binary encodings, and their meaning as expressions.

mod binary;
mod dictionaries;
mod sharing;
mod xml;

use radicand_icons::{ConvertError, Converter, Reading, Scope, Writing};
use radicand_model::{Expr, Registry};

/// An OpenMath object. Those that the readers give are at most
/// [`MAX_DEPTH`](radicand_model::MAX_DEPTH) deep.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Object {
    /// Decimal digits, with a `-` before them if the number is negative.
    Integer(String),
    /// A floating-point number.
    Float(f64),
    /// Text.
    String(String),
    /// A content dictionary's name, and the name of a symbol in it.
    Symbol(String, String),
    /// A variable's name.
    Variable(String),
    /// A function and its arguments.
    Application(Box<Object>, Vec<Object>),
    /// A binder, the variables that it binds, and the body.
    Binding(Box<Object>, Vec<Object>, Box<Object>),
    /// Keys with their values, and the object that they describe.
    Attribution(Vec<(Object, Object)>, Box<Object>),
    /// The symbol that names an error, and its details.
    Error(Box<Object>, Vec<Object>),
    /// The address of an object that is kept elsewhere.
    Reference(String),
    /// A byte array or a foreign object. Its content is not kept.
    Foreign,
}

impl Object {
    /// The symbol `name` of a content dictionary.
    pub fn symbol(dictionary: &str, name: &str) -> Object {
        Object::Symbol(dictionary.into(), name.into())
    }

    /// This object applied to `arguments`.
    pub fn applied(self, arguments: impl Into<Vec<Object>>) -> Object {
        Object::Application(Box::new(self), arguments.into())
    }

    /// The object for `expr`, and warnings of what OpenMath cannot express.
    pub fn from_expr(expr: &Expr, scope: &Scope) -> Result<(Object, Vec<String>), ConvertError> {
        dictionaries::object(expr, scope)
    }

    /// The expression that this object means. An unknown symbol becomes a name, and a problem.
    pub fn to_expr(&self, scope: &Scope) -> Result<Reading, ConvertError> {
        dictionaries::expr(self, scope)
    }

    /// Reads an object in either encoding, as a file or a message holds it.
    pub fn from_bytes(bytes: &[u8]) -> Result<Object, ConvertError> {
        let bytes = bytes.trim_ascii_start();
        if binary::starts_object(bytes) {
            return binary::read(bytes);
        }
        xml::read(str::from_utf8(bytes).map_err(|_| ConvertError::new("the text is not UTF-8"))?)
    }

    /// The XML encoding.
    pub fn to_xml(&self) -> String {
        xml::write(self)
    }

    /// The binary encoding.
    pub fn to_binary(&self) -> Vec<u8> {
        binary::write(self)
    }

    fn parts(&self) -> Vec<&Object> {
        match self {
            Object::Application(head, rest) | Object::Error(head, rest) => {
                [&**head].into_iter().chain(rest).collect()
            }
            Object::Binding(binder, variables, body) => {
                [&**binder].into_iter().chain(variables).chain([&**body]).collect()
            }
            Object::Attribution(pairs, object) => {
                pairs.iter().flat_map(|(key, value)| [key, value]).chain([&**object]).collect()
            }
            _ => Vec::new(),
        }
    }
}

/// The kinds of element that hold others, in both encodings.
#[derive(Clone, Copy, PartialEq)]
enum Compound {
    Application,
    Binding,
    Attribution,
    Error,
}

impl Compound {
    /// The object with these parts, which are in the order of [`Object::parts`].
    fn build(self, mut parts: Vec<Object>) -> Result<Object, &'static str> {
        const LACKING: &str = "this object lacks a part";
        if self == Compound::Attribution {
            let object = parts.pop().filter(|_| parts.len().is_multiple_of(2)).ok_or(LACKING)?;
            let mut parts = parts.into_iter();
            let pairs = std::iter::from_fn(|| parts.next().zip(parts.next())).collect();
            return Ok(Object::Attribution(pairs, Box::new(object)));
        }
        let head = Box::new((!parts.is_empty()).then(|| parts.remove(0)).ok_or(LACKING)?);
        Ok(match self {
            Compound::Binding => {
                let body = parts.pop().ok_or(LACKING)?;
                Object::Binding(head, parts, Box::new(body))
            }
            Compound::Error => Object::Error(head, parts),
            _ => Object::Application(head, parts),
        })
    }
}

/// Longer integers are read only in base ten, since changing the base takes quadratic time.
const MAX_CONVERTED_DIGITS: usize = 10_000;

/// The integer with these digits, the most significant first.
fn integer(is_negative: bool, digits: &[u8], base: u32) -> Option<Object> {
    const LIMB: u64 = 1_000_000_000;
    let value = |byte: &u8| {
        if base == 256 { Some(u32::from(*byte)) } else { char::from(*byte).to_digit(base) }
    };
    let values: Vec<u32> = digits.iter().map(value).collect::<Option<_>>()?;
    let text = if base == 10 {
        String::from_utf8_lossy(digits).into_owned()
    } else {
        let mut limbs = vec![0u64];
        for value in Some(values).filter(|values| values.len() <= MAX_CONVERTED_DIGITS)? {
            let mut carry = u64::from(value);
            for limb in &mut limbs {
                carry += *limb * u64::from(base);
                (*limb, carry) = (carry % LIMB, carry / LIMB);
            }
            limbs.extend(Some(carry).filter(|carry| *carry > 0));
        }
        limbs.iter().rev().map(|limb| format!("{limb:09}")).collect()
    };
    let sign = if is_negative { "-" } else { "" };
    (!digits.is_empty()).then(|| match text.trim_start_matches('0') {
        "" => Object::Integer("0".into()),
        text => Object::Integer(format!("{sign}{text}")),
    })
}

/// The XML encoding, or the binary one as hexadecimal digits.
#[derive(PartialEq)]
enum Encoding {
    Xml,
    Binary,
}

pub(super) fn register(registry: &mut Registry) {
    registry.add::<Box<dyn Converter>>("openmath", Box::new(Encoding::Xml));
    registry.add::<Box<dyn Converter>>("openmath-binary", Box::new(Encoding::Binary));
}

impl Converter for Encoding {
    fn title(&self) -> &str {
        match self {
            Encoding::Xml => "OpenMath",
            Encoding::Binary => "OpenMath (binary)",
        }
    }

    fn write(&self, expr: &Expr, scope: &Scope) -> Result<Writing, ConvertError> {
        let (object, warnings) = Object::from_expr(expr, scope)?;
        let text = match self {
            Encoding::Xml => object.to_xml(),
            Encoding::Binary => binary::armour(&object.to_binary()),
        };
        Ok(Writing { text, warnings })
    }

    fn can_read(&self) -> bool {
        true
    }

    fn read(&self, source: &str, scope: &mut Scope) -> Result<Reading, ConvertError> {
        let object = match self {
            Encoding::Xml => xml::read(source)?,
            Encoding::Binary => binary::read(&binary::unarmour(source)?)?,
        };
        object.to_expr(scope)
    }

    fn recognises(&self, source: &str) -> bool {
        *self == Encoding::Xml && source.trim_start().starts_with('<') && source.contains("<OMOBJ")
    }
}
