//! Products and powers, which depend on whether their operands are numbers, vectors or matrices.

use radicand_model::{Constant, Expr, Meaning, Sort, group};

use super::{Lowered, Lowering};
use crate::algebraic::numpy;
use crate::algebraic::term::{MATRIX_POWER, MATRIX_TIMES, Term};

/// A product with more signs than this is not searched for a dot or a cross product.
const MAX_SIGNS: usize = 6;

impl Lowering<'_> {
    fn is_array(&self, expr: &Expr) -> bool {
        matches!(self.names.sort_of(expr), Sort::Vector(_) | Sort::Matrix(_) | Sort::Operator)
    }

    fn is_vector(&self, expr: &Expr) -> bool {
        matches!(self.names.sort_of(expr), Sort::Vector(_))
            && !matches!(self.names.meaning(expr), Meaning::Enclosed(open, _, close) if (open, close) != ('(', ')'))
    }

    fn is_column(&self, expr: &Expr) -> bool {
        self.is_vector(expr) && self.names.transposed(expr).is_none()
    }

    /// The vectors on the two sides of a `sign` in `product`.
    fn vectors_around(&self, product: &Expr, sign: char) -> Option<[Expr; 2]> {
        let is_sign = |part: &Expr| part.character() == Some(sign);
        let parts = Some(product.children()).filter(|parts| parts.iter().any(is_sign))?.to_vec();
        let places = (0..parts.len()).rev().filter(|&at| is_sign(&parts[at]));
        let mut sides =
            places.take(MAX_SIGNS).map(|at| [group(&parts[..at]), group(&parts[at + 1..])]);
        sides.find(|sides| sides.iter().all(|side| self.is_column(side)))
    }

    pub(super) fn product(&mut self, expr: &Expr, factors: &[Expr]) -> Lowered {
        let bare = expr.bare();
        // Maxima and Maple write the dot product as they write that of matrices.
        if let Some(vectors) = self.vectors_around(&bare, '⋅') {
            return match self.syntax {
                "maxima" | "maple" => self.infix(MATRIX_TIMES, &vectors),
                _ => self.vector_product("dot", &vectors),
            };
        }
        if let Some(vectors) = self.vectors_around(&bare, '×') {
            return self.vector_product("cross", &vectors);
        }
        if self.is_own_syntax() || factors.iter().filter(|it| self.is_array(it)).nth(1).is_none() {
            return self.infix('*', factors);
        }
        if bare.children().iter().any(|part| part.character() == Some('×')) {
            let outcome = "it is written as a product of matrices";
            self.warnings.add("a cross product of what may be no vectors", outcome);
        }
        self.warn_of_order(factors);
        match self.syntax {
            numpy::NAME => self.array_product(factors),
            _ => self.infix(MATRIX_TIMES, factors),
        }
    }

    fn vector_product(&mut self, name: &str, vectors: &[Expr]) -> Lowered {
        let product = self.call(name, vectors)?;
        let is_written_out = product.args.iter().all(|vector| vector.is_call("matrix"));
        if matches!(self.syntax, "maxima" | "reduce") || self.syntax == "python" && !is_written_out
        {
            let outcome = format!("it is written as the function `{name}`");
            self.warnings.add(&format!("this {name} product"), &outcome);
        }
        Ok(product)
    }

    /// SymPy and REDUCE take every name for a number until they are told otherwise.
    pub(super) fn warn_of_order(&mut self, operands: &[Expr]) {
        let is_named =
            |it: &Expr| !matches!(self.names.meaning(it), Meaning::Matrix(_)) && self.is_array(it);
        if matches!(self.syntax, "python" | "reduce") && operands.iter().any(is_named) {
            self.warnings
                .add("that vectors and matrices do not commute", "declare them as matrices");
        }
    }

    /// NumPy has one sign for numbers and another for arrays, and its vectors neither stand nor lie.
    fn array_product(&mut self, factors: &[Expr]) -> Lowered {
        let (arrays, numbers): (Vec<_>, Vec<_>) =
            factors.iter().cloned().partition(|it| self.is_array(it));
        let is_row = |it: &Expr| self.is_vector(it) && !self.is_column(it);
        let pairs: Vec<_> = arrays.chunk_by(|a, b| self.is_column(a) && is_row(b)).collect();
        let mut chain = Vec::new();
        for pair in pairs {
            chain.push(if pair.len() > 1 {
                self.call("outer", pair)?
            } else {
                self.term(&pair[0])?
            });
        }
        let mut terms = self.terms(&numbers)?;
        terms.push(Term::infix(MATRIX_TIMES, chain));
        Ok(Term::infix('*', terms))
    }

    pub(super) fn power(&mut self, base: Expr, exponent: Expr) -> Lowered {
        if self.syntax == numpy::NAME {
            let is_matrix = matches!(self.names.sort_of(&exponent), Sort::Matrix(_));
            if is_matrix && self.names.meaning(&base) == Meaning::Constant(Constant::E) {
                return self.call("matrixexp", &[exponent]);
            }
            if self.is_vector(&base) && exponent.character() == Some('2') {
                let length = self.call("norm", &[base])?;
                return Ok(Term::infix('^', vec![length, Term::number("2")]));
            }
        }
        let is_array = !self.is_own_syntax() && self.is_array(&base);
        self.infix(if is_array { MATRIX_POWER } else { '^' }, &[base, exponent])
    }
}
