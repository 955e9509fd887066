//! The find bar.

use radicand_icons::editor::{Key, KeyCode, Query};
use radicand_views::Rect;

use super::STRIP_HEIGHT;
use crate::shell::chrome::{
    Align, Builder, State, button_width, cut_bottom, cut_left, cut_right, cut_top, icons,
    text_width,
};
use crate::shell::field::Field;
use crate::shell::panel::{Dock, Event, Panel};
use crate::shell::{Action, Shell};

const PATTERN: &str = "Find";
const REPLACEMENT: &str = "Replace with";

/// Each switch's label and tooltip.
const SWITCHES: [(&str, &str); 3] = [
    ("Prose", "Search the prose"),
    ("Formulas", "Search formulas by their structure"),
    ("Aa", "Match case in prose"),
];

struct Find {
    pattern: Field,
    replacement: Field,
    is_replacing: bool,
    switches: [bool; 3],
}

impl Find {
    fn search(&self, shell: &mut Shell) {
        let [prose, formulas, match_case] = self.switches;
        let query = Query { text: self.pattern.text().into(), prose, formulas, match_case };
        shell.editor_mut().search(query);
    }

    fn replace(&self, shell: &mut Shell, command: &str) {
        shell.editor_mut().run(command, self.replacement.text());
    }

    fn key(&mut self, shell: &mut Shell, Key { code, modifiers }: Key) -> bool {
        match (code, shell.focused_field()) {
            (KeyCode::Escape, _) => shell.close_find(),
            (KeyCode::Enter, Some(PATTERN)) => {
                let command = if modifiers.shift { "find-previous" } else { "find-next" };
                shell.editor_mut().run(command, "");
            }
            (KeyCode::Enter, Some(_)) => {
                self.replace(shell, if modifiers.ctrl { "replace-all" } else { "replace" })
            }
            // The shell goes on to move the focus, to a field that must be there by then.
            (KeyCode::Tab, Some(PATTERN)) if !modifiers.ctrl => {
                self.is_replacing = true;
                return false;
            }
            _ => return false,
        }
        true
    }
}

impl Panel for Find {
    fn title(&self) -> &str {
        "Find"
    }

    fn dock(&self) -> Dock {
        Dock::AbovePage
    }

    fn extent(&self, _: &Shell) -> f32 {
        if self.is_replacing { (1.8 * STRIP_HEIGHT).round() } else { STRIP_HEIGHT }
    }

    fn build(&self, ui: &mut Builder, bar: Rect) {
        let mut rest = bar.inflate(-10.0, -6.0);
        let (mut row, mut second) = (cut_top(&mut rest, 27.0), cut_bottom(&mut rest, 27.0));
        let width = (row.width() - 380.0).clamp(110.0, 380.0);
        let hint = "Find text, or a formula in LaTeX";
        ui.field(cut_left(&mut row, width), PATTERN, &self.pattern, hint);
        if self.is_replacing {
            ui.field(cut_left(&mut second, width), REPLACEMENT, &self.replacement, REPLACEMENT);
            for (label, command) in [("Replace", "replace"), ("Replace All", "replace-all")] {
                cut_left(&mut second, 6.0);
                let action = Action::on(move |find: &mut Find, shell| find.replace(shell, command));
                ui.button(cut_left(&mut second, button_width(label)), label, false, action);
            }
        }
        cut_left(&mut row, 6.0);
        for (icon, name) in [(icons::UP, "find-previous"), (icons::DOWN, "find-next")] {
            ui.tool(cut_left(&mut row, 27.0), name, icon);
        }
        let close = cut_right(&mut row, 27.0);
        for (index, (label, tip)) in SWITCHES.into_iter().enumerate() {
            cut_left(&mut row, 4.0);
            let flip = Action::on(move |find: &mut Find, shell| {
                find.switches[index] ^= true;
                find.search(shell);
            });
            let rect = cut_left(&mut row, text_width(label) + 16.0);
            ui.text_button(rect, label, State::on_if(self.switches[index]), flip, tip);
        }
        let count = match ui.shell.editor().matches() {
            _ if self.pattern.text().is_empty() => String::new(),
            (_, 0) => "No matches".into(),
            (Some(index), total) => format!("{} of {total}", index + 1),
            (None, total) => format!("{total} found"),
        };
        ui.news(row.inflate(-10.0, 0.0), &count, ui.colors.soft, Align::Left);
        let action = Action::call(Shell::close_find);
        ui.icon_button(close, icons::CLOSE, State::Plain, action, "Close  (Esc)");
        ui.hint(match ui.focus_name() {
            Some(REPLACEMENT) => {
                &[("Enter", "replace"), ("Ctrl+Enter", "replace all"), ("Esc", "close")]
            }
            _ => &[
                ("Enter", "next"),
                ("Shift+Enter", "previous"),
                ("Tab", "replace"),
                ("Esc", "close"),
            ],
        });
    }

    fn field(&mut self, name: &str) -> Option<&mut Field> {
        Some(if name == PATTERN { &mut self.pattern } else { &mut self.replacement })
    }

    fn handle(&mut self, shell: &mut Shell, event: Event) -> bool {
        match event {
            Event::Key(key) => return self.key(shell, key),
            Event::Edited if shell.focused_field() == Some(PATTERN) => self.search(shell),
            Event::Closed => shell.editor_mut().search(Query::default()),
            _ => return false,
        }
        true
    }
}

impl Shell {
    pub(in crate::shell) fn open_find(&mut self, is_replacing: bool) {
        let selected = self.document().selection_as_pattern().filter(|_| self.note_has_keyboard());
        self.open_panel(|| Find {
            pattern: Field::default(),
            replacement: Field::default(),
            is_replacing,
            switches: [true, true, false],
        });
        self.with_panel(|find: &mut Find, shell| {
            find.is_replacing = is_replacing;
            selected.iter().for_each(|selected| find.pattern = Field::holding(selected));
            find.pattern.select_all();
            find.search(shell);
        });
    }

    pub(in crate::shell) fn close_find(&mut self) {
        self.close_panel::<Find>();
    }
}
