//! A spelling checker for algebra: each step is confirmed, wrong or undecided.

mod doubts;
mod equalities;
mod equations;

use radicand_algebra::{Algebra, Task};
use radicand_icons::Scope;
use radicand_icons::note::{Formula, Note, Position};
use radicand_model::{Expr, Kind, Meaning, Registry, Span};

use crate::CHECKED;
use crate::environment::Environment;
use crate::ledger::Ledger;
use crate::lines::{Token, expr_of, lines, span_of, trimmed};

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Verdict {
    Confirmed,
    /// With the counterexample.
    Wrong(String),
    /// With the reason.
    Undecided(&'static str),
}

const BEYOND_ALGEBRA: Verdict = Verdict::Undecided("the algebra can neither prove nor refute it");

/// The counterexample to each wrong step in `note`, with the position of its formula.
///
/// A formula that is not marked as checked may be a list of unrelated equations, so only its
/// arithmetic, chains of equal expressions, implications and worked solutions can be wrong.
pub fn wrong_steps(note: &Note, registry: &Registry) -> Vec<(Position, String)> {
    let (ledger, mut found) = (Ledger::of(note, registry), Vec::new());
    for (at, formula) in note.formulas() {
        for (_, verdict) in check(formula, at, &ledger) {
            if let Verdict::Wrong(why) = verdict {
                found.push((at, why));
            }
        }
    }
    found
}

/// All that the verdict on one step depends on, besides the definitions.
#[derive(PartialEq, Eq, Hash)]
pub(crate) struct Claim {
    from: Option<Expr>,
    to: Expr,
    is_equation: bool,
    is_claimed: bool,
    is_modular: bool,
}

/// A statement such as `a = b ≤ c`, gathered from as many lines as it takes.
struct Chain {
    sides: Vec<Vec<Token>>,
    relations: Vec<char>,
    tokens: Vec<Token>,
    /// Whether an arrow says that it follows from the statement before.
    is_implied: bool,
}

struct Checker<'a> {
    algebra: &'a Algebra,
    ledger: &'a Ledger,
    environment: Environment<'a>,
    scope: Scope,
    /// Whether the user has said that the formula is a derivation.
    is_claimed: bool,
    /// Whether the formula speaks of remainders, where unequal numbers may count as equal.
    is_modular: bool,
}

/// The verdict on each step of `formula`, with the place of what the step arrives at.
pub(crate) fn check(formula: &Formula, at: Position, ledger: &Ledger) -> Vec<(Span, Verdict)> {
    let chains = chains(formula.expr());
    let is_claimed = formula.attribute(CHECKED).is_some();
    let is_modular = formula.expr().any(doubts::is_modulus);
    let (algebra, environment) = (&ledger.algebra, ledger.before(at));
    let checker = Checker {
        algebra,
        ledger,
        environment,
        scope: Scope::new(&ledger.registry),
        is_claimed,
        is_modular,
    };
    let is_worked = is_claimed || checker.is_worked_solution(&chains);
    let mut verdicts = Vec::new();
    for (index, chain) in chains.iter().enumerate() {
        let is_equation = chains.len() > 1 && equations::is_equation(chain);
        if !is_equation && (is_claimed || chain.relations.len() > 1 || chain.is_arithmetic()) {
            verdicts.extend(checker.links(chain));
        } else if is_equation && (is_worked || chain.is_implied) {
            let earlier = index.checked_sub(1).map(|earlier| &chains[earlier]);
            let (from, to) = (earlier.map(|chain| expr_of(&chain.tokens)), expr_of(&chain.tokens));
            let verdict = checker.remembered(from, to, true, || checker.next_form(earlier, chain));
            verdicts.extend(span_of(&chain.tokens).zip(verdict));
        }
    }
    verdicts
}

fn chains(formula: &Expr) -> Vec<Chain> {
    let is_arrow =
        |token: &Token| matches!(token.expr.character(), Some('⇒' | '⟹' | '⇔' | '⟺' | '∴'));
    let mut chains: Vec<Chain> = Vec::new();
    for line in lines(formula) {
        for (index, statement) in line.split(is_arrow).map(without_remark).enumerate() {
            let Some(first) = statement.first() else { continue };
            let has_relation = statement.iter().any(|token| token.relation().is_some());
            let after_relation =
                chains.last().and_then(|chain| chain.sides.last()).is_some_and(Vec::is_empty);
            let is_signed = matches!(first.expr.character(), Some('+' | '−' | '⋅' | '×'));
            let after_chain = chains.last().is_some_and(|chain| chain.relations.len() > 1);
            let continues = first.relation().is_some()
                || !has_relation
                || after_relation
                || is_signed && after_chain;
            if index > 0 || !continues || chains.is_empty() {
                let is_implied = index > 0;
                chains.push(Chain {
                    sides: vec![Vec::new()],
                    relations: Vec::new(),
                    tokens: Vec::new(),
                    is_implied,
                });
            }
            chains.last_mut().into_iter().for_each(|chain| chain.extend(statement));
        }
    }
    chains
}

/// A statement less the words that follow it after a wide space, such as the reason for a step.
fn without_remark(statement: &[Token]) -> &[Token] {
    let statement = trimmed(statement);
    let starts_remark = |pair: &[Token]| {
        matches!(pair[0].expr.kind(), Kind::Space(length) if length.em() > 0.9)
            && matches!(pair[1].expr.kind(), Kind::Text(_))
            && !pair[1].expr.child(0).is_alike(Expr::text("or").child(0))
    };
    trimmed(&statement[..statement.windows(2).position(starts_remark).unwrap_or(statement.len())])
}

impl Chain {
    fn extend(&mut self, tokens: &[Token]) {
        for token in tokens {
            match (token.relation(), self.sides.last_mut()) {
                // A sign at the end of a line is often repeated at the start of the next.
                (Some(_), Some(side)) if side.is_empty() && !self.relations.is_empty() => {}
                (Some(relation), _) => {
                    self.relations.push(relation);
                    self.sides.push(Vec::new());
                }
                (None, side) => side.into_iter().for_each(|side| side.push(token.clone())),
            }
        }
        self.tokens.extend_from_slice(tokens);
    }

    /// Whether it states the result of a calculation with numbers alone.
    fn is_arithmetic(&self) -> bool {
        let is_numeric =
            |index| !self.side(index).any(|node| node.character().is_some_and(char::is_alphabetic));
        self.relations == ['=']
            && !matches!(self.side(0).meaning(), Meaning::Number(_))
            && is_numeric(0)
            && is_numeric(1)
    }

    fn side(&self, index: usize) -> Expr {
        expr_of(trimmed(&self.sides[index]))
    }
}

impl Checker<'_> {
    /// Typing in one step of a derivation leaves the verdicts on most others as they were.
    fn remembered(
        &self,
        from: Option<Expr>,
        to: Expr,
        is_equation: bool,
        judge: impl FnOnce() -> Option<Verdict>,
    ) -> Option<Verdict> {
        let Checker { is_claimed, is_modular, .. } = *self;
        let claim = Claim { from, to, is_equation, is_claimed, is_modular };
        self.ledger.answers.verdicts.get((self.environment.bindings.len(), claim), judge)
    }

    /// A number as it is, or as a decimal where that is easier to take in.
    fn show_value(&self, value: &Expr) -> String {
        const MAX_LENGTH: usize = 24;
        let exact = self.show(value);
        let decimal = || self.algebra.run(Task::Approximate, value).ok();
        match (exact.chars().count() > MAX_LENGTH).then(decimal).flatten() {
            Some(outcome) => format!("about {}", self.show(&outcome.result)),
            None => exact,
        }
    }

    fn show(&self, expr: &Expr) -> String {
        self.scope.write("unicode", expr).map_or_else(|error| error.message, |writing| writing.text)
    }
}
