//! Reading a product that holds an operator, or a dot or a cross between vectors.

use radicand_model::{Expr, Kind, Sort, flatten, group};

use super::operators::{in_brackets, is_laplace, items, nabla, sign_of};
use super::{Reader, Term};

/// The most letters in the name of an operation.
const MAX_WORD: usize = 16;

impl Reader {
    fn is_vector(&self, parts: &[Expr]) -> bool {
        let factor = group(parts);
        let is_unit = |part: &Expr| {
            matches!(part.kind(), Kind::Accent { .. }) && Term::variable(part).axis().is_some()
        };
        let is_angled = |part: &Expr| {
            in_brackets(part, "⟨").is_some_and(|it| {
                items(it).iter().all(|it| !self.is_vector(std::slice::from_ref(it)))
                    && items(it).len() > 1
            })
        };
        match self.names.sort_of(&factor) {
            Sort::Vector(_) => true,
            Sort::Matrix(shape) => shape.is_some_and(|(rows, _)| rows.character() == Some('1')),
            _ => {
                parts.iter().any(is_angled)
                    || factor.any(|part| is_unit(part) || nabla(part) == Some(false))
            }
        }
    }

    /// A product with `∇`, a transform or a named operation in it, or with a sign between vectors.
    pub(super) fn with_operators(&mut self, parts: &[Expr]) -> Option<Term> {
        if parts
            .iter()
            .any(|part| matches!(part.character(), Some('/' | '÷' | '∗')) || part.is_ellipsis())
        {
            return None;
        }
        let mut runs: Vec<(Option<char>, Vec<Expr>)> = vec![(None, Vec::new())];
        for part in parts {
            let run = &mut runs.last_mut()?.1;
            match sign_of(part).filter(|_| run.last().and_then(nabla).is_none()) {
                Some(sign) => runs.push((Some(sign), Vec::new())),
                None => run.push(part.clone()),
            }
        }
        if runs.iter().any(|run| run.1.is_empty()) {
            return None;
        }
        let are_vectors: Vec<_> =
            runs.iter().map(|run| runs.len() > 1 && self.is_vector(&run.1)).collect();
        let special: Vec<_> = runs.iter().map(|run| self.juxtaposed(&run.1)).collect();
        let is_unread = |(run, special): (&(_, Vec<Expr>), &Option<Term>)| {
            special.is_none() && run.1.iter().any(|part| nabla(part).is_some())
        };
        let has_pair = are_vectors.windows(2).any(|pair| pair[0] && pair[1]);
        if runs.iter().zip(&special).any(is_unread)
            || !has_pair && special.iter().all(Option::is_none)
        {
            return None;
        }
        // A cross binds more tightly than a dot, since `a⋅b × c` could mean nothing else.
        let mut factors: Vec<(Term, bool)> = Vec::new();
        for (((sign, run), special), is_vector) in runs.iter().zip(special).zip(are_vectors) {
            let factor = special.unwrap_or_else(|| self.term(&group(run)));
            match factors.pop_if(|last| last.1 && is_vector && *sign == Some('×')) {
                Some((left, _)) => {
                    factors.push((Term::function("cross", vec![left, factor]), true))
                }
                None => factors.push((factor, is_vector)),
            }
        }
        let mut product: Vec<(Term, bool)> = Vec::new();
        for (factor, is_vector) in factors {
            match product.pop_if(|last| last.1 && is_vector) {
                Some((left, _)) => product.push((Term::function("dot", vec![left, factor]), false)),
                None => product.push((factor, is_vector)),
            }
        }
        Some(Term::plain_product(product.into_iter().map(|factor| factor.0).collect()))
    }

    /// Factors with no sign between them, if an operator is among them.
    fn juxtaposed(&mut self, parts: &[Expr]) -> Option<Term> {
        let is_letter = |part: &Expr| part.character().is_some_and(char::is_alphabetic);
        let starts = (0..parts.len()).filter(|&start| {
            start == 0 || !is_letter(&parts[start - 1]) || !is_letter(&parts[start])
        });
        let (start, (operation, length)) = starts
            .collect::<Vec<_>>()
            .into_iter()
            .find_map(|start| Some((start, self.leading(&parts[start..])?)))?;
        let written = operation.written_as(group(&parts[start..start + length]));
        let mut others = |parts: &[Expr]| (!parts.is_empty()).then(|| self.term(&group(parts)));
        let factors = [others(&parts[..start]), Some(written), others(&parts[start + length..])];
        Some(Term::product(factors.into_iter().flatten()))
    }

    /// The operation that `parts` start with, and how many of them it takes.
    fn leading(&mut self, parts: &[Expr]) -> Option<(Term, usize)> {
        if let Some(is_squared) = nabla(&parts[0]) {
            let (name, operand) = match (is_squared, sign_of(parts.get(1)?)) {
                (true, None) => ("laplacian", &parts[1..]),
                (false, None) => ("grad", &parts[1..]),
                (false, Some(sign)) => (if sign == '⋅' { "div" } else { "curl" }, &parts[2..]),
                _ => return None,
            };
            let operand = Some(group(operand)).filter(|it| !it.is_hole() && nabla(it).is_none())?;
            return Some((self.term(&operand).call(name), parts.len()));
        }
        // A whole call is one part, and is read when its turn comes.
        let ends_in_brackets = |part: &Expr| {
            part.tokens().last().is_some_and(|it| matches!(it.kind(), Kind::Brackets(_)))
        };
        let end = parts.iter().take(MAX_WORD).position(ends_in_brackets)?;
        let has_place = parts[0].token(0).is_some_and(is_laplace)
            && parts
                .get(end + 1)
                .is_some_and(|it| in_brackets(it, "(").is_some_and(|it| it.width() == 1));
        let length = Some(end + 1 + usize::from(has_place)).filter(|length| *length > 1)?;
        Some((self.applied(&flatten(&group(&parts[..length])))?, length))
    }
}
