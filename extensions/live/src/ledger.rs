//! Where a note's definitions and live formulas are, kept from one edit to the next so that a key
//! costs no more in a longer note, and a value is computed again only if what it rests on changes.

use std::cell::RefCell;
use std::ops::Range;
use std::sync::{Arc, OnceLock, Weak};

use radicand_algebra::{Algebra, Definitions};
use radicand_icons::editor::Request;
use radicand_icons::note::{Formula, Note, Position};
use radicand_icons::page::Decoration;
use radicand_model::{Basis, Expr, Fact, Registry, Sort};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::definitions::Definition;
use crate::environment::{Binding, Environment};
use crate::memo::Memo;
use crate::names::Names;
use crate::results::{Answer, Asking, is_live};
use crate::sorts::Resorted;

/// Nobody asked for the work here, so it gives up this much sooner than a command does.
const SHARE_OF_BUDGET: u64 = 20;

thread_local! {
    /// The next note asked about is nearly always this one after an edit.
    static LATEST: RefCell<Option<Arc<Ledger>>> = const { RefCell::new(None) };
}

#[derive(Clone)]
pub(crate) struct Ledger {
    pub(crate) note: Note,
    pub(crate) registry: Registry,
    pub(crate) algebra: Algebra,
    /// The formula of each of `bindings`.
    pub(crate) places: Arc<[Position]>,
    bindings: Arc<[Arc<Binding>]>,
    index: Arc<Index>,
    live: Arc<[Position]>,
    pub(crate) answers: Arc<Answers>,
    /// The names in an expression, after how many definitions are in force. These hold for as long
    /// as the same names are defined and the sorts stay.
    pub(crate) uses: Arc<Memo<(usize, Expr), Arc<Names>>>,
    /// The first block whose results a job is still bringing up to date, and that job.
    backlog: Option<(usize, Weak<()>)>,
    /// The ledger of the note that the job makes.
    successor: Arc<OnceLock<Arc<Ledger>>>,
}

#[derive(Default)]
struct Index {
    /// The bindings of each name, in order.
    by_name: FxHashMap<Expr, Vec<usize>>,
    /// The columns that are named by words, which only the ledger knows to be names.
    words: Vec<Fact>,
}

/// What holds for as long as the definitions and the sorts stay. Each key starts with its place.
#[derive(Default)]
pub(crate) struct Answers {
    pub(crate) results: Memo<(Position, Asking), Result<Answer, String>>,
    pub(crate) decorations: Memo<(Position, Expr, Vec<String>, bool), Vec<Decoration>>,
}

impl Index {
    fn of(bindings: &[Arc<Binding>]) -> Index {
        let mut index = Index::default();
        for (number, Binding { definition, .. }) in bindings.iter().map(Arc::as_ref).enumerate() {
            index.by_name.entry(definition.name.clone()).or_default().push(number);
            if definition.column.is_some() && definition.name.word().is_some() {
                index.words.push(Fact::new(&definition.name, Sort::REAL, Basis::Declaration));
            }
        }
        index
    }
}

impl Ledger {
    pub(crate) fn of(note: &Note, registry: &Registry) -> Arc<Ledger> {
        let registry = note.registry(registry);
        let latest = LATEST.take().filter(|latest| latest.registry.is_same(&registry));
        let ledger = latest.unwrap_or_else(|| Arc::new(Ledger::empty(registry))).following(note);
        ledger.keep()
    }

    /// Makes this the ledger that the next is found from.
    pub(crate) fn keep(self: Arc<Ledger>) -> Arc<Ledger> {
        LATEST.set(Some(self.clone()));
        self
    }

    /// Whether a ledger has been made, so that another costs only the following of edits.
    pub(crate) fn is_at_hand() -> bool {
        LATEST.with_borrow(Option::is_some)
    }

    fn empty(registry: Registry) -> Ledger {
        let mut algebra = Algebra::new(&registry);
        algebra.budget /= SHARE_OF_BUDGET;
        Ledger {
            note: Note::default(),
            registry,
            algebra,
            places: Arc::default(),
            bindings: Arc::default(),
            index: Arc::default(),
            live: Arc::default(),
            answers: Arc::default(),
            uses: Arc::default(),
            backlog: None,
            successor: Arc::default(),
        }
    }

    /// The ledger of `note`, which differs from this one's only in what results show.
    pub(crate) fn with_results(
        &self,
        note: &Note,
        backlog: Option<(usize, Weak<()>)>,
    ) -> Arc<Ledger> {
        Arc::new(Ledger { note: note.clone(), backlog, successor: Arc::default(), ..self.clone() })
    }

    /// Leaves the ledger that a job made where the UI thread will look for it.
    pub(crate) fn hand_on(&self, successor: Arc<Ledger>) {
        self.successor.get_or_init(|| successor);
    }

    /// The ledger of `note`, for which only the blocks that differ are looked at.
    pub(crate) fn following(self: &Arc<Ledger>, note: &Note) -> Arc<Ledger> {
        if let Some(known) = [Some(self), self.successor.get()]
            .into_iter()
            .flatten()
            .find(|it| it.note.is_same(note))
        {
            return known.clone();
        }
        let (old, new) = changed_blocks(&self.note, note);
        let spliced = |positions: &Arc<[Position]>, added: Vec<Position>| {
            let gone = within(positions, &old);
            if old.len() == new.len() && positions[gone.clone()] == added {
                return positions.clone();
            }
            let moved = |at: &Position| Position { block: at.block - old.end + new.end, ..*at };
            let later = positions[gone.end..].iter().map(moved);
            positions[..gone.start].iter().copied().chain(added).chain(later).collect()
        };
        let (places, made): (Vec<_>, Vec<_>) =
            Definition::all_in(note, new.clone(), &self.algebra).into_iter().unzip();
        let live =
            formulas_in(note, new.clone()).filter(|it| is_live(it.1)).map(|it| it.0).collect();
        let mut ledger = Ledger {
            note: note.clone(),
            places: spliced(&self.places, places),
            live: spliced(&self.live, live),
            successor: Arc::default(),
            ..Ledger::clone(self)
        };
        ledger.rebind(
            within(&self.places, &old),
            made,
            &Resorted::between(&self.note, &old, note, &new),
        );
        Arc::new(ledger)
    }

    /// Puts the definitions `made` in the place of the bindings `withdrawn`, and forgets the values
    /// that rest on a change.
    fn rebind(
        &mut self,
        mut withdrawn: Range<usize>,
        mut made: Vec<Definition>,
        resorted: &Resorted,
    ) {
        let is_kept = |index: usize, new: &Definition| self.bindings[index].definition == *new;
        let leading =
            withdrawn.clone().zip(&made).take_while(|(index, new)| is_kept(*index, new)).count();
        made.drain(..leading);
        withdrawn.start += leading;
        while !withdrawn.is_empty() && made.pop_if(|new| is_kept(withdrawn.end - 1, new)).is_some()
        {
            withdrawn.end -= 1;
        }
        if withdrawn.is_empty() && made.is_empty() && resorted.is_empty() {
            return;
        }
        let gone =
            || self.bindings[withdrawn.clone()].iter().map(|binding| &binding.definition.name);
        let has_same_names = gone().eq(made.iter().map(|definition| &definition.name));
        let mut made = made.into_iter().map(|definition| Arc::new(Binding::new(definition)));
        let (mut bindings, mut stale) =
            (Vec::with_capacity(self.bindings.len()), FxHashSet::default());
        for index in 0..=self.bindings.len() {
            if index == withdrawn.start {
                bindings.extend(made.by_ref());
                stale.extend(gone().cloned().chain(
                    bindings[index..].iter().map(|it: &Arc<Binding>| it.definition.name.clone()),
                ));
            }
            let Some(binding) = self.bindings.get(index).filter(|_| !withdrawn.contains(&index))
            else {
                continue;
            };
            let is_stale = |uses: &Names| uses.iter().any(|name| stale.contains(name));
            let fresh = match () {
                _ if resorted.touches(&binding.definition.body) => {
                    Some(Binding::new(binding.definition.clone()))
                }
                _ if !stale.is_empty() && binding.known_uses().is_none_or(is_stale) => {
                    Some(binding.unvalued())
                }
                _ => None,
            };
            match fresh {
                Some(_) => stale.insert(binding.definition.name.clone()),
                None => stale.remove(&binding.definition.name),
            };
            bindings.push(fresh.map_or_else(|| binding.clone(), Arc::new));
        }
        if !has_same_names {
            self.index = Arc::new(Index::of(&bindings));
        }
        if !has_same_names || !resorted.is_empty() {
            self.uses = Arc::default();
        }
        (self.bindings, self.answers) = (bindings.into(), Arc::default());
    }

    /// The definitions before the icon at `at`.
    pub(crate) fn before(&self, at: Position) -> Environment<'_> {
        let count = self.places.partition_point(|place| *place < at);
        Environment { ledger: self, at, bindings: &self.bindings[..count], haste: None }
    }

    /// Which of the bindings define `name`.
    pub(crate) fn indices_of(&self, name: &Expr) -> &[usize] {
        self.index.by_name.get(name).map_or(&[], Vec::as_slice)
    }

    pub(crate) fn names_at(&self, at: Position) -> radicand_model::Names {
        self.note.names_at(at).with(self.index.words.iter().cloned())
    }

    /// The definitions that the formula at `at` makes, each with its index.
    pub(crate) fn made_at(&self, at: Position) -> impl Iterator<Item = (usize, &Definition)> {
        let made = self.before(at).bindings.len()..self.before(at.after_icon()).bindings.len();
        made.map(|index| (index, &self.bindings[index].definition))
    }

    /// The live formulas and the headings of computed columns, in order, from the block `first` on.
    pub(crate) fn results_from(&self, first: usize) -> Vec<Position> {
        let later = |positions: &[Position]| positions.partition_point(|at| at.block < first);
        let bindings = self.places.iter().zip(self.bindings.iter()).skip(later(&self.places));
        let columns = bindings
            .filter(|(_, binding)| binding.definition.computed_column().is_some())
            .map(|it| *it.0);
        let mut all: Vec<_> =
            self.live[later(&self.live)..].iter().copied().chain(columns).collect();
        all.sort();
        all
    }

    /// Whether the results at `at` are still being brought up to date.
    pub(crate) fn is_behind_at(&self, at: Position) -> bool {
        self.backlog
            .as_ref()
            .is_some_and(|(first, job)| at.block >= *first && job.strong_count() > 0)
    }
}

/// The blocks in which two notes may differ, with the whole of each table that they touch.
pub(crate) fn changed_blocks(before: &Note, after: &Note) -> (Range<usize>, Range<usize>) {
    let (old, new) = after.changes_since(before);
    let reach = |note: &Note, blocks: &Range<usize>| {
        let above = blocks
            .start
            .checked_sub(1)
            .map(|last| note.table_around(last))
            .filter(|table| !table.is_empty());
        (
            above.map_or(0, |table| blocks.start - table.start),
            note.table_around(blocks.end).end - blocks.end,
        )
    };
    let ((a, b), (c, d)) = (reach(before, &old), reach(after, &new));
    let (up, down) = (a.max(c), b.max(d));
    (old.start - up..old.end + down, new.start - up..new.end + down)
}

/// The part of the sorted `positions` that lies in these blocks.
fn within(positions: &[Position], blocks: &Range<usize>) -> Range<usize> {
    let rank = |block| positions.partition_point(|at| at.block < block);
    rank(blocks.start)..rank(blocks.end)
}

pub(crate) fn formulas_in(
    note: &Note,
    blocks: Range<usize>,
) -> impl Iterator<Item = (Position, &Formula)> {
    blocks.flat_map(|index| {
        note.block(index).icons().filter_map(move |(cell, offset, icon)| {
            Some((Position::new(index, cell, offset), icon.formula()?))
        })
    })
}

/// The values at `at` of the names that `formulas` use. Each is in terms of undefined names alone,
/// so one substitution is enough. A definition that cannot be computed is left out.
pub fn definitions_for(
    note: &Note,
    at: Position,
    formulas: &[Expr],
    registry: &Registry,
) -> Definitions {
    let ledger = Ledger::of(note, registry);
    let (environment, mut names) = (ledger.before(at), Names::default());
    for formula in formulas.iter().filter(|_| !environment.bindings.is_empty()) {
        environment.names_in(formula).iter().for_each(|name| names.insert(name));
    }
    environment.values(&names)
}

/// The names in force at `at`, with those of the columns of tables.
pub fn names_at(note: &Note, at: Position, registry: &Registry) -> radicand_model::Names {
    Ledger::of(note, registry).names_at(at)
}

/// The values for a command, which are those that a live result in its place would have.
pub(crate) fn values_for(request: &Request, expr: &Expr) -> Result<Definitions, String> {
    let Some((note, at)) = &request.place else { return Ok(Definitions::default()) };
    let ledger = Ledger::of(note, &request.scope.registry);
    let environment = ledger.before(*at);
    environment.all_values(&environment.names_in(expr))
}
