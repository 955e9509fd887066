//! The strips around the page: toolbar, tabs, banner, find bar and scroll bar.

use radicand_views::Rect;

use super::controls::{State, button_width};
use super::icons::{self, Icon};
use super::scene::{Align, Look, text_width};
use super::{Builder, cut_bottom, cut_left, cut_right, cut_top};
use crate::shell::Action;
use crate::shell::field::FieldName;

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

impl Builder<'_> {
    pub(super) fn toolbar(&mut self) {
        let bar = self.panel(self.layout.toolbar, self.colors.panel, cut_bottom);
        let mut rest = Rect { bottom: bar.bottom + 1.0, ..bar }.inflate(-8.0, -5.0);
        self.tool(cut_left(&mut rest, TOOL_WIDTH), "outline", icons::OUTLINE);
        self.tool(cut_right(&mut rest, TOOL_WIDTH), "symbols", icons::SYMBOLS);
        self.tool(cut_right(&mut rest, TOOL_WIDTH), "palette", icons::COMMANDS);
        self.tool(cut_right(&mut rest, TOOL_WIDTH), "find-bar", icons::FIND);

        let exists = |tool: &&(&str, Icon)| self.shell.command(tool.0).is_some();
        let mut groups: Vec<Vec<_>> =
            TOOLS.iter().map(|group| group.iter().filter(exists).collect()).collect();
        let width = |groups: &[Vec<_>]| -> f32 {
            groups.iter().map(|group| group.len() as f32 * TOOL_WIDTH + GROUP_GAP).sum()
        };
        // A narrow window keeps the mathematics.
        while !groups.is_empty() && width(&groups) > rest.width() {
            groups.remove(0);
        }
        let centred = self.layout.page.center().x - width(&groups) / 2.0;
        rest.left = centred.min(rest.right - width(&groups)).max(rest.left).round();
        for (index, group) in groups.iter().enumerate() {
            let gap = cut_left(&mut rest, if index == 0 { 8.0 } else { GROUP_GAP });
            if index > 0 && !group.is_empty() {
                self.scene.add(gap.inflate(-8.0, -6.0), Look::Fill(self.colors.line));
            }
            for (name, icon) in group {
                self.tool(cut_left(&mut rest, TOOL_WIDTH), name, *icon);
            }
        }
    }

    fn tool(&mut self, rect: Rect, name: &str, icon: Icon) {
        let state = match self.shell.is_on(name) {
            _ if !self.shell.applies(name) => State::Disabled,
            Some(true) => State::On,
            _ => State::Plain,
        };
        self.icon_button(rect, icon, state, Action::run(name), &self.shell.describe(name));
    }

    pub(super) fn tabs(&mut self) {
        if self.layout.tabs.is_empty() {
            return;
        }
        let (shell, colors) = (self.shell, self.colors);
        let mut rest = self.panel(self.layout.tabs, colors.panel, cut_bottom);
        let width = (rest.width() / shell.documents.len() as f32).floor().clamp(72.0, 200.0);
        let hidden = (shell.active + 1).saturating_sub((rest.width() / width) as usize);
        for (index, document) in shell.documents.iter().enumerate().skip(hidden) {
            let mut tab = cut_left(&mut rest, width);
            let active = index == shell.active;
            if active {
                self.scene.add(Rect { bottom: tab.bottom + 1.0, ..tab }, Look::Fill(colors.paper));
            }
            let path = document.path.as_ref().map(|path| path.to_string_lossy());
            self.scene.target(tab, Action::Tab(index), &path.unwrap_or_default());
            let closable = active || self.hovers(tab);
            self.scene.add(cut_right(&mut tab, 1.0), Look::Fill(colors.line));
            let close = cut_right(&mut tab, 28.0).inflate(-4.0, -4.0);
            if closable {
                self.icon_button(close, icons::CLOSE, State::Plain, Action::CloseTab(index), "");
            }
            cut_left(&mut tab, 12.0);
            let color = if active { colors.text } else { colors.soft };
            self.scene.label(tab, &document.title(), color, Align::Left);
        }
    }

    pub(super) fn banner(&mut self) {
        let Some(banner) = self.shell.banner() else { return };
        let strip = self.panel(self.layout.banner, self.colors.chosen, cut_bottom);
        let mut rest = Rect { bottom: strip.bottom + 1.0, ..strip }.inflate(-14.0, -7.0);
        for (index, (label, command)) in banner.choices.iter().enumerate().rev() {
            let rect = cut_right(&mut rest, button_width(label));
            self.button(rect, label, index == 0, Action::run(command));
            cut_right(&mut rest, 8.0);
        }
        self.scene.label(rest, &banner.text, self.colors.text, Align::Left);
        self.scene.target(rest, Action::Nothing, &banner.text);
    }

    pub(super) fn find_bar(&mut self) {
        let Some(find) = &self.shell.find else { return };
        let mut rest =
            self.panel(self.layout.find, self.colors.panel, cut_bottom).inflate(-10.0, -6.0);
        let mut row = cut_top(&mut rest, 27.0);
        let field_width = (row.width() - 380.0).clamp(110.0, 380.0);
        self.field(
            cut_left(&mut row, field_width),
            FieldName::Find,
            "Find text, or a formula in LaTeX",
        );
        cut_left(&mut row, 6.0);
        for (icon, name) in [(icons::UP, "find-previous"), (icons::DOWN, "find-next")] {
            self.tool(cut_left(&mut row, 27.0), name, icon);
        }
        let close = cut_right(&mut row, 27.0);
        self.icon_button(close, icons::CLOSE, State::Plain, Action::CloseFind, "Close  (Esc)");
        for (index, (label, tip, on)) in find.switches().into_iter().enumerate() {
            cut_left(&mut row, 4.0);
            let rect = cut_left(&mut row, text_width(label) + 16.0);
            let state = if on { State::On } else { State::Plain };
            let color = self.flat(rect, state, Action::FindSwitch(index), tip);
            self.scene.label(rect, label, color, Align::Center);
        }
        let count = match self.shell.editor().matches() {
            _ if find.pattern.text().is_empty() => String::new(),
            (_, 0) => "No matches".into(),
            (Some(index), total) => format!("{} of {total}", index + 1),
            (None, total) => format!("{total} found"),
        };
        self.scene.label(row.inflate(-10.0, 0.0), &count, self.colors.soft, Align::Left);

        if find.replacing {
            let mut row = cut_bottom(&mut rest, 27.0);
            self.field(cut_left(&mut row, field_width), FieldName::Replace, "Replace with");
            for (label, command) in [("Replace", "replace"), ("Replace All", "replace-all")] {
                cut_left(&mut row, 6.0);
                self.button(
                    cut_left(&mut row, button_width(label)),
                    label,
                    false,
                    Action::Replace(command),
                );
            }
        }
    }

    pub(super) fn scroll_bar(&mut self) {
        let Some(position) = self.shell.document().scroll_share() else { return };
        let share =
            (super::TYPICAL_BLOCKS / self.shell.editor().note().block_count() as f32).min(0.7);
        let track = cut_right(&mut { self.layout.page }, 13.0);
        let length = (track.height() * share).max(36.0).round();
        let travel = (track.height() - length).max(1.0);
        let thumb = Rect::sized(track.left, track.top + (travel * position).round(), 13.0, length);
        self.scene.target(track, Action::ScrollBar { thumb, travel }, "");
        let (color, inset) = match self.hovers(track) || self.shell.pointer.is_on_thumb() {
            true => (self.colors.faint, -3.0),
            false => (self.colors.line, -4.0),
        };
        self.scene.add(thumb.inflate(inset, -3.0), Look::Rounded(color));
    }
}
