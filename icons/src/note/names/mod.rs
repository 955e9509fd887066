//! The note's table of names. Nothing is read until a name is looked up, and from then on an edit
//! costs only the reading of its own blocks.

#[cfg(test)]
mod tests;

use std::ops::Range;
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use radicand_model::{Basis, Expr, Fact, Names, Setting, Surroundings};
use rustc_hash::FxHashMap;
use smol_str::SmolStr;

use super::{Block, Formula, ICON, Icon, Note, Position, Text};

/// How many blocks on each side of a place are searched for uses of a name. In a longer note, a
/// letter that far away stands for something else.
const REACH: usize = 250;

/// The room that is left between the ranks of neighbouring blocks, at first and after an edit.
const FIRST_STEP: u64 = 1 << 36;
const LATER_STEP: u64 = 1 << 20;

/// A fact, after the cell and the offset of the icon that gives it.
type Placed = (usize, usize, Arc<Fact>);

/// What a block says of names, once that has been asked.
#[derive(Default)]
pub(super) struct BlockNames {
    statements: OnceLock<Box<[Placed]>>,
    uses: OnceLock<Box<[Placed]>>,
}

/// The definitions and declarations of a note by name, once a name has been looked up.
#[derive(Clone, Default)]
pub(super) struct NameIndex(Arc<OnceLock<Statements>>);

#[derive(Clone, Default)]
struct Statements {
    /// A number for each block that rises through the note, and stays when other blocks come or go.
    ranks: im::Vector<u64>,
    /// Each list is in the note's order.
    lists: im::HashMap<Key, Arc<Vec<Entry>>>,
}

type Entry = (Order, Arc<Fact>);

/// A block's rank, a cell and an offset in it, and a fact's number among those of the block.
type Order = (u64, usize, usize, usize);

#[derive(Clone, PartialEq, Eq, Hash)]
enum Key {
    Definition(Expr),
    Declaration(Expr),
    Word(SmolStr),
}

impl std::fmt::Debug for NameIndex {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        f.debug_struct("NameIndex").finish_non_exhaustive()
    }
}

impl NameIndex {
    /// Follows the replacement of `range` in `old` by `new`.
    pub(super) fn splice(&mut self, old: &im::Vector<Block>, range: Range<usize>, new: &[Block]) {
        let followed = self.0.get().and_then(|known| known.spliced(old, range, new));
        self.0 = Arc::new(followed.map_or_else(OnceLock::new, OnceLock::from));
    }
}

impl Statements {
    fn of(blocks: &im::Vector<Block>) -> Statements {
        let mut all = Statements::default();
        for (block, count) in blocks.iter().zip(1..) {
            all.ranks.push_back(count * FIRST_STEP);
            all.add(block, count * FIRST_STEP);
        }
        all
    }

    /// None if no ranks are free there, so that the index must be made anew.
    fn spliced(&self, old: &im::Vector<Block>, range: Range<usize>, new: &[Block]) -> Option<Self> {
        let mut all = self.clone();
        range.clone().for_each(|index| all.remove(&old[index], self.ranks[index]));
        if range.len() != new.len() {
            let low = range.start.checked_sub(1).map_or(0, |before| self.ranks[before]);
            let high = self.ranks.get(range.end).copied().unwrap_or(u64::MAX);
            let step = Some((high - low) / (new.len() as u64 + 1)).filter(|&step| step > 0)?;
            let tail = all.ranks.split_off(range.end);
            all.ranks.truncate(range.start);
            all.ranks.extend((1..=new.len() as u64).map(|n| low + n * step.min(LATER_STEP)));
            all.ranks.append(tail);
        }
        for (block, index) in new.iter().zip(range.start..) {
            all.add(block, all.ranks[index]);
        }
        Some(all)
    }

    fn add(&mut self, block: &Block, rank: u64) {
        for (number, (cell, offset, fact)) in block.statements().iter().enumerate() {
            let order = (rank, *cell, *offset, number);
            for key in keys(fact) {
                let list = Arc::make_mut(self.lists.entry(key).or_default());
                list.insert(list.partition_point(|entry| entry.0 < order), (order, fact.clone()));
            }
        }
    }

    fn remove(&mut self, block: &Block, rank: u64) {
        for key in block.statements().iter().flat_map(|(.., fact)| keys(fact)) {
            let Some(list) = self.lists.get_mut(&key).map(Arc::make_mut) else { continue };
            list.retain(|(order, _)| order.0 != rank);
            if list.is_empty() {
                self.lists.remove(&key);
            }
        }
    }

    fn before(&self, key: &Key, order: Order) -> &[Entry] {
        let list = self.lists.get(key).map_or(&[][..], |list| list);
        &list[..list.partition_point(|entry| entry.0 < order)]
    }

    fn position(&self, (rank, cell, offset, _): Order) -> Position {
        Position::new(self.ranks.binary_search(&rank).unwrap_or_else(|index| index), cell, offset)
    }
}

fn keys(fact: &Fact) -> impl Iterator<Item = Key> + use<> {
    let key = if fact.definition.is_some() { Key::Definition } else { Key::Declaration };
    std::iter::once(key(fact.name.clone())).chain(fact.word().map(|word| Key::Word(word.into())))
}

impl Block {
    fn facts(&self, of_icon: impl Fn(&Text, usize, &Icon) -> Vec<Fact>) -> Box<[Placed]> {
        let placed = self.icons().flat_map(|(cell, offset, icon)| {
            let facts = of_icon(&self.cells()[cell], offset, icon).into_iter();
            facts.map(move |fact| (cell, offset, Arc::new(fact)))
        });
        placed.collect()
    }

    fn statements(&self) -> &[Placed] {
        self.names().statements.get_or_init(|| self.facts(stated_by))
    }

    fn uses(&self) -> &[Placed] {
        self.names().uses.get_or_init(|| {
            self.facts(|text, offset, icon| {
                icon.formula().map_or(Vec::new(), |it| setting(text, offset).uses(it.expr()))
            })
        })
    }
}

fn setting(text: &Text, offset: usize) -> Setting {
    Setting::between(&text.as_str()[..offset], &text.as_str()[offset + ICON.len_utf8()..])
}

fn stated_by(text: &Text, offset: usize, icon: &Icon) -> Vec<Fact> {
    if let Icon::Transclusion(embedded) = icon {
        let texts =
            embedded.note().into_iter().flat_map(|note| note.blocks()).flat_map(Block::cells);
        let stated = |text: &Text| -> Vec<Fact> {
            text.icons().flat_map(|(offset, icon)| stated_by(text, offset, icon)).collect()
        };
        return texts.flat_map(stated).collect();
    }
    let Some(formula) = icon.formula() else { return Vec::new() };
    let setting = setting(text, offset);
    if !setting.may_declare() && !may_state(formula) {
        return Vec::new();
    }
    let neighbour = |distance: isize| {
        let own = text.icons().take_while(|(other, _)| *other < offset).count();
        let (_, icon) = text.icons().nth(own.checked_add_signed(distance)?)?;
        Some(icon.formula()?.expr().clone())
    };
    setting.statements(formula.expr(), &neighbour)
}

/// Looking at the source first spares reading the many formulas that state nothing.
fn may_state(formula: &Formula) -> bool {
    const COMMANDS: [&str; 6] = ["in", "sim", "colon", "text", "mbox", "vcentcolon"];
    formula.source().is_none_or(|source| {
        let mut commands = source.split('\\').skip(1);
        source.contains([':', '≔', '∈', '∼'])
            || commands.any(|rest| {
                let name = rest.split(|c: char| !c.is_ascii_alphabetic()).next().unwrap_or(rest);
                COMMANDS.contains(&name) || name.to_ascii_lowercase().contains("coloneq")
            })
    })
}

/// One place in one state of a note.
struct Place {
    note: Note,
    at: Position,
    /// How many facts of the block are in force, where the place lies between two of one icon.
    number: usize,
    uses: Mutex<FxHashMap<Expr, Arc<[Fact]>>>,
}

impl Place {
    fn new(note: &Note, at: Position, number: usize) -> Place {
        Place { note: note.clone(), at, number, uses: Mutex::default() }
    }

    fn stated(&self, key: Key) -> &[Entry] {
        let all = self.note.statements();
        let rank = all.ranks.get(self.at.block).copied().unwrap_or(u64::MAX);
        all.before(&key, (rank, self.at.cell, self.at.offset, self.number))
    }

    /// The uses in reach, the nearest first.
    fn nearby(&self) -> impl Iterator<Item = (Position, &Fact)> {
        let around = (1..=REACH).flat_map(|far| [-(far as isize), far as isize]);
        let indices = [0].into_iter().chain(around);
        indices.filter_map(|distance| self.at.block.checked_add_signed(distance)).flat_map(
            |index| {
                let uses = self.note.blocks.get(index).map_or(&[][..], Block::uses);
                uses.iter().map(move |(cell, at, fact)| (Position::new(index, *cell, *at), &**fact))
            },
        )
    }
}

impl Surroundings for Place {
    fn definition(&self, name: &Expr) -> Option<(Fact, Names)> {
        let (order, fact) = self.stated(Key::Definition(name.clone())).last()?;
        let place = Place::new(&self.note, self.note.statements().position(*order), order.3);
        Some((Fact::clone(fact), Names::new(place)))
    }

    fn declarations(&self, name: &Expr) -> Vec<Fact> {
        let latest = self.stated(Key::Declaration(name.clone())).iter().rev().take(2);
        latest.map(|(_, fact)| Fact::clone(fact)).collect()
    }

    fn has_word(&self, word: &str) -> bool {
        !self.stated(Key::Word(word.into())).is_empty()
    }

    fn uses(&self, name: &Expr) -> Arc<[Fact]> {
        let find = || {
            let mut found: Vec<Fact> = Vec::new();
            // Letters that stand alone in the formula asked about are no evidence for themselves.
            let counts = |at, fact: &Fact| at != self.at || fact.word().is_none();
            for (at, fact) in self.nearby().filter(|(_, fact)| fact.name == *name) {
                if counts(at, fact) && !found.contains(fact) {
                    found.push(fact.clone());
                }
            }
            found.into()
        };
        let mut known = self.uses.lock().unwrap_or_else(PoisonError::into_inner);
        known.entry(name.clone()).or_insert_with(find).clone()
    }
}

impl Note {
    fn statements(&self) -> &Statements {
        self.names.0.get_or_init(|| Statements::of(&self.blocks))
    }

    /// The names in force for a formula at `at`. This takes constant time.
    pub fn names_at(&self, at: Position) -> Names {
        Names::new(Place::new(self, at, 0))
    }

    /// The definitions and declarations in these blocks, in order, each after the icon that makes it.
    pub fn statements_in(&self, blocks: Range<usize>) -> impl Iterator<Item = (Position, &Fact)> {
        self.facts_in(blocks, Block::statements)
    }

    /// What the formulas in these blocks show of names by using them.
    pub fn uses_in(&self, blocks: Range<usize>) -> impl Iterator<Item = (Position, &Fact)> {
        self.facts_in(blocks, Block::uses)
    }

    fn facts_in(
        &self,
        blocks: Range<usize>,
        facts: fn(&Block) -> &[Placed],
    ) -> impl Iterator<Item = (Position, &Fact)> {
        blocks.flat_map(move |index| {
            let placed = facts(self.block(index)).iter();
            placed.map(move |(cell, at, fact)| (Position::new(index, *cell, *at), &**fact))
        })
    }

    /// The blocks in which a use of a name in `blocks` is heeded.
    pub fn reach_of(&self, blocks: Range<usize>) -> Range<usize> {
        blocks.start.saturating_sub(REACH)..self.block_count().min(blocks.end + REACH)
    }

    /// The icon that says `fact`, which the names in force at `at` gave.
    pub fn origin_of(&self, fact: &Fact, at: Position) -> Option<Position> {
        let place = Place::new(self, at, 0);
        if fact.basis != Basis::Use {
            let (order, _) = place.stated(keys(fact).next()?).last()?;
            return Some(self.statements().position(*order));
        }
        let is_relative = |own: &Fact| own.name.token(0) == fact.name.token(0);
        let is_alike =
            |own: &Fact| std::mem::discriminant(&own.sort) == std::mem::discriminant(&fact.sort);
        let find = |test: &dyn Fn(&Fact) -> bool| {
            place.nearby().find(|(_, own)| is_alike(own) && test(own)).map(|(at, _)| at)
        };
        find(&|own| own.name == fact.name).or_else(|| find(&is_relative))
    }
}
