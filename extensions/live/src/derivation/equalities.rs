//! Steps of the form `… = a = b`.

use radicand_algebra::{Counterexample, Equality, free_variables};
use radicand_model::{Expr, Meaning, Span};

use super::{BEYOND_ALGEBRA, Chain, Checker, Verdict, doubts};
use crate::lines::span_of;

impl Checker<'_> {
    /// The verdict on each relation of `chain`.
    pub(super) fn links(&self, chain: &Chain) -> Vec<(Span, Verdict)> {
        let link = |index: usize| (chain.side(index), chain.side(index + 1));
        let mut verdicts: Vec<_> = (chain.relations.iter().enumerate())
            .map(|(index, relation)| match (relation, link(index)) {
                ('=', (left, right)) => {
                    let judge = || Some(self.equality(&left, &right));
                    self.remembered(Some(left.clone()), right.clone(), false, judge)
                        .unwrap_or(BEYOND_ALGEBRA)
                }
                _ => Verdict::Undecided("only equalities are checked"),
            })
            .collect();
        let unproven: Vec<_> = (0..verdicts.len())
            .filter(|&index| chain.relations[index] == '=' && verdicts[index] != Verdict::Confirmed)
            .map(link)
            .collect();
        if verdicts.iter().any(|verdict| matches!(verdict, Verdict::Wrong(_)))
            && self.share_a_root(&unproven)
        {
            for verdict in
                verdicts.iter_mut().filter(|verdict| matches!(verdict, Verdict::Wrong(_)))
            {
                *verdict =
                    Verdict::Undecided("it holds at a root of the chain, so it may be an equation");
            }
        }
        let is_step = |index: &usize| chain.relations[*index] != '≔';
        let placed =
            |index: usize| Some((span_of(&chain.sides[index + 1])?, verdicts[index].clone()));
        (0..verdicts.len()).filter(is_step).filter_map(placed).collect()
    }

    /// The verdict on the claim that `left` and `right` are the same expression.
    pub(super) fn equality(&self, left: &Expr, right: &Expr) -> Verdict {
        if left.is_hole() || right.is_hole() {
            return Verdict::Undecided("a side is missing");
        }
        if self.algebra.compare(left, right) == Equality::Yes {
            return Verdict::Confirmed;
        }
        let valued = |side| self.environment.apply(side);
        let (Ok(left_value), Ok(right_value)) = (valued(left), valued(right)) else {
            return Verdict::Undecided("it uses a definition that cannot be computed");
        };
        // Only in a claimed derivation are the note's definitions sure to be meant.
        let (left, right) =
            if self.is_claimed { (&left_value, &right_value) } else { (left, right) };
        match self.algebra.compare(&left_value, &right_value) {
            Equality::Yes => Verdict::Confirmed,
            _ if let Some(doubt) = self.doubt(left, right) => Verdict::Undecided(doubt),
            Equality::No(example) => self.refutation(left, right, &example),
            _ => BEYOND_ALGEBRA,
        }
    }

    fn doubt(&self, left: &Expr, right: &Expr) -> Option<&'static str> {
        if self.is_modular {
            return Some("it may hold modulo a number");
        }
        let purpose = || doubts::about_purpose(left, right, self.algebra);
        doubts::about_notation(&[left, right])
            .or_else(|| (!self.is_claimed).then(purpose).flatten())
            .or_else(|| doubts::about_sides(left, right, self.algebra))
    }

    /// A step that fails only for negative values may rest on what the prose around it says.
    fn refutation(&self, left: &Expr, right: &Expr, example: &Counterexample) -> Verdict {
        let mut positive = radicand_algebra::Definitions::default();
        for name in [free_variables(left), free_variables(right)].concat() {
            positive.define(&name, &Meaning::Call("abs".into(), vec![name.clone()]).into());
        }
        let restricted = |side| self.algebra.substitute(side, &positive).ok();
        let compared =
            restricted(left).zip(restricted(right)).map(|(a, b)| self.algebra.compare(&a, &b));
        if !matches!(compared, Some(Equality::No(_))) {
            return Verdict::Undecided("it fails for negative values, which the text may rule out");
        }
        if doubts::is_rounded(left, right, self.algebra) {
            return Verdict::Undecided("it holds only after rounding");
        }
        let (left, right) = (self.show_value(&example.left), self.show_value(&example.right));
        let point =
            |(name, value): &(Expr, Expr)| format!("{} = {}", self.show(name), self.show(value));
        let mut at: Vec<_> = example.at.iter().map(point).collect();
        at.sort();
        Verdict::Wrong(match at.join(", ").as_str() {
            "" => format!("the left side is {left} and the right side is {right}"),
            at => format!("at {at} the left side is {left} and the right side is {right}"),
        })
    }
}
