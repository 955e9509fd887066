//! The `\name` commands that can be typed, completed and picked from the palette.

use std::sync::{Arc, LazyLock};

use smol_str::SmolStr;

type Words = LazyLock<Vec<Word>, Box<dyn FnOnce() -> Vec<Word> + Send>>;

/// A registry entry that adds `\name` commands. Its list is made when it is first needed.
#[derive(Clone)]
pub struct Vocabulary(Arc<Words>);

impl Vocabulary {
    /// The vocabulary that `words` lists.
    pub fn new(words: impl FnOnce() -> Vec<Word> + Send + 'static) -> Vocabulary {
        Vocabulary(Arc::new(LazyLock::new(Box::new(words))))
    }

    /// Its words.
    pub fn words(&self) -> &[Word] {
        &self.0
    }
}

/// One `\name` command.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Word {
    /// The name, without the backslash.
    pub name: SmolStr,
    /// The LaTeX that it inserts, with empty braces for its slots.
    pub source: SmolStr,
    /// How many of its first arguments are source, as a colour's name is, and not slots.
    pub literals: u8,
    /// Its sub-menu in the symbol palette. A word without one is left out of the menus.
    pub group: SmolStr,
    /// Whether it is on the palette's first page and comes early among completions.
    pub common: bool,
}

impl Word {
    /// The command `\name`, which inserts `source`.
    pub fn new(name: impl Into<SmolStr>, source: impl Into<SmolStr>) -> Word {
        Word { name: name.into(), source: source.into(), ..Word::default() }
    }

    /// Sets [`Word::literals`](#structfield.literals).
    pub fn literals(self, literals: u8) -> Word {
        Word { literals, ..self }
    }

    /// Sets [`Word::group`](#structfield.group).
    pub fn group(self, group: impl Into<SmolStr>) -> Word {
        Word { group: group.into(), ..self }
    }

    /// Sets [`Word::common`](#structfield.common).
    pub fn common(self) -> Word {
        Word { common: true, ..self }
    }
}
