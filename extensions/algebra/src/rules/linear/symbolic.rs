//! Matrices and vectors that are only named. Their factors keep their order, or turn it round.
//!
//! - Transpose twice (simplify): `(\mathbf{A}^T)^T` → `A_bold`
//! - Multiply by the identity (simplify): `\mathbf{A} \mathbf{I} \mathbf{B}` → `A_bold*B_bold`
//! - Cancel the inverse (simplify): `\mathbf{A}^{-1} \mathbf{A} \mathbf{B}` → `B_bold`
//! - Transpose each part (expand): `(\mathbf{A} \mathbf{B})^T` → `B_bold_sup_T*A_bold_sup_T`

use radicand_model::Quality;

use crate::base::term::{Op, Term};
use crate::base::work::Work;
use crate::rewriting::rewrite::Rule;

pub(crate) static RULES: &[&Rule] = &[
    &Rule::new(
        "Transpose twice",
        "That gives the matrix back, as transposing a symmetric one does.",
        undone,
    )
    .keeping_order(),
    &Rule::new("Multiply by the identity", "It changes nothing.", without_identity).keeping_order(),
    &Rule::new("Cancel the inverse", "A matrix times its inverse is the identity.", cancel)
        .keeping_order(),
];

pub(crate) static SPREAD: Rule = Rule::new(
    "Transpose each part",
    "A sum is transposed term by term, and a product is transposed or inverted in reverse order.",
    spread,
)
.keeping_order();

fn is_named(term: &Term) -> bool {
    !term.is_scalar()
        && !term.any(&|part| matches!(part.op(), Op::Matrix(_) | Op::Opaque(_) | Op::Enclosed(..)))
}

/// The name of the operation, and what is transposed or made adjoint.
fn turned(term: &Term) -> Option<(&str, &Term)> {
    term.as_call().filter(|(name, _)| matches!(*name, "transpose" | "adjoint"))
}

fn inverted(term: &Term) -> Option<&Term> {
    term.as_power()
        .filter(|(base, e)| e.as_small() == Some(-1) && is_named(base))
        .map(|power| power.0)
}

fn undone(term: &Term, work: &Work) -> Option<Term> {
    if let Some(inner) = inverted(term) {
        return inverted(inner).or(inner.identity_size(work).map(|_| inner)).cloned();
    }
    let (name, inner) = turned(term)?;
    let is_symmetric =
        [Quality::Symmetric, Quality::Diagonal].iter().any(|&it| inner.has_quality(it, work));
    let is_own = inner.identity_size(work).is_some() || name == "transpose" && is_symmetric;
    inner.argument_of(name).or(is_own.then_some(inner)).cloned()
}

fn without_identity(term: &Term, work: &Work) -> Option<Term> {
    let is_identity = |factor: &Term| factor.identity_size(work).is_some();
    if let Some((base, exponent)) = term.as_power() {
        return (!base.is_scalar() && is_identity(base) && exponent.is_integer())
            .then(|| base.clone());
    }
    let mut factors = term.args_of(Op::Product)?.to_vec();
    let identity = factors.remove(factors.iter().position(is_identity)?);
    // Before a vector, `I` may be a current or a tensor of inertia.
    let is_sure =
        |other: &Term| other.is_matrix(work) || identity.has_quality(Quality::Identity, work);
    factors
        .iter()
        .any(|other| is_named(other) && is_sure(other))
        .then(|| Term::plain_product(factors))
}

fn cancel(term: &Term, work: &Work) -> Option<Term> {
    let mut factors = term.args_of(Op::Product)?.to_vec();
    let undoes = |a: &Term, b: &Term| {
        inverted(a) == Some(b)
            || a.argument_of("transpose") == Some(b) && b.has_quality(Quality::Orthogonal, work)
    };
    let pair = factors
        .windows(2)
        .position(|pair| undoes(&pair[0], &pair[1]) || undoes(&pair[1], &pair[0]));
    let (start, length) = pair.map(|start| (start, 2)).or_else(|| {
        // `(XᵀX)⁻¹XᵀX`, where the matrix is several factors.
        factors.iter().enumerate().find_map(|(place, factor)| {
            let own = inverted(factor)?.factors();
            let before =
                place.checked_sub(own.len()).filter(|&start| factors[start..place] == *own);
            let after = factors[place + 1..].starts_with(own).then_some(place);
            Some((before.or(after)?, own.len() + 1))
        })
    })?;
    let model = factors.drain(start..start + length).next()?;
    if factors.iter().all(Term::is_scalar) {
        factors.push(model.identity_like());
    }
    Some(Term::plain_product(factors))
}

fn spread(term: &Term, work: &Work) -> Option<Term> {
    if let Some(product) = inverted(term) {
        // Only square factors have inverses of their own: `(XᵀX)⁻¹` must stay.
        let factors = product.args_of(Op::Product)?;
        let has_inverse = |factor: &Term| factor.is_number() || factor.is_square(work);
        return factors
            .iter()
            .all(has_inverse)
            .then(|| Term::product(factors.iter().rev().map(|it| it.powi(-1))));
    }
    let (name, inner) = turned(term).filter(|(_, inner)| is_named(inner))?;
    let each = |part: &Term| match name {
        _ if !part.is_scalar() => part.call(name),
        "adjoint" => part.conjugated(),
        _ => part.clone(),
    };
    match inner.op() {
        Op::Sum if !inner.args().iter().any(Term::is_scalar) => {
            Some(Term::sum(inner.args().iter().map(each)))
        }
        Op::Product => {
            let (scalars, others): (Vec<_>, Vec<_>) =
                inner.args().iter().partition(|it| it.is_scalar());
            Some(Term::product(scalars.into_iter().chain(others.into_iter().rev()).map(each)))
        }
        Op::Quotient if inner.arg(1).is_scalar() => Some(inner.map_args(each)),
        _ => None,
    }
}
