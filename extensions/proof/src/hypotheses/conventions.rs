//! What authors use without stating it: the usual special functions and distributions.
//!
//! These are only ever tried, so a note that means something else by a name loses nothing.

use std::cell::OnceCell;
use std::rc::Rc;

use radicand_icons::Scope;
use radicand_model::{Names, Registry};

use super::rule::{Origin, Rule, instantiated};
use crate::notation::tokens_of;
use crate::read::Reader;
use crate::term::{Op, Term};

/// A name, and an equation in which each letter among the left side's arguments is a parameter.
#[rustfmt::skip]
const DEFINITIONS: &[(&str, &str, &str)] = &[
    ("the beta function", r"\mathrm{B}(a,b)", r"\frac{\Gamma(a)\Gamma(b)}{\Gamma(a+b)}"),
    ("the digamma function", r"\psi(z)", r"\frac{d}{dz}\ln\Gamma(z)"),
    ("the incomplete gamma function", r"\gamma(s,z)", r"\int_0^z t^{s-1}\exp(-t)\,dt"),
    ("the incomplete gamma function", r"\Gamma(s,z)", r"\int_z^\infty t^{s-1}\exp(-t)\,dt"),
    ("the normal distribution function", r"\Phi(z)", r"\frac12+\frac12\operatorname{erf}(z/\sqrt2)"),
    ("the normal density", r"\phi(z)", r"\frac{\exp(-z^2/2)}{\sqrt{2\pi}}"),
    ("the normal density", r"\varphi(z)", r"\frac{\exp(-z^2/2)}{\sqrt{2\pi}}"),
    ("the logistic function", r"\sigma(z)", r"\frac1{1+\exp(-z)}"),
    ("the binomial coefficient", r"C(n,k)", r"\binom nk"),
    ("the distribution function", r"F_X(z)", r"P(X\le z)"),
    ("the moment-generating function", r"M_X(t)", r"\mathbb E[\exp(tX)]"),
    ("the correlation", r"\mathrm{Corr}(X,Y)", r"\frac{\mathrm{Cov}(X,Y)}{\sqrt{\mathrm{Var}(X)\mathrm{Var}(Y)}}"),
    ("the standard deviation", r"\sigma_X", r"\sqrt{\mathrm{Var}(X)}"),
    ("the covariance", r"\sigma_{XY}", r"\mathrm{Cov}(X,Y)"),
    ("the mean", r"\mu_X", r"\mathbb E[X]"),
    ("the covariance matrix", r"\Sigma_{XY}", r"\mathrm{Cov}(X,Y)"),
    ("the sample variance", "s_x", r"\sqrt{\frac1{n-1}\sum_{i=1}^n(x_i-\bar x)^2}"),
    ("the sample variance", "s_y", r"\sqrt{\frac1{n-1}\sum_{i=1}^n(y_i-\bar y)^2}"),
    ("the sample covariance", "s_{xy}", r"\frac1{n-1}\sum_{i=1}^n(x_i-\bar x)\cdot(y_i-\bar y)"),
    ("the usual density", r"\mathcal N(x;m,S)", MULTIVARIATE_NORMAL),
    ("the usual density", r"\mathcal N(x|m,S)", MULTIVARIATE_NORMAL),
    
    ("the rule for a complement", r"P(A^c)", r"1-P(A)"),
    ("the rule for a union", r"P(A\cup B)", r"P(A)+P(B)-P(A\cap B)"),
];

const MULTIVARIATE_NORMAL: &str =
    r"\frac{\exp(-\frac12(x-m)^\top\cdot S^{-1}\cdot(x-m))}{\sqrt{\det(2\pi\cdot S)}}";

/// A distribution's names and parameters, then its mean, its variance and its density at `x`.
#[rustfmt::skip]
const LAWS: &[(&str, &str, [&str; 3])] = &[
    (r"\mathcal{N} \mathrm{N} \mathrm{Normal}", "m,v", ["m", "v", r"\frac{\exp(-\frac{(x-m)^2}{2v})}{\sqrt{2\pi v}}"]),
    (r"\mathcal{U} \mathrm{U} \mathrm{Unif}", "a,b", [r"\frac{a+b}2", r"\frac{(b-a)^2}{12}", r"\frac1{b-a}"]),
    (r"\mathrm{Exp}", "r", [r"\frac1r", r"\frac1{r^2}", r"r\exp(-rx)"]),
    (r"\mathrm{Gam} \mathrm{Gamma}", "a,b", [r"\frac ab", r"\frac a{b^2}", r"\frac{b^a}{\Gamma(a)}x^{a-1}\exp(-bx)"]),
    (r"\mathrm{Bet} \mathrm{Beta}", "a,b", [r"\frac a{a+b}", r"\frac{ab}{(a+b)^2(a+b+1)}",
        r"\frac{\Gamma(a+b)}{\Gamma(a)\Gamma(b)}x^{a-1}\cdot(1-x)^{b-1}"]),
    (r"\mathrm{Bern} \mathrm{Bernoulli}", "s", ["s", r"s\cdot(1-s)", r"s^x\cdot(1-s)^{1-x}"]),
    (r"\mathrm{Bin} \mathrm{Binomial}", "n,s", ["ns", r"ns\cdot(1-s)", r"\binom nx s^x\cdot(1-s)^{n-x}"]),
    (r"\mathrm{Poiss} \mathrm{Pois} \mathrm{Poisson}", "r", ["r", "r", r"\frac{r^x\exp(-r)}{x!}"]),
];

/// How the density of `X` at `x` is written.
const DENSITIES: [&str; 4] = ["f_X(x)", "p_X(x)", "P(X=x)", "f(x)"];

pub(crate) struct Conventions {
    pub rules: Vec<Rc<Rule>>,
    /// Each law as the rule from its name to its mean, with its variance and its density.
    laws: Vec<(Rule, [Term; 2])>,
    /// `X`, `x` and the [`DENSITIES`].
    letters: Vec<Term>,
}

thread_local! {
    static CONVENTIONS: OnceCell<Rc<Conventions>> = const { OnceCell::new() };
}

pub(crate) fn conventions(registry: &Registry) -> Rc<Conventions> {
    CONVENTIONS.with(|known| known.get_or_init(|| Rc::new(Conventions::new(registry))).clone())
}

fn parameters(head: &Term) -> Vec<Term> {
    let mut letters = Vec::new();
    let is_parameter =
        |it: &&Term| head.is_call() || it.name().is_some_and(|name| name.is_capital());
    for arg in head.args.iter().filter(is_parameter) {
        arg.visit(&mut |it| {
            letters.extend(
                (it.is_letter() && it.name().is_some_and(|it| it.word != "c")).then(|| it.clone()),
            )
        });
    }
    letters
}

impl Conventions {
    fn new(registry: &Registry) -> Conventions {
        let mut scope = Scope::new(registry);
        let mut read = |latex: &str| {
            let expr = scope.read("latex", latex).ok()?.expr;
            Reader::new(&Names::default().within(&expr)).expression(&tokens_of(&expr)).ok()
        };
        let rule = |name, from: Term, to: Term| {
            let general = parameters(&from);
            Rule::new(from, to, general, &Rc::new(Origin::Custom(name)))
        };
        let (mut rules, mut laws) = (Vec::new(), Vec::new());
        for (name, from, to) in DEFINITIONS {
            rules.extend(read(from).zip(read(to)).map(|(from, to)| Rc::new(rule(name, from, to))));
        }
        for (names, list, formulas) in LAWS {
            let [Some(mean), Some(variance), Some(density)] = formulas.map(&mut read) else {
                continue;
            };
            for name in names.split(' ') {
                for separator in [';', '|'] {
                    let head = read(&format!("{name}(x{separator}{list})"));
                    rules.extend(
                        head.map(|head| Rc::new(rule("the usual density", head, density.clone()))),
                    );
                }
                let law = read(&format!("{name}({list})")).map(|law| rule(LAW, law, mean.clone()));
                laws.extend(law.map(|law| (law, [variance.clone(), density.clone()])));
            }
        }
        let letters = ["X", "x"].into_iter().chain(DENSITIES).filter_map(read).collect();
        Conventions { rules, laws, letters }
    }

    /// `f_X(x)` for this variable at this value.
    pub(super) fn density(&self, variable: &Term, value: &Term) -> Option<Term> {
        let [big, small, density, ..] = &self.letters[..] else { return None };
        Some(instantiated(
            density,
            &[(big.clone(), variable.clone()), (small.clone(), value.clone())],
        ))
    }
}

/// The name of the rules that come from a statement such as `X ∼ N(μ, σ²)`.
pub(crate) const LAW: &str = "the stated distribution";

/// The mean, variance and density that `variable ∼ law` gives.
pub(crate) fn rules_of_law(variable: &Term, law: &Term, conventions: &Conventions) -> Vec<Rule> {
    let found = conventions
        .laws
        .iter()
        .find_map(|(rule, rest)| Some((rule, rest, rule.bindings_for(law)?)));
    let (Some((rule, [variance, density], bindings)), [big, small, densities @ ..]) =
        (found, &conventions.letters[..])
    else {
        return Vec::new();
    };
    let indices: Vec<_> = variable.args.iter().filter(|index| index.is_letter()).cloned().collect();
    let new = |from: Term, to: &Term, general: &[Term]| {
        Rule::new(from, instantiated(to, &bindings), [&indices[..], general].concat(), &rule.origin)
    };
    let mut rules = vec![
        new(variable.under(Op::Expectation), &rule.to, &[]),
        new(variable.under(Op::Covariance), variance, &[]),
    ];
    for head in densities {
        rules.push(new(head.substituted(big, variable), density, std::slice::from_ref(small)));
    }
    rules
}
