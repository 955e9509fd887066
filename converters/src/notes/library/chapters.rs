//! References from one chapter of a book to the labels of another.

use radicand_icons::note::{Dialect, Icon, Label, Markup, Note, Purpose, Reference};
use rustc_hash::{FxHashMap, FxHashSet};
use smol_str::SmolStr;

use super::{Library, changed_blocks, text_of, with_icons};
use crate::notes::export::title;
use crate::notes::{Listing, is_note};

/// How many notes of a book are searched for labels.
const MAX_CHAPTERS: usize = 2_000;

/// A label, the path of the note that has it, and that note's title.
type Found = (Label, String, String);

fn reference(icon: &Icon) -> Option<(&Markup, &Reference)> {
    match icon {
        Icon::Markup(markup) if let Purpose::Reference(to) = &markup.purpose => Some((markup, to)),
        _ => None,
    }
}

/// Whether `text` may have `label` other than in a reference to it.
fn may_define(text: &str, label: &str) -> bool {
    // bookdown puts the prefix of a theorem's or a figure's label there by itself.
    let own = label.split_once(':').map_or(label, |(_, own)| own);
    let prefix = &label[..label.len() - own.len()];
    text.match_indices(own).any(|(at, _)| {
        let before = text[..at].strip_suffix(prefix).unwrap_or(&text[..at]);
        !before.ends_with(['`', '<', '@']) && !before.ends_with("@ref(")
    })
}

impl Library<'_, '_> {
    /// `note` with what each reference to another note of its book shows, and where it leads.
    pub(super) fn with_other_chapters(&mut self, note: Note) -> Note {
        let is_book = matches!(
            self.project.form.dialect,
            Dialect::Myst | Dialect::Quarto | Dialect::Bookdown
        );
        if !is_book || !self.project.is_marked {
            return note;
        }
        let labels = note.icons().filter_map(|(_, icon)| Some(&reference(icon)?.1.label));
        let found =
            self.find(labels.filter(|label| note.label(label).is_none()).cloned().collect());
        changed_blocks(note, |block| {
            with_icons(block, None, |icon| {
                let (markup, to) = reference(icon)?;
                let (label, path, chapter) = found.get(&to.label)?;
                // Each note counts from 1, so a number says nothing without its chapter.
                let words = to.words(label);
                let has_number =
                    label.number.as_ref().is_some_and(|it| words.contains(it.as_str()));
                let words = if has_number { format!("{words} in “{chapter}”") } else { words };
                let (mut markup, mut to) = (Markup::new(markup.source.clone(), words), to.clone());
                to.elsewhere = Some(self.project.path_from_note(path).into());
                markup.purpose = Purpose::Reference(to);
                Some(Icon::Markup(markup.into()))
            })
        })
    }

    fn find(&mut self, mut wanted: FxHashSet<SmolStr>) -> FxHashMap<SmolStr, Found> {
        let mut found = FxHashMap::default();
        let Some(root) = self.project.root().filter(|_| !wanted.is_empty()).map(ToOwned::to_owned)
        else {
            return found;
        };
        let files = Listing::of(&root).unwrap_or_default().files.into_iter();
        for path in files.filter(|path| is_note(path)).take(MAX_CHAPTERS) {
            let is_likely = |text: String| wanted.iter().any(|label| may_define(&text, label));
            if wanted.is_empty() {
                break;
            } else if path != self.project.note
                && text_of(&root.join(&path)).is_some_and(is_likely)
                && let Ok(chapter) = self.other_note(&path)
            {
                let title = title(&chapter, &self.context.registry).unwrap_or_else(|| path.clone());
                wanted.retain(|name| {
                    let Some(label) = chapter.label(name) else { return true };
                    found.insert(name.clone(), (label, path.clone(), title.clone()));
                    false
                });
            }
        }
        found
    }
}
