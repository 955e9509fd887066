//! Names that depend on a bound variable, as `aₖ` does under `∑ₖ`.
//!
//! An algebra system would take the identifier `a_k` for a constant, and so change the value.

use radicand_icons::ConvertError;
use radicand_model::{Alphabet, Expr, Kind, Meaning, group};

use super::{Lowered, Lowering};
use crate::algebraic::raise::INDEX;
use crate::algebraic::term::Term;

/// A variable that is bound where the lowering stands.
pub(super) struct Binder {
    pub(super) variable: Expr,
    /// Whether it can be an index. Systems do not differentiate or integrate by one.
    pub(super) is_index: bool,
}

/// Whether `variable` is in `expr`, other than as a letter of a word.
fn mentions(expr: &Expr, variable: &Expr) -> bool {
    let is_word = *expr.kind() == Kind::Font(Alphabet::Upright) && expr.child(0).width() > 1;
    expr == variable || !is_word && expr.children().iter().any(|part| mentions(part, variable))
}

fn depends(name: &Expr, variable: &Expr) -> bool {
    let is_script = |part: &Expr| matches!(part.kind(), Kind::Subscript(_) | Kind::Superscript(_));
    name != variable && name.any(|part| is_script(part) && mentions(part, variable))
}

impl Lowering<'_> {
    pub(super) fn variable(&mut self, name: &Expr) -> Lowered {
        if let Some(term) = self.indexed(name)? {
            return Ok(term);
        }
        self.plain_name(name).map(Term::name)
    }

    /// The identifier of `name`, with a warning if that hides a bound variable.
    pub(super) fn plain_name(&mut self, name: &Expr) -> Result<String, ConvertError> {
        self.warn_of_hidden(name, depends)?;
        self.identifier(name)
    }

    /// Warns if notation that is kept as a name holds a bound variable.
    pub(super) fn check_opaque(&mut self, expr: &Expr) -> Result<(), ConvertError> {
        self.warn_of_hidden(expr, mentions)
    }

    fn warn_of_hidden(
        &mut self,
        expr: &Expr,
        holds: fn(&Expr, &Expr) -> bool,
    ) -> Result<(), ConvertError> {
        if let Some(binder) = self.binders.iter().find(|binder| holds(expr, &binder.variable)) {
            let [whole, variable] = [self.latex(expr)?, self.latex(&binder.variable)?];
            let fact = format!("that `{whole}` depends on `{variable}`");
            self.warnings.add(&fact, "it is written as if it did not");
            self.warnings.hidden.get_or_insert(fact);
        }
        Ok(())
    }

    /// `a[k]`, if `name` depends on indices alone, and only by its subscript.
    fn indexed(&mut self, name: &Expr) -> Result<Option<Term>, ConvertError> {
        if !self.binders.iter().any(|binder| depends(name, &binder.variable)) {
            return Ok(None);
        }
        let (scripts, rest): (Vec<_>, Vec<_>) =
            name.tokens().cloned().partition(|token| matches!(token.kind(), Kind::Subscript(_)));
        let base = group(&rest);
        let fits = |Binder { variable, is_index }: &Binder| {
            !depends(if *is_index { &base } else { name }, variable)
        };
        let ([script], true) = (&scripts[..], self.binders.iter().all(fits)) else {
            return Ok(None);
        };
        let mut args = vec![Term::name(self.identifier(&base)?)];
        let is_letter = |part: &Expr| part.character().is_some_and(char::is_alphabetic);
        match self.names.meaning(script.child(0)) {
            Meaning::List(indices) => args.extend(self.terms(&indices)?),
            Meaning::Product(letters) if letters.iter().all(is_letter) => {
                for letter in &letters {
                    args.push(Term::name(self.identifier(letter)?));
                }
            }
            _ => args.push(self.term(script.child(0))?),
        }
        Ok(Some(Term::call(INDEX, args)))
    }
}
