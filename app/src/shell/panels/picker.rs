//! The picker: a line to type in, over the rows that answer it. A prompt is one with no rows.

use nucleo_matcher::pattern::{AtomKind, CaseMatching, Normalization, Pattern};
use nucleo_matcher::{Config, Matcher, Utf32Str};
use radicand_icons::editor::KeyCode;
use radicand_views::Rect;

use super::toolbar;
use crate::shell::chrome::{Align, Builder, Row, cut_bottom, cut_top};
use crate::shell::field::Field;
use crate::shell::panel::{Dock, Event, Panel};
use crate::shell::{Action, Shell};

const WIDTH: f32 = 560.0;
const MAX_LIST_HEIGHT: f32 = 390.0;

/// Gives the rows for what has been typed.
type Source = Box<dyn Fn(&Shell, &str) -> Vec<Row>>;

pub(in crate::shell) struct Picker {
    title: String,
    field: Field,
    source: Source,
    rows: Vec<Row>,
    marked: usize,
    /// What to say when there are no rows. A prompt shows none anyway.
    no_rows: Option<&'static str>,
}

impl Picker {
    /// A picker whose rows `source` makes anew after each key.
    pub fn new(title: &str, source: impl Fn(&Shell, &str) -> Vec<Row> + 'static) -> Picker {
        Picker {
            title: title.into(),
            field: Field::default(),
            source: Box::new(source),
            rows: Vec::new(),
            marked: 0,
            no_rows: Some("Nothing matches"),
        }
    }

    /// A picker of fixed rows, which are matched loosely by their labels.
    pub fn among(title: &str, rows: Vec<Row>) -> Picker {
        Picker::new(title, move |_, typed| {
            let mut matcher = Fuzzy::new(typed);
            let mut scored: Vec<_> =
                rows.iter().filter_map(|row| Some((matcher.score(&row.label)?, row))).collect();
            scored.sort_by_key(|scored| std::cmp::Reverse(scored.0));
            scored.into_iter().map(|scored| scored.1.clone()).collect()
        })
    }

    /// Asks for a line of text. An empty answer is none.
    pub fn prompt(title: &str, answer: impl Fn(&str) -> Action + 'static) -> Picker {
        let source = move |_: &Shell, typed: &str| {
            let action = if typed.trim().is_empty() { Action::Dismiss } else { answer(typed) };
            vec![Row::new(typed, action)]
        };
        Picker { no_rows: None, ..Picker::new(title, source) }
    }

    /// Sets what it says when nothing matches.
    pub fn or_say(self, no_rows: &'static str) -> Picker {
        Picker { no_rows: Some(no_rows), ..self }
    }

    /// Starts it with text to change or to type over.
    pub fn holding(self, text: &str) -> Picker {
        Picker { field: Field::holding(text), ..self }
    }

    /// Makes its rows again from a new index. A row that the user has moved to stays marked.
    pub fn follow_index(&mut self, shell: &mut Shell) {
        let marked = self.rows.get(self.marked).filter(|_| self.marked > 0).cloned();
        self.filter(shell);
        let is_it = |row: &Row| {
            marked.as_ref().is_some_and(|it| (&it.label, &it.detail) == (&row.label, &row.detail))
        };
        self.marked = self.rows.iter().position(is_it).unwrap_or(0);
    }

    fn filter(&mut self, shell: &Shell) {
        (self.rows, self.marked) = ((self.source)(shell, self.field.text()), 0);
    }

    fn step(&mut self, steps: isize) {
        self.marked =
            self.marked.saturating_add_signed(steps).min(self.rows.len().saturating_sub(1));
    }
}

/// Scores texts by how well they hold the letters that were typed, in order.
pub(in crate::shell) struct Fuzzy {
    pattern: Pattern,
    matcher: Matcher,
    buffer: Vec<char>,
}

impl Fuzzy {
    pub fn new(typed: &str) -> Fuzzy {
        let pattern =
            Pattern::new(typed, CaseMatching::Ignore, Normalization::Smart, AtomKind::Fuzzy);
        Fuzzy { pattern, matcher: Matcher::new(Config::DEFAULT), buffer: Vec::new() }
    }

    /// Higher is better, and none is no match.
    pub fn score(&mut self, text: &str) -> Option<u32> {
        self.pattern.score(Utf32Str::new(text, &mut self.buffer), &mut self.matcher)
    }
}

/// A card that hangs from the toolbar.
fn sheet(ui: &mut Builder, height: f32) -> Rect {
    let left = ui.layout.page.center().x - WIDTH / 2.0;
    let rect = ui.on_screen(Rect::sized(left, toolbar::HEIGHT + 14.0, WIDTH, height));
    ui.card(rect);
    rect
}

impl Panel for Picker {
    fn title(&self) -> &str {
        &self.title
    }

    fn dock(&self) -> Dock {
        Dock::Overlay
    }

    fn build(&self, ui: &mut Builder, window: Rect) {
        let Some(no_rows) = self.no_rows else {
            let mut rest = sheet(ui, 80.0).inflate(-12.0, -10.0);
            ui.label(cut_top(&mut rest, 22.0), &self.title, ui.colors.text, Align::Left);
            return ui.field(cut_bottom(&mut rest, 31.0), &self.title, &self.field, "");
        };
        let room = (window.height() - 140.0).min(MAX_LIST_HEIGHT);
        let list = ui.measure("", &self.rows, Some(self.marked), room);
        let mut rest = sheet(ui, 40.0 + list.height.max(36.0));
        cut_top(&mut rest, 7.0);
        ui.field(
            cut_top(&mut rest, 33.0).inflate(-7.0, 0.0),
            &self.title,
            &self.field,
            &self.title,
        );
        if self.rows.is_empty() {
            ui.news(rest, no_rows, ui.colors.soft, Align::Center);
        }
        ui.list(rest, &list);
    }

    fn field(&mut self, _: &str) -> Option<&mut Field> {
        Some(&mut self.field)
    }

    fn handle(&mut self, shell: &mut Shell, event: Event) -> bool {
        match event {
            Event::Edited => self.filter(shell),
            Event::Wheel(turn) => self.step(crate::shell::pointer::rows_in(turn)),
            Event::Key(key) => match (key.code, super::menu::steps_of(key.code)) {
                (KeyCode::Enter, _) => {
                    let row = self.rows.get(self.marked);
                    row.into_iter()
                        .for_each(|row| shell.perform(row.action.clone().closing_overlay()));
                }
                (KeyCode::Tab, _) if !key.modifiers.ctrl => {
                    self.step(if key.modifiers.shift { -1 } else { 1 })
                }
                (_, Some(steps)) => self.step(steps),
                _ => return false,
            },
            _ => return false,
        }
        true
    }
}

impl Shell {
    pub(in crate::shell) fn pick(&mut self, mut picker: Picker) {
        picker.filter(self);
        self.open_overlay(picker);
    }
}
