//! What floats over the page and takes no keys itself: the editor's pop-up, and tooltips.

use radicand_icons::editor::Selection;
use radicand_views::Rect;

use super::list::{LINE_HEIGHT, PADDING, Row};
use super::{Align, Builder, Look, Node, Role, cut_top, text_width, wrap};
use crate::shell::Action;

/// The least distance from a floating thing to the window's edge.
pub(in crate::shell) const MARGIN: f32 = 8.0;
const MAX_POPUP_HEIGHT: f32 = 420.0;
const MAX_CLEARED_HEIGHT: f32 = 130.0;

impl Builder<'_> {
    /// The editor's list or tooltip.
    pub(super) fn popup(&mut self) {
        let Some(popup) = self.shell.editor().popup() else { return };
        let anchor = self.layout.in_window(self.shell.editor().popup_anchor());
        let formula = self.formula_rect().filter(|_| popup.selected.is_some());
        let Rect { top, bottom, .. } = formula.map_or(anchor, |formula| formula.union(anchor));
        let (anchor, rows) = (Rect { top, bottom, ..anchor }, Row::of_popup(popup));
        let rect = self.list_beside(anchor, &popup.title, &rows, popup.selected);
        if popup.selected.is_none() {
            self.node(Node::new(Role::Decoration, "", rect).action(Action::Page));
        }
    }

    /// Shows a list under `anchor` if there is room and otherwise above, and returns its place.
    pub fn list_beside(
        &mut self,
        anchor: Rect,
        title: &str,
        rows: &[Row],
        selected: Option<usize>,
    ) -> Rect {
        let anchor = anchor.inflate(PADDING + 10.0, 6.0);
        let (above, below) =
            (anchor.top - MARGIN, self.layout.window.bottom - MARGIN - anchor.bottom);
        let list = self.measure(title, rows, selected, above.max(below).min(MAX_POPUP_HEIGHT));
        let top = if list.height <= below { anchor.bottom } else { anchor.top - list.height };
        let rect = self.on_screen(Rect::sized(anchor.left, top, list.width, list.height));
        self.card(rect);
        self.list(rect, &list);
        rect
    }

    /// The formula that the caret is in, if it is low enough for a list to stand clear of it.
    fn formula_rect(&self) -> Option<Rect> {
        let Selection::Formula { at, .. } = self.shell.editor().selection() else { return None };
        let rects = self.shell.editor().page().selection_rects(at..at.after_icon());
        let rect = self.layout.in_window(rects.into_iter().reduce(Rect::union)?);
        (rect.height() <= MAX_CLEARED_HEIGHT).then_some(rect)
    }

    pub(super) fn tooltip(&mut self) {
        let Some((target, at)) = self.shell.pointer.tooltip() else { return };
        let lines = wrap(&target.tip, 520.0);
        let width = lines.iter().map(|line| text_width(line)).fold(0.0, f32::max) + 18.0;
        let height = lines.len() as f32 * LINE_HEIGHT + 8.0;
        let fits_below = target.rect.bottom + height + 2.0 * MARGIN < self.layout.window.bottom;
        let top =
            if fits_below { target.rect.bottom + 6.0 } else { target.rect.top - 6.0 - height };
        let rect = self.on_screen(Rect::sized(at.x - width / 2.0, top, width, height));
        self.group(Node::new(Role::Tooltip, &target.tip, rect), |ui| {
            ui.add(rect, Look::Rounded(ui.colors.text));
            let mut rest = rect.inflate(-9.0, -4.0);
            for line in lines {
                ui.label(cut_top(&mut rest, LINE_HEIGHT), line, ui.colors.paper, Align::Left);
            }
        });
    }

    /// The nearest rectangle that is inside the window and on whole pixels.
    pub fn on_screen(&self, rect: Rect) -> Rect {
        let room = self.layout.window.inflate(-MARGIN, -MARGIN);
        let (width, height) = (rect.width().min(room.width()), rect.height().min(room.height()));
        let left = rect.left.min(room.right - width).max(room.left);
        let top = rect.top.min(room.bottom - height).max(room.top);
        Rect::sized(left.round(), top.round(), width.round(), height.round())
    }
}
