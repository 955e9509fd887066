//! The tabs of the open notes. They never get too narrow to read: those without room scroll.

use std::cell::Cell;

use radicand_views::Rect;

use super::Picker;
use crate::shell::chrome::{
    Align, Builder, Gesture, Look, Node, Role, Row, State, cut_left, cut_right, icons, text_width,
};
use crate::shell::closing::Then;
use crate::shell::document::{Document, Id, file_name, shortened};
use crate::shell::panel::{Dock, Event, Panel};
use crate::shell::{Action, Shell};

const HEIGHT: f32 = 30.0;
const MIN_WIDTH: f32 = 96.0;
const MAX_WIDTH: f32 = 240.0;
/// The room in a tab beside its title.
const TRIM: f32 = 44.0;

#[derive(Default)]
pub(super) struct Tabs {
    /// The first tab in view.
    first: Cell<usize>,
    /// The tab that was in front, and the bar's width, when that tab was last brought into view.
    revealed: Cell<Option<(Id, f32)>>,
}

/// A tab's title, with the folder's name if another tab has the same file name.
fn title(shell: &Shell, document: &Document) -> String {
    let has_twin = shell.documents.iter().filter(|other| other.name == document.name).count() > 1;
    match document.folder().filter(|_| has_twin) {
        Some(folder) => format!("{} · {}", document.title(), file_name(folder)),
        None => document.title(),
    }
}

fn bring_to_front(index: usize) -> Action {
    Action::call(move |shell| {
        shell.activate(index);
        shell.panels.focus_note();
    })
}

impl Panel for Tabs {
    fn title(&self) -> &str {
        "Open notes"
    }

    fn dock(&self) -> Dock {
        Dock::AbovePage
    }

    fn extent(&self, shell: &Shell) -> f32 {
        if shell.documents.len() > 1 { HEIGHT } else { 0.0 }
    }

    fn build(&self, ui: &mut Builder, bar: Rect) {
        let (shell, mut rest) = (ui.shell, bar);
        let titles: Vec<_> = shell.documents.iter().map(|open| title(shell, open)).collect();
        let width = |title: &String| {
            (text_width(title.trim_start_matches('*')) + TRIM + 6.0).clamp(MIN_WIDTH, MAX_WIDTH)
        };
        let widths: Vec<_> = titles.iter().map(width).collect();
        let overflows = widths.iter().sum::<f32>() > bar.width();
        let list = overflows.then(|| cut_right(&mut rest, 34.0));
        // The first tab of the view that ends with the tab at `last`.
        let first_for = |last: usize| {
            let fits = |&first: &usize| widths[first..=last].iter().sum::<f32>() <= rest.width();
            (0..last).find(fits).unwrap_or(last)
        };
        let mut first = self.first.get().min(first_for(widths.len() - 1));
        let front = Some((shell.document().id, bar.width()));
        if self.revealed.replace(front) != front {
            first = first.clamp(first_for(shell.active), shell.active);
        }
        self.first.set(first);
        ui.clipped(Rect { bottom: rest.bottom + 1.0, ..rest }, |ui| {
            let mut row = Rect { right: f32::MAX, ..rest };
            for index in first..widths.len() {
                tab(ui, cut_left(&mut row, widths[index]), index, &titles[index]);
            }
        });
        if let Some(list) = list {
            ui.tool(list.inflate(-4.0, -3.0), "open-notes", icons::DOWN);
        }
    }

    fn handle(&mut self, _: &mut Shell, event: Event) -> bool {
        let Event::Wheel(turn) = event else { return false };
        self.first.set(self.first.get().saturating_add_signed(turn.signum() as isize));
        true
    }
}

fn tab(ui: &mut Builder, rect: Rect, index: usize, title: &str) {
    let (colors, is_active) = (ui.colors, index == ui.shell.active);
    let path = ui.shell.documents[index].path.as_deref().map(shortened).unwrap_or_default();
    let close = Action::call(move |shell| shell.ask_to_save(index, Then::Close));
    let node = Node::new(Role::Tab, title, rect).action(bring_to_front(index)).tip(&path);
    ui.group(node.selected(is_active).on(Gesture::MiddleClick, close.clone()), |ui| {
        let mut rest = rect;
        if is_active {
            ui.add(Rect { bottom: rect.bottom + 1.0, ..rect }, Look::Fill(colors.paper));
        }
        ui.add(cut_right(&mut rest, 1.0), Look::Fill(colors.line));
        let button = cut_right(&mut rest, 28.0).inflate(-4.0, -4.0);
        cut_left(&mut rest, 12.0);
        ui.label(rest, title, if is_active { colors.text } else { colors.soft }, Align::Left);
        if is_active || ui.hovers(rect) {
            ui.icon_button(button, icons::CLOSE, State::Plain, close, "Close");
        }
        ui.focus_ring(rect);
    });
}

impl Shell {
    /// Lists every tab, for when they do not all fit.
    pub(in crate::shell) fn pick_tab(&mut self) {
        let row = |(index, document): (usize, &Document)| {
            let folder = document.folder().map(shortened).unwrap_or_default();
            Row::new(document.title(), bring_to_front(index)).detail(folder)
        };
        let rows = self.documents.iter().enumerate().map(row).collect();
        self.pick(Picker::among("Search the open notes", rows));
    }
}
