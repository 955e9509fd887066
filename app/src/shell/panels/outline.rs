//! The panel that lists the note's headings, and the picker of its headings and labels.

use radicand_views::Rect;

use super::{Picker, SIDE_WIDTH, sidebar};
use crate::shell::chrome::{Align, Builder, Row, Rows, cut_top};
use crate::shell::document::Id;
use crate::shell::panel::{Dock, Event, Panel};
use crate::shell::{Action, Shell};

#[derive(Default)]
pub(in crate::shell) struct Outline {
    rows: Rows,
    /// The note, and its heading that is in view.
    current: Option<(Id, usize)>,
}

impl Panel for Outline {
    fn title(&self) -> &str {
        "Outline"
    }

    fn dock(&self) -> Dock {
        Dock::Left
    }

    fn extent(&self, _: &Shell) -> f32 {
        SIDE_WIDTH
    }

    fn build(&self, ui: &mut Builder, rect: Rect) {
        let headings = &ui.shell.document().digest.headings;
        let row = |index: usize| Row {
            depth: usize::from(headings[index].level - 1),
            is_heading: headings[index].level == 1,
            is_current: self.current.is_some_and(|current| current.1 == index),
            ..Row::new(&headings[index].text, Action::go_to(headings[index].block))
        };
        sidebar::with_switches(ui, rect, |ui, mut area| match headings.len() {
            0 => ui.label(
                cut_top(&mut area, 26.0),
                "Headings appear here",
                ui.colors.soft,
                Align::Center,
            ),
            count => ui.rows(area, "Headings", &self.rows, count, row),
        });
    }

    fn handle(&mut self, shell: &mut Shell, event: Event) -> bool {
        let Event::Refresh = event else { return false };
        let document = shell.document();
        let top = document.editor.page().scroll_position().0 + 1;
        let passed = document.digest.headings.partition_point(|heading| heading.block <= top);
        let current = (document.id, passed.saturating_sub(1));
        if self.current.replace(current) != Some(current) {
            self.rows.mark(current.1);
        }
        true
    }
}

impl Shell {
    /// Lists the note's headings and its labelled equations.
    pub(in crate::shell) fn pick_heading(&mut self) {
        let headings = self.document().digest.headings.iter();
        let mut rows: Vec<_> = headings
            .map(|heading| (heading.block, Row::new(&heading.text, Action::go_to(heading.block))))
            .collect();
        let note = self.editor().note();
        for (at, formula) in note.formulas() {
            let labels = formula.source().unwrap_or_default().split("\\label{").skip(1);
            for (label, _) in labels.filter_map(|rest| rest.split_once('}')) {
                let row = Row::new(label, Action::go_to(at.block));
                rows.push((at.block, Row { expr: Some(formula.expr().clone()), ..row }));
            }
        }
        rows.sort_by_key(|row| row.0);
        let rows = rows.into_iter().map(|row| row.1).collect();
        self.pick(Picker::among("Search headings and labels", rows));
    }
}
