//! The panel that lists the links from other notes to the note in front.

use std::path::PathBuf;
use std::sync::Arc;

use radicand_views::Rect;

use super::places::{Place, Places};
use super::{SIDE_WIDTH, sidebar};
use crate::folder::Reader;
use crate::shell::Shell;
use crate::shell::chrome::{Builder, Rows, cut_top};
use crate::shell::folder::IndexWatch;
use crate::shell::panel::{Dock, Event, Panel};

#[derive(Default)]
pub(in crate::shell) struct Backlinks {
    /// None until the worker has answered.
    places: Option<Places>,
    rows: Rows,
    of: Option<PathBuf>,
    watch: IndexWatch,
    /// The running worker stops when this is dropped.
    ticket: Arc<()>,
}

impl Backlinks {
    fn gather(&mut self, shell: &mut Shell) {
        self.ticket = Arc::new(());
        let (Some(index), Some(path)) = (shell.index().cloned(), shell.path_in_folder()) else {
            return self.places = Some(Places::default());
        };
        let (ticket, registry) = (Arc::downgrade(&self.ticket), shell.registry.clone());
        shell.spawn(move |post| {
            let (mut reader, mut places) = (Reader::new(&index.root, &registry), Places::default());
            for from in index.linking_to(&path).take_while(|_| ticket.strong_count() > 0) {
                if let Some(found) = index.links_between(&reader, from, &path) {
                    places.add(Place::all_in(&found, &mut reader));
                }
            }
            post.send(move |shell| {
                if ticket.strong_count() > 0 {
                    shell
                        .with_panel(|backlinks: &mut Backlinks, _| backlinks.places = Some(places));
                }
            });
        });
    }
}

impl Panel for Backlinks {
    fn title(&self) -> &str {
        "Backlinks"
    }

    fn dock(&self) -> Dock {
        Dock::Right
    }

    fn extent(&self, _: &Shell) -> f32 {
        SIDE_WIDTH
    }

    fn build(&self, ui: &mut Builder, panel: Rect) {
        let mut area = panel.inflate(-8.0, -6.0);
        ui.heading(
            cut_top(&mut area, 28.0).inflate(-7.0, 0.0),
            "Links to this note",
            ui.colors.soft,
        );
        let count = self.places.as_ref().map_or(0, Places::row_count);
        ui.rows(area, "Backlinks", &self.rows, count, |row| {
            self.places.as_ref().map(|it| it.row(row)).unwrap_or_default()
        });
        if self.places.is_some() && count == 0 {
            sidebar::explain(ui, area, "No note in the folder links here.");
        }
    }

    fn handle(&mut self, shell: &mut Shell, event: Event) -> bool {
        let (Event::Refresh, Some(index)) = (event, shell.index()) else { return false };
        let is_other_note = self.of != shell.document().path;
        if is_other_note {
            (self.of, self.places) = (shell.document().path.clone(), None);
            self.rows.mark(0);
        }
        if self.watch.has_changed(index) || is_other_note {
            self.gather(shell);
        }
        true
    }
}
