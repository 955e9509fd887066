//! Writing the operations that [`operators`](super::operators) reads.

use radicand_model::{Alphabet, Brackets, Class, DelimiterSize, Expr, Kind, Meaning, group};

use super::vocabulary::{DIRAC, Family, HEAVISIDE, ZEROS, operation_named};
use super::{Notation, Op, Term};

/// The superscripts with which the author transposes, where the formula shows them.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Marks {
    pub(super) transpose: Option<char>,
    pub(super) adjoint: Option<char>,
}

/// Whether `term` is written as a product, and so needs brackets among factors.
pub(super) fn looks_like_product(term: &Term) -> bool {
    let is_infix =
        |name: &str| matches!(name, "dot" | "cross" | "grad" | "div" | "curl" | "laplacian");
    matches!(term.op(), Op::Call(name) if is_infix(name))
}

impl Term {
    /// Whether this call was read from a kind of its own name, and so is to be written as one.
    pub(super) fn is_named_kind(&self) -> bool {
        let written = self.source().or(self.0.frame.as_ref()).map(Expr::kind);
        matches!((self.op(), written), (Op::Call(own), Some(Kind::Named(name))) if own == name)
    }
}

impl Notation {
    /// The arguments, but for the distributions that the note gives and that go without saying.
    pub(super) fn arguments(self, terms: &[Term]) -> Vec<Expr> {
        let is_implied =
            |term: &&Term| term.is_sealed() && term.source().is_some_and(Expr::is_hole);
        terms.iter().filter(|term| !is_implied(term)).map(|term| self.write(term)).collect()
    }

    /// `term` as an operand that nothing can reach into.
    fn closed(self, term: &Term) -> Expr {
        let written = self.write(term);
        let is_closed = match written.kind() {
            Kind::Application => {
                !matches!(written.token(0).map(Expr::kind), Some(Kind::Function { .. }))
            }
            Kind::Scripted | Kind::Numeral => true,
            Kind::Fraction(_) => false,
            kind => !kind.is_phrase(),
        };
        if is_closed { written } else { written.bracketed() }
    }

    /// `term`, if it is an operation with a notation of its own.
    pub(super) fn operation(self, term: &Term) -> Option<Expr> {
        let list = |terms: &[Term]| Expr::from(Meaning::List(self.arguments(terms)));
        let equation = |left, right| Expr::from(Meaning::Relation(left, vec![('=', right)]));
        let applied = |head: Expr| vec![head, list(term.args()).bracketed()];
        let inverse = || Expr::superscript(self.write(&Term::int(-1)));
        let word = |name: &str| Expr::leaf(Kind::Function { name: name.into(), limits: false });
        let symbol = Expr::symbol;
        let tokens = match (term.op(), term.args()) {
            (Op::At { .. }, [body, x, value]) => {
                let bar = Kind::Brackets(Box::new(Brackets::new(
                    None,
                    Some('|'),
                    DelimiterSize::Growing,
                )));
                vec![
                    Expr::new(bar, [self.write(body)]),
                    Expr::subscript(equation(self.write(x), self.write(value))),
                ]
            }
            (Op::Transform { inverse: is_inverse }, [body, _, place]) => {
                let mut tokens = vec![Expr::new(Kind::Font(Alphabet::Calligraphic), [symbol('L')])];
                tokens.extend(is_inverse.then(inverse));
                tokens.push(Expr::enclosed('{', self.write(body), '}'));
                let usual = Term::letter(if *is_inverse { 't' } else { 's' });
                tokens.extend((*place != usual).then(|| self.write(place).bracketed()));
                tokens
            }
            (Op::Call(name), args) => match (name.as_str(), args) {
                ("transpose", [a]) => vec![
                    self.closed(a),
                    Expr::superscript(symbol(self.marks.transpose.unwrap_or('T'))),
                ],
                ("adjoint", [a]) => vec![
                    self.closed(a),
                    Expr::superscript(symbol(self.marks.adjoint.unwrap_or('†'))),
                ],
                ("dot", [u, v]) => vec![self.closed(u), symbol('⋅'), self.closed(v)],
                ("cross", [u, v]) => vec![self.closed(u), symbol('×'), self.closed(v)],
                ("grad", [f]) => vec![symbol('∇'), self.closed(f)],
                ("div", [f]) => vec![symbol('∇'), symbol('⋅'), self.closed(f)],
                ("curl", [f]) => vec![symbol('∇'), symbol('×'), self.closed(f)],
                ("laplacian", [f]) => {
                    vec![symbol('∇'), Expr::superscript(symbol('2')), self.closed(f)]
                }
                ("Gamma", [_]) => applied(symbol('Γ')),
                ("Phi", [_]) => applied(symbol('Φ')),
                ("probit", [_]) => applied(group(&[symbol('Φ'), inverse()])),
                ("Beta", [_, _]) => {
                    applied(Expr::new(Kind::Font(Alphabet::Upright), [symbol('B')]))
                }
                (HEAVISIDE, [_]) => applied(symbol('H')),
                (DIRAC, [_]) => applied(symbol('δ')),
                ("Span", vectors) => vec![word(name), Expr::enclosed('{', list(vectors), '}')],
                (ZEROS, [polynomial, x]) => {
                    let condition = equation(self.write(polynomial), symbol('0'));
                    let such_that = Expr::classed_symbol(':', Class::Relation);
                    vec![Expr::enclosed('{', group(&[self.write(x), such_that, condition]), '}')]
                }
                ("det" | "norm", _) => return None,
                _ if term.is_named_kind() => return None,
                _ if operation_named(name).is_some()
                    || Family::of(term).is_some()
                    || name == "E" =>
                {
                    applied(word(name))
                }
                _ => return None,
            },
            _ => return None,
        };
        Some(group(&tokens))
    }
}
