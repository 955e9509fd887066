//! A part of a port, with an origin and a scale of its own.

use radicand_views::{Color, GlyphRun, Image, Path, Point, Port, Rect, Segment, Stroke};

/// Dropping it ends its clips, so a panic while drawing leaves none behind.
pub(super) struct Inset<'a> {
    port: &'a mut dyn Port,
    origin: Point,
    scale: f32,
    clips: usize,
}

impl<'a> Inset<'a> {
    /// `clip` and `origin` are in the coordinates of `port`.
    pub fn new(port: &'a mut dyn Port, clip: Rect, origin: Point, scale: f32) -> Inset<'a> {
        port.push_clip(clip);
        Inset { port, origin, scale, clips: 1 }
    }

    fn point(&self, point: Point) -> Point {
        self.origin + Point::new(point.x * self.scale, point.y * self.scale)
    }

    fn rect(&self, rect: Rect) -> Rect {
        let (start, end) =
            (self.point(rect.origin()), self.point(Point::new(rect.right, rect.bottom)));
        Rect::new(start.x, start.y, end.x, end.y)
    }

    fn path(&self, path: &Path) -> Path {
        let mut placed = Path::default();
        for segment in path.segments() {
            match *segment {
                Segment::Move(to) => placed.move_to(self.point(to)),
                Segment::Line(to) => placed.line_to(self.point(to)),
                Segment::Cubic(a, b, to) => {
                    placed.cubic_to(self.point(a), self.point(b), self.point(to))
                }
                Segment::Close => placed.close(),
            }
        }
        placed
    }
}

impl Drop for Inset<'_> {
    fn drop(&mut self) {
        (0..self.clips).for_each(|_| self.port.pop_clip());
    }
}

impl Port for Inset<'_> {
    fn glyphs(&mut self, origin: Point, run: &GlyphRun) {
        let mut run = *run;
        run.size *= self.scale;
        self.port.glyphs(self.point(origin), &run);
    }

    fn rule(&mut self, rect: Rect, color: Color) {
        self.port.rule(self.rect(rect), color);
    }

    fn fill(&mut self, path: &Path, color: Color) {
        self.port.fill(&self.path(path), color);
    }

    fn stroke(&mut self, path: &Path, stroke: &Stroke) {
        let mut stroke = *stroke;
        stroke.width *= self.scale;
        stroke.dash = stroke.dash.map(|(dash, gap)| (dash * self.scale, gap * self.scale));
        self.port.stroke(&self.path(path), &stroke);
    }

    fn image(&mut self, image: &Image, rect: Rect) {
        self.port.image(image, self.rect(rect));
    }

    fn push_clip(&mut self, rect: Rect) {
        self.clips += 1;
        self.port.push_clip(self.rect(rect));
    }

    fn pop_clip(&mut self) {
        self.clips -= 1;
        self.port.pop_clip();
    }

    fn visible(&self) -> Rect {
        let Rect { left, top, right, bottom } =
            self.port.visible().translate(Point::ZERO - self.origin);
        Rect::new(left / self.scale, top / self.scale, right / self.scale, bottom / self.scale)
    }
}
