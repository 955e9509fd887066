//! Syntaxes that describe how a formula looks: MathML, Word's equations, Typst, Unicode and speech.

mod assemble;
mod atoms;
pub(crate) mod characters;
pub(crate) mod expand;
mod mathml;
pub(crate) mod omml;
mod spoken;
#[cfg(test)]
mod tests;
mod typst;
mod unicode;
pub(crate) mod xml;

use radicand_icons::{ConvertError, Converter, Scope, Writing};
use radicand_model::{Expr, Kind, Registry};
use radicand_views::Color;

pub(crate) fn register(registry: &mut Registry) {
    mathml::register(registry);
    registry.add::<Box<dyn Converter>>("omml", Box::new(omml::Omml));
    let writers: [(&str, &str, WriteShown); 3] = [
        ("typst", "Typst", typst::write),
        ("unicode", "Unicode", unicode::write),
        ("spoken", "Spoken English", spoken::write),
    ];
    for (name, title, write) in writers {
        registry.add::<Box<dyn Converter>>(name, Box::new(WriteOnly { title, write }));
    }
}

/// Writes a formula whose macros and named kinds are expanded.
type WriteShown = fn(&Expr, &Scope, &mut Warnings) -> String;

struct WriteOnly {
    title: &'static str,
    write: WriteShown,
}

impl Converter for WriteOnly {
    fn title(&self) -> &str {
        self.title
    }

    fn write(&self, expr: &Expr, scope: &Scope) -> Result<Writing, ConvertError> {
        write_shown(expr, scope, self.write)
    }
}

fn write_shown(expr: &Expr, scope: &Scope, write: WriteShown) -> Result<Writing, ConvertError> {
    let mut warnings = Warnings::default();
    let text = write(&expand::shown(expr, &scope.registry, &|_| false)?, scope, &mut warnings);
    Ok(Writing { text, warnings: warnings.0 })
}

/// What a syntax could not express, each thing once.
#[derive(Default)]
pub(crate) struct Warnings(pub(crate) Vec<String>);

impl Warnings {
    pub(crate) fn add(&mut self, warning: String) {
        // Nobody reads more, and looking for a repeat takes longer with each.
        const MOST: usize = 100;
        if self.0.len() < MOST && !self.0.contains(&warning) {
            self.0.push(warning);
        }
    }

    /// Says that source which was never understood is given as it is.
    pub(crate) fn unknown(&mut self, source: &str) {
        let start: String = source.lines().next().unwrap_or_default().chars().take(40).collect();
        self.add(format!("`{start}` is not understood, and is given as text"));
    }

    fn unsupported(&mut self, syntax: &str, kind: &Kind) {
        self.add(format!("{syntax} has no {}, so only its content is written", kind.name()));
    }
}

/// The six hexadecimal digits of a colour, if it is a known one.
pub(crate) fn hexadecimal(color: &str) -> Option<String> {
    Color::parse(color).map(|color| format!("{:02x}{:02x}{:02x}", color.r, color.g, color.b))
}

/// Whether a link leads to a page or a mailbox, and so cannot run a script.
fn is_safe_address(address: &str) -> bool {
    let starts_with = |scheme: &&str| {
        address.get(..scheme.len()).is_some_and(|it| it.eq_ignore_ascii_case(scheme))
    };
    ["https://", "http://", "mailto:", "#"].iter().any(starts_with)
}

/// A length in ems, with no more digits than anyone can see.
fn ems(length: f32) -> String {
    format!("{}em", (length * 1000.0).round() / 1000.0 + 0.0)
}

/// The height in ems of a delimiter of one of TeX's four fixed sizes.
fn big_height(size: u8) -> f32 {
    0.6 * f32::from(size.clamp(1, 4) + 1)
}
