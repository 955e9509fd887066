//! What a note offers to the check of a formula: the equations and the words around it.

use std::cell::{OnceCell, RefCell};
use std::rc::Rc;

use radicand_icons::note::{BlockKind, Formula, ICON, Note, Position};
use radicand_model::{Expr, Kind, Names, Registry};
use rustc_hash::FxHashMap;

use crate::hypotheses::{Conventions, Origin, Rule, conventions, rules_of, rules_of_law};
use crate::notation::{Chain, chains, tokens_of};
use crate::read::{Ambiguity, Read, Reader};
use crate::term::{Op, Term};
use crate::topics::{Topic, topics_of};

/// How many blocks before a formula are searched for equations that it does not cite.
const REACH: usize = 150;

/// How many definitions are followed from one formula.
const MAX_DEFINITIONS: usize = 24;

/// A side of a chain, read in the usual way.
pub(crate) struct Side {
    pub term: Read,
    pub ambiguities: Vec<Ambiguity>,
    pub guessed_heads: Vec<(u64, bool)>,
    pub lone_names: Vec<u64>,
}

/// A formula with what has been read of it.
pub(crate) struct Entry {
    pub at: Position,
    pub formula: Formula,
    pub chains: Vec<Chain>,
    names: OnceCell<Names>,
    sides: OnceCell<Vec<Vec<Side>>>,
    /// The rules of each chain.
    rules: OnceCell<Vec<Vec<Rc<Rule>>>>,
}

pub(crate) struct Context<'a> {
    pub note: &'a Note,
    pub registry: &'a Registry,
    conventions: OnceCell<Rc<Conventions>>,
    /// For each block read so far, its formulas that state something.
    entries: RefCell<FxHashMap<usize, Rc<[Rc<Entry>]>>>,
    /// For each block read so far, a bit for each of its topics.
    topics: RefCell<FxHashMap<usize, u16>>,
}

/// Looking at the source first spares reading the many formulas that state nothing.
fn may_state(formula: &Formula) -> bool {
    formula.source().is_none_or(|source| {
        source.contains(['=', '<', '>', '≤', '≥', '≈', '≔', '∼'])
            || ["\\le", "\\ge", "\\lt", "\\gt", "\\approx", "\\sim", "eq"]
                .iter()
                .any(|it| source.contains(it))
    })
}

impl<'a> Context<'a> {
    pub fn new(note: &'a Note, registry: &'a Registry) -> Context<'a> {
        Context {
            note,
            registry,
            conventions: OnceCell::new(),
            entries: RefCell::default(),
            topics: RefCell::default(),
        }
    }

    pub fn conventions(&self) -> &Conventions {
        self.conventions.get_or_init(|| conventions(self.registry))
    }

    pub fn entries_in(&self, block: usize) -> Rc<[Rc<Entry>]> {
        let read = || {
            let formulas = self.note.block(block).icons().filter_map(|(cell, offset, icon)| {
                Some((
                    Position::new(block, cell, offset),
                    icon.formula().filter(|it| may_state(it))?,
                ))
            });
            let entries = formulas.map(|(at, formula)| Entry {
                at,
                formula: formula.clone(),
                chains: chains(formula.expr()),
                names: OnceCell::new(),
                sides: OnceCell::new(),
                rules: OnceCell::new(),
            });
            entries.filter(|entry| !entry.chains.is_empty()).map(Rc::new).collect()
        };
        self.entries.borrow_mut().entry(block).or_insert_with(read).clone()
    }

    pub fn entry(&self, at: Position) -> Option<Rc<Entry>> {
        self.entries_in(at.block).iter().find(|entry| entry.at == at).cloned()
    }

    /// The formulas within `reach` blocks before `at`, the nearest first.
    fn before(&self, at: Position, reach: usize) -> impl Iterator<Item = Rc<Entry>> {
        let blocks = (at.block.saturating_sub(reach)..=at.block).rev();
        blocks
            .flat_map(|block| self.entries_in(block).to_vec().into_iter().rev())
            .filter(move |entry| entry.at < at)
    }

    /// Whether a condition close to `entry`, such as "if `x ≥ 0`", makes `name` positive.
    pub fn is_positive_near(&self, name: &Term, entry: &Entry) -> bool {
        let says_so = |entry: &Entry| {
            entry.chains.iter().zip(entry.sides(self)).any(|(chain, sides)| {
                chain.links.iter().zip(sides.windows(2)).any(|(link, pair)| {
                    let (less, more) = match link.relation {
                        '<' | '≤' => (&pair[0].term, &pair[1].term),
                        '>' | '≥' => (&pair[1].term, &pair[0].term),
                        _ => return false,
                    };
                    matches!((less, more), (Ok(less), Ok(more)) if more == name && less.number().is_some())
                })
            })
        };
        let is_spread = name.name().is_some_and(|name| name.word == "σ")
            && self.mentions(Topic::Spread, entry.at);
        is_spread || says_so(entry) || self.before(entry.at, 1).any(|near| says_so(&near))
    }

    /// The display formula just before `at`, unless a heading parts them.
    pub fn previous_display(&self, at: Position) -> Option<Rc<Entry>> {
        let entry = self.before(at, 3).find(|entry| entry.formula.is_display())?;
        self.is_in_section(entry.at, at).then_some(entry)
    }

    /// Whether no heading stands between the two places.
    pub fn is_in_section(&self, from: Position, to: Position) -> bool {
        to.block.saturating_sub(from.block) <= REACH
            && (from.block..to.block)
                .all(|block| !matches!(self.note.block(block).kind(), BlockKind::Heading(_)))
    }

    /// Whether the blocks before `at`, or just after it, speak of `topic`.
    pub fn mentions(&self, topic: Topic, at: Position) -> bool {
        let reach = if topic.is_local() { 2 } else { REACH };
        let mut known = self.topics.borrow_mut();
        let mut blocks = at.block.saturating_sub(reach)..self.note.block_count().min(at.block + 3);
        blocks.any(|block| {
            *known.entry(block).or_insert_with(|| topics_of(self.note.block(block))) & topic.bit()
                != 0
        })
    }

    /// The formulas of a "where …" that goes on from the one at `at`.
    fn explanations(&self, at: Position) -> Vec<Rc<Entry>> {
        let rest = &self.note.text(at).as_str()[at.after_icon().offset..];
        let is_last = rest.trim_matches(|c: char| !c.is_alphanumeric() && c != ICON).is_empty();
        let block = at.block + usize::from(is_last);
        if block >= self.note.block_count() {
            return Vec::new();
        }
        let words = if is_last { self.note.block(block).text().as_str() } else { rest };
        let words = words.trim_start_matches(|c: char| !c.is_alphanumeric());
        if !["where", "with", "using", "in which", "since", "because", "Here", "Note"]
            .iter()
            .any(|word| words.starts_with(word))
        {
            return Vec::new();
        }
        let runs_on = !words.trim_end().ends_with('.');
        let blocks = block..self.note.block_count().min(block + 1 + usize::from(runs_on));
        blocks
            .flat_map(|block| self.entries_in(block).to_vec())
            .filter(|entry| entry.at > at)
            .collect()
    }

    /// The labels that the prose just before `at` refers to.
    fn labels_before(&self, at: Position) -> Vec<String> {
        let mut labels = Vec::new();
        for block in at.block.saturating_sub(1)..=at.block {
            let formulas = self.note.block(block).icons().filter_map(|(.., icon)| icon.formula());
            for formula in formulas.filter(|formula| !formula.is_display()) {
                if let Kind::Reference { label, .. } = formula.expr().kind() {
                    labels.push(label.to_string());
                }
            }
        }
        labels
    }

    /// The formulas that the one at `at`, or the sentence before it, cites.
    pub fn cited(&self, entry: &Entry) -> Vec<Rc<Entry>> {
        let own =
            entry.chains.iter().flat_map(|chain| &chain.links).flat_map(|link| link.cited.clone());
        let places = own
            .chain(self.labels_before(entry.at))
            .filter_map(|label| self.note.label_position(&label));
        places.filter(|at| *at != entry.at).filter_map(|at| self.entry(at)).collect()
    }

    /// The rules of the other formulas that `entry` may rest on, the likeliest first.
    pub fn rules_around(&self, entry: &Entry) -> Vec<Rc<Rule>> {
        let mut entries = self.cited(entry);
        for other in self.explanations(entry.at).into_iter().chain(self.before(entry.at, REACH)) {
            if !entries.iter().any(|known| known.at == other.at) {
                entries.push(other);
            }
        }
        entries
            .iter()
            .flat_map(|other| other.rules(self).iter().rev().flatten().cloned().collect::<Vec<_>>())
            .collect()
    }

    /// The rules of the `:=` definitions that `terms` depend on, wherever those stand.
    pub fn definitions(&self, entry: &Entry, terms: &[&Term]) -> Vec<Rc<Rule>> {
        let (mut rules, mut seen) = (Vec::new(), Vec::new());
        let mut pending: Vec<Term> = terms.iter().copied().cloned().collect();
        let table = entry.names(self);
        while let Some(term) = pending.pop().filter(|_| rules.len() < MAX_DEFINITIONS) {
            term.visit(&mut |symbol| {
                let Some(name) = symbol
                    .name()
                    .filter(|name| name.nature.is_defined && !seen.contains(&name.written))
                else {
                    return;
                };
                seen.push(name.written.clone());
                let Some(definition) = table.get(&name.written).definition else { return };
                let mut reader = Reader::new(table);
                let mut read = |expr: &Expr| reader.expression(&tokens_of(expr)).ok();
                let parameters = definition
                    .parameters
                    .iter()
                    .flatten()
                    .map(&mut read)
                    .collect::<Option<Vec<_>>>();
                let Some((parameters, body)) = parameters.zip(read(&definition.body)) else {
                    return;
                };
                let indices = symbol.parts().0;
                let head = Term::new(
                    Op::Symbol(name.clone(), indices.len()),
                    [indices, &parameters].concat(),
                );
                if !body.any(&|it| it.family() == head.family()) {
                    let origin = Rc::new(Origin::Definition(name.written.clone()));
                    rules.push(Rc::new(Rule::new(head, body.clone(), parameters, &origin)));
                    pending.push(body);
                }
            });
        }
        rules
    }
}

impl Entry {
    pub fn names(&self, context: &Context) -> &Names {
        self.names.get_or_init(|| context.note.names_at(self.at).within(self.formula.expr()))
    }

    /// The sides of each chain.
    pub fn sides(&self, context: &Context) -> &[Vec<Side>] {
        self.sides.get_or_init(|| {
            let mut reader = Reader::new(self.names(context));
            let mut read = |tokens: &Vec<_>| Side {
                term: reader.expression(tokens),
                ambiguities: std::mem::take(&mut reader.met),
                guessed_heads: std::mem::take(&mut reader.guessed_heads),
                lone_names: std::mem::take(&mut reader.lone_names),
            };
            self.chains.iter().map(|chain| chain.sides.iter().map(&mut read).collect()).collect()
        })
    }

    /// The rules of each chain.
    pub fn rules(&self, context: &Context) -> &[Vec<Rc<Rule>>] {
        self.rules.get_or_init(|| {
            let chains = self.chains.iter().zip(self.sides(context));
            chains.map(|(chain, sides)| self.rules_of(chain, sides, context)).collect()
        })
    }

    /// In each run of equal sides, the first and every lone name equal the last, and the first
    /// equals the second.
    fn rules_of(&self, chain: &Chain, sides: &[Side], context: &Context) -> Vec<Rc<Rule>> {
        let term = |at: usize| sides[at].term.as_ref().ok();
        let (mut rules, mut start) = (Vec::new(), 0);
        for end in 0..sides.len() {
            let relation = chain.links.get(end).map(|link| link.relation);
            if matches!(relation, Some('=' | '≔' | '≡' | '≕')) {
                continue;
            }
            let run: Vec<_> = (start..=end).filter(|at| term(*at).is_some()).collect();
            let mut pairs = Vec::new();
            if let [first, .., last] = run[..] {
                let is_name = |at: &&usize| {
                    **at == first
                        || **at != last && term(**at).is_some_and(|it| it.name().is_some())
                };
                pairs.extend(run.iter().filter(is_name).map(|at| (*at, last)));
                pairs.extend((run.len() > 2).then(|| (first, run[1])));
            }
            for (a, b) in pairs {
                let origin =
                    Rc::new(Origin::Note(self.at, chain.sides[a].clone(), chain.sides[b].clone()));
                rules.extend(
                    term(a).zip(term(b)).into_iter().flat_map(|(a, b)| rules_of(a, b, &origin)),
                );
            }
            if let (Some('∼'), Some(variable)) =
                (relation, term(start).filter(|it| it.is_variable()))
            {
                rules.extend(
                    term(end + 1)
                        .into_iter()
                        .flat_map(|law| rules_of_law(variable, law, context.conventions())),
                );
            }
            start = end + 1;
        }
        rules.into_iter().map(Rc::new).collect()
    }
}
