//! Verdicts in words.

use radicand_icons::Scope;
use radicand_icons::note::{Formula, Style, Text};
use radicand_model::{Expr, group};

use super::links::Link;
use super::settling::{Settled, Test};
use super::{Judge, Judgement};
use crate::Remedy;
use crate::hypotheses::{Move, Origin};
use crate::notation::{Token, expr_of};
use crate::step::Edit;
use crate::term::{Term, Traits};
use crate::world::{Trial, Value, Witness, as_fraction};

/// The most characters of a formula that a message quotes.
const MAX_QUOTED: usize = 40;

/// The most values that a counterexample lists.
const MAX_VALUES: usize = 8;

/// A number to four figures, or exactly where that is as short.
pub(super) fn number(x: f64) -> String {
    let text = match x.abs() {
        size if size < 1e12 && (x - x.round()).abs() <= 1e-9 * size => {
            format!("{}", x.round() + 0.0)
        }
        size if !(1e-4..1e6).contains(&size) => format!("{x:.3e}"),
        size => {
            let places = (3 - size.log10().floor() as i32).max(1) as usize;
            format!("{x:.places$}").trim_end_matches('0').trim_end_matches('.').into()
        }
    };
    text.replace('-', "−")
}

/// A root as a fraction, if it is a simple one.
pub(super) fn root(x: f64) -> String {
    match as_fraction(x, 1e-9) {
        Some((above, below)) if below > 1.0 => format!("{}/{below}", number(above)),
        _ => number(x),
    }
}

fn value(value: &Value) -> String {
    match value {
        Value::Real(x) => number(*x),
        Value::Complex(re, im) => {
            format!("{} {} {}i", number(*re), if *im < 0.0 { '−' } else { '+' }, number(im.abs()))
        }
        Value::Matrix(matrix) => {
            let rows = matrix
                .entries
                .chunks(matrix.columns)
                .map(|row| row.iter().map(|x| number(*x)).collect::<Vec<_>>().join(", "));
            format!("({})", rows.collect::<Vec<_>>().join("; "))
        }
    }
}

/// "a", "a and b", "a, b and c".
fn listed(items: &[String]) -> String {
    match items {
        [rest @ .., last] if !rest.is_empty() => format!("{} and {last}", rest.join(", ")),
        _ => items.concat(),
    }
}

fn written(symbol: &Term) -> Expr {
    symbol.name().map_or_else(Expr::hole, |name| name.written.clone())
}

impl Judge<'_> {
    pub(super) fn show(&self, expr: &Expr) -> String {
        let text = Scope::new(self.context.registry).show(expr);
        match text.char_indices().nth(MAX_QUOTED) {
            Some((end, _)) => format!("{}…", &text[..end]),
            None => text,
        }
    }

    pub(super) fn show_tokens(&self, tokens: &[Token]) -> String {
        self.show(&expr_of(tokens))
    }

    pub(super) fn show_name(&self, symbol: &Term) -> String {
        let primes = symbol.name().map(|name| name.marks.matches(['′', '∗']).collect::<String>());
        self.show(&written(symbol)) + &primes.unwrap_or_default()
    }

    /// "x = 2, y = 3".
    pub(super) fn show_point(&self, point: &[(Term, f64)], show: fn(f64) -> String) -> String {
        let mut values: Vec<_> = point
            .iter()
            .map(|(name, x)| format!("{} = {}", self.show_name(name), show(*x)))
            .collect();
        values.sort();
        values.join(", ")
    }

    pub(super) fn counterexample(&self, trial: &Trial, witness: &Witness) -> String {
        let is_listed = (1..=MAX_VALUES).contains(&witness.point.len());
        let place = match (is_listed, witness.has_others) {
            (true, false) => format!("at {} ", self.show_point(&witness.point, number)),
            (true, true) => format!(
                "at {} and random values of the rest, ",
                self.show_point(&witness.point, number)
            ),
            (false, false) if witness.point.is_empty() => String::new(),
            _ => "at random values ".into(),
        };
        let verb = if trial.is_up_to_a_constant() { "grows by" } else { "is" };
        format!(
            "{place}the left side {verb} {} and the right side {verb} {}",
            value(&witness.left),
            value(&witness.right)
        )
    }

    /// ", using (3) and x = 2y", or nothing.
    pub(super) fn equations_used(&self, moves: &[Move]) -> String {
        let mut used: Vec<String> = Vec::new();
        for next in moves {
            let text = match next {
                Move::Limits(_) => "the limits given as the whole domain".into(),
                Move::Unfold { .. } => "the definition of an expectation".into(),
                Move::Substitute(rule) => match &*rule.origin {
                    Origin::Custom(name) => (*name).into(),
                    Origin::Definition(name) => format!("the definition of {}", self.show(name)),
                    Origin::Note(at, left, right) => {
                        let numbers = self.context.note.equation_numbers(*at);
                        match numbers.iter().flatten().collect::<Vec<_>>()[..] {
                            [number] => format!("({number})"),
                            _ => self.show(&group(&[
                                expr_of(left),
                                Expr::symbol('='),
                                expr_of(right),
                            ])),
                        }
                    }
                },
            };
            used.extend((!used.contains(&text)).then_some(text));
        }
        if used.is_empty() { String::new() } else { format!(", using {}", listed(&used)) }
    }

    /// What a confirmed link rests on, or nothing.
    pub(super) fn grounds(&self, settled: &Settled) -> String {
        let mut text = self.equations_used(&settled.state.moves);
        let Test::Holds(assumed) = settled.test else { return text };
        let taken = [
            (assumed.symmetric, "symmetric matrices"),
            (assumed.independent && !assumed.identical, "independent variables"),
            (assumed.identical, "independent variables of one distribution"),
            (assumed.continuous, "continuous variables"),
            (assumed.log_base == Some(2), "logarithms to base 2"),
            (assumed.log_base == Some(10), "logarithms to base 10"),
            (assumed.degrees, "angles in degrees"),
            (assumed.positive, "positive values"),
        ];
        let taken: Vec<_> = taken.iter().filter(|it| it.0).map(|it| it.1.to_owned()).collect();
        text.extend((!taken.is_empty()).then(|| format!(", for {}", listed(&taken))));
        text
    }

    /// What stood in the way of a link, with the declaration that would decide it.
    pub(super) fn undecided(&self, link: &Link, settled: &Settled) -> Judgement {
        if !self.is_thorough {
            return Judgement::undecided("");
        }
        let (left, right) = (&settled.state.left, &settled.state.right);
        let names = || Trial::new(left, right).names().to_vec();
        let (subjects, one, several) = match &settled.test {
            Test::IfPositive(families) => {
                let mut names = names();
                names.retain(|name| families.contains(&name.family()));
                (names, "positive", "positive")
            }
            Test::Needs(assumed) if assumed.independent || assumed.continuous => {
                let mut names = Trial::new(left, right).random_names();
                names.retain(Term::is_variable);
                match assumed.independent {
                    true => (names, "independent random variables", "independent random variables"),
                    false => (names, "a continuous random variable", "continuous random variables"),
                }
            }
            Test::Needs(_) => (
                Trial::new(left, right).square_matrices(),
                "a symmetric matrix",
                "symmetric matrices",
            ),
            Test::NoValue => {
                return Judgement::undecided(
                    "no values were found at which both sides can be computed",
                );
            }
            _ => return Judgement::undecided(self.unexplained(link, settled)),
        };
        if subjects.is_empty() {
            return Judgement::undecided(format!(
                "it holds only for {several}, which the note does not say"
            ));
        }
        let (verb, what) = if subjects.len() == 1 { ("is", one) } else { ("are", several) };
        let shown = listed(&subjects.iter().map(|it| self.show_name(it)).collect::<Vec<_>>());
        let (mut sentence, plain) = (Text::from("Let "), Style::default());
        for (index, subject) in subjects.iter().enumerate() {
            sentence.push_str(
                if index == 0 {
                    ""
                } else if index + 1 == subjects.len() {
                    " and "
                } else {
                    ", "
                },
                &plain,
            );
            sentence.push_icon(Formula::new(written(subject), false).into(), &plain);
        }
        sentence.push_str(&format!(" be {what}."), &plain);
        let remedy = Remedy {
            title: format!("Declare that {shown} {verb} {what}"),
            edit: Edit::Declare(sentence),
        };
        let reason = format!("it holds if {shown} {verb} {what}, which the note does not say");
        Judgement { remedy: Some(remedy), ..Judgement::undecided(reason) }
    }

    fn unexplained(&self, link: &Link, settled: &Settled) -> String {
        let (left, right) = (&settled.state.left, &settled.state.right);
        if link.relation == '≈' {
            return "an approximation cannot be tested".into();
        }
        let [ours, theirs] = [left, right].map(|side| Trial::new(side, side).names().to_vec());
        let lone = |these: &[Term], those: &[Term]| {
            let is_lone = |it: &&Term| those.iter().all(|other| other.family() != it.family());
            these.iter().filter(is_lone).map(|it| self.show_name(it)).collect::<Vec<_>>()
        };
        let mut lone = [lone(&theirs, &ours), lone(&ours, &theirs)].concat();
        lone.truncate(4);
        match () {
            _ if !lone.is_empty() => format!("no equation before it relates {} to the other side", listed(&lone)),
            _ if (left.traits | right.traits).has(Traits::UNKNOWN_FUNCTION) => {
                "it does not hold for every function, so it rests on a property that no equation states".into()
            }
            _ => "it does not hold for all values, so it may rest on something that no equation states".into(),
        }
    }
}
