//! The shell, driven without a toolkit.

mod access;
mod chrome;
mod files;
mod folder;
mod pictures;
mod proofreading;
mod random;

use std::fs;
use std::path::PathBuf;
use std::sync::Arc;
use std::time::{Duration, Instant};

use radicand_icons::editor::{Command, Modifiers};
use radicand_icons::note::FormatContext;
use radicand_views::Point;
use tempfile::TempDir;

use super::{Button, Input, MenuEntry, Places, Request, Shell, Startup};

/// A home folder, in which shells start.
struct Home(TempDir);

impl Home {
    fn new() -> Home {
        Home(tempfile::tempdir().unwrap())
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), content).unwrap();
    }

    fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    fn start(&self, names: &[&str]) -> Shell {
        let mut registry = crate::registry();
        registry.add("explode", Command::new("Explode", |_, _| panic!("as planned")));
        let places = Places {
            settings: Some(self.path("config")),
            state: Some(self.path("state")),
            dictionaries: vec![self.path("dictionaries")],
        };
        let paths: Vec<_> = names.iter().map(|name| self.path(name)).collect();
        let mut shell =
            Startup::begin(registry, places, &paths).unwrap().finish(Arc::new(|| ()), false);
        shell.handle(Input::Resize { width: 1000, height: 700, scale: 1.0 });
        shell
    }

    fn start_on(&self, content: impl AsRef<[u8]>) -> Shell {
        self.write("a.md", content);
        self.start(&["a.md"])
    }
}

impl Shell {
    fn keys(&mut self, keys: &str) {
        keys.split(' ').for_each(|key| self.handle(Input::Key(key.parse().unwrap(), None)));
    }

    fn types(&mut self, text: &str) {
        text.chars().for_each(|character| self.handle(Input::Text(character.into())));
    }

    fn runs(&mut self, name: &str) {
        self.handle(Input::Command(name.into(), String::new()));
    }

    fn click_at(&mut self, at: Point, button: Button) {
        self.handle(Input::Press { at, button, clicks: 1, modifiers: Modifiers::default() });
        self.handle(Input::Release(at));
    }

    #[track_caller]
    fn click(&mut self, label: &str) {
        let found = self.tree.labels().filter(|shown| shown.0 == label).last().map(|shown| shown.1);
        let by_tip = || self.tree.nodes().find(|target| target.tip.starts_with(label));
        let rect = found.or_else(|| by_tip().map(|target| target.rect));
        self.click_at(rect.unwrap_or_else(|| panic!("no {label}")).center(), Button::Primary);
    }

    fn shows(&self, text: &str) -> bool {
        self.tree.labels().map(|label| label.0).collect::<Vec<_>>().join(" ").contains(text)
    }

    /// Lets every timer run out and every worker finish.
    fn rest(&mut self) {
        while self.deadline().is_some() || self.editor().is_busy() || self.export.is_some() {
            self.handle(Input::Wake(Instant::now() + Duration::from_secs(60)));
            std::thread::sleep(Duration::from_millis(1));
        }
    }

    /// Takes in what workers send, until `is_done` holds.
    #[track_caller]
    fn wait_until(&mut self, is_done: impl Fn(&Shell) -> bool) {
        let start = Instant::now();
        while !is_done(self) {
            let shown = || self.tree.labels().map(|label| label.0).collect::<Vec<_>>();
            assert!(start.elapsed() < Duration::from_secs(30), "gave up with {:?}", shown());
            std::thread::sleep(Duration::from_millis(2));
            self.handle(Input::Wake(Instant::now() + Duration::from_secs(60)));
        }
    }

    #[track_caller]
    fn wait_for(&mut self, text: &str) {
        self.wait_until(|shell| shell.shows(text));
    }

    fn notice_files(&mut self) {
        self.handle(Input::FileChanged);
        self.rest();
    }

    fn markdown(&self) -> String {
        String::from_utf8(
            FormatContext::new(&self.registry).write("md", self.editor().note()).unwrap(),
        )
        .unwrap()
    }

    fn has_quit(&mut self) -> bool {
        self.take_requests().iter().any(|request| matches!(request, Request::Quit))
    }
}
