//! The panel that lists the folder's tags, and under each the notes that have it.

use std::sync::Arc;

use radicand_converters::notes::note_stem;
use radicand_views::Rect;

use super::{SIDE_WIDTH, sidebar};
use crate::folder::{name_of, parent_of};
use crate::shell::chrome::{Builder, Row, Rows, icons};
use crate::shell::folder::IndexWatch;
use crate::shell::panel::{Dock, Event, Panel};
use crate::shell::{Action, Shell};

#[derive(Default)]
pub(in crate::shell) struct Tags {
    tags: Vec<(String, Vec<Arc<str>>)>,
    /// The tag whose notes are listed.
    open: String,
    /// Whether that tag is to be marked once the index has it.
    reveals: bool,
    rows: Rows,
    watch: IndexWatch,
}

impl Tags {
    /// The open tag's place in the list, and its notes.
    fn opened(&self) -> Option<(usize, &[Arc<str>])> {
        let place = self.tags.iter().position(|tag| tag.0 == self.open)?;
        Some((place, &self.tags[place].1))
    }

    fn tag_row(&self, place: usize) -> Row {
        let (tag, notes) = &self.tags[place];
        let (is_open, chosen) = (*tag == self.open, tag.clone());
        let toggle = Action::on(move |tags: &mut Tags, _| {
            (tags.open, tags.reveals) =
                (if is_open { String::new() } else { chosen.clone() }, !is_open);
        });
        let row = Row::new(format!("#{tag}"), toggle).detail(notes.len().to_string());
        Row {
            icon: Some(if is_open { icons::DOWN } else { icons::RIGHT }),
            is_heading: true,
            ..row
        }
    }
}

fn note_row(path: &Arc<str>) -> Row {
    let target = path.clone();
    let row = Row::new(
        name_of(note_stem(path)),
        Action::call(move |shell| _ = shell.visit_in_folder(&target)),
    );
    Row { depth: 2, ..row.detail(name_of(parent_of(path))) }
}

impl Panel for Tags {
    fn title(&self) -> &str {
        "Tags"
    }

    fn dock(&self) -> Dock {
        Dock::Left
    }

    fn extent(&self, _: &Shell) -> f32 {
        SIDE_WIDTH
    }

    fn build(&self, ui: &mut Builder, panel: Rect) {
        let (open, notes) = self.opened().unwrap_or((self.tags.len(), &[]));
        sidebar::with_switches(ui, panel, |ui, area| {
            ui.rows(area, "Tags", &self.rows, self.tags.len() + notes.len(), |row| {
                match row.checked_sub(open + 1) {
                    None => self.tag_row(row),
                    Some(note) => {
                        notes.get(note).map_or_else(|| self.tag_row(row - notes.len()), note_row)
                    }
                }
            });
            if self.tags.is_empty() {
                sidebar::explain(
                    ui,
                    area,
                    "No note has a tag. Write one as #name, or list them under tags in the front matter.",
                );
            }
        });
    }

    fn handle(&mut self, shell: &mut Shell, event: Event) -> bool {
        let (Event::Refresh, Some(index)) = (event, shell.index()) else { return false };
        if self.watch.has_changed(index) {
            self.tags = index.tags().into_iter().collect();
        }
        if let Some((place, _)) = self.opened().filter(|_| self.reveals) {
            self.rows.mark(place);
            self.reveals = false;
        }
        true
    }
}

impl Shell {
    pub(in crate::shell) fn show_tag(&mut self, tag: &str) {
        self.open_panel(Tags::default);
        self.with_panel(|tags: &mut Tags, _| {
            (tags.open, tags.reveals) = (tag.to_lowercase(), true)
        });
    }
}
