//! The list of a panel. It may be of any length, since only the rows in view are made.

use std::cell::Cell;
use std::rc::Rc;

use radicand_icons::editor::KeyCode;
use radicand_views::Rect;

use super::list::Row;
use super::look::{Align, Look, math_bounds, text_width};
use super::pieces;
use super::tree::{Gesture, Node, Role};
use super::{Builder, cut_left, cut_right, cut_top};
use crate::shell::Action;

const ROW_HEIGHT: f32 = 26.0;
const MAX_ROW_HEIGHT: f32 = 72.0;
const INDENT: f32 = 13.0;

/// Which row of a list is marked, and how far the list is scrolled. The list's node shares it with
/// the panel, so the shell works the arrows and the wheel of every list.
#[derive(Clone, Default)]
pub(in crate::shell) struct Rows(Rc<Place>);

#[derive(Default)]
struct Place {
    marked: Cell<usize>,
    top: Cell<usize>,
    /// Whether the marked row is to be brought into view.
    reveals: Cell<bool>,
    /// How many rows there were, and how many of them in view, when the list was last shown.
    counts: Cell<(usize, usize)>,
}

impl Rows {
    pub fn marked(&self) -> usize {
        self.0.marked.get()
    }

    /// Marks a row and brings it into view.
    pub fn mark(&self, row: usize) {
        self.0.marked.set(row);
        self.0.reveals.set(true);
    }

    /// Keeps the mark on its row, which has moved here.
    pub fn follow(&self, row: usize) {
        self.0.marked.set(row);
    }

    pub fn scroll_by(&self, rows: isize) {
        self.0.top.set(self.0.top.get().saturating_add_signed(rows));
    }

    /// Whether the key moves the mark.
    pub fn key(&self, code: KeyCode) -> bool {
        let (marked, (count, in_view)) = (self.marked(), self.0.counts.get());
        let row = match code {
            KeyCode::Up => marked.saturating_sub(1),
            KeyCode::Down => marked + 1,
            KeyCode::PageUp => marked.saturating_sub(in_view),
            KeyCode::PageDown => marked + in_view,
            KeyCode::Home => 0,
            KeyCode::End => count,
            _ => return false,
        };
        self.mark(row.min(count.saturating_sub(1)));
        true
    }
}

impl Builder<'_> {
    /// Shows a list of `count` rows, of which `row` makes each that is needed.
    pub fn rows(
        &mut self,
        area: Rect,
        name: &str,
        rows: &Rows,
        count: usize,
        row: impl Fn(usize) -> Row,
    ) {
        let registry = self.shell.editor().registry();
        let height = |row: &Row| {
            let math = row.expr.as_ref().map(|expr| math_bounds(expr, registry).height());
            let math = math.or_else(|| pieces::height(&row.pieces, registry));
            math.map_or(ROW_HEIGHT, |math| (math + 8.0).ceil().clamp(ROW_HEIGHT, MAX_ROW_HEIGHT))
        };
        // The first row of the view that ends with the row at `last`.
        let top_for = |last: usize| {
            let mut room = area.height();
            let fits = |&index: &usize| {
                room -= height(&row(index));
                room >= 0.0
            };
            (0..count.min(last + 1)).rev().take_while(fits).last().unwrap_or(last)
        };
        let marked = rows.marked().min(count.saturating_sub(1));
        let mut top = rows.0.top.get();
        if rows.0.reveals.take() {
            top = top.clamp(top_for(marked), marked);
        }
        if top + (area.height() / ROW_HEIGHT) as usize >= count {
            top = top.min(top_for(count.saturating_sub(1)));
        }
        rows.0.marked.set(marked);
        rows.0.top.set(top);

        let mut node = Node::new(Role::List, name, area).action(Action::Nothing);
        node.rows = Some(rows.clone());
        let (mut rest, mut in_view) = (Rect { bottom: f32::MAX, ..area }, 0);
        self.group(node, |ui| {
            ui.clipped(area, |ui| {
                for index in top..count {
                    if rest.top >= area.bottom {
                        break;
                    }
                    let row = row(index);
                    let rect = cut_top(&mut rest, height(&row));
                    ui.panel_row(rect, &row, rows, (index, count));
                    in_view += usize::from(rect.bottom <= area.bottom);
                }
            })
        });
        rows.0.counts.set((count, in_view));
        if in_view < count {
            let unit = area.height() / count as f32;
            let length = (unit * in_view as f32).max(16.0);
            let top = (area.top + unit * top as f32).min(area.bottom - length);
            let thumb = Rect::sized(area.right + 2.0, top.round(), 3.0, length.round());
            self.add(thumb, Look::Rounded(self.colors.line));
        }
    }

    fn panel_row(&mut self, rect: Rect, row: &Row, rows: &Rows, rank @ (index, _): (usize, usize)) {
        let (colors, is_marked) = (self.colors, index == rows.marked());
        let marking = |action: &Action| {
            let (rows, action) = (rows.clone(), action.clone());
            Action::call(move |shell| {
                rows.mark(index);
                shell.perform(action.clone());
            })
        };
        let mut rest = rect.inflate(-7.0, 0.0);
        cut_left(&mut rest, INDENT * row.depth as f32);
        let icon = row.icon.map(|icon| (icon, cut_left(&mut rest, 16.0)));
        cut_left(&mut rest, if icon.is_some() { 4.0 } else { 0.0 });
        // The label has its room first, though not all of it.
        let spare = rest.width() - 1.16 * text_width(&row.label) - 8.0;
        let detail_width = text_width(&row.detail).min(spare.max(rest.width() / 4.0));
        let detail = cut_right(&mut rest, detail_width + detail_width.min(8.0));
        let is_hovered = self.hovers(rect);
        let is_cut = is_hovered && text_width(&row.label) > rest.width();
        let mut node = row.node(rect, marking(&row.action), rank).selected(is_marked);
        for (_, menu) in node.gestures.iter_mut().filter(|it| it.0 == Gesture::Context) {
            *menu = marking(menu);
        }
        self.group(node.tip(if is_cut { &row.label } else { "" }), |ui| {
            let fill = if row.is_current {
                Some(colors.chosen)
            } else {
                is_hovered.then_some(colors.hover)
            };
            fill.into_iter().for_each(|fill| ui.add(rect, Look::Rounded(fill)));
            let color = match (row.is_current, row.is_heading || is_hovered) {
                (true, _) => colors.accent,
                (false, true) => colors.text,
                (false, false) => colors.soft.mix(colors.text, 0.45),
            };
            icon.into_iter().for_each(|(icon, at)| ui.add(at, Look::Icon(icon, colors.soft)));
            match &row.expr {
                Some(expr) => ui.formula(rest, expr, colors.text, Align::Left),
                None if !row.pieces.is_empty() => ui.pieces(rest, &row.pieces, color),
                None if row.is_bold => ui.heading(rest, &row.label, color),
                None => ui.label(rest, &row.label, color, Align::Left),
            }
            if !row.detail.is_empty() {
                ui.label(detail, &row.detail, colors.soft, Align::Right);
            }
            if is_marked && ui.has_keyboard() {
                ui.add(rect, Look::Ring(colors.accent));
            }
        });
    }
}
