//! Probabilities, densities and distribution functions.
//!
//! - Use the distribution (evaluate): `P(X > 130, X \sim \mathcal{N}(100, 15^2))` → `1 - Phi(2)`
//! - Use the distribution (evaluate): `P(1 \le X < 3, X \sim \operatorname{Bin}(4, \frac12))` → `5/8`
//! - Divide by the chance of the condition (evaluate): `P(X > 3 \mid X > 1, X \sim U(0, 5))` → `1/2`
//! - Combine the normal variables (evaluate): `P(X > Y, X \sim N(5, 9), Y \sim N(0, 16))` → `1 - Phi(-1)`
//! - Write the formula of the distribution (evaluate): `\operatorname{pdf}(\operatorname{Exp}(2), 1)` → `2/e^2`

use radicand_model::{Bound, Connective, Constant, Expr, Numbers, Sort};

use super::laws::{Law, with_laws};
use super::moments::{note_independence, slopes};
use crate::base::aside::evaluated;
use crate::base::term::{Chance, Family, Op, Term};
use crate::base::work::Work;
use crate::rewriting::rewrite::{Rewrite, Rule};
use crate::rules::breakpoints::{compares, cuts, holds_at, inside, sign_changes, switches};
use crate::rules::growth::infinite_side;

pub(crate) static RULES: &[&Rule] = &[
    &Rule::explained(probability).method().keeping_order(),
    &Rule::new("Write the formula of the distribution", "Put in its parameters.", formula).method(),
];

/// One end of a stretch of values, and whether it belongs to the stretch.
type End = (Term, bool);

impl Law {
    /// `inner(x)` within the support, and the two `outer` values below and above it. Where letters
    /// leave that open, it is written as cases or else it is a condition.
    fn within_support(
        &self,
        x: &Term,
        inner: impl Fn() -> Option<Term>,
        outer: [i64; 2],
        as_cases: bool,
        work: &Work,
    ) -> Option<Term> {
        let mut cases = Vec::new();
        // The formula for at most the greatest value is not needed, and may have none.
        let signs = ['<', if outer[1] == 0 { '>' } else { '≥' }];
        for ((end, sign), value) in self.support().into_iter().zip(signs).zip(outer) {
            match compares(x, sign, &end, work) {
                Some(true) => return Some(Term::int(value)),
                Some(false) => {}
                None if as_cases => {
                    cases.extend([Term::int(value), Term::relation(x.clone(), sign, end)])
                }
                None => {
                    work.require(&if sign == '<' { x - end } else { end - x }, '≥', Term::int(0))
                }
            }
        }
        Some(match cases.is_empty() {
            true => inner()?,
            false => {
                Term::new(Op::Cases, [cases, vec![inner()?, Term::opaque(Expr::hole())]].concat())
            }
        })
    }

    /// `event` with the `σ` of a normal law known to be positive, so that its bounds can be ordered.
    fn with_positive_deviation(&self, event: &Term, work: &Work) -> Option<Term> {
        let deviation =
            if self.family == Family::Normal { self.deviation(work)? } else { Term::int(1) };
        Some(match deviation.op() {
            Op::Variable(name) => event.with(
                &deviation,
                &Term::sorted(name, Sort::number(Numbers::Real, Some(Bound::Positive))),
            ),
            _ => event.clone(),
        })
    }

    fn density_at(&self, x: &Term, as_cases: bool, work: &Work) -> Option<Term> {
        match self.is_discrete() && x.is_number() && !x.is_integer() {
            true => Some(Term::int(0)),
            false => self.within_support(x, || self.density(x, work), [0, 0], as_cases, work),
        }
    }

    /// The probability of the values up to `end`. Letters in a discrete law are taken as whole.
    pub(super) fn up_to(
        &self,
        (x, is_included): &End,
        as_cases: bool,
        work: &Work,
    ) -> Option<Term> {
        if infinite_side(x).is_some() {
            return Some(Term::int(i64::from(!x.has_minus())));
        }
        let rounded = |name| if x.is_constant() || as_cases { x.call(name) } else { x.clone() };
        let last = match (self.is_discrete(), is_included) {
            (false, _) => x.clone(),
            (true, true) => evaluated(&rounded("floor"), work)?,
            (true, false) => evaluated(&(rounded("ceil") - Term::int(1)), work)?,
        };
        self.within_support(&last, || self.cumulative(&last, work), [0, 1], as_cases, work)
    }

    fn of_stretch(&self, [low, high]: &[End; 2], work: &Work) -> Option<Term> {
        if low.0 == high.0 {
            return if self.is_discrete() {
                self.density_at(&low.0, false, work)
            } else {
                Some(Term::int(0))
            };
        }
        let below = self.up_to(&(low.0.clone(), !low.1), false, work)?;
        Some(self.up_to(high, false, work)? - below)
    }
}

/// The stretches of values of `x` for which `event` holds.
fn stretches(event: &Term, x: &Term, work: &Work) -> Option<Vec<[End; 2]>> {
    if let (Op::Relation(signs), [low, middle, high]) = (event.op(), event.args())
        && middle == x
        && signs.iter().all(|&sign| "<≤⩽".contains(sign))
        && !(low - high).depends_on(x)
        && compares(low, '<', high, work).is_none()
    {
        work.require(&(high - low), '>', Term::int(0));
        return Some(vec![[(low.clone(), signs[0] != '<'), (high.clone(), signs[1] != '<')]]);
    }
    let infinity = Term::constant(Constant::Infinity);
    let line = [&-&infinity, &infinity];
    let turns = switches(event).into_iter().map(|switch| sign_changes(&switch, x, line, work));
    let cuts = cuts(turns.collect::<Option<Vec<_>>>()?.concat(), line, work)?;
    let mut all: Vec<[End; 2]> = Vec::new();
    let mut add = |low: End, high: End| match all.last_mut() {
        Some([_, end]) if end.0 == low.0 && (end.1 || low.1) => *end = high,
        _ => all.push([low, high]),
    };
    for pair in cuts.windows(2) {
        let [low, high] = [&pair[0], &pair[1]];
        if holds_at(event, x, &inside(low, high), work)? {
            add((low.clone(), false), (high.clone(), false));
        }
        if infinite_side(high).is_none()
            && work.tentatively(|| holds_at(event, x, high, work)) == Some(true)
        {
            add((high.clone(), true), (high.clone(), true));
        }
    }
    Some(all)
}

/// The event and its condition, from a chain such as `X > 3 ∣ X > 1`.
fn conditioned(event: &Term) -> Option<[Term; 2]> {
    let Op::Relation(signs) = event.op() else { return None };
    let bar = signs
        .iter()
        .position(|sign| *sign == '∣')
        .filter(|bar| (1..signs.len() - 1).contains(bar))?;
    let part =
        |signs: &[char], sides: &[Term]| Term::new(Op::Relation(signs.to_vec()), sides.to_vec());
    Some([
        part(&signs[..bar], &event.args()[..=bar]),
        part(&signs[bar + 1..], &event.args()[bar + 1..]),
    ])
}

fn probability(term: &Term, work: &Work) -> Option<Rewrite> {
    Chance::of(term).filter(|kind| *kind == Chance::Probability)?;
    let (events, laws) = with_laws(term, work)?;
    let statements = &term.args()[events.len()..];
    let chance = |event: Term, statements: &[Term]| {
        Term::new(term.op().clone(), [&[event], statements].concat())
    };
    let is_event = |event: &Term| matches!(event.op(), Op::Relation(_) | Op::Logic(_));
    (!events.is_empty() && events.iter().all(is_event)).then_some(())?;
    let event = Term::logic(Connective::And, events.to_vec());
    if let Some([event, condition]) = conditioned(&event) {
        let both = Term::logic(Connective::And, vec![event, condition.clone()]);
        let new = chance(both, statements) / chance(condition, statements);
        return Some(Rewrite::new(
            "Divide by the chance of the condition",
            "That is its definition.",
            new,
        ));
    }
    let used: Vec<_> = laws.iter().filter(|(x, _)| event.depends_on(x)).collect();
    if let [(x, law)] = used[..] {
        let event = law.with_positive_deviation(&event, work)?;
        let each =
            stretches(&event, x, work)?.into_iter().map(|stretch| law.of_stretch(&stretch, work));
        let sum = Term::sum(each.collect::<Option<Vec<_>>>()?);
        let reason = "Add and subtract the probabilities up to the ends of each range.";
        return Some(Rewrite::new("Use the distribution", reason, sum).shown_unworked());
    }
    let (left, sign, right) = event.as_relation()?;
    let difference = left - right;
    (used.iter().all(|(_, law)| law.family == Family::Normal)
        && slopes(&difference, &used, work).is_some())
    .then_some(())?;
    note_independence(work);
    let moment =
        |name| Term::function(name, [std::slice::from_ref(&difference), statements].concat());
    let d = Term::fresh("DZW", &[term]);
    let law = Term::relation(d.clone(), '∼', Family::Normal.with(vec![moment("E"), moment("Var")]));
    let new = chance(Term::relation(d.clone(), sign, Term::int(0)), &[law]);
    let step = Rewrite::new("Combine the normal variables", "{} is normal too.", new);
    Some(step.mentioning([&Term::equation(d, difference.clone())]))
}

fn formula(term: &Term, work: &Work) -> Option<Term> {
    let (Op::Call(name), [law, x]) = (term.op(), term.args()) else { return None };
    match name.as_str() {
        "pdf" => Law::of(law, work)?.density_at(x, true, work),
        "cdf" => Law::of(law, work)?.up_to(&(x.clone(), true), true, work),
        _ => None,
    }
}
