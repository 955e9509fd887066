//! What all the worlds of one step have in common: which names are whole, random or dependent.

use std::f64::consts::PI;

use rustc_hash::{FxHashMap, FxHashSet};

use super::shapes::Shapes;
use crate::term::{Binder, Op, Special, Term, Traits};

/// The values of a whole number, by what it is used for. A later use overrides an earlier.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub(super) enum Whole {
    Any,
    /// An index or a lower limit, which must lie within every sum.
    Small,
    /// A number of rows.
    Size,
    /// An upper limit.
    Count,
}

impl Whole {
    pub fn range(self) -> (u64, u64) {
        match self {
            Whole::Any => (1, 7),
            Whole::Small => (1, 2),
            Whole::Size => (2, 4),
            Whole::Count => (3, 5),
        }
    }
}

/// What a sum or an integral without limits runs over.
#[derive(Clone, Copy, Default, PartialEq)]
pub(super) enum Domain {
    /// `1, 2, …`.
    #[default]
    Indices,
    /// A few points between 0 and 1. Whatever holds for every measure holds for these.
    Points,
    /// The real line, since other integrals of the step have limits.
    Line,
}

#[derive(Default)]
pub(super) struct Setting {
    pub shapes: Shapes,
    pub whole: FxHashMap<u64, Whole>,
    pub random: FxHashSet<u64>,
    /// The names that are differentiated, each with the variables that it is a function of.
    pub dependents: FxHashMap<u64, Vec<Term>>,
    /// The variable that a prime or a dot differentiates by.
    pub time: Option<Term>,
    pub domain: Domain,
    /// The `n` that a sum without limits has as many terms as.
    pub count: Option<Term>,
    /// Whether unknown functions are to be invertible.
    pub has_inverse: bool,
    pub conditions: Vec<Term>,
    /// One occurrence of each name that nothing binds, functions included.
    pub names: Vec<Term>,
    pub traits: Traits,
}

impl Setting {
    /// `sides` are pairs of terms that are compared.
    pub fn of(sides: &[Term]) -> Setting {
        let mut setting = Setting { shapes: Shapes::of(sides), ..Setting::default() };
        let (mut outside, mut expectations) = (FxHashSet::default(), Vec::new());
        for side in sides {
            setting.traits = setting.traits | side.traits;
            side.visit(&mut |term| setting.note(term, &mut expectations));
            gather_outside(side, &mut outside);
            for variable in side.variables() {
                setting.add_name(&variable);
            }
        }
        let is_n = |it: &&Term| {
            it.is_letter()
                && it
                    .name()
                    .is_some_and(|it| matches!(it.word.as_str(), "n" | "N") && it.marks.is_empty())
        };
        let named: Vec<_> = setting.shapes.named_sizes().collect();
        if let (0 | 1, Some(size)) =
            (named.len(), named.into_iter().chain(&setting.names).find(is_n).cloned())
        {
            setting.shapes.name_squares(&size);
        }
        for size in setting.shapes.named_sizes().cloned().collect::<Vec<_>>() {
            setting.make_whole(&size, Whole::Size);
        }
        for body in expectations {
            setting.note_random(body, &outside);
        }
        setting.close_dependents();
        let is_unbounded = |it: &Term| {
            matches!(it.op, Op::Bind(Binder::Sum | Binder::Product)) && it.args.len() == 2
        };
        if sides.iter().any(|side| side.any(&is_unbounded))
            && let Some(count) = setting.names.iter().find(is_n).cloned()
        {
            setting.make_whole(&count, Whole::Count);
            setting.count = Some(count);
        }
        setting
    }

    fn add_name(&mut self, symbol: &Term) {
        if !self.names.iter().any(|known| known.family() == symbol.family()) {
            self.names.push(symbol.clone());
            self.conditions
                .extend(symbol.name().iter().flat_map(|it| it.nature.conditions.clone()));
        }
    }

    fn make_whole(&mut self, term: &Term, role: Whole) {
        match &term.op {
            Op::Symbol(..) => {
                let known = self.whole.entry(term.family()).or_insert(role);
                *known = if role > *known { role } else { *known };
            }
            // In `n − m` the second must be the smaller.
            Op::Negate if role == Whole::Count => self.make_whole(&term.args[0], Whole::Small),
            _ => term.args.iter().for_each(|arg| self.make_whole(arg, role)),
        }
    }

    fn note<'a>(&mut self, term: &'a Term, expectations: &mut Vec<&'a Term>) {
        match (&term.op, &term.args[..]) {
            (Op::Symbol(name, _), _) => {
                if name.nature.is_whole {
                    self.make_whole(term, Whole::Any);
                }
                if name.nature.is_random && !term.is_call() {
                    self.random.insert(term.family());
                }
                for index in term.parts().0 {
                    let is_counter = |letter: char| "ijkl".contains(letter);
                    if index.name().is_none_or(|name| name.letter().is_some_and(is_counter)) {
                        self.make_whole(index, Whole::Small);
                    }
                }
                if term.is_call() {
                    self.add_name(term);
                    let is_event = |it: &&Term| it.traits.has(Traits::COMPARISON);
                    expectations.extend(term.parts().1.iter().filter(is_event));
                }
            }
            (
                Op::Bind(Binder::Sum | Binder::Product | Binder::Column),
                [body, index, first, last],
            ) => {
                self.make_whole(first, Whole::Small);
                self.make_whole(last, Whole::Count);
                if !self.shapes.is_empty() {
                    body.visit(&mut |it| {
                        if it.parts().0 == [index.clone()] {
                            self.shapes.name_length(it, last);
                        }
                    });
                }
            }
            (Op::Bind(Binder::Integral), [_, _, _, _]) => self.domain = Domain::Line,
            (Op::Bind(Binder::Integral), _) if self.domain != Domain::Line => {
                self.domain = Domain::Points
            }
            (Op::Bind(Binder::Inverse), _) => self.has_inverse = true,
            (Op::Bind(Binder::Derivative), [body, variable, point]) if point == variable => {
                self.note_derivative(body, variable);
            }
            (Op::Special(Special::Binomial), [top, bottom]) => {
                self.make_whole(top, Whole::Count);
                self.make_whole(bottom, Whole::Small);
            }
            (Op::Power, [base, exponent]) => {
                let is_array = self.shapes.extent(base).is_some();
                if is_array || matches!(base.op, Op::Negate | Op::Imaginary) {
                    self.make_whole(exponent, Whole::Any);
                }
            }
            // The `n` of `cos nπ`.
            (Op::Product, factors)
                if factors.iter().any(|it| matches!(it.op, Op::Constant(PI))) =>
            {
                let counts =
                    |it: &&Term| it.is_letter() && it.name().is_some_and(|name| name.word == "n");
                factors.iter().filter(counts).for_each(|count| self.make_whole(count, Whole::Any));
            }
            (Op::Expectation | Op::Covariance, _) => expectations.extend(&term.args),
            _ => {}
        }
    }

    /// In `dy/dx`, and in `d/dx (uv)`, the names are functions of `x`.
    fn note_derivative(&mut self, mut body: &Term, variable: &Term) {
        if variable.name().is_some_and(|it| it.key == 0) {
            return;
        }
        self.time.get_or_insert_with(|| variable.clone());
        while matches!(body.op, Op::Bind(Binder::Derivative)) {
            body = &body.args[0];
        }
        if !body.any(&|it| it.family() == variable.family()) {
            let names = body.variables();
            let is_constant = |it: &Term| {
                names.len() > 1 && it.name().is_some_and(|it| "abcknmC".contains(&it.word))
            };
            for name in names.iter().filter(|it| !is_constant(it)) {
                let variables = self.dependents.entry(name.family()).or_default();
                variables.extend((!variables.contains(variable)).then(|| variable.clone()));
            }
        }
    }

    fn close_dependents(&mut self) {
        let Some(time) = self.time.clone() else { return };
        for symbol in &self.names {
            if let Some((plain, _)) = super::underived(symbol) {
                self.dependents.entry(plain.family()).or_insert_with(|| vec![time.clone()]);
            }
        }
        // If `y` depends on `u` and `u` on `x`, then `y` depends on `x` only through `u`.
        let all = self.dependents.clone();
        for variables in self.dependents.values_mut() {
            let indirect: Vec<_> =
                variables.iter().filter_map(|it| all.get(&it.family())).flatten().collect();
            let direct: Vec<_> =
                variables.iter().filter(|it| !indirect.contains(it)).cloned().collect();
            if !direct.is_empty() {
                *variables = direct;
            }
        }
    }

    /// Where the note calls nothing in an expectation random, all is that occurs only in such.
    fn note_random(&mut self, body: &Term, outside: &FxHashSet<u64>) {
        let names = body.variables();
        if names.iter().any(|it| it.name().is_some_and(|it| it.nature.is_random)) {
            return;
        }
        // A call with no random argument, such as an indicator `𝕀ᵢ(k)`, is random itself.
        if names
            .iter()
            .all(|it| outside.contains(&it.family()) || self.whole.contains_key(&it.family()))
        {
            body.visit(&mut |it| {
                self.random
                    .extend((it.is_call() && !outside.contains(&it.family())).then(|| it.family()))
            });
        }
        let is_free =
            |it: &&Term| !outside.contains(&it.family()) && !self.whole.contains_key(&it.family());
        let is_capital = |it: &&Term| it.name().is_some_and(|it| it.is_capital());
        let free: Vec<_> = names.iter().filter(is_free).collect();
        let takes_all = !body.traits.has(Traits::COMPARISON) || !free.iter().any(is_capital);
        self.random
            .extend(free.into_iter().filter(|it| takes_all || is_capital(it)).map(Term::family));
    }
}

fn gather_outside(term: &Term, found: &mut FxHashSet<u64>) {
    if term.is_variable() {
        found.insert(term.family());
    } else if !matches!(term.op, Op::Expectation | Op::Covariance | Op::Compare(_)) {
        found.extend(term.is_call().then(|| term.family()));
        let is_of_variable =
            |it: &Term| term.is_call() && it.name().is_some_and(|it| it.is_capital());
        term.parts()
            .1
            .iter()
            .filter(|it| !is_of_variable(it))
            .for_each(|it| gather_outside(it, found));
    }
}
