//! What a rule is, and the traversal that finds where one applies.

use num_traits::Signed;
use rustc_hash::FxHashMap;

use crate::base::number::whole;
use crate::base::term::{Nature, Op, Term};
use crate::base::work::Work;

/// How much of a derivation a step deserves. Lesser steps are folded into substeps.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Level {
    Arithmetic,
    /// The laws of exponents, which go without saying after multiplying out.
    Powers,
    LikeTerms,
    Algebra,
    /// A step of calculus or of solving.
    Method,
}

/// A kind of step of which a run is shown as one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Routine {
    /// Moving a term or a factor, in one of several equations.
    Isolating,
    /// Looking up an integral.
    LookingUp,
}

#[derive(Clone, Copy)]
enum Action {
    Plain(fn(&Term, &Work) -> Option<Term>),
    Explained(fn(&Term, &Work) -> Option<Rewrite>),
}

/// A rewrite of a term at its top. It knows nothing of the expression around that term.
#[derive(Clone, Copy)]
pub(crate) struct Rule {
    name: &'static str,
    reason: &'static str,
    level: Level,
    absorbs: Option<Level>,
    /// The rule is offered only terms that obey at least these laws.
    reach: Nature,
    action: Action,
}

/// A rule's result, with its explanation.
#[derive(Clone)]
pub(crate) struct Rewrite {
    pub(crate) term: Term,
    pub(crate) name: String,
    /// Each `{}` stands for the next of `mentions`.
    pub(crate) reason: String,
    pub(crate) mentions: Vec<Term>,
    pub(crate) level: Level,
    /// The highest level of the steps after it that are folded into it.
    pub(crate) absorbs: Option<Level>,
    pub(crate) routine: Option<Routine>,
    pub(crate) relation: char,
}

impl Rewrite {
    pub(crate) fn new(name: &str, reason: &str, term: Term) -> Rewrite {
        Rewrite {
            term,
            name: name.into(),
            reason: reason.into(),
            mentions: Vec::new(),
            level: Level::Method,
            absorbs: Some(Level::Arithmetic),
            routine: None,
            relation: '=',
        }
    }

    pub(crate) fn absorbing(self, level: Level) -> Rewrite {
        Rewrite { absorbs: Some(level), ..self }
    }

    /// Its result is shown before any arithmetic is done on it.
    pub(crate) fn shown_unworked(self) -> Rewrite {
        Rewrite { absorbs: None, ..self }
    }

    pub(crate) fn in_routine(self, routine: Routine) -> Rewrite {
        Rewrite { routine: Some(routine), ..self }
    }

    pub(crate) fn mentioning<'a>(self, mentions: impl IntoIterator<Item = &'a Term>) -> Rewrite {
        Rewrite { mentions: mentions.into_iter().cloned().collect(), ..self }
    }
}

impl Rule {
    /// A rule of algebra for real and complex terms. One step uses it wherever it is next in turn.
    pub(crate) const fn new(
        name: &'static str,
        reason: &'static str,
        apply: fn(&Term, &Work) -> Option<Term>,
    ) -> Rule {
        Rule {
            name,
            reason,
            level: Level::Algebra,
            absorbs: Some(Level::Arithmetic),
            reach: Nature::Complex,
            action: Action::Plain(apply),
        }
    }

    /// A rule that names and explains each use itself. One step uses it in one place.
    pub(crate) const fn explained(apply: fn(&Term, &Work) -> Option<Rewrite>) -> Rule {
        Rule {
            name: "",
            reason: "",
            level: Level::Algebra,
            absorbs: None,
            reach: Nature::Complex,
            action: Action::Explained(apply),
        }
    }

    pub(crate) const fn arithmetic(self) -> Rule {
        Rule { level: Level::Arithmetic, ..self }
    }

    pub(crate) const fn at(self, level: Level) -> Rule {
        Rule { level, ..self }
    }

    /// Tidying up the products that it makes is folded into it.
    pub(crate) const fn multiplying(self) -> Rule {
        Rule { absorbs: Some(Level::Powers), ..self }
    }

    /// Its result is shown before any arithmetic is done on it.
    pub(crate) const fn shown_unworked(self) -> Rule {
        Rule { absorbs: None, ..self }
    }

    pub(crate) const fn method(self) -> Rule {
        Rule { level: Level::Method, ..self }
    }

    pub(crate) const fn real_only(self) -> Rule {
        Rule { reach: Nature::Real, ..self }
    }

    /// The rule never reorders factors, so it holds for matrices too.
    pub(crate) const fn keeping_order(self) -> Rule {
        Rule { reach: Nature::Ordered, ..self }
    }

    /// The rule looks out for `∞` itself.
    pub(crate) const fn with_infinity(self) -> Rule {
        Rule { reach: Nature::Inert, ..self }
    }

    fn apply(&self, term: &Term, work: &Work) -> Option<Rewrite> {
        // Once one rule has found the term undefined, no other may compute with it.
        work.spend(0)?;
        if term.nature() > self.reach {
            return None;
        }
        let rewrite = match self.action {
            Action::Plain(apply) => apply(term, work).map(|new| Rewrite {
                absorbs: self.absorbs,
                ..Rewrite::new(self.name, self.reason, new)
            }),
            Action::Explained(apply) => apply(term, work),
        };
        Some(Rewrite { level: self.level, ..rewrite? })
    }
}

/// The products and powers that a tier leaves as they are, because they are more useful factored.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Spare {
    Nothing,
    /// The numerator of a number such as `5(2 − √3)/7`.
    Multiples,
    Denominators,
    /// Multiples, both parts of algebraic fractions, radicands, and the arguments of logarithms.
    Factored,
}

/// Rules in the order of preference. A tier is used only where all earlier tiers are finished.
#[derive(Clone)]
pub(crate) struct Tier {
    pub(crate) rules: Vec<&'static Rule>,
    pub(crate) spare: Spare,
}

impl Tier {
    pub(crate) fn of(rules: &[&'static Rule]) -> Tier {
        Tier { rules: rules.to_vec(), spare: Spare::Nothing }
    }

    pub(crate) fn sparing(self, spare: Spare) -> Tier {
        Tier { spare, ..self }
    }

    /// Whether argument `index` of `term` is spared, given whether `term` is.
    fn spares(&self, term: &Term, index: usize, is_spared: bool) -> bool {
        let is_all = self.spare == Spare::Factored;
        match term.op() {
            Op::Quotient if term.is_constant() && (is_all || self.spare == Spare::Multiples) => {
                let (number, rest) = term.arg(0).leading_number();
                let is_multiple = number.abs() > whole(1) && matches!(rest, [sum] if sum.is_sum());
                index == 0
                    && is_multiple
                    && term.arg(1).is_integer()
                    && term.nature() == Nature::Real
            }
            _ if matches!(self.spare, Spare::Nothing | Spare::Multiples) || term.is_constant() => {
                false
            }
            Op::Quotient => !term.arg(1).is_constant() && (index == 1 || is_all),
            Op::Product => is_spared,
            Op::Power => index == 0 && (is_spared || is_all && !term.arg(1).is_integer()),
            Op::Root(_) => is_all,
            Op::Call(name) => is_all && matches!(name.as_str(), "ln" | "log" | "abs"),
            _ => false,
        }
    }
}

/// Finds the steps of one tier, innermost and leftmost first.
pub(crate) struct Search<'a> {
    tier: &'a Tier,
    /// Terms to which no rule applies anywhere. They are kept so that their keys stay theirs.
    finished: FxHashMap<(usize, bool), Term>,
    chosen: Option<(&'static Rule, Rewrite)>,
}

impl<'a> Search<'a> {
    pub(crate) fn new(tier: &'a Tier) -> Search<'a> {
        Search { tier, finished: FxHashMap::default(), chosen: None }
    }

    /// The next step, with the whole new term, unless the tier is finished.
    pub(crate) fn next(&mut self, term: &Term, work: &Work) -> Option<Rewrite> {
        let term = self.visit(term, false, work)?;
        self.chosen.take().map(|(_, rewrite)| Rewrite { term, ..rewrite })
    }

    /// `None` if `term` is finished; otherwise what it becomes in this step, perhaps itself.
    fn visit(&mut self, term: &Term, is_spared: bool, work: &Work) -> Option<Term> {
        let key = (term.identity(), is_spared);
        work.spend(1)?;
        if term.args().is_empty() || self.finished.contains_key(&key) {
            return None;
        }
        if self.chosen.as_ref().is_some_and(|(rule, _)| matches!(rule.action, Action::Explained(_)))
        {
            return Some(term.clone());
        }
        let open = match term.op() {
            // A case that does not apply may well be undefined.
            Op::Cases => 0,
            _ if term.is_sealed() => 0,
            Op::Where => 1,
            _ => term.args().len(),
        };
        let mut changed: Option<Vec<Term>> = None;
        for (index, arg) in term.args()[..open].iter().enumerate() {
            if let Some(new) = self.visit(arg, self.tier.spares(term, index, is_spared), work) {
                changed.get_or_insert_with(|| term.args().to_vec())[index] = new;
            }
        }
        let new = match changed {
            Some(args) => Some(term.with_args(args)),
            None if is_spared => None,
            None => self.apply_here(term, work),
        };
        if new.is_none() {
            self.finished.insert(key, term.clone());
        }
        new
    }

    fn apply_here(&mut self, term: &Term, work: &Work) -> Option<Term> {
        work.spend(self.tier.rules.len() as u64 / 4 + term.args().len() as u64)?;
        let found = self.tier.rules.iter().find_map(|rule| Some((*rule, rule.apply(term, work)?)));
        let (rule, rewrite) = found?;
        let new = rewrite.term.clone();
        match &mut self.chosen {
            Some((first, _)) if !std::ptr::eq(*first, rule) => return Some(term.clone()),
            Some(_) => {}
            None => self.chosen = Some((rule, rewrite)),
        }
        Some(new)
    }
}
