//! Comparing two sides in one world after another.

use std::cell::Cell;

use super::chance::Draw;
use super::setting::Setting;
use super::{Assumptions, Negative, ROUNDOFF, Scale, Value, World};
use crate::term::{Binder, Op, Term, Traits, mix};

/// How many nodes one comparison may compute, in all its worlds.
const FUEL: u32 = 150_000;

/// How many worlds are tried in search of enough where both sides have a value.
const MAX_WORLDS: u64 = 24;

/// How many worlds an inequality is tested in.
const INEQUALITY_WORLDS: u64 = 160;

const SCALES: [Scale; 4] = [Scale::AboveOne, Scale::BelowOne, Scale::Mixed, Scale::Mixed];

/// How two sides compare in one world.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Agreement {
    Same,
    Different,
    /// A side has no value there, or they differ by little more than the error.
    Unclear,
}

/// How two sides compare in all the worlds tried.
#[derive(Clone, PartialEq)]
pub(crate) enum Outcome {
    Holds,
    /// It holds unless a name of one of these families is negative.
    IfPositive(Vec<u64>),
    Fails,
    NoValue,
}

/// A world in which a step fails.
pub(crate) struct Witness {
    /// The plain numbers among the names.
    pub point: Vec<(Term, f64)>,
    /// Whether there are other names, such as functions and matrices.
    pub has_others: bool,
    pub left: Value,
    pub right: Value,
}

/// Two sides, ready to be compared.
pub(crate) struct Trial {
    pub left: Term,
    pub right: Term,
    setting: Setting,
    /// The variable of the antiderivatives, if there are any.
    integrated: Option<Term>,
    /// How many nodes its worlds have computed.
    pub spent: Cell<u32>,
}

/// The variable that the differential `d(measure)` is of.
pub(super) fn variable_of(measure: &Term) -> Option<Term> {
    let mut variables = measure.variables();
    let is_usual = |it: &Term| it.name().is_some_and(|name| "xtuθ".contains(&name.word));
    let at = variables.iter().position(is_usual).unwrap_or(0);
    (at < variables.len()).then(|| variables.swap_remove(at))
}

impl World<'_> {
    /// How the two compare, and their values.
    pub fn compared(&mut self, left: &Term, right: &Term) -> (Agreement, Value, Value) {
        self.error = ROUNDOFF;
        let setting = self.setting;
        if setting.conditions.iter().any(|condition| self.number(condition) == 0.0) {
            return (Agreement::Unclear, super::NONE, super::NONE);
        }
        let a = self.value(left);
        let b = if a.size().is_finite() { self.value(right) } else { super::NONE };
        let (distance, size) = (a.minus(&b).size(), a.size().max(b.size()));
        let is_underflow = size > 0.0 && size < 1e-200;
        let agreement = match () {
            _ if !distance.is_finite() || is_underflow || self.fuel == 0 => Agreement::Unclear,
            _ if distance <= (100.0 * self.error).max(1e-9) * size => Agreement::Same,
            _ if distance > (1e4 * self.error).max(1e-7) * size => Agreement::Different,
            _ => Agreement::Unclear,
        };
        (agreement, a, b)
    }

    pub fn refuel(&mut self, fuel: u32) {
        self.fuel = fuel;
    }

    pub fn fuel(&self) -> u32 {
        self.fuel
    }
}

impl Trial {
    pub fn new(left: &Term, right: &Term) -> Trial {
        Trial::among(&[left.clone(), right.clone()])
    }

    /// For several pairs of sides at once. The first pair is the one compared.
    pub fn among(sides: &[Term]) -> Trial {
        let mut integrated = None;
        for side in sides.iter().filter(|side| side.traits.has(Traits::ANTIDERIVATIVE)) {
            side.visit(&mut |term| {
                if integrated.is_none() && matches!(term.op, Op::Antiderivative) {
                    integrated = variable_of(&term.args[1]);
                }
            });
        }
        let (left, right) = (sides[0].clone(), sides[1].clone());
        let mut trial =
            Trial { left, right, setting: Setting::of(sides), integrated, spent: Cell::new(0) };
        (trial.left, trial.right) = (trial.prepared(&trial.left), trial.prepared(&trial.right));
        trial
    }

    /// A side as it is compared. With antiderivatives, that is its change over a short way.
    pub fn prepared(&self, side: &Term) -> Term {
        let Some(variable) = &self.integrated else { return side.clone() };
        let further = variable.with(Op::Product, &Term::of(1.06));
        side.bind(Binder::At, variable, &[further]).minus(&side.bind(
            Binder::At,
            variable,
            std::slice::from_ref(variable),
        ))
    }

    /// The world with this number.
    pub fn world(&self, number: u64, assumed: Assumptions) -> World<'_> {
        self.world_of(number, SCALES[(number % 4) as usize], Negative::None, assumed)
    }

    fn world_of(
        &self,
        number: u64,
        scale: Scale,
        negative: Negative,
        assumed: Assumptions,
    ) -> World<'_> {
        World {
            setting: &self.setting,
            assumed,
            // The last bit chooses the sign of `±`, and alternates even within one scale.
            seed: (mix(number, 1) << 1) | ((number + number / 4) % 2),
            scale,
            negative,
            bindings: Vec::new(),
            context: 0,
            draw: Draw::default(),
            known: Default::default(),
            error: ROUNDOFF,
            fuel: FUEL,
            depth: 0,
        }
    }

    /// One occurrence of each square matrix.
    pub fn square_matrices(&self) -> Vec<Term> {
        let shapes = &self.setting.shapes;
        let is_square = |it: &&Term| shapes.extent(it).is_some_and(|[a, b]| a.0 == b.0 && a.0 != 0);
        shapes.examples.iter().filter(is_square).cloned().collect()
    }

    pub fn is_array(&self, symbol: &Term) -> bool {
        self.setting.shapes.extent(symbol).is_some_and(|[a, b]| (a.0, b.0) != (0, 0))
    }

    /// Whether the step needs the name to be whole, as it does the limit of a sum.
    pub fn is_whole(&self, symbol: &Term) -> bool {
        self.setting.whole.contains_key(&symbol.family())
    }

    /// One occurrence of each name that is random.
    pub fn random_names(&self) -> Vec<Term> {
        self.names()
            .iter()
            .filter(|it| self.setting.random.contains(&it.family()))
            .cloned()
            .collect()
    }

    pub fn names(&self) -> &[Term] {
        &self.setting.names
    }

    fn agreement(&self, mut world: World, fuel: &mut u32) -> Agreement {
        world.fuel = *fuel;
        let (agreement, ..) = world.compared(&self.left, &self.right);
        self.spent.set(self.spent.get() + *fuel - world.fuel);
        *fuel = world.fuel;
        agreement
    }

    /// Whether the sides are equal.
    pub fn equality(&self, assumed: Assumptions) -> Outcome {
        let traits = self.setting.traits;
        let is_fickle = traits.has(Traits::BRANCH | Traits::COMPARISON | Traits::ROUNDING);
        let wanted = match () {
            _ if !traits.has(Traits::NAME | Traits::PLUS_MINUS) => 1,
            _ if is_fickle => 8,
            _ if !self.setting.whole.is_empty() => 5,
            _ => 3,
        };
        let (mut fuel, mut agreed) = (FUEL, 0);
        for number in 0..MAX_WORLDS.min(8 * wanted) {
            match self.agreement(self.world(number, assumed), &mut fuel) {
                Agreement::Different => return Outcome::Fails,
                Agreement::Same => agreed += 1,
                Agreement::Unclear => {}
            }
            // Where one world takes long, fewer must do.
            if agreed >= wanted || fuel == 0 || agreed >= 3 && fuel < FUEL - FUEL / 20 {
                break;
            }
        }
        if agreed < wanted.min(2) {
            return Outcome::NoValue;
        }
        let mut fuel = FUEL / 4;
        let mut fails_if_negative = |name: &&Term| {
            let world = |number: u64| {
                self.world_of(
                    number,
                    SCALES[number as usize],
                    Negative::Only(name.family()),
                    assumed,
                )
            };
            (0..2).any(|number| self.agreement(world(number), &mut fuel) == Agreement::Different)
        };
        let signed =
            self.signed_names().filter(|_| traits.has(Traits::BRANCH | Traits::COMPARISON));
        let needed: Vec<_> = signed.filter(&mut fails_if_negative).map(Term::family).collect();
        if needed.is_empty() { Outcome::Holds } else { Outcome::IfPositive(needed) }
    }

    /// The names that may be negative, for all that the note says.
    fn signed_names(&self) -> impl Iterator<Item = &Term> {
        let is_open =
            |it: &&Term| !self.is_whole(it) && it.name().is_some_and(|it| !it.nature.has_sign());
        self.setting.names.iter().filter(is_open)
    }

    /// Whether `left < right`, or another such relation, holds.
    pub fn inequality(&self, relation: char, assumed: Assumptions) -> Outcome {
        let comparison = self.left.with(Op::Compare(relation), &self.right);
        let worlds = if self.setting.traits.has(Traits::NAME) { INEQUALITY_WORLDS } else { 2 };
        let (mut fuel, mut held) = (FUEL, 0);
        for number in 0..worlds + worlds / 2 {
            let scale =
                if number % 2 == 0 { Scale::Wide } else { SCALES[(number / 2 % 4) as usize] };
            let negative = if number < worlds { Negative::None } else { Negative::Some };
            let mut world = World { fuel, ..self.world_of(number, scale, negative, assumed) };
            // Strictness is lost in the error where the sides come close.
            if fuel == 0 {
                break;
            }
            let (agreement, ..) = world.compared(&self.left, &self.right);
            let is_telling = agreement == Agreement::Different
                || agreement == Agreement::Same && (worlds == 2 || "≤≥".contains(relation));
            match (is_telling.then(|| world.number(&comparison)), negative) {
                (Some(0.0), Negative::None) => return Outcome::Fails,
                (Some(0.0), _) => {
                    return Outcome::IfPositive(self.signed_names().map(Term::family).collect());
                }
                (Some(1.0), _) => held += 1,
                _ => {}
            }
            self.spent.set(self.spent.get() + fuel - world.fuel);
            fuel = world.fuel;
        }
        if held > worlds / 8 { Outcome::Holds } else { Outcome::NoValue }
    }

    /// A world in which the sides differ, if they do in nearly all where both have a value.
    pub fn witness(&self, assumed: Assumptions) -> Option<Witness> {
        let mut fuel = FUEL;
        let found: Vec<_> =
            (0..12).map(|number| self.agreement(self.world(number, assumed), &mut fuel)).collect();
        let count = |wanted| found.iter().filter(|it| **it == wanted).count();
        if count(Agreement::Different) <= count(Agreement::Same) {
            return None;
        }
        let easy = (0..4).map(|number| self.world_of(number, Scale::Easy, Negative::None, assumed));
        easy.chain((0..12).map(|number| self.world(number, assumed))).find_map(|mut world| {
            let (Agreement::Different, left, right) = world.compared(&self.left, &self.right)
            else {
                return None;
            };
            let is_plain = |it: &&Term| {
                let is_varying = self.setting.random.contains(&it.family()) || self.is_array(it);
                let is_running = |index: &Term| index.name().is_some() && self.is_whole(index);
                it.is_variable() && !is_varying && !it.args.iter().any(is_running)
            };
            let names = self.left.with(Op::Sum, &self.right).variables();
            let point: Vec<_> =
                names.iter().filter(is_plain).map(|it| (it.clone(), world.number(it))).collect();
            let has_others =
                point.len() < names.len() || self.setting.traits.has(Traits::UNKNOWN_FUNCTION);
            Some(Witness { point, has_others, left, right })
        })
    }

    /// Whether one side has values where the other has none, for a reason other than its cost.
    pub fn lacks_value(&self, is_left: bool) -> bool {
        let (own, other) =
            if is_left { (&self.left, &self.right) } else { (&self.right, &self.left) };
        (0..8).any(|number| {
            let mut world = self.world(number, Assumptions::NONE);
            world.value(other).size().is_finite()
                && !world.value(own).size().is_finite()
                && world.fuel > 0
        })
    }

    /// Whether the sides are compared by their change, and not by their values.
    pub fn is_up_to_a_constant(&self) -> bool {
        self.integrated.is_some()
    }
}
