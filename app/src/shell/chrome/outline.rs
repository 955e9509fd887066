//! The panel that lists the note's headings.

use radicand_views::{Point, Rect};

use super::controls::State;
use super::scene::{Align, text_width};
use super::{Builder, cut_left, cut_right};
use crate::shell::Action;

const ROW_HEIGHT: f32 = 26.0;

impl Builder<'_> {
    pub(super) fn outline(&mut self) {
        if self.layout.outline.is_empty() {
            return;
        }
        let panel = self.panel(self.layout.outline, self.colors.panel, cut_right);
        let (document, area) = (self.shell.document(), panel.inflate(-8.0, -8.0));
        let headings = &document.digest.headings;
        let mut row = Rect { bottom: area.top + ROW_HEIGHT, ..area };
        if headings.is_empty() {
            return self.scene.label(row, "Headings appear here", self.colors.soft, Align::Center);
        }
        let top = document.editor.page().scroll_position().0 + 1;
        let current = headings.partition_point(|heading| heading.block <= top).saturating_sub(1);
        let room = (area.height() / ROW_HEIGHT) as usize;
        let last = headings.len().saturating_sub(room);
        let first = self.shell.outline_top.unwrap_or(current.saturating_sub(room / 2)).min(last);
        self.scene.target(panel, Action::Outline { first, last }, "");
        for (index, heading) in headings.iter().enumerate().skip(first).take(room) {
            let state = if index == current { State::On } else { State::Plain };
            let mut text = row.inflate(-8.0, 0.0);
            cut_left(&mut text, 12.0 * f32::from(heading.level - 1));
            let is_cut = self.hovers(row) && text_width(&heading.text) > text.width();
            let tip = if is_cut { heading.text.as_str() } else { "" };
            let color = self.flat(row, state, Action::GoTo(heading.block), tip);
            let color =
                if heading.level == 1 && state == State::Plain { self.colors.text } else { color };
            self.scene.label(text, &heading.text, color, Align::Left);
            row = row.translate(Point::new(0.0, ROW_HEIGHT));
        }
    }
}
