//! Points and rectangles, in typographic points with y growing downwards.

use std::ops::{Add, Sub};

/// A position, or the distance between two positions.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Point {
    /// To the right.
    pub x: f32,
    /// Downwards.
    pub y: f32,
}

impl Point {
    /// The origin.
    pub const ZERO: Point = Point::new(0.0, 0.0);

    /// The point with these coordinates.
    pub const fn new(x: f32, y: f32) -> Point {
        Point { x, y }
    }

    /// The length of the straight line to `other`.
    pub fn distance(self, other: Point) -> f32 {
        (self.x - other.x).hypot(self.y - other.y)
    }
}

impl Add for Point {
    type Output = Point;

    fn add(self, other: Point) -> Point {
        Point::new(self.x + other.x, self.y + other.y)
    }
}

impl Sub for Point {
    type Output = Point;

    fn sub(self, other: Point) -> Point {
        Point::new(self.x - other.x, self.y - other.y)
    }
}

/// An upright rectangle.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Rect {
    /// The least x.
    pub left: f32,
    /// The least y.
    pub top: f32,
    /// The greatest x.
    pub right: f32,
    /// The greatest y.
    pub bottom: f32,
}

impl Rect {
    /// The whole plane.
    pub const EVERYTHING: Rect = Rect::new(f32::MIN, f32::MIN, f32::MAX, f32::MAX);

    /// The rectangle with these edges.
    pub const fn new(left: f32, top: f32, right: f32, bottom: f32) -> Rect {
        Rect { left, top, right, bottom }
    }

    /// The rectangle with this top left corner and size.
    pub const fn sized(left: f32, top: f32, width: f32, height: f32) -> Rect {
        Rect::new(left, top, left + width, top + height)
    }

    /// The distance between the left and right edges.
    pub fn width(self) -> f32 {
        self.right - self.left
    }

    /// The distance between the top and bottom edges.
    pub fn height(self) -> f32 {
        self.bottom - self.top
    }

    /// The top left corner.
    pub fn origin(self) -> Point {
        Point::new(self.left, self.top)
    }

    /// The middle.
    pub fn center(self) -> Point {
        Point::new((self.left + self.right) / 2.0, (self.top + self.bottom) / 2.0)
    }

    /// Whether it has no area.
    pub fn is_empty(self) -> bool {
        !(self.left < self.right && self.top < self.bottom)
    }

    /// Whether `point` is inside or on an edge.
    pub fn contains(self, point: Point) -> bool {
        (self.left..=self.right).contains(&point.x) && (self.top..=self.bottom).contains(&point.y)
    }

    /// Whether the two overlap or touch.
    pub fn intersects(self, other: Rect) -> bool {
        self.left <= other.right
            && other.left <= self.right
            && self.top <= other.bottom
            && other.top <= self.bottom
    }

    /// The smallest rectangle around both.
    pub fn union(self, other: Rect) -> Rect {
        Rect::new(
            self.left.min(other.left),
            self.top.min(other.top),
            self.right.max(other.right),
            self.bottom.max(other.bottom),
        )
    }

    /// What both cover, which may be [empty](Rect::is_empty).
    pub fn intersection(self, other: Rect) -> Rect {
        let (left, top) = (self.left.max(other.left), self.top.max(other.top));
        let (right, bottom) = (self.right.min(other.right), self.bottom.min(other.bottom));
        Rect::new(left, top, right.max(left), bottom.max(top))
    }

    /// The rectangle moved by `offset`.
    pub fn translate(self, offset: Point) -> Rect {
        let Point { x, y } = offset;
        Rect::new(self.left + x, self.top + y, self.right + x, self.bottom + y)
    }

    /// The rectangle grown by `x` on the left and right, and by `y` at the top and bottom.
    pub fn inflate(self, x: f32, y: f32) -> Rect {
        Rect::new(self.left - x, self.top - y, self.right + x, self.bottom + y)
    }
}
