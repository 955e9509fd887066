//! Buttons and text fields.

use radicand_views::{Color, Rect};

use super::Builder;
use super::icons::Icon;
use super::scene::{Align, Look, shape, text_width};
use crate::shell::Action;
use crate::shell::field::FieldName;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum State {
    Plain,
    On,
    Disabled,
}

pub(super) fn button_width(label: &str) -> f32 {
    text_width(label) + 24.0
}

impl Builder<'_> {
    /// Makes `rect` something to click, with no frame. Returns the colour for its content.
    pub(super) fn flat(&mut self, rect: Rect, state: State, action: Action, tip: &str) -> Color {
        let colors = self.colors;
        self.scene.target(
            rect,
            if state == State::Disabled { Action::Nothing } else { action },
            tip,
        );
        let (fill, content) = match state {
            State::Disabled => return colors.faint,
            State::On => (colors.chosen, colors.accent),
            State::Plain if self.hovers(rect) => (colors.hover, colors.text),
            State::Plain => return colors.soft,
        };
        self.scene.add(rect, Look::Rounded(fill));
        content
    }

    pub(super) fn icon_button(
        &mut self,
        rect: Rect,
        icon: Icon,
        state: State,
        action: Action,
        tip: &str,
    ) {
        let color = self.flat(rect, state, action, tip);
        self.scene.add(rect, Look::Icon(icon, color));
    }

    pub(super) fn button(&mut self, rect: Rect, label: &str, default: bool, action: Action) {
        let colors = self.colors;
        let (fill, border, text) = match default {
            true => (colors.accent, colors.accent, colors.paper),
            false => (colors.card, colors.line, colors.text),
        };
        let fill = if self.hovers(rect) { fill.mix(colors.text, 0.08) } else { fill };
        self.scene.add(rect, Look::Framed { fill, border });
        self.scene.label(rect, label, text, Align::Center);
        self.scene.target(rect, action, "");
    }

    /// A surface that floats over the page.
    pub(super) fn card(&mut self, rect: Rect) {
        self.scene.add(rect, Look::Shadow);
        self.scene.add(rect, Look::Framed { fill: self.colors.card, border: self.colors.line });
        self.scene.target(rect, Action::Nothing, "");
    }

    pub(super) fn field(&mut self, rect: Rect, name: FieldName, hint: &str) {
        let Some(field) = self.shell.field(name) else { return };
        let (colors, focused) = (self.colors, self.shell.focused_field() == Some(name));
        let border = if focused { colors.accent } else { colors.line };
        self.scene.add(rect, Look::Framed { fill: colors.paper, border });

        let inner = rect.inflate(-9.0, -5.0);
        let (shown, caret) = field.shown();
        let text = shape(&shown);
        let left = inner.left - (text.x_at(caret) - inner.width()).max(0.0);
        let across = |from: usize, to: usize| {
            let (from, to) = (left + text.x_at(from), left + text.x_at(to));
            Rect { left: from.min(to), right: from.max(to), ..inner }
        };
        self.scene.target(rect, Action::Field(name, left), "");
        self.scene.set_clip(inner.inflate(2.0, 2.0));
        if focused {
            let selection = field.selection();
            if field.preedit.is_empty() {
                self.scene.add(across(selection.start, selection.end), Look::Fill(colors.chosen));
            } else {
                let underline = Rect { top: inner.bottom - 1.0, ..across(selection.start, caret) };
                self.scene.add(underline, Look::Fill(colors.text));
            }
            let caret = across(caret, caret).inflate(0.6, 0.0);
            self.scene.add(caret, Look::Fill(colors.accent));
            self.scene.caret = Some(caret);
        }
        if shown.is_empty() {
            self.scene.label(inner, hint, colors.faint.mix(colors.soft, 0.5), Align::Left);
        }
        self.scene.label(across(0, shown.len()).union(inner), &shown, colors.text, Align::Left);
        self.scene.set_clip(Rect::EVERYTHING);
    }
}
