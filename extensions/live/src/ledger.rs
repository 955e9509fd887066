//! Where a note's definitions and live formulas are, kept from one edit to the next so that a key
//! costs no more in a longer note.

use std::cell::RefCell;
use std::ops::Range;
use std::rc::Rc;

use radicand_algebra::{Algebra, Definitions};
use radicand_icons::editor::Request;
use radicand_icons::note::{Formula, Note, Position};
use radicand_icons::page::Decoration;
use radicand_model::{Expr, Registry};

use crate::definitions::Definition;

use crate::environment::{Binding, Environment};
use crate::memo::Memo;
use crate::names::Names;
use crate::results::is_live;
use crate::sorts::Resorted;

/// The work here runs between a key and its echo, so it gives up this much sooner.
const SHARE_OF_BUDGET: u64 = 20;

thread_local! {
    /// The next note asked about is nearly always this one after an edit.
    static LATEST: RefCell<Option<Rc<Ledger>>> = const { RefCell::new(None) };
}

pub(crate) struct Ledger {
    note: Note,
    pub(crate) registry: Registry,
    pub(crate) algebra: Algebra,
    /// The formula of each of `bindings`.
    places: Vec<Position>,
    bindings: Vec<Rc<Binding>>,
    live: Vec<Position>,
    pub(crate) answers: Rc<Answers>,
}

/// What holds for as long as the definitions and the sorts stay. Each key starts with its place, or
/// with how many definitions are in force.
#[derive(Default)]
pub(crate) struct Answers {
    pub(crate) decorations: Memo<(Position, Expr, Option<String>), Vec<Decoration>>,
}

impl Ledger {
    pub(crate) fn of(note: &Note, registry: &Registry) -> Rc<Ledger> {
        let registry = note.registry(registry);
        let ledger = match LATEST.take().filter(|latest| latest.registry.is_same(&registry)) {
            Some(latest) if latest.note.is_same(note) => latest,
            Some(latest) => Rc::new(latest.following(note)),
            None => Rc::new(Ledger::empty(registry).following(note)),
        };
        LATEST.set(Some(ledger.clone()));
        ledger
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
            places: Vec::new(),
            bindings: Vec::new(),
            live: Vec::new(),
            answers: Rc::default(),
        }
    }

    /// The ledger of `note`, for which only the blocks that differ are looked at.
    fn following(&self, note: &Note) -> Ledger {
        let (old, new) = note.changes_since(&self.note);
        let spliced = |positions: &[Position], added: Vec<Position>| {
            let moved = |at: &Position| Position { block: at.block - old.end + new.end, ..*at };
            let gone = within(positions, &old);
            let later = positions[gone.end..].iter().map(moved);
            positions[..gone.start].iter().copied().chain(added).chain(later).collect()
        };
        let (places, made): (Vec<_>, Vec<_>) = Definition::all_in(note, new.clone()).unzip();
        let live =
            formulas_in(note, new.clone()).filter(|it| is_live(it.1)).map(|it| it.0).collect();

        let (mut bindings, mut answers) = (self.bindings.clone(), self.answers.clone());
        let withdrawn = within(&self.places, &old);
        let unchanged = |(old, new): (&Rc<Binding>, &Definition)| old.definition == *new;
        if withdrawn.len() != made.len()
            || !bindings[withdrawn.clone()].iter().zip(&made).all(unchanged)
        {
            let later = self.bindings[withdrawn.end..].iter().map(|binding| binding.unvalued());
            bindings.truncate(withdrawn.start);
            bindings.extend(made.into_iter().map(Binding::new).chain(later).map(Rc::new));
            answers = Rc::default();
        }
        let resorted = Resorted::between(&self.note, &old, note, &new);
        if !resorted.is_empty() {
            let is_touched = |binding: &Rc<Binding>| resorted.touches(&binding.definition.body);
            let first = bindings.iter().position(is_touched).unwrap_or(bindings.len());
            for binding in &mut bindings[first..] {
                *binding = Rc::new(match is_touched(binding) {
                    true => Binding::new(binding.definition.clone()),
                    false => binding.unvalued(),
                });
            }
            answers = Rc::default();
        }
        Ledger {
            note: note.clone(),
            registry: self.registry.clone(),
            algebra: self.algebra.clone(),
            places: spliced(&self.places, places),
            bindings,
            live: spliced(&self.live, live),
            answers,
        }
    }

    /// The definitions before the icon at `at`.
    pub(crate) fn before(&self, at: Position) -> Environment<'_> {
        let count = self.places.partition_point(|place| *place < at);
        let (bindings, places) = (&self.bindings[..count], &self.places[..count]);
        Environment { note: &self.note, at, bindings, places, plain: &self.algebra }
    }

    /// The definitions that the formula at `at` makes, each with why it cannot be computed.
    pub(crate) fn faults_at(&self, at: Position) -> impl Iterator<Item = (&Definition, &str)> {
        let after = self.before(at.after_icon());
        (self.before(at).bindings.len()..after.bindings.len()).filter_map(move |index| {
            Some((&self.bindings[index].definition, after.value(index).as_ref().err()?.as_str()))
        })
    }

    /// The definitions that the formula at `at` makes, each with the names that it uses.
    pub(crate) fn made_at(&self, at: Position) -> impl Iterator<Item = (&Definition, &Names)> {
        let after = self.before(at.after_icon());
        (self.before(at).bindings.len()..after.bindings.len())
            .map(move |index| (&self.bindings[index].definition, after.uses(index)))
    }

    pub(crate) fn has_results(&self) -> bool {
        !self.live.is_empty()
    }

    /// The formulas that define something or are live, in no order.
    pub(crate) fn formulas(&self) -> impl Iterator<Item = Position> {
        self.places.iter().chain(&self.live).copied()
    }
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
    let algebra = environment.algebra();
    for formula in formulas {
        Names::in_expr(formula, &algebra).iter().for_each(|name| names.insert(name));
    }
    environment.values(&names)
}

/// The values for a command, which are those that a live result in its place would have.
pub(crate) fn values_for(request: &Request, expr: &Expr) -> Result<Definitions, String> {
    let Some((note, at)) = &request.place else { return Ok(Definitions::default()) };
    let ledger = Ledger::of(note, &request.scope.registry);
    let environment = ledger.before(*at);
    environment.all_values(&Names::in_expr(expr, &environment.algebra()))
}
