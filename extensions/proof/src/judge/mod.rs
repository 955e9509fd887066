//! The verdicts on the steps of one formula.

mod arithmetic;
mod consequences;
mod harmless;
mod links;
mod mending;
mod passage;
mod repairs;
mod settling;
mod slips;
mod wording;

use std::cell::{Cell, OnceCell};
use std::rc::Rc;

use radicand_model::Span;
pub(crate) use settling::Memory;

use crate::context::{Context, Entry, Side};
use crate::hypotheses::Rule;
use crate::notation::{Token, span_of};
use crate::term::Term;
use crate::{Remedy, Step, Verdict};

/// A verdict that has not yet been given its place.
#[derive(Clone)]
pub(crate) struct Judgement {
    verdict: Verdict,
    reason: String,
    part: Option<Span>,
    remedy: Option<Remedy>,
    /// Whether it is confirmed with the help of no other equation.
    is_outright: bool,
}

impl Judgement {
    fn new(verdict: Verdict, reason: impl Into<String>) -> Judgement {
        Judgement { verdict, reason: reason.into(), part: None, remedy: None, is_outright: true }
    }

    fn undecided(reason: impl Into<String>) -> Judgement {
        Judgement::new(Verdict::Undecided, reason)
    }
}

/// A side of some chain, in this formula or the one before.
#[derive(Clone, Copy)]
struct Operand<'a> {
    entry: &'a Entry,
    tokens: &'a [Token],
    side: &'a Side,
}

impl<'a> Operand<'a> {
    fn of(entry: &'a Entry, chain: usize, side: usize, context: &Context) -> Operand<'a> {
        Operand {
            entry,
            tokens: &entry.chains[chain].sides[side],
            side: &entry.sides(context)[chain][side],
        }
    }

    fn term(self) -> Option<&'a Term> {
        self.side.term.as_ref().ok()
    }
}

pub(crate) struct Judge<'a> {
    context: &'a Context<'a>,
    memory: &'a Memory,
    entry: &'a Entry,
    /// The display formula before this one, if this is one too.
    previous: Option<&'a Entry>,
    /// Whether the user has said that the formula is a derivation.
    is_marked: bool,
    /// Whether the reasons of steps that are not wrong will be read.
    is_thorough: bool,
    rules_around: OnceCell<Vec<Rc<Rule>>>,
    /// How many nodes the tests of the present link have computed.
    spent: Cell<u32>,
}

/// The steps of `entry`. Unless `is_thorough` or the formula is marked, only the wrong ones.
pub(crate) fn steps(
    entry: &Entry,
    context: &Context,
    memory: &Memory,
    is_thorough: bool,
) -> Vec<Step> {
    let is_marked = crate::is_marked(&entry.formula);
    let previous = entry.formula.is_display().then(|| context.previous_display(entry.at)).flatten();
    let judge = Judge {
        context,
        memory,
        entry,
        previous: previous.as_deref(),
        is_marked,
        is_thorough: is_thorough || is_marked,
        rules_around: OnceCell::new(),
        spent: Cell::new(0),
    };
    let mut all: Vec<Vec<Option<Judgement>>> = Vec::new();
    for chain in 0..entry.chains.len() {
        all.push(judge.links(chain));
    }
    judge.add_consequences(&mut all);
    let mut steps = Vec::new();
    for (chain, judgements) in entry.chains.iter().zip(all) {
        for ((link, side), judgement) in chain.links.iter().zip(&chain.sides[1..]).zip(judgements) {
            let Some(Judgement { verdict, reason, part, remedy, .. }) = judgement else { continue };
            if judge.is_thorough || verdict == Verdict::Wrong {
                let sign = link.sign.span();
                let part = part.or_else(|| span_of(side)).unwrap_or_else(|| sign.clone());
                steps.push(Step { at: entry.at, sign, part, verdict, reason, remedy });
            }
        }
    }
    steps
}
