//! The measures of the pages of an export, from its options and the note's front matter.

use radicand_icons::note::{BlockKind, FormatContext, Note, NoteError};
use radicand_icons::page::{Distance, Paper};

use crate::notes::Volume;

/// The usual margin as a share of the paper's width, which on A4 gives lines of some 85 letters.
const MARGIN_SHARE: f32 = 0.14;
/// The usual margin above and below is at most this many points.
const TALLEST_MARGIN: f32 = 76.0;
/// Margins must leave this many points for the text.
const NARROWEST_TEXT: f32 = 144.0;

/// Lengths are in points.
pub(crate) struct Sheet {
    pub width: f32,
    pub height: f32,
    /// The margin at the left and at the right.
    pub side: f32,
    /// The margin above and below.
    pub top: f32,
    pub has_contents: bool,
    pub title: Option<String>,
}

impl Sheet {
    /// Of several notes, the first one's front matter counts.
    pub fn of(volume: &Volume, context: &mut FormatContext) -> Result<Sheet, NoteError> {
        let (asked, note) = (context.pages.clone(), &volume.chapters[0].note);
        let paper: Option<Paper> = asked.paper.or_else(|| parsed(note, &["papersize"], context));
        let margin: Option<Distance> =
            asked.margin.or_else(|| parsed(note, &["margin", "geometry: margin"], context));
        let (width, height) = paper.unwrap_or_default().size();
        let usual = MARGIN_SHARE * width;
        let (side, top) =
            margin.map_or((usual, usual.min(TALLEST_MARGIN)), |it| (it.points(), it.points()));
        if width - 2.0 * side < NARROWEST_TEXT {
            return Err(NoteError::Invalid("the margins leave no room for the text".into()));
        }
        Ok(Sheet {
            width,
            height,
            side,
            top,
            has_contents: asked
                .contents
                .unwrap_or_else(|| !volume.is_one_note() || field(note, "toc") == Some("true")),
            title: volume.title(context),
        })
    }

    pub fn text_width(&self) -> f32 {
        self.width - 2.0 * self.side
    }

    pub fn text_height(&self) -> f32 {
        self.height - 2.0 * self.top
    }
}

/// The value of a line of the note's front matter, at any depth, since Quarto nests its options.
fn field<'a>(note: &'a Note, name: &str) -> Option<&'a str> {
    let block = note.blocks().next().filter(|block| *block.kind() == BlockKind::FrontMatter)?;
    let value = |line: &'a str| line.trim_start().strip_prefix(name)?.strip_prefix([':', '=']);
    let value = block.text().as_str().lines().find_map(value)?;
    Some(value.trim().trim_matches(['"', '\''])).filter(|value| !value.is_empty())
}

fn parsed<T: std::str::FromStr<Err = String>>(
    note: &Note,
    names: &[&str],
    context: &mut FormatContext,
) -> Option<T> {
    let value = names.iter().find_map(|name| field(note, name))?;
    value.parse().map_err(|error| context.warn(format!("in the front matter, {error}"))).ok()
}
