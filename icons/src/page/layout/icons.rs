//! The items that stand for icons.

use std::ops::Range;
use std::sync::Arc;

use radicand_views::{Color, Family, Point, Port, Rect, ShapedText, Typeface};

use super::cell::SetEmbed;
use super::item::{Content, FORCED, Item, Look, UNWANTED};
use super::transclusion::EmbeddedNote;
use super::words::{CODE_SCALE, Composer};
use crate::note::{Embed, Formula, Icon, Image, Link, Purpose, Style, Transclusion};
use crate::page::anchors::footnote;
use crate::page::{EmbedContext, EmbedLayout, EmbedView};

const POINTS_PER_PIXEL: f32 = 0.75;
/// An image is at most this many columns tall, which fits a printed page.
const MAX_IMAGE_HEIGHT: f32 = 1.3;
const QUIET_SCALE: f32 = 0.85;

/// Whether a reader sees nothing of the icon.
pub(super) fn is_hidden(icon: &Icon) -> bool {
    matches!(icon, Icon::Markup(markup) if markup.shown.is_empty())
}

impl Composer<'_> {
    pub fn add_icon(&mut self, icon: &Icon, range: Range<usize>, style: &Style) {
        let look = self.look(style);
        let quiet = Look { color: self.setter.theme.muted, ..look.clone() };
        let (typeface, size) = self.font(style);
        match icon {
            Icon::Formula(formula) if formula.is_display() => {
                self.add_display(formula, range.clone(), look);
                self.add_remarks(range, quiet);
            }
            Icon::Formula(formula) => {
                self.add_inline(formula, range.clone(), look);
                self.add_remarks(range, quiet);
            }
            Icon::Embed(embed) => self.add_embed(embed, range, look),
            Icon::Image(image) => self.add_image(image, range, quiet),
            Icon::Footnote(label) => {
                let link = Some(Arc::new(Link::to(format!("#{}", footnote(label)))));
                let look = Look { color: self.setter.theme.link, link, ..look };
                self.add_label(self.fitted(label, typeface, 0.7 * size), 0.38 * size, range, look);
            }
            Icon::Transclusion(embedded) => self.add_transclusion(embedded, range, look),
            Icon::Markup(markup)
                if matches!(markup.purpose, Purpose::Reference(_) | Purpose::Citation(_)) =>
            {
                let (words, link) = self.setter.note.shown(markup);
                let is_found = link.is_some()
                    || matches!(&markup.purpose, Purpose::Citation(works) if !works.is_empty());
                let style = Style { link: style.link.clone().or(link), ..style.clone() };
                self.add_words(&words, range, &style, (!is_found).then_some(quiet.color));
            }
            Icon::Markup(markup) if !markup.shown.is_empty() => {
                self.add_label(self.fitted(&markup.shown, typeface, size), 0.0, range, quiet);
            }
            Icon::Markup(markup) if self.manner.shows_markup => {
                let size = size * CODE_SCALE * QUIET_SCALE;
                let text = self.fitted(&markup.source, Typeface::new(Family::Mono), size);
                self.add_label(text, 0.0, range, quiet);
            }
            Icon::Markup(_) => self.cell.items.push(Item::new(range, Content::Nothing, look, 0.0)),
        }
    }

    /// `text` on one line, cut short if it is wider than the cell.
    pub fn fitted(&self, text: &str, typeface: Typeface, size: f32) -> ShapedText {
        let whole = ShapedText::new(&text[..text.floor_char_boundary(400)], typeface, size);
        if whole.width() <= self.width - size {
            return whole;
        }
        let kept = &text[..whole.index_at(self.width - 3.0 * size)];
        ShapedText::new(&format!("{}…", kept.trim_end()), typeface, size)
    }

    pub fn add_label(&mut self, text: ShapedText, raise: f32, range: Range<usize>, look: Look) {
        let width = text.width();
        self.cell.items.push(Item::new(range, Content::Label(text, raise), look, width));
    }

    /// Words that stand for `range`, or for nothing, and between which a line may break.
    pub fn add_words(
        &mut self,
        words: &str,
        range: Range<usize>,
        style: &Style,
        color: Option<Color>,
    ) {
        let ((typeface, size), mut look) = (self.font(style), self.look(style));
        look.color = color.unwrap_or(look.color);
        for word in words.split_inclusive(' ') {
            let text = self.fitted(word.trim_end(), typeface, size);
            self.add_label(text, 0.0, range.clone(), look.clone());
            if let Some(item) = self.cell.items.last_mut().filter(|_| word.ends_with(' ')) {
                item.space = ShapedText::new(" ", typeface, size).width();
                (item.is_elastic, item.penalty) = (true, 0.0);
            }
        }
    }

    /// Words after the text, which ends at `end`. The caret there stands before them.
    pub fn add_last_words(&mut self, words: &str, end: usize, style: &Style) {
        if let Some(last) = self.cell.items.last_mut().filter(|_| !words.is_empty()) {
            last.penalty = UNWANTED;
        }
        self.add_words(words, end..end, style, None);
        if end == 0 {
            self.cell.items.push(Item::new(0..0, Content::Nothing, self.look(style), 0.0));
        }
    }

    /// The pictures that a figure starts with, which have their lines to themselves if anything follows.
    pub fn add_pictures(&mut self, images: &[Arc<Image>], is_followed: bool) {
        let look = Look { color: self.setter.theme.muted, ..self.look(&Style::default()) };
        for image in images {
            self.cell
                .items
                .last_mut()
                .into_iter()
                .for_each(|item| item.space = 0.5 * self.manner.size);
            self.add_image(image, 0..0, look.clone());
        }
        if let Some(item) = self.cell.items.last_mut().filter(|_| is_followed) {
            item.penalty = FORCED;
        }
    }

    fn add_transclusion(&mut self, embedded: &Transclusion, range: Range<usize>, look: Look) {
        let link = Link { wiki: true, ..Link::to(embedded.target.clone()) };
        let look = Look { link: Some(Arc::new(link)), color: self.setter.theme.muted, ..look };
        let Some(note) = embedded.note() else {
            return self.add_frame(&embedded.target, range, look);
        };
        let layout = EmbeddedNote::new(self.setter, &embedded.target, note, self.width);
        self.add_layout(Box::new(layout), range, look);
    }

    fn add_layout(&mut self, layout: Box<dyn EmbedLayout>, range: Range<usize>, look: Look) {
        let (offset, content) = (range.start, Content::Embed(self.cell.embeds.len()));
        self.cell
            .items
            .push(Item { ascent: layout.height(), ..Item::new(range, content, look, self.width) });
        self.cell.embeds.push(SetEmbed { offset, origin: Point::ZERO, layout });
    }

    /// The name of something that cannot be shown, in a frame.
    fn add_frame(&mut self, name: &str, range: Range<usize>, look: Look) {
        let (typeface, size) =
            (Typeface { italic: true, ..self.manner.typeface }, self.manner.size);
        let text = self.fitted(name, typeface, QUIET_SCALE * size);
        let width = text.width() + size;
        let item = Item::new(range, Content::Placeholder(text), look, width);
        self.cell.items.push(Item { ascent: size, descent: 0.45 * size, penalty: 0.0, ..item });
    }

    fn add_image(&mut self, image: &Image, range: Range<usize>, look: Look) {
        let size = self.manner.size;
        let item = match self.setter.images.get(&image.target) {
            Some(picture) => {
                let (width, height) = picture.natural_size();
                let wanted =
                    image.width.map_or(width, |width| width.max(1) as f32) * POINTS_PER_PIXEL;
                let tallest = MAX_IMAGE_HEIGHT * self.setter.width;
                let scale = (wanted.min(self.width) / width).min(tallest / height);
                let item = Item::new(range, Content::Image(picture), look, width * scale);
                Item {
                    ascent: height * scale - 0.2 * size,
                    descent: 0.2 * size,
                    penalty: 0.0,
                    ..item
                }
            }
            None => return self.add_frame(&image.name(), range, look),
        };
        self.cell.items.push(item);
    }

    fn add_inline(&mut self, formula: &Formula, range: Range<usize>, look: Look) {
        let set = self.formula(formula.expr(), range.start, 0, false, self.width);
        let index = self.cell.formulas.len();
        let pieces = set.boxes.pieces();
        for (number, piece) in pieces.iter().enumerate() {
            let mut item =
                Item::new(range.clone(), Content::Piece(index, number), look.clone(), piece.width);
            (item.ascent, item.descent) = (piece.ascent, piece.descent);
            if number + 1 < pieces.len() {
                (item.space, item.is_elastic) = (piece.space, piece.space > 0.0);
                item.penalty = if piece.penalty < 0.0 { FORCED } else { piece.penalty };
            }
            self.cell.items.push(item);
        }
        if pieces.is_empty() {
            self.cell.items.push(Item::new(range, Content::Nothing, look, 0.0));
        }
        self.cell.formulas.push(set);
    }

    fn add_display(&mut self, formula: &Formula, range: Range<usize>, look: Look) {
        let set = self.formula(formula.expr(), range.start, 0, true, self.width);
        let content = Content::Display(self.cell.formulas.len());
        let item = Item::new(range, content, look, set.boxes.bounds().width());
        self.cell.items.push(Item {
            ascent: set.boxes.ascent(),
            descent: set.boxes.descent(),
            ..item
        });
        self.cell.formulas.push(set);
    }

    fn add_embed(&mut self, embed: &Embed, range: Range<usize>, look: Look) {
        let (setter, offset) = (self.setter, range.start);
        let room = self.width - 4.0 * self.manner.size;
        let set = |(index, expr)| self.formula(expr, offset, index, false, room);
        let mut formulas: Vec<_> = embed.formulas.iter().enumerate().map(set).collect();
        formulas.iter_mut().for_each(|formula| formula.wrap(room, self.manner.size));
        let boxes: Vec<_> = formulas.iter().map(|formula| formula.boxes.clone()).collect();
        let context = EmbedContext {
            embed,
            note: &setter.note,
            at: self.at.with_offset(offset),
            registry: &setter.registry,
            theme: &setter.theme,
            width: self.width,
            formulas: &boxes,
        };
        let layout = match setter.registry.get::<Box<dyn EmbedView>>(&embed.name) {
            Some(view) => view.layout(&context),
            None => Box::new(UnknownEmbed::new(&context)),
        };
        self.add_layout(layout, range, look);
        self.cell.formulas.extend(formulas);
    }
}

/// An embed whose extension is missing: its name, and its formulas one under another.
struct UnknownEmbed {
    name: ShapedText,
    color: radicand_views::Color,
    origins: Vec<Point>,
    size: f32,
    height: f32,
}

impl UnknownEmbed {
    fn new(context: &EmbedContext) -> UnknownEmbed {
        let size = context.theme.font_size;
        let mut height = 1.4 * size;
        let stack = |formula: &radicand_views::Formula| {
            let origin = Point::new(size, height + formula.ascent().max(0.7 * size));
            height = origin.y + formula.descent() + 0.5 * size;
            origin
        };
        let origins = context.formulas.iter().map(stack).collect();
        let name =
            ShapedText::new(&context.embed.name, Typeface::new(Family::Mono), CODE_SCALE * size);
        UnknownEmbed { name, color: context.theme.muted, origins, size, height }
    }
}

impl EmbedLayout for UnknownEmbed {
    fn height(&self) -> f32 {
        self.height
    }

    fn formula_origin(&self, index: usize) -> Point {
        self.origins[index]
    }

    fn paint(&self, port: &mut dyn Port, origin: Point, _hovered: Option<usize>) {
        port.rule(Rect::sized(origin.x, origin.y, 0.75, self.height), self.color);
        self.name.draw(port, origin + Point::new(self.size, 0.9 * self.size), self.color);
    }
}
