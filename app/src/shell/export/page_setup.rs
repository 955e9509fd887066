//! The pages of the window's exports. What is not chosen here is as each note's front matter says.

use radicand_icons::page::{Distance, PageSetup, Paper};
use serde::{Deserialize, Serialize};

use crate::shell::Shell;
use crate::shell::action::Action;
use crate::shell::chrome::Row;
use crate::shell::panels::Picker;

const OPEN: &str = "As the note says";

#[derive(Clone, Default, Serialize, Deserialize)]
#[serde(default)]
pub(in crate::shell) struct PageChoices {
    paper: Option<Paper>,
    /// As it was typed.
    margin: Option<String>,
    contents: Option<bool>,
}

impl PageChoices {
    pub fn setup(&self) -> PageSetup {
        let mut setup = PageSetup::default();
        (setup.paper, setup.contents) = (self.paper, self.contents);
        setup.margin = self.margin.as_ref().and_then(|margin| margin.parse().ok());
        setup
    }
}

fn paper_name(paper: Option<Paper>) -> String {
    paper.map_or(OPEN.into(), |paper| format!("{paper:?}"))
}

fn contents_name(contents: Option<bool>) -> String {
    contents.map_or(OPEN, |is_shown| if is_shown { "Yes" } else { "No" }).into()
}

/// Makes a change, and shows the setup again.
fn changing(change: impl Fn(&mut PageChoices) + 'static) -> Action {
    Action::call(move |shell| {
        change(&mut shell.session.pages);
        shell.pick_page_setup();
    })
}

impl Shell {
    pub(super) fn pick_page_setup(&mut self) {
        let PageChoices { paper, margin, contents } = self.session.pages.clone();
        let row = |label: &str, value: String, picker: fn() -> Picker| {
            Row::new(label, Action::call(move |shell| shell.pick(picker()))).detail(value)
        };
        let rows = vec![
            row("Paper", paper_name(paper), papers),
            row("Margins", margin.unwrap_or(OPEN.into()), margins),
            row("Table of contents", contents_name(contents), tables_of_contents),
        ];
        self.pick(Picker::among("Page Setup", rows));
    }
}

fn papers() -> Picker {
    let row = |paper| Row::new(paper_name(paper), changing(move |pages| pages.paper = paper));
    Picker::among("Paper", Paper::ALL.iter().copied().map(Some).chain([None]).map(row).collect())
}

fn tables_of_contents() -> Picker {
    let row = |shown| Row::new(contents_name(shown), changing(move |pages| pages.contents = shown));
    Picker::among("Table of contents", [Some(true), Some(false), None].map(row).into())
}

fn margins() -> Picker {
    let row = |margin: Option<&str>| {
        let chosen = margin.map(String::from);
        Row::new(margin.unwrap_or(OPEN), changing(move |pages| pages.margin.clone_from(&chosen)))
    };
    let rows = move |_: &Shell, typed: &str| match typed.trim() {
        "" => [Some("20mm"), Some("25mm"), Some("1in"), None].map(row).into(),
        typed => Vec::from_iter(typed.parse::<Distance>().ok().map(|_| row(Some(typed)))),
    };
    Picker::new("Margins", rows).or_say("Type a length such as 25mm, 2cm or 1in")
}
