//! Work that runs off the UI thread, from its start to the use of its outcome.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use super::command::{Action, Rewrite};
use super::history::EditKind;
use super::hooks::Later;
use super::popup::{Choices, List};
use super::target::Target;
use super::{
    Change, Command, Done, Editor, Effect, Outcome, PopupRow, Request, Suggester, Suggestion,
    guarded,
};
use crate::Scope;
use crate::note::Note;

/// Work for another thread. Dropping it unrun leaves the editor busy until Esc.
pub struct Job(Work);

enum Work {
    /// A rewrite, or with none the list of those that apply.
    Rewrite(Box<Request>, Option<Arc<Rewrite>>),
    Backlog(Box<Note>, Vec<Later>, Arc<AtomicBool>),
}

/// What a [`Job`] found, for [`Editor::finish`].
pub struct Finished {
    /// The request's flag, which also tells one job from another.
    cancelled: Arc<AtomicBool>,
    answer: Result<Answer, String>,
}

// It is only ever consumed whole, so a panic cannot leave it half changed.
impl std::panic::UnwindSafe for Finished {}
impl std::panic::RefUnwindSafe for Finished {}

enum Answer {
    Outcome(Outcome),
    /// The rows, and a message for each suggester that failed.
    Suggestions(Vec<Suggestion>, Vec<String>),
    /// The note with its backlog worked off.
    Note(Box<Note>),
}

impl Job {
    pub(super) fn catching_up(note: Note, work: Vec<Later>, cancelled: Arc<AtomicBool>) -> Job {
        Job(Work::Backlog(note.into(), work, cancelled))
    }

    /// Does the work. A panic in it becomes an error message.
    pub fn run(self) -> Finished {
        match self.0 {
            Work::Rewrite(request, rewrite) => Job::rewrite(&request, rewrite),
            Work::Backlog(note, work, cancelled) => {
                let note = guarded(|| {
                    Ok(work.into_iter().fold(*note, |note, work| work(&note, &cancelled)))
                });
                Finished { answer: note.map(|note| Answer::Note(note.into())), cancelled }
            }
        }
    }

    fn rewrite(request: &Request, rewrite: Option<Arc<Rewrite>>) -> Finished {
        let answer = match rewrite {
            Some(rewrite) => guarded(|| rewrite(request)).map(Answer::Outcome),
            None => {
                let suggesters = request.scope.registry.all::<Suggester>();
                let (mut rows, mut failures) = (Vec::new(), Vec::new());
                for (name, Suggester(list)) in suggesters {
                    match guarded(|| Ok(list(request))) {
                        Ok(more) => rows.extend(more),
                        Err(cause) => {
                            failures.push(format!("The rewrites of `{name}` are missing. {cause}"))
                        }
                    }
                }
                Ok(Answer::Suggestions(rows, failures))
            }
        };
        Finished { cancelled: request.cancelled.clone(), answer }
    }
}

/// A rewrite that has been asked for, or with no rewrite the list of those that apply.
#[derive(Clone)]
pub(super) struct Task {
    target: Target,
    request: Request,
    rewrite: Option<Arc<Rewrite>>,
    /// Whether the result is to be the next line of a derivation.
    pub(super) as_line: bool,
    /// What has been typed to narrow down its list, even before that was ready.
    pub(super) filter: String,
}

impl Task {
    pub(super) fn is_listing(&self) -> bool {
        self.rewrite.is_none()
    }

    pub(super) fn scope(&self) -> &Scope {
        &self.request.scope
    }

    /// Whether the editor still has the note and the selection that this was asked about.
    pub(super) fn is_about(&self, editor: &Editor) -> bool {
        self.target.is_current(editor)
    }
}

impl Editor {
    /// Whether a job's result is awaited.
    pub fn is_busy(&self) -> bool {
        self.task.is_some()
    }

    pub(super) fn start_rewrite(&mut self, name: &str, argument: &str, as_line: bool) -> Done {
        let registry = self.scope().registry;
        let Some(Command { action: Action::Rewrite(rewrite), prompt, .. }) = registry.get(name)
        else {
            return Err(format!("`{name}` is not the name of a rewrite"));
        };
        if let Some(prompt) = prompt.as_ref().filter(|_| argument.is_empty()) {
            return Err(format!("`{name}` needs an argument: {prompt}"));
        }
        let mut task = self.new_task()?;
        (task.rewrite, task.request.argument, task.as_line) =
            (Some(rewrite.clone()), argument.into(), as_line);
        self.start(task);
        Ok(())
    }

    pub(super) fn list_rewrites(&mut self) -> Done {
        self.new_task().map(|task| self.start(task))
    }

    /// Lists the rewrites, of which the chosen one is added as the next line.
    pub(super) fn list_next_lines(&mut self) -> Done {
        self.new_task().map(|task| self.start(Task { as_line: true, ..task }))
    }

    fn new_task(&mut self) -> Result<Task, String> {
        self.close_source();
        self.commit();
        let (target, request) = self.target()?;
        Ok(Task { target, request, rewrite: None, as_line: false, filter: String::new() })
    }

    fn start(&mut self, task: Task) {
        self.cancel_task();
        self.effects.push(Effect::Job(Job(Work::Rewrite(
            task.request.clone().into(),
            task.rewrite.clone(),
        ))));
        self.task = Some(task);
    }

    pub(super) fn answer(&mut self, mut task: Task, answer: &str) {
        task.request.answers.push(answer.into());
        task.filter.clear();
        self.start(task);
    }

    /// Asks for the same rewrite, or the list, of what is selected now.
    pub(super) fn repeat(&mut self, task: Task) -> Done {
        let mut again = Task { rewrite: task.rewrite, as_line: task.as_line, ..self.new_task()? };
        again.request.argument = task.request.argument;
        self.start(again);
        Ok(())
    }

    /// Stops the running job, and tells whether there was one.
    pub(super) fn cancel_task(&mut self) -> bool {
        self.task.take().map(|task| task.request.cancelled.store(true, Ordering::Relaxed)).is_some()
    }

    /// Takes a job's result. That of a job that was stopped, or of another editor's, is ignored.
    pub fn finish(&mut self, finished: Finished) {
        let is_its = |task: &mut Task| Arc::ptr_eq(&task.request.cancelled, &finished.cancelled);
        let Some(task) = self.task.take_if(is_its) else {
            return match finished.answer {
                Ok(Answer::Note(note)) => self.finish_backlog(&finished.cancelled, Ok(*note)),
                Err(message) => self.finish_backlog(&finished.cancelled, Err(message)),
                Ok(_) => {}
            };
        };
        match finished.answer {
            Ok(Answer::Note(_)) => {}
            Err(message) => self.effects.push(Effect::Error(message)),
            Ok(Answer::Outcome(outcome)) => {
                self.step(EditKind::Other, |editor| editor.apply(task, outcome))
            }
            Ok(Answer::Suggestions(rows, failures)) => {
                if !rows.is_empty() {
                    self.list = Some(List::of_rewrites(String::new(), task, rows));
                } else if failures.is_empty() {
                    self.message("No rewrite applies here");
                }
                self.effects.extend(failures.into_iter().map(Effect::Error));
            }
        }
    }

    pub(super) fn apply(&mut self, task: Task, outcome: Outcome) -> Done {
        match &outcome.change {
            Change::Nothing => self.noting_doubts(&task, &outcome, |_| Ok(()))?,
            Change::Question(question, choices) if !choices.is_empty() => {
                let row = |label: &String| PopupRow { label: label.clone(), ..PopupRow::default() };
                let rows = choices.iter().map(row).collect();
                self.list = Some(List::new(question.clone(), rows, Choices::Answers(task)));
            }
            Change::Offer(message, offers) if !offers.is_empty() => {
                let offers = offers.iter().map(|(title, line)| Suggestion::command(title, line));
                self.list = Some(List::of_rewrites(message.clone(), task, offers.collect()));
            }
            Change::Question(message, _) | Change::Offer(message, _) => return Err(message.clone()),
            _ => self.noting_doubts(&task, &outcome, |editor| {
                editor.rewrite_target(&task.target, &outcome, task.as_line)
            })?,
        }
        self.report(&outcome).into_iter().for_each(|message| self.message(message));
        Ok(())
    }
}

impl Drop for Editor {
    fn drop(&mut self) {
        self.cancel_task();
    }
}
