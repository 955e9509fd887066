//! The faces and sizes of each kind of block, and the space between blocks.

use radicand_model::Alignment;
use radicand_views::{Family, Typeface};

use super::icons::is_hidden;
use super::surroundings::Neighbour;
use super::words::{CODE_SCALE, Manner};
use super::{Setter, Surroundings};
use crate::note::{Block, BlockKind, ContainerKind, ICON, Role, Text};

/// The sizes of headings, from level 1.
const HEADING_SCALES: [f32; 6] = [1.85, 1.42, 1.18, 1.04, 1.0, 1.0];
const PARAGRAPH_GAP: f32 = 0.62;
/// A caption of fewer bytes than this is centred.
const SHORT_CAPTION: usize = 160;

/// Whether a reader sees nothing of the block.
pub(super) fn is_unseen(block: &Block, surroundings: &Surroundings) -> bool {
    match block.kind() {
        BlockKind::Raw => true,
        BlockKind::FrontMatter => title(block.text().as_str()).is_none(),
        BlockKind::Paragraph => {
            surroundings.continued == block.containers().len() && is_all_markup(block.text())
        }
        _ => false,
    }
}

pub(super) fn is_all_markup(text: &Text) -> bool {
    text.as_str().chars().all(|c| c == ICON || c.is_whitespace())
        && text.icons().all(|(_, icon)| is_hidden(icon))
}

/// The `title` of front matter.
pub(super) fn title(front_matter: &str) -> Option<&str> {
    let value = front_matter.lines().find_map(|line| line.strip_prefix("title:"))?;
    Some(value.trim().trim_matches(['"', '\'']))
        .filter(|title| title.chars().any(char::is_alphanumeric))
}

/// The space above a block, in ems.
pub(super) fn gap(block: &Block, surroundings: &Surroundings) -> f32 {
    let innermost =
        block.containers().last().filter(|_| surroundings.continued < block.containers().len());
    let starts_with_display = block.text().icon(0).is_some_and(|icon| icon.is_display());
    match (surroundings.previous, block.kind(), innermost.map(|container| &container.kind)) {
        (Neighbour::None, ..) | (_, BlockKind::TableRow { header: false, .. }, _) => 0.0,
        (_, BlockKind::Source, _) => 0.0,
        (Neighbour::Heading, BlockKind::Heading(_), _) => 0.7,
        (_, BlockKind::Heading(level), _) => {
            if *level <= 2 {
                1.6
            } else {
                1.2
            }
        }
        (Neighbour::Heading, ..) => 0.45,
        (Neighbour::Title, ..) => 0.2,
        (Neighbour::Item, _, Some(ContainerKind::Item { .. }))
        | (Neighbour::Footnote, _, Some(ContainerKind::Footnote(_))) => 0.22,
        (.., Some(ContainerKind::Footnote(_))) => 1.4,
        (_, BlockKind::TableRow { .. } | BlockKind::CalloutTitle, _) | (Neighbour::Box, ..) => 0.9,
        (Neighbour::Display, BlockKind::Paragraph, _) => 0.36,
        _ if starts_with_display => 0.3,
        _ => PARAGRAPH_GAP,
    }
}

pub(super) fn manner(setter: &Setter, block: &Block) -> Manner {
    let theme = &setter.theme;
    let prose = Manner {
        typeface: Typeface::new(theme.family()),
        size: theme.font_size,
        leading: theme.line_height,
        color: theme.text,
        alignment: None,
        is_justified: false,
        shows_markup: false,
    };
    let bold = Typeface { bold: true, ..prose.typeface };
    let is_footnote =
        block.containers().iter().any(|c| matches!(c.kind, ContainerKind::Footnote(_)));
    let division = block.division();
    let role = division.as_ref().map(|division| division.role);
    match block.kind() {
        BlockKind::Heading(level) => heading_manner(prose, *level),
        BlockKind::Code(_) | BlockKind::Source => code_manner(setter),
        BlockKind::Raw | BlockKind::FrontMatter => {
            let code = code_manner(setter);
            Manner { color: theme.muted, size: 0.88 * code.size, ..code }
        }
        BlockKind::Paragraph | BlockKind::CalloutTitle if role == Some(Role::Figure) => {
            let is_short = block.text().len() < SHORT_CAPTION;
            Manner {
                size: 0.92 * prose.size,
                alignment: is_short.then_some(Alignment::Center),
                is_justified: theme.justify && !is_short,
                ..prose
            }
        }
        BlockKind::CalloutTitle if role == Some(Role::Proof) => {
            Manner { typeface: Typeface { italic: true, ..bold }, ..prose }
        }
        BlockKind::CalloutTitle => {
            let color = division.map_or(theme.text, |division| theme.division_color(&division));
            Manner { typeface: bold, color, ..prose }
        }
        BlockKind::TableRow { header, .. } => Manner {
            typeface: if *header { bold } else { prose.typeface },
            size: 0.94 * prose.size,
            ..prose
        },
        _ => Manner {
            size: prose.size * if is_footnote { 0.86 } else { 1.0 },
            is_justified: theme.justify,
            ..prose
        },
    }
}

pub(super) fn heading_manner(prose: Manner, level: u8) -> Manner {
    Manner {
        typeface: Typeface { bold: level < 6, italic: level >= 5, ..prose.typeface },
        size: prose.size * HEADING_SCALES[usize::from(level.clamp(1, 6)) - 1],
        leading: prose.leading.min(1.22),
        ..prose
    }
}

pub(super) fn code_manner(setter: &Setter) -> Manner {
    Manner {
        typeface: Typeface::new(Family::Mono),
        size: 0.96 * CODE_SCALE * setter.theme.font_size,
        leading: 1.45,
        color: setter.theme.text,
        alignment: None,
        is_justified: false,
        shows_markup: true,
    }
}
