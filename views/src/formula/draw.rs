use crate::boxes::{Content, Node, Paint};
use crate::{Color, Font, Formula, Glyph, GlyphRun, Ink, Path, Point, Port, Stroke};

impl Formula {
    /// Draws the formula with its own origin at `origin`.
    pub fn draw(&self, port: &mut dyn Port, origin: Point, ink: &Ink) {
        let visible = port.visible();
        let nodes = self.tree.boxes.iter().filter(|node| {
            // Italic letters and accents stick out of their boxes.
            let margin = node.height().abs() + 2.0;
            node.paint != Paint::Unseen
                && node.rect().translate(origin).inflate(margin, 2.0).intersects(visible)
        });
        for node in nodes.clone().rev().filter(|node| node.content == Content::Shade) {
            port.rule(node.rect().translate(origin), color(node, ink));
        }
        let mut run = Run::default();
        for node in nodes {
            let (at, rect) = (origin + node.origin, node.rect().translate(origin));
            match node.content {
                Content::Glyph { font, id, size, shift, character } => {
                    let offset =
                        run.offset(port, Look { font, size, color: color(node, ink) }, at) + shift;
                    let start = run.text.len();
                    run.text.extend(character);
                    let (offset, advance) =
                        (Point::new(offset.x / size, offset.y / size), node.width / size);
                    run.glyphs.push(Glyph { id, offset, advance, text: start..run.text.len() });
                }
                Content::Rule => port.rule(rect, color(node, ink)),
                Content::Stroke { path, width, dashed } => {
                    let stroke = Stroke::new(width, color(node, ink));
                    let stroke =
                        if dashed { stroke.dashed(5.0 * width, 4.0 * width) } else { stroke };
                    port.stroke(&self.tree.paths[path as usize].translate(at), &stroke);
                }
                Content::Placeholder => {
                    let unit = rect.height() / 14.0;
                    let frame =
                        Path::rounded_rect(rect.inflate(-1.5 * unit, -unit / 2.0), 1.5 * unit);
                    port.stroke(&frame, &Stroke::new(unit, ink.faint));
                }
                Content::Ellipsis => {
                    let wash = ink.faint.with_alpha(ink.faint.a / 4);
                    port.fill(&Path::rounded_rect(rect, rect.height() / 4.0), wash);
                }
                Content::Group
                | Content::Line
                | Content::Block
                | Content::Rows
                | Content::Shade => {}
            }
        }
        run.flush(port);
        for (rect, target) in self.links() {
            port.link(rect.translate(origin), target);
        }
    }
}

/// Authors choose colours for a white page, so under light text they are made light too.
fn color(node: &Node, ink: &Ink) -> Color {
    let is_dark_page = ink.text.lightness() > 0.5;
    match node.paint {
        Paint::Named(shade) if is_dark_page && node.content == Content::Shade => {
            shade.with_alpha(shade.a / 3)
        }
        Paint::Named(color) if is_dark_page => {
            color.mix(ink.text, (1.0 - 1.6 * color.lightness()).clamp(0.0, 1.0).powi(2))
        }
        Paint::Named(color) | Paint::Tint(color) => color,
        Paint::Error => ink.error,
        Paint::Text | Paint::Unseen => ink.text,
    }
}

#[derive(Clone, Copy, PartialEq)]
struct Look {
    font: Font,
    size: f32,
    color: Color,
}

/// Gathers neighbouring glyphs that look alike and share a baseline.
#[derive(Default)]
struct Run {
    start: Option<(Look, Point)>,
    glyphs: Vec<Glyph>,
    text: String,
}

impl Run {
    /// The way from the run's origin to `at`, after starting a new run there if need be.
    fn offset(&mut self, port: &mut dyn Port, look: Look, at: Point) -> Point {
        if self.start.is_some_and(|(old, origin)| old != look || origin.y != at.y) {
            self.flush(port);
        }
        at - self.start.get_or_insert((look, at)).1
    }

    fn flush(&mut self, port: &mut dyn Port) {
        if let Some((Look { font, size, color }, origin)) = self.start.take() {
            port.glyphs(
                origin,
                &GlyphRun { font, size, color, glyphs: &self.glyphs, text: &self.text },
            );
            self.glyphs.clear();
            self.text.clear();
        }
    }
}
