//! Where links lead, and which of them lead nowhere.

use std::collections::HashMap;
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use anyhow::Result;
use percent_encoding::percent_decode_str;
use radicand_converters::notes::{self, LinkSource, Survey, Targets, is_note};
use radicand_icons::note::{FormatContext, Note, Source};
use radicand_model::Registry;

use super::{Found, Hit, Index, Reader};

/// The file that a link in the note at `from` leads to.
pub(crate) fn resolve<'a>(
    targets: &'a Targets,
    from: &str,
    address: &str,
    wiki: bool,
) -> Option<&'a str> {
    if wiki { targets.resolve_wiki(from, address) } else { targets.resolve(from, address) }
}

/// The block of `note` that a link's `#fragment` leads to.
pub(crate) fn find_block(note: &Note, fragment: &str) -> Option<usize> {
    let fragment = percent_decode_str(fragment).decode_utf8_lossy();
    let labelled = || Some(note.label(&fragment)?.at.block);
    let is_named = |source: &str| {
        ["id=\"", "name=\""].iter().any(|start| source.contains(&format!(" {start}{fragment}\"")))
    };
    let in_html = || {
        let source = |source: &Source| source.file.get(source.range.clone()).is_some_and(is_named);
        note.blocks().position(|block| block.source().is_some_and(source))
    };
    note.find_anchor(fragment.trim()).or_else(labelled).or_else(in_html)
}

impl Index {
    /// The links in the note at `from` that lead to `to`.
    pub fn links_between(&self, reader: &Reader, from: &Arc<str>, to: &str) -> Option<Found> {
        let note = reader.text(from).ok()?;
        let links = Survey::of(&note.text).links.into_iter().filter(|link| {
            !link.address.is_empty()
                && self.resolve(from, &note.text[link.address.clone()], link.wiki) == Some(to)
        });
        let hits: Vec<_> =
            links.map(|link| Hit { range: shown_text(&note.text, &link), formula: None }).collect();
        (!hits.is_empty()).then(|| Found { path: from.clone(), note, hits })
    }
}

/// The bytes of the words that a reader sees of a link, or else of its address.
fn shown_text(text: &str, link: &LinkSource) -> Range<usize> {
    let (before, after) = (&text[..link.address.start], &text[link.fragment.end..]);
    let after_bar = || {
        let (shown, _) = after.trim_start_matches('\\').strip_prefix('|')?.split_once("]]")?;
        let start = link.fragment.end + after.find('|')? + 1;
        Some(start..start + shown.len())
    };
    let in_brackets = || {
        let words = before.trim_end_matches('<').strip_suffix("](")?;
        Some(words.rfind('[')? + 1..words.len())
    };
    if link.wiki { after_bar() } else { in_brackets() }.unwrap_or(link.address.clone())
}

pub(crate) struct BrokenLink {
    pub line: usize,
    pub column: usize,
    pub message: String,
}

/// Checks the links of notes, each against the folder that it is in.
pub(crate) struct LinkChecker<'a> {
    registry: &'a Registry,
    indexes: Vec<Index>,
    /// Whether each fragment that has been asked for is in its note.
    anchors: HashMap<(PathBuf, String), bool>,
}

impl<'a> LinkChecker<'a> {
    pub fn new(registry: &'a Registry) -> LinkChecker<'a> {
        LinkChecker { registry, indexes: Vec::new(), anchors: HashMap::new() }
    }

    /// The broken links of the note at `file`. Its root is that of the vault or site that `folder`
    /// is in, or else `folder`.
    pub fn check(&mut self, file: &Path, folder: &Path) -> Result<Vec<BrokenLink>> {
        let root = notes::folder_root(&folder.canonicalize()?);
        if self.indexes.last().is_none_or(|index| index.root != root) {
            let known = self.indexes.iter().position(|index| index.root == root);
            let mut index =
                known.map_or_else(|| Index::list(&root), |at| Ok(self.indexes.remove(at)))?;
            index.read_notes(self.registry, crate::parallel::cores());
            self.indexes.push(index);
        }
        let index = &self.indexes[self.indexes.len() - 1];
        let real = folder.canonicalize()?.join(file.strip_prefix(folder).unwrap_or(file));
        let from = index.path_of(&real).unwrap_or_default();
        let note = Reader::new(&root, self.registry).text(&from)?;
        let (mut place, mut broken) = (note.places(), Vec::new());
        for link in Survey::of(&note.text).links {
            let [address, fragment] =
                [&link.address, &link.fragment].map(|it| &note.text[it.clone()]);
            // A link may also lead out of the folder, or to one of its hidden files or folders.
            let beside = || real.with_file_name(&*percent_decode_str(address).decode_utf8_lossy());
            let target = match index.resolve(&from, address, link.wiki) {
                _ if address.is_empty() => Some(real.clone()),
                Some(path) => Some(root.join(path)),
                None => Some(beside()).filter(|path| !address.starts_with('/') && path.exists()),
            };
            let message = match target {
                None => format!("there is no note or file `{address}`"),
                Some(target) if fragment.is_empty() || !is_note(&target.to_string_lossy()) => {
                    continue;
                }
                Some(target) => {
                    let key = (target, fragment.to_owned());
                    let is_there =
                        self.anchors.entry(key).or_insert_with_key(|(target, fragment)| {
                            let note = notes::open(
                                target,
                                &mut FormatContext::for_file(self.registry, target),
                            );
                            note.is_ok_and(|note| find_block(&note, fragment).is_some())
                        });
                    if *is_there {
                        continue;
                    }
                    format!("there is no heading, block or label `{address}#{fragment}`")
                }
            };
            let (line, column) = place(link.address.start);
            broken.push(BrokenLink { line, column, message });
        }
        Ok(broken)
    }
}
