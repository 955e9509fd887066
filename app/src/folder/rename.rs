//! Moving a file or a folder so that every link leads where it did, in its author's own style.

use anyhow::{Result, ensure};
use percent_encoding::percent_decode_str;
use radicand_converters::notes::{Listing, Survey, Targets, is_note, note_stem};
use radicand_model::Registry;

use super::links::resolve;
use super::plan::Edit;
use super::{Index, Plan, Reader, child_of, is_within, name_of, parent_of};

/// What Obsidian and Windows allow in no name, since links or paths could not hold it.
const FORBIDDEN: &str = "\\:*?\"<>|#^[]";

/// The plan that moves `from` to `to`, and mends the links to it and in it.
pub(crate) fn plan_move(index: &Index, registry: &Registry, from: &str, to: &str) -> Result<Plan> {
    check_name(to)?;
    ensure!(!is_within(to, from), "a folder cannot be moved into itself");
    let mut plan = Plan { moved: Some((from.into(), to.into())), ..Plan::default() };
    let mut targets: Targets = index.files().map(|path| plan.new_path(path)).collect();
    for (path, entry) in index.entries() {
        entry.aliases.iter().for_each(|alias| targets.add_alias(plan.new_path(path).into(), alias));
    }
    let (reader, mut found) = (Reader::new(&index.root, registry), Vec::new());
    for (path, entry) in index.notes() {
        let new_from = plan.new_path(path);
        let mended = |address: &str, wiki: bool| {
            let old = index.resolve(path, address, wiki)?;
            let link = Link { address, wiki, from: path, to: old };
            link.respelled(&new_from, &plan.new_path(old), &targets).filter(|new| new != address)
        };
        if entry.is_some_and(|entry| entry.links().all(|(link, wiki)| mended(link, wiki).is_none()))
        {
            continue;
        }
        let read = reader.text(path).map(|note| {
            let links =
                Survey::of(&note.text).links.into_iter().filter(|it| !it.address.is_empty());
            let edits = links.filter_map(|link| {
                let new = mended(&note.text[link.address.clone()], link.wiki)?;
                let is_bare = !link.wiki && !note.text[..link.address.start].ends_with('<');
                Some(Edit::new(link.address, if is_bare { escaped(&new) } else { new }))
            });
            (edits.collect(), note)
        });
        found.push((path, read));
    }
    for (path, read) in found {
        match read {
            Ok((edits, note)) => plan.add(path, note, edits),
            Err(error) => plan.left_out.push(format!("{path}: {}", crate::cause(error))),
        }
    }
    Ok(plan)
}

/// Refuses a path that leaves the folder, that would be hidden, or that no link could name.
pub(crate) fn check_name(path: &str) -> Result<()> {
    for name in path.split('/') {
        ensure!(!name.trim().is_empty(), "a name cannot be empty");
        ensure!(!Listing::hides(name), "`{name}` would be hidden, or outside the folder");
    }
    let forbidden = name_of(path).chars().find(|&c| FORBIDDEN.contains(c) || c.is_control());
    ensure!(forbidden.is_none(), "a name cannot have `{}` in it", forbidden.unwrap_or_default());
    Ok(())
}

/// The shortest wiki link from the note at `from` that can mean only `path`.
pub(crate) fn link_name<'a>(index: &Index, from: &str, path: &'a str) -> &'a str {
    let names = [name_of(note_stem(path)), note_stem(path), path];
    names.into_iter().find(|name| index.resolve(from, name, true) == Some(path)).unwrap_or(path)
}

/// A link as it is before the move.
struct Link<'a> {
    address: &'a str,
    wiki: bool,
    from: &'a str,
    to: &'a str,
}

impl Link<'_> {
    /// The address that leads from `from` to `to` among `targets`, or none if this one serves.
    fn respelled(&self, from: &str, to: &str, targets: &Targets) -> Option<String> {
        let leads_there = |address: &str| resolve(targets, from, address, self.wiki) == Some(to);
        if (from, to) == (self.from, self.to) && leads_there(self.address) {
            return None;
        }
        let decoded = percent_decode_str(self.address).decode_utf8_lossy();
        let written = if self.wiki { self.address } else { &decoded };
        let is_written = |spelling: &str| {
            spelling.to_lowercase() == written.trim_start_matches("./").to_lowercase()
        };
        // The first spelling of the old file that the link has is the one that it keeps.
        for (old, new) in endings(self.to).into_iter().zip(endings(to)) {
            let Some((old, new)) = old.zip(new) else { continue };
            let (old, new) = (self.styles(self.from, &old), self.styles(from, &new));
            let Some(style) = old.iter().position(|spelling| is_written(spelling)) else {
                continue;
            };
            let dot =
                if written.starts_with("./") && !new[style].starts_with("../") { "./" } else { "" };
            let kept = if old[style] == new[style] {
                self.address.into()
            } else {
                format!("{dot}{}", new[style])
            };
            return [kept].into_iter().chain(new).find(|address| leads_there(address));
        }
        // It is an alias, the end of a path, or an address that only a site understands.
        let whole = if is_note(written) || !self.wiki { to } else { note_stem(to) };
        let rooted = written.starts_with('/').then(|| format!("/{whole}"));
        let mut candidates =
            [self.address.into()].into_iter().chain(rooted).chain(self.styles(from, whole));
        candidates.find(|address| leads_there(address))
    }

    /// The ways to write `path` in the note at `from`, the likeliest for this sort of link first.
    fn styles(&self, from: &str, path: &str) -> [String; 4] {
        let (name, relative) = (name_of(path).into(), way(parent_of(from), path));
        match self.wiki {
            true => [name, path.into(), relative, format!("/{path}")],
            false => [relative, path.into(), format!("/{path}"), name],
        }
    }
}

/// The file at `path` with its extension, without it, as a web page, and as its folder.
fn endings(path: &str) -> [Option<String>; 5] {
    let stem = Some(note_stem(path)).filter(|_| is_note(path));
    let folder = stem.map(|stem| if name_of(stem) == "index" { parent_of(stem) } else { stem });
    [
        Some(path.into()),
        stem.map(Into::into),
        stem.map(|stem| format!("{stem}.html")),
        folder.map(Into::into),
        folder.map(|folder| format!("{folder}/")),
    ]
}

/// The relative path from `folder` to `path`.
fn way(folder: &str, path: &str) -> String {
    match is_within(path, folder) && path != folder {
        true => path[folder.len()..].trim_start_matches('/').into(),
        false if folder.is_empty() => ".".into(),
        false => child_of("..", &way(parent_of(folder), path)),
    }
}

/// `address` as it can stand between round brackets.
fn escaped(address: &str) -> String {
    address.replace(' ', "%20").replace('(', "%28").replace(')', "%29")
}
