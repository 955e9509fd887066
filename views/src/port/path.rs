use crate::{Color, Point, Rect};

/// How far along its tangents a cubic's control points lie when it draws a quarter circle.
const QUARTER_CIRCLE: f32 = 0.552_284_8;

/// Lines and curves.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Path {
    segments: Vec<Segment>,
}

/// One step of a [`Path`].
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Segment {
    /// Starts a new outline.
    Move(Point),
    /// A straight line.
    Line(Point),
    /// A cubic Bézier curve: two control points and the end.
    Cubic(Point, Point, Point),
    /// A straight line back to the start of the outline.
    Close,
}

impl Path {
    /// Straight lines through `points`.
    pub fn polyline(points: impl IntoIterator<Item = Point>) -> Path {
        let segment = |(index, point)| match index {
            0 => Segment::Move(point),
            _ => Segment::Line(point),
        };
        Path { segments: points.into_iter().enumerate().map(segment).collect() }
    }

    /// The outline of `rect`, with corners rounded by `radius`.
    pub fn rounded_rect(rect: Rect, radius: f32) -> Path {
        Path::rounded(rect, radius.min(rect.width() / 2.0), radius.min(rect.height() / 2.0))
    }

    /// The ellipse that fills `rect`.
    pub fn ellipse(rect: Rect) -> Path {
        Path::rounded(rect, rect.width() / 2.0, rect.height() / 2.0)
    }

    fn rounded(rect: Rect, x: f32, y: f32) -> Path {
        let Rect { left, top, right, bottom } = rect;
        let corners = [
            (Point::new(right, top), Point::new(-x, 0.0), Point::new(0.0, y)),
            (Point::new(right, bottom), Point::new(0.0, -y), Point::new(-x, 0.0)),
            (Point::new(left, bottom), Point::new(x, 0.0), Point::new(0.0, -y)),
            (Point::new(left, top), Point::new(0.0, y), Point::new(x, 0.0)),
        ];
        let control =
            |arm: Point| Point::new(arm.x * (1.0 - QUARTER_CIRCLE), arm.y * (1.0 - QUARTER_CIRCLE));
        let mut path = Path::default();
        path.move_to(Point::new(left + x, top));
        for (corner, from, to) in corners {
            path.line_to(corner + from);
            if x > 0.0 && y > 0.0 {
                path.cubic_to(corner + control(from), corner + control(to), corner + to);
            }
        }
        path.close();
        path
    }

    /// Starts a new outline at `point`.
    pub fn move_to(&mut self, point: Point) {
        self.segments.push(Segment::Move(point));
    }

    /// Adds a straight line.
    pub fn line_to(&mut self, point: Point) {
        self.segments.push(Segment::Line(point));
    }

    /// Adds a cubic Bézier curve.
    pub fn cubic_to(&mut self, first: Point, second: Point, end: Point) {
        self.segments.push(Segment::Cubic(first, second, end));
    }

    /// Closes the current outline.
    pub fn close(&mut self) {
        self.segments.push(Segment::Close);
    }

    /// The steps in order.
    pub fn segments(&self) -> &[Segment] {
        &self.segments
    }

    /// The path moved by `offset`.
    pub fn translate(&self, offset: Point) -> Path {
        self.map(|point| point + offset)
    }

    pub(crate) fn map(&self, f: impl Fn(Point) -> Point) -> Path {
        let segments = self.segments.iter().map(|segment| match *segment {
            Segment::Move(point) => Segment::Move(f(point)),
            Segment::Line(point) => Segment::Line(f(point)),
            Segment::Cubic(a, b, end) => Segment::Cubic(f(a), f(b), f(end)),
            Segment::Close => Segment::Close,
        });
        Path { segments: segments.collect() }
    }

    /// The rectangle around all points, control points included.
    pub(crate) fn bounds(&self) -> Option<Rect> {
        let points = self.segments.iter().flat_map(|segment| match *segment {
            Segment::Move(point) | Segment::Line(point) => [Some(point), None, None],
            Segment::Cubic(a, b, end) => [Some(a), Some(b), Some(end)],
            Segment::Close => [None; 3],
        });
        points.flatten().map(|point| Rect::sized(point.x, point.y, 0.0, 0.0)).reduce(Rect::union)
    }
}

/// How a line is drawn. Joins are round; ends are round, unless the line is dashed.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Stroke {
    /// The line's thickness.
    pub width: f32,
    /// Its colour.
    pub color: Color,
    /// The lengths of a dash and of a gap, if it is dashed.
    pub dash: Option<(f32, f32)>,
}

impl Stroke {
    /// An unbroken line.
    pub fn new(width: f32, color: Color) -> Stroke {
        Stroke { width, color, dash: None }
    }

    /// The same line in dashes.
    pub fn dashed(self, dash: f32, gap: f32) -> Stroke {
        Stroke { dash: Some((dash, gap)), ..self }
    }
}
