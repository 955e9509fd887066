//! What clicking a node of the chrome, or pressing Enter on it, does.

use std::rc::Rc;

use radicand_views::Rect;

use super::Shell;
use super::panel::Panel;

#[derive(Clone, Default)]
pub(super) enum Action {
    #[default]
    Nothing,
    /// A command with its argument.
    Run(String, String),
    Call(Rc<dyn Fn(&mut Shell)>),
    /// A row of the editor's pop-up.
    Choose(usize),
    /// Closes the overlay.
    Dismiss,

    // These depend on where the pointer is.
    Page,
    /// A text field, and where its text starts.
    Field(f32),
    ScrollBar {
        thumb: Rect,
        travel: f32,
    },
}

impl Action {
    pub fn run(command: &str) -> Action {
        Action::Run(command.into(), String::new())
    }

    pub fn call(act: impl Fn(&mut Shell) + 'static) -> Action {
        Action::Call(Rc::new(act))
    }

    /// Acts on the open panel of the type that `act` takes.
    pub fn on<P: Panel>(act: impl Fn(&mut P, &mut Shell) + 'static) -> Action {
        Action::call(move |shell| shell.with_panel(&act).unwrap_or_default())
    }

    /// Shows a block of the note, and gives the note the keyboard.
    pub fn go_to(block: usize) -> Action {
        Action::call(move |shell| {
            shell.panels.focus_note();
            shell.leave_place();
            shell.document_mut().go_to(block);
        })
    }

    /// The same, for a row of a picker or a menu.
    pub fn closing_overlay(self) -> Action {
        match self {
            Action::Call(act) => Action::call(move |shell| {
                shell.close_overlay();
                act(shell);
            }),
            closes_or_idles => closes_or_idles,
        }
    }
}

impl Shell {
    pub(super) fn perform(&mut self, action: Action) {
        match action {
            Action::Run(name, argument) => {
                self.close_overlay();
                if !name.starts_with("find") {
                    self.panels.focus_note();
                }
                self.editor_mut().run(&name, &argument);
            }
            Action::Call(act) => act(self),
            Action::Choose(row) => self.choose(row),
            Action::Dismiss => self.close_overlay(),
            _ => {}
        }
    }
}
