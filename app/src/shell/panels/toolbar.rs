//! The toolbar.

use radicand_views::Rect;

use crate::shell::Shell;
use crate::shell::chrome::icons::{self, Icon};
use crate::shell::chrome::{Builder, Look, cut_left, cut_right};
use crate::shell::panel::{Dock, Panel};

pub(super) const HEIGHT: f32 = 38.0;
const TOOL_WIDTH: f32 = 30.0;
const GROUP_GAP: f32 = 17.0;

/// The commands in the middle of the toolbar. One that is not registered is left out.
pub(in crate::shell) const TOOLS: [&[(&str, Icon)]; 5] = [
    &[("undo", icons::UNDO), ("redo", icons::REDO)],
    &[
        ("bold", icons::BOLD),
        ("italic", icons::ITALIC),
        ("code", icons::CODE),
        ("link", icons::LINK),
    ],
    &[("heading-2", icons::HEADING), ("bullet-list", icons::LIST), ("quote", icons::QUOTE)],
    &[("formula", icons::FORMULA), ("display-formula", icons::DISPLAY)],
    &[("evaluate", icons::EVALUATE), ("rewrites", icons::REWRITE), ("plot", icons::PLOT)],
];

const FOLDER_TOOLS: [(&str, Icon); 4] = [
    ("back", icons::LEFT),
    ("forward", icons::RIGHT),
    ("open-note", icons::NOTE),
    ("backlinks", icons::BACKLINKS),
];

const LAST_TOOLS: [(&str, Icon); 3] =
    [("find-bar", icons::FIND), ("palette", icons::COMMANDS), ("symbols", icons::SYMBOLS)];

pub(super) struct Toolbar;

impl Panel for Toolbar {
    fn title(&self) -> &str {
        "Toolbar"
    }

    fn dock(&self) -> Dock {
        Dock::Top
    }

    fn extent(&self, _: &Shell) -> f32 {
        HEIGHT
    }

    fn build(&self, ui: &mut Builder, bar: Rect) {
        let mut rest = Rect { bottom: bar.bottom + 1.0, ..bar }.inflate(-8.0, -5.0);
        ui.tool(cut_left(&mut rest, TOOL_WIDTH), "sidebar", icons::SIDEBAR);
        for (name, icon) in FOLDER_TOOLS.into_iter().filter(|_| ui.shell.folder.is_some()) {
            ui.tool(cut_left(&mut rest, TOOL_WIDTH), name, icon);
        }
        let mut end = cut_right(&mut rest, LAST_TOOLS.len() as f32 * TOOL_WIDTH);

        let exists = |tool: &&(&str, Icon)| ui.shell.command(tool.0).is_some();
        let mut groups: Vec<Vec<_>> =
            TOOLS.iter().map(|group| group.iter().filter(exists).collect()).collect();
        let width = |groups: &[Vec<_>]| -> f32 {
            groups.iter().map(|group| group.len() as f32 * TOOL_WIDTH + GROUP_GAP).sum()
        };
        // A narrow window keeps the mathematics.
        while !groups.is_empty() && width(&groups) > rest.width() {
            groups.remove(0);
        }
        let centred = ui.layout.page.center().x - width(&groups) / 2.0;
        rest.left = centred.min(rest.right - width(&groups)).max(rest.left).round();
        for (index, group) in groups.iter().enumerate() {
            let gap = cut_left(&mut rest, if index == 0 { 8.0 } else { GROUP_GAP });
            if index > 0 && !group.is_empty() {
                ui.add(gap.inflate(-8.0, -6.0), Look::Fill(ui.colors.line));
            }
            for (name, icon) in group {
                ui.tool(cut_left(&mut rest, TOOL_WIDTH), name, *icon);
            }
        }
        for (name, icon) in LAST_TOOLS {
            ui.tool(cut_left(&mut end, TOOL_WIDTH), name, icon);
        }
    }
}
