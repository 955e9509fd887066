//! What the panels at the left share: the row that switches among them while a folder is open.

use radicand_views::Rect;

use super::{Backlinks, Files, Search, Tags};
use crate::shell::chrome::icons::{self, Icon};
use crate::shell::chrome::{Align, Builder, LINE_HEIGHT, State, cut_left, cut_top, wrap};
use crate::shell::{Action, Shell};

const SWITCHES: [(&str, Icon); 4] = [
    ("files", icons::FOLDER),
    ("search-folder", icons::FIND),
    ("tags", icons::TAG),
    ("outline", icons::LIST),
];

/// Builds a panel's content under the row, and the row after it, so that the content has the
/// keyboard first. Returns the rest of the row, for the panel's own buttons.
pub(super) fn with_switches(
    ui: &mut Builder,
    panel: Rect,
    content: impl FnOnce(&mut Builder, Rect),
) -> Rect {
    let mut area = panel.inflate(-8.0, -6.0);
    let mut row = cut_top(&mut area, if ui.shell.folder.is_some() { 26.0 } else { 0.0 });
    cut_top(&mut area, 4.0);
    content(ui, area);
    for (command, icon) in SWITCHES.into_iter().filter(|_| ui.shell.folder.is_some()) {
        let is_shown = ui.shell.is_on(command).unwrap_or(ui.shell.panels.shows::<Search>());
        let (rect, tip) = (cut_left(&mut row, 30.0), ui.shell.describe(command));
        ui.icon_button(rect, icon, State::on_if(is_shown), Action::run(command), &tip);
    }
    row
}

/// Says why a list is empty, or that the folder is still being read.
pub(super) fn explain(ui: &mut Builder, mut area: Rect, text: &str) {
    let is_reading = ui.shell.folder.as_ref().is_some_and(|folder| !folder.is_read);
    cut_top(&mut area, 6.0);
    for line in wrap(if is_reading { "Reading the folder…" } else { text }, area.width() - 16.0) {
        ui.label(
            cut_top(&mut area, LINE_HEIGHT).inflate(-7.0, 0.0),
            line,
            ui.colors.soft,
            Align::Left,
        );
    }
}

impl Shell {
    pub(in crate::shell) fn close_folder_panels(&mut self) {
        self.close_panel::<Files>();
        self.close_panel::<Search>();
        self.close_panel::<Tags>();
        self.close_panel::<Backlinks>();
    }
}
