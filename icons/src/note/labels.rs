//! The numbers of theorems and figures, and what each label of a note stands for.

use std::sync::Arc;

use rustc_hash::FxHashMap;
use smol_str::{SmolStr, ToSmolStr};

use super::{
    Block, BlockKind, Container, ContainerKind, Dialect, Division, ICON, Icon, Link, Markup, Note,
    Position, Purpose, Reference, Role, Wording,
};

/// How far a title, or the block after a target, is looked for. This bounds a key's work.
const REACH: usize = 64;

/// Something that can be referred to.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Label {
    /// The label itself.
    pub name: SmolStr,
    /// What has it, such as `Equation`, `Theorem` or `Section`. It is empty for other blocks.
    pub noun: SmolStr,
    /// Its number or tag.
    pub number: Option<SmolStr>,
    /// The words of its title, which may be empty.
    pub title: String,
    /// Where it is.
    pub at: Position,
}

impl Label {
    /// The noun of an equation.
    pub const EQUATION: &str = "Equation";
    /// The noun of a heading.
    pub const SECTION: &str = "Section";
}

/// The words that are set around a block's own, such as `Theorem 2 (` and `)`.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Lead {
    /// What comes first.
    pub before: String,
    /// What comes last.
    pub after: &'static str,
}

/// What a block adds to the [`Labels`].
#[derive(Debug, Default, PartialEq)]
pub(super) struct Labelling<'a> {
    /// The division that it is the title of, if that has a number or a label.
    opened: Option<Arc<Division>>,
    targets: Vec<&'a SmolStr>,
    /// The numbered division that its targets are in.
    around: Option<Arc<Division>>,
}

impl<'a> Labelling<'a> {
    pub fn of(block: &'a Block) -> Labelling<'a> {
        let title = (*block.kind() == BlockKind::CalloutTitle).then(|| block.division()).flatten();
        let mut targets: Vec<_> = block.icons().filter_map(|(.., icon)| target(icon)).collect();
        let mut opened = title.filter(|it| it.is_numbered || it.label.is_some());
        let mut outer = block.containers();
        // A figure in a figure is a part of that, and has its number.
        if let [others @ .., Container { kind: ContainerKind::Division(own), .. }] = outer
            && opened.is_some()
            && own.role == Role::Figure
            && others.iter().any(|it| {
                it.kind.division().is_some_and(|it| it.is_numbered && it.name == own.name)
            })
        {
            (opened, outer) = (None, others);
            targets.extend(&own.label);
        }
        let mut divisions = outer.iter().rev().filter_map(|it| it.kind.division());
        let around = (!targets.is_empty()).then(|| divisions.find(|it| it.is_numbered));
        Labelling { opened, targets, around: around.flatten() }
    }

    pub fn is_empty(&self) -> bool {
        self.opened.is_none() && self.targets.is_empty()
    }
}

fn target(icon: &Icon) -> Option<&SmolStr> {
    match icon {
        Icon::Markup(markup) if let Purpose::Target(label) = &markup.purpose => Some(label),
        _ => None,
    }
}

/// Blocks are named by their place among the marked ones, which most edits do not change.
#[derive(Debug, Default)]
pub(super) struct Labels {
    /// The number of the division that each title opens.
    numbers: FxHashMap<usize, SmolStr>,
    places: FxHashMap<SmolStr, usize>,
}

impl Labels {
    pub fn of<'a>(marked: impl Iterator<Item = &'a Block>) -> Labels {
        let mut labels = Labels::default();
        // For each name, how many have been numbered and where the last one opened.
        let mut counts = FxHashMap::<SmolStr, (usize, usize)>::default();
        for (rank, block) in marked.enumerate() {
            let Labelling { opened, targets, around } = Labelling::of(block);
            if let Some(division) = opened.as_ref().filter(|it| it.is_numbered) {
                let count = counts.entry(division.name.clone()).or_default();
                *count = (count.0 + 1, rank);
                labels.numbers.insert(rank, count.0.to_smolstr());
            }
            if let Some(label) = opened.and_then(|it| it.label.clone()) {
                labels.places.entry(label).or_insert(rank);
            }
            let owner = around.and_then(|it| counts.get(&it.name)).map_or(rank, |count| count.1);
            for label in targets {
                labels.places.entry(label.clone()).or_insert(owner);
            }
        }
        labels
    }

    pub fn number(&self, label: &str) -> Option<&str> {
        Some(self.numbers.get(self.places.get(label)?)?)
    }
}

impl Note {
    /// What has the label `name`.
    pub fn label(&self, name: &str) -> Option<Label> {
        if let Some(at) = self.label_position(name) {
            let (noun, number) = (Label::EQUATION.into(), self.label_number(name).map(Into::into));
            return Some(Label { name: name.into(), noun, number, title: String::new(), at });
        }
        let rank = *self.block_labels().places.get(name)?;
        let index = self.labelled_by(self.marked_block(rank), name);
        let (block, at) = (self.block(index), Position::new(index, 0, 0));
        let (noun, title) = match (block.kind(), block.division()) {
            (BlockKind::CalloutTitle, Some(it)) if it.role == Role::Item => {
                let number = Some(it.name.trim_end_matches('.').into());
                return Some(Label { name: name.into(), number, at, ..Label::default() });
            }
            (BlockKind::CalloutTitle, Some(it)) if it.is_numbered || !block.text().is_unseen() => {
                (it.noun(), block.text().words())
            }
            (BlockKind::CalloutTitle, Some(it)) => (String::new(), it.noun()),
            (BlockKind::Heading(_), _) => (Label::SECTION.into(), block.text().words()),
            _ => Default::default(),
        };
        let number = self.number_of(index).map(Into::into);
        Some(Label { name: name.into(), noun: noun.into(), number, title, at })
    }

    /// The block that a label in the block at `index` is meant for. A block's name stands after
    /// it, and any other target before.
    fn labelled_by(&self, index: usize, label: &str) -> usize {
        let is_seen = |index: &usize| {
            let block = self.block(*index);
            *block.kind() != BlockKind::Paragraph || !block.text().is_unseen()
        };
        let found = match label.starts_with('^') {
            true => (0..=index).rev().take(REACH).find(is_seen),
            false => (index..self.block_count()).take(REACH).find(is_seen),
        };
        found.unwrap_or(index)
    }

    /// Everything that has a label, in reading order.
    pub fn labels(&self) -> Vec<Label> {
        let names = self.equation_labels().chain(self.block_labels().places.keys());
        let mut labels: Vec<Label> = names.filter_map(|name| self.label(name)).collect();
        let order = |it: &Label| (it.at, it.number.as_ref().map(|n| (n.len(), n.clone())));
        labels.sort_by_cached_key(|label| (order(label), label.name.clone()));
        labels.dedup();
        labels
    }

    fn number_of(&self, title: usize) -> Option<&str> {
        Some(self.block_labels().numbers.get(&self.rank_of(title)?)?)
    }

    /// The place in this note that `link` names, if it does: by a `#fragment`, or as in MyST by a
    /// bare label.
    pub fn fragment_of<'a>(&self, link: &'a Link) -> Option<&'a str> {
        let is_label =
            || self.form().dialect == Dialect::Myst && self.label(&link.target).is_some();
        link.target.strip_prefix('#').or_else(|| is_label().then_some(link.target.as_str()))
    }

    /// What a reader sees of `markup` in this note, and where it leads.
    pub fn shown(&self, markup: &Markup) -> (String, Option<Arc<Link>>) {
        let link = |target: String| Some(Arc::new(Link::to(target)));
        match &markup.purpose {
            Purpose::Reference(to) if let Some(label) = self.label(&to.label) => {
                (to.words(&label), link(format!("#{}", to.label)))
            }
            Purpose::Reference(Reference { label, elsewhere: Some(path), .. }) => {
                (markup.shown.to_string(), link(format!("{path}#{label}")))
            }
            Purpose::Citation(works) if let Some(work) = works.first() => {
                let address = Some(work.address.clone()).filter(|it| !it.is_empty());
                (markup.shown.to_string(), address.and_then(link))
            }
            _ => (markup.shown.to_string(), None),
        }
    }

    /// The words that its division sets around the text of the block at `index`: a box's name and
    /// number in its title, a figure's in its caption, and an item's marker in its first paragraph.
    pub fn lead(&self, index: usize) -> Option<Lead> {
        let block = self.block(index);
        let division = block.division()?;
        let is_title = *block.kind() == BlockKind::CalloutTitle;
        let lead = |before: String, after| Some(Lead { before, after });
        match division.role {
            Role::Callout if is_title && block.text().is_unseen() => lead(division.noun(), ""),
            Role::Statement | Role::Proof if is_title => {
                let mut name = self.numbered(&division, index);
                if let Some(subject) = &division.subject {
                    let words = |label| Reference::new(subject, Wording::Named).words(&label);
                    name +=
                        &format!(" to {}", self.label(subject).map_or(subject.to_string(), words));
                }
                // Its author has written the name, and perhaps a number, by hand.
                let title = block.text().as_str().trim_start_matches([ICON, ' ']).to_lowercase();
                match block.text().is_unseen() {
                    true => lead(name, ""),
                    false if title.split([' ', ':', '.']).next() == Some(&division.name) => None,
                    false => lead(name + " (", ")"),
                }
            }
            Role::Figure if division.is_numbered => {
                let title =
                    self.title_of(index).filter(|&title| self.number_of(title).is_some())?;
                let is_last = self.ends_division(index);
                let is_caption = match self.block(title).text().is_unseen() {
                    false => is_title,
                    true if !division.pictures.is_empty() => {
                        index == title + 1 || is_title && is_last
                    }
                    true => is_last,
                };
                let colon = if block.text().is_unseen() { "" } else { ": " };
                lead(self.numbered(&division, title) + colon, "").filter(|_| is_caption)
            }
            Role::Item if !is_title && self.title_of(index)? + 1 == index => {
                lead(format!("{} ", division.name), "")
            }
            _ => None,
        }
    }

    fn numbered(&self, division: &Division, title: usize) -> String {
        self.number_of(title).map_or(division.noun(), |it| format!("{} {it}", division.noun()))
    }

    /// The block that opens the innermost container of the block at `index`, if it is near.
    fn title_of(&self, index: usize) -> Option<usize> {
        let depth = self.block(index).containers().len().checked_sub(1)?;
        (0..=index).rev().take(REACH).find(|&at| self.opens(at, depth))
    }

    fn ends_division(&self, index: usize) -> bool {
        let depth = self.block(index).containers().len();
        index + 1 == self.block_count() || self.opens(index + 1, depth - 1)
    }
}
