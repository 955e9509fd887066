//! The user's own snippets: a trigger that is typed, and the template that takes its place.

use serde::{Deserialize, Serialize};

use super::history::EditKind;
use super::stops::{Stops, Template};
use super::{Done, Editor, Selection, State};
use crate::note::{FormatContext, Note};

/// How many characters a trigger may have.
const MAX_TRIGGER: usize = 32;

/// A registry entry that expands as it is typed.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct Snippet {
    /// The characters that call it up.
    pub trigger: String,
    /// LaTeX in a formula and Markdown in prose, with `$0`, `$1` or `${2:default}` for tab stops.
    pub template: String,
    /// Whether it is for prose, and not for formulas.
    pub prose: bool,
    /// Whether it waits for Tab after its trigger.
    pub tab: bool,
    /// Whether, in a formula too, it does not expand straight after a letter or digit.
    pub word: bool,
}

impl Snippet {
    /// Why the snippet could never be used, if that is so.
    pub fn fault(&self) -> Option<String> {
        let length = self.trigger.chars().count();
        (!(1..=MAX_TRIGGER).contains(&length)).then(|| {
            format!(
                "a snippet's trigger needs 1 to {MAX_TRIGGER} characters, and `{}` has {length}",
                self.trigger
            )
        })
    }
}

/// What snippets need to remember between keys.
#[derive(Default)]
pub(super) struct Snippets {
    /// The latest characters that were typed in a row, each with the state before it.
    typed: Vec<(char, State)>,
    /// Where the last of them left things.
    reached: Option<(Note, Selection)>,
    /// The tab stops that are still to be visited, those of the latest snippet last.
    pub stops: Vec<Stops>,
}

impl Editor {
    /// Types a character by `type_it`, and expands the snippet whose trigger that completes.
    pub(super) fn with_snippets(&mut self, character: char, type_it: impl FnOnce(&mut Editor)) {
        if self.registry.all::<Snippet>().next().is_none() {
            return type_it(self);
        }
        self.forget_interrupted_keys();
        let typed = &mut self.snippets.typed;
        typed.drain(..typed.len().saturating_sub(MAX_TRIGGER));
        typed.push((character, self.state.clone()));
        type_it(self);
        self.snippets.reached = Some((self.state.note.clone(), self.selection()));
        if let Some((snippet, before)) = self.triggered(false) {
            // As a step of its own, so that Undo gives the trigger back.
            self.step(EditKind::Other, |editor| editor.expand(&snippet, before));
        }
    }

    /// Tab expands the snippet that waits for it, or goes to the next stop. Tells whether it did.
    pub(super) fn tab_in_snippet(&mut self) -> Result<bool, String> {
        self.forget_interrupted_keys();
        match self.triggered(true) {
            Some((snippet, before)) => self.expand(&snippet, before).map(|()| true),
            None => self.next_stop(),
        }
    }

    fn forget_interrupted_keys(&mut self) {
        let is_here = |(note, selection): &(Note, Selection)| {
            note.is_same(&self.state.note) && *selection == self.selection()
        };
        if !self.snippets.reached.as_ref().is_some_and(is_here) {
            self.snippets.typed.clear();
        }
    }

    /// The snippet with the longest trigger that has just been typed, and the state before that.
    fn triggered(&self, tab: bool) -> Option<(Snippet, State)> {
        let typed = &self.snippets.typed;
        let start = |snippet: &Snippet| {
            let start = typed.len().checked_sub(snippet.trigger.chars().count())?;
            let is_typed = typed[start..].iter().map(|key| key.0).eq(snippet.trigger.chars());
            let before = start.checked_sub(1).map(|at| typed[at].0);
            let fits =
                is_typed && snippet.tab == tab && suits(snippet, &typed.get(start)?.1, before);
            fits.then_some(start)
        };
        let snippets = self.registry.all::<Snippet>().map(|(_, snippet)| snippet);
        let (start, snippet) =
            snippets.filter_map(|it| Some((start(it)?, it))).min_by_key(|it| it.0)?;
        Some((snippet.clone(), typed[start].1.clone()))
    }

    fn expand(&mut self, snippet: &Snippet, before: State) -> Done {
        self.state = before;
        self.snippets.typed.clear();
        let (template, first) = (Template::parse(&snippet.template), self.range().start.block);
        if snippet.prose {
            let mut context = FormatContext::new(&self.scope().registry);
            let fragment =
                context.read("md", template.marked.as_bytes()).map_err(|e| e.to_string())?;
            let fragment = super::paste::in_place(fragment, &template.marked, self.scope());
            self.insert_fragment(&fragment, &template.marked)?;
        } else {
            let fault =
                || format!("The template of the snippet `{}` is not sound LaTeX", snippet.trigger);
            let expr = self.lexicon().read(&template.marked).ok_or_else(fault)?;
            self.edit_formula(|draft| draft.paste(&expr))?;
        }
        self.visit_stops(&template, first..self.head().block + 1);
        Ok(())
    }
}

/// Whether `snippet` is for the place of `state`, where `before` was the last character typed.
fn suits(snippet: &Snippet, state: &State, before: Option<char>) -> bool {
    let is_word = snippet.trigger.starts_with(char::is_alphanumeric);
    match (&state.cursor, state.cursor.selection()) {
        (super::Cursor::Formula(formula), _) => {
            let draft = &formula.draft;
            // The letters of `\sqrt` are no trigger.
            let goes_on_with_name = draft.command().is_some_and(|name| {
                name.is_empty()
                    || name.contains('{')
                    || snippet.trigger.starts_with(char::is_alphabetic)
            });
            let is_inside_word =
                snippet.word && is_word && before.is_some_and(char::is_alphanumeric);
            !(snippet.prose || draft.is_in_text() || goes_on_with_name || is_inside_word)
        }
        (_, selection) => {
            let (note, at) = (&state.note, selection.position());
            let earlier = &note.text(at).as_str()[..at.offset];
            let is_code = note.block(at.block).kind().is_verbatim()
                || super::prose::is_in_open_code(earlier)
                || note.text(at).style(at.offset).code && at.offset < note.text(at).len();
            snippet.prose && !is_code && !(is_word && earlier.ends_with(char::is_alphanumeric))
        }
    }
}
