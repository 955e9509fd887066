//! Rows to choose from, as pop-ups, the context menu and the command palette show them.

use radicand_views::Rect;

use super::scene::{Align, Look, math_bounds, text_width, wrap};
use super::{Builder, cut_left, cut_right, cut_top};
use crate::shell::overlay::Row;

pub(super) const PADDING: f32 = 5.0;
pub(super) const LINE_HEIGHT: f32 = 19.0;
const ROW_HEIGHT: f32 = 27.0;
const SEPARATOR_HEIGHT: f32 = 9.0;
const MAX_ROW_HEIGHT: f32 = 160.0;
const MAX_MATH_WIDTH: f32 = 520.0;
const MAX_TEXT_WIDTH: f32 = 480.0;
const GAP: f32 = 22.0;

/// A list that has been measured.
pub(super) struct List<'a> {
    title: Vec<&'a str>,
    /// Each row that has room, with its index and its height.
    rows: Vec<(usize, &'a Row, f32)>,
    total: usize,
    selected: Option<usize>,
    label_width: f32,
    pub width: f32,
    pub height: f32,
}

impl Builder<'_> {
    /// Measures as many rows as fit in `room`, among them the selected one.
    pub(super) fn measure<'a>(
        &self,
        title: &'a str,
        rows: &'a [Row],
        selected: Option<usize>,
        room: f32,
    ) -> List<'a> {
        let title = wrap(title, MAX_TEXT_WIDTH);
        let title_height =
            if title.is_empty() { 0.0 } else { title.len() as f32 * LINE_HEIGHT + 6.0 };
        let registry = self.shell.editor().registry();
        let (mut height, mut shown, mut math_width) =
            (2.0 * PADDING + title_height, Vec::new(), 0_f32);
        let anchor = selected.unwrap_or(0).min(rows.len().saturating_sub(1));
        for index in (0..rows.len().min(anchor + 1)).rev().chain(anchor + 1..rows.len()) {
            let row = &rows[index];
            let math =
                row.expr.as_ref().map(|expr| math_bounds(expr, registry)).unwrap_or_default();
            let own = (math.height() + 9.0).ceil().clamp(ROW_HEIGHT, MAX_ROW_HEIGHT);
            let own = own + if row.starts_group { SEPARATOR_HEIGHT } else { 0.0 };
            if height + own > room && !shown.is_empty() {
                break;
            }
            height += own;
            math_width = math_width.max((math.width() + 2.0).ceil().min(MAX_MATH_WIDTH));
            shown.push((index, row, own));
        }
        shown.sort_by_key(|row| row.0);

        let column = |text: &str| match text_width(text) {
            0.0 => 0.0,
            width => width.min(MAX_TEXT_WIDTH) + GAP,
        };
        let with_math = shown.iter().filter(|row| row.1.expr.is_some());
        let label_width = with_math.map(|row| column(&row.1.label)).fold(0.0, f32::max);
        let widths = shown.iter().map(|(_, row, _)| match row.expr {
            Some(_) => label_width + math_width + column(&row.detail),
            None => column(&row.label) + column(&row.detail),
        });
        let content = widths.chain(title.iter().map(|line| text_width(line))).fold(0.0, f32::max);
        let width = content + 2.0 * PADDING + 20.0;
        List { title, rows: shown, total: rows.len(), selected, label_width, width, height }
    }

    pub(super) fn list(&mut self, rect: Rect, list: &List) {
        let colors = self.colors;
        let is_squeezed = list.width > rect.width() + 1.0;
        let mut rest = rect.inflate(-PADDING, -PADDING);
        if !list.title.is_empty() {
            let mut title = cut_top(&mut rest, list.title.len() as f32 * LINE_HEIGHT + 6.0)
                .inflate(-10.0, -3.0);
            for line in &list.title {
                self.scene.label(cut_top(&mut title, LINE_HEIGHT), line, colors.text, Align::Left);
            }
        }
        if let Some(first) = list.rows.first().filter(|_| list.rows.len() < list.total) {
            let unit = rest.height() / list.total as f32;
            let length = (unit * list.rows.len() as f32).max(8.0);
            let top = (rest.top + unit * first.0 as f32).min(rest.bottom - length);
            self.scene
                .add(Rect::sized(rest.right + 1.0, top, 2.0, length), Look::Fill(colors.faint));
        }
        for &(index, row, height) in &list.rows {
            let mut rect = cut_top(&mut rest, height);
            if row.starts_group {
                let line = cut_top(&mut rect, SEPARATOR_HEIGHT).inflate(-6.0, -4.0);
                self.scene.add(line, Look::Fill(colors.line));
            }
            if list.selected == Some(index) {
                self.scene.add(rect, Look::Rounded(colors.chosen));
            } else if self.hovers(rect) && list.selected.is_some() {
                self.scene.add(rect, Look::Rounded(colors.hover));
            }
            self.scene.target(rect, row.action.clone(), "");
            let mut rect = rect.inflate(-10.0, 0.0);
            let label_width = match is_squeezed {
                true => list.label_width.min(rect.width() / 2.0),
                false => list.label_width,
            };
            let most =
                if row.expr.is_some() && is_squeezed { rect.width() / 4.0 } else { MAX_TEXT_WIDTH };
            let detail = cut_right(&mut rect, text_width(&row.detail).min(most));
            self.scene.label(detail, &row.detail, colors.soft, Align::Right);
            let Some(expr) = row.expr.clone() else {
                self.scene.label(rect, &row.label, colors.text, Align::Left);
                continue;
            };
            self.scene.label(
                cut_left(&mut rect, label_width),
                &row.label,
                colors.text,
                Align::Left,
            );
            self.scene.add(rect, Look::Math { expr, color: colors.text, align: Align::Left });
        }
    }
}
