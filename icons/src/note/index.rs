//! Equation numbers, labels and macros, kept so that an edit costs no more in a longer note.

use std::ops::Range;
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use radicand_views::Equation;
use rustc_hash::FxHashMap;
use smol_str::{SmolStr, format_smolstr};

use super::labels::{Labelling, Labels};
use super::{Block, ContainerKind, Formula, Marker, Note, Position};
use crate::Macros;

/// The blocks whose formulas, numbers or labels bear on other blocks, and what has been worked out from them.
#[derive(Clone, Debug, Default)]
pub(super) struct Index {
    marked: Arc<Vec<usize>>,
    numbers: Arc<OnceLock<Numbers>>,
    labels: Arc<OnceLock<Labels>>,
    /// The macros in force after each marked block.
    macros: Arc<OnceLock<Vec<Macros>>>,
    /// The marks of the blocks that were asked about since the last edit.
    places: Arc<Mutex<FxHashMap<usize, Arc<[Place]>>>>,
    /// Likewise the numbers of items, by their blocks and depths.
    items: Arc<Mutex<FxHashMap<(usize, usize), u32>>>,
}

/// Where a marked formula is in its block, and what it and those before it there add up to.
#[derive(Clone, Debug)]
struct Place {
    at: (usize, usize),
    taken: usize,
    /// The macros in force after it, if they are not those that hold at the block's start.
    macros: Option<Macros>,
}

#[derive(Debug, Default)]
struct Numbers {
    /// How many automatic numbers are taken before each marked block.
    taken: Vec<usize>,
    /// Each label's number, its block's place among the marked ones, and its formula's in that block.
    labels: FxHashMap<SmolStr, (SmolStr, usize, usize)>,
}

fn marks(block: &Block) -> impl Iterator<Item = (usize, usize, &Formula)> {
    let formulas = block.icons().filter_map(|(cell, at, icon)| Some((cell, at, icon.formula()?)));
    formulas
        .filter(|(.., formula)| formula.definitions().is_some() || !formula.equations().is_empty())
}

fn define(macros: &mut Macros, formula: &Formula) {
    for (name, definition) in formula.definitions().into_iter().flat_map(Macros::iter) {
        macros.define(name, definition.clone());
    }
}

fn marked_among<'a>(blocks: impl Iterator<Item = &'a Block>) -> impl Iterator<Item = usize> {
    let is_marked = |block| marks(block).next().is_some() || !Labelling::of(block).is_empty();
    blocks.enumerate().filter(move |(_, block)| is_marked(block)).map(|(index, _)| index)
}

impl Index {
    pub(super) fn of<'a>(blocks: impl Iterator<Item = &'a Block>) -> Index {
        Index { marked: Arc::new(marked_among(blocks).collect()), ..Index::default() }
    }

    pub(super) fn forget_macros(&mut self) {
        self.macros = Arc::default();
        self.places = Arc::default();
    }

    fn rank(&self, block: usize) -> usize {
        self.marked.partition_point(|&marked| marked < block)
    }

    /// Follows the replacement of `range` in `old` by `new`.
    pub(super) fn splice(&mut self, old: &im::Vector<Block>, range: Range<usize>, new: &[Block]) {
        type Summary<'a> = (&'a [Equation], Option<&'a Macros>);
        fn summary(block: &Block) -> (Vec<Summary<'_>>, Labelling<'_>) {
            let formulas = marks(block).map(|(.., it)| (it.equations(), it.definitions()));
            (formulas.collect(), Labelling::of(block))
        }
        (self.places, self.items) = Default::default();
        let ranks = self.rank(range.start)..self.rank(range.end);
        let added: Vec<usize> = marked_among(new.iter()).map(|index| range.start + index).collect();
        let before = self.marked[ranks.clone()].iter().map(|&index| summary(&old[index]));
        if !before.eq(added.iter().map(|index| summary(&new[index - range.start]))) {
            self.numbers = Arc::default();
            self.labels = Arc::default();
            self.forget_macros();
        }
        if range.len() != new.len() || self.marked[ranks.clone()] != added {
            let marked = Arc::make_mut(&mut self.marked);
            marked[ranks.end..]
                .iter_mut()
                .for_each(|index| *index = *index - range.len() + new.len());
            marked.splice(ranks, added);
        }
    }
}

impl Note {
    fn marked_blocks(&self) -> impl Iterator<Item = &Block> {
        self.index.marked.iter().map(|&index| self.block(index))
    }

    /// The number that the numbered item at `depth` of the block at `index` shows: its list counts
    /// on from the number written on its first item.
    pub fn item_number(&self, index: usize, depth: usize) -> Option<u32> {
        let written = |index: usize| match self.block(index).containers().get(depth)?.kind {
            ContainerKind::Item { marker: Marker::Number(number, _), .. } => Some(number),
            _ => None,
        };
        let (mut first, mut earlier) = (written(index)?, 0);
        let mut known = self.index.items.lock().unwrap_or_else(PoisonError::into_inner);
        for at in (0..=index).rev() {
            if let Some(&number) = known.get(&(at, depth)) {
                first = number;
                break;
            }
            let leaves_parent = at == 0 || depth > 0 && self.opens(at, depth - 1);
            let Some(number) = (!leaves_parent).then(|| written(at - 1)).flatten() else { break };
            earlier += u32::from(self.opens(at, depth));
            first = number;
        }
        Some(*known.entry((index, depth)).or_insert(first.saturating_add(earlier)))
    }

    /// The last marked formula before `at` in its block.
    fn place_before(&self, at: Position) -> Option<Place> {
        self.index.marked.binary_search(&at.block).ok()?;
        let places = self.places(at.block);
        places[..places.partition_point(|place| place.at < (at.cell, at.offset))].last().cloned()
    }

    fn places(&self, block: usize) -> Arc<[Place]> {
        let mut known = self.index.places.lock().unwrap_or_else(PoisonError::into_inner);
        let places = known.entry(block).or_insert_with(|| {
            let (mut taken, mut macros) = (0, None);
            let place = |(cell, offset, formula): (usize, usize, &Formula)| {
                taken += formula.equations().iter().filter(|it| it.automatic).count();
                if formula.definitions().is_some() {
                    let before = || self.macros_before(block).clone();
                    define(macros.get_or_insert_with(before), formula);
                }
                Place { at: (cell, offset), taken, macros: macros.clone() }
            };
            marks(self.block(block)).map(place).collect()
        });
        places.clone()
    }

    /// The macros that are defined before `at`, by the preamble and by earlier formulas.
    pub fn macros_at(&self, at: Position) -> Macros {
        let own = self.place_before(at).and_then(|place| place.macros);
        own.unwrap_or_else(|| self.macros_before(at.block).clone())
    }

    fn macros_before(&self, block: usize) -> &Macros {
        let after_each = self.index.macros.get_or_init(|| {
            let mut macros = self.preamble.clone();
            let after = |block| {
                marks(block).for_each(|(.., formula)| define(&mut macros, formula));
                macros.clone()
            };
            self.marked_blocks().map(after).collect()
        });
        let earlier = self.index.rank(block).checked_sub(1);
        earlier.map_or(&self.preamble, |rank| &after_each[rank])
    }

    pub(super) fn block_labels(&self) -> &Labels {
        self.index.labels.get_or_init(|| Labels::of(self.marked_blocks()))
    }

    pub(super) fn equation_labels(&self) -> impl Iterator<Item = &SmolStr> {
        self.numbers().labels.keys()
    }

    /// The index of the block with this place among the marked ones.
    pub(super) fn marked_block(&self, rank: usize) -> usize {
        self.index.marked[rank]
    }

    pub(super) fn rank_of(&self, block: usize) -> Option<usize> {
        self.index.marked.binary_search(&block).ok()
    }

    fn numbers(&self) -> &Numbers {
        self.index.numbers.get_or_init(|| {
            let (mut numbers, mut taken) = (Numbers::default(), 0);
            for (rank, block) in self.marked_blocks().enumerate() {
                numbers.taken.push(taken);
                let formulas = marks(block).map(|(.., formula)| formula).enumerate();
                for (mark, equation) in
                    formulas.flat_map(|(mark, it)| it.equations().iter().map(move |it| (mark, it)))
                {
                    taken += usize::from(equation.automatic);
                    for label in &equation.labels {
                        let number = match (&equation.tag, equation.letter.as_deref()) {
                            (Some(tag), _) => tag.into(),
                            (_, letter) => format_smolstr!("{taken}{}", letter.unwrap_or_default()),
                        };
                        numbers.labels.entry(label.into()).or_insert((number, rank, mark));
                    }
                }
            }
            numbers
        })
    }

    /// The automatic numbers of the display formula at `at`: one entry for each row of a numbered
    /// environment such as `align`, and one for each other number or tag. A row with a tag of its own or with
    /// no number has `None`. The list is empty if the formula says nothing of numbers.
    ///
    /// An equation is numbered if its environment is, or if it has a label.
    pub fn equation_numbers(&self, at: Position) -> Vec<Option<usize>> {
        let Some(formula) = self.formula(at).filter(|f| !f.equations().is_empty()) else {
            return Vec::new();
        };
        let mut taken = self.numbers().taken[self.index.rank(at.block)]
            + self.place_before(at).map_or(0, |place| place.taken);
        let number = |equation: &Equation| {
            taken += usize::from(equation.automatic);
            equation.automatic.then_some(taken)
        };
        formula.equations().iter().map(number).collect()
    }

    /// What a reference to `label` shows, without brackets: the number or tag of the equation,
    /// theorem or figure.
    pub fn label_number(&self, label: &str) -> Option<&str> {
        let equation = self.numbers().labels.get(label).map(|(number, ..)| number.as_str());
        equation.or_else(|| self.block_labels().number(label))
    }

    /// The position of the formula that has `label`.
    pub fn label_position(&self, label: &str) -> Option<Position> {
        let &(_, rank, mark) = self.numbers().labels.get(label)?;
        let block = self.index.marked[rank];
        let (cell, offset) = self.places(block).get(mark)?.at;
        Some(Position::new(block, cell, offset))
    }
}
