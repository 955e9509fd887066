//! Following a link: to a heading, to another note, or out to another program.

use std::path::{Path, PathBuf};

use percent_encoding::percent_decode_str;
use radicand_converters::notes::{self, Targets, is_note};

use super::panels::Question;
use super::{Request, Shell};
use crate::folder::{check_name, child_of, find_block, name_of, parent_of, resolve};

const WEB_SCHEMES: [&str; 3] = ["http://", "https://", "mailto:"];

impl Shell {
    /// Follows `[text](target)`.
    pub(super) fn follow_link(&mut self, target: &str) {
        if WEB_SCHEMES.iter().any(|scheme| target.to_lowercase().starts_with(scheme)) {
            return self.requests.push(Request::Launch(target.into()));
        }
        if let Some(tag) = target.strip_prefix("tag:") {
            return self.in_folder(|shell| shell.show_tag(tag));
        }
        self.follow(target, false);
    }

    /// Follows `[[target]]`.
    pub(super) fn follow_wiki_link(&mut self, target: &str) {
        self.follow(target, true);
    }

    fn follow(&mut self, target: &str, wiki: bool) {
        let (address, fragment) = target.split_once('#').unwrap_or((target, ""));
        match Some(address).filter(|it| !it.is_empty()).map(|it| self.file_meant(it, wiki)) {
            None => self.leave_place(),
            Some(None) => return self.offer_to_create(address, wiki),
            Some(Some(file)) if !self.open_any(&file) => return,
            Some(Some(_)) => {}
        }
        if !fragment.is_empty() {
            self.go_to_fragment(fragment);
        }
    }

    pub(super) fn go_to_fragment(&mut self, fragment: &str) {
        match find_block(self.editor().note(), fragment) {
            Some(block) => self.document_mut().go_to(block),
            None => self.fail(format!("The link leads nowhere: there is no heading {fragment}")),
        }
    }

    fn file_meant(&self, address: &str, wiki: bool) -> Option<PathBuf> {
        let folder = self.document().folder().unwrap_or(Path::new("."));
        let in_index = || {
            let index = self.index()?;
            Some(index.root.join(index.resolve(&self.path_in_folder()?, address, wiki)?))
        };
        let beside = || {
            let name = percent_decode_str(address).decode_utf8_lossy();
            let files =
                ["", ".md", ".rad"].map(|extension| folder.join(format!("{name}{extension}")));
            files.into_iter().find(|file| file.is_file())
        };
        // The open folder may be only a part of a vault, or not this note's at all.
        let in_vault = || {
            let root = notes::folder_root(self.document().folder()?);
            let from = Targets::path_from(&root, self.document().path.as_ref()?)?;
            Some(root.join(resolve(&Targets::scan(&root), &from, address, wiki)?))
        };
        in_index().or_else(beside).or_else(in_vault)
    }

    /// Goes to a note, or offers to open another file in its program. Tells whether it has gone.
    pub(super) fn open_any(&mut self, file: &Path) -> bool {
        let is_text =
            super::opening::EXTENSIONS.iter().any(|known| file.extension() == Some(known.as_ref()));
        if is_text || is_note(&file.to_string_lossy()) {
            return self.visit(file);
        }
        // A note may come from anyone, so it starts no program unasked.
        let shown = std::path::absolute(file).unwrap_or(file.into()).to_string_lossy().into_owned();
        let question = Question::new("Open this file in another program?", shown.clone());
        let launch = |shell: &mut Shell| shell.requests.push(Request::Launch(shown));
        self.ask(question.or("Cancel").choice("Open", launch));
        false
    }

    fn offer_to_create(&mut self, address: &str, wiki: bool) {
        let name =
            if wiki { address.into() } else { percent_decode_str(address).decode_utf8_lossy() };
        let extension = name_of(&name).rsplit_once('.').map_or("", |parts| parts.1);
        let is_other_file = !is_note(&name)
            && (2..=4).contains(&extension.len())
            && extension.chars().all(|letter| letter.is_ascii_alphabetic());
        let from = self.need_folder().ok().and_then(|()| self.path_in_folder());
        let path = from.and_then(|from| {
            let is_from_root =
                name.starts_with('/') || wiki && name.contains('/') && !name.starts_with('.');
            let path =
                child_of(if is_from_root { "" } else { parent_of(&from) }, name.trim_matches('/'));
            Targets::path_from(Path::new(""), Path::new(path.trim()))
        });
        let Some(path) = path.filter(|path| !is_other_file && check_name(path).is_ok()) else {
            return self.fail(format!("The link leads nowhere: there is no file {name}"));
        };
        let detail = format!("It would be {path}{}.", if is_note(&path) { "" } else { ".md" });
        let create = move |shell: &mut Shell| {
            let made = shell.create_note(&path);
            shell.report(made);
        };
        let question =
            Question::new(format!("There is no note {}. Make it?", name_of(&name)), detail);
        self.ask(question.choice("Make the Note", create).or("Cancel"));
    }
}
