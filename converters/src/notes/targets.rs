//! Which file a link, a picture or an embed means.

use std::borrow::Cow;
use std::path::Path;
use std::sync::Arc;

use rustc_hash::FxHashMap;
use unicode_normalization::UnicodeNormalization;

use super::address::percent_decoded;
use super::listing::Listing;

/// The extensions that a link to a note may leave out.
const NOTE_EXTENSIONS: [&str; 8] = ["md", "markdown", "mdown", "mkd", "qmd", "rmd", "rad", "ipynb"];

/// The notes that stand for their folder on a web site.
const FOLDER_PAGES: [&str; 3] = ["index", "_index", "readme"];

/// Whether the file at `path` is a note, by its extension.
pub fn is_note(path: &str) -> bool {
    note_stem(path).len() < path.len()
}

/// `path` without its extension, if that is a note's.
pub fn note_stem(path: &str) -> &str {
    let is_known = |(_, extension): &(&str, &str)| {
        NOTE_EXTENSIONS.iter().any(|known| extension.eq_ignore_ascii_case(known))
    };
    path.rsplit_once('.').filter(is_known).map_or(path, |parts| parts.0)
}

/// The files of a folder, by the names that links know them by. Looking one up does no I/O. Paths
/// are from the folder's root, with `/` between their parts.
#[derive(Clone, Debug, Default)]
pub struct Targets {
    /// By the folded last part of the path, without a note's extension.
    by_name: FxHashMap<Box<str>, Vec<Arc<str>>>,
    by_alias: FxHashMap<Box<str>, Vec<Arc<str>>>,
}

/// The form in which names are compared: neither case nor the way of writing an accent matters.
fn folded(name: &str) -> String {
    if name.is_ascii() { name.to_ascii_lowercase() } else { name.to_lowercase().nfc().collect() }
}

fn last_part(path: &str) -> &str {
    path.rsplit('/').next().unwrap_or(path)
}

fn parent(path: &str) -> &str {
    path.rsplit_once('/').map_or("", |parts| parts.0)
}

/// `path` from `folder`, without `.` and `..`. None if it leaves the root.
fn joined(folder: &str, path: &str) -> Option<String> {
    let mut parts = Vec::new();
    for part in folder.split('/').chain(path.split('/')) {
        match part {
            "" | "." => {}
            ".." => _ = parts.pop()?,
            _ => parts.push(part),
        }
    }
    Some(parts.join("/"))
}

impl<Path: Into<Arc<str>>> FromIterator<Path> for Targets {
    fn from_iter<Paths: IntoIterator<Item = Path>>(paths: Paths) -> Targets {
        let mut targets = Targets::default();
        paths.into_iter().for_each(|path| targets.insert(path.into()));
        targets
    }
}

impl Targets {
    /// The files of the [`Listing`] of `root`, without aliases. There are none if it is unreadable.
    pub fn scan(root: &Path) -> Targets {
        Listing::of(root).unwrap_or_default().files.into_iter().collect()
    }

    /// The path of `file` from `root`, as the other methods take it. None if it is not in `root`.
    pub fn path_from(root: &Path, file: &Path) -> Option<String> {
        let parts = file.strip_prefix(root).ok()?.iter().map(|part| part.to_str());
        joined("", &parts.collect::<Option<Vec<_>>>()?.join("/"))
    }

    /// Adds a file.
    pub fn insert(&mut self, path: Arc<str>) {
        let key = folded(note_stem(last_part(&path)));
        let paths = self.by_name.entry(key.into()).or_insert_with(|| Vec::with_capacity(1));
        if !paths.contains(&path) {
            paths.push(path);
        }
    }

    /// Gives a note another name.
    pub fn add_alias(&mut self, path: Arc<str>, alias: &str) {
        self.by_alias.entry(folded(alias).into()).or_default().push(path);
    }

    /// Forgets a file and its aliases.
    pub fn remove(&mut self, path: &str) {
        if let Some(paths) = self.by_name.get_mut(folded(note_stem(last_part(path))).as_str()) {
            paths.retain(|known| **known != *path);
        }
        self.by_alias.retain(|_, paths| {
            paths.retain(|known| **known != *path);
            !paths.is_empty()
        });
    }

    /// The file that `[text](target)` means in the note at `from`. The target has no `#fragment`.
    ///
    /// It is looked for from the note, from the root, as the end of any path, and as an alias. As
    /// on a web site, a note's extension may be left out or be `.html`, and a folder stands for
    /// its `index.md`.
    pub fn resolve(&self, from: &str, target: &str) -> Option<&str> {
        let decoded = Some(target).filter(|it| it.contains('%')).map(percent_decoded);
        let found = decoded.and_then(|decoded| self.find(from, &decoded, false));
        found.or_else(|| self.find(from, target, false))
    }

    /// The same for `[[target]]`, which as in Obsidian is looked for from the root first.
    pub fn resolve_wiki(&self, from: &str, target: &str) -> Option<&str> {
        self.find(from, target, true)
    }

    fn find(&self, from: &str, target: &str, root_first: bool) -> Option<&str> {
        let target: Cow<str> = match target.trim() {
            target if target.contains('\\') => target.replace('\\', "/").into(),
            target => target.into(),
        };
        let is_relative = target.starts_with('.') && target.split('/').next()?.ends_with('.');
        let folder = parent(from);
        let bases = match () {
            _ if target.starts_with('/') => ["", ""],
            // A site serves `a/b.md` as the folder `a/b/`.
            _ if is_relative => [folder, note_stem(from)],
            _ if root_first => ["", folder],
            _ => [folder, ""],
        };
        let exactly = |base: &str| self.spelled(from, &joined(base, &target)?, false);
        let as_end = || self.spelled(from, &joined("", &target).filter(|_| !is_relative)?, true);
        let as_alias = || nearest(from, "", self.by_alias.get(folded(&target).as_str())?.iter());
        bases.into_iter().find_map(exactly).or_else(as_end).or_else(as_alias)
    }

    /// The file whose path is `path` in one of its spellings, or that merely ends so.
    fn spelled(&self, from: &str, path: &str, as_end: bool) -> Option<&str> {
        let named = |path: &str| {
            let (wanted, has_extension) = (folded(path), is_note(path));
            let fits = |known: &&Arc<str>| {
                let known = folded(if has_extension { known } else { note_stem(known) });
                let start = known.strip_suffix(&wanted);
                start.is_some_and(|start| start.is_empty() || as_end && start.ends_with('/'))
            };
            nearest(
                from,
                path,
                self.by_name.get(note_stem(last_part(&wanted)))?.iter().filter(fits),
            )
        };
        let page = || named(path.strip_suffix(".html").or_else(|| path.strip_suffix(".htm"))?);
        let of_folder = || FOLDER_PAGES.iter().find_map(|page| named(&joined(path, page)?));
        named(path).or_else(page).or_else(of_folder)
    }
}

/// The best of several files: in the note's folder or below, spelled alike, Markdown, and short.
fn nearest<'a>(
    from: &str,
    spelled: &str,
    paths: impl Iterator<Item = &'a Arc<str>>,
) -> Option<&'a str> {
    let folder = &from[..from.len() - last_part(from).len()];
    paths.map(|path| &**path).min_by_key(|&path| {
        let is_alike = path.ends_with(spelled) || note_stem(path).ends_with(spelled);
        (!path.starts_with(folder), !is_alike, !path.ends_with(".md"), path.len(), path)
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    const FILES: &str = "top.md a/top.md a/b/Wave.md c/wave.md c/my_sums.qmd c/index.md \
        img/fig.png a/v1.2.md c/caf\u{65}\u{301}.md";

    #[test]
    fn links_resolve_as_in_obsidian_and_on_a_site() {
        let mut targets: Targets = FILES.split_whitespace().collect();
        targets.add_alias("c/wave.md".into(), "Ripple");
        let cases = [
            ("top", Some("a/top.md")),
            ("/top.md", Some("top.md")),
            ("wave", Some("a/b/Wave.md")),
            ("c/WAVE", Some("c/wave.md")),
            ("../c/wave.html", Some("c/wave.md")),
            ("../../c/", Some("c/index.md")),
            ("/c/my%5Fsums", Some("c/my_sums.qmd")),
            ("fig.png", Some("img/fig.png")),
            ("v1.2", Some("a/v1.2.md")),
            ("caf\u{e9}", Some("c/cafe\u{301}.md")),
            ("ripple", Some("c/wave.md")),
            ("ave", None),
            ("fig", None),
            ("./wave", None),
            ("my_sums.md", None),
            ("../../../top", None),
        ];
        for (target, wanted) in cases {
            assert_eq!(targets.resolve("a/note.md", target), wanted, "{target}");
        }
        assert_eq!(targets.resolve_wiki("a/note.md", "top"), Some("top.md"));
        targets.remove("c/wave.md");
        assert_eq!(targets.resolve("c/note.md", "Ripple"), None);
        assert_eq!(targets.resolve("c/note.md", "wave"), Some("a/b/Wave.md"));
    }
}
