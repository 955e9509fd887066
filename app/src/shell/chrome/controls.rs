//! Buttons and text fields.

use radicand_views::{Color, Rect};

use super::Builder;
use super::icons::Icon;
use super::look::{Align, Look, shape, text_width};
use super::tree::{Gesture, Node, Role};
use crate::shell::Action;
use crate::shell::field::Field;

#[derive(Clone, Copy, PartialEq)]
pub(in crate::shell) enum State {
    Plain,
    On,
    Disabled,
}

impl State {
    pub fn on_if(is_on: bool) -> State {
        if is_on { State::On } else { State::Plain }
    }
}

pub(in crate::shell) fn button_width(label: &str) -> f32 {
    text_width(label) + 24.0
}

impl Builder<'_> {
    /// Adds a node to click, with no frame. `content` is given the colour to draw in.
    pub fn flat(&mut self, node: Node, state: State, content: impl FnOnce(&mut Self, Color)) {
        let (colors, rect) = (self.colors, node.rect);
        let node = match state {
            State::Disabled => node.action(Action::Nothing),
            _ => node.selected(state == State::On),
        };
        let (fill, color) = match state {
            State::Disabled => (None, colors.faint),
            State::On => (Some(colors.chosen), colors.accent),
            State::Plain if self.hovers(rect) => (Some(colors.hover), colors.text),
            State::Plain => (None, colors.soft),
        };
        self.group(node, |ui| {
            fill.into_iter().for_each(|fill| ui.add(rect, Look::Rounded(fill)));
            content(ui, color);
            ui.focus_ring(rect);
        });
    }

    /// Marks `rect` if the present node has the keyboard.
    pub fn focus_ring(&mut self, rect: Rect) {
        if self.is_focused() {
            self.add(rect, Look::Ring(self.colors.accent));
        }
    }

    /// A button whose name shows only as its tooltip.
    pub fn icon_button(
        &mut self,
        rect: Rect,
        icon: Icon,
        state: State,
        action: Action,
        name: &str,
    ) {
        let node = Node::new(Role::Button, name, rect).action(action).tip(name);
        self.flat(node, state, |ui, color| ui.add(rect, Look::Icon(icon, color)));
    }

    /// A word to click, with no frame.
    pub fn text_button(
        &mut self,
        rect: Rect,
        label: &str,
        state: State,
        action: Action,
        tip: &str,
    ) {
        let node = Node::new(Role::Button, label, rect).action(action).tip(tip);
        self.flat(node, state, |ui, color| ui.label(rect, label, color, Align::Center));
    }

    /// A button for a command, which shows whether that applies and whether it is on.
    pub fn tool(&mut self, rect: Rect, command: &str, icon: Icon) {
        let state = match self.shell.applies(command) {
            true => State::on_if(self.shell.is_on(command) == Some(true)),
            false => State::Disabled,
        };
        self.icon_button(rect, icon, state, Action::run(command), &self.shell.describe(command));
    }

    /// A framed button, which is filled while Enter would press it.
    pub fn button(&mut self, rect: Rect, label: &str, default: bool, action: Action) {
        let colors = self.colors;
        self.group(Node::new(Role::Button, label, rect).action(action), |ui| {
            let (fill, border, text) = match default || ui.is_focused() {
                true => (colors.accent, colors.accent, colors.paper),
                false => (colors.card, colors.line, colors.text),
            };
            let fill = if ui.hovers(rect) { fill.mix(colors.text, 0.08) } else { fill };
            ui.add(rect, Look::Framed { fill, border });
            ui.label(rect, label, text, Align::Center);
        });
    }

    /// Makes `rect` a place to drop a dragged node on.
    pub fn takes_drops(&mut self, rect: Rect, action: Action) {
        self.node(
            Node::new(Role::Decoration, "", rect).action(Action::Nothing).on(Gesture::Drop, action),
        );
    }

    /// A surface that floats over the page.
    pub fn card(&mut self, rect: Rect) {
        self.add(rect, Look::Shadow);
        self.add(rect, Look::Framed { fill: self.colors.card, border: self.colors.line });
        self.node(Node::new(Role::Decoration, "", rect).action(Action::Nothing));
    }

    /// A line to type in. [`Panel::field`](crate::shell::panel::Panel::field) is asked for `name`.
    pub fn field(&mut self, rect: Rect, name: &str, field: &Field, hint: &str) {
        let (colors, inner) = (self.colors, rect.inflate(-9.0, -5.0));
        let (shown, caret) = field.shown();
        let text = shape(&shown);
        let left = inner.left - (text.x_at(caret) - inner.width()).max(0.0);
        let across = |from: usize, to: usize| {
            let (from, to) = (left + text.x_at(from), left + text.x_at(to));
            Rect { left: from.min(to), right: from.max(to), ..inner }
        };
        let content = |ui: &mut Self| {
            if ui.is_focused() {
                let selection = field.selection();
                if field.preedit.is_empty() {
                    ui.add(across(selection.start, selection.end), Look::Fill(colors.chosen));
                } else {
                    let underline =
                        Rect { top: inner.bottom - 1.0, ..across(selection.start, caret) };
                    ui.add(underline, Look::Fill(colors.text));
                }
                let caret = across(caret, caret).inflate(0.6, 0.0);
                ui.add(caret, Look::Fill(colors.accent));
                ui.tree.caret = Some(caret);
            }
            if shown.is_empty() {
                ui.label(inner, hint, colors.faint.mix(colors.soft, 0.5), Align::Left);
            }
            ui.label(across(0, shown.len()).union(inner), &shown, colors.text, Align::Left);
        };
        let mut node = Node::new(Role::Field, name, rect).action(Action::Field(left));
        node.content = Some((field.text().into(), field.ends()));
        self.group(node, |ui| {
            let border = if ui.is_focused() { colors.accent } else { colors.line };
            ui.add(rect, Look::Framed { fill: colors.paper, border });
            ui.clipped(inner.inflate(2.0, 2.0), content);
        });
    }
}
