//! The kinds of Markdown that other programs write.

use serde::{Deserialize, Serialize};

use super::Label;

/// Whose Markdown a note is in. A construct that can mean only one thing is read in every dialect.
/// The dialect settles the others, and how new constructs are written.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Dialect {
    /// CommonMark, as GitHub extends it.
    #[default]
    Plain,
    /// An Obsidian vault.
    Obsidian,
    /// MyST, as in Jupyter Book.
    Myst,
    /// Quarto.
    Quarto,
    /// R Markdown and bookdown.
    Bookdown,
    /// MkDocs.
    Mkdocs,
    /// The Markdown cells of a Jupyter notebook.
    Jupyter,
}

impl Dialect {
    /// Every dialect.
    pub const ALL: &[Dialect] = &[
        Dialect::Plain,
        Dialect::Obsidian,
        Dialect::Myst,
        Dialect::Quarto,
        Dialect::Bookdown,
        Dialect::Mkdocs,
        Dialect::Jupyter,
    ];

    /// Its name in menus.
    pub fn title(self) -> &'static str {
        match self {
            Dialect::Plain => "Plain",
            Dialect::Obsidian => "Obsidian",
            Dialect::Myst => "MyST",
            Dialect::Quarto => "Quarto",
            Dialect::Bookdown => "bookdown",
            Dialect::Mkdocs => "MkDocs",
            Dialect::Jupyter => "Jupyter",
        }
    }

    /// The dialect with this title, whatever its case.
    pub fn named(title: &str) -> Option<Dialect> {
        Dialect::ALL.iter().copied().find(|it| it.title().eq_ignore_ascii_case(title.trim()))
    }
}

/// How a dialect spells what the editor's commands make. The Markdown format registers one for each
/// dialect, as a `Box<dyn Speller>` under the dialect's title.
pub trait Speller: Send + Sync {
    /// The label of the `count`th thing called `name`, such as `equation` or `theorem`.
    fn label(&self, name: &str, count: usize) -> String;

    /// The Markdown of an empty box called `name`.
    fn division(&self, name: &str, label: Option<&str>) -> String;

    /// The Markdown of a display formula with this LaTeX, numbered and labelled.
    fn equation(&self, latex: &str, label: &str) -> String;

    /// The Markdown of a reference.
    fn reference(&self, to: &Label) -> String;
}
