//! The panel that lists the wrong steps of the note. While it is shown, all formulas are proofread.

use radicand_views::Rect;

use crate::shell::Action;
use crate::shell::Shell;
use crate::shell::chrome::{Align, Builder, Row, Rows, cut_top};
use crate::shell::panel::{Dock, Event, Panel};

const HEADING_HEIGHT: f32 = 26.0;
const ROW_HEIGHT: f32 = 27.0;
const MAX_ROWS: usize = 4;

#[derive(Default)]
pub(in crate::shell) struct Findings {
    rows: Rows,
    /// The finding in the formula that has the caret.
    current: Option<usize>,
}

impl Panel for Findings {
    fn title(&self) -> &str {
        "Proofreading"
    }

    fn dock(&self) -> Dock {
        Dock::BelowPage
    }

    fn extent(&self, shell: &Shell) -> f32 {
        HEADING_HEIGHT + 4.0 + ROW_HEIGHT * shell.proofreading.findings().len().min(MAX_ROWS) as f32
    }

    fn build(&self, ui: &mut Builder, rect: Rect) {
        let (shell, mut area) = (ui.shell, rect.inflate(-8.0, -2.0));
        let findings = shell.proofreading.findings();
        let summary = match findings.len() {
            _ if !shell.proofreading.has_read(shell.document().id) => "Proofreading…".into(),
            0 => "Proofreading has found no wrong step".into(),
            1 => "1 wrong step".into(),
            count => format!("{count} wrong steps"),
        };
        let heading = cut_top(&mut area, HEADING_HEIGHT).inflate(-7.0, 0.0);
        ui.news(heading, &summary, ui.colors.soft, Align::Left);
        ui.rows(area, "Wrong steps", &self.rows, findings.len(), |index| {
            let show = Action::call(move |shell| shell.show_finding(index));
            Row {
                is_current: self.current == Some(index),
                ..Row::new(sentence(&findings[index].reason), show)
            }
        });
    }

    fn handle(&mut self, shell: &mut Shell, event: Event) -> bool {
        let Event::Refresh = event else { return false };
        let current = shell.proofreading.finding_at(&shell.editor().selection());
        if std::mem::replace(&mut self.current, current) != current {
            current.into_iter().for_each(|row| self.rows.mark(row));
        }
        true
    }
}

/// A reason with a capital, unless it starts with a formula.
fn sentence(reason: &str) -> String {
    match reason.split_once(' ') {
        Some((word @ ("the" | "at" | "on"), rest)) => {
            format!("{}{} {rest}", word[..1].to_uppercase(), &word[1..])
        }
        _ => reason.into(),
    }
}
