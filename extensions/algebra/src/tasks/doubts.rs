//! Which doubts about the reading of an expression matter to a result.

use radicand_model::{Doubt, Expr};

use crate::base::term::names_operation;
use crate::{Algebra, Equality, Outcome, Task};

/// Each doubt costs the whole computation again, and nobody reads a long list of them.
const MAX_DOUBTS: usize = 6;

/// The share of the budget that trying one other reading may take.
const SHARE_OF_BUDGET: u64 = 4;

impl Algebra {
    /// The doubts about `expr` whose other reading would not give the `outcome` of `task`.
    pub fn doubts(&self, task: Task, expr: &Expr, outcome: &Outcome) -> Vec<Doubt> {
        self.doubts_by(expr, &outcome.result, |other| Some(other.run(task, expr).ok()?.result))
    }

    /// The doubts about `expr` under whose other reading `compute` would not give `result`.
    pub fn doubts_by(
        &self,
        expr: &Expr,
        result: &Expr,
        compute: impl Fn(&Algebra) -> Option<Expr>,
    ) -> Vec<Doubt> {
        let is_unchanged = |result: &Expr| result.bare().is_alike(&expr.bare());
        let matters = |doubt: &Doubt| {
            let mut other = self.clone();
            other.names = self.names.assuming(doubt);
            other.budget /= SHARE_OF_BUDGET;
            match compute(&other) {
                // Leaving a formula alone is never wrong, but the other reading may get further.
                found if is_unchanged(result) => {
                    doubt.other.commutes() && found.is_some_and(|found| !is_unchanged(&found))
                }
                Some(found) => {
                    !found.is_alike(result) && other.compare(&found, result) != Equality::Yes
                }
                None => true,
            }
        };
        let read = self.interpreted(expr);
        let all = self.names.doubts(read.as_ref().unwrap_or(expr));
        all.into_iter()
            .filter(|doubt| !doubt.names.iter().all(names_operation))
            .take(MAX_DOUBTS)
            .filter(matters)
            .collect()
    }
}
