//! A strip above the page that offers a choice without interrupting.

use radicand_views::Rect;

use super::STRIP_HEIGHT;
use crate::shell::chrome::{Align, Builder, Look, Node, Role, button_width, cut_left, cut_right};
use crate::shell::document::Disk;
use crate::shell::panel::{Dock, Panel};
use crate::shell::{Action, Shell};

pub(super) struct Banner;

struct Offer {
    text: String,
    /// Each button's label and command.
    choices: Vec<(&'static str, &'static str)>,
}

fn offer(shell: &Shell) -> Option<Offer> {
    let (document, offered) = (shell.documents.get(shell.active)?, shell.recovery.offered());
    let (text, choices) = match document.disk {
        Disk::Changed { acknowledged: false, .. } => (
            format!("Another program has changed {}.", document.name),
            vec![("Keep Mine", "keep-mine"), ("Reload", "reload")],
        ),
        _ if !offered.is_empty() => (
            format!("Radicand stopped with unsaved work in {}.", offered.join(", ")),
            vec![("Restore", "restore-drafts"), ("Discard", "discard-drafts")],
        ),
        Disk::Missing => {
            (format!("{} is no longer on the disk.", document.name), vec![("Save", "save")])
        }
        _ => return None,
    };
    Some(Offer { text, choices })
}

impl Panel for Banner {
    fn title(&self) -> &str {
        "Notice"
    }

    fn dock(&self) -> Dock {
        Dock::AbovePage
    }

    fn extent(&self, shell: &Shell) -> f32 {
        offer(shell).map_or(0.0, |_| STRIP_HEIGHT)
    }

    fn build(&self, ui: &mut Builder, strip: Rect) {
        let Some(Offer { text, choices }) = offer(ui.shell) else { return };
        ui.add(strip, Look::Fill(ui.colors.chosen));
        let mut rest = Rect { bottom: strip.bottom + 1.0, ..strip }.inflate(-14.0, -7.0);
        let mut row = cut_right(&mut rest, choices.iter().map(|it| button_width(it.0) + 8.0).sum());
        ui.news(rest, &text, ui.colors.text, Align::Left);
        ui.node(Node::new(Role::Decoration, "", rest).action(Action::Nothing).tip(&text));
        for (index, (label, command)) in choices.into_iter().enumerate() {
            cut_left(&mut row, 8.0);
            let rect = cut_left(&mut row, button_width(label));
            ui.button(rect, label, index == 0, Action::run(command));
        }
    }
}
