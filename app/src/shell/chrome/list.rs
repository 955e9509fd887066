//! Rows to choose from, as pop-ups, the context menu and the picker show them.

use radicand_icons::editor::Popup;
use radicand_model::Expr;
use radicand_views::Rect;

use super::icons::Icon;
use super::look::{Align, Look, math_bounds, text_width, wrap};
use super::tree::{Gesture, Node, Role};
use super::{Builder, cut_left, cut_right, cut_top};
use crate::folder::Piece;
use crate::shell::Action;

pub(super) const PADDING: f32 = 5.0;
pub(in crate::shell) const LINE_HEIGHT: f32 = 19.0;
const ROW_HEIGHT: f32 = 27.0;
const SEPARATOR_HEIGHT: f32 = 9.0;
const MAX_ROW_HEIGHT: f32 = 160.0;
const MAX_MATH_WIDTH: f32 = 520.0;
const MAX_TEXT_WIDTH: f32 = 480.0;
const GAP: f32 = 22.0;

/// One row of a list.
#[derive(Clone, Default)]
pub(in crate::shell) struct Row {
    pub label: String,
    pub expr: Option<Expr>,
    pub detail: String,
    pub action: Action,
    pub gestures: Vec<(Gesture, Action)>,
    /// Whether a line parts it from the rows above, in a floating list.
    pub starts_group: bool,
    /// How far it is indented, in a panel.
    pub depth: usize,
    pub icon: Option<Icon>,
    pub is_heading: bool,
    pub is_bold: bool,
    /// Text and formulas to show in the place of its label, in a panel.
    pub pieces: Vec<Piece>,
    /// Whether it stands for what the page shows.
    pub is_current: bool,
}

impl Row {
    pub fn new(label: impl Into<String>, action: Action) -> Row {
        Row { label: label.into(), action, ..Row::default() }
    }

    pub fn detail(self, detail: impl Into<String>) -> Row {
        Row { detail: detail.into(), ..self }
    }

    pub fn of_popup(popup: &Popup) -> Vec<Row> {
        let rows = popup.rows.iter().enumerate().map(|(index, row)| Row {
            expr: row.expr.clone(),
            ..Row::new(&row.label, Action::Choose(index)).detail(&row.detail)
        });
        rows.collect()
    }

    pub(super) fn node(&self, rect: Rect, action: Action, rank: (usize, usize)) -> Node {
        let mut node = Node::new(Role::Row, &self.label, rect).action(action);
        node.rank = Some(rank);
        node.gestures.clone_from(&self.gestures);
        node
    }
}

/// A list that has been measured.
pub(in crate::shell) struct List<'a> {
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
    pub fn measure<'a>(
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

    /// Shows a floating list. Choosing a row closes the overlay that it is in.
    pub fn list(&mut self, rect: Rect, list: &List) {
        self.group(Node::new(Role::List, &list.title.join(" "), rect), |ui| {
            ui.fill_list(rect, list)
        });
    }

    fn fill_list(&mut self, rect: Rect, list: &List) {
        let colors = self.colors;
        let is_squeezed = list.width > rect.width() + 1.0;
        let mut rest = rect.inflate(-PADDING, -PADDING);
        if !list.title.is_empty() {
            let mut title = cut_top(&mut rest, list.title.len() as f32 * LINE_HEIGHT + 6.0)
                .inflate(-10.0, -3.0);
            for line in &list.title {
                self.label(cut_top(&mut title, LINE_HEIGHT), line, colors.text, Align::Left);
            }
        }
        if let Some(first) = list.rows.first().filter(|_| list.rows.len() < list.total) {
            let unit = rest.height() / list.total as f32;
            let length = (unit * list.rows.len() as f32).max(8.0);
            let top = (rest.top + unit * first.0 as f32).min(rest.bottom - length);
            self.add(Rect::sized(rest.right + 1.0, top, 2.0, length), Look::Fill(colors.faint));
        }
        for &(index, row, height) in &list.rows {
            let mut rect = cut_top(&mut rest, height);
            if row.starts_group {
                let line = cut_top(&mut rect, SEPARATOR_HEIGHT).inflate(-6.0, -4.0);
                self.add(line, Look::Fill(colors.line));
            }
            if list.selected == Some(index) {
                self.add(rect, Look::Rounded(colors.chosen));
            } else if self.hovers(rect) && list.selected.is_some() {
                self.add(rect, Look::Rounded(colors.hover));
            }
            let node = row.node(rect, row.action.clone().closing_overlay(), (index, list.total));
            self.group(node.selected(list.selected == Some(index)), |ui| {
                ui.list_row(rect.inflate(-10.0, 0.0), row, list.label_width, is_squeezed)
            });
        }
    }

    fn list_row(&mut self, mut rect: Rect, row: &Row, label_width: f32, is_squeezed: bool) {
        let colors = self.colors;
        let label_width =
            if is_squeezed { label_width.min(rect.width() / 2.0) } else { label_width };
        let most = match row.expr {
            _ if !is_squeezed => MAX_TEXT_WIDTH,
            Some(_) => rect.width() / 4.0,
            None => (rect.width() - text_width(&row.label) - GAP).max(rect.width() / 4.0),
        };
        let detail = cut_right(&mut rect, text_width(&row.detail).min(most));
        let label = if row.expr.is_some() { cut_left(&mut rect, label_width) } else { rect };
        self.label(label, &row.label, colors.text, Align::Left);
        if let Some(expr) = &row.expr {
            self.formula(rect, expr, colors.text, Align::Left);
        }
        self.label(detail, &row.detail, colors.soft, Align::Right);
    }
}
