//! Named commands: the one source of the menus, the palette, the key bindings and the reference.

use std::sync::Arc;

use super::history::EditKind;
use super::{Editor, Key, Outcome, Request};

type Edit = dyn Fn(&mut Editor, &str) -> Result<(), String> + Send + Sync;
pub(super) type Rewrite = dyn Fn(&Request) -> Result<Outcome, String> + Send + Sync;
type Test = dyn Fn(&Editor) -> bool + Send + Sync;

/// An action, registered under a name such as `copy-as`. An error is a message for the user.
///
/// ```
/// use radicand_icons::editor::{Change, Command};
/// let bracket = Command::rewrite("Add Brackets", |request| {
///     Ok(Change::Replace(request.expr.clone().bracketed()).into())
/// });
/// radicand_model::Registry::default().add("bracket", bracket.menu("Rewrite").keys("<A-9>"));
/// ```
#[derive(Clone)]
#[non_exhaustive]
pub struct Command {
    /// Its name in menus.
    pub title: String,
    /// Its menu, with `/` before a sub-menu, as in `Format/Heading`. Empty if it is in none.
    pub menu: String,
    /// Its default keys. Where commands share a key, the last registered one that applies runs.
    pub keys: Vec<Key>,
    /// What to ask for, if it needs an argument.
    pub prompt: Option<String>,
    pub(super) applies: Option<Arc<Test>>,
    pub(super) is_on: Option<Arc<Test>>,
    pub(super) action: Action,
}

#[derive(Clone)]
pub(super) enum Action {
    Edit(EditKind, Arc<Edit>),
    Rewrite(Arc<Rewrite>),
    Host,
}

impl Command {
    /// A command that acts on the editor at once, given its argument. It is one step of undo.
    pub fn new(
        title: impl Into<String>,
        run: impl Fn(&mut Editor, &str) -> Result<(), String> + Send + Sync + 'static,
    ) -> Command {
        Command::with(title.into(), Action::Edit(EditKind::Other, Arc::new(run)))
    }

    /// Sets how the command's edits join others in one step of undo.
    pub(super) fn counting_as(mut self, kind: EditKind) -> Command {
        if let Action::Edit(old, _) = &mut self.action {
            *old = kind;
        }
        self
    }

    /// A command that sees the selection as one expression. It runs off the UI thread, and its
    /// outcome is applied only if that expression is still there.
    pub fn rewrite(
        title: impl Into<String>,
        run: impl Fn(&Request) -> Result<Outcome, String> + Send + Sync + 'static,
    ) -> Command {
        Command::with(title.into(), Action::Rewrite(Arc::new(run)))
    }

    /// A command that the host carries out, when it is given [`Effect::Host`](super::Effect::Host).
    pub fn host(title: impl Into<String>) -> Command {
        Command::with(title.into(), Action::Host)
    }

    fn with(title: String, action: Action) -> Command {
        Command {
            title,
            menu: String::new(),
            keys: Vec::new(),
            prompt: None,
            applies: None,
            is_on: None,
            action,
        }
    }

    /// Sets the menu.
    pub fn menu(self, menu: impl Into<String>) -> Command {
        Command { menu: menu.into(), ..self }
    }

    /// Sets the default keys, written as in `<C-S-z> <C-y>`. Panics if one is not a key.
    pub fn keys(self, keys: &str) -> Command {
        let parse = |key: &str| key.parse().unwrap_or_else(|error| panic!("{error}"));
        Command { keys: keys.split_whitespace().map(parse).collect(), ..self }
    }

    /// Makes the command ask for an argument when it is run without one.
    pub fn prompt(self, prompt: impl Into<String>) -> Command {
        Command { prompt: Some(prompt.into()), ..self }
    }

    /// Makes the command apply only where `test` holds. Menus ask often, so it must be quick.
    pub fn when(self, test: impl Fn(&Editor) -> bool + Send + Sync + 'static) -> Command {
        Command { applies: Some(Arc::new(test)), ..self }
    }

    /// Makes the command a switch that is on where `test` holds, so that menus can tick it.
    pub fn switch(self, test: impl Fn(&Editor) -> bool + Send + Sync + 'static) -> Command {
        Command { is_on: Some(Arc::new(test)), ..self }
    }

    /// Whether it is a [rewrite](Command::rewrite), which the `next-line` command can also run.
    pub(crate) fn is_rewrite(&self) -> bool {
        matches!(self.action, Action::Rewrite(_))
    }
}
