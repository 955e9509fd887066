//! The common distributions, as formulas in their parameters.

use radicand_model::Constant;
use statrs::distribution::{self as floating, ContinuousCDF};

use crate::base::aside::evaluated;
use crate::base::numeric::{INCOMPLETE_BETA, INCOMPLETE_GAMMA};
use crate::base::term::{Family, Op, Term};
use crate::base::work::Work;
use crate::rules::zeros::either_root;

/// Up to this many probabilities of single values are added exactly.
const MAX_EXACT_TERMS: i64 = 60;

/// A distribution with its parameters. With only one, `b` is that one too.
pub(super) struct Law {
    pub(super) family: Family,
    a: Term,
    b: Term,
}

fn int(value: i64) -> Term {
    Term::int(value)
}

fn half(term: &Term) -> Term {
    term / int(2)
}

fn beta(a: &Term, b: &Term) -> Term {
    Term::function("Beta", vec![a.clone(), b.clone()])
}

fn incomplete_beta(a: Term, b: Term, x: Term) -> Term {
    Term::function(INCOMPLETE_BETA, vec![a, b, x])
}

fn incomplete_gamma(a: Term, x: Term) -> Term {
    Term::function(INCOMPLETE_GAMMA, vec![a, x])
}

/// A power that is one for the exponent zero, whatever its base.
fn raised(base: &Term, exponent: Term, work: &Work) -> Option<Term> {
    let exponent = evaluated(&exponent, work)?;
    Some(if exponent.is_zero() { int(1) } else { base.pow(exponent) })
}

impl Law {
    /// The distribution that `term` names. Parameters that cannot be are an error.
    pub(super) fn of(term: &Term, work: &Work) -> Option<Law> {
        use Family::*;
        let (family, a, b) =
            (Family::of(term)?, term.args().first()?.clone(), term.args().last()?.clone());
        let is_not = |term: &Term, sign| {
            evaluated(term, work).is_some_and(|term| term.signs(work).decide(sign) == Some(false))
        };
        let is_no_chance = is_not(&b, '≥') || is_not(&(int(1) - &b), '≥');
        let is_impossible = match family {
            Normal | LogNormal => is_not(&b, '>'),
            Uniform => is_not(&(&b - &a), '>'),
            Bernoulli => is_no_chance,
            Geometric => is_no_chance || b.is_zero(),
            Binomial => is_no_chance || a.is_number() && (!a.is_integer() || a.has_minus()),
            _ => is_not(&a, '>') || is_not(&b, '>'),
        };
        match family {
            _ if is_impossible => return work.undefined("the distribution has no such parameters"),
            Gamma => {
                work.remark("the second parameter of the gamma distribution is taken as its rate")
            }
            Geometric => {
                work.remark("the geometric distribution is taken to count the trials, from 1 on")
            }
            _ => {}
        }
        Some(Law { family, a, b })
    }

    pub(super) fn is_discrete(&self) -> bool {
        self.family.is_discrete()
    }

    /// The least and the greatest value, which may be infinite.
    pub(super) fn support(&self) -> [Term; 2] {
        let infinity = Term::constant(Constant::Infinity);
        match self.family {
            Family::Normal | Family::Student => [-&infinity, infinity],
            Family::Uniform => [self.a.clone(), self.b.clone()],
            Family::Beta | Family::Bernoulli => [int(0), int(1)],
            Family::Binomial => [int(0), self.a.clone()],
            Family::Geometric => [int(1), infinity],
            _ => [int(0), infinity],
        }
    }

    /// The `σ` of a normal distribution, whose second parameter is `σ²`.
    pub(super) fn deviation(&self, work: &Work) -> Option<Term> {
        let deviation = either_root(&self.b, work)?;
        work.require(&deviation, '>', int(0));
        Some(deviation)
    }

    /// The density, or the probability of the single value, at an `x` within the support.
    pub(super) fn density(&self, x: &Term, work: &Work) -> Option<Term> {
        let (a, b, one) = (&self.a, &self.b, int(1));
        let power = |base: &Term, exponent: Term| raised(base, exponent, work);
        let bell = |x: &Term| {
            let width = self.deviation(work)? * (int(2) * Term::constant(Constant::Pi)).sqrt();
            Some((-((x + a.opposite()).powi(2) / (int(2) * b))).exp() / width)
        };
        let gamma = |shape: &Term, rate: &Term| {
            Some(
                rate.pow(shape.clone()) * power(x, shape - &one)? * (-(rate * x)).exp()
                    / shape.call("Gamma"),
            )
        };
        Some(match self.family {
            Family::Normal => bell(x)?,
            Family::LogNormal => bell(&x.call("ln"))? / x,
            Family::Uniform => one / (b - a),
            Family::Exponential => a * (-(a * x)).exp(),
            Family::Gamma => gamma(a, b)?,
            Family::ChiSquared => gamma(&half(a), &Term::ratio(1, 2))?,
            Family::Student => {
                (&one + x.powi(2) / a).pow(-half(&(a + &one)))
                    / (a.sqrt() * beta(&half(a), &half(&one)))
            }
            Family::Fisher => {
                let above = (a / b).pow(half(a)) * power(x, half(a) - &one)?;
                above * (&one + a * x / b).pow(-half(&(a + b))) / beta(&half(a), &half(b))
            }
            Family::Beta => power(x, a - &one)? * power(&(&one - x), b - &one)? / beta(a, b),
            Family::Bernoulli => power(b, x.clone())? * power(&(&one - b), &one - x)?,
            Family::Binomial => {
                Term::function("binomial", vec![a.clone(), x.clone()])
                    * power(b, x.clone())?
                    * power(&(&one - b), a - x)?
            }
            Family::Poisson => power(a, x.clone())? * (-a).exp() / x.call("factorial"),
            Family::Geometric => power(&(&one - b), x - &one)? * b,
        })
    }

    /// The probability of at most `x`, which is within the support and whole if the law is discrete.
    pub(super) fn cumulative(&self, x: &Term, work: &Work) -> Option<Term> {
        let (a, b, one) = (&self.a, &self.b, int(1));
        let is_long = x.as_small().is_some_and(|last| last > MAX_EXACT_TERMS)
            && a.is_constant()
            && b.is_constant();
        let standard = |x: &Term| Some(((x + a.opposite()) / self.deviation(work)?).call("Phi"));
        Some(match self.family {
            Family::Normal => standard(x)?,
            Family::LogNormal => standard(&x.call("ln"))?,
            Family::Uniform => (x - a) / (b - a),
            Family::Exponential => one - (-(a * x)).exp(),
            Family::Gamma => incomplete_gamma(a.clone(), b * x),
            Family::ChiSquared => incomplete_gamma(half(a), half(x)),
            Family::Student => {
                let central = incomplete_beta(half(&one), half(a), x.powi(2) / (a + x.powi(2)));
                half(&(one + x.call("sign") * central))
            }
            Family::Fisher => incomplete_beta(half(a), half(b), a * x / (a * x + b)),
            Family::Beta => incomplete_beta(a.clone(), b.clone(), x.clone()),
            Family::Geometric => &one - (&one - b).pow(x.clone()),
            Family::Binomial if is_long => incomplete_beta(a - x, x + &one, &one - b),
            Family::Poisson if is_long => &one - incomplete_gamma(x + &one, a.clone()),
            _ => match x.as_small().filter(|last| *last <= MAX_EXACT_TERMS) {
                Some(last) => Term::plain_sum(
                    (0..=last).map(|k| self.density(&int(k), work)).collect::<Option<_>>()?,
                ),
                None => {
                    let k = Term::fresh("kj", &[a, b, x]);
                    Term::new(Op::Big('∑'), vec![self.density(&k, work)?, k, int(0), x.clone()])
                }
            },
        })
    }

    /// Makes it a condition that `freedom` is more than `least`, without which a moment is missing.
    fn above(freedom: &Term, least: i64, work: &Work) -> Option<Term> {
        let room = evaluated(&(freedom - int(least)), work)?;
        if room.signs(work).decide('>') == Some(false) {
            return work.undefined("with so few degrees of freedom this moment does not exist");
        }
        work.require(&room, '>', int(0));
        Some(room)
    }

    pub(super) fn mean(&self, work: &Work) -> Option<Term> {
        let (a, b) = (&self.a, &self.b);
        Some(match self.family {
            Family::Normal | Family::ChiSquared | Family::Bernoulli | Family::Poisson => a.clone(),
            Family::LogNormal => (a + half(b)).exp(),
            Family::Uniform => half(&(a + b)),
            Family::Exponential | Family::Geometric => int(1) / a,
            Family::Gamma => a / b,
            Family::Student => Law::above(a, 1, work).map(|_| int(0))?,
            Family::Fisher => b / Law::above(b, 2, work)?,
            Family::Beta => a / (a + b),
            Family::Binomial => a * b,
        })
    }

    pub(super) fn variance(&self, work: &Work) -> Option<Term> {
        let (a, b, one) = (&self.a, &self.b, int(1));
        Some(match self.family {
            Family::Normal | Family::Poisson => b.clone(),
            Family::LogNormal => (b.exp() - one) * (int(2) * a + b).exp(),
            Family::Uniform => (b - a).powi(2) / int(12),
            Family::Exponential => one / a.powi(2),
            Family::Gamma => a / b.powi(2),
            Family::ChiSquared => int(2) * a,
            Family::Student => a / Law::above(a, 2, work)?,
            Family::Fisher => {
                int(2) * b.powi(2) * (a + b - int(2))
                    / (a * (b - int(2)).powi(2) * Law::above(b, 4, work)?)
            }
            Family::Beta => a * b / ((a + b).powi(2) * (a + b + one)),
            Family::Bernoulli => b * (one - b),
            Family::Binomial => a * b * (one - b),
            Family::Geometric => (one - b) / b.powi(2),
        })
    }

    /// The quantile as a formula, where the distribution function has an inverse with a name.
    pub(super) fn quantile(&self, chance: &Term, work: &Work) -> Option<Term> {
        let normal = || Some(&self.a + self.deviation(work)? * chance.call("probit"));
        match self.family {
            Family::Normal => normal(),
            Family::LogNormal => Some(normal()?.exp()),
            Family::Uniform => Some(&self.a + (&self.b - &self.a) * chance),
            Family::Exponential => Some(-(int(1) - chance).call("ln") / &self.a),
            _ => None,
        }
    }

    /// A floating-point quantile of the other continuous laws, from which the exact one is sought.
    pub(super) fn rough_quantile(
        &self,
        chance: f64,
        value: impl Fn(&Term) -> Option<f64>,
    ) -> Option<f64> {
        let (a, b) = (value(&self.a)?, value(&self.b)?);
        Some(match self.family {
            Family::Gamma => floating::Gamma::new(a, b).ok()?.inverse_cdf(chance),
            Family::ChiSquared => floating::ChiSquared::new(a).ok()?.inverse_cdf(chance),
            Family::Student => floating::StudentsT::new(0.0, 1.0, a).ok()?.inverse_cdf(chance),
            Family::Fisher => floating::FisherSnedecor::new(a, b).ok()?.inverse_cdf(chance),
            Family::Beta => floating::Beta::new(a, b).ok()?.inverse_cdf(chance),
            _ => return None,
        })
    }
}

/// Random variables, each with its law.
type Laws = Vec<(Term, Law)>;

/// The arguments of a call about random variables: those before the statements such as
/// `X ∼ 𝒩(0, 1)`, and each such variable with its law.
pub(super) fn with_laws<'a>(term: &'a Term, work: &Work) -> Option<(&'a [Term], Laws)> {
    let first =
        term.args().iter().position(|arg| arg.as_relation().is_some_and(|it| it.1 == '∼'))?;
    let law = |statement: &Term| match statement.as_relation()? {
        (variable, '∼', law) if variable.is_variable() => {
            Some((variable.clone(), Law::of(law, work)?))
        }
        _ => None,
    };
    let (own, statements) = term.args().split_at(first);
    Some((own, statements.iter().map(law).collect::<Option<_>>()?))
}
