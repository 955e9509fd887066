//! The lines that come before the text: a title for several notes, and the table of contents.

use radicand_icons::page::Theme;
use radicand_views::{Point, Port, Rect, ShapedText, Typeface};

use super::flow::AFTER_HEADING;
use super::paginate::Slab;

/// The table of contents lists this many levels of headings.
const LEVELS: usize = 3;

/// A heading, as the outline and the table of contents list it.
pub(super) struct Heading {
    pub level: u8,
    pub words: String,
    /// Its block, counted through all the notes.
    pub block: usize,
}

/// One line. Its measures are in ems of the prose.
pub(super) struct Line {
    words: String,
    is_bold: bool,
    scale: f32,
    above: f32,
    below: f32,
    indent: f32,
    /// The block that it leads to.
    pub block: Option<usize>,
}

impl Line {
    pub fn title(words: &str, scale: f32) -> Line {
        let words = words.into();
        Line { words, is_bold: true, scale, above: 1.4, below: 0.4, indent: 0.0, block: None }
    }

    fn height(&self) -> f32 {
        self.above + 1.32 * self.scale + self.below
    }

    pub fn slab(&self, previous: Option<&Line>, theme: &Theme) -> Slab {
        let is_led = previous.is_some_and(|it| it.block.is_none() || it.indent < self.indent);
        Slab {
            extent: self.above * theme.font_size..self.height() * theme.font_size,
            penalty: if is_led { AFTER_HEADING } else { 0.0 },
            ..Slab::default()
        }
    }

    /// Draws the line with its top left at `origin`, with dots that lead to its `page`.
    pub fn paint(
        &self,
        port: &mut dyn Port,
        origin: Point,
        width: f32,
        page: Option<usize>,
        theme: &Theme,
    ) {
        let (em, size) = (theme.font_size, self.scale * theme.font_size);
        let typeface = Typeface { bold: self.is_bold, ..Typeface::default() };
        let pen = origin + Point::new(self.indent * em, self.above * em + size);
        let room = width - (self.indent + 3.0) * em;
        let words = fitted(&self.words, typeface, size, room);
        words.draw(port, pen, theme.text);
        let Some(page) = page else { return };
        let number = ShapedText::new(&page.to_string(), typeface, size);
        number.draw(port, Point::new(origin.x + width - number.width(), pen.y), theme.text);
        // Dots are counted from the right, so that those of all lines stand in columns.
        let dot = ShapedText::new(". ", Typeface::default(), size);
        let count = ((room - words.width()) / (1.5 * dot.width())).max(0.0) as usize;
        for index in (0..count).rev() {
            let x = origin.x + width - 2.5 * em - 1.5 * dot.width() * index as f32;
            dot.draw(port, Point::new(x, pen.y), theme.muted);
        }
    }

    pub fn bounds(&self, origin: Point, width: f32, theme: &Theme) -> Rect {
        let em = theme.font_size;
        Rect::new(0.0, self.above * em, width, self.height() * em).translate(origin)
    }
}

/// `words` on one line, made a little smaller and then cut short if they are wider than `room`.
pub(super) fn fitted(words: &str, typeface: Typeface, size: f32, room: f32) -> ShapedText {
    let whole = ShapedText::new(&words[..words.floor_char_boundary(400)], typeface, size);
    let whole = match room / whole.width() {
        1.0.. => return whole,
        scale @ 0.8.. => return ShapedText::new(whole.text(), typeface, scale * size),
        _ => whole,
    };
    whole.with_text(&format!("{}…", whole.text()[..whole.index_at(room - 1.5 * size)].trim_end()))
}

/// The table of contents, or nothing if there is no heading.
pub(super) fn table(headings: &[Heading]) -> Vec<Line> {
    let mut outer: Vec<u8> = Vec::new();
    let mut lines = vec![Line::title("Contents", 1.42)];
    for heading in headings {
        outer.retain(|&level| level < heading.level);
        let depth = outer.len();
        outer.push(heading.level);
        lines.extend((depth < LEVELS).then(|| Line {
            words: heading.words.clone(),
            is_bold: false,
            scale: 1.0,
            above: 0.0,
            below: 0.0,
            indent: 1.4 * depth as f32,
            block: Some(heading.block),
        }));
    }
    if lines.iter().any(|line| line.indent > 0.0) {
        for line in lines[1..].iter_mut().filter(|line| line.indent == 0.0) {
            (line.is_bold, line.above) = (true, 0.5);
        }
    }
    match &mut lines[..] {
        [_, .., last] => last.below = 1.2,
        _ => lines.clear(),
    }
    lines
}
