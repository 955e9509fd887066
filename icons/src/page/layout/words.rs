//! From a cell's text to items: cut at break opportunities and at changes of style or direction.

use std::ops::Range;

use radicand_model::Alignment;
use radicand_views::{Color, Direction, Family, ShapedText, Typeface, bidi_levels, line_breaks};
use unicode_segmentation::UnicodeSegmentation;

use super::cell::Cell;
use super::item::{Content, FORCED, Item, Look, UNWANTED};
use super::{Setter, Surroundings};
use crate::note::{ICON, Position, Style, Text};

/// Code is set smaller than prose, to match its height.
pub(super) const CODE_SCALE: f32 = 0.78;
/// A letter as long as [`ICON`], so that an icon holds on to the punctuation and letters beside it.
const ICON_AS_LETTER: &str = "ḁ";

/// How a cell's text is set, before its own styles.
#[derive(Clone, Copy)]
pub(super) struct Manner {
    pub typeface: Typeface,
    pub size: f32,
    /// The distance between baselines, in ems.
    pub leading: f32,
    pub color: Color,
    /// None for the side on which the text starts.
    pub alignment: Option<Alignment>,
    pub is_justified: bool,
    pub shows_markup: bool,
}

/// Gathers the items of one cell.
pub(super) struct Composer<'a> {
    pub setter: &'a Setter,
    pub surroundings: Option<&'a Surroundings>,
    pub manner: Manner,
    /// The start of the cell.
    pub at: Position,
    pub width: f32,
    pub cell: Cell,
}

impl<'a> Composer<'a> {
    pub fn new(
        setter: &'a Setter,
        surroundings: Option<&'a Surroundings>,
        manner: Manner,
        at: Position,
        sides: Range<f32>,
    ) -> Composer<'a> {
        let width = sides.end - sides.start;
        Composer {
            setter,
            surroundings,
            manner,
            at,
            width,
            cell: Cell::new(at.cell, sides, manner.size),
        }
    }

    pub fn add_text(&mut self, text: &Text) {
        let string = text.as_str();
        let levels = bidi_levels(string).filter(|_| self.manner.typeface.family != Family::Mono);
        self.cell.length = string.len();
        self.cell.is_backwards =
            levels.is_some() && Direction::of_text(string) == Direction::RightToLeft;
        let lettered = string.replace(ICON, ICON_AS_LETTER);
        let mut breaks = line_breaks(&lettered).map(|(offset, _)| offset).peekable();
        for piece in text.pieces() {
            let mut start = piece.range.start;
            while start < piece.range.end {
                while breaks.next_if(|&offset| offset <= start).is_some() {}
                let opportunity = breaks.peek().copied().unwrap_or(string.len());
                let mut end = opportunity.min(piece.range.end);
                let level = levels.as_ref().map(|levels| {
                    end = (start..end).find(|&at| levels[at] != levels[start]).unwrap_or(end);
                    levels[start]
                });
                let quote =
                    string[start..end].find(['"', '\'']).filter(|_| self.curls_quotes(piece.style));
                end = quote.map_or(end, |at| start + at.max(1));
                let dash = dash_in(string, start..end).filter(|_| self.curls_quotes(piece.style));
                let dash = dash.filter(|dash| dash.end <= piece.range.end);
                if let Some(dash) = &dash {
                    end = if dash.start > start { dash.start } else { dash.end };
                }
                let first = self.cell.items.len();
                match piece.icon {
                    Some(icon) => self.add_icon(icon, start..end, piece.style),
                    None if dash == Some(start..end) => self.add_dash(start..end, piece.style),
                    None if quote == Some(0) => self.add_quote(string, start, piece.style),
                    None => self.add_word(&string[start..end], start, piece.style, level),
                }
                for item in &mut self.cell.items[first..] {
                    // A formula runs from left to right in any paragraph.
                    let is_formula = matches!(item.content, Content::Piece(..));
                    item.level =
                        level.map_or(0, |level| level + u8::from(is_formula) * (level % 2));
                }
                if let Some(last) = self.cell.items.last_mut().filter(|_| end >= opportunity) {
                    last.penalty = last.penalty.min(0.0);
                }
                start = end;
            }
        }
    }

    pub fn look(&self, style: &Style) -> Look {
        let theme = &self.setter.theme;
        let color = match style.token {
            Some(token) => theme.token_color(token),
            None if style.link.is_some() => theme.link,
            None if style.comment => theme.muted,
            None => self.manner.color,
        };
        let is_tag = style.link.as_ref().is_some_and(|link| link.tag().is_some());
        let ground = match style.highlight {
            true => Some(theme.found),
            false if is_tag => Some(theme.link.with_alpha(28)),
            false => (style.code || style.footnote).then_some(theme.panel),
        };
        Look { color, is_struck: style.strike, ground, link: style.link.clone() }
    }

    pub fn font(&self, style: &Style) -> (Typeface, f32) {
        let Manner { typeface, size, .. } = self.manner;
        let size = if style.footnote { 0.8 * size } else { size };
        let (bold, italic) =
            (typeface.bold || style.bold, typeface.italic != style.italic || style.comment);
        match style.code {
            true => (Typeface { family: Family::Mono, bold, italic }, size * CODE_SCALE),
            false => (Typeface { bold, italic, ..typeface }, size),
        }
    }

    fn curls_quotes(&self, style: &Style) -> bool {
        !style.code && self.manner.typeface.family != Family::Mono && !self.cell.is_backwards
    }

    /// Shows the typewriter's quote at `at` as a printer's.
    fn add_quote(&mut self, text: &str, at: usize, style: &Style) {
        let opens =
            text[..at].chars().next_back().is_none_or(|c| c.is_whitespace() || "([{—".contains(c));
        let forms = if text[at..].starts_with('"') { ["”", "“"] } else { ["’", "‘"] };
        let (typeface, size) = self.font(style);
        let quote = ShapedText::new(forms[usize::from(opens)], typeface, size);
        self.add_label(quote, 0.0, at..at + 1, self.look(style));
    }

    /// Shows two or three hyphens as one dash, whose width they share so that the caret visits each.
    fn add_dash(&mut self, hyphens: Range<usize>, style: &Style) {
        let (typeface, size) = self.font(style);
        let dash = ShapedText::new(if hyphens.len() == 2 { "–" } else { "—" }, typeface, size);
        let (share, look) = (dash.width() / hyphens.len() as f32, self.look(style));
        let mut dash = Some(Content::Label(dash, 0.0));
        for at in hyphens {
            let content = dash.take().unwrap_or(Content::Nothing);
            self.cell.items.push(Item::new(at..at + 1, content, look.clone(), share));
        }
    }

    fn add_word(&mut self, word: &str, start: usize, style: &Style, level: Option<u8>) {
        let (typeface, size) = self.font(style);
        let shape = |text: &str| match level {
            Some(level) => ShapedText::directed(text, typeface, size, Direction::of_level(level)),
            None => ShapedText::new(text, typeface, size),
        };
        let look = self.look(style);
        let item = |part: &str, start: usize| {
            let (shaped, inked) = (shape(part), part.trim_end_matches([' ', '\t']));
            let full = shaped.width();
            let width = match level.is_some_and(|level| level % 2 == 1) {
                _ if inked.len() == part.len() => full,
                _ if inked.is_empty() => 0.0,
                true => full - shaped.x_at(inked.len()),
                false => shaped.x_at(inked.len()),
            };
            let item =
                Item::new(start..start + part.len(), Content::Text(shaped), look.clone(), width);
            Item { space: full - width, is_elastic: full > width && !style.code, ..item }
        };
        let line = word.strip_suffix('\n').unwrap_or(word);
        // No letter is narrower than this many ems, so a longer word cannot fit.
        let could_fit = line.len() as f32 * 0.05 * size < self.width;
        match could_fit.then(|| item(line, start)).filter(|whole| whole.width <= self.width) {
            Some(_) if line.is_empty() => {}
            Some(whole) => self.cell.items.push(whole),
            None => self.cell.items.extend(
                line.grapheme_indices(true)
                    .map(|(at, part)| Item { penalty: UNWANTED / 2.0, ..item(part, start + at) }),
            ),
        }
        if line.len() < word.len() {
            let newline =
                Item::new(start + line.len()..start + word.len(), Content::Nothing, look, 0.0);
            self.cell.items.push(Item { penalty: FORCED, ..newline });
        }
    }
}

/// The first run of hyphens that starts in `part` of `text`, if it stands for a dash. Two do so
/// only between spaces or digits, so that `--option` and `i--` stay as they are.
fn dash_in(text: &str, part: Range<usize>) -> Option<Range<usize>> {
    let start = part.start + text.as_bytes()[part].iter().position(|&byte| byte == b'-')?;
    let end = start + text[start..].bytes().take(4).take_while(|&byte| byte == b'-').count();
    let sides = [text[..start].chars().next_back()?, text[end..].chars().next()?];
    let is_dash = match end - start {
        2 => sides == [' '; 2] || sides.iter().all(char::is_ascii_digit),
        length => length == 3 && !sides.contains(&'-'),
    };
    is_dash.then_some(start..end)
}
