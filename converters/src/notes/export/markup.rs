//! Markup languages, in which every element is some text before its content and some after.

use radicand_icons::ConvertError;
use radicand_icons::Scope;
use radicand_icons::note::{FormatContext, Image, NoteError};

use super::chapter::walk_chapter;
use super::{Element, Equation, Language, Picture, Target};
use crate::notes::Volume;

/// Appends the content of a chapter in `language` to `out`.
pub(in crate::notes) fn body<L: Language>(
    language: &L,
    volume: &Volume,
    chapter: usize,
    context: &mut FormatContext,
    out: &mut String,
) -> Result<(), NoteError> {
    walk_chapter(&mut Markup { language, out, closings: Vec::new() }, volume, chapter, context)
}

struct Markup<'a, L> {
    language: &'a L,
    out: &'a mut String,
    closings: Vec<String>,
}

impl<L: Language> Target for Markup<'_, L> {
    const HAS_FOOTNOTES: bool = L::HAS_FOOTNOTES;
    const PICTURES: &'static str = L::PICTURES;

    fn open(&mut self, element: &Element, depth: usize) {
        let (open, close) = self.language.marks(element, depth);
        self.out.push_str(&open);
        self.closings.push(close);
    }

    fn close(&mut self) {
        self.out.extend(self.closings.pop());
    }

    fn text(&mut self, text: &str) {
        self.language.text(self.out, text);
    }

    fn code_block(&mut self, language: &str, code: &str) {
        self.language.code_block(self.out, language, code);
    }

    fn formula(&mut self, equation: &Equation, scope: &Scope) -> Result<Vec<String>, ConvertError> {
        let writing = self.language.formula(equation, scope)?;
        self.out.push_str(&writing.text);
        Ok(writing.warnings)
    }

    fn image(&mut self, image: &Image, picture: Option<Picture>) {
        self.language.image(self.out, image, picture);
    }

    fn embed(&mut self, name: &str, picture: &str) {
        self.language.embed(self.out, name, picture);
    }
}
