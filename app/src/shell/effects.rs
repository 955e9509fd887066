//! Doing what the editors ask for.

use radicand_icons::editor::Effect;

use super::overlay::Overlay;
use super::{Request, Shell, Timer, document};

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
        if self.documents.iter().any(|document| document.needs_draft()) {
            self.timers.start(Timer::Drafts);
        }
        if !self.document().digest.is_of(self.editor().note()) {
            self.timers.start(Timer::Digest);
        }
    }

    fn serve(&mut self, id: document::Id, effect: Effect) {
        match effect {
            Effect::Copy(clipping) => self.requests.push(Request::Copy(clipping)),
            Effect::Paste => self.requests.push(Request::Paste),
            Effect::Message(text) => self.say(text),
            Effect::Error(text) => self.fail(text),
            Effect::Job(job) => self.spawn(move |post| {
                let finished = job.run();
                post.send(move |shell| {
                    if let Some(index) = shell.index_of(id) {
                        shell.documents[index].editor.finish(finished);
                    }
                });
            }),
            Effect::OpenLink(target) => self.follow_link(&target),
            Effect::Prompt { command, prompt } => {
                self.open_overlay(Overlay::Prompt { command, prompt, field: Default::default() });
            }
            Effect::Host { command, argument } => self.run_host_command(&command, &argument),
            _ => {}
        }
    }
}
