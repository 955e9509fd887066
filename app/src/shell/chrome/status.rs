//! The status line, and the hint on an empty page.

use radicand_icons::editor::Selection;
use radicand_views::Rect;

use super::scene::{Align, Look, text_width};
use super::{Builder, cut_left, cut_right, cut_top};
use crate::shell::Action;
use crate::shell::field::FieldName;

impl Builder<'_> {
    pub(super) fn invitation(&mut self) {
        let editor = self.shell.editor();
        if editor.page().note().end() == Default::default() && editor.note().block_count() == 1 {
            let caret = self.layout.in_window(editor.caret_rect());
            let rect = Rect { left: caret.right + 6.0, right: self.layout.page.right, ..caret };
            let color = self.colors.faint.mix(self.colors.soft, 0.4);
            self.scene.label(
                rect,
                "Write here.  $ starts a formula, and # a heading.",
                color,
                Align::Left,
            );
        }
    }

    pub(super) fn status_line(&mut self) {
        let (shell, colors) = (self.shell, self.colors);
        let mut rest = self.panel(self.layout.status, colors.panel, cut_top).inflate(-12.0, 0.0);
        let (document, zoom) = (shell.document(), shell.session.zoom);
        let encoding = &document.editor.note().form().encoding;
        let words = document.digest.words;
        let facts = [
            (words > 0).then(|| format!("{words} word{}", if words == 1 { "" } else { "s" })),
            (encoding != "UTF-8").then(|| encoding.to_string()),
            (zoom != 100).then(|| format!("{zoom}%")),
        ];
        for fact in facts.into_iter().flatten() {
            self.scene.label(
                cut_right(&mut rest, text_width(&fact)),
                &fact,
                colors.soft,
                Align::Right,
            );
            cut_right(&mut rest, 20.0);
        }
        if let Some(export) = &shell.export {
            let mut track = cut_right(&mut rest, 120.0).inflate(0.0, -10.0);
            self.scene.add(track, Look::Rounded(colors.line));
            self.scene.add(cut_left(&mut track, 120.0 * export.done), Look::Rounded(colors.accent));
            let text = format!("Exporting {}", export.name);
            self.scene.label(
                cut_right(&mut rest, text_width(&text) + 10.0),
                &text,
                colors.text,
                Align::Left,
            );
        }
        match &shell.message {
            _ if shell.is_waiting => {
                self.scene.label(rest, "Working… Esc stops", colors.accent, Align::Left);
            }
            Some(message) => {
                let color = if message.is_error { colors.error } else { colors.text };
                self.scene.label(rest, &message.text.replace('\n', " "), color, Align::Left);
                self.scene.target(rest, Action::Nothing, &message.text);
            }
            None => self.hints(rest),
        }
    }

    /// The keys that are most useful where the caret is.
    fn hints(&mut self, mut rest: Rect) {
        let bound = |name: &str, effect| {
            Some((self.shell.command(name)?.keys.first()?.to_string(), effect))
        };
        let fixed = |key: &str, effect| Some((key.to_owned(), effect));
        let selection = self.shell.editor().selection();
        let list = self.shell.editor().popup().filter(|popup| popup.selected.is_some());
        let is_completing =
            list.is_some_and(|list| list.rows.iter().all(|row| row.label.starts_with('\\')));
        let field = self.shell.focused_field();
        let hints = match selection {
            _ if field == Some(FieldName::Find) => {
                vec![
                    fixed("Enter", "next"),
                    fixed("Shift+Enter", "previous"),
                    fixed("Tab", "replace"),
                    fixed("Esc", "close"),
                ]
            }
            _ if field == Some(FieldName::Replace) => {
                vec![
                    fixed("Enter", "replace"),
                    fixed("Ctrl+Enter", "replace all"),
                    fixed("Esc", "close"),
                ]
            }
            _ if field == Some(FieldName::Symbols) => {
                vec![fixed("Enter", "insert the first"), fixed("Esc", "back to the note")]
            }
            _ if self.shell.overlay.is_some() => Vec::new(),
            _ if is_completing => vec![fixed("Enter", "insert"), fixed("↑ ↓", "choose")],
            _ if list.is_some_and(|list| list.title.is_empty()) => vec![
                fixed("Enter", "choose"),
                fixed("Shift+Enter", "add as the next line"),
                fixed("Esc", "close"),
            ],
            _ if list.is_some() => vec![fixed("Enter", "choose"), fixed("Esc", "close")],
            _ if self.shell.editor().shows_source() => vec![bound("source", "back to the formula")],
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
            self.scene.label(
                cut_left(&mut rest, text_width(&key) + 6.0),
                &key,
                self.colors.text,
                Align::Left,
            );
            self.scene.label(
                cut_left(&mut rest, text_width(effect) + 18.0),
                effect,
                self.colors.soft,
                Align::Left,
            );
        }
    }
}
