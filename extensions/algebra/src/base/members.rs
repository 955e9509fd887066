//! The members of lists and sequences: `x₂` of `x := (2, 4, 9)`, and `F₅₀` of a recurrence.

use radicand_model::{Expr, Kind, Meaning, Names, flatten, group};
use rustc_hash::FxHashMap;

use crate::Error;
use crate::base::aside::evaluated;
use crate::base::grid::Grid;
use crate::base::number::{Rational, bits};
use crate::base::numeric::{iteration, unknown};
use crate::base::poly::Atoms;
use crate::base::statement::truth;
use crate::base::substitution::{Function, put};
use crate::base::term::{Nature, Op, Term};
use crate::base::work::Work;

/// The most members that one value may need, and the most terms of a sum over members.
const MAX_MEMBERS: usize = 10_000;

/// A member that is a longer fraction or formula than this is only computed as a decimal.
const MAX_EXACT_BITS: u64 = 256;
const MAX_EXACT_SIZE: u64 = 30;

/// The letters with which the general member of a sequence is written.
const INDICES: &str = "nkmijt";
/// How far ahead of its letter the index of a general member may be, as in `aₙ₊₂`.
const MAX_LEAD: usize = 3;

fn number(value: usize) -> Expr {
    Meaning::Number(value.to_string()).into()
}

/// The list that a bar stands over, as in `x̄`.
fn averaged(term: &Term) -> Option<Term> {
    let Op::Variable(name) = term.op() else { return None };
    let is_bar = matches!(
        name.kind(),
        Kind::Accent { mark: '\u{304}' | '\u{305}', .. } | Kind::Line { below: false }
    );
    is_bar.then(|| Term::variable(name.child(0)))
}

/// The names whose definitions may give a value to `part` although they are not its own: the list
/// that it is a member of, the general member of its sequence, and the members given one by one.
pub(crate) fn relatives(part: &Term, names: &Names) -> Vec<Expr> {
    let is_defined = |name: &Expr| names.get(name).definition.is_some();
    // The first name that is missing counts too, since defining it changes the value.
    let one_by_one = |member: &dyn Fn(Expr) -> Expr| {
        let members = || (0..MAX_MEMBERS).map(|index| member(number(index)));
        members().take(members().skip(2).take_while(is_defined).count() + 3).collect::<Vec<_>>()
    };
    match (part.op(), part.subscripted()) {
        (Op::Apply(head), _) => one_by_one(&|index| group(&[head.clone(), index.bracketed()])),
        (Op::Variable(name), _)
            if names.get(name).definition.is_some_and(|it| it.parameters.is_none()) =>
        {
            Vec::new()
        }
        (_, Some((stem, script))) => {
            let member = |script: Expr| group(&[stem.clone(), Expr::subscript(script)]);
            let general = INDICES.chars().map(Expr::symbol).flat_map(|letter| {
                let ahead = (1..=MAX_LEAD)
                    .map(|lead| group(&[letter.clone(), Expr::symbol('+'), number(lead)]));
                ahead.chain([letter.clone()]).map(member).collect::<Vec<_>>()
            });
            let in_script = flatten(&script).into_iter().filter(|token| token.to_name().is_some());
            general.chain(one_by_one(&member)).chain(in_script).chain([stem.clone()]).collect()
        }
        _ => averaged(part).and_then(|list| list.source().cloned()).into_iter().collect(),
    }
}

/// Puts in the members that definitions give. Other names are left to the substitution.
pub(super) struct Members<'a> {
    values: Vec<(Term, Term)>,
    functions: &'a [Function],
    /// The members that have been worked out, each under its name with a number for the index.
    known: FxHashMap<Term, Term>,
    /// The formulas of the members whose exact values have grown too long to be of use.
    inexact: Vec<Term>,
    work: &'a Work<'a>,
}

/// Where the member at some index comes from.
enum Source {
    Value(Term),
    /// The general member at this index, which may need others.
    Formula(Term),
}

impl<'a> Members<'a> {
    pub(super) fn new(
        values: &[(Term, Term)],
        functions: &'a [Function],
        work: &'a Work,
    ) -> Members<'a> {
        Members {
            values: values.to_vec(),
            functions,
            known: FxHashMap::default(),
            inexact: Vec::new(),
            work,
        }
    }

    fn value_of(&self, name: &Term) -> Option<&Term> {
        self.values.iter().find(|(own, _)| own == name).map(|(_, value)| value)
    }

    /// The general member of the sequence of `stem`, and the index that it is written for.
    fn general(&self, stem: &Expr) -> Option<(&'a Function, Expr)> {
        self.functions.iter().rev().find_map(|function| {
            let (own, script) = Term::variable(&function.name).subscripted()?;
            let [letter] = &function.parameters[..] else { return None };
            (own == *stem && !script.find(letter.source()?, 1).is_empty())
                .then_some((function, script))
        })
    }

    /// The function `head`, if it calls itself or has a value given at some place.
    fn is_recursive(&self, head: &Expr) -> bool {
        let calls = |part: &Term| *part.op() == Op::Apply(head.clone());
        let is_place = |(name, _): &(Term, Term)| {
            name.source().is_some_and(|it| *it.kind() == Kind::Application && it.child(0) == head)
        };
        self.functions.iter().any(|it| it.name == *head && it.body.any(&calls))
            || self.values.iter().any(is_place)
    }

    /// Whether `part` belongs to a list or a sequence of which something is defined.
    fn is_member(&self, part: &Term) -> bool {
        match (part.op(), part.subscripted()) {
            (Op::Apply(head), _) => self.is_recursive(head),
            (_, Some((stem, _))) => {
                let is_sibling =
                    |(name, _): &(Term, Term)| name.numbered().is_some_and(|own| own.0 == stem);
                self.general(&stem).is_some()
                    || self.value_of(&Term::variable(&stem)).and_then(Grid::of).is_some()
                    || self.values.iter().any(is_sibling)
            }
            _ => false,
        }
    }

    fn worked_out(&self, term: &Term) -> Option<Term> {
        let term = put(term, &self.values, self.work)?;
        let mut atoms = Atoms::default();
        match term.is_constant().then(|| atoms.ratio(&term, self.work)).flatten() {
            Some(ratio) if atoms.all().is_empty() => {
                let value = ratio.above.leading();
                self.work.spend(bits(&value).pow(2) / 200_000)?;
                Some(Term::number(value))
            }
            _ => evaluated(&term, self.work),
        }
    }

    /// The value of `formula`, or else what stands for it until digits are asked for.
    fn exact_or_deferred(&mut self, formula: &Term) -> Option<Term> {
        let value = match formula.has_unknown_number() {
            true => put(formula, &self.values, self.work)?,
            false => self.worked_out(formula)?,
        };
        let is_long = |number: &Rational| !number.is_integer() && bits(number) > MAX_EXACT_BITS;
        let is_unwieldy = value.size() > MAX_EXACT_SIZE
            || value.any(&|part| part.as_number().is_some_and(is_long));
        if !(value.has_unknown_number()
            || is_unwieldy && value.is_constant() && value.nature() == Nature::Real)
        {
            return Some(value);
        }
        self.inexact.push(value);
        Some(unknown(self.inexact.len()))
    }

    /// `member` with its index worked out, and that index.
    fn placed(&self, member: &Term) -> Option<(Term, Vec<Term>)> {
        let Some((stem, script)) = member.subscripted() else {
            let places =
                member.args().iter().map(|arg| self.worked_out(arg)).collect::<Option<Vec<_>>>()?;
            return Some((member.with_args(places.clone()), places));
        };
        let index = self.worked_out(&self.work.read_apart(&script, &[Expr::symbol('i')])?)?;
        let name = group(&[stem, Expr::subscript(self.work.write(&index))]);
        Some((
            member.renamed(&name, Vec::new()),
            index.args_of(Op::List).map_or(vec![index.clone()], <[_]>::to_vec),
        ))
    }

    fn entry(&self, grid: &Grid, index: &[Term]) -> Option<Term> {
        let is_list = grid.width().min(grid.height()) == 1;
        let numbers = index.iter().map(Term::as_small).collect::<Option<Vec<_>>>()?;
        let (rows, row, column) = match numbers[..] {
            [place] if is_list => (vec![grid.entries()], 1, place),
            [both @ 11..100] => (grid.rows.clone(), both / 10, both % 10),
            [row, column] => (grid.rows.clone(), row, column),
            _ => return None,
        };
        let from_zero = |place: i64| usize::try_from(place - 1).ok();
        rows.get(from_zero(row)?)?.get(from_zero(column)?).cloned()
    }

    fn source(&self, member: &Term, index: &[Term]) -> Option<Source> {
        let work = self.work;
        let own = match member.op() {
            Op::Apply(_) => {
                Term::variable(&work.write(&Term::new(member.op().clone(), index.to_vec())))
            }
            _ => member.clone(),
        };
        if let Some(value) = self.known.get(member).or(self.value_of(&own)) {
            return Some(Source::Value(value.clone()));
        }
        let (function, arguments) = match (member.op(), member.subscripted()) {
            (Op::Apply(head), _) => {
                (self.functions.iter().find(|it| it.name == *head)?, index.to_vec())
            }
            (_, named) => {
                let (stem, _) = named?;
                let list = self.value_of(&Term::variable(&stem)).and_then(Grid::of);
                let (Some((function, script)), [index]) = (self.general(&stem), index) else {
                    return self.entry(&list?, index).map(Source::Value);
                };
                let (letter, written) =
                    (&function.parameters[0], work.read_apart(&script, &[Expr::symbol('i')])?);
                (function, vec![evaluated(&(index - written + letter), work)?])
            }
        };
        let is_own = |part: &Term| match (part.subscripted(), member.subscripted()) {
            (Some(part), Some(own)) => part.0 == own.0,
            _ => part.op() == member.op(),
        };
        if arguments.len() != function.parameters.len()
            || function.body.any(&is_own) && !index.iter().all(Term::is_constant)
        {
            return None;
        }
        let mut pairs = function.parameters.iter().zip(&arguments);
        let formula = match arguments.iter().all(Term::is_constant) {
            true => pairs.try_fold(function.body.clone(), |body, (letter, value)| {
                body.at_index(letter, value, work)
            })?,
            false => put(
                &function.body,
                &pairs.map(|(letter, value)| (letter.clone(), value.clone())).collect::<Vec<_>>(),
                work,
            )
            .filter(|_| {
                !function.parameters.iter().any(|letter| function.body.is_indexed_by(letter))
            })?,
        };
        Some(Source::Formula(self.chosen(&formula)))
    }

    /// `formula` with each of its cases decided, so that the members in the others are not needed.
    fn chosen(&self, formula: &Term) -> Term {
        formula.replace(&|part| {
            for case in part.args_of(Op::Cases)?.chunks(2) {
                if matches!(case[1].op(), Op::Opaque(otherwise) if otherwise.is_hole())
                    || truth(&case[1], self.work)?
                {
                    return Some(self.chosen(&case[0]));
                }
            }
            None
        })
    }

    /// The value of a member, if it has one. Those that it needs wait on a stack, not in calls.
    fn member(&mut self, member: &Term) -> Option<Term> {
        let mut pending = vec![self.placed(member)?];
        loop {
            let (wanted, index) = pending.last()?.clone();
            let value = match self.source(&wanted, &index) {
                None if pending.len() == 1 => return None,
                None => wanted.clone(),
                Some(Source::Value(value)) => value,
                Some(Source::Formula(formula)) => {
                    let mut missing = None;
                    let formula = self.with_known(&formula, &mut missing)?;
                    if let Some(missing) = missing {
                        if pending.len() + self.known.len() > MAX_MEMBERS
                            || missing
                                .1
                                .iter()
                                .any(|it| it.as_small() < Some(-10) && it.is_integer())
                        {
                            let why = format!(
                                "the recurrence reaches no starting value within {MAX_MEMBERS} steps"
                            );
                            return self.work.fail(Error::TooLarge(why));
                        }
                        pending.push(missing);
                        continue;
                    }
                    if pending.len() == 1 && self.known.is_empty() {
                        formula
                    } else {
                        self.exact_or_deferred(&formula)?
                    }
                }
            };
            pending.pop();
            if pending.is_empty() {
                return Some(match value.has_unknown_number() {
                    true => iteration([&self.inexact[..], &[value]].concat()),
                    false => value,
                });
            }
            self.known.insert(wanted, value);
        }
    }

    /// `formula` with the members that are known. The innermost other one is noted as `missing`.
    fn with_known(&self, formula: &Term, missing: &mut Option<(Term, Vec<Term>)>) -> Option<Term> {
        self.work.spend(1)?;
        let args = formula.args().iter().map(|arg| self.with_known(arg, missing));
        let formula = formula.with_args(args.collect::<Option<_>>()?);
        if missing.is_some() || !self.is_member(&formula) {
            return Some(formula);
        }
        let placed = self.placed(&formula)?;
        let known = self.known.get(&placed.0).cloned();
        *missing = known.is_none().then_some(placed);
        Some(known.unwrap_or(formula))
    }

    /// The terms of a sum or product whose index picks members, if its range is known.
    fn written_out(&mut self, term: &Term) -> Option<Term> {
        let (Op::Big(operator @ ('∑' | '∏')), [body, index, first, last]) =
            (term.op(), term.args())
        else {
            return None;
        };
        let is_picked = |part: &Term| {
            self.is_member(part) && (part.is_indexed_by(index) || part.depends_on(index))
        };
        body.any(&is_picked).then_some(())?;
        let [first, last] = [first, last].map(|end| self.worked_out(end)?.as_small());
        let (first, last) =
            first.zip(last).filter(|(first, last)| last - first < MAX_MEMBERS as i64)?;
        let each = (first..=last)
            .map(|k| self.applied(&body.at_index(index, &Term::int(k), self.work)?));
        let terms = each.collect::<Option<_>>()?;
        Some(if *operator == '∑' { Term::plain_sum(terms) } else { Term::plain_product(terms) })
    }

    pub(super) fn applied(&mut self, term: &Term) -> Option<Term> {
        self.work.spend(1)?;
        if term.is_constant() || self.value_of(term).is_some() {
            return Some(term.clone());
        }
        if let Some(list) =
            averaged(term).and_then(|list| self.value_of(&list)).filter(|it| Grid::of(it).is_some())
        {
            return Some(list.call("mean"));
        }
        if let Some(terms) = self.written_out(term) {
            return Some(terms);
        }
        let hidden = self.values.iter().position(|(name, _)| term.binds() && name == term.arg(1));
        let hidden = hidden.map(|place| self.values.remove(place));
        let args = term.args().iter().map(|arg| self.applied(arg)).collect::<Option<Vec<_>>>();
        self.values.extend(hidden);
        let term = term.with_args(args?);
        let value = self.is_member(&term).then(|| self.member(&term)).flatten();
        self.work.spend(0).map(|()| value.unwrap_or(term))
    }
}
