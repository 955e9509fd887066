//! Phantoms, smashes, laps and raised boxes.

use radicand_model::{Adjustment, Class, Expr};

use super::row::Row;
use super::token::length;
use super::{Context, Layout};
use crate::Point;
use crate::boxes::Paint;

impl Layout<'_> {
    pub(super) fn adjustment(
        &mut self,
        row: &mut Row,
        token: &Expr,
        adjustment: Adjustment,
        cx: &Context,
    ) {
        use Adjustment::*;
        let is_phantom = matches!(adjustment, Phantom | HorizontalPhantom | VerticalPhantom);
        let paint = if is_phantom { Paint::Unseen } else { cx.paint };
        let content = self.boxed(token, 0, &Context { paint, ..cx.narrowed(0.0) });
        let body = self.tree[content];
        let at = match adjustment {
            LapLeft => Point::new(-body.width, 0.0),
            LapCenter => Point::new(-body.width / 2.0, 0.0),
            Raise(distance) => Point::new(0.0, -length(distance, cx)),
            Center => Point::new(0.0, (body.ascent - body.descent) / 2.0 - cx.axis()),
            _ => Point::ZERO,
        };
        let id = self.group(&[(content, at)], cx);
        let node = &mut self.tree[id];
        if matches!(adjustment, VerticalPhantom | LapLeft | LapCenter | LapRight) {
            node.width = 0.0;
        }
        if matches!(adjustment, HorizontalPhantom | Smash | SmashTop) {
            node.ascent = 0.0;
        }
        if matches!(adjustment, HorizontalPhantom | Smash | SmashBottom) {
            node.descent = 0.0;
        }
        self.push_atom(row, id, Class::Ordinary, cx);
    }
}
