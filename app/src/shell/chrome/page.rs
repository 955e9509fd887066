//! What the chrome draws on the page: its scroll bar, the marks of spelling, and the hint on an empty one.

use radicand_views::Rect;

use super::{Align, Builder, Look, Node, Role, cut_right};
use crate::shell::Action;

impl Builder<'_> {
    pub(super) fn invitation(&mut self) {
        let editor = self.shell.editor();
        if editor.page().note().end() == Default::default() && editor.note().block_count() == 1 {
            let caret = self.layout.in_window(editor.caret_rect());
            let rect = Rect { left: caret.right + 6.0, right: self.layout.page.right, ..caret };
            let color = self.colors.faint.mix(self.colors.soft, 0.4);
            self.label(
                rect,
                "Write here.  $ starts a formula, and # a heading.",
                color,
                Align::Left,
            );
        }
    }

    pub(super) fn misspellings(&mut self) {
        self.clipped(self.layout.page, |ui| {
            for word in ui.shell.misspelled_rects() {
                let under = (word.top + 0.8 * word.height()).round();
                ui.add(
                    Rect { top: under, bottom: under + 4.0, ..word },
                    Look::Wave(ui.colors.error),
                );
            }
        });
    }

    pub(super) fn scroll_bar(&mut self) {
        let Some(position) = self.shell.document().scroll_share() else { return };
        let share =
            (super::TYPICAL_BLOCKS / self.shell.editor().note().block_count() as f32).min(0.7);
        let track = cut_right(&mut { self.layout.page }, 13.0);
        let length = (track.height() * share).max(36.0).round();
        let travel = (track.height() - length).max(1.0);
        let thumb = Rect::sized(track.left, track.top + (travel * position).round(), 13.0, length);
        let action = Action::ScrollBar { thumb, travel };
        self.node(Node::new(Role::ScrollBar, "Note", track).action(action));
        let (color, inset) = match self.hovers(track) || self.shell.pointer.is_on_thumb() {
            true => (self.colors.faint, -3.0),
            false => (self.colors.line, -4.0),
        };
        self.add(thumb.inflate(inset, -3.0), Look::Rounded(color));
    }
}
