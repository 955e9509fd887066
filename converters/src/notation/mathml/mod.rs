//! MathML. One reader takes presentation, content and mixed markup, and each of the first two has
//! a writer.

mod content;
mod read;
mod write;

use radicand_icons::{ConvertError, Converter, Reading, Scope, Writing};
use radicand_model::{Expr, Registry};

use super::xml;

enum MathMl {
    Presentation,
    Content,
}

impl Converter for MathMl {
    fn title(&self) -> &str {
        match self {
            MathMl::Presentation => "MathML",
            MathMl::Content => "Content MathML",
        }
    }

    fn write(&self, expr: &Expr, scope: &Scope) -> Result<Writing, ConvertError> {
        match self {
            MathMl::Presentation => super::write_shown(expr, scope, write::write),
            MathMl::Content => content::write(expr, scope),
        }
    }

    fn can_read(&self) -> bool {
        true
    }

    fn read(&self, source: &str, scope: &mut Scope) -> Result<Reading, ConvertError> {
        read::read(source, scope, matches!(self, MathMl::Content))
    }

    fn recognises(&self, source: &str) -> bool {
        matches!(self, MathMl::Presentation)
            && xml::root_name(source).is_some_and(|name| name == "math")
    }
}

pub(super) fn register(registry: &mut Registry) {
    registry.add::<Box<dyn Converter>>("mathml", Box::new(MathMl::Presentation));
    registry.add::<Box<dyn Converter>>("content-mathml", Box::new(MathMl::Content));
}

/// `body` as a whole `math` element.
fn document(body: &str, display: bool) -> String {
    let display = if display { r#" display="block""# } else { "" };
    format!(r#"<math xmlns="http://www.w3.org/1998/Math/MathML"{display}>{body}</math>"#)
}
