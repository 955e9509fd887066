//! Frames, shades and strokes around or across a slot.

use radicand_model::{Class, Enclosure, Expr};

use super::row::Row;
use super::{Context, Layout};
use crate::boxes::{BoxId, Content, Paint};
use crate::{Color, Path, Point, Rect};

/// `\fboxsep`.
const PADDING: f32 = 0.3;
/// How far a stroke across the content reaches beyond it.
const OVERSHOOT: f32 = 0.1;

impl Layout<'_> {
    pub(super) fn enclosure(
        &mut self,
        row: &mut Row,
        token: &Expr,
        enclosure: &Enclosure,
        cx: &Context,
    ) {
        use Enclosure::*;
        let content = self.boxed(token, 0, &cx.narrowed(1.0));
        let (body, em) = (self.tree[content], cx.em);
        let tight = Rect::new(0.0, -body.ascent, body.width, body.descent);
        let (padded, near) = (
            tight.inflate(PADDING * em, PADDING * em),
            tight.inflate(OVERSHOOT * em, OVERSHOOT * em),
        );
        let line =
            |points: &[(f32, f32)]| Path::polyline(points.iter().map(|&(x, y)| Point::new(x, y)));
        let Rect { left, top, right, bottom } = near;
        let (rising, falling) = ([(left, bottom), (right, top)], [(left, top), (right, bottom)]);
        let mut parts = vec![(content, Point::ZERO)];
        let strokes = match enclosure {
            Cancel => vec![line(&rising)],
            CancelArrow => {
                let (run, rise) = (near.width(), near.height());
                let length = run.hypot(rise);
                let (along, up) = (0.3 * em * run / length, 0.3 * em * rise / length);
                let tip = (right + along / 2.0, top - up / 2.0);
                let barb = |side: f32| (tip.0 - along + side * up, tip.1 + up + side * along);
                vec![line(&[(left, bottom), tip]), line(&[barb(0.35), tip, barb(-0.35)])]
            }
            BackCancel => vec![line(&falling)],
            CrossCancel => vec![line(&rising), line(&falling)],
            Strike => vec![line(&[(0.0, -cx.axis()), (body.width, -cx.axis())])],
            Circle => {
                let radius = |side: f32| side.max(near.height()) * std::f32::consts::FRAC_1_SQRT_2;
                let Point { x, y } = near.center();
                vec![Path::ellipse(
                    Rect::new(x, y, x, y).inflate(radius(near.width()), radius(0.0)),
                )]
            }
            Actuarial => vec![line(&[(left, top), (right, top), (right, bottom)])],
            Phase => {
                vec![line(&[(left, top), (left - near.height() / 2.0, bottom), (right, bottom)])]
            }
            LongDivision => {
                let (foot, belly) = (left - 0.25 * em, left + 0.05 * em);
                let mut path = line(&[(right, top), (foot, top)]);
                let third = near.height() / 3.0;
                path.cubic_to(
                    Point::new(belly, top + third),
                    Point::new(belly, bottom - third),
                    Point::new(foot, bottom),
                );
                vec![path]
            }
            Shade(color) => {
                parts.push(self.shade(padded, color, cx));
                Vec::new()
            }
            ColorFrame(colors) => {
                parts.push(self.shade(padded, &colors.1, cx));
                let paint = Color::parse(&colors.0).map_or(cx.paint, Paint::Named);
                parts.extend(self.frame(padded, &cx.painted(paint)));
                Vec::new()
            }
            _ => {
                parts.extend(self.frame(padded, cx));
                Vec::new()
            }
        };
        parts.extend(strokes.iter().map(|path| self.stroke(path, false, cx)));
        // A cancelled term keeps its place among its neighbours.
        let crosses = matches!(enclosure, Cancel | CancelArrow | BackCancel | CrossCancel | Strike);
        let margin = parts.iter().fold(0.0, |left, (_, at)| at.x.min(left));
        if !crosses {
            parts.iter_mut().for_each(|(_, at)| at.x += cx.thickness() - margin);
        }
        let node = self.group(&parts, cx);
        self.tree[node].width =
            if crosses { body.width } else { self.tree[node].width + cx.thickness() };
        self.push_atom(row, node, Class::Ordinary, cx);
    }

    fn shade(&mut self, rect: Rect, color: &str, cx: &Context) -> (BoxId, Point) {
        let paint = Paint::Named(Color::parse(color).unwrap_or(Color::TRANSPARENT));
        let (node, at) = self.rule(rect, &cx.painted(paint));
        self.tree[node].content = Content::Shade;
        (node, at)
    }

    fn frame(&mut self, rect: Rect, cx: &Context) -> [(BoxId, Point); 4] {
        let outer = rect.inflate(cx.thickness(), cx.thickness());
        let sides = [
            Rect { bottom: rect.top, ..outer },
            Rect { top: rect.bottom, ..outer },
            Rect { right: rect.left, ..outer },
            Rect { left: rect.right, ..outer },
        ];
        sides.map(|side| self.rule(side, cx))
    }
}
