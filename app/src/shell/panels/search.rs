//! The panel that searches the folder as one types, and replaces across its notes.

use std::sync::{Arc, Weak};
use std::time::{Duration, Instant};

use radicand_icons::Scope;
use radicand_icons::editor::{Key, KeyCode, Selection};
use radicand_views::Rect;

use super::places::{Place, Places};
use super::sidebar;
use crate::folder::{Index, Mode, Query, Reader};
use crate::shell::chrome::{
    Align, Builder, Row, Rows, State, button_width, cut_left, cut_right, cut_top, text_width,
};
use crate::shell::field::Field;
use crate::shell::folder::IndexWatch;
use crate::shell::panel::{Dock, Event, Panel, PanelId};
use crate::shell::workers::Post;
use crate::shell::{Action, Shell};

const WIDTH: f32 = 360.0;
const QUERY: &str = "Search the folder";
const REPLACEMENT: &str = "Replace with";

/// How many matches are listed until more are asked for.
const FIRST_MATCHES: usize = 200;

/// How often a search sends what it has found, which is well within a frame.
const REPORTING: Duration = Duration::from_millis(6);

/// What the panel says of a mode.
struct Wording {
    mode: Mode,
    button: &'static str,
    tip: &'static str,
    /// The hint in the empty field.
    hint: &'static str,
    /// What stands in the place of the list until something is typed.
    explanation: &'static str,
}

const MODES: [Wording; 3] = [
    Wording {
        mode: Mode::Text,
        button: "Text",
        tip: "Text in any case  (Ctrl+1)",
        hint: "Text",
        explanation: "Finds text in every note of the folder.",
    },
    Wording {
        mode: Mode::Structure,
        button: "Formula",
        tip: "A formula by its structure  (Ctrl+2)",
        hint: "LaTeX, as in ?a^2+?b^2",
        explanation: "Finds a formula however it is spelled. \
            ?a stands for any part, the same one each time.",
    },
    Wording {
        mode: Mode::Value,
        button: "Value",
        tip: "A formula by its value  (Ctrl+3)",
        hint: "LaTeX, as in (a+b)^2",
        explanation: "Finds each side of an equation that has this value, \
            so (a+b)^2 finds a^2+2ab+b^2.",
    },
];

#[derive(Default)]
pub(in crate::shell) struct Search {
    query: Field,
    replacement: Field,
    mode: Mode,
    is_replacing: bool,
    places: Places,
    rows: Rows,
    /// How many times more matches have been asked for.
    extensions: u32,
    progress: Progress,
    watch: IndexWatch,
    /// The running search stops when this is dropped.
    ticket: Arc<()>,
    /// The same for the worker that puts the formulas' values in the index.
    learning: Option<Arc<()>>,
}

#[derive(Default, PartialEq)]
enum Progress {
    #[default]
    Idle,
    /// The list is still that of the last search.
    Started,
    Running,
    Done,
    /// It has stopped at its limit.
    HasMore,
    Refused(String),
}

impl Search {
    fn scope(shell: &Shell) -> Scope {
        let note = shell.editor().note();
        note.scope_at(note.end(), &shell.registry)
    }

    fn start_anew(&mut self, shell: &mut Shell) {
        self.extensions = 0;
        self.rows.mark(0);
        self.start(shell);
    }

    fn start(&mut self, shell: &mut Shell) {
        self.ticket = Arc::new(());
        let Some(index) = shell.index().cloned() else { return };
        if self.mode == Mode::Value && self.learning.is_none() {
            let (index, registry) = (index.clone(), shell.registry.clone());
            let ticket = Arc::downgrade(self.learning.insert(Arc::new(())));
            shell.spawn(move |_| {
                index.learn_values(&mut Reader::new(&index.root, &registry), || {
                    ticket.strong_count() > 0
                })
            });
        }
        if self.query.text().trim().is_empty() {
            return (self.places, self.progress) = Default::default();
        }
        let scope = Search::scope(shell);
        match Query::new(self.mode, self.query.text(), &scope) {
            Ok(query) => {
                let (ticket, limit) =
                    (Arc::downgrade(&self.ticket), FIRST_MATCHES << (3 * self.extensions.min(5)));
                self.progress = Progress::Started;
                shell.spawn(move |post| run(&query, &index, &scope, limit, &ticket, post));
            }
            // Half a formula is no formula, so the last list stays while the next is typed.
            Err(error) => self.progress = Progress::Refused(crate::cause(error)),
        }
    }

    fn set_mode(&mut self, shell: &mut Shell, mode: Mode) {
        self.mode = mode;
        self.places = Places::default();
        self.start_anew(shell);
        shell.panels.focus(PanelId::of::<Search>(), None);
    }

    fn replace(&mut self, shell: &mut Shell) {
        let (scope, new) = (Search::scope(shell), self.replacement.text().to_owned());
        let title = format!("Replace “{}” with “{new}”", self.query.text());
        match Query::new(self.mode, self.query.text(), &scope) {
            Ok(query) => shell.change_notes(title, "Replace", move |index| {
                query.plan_replacing(index, &new, &scope)
            }),
            Err(error) => shell.fail(error),
        }
    }

    fn key(&mut self, shell: &mut Shell, Key { code, modifiers }: Key) -> bool {
        match code {
            KeyCode::Char(digit @ '1'..='3') if modifiers.ctrl => {
                self.set_mode(shell, MODES[digit as usize - '1' as usize].mode)
            }
            KeyCode::Enter if shell.focused_field() == Some(REPLACEMENT) => self.replace(shell),
            _ => return false,
        }
        true
    }

    fn summary(&self) -> String {
        let (matches, notes) = (self.places.count(), self.places.notes);
        let plural = |count: usize, ending| if count == 1 { "" } else { ending };
        let found = format!(
            "{matches} match{} in {notes} note{}",
            plural(matches, "es"),
            plural(notes, "s")
        );
        match &self.progress {
            Progress::Idle => String::new(),
            Progress::Started | Progress::Running if matches == 0 => "Searching…".into(),
            Progress::Running => format!("{found} so far"),
            Progress::Done if matches == 0 => "No matches".into(),
            Progress::Started | Progress::Done => found,
            Progress::HasMore => format!("The first {found}"),
            Progress::Refused(cause) => cause.clone(),
        }
    }

    fn content(&self, ui: &mut Builder, mut area: Rect) {
        let Wording { hint, explanation, .. } = MODES[self.mode as usize];
        ui.field(cut_top(&mut area, 28.0), QUERY, &self.query, hint);
        if self.is_replacing {
            let mut row = cut_top(&mut area, 33.0);
            cut_top(&mut row, 5.0);
            let button = cut_right(&mut row, button_width("Preview…"));
            cut_right(&mut row, 5.0);
            ui.field(row, REPLACEMENT, &self.replacement, REPLACEMENT);
            ui.button(button, "Preview…", false, Action::on(Search::replace));
        }
        let (mut buttons, summary) =
            (cut_top(&mut area, 34.0).inflate(0.0, -5.0), cut_top(&mut area, 22.0));
        let color = if matches!(self.progress, Progress::Refused(_)) {
            ui.colors.error
        } else {
            ui.colors.soft
        };
        ui.news(summary.inflate(-7.0, 0.0), &self.summary(), color, Align::Left);
        let listed = self.places.row_count();
        let is_at_match = !ui.has_keyboard() && ui.shell.document().shows_match();
        let more = Action::on(|search: &mut Search, shell| {
            search.extensions += 1;
            search.start(shell);
        });
        ui.rows(
            area,
            "Matches",
            &self.rows,
            listed + usize::from(self.progress == Progress::HasMore),
            |row| match row < listed {
                true => Row {
                    is_current: is_at_match && row == self.rows.marked(),
                    ..self.places.row(row)
                },
                false => Row::new("Show more…", more.clone()),
            },
        );
        if self.progress == Progress::Idle {
            sidebar::explain(ui, Rect { top: summary.top, ..area }, explanation);
        }
        for Wording { mode, button: label, tip, .. } in MODES {
            let choose = Action::on(move |search: &mut Search, shell| search.set_mode(shell, mode));
            let rect = cut_left(&mut buttons, text_width(label) + 18.0);
            ui.text_button(rect, label, State::on_if(self.mode == mode), choose, tip);
        }
        let flip = Action::on(|search: &mut Search, _| search.is_replacing ^= true);
        let (rect, tip) = (
            cut_right(&mut buttons, text_width("Replace") + 18.0),
            ui.shell.describe("replace-in-folder"),
        );
        ui.text_button(rect, "Replace", State::on_if(self.is_replacing), flip, &tip);
    }
}

/// Searches on a worker, and sends the panel what it finds as it goes.
fn run(query: &Query, index: &Index, scope: &Scope, limit: usize, ticket: &Weak<()>, post: &Post) {
    let send = |notes: Vec<Vec<Place>>, progress: Progress| {
        let ticket = ticket.clone();
        post.send(move |shell| {
            shell.with_panel(|search: &mut Search, _| {
                if ticket.strong_count() > 0 {
                    if std::mem::replace(&mut search.progress, progress) == Progress::Started {
                        search.places = Places::default();
                    }
                    notes.into_iter().for_each(|places| search.places.add(places));
                }
            });
        });
    };
    let mut reader = Reader::new(&index.root, &scope.registry);
    let (mut unsent, mut room, mut due) = (Vec::new(), limit, Instant::now() + REPORTING);
    for path in query.candidates(index).take_while(|_| ticket.strong_count() > 0) {
        // What cannot be read is among the files that the index has passed over.
        if let Ok(Some(mut found)) = query.find(&mut reader, path) {
            let is_cut = found.hits.len() > room;
            found.hits.truncate(room);
            room -= found.hits.len();
            unsent.extend((!found.hits.is_empty()).then(|| Place::all_in(&found, &mut reader)));
            if is_cut {
                return send(unsent, Progress::HasMore);
            }
        }
        if !unsent.is_empty() && Instant::now() >= due {
            send(std::mem::take(&mut unsent), Progress::Running);
            due = Instant::now() + 10 * REPORTING;
        }
    }
    send(unsent, Progress::Done);
}

impl Panel for Search {
    fn title(&self) -> &str {
        "Search"
    }

    fn dock(&self) -> Dock {
        Dock::Left
    }

    fn extent(&self, _: &Shell) -> f32 {
        WIDTH
    }

    fn build(&self, ui: &mut Builder, panel: Rect) {
        sidebar::with_switches(ui, panel, |ui, area| self.content(ui, area));
        ui.hint(match ui.focus_name() {
            Some(REPLACEMENT) => &[("Enter", "preview the changes"), ("Esc", "back to the note")],
            _ => &[
                ("↑ ↓", "choose"),
                ("Enter", "go there"),
                ("F4", "next"),
                ("Ctrl+1 2 3", "text, formula, value"),
                ("Esc", "back to the note"),
            ],
        });
    }

    fn field(&mut self, name: &str) -> Option<&mut Field> {
        Some(if name == QUERY { &mut self.query } else { &mut self.replacement })
    }

    fn handle(&mut self, shell: &mut Shell, event: Event) -> bool {
        match event {
            Event::Key(key) => return self.key(shell, key),
            Event::Edited if shell.focused_field() == Some(QUERY) => self.start_anew(shell),
            Event::Refresh if shell.index().is_some_and(|index| self.watch.has_changed(index)) => {
                self.learning = None;
                self.start(shell);
            }
            _ => return false,
        }
        true
    }
}

impl Shell {
    /// Goes to the next match in the panel's list, or to the one before.
    pub(in crate::shell) fn step_through_matches(&mut self, is_backward: bool) {
        let action = self.with_panel(|search: &mut Search, _| {
            let row = search.places.neighbour(search.rows.marked(), is_backward)?;
            search.rows.mark(row);
            Some(search.places.row(row).action)
        });
        match action.flatten() {
            Some(action) => self.perform(action),
            None => self.say("The search of the folder has no matches"),
        }
    }

    /// Opens the panel, on the selection if there is one that it has not put there itself.
    pub(in crate::shell) fn open_search(&mut self, is_replacing: bool) {
        let is_new = self.note_has_keyboard() && !self.document().shows_match();
        let selected = self.document().selection_as_pattern().filter(|_| is_new);
        let in_formula = matches!(self.editor().selection(), Selection::Formula { .. });
        self.open_panel(Search::default);
        self.with_panel(|search: &mut Search, shell| {
            search.is_replacing = is_replacing;
            search.query.select_all();
            if let Some(selected) = selected {
                search.query = Field::holding(&selected);
                let for_formula =
                    if search.mode == Mode::Value { Mode::Value } else { Mode::Structure };
                search.set_mode(shell, if in_formula { for_formula } else { Mode::Text });
            }
        });
    }
}
