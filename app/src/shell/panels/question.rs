//! A question with a button for each answer.

use radicand_views::{Color, Rect};

use crate::shell::chrome::{
    Align, Builder, LINE_HEIGHT, Look, Node, Role, button_width, cut_bottom, cut_left, cut_right,
    cut_top, wrap,
};
use crate::shell::panel::{Dock, Panel};
use crate::shell::{Action, Continuation, Shell};

/// Esc gives none of the answers.
pub(in crate::shell) struct Question {
    title: String,
    detail: String,
    choices: Vec<(&'static str, Continuation<()>)>,
}

impl Question {
    pub fn new(title: impl Into<String>, detail: impl Into<String>) -> Question {
        Question { title: title.into(), detail: detail.into(), choices: Vec::new() }
    }

    /// Adds an answer. Enter gives the first.
    pub fn choice(
        mut self,
        label: &'static str,
        act: impl FnOnce(&mut Shell) + 'static,
    ) -> Question {
        self.choices.push((label, Box::new(|shell, ()| act(shell))));
        self
    }

    /// Adds an answer that does nothing.
    pub fn or(self, label: &'static str) -> Question {
        self.choice(label, |_| ())
    }
}

impl Panel for Question {
    fn title(&self) -> &str {
        &self.title
    }

    fn dock(&self) -> Dock {
        Dock::Overlay
    }

    fn build(&self, ui: &mut Builder, window: Rect) {
        let colors = ui.colors;
        ui.add(window, Look::Fill(Color::BLACK.with_alpha(50)));
        ui.node(Node::new(Role::Decoration, "", window).action(Action::Nothing));
        let buttons: f32 = self.choices.iter().map(|choice| button_width(choice.0) + 8.0).sum();
        let width = buttons.max(420.0).min(window.width() - 60.0);
        let lines = wrap(&self.detail, width);
        let height = lines.len() as f32 * LINE_HEIGHT + 116.0;
        let (left, top) =
            (window.center().x - width / 2.0 - 22.0, (window.height() - height) / 3.0);
        let rect = ui.on_screen(Rect::sized(left, top, width + 44.0, height));
        ui.card(rect);
        let mut rest = rect.inflate(-22.0, -18.0);
        ui.heading(cut_top(&mut rest, 24.0), &self.title, colors.text);
        cut_top(&mut rest, 6.0);
        for line in lines {
            ui.label(cut_top(&mut rest, LINE_HEIGHT), line, colors.soft, Align::Left);
        }
        let mut row = cut_right(&mut cut_bottom(&mut rest, 30.0), buttons);
        for (index, (label, _)) in self.choices.iter().enumerate() {
            cut_left(&mut row, 8.0);
            let answer = Action::on(move |question: &mut Question, shell| {
                shell.close_overlay();
                question.choices.swap_remove(index).1(shell, ());
            });
            ui.button(cut_left(&mut row, button_width(label)), label, false, answer);
        }
    }
}

impl Shell {
    pub(in crate::shell) fn ask(&mut self, question: Question) {
        match self.panels.shows::<Question>() {
            true => self.panels.questions.push_back(question),
            false => self.open_overlay(question),
        }
    }
}
