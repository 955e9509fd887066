//! What floats over the page: pop-ups, menus, the command palette, questions and tooltips.

use radicand_icons::editor::Selection;
use radicand_views::{Color, Point, Rect};

use super::controls::button_width;
use super::list::{LINE_HEIGHT, PADDING};
use super::scene::{Align, Look, text_width, wrap};
use super::{Builder, cut_bottom, cut_right, cut_top};
use crate::shell::Action;
use crate::shell::field::FieldName;
use crate::shell::overlay::{Overlay, Question, Row};

const MARGIN: f32 = 8.0;
const PALETTE_WIDTH: f32 = 560.0;
const MAX_POPUP_HEIGHT: f32 = 420.0;
const MAX_CLEARED_HEIGHT: f32 = 130.0;
/// The width and the height that the context menu keeps for itself when rewrites are to come.
const MENU_WITH_REWRITES: (f32, f32) = (400.0, 480.0);

impl Builder<'_> {
    pub(super) fn overlay(&mut self) {
        let (shell, window) = (self.shell, self.layout.window);
        let Some(overlay) = &shell.overlay else { return self.popup() };
        self.scene.target(window, Action::Dismiss, "");
        match overlay {
            Overlay::Palette { rows, selected, .. } => {
                let list =
                    self.measure("", rows, Some(*selected), (window.height() - 140.0).min(390.0));
                let mut rest = self.sheet(40.0 + list.height.max(36.0));
                cut_top(&mut rest, 7.0);
                let field = cut_top(&mut rest, 33.0).inflate(-7.0, 0.0);
                self.field(field, FieldName::Overlay, "Search commands");
                if rows.is_empty() {
                    self.scene.label(
                        rest,
                        "No such command applies here",
                        self.colors.soft,
                        Align::Center,
                    );
                }
                self.list(rest, &list);
            }
            Overlay::Prompt { prompt, .. } => {
                let mut rest = self.sheet(80.0).inflate(-12.0, -10.0);
                self.scene.label(cut_top(&mut rest, 22.0), prompt, self.colors.text, Align::Left);
                self.field(cut_bottom(&mut rest, 31.0), FieldName::Overlay, "");
            }
            Overlay::Menu { at, selected, has_rewrites } => {
                self.context_menu(*at, *selected, *has_rewrites)
            }
            Overlay::Question(question) => self.question(question),
        }
    }

    fn context_menu(&mut self, at: Point, selected: Option<usize>, has_rewrites: bool) {
        let rows = self.shell.context_rows();
        let corner = Point::new(at.x + 2.0, at.y + 10.0);
        let in_formula = matches!(self.shell.editor().selection(), Selection::Formula { .. });
        let room = (has_rewrites && in_formula).then(|| self.room_for_rewrites(corner));
        let height = room.unwrap_or(self.layout.window.inflate(-MARGIN, -MARGIN)).height();
        let list = self.measure("", &rows, selected, height);
        let rect = self.on_screen(match room {
            Some(room) => Rect { bottom: room.top + list.height, ..room },
            None => Rect::sized(corner.x, corner.y, list.width, list.height),
        });
        self.card(rect);
        self.list(rect, &list);
    }

    /// Where the context menu can grow as its rewrites arrive, so that no row moves. That is under
    /// the selection, or else on the side of it that has more room.
    fn room_for_rewrites(&self, corner: Point) -> Rect {
        let (width, height) = MENU_WITH_REWRITES;
        let window = self.layout.window;
        let subject =
            self.layout.in_window(self.shell.editor().popup_anchor()).inflate(MARGIN, 4.0);
        let left = if subject.bottom + height + MARGIN <= window.bottom {
            corner.x
        } else if window.right - subject.right >= width.min(subject.left) {
            subject.right
        } else {
            subject.left - width
        };
        let room = self.on_screen(Rect::sized(left, subject.bottom, width, height));
        Rect { bottom: window.bottom - MARGIN, ..room }
    }

    /// The editor's list or tooltip, under its place if there is room and otherwise above.
    fn popup(&mut self) {
        let Some(popup) = self.shell.editor().popup() else { return };
        let anchor = self.layout.in_window(self.shell.editor().popup_anchor());
        let formula = self.formula_rect().filter(|_| popup.selected.is_some());
        let Rect { top, bottom, .. } = formula.map_or(anchor, |formula| formula.union(anchor));
        let anchor = Rect { top, bottom, ..anchor }.inflate(PADDING + 10.0, 6.0);
        let rows = Row::of_popup(popup);
        let (above, below) =
            (anchor.top - MARGIN, self.layout.window.bottom - MARGIN - anchor.bottom);
        let room = above.max(below).min(MAX_POPUP_HEIGHT);
        let list = self.measure(&popup.title, &rows, popup.selected, room);
        let top = if list.height <= below { anchor.bottom } else { anchor.top - list.height };
        let rect = self.on_screen(Rect::sized(anchor.left, top, list.width, list.height));
        self.card(rect);
        self.list(rect, &list);
        if popup.selected.is_none() {
            self.scene.target(rect, Action::Page, "");
        }
    }

    /// The formula that the caret is in, if it is low enough for a list to stand clear of it.
    fn formula_rect(&self) -> Option<Rect> {
        let Selection::Formula { at, .. } = self.shell.editor().selection() else { return None };
        let rects = self.shell.editor().page().selection_rects(at..at.after_icon());
        let rect = self.layout.in_window(rects.into_iter().reduce(Rect::union)?);
        (rect.height() <= MAX_CLEARED_HEIGHT).then_some(rect)
    }

    /// A card that hangs from the toolbar.
    fn sheet(&mut self, height: f32) -> Rect {
        let (left, top) =
            (self.layout.page.center().x - PALETTE_WIDTH / 2.0, self.layout.toolbar.bottom + 14.0);
        let rect = self.on_screen(Rect::sized(left, top, PALETTE_WIDTH, height));
        self.card(rect);
        rect
    }

    fn question(&mut self, question: &Question) {
        let (window, colors) = (self.layout.window, self.colors);
        self.scene.add(window, Look::Fill(Color::BLACK.with_alpha(50)));
        self.scene.target(window, Action::Nothing, "");
        let buttons: f32 = question.labels().map(|label| button_width(label) + 8.0).sum();
        let width = buttons.max(420.0).min(window.width() - 60.0);
        let lines = wrap(&question.detail, width);
        let height = lines.len() as f32 * LINE_HEIGHT + 116.0;
        let (left, top) =
            (window.center().x - width / 2.0 - 22.0, (window.height() - height) / 3.0);
        let rect = self.on_screen(Rect::sized(left, top, width + 44.0, height));
        self.card(rect);
        let mut rest = rect.inflate(-22.0, -18.0);
        self.scene.heading(cut_top(&mut rest, 24.0), &question.title, colors.text);
        cut_top(&mut rest, 6.0);
        for line in lines {
            self.scene.label(cut_top(&mut rest, LINE_HEIGHT), line, colors.soft, Align::Left);
        }
        let mut row = cut_bottom(&mut rest, 30.0);
        for (index, label) in question.labels().enumerate().rev() {
            let rect = cut_right(&mut row, button_width(label));
            self.button(rect, label, index == question.selected, Action::Answer(index));
            cut_right(&mut row, 8.0);
        }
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
        self.scene.add(rect, Look::Rounded(self.colors.text));
        let mut rest = rect.inflate(-9.0, -4.0);
        for line in lines {
            self.scene.label(cut_top(&mut rest, LINE_HEIGHT), line, self.colors.paper, Align::Left);
        }
    }

    /// The nearest rectangle that is inside the window and on whole pixels.
    fn on_screen(&self, rect: Rect) -> Rect {
        let room = self.layout.window.inflate(-MARGIN, -MARGIN);
        let (width, height) = (rect.width().min(room.width()), rect.height().min(room.height()));
        let left = rect.left.min(room.right - width).max(room.left);
        let top = rect.top.min(room.bottom - height).max(room.top);
        Rect::sized(left.round(), top.round(), width.round(), height.round())
    }
}
