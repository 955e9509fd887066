//! HTML for other programs to paste. Most drop MathML, so each formula is a picture that its LaTeX
//! describes. Word takes the equation in the comment before it, as from its own clipboard.

use radicand_icons::note::{FormatContext, Image, Note, NoteError, NoteFormat};
use radicand_icons::{ConvertError, Scope, Writing};
use radicand_views::Color;

use super::write::{Html, escaped, fragment};
use crate::notation::omml;
use crate::notes::export::{Element, Equation, Language, Picture};
use crate::pages::{PictureFormat, PictureOptions, formula_with_bounds};

const PIXELS_PER_POINT: f32 = 4.0 / 3.0;
/// The pixels of a picture to the point, and the width to which a display is fitted.
const SCALE: f32 = 3.0;
const WIDTH: f32 = 460.0;

/// Word knows the elements of an equation by this declaration.
const HEAD: &str = concat!(
    r#"<html xmlns:m="http://schemas.microsoft.com/office/2004/12/omml">"#,
    r#"<head><meta charset="utf-8"></head><body>"#
);

#[derive(Default)]
pub(in crate::notes) struct Pictured(Html);

impl NoteFormat for Pictured {
    fn title(&self) -> &str {
        "HTML with pictures of formulas"
    }

    fn write(&self, note: &Note, context: &mut FormatContext) -> Result<Vec<u8>, NoteError> {
        Ok(format!("{HEAD}{}</body></html>", fragment(self, note, context)?).into_bytes())
    }
}

impl Language for Pictured {
    const HAS_FOOTNOTES: bool = Html::HAS_FOOTNOTES;
    const PICTURES: &str = Html::PICTURES;

    fn marks(&self, element: &Element, depth: usize) -> (String, String) {
        self.0.marks(element, depth)
    }

    fn text(&self, out: &mut String, text: &str) {
        self.0.text(out, text);
    }

    fn code_block(&self, out: &mut String, language: &str, code: &str) {
        self.0.code_block(out, language, code);
    }

    fn formula(&self, equation: &Equation, scope: &Scope) -> Result<Writing, ConvertError> {
        let (expr, number) = equation.numbered();
        let mut options = PictureOptions::new(&scope.registry, scope.display);
        (options.width, options.scale, options.background) =
            (Some(WIDTH), SCALE, Some(Color::WHITE));
        let (png, bounds) = formula_with_bounds(&expr, &options, PictureFormat::Png)
            .map_err(|error| ConvertError::new(error.to_string()))?;
        let [width, height, depth] = [bounds.width(), bounds.height(), bounds.bottom]
            .map(|it| (it * PIXELS_PER_POINT).round());
        let latex = escaped(&scope.write("latex", &expr.expand_macros())?.text);
        // Its text is escaped, so nothing in it can end the comment.
        let native = omml::content(&expr, scope)?.text;
        let (open, close, class) = match scope.display {
            true => ("<m:oMathPara><m:oMath>", "</m:oMath></m:oMathPara>", "math display"),
            false => ("<m:oMath>", "</m:oMath>", "math"),
        };
        let mut text = format!(
            r#"<span class="{class}" data-latex="{latex}"><!--[if gte msEquation 12]>{open}{native}{close}<![endif]--><![if !msEquation]><img alt="{latex}" width="{width}" height="{height}" style="vertical-align:{}px" src=""#,
            -depth
        );
        Picture::push_address(&mut text, "image/png", &png);
        text += r#""><![endif]></span>"#;
        if scope.display {
            let number = number.map_or(String::new(), |number| format!("&emsp;({number})"));
            text =
                format!(r#"<span style="display:block;text-align:center">{text}{number}</span>"#);
        }
        Ok(Writing { text, warnings: Vec::new() })
    }

    fn image(&self, out: &mut String, image: &Image, picture: Option<Picture>) {
        self.0.image(out, image, picture);
    }

    fn embed(&self, out: &mut String, name: &str, picture: &str) {
        self.0.embed(out, name, picture);
    }
}
