//! A text as single characters and icons, so that an edited text can be laid beside its source.

use std::ops::Range;

use radicand_icons::note::{Delimiters, Icon, Image, Style, Text};
use similar::{Algorithm, DiffOp};
use smol_str::SmolStr;

use super::escape::address;
use super::inline::{Content, Inlines, Setting};
use super::math;

/// A changed stretch longer than this, in atoms, is rewritten whole: comparing is quadratic.
const MAX_COMPARED: usize = 10_000;

#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(super) enum Key {
    Character(char),
    Formula(Box<FormulaKey>),
    /// Any other icon, as it is written.
    Markup(SmolStr),
}

#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(super) struct FormulaKey {
    pub source: SmolStr,
    pub display: bool,
    pub attributes: Vec<(SmolStr, SmolStr)>,
}

#[derive(Clone, Debug)]
pub(super) struct Atom {
    pub key: Key,
    pub style: Style,
    /// For a formula, the delimiters that it has or would like.
    pub delimiters: Option<Delimiters>,
    /// For an atom that was read, its bytes and the index of its part.
    pub origin: Option<(Range<usize>, usize)>,
}

impl Atom {
    fn new(key: Key, style: &Style) -> Atom {
        Atom { key, style: style.as_saved(), delimiters: None, origin: None }
    }

    pub fn character(&self) -> Option<char> {
        match self.key {
            Key::Character(character) => Some(character),
            _ => None,
        }
    }

    pub fn is_display(&self) -> bool {
        matches!(&self.key, Key::Formula(formula) if formula.display)
    }

    pub fn is_white(&self) -> bool {
        !self.style.code && !self.style.comment && self.character().is_some_and(char::is_whitespace)
    }

    /// Whether a reader would take both for the same.
    pub fn reads_as(&self, other: &Atom) -> bool {
        let same_key = match (&self.key, &other.key) {
            (Key::Formula(a), Key::Formula(b)) => {
                (a.display, &a.attributes) == (b.display, &b.attributes)
                    && a.source.split_whitespace().eq(b.source.split_whitespace())
            }
            (a, b) => a == b,
        };
        same_key
            && (self.style == other.style || self.is_white() && self.style.link == other.style.link)
    }
}

/// The atoms that `source` was parsed to.
pub(super) fn of_source(source: &str, inlines: &Inlines) -> Vec<Atom> {
    let mut atoms = Vec::with_capacity(source.len());
    for (index, part) in inlines.parts.iter().enumerate() {
        let (style, whole) = (inlines.style(part), part.source.clone());
        let mut push = |key, range: Option<Range<usize>>, delimiters| {
            atoms.push(Atom {
                origin: range.map(|range| (range, index)),
                delimiters,
                ..Atom::new(key, &style)
            });
        };
        match &part.content {
            Content::Literal => {
                for (offset, character) in source[whole.clone()].char_indices() {
                    let start = whole.start + offset;
                    let range = start..start + character.len_utf8();
                    push(Key::Character(as_in_text(character)), Some(range), None);
                }
            }
            Content::Spelled(characters) => {
                let range = (characters.chars().count() == 1).then_some(whole);
                characters
                    .chars()
                    .for_each(|c| push(Key::Character(as_in_text(c)), range.clone(), None));
            }
            Content::Formula(span) => {
                let (source, attributes) = (span.source(source), span.attributes.clone());
                let key = FormulaKey { source, display: span.display, attributes };
                push(Key::Formula(Box::new(key)), Some(whole), Some(span.delimiters));
            }
            Content::Icon(icon) => push(Key::Markup(icon_markup(icon)), Some(whole), None),
        }
    }
    atoms
}

fn as_in_text(character: char) -> char {
    if character == radicand_icons::note::ICON { char::REPLACEMENT_CHARACTER } else { character }
}

/// The atoms of `text`, less what Markdown cannot hold and no reader would miss. `sources` has the
/// LaTeX of each of its formulas.
pub(super) fn of_text(text: &Text, sources: Vec<SmolStr>, setting: Setting) -> Vec<Atom> {
    let (mut atoms, mut sources) = (Vec::with_capacity(text.len()), sources.into_iter());
    for piece in text.pieces() {
        match piece.icon {
            None => {
                atoms.extend(piece.text.chars().map(|c| Atom::new(Key::Character(c), piece.style)))
            }
            Some(Icon::Formula(formula)) => {
                let source = sources.next().unwrap_or_default();
                let key = FormulaKey {
                    source: if setting == Setting::Paragraph {
                        math::trim(&source).into()
                    } else {
                        on_one_line(&source)
                    },
                    display: formula.is_display() && setting == Setting::Paragraph,
                    attributes: formula
                        .attributes()
                        .map(|(name, value)| (name.into(), value.into()))
                        .collect(),
                };
                let delimiters = Some(formula.delimiters());
                atoms.push(Atom {
                    delimiters,
                    ..Atom::new(Key::Formula(Box::new(key)), piece.style)
                });
            }
            Some(icon) => atoms.push(Atom::new(Key::Markup(icon_markup(icon)), piece.style)),
        }
    }
    atoms.iter_mut().for_each(drop_impossible_styles);
    drop_unseen_spaces(&mut atoms, setting);
    pull_emphasis_off_spaces(&mut atoms);
    atoms
}

/// LaTeX without line ends, and so without the comments that they end.
pub(super) fn on_one_line(source: &str) -> SmolStr {
    if !source.contains('\n') {
        return math::trim(source).into();
    }
    let uncommented = source.lines().map(|line| {
        let mut marks = line.match_indices('%').map(|(at, _)| &line[..at]);
        marks.find(|before| !super::search::ends_in_escape(before)).unwrap_or(line)
    });
    math::trim(&uncommented.collect::<Vec<_>>().join(" ")).into()
}

fn drop_impossible_styles(atom: &mut Atom) {
    let character = atom.character().filter(|c| !matches!(c, '\n' | '\r'));
    let is_wiki = |style: &Style| style.link.as_ref().is_some_and(|link| link.wiki);
    if is_wiki(&atom.style) && character.is_none_or(|c| matches!(c, '[' | ']')) {
        atom.style.link = None;
    }
    atom.style.code &= character.is_some() && !is_wiki(&atom.style);
    atom.style.comment &= character.is_some();
    if atom.style.comment {
        (atom.style.code, atom.style.link) = (false, None);
    }
}

/// Drops the spaces at the start of a line, around a display formula, and at the end of a cell.
fn drop_unseen_spaces(atoms: &mut Vec<Atom>, setting: Setting) {
    let mut sweep = |mut at_edge: bool, after_break: bool| {
        atoms.retain(|atom| {
            let dropped =
                at_edge && atom.is_white() && matches!(atom.character(), Some(' ' | '\t'));
            at_edge = dropped || atom.is_display() || after_break && atom.character() == Some('\n');
            !dropped
        });
        atoms.reverse();
    };
    sweep(true, true);
    sweep(setting == Setting::Cell, false);
}

/// Emphasis can neither start nor end with a space.
fn pull_emphasis_off_spaces(atoms: &mut [Atom]) {
    for _ in 0..2 {
        let mut neighbour = (false, false, false, false);
        for atom in atoms.iter_mut() {
            if atom.is_white() {
                atom.style.bold &= neighbour.0;
                atom.style.italic &= neighbour.1;
                atom.style.strike &= neighbour.2;
                atom.style.highlight &= neighbour.3;
            }
            neighbour =
                (atom.style.bold, atom.style.italic, atom.style.strike, atom.style.highlight);
        }
        atoms.reverse();
    }
}

/// How an icon other than a formula or an embed is written.
pub(in crate::notes) fn icon_markup(icon: &Icon) -> SmolStr {
    match icon {
        Icon::Image(image) => image.source.clone().unwrap_or_else(|| image_markup(image).into()),
        Icon::Footnote(label) => format!("[^{label}]").into(),
        Icon::Markup(markup) => markup.source.clone(),
        Icon::Transclusion(transclusion) => transclusion.source.clone(),
        _ => SmolStr::default(),
    }
}

fn image_markup(image: &Image) -> String {
    let mut description = format!("[{}]", image.description.replace('\n', " "));
    if super::search::group_length(&description, b'[', b']') != Some(description.len()) {
        description = format!("[{}]", image.description.replace(['[', ']', '\\', '\n'], " "));
    }
    format!("!{description}{}", address(&image.target, &image.title))
}

/// What became of an old atom.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Descent {
    /// The new atom is the old one with this index, perhaps in another style.
    Kept(usize),
    /// The new atom is a formula in the place of the old formula with this index.
    Replaces(usize),
    Fresh,
}

/// The descent of each atom of `new` from those of `old`.
pub(super) fn align(old: &[Atom], new: &[Atom]) -> Vec<Descent> {
    fn keys(atoms: &[Atom]) -> Vec<(&Key, bool)> {
        atoms.iter().map(|atom| (&atom.key, atom.style.code)).collect()
    }
    let (a, b) = (keys(old), keys(new));
    let before = a.iter().zip(&b).take_while(|(a, b)| a == b).count();
    let after =
        a[before..].iter().rev().zip(b[before..].iter().rev()).take_while(|(a, b)| a == b).count();
    let (old_middle, new_middle) = (before..a.len() - after, before..b.len() - after);
    let mut equal = vec![(0, 0, before)];
    if old_middle.len().max(new_middle.len()) <= MAX_COMPARED {
        let steps = similar::capture_diff_slices(
            Algorithm::Myers,
            &a[old_middle.clone()],
            &b[new_middle.clone()],
        );
        equal.extend(steps.into_iter().filter_map(|step| match step {
            DiffOp::Equal { old_index, new_index, len } => {
                Some((before + old_index, before + new_index, len))
            }
            _ => None,
        }));
    }
    equal.push((old_middle.end, new_middle.end, after));

    let (mut descents, mut old_end) = (Vec::with_capacity(new.len()), 0);
    for (old_start, new_start, length) in equal {
        let mut lost = (old_end..old_start).filter(|&index| old[index].delimiters.is_some());
        for atom in &new[descents.len()..new_start] {
            let replaced = atom.delimiters.and_then(|_| lost.next());
            descents.push(replaced.map_or(Descent::Fresh, Descent::Replaces));
        }
        old_end = old_start + length;
        let kept = |index: usize| {
            old[index].origin.as_ref().map_or(Descent::Fresh, |_| Descent::Kept(index))
        };
        descents.extend((old_start..old_end).map(kept));
    }
    descents
}
