//! Following a link: to a heading, to another note, or out to another program.

use std::path::Path;

use super::panels::Question;
use super::{Request, Shell};

const WEB_SCHEMES: [&str; 3] = ["http://", "https://", "mailto:"];

impl Shell {
    pub(super) fn follow_link(&mut self, target: &str) {
        if WEB_SCHEMES.iter().any(|scheme| target.to_lowercase().starts_with(scheme)) {
            return self.requests.push(Request::Launch(target.into()));
        }
        let (name, fragment) = target.split_once('#').unwrap_or((target, ""));
        if !name.is_empty() {
            let folder = self.document().folder().unwrap_or(Path::new("."));
            let names = [
                name.to_owned(),
                name.replace("%20", " "),
                format!("{name}.md"),
                format!("{name}.rad"),
            ];
            let Some(path) = names.iter().map(|name| folder.join(name)).find(|path| path.is_file())
            else {
                return self.fail(format!("The link leads nowhere: there is no file {name}"));
            };
            if !path.extension().is_some_and(|extension| {
                super::opening::EXTENSIONS.iter().any(|known| extension == *known)
            }) {
                // A note may come from anyone, so it starts no program unasked.
                let shown =
                    std::path::absolute(&path).unwrap_or(path).to_string_lossy().into_owned();
                let question = Question::new("Open this file in another program?", shown.clone());
                let launch = |shell: &mut Shell| shell.requests.push(Request::Launch(shown));
                return self.ask(question.or("Cancel").choice("Open", launch));
            }
            self.open(&path);
        }
        if !fragment.is_empty() {
            self.go_to_heading(fragment);
        }
    }

    fn go_to_heading(&mut self, fragment: &str) {
        let slug = fragment.to_lowercase().replace("%20", "-").replace(' ', "-");
        match radicand_icons::page::anchors(self.editor().note()).get(&slug) {
            Some(&block) => self.document_mut().go_to(block),
            None => self.fail(format!("The link leads nowhere: there is no heading {fragment}")),
        }
    }
}
