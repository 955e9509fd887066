//! Doing what the editors ask for.

use radicand_icons::editor::{Effect, Job};

use super::panels::Picker;
use super::{Action, Request, Shell, Timer, document};

impl Shell {
    pub(super) fn serve_editors(&mut self) {
        loop {
            let effects = self.documents.iter_mut().flat_map(|document| {
                let id = document.id;
                document.editor.take_effects().into_iter().map(move |effect| (id, effect))
            });
            let effects: Vec<_> = effects.collect();
            if effects.is_empty() {
                break;
            }
            effects.into_iter().for_each(|(id, effect)| self.serve(id, effect));
        }
        self.follow_embeds();
        self.documents.iter_mut().for_each(|open| open.is_passing &= !open.is_unsaved());
        if self.documents.iter().any(|document| document.needs_draft()) {
            self.timers.start(Timer::Drafts);
        }
        match self.editor().is_busy() {
            true if self.is_waiting => {}
            true => self.timers.start(Timer::Patience),
            false => self.is_waiting = false,
        }
    }

    fn serve(&mut self, id: document::Id, effect: Effect) {
        match effect {
            Effect::Copy(clipping) => self.requests.push(Request::Copy(clipping)),
            Effect::Paste => self.ask_to_paste(Request::Paste, false),
            Effect::PastePlain => self.ask_to_paste(Request::Paste, true),
            Effect::Message(text) => self.say(text),
            Effect::Error(text) => self.fail(text),
            Effect::Job(job) => self.run_job(id, job),
            Effect::OpenLink(target) => self.follow_link(&target),
            // Symbols are easier to pick by sight than by name.
            Effect::Prompt { command, .. } if command == "insert" => self.open_symbols(),
            Effect::Prompt { command, prompt } => {
                let run = move |text: &str| Action::Run(command.clone(), text.into());
                self.pick(Picker::prompt(&prompt, run));
            }
            Effect::Host { command, argument } => self.run_host_command(&command, &argument),
            _ => {}
        }
    }

    fn run_job(&mut self, id: document::Id, job: Job) {
        self.timers.restart(Timer::Patience);
        self.spawn(move |post| {
            let finished = job.run();
            post.send(move |shell| {
                if let Some(index) = shell.index_of(id) {
                    shell.documents[index].editor.finish(finished);
                }
            });
        });
    }
}
