//! The status line.

use radicand_icons::editor::Selection;
use radicand_views::Rect;

use crate::shell::chrome::{
    Align, Builder, Hints, Look, Node, Role, State, cut_left, cut_right, text_width,
};
use crate::shell::panel::{Dock, Panel};
use crate::shell::{Action, Shell};

const HEIGHT: f32 = 25.0;

/// The keys of a panel that names none of its own.
const PANEL_HINTS: Hints =
    &[("Enter", "choose"), ("F6", "next panel"), ("Esc", "back to the note")];

pub(super) struct Status;

impl Panel for Status {
    fn title(&self) -> &str {
        "Status line"
    }

    fn dock(&self) -> Dock {
        Dock::Bottom
    }

    fn extent(&self, _: &Shell) -> f32 {
        HEIGHT
    }

    fn build(&self, ui: &mut Builder, line: Rect) {
        let (shell, colors, mut rest) = (ui.shell, ui.colors, line.inflate(-12.0, 0.0));
        let (document, zoom) = (shell.document(), shell.session.zoom);
        let encoding = &document.editor.note().form().encoding;
        let words = document.digest.words;
        let facts = [
            (words > 0).then(|| format!("{words} word{}", if words == 1 { "" } else { "s" })),
            (zoom != 100).then(|| format!("{zoom}%")),
        ];
        if encoding != "UTF-8" {
            let rect = cut_right(&mut rest, text_width(encoding) + 12.0);
            let node = Node::new(Role::Button, encoding, rect).tip("Choose another encoding");
            ui.flat(
                node.action(Action::call(Shell::offer_encodings)),
                State::on_if(false),
                |ui, _| {
                    ui.label(rect, encoding, colors.soft, Align::Center);
                },
            );
            cut_right(&mut rest, 14.0);
        }
        for fact in facts.into_iter().flatten() {
            ui.label(cut_right(&mut rest, text_width(&fact)), &fact, colors.soft, Align::Right);
            cut_right(&mut rest, 20.0);
        }
        if let Some(export) = &shell.export {
            let mut track = cut_right(&mut rest, 120.0).inflate(0.0, -10.0);
            ui.add(track, Look::Rounded(colors.line));
            ui.add(cut_left(&mut track, 120.0 * export.done), Look::Rounded(colors.accent));
            let text = format!("Exporting {}", export.name);
            ui.label(
                cut_right(&mut rest, text_width(&text) + 10.0),
                &text,
                colors.text,
                Align::Left,
            );
        }
        match &shell.message {
            _ if shell.is_waiting => {
                ui.news(rest, "Working… Esc stops", colors.accent, Align::Left);
            }
            Some(message) => {
                let color = if message.is_error { colors.error } else { colors.text };
                ui.label(rest, &message.text.replace('\n', " "), color, Align::Left);
                let node = Node::new(Role::Decoration, "", rest).action(Action::Nothing);
                ui.node(node.tip(&message.text));
            }
            None => hints(ui, rest),
        }
    }
}

/// The keys that are most useful where the caret is.
fn hints(ui: &mut Builder, mut rest: Rect) {
    let bound =
        |name: &str, effect| Some((ui.shell.command(name)?.keys.first()?.to_string(), effect));
    let fixed = |key: &str, effect| Some((key.to_owned(), effect));
    let selection = ui.shell.editor().selection();
    let list = ui.shell.editor().popup().filter(|popup| popup.selected.is_some());
    let is_completing =
        list.is_some_and(|list| list.rows.iter().all(|row| row.label.starts_with('\\')));
    let hints = match selection {
        _ if ui.shell.has_overlay() => Vec::new(),
        _ if !ui.shell.note_has_keyboard() => {
            let hints = ui.hints.unwrap_or(PANEL_HINTS).iter();
            hints.map(|&(key, effect)| fixed(key, effect)).collect()
        }
        _ if is_completing => vec![fixed("Enter", "insert"), fixed("↑ ↓", "choose")],
        _ if list.is_some_and(|list| list.title.is_empty()) => vec![
            fixed("Enter", "choose"),
            fixed("Shift+Enter", "add as the next line"),
            fixed("Esc", "close"),
        ],
        _ if list.is_some() => vec![fixed("Enter", "choose"), fixed("Esc", "close")],
        _ if ui.shell.editor().shows_source() => vec![bound("source", "back to the formula")],
        Selection::Formula { .. } if selection.is_empty() => vec![
            fixed("$", "done"),
            fixed("Space", "step out"),
            fixed("\\", "symbols"),
            bound("grow-selection", "select"),
            bound("rewrites", "rewrite"),
        ],
        Selection::Formula { .. } => vec![
            bound("rewrites", "rewrite"),
            bound("evaluate", "evaluate"),
            bound("grow-selection", "select more"),
        ],
        Selection::Prose { .. } => vec![fixed("$", "formula"), bound("palette", "commands")],
    };
    for (key, effect) in hints.into_iter().flatten() {
        if text_width(&key) + text_width(effect) + 6.0 > rest.width() {
            break;
        }
        ui.label(cut_left(&mut rest, text_width(&key) + 6.0), &key, ui.colors.text, Align::Left);
        ui.label(
            cut_left(&mut rest, text_width(effect) + 18.0),
            effect,
            ui.colors.soft,
            Align::Left,
        );
    }
}
