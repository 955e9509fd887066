//! One note of a volume, whose anchors must not be taken for those of another.

use radicand_icons::note::{FormatContext, Image, NoteError};
use radicand_icons::{ConvertError, Scope};

use super::walk::walk;
use super::{Element, Equation, Picture, Target};
use crate::notes::address::percent_decoded;
use crate::notes::volume::{Volume, pass_on};

/// Tells `target` the content of the chapter at `index`.
pub(super) fn walk_chapter<T: Target>(
    target: &mut T,
    volume: &Volume,
    index: usize,
    context: &mut FormatContext,
) -> Result<(), NoteError> {
    let chapter = &volume.chapters[index];
    let Some(file) = &chapter.file else { return walk(target, &chapter.note, context) };
    let mut own = FormatContext::for_file(&context.registry, file);
    walk(&mut Prefixed { target, volume, prefix: volume.prefix(index) }, &chapter.note, &mut own)?;
    pass_on(own.warnings, file, context);
    context.report(index + 1, volume.chapters.len());
    Ok(())
}

struct Prefixed<'a, T> {
    target: &'a mut T,
    volume: &'a Volume,
    prefix: String,
}

impl<T: Target> Target for Prefixed<'_, T> {
    const HAS_FOOTNOTES: bool = T::HAS_FOOTNOTES;
    const PICTURES: &'static str = T::PICTURES;

    fn open(&mut self, element: &Element, depth: usize) {
        let own = |anchor: &str| format!("{}{anchor}", self.prefix);
        match *element {
            Element::Heading { level, anchor } if !anchor.is_empty() => {
                self.target.open(&Element::Heading { level, anchor: &own(anchor) }, depth)
            }
            Element::Anchor(anchor) => self.target.open(&Element::Anchor(&own(anchor)), depth),
            Element::Jump(anchor) => self.target.open(&Element::Jump(&own(anchor)), depth),
            Element::Link(address)
                if let Some(fragment) = address.strip_prefix('#').map(percent_decoded)
                    && self.volume.foreign(&fragment).is_some() =>
            {
                self.target.open(&Element::Jump(&fragment), depth)
            }
            _ => self.target.open(element, depth),
        }
    }

    fn close(&mut self) {
        self.target.close();
    }

    fn text(&mut self, text: &str) {
        self.target.text(text);
    }

    fn code_block(&mut self, language: &str, code: &str) {
        self.target.code_block(language, code);
    }

    fn formula(&mut self, equation: &Equation, scope: &Scope) -> Result<Vec<String>, ConvertError> {
        self.target.formula(equation, scope)
    }

    fn image(&mut self, image: &Image, picture: Option<Picture>) {
        self.target.image(image, picture);
    }

    fn embed(&mut self, name: &str, picture: &str) {
        self.target.embed(name, picture);
    }
}
