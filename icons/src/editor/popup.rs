//! The list that shows at the caret: completions, rewrites, or the choices of a question.

use radicand_model::Expr;
use smol_str::SmolStr;

use super::history::EditKind;
use super::job::Task;
use super::references::Begun;
use super::rewrite::Suggested;
use super::{Change, Editor, Key, KeyCode, Suggestion, Word};
use crate::note::Label;

/// How many completions are listed.
const MAX_COMPLETIONS: usize = 12;

/// A list for the host to draw. The editor handles its keys.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Popup {
    /// A question or other heading, which may be empty.
    pub title: String,
    /// The rows. A tooltip has none.
    pub rows: Vec<PopupRow>,
    /// The row that Enter chooses. A preview has none.
    pub selected: Option<usize>,
}

/// One row of a [`Popup`].
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct PopupRow {
    /// Its name.
    pub label: String,
    /// Its symbol or result, to be typeset.
    pub expr: Option<Expr>,
    /// A remark such as a condition, which may be empty.
    pub detail: String,
}

/// A pop-up with what choosing from it does.
pub(super) struct List {
    /// What is shown.
    popup: Popup,
    title: String,
    rows: Vec<PopupRow>,
    /// For each row that is shown, its index among them all.
    shown: Vec<usize>,
    choices: Choices,
}

pub(super) enum Choices {
    /// The words that complete what has been typed.
    Words(String, Vec<SmolStr>),
    Rewrites(Task, Vec<Suggestion>),
    /// The answers to a task's question, which are the rows' labels.
    Answers(Task),
    /// What a reference can refer to.
    Labels(Begun, Vec<Label>),
}

impl List {
    pub(super) fn new(title: String, rows: Vec<PopupRow>, choices: Choices) -> List {
        let mut list = List { popup: Popup::default(), title, rows, shown: Vec::new(), choices };
        list.narrow();
        list
    }

    pub(super) fn choices(&self) -> &Choices {
        &self.choices
    }

    fn filter(&mut self) -> Option<&mut String> {
        match &mut self.choices {
            Choices::Rewrites(task, _) | Choices::Answers(task) => Some(&mut task.filter),
            Choices::Labels(begun, _) => begun.filter(),
            Choices::Words(..) => None,
        }
    }

    /// Shows the rows whose labels have every typed word, first those that start as was typed.
    fn narrow(&mut self) {
        let filter = self.filter().map(|filter| filter.trim().to_lowercase()).unwrap_or_default();
        let labels: Vec<_> = self.rows.iter().map(|row| row.label.to_lowercase()).collect();
        let matches = |&row: &usize| filter.split_whitespace().all(|it| labels[row].contains(it));
        self.shown = (0..labels.len()).filter(matches).collect();
        self.shown.sort_by_key(|&row| !labels[row].starts_with(&filter));
        let narrowed = match (filter.is_empty(), self.shown.is_empty()) {
            (true, _) => String::new(),
            (_, true) => format!("Nothing matches “{filter}”"),
            _ => format!("Matching “{filter}”"),
        };
        self.popup = Popup {
            title: format!("{} {narrowed}", self.title).trim().into(),
            rows: self.shown.iter().map(|&row| self.rows[row].clone()).collect(),
            selected: (!self.shown.is_empty()).then_some(0),
        };
    }

    pub(super) fn of_rewrites(title: String, task: Task, mut suggestions: Vec<Suggestion>) -> List {
        let scope = task.scope();
        let doubts = suggestions.iter().filter_map(Suggestion::outcome).flat_map(|it| &it.doubts);
        for doubt in doubts.cloned().collect::<Vec<_>>() {
            let subject = doubt.subject(|name| scope.show(name));
            let title = format!("Take {subject} as {}", doubt.declaration());
            let reading = Suggestion { title, effect: Suggested::Reading(doubt) };
            suggestions.extend((!suggestions.contains(&reading)).then_some(reading));
        }
        let row = |suggestion: &Suggestion| PopupRow {
            label: suggestion.title.clone(),
            expr: suggestion.outcome().and_then(|outcome| match &outcome.change {
                Change::Replace(expr) | Change::Formula(expr) => Some(expr.clone()),
                Change::Lines(lines) => lines.last().map(|line| line.0.clone()),
                _ => None,
            }),
            detail: suggestion.outcome().map(|it| it.remarks(scope)).unwrap_or_default(),
        };
        let rows = suggestions.iter().map(row).collect();
        List::new(title, rows, Choices::Rewrites(task, suggestions))
    }
}

impl Editor {
    /// The list, preview or tooltip to show at [`Editor::popup_anchor`].
    pub fn popup(&self) -> Option<&Popup> {
        self.list
            .as_ref()
            .map(|list| &list.popup)
            .or(self.offered_suffix())
            .or(self.pointer.popup())
    }

    /// Chooses a row of the pop-up.
    pub fn choose(&mut self, row: usize) {
        if self.list.is_some() || !self.take_offered_suffix() {
            self.choose_as(row, false);
        }
    }

    /// Closes the pop-up, and stops working out a list of rewrites.
    pub fn dismiss(&mut self) {
        self.close_choices();
        self.list = None;
    }

    /// Closes any list but that of completions, which follows what is typed.
    pub(super) fn close_choices(&mut self) {
        self.list.take_if(|list| !matches!(list.choices, Choices::Words(..)));
        if self.task.as_ref().is_some_and(Task::is_listing) {
            self.cancel_task();
        }
    }

    /// Changes what narrows down the list of choices, and tells whether one is open or on its way.
    pub(super) fn filter_choices(&mut self, change: impl FnOnce(&mut String)) -> bool {
        if let Some(task) = self.task.as_mut().filter(|task| task.is_listing()) {
            change(&mut task.filter);
            return true;
        }
        let Some(list) = &mut self.list else { return false };
        let is_changed = list.filter().map(change).is_some();
        if is_changed {
            list.narrow();
        }
        is_changed
    }

    fn choose_as(&mut self, row: usize, as_line: bool) {
        let Some(list) = self.list.take_if(|list| row < list.shown.len()) else { return };
        let row = list.shown[row];
        match list.choices {
            Choices::Words(_, names) => self.step(EditKind::Typing, |editor| {
                editor.type_in_formula(|draft, lexicon| draft.insert_word(&names[row], lexicon))
            }),
            Choices::Labels(begun, labels) => {
                self.step(EditKind::Other, |editor| editor.refer_to(&begun, &labels[row]))
            }
            Choices::Answers(task) => self.answer(task, &list.rows[row].label),
            Choices::Rewrites(mut task, mut suggestions) => match suggestions
                .swap_remove(row)
                .effect
            {
                Suggested::Outcome(outcome) => {
                    task.as_line |= as_line;
                    self.step(EditKind::Other, |editor| editor.apply(task, outcome));
                }
                Suggested::Reading(doubt) => {
                    self.step(EditKind::Other, |editor| editor.declare_and_repeat(&doubt, task));
                }
                Suggested::Command(line) if as_line || task.as_line => self.run("next-line", &line),
                Suggested::Command(line) => self.run_line(&line),
            },
        }
    }

    /// The row that takes another reading, if the list has one and this is the key for that.
    fn row_of_reading(&self, key: Key) -> Option<usize> {
        let List { shown, choices: Choices::Rewrites(_, rows), .. } = self.list.as_ref()? else {
            return None;
        };
        let row = shown.iter().position(|&row| matches!(rows[row].effect, Suggested::Reading(_)));
        row.filter(|_| self.key_of_other_reading() == Some(key))
    }

    /// Handles a key that works the list, and tells whether it was one.
    pub(super) fn list_key(&mut self, key: Key) -> bool {
        let mut was_empty = false;
        if key.code == KeyCode::Backspace
            && self.filter_choices(|filter| was_empty = filter.pop().is_none())
        {
            if was_empty {
                self.close_choices();
            }
            return true;
        }
        // The list is not there yet, so Enter is meant for neither it nor the selection.
        if key.code == KeyCode::Enter && self.task.as_ref().is_some_and(Task::is_listing) {
            return true;
        }
        if let Some(row) = self.row_of_reading(key) {
            self.choose(row);
            return true;
        }
        let Some(list) = self.list.as_mut().filter(|_| !key.modifiers.ctrl && !key.modifiers.alt)
        else {
            return false;
        };
        let (row, count) = (list.popup.selected.unwrap_or(0), list.popup.rows.len());
        let is_complete =
            matches!(&list.choices, Choices::Words(typed, names) if names[row] == *typed);
        match key.code {
            KeyCode::Down | KeyCode::Up if count == 0 => {}
            KeyCode::Down => list.popup.selected = Some((row + 1) % count),
            KeyCode::Up => list.popup.selected = Some((row + count - 1) % count),
            KeyCode::Enter | KeyCode::Tab => {
                let old = self.draft().map(|draft| draft.span().slot.len());
                self.choose_as(row, key.modifiers.shift);
                // After a symbol typed in full, the key goes on to its usual work in the slot.
                let goes_on = self.draft().is_some_and(|draft| {
                    Some(draft.span().slot.len()) == old
                        && draft.command().is_none()
                        && if key.code == KeyCode::Tab {
                            old != Some(0)
                        } else {
                            draft.is_in_table()
                        }
                });
                return !(is_complete && goes_on);
            }
            KeyCode::Escape if !matches!(list.choices, Choices::Words(..)) => self.list = None,
            _ => return false,
        }
        true
    }

    /// Lists the completions of a half-typed command.
    pub(super) fn update_list(&mut self) {
        let typed = self.draft().and_then(|draft| draft.command()).unwrap_or_default().to_owned();
        self.list.take_if(|list| matches!(&list.choices, Choices::Words(old, _) if *old != typed));
        if typed.is_empty() || self.list.is_some() {
            return;
        }
        let lexicon = self.lexicon();
        let environment = typed.strip_prefix("begin{");
        let start = environment.unwrap_or(&typed);
        let fits = |word: &Word| {
            word.name.starts_with(start)
                && (environment.is_none() || word.source.starts_with("\\begin"))
        };
        let mut words = lexicon.words_where(fits);
        words.sort_by_cached_key(|word| {
            (word.name != start, !word.common, word.name.len(), word.name.clone())
        });
        words.dedup_by(|a, b| a.name == b.name);
        words.truncate(MAX_COMPLETIONS);
        let row = |word: &Word| PopupRow {
            label: format!("\\{}", word.name),
            expr: Some(lexicon.preview(word)),
            detail: String::new(),
        };
        let rows: Vec<_> = words.iter().map(row).collect();
        let names = words.into_iter().map(|word| word.name).collect();
        self.list = (!rows.is_empty())
            .then(|| List::new(String::new(), rows, Choices::Words(typed, names)));
    }
}
